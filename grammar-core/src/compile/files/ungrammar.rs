//! Reads the files of the `ungrammar` crate. Their notation is a subset of ours, but for
//! `label:rule`.

use crate::compile::diagnostic::Diagnostic;
use crate::compile::maps::IndexSet;
use crate::compile::notation::builder::GrammarBuilder;
use crate::compile::notation::rules::{self, Dialect, Surroundings};
use crate::compile::notation::token::{Token, TokenKind, is_reserved};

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
    for token in &mut tokens {
        match &mut token.kind {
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
