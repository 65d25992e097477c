//! Reads the user's Rust with syn, which recurses, and so is only given tokens of bounded depth.

use grammar_core::__private::{RustPart, Span, is_keyword};
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Expr, Pat, Token, Type};

use crate::report;
use crate::tokens::RustTokens;

pub(crate) const TOO_DEEP: &str = "this is nested too deeply\nhelp: use fewer levels of brackets";

/// A pattern of `terminals for`, with its guard.
pub(crate) struct Arm {
    pub(crate) pattern: Pat,
    pub(crate) guard: Option<Expr>,
}

impl Parse for Arm {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let keyword: Option<Token![if]> = input.parse()?;
        let guard = keyword.map(|_| input.parse()).transpose()?;
        Ok(Arm { pattern, guard })
    }
}

/// Whether syn can read `tokens` on a small stack. Each bracket, operator and keyword counts as a
/// level of recursion. The other tokens can only lengthen a chain, such as `a | b | c`, and count
/// far less.
pub(crate) fn is_shallow(tokens: TokenStream) -> bool {
    const LEVEL: usize = 128;
    const MOST: usize = 64 * LEVEL;
    let mut pending: Vec<(TokenStream, usize)> = vec![(tokens, 0)];
    while let Some((list, outside)) = pending.pop() {
        let mut depth: usize = outside;
        let mut last_sign: Option<char> = None;
        // After `<`, or the `|` of a closure, a comma may not end what came before it.
        let mut is_open = false;
        for tree in list {
            let mut sign: Option<char> = None;
            depth += 1;
            match tree {
                TokenTree::Group(group) => pending.push((group.stream(), depth + LEVEL)),
                TokenTree::Ident(name) if is_keyword(&name.to_string()) => depth += LEVEL,
                TokenTree::Punct(punct) => match (last_sign, *sign.insert(punct.as_char())) {
                    (_, ',') if !is_open => depth = outside,
                    (_, ',' | ':' | '.') | (Some('.'), '=') | (None, '|') => {}
                    (_, operator) => {
                        is_open |= matches!(operator, '<' | '|');
                        depth += LEVEL;
                    }
                },
                _ => {}
            }
            last_sign = sign;
            if depth > MOST {
                return false;
            }
        }
    }
    true
}

/// `tokens` as a `T`, or `None` if they do not parse or are nested too deeply for syn.
pub(crate) fn parse<T: Parse>(tokens: &TokenStream) -> Option<T> {
    is_shallow(tokens.clone()).then(|| syn::parse2(tokens.clone()).ok())?
}

/// Whether `tokens` are one whole `part`.
pub(crate) fn is_whole(part: RustPart, tokens: &TokenStream) -> bool {
    match part {
        RustPart::Type => parse::<Type>(tokens).is_some(),
        RustPart::Pattern => parse::<Arm>(tokens).is_some(),
    }
}

/// The user's code in `span`, or an error if it would overflow the compiler's stack.
pub(crate) fn user_code(source: &RustTokens, span: Span) -> TokenStream {
    match source.rust(span) {
        tokens if is_too_deep(&tokens) => {
            report::error(source.start(span), source.end(span), TOO_DEEP)
        }
        tokens => tokens,
    }
}

/// Whether `tokens` have so many levels of brackets that the compiler could not read them either.
fn is_too_deep(tokens: &TokenStream) -> bool {
    let inside = |tree: TokenTree| match tree {
        TokenTree::Group(group) => group.stream(),
        _ => TokenStream::new(),
    };
    let descend = |level: TokenStream, _| {
        Some(level.into_iter().map(inside).collect())
            .filter(|inner: &TokenStream| !inner.is_empty())
    };
    (0..256).try_fold(tokens.clone(), descend).is_some()
}
