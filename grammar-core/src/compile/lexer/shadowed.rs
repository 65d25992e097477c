//! Finds the patterns that never give a token.

use std::ops::Range;

use super::dfa::{Dfa, PatternMatch};
use super::patterns::{Patterns, Source};
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::resolve::resolved::Resolved;
use crate::tables::layout::lexer::{DEAD, END};
use crate::util::graph::{self, Graph};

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
    patterns: &Patterns<'_>,
    dfa: &Dfa,
    ignores_case: bool,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let standings = standings(patterns, dfa);
    let mut is_produced: Vec<bool> = vec![false; resolved.terminals.len()];
    for (pattern, standing) in patterns.list.iter().zip(&standings) {
        is_produced[pattern.terminal.index()] |= matches!(standing, Standing::Wins);
    }
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for (pattern, standing) in patterns.list.iter().zip(standings) {
        match standing {
            Standing::NeverMatches => errors.push(DiagnosticKind::InvalidPattern.at(
                pattern.span,
                "this pattern matches no text",
                "remove the class that has no character, or whatever follows `\\z`",
            )),
            Standing::Loses { state, winner }
                if !patterns.declarations[pattern.declaration].allows(KIND) =>
            {
                let is_template = is_free_text(patterns, dfa, state, winner);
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
                let is_by_order = winner.declaration < pattern.declaration
                    && winner.is_literal == pattern.is_literal
                    && !dfa.looks_ahead(state)
                    && dfa.matches[state as usize].iter().any(|found| {
                        found.lookahead.is_none()
                            && patterns.list[found.pattern].terminal == pattern.terminal
                    });
                let are_literals = [pattern, winner]
                    .iter()
                    .all(|at| matches!(at.source, Source::Literal(_)));
                let help = if ignores_case && are_literals {
                    format!(
                        "`ignore_case` makes {ours} and {theirs} the same: use only one of them, or remove that option"
                    )
                } else if is_template {
                    format!(
                        "if {theirs} is the text around the code, as in a template, give it a mode \
                         of its own: `#[start] terminals in text {{ … }}`, with `#[push(default)]` \
                         on the sign that opens the code and `#[pop]` on the one that closes it"
                    )
                } else if is_by_order {
                    format!(
                        "declare {ours} before {theirs}, since the first of two equal matches wins"
                    )
                } else if dfa.looks_ahead(state)
                    && dfa.matches[state as usize]
                        .iter()
                        .any(|found| found.lookahead.is_none())
                {
                    format!(
                        "remove the lookahead from {theirs}, since a match with lookahead beats an \
                         equal one without; or narrow {theirs} so that it leaves this text out"
                    )
                } else {
                    format!("remove {ours}, or narrow {theirs} so that it leaves this text out")
                };
                let message = format!("{subject}: for example, the text {text} becomes {theirs}");
                let is_used = resolved.terminals[pattern.terminal.index()].is_used;
                warnings.push(KIND.at(pattern.span, message, help).error_if(is_used));
            }
            _ => {}
        }
    }
    warnings
}

/// Whether `winner` goes on past spaces, letters and digits in `state`, as the text of a template
/// does. No order of the declarations helps against that.
fn is_free_text(patterns: &Patterns<'_>, dfa: &Dfa, state: u32, winner: usize) -> bool {
    [b' ', b'a', b'0', b'.'].into_iter().all(|byte| {
        let next = dfa.next(state, dfa.classes.of_interval[usize::from(byte)]);
        let terminal = |pattern: usize| patterns.list[pattern].terminal;
        dfa.winner(next, END)
            .is_some_and(|found| terminal(found.pattern) == terminal(winner))
    })
}

/// The classes of the next character that can make a difference to the winner in `state`. Without
/// lookahead or `\z`, a text that ends there shows all.
fn telling_classes(dfa: &Dfa, state: u32) -> Range<u32> {
    match dfa.looks_ahead(state) || dfa.next(state, END) != DEAD {
        true => END..dfa.classes.len() as u32,
        false => END..END + 1,
    }
}

/// By state: whether the text can go on in such a way that nothing matches there or later. After
/// the letter that follows `if`, the pattern `\w+(?!\w)` is sure to match somewhere.
fn can_fail(dfa: &Dfa) -> Vec<bool> {
    let mut edges: Vec<(u32, u32)> = Vec::new();
    for state in 0..dfa.matches.len() as u32 {
        let unmatched =
            telling_classes(dfa, state).filter(|&class| dfa.winner(state, class).is_none());
        edges.extend(unmatched.map(|class| (dfa.next(state, class), state)));
    }
    graph::reachable(&Graph::grouped(dfa.matches.len(), &edges), [DEAD as usize])
}

fn standings(patterns: &Patterns<'_>, dfa: &Dfa) -> Vec<Standing> {
    let mut standings: Vec<Standing> = vec![Standing::NeverMatches; patterns.list.len()];
    let terminal = |found: PatternMatch| patterns.list[found.pattern].terminal;
    let can_fail = can_fail(dfa);
    for (state, matches) in (0..).zip(&dfa.matches) {
        for class in telling_classes(dfa, state) {
            let next = dfa.next(state, class);
            let longer = dfa.matches[next as usize]
                .first()
                .filter(|_| !can_fail[next as usize]);
            let longer = longer.map(|&winner| (next, winner));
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
