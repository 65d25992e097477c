//! Collects the literals and patterns of all terminals into one NFA, and reports the mistakes in
//! them.

use super::nfa::{Closure, Nfa, NfaError, NfaNode, NodeId};
use super::syntax::{self, PatternError};
use crate::bnf::ids::TerminalId;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::limits::LimitExceeded;
use crate::compile::notation::written::RegexAttribute;
use crate::compile::resolve::resolved::Resolved;

/// When a pattern applies. The default is always.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct PatternCondition {
    /// The terminals of `after`, in ascending order.
    pub(super) after: Vec<u32>,
    pub(super) contextual: Option<u32>,
}

/// A literal or a `#[regex]`.
pub(super) struct TokenPattern {
    pub(super) terminal: TerminalId,
    pub(super) span: Span,
    pub(super) is_literal: bool,
    pub(super) is_lazy: bool,
    pub(super) start: NodeId,
    /// An index into [`Patterns::conditions`].
    pub(super) condition: usize,
}

pub(super) struct Patterns {
    pub(super) nfa: Nfa,
    pub(super) list: Vec<TokenPattern>,
    /// By node of the NFA: the index of its pattern.
    pub(super) owners: Vec<u32>,
    /// The different conditions. The first always holds.
    pub(super) conditions: Vec<PatternCondition>,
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

impl Patterns {
    /// It is `None` if it has added to `errors`.
    pub(super) fn new(
        resolved: &Resolved<'_>,
        ignores_case: bool,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut patterns = Patterns {
            nfa: Nfa::default(),
            list: Vec::new(),
            owners: Vec::new(),
            conditions: vec![PatternCondition::default()],
        };
        let mut closure = Closure::default();
        let reported = errors.len();
        for (index, written) in resolved.terminals.iter().enumerate() {
            let terminal = TerminalId::new(index);
            let literal = written.literal.filter(|_| !written.is_external());
            let own_text = literal.map(|word| Source::Literal(&resolved.written.words[word].text));
            for source in own_text
                .into_iter()
                .chain(written.regexes().iter().map(Source::Regex))
            {
                let (span, condition, start) = match source {
                    Source::Literal(text) => {
                        (written.span, 0, patterns.nfa.literal(text, ignores_case))
                    }
                    Source::Regex(regex) => (
                        regex.span,
                        patterns.condition(resolved, terminal, regex),
                        patterns.regex(regex, &mut closure),
                    ),
                };
                match start {
                    Ok(start) => {
                        patterns
                            .owners
                            .resize(patterns.nfa.nodes.len(), patterns.list.len() as u32);
                        patterns.list.push(TokenPattern {
                            terminal,
                            span,
                            is_literal: matches!(source, Source::Literal(_)),
                            is_lazy: patterns.nfa.has_lazy,
                            start,
                            condition,
                        });
                    }
                    Err(NfaError::Pattern(PatternError { message, help })) => {
                        errors.push(DiagnosticKind::InvalidPattern.at(span, message, help))
                    }
                    Err(NfaError::TooLarge(exceeded)) => {
                        errors.push(too_large(resolved, exceeded, terminal, span));
                        return None;
                    }
                }
            }
        }
        (errors.len() == reported).then_some(patterns)
    }

    /// The error for a limit that the pattern with the index `culprit` takes the lexer past.
    pub(super) fn too_large(
        &self,
        resolved: &Resolved<'_>,
        exceeded: LimitExceeded,
        culprit: usize,
    ) -> Diagnostic {
        too_large(
            resolved,
            exceeded,
            self.list[culprit].terminal,
            self.list[culprit].span,
        )
    }

    fn condition(
        &mut self,
        resolved: &Resolved<'_>,
        terminal: TerminalId,
        regex: &RegexAttribute,
    ) -> usize {
        let terminals = regex
            .after
            .iter()
            .filter_map(|mention| resolved.meanings[mention.word.index()]?.terminal());
        let mut after: Vec<u32> = terminals.map(|terminal| terminal.0).collect();
        after.sort_unstable();
        after.dedup();
        let condition = PatternCondition {
            after,
            contextual: regex.is_contextual.then_some(terminal.0),
        };
        self.conditions
            .iter()
            .position(|known| *known == condition)
            .unwrap_or_else(|| {
                self.conditions.push(condition);
                self.conditions.len() - 1
            })
    }

    fn regex(&mut self, regex: &RegexAttribute, closure: &mut Closure) -> Result<NodeId, NfaError> {
        let refuse = |message: &str, help: &'static str| {
            Err(NfaError::Pattern(PatternError::new(message, help)))
        };
        let hir = syntax::parse(&regex.text).map_err(NfaError::Pattern)?;
        let start = self.nfa.regex(&hir)?;
        if self.nfa.has_end && regex.after.is_empty() && !regex.is_contextual {
            return refuse(
                "`\\z` and `$` are only supported in a pattern with a condition",
                "remove it, or add `after(…)` or `contextual` after the pattern; to match a \
                 dollar sign, write `\\$`",
            );
        }
        closure.begin(&self.nfa);
        self.nfa.close(start, false, closure);
        if closure
            .nodes
            .iter()
            .any(|&node| matches!(self.nfa.nodes[node as usize], NfaNode::Match(_)))
        {
            return refuse(
                "this pattern can match no text at all, and a token cannot be empty",
                "make it match at least one character, as with `+` for `*`; a rule can make the \
                 terminal optional",
            );
        }
        Ok(start)
    }
}

#[derive(Clone, Copy)]
enum Source<'w> {
    Literal(&'w str),
    Regex(&'w RegexAttribute),
}
