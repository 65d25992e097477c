//! Lexing and parsing in one call.

use alloc::collections::BTreeSet;
use alloc::string::String;
use core::cell::{LazyCell, RefCell};
use core::ops::Range;

use super::brackets;
use super::error::SyntaxError;
use super::parse::Parse;
use super::source::{Lexeme, TokenSource};
use crate::runtime::engine::{Extent, ParserState};
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::step::Sink;
use crate::tables::{Caller, Lexer, Parser, Tables, Tokens, Vocabulary};
use crate::util::lines::Lines;

/// `parse_text` reserves room for one token for every `BYTES_PER_TOKEN` bytes of text, but for at
/// least `LEAST_RESERVED` tokens and at most `MOST_RESERVED`.
const BYTES_PER_TOKEN: usize = 5;
const LEAST_RESERVED: usize = 16;
const MOST_RESERVED: usize = 1 << 20;

/// The starts of the stretches of text that the lexer gave up on.
type GivenUp = RefCell<BTreeSet<usize>>;

/// The grammar's own lexer, at some place in a text.
#[derive(Clone)]
struct TextSource<'s, V: Vocabulary> {
    tables: &'s Tables<V>,
    tokens: Tokens<'s, 's, V>,
    given_up: &'s GivenUp,
}

impl<V: Vocabulary> TokenSource for TextSource<'_, V> {
    #[inline(always)]
    fn read(&mut self, caller: Caller, accepts: &dyn Fn(u32) -> bool) -> Option<Lexeme> {
        let tables = self.tables;
        let mut accepts = |terminal: u32| tables.skips(Some(terminal)) || accepts(terminal);
        let (token, span) = self.tokens.read(caller, &mut accepts)?;
        if token.is_none() && self.tokens.gave_up_on(&span) {
            self.given_up.borrow_mut().insert(span.start);
        }
        Some((token, span))
    }

    fn note_repair(&mut self, inserted: Option<u32>, skipped: InputToken) {
        self.tokens.note_repair(inserted, skipped);
    }
}

/// Adds to `errors` what only the text and its lexer show.
fn explain<V: Vocabulary>(errors: &mut [SyntaxError<V>], text: &str, given_up: &GivenUp) {
    let lines = LazyCell::new(|| Lines::new(text));
    for error in errors {
        if error.found().is_none() && given_up.borrow().contains(&error.span().start) {
            error.set_message(String::from(
                "this text is past the lexer's limit: it has too many long stretches that begin \
                 like something else",
            ));
        }
        error.quote_text(&lines);
    }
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
        let tables = self.tables;
        let has_contextual = self.lexer().facts().has_contextual;
        let capacity = (text.len() / BYTES_PER_TOKEN).clamp(LEAST_RESERVED, MOST_RESERVED);
        if !has_contextual {
            let mut builder = TreeBuilder::new(tables, capacity);
            let mut input = Input::with_capacity(capacity);
            let keep = |token: InputToken, span: Range<usize>| input.push(tables, token, span);
            if self.is_sentence(start, text, &mut builder, keep) {
                return Parse::valid(builder, start, input);
            }
        }
        let given_up = GivenUp::default();
        let mut source = self.source(text, &given_up);
        let mut parse = if self.lexer().depends_on_repairs() {
            self.parse_source(start, source, capacity)
        } else {
            // No repair can change the tokens, so recovery reads them from a list.
            let lexemes = core::iter::from_fn(|| source.read(Caller::Iterator, &|_| false));
            let (tokens, input) = Input::read(lexemes);
            self.parse_tokens(start, &tokens, input)
        };
        if has_contextual {
            // After an error, a contextual pattern may have swallowed the closing bracket.
            parse
                .errors
                .iter_mut()
                .for_each(SyntaxError::forget_unclosed);
            self.note_unclosed(&mut parse.errors, text);
        }
        explain(&mut parse.errors, text, &given_up);
        parse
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
        if !self.lexer().facts().has_contextual && self.is_sentence(start, text, &mut (), |_, _| {})
        {
            return Ok(());
        }
        let given_up = GivenUp::default();
        let mut outcome = self.check_source(start, self.source(text, &given_up));
        if let Err(error) = &mut outcome {
            let errors = core::slice::from_mut(error);
            self.note_unclosed(errors, text);
            explain(errors, text, &given_up);
        }
        outcome
    }

    /// Looks for unclosed brackets in the tokens that the lexer gives without asking the parser.
    fn note_unclosed(self, errors: &mut [SyntaxError<V>], text: &str) {
        let mut tokens = self.lexer().tokens(text);
        let lexemes = core::iter::from_fn(|| tokens.read(Caller::Iterator, &mut |_| false));
        brackets::note_unclosed(self.tables, errors, lexemes);
    }

    fn source<'s>(self, text: &'s str, given_up: &'s GivenUp) -> TextSource<'s, V>
    where
        'a: 's,
    {
        TextSource {
            tables: self.tables,
            tokens: self.lexer().tokens(text),
            given_up,
        }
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
                let (token, span) = tokens.read(Caller::Iterator, &mut |_| false)?;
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
