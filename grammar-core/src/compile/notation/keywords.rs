//! Tells a keyword of the notation from a symbol of the same name, since no keyword but `terminals`
//! is reserved.

use super::cursor::TokenCursor;
use super::token::TokenKind;
use crate::compile::maps::IndexSet;

/// What one look over all the tokens says about their names.
#[derive(Default)]
pub(super) struct NamesInUse<'a> {
    /// The heads of rules, their parameters, and the names in `terminals` blocks.
    pub(super) defined: IndexSet<&'a str>,
    /// Every name outside the `precedence` blocks.
    pub(super) symbols: IndexSet<&'a str>,
}

impl<'a> NamesInUse<'a> {
    pub(super) fn find(cursor: &TokenCursor<'a>) -> Self {
        let mut names = NamesInUse::default();
        let mut at = 0;
        while cursor.kind_at(at).is_some() {
            let block_end = cursor
                .closer_at(at + 1)
                .filter(|_| cursor.kind_at(at + 1) == Some(&TokenKind::Open('{')));
            match (cursor.name_at(at), block_end) {
                (Some("precedence"), Some(end)) => at = end,
                (Some(name), _) => {
                    names.symbols.insert(name);
                    let ends_entry = [",", "<", ">", "=>"]
                        .iter()
                        .any(|sign| cursor.has_sign_at(at + 1, sign))
                        || cursor.kind_at(at + 1) == Some(&TokenKind::Close('}'));
                    if ends_entry || cursor.definition_sign_at(at + 1).is_some() {
                        names.defined.insert(name);
                    }
                }
                (None, _) => {}
            }
            at += 1;
        }
        names
    }
}
