//! The Rust patterns of `terminals for`, as `Terminal::of` needs them.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{Lit, Pat, PatIdent};

use crate::syntax::Arm;
use crate::tokens::leaves;

/// One alternative of a pattern.
struct Case<'p> {
    /// What stands before it, such as `token @`.
    bindings: TokenStream,
    pattern: &'p Pat,
}

/// How a case is made to match a reference to the token. Unlike any other pattern, a constant does
/// not match through a reference.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    AsWritten,
    /// It is written with a `&` before it. That works for a constant and for an enum's variant.
    Dereferenced,
    /// It is named like a constant, whose type may be the token's or a reference to it.
    Constant,
}

/// The patterns, with their guards, that together match a reference to the token where `arm`
/// matches the token. They also work if the token type is an alias for `&str`, which the macro
/// cannot see.
pub(super) fn for_reference(arm: &Arm, written: TokenStream) -> Vec<TokenStream> {
    let cases = cases(&arm.pattern);
    let is_string =
        |case: &Case<'_>| matches!(case.pattern, Pat::Lit(text) if matches!(text.lit, Lit::Str(_)));
    if cases.iter().any(is_string) {
        return vec![
            quote!(_ if match ::core::convert::identity::<&str>(__token) { #written => true, _ => false }),
        ];
    }
    let guard: Option<TokenStream> = arm.guard.as_ref().map(|guard| quote!(if #guard));
    let form = |case: &Case<'_>| form(case.pattern, guard.as_ref());
    if cases.iter().all(|case| form(case) == Form::AsWritten) {
        return vec![written];
    }
    let rewrite = |case: &Case<'_>| {
        let Case { bindings, pattern } = case;
        match form(case) {
            Form::AsWritten => quote!(#bindings #pattern #guard),
            Form::Dereferenced => quote!(#bindings &#pattern #guard),
            // The call gives the token the type of the constant.
            Form::Constant => quote! {
                #bindings _ if {
                    fn __coerce<'t, __T>(_: &__T, __token: &'t __T) -> &'t __T { __token }
                    match *__coerce(&#pattern, &__token) { #pattern #guard => true, _ => false }
                }
            },
        }
    };
    cases.iter().map(rewrite).collect()
}

fn cases(pattern: &Pat) -> Vec<Case<'_>> {
    let mut cases: Vec<Case<'_>> = Vec::new();
    let mut pending = vec![Case {
        bindings: TokenStream::new(),
        pattern,
    }];
    while let Some(Case {
        mut bindings,
        pattern,
    }) = pending.pop()
    {
        match pattern {
            Pat::Or(choice) => {
                for pattern in choice.cases.iter().rev() {
                    pending.push(Case {
                        bindings: bindings.clone(),
                        pattern,
                    });
                }
            }
            Pat::Paren(parentheses) => pending.push(Case {
                bindings,
                pattern: &parentheses.pat,
            }),
            Pat::Ident(PatIdent {
                by_ref,
                mutability,
                ident,
                subpat: Some((_, pattern)),
                ..
            }) => {
                bindings.extend(quote!(#by_ref #mutability #ident @));
                pending.push(Case { bindings, pattern });
            }
            _ => cases.push(Case { bindings, pattern }),
        }
    }
    cases
}

fn form(pattern: &Pat, guard: Option<&TokenStream>) -> Form {
    let is_in_guard = |name: &Ident| {
        let is_name = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == name);
        guard.is_some_and(|guard| leaves(guard).iter().any(is_name))
    };
    match pattern {
        Pat::Ident(PatIdent {
            ident,
            by_ref: None,
            mutability: None,
            ..
        }) => {
            if !ident
                .to_string()
                .trim_start_matches('_')
                .starts_with(char::is_uppercase)
            {
                Form::AsWritten
            } else if is_upper_case(ident) && !is_in_guard(ident) {
                Form::Constant
            } else {
                Form::Dereferenced
            }
        }
        Pat::Path(case) => {
            let ends_in_upper_case = case
                .path
                .segments
                .last()
                .is_some_and(|last| is_upper_case(&last.ident));
            if ends_in_upper_case || is_module_constant(pattern) {
                Form::Constant
            } else {
                Form::Dereferenced
            }
        }
        // A guard may use what a macro binds, and expects references.
        Pat::Macro(_) if guard.is_none() => Form::Dereferenced,
        _ => Form::AsWritten,
    }
}

fn is_upper_case(name: &Ident) -> bool {
    name != "_" && !name.to_string().contains(char::is_lowercase)
}

/// Whether `pattern` is a path such as `kw::If`. What a module holds is more often a constant than
/// a variant.
fn is_module_constant(pattern: &Pat) -> bool {
    let Pat::Path(case) = pattern else {
        return false;
    };
    let holder = case.path.segments.iter().nth_back(1);
    holder.is_some_and(|holder| holder.ident.to_string().starts_with(char::is_lowercase))
}
