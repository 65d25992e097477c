//! Lexing and parsing in one call.

use alloc::boxed::Box;
use core::ops::Range;

use super::parse::Parse;
use super::read::{mistake, read};
use super::source::Source;
use super::text_source::{Shared, TextSource};
use crate::runtime::engine::{Extent, Found, ParserState, Strategy};
use crate::runtime::errors::mistake::{Cause, Mistake, Site};
use crate::runtime::errors::{SyntaxError, brackets};
use crate::runtime::tree::Tree;
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::lexer::reader::Lexeme;
use crate::tables::step::Sink;
use crate::tables::work::tree_limit;
use crate::tables::{Lexer, Parser, Vocabulary, may_have};

/// `parse_text` reserves room for one token for every `BYTES_PER_TOKEN` bytes of text, but for at
/// least `LEAST_RESERVED` tokens and at most `MOST_RESERVED`.
const BYTES_PER_TOKEN: usize = 5;
const LEAST_RESERVED: usize = 16;
const MOST_RESERVED: usize = 1 << 20;

/// The first error of a text, as the loop has left it.
pub(crate) struct Halt<'a, V: Vocabulary> {
    state: Box<ParserState<'a, V>>,
    /// At the end of the input, the fast loop does not know the span.
    site: Site,
    is_past_lexer_limit: bool,
}

