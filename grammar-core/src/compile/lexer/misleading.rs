//! Warns of patterns that compile, but probably match other text than was meant.
//!
//! A false warning is worse than a missed one, so each check looks for one narrow shape.

use super::dfa::Dfa;
use super::nfa::NfaNode;
use super::patterns::{Patterns, Source, TokenPattern};
use super::shapes::{self, count_matches};
use crate::compile::check::neighbours::{Proviso, Suspicion};
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::maps::IndexSet;
use crate::compile::plan::Plan;
use crate::compile::resolve::resolved::Resolved;
use crate::tables::layout::lexer::{DEAD, END, START};

const KIND: DiagnosticKind = DiagnosticKind::MisleadingPattern;

/// A pattern is taken for a list of words if it matches at most this many.
const FEW_WORDS: usize = 200;

struct Checker<'c, 'w> {
    resolved: &'c Resolved<'w>,
    patterns: &'c Patterns<'w>,
    dfa: &'c Dfa,
    warnings: &'c mut Vec<Diagnostic>,
    suspicions: Vec<Suspicion>,
}

/// Adds at most one warning for each pattern, and none for a pattern that has one in `warnings`.
/// Returns the findings that also depend on the rules.
pub(super) fn check(
    resolved: &Resolved<'_>,
    plan: &Plan,
    patterns: &Patterns<'_>,
    dfa: &Dfa,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Suspicion> {
    let mut checker = Checker {
        suspicions: Vec::new(),
        resolved,
        patterns,
        dfa,
        warnings,
    };
    for pattern in &patterns.list {
        match (pattern.source, &pattern.hir) {
            (Source::Literal(text), _) => checker.literal(pattern, text),
            (_, Some(hir)) => {
                if let Some((message, help)) = shapes::mistake(hir) {
                    checker.refuse(pattern, message, help);
                }
                checker.useless_condition(pattern, plan);
            }
            _ => {}
        }
    }
    checker.dead_branches();
    checker.spaces_are_errors();
    checker.swallowed_line_breaks();
    checker.lost_words();
    checker.dot_of_a_range();
    checker.suspicions
}

impl<'c, 'w> Checker<'c, 'w> {
    fn suspect(&mut self, pattern: &TokenPattern<'_>, found: Diagnostic, proviso: Proviso) {
        let is_new = self
            .warnings
            .iter()
            .all(|known| known.__span() != pattern.span);
        if is_new && !self.patterns.declarations[pattern.declaration].allows(found.kind()) {
            self.suspicions.push(Suspicion {
                diagnostic: found.error_if(true),
                proviso,
            });
        }
    }

    /// Finds a condition that never holds, or that has no effect.
    fn useless_condition(&mut self, pattern: &TokenPattern<'_>, plan: &Plan) {
        let Source::Regex(regex) = pattern.source else {
            return;
        };
        if regex.is_contextual && plan.has_descent && !plan.has_table() {
            return self.refuse(
                pattern,
                "this pattern never matches: `contextual` asks a table what can come, and the grammar has none",
                "use a mode or `after(…)` in its place, or add the option `shift_reduce` and use the ready parser",
            );
        }
        let index = self.patterns.owners[pattern.end as usize] as usize;
        let is_conditional = regex.is_contextual || !regex.after.is_empty();
        let own_literal = self.resolved.terminals[pattern.terminal.index()]
            .literal
            .filter(|_| is_conditional && pattern.is_literal);
        let is_external = self.resolved.terminals[pattern.terminal.index()].is_external();
        let Some(literal) = own_literal
            .filter(|_| !is_external)
            .map(|word| &self.resolved.written.words[word])
        else {
            return;
        };
        let matches_literal = |start: u32| {
            self.dfa.matches[self.dfa.run(start, &literal.text) as usize]
                .iter()
                .any(|found| found.pattern == index)
        };
        if (START..)
            .take(self.patterns.starts.len())
            .any(matches_literal)
        {
            self.refuse(
                pattern,
                &format!(
                    "this condition has no effect, since the literal {} matches everywhere",
                    literal.spelling
                ),
                "add `#[external]` to the declaration, so that only the pattern matches",
            );
        }
    }
    fn refuse(&mut self, pattern: &TokenPattern<'_>, message: &str, help: &str) {
        self.report(pattern, KIND.at(pattern.span, message, help).error_if(true));
    }

    fn report(&mut self, pattern: &TokenPattern<'_>, found: Diagnostic) {
        let is_new = self.warnings.iter().all(|known| {
            known.__span() != pattern.span || known.is_warning() && !found.is_warning()
        });
        if is_new && !self.patterns.declarations[pattern.declaration].allows(KIND) {
            self.warnings.push(found);
        }
    }

    fn is_skipped(&self, pattern: &TokenPattern<'_>) -> bool {
        self.patterns.declarations[pattern.declaration].is_skipped()
    }

    /// The pattern that matches all of `text` from the state `start`, if the ASCII `next` follows.
    fn winner(&self, start: u32, text: &str, next: u8) -> Option<&'c TokenPattern<'w>> {
        let class = self.dfa.classes.of_interval[usize::from(next)];
        let found = self.dfa.winner(self.dfa.run(start, text), class)?;
        Some(&self.patterns.list[found.pattern])
    }

    /// The start states of the mode `default`, the one without a condition first.
    fn default_starts(&self) -> impl Iterator<Item = u32> + use<'c> {
        let modes: Vec<u32> = self
            .patterns
            .starts
            .iter()
            .map(|start| start.mode)
            .collect();
        (START..)
            .zip(modes)
            .filter_map(|(state, mode)| (mode == 0).then_some(state))
    }

    /// The pattern that makes a token of a line break, and the one to skip spaces with beside it.
    fn line_break(&self) -> Option<(&'c TokenPattern<'w>, &'static str)> {
        self.default_starts().find_map(|start| {
            let pattern = self.winner(start, "\n", b'x')?;
            let spaces = match pattern.source {
                Source::LineBreak => r"[ \t]+",
                _ if start == START => r"[ \t\r]+",
                _ => r"[ \t\r]+|\n",
            };
            let is_trivia = self.resolved.terminals[pattern.terminal.index()].is_trivia();
            (!self.is_skipped(pattern) && !is_trivia).then_some((pattern, spaces))
        })
    }

    fn literal(&mut self, pattern: &TokenPattern<'_>, text: &str) {
        let terminal = &self.resolved.terminals[pattern.terminal.index()];
        let spelling = self.resolved.spelling(pattern.terminal);
        if shapes::looks_like_pattern(text) {
            let name = terminal
                .name
                .map_or("name", |name| &self.resolved.written.words[name].text);
            self.refuse(
                pattern,
                "this literal looks like a pattern, but matches only its own text",
                &format!(
                    "write `#[regex({spelling})] {name}` in `terminals`, and `{name}` in the rules"
                ),
            );
        }
    }

    /// In a pattern with a lazy repetition, the first branch that matches ends the later ones.
    fn dead_branches(&mut self) {
        let Patterns {
            nfa, list, owners, ..
        } = self.patterns;
        if list.iter().all(|pattern| !pattern.is_lazy) {
            return;
        }
        let mut is_reached: Vec<bool> = vec![false; nfa.nodes.len()];
        for &node in self.dfa.nodes.iter().flat_map(|nodes| nodes.iter()) {
            is_reached[node as usize] = true;
        }
        for (index, node) in nfa.nodes.iter().enumerate() {
            let pattern = &list[owners[index] as usize];
            if pattern.is_lazy && !is_reached[index] && matches!(node, NfaNode::Char { .. }) {
                self.refuse(
                    pattern,
                    "a branch of this pattern never matches: with a lazy repetition, the first \
                     branch that matches wins, and not the longest",
                    "give each branch a `#[regex]` of its own",
                );
            }
        }
    }

    fn spaces_are_errors(&mut self) {
        let is_in_default = |pattern: &&TokenPattern<'_>| {
            self.patterns.declarations[pattern.declaration]
                .modes
                .contains(&0)
        };
        let mut in_default = self.patterns.list.iter().filter(is_in_default);
        let Some(skipped) = in_default.find(|pattern| self.is_skipped(pattern)) else {
            return;
        };
        let skips = |text: &str| {
            self.winner(START, text, b'x')
                .is_some_and(|at| self.is_skipped(at))
        };
        if self
            .default_starts()
            .all(|start| self.dfa.run(start, " ") == DEAD)
            && !["\t", "\n", "\r"].into_iter().any(skips)
        {
            let spaces = self.line_break().map_or(r"\s+", |(_, spaces)| spaces);
            let message =
                "every space is an error, since a grammar with `#[skip]` drops only what it skips";
            let help = format!("add `#[skip] #[regex(r\"{spaces}\")] space` to `terminals`");
            self.report(skipped, KIND.at(skipped.span, message, help));
        }
    }

    fn swallowed_line_breaks(&mut self) {
        if let Some((line_break, spaces)) = self.line_break()
            && let Some(pattern) = self.winner(START, " \n", b'x')
            && (self.is_skipped(pattern)
                || self.resolved.terminals[pattern.terminal.index()].is_trivia())
        {
            let terminal = quoted(self.resolved.spelling(line_break.terminal));
            self.refuse(
                pattern,
                &format!("this pattern takes the line break of a line that ends in a space, so {terminal} is lost there"),
                &format!("let it stop at a line break: write `{spaces}`"),
            );
        }
    }

    /// Finds the patterns with few matches that lose some of them. A list of words that is declared
    /// after the pattern for names is a mistake in any grammar.
    fn lost_words(&mut self) {
        let list = &self.patterns.list;
        let counts: Vec<Option<usize>> = list
            .iter()
            .map(|at| count_matches(at.hir.as_ref()?))
            .collect();
        let mut suspected: IndexSet<(usize, usize)> = IndexSet::default();
        for (state, matches) in (0..)
            .zip(&self.dfa.matches)
            .filter(|(_, matches)| matches.len() > 1)
        {
            let Some(best) = self
                .dfa
                .winner(state, END)
                .filter(|_| !self.dfa.looks_ahead(state))
            else {
                continue;
            };
            let winner = &list[best.pattern];
            for found in matches
                .iter()
                .filter(|found| counts[found.pattern].is_some_and(|count| count <= FEW_WORDS))
            {
                let loser = &list[found.pattern];
                let word = self.dfa.example(state);
                if winner.terminal == loser.terminal {
                    continue;
                }
                let [ours, theirs] =
                    [loser, winner].map(|at| quoted(self.resolved.spelling(at.terminal)));
                let message = format!(
                    "the text {} matches this pattern, but becomes {theirs}",
                    quoted(&word.escape_debug().to_string())
                );
                if !winner.is_literal
                    && counts[best.pattern].is_none()
                    && word.len() > 1
                    && word.bytes().all(|byte| byte.is_ascii_alphabetic())
                {
                    self.refuse(loser, &message, &format!("declare {ours} before {theirs}, since the first of two equal matches wins"));
                } else if suspected.insert((found.pattern, best.pattern)) {
                    let help = format!(
                        "the lexer does not know which rule is being parsed: accept both there, as in `({} | {})`, or match the longer text with one pattern",
                        self.resolved.spelling(loser.terminal),
                        self.resolved.spelling(winner.terminal),
                    );
                    let found = DiagnosticKind::ShadowedTerminal.at(
                        loser.span,
                        format!("{message}, even where only {ours} can come"),
                        help,
                    );
                    self.suspect(
                        loser,
                        found,
                        Proviso::ComesWithout(loser.terminal, winner.terminal),
                    );
                }
            }
        }
    }

    /// In `1..2`, a number that may end in its dot takes the first dot of the `..`.
    fn dot_of_a_range(&mut self) {
        let (Some(whole), Some(number)) = (
            self.winner(START, "1", b'.'),
            self.winner(START, "1.", b'.'),
        ) else {
            return;
        };
        for range in &self.patterns.list {
            if let Source::Literal(dots) = range.source
                && dots.starts_with("..")
                && self.dfa.run(START, "1..") == DEAD
            {
                let found = KIND.at(
                    number.span,
                    format!("this pattern takes the first dot of a `{dots}`, so `1{dots}2` begins with `1.`"),
                    r"put `(?!\.)` after a dot that has no digits, as in `[0-9]+\.[0-9]+|[0-9]+\.(?!\.)`",
                );
                let proviso = if dots == "..." {
                    Proviso::Joins
                } else {
                    Proviso::Precedes
                };
                self.suspect(number, found, proviso(whole.terminal, range.terminal));
            }
        }
    }
}
