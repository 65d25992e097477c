//! The general loop, which reads one token at a time from a lexer that may ask the parser.

use core::ops::Range;

use super::edit::Site;
use super::error::SyntaxError;
use super::expected::Expectation;
use super::parse::Parse;
use super::recover;
use super::source::TokenSource;
use crate::runtime::engine::{Found, ParserState};
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::step::{Outcome, Sink};
use crate::tables::{Caller, Parser, Vocabulary};

impl<'a, V: Vocabulary> Parser<'a, V> {
    /// Builds the tree of what `lexer` gives. `capacity` is the number of tokens to make room for.
    #[track_caller]
    #[inline(never)]
    pub(super) fn parse_source(
        self,
        start: V::NonTerminal,
        lexer: impl TokenSource,
        capacity: usize,
    ) -> Parse<'a, V> {
        let tables = self.tables;
        let mut builder = TreeBuilder::new(tables, capacity);
        let mut input = Input::with_capacity(capacity);
        let mut state = ParserState::new(tables, start);
        let keep = |token: InputToken, span: Range<usize>| input.push(tables, token, span);
        if read(&mut state, lexer.clone(), &mut builder, keep).is_ok() {
            return Parse::valid(builder, start, input);
        }
        drop((builder, input));
        recover::parse(tables, start, lexer)
    }

    /// Finds the first error in what `lexer` gives.
    #[track_caller]
    pub(super) fn check_source(
        self,
        start: V::NonTerminal,
        lexer: impl TokenSource,
    ) -> Result<(), SyntaxError<V>> {
        let mut state = ParserState::new(self.tables, start);
        read(&mut state, lexer, &mut (), |_, _| {}).map_err(|site| {
            SyntaxError::new(self.tables, site, &Expectation::of(state.view()), None)
        })
    }
}

/// Parses up to the first error. `keep` receives each token before that, trivia too.
#[inline(always)]
fn read<V: Vocabulary>(
    state: &mut ParserState<'_, V>,
    mut lexer: impl TokenSource,
    sink: &mut impl Sink,
    mut keep: impl FnMut(InputToken, Range<usize>),
) -> Result<(), Site> {
    let tables = state.tables;
    let mut position = 0;
    // An error at the end of the input lies after the last token that is not trivia, or else before
    // the first token.
    let mut end: Option<usize> = None;
    while let Some((token, span)) = lexer.read(Caller::Parser, &|terminal| state.accepts(terminal))
    {
        if tables.skips(token) {
            end.get_or_insert(span.start);
        } else if state.shift(token, sink) {
            end = Some(span.end);
        } else {
            return Err(Site {
                position,
                found: Found::Token(token),
                span,
            });
        }
        keep(token, span);
        position += 1;
    }
    match state.step(tables.end(), sink) {
        Outcome::Accepted => Ok(()),
        _ => Err(Site {
            position,
            found: Found::End,
            span: end.map_or(0..0, |end| end..end),
        }),
    }
}
