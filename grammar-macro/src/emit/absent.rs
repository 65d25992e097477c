//! Makes rustc name the option when a program uses an item that its grammar lacks.
//!
//! The name is a private import, and rustc's error shows what it refers to. A public item could
//! clash with one from another glob import.

use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn parser() -> TokenStream {
    quote! {
        const ADD_THE_OPTION_shift_reduce_OR_predictive_OR_generalized: () = ();
        use self::ADD_THE_OPTION_shift_reduce_OR_predictive_OR_generalized as PARSER;
    }
}

pub(super) fn views() -> TokenStream {
    quote! {
        mod needs_option_views {}
        use self::needs_option_views as views;
    }
}
