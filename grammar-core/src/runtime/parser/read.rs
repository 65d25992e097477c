//! The general loop, which reads one token at a time from a lexer that may ask the parser.

use core::ops::Range;

use crate::runtime::engine::{Extent, Found, ParserState};
use crate::runtime::errors::expected::Expectation;
use crate::runtime::errors::mistake::{Mistake, Site};
use crate::runtime::tree::input::InputToken;
use crate::tables::Vocabulary;
use crate::tables::lexer::reader::Lexeme;
use crate::tables::step::{Outcome, Sink};
use crate::tables::work::tree_limit;

/// Parses what `next` gives, up to the first error. `next` is told which terminals can come. `keep`
/// receives each token before the error, trivia too.
#[inline(always)]
pub(super) fn read<V: Vocabulary, S: Sink>(
    state: &mut ParserState<'_, V>,
    mut next: impl FnMut(&dyn Fn(u32) -> bool) -> Option<Lexeme>,
    extent: Extent,
    sink: &mut S,
    mut keep: impl FnMut(InputToken, Range<usize>),
) -> Result<(), Site> {
    let tables = state.tables;
    let mut position = 0;
    // An error at the end of the input lies after the last token that is not trivia, or else before
    // the first token.
    let mut end: Option<usize> = None;
    while (!S::RECORDS || position <= tree_limit())
        && let Some((token, span)) = next(&|terminal| state.accepts(terminal))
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
    if extent == Extent::Beginning || state.step(tables.end(), sink) == Outcome::Accepted {
        return Ok(());
    }
    Err(Site {
        position,
        found: Found::End,
        span: end.map_or(0..0, |end| end..end),
    })
}

/// The mistake of a parser that could not go on at `site`.
#[cold]
pub(super) fn mistake<V: Vocabulary>(state: &ParserState<'_, V>, site: Site) -> Mistake {
    Mistake::new(site, Expectation::of(state.view()))
}
