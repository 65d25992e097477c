//! One function for each action and each fallback. It binds the variables, and then has the user's
//! code as it was written, so that rustc and rust-analyzer point into it.

use std::collections::HashMap;

use grammar_core::__private::{Action, Count, Fallback, Uses, Variable};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::mentions::{extended_variable, mentions};
use super::value_types::Types;
use crate::names::{distinct, generated, ident};
use crate::syntax;
use crate::tokens::RustTokens;

pub(super) struct Functions<'a> {
    pub(super) types: &'a Types,
    pub(super) source: &'a RustTokens,
    pub(super) has_state: bool,
    /// The variables that the code does not mention are declared too, so that an editor offers
    /// them.
    pub(super) declares_all: bool,
}

/// A variable that the user's code may mention.
struct Binding {
    name: String,
    /// Where the grammar names it, if it does.
    place: Option<Span>,
    value: TokenStream,
}

pub(super) fn name(action: &Action) -> Ident {
    format_ident!("__action_{}", action.row)
}

pub(super) fn fallback_name(fallback: &Fallback) -> Ident {
    format_ident!("__fallback_{}", fallback.rows[0])
}

impl Functions<'_> {
    /// The function of `action`, and what it uses.
    pub(super) fn action(&self, action: &Action) -> (TokenStream, Uses) {
        let (name, output) = (name(action), self.types.of_rule(action.output));
        let (body, uses) = match action.block {
            Some(span) => {
                let block = syntax::user_code(self.source, span);
                let (bindings, uses) = self.variables(&action.variables, &block);
                // The `if` keeps rustc from calling the code after a block that returns
                // unreachable.
                let body = quote!(#bindings let __value: #output = if true #block else { __values::unreachable() };);
                (body, uses)
            }
            None => {
                let variable = &action.variables[0];
                let (value, own) = (self.value_of(variable), self.type_of(variable));
                let span = generated(self.source.start(variable.span));
                let checked =
                    relocated(quote!(<#own as __values::IsPassedAs<#output>>::same), span);
                let uses = Uses {
                    children: variable.keys.clone(),
                    ..Uses::default()
                };
                (quote!(let __value = #checked(#value);), uses)
            }
        };
        // A tool for coverage counts only a body whose braces lie in the user's own code.
        let mut body = Group::new(
            Delimiter::Brace,
            quote!(#body ::core::result::Result::Ok(__value)),
        );
        body.set_span(
            action
                .block
                .map_or(Span::call_site(), |span| self.source.tree(span)),
        );
        let lifetimes = &self.types.lifetimes;
        let function = quote! {
            #[inline]
            fn #name<#lifetimes>(
                __call: &mut __values::Call<'_, 'text, __Value<#lifetimes>>,
                __state: &mut __State<#lifetimes>,
            ) -> ::core::result::Result<#output, __values::Cause> #body
        };
        (function, uses)
    }

    pub(super) fn fallback(&self, fallback: &Fallback) -> TokenStream {
        let (name, output) = (fallback_name(fallback), self.types.of_rule(fallback.output));
        let expression = syntax::user_code(self.source, fallback.expression);
        let bindings = self.bind(
            self.built_in(quote!(__span), quote!(__text)),
            &mentions(&expression),
        );
        let lifetimes = &self.types.lifetimes;
        quote! {
            fn #name<#lifetimes>(
                __span: ::core::ops::Range<::core::primitive::usize>,
                __text: &'text ::core::primitive::str,
                __state: &mut __State<#lifetimes>,
                _: ::core::marker::PhantomData<__Value<#lifetimes>>,
            ) -> #output {
                #bindings
                #expression
            }
        }
    }

    fn built_in(&self, span: TokenStream, text: TokenStream) -> Vec<Binding> {
        let state = self.has_state.then(|| ("state", quote!(__state)));
        let all = [("span", span), ("text", text)].into_iter().chain(state);
        all.map(|(name, value)| Binding {
            name: name.to_owned(),
            place: None,
            value,
        })
        .collect()
    }

    /// The statements that bind the variables of `block`, and what it uses.
    fn variables(&self, variables: &[Variable], block: &TokenStream) -> (TokenStream, Uses) {
        let mentions = mentions(block);
        // The option `state` hides a rule of that name, which `@` can rename.
        let is_hidden = |variable: &Variable| {
            self.has_state && variable.name == "state" && !variable.is_explicit
        };
        let variables: Vec<&Variable> = variables
            .iter()
            .filter(|variable| !is_hidden(variable))
            .collect();
        let names: Vec<String> =
            distinct(variables.iter().map(|variable| variable.name.clone()), &[]);
        let mut bindings = self.built_in(quote!(__call.span()), quote!(__call.text()?));
        bindings.retain(|binding| !names.contains(&binding.name));

        let text = mentions.contains_key("text") && !names.iter().any(|name| name == "text");
        let mut uses = Uses {
            text,
            ..Uses::default()
        };
        let extended = extended_variable(block);
        for (variable, name) in variables.into_iter().zip(names) {
            let is_mentioned = mentions.contains_key(&name);
            if is_mentioned && !variable.is_span {
                uses.children.extend(&variable.keys);
                uses.extended.extend(
                    variable
                        .keys
                        .iter()
                        .filter(|_| extended.as_ref() == Some(&name)),
                );
            }
            if is_mentioned || self.declares_all {
                bindings.push(Binding {
                    name,
                    place: Some(self.source.start(variable.span)),
                    value: self.value_of(variable),
                });
            }
        }
        (self.bind(bindings, &mentions), uses)
    }

    /// A `let` for each of `bindings` that is mentioned. It takes the hygiene of the mention, so
    /// that the code sees it wherever a `macro_rules!` got the two from.
    fn bind(&self, bindings: Vec<Binding>, mentions: &HashMap<String, Span>) -> TokenStream {
        let (mut statements, mut shadowed) = (TokenStream::new(), TokenStream::new());
        for Binding { name, place, value } in bindings {
            let Some(mention) = mentions
                .get(&name)
                .copied()
                .or(self.declares_all.then(Span::call_site))
            else {
                continue;
            };
            let span = place.unwrap_or_else(Span::call_site).resolved_at(mention);
            let (item, name, mutable) = (
                ident(&name, Span::call_site()),
                ident(&name, span),
                Ident::new("mut", span),
            );
            shadowed.extend(quote!(shadowed as #item,));
            // The second statement keeps rustc from warning of an unused variable or `mut`.
            let touched = ident(
                name.to_string().trim_start_matches("r#"),
                Span::call_site().resolved_at(mention),
            );
            statements.extend(quote! {
                let #mutable #name = #value;
                let _ = &mut #touched;
            });
        }
        if shadowed.is_empty() {
            statements
        } else {
            quote!(use __values::{#shadowed}; #statements)
        }
    }

    fn type_of(&self, variable: &Variable) -> TokenStream {
        let child = self.types.of_child(variable.types[0]);
        match variable.count {
            Count::One => child,
            Count::Optional => quote!(::core::option::Option<#child>),
            Count::Many => quote!(__values::Vec<#child>),
        }
    }

    /// The expression that takes the children of `variable` from the call.
    fn value_of(&self, variable: &Variable) -> TokenStream {
        let keys = variable
            .keys
            .iter()
            .map(|&key| Literal::u32_unsuffixed(key));
        let count = match variable.count {
            Count::One => quote!(One),
            Count::Optional => quote!(Optional),
            Count::Many => quote!(Many),
        };
        if variable.is_span {
            return quote!(__call.spans::<__values::#count>(&[#(#keys),*]));
        }
        if variable.types == [None] {
            return quote!(__call.texts::<__values::#count>(&[#(#keys),*])?);
        }
        let unwrap = match variable.types[..] {
            [only] => Types::unwrap(only),
            _ => self.unwrap_any(variable, generated(self.source.start(variable.span))),
        };
        match variable.types.contains(&None) {
            true => quote!(__call.values_and_texts::<__values::#count, _>(&[#(#keys),*], #unwrap)?),
            false => quote!(__call.values::<__values::#count, _>(&[#(#keys),*], #unwrap)),
        }
    }

    /// A closure for children whose types are written differently. If they do differ, the error is
    /// at `span`.
    fn unwrap_any(&self, variable: &Variable, span: Span) -> TokenStream {
        let first = self.types.of_child(variable.types[0]);
        let arms = variable.types.iter().map(|&id| {
            let [variant, own] = [Types::variant(id), self.types.of_child(id)];
            let checked = relocated(quote!(<#own as __values::SharesName<#first>>::same), span);
            quote!(::core::option::Option::Some(#variant(__value)) => #checked(__value),)
        });
        quote!(|__value| match __value { #(#arms)* _ => __values::unreachable() })
    }
}

/// Moves `tokens` to `span`. What stands inside brackets keeps its span.
pub(super) fn relocated(tokens: TokenStream, span: Span) -> TokenStream {
    let relocate = |mut tree: TokenTree| {
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(relocate).collect()
}
