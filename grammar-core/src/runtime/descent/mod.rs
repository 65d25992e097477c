//! The cursor for a parser that is written by hand.
//!
//! This file has the calls that look at tokens and take them, and `advance` does the moving.
//! `close` holds each node to its alternative, with `repair` for
//! those that do not fit, and `instances` for rules with parameters. `attempt` backtracks. `tables`
//! hands work to the parsing table and to the operators, `errors` collects what went wrong,
//! `progress` ends loops that are stuck, `text` runs the grammar's own lexer, and `finish` ends the
//! parse. `report` has the calls that give errors.

mod advance;
mod attempt;
mod close;
mod errors;
mod finish;
mod instances;
mod progress;
mod repair;
mod report;
mod tables;
mod text;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use self::attempt::{Attempt, Nesting, UndoLog};
use self::errors::{Errors, Tried};
use self::instances::Instances;
use self::progress::Progress;
use self::text::LazyLexer;
use super::parser::token;
use super::tree::builder::TreeBuilder;
use super::tree::input::{Input, InputToken};
use crate::bnf::SymbolId;
use crate::runtime::errors::mistake::Cause;
use crate::tables::work::tree_limit;
use crate::tables::{Indexed, OneOf, Tables, Vocabulary};

pub use self::close::Mark;

/// A cursor over tokens, from [`Tables::descent`]. It collects the errors of a parser that is
/// written by hand. If that parser calls `mark` and `close`, it also builds a tree, and holds every
/// node to the grammar.
///
/// *Needs the Cargo feature `alloc`.*
///
/// It passes over trivia. One place gives one error: after an error, no other is given until a
/// token has been taken. A loop that makes no progress gets an error that names the place of the
/// call. That happens after it has looked at one token 1,000 times, twice more for each alternative
/// of the grammar, and 64 more for each token that it has peeked ahead. The token is then skipped.
/// At the end of the input there is none to skip, so one call gets a false answer instead: `at`,
/// `eat` and `attempt` say the opposite, and `peek` gives each terminal in turn. Every other answer
/// is true. If thousands of false answers do not end the loop, the cursor panics and names its
/// line.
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
    text: Option<&'a str>,
    /// It is `None` if the whole input has been lexed at once.
    lexer: Option<LazyLexer<'a, V>>,
    input: Input,
    /// Every token, trivia too.
    tokens: Vec<InputToken>,
    /// The positions of the tokens that are no trivia. It stays empty if the grammar has none.
    significant: Vec<u32>,
    /// The number of tokens that have been passed, not counting trivia.
    next: usize,
    previous: Previous,
    /// The indices of the tokens that `skip` has left out.
    silent_skips: Vec<usize>,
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

/// The last token that was taken.
#[derive(Clone, Copy, Default)]
struct Previous {
    /// One more than the index of the last real one, or zero.
    taken: usize,
    /// One has been made up since.
    is_made_up: bool,
}

impl<V: Vocabulary> Tables<V> {
    /// A cursor over terminals that each come with their span. A terminal may also be an `Option`,
    /// where `None` is text that is no token.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Panics
    ///
    /// If a loaded grammar lacks the `descent` option. For such a `grammar!`, the call does not
    /// compile.
    #[track_caller]
    pub fn descent<T: Into<Option<V::Terminal>>>(
        &self,
        terminals: impl IntoIterator<Item = (T, Range<usize>)>,
    ) -> Descent<'_, V> {
        let lexemes = terminals
            .into_iter()
            .map(|(terminal, span)| (token(terminal), span));
        let (tokens, input) = Input::read(lexemes.take(tree_limit() + 1));
        Descent::new(self, tokens, input, None).begin()
    }
}

