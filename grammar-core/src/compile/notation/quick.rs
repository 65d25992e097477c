//! The plain words of `Grammar::add_prod`.

use super::builder::GrammarBuilder;
use super::lexer;
use super::token::{Token, TokenKind, is_epsilon, is_reserved};
use super::written::{Alternative, Attributes, Item, Mention};
use crate::compile::diagnostic::Span;

/// Adds the alternatives of `rhs` to the rule `lhs`. The checks report a `lhs` that is no name.
pub(crate) fn add(builder: &mut GrammarBuilder<'_>, lhs: &str, rhs: &str) {
    let head = builder.name(lhs.trim(), Span::NOWHERE);
    let mut alternatives: Vec<Alternative> = Vec::new();
    for choice in rhs.split('|') {
        let words = choice
            .split_whitespace()
            .filter(|&word| !is_epsilon(word) && word != "%empty");
        let items: Vec<Item> = words.map(|word| symbol(builder, word).into()).collect();
        alternatives.push(Alternative::new(items, Span::NOWHERE));
    }
    builder.rule(head, Vec::new(), Attributes::default(), alternatives);
}

fn symbol(builder: &mut GrammarBuilder<'_>, text: &str) -> Mention {
    match lexer::tokens(text).as_slice() {
        _ if lexer::is_identifier(text) && !is_reserved(text) => builder.name(text, Span::NOWHERE),
        [
            Token {
                kind: TokenKind::Literal(inside),
                span,
            },
        ] if !inside.is_empty() && span.range() == (0..text.len()) => {
            builder.literal(inside, Span::NOWHERE)
        }
        _ => builder.literal(text, Span::NOWHERE),
    }
}
