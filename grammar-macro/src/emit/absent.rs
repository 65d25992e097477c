//! Makes rustc name the option when a program uses an item that its grammar lacks.
//!
//! A public item of that name could clash with one from another glob import, and break a program
//! that compiles today. So the name is a private import, and rustc's error shows what it refers to.

use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn parser() -> TokenStream {
    quote! {
        // After a glob import, rustc suggests this path.
        #[doc(hidden)]
        pub mod needs_option_shift_reduce_or_predictive_or_generalized {
            #[deprecated(note = "to get `PARSER`, add `shift_reduce`, `predictive` or `generalized` to `#[grammar(…)]`")]
            pub const PARSER: () = ();
        }
        const PARSER_NEEDS_OPTION_shift_reduce_OR_predictive_OR_generalized: () = ();
        use self::PARSER_NEEDS_OPTION_shift_reduce_OR_predictive_OR_generalized as PARSER;
    }
}

pub(super) fn views() -> TokenStream {
    quote! {
        mod needs_option_views {}
        use self::needs_option_views as views;
    }
}
