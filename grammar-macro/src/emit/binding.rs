//! `Terminal::of`. It goes beside the module, not in it, so that the user's paths resolve where the macro is called.

use grammar_core::__private::Resolved;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::header::Module;
use crate::names::{Names, ident};
use crate::source::Source;

pub(super) fn of(module: &Module, resolved: &Resolved<'_>, names: &Names, source: &Source) -> Option<TokenStream> {
    let token_type = source.rust(resolved.written.token_type?);
    let lifetimes = lifetimes(&token_type);
    let mut arms = TokenStream::new();
    let mut is_const = true;
    for (terminal, name) in resolved.terminals.iter().zip(&names.terminals) {
        let Some(pattern) = terminal.declaration.and_then(|declaration| declaration.pattern) else { continue };
        let (pattern, variant) = (source.rust(pattern), ident(name, Span::call_site()));
        is_const &= is_surely_const(&pattern);
        arms.extend(quote!(#(#pattern)* => ::core::option::Option::Some(Self::#variant),));
    }
    let constness = is_const.then(|| quote!(const));
    // A pattern such as `"while"` is a reference itself, and matches no reference to a reference.
    let is_reference = matches!(token_type.first(), Some(TokenTree::Punct(first)) if first.as_char() == '&');
    let subject = if is_reference { quote!(*__token) } else { quote!(__token) };
    let (name, conditions) = (&module.name, &module.attributes.conditions);
    Some(quote! {
        #conditions
        #[allow(dead_code, private_interfaces, unreachable_pub)]
        impl #name::Terminal {
            /// The terminal of the first pattern that matches the token.
            #[inline]
            pub #constness fn of<#(#lifetimes),*>(__token: &#(#token_type)*) -> ::core::option::Option<Self> {
                match #subject {
                    #arms
                    #[allow(unreachable_patterns)]
                    _ => ::core::option::Option::None,
                }
            }
        }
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

/// A `const fn` can run neither a guard nor a comparison of strings, and a macro or a constant may hide the latter.
fn is_surely_const(pattern: &[TokenTree]) -> bool {
    let is_constant = |name: &str| !name.contains(char::is_lowercase) && name != "_";
    lists(pattern).all(|list| {
        list.iter().all(|tree| match tree {
            TokenTree::Ident(name) => name != "if" && !is_constant(&name.to_string()),
            TokenTree::Literal(literal) => !literal.to_string().ends_with(['"', '#']),
            TokenTree::Punct(punct) => punct.as_char() != '!',
            TokenTree::Group(_) => true,
        })
    })
}
