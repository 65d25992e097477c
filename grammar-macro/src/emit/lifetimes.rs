//! Finds the lifetimes in the user's types. It goes by the tokens, since a type may hold a macro,
//! whose input has no syntax that could be read.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::Lifetime;

use crate::tokens::{is_sign, leaves};

/// The lifetimes that a function has to declare in order to name `types`: all but `'_`, `'static`
/// and those that a `for<…>` binds.
pub(super) fn free(types: &TokenStream) -> Vec<Lifetime> {
    let (mut named, mut bound): (Vec<Lifetime>, Vec<Ident>) = (Vec::new(), Vec::new());
    let mut is_in_binder = false;
    for pair in leaves(types).windows(2) {
        match (&pair[0], &pair[1]) {
            (TokenTree::Ident(keyword), next) if keyword == "for" => {
                is_in_binder = is_sign(next, '<')
            }
            (sign, _) if is_sign(sign, '>') => is_in_binder = false,
            (sign, TokenTree::Ident(name)) if is_sign(sign, '\'') => {
                if is_in_binder {
                    bound.push(name.clone());
                } else if name != "_"
                    && name != "static"
                    && named.iter().all(|known| known.ident != *name)
                {
                    named.push(Lifetime {
                        apostrophe: sign.span(),
                        ident: name.clone(),
                    });
                }
            }
            _ => {}
        }
    }
    named.retain(|name| !bound.contains(&name.ident));
    named
}

/// `tokens` with a name of its own for each `'_`. `count` is the number of names that have been
/// given. The caller has made sure that the tokens are not nested deeply.
pub(super) fn named(tokens: TokenStream, count: &mut usize) -> TokenStream {
    let mut follows_apostrophe = false;
    let name = |tree: TokenTree| {
        let is_lifetime = std::mem::replace(&mut follows_apostrophe, is_sign(&tree, '\''));
        match tree {
            TokenTree::Ident(name) if is_lifetime && name == "_" => {
                *count += 1;
                Ident::new(&format!("state{count}"), name.span()).into()
            }
            TokenTree::Group(group) => {
                let mut copy = Group::new(group.delimiter(), named(group.stream(), count));
                copy.set_span(group.span());
                copy.into()
            }
            other => other,
        }
    };
    tokens.into_iter().map(name).collect::<TokenStream>()
}
