//! Finds the patterns that never give a token.

use super::dfa::{Dfa, PatternMatch};
use super::patterns::Patterns;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::resolve::resolved::Resolved;
use crate::tables::layout::lexer::{DEAD, END};

const KIND: DiagnosticKind = DiagnosticKind::ShadowedTerminal;

/// How a pattern fares against those of other terminals.
#[derive(Clone, Copy)]
enum Standing {
    NeverMatches,
    /// The first state in which it loses, and the pattern that wins there.
    Loses {
        state: u32,
        winner: usize,
    },
    Wins,
}

/// Returns the warnings, and adds an error for each pattern that matches nothing.
pub(super) fn check(
    resolved: &Resolved<'_>,
    patterns: &Patterns,
    dfa: &Dfa,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let standings = standings(patterns, dfa);
    let mut is_produced: Vec<bool> = vec![false; resolved.terminals.len()];
    for (pattern, standing) in patterns.list.iter().zip(&standings) {
        is_produced[pattern.terminal.index()] |= matches!(standing, Standing::Wins);
    }
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for (pattern, standing) in patterns.list.iter().zip(standings) {
        let declaration = resolved.terminals[pattern.terminal.index()].declaration;
        match standing {
            Standing::NeverMatches => errors.push(DiagnosticKind::InvalidPattern.at(
                pattern.span,
                "this pattern matches no text",
                "remove the class that has no character, or whatever follows `\\z`",
            )),
            Standing::Loses { state, winner }
                if !declaration.is_some_and(|entry| entry.attributes.allowed.contains(KIND)) =>
            {
                let winner = &patterns.list[winner];
                let [ours, theirs] =
                    [pattern, winner].map(|pattern| quoted(resolved.spelling(pattern.terminal)));
                let subject = match is_produced[pattern.terminal.index()] {
                    true => format!("this pattern of {ours} never wins"),
                    false => format!("the lexer can never produce {ours}"),
                };
                let text = quoted(
                    &dfa.example(state)
                        .replace(['\n'], "\\n")
                        .replace('\t', "\\t")
                        .replace('\r', "\\r"),
                );
                let is_by_order = winner.terminal < pattern.terminal
                    && winner.is_literal == pattern.is_literal
                    && !dfa.looks_ahead(state)
                    && dfa.matches[state as usize].iter().any(|found| {
                        found.lookahead.is_none()
                            && patterns.list[found.pattern].terminal == pattern.terminal
                    });
                let help = match is_by_order {
                    true => format!(
                        "declare {ours} before {theirs}, since the first of two equal matches wins"
                    ),
                    false => {
                        format!("remove {ours}, or narrow {theirs} so that it leaves this text out")
                    }
                };
                warnings.push(KIND.at(
                    pattern.span,
                    format!("{subject}: for example, the text {text} becomes {theirs}"),
                    help,
                ));
            }
            _ => {}
        }
    }
    warnings
}

fn standings(patterns: &Patterns, dfa: &Dfa) -> Vec<Standing> {
    let mut standings: Vec<Standing> = vec![Standing::NeverMatches; patterns.list.len()];
    let terminal = |found: PatternMatch| patterns.list[found.pattern].terminal;
    for (state, matches) in (0..).zip(&dfa.matches) {
        // Without lookahead, a text that ends here shows the winner.
        let classes = if dfa.looks_ahead(state) {
            dfa.classes.len() as u32
        } else {
            END + 1
        };
        for class in END..classes {
            let next = dfa.next(state, class);
            let longer = dfa
                .winner(next, END)
                .filter(|_| next != DEAD && !dfa.looks_ahead(next))
                .map(|winner| (next, winner));
            let Some((state, winner)) = longer.or_else(|| Some((state, dfa.winner(state, class)?)))
            else {
                continue;
            };
            for &found in matches
                .iter()
                .filter(|found| dfa.holds(found.lookahead, class))
            {
                let standing = &mut standings[found.pattern];
                if terminal(found) == terminal(winner) {
                    *standing = Standing::Wins;
                } else if let Standing::NeverMatches = standing {
                    *standing = Standing::Loses {
                        state,
                        winner: winner.pattern,
                    };
                }
            }
        }
    }
    standings
}
