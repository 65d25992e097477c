//! A written grammar with its terminals, rules and alternatives numbered.

use std::ops::Range;

use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, RuleId, TerminalId, id};
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Allowed, Diagnostic, DiagnosticKind, Span};
use crate::compile::limits::{self, LimitExceeded, Overflow};
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{
    Alternative, Attributes, DEFAULT_MODE, Declaration, Definition, LineRole, Mention, WordId,
    Written,
};
use crate::tables::layout::modes::LexerError;

/// The symbols of a written grammar, in the order of their indices.
#[derive(Debug)]
pub struct Resolved<'w> {
    /// The grammar.
    pub written: &'w Written,
    /// Its terminals, without the end of input.
    pub terminals: Vec<WrittenTerminal<'w>>,
    /// Its nonterminals.
    pub nonterminals: Vec<WrittenNonTerminal<'w>>,
    /// Its alternatives, grouped by nonterminal.
    pub alternatives: Vec<WrittenAlternative<'w>>,
    /// The start nonterminals, in ascending order.
    pub(crate) starts: Vec<NonTerminalId>,
    /// The symbol that each word stands for. It is `None` for a label, a parameter or an undefined
    /// name.
    pub(crate) meanings: Vec<Option<SymbolId>>,
    pub(super) levels: Levels,
    /// The index of each mode that a block names. That of `default` is 0, and it is not listed.
    pub(super) modes: IndexMap<WordId, u32>,
}

/// A terminal: it has a name, a literal, or both.
#[derive(Debug)]
pub struct WrittenTerminal<'w> {
    /// Its name.
    pub name: Option<WordId>,
    /// Its literal.
    pub literal: Option<WordId>,
    /// Its declaration, or else its first use.
    pub span: Span,
    /// Its entries in `terminals`. There is at most one for each mode.
    pub declarations: Vec<&'w Declaration>,
    /// The error that it stands for, if the user has not written it.
    pub(crate) lexer_error: Option<LexerError>,
    pub(crate) is_used: bool,
}

/// A rule, with all of its definitions.
#[derive(Debug)]
pub struct WrittenNonTerminal<'w> {
    /// The head of its first definition.
    pub head: Mention,
    pub(crate) first_definition: &'w Definition,
    /// Most rules have none.
    pub(super) later_definitions: Vec<&'w Definition>,
    /// Its alternatives, as indices.
    pub alternatives: Range<usize>,
    pub(crate) arity: usize,
    pub(crate) is_greedy: bool,
    pub(crate) is_preferred: bool,
    pub(crate) allowed: Allowed,
    /// An error has been reported for its parameters, so it cannot be instantiated.
    pub(crate) is_broken: bool,
}

impl<'w> WrittenTerminal<'w> {
    /// The attributes of each of its declarations.
    pub fn attributes(&self) -> impl Iterator<Item = &'w Attributes> + use<'_, 'w> {
        self.declarations.iter().map(|entry| &entry.attributes)
    }

    /// Whether it has `#[trivia]`.
    pub fn is_trivia(&self) -> bool {
        self.attributes().any(|entry| entry.trivia.is_some())
    }

    /// Whether it has `#[skip]` in every mode that matches it.
    pub fn is_skipped(&self) -> bool {
        !self.declarations.is_empty() && self.attributes().all(|entry| entry.skip.is_some())
    }

    /// Whether it has `#[external]`.
    pub fn is_external(&self) -> bool {
        self.attributes().any(|entry| entry.external.is_some())
    }

    /// The message of its `#[error]`.
    pub fn error_message(&self) -> Option<&'w str> {
        let written = self
            .attributes()
            .find_map(|entry| Some(entry.error.as_ref()?.0.as_str()));
        written.or(self.lexer_error.map(LexerError::message))
    }

    pub(crate) fn line_role(&self) -> Option<LineRole> {
        self.attributes().find_map(|entry| Some(entry.line_role?.0))
    }

    /// The words for it in messages, if they are not its spelling.
    pub fn description(&self) -> Option<&'w str> {
        let written = self
            .attributes()
            .find_map(|entry| Some(entry.description.as_ref()?.0.as_str()));
        written.or(self.line_role().map(LineRole::description))
    }
}

impl<'w> WrittenNonTerminal<'w> {
    /// Its definitions, in order.
    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = &'w Definition> {
        std::iter::once(self.first_definition).chain(self.later_definitions.iter().copied())
    }

    /// The text of its last `#[describe]`.
    pub fn description(&self) -> Option<&str> {
        let mut definitions = self.definitions().rev();
        definitions
            .find_map(|definition| Some(definition.attributes.description.as_ref()?.0.as_str()))
    }

    /// Whether it can be used with this many `arguments`.
    #[inline]
    pub(crate) fn takes(&self, arguments: usize) -> bool {
        self.arity == arguments && !self.is_broken
    }
}

