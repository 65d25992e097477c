//! Reads the files of the `ungrammar` crate. Their notation is a subset of ours, but for
//! `label:rule`.

use crate::compile::diagnostic::Diagnostic;
use crate::compile::maps::IndexSet;
use crate::compile::notation::builder::GrammarBuilder;
use crate::compile::notation::rules::{self, Dialect, Surroundings};
use crate::compile::notation::token::{Token, TokenKind, is_reserved};
use crate::compile::notation::written::{Attributes, Declaration};

/// A child has one name, so of `x:y:'a'` only `y:'a'` stays. The same holds for `x:(y:'a')`.
fn drop_outer_labels(tokens: &mut Vec<Token>) {
    let is_label = |at: usize| {
        let kinds = [at, at + 1].map(|at| tokens.get(at).map(|token| &token.kind));
        matches!(
            kinds,
            [Some(TokenKind::Name(_)), Some(TokenKind::Punct(':', _))]
        )
    };
    let is_outer = |at: usize| is_label(at) && is_label(at + 2);
    let is_kept: Vec<bool> = (0..tokens.len())
        .map(|at| !is_outer(at) && !at.checked_sub(1).is_some_and(is_outer))
        .collect();
    let mut is_kept = is_kept.into_iter();
    tokens.retain(|_| is_kept.next() == Some(true));
}

pub(super) fn read(
    mut tokens: Vec<Token>,
    mut builder: GrammarBuilder<'_>,
    errors: &mut Vec<Diagnostic>,
) {
    let name = |token: &Token| match &token.kind {
        TokenKind::Name(name) => Some(name.clone()),
        _ => None,
    };
    let taken: IndexSet<String> = tokens.iter().filter_map(name).collect();
    // Our literals cannot be empty, so a token without text gets a name.
    let mut empty_name = String::from("EMPTY_TOKEN");
    while taken.contains(&empty_name) {
        empty_name.push('_');
    }
    let is_empty =
        |token: &&Token| matches!(&token.kind, TokenKind::Literal(text) if text.is_empty());
    if let Some(first) = tokens.iter().find(is_empty) {
        let name = builder.name(&empty_name, first.span);
        builder.terminal(Declaration::new(Some(name), None, Attributes::default()));
    }
    drop_outer_labels(&mut tokens);
    for token in &mut tokens {
        match &mut token.kind {
            TokenKind::Literal(text) if text.is_empty() => {
                token.kind = TokenKind::Name(empty_name.clone())
            }
            TokenKind::Punct(sign @ ':', _) => *sign = '@',
            TokenKind::Name(name) if is_reserved(name) => {
                while taken.contains(name) {
                    name.push('_');
                }
            }
            _ => {}
        }
    }
    let first = builder.written().definitions.len();
    builder.require_declarations();
    rules::parse(
        &tokens,
        builder.reborrow(),
        Surroundings {
            place: &|_| None,
            is_rust: None,
            files: None,
            dialect: Dialect::Ungrammar,
        },
        errors,
    );
    // The format has no start, and a file often begins with its smallest rules.
    builder.start_at_roots(first);
}