impl<'a, V: Vocabulary> Parser<'a, V> {
    /// Splits `text` into tokens with the grammar's lexer, and parses them as a sentence of
    /// `start`. Like [`parse`](Self::parse), it always gives a tree. Spans count bytes of `text`.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// use grammar_core::{Grammar, Options};
    ///
    /// let grammar: Grammar = r#"terminals { #[regex("[0-9]+")] n } sum:: n ++ '+'"#.parse()?;
    /// let tables = grammar.compile(Options::new().shift_reduce(true))?;
    ///
    /// let text = "1 + 23";
    /// let tree = tables.parser().unwrap().parse_text(tables.start(), text).into_tree(text)?;
    /// assert_eq!(&text[tree.root().child(2).unwrap().span()], "23");
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// As [`parse`](Self::parse), and if a loaded grammar has no lexer. For a `grammar!` without
    /// one, the call does not compile.
    #[track_caller]
    pub fn parse_text(self, start: V::NonTerminal, text: &str) -> Parse<'a, V> {
        match self.valid_tree(start, text) {
            Ok(Some(tree)) => Parse {
                tree,
                errors: alloc::vec::Vec::new(),
            },
            Ok(None) => Parse::too_large(self.tables, start),
            Err(_) => self.recover_text(start, text),
        }
    }

    #[cold]
    pub(crate) fn recover_text(self, start: V::NonTerminal, text: &str) -> Parse<'a, V> {
        let shared = Shared::new(usize::MAX);
        let source = Source::Lexer(Box::new(TextSource::new(self.lexer(), text, &shared)));
        self.recover(start, source, Input::with_capacity(0), Some(text))
    }

    /// The tree of a valid text, unless it is past the limit on a tree.
    #[track_caller]
    #[inline]
    pub(crate) fn valid_tree(
        self,
        start: V::NonTerminal,
        text: &str,
    ) -> Result<Option<Tree<'a, V>>, Halt<'a, V>> {
        let tables = self.tables;
        let capacity = (text.len() / BYTES_PER_TOKEN).clamp(LEAST_RESERVED, MOST_RESERVED);
        let (mut builder, mut input) = (
            TreeBuilder::new(tables, capacity),
            Input::with_capacity(capacity),
        );
        let restart = |builder: &mut TreeBuilder<'a, V>, input: &mut Input| {
            *builder = TreeBuilder::new(tables, capacity);
            *input = Input::with_capacity(capacity);
        };
        let keep = |input: &mut Input, token: InputToken, span: Range<usize>| {
            input.push(tables, token, span)
        };
        self.run_text(start, text, (&mut builder, &mut input), restart, keep)?;
        Ok(builder.into_valid_tree(start, input))
    }

    /// Checks that `text` is a sentence of `start`. It builds no tree, and parses no further than
    /// the first error.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Errors
    ///
    /// The first token that cannot come, with its span in `text`.
    ///
    /// # Panics
    ///
    /// As [`parse_text`](Self::parse_text).
    #[track_caller]
    pub fn check_text(self, start: V::NonTerminal, text: &str) -> Result<(), SyntaxError<V>> {
        match self.run_text(start, text, (&mut (), &mut ()), |_, _| {}, |_, _, _| {}) {
            Ok(()) => Ok(()),
            Err(halt) => Err(SyntaxError::one(
                self.tables,
                Some(text),
                self.first_mistake(halt, text),
            )),
        }
    }

    /// The mistake at which `text` has halted, without a repair.
    #[cold]
    pub(crate) fn first_mistake(self, halt: Halt<'a, V>, text: &str) -> Mistake {
        let mut mistake = mistake(&halt.state, halt.site);
        if halt.is_past_lexer_limit {
            mistake.cause = Cause::PastLexerLimit;
        }
        // Without the parser, the lexer would cut a text with `contextual` patterns otherwise.
        if !self.lexer().facts().has_contextual {
            if mistake.site.found == Found::End {
                let mut tokens = self.lexemes(text).peekable();
                let first = tokens.peek().map_or(0, |(_, span)| span.start);
                let last = tokens
                    .filter(|(token, _)| !self.tables.skips(*token))
                    .last();
                let end = last.map_or(first, |(_, span)| span.end);
                mistake.site.span = end..end;
            }
            brackets::note_unclosed(
                self.tables,
                core::slice::from_mut(&mut mistake),
                &mut self.lexemes(text),
            );
        }
        mistake
    }

    fn lexemes(self, text: &str) -> impl Iterator<Item = Lexeme> {
        let mut tokens = self.lexer().tokens(text);
        core::iter::from_fn(move || tokens.read_slowly())
    }

    /// Parses `text` up to its first error. `keep` adds each token to `kept`, and `restart` empties
    /// that and the sink.
    /// Lexing and parsing share one loop, so that the processor predicts the parser's branches from
    /// the lexer's.
    #[track_caller]
    #[inline(always)]
    fn run_text<S: Sink, K>(
        self,
        start: V::NonTerminal,
        text: &str,
        (sink, kept): (&mut S, &mut K),
        restart: impl Fn(&mut S, &mut K),
        keep: impl Fn(&mut K, InputToken, Range<usize>),
    ) -> Result<(), Halt<'a, V>> {
        let (tables, lexer) = (self.tables, self.lexer());
        let mut strategy = Strategy::FirstChoices;
        loop {
            let mut tokens = lexer.tokens(text);
            let (state, site) = if may_have!(V::LEXER_CONDITIONS) && lexer.facts().has_contextual {
                let mut state = ParserState::new(tables, start);
                let next = |accepts: &dyn Fn(u32) -> bool| {
                    tokens.read(Some(&|terminal| {
                        tables.skips(Some(terminal)) || accepts(terminal)
                    }))
                };
                match read(&mut state, next, Extent::Whole, sink, |token, span| {
                    keep(kept, token, span)
                }) {
                    Ok(()) => return Ok(()),
                    Err(site) => (Box::new(state), site),
                }
            } else {
                let terminals = core::iter::from_fn(
                    #[inline(always)]
                    || {
                        let (token, span) = tokens.read(None)?;
                        keep(kept, token, span);
                        Some(token)
                    },
                );
                let terminals = terminals.take(if S::RECORDS {
                    tree_limit() + 1
                } else {
                    usize::MAX
                });
                match ParserState::run(tables, start, terminals, Extent::Whole, strategy, sink) {
                    Ok(()) => return Ok(()),
                    Err(stopped) if stopped.has_left_choices() => {
                        strategy = Strategy::AllActions;
                        restart(sink, kept);
                        continue;
                    }
                    Err(stopped) => (
                        stopped.state,
                        Site {
                            position: stopped.position,
                            found: stopped.found,
                            span: tokens.last.clone(),
                        },
                    ),
                }
            };
            if S::RECORDS && site.position > tree_limit() {
                return Ok(());
            }
            let is_past_lexer_limit = tokens
                .matcher
                .gave_up_at
                .is_some_and(|at| site.span.contains(&at));
            return Err(Halt {
                state,
                site,
                is_past_lexer_limit,
            });
        }
    }

    #[track_caller]
    #[inline]
    pub(super) fn lexer(self) -> Lexer<'a, V> {
        self.tables.required_lexer()
    }
}
