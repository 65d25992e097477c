//! What the lexer asks of whoever reads its tokens.

use core::ops::Range;

use super::lines::Lines;
use crate::tables::layout::modes::ModeFacts;

/// A terminal, or `None` for text that is no token, with its span.
pub(crate) type Lexeme = (Option<u32>, Range<usize>);

/// What begins at some position.
#[derive(Clone, Copy)]
pub(crate) enum Piece {
    /// A match of the declaration with this index. Without modes, that is the terminal.
    Token(u32),
    /// A match of a declaration that has `#[skip]`.
    Skipped(u32),
    /// Whitespace that no pattern matches, and that is dropped.
    Whitespace,
    NoToken,
    End,
}

/// Tells whether the parser accepts a terminal. It is `None` if there is no parser to ask.
pub(crate) type Accepts<'p> = Option<&'p dyn Fn(u32) -> bool>;

/// The decisions that a reader of tokens may make in the lexer's place. The provided methods go by
/// the text alone.
pub(crate) trait Reader<'t> {
    /// Decides which `contextual` patterns apply.
    fn accepts(&self) -> Accepts<'_>;

    /// The offset from which the text does not count.
    #[inline(always)]
    fn limit(&self) -> usize {
        usize::MAX
    }

    /// Sees each piece of the text before it becomes a token, and may replace it. `is_in_comment`
    /// says that a token which is passed over has changed the mode.
    #[inline(always)]
    fn review(
        &mut self,
        piece: Piece,
        span: Range<usize>,
        _is_in_comment: bool,
    ) -> (Piece, Range<usize>) {
        (piece, span)
    }

    /// Whether a line break is inside brackets.
    #[inline(always)]
    fn is_in_brackets(&mut self, lines: &mut Lines<'t>, _newline: u32) -> bool {
        lines.open_brackets > 0
    }

    /// The token that comes before `next`, which is the first of a line with `indentation`.
    #[inline(always)]
    fn before_first_token(
        &mut self,
        lines: &mut Lines<'t>,
        indentation: &'t str,
        facts: ModeFacts,
        _next: Option<u32>,
    ) -> Option<u32> {
        lines.before_first_token(indentation, facts)
    }

    /// Closes the innermost level of indentation, and returns whether that gives a `dedent`.
    #[inline(always)]
    fn close_level(&mut self, lines: &mut Lines<'t>) -> bool {
        lines.top -= 1;
        true
    }
}

impl Reader<'_> for Accepts<'_> {
    #[inline(always)]
    fn accepts(&self) -> Accepts<'_> {
        *self
    }
}
