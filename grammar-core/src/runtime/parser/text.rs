//! Lexing and parsing in one call.

use alloc::vec::Vec;

use super::error::{Site, SyntaxError};
use super::expected::Expectation;
use super::parse::Parse;
use super::source::{Lexeme, TokenList, TokenSource};
use super::{recover, token};
use crate::runtime::engine::{Extent, Found, ParserState};
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::Input;
use crate::tables::{Lexer, Parser, Tokens, Vocabulary};

/// Memory is reserved for one token in so many bytes of text, up to `MOST_RESERVED` tokens.
const BYTES_PER_TOKEN: usize = 5;
const MOST_RESERVED: usize = 1 << 20;

/// The built-in lexer, with `contextual` patterns.
#[derive(Clone)]
struct Contextual<'a, 't, V: Vocabulary> {
    tokens: Tokens<'a, 't, V>,
    parser: Parser<'a, V>,
}

impl<V: Vocabulary> TokenSource for Contextual<'_, '_, V> {
    #[inline]
    fn read(&mut self, accepts: &dyn Fn(u32) -> bool) -> Option<Lexeme> {
        let tables = self.parser.tables;
        self.tokens
            .read(&mut |terminal| tables.skips(Some(terminal)) || accepts(terminal))
    }
}

impl<'a, V: Vocabulary> Parser<'a, V> {
    /// Splits `text` into tokens with the grammar's lexer, and parses them as a sentence of
    /// `start`. Like [`parse`](Self::parse), it always gives a tree. Spans count bytes of `text`.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// use grammar_core::{Grammar, Options};
    ///
    /// let grammar: Grammar = r#"terminals { #[regex("[0-9]+")] n } sum:: n ++ '+'"#.parse()?;
    /// let tables = grammar.compile(Options::new().shift_reduce(true))?;
    ///
    /// let text = "1 + 23";
    /// let tree = tables.parser().unwrap().parse_text(tables.start(), text).into_result()?;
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
        let lexer = self.lexer();
        let mut tokens = lexer.tokens(text);
        if lexer.facts().has_contextual {
            return self.parse_asking(
                start,
                Contextual {
                    tokens,
                    parser: self,
                },
            );
        }
        let tables = self.tables;
        let expected = (text.len() / BYTES_PER_TOKEN).min(MOST_RESERVED);
        let mut builder = TreeBuilder::new(tables, expected);
        let mut input = Input::with_capacity(expected);
        // In one loop, the processor predicts the parser's branches from the lexer's.
        let terminals = core::iter::from_fn(
            #[inline(always)]
            || {
                let (token, span) = tokens.read(&mut |_| false)?;
                if tables.skips(token) {
                    input.push_extra(input.len(), token, true);
                }
                input.push_span(span);
                Some(token)
            },
        );
        if ParserState::run(tables, start, terminals, Extent::Whole, &mut builder).is_ok() {
            return Parse::new(builder, start, input, &[], Vec::new());
        }
        drop((builder, input));
        self.repair_text(start, text)
    }

    #[cold]
    fn repair_text(self, start: V::NonTerminal, text: &str) -> Parse<'a, V> {
        let pairs = self
            .lexer()
            .tokens(text)
            .map(|(terminal, span)| (token::<V::Terminal>(terminal), span));
        let (tokens, input) = Input::read(pairs);
        recover::parse(self.tables, start, TokenList::new(&tokens, &input))
    }

    /// Checks that `text` is a sentence of `start`. It builds no tree, and reads no further than
    /// the first error.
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
        let lexer = self.lexer();
        if !lexer.facts().has_contextual {
            let mut tokens = lexer.tokens(text);
            let terminals = core::iter::from_fn(|| Some(tokens.read(&mut |_| false)?.0));
            if ParserState::run(self.tables, start, terminals, Extent::Whole, &mut ()).is_ok() {
                return Ok(());
            }
        }
        self.check_asking(
            start,
            Contextual {
                tokens: lexer.tokens(text),
                parser: self,
            },
        )
    }

    /// Checks one token at a time, which also finds the span of an error.
    #[track_caller]
    fn check_asking(
        self,
        start: V::NonTerminal,
        mut lexer: impl TokenSource,
    ) -> Result<(), SyntaxError<V>> {
        let tables = self.tables;
        let mut state = ParserState::new(tables, start);
        let mut position = 0;
        // An error at the end lies after the last token that is not trivia, or else before the
        // first token.
        let mut end: Option<usize> = None;
        let (found, span) = loop {
            let Some((token, span)) = lexer.read(&|terminal| state.accepts(terminal)) else {
                if state.accepts(tables.end()) {
                    return Ok(());
                }
                break (Found::End, end.map_or(0..0, |end| end..end));
            };
            if tables.skips(token) {
                end.get_or_insert(span.start);
            } else if state.shift(token, &mut ()) {
                end = Some(span.end);
            } else {
                break (Found::Token(token), span);
            }
            position += 1;
        };
        Err(SyntaxError::new(
            tables,
            Site {
                position,
                found,
                span,
            },
            &Expectation::of(&state),
            None,
        ))
    }

    #[track_caller]
    #[inline]
    fn lexer(self) -> Lexer<'a, V> {
        const MISSING: &str =
            "this grammar has no lexer: give a terminal a `#[regex]`, or add the option `lexer`";
        const { assert!(!V::IS_CONSTANT || !V::LEXER_FACTS.is_empty(), "{}", MISSING) };
        self.tables.lexer().expect(MISSING)
    }
}