/// An alternative, and where it belongs.
#[derive(Debug)]
pub struct WrittenAlternative<'w> {
    /// Its nonterminal.
    pub owner: NonTerminalId,
    /// The definition that holds it.
    pub definition: &'w Definition,
    /// The alternative.
    pub alternative: &'w Alternative,
}

impl<'w> Resolved<'w> {
    /// The number of terminals, counting the end of input.
    pub(crate) fn terminal_count(&self) -> usize {
        self.terminals.len() + 1
    }

    pub(crate) fn spelling(&self, terminal: TerminalId) -> &'w str {
        let word = self
            .terminals
            .get(terminal.index())
            .and_then(|terminal| terminal.literal.or(terminal.name));
        word.map_or("$", |word| &self.written.words[word].spelling)
    }

    /// The name of a written nonterminal.
    pub fn name(&self, nonterminal: NonTerminalId) -> &'w str {
        &self.written.words[self.nonterminals[nonterminal.index()].head.word].text
    }

    /// The terminal that `word` stands for.
    pub fn terminal(&self, word: WordId) -> Option<TerminalId> {
        self.meanings[word.index()]?.terminal()
    }

    /// The terminal that `declaration` declares. There is none for a fragment.
    pub(crate) fn declared_by(&self, declaration: &Declaration) -> Option<TerminalId> {
        let word = declaration.name.or(declaration.literal)?.word;
        self.terminal(word)
            .filter(|_| declaration.attributes.fragment.is_none())
    }

    /// The terminal that has `#[newline]`, `#[indent]` or `#[dedent]`.
    pub(crate) fn terminal_with(&self, role: LineRole) -> Option<TerminalId> {
        let mut roles = self.terminals.iter().map(WrittenTerminal::line_role);
        roles
            .position(|found| found == Some(role))
            .map(TerminalId::new)
    }

    /// The number of the lexer's modes, with `default`.
    pub(crate) fn mode_count(&self) -> usize {
        self.modes.len() + 1
    }

    /// The index of a mode, if some block declares it.
    pub(crate) fn mode(&self, name: Mention) -> Option<u32> {
        let is_default = self.written.words[name.word].text == DEFAULT_MODE;
        self.modes
            .get(&name.word)
            .copied()
            .or(is_default.then_some(0))
    }

    /// The indices of the modes that a block names, which are only `default` if it names none.
    pub(crate) fn modes_of(&self, names: &[Mention]) -> Vec<u32> {
        let named = names.iter().filter_map(|&name| self.mode(name));
        named.chain(names.is_empty().then_some(0)).collect()
    }

    /// The mode in which lexing begins.
    pub(crate) fn first_mode(&self) -> u32 {
        let blocks = &self.written.mode_blocks;
        let first = blocks.iter().find(|block| block.start.is_some());
        first.map_or(0, |block| self.modes_of(&block.modes)[0])
    }

    /// The rule that `word` names.
    pub fn nonterminal(&self, word: WordId) -> Option<NonTerminalId> {
        self.meanings[word.index()]?.nonterminal()
    }

    pub(crate) fn owner(&self, rule: RuleId) -> NonTerminalId {
        self.alternatives[rule.index()].owner
    }

    pub(crate) fn owner_name(&self, rule: RuleId) -> &'w str {
        self.name(self.owner(rule))
    }

    pub(crate) fn span(&self, rule: RuleId) -> Span {
        self.alternatives[rule.index()].alternative.span
    }

    /// An alternative in backticks, for a message.
    pub(crate) fn quote(&self, rule: RuleId) -> String {
        let at = &self.alternatives[rule.index()];
        let mut text = String::new();
        self.written
            .write_alternative(&mut text, at.definition, at.alternative);
        quoted(&text)
    }

    pub(crate) fn allows(&self, nonterminal: NonTerminalId, kind: DiagnosticKind) -> bool {
        let rule = &self.nonterminals[nonterminal.index()];
        rule.allowed.contains(kind)
            || rule
                .definitions()
                .all(|definition| definition.source_kind.silences(kind))
    }

    /// Blames the start for a limit that all the rules pass together.
    pub(crate) fn blame_start(&self, exceeded: LimitExceeded) -> Overflow {
        let first = self.starts.first().map_or(0, |start| {
            self.nonterminals[start.index()].alternatives.start
        });
        Overflow {
            exceeded,
            culprit: RuleId::new(first),
            advice: limits::DIVIDE,
        }
    }

    pub(crate) fn too_large(&self, overflow: Overflow) -> Diagnostic {
        let culprit = overflow.culprit;
        let name = quoted(self.owner_name(culprit));
        overflow
            .exceeded
            .blame(&name, self.span(culprit), overflow.advice)
    }
}

id! {
    /// A line of the `precedence` blocks. A higher one binds more tightly.
    pub(crate) LevelId
}

/// The levels of a grammar. Both lists are empty if it has none.
#[derive(Debug, Default)]
pub(crate) struct Levels {
    pub(super) by_word: Vec<Option<LevelId>>,
    pub(super) by_terminal: Vec<Option<LevelId>>,
}
