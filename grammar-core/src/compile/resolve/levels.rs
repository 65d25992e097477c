//! Gives the terminals and the `%prec`s their precedence levels, and says what two levels decide.

use std::cmp::Ordering;

use super::resolved::{LevelId, Levels, Resolved};
use crate::bnf::ids::TerminalId;
use crate::compile::diagnostic::wording::{SpellChecker, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Associativity, Mention, WordId};

/// `%prec _` leaves an alternative with no precedence level at all.
pub(crate) const NO_LEVEL: &str = "_";

/// What precedence says of reducing a production when a terminal could also be shifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resolution {
    Reduce,
    Shift,
    /// The terminal is a syntax error here.
    Error,
}

impl Resolved<'_> {
    /// Whether the grammar has a `precedence` block with a precedence level in it.
    pub fn has_levels(&self) -> bool {
        !self.written.levels.is_empty()
    }

    pub(crate) fn terminal_level(&self, terminal: TerminalId) -> Option<LevelId> {
        *self.levels.by_terminal.get(terminal.index())?
    }

    /// The level that a `%prec` with this word gives.
    pub(crate) fn word_level(&self, word: WordId) -> Option<LevelId> {
        match self.meanings[word.index()].and_then(|symbol| symbol.terminal()) {
            Some(terminal) => self.terminal_level(terminal),
            None => *self.levels.by_word.get(word.index())?,
        }
    }

    pub(crate) fn associativity(&self, level: LevelId) -> Associativity {
        self.written.levels[level.index()].associativity
    }

    /// Compares the precedence of a production and a terminal, as yacc does. It gives `None` if
    /// either has no precedence, or if both are on one `level` line, which has no associativity.
    pub(crate) fn resolution(
        &self,
        production: Option<LevelId>,
        terminal: TerminalId,
    ) -> Option<Resolution> {
        let level = self.terminal_level(terminal)?;
        match (production?.cmp(&level), self.associativity(level)) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
                Some(Resolution::Reduce)
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Resolution::Shift)
            }
            (Ordering::Equal, Associativity::Nonassoc) => Some(Resolution::Error),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }
}

pub(super) fn assign(resolved: &mut Resolved<'_>, errors: &mut Vec<Diagnostic>) {
    let written = resolved.written;
    if resolved.has_levels() {
        resolved.levels = Levels {
            by_word: vec![None; written.words.len()],
            by_terminal: vec![None; resolved.terminals.len()],
        };
    }
    // Where each terminal, and each word that is no terminal, was given its precedence level.
    let mut places: IndexMap<Result<TerminalId, WordId>, Span> = IndexMap::default();
    for (index, level) in written.levels.iter().enumerate() {
        for &Mention { word, span } in &level.members {
            let name = quoted(&written.words[word].spelling);
            if resolved.nonterminal(word).is_some() {
                let message = format!("{name} is a rule, so it cannot have a precedence");
                errors.push(DiagnosticKind::InvalidPrecedence.at(
                    span,
                    message,
                    "list its terminals instead; each brings its own precedence to the alternative \
                     that uses the rule",
                ));
            }
            let terminal = resolved.meanings[word.index()].and_then(|symbol| symbol.terminal());
            if let Some(first) = places.insert(terminal.ok_or(word), span) {
                let error = DiagnosticKind::DuplicateName.at(
                    span,
                    format!("{name} is given a precedence twice"),
                    "keep one of them; an alternative that needs another precedence can name it with \
                     `%prec`",
                );
                errors.push(
                    error.with_related(first, format!("{name} first gets its precedence here")),
                );
            }
            resolved.levels.by_word[word.index()] = Some(LevelId::new(index));
            if let Some(terminal) = terminal {
                resolved.levels.by_terminal[terminal.index()] = Some(LevelId::new(index));
            }
        }
    }
    let mut spell_checker = SpellChecker::new();
    for Mention { word, span } in resolved
        .alternatives
        .iter()
        .filter_map(|at| at.alternative.prec)
    {
        let spelling = written.words[word].spelling.as_str();
        if resolved.word_level(word).is_none() && spelling != NO_LEVEL {
            let members = written
                .levels
                .iter()
                .flat_map(|level| &level.members)
                .map(|member| &written.words[member.word])
                .filter(|member| !member.is_literal);
            let help = match spell_checker
                .nearest(spelling, members.map(|member| member.spelling.as_str()))
            {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => {
                    format!(
                        "add `level {spelling};` to the `precedence` block, where the lowest \
                         precedence comes first"
                    )
                }
            };
            errors.push(DiagnosticKind::InvalidPrecedence.at(
                span,
                format!("{} has no precedence", quoted(spelling)),
                help,
            ));
        }
    }
}
