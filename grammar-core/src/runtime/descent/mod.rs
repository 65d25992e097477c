//! The cursor for a parser that is written by hand.
//!
//! This file moves over the tokens. `close` holds each node to its alternative, with `repair` for
//! those that do not fit, and `instances` for rules with parameters. `attempt` backtracks. `tables`
//! hands work to the parsing table and to the operators, `errors` collects what went wrong,
//! `progress` ends loops that are stuck, and `finish` makes the tree.

mod attempt;
mod close;
mod errors;
mod finish;
mod instances;
mod progress;
mod repair;
mod tables;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use self::attempt::{Attempt, Nesting, UndoLog};
use self::errors::{Errors, PendingError, Tried};
use self::instances::Instances;
use self::progress::Progress;
use super::parser::token;
use super::tree::builder::TreeBuilder;
use super::tree::input::{Input, InputToken};
use crate::bnf::SymbolId;
use crate::bnf::shortest::INFINITE;
use crate::runtime::engine::Found;
use crate::runtime::parser::expected::{Expectation, describe_token};
use crate::tables::{Indexed, OneOf, Tables, Vocabulary};

pub use self::close::Mark;

/// A cursor over tokens, from [`Tables::descent`]. It builds the tree and the errors of a parser
/// that is written by hand, and holds every node to the grammar.
///
/// *Needs the Cargo feature `alloc`.*
///
/// It passes over trivia. One place gives one error: after an error, no other is given until a
/// token has been taken. A loop that makes no progress gets an error that names the place of the
/// call. That happens after it has looked at one token 1,000 times, twice more for each alternative
/// of the grammar, and 64 more for each token that it has peeked ahead. The token is then skipped.
/// At the end of the input there is none to skip, so one call gets a false answer instead: `at` and
/// `eat` say the opposite, and `peek` gives each terminal in turn. Every other answer is true. So a
/// loop ends if one call of `at`, `eat` or `peek` decides whether it goes on. Any other loop, such
/// as one on the result of `attempt`, has to test for the end of the input itself.
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = "list:: '[' 'x'* ']'".parse()?;
/// let tables = grammar.compile(Options::new().lexer(true).descent(true))?;
/// let [open, x, close] = ["[", "x", "]"].map(|text| tables.terminal_for_literal(text).unwrap());
///
/// let mut p = tables.descent(tables.lexer().unwrap().tokens("[x x"));
/// let start = p.mark();
/// p.expect(open);
/// while p.eat(x) {}
/// p.expect(close);
/// p.close(start, tables.rules()[0]);
///
/// let parse = p.finish();
/// assert_eq!(parse.tree().root().children().len(), 4);
/// assert_eq!(parse.errors()[0].help(), Some("insert `]`"));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Descent<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    input: Input,
    /// Every token, trivia too.
    tokens: Vec<InputToken>,
    /// The positions of the tokens that are no trivia. It stays empty if the grammar has none.
    significant: Vec<u32>,
    /// The number of tokens that have been passed, not counting trivia.
    next: usize,
    /// What `peek(0)` gives.
    current: Option<V::Terminal>,
    builder: TreeBuilder<'a, V>,
    /// By leaf: its position, or for one that a table made up, that of the token after it. Valid
    /// input needs no such list, so it is only filled by `list_leaves`.
    leaves: Vec<u32>,
    /// The number of tokens that `leaves` accounts for. Each later one that was passed is a leaf.
    listed: usize,
    /// The leaves that a table made up.
    missing: Vec<u32>,
    /// Some node has no leaf of its own to give it a position, or some token was skipped.
    needs_locating: bool,
    tried: Tried<'a, V>,
    errors: Errors,
    progress: Progress,
    instances: Instances,
    attempt: Attempt,
    undo: UndoLog<'a, V>,
    nesting: Nesting,
}

impl<V: Vocabulary> Tables<V> {
    /// A cursor over terminals that each come with their span. A terminal may also be an `Option`,
    /// where `None` is text that is no token.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Panics
    ///
    /// If the grammar lacks the `descent` option.
    #[track_caller]
    pub fn descent<T: Into<Option<V::Terminal>>>(
        &self,
        terminals: impl IntoIterator<Item = (T, Range<usize>)>,
    ) -> Descent<'_, V> {
        assert!(
            !self.plain_rules().is_empty(),
            "this grammar has no cursor; add the `descent` option"
        );
        let (tokens, input) = Input::read(
            terminals
                .into_iter()
                .map(|(terminal, span)| (token(terminal), span)),
        );
        let positions = 0..if self.trivia().is_empty() {
            0
        } else {
            tokens.len() as u32
        };
        let significant: Vec<u32> = positions
            .filter(|&position| !self.skips(tokens[position as usize]))
            .collect();
        let mut cursor = Descent {
            tables: self,
            input,
            builder: TreeBuilder::new(self, tokens.len()),
            leaves: Vec::new(),
            listed: 0,
            needs_locating: false,
            tokens,
            significant,
            next: 0,
            current: None,
            missing: Vec::new(),
            tried: Tried::new(self),
            errors: Errors::default(),
            progress: Progress::new(self.rules().len()),
            instances: Instances::default(),
            attempt: Attempt::NONE,
            undo: UndoLog::new(),
            nesting: Nesting::default(),
        };
        cursor.current = cursor.terminal_at(0);
        cursor
    }
}

