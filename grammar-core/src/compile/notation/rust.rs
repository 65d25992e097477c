//! Finds the actions among the tokens. The rule parser sees each as one [`TokenKind::Rust`], so
//! that it takes no part of the code for notation.

use super::token::{Token, TokenKind};

/// Whether a `{` after `before` begins an action: `before` ends in `=>` or in `=> Label`.
pub(super) fn awaits_action(before: &[Token]) -> bool {
    let before = match before.split_last() {
        Some((last, rest)) if matches!(last.kind, TokenKind::Name(_)) => rest,
        _ => before,
    };
    matches!(before, [.., first, second]
        if first.kind == TokenKind::Punct('=', true) && matches!(second.kind, TokenKind::Punct('>', _)))
}

/// The macro's tokens, with the block of each action as one token.
pub(crate) fn with_hidden_actions(tokens: &[Token]) -> Vec<Token> {
    let mut kept: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut rest = tokens.iter();
    while let Some(token) = rest.next() {
        if token.kind != TokenKind::Open('{') || !awaits_action(&kept) {
            kept.push(token.clone());
            continue;
        }
        let mut depth: usize = 1;
        let closer = rest.find(|inner| {
            depth += usize::from(matches!(inner.kind, TokenKind::Open(_)));
            depth -= usize::from(matches!(inner.kind, TokenKind::Close(_)));
            depth == 0
        });
        kept.push(Token {
            kind: TokenKind::Rust,
            span: token.span.to(closer.unwrap_or(token).span),
        });
    }
    kept
}
