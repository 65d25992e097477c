//! One function for each action. It binds the variables, and then has the user's block as it was
//! written, so that rustc and rust-analyzer point into it.

use std::collections::HashMap;

use grammar_core::__private::{Action, Count, Variable};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::value_types;
use crate::names::{distinct, generated, ident};
use crate::syntax;
use crate::tokens::{RustTokens, leaves};

pub(super) fn name(action: &Action) -> Ident {
    format_ident!("__action_{}", action.row)
}

pub(super) fn function(action: &Action, has_state: bool, source: &RustTokens) -> TokenStream {
    let name = name(action);
    let output = value_types::of_rule(action.output);
    let body = match action.block {
        Some(span) => {
            let block = syntax::user_code(source, span);
            let bindings = bindings(&action.variables, &mentions(&block), has_state, source);
            // The `if` keeps rustc from calling the code after a block that returns unreachable.
            quote! {
                #bindings
                let __value: #output = if true #block else { __values::unreachable() };
            }
        }
        None => {
            let variable = &action.variables[0];
            let value = value_of(variable, source);
            let own = type_of(variable);
            let span = generated(source.start(variable.span));
            let checked = relocated(quote!(<#own as __values::IsPassedAs<#output>>::same), span);
            quote!(let __value = #checked(#value);)
        }
    };
    quote! {
        #[inline]
        fn #name<'text>(
            __call: &mut __values::Call<'_, 'text, __Value<'text>>,
            __state: &mut __State<'text>,
        ) -> ::core::result::Result<#output, __values::Cause> {
            #body
            ::core::result::Result::Ok(__value)
        }
    }
}

/// Each word of `block`, with the span of its first use. Words in strings count too, as in
/// `format!("{name}")`.
fn mentions(block: &TokenStream) -> HashMap<String, Span> {
    let mut words: HashMap<String, Span> = HashMap::new();
    for leaf in leaves(block) {
        let text = match &leaf {
            TokenTree::Ident(name) => name.to_string().trim_start_matches("r#").to_owned(),
            TokenTree::Literal(literal) => placeholders(&literal.to_string()),
            _ => continue,
        };
        for word in text
            .split(|letter: char| letter.is_ascii() && !letter.is_alphanumeric() && letter != '_')
        {
            words.entry(word.to_owned()).or_insert(leaf.span());
        }
    }
    words
}

/// The parts of a literal that stand in braces.
fn placeholders(literal: &str) -> String {
    let parts = literal
        .split('{')
        .skip(1)
        .filter_map(|part| part.split('}').next());
    parts.collect::<Vec<&str>>().join(" ")
}

/// A `let` for each variable that has an `@` or that the block mentions. It takes the hygiene of
/// the mention, so that the block sees it wherever a `macro_rules!` got the two from.
fn bindings(
    variables: &[Variable],
    mentions: &HashMap<String, Span>,
    has_state: bool,
    source: &RustTokens,
) -> TokenStream {
    let mut bindings = TokenStream::new();
    let mut bind = |name: &str, place: Span, value: TokenStream| {
        let hygiene = mentions.get(name).copied().unwrap_or_else(Span::call_site);
        let name = ident(name, place.resolved_at(hygiene));
        // The second statement keeps rustc from warning of an unused variable or `mut`.
        bindings.extend(quote! {
            let mut #name = #value;
            let _ = &mut #name;
        });
    };
    // The option `state` hides a rule of that name, which `@` can rename.
    let is_bound = |variable: &&Variable| {
        variable.is_explicit
            || mentions.contains_key(&variable.name) && !(has_state && variable.name == "state")
    };
    let bound: Vec<&Variable> = variables.iter().filter(is_bound).collect();
    let names: Vec<String> = distinct(bound.iter().map(|variable| variable.name.clone()), &[]);
    let built_in = [
        ("span", Some(quote!(__call.span()))),
        ("text", Some(quote!(__call.text()?))),
        ("state", has_state.then(|| quote!(__state))),
    ];
    for (name, value) in built_in {
        if let (Some(&mention), Some(value)) = (mentions.get(name), value)
            && !names.iter().any(|taken| taken == name)
        {
            bind(name, mention, value);
        }
    }
    for (variable, name) in bound.into_iter().zip(&names) {
        bind(
            name,
            source.start(variable.span),
            value_of(variable, source),
        );
    }
    bindings
}

fn type_of(variable: &Variable) -> TokenStream {
    let child = value_types::of_child(variable.types[0]);
    match variable.count {
        Count::One => child,
        Count::Optional => quote!(::core::option::Option<#child>),
        Count::Many => quote!(__values::Vec<#child>),
    }
}

/// The expression that takes the children of `variable` from the call.
fn value_of(variable: &Variable, source: &RustTokens) -> TokenStream {
    let keys = variable
        .keys
        .iter()
        .map(|&key| Literal::u32_unsuffixed(key));
    let count = match variable.count {
        Count::One => quote!(One),
        Count::Optional => quote!(Optional),
        Count::Many => quote!(Many),
    };
    let unwrap = match variable.types[..] {
        [only] => value_types::unwrap(only),
        _ => unwrap_any(variable, generated(source.start(variable.span))),
    };
    match variable.types.contains(&None) {
        true => quote!(__call.texts::<__values::#count, _>(&[#(#keys),*], #unwrap)?),
        false => quote!(__call.values::<__values::#count, _>(&[#(#keys),*], #unwrap)),
    }
}

/// A closure for children whose types are written differently. If they do differ, the error is at
/// `span`.
fn unwrap_any(variable: &Variable, span: Span) -> TokenStream {
    let first = value_types::of_child(variable.types[0]);
    let arms = variable.types.iter().map(|&id| {
        let [variant, own] = [value_types::variant(id), value_types::of_child(id)];
        let checked = relocated(quote!(<#own as __values::SharesName<#first>>::same), span);
        quote!(::core::option::Option::Some(#variant(__value)) => #checked(__value),)
    });
    quote!(|__value| match __value { #(#arms)* _ => __values::unreachable() })
}

/// Moves `tokens` to `span`. What stands inside brackets keeps its span.
pub(super) fn relocated(tokens: TokenStream, span: Span) -> TokenStream {
    let relocate = |mut tree: TokenTree| {
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(relocate).collect()
}