impl<V: Vocabulary> Descent<'_, V> {
    /// Whether the next token is one of `terminals`. They become part of what the next error
    /// expects.
    #[track_caller]
    #[inline]
    pub fn at(&mut self, terminals: impl OneOf<V::Terminal>) -> bool {
        let is_false = self.look();
        terminals.__add_to(&mut self.tried.terminals);
        self.current.is_some_and(|next| terminals.__contains(next)) != is_false
    }

    /// Takes the next token if it is one of `terminals`, and returns whether it was.
    #[track_caller]
    #[inline]
    pub fn eat(&mut self, terminals: impl OneOf<V::Terminal>) -> bool {
        let is_there = self.at(terminals);
        if is_there {
            self.take();
        }
        is_there
    }

    /// Takes the next token if it is `terminal`, and returns whether it was. If not, it gives an
    /// error, and the tree gets a missing token.
    #[track_caller]
    #[inline]
    pub fn expect(&mut self, terminal: V::Terminal) -> bool {
        let is_there = self.eat(terminal);
        if !is_there {
            self.make_up(terminal.index() as u32);
        }
        is_there
    }

    #[cold]
    fn make_up(&mut self, terminal: u32) {
        self.report(None);
        if terminal != self.tables.end() {
            self.note_insertion(&[terminal]);
            self.builder
                .nodes
                .push_shared(SymbolId::of_terminal(terminal), self.builder.nodes.leaves);
        }
    }

    /// The terminal that comes `distance` tokens after the next one, so `peek(0)` is the next. Past
    /// the last token it is the end of input, and it is `None` for text that is no token.
    #[track_caller]
    #[inline]
    pub fn peek(&mut self, distance: usize) -> Option<V::Terminal> {
        if distance > 0 {
            self.progress
                .note_distance(distance.min(self.tokens.len() - self.position()));
        }
        if self.look() {
            let terminals = self.tables.terminals();
            return Some(terminals[self.progress.next_in_turn() % terminals.len()]);
        }
        if distance == 0 {
            self.current
        } else {
            self.terminal_at(self.next.saturating_add(distance))
        }
    }

    /// The span of the next token. At the end of the input it is empty, just after the last token.
    pub fn span(&self) -> Range<usize> {
        match self.is_at_end() {
            true => self.input.covered(self.tokens.len()..self.tokens.len()),
            false => self.input.span(self.position()),
        }
    }

    /// Takes the next token, whatever it is. Text that is no token is skipped with an error, and
    /// the end of the input gives an error too.
    #[inline]
    pub fn bump(&mut self) {
        if self.current.is_some() && !self.is_at_end() {
            return self.take();
        }
        self.report(None);
        self.skip();
    }

    /// Takes the next token as `terminal`, whatever the lexer took it for. This is how a name
    /// becomes a soft keyword. Where there is no token, it does what [`bump`](Self::bump) does.
    #[inline]
    pub fn bump_as(&mut self, terminal: V::Terminal) {
        if self.current.is_some() && !self.is_at_end() {
            self.current = Some(terminal);
        }
        self.bump();
    }

    /// Skips tokens until one of `terminals` or the end of the input comes, with an error if there
    /// are any to skip.
    pub fn skip_to(&mut self, terminals: impl OneOf<V::Terminal>) {
        while !self.is_at_end() && !self.current.is_some_and(|next| terminals.__contains(next)) {
            if self.tried.is_empty() {
                terminals.__add_to(&mut self.tried.terminals);
            }
            self.report(None);
            self.skip();
        }
    }

    /// Gives an error at the next token, in your own words.
    pub fn error(&mut self, message: impl fmt::Display) {
        let message: String = message.to_string();
        self.report(Some(message));
    }

    /// Gives an error at an earlier place, in your own words. It is given even if that place has
    /// another.
    ///
    /// Take the `span` from [`span`](Self::span) before the tokens are read.
    pub fn error_at(&mut self, span: Range<usize>, message: impl fmt::Display) {
        let position = self.input.position_at(span.start);
        self.report_earlier(PendingError {
            span: Some(span),
            ..PendingError::new(position, Expectation::default(), Some(message.to_string()))
        });
    }

    /// Reports that `nonterminal` was expected, in the words of its `#[describe]`, and adds a node
    /// for it. That node is a [placeholder](crate::Node::is_placeholder).
    ///
    /// ```
    /// # #[cfg(feature = "std")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = r#"#[describe("a value")] value:: '0' | '1'"#.parse()?;
    /// let tables = grammar.compile(Options::new().descent(true))?;
    /// let mut p = tables.descent::<grammar_core::TerminalId>([]);
    /// p.missing(tables.start());
    ///
    /// let parse = p.finish();
    /// let message = parse.errors()[0].to_string();
    /// assert_eq!(message, "expected a value, but found the end of the input");
    /// assert!(parse.tree().root().is_placeholder());
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cold]
    pub fn missing(&mut self, nonterminal: V::NonTerminal) {
        let tables = self.tables;
        let rule = SymbolId::of_nonterminal(nonterminal.index() as u32);
        tables
            .nonterminal(nonterminal)
            .first()
            .__add_to(&mut self.tried.terminals);
        if self.is_in_attempt() {
            return self.report(None);
        }
        let words = tables
            .description(rule)
            .map_or_else(|| self.name_of(rule), String::from);
        let found = Found::at(&self.tokens, self.position());
        let reported = self.errors.reports.len();
        self.report(Some(format!(
            "expected {words}, but found {}",
            describe_token(tables, found)
        )));
        let mut instances = self
            .instances_of(rule.index() as u32)
            .into_iter()
            .map(SymbolId::of_nonterminal);
        let shortest = &self.builder.nodes.shared.plain(tables).1;
        let Some(symbol) = instances.find(|&instance| shortest.length(instance) != INFINITE) else {
            return;
        };
        let terminals = self.shortest_sentence(symbol);
        self.note_insertion(&terminals);
        if let Some(report) = self.errors.reports.get_mut(reported) {
            report.placeholder = Some((words, terminals.len()));
        }
        self.builder.nodes.push_placeholder(symbol);
    }

    /// The position of a token by its index among those that are no trivia.
    #[inline(always)]
    fn position_of(&self, index: usize) -> Option<usize> {
        match self.tables.trivia().is_empty() {
            true => (index < self.tokens.len()).then_some(index),
            false => self
                .significant
                .get(index)
                .map(|&position| position as usize),
        }
    }

    #[inline(always)]
    fn is_at_end(&self) -> bool {
        self.position_of(self.next).is_none()
    }

    /// The position of the next token, or the length of the input.
    fn position(&self) -> usize {
        self.position_of(self.next).unwrap_or(self.tokens.len())
    }

    /// The end of input is no token, so among the tokens it counts as `None`.
    #[inline]
    fn terminal_at(&self, index: usize) -> Option<V::Terminal> {
        let Some(position) = self.position_of(index) else {
            return Some(self.tables.end_of_input());
        };
        let terminals = self.tables.terminals();
        terminals[..terminals.len() - 1]
            .get(self.tokens[position]? as usize)
            .copied()
    }

    /// Makes the next token a leaf, if there is one.
    #[inline(always)]
    fn take(&mut self) {
        if let Some(terminal) = self.current.filter(|_| !self.is_at_end()) {
            self.builder.nodes.push_token(terminal.index() as u32);
            self.advance_to(self.next + 1);
        }
    }

    /// Brings `leaves` up to date.
    fn list_leaves(&mut self) {
        let passed = self.listed..self.next;
        match self.significant.get(passed.clone()) {
            Some(positions) => self.leaves.extend(positions),
            None => self.leaves.extend(passed.map(|position| position as u32)),
        }
        self.listed = self.next;
    }

    /// Leaves the next token out of the tree, if there is one. It must have been reported.
    fn skip(&mut self) {
        if !self.is_at_end() {
            self.skip_until(self.next + 1);
        }
    }

    /// Leaves the tokens from the next one up to the index `end` out of the tree.
    fn skip_until(&mut self, end: usize) {
        self.list_leaves();
        self.note_skip(end - 1);
        self.advance_to(end);
        self.listed = end;
    }

    #[inline(always)]
    fn advance_to(&mut self, next: usize) {
        if self.next == self.attempt.first_token {
            self.save_tried();
        }
        self.next = next;
        self.current = self.terminal_at(self.next);
        self.tried.clear();
        self.progress.note_token();
    }
}

impl<V: Vocabulary> fmt::Debug for Descent<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Descent")
            .field("position", &self.position())
            .field("next", &self.current)
            .finish_non_exhaustive()
    }
}
