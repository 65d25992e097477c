//! The types in `#[value(…)]` and `state`: an alias for each, and one enum that holds any value.
//!
//! Everything else names a type by its alias, so a mistake in a type gives one error.

use grammar_core::__private::{RustType, TypeId};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::lifetimes;
use crate::names::ident;
use crate::syntax;
use crate::tokens::RustTokens;

pub(super) struct Types {
    /// `'text`, and then each other lifetime that some type has, with commas between them.
    pub(super) lifetimes: TokenStream,
    others: Vec<Lifetime>,
    /// The type after `state =`, or `()`.
    pub(super) state: TokenStream,
}

impl Types {
    pub(super) fn new(types: &[RustType], state: Option<TokenStream>, source: &RustTokens) -> Self {
        let state = state.map_or_else(|| quote!(()), |state| lifetimes::named(state, &mut 0));
        let written = types.iter().map(|written| source.rust(written.span));
        let mut others = lifetimes::free(&written.chain([state.clone()]).collect());
        others.retain(|lifetime| lifetime.ident != "text");
        others
            .iter_mut()
            .for_each(|lifetime| lifetime.set_span(Span::call_site()));
        Types {
            lifetimes: quote!('text #(, #others)*),
            others,
            state,
        }
    }

    /// The type of the parameter for the text. With several lifetimes, it also tells rustc which of
    /// them outlives which, as the other types need that.
    pub(super) fn of_text(&self) -> TokenStream {
        let lifetimes = &self.lifetimes;
        match self.others.is_empty() {
            true => quote!(&'text ::core::primitive::str),
            false => quote!(&'text <__Value<#lifetimes> as __values::Implies>::Str),
        }
    }

    /// The type of a child. Without a value, that is its text.
    pub(super) fn of_child(&self, id: Option<TypeId>) -> TokenStream {
        let lifetimes = &self.lifetimes;
        match id.map(|id| format_ident!("__Type{id}")) {
            Some(alias) => quote!(#alias<#lifetimes>),
            None => quote!(&'text ::core::primitive::str),
        }
    }

    /// The type that the actions of a rule give.
    pub(super) fn of_rule(&self, id: Option<TypeId>) -> TokenStream {
        id.map_or_else(|| quote!(()), |_| self.of_child(id))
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

    pub(super) fn items(&self, types: &[RustType], source: &RustTokens) -> TokenStream {
        let Types {
            lifetimes,
            others,
            state,
        } = self;
        let mut items = quote!(type __State<#lifetimes> = #state;);
        let mut variants = TokenStream::new();
        for (id, written) in types.iter().enumerate() {
            let (alias, name) = (format_ident!("__Type{id}"), format_ident!("Type{id}"));
            // A parameter of the rule becomes a parameter of the alias, with its argument as
            // default.
            let parameters = written.arguments.iter().map(|(parameter, argument)| {
                let (parameter, argument) = (
                    ident(parameter, Span::call_site()),
                    self.of_child(*argument),
                );
                quote!(#parameter = #argument)
            });
            let generics = quote!(<#lifetimes #(, #parameters)*>);
            let code = syntax::user_code(source, written.span);
            items.extend(quote!(type #alias #generics = #code;));
            // Renaming a type in an editor reaches only the tokens that the output has.
            for (index, &repeat) in written.repeats.iter().enumerate() {
                let (alias, code) = (
                    format_ident!("__Type{id}Again{index}"),
                    syntax::user_code(source, repeat),
                );
                items.extend(quote!(type #alias #generics = #code;));
            }
            variants.extend(quote!(#name(#alias<#lifetimes>),));
        }
        for id in (0..types.len()).map(Some).chain([None]) {
            items.extend(self.conversions(id));
        }
        if !others.is_empty() {
            variants.extend(quote!(Unused(::core::marker::PhantomData<(#(&#others (),)* *const __State<#lifetimes>)>),));
        }
        quote! {
            #items
            enum __Value<#lifetimes> {
                Text(&'text ::core::primitive::str),
                #variants
            }
        }
    }

    fn conversions(&self, id: Option<TypeId>) -> TokenStream {
        let [wrap, unwrap, variant] = [Self::wrap(id), Self::unwrap(id), Self::variant(id)];
        let (output, child, lifetimes) = (self.of_rule(id), self.of_child(id), &self.lifetimes);
        let wrapped = match id {
            Some(_) => quote!(::core::option::Option::Some(#variant(__value))),
            None => quote!(::core::option::Option::None),
        };
        quote! {
            #[inline]
            fn #wrap<#lifetimes>(__value: #output) -> ::core::option::Option<__Value<#lifetimes>> {
                #wrapped
            }

            #[inline]
            fn #unwrap<#lifetimes>(__value: ::core::option::Option<__Value<#lifetimes>>) -> #child {
                match __value {
                    ::core::option::Option::Some(#variant(__value)) => __value,
                    _ => __values::unreachable(),
                }
            }
        }
    }
}
