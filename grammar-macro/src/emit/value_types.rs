//! The types in `#[value(…)]`: an alias for each, and one enum that holds any of them.
//!
//! Everything else names a type by its alias, so a mistake in a type gives one error.

use grammar_core::__private::{RustType, TypeId};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

use crate::names::ident;
use crate::syntax;
use crate::tokens::RustTokens;

/// The type of a child. Without a value, that is its text.
pub(super) fn of_child(id: Option<TypeId>) -> TokenStream {
    match id.map(|id| format_ident!("__Type{id}")) {
        Some(alias) => quote!(#alias<'text>),
        None => quote!(&'text ::core::primitive::str),
    }
}

/// The type that the actions of a rule give.
pub(super) fn of_rule(id: Option<TypeId>) -> TokenStream {
    id.map_or_else(|| quote!(()), |_| of_child(id))
}

/// The variant of the enum for a child.
pub(super) fn variant(id: Option<TypeId>) -> TokenStream {
    let name = id.map_or_else(|| format_ident!("Text"), |id| format_ident!("Type{id}"));
    quote!(__Value::#name)
}

/// The function that puts what an action gives into an `Option` of the enum.
pub(super) fn wrap(id: Option<TypeId>) -> TokenStream {
    let name = id.map_or_else(
        || format_ident!("__wrap_unit"),
        |id| format_ident!("__wrap_{id}"),
    );
    quote!(#name)
}

/// The function that takes a child out of an `Option` of the enum.
pub(super) fn unwrap(id: Option<TypeId>) -> TokenStream {
    let name = id.map_or_else(
        || format_ident!("__unwrap_text"),
        |id| format_ident!("__unwrap_{id}"),
    );
    quote!(#name)
}

pub(super) fn items(types: &[RustType], source: &RustTokens) -> TokenStream {
    let mut items = TokenStream::new();
    let mut variants = TokenStream::new();
    for (id, written) in types.iter().enumerate() {
        let alias = format_ident!("__Type{id}");
        let name = format_ident!("Type{id}");
        let code = syntax::user_code(source, written.span);
        // A parameter of the rule becomes a parameter of the alias, with its argument as default.
        let parameters = written.arguments.iter().map(|(parameter, argument)| {
            let parameter = ident(parameter, Span::call_site());
            let argument = of_child(*argument);
            quote!(#parameter = #argument)
        });
        items.extend(quote!(type #alias<'text, #(#parameters),*> = #code;));
        variants.extend(quote!(#name(#alias<'text>),));
    }
    for id in (0..types.len()).map(Some).chain([None]) {
        items.extend(conversions(id));
    }
    quote! {
        #items
        enum __Value<'text> {
            Text(&'text ::core::primitive::str),
            #variants
        }
    }
}

fn conversions(id: Option<TypeId>) -> TokenStream {
    let [wrap, unwrap, variant] = [wrap(id), unwrap(id), variant(id)];
    let [output, child] = [of_rule(id), of_child(id)];
    let wrapped = match id {
        Some(_) => quote!(::core::option::Option::Some(#variant(__value))),
        None => quote!(::core::option::Option::None),
    };
    quote! {
        #[inline]
        fn #wrap<'text>(__value: #output) -> ::core::option::Option<__Value<'text>> {
            #wrapped
        }

        #[inline]
        fn #unwrap<'text>(__value: ::core::option::Option<__Value<'text>>) -> #child {
            match __value {
                ::core::option::Option::Some(#variant(__value)) => __value,
                _ => __values::unreachable(),
            }
        }
    }
}