impl<'a, V: Vocabulary> Descent<'a, V> {
    #[track_caller]
    fn new(
        tables: &'a Tables<V>,
        tokens: Vec<InputToken>,
        input: Input,
        text: Option<&'a str>,
    ) -> Self {
        const MISSING: &str = "this grammar has no cursor: add the option `descent`";
        const { assert!(!V::IS_CONSTANT || !V::PLAIN_RULES.is_empty(), "{}", MISSING) };
        assert!(!tables.plain_rules().is_empty(), "{MISSING}");
        let positions = 0..if tables.trivia().is_empty() {
            0
        } else {
            tokens.len() as u32
        };
        Descent {
            tables,
            text,
            lexer: None,
            input,
            builder: TreeBuilder::new(tables, tokens.capacity()),
            leaves: Vec::new(),
            listed: 0,
            needs_locating: false,
            significant: positions
                .filter(|&position| !tables.skips(tokens[position as usize]))
                .collect(),
            tokens,
            next: 0,
            previous: Previous::default(),
            silent_skips: Vec::new(),
            current: None,
            missing: Vec::new(),
            tried: Tried::new(tables),
            errors: Errors::default(),
            progress: Progress::new(tables.rules().len()),
            instances: Instances::default(),
            attempt: Attempt::NONE,
            undo: UndoLog::new(),
            nesting: Nesting::default(),
        }
    }

    /// Moves to the first token.
    fn begin(mut self) -> Self {
        self.current = self.terminal_at(0);
        if self.tokens.len() > tree_limit() {
            self.abort();
        }
        self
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

    /// Takes the next token if it is one of `terminals`, and returns whether it was. If not, it
    /// gives an error, and makes up the first of them.
    #[track_caller]
    #[inline]
    pub fn expect(&mut self, terminals: impl OneOf<V::Terminal>) -> bool {
        let is_false = self.look();
        terminals.__add_to(&mut self.tried.terminals);
        let is_there = self.current.is_some_and(|next| terminals.__contains(next)) != is_false;
        match is_there {
            true => self.take(),
            false => self.make_up(&terminals),
        }
        is_there
    }

    #[cold]
    fn make_up(&mut self, terminals: &impl OneOf<V::Terminal>) {
        self.report(Cause::Unexpected);
        let lowest = || {
            self.tables
                .terminals()
                .iter()
                .copied()
                .find(|&terminal| terminals.__contains(terminal))
        };
        let first = terminals
            .__first()
            .or_else(lowest)
            .map(|terminal| terminal.index() as u32);
        if let Some(terminal) = first.filter(|&terminal| terminal != self.tables.end()) {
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
            self.lex_up_to(self.next.saturating_add(distance));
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

    /// The span of the last token that was taken. It is empty if that token was made up, and before
    /// the first token.
    #[inline]
    pub fn previous_span(&self) -> Range<usize> {
        let Some(position) = self
            .previous
            .taken
            .checked_sub(1)
            .and_then(|index| self.position_of(index))
        else {
            let start = self.input.span(self.position_of(0).unwrap_or(0)).start;
            return start..start;
        };
        let span = self.input.span(position);
        if self.previous.is_made_up {
            span.end..span.end
        } else {
            span
        }
    }

    /// The terminals and spans of the trivia between the next token and the one before it, in the
    /// order of the text.
    #[inline]
    pub fn trivia_before(
        &self,
    ) -> impl DoubleEndedIterator<Item = (V::Terminal, Range<usize>)> + ExactSizeIterator + Clone
    {
        let first = self
            .next
            .checked_sub(1)
            .and_then(|index| self.position_of(index))
            .map_or(0, |last| last + 1);
        (first..self.position()).map(|position| {
            let terminal =
                self.tables.terminals()[self.tokens[position].unwrap_or_default() as usize];
            (terminal, self.input.span(position))
        })
    }

    /// Takes the next token, whatever it is. Text that is no token is skipped with an error, and
    /// the end of the input gives an error too.
    #[track_caller]
    #[inline]
    pub fn bump(&mut self) {
        if self.current.is_some() && !self.is_at_end() {
            return self.take();
        }
        if self.is_at_end() {
            self.look();
        }
        self.report(Cause::Unexpected);
        self.skip_reported();
    }

    /// Takes the next token as `terminal`, whatever the lexer took it for. This is how a name
    /// becomes a soft keyword. Where there is no token, it does what [`bump`](Self::bump) does.
    #[track_caller]
    #[inline]
    pub fn bump_as(&mut self, terminal: V::Terminal) {
        if self.current.is_some() && !self.is_at_end() {
            self.current = Some(terminal);
        }
        self.bump();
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
