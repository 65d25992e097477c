//! `Terminal::of`. It goes beside the module, not in it, so that the user's paths resolve where the
//! macro is called.

use grammar_core::__private::Resolved;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;

use crate::header::Module;
use crate::names::{Names, ident};
use crate::tokens::{RustTokens, is_sign, visible};

pub(super) fn of(
    module: &Module,
    conditions: &TokenStream,
    resolved: &Resolved<'_>,
    names: &Names,
    source: &RustTokens,
) -> Option<TokenStream> {
    let token_type = source.rust(resolved.written.token_type?);
    let lifetimes = lifetimes(&token_type);
    // A pattern such as `"while"` is a reference itself, and matches no reference to a reference.
    let is_reference = token_type.first().is_some_and(|first| is_sign(first, '&'));
    let is_str = matches!(token_type.as_slice(), [TokenTree::Ident(name)] if name == "str");
    let is_slice = matches!(token_type.as_slice(), [TokenTree::Group(brackets)] if brackets.delimiter() == Delimiter::Bracket);
    let may_borrow = is_str
        || lists(&token_type)
            .flatten()
            .any(|tree| is_sign(&tree, '&') || is_sign(&tree, '\''));
    let mut arms = TokenStream::new();
    let mut is_const = true;
    // The first pattern wins, and an included file may have given the terminals another order.
    let mut patterns: Vec<_> = resolved
        .terminals
        .iter()
        .zip(&names.terminals)
        .filter_map(|(terminal, name)| Some((terminal.declaration?.pattern?, name)))
        .collect();
    patterns.sort_unstable_by_key(|(pattern, _)| pattern.start);
    for (pattern, name) in patterns {
        let pattern = source.rust(pattern);
        let variant = ident(name, Span::call_site());
        is_const &= is_surely_const(&pattern, may_borrow);
        let pattern = if is_reference || is_str || is_slice {
            quote!(#(#pattern)*)
        } else {
            through_alias(&pattern, may_borrow)
        };
        arms.extend(quote!(#pattern => ::core::option::Option::Some(Self::#variant),));
    }
    let constness = is_const.then(|| quote!(const));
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
            pub #constness fn of<#(#lifetimes),*>(__token: &#(#token_type)*) -> ::core::option::Option<Self> {
                match #subject {
                    #arms
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}

/// The pattern in a form that also works if the token type is an alias for `&str`, which the macro
/// cannot see.
fn through_alias(pattern: &[TokenTree], may_borrow: bool) -> TokenStream {
    let guard = pattern
        .iter()
        .position(|tree| matches!(tree, TokenTree::Ident(word) if word == "if"));
    let mut choices = &pattern[..guard.unwrap_or(pattern.len())];
    let inside: Vec<TokenTree>;
    if let [_, at, rest @ ..] = choices
        && is_sign(at, '@')
    {
        choices = rest;
    }
    if let [TokenTree::Group(group)] = choices
        && group.delimiter() == Delimiter::Parenthesis
    {
        inside = visible(group.stream());
        choices = &inside;
    }
    let is_path = |tree: &TokenTree| {
        matches!(tree, TokenTree::Ident(_)) || is_sign(tree, ':') || is_sign(tree, '|')
    };
    if choices.iter().any(is_string)
        && !choices
            .iter()
            .any(|tree| is_sign(tree, ',') || is_sign(tree, '&'))
    {
        quote!(_ if match ::core::convert::identity::<&str>(__token) { #(#pattern)* => true, _ => false })
    } else if may_borrow
        && pattern.iter().all(is_path)
        && guard.is_none()
        && (has_module_constant(pattern) || pattern.last().is_some_and(is_upper_case))
    {
        quote!(&(#(#pattern)*))
    } else {
        quote!(#(#pattern)*)
    }
}

fn is_string(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Literal(literal) if literal.to_string().starts_with(['"', 'r']))
}

fn is_upper_case(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Ident(name) if name != "_" && !name.to_string().contains(char::is_lowercase))
}

/// Whether a path such as `kw::If` is among `trees`. What a module holds directly is more often a
/// constant than a variant.
fn has_module_constant(trees: &[TokenTree]) -> bool {
    (0..trees.len()).any(|at| match &trees[at..] {
        [
            TokenTree::Ident(module),
            colon,
            _,
            TokenTree::Ident(_),
            after @ ..,
        ] => {
            is_sign(colon, ':')
                && module.to_string().starts_with(char::is_lowercase)
                && after
                    .first()
                    .is_none_or(|next| is_sign(next, '|') || is_sign(next, ','))
                && is_sign(&trees[at + 2], ':')
        }
        _ => false,
    })
}

/// Each list of trees in `trees`, at any depth.
fn lists(trees: &[TokenTree]) -> impl Iterator<Item = Vec<TokenTree>> {
    let mut pending: Vec<Vec<TokenTree>> = vec![trees.to_vec()];
    std::iter::from_fn(move || {
        let list = pending.pop()?;
        for tree in &list {
            if let TokenTree::Group(group) = tree {
                pending.push(group.stream().into_iter().collect());
            }
        }
        Some(list)
    })
}

/// The named lifetimes in a type, which `of` must declare.
fn lifetimes(token_type: &[TokenTree]) -> Vec<TokenStream> {
    let mut found: Vec<TokenStream> = Vec::new();
    let mut known: Vec<String> = vec![String::from("_"), String::from("static")];
    for list in lists(token_type) {
        for pair in list.windows(2) {
            if let [TokenTree::Punct(quote), TokenTree::Ident(name)] = pair
                && quote.as_char() == '\''
                && !known.contains(&name.to_string())
            {
                known.push(name.to_string());
                found.push(pair.iter().cloned().collect());
            }
        }
    }
    found
}

/// A `const fn` can run neither a guard nor a comparison of strings, and a macro or a constant may
/// hide the latter.
fn is_surely_const(pattern: &[TokenTree], may_borrow: bool) -> bool {
    lists(pattern).all(|list| {
        !(may_borrow && has_module_constant(&list))
            && list.iter().all(|tree| match tree {
                TokenTree::Ident(name) => name != "if" && !is_upper_case(tree),
                TokenTree::Literal(literal) => !literal.to_string().ends_with(['"', '#']),
                TokenTree::Punct(punct) => punct.as_char() != '!',
                TokenTree::Group(_) => true,
            })
    })
}
