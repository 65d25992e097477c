//! Fills the `lexer_hints` column, from which a syntax error says that a string is not finished, or
//! that a word is a keyword.

use super::dfa::Dfa;
use super::patterns::{Patterns, Source};
use crate::bnf::ids::TerminalId;
use crate::compile::resolve::resolved::Resolved;
use crate::tables::layout::lexer::{ASCII, DEAD, END, START};

pub(super) fn pack(resolved: &Resolved<'_>, patterns: &Patterns<'_>, dfa: &Dfa) -> Vec<u32> {
    let mut hints: Vec<Option<TerminalId>> = (0..ASCII)
        .map(|byte| {
            // A word or a number that is not finished may as well be something else altogether.
            let is_sign = (byte as u8).is_ascii_punctuation() && byte as u8 != b'_';
            is_sign
                .then(|| first_terminal(resolved, patterns, dfa, dfa.classes.of_interval[byte]))?
        })
        .collect();
    hints.resize(ASCII + resolved.terminal_count(), None);
    for pattern in &patterns.list {
        if let Source::Literal(text) = pattern.source
            && text.starts_with(char::is_alphabetic)
            && let Some(&mode) = patterns.declarations[pattern.declaration].modes.first()
        {
            let matches = dfa.matches[dfa.run(START + mode, text) as usize].iter();
            let mut others = matches.map(|found| &patterns.list[found.pattern]);
            let name = others.find(|other| other.terminal != pattern.terminal);
            hints[ASCII + pattern.terminal.index()] = name.map(|name| name.terminal);
        }
    }
    hints
        .into_iter()
        .map(|hint| hint.map_or(0, |terminal| terminal.0 + 1))
        .collect()
}

/// The first terminal that can begin with a character of `class`, if that character needs more text
/// to be a token and begins no literal.
fn first_terminal(
    resolved: &Resolved<'_>,
    patterns: &Patterns<'_>,
    dfa: &Dfa,
    class: u32,
) -> Option<TerminalId> {
    let mut first: Option<TerminalId> = None;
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
            first = first.or(Some(pattern.terminal).filter(|_| !is_error));
        }
    }
    first
}
