//! Collects the literals and patterns of all terminals into one NFA, and reports the mistakes in
//! them.

use regex_syntax::hir::Hir;

use super::fragments::Fragments;
use super::nfa::{Closure, Nfa, NfaError, NfaNode, NodeId};
use super::shapes;
use super::starts::{self, PatternCondition, StartState};
use super::syntax::{self, PatternError};
use crate::bnf::ids::TerminalId;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::limits::{self, LimitExceeded};
use crate::compile::notation::written::{Attributes, LineRole, RegexAttribute};
use crate::compile::resolve::resolved::Resolved;

/// The pattern that `#[newline]` stands for.
const LINE_BREAK: &str = r"\r\n|\n|\r";

/// A terminal in some modes: an entry of `terminals`, or a terminal that has none.
pub(super) struct LexerDeclaration<'w> {
    pub(super) terminal: TerminalId,
    pub(super) modes: Vec<u32>,
    pub(super) attributes: Option<&'w Attributes>,
    span: Span,
}

impl LexerDeclaration<'_> {
    pub(super) fn is_skipped(&self) -> bool {
        self.attributes.is_some_and(|entry| entry.skip.is_some())
    }

    pub(super) fn allows(&self, kind: DiagnosticKind) -> bool {
        self.attributes
            .is_some_and(|entry| entry.allowed.contains(kind))
    }
}

/// What a pattern was made from.
#[derive(Clone, Copy)]
pub(super) enum Source<'w> {
    Literal(&'w str),
    Regex(&'w RegexAttribute),
    /// `#[newline]`, which has the priority of a literal.
    LineBreak,
}

pub(super) struct TokenPattern<'w> {
    pub(super) terminal: TerminalId,
    /// An index into [`Patterns::declarations`].
    pub(super) declaration: usize,
    pub(super) source: Source<'w>,
    /// The parsed pattern, unless it is a literal.
    pub(super) hir: Option<Hir>,
    pub(super) span: Span,
    pub(super) is_lazy: bool,
    /// It has the priority of a literal. So has a pattern that only spells its terminal's literal
    /// in another way, as `(?i)für` does.
    pub(super) is_literal: bool,
    /// The node at which it matches, unless it has a lookahead.
    pub(super) end: NodeId,
    pub(super) start: NodeId,
    pub(super) condition: PatternCondition,
}

#[derive(Default)]
pub(super) struct Patterns<'w> {
    pub(super) nfa: Nfa,
    pub(super) declarations: Vec<LexerDeclaration<'w>>,
    /// In the order of their declarations.
    pub(super) list: Vec<TokenPattern<'w>>,
    /// By node of the NFA: the index of its pattern.
    pub(super) owners: Vec<u32>,
    /// One for each mode, and then those with a condition.
    pub(super) starts: Vec<StartState>,
}

struct PatternCollector<'c, 'w> {
    resolved: &'c Resolved<'w>,
    ignores_case: bool,
    fragments: Fragments<'w>,
    closure: Closure,
    patterns: Patterns<'w>,
    /// By mode: the indices of its patterns.
    by_mode: Vec<Vec<usize>>,
    /// The steps that choosing the start states will take.
    steps: usize,
}

fn too_large(
    resolved: &Resolved<'_>,
    exceeded: LimitExceeded,
    terminal: TerminalId,
    span: Span,
) -> Diagnostic {
    let culprit = format!("the pattern of {}", quoted(resolved.spelling(terminal)));
    exceeded.blame(
        &culprit,
        span,
        "replace a counted repetition such as `{30}` with `+`, and check the length in your own \
         code",
    )
}

/// The entries of `terminals` in their order, and then the terminals that have none.
fn declarations<'w>(resolved: &Resolved<'w>) -> Vec<LexerDeclaration<'w>> {
    let declared = resolved.written.declarations.iter().filter_map(|entry| {
        Some(LexerDeclaration {
            terminal: resolved.declared_by(entry)?,
            modes: resolved.modes_of(&entry.modes),
            attributes: Some(&entry.attributes),
            span: entry.name.or(entry.literal)?.span,
        })
    });
    let undeclared = resolved
        .terminals
        .iter()
        .enumerate()
        .filter(|(_, terminal)| terminal.declarations.is_empty());
    let undeclared = undeclared.map(|(index, terminal)| LexerDeclaration {
        terminal: TerminalId::new(index),
        modes: vec![0],
        attributes: None,
        span: terminal.span,
    });
    declared.chain(undeclared).collect()
}

impl<'w> Patterns<'w> {
    /// It is `None` if it has added to `errors`.
    pub(super) fn new(
        resolved: &Resolved<'w>,
        ignores_case: bool,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let fragments = Fragments::new(resolved.written).map_err(|error| errors.push(error));
        let mut collector = PatternCollector {
            resolved,
            ignores_case,
            fragments: fragments.ok()?,
            closure: Closure::default(),
            patterns: Patterns::default(),
            by_mode: vec![Vec::new(); resolved.mode_count()],
            steps: 0,
        };
        let declarations = declarations(resolved);
        let reported = errors.len();
        for (index, declaration) in declarations.iter().enumerate() {
            for (source, span) in collector.sources(declaration) {
                let Err(error) = collector.add(index, declaration, source, span) else {
                    continue;
                };
                let is_fatal = error.kind() == DiagnosticKind::TooLarge;
                errors.push(error);
                if is_fatal {
                    return None;
                }
            }
        }
        let mut patterns = collector.patterns;
        let conditions: Vec<&PatternCondition> =
            patterns.list.iter().map(|at| &at.condition).collect();
        patterns.starts = starts::choose(&collector.by_mode, &conditions);
        patterns.declarations = declarations;
        (errors.len() == reported).then_some(patterns)
    }

