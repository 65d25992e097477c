//! Fills the `lexer_hints` column, from which a syntax error says that a string is not finished, or
//! that a word is a keyword.

use super::dfa::Dfa;
use super::patterns::{Patterns, Source};
use crate::compile::resolve::resolved::Resolved;
use crate::tables::layout::lexer::{ASCII, DEAD, END, Opening, START};

pub(super) fn pack(resolved: &Resolved<'_>, patterns: &Patterns<'_>, dfa: &Dfa) -> Vec<u32> {
    let mut hints: Vec<u32> = (0..ASCII)
        .map(|byte| {
            // A word or a number that is not finished may as well be something else altogether.
            let is_sign = (byte as u8).is_ascii_punctuation() && byte as u8 != b'_';
            let begun = is_sign
                .then(|| terminals_begun(resolved, patterns, dfa, dfa.classes.of_interval[byte]));
            begun.flatten().map_or(0, Opening::pack)
        })
        .collect();
    hints.resize(ASCII + resolved.terminal_count(), 0);
    for pattern in &patterns.list {
        if let Source::Literal(text) = pattern.source
            && text.starts_with(char::is_alphabetic)
            && let Some(&mode) = patterns.declarations[pattern.declaration].modes.first()
        {
            let matches = dfa.matches[dfa.run(START + mode, text) as usize].iter();
            let mut others = matches.map(|found| &patterns.list[found.pattern]);
            let name = others.find(|other| other.terminal != pattern.terminal);
            hints[ASCII + pattern.terminal.index()] = name.map_or(0, |name| name.terminal.0 + 1);
        }
    }
    hints
}

/// The terminals that can begin with a character of `class`, if that character needs more text
/// to be a token and begins no literal.
fn terminals_begun(
    resolved: &Resolved<'_>,
    patterns: &Patterns<'_>,
    dfa: &Dfa,
    class: u32,
) -> Option<Opening> {
    let mut first: Option<Opening> = None;
    for (index, start) in (START..).zip(&patterns.starts) {
        let state = dfa.next(index, class);
        let has_condition = index - START != start.mode;
        let always_matches = !dfa.looks_ahead(state) && dfa.winner(state, END).is_some();
        if state == DEAD || always_matches && !has_condition {
            continue;
        }
        for &node in dfa.nodes[state as usize].iter() {
            let pattern = &patterns.list[patterns.owners[node as usize] as usize];
            let is_literal = resolved.terminals[pattern.terminal.index()]
                .literal
                .is_some();
            // Where a condition does not hold, the text may be finished and still be no token.
            if has_condition || is_literal {
                return None;
            }
            let is_error = resolved.terminals[pattern.terminal.index()]
                .error_message()
                .is_some();
            if !is_error {
                let terminal = pattern.terminal.0;
                let opening = first.get_or_insert(Opening {
                    terminal,
                    has_others: false,
                });
                opening.has_others |= opening.terminal != terminal;
            }
        }
    }
    first
}
