//! The plain words of `Grammar::add_prod`.

use super::lexer;
use super::token::{Token, TokenKind, is_epsilon, is_reserved};
use super::written::{Alternative, Attributes, Definition, Item, ItemKind, Mention, Written};
use crate::compile::diagnostic::Span;

/// Adds the alternatives of `rhs` to the rule `lhs`. The checks report a `lhs` that is no name.
pub(crate) fn add(written: &mut Written, lhs: &str, rhs: &str) {
    let head = Mention { word: written.words.name(lhs.trim()), span: Span::NOWHERE };
    let mut alternatives: Vec<Alternative> = Vec::new();
    for choice in rhs.split('|') {
        let words = choice.split_whitespace().filter(|&word| !is_epsilon(word) && word != "%empty");
        let items = words.map(|word| item(written, word)).collect();
        alternatives.push(Alternative { items, label: None, docs: Vec::new(), span: Span::NOWHERE });
    }
    written.definitions.push(Definition {
        head,
        parameters: Vec::new(),
        attributes: Attributes::default(),
        alternatives,
    });
}

fn item(written: &mut Written, text: &str) -> Item {
    let word = match lexer::tokens(text).as_slice() {
        _ if lexer::is_identifier(text) && !is_reserved(text) => written.words.name(text),
        [Token { kind: TokenKind::Literal(inside), span }] if !inside.is_empty() && span.range() == (0..text.len()) => {
            written.words.literal(inside)
        }
        _ => written.words.literal(text),
    };
    Item { kind: ItemKind::Word(word), span: Span::NOWHERE }
}