    /// The error for a limit that the pattern with the index `culprit` takes the lexer past.
    pub(super) fn too_large(
        &self,
        resolved: &Resolved<'_>,
        exceeded: LimitExceeded,
        culprit: usize,
    ) -> Diagnostic {
        match self.list.get(culprit) {
            Some(pattern) => too_large(resolved, exceeded, pattern.terminal, pattern.span),
            None => exceeded.blame("the lexer", Span::NOWHERE, "use fewer modes"),
        }
    }
}

impl<'w> PatternCollector<'_, 'w> {
    /// All that `declaration` matches, each with its place.
    fn sources(&self, declaration: &LexerDeclaration<'w>) -> Vec<(Source<'w>, Span)> {
        let terminal = &self.resolved.terminals[declaration.terminal.index()];
        let words = &self.resolved.written.words;
        let mut sources: Vec<(Source<'w>, Span)> = Vec::new();
        if let Some((LineRole::Newline, span)) =
            declaration.attributes.and_then(|entry| entry.line_role)
        {
            sources.push((Source::LineBreak, span));
        }
        let is_external = declaration
            .attributes
            .is_some_and(|entry| entry.external.is_some());
        if let Some(word) = terminal.literal.filter(|_| !is_external) {
            sources.push((Source::Literal(&words[word].text), declaration.span));
        }
        let regexes = declaration
            .attributes
            .into_iter()
            .flat_map(|entry| &entry.regexes);
        sources.extend(regexes.map(|regex| (Source::Regex(regex), regex.span)));
        sources
    }

    /// Adds one pattern of `declaration`, which has the number `index`.
    fn add(
        &mut self,
        index: usize,
        declaration: &LexerDeclaration<'w>,
        source: Source<'w>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let resolved = self.resolved;
        let terminal = declaration.terminal;
        let report = |error: NfaError| match error {
            NfaError::Pattern(PatternError { message, help }) => {
                DiagnosticKind::InvalidPattern.at(span, message, help)
            }
            NfaError::TooLarge(exceeded) => too_large(resolved, exceeded, terminal, span),
        };
        let mut modes = declaration.modes.as_slice();
        let mut condition = PatternCondition::default();
        let end = self.patterns.nfa.nodes.len() as NodeId;
        let (start, hir) = match source {
            Source::Literal(text) => (self.patterns.nfa.literal(text, self.ignores_case), None),
            Source::LineBreak => {
                modes = &[0];
                let hir = syntax::parse(LINE_BREAK)
                    .map_err(NfaError::Pattern)
                    .map_err(report)?;
                (self.patterns.nfa.regex(&hir), Some(hir))
            }
            Source::Regex(regex) => {
                condition = self.condition(terminal, regex);
                let text = self.fragments.expand(regex)?;
                let hir =
                    syntax::parse(&text).map_err(|error| self.fragments.invalid(regex, error))?;
                (self.regex(regex, &hir), Some(hir))
            }
        };
        let start = start.map_err(report)?;
        self.steps += modes.len() * (1 + condition.after.len());
        limits::lexer::STEPS
            .check(self.steps)
            .map_err(NfaError::TooLarge)
            .map_err(report)?;

        let Patterns {
            nfa, list, owners, ..
        } = &mut self.patterns;
        for &mode in modes {
            self.by_mode[mode as usize].push(list.len());
        }
        owners.resize(nfa.nodes.len(), list.len() as u32);
        let is_literal = !matches!(source, Source::Regex(_))
            || resolved.terminals[terminal.index()].literal.is_some()
                && hir.as_ref().and_then(shapes::count_matches) == Some(1);
        list.push(TokenPattern {
            is_literal,
            end,
            terminal,
            declaration: index,
            source,
            hir,
            span,
            is_lazy: nfa.has_lazy,
            start,
            condition,
        });
        Ok(())
    }

    fn condition(&self, terminal: TerminalId, regex: &RegexAttribute) -> PatternCondition {
        let terminals = regex
            .after
            .iter()
            .filter_map(|mention| self.resolved.terminal(mention.word));
        let mut after: Vec<u32> = terminals.map(|terminal| terminal.0).collect();
        after.sort_unstable();
        after.dedup();
        PatternCondition {
            after,
            contextual: regex.is_contextual.then_some(terminal.0),
        }
    }

    fn regex(&mut self, regex: &RegexAttribute, hir: &Hir) -> Result<NodeId, NfaError> {
        let refuse = |message: &str, help: &'static str| {
            Err(NfaError::Pattern(PatternError::new(message, help)))
        };
        let nfa = &mut self.patterns.nfa;
        let start = nfa.regex(hir)?;
        if nfa.has_end && regex.after.is_empty() && !regex.is_contextual {
            return refuse(
                "`\\z` and `$` are only supported in a pattern with a condition",
                "remove it, or add `after(…)` or `contextual` after the pattern; to match a \
                 dollar sign, write `\\$`",
            );
        }
        self.closure.begin(nfa);
        nfa.close(start, false, &mut self.closure);
        let mut reached = self.closure.nodes.iter();
        if reached.any(|&node| matches!(nfa.nodes[node as usize], NfaNode::Match(_))) {
            return refuse(
                "this pattern can match no text at all, and a token cannot be empty",
                "make it match at least one character, as with `+` for `*`; a rule can make the \
                 terminal optional",
            );
        }
        Ok(start)
    }
}
