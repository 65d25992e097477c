//! `Terminal::of`. It goes beside the module, not in it, so that the user's paths resolve where the
//! macro is called.

use grammar_core::__private::Resolved;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Type;

use super::{lifetimes, patterns};
use crate::header::Module;
use crate::names::{Names, ident};
use crate::syntax::{self, Arm};
use crate::tokens::RustTokens;

/// What syn cannot read is passed on as it is, for the compiler to judge.
pub(super) fn of(
    module: &Module,
    conditions: &TokenStream,
    resolved: &Resolved<'_>,
    names: &Names,
    source: &RustTokens,
) -> Option<TokenStream> {
    let read = |span| syntax::user_code(source, span);
    let token_type = read(resolved.written.token_type?);
    let parsed: Option<Type> = syntax::parse(&token_type);
    let lifetimes = lifetimes::free(&token_type);
    // A pattern such as `"while"` is a reference itself, and matches no reference to a reference.
    let is_reference = matches!(parsed, Some(Type::Reference(_)));
    let is_str = matches!(&parsed, Some(Type::Path(name)) if name.path.is_ident("str"));
    let is_slice = matches!(parsed, Some(Type::Slice(_)));
    let token_type = match parsed {
        Some(Type::TraitObject(object)) if object.bounds.len() > 1 => quote!((#token_type)),
        Some(Type::ImplTrait(opaque)) if opaque.bounds.len() > 1 => quote!((#token_type)),
        _ => token_type,
    };

    let mut arms = TokenStream::new();
    // The first pattern wins, and an included file may have given the terminals another order.
    let mut patterns: Vec<_> = resolved
        .terminals
        .iter()
        .zip(&names.terminals)
        .filter_map(|(terminal, name)| {
            Some((
                terminal
                    .declarations
                    .iter()
                    .find_map(|entry| entry.pattern)?,
                name,
            ))
        })
        .collect();
    patterns.sort_unstable_by_key(|(pattern, _)| pattern.start);
    for (pattern, name) in patterns {
        let pattern = read(pattern);
        let variant = ident(name, Span::call_site());
        let arm: Option<Arm> = syntax::parse(&pattern);
        let cases = match arm {
            Some(arm) if !is_reference && !is_str && !is_slice => {
                patterns::for_reference(&arm, pattern)
            }
            _ => vec![pattern],
        };
        arms.extend(quote!(#(#cases => ::core::option::Option::Some(Self::#variant),)*));
    }
    let subject = if is_reference {
        quote!(*__token)
    } else {
        quote!(__token)
    };
    let name = &module.name;
    let lints = &module.attributes.lints;
    Some(quote! {
        #conditions
        #lints
        impl #name::Terminal {
            /// The terminal of the first pattern that matches the token.
            #[inline]
            pub fn of<#(#lifetimes),*>(__token: &#token_type) -> ::core::option::Option<Self> {
                match #subject {
                    #arms
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}
