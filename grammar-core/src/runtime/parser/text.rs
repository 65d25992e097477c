//! Lexing and parsing in one call.

use core::ops::Range;

use super::error::SyntaxError;
use super::parse::Parse;
use super::source::{Lexeme, TokenSource};
use crate::runtime::engine::{Extent, ParserState};
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::step::Sink;
use crate::tables::{Lexer, Parser, Tokens, Vocabulary};

/// Memory is reserved for one token in so many bytes of text, up to `MOST_RESERVED` tokens.
const BYTES_PER_TOKEN: usize = 5;
const MOST_RESERVED: usize = 1 << 20;

impl<V: Vocabulary> TokenSource for Tokens<'_, '_, V> {
    #[inline]
    fn read(&mut self, accepts: &dyn Fn(u32) -> bool) -> Option<Lexeme> {
        let tables = self.tables();
        self.read(&mut |terminal| tables.skips(Some(terminal)) || accepts(terminal))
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
        let tables = self.tables;
        let capacity = (text.len() / BYTES_PER_TOKEN).min(MOST_RESERVED);
        if lexer.facts().has_contextual {
            return self.parse_source(start, lexer.tokens(text), capacity);
        }
        let mut builder = TreeBuilder::new(tables, capacity);
        let mut input = Input::with_capacity(capacity);
        let keep = |token: InputToken, span: Range<usize>| input.push(tables, token, span);
        if self.is_sentence(start, text, &mut builder, keep) {
            return Parse::valid(builder, start, input);
        }
        drop((builder, input));
        self.parse_spanned(start, lexer.tokens(text))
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
        if !self.lexer().facts().has_contextual && self.is_sentence(start, text, &mut (), |_, _| {})
        {
            return Ok(());
        }
        self.check_source(start, self.lexer().tokens(text))
    }

    /// The fast loop, for a lexer that does not ask the parser. `keep` receives each token. Lexing
    /// and parsing share one loop, so that the processor predicts the parser's branches from the
    /// lexer's.
    #[track_caller]
    #[inline(always)]
    fn is_sentence(
        self,
        start: V::NonTerminal,
        text: &str,
        sink: &mut impl Sink,
        mut keep: impl FnMut(InputToken, Range<usize>),
    ) -> bool {
        let mut tokens = self.lexer().tokens(text);
        let terminals = core::iter::from_fn(
            #[inline(always)]
            || {
                let (token, span) = tokens.read(&mut |_| false)?;
                keep(token, span);
                Some(token)
            },
        );
        ParserState::run(self.tables, start, terminals, Extent::Whole, sink).is_ok()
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
