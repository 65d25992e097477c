//! Where error recovery reads tokens from.

use alloc::boxed::Box;
use core::ops::Range;

use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::lexer::reader::Lexeme;

/// A lexer at some place in the input. Recovery reads on from copies of it.
pub(super) trait TokenSource<'s> {
    /// The next token, if there is one. `accepts` tells whether the parser can take a terminal, and
    /// `has_error` whether the input has had a syntax error.
    fn read(&mut self, accepts: &dyn Fn(u32) -> bool, has_error: bool) -> Option<Lexeme>;

    fn copy(&self) -> Box<dyn TokenSource<'s> + 's>;

    /// Learns that recovery has made up a terminal here, or has skipped the last token.
    fn note_repair(&mut self, _inserted: Option<u32>, _skipped: InputToken) {}

    /// Makes the token that has this `offset` inside it end there, as text that is no token.
    fn cut_at(&mut self, _offset: usize) {}

    /// Whether the last token, which has `span`, stands for text that the lexer gave up on.
    fn gave_up_on(&self, _span: &Range<usize>) -> bool {
        false
    }
}

/// A place in the input.
pub(super) enum Source<'s> {
    /// The input has been lexed whole. `input` has the spans of `tokens`.
    List {
        tokens: &'s [InputToken],
        input: &'s Input,
        position: usize,
    },
    Lexer(Box<dyn TokenSource<'s> + 's>),
}

impl Clone for Source<'_> {
    fn clone(&self) -> Self {
        match *self {
            Source::List {
                tokens,
                input,
                position,
            } => Source::List {
                tokens,
                input,
                position,
            },
            Source::Lexer(ref lexer) => Source::Lexer(lexer.copy()),
        }
    }
}

impl<'s> Source<'s> {
    #[inline]
    pub(super) fn read(
        &mut self,
        accepts: &dyn Fn(u32) -> bool,
        has_error: bool,
    ) -> Option<Lexeme> {
        match self {
            Source::List {
                tokens,
                input,
                position,
            } => {
                let lexeme = (*tokens.get(*position)?, input.span(*position));
                *position += 1;
                Some(lexeme)
            }
            Source::Lexer(lexer) => lexer.read(accepts, has_error),
        }
    }

    pub(super) fn lexer(&mut self) -> Option<&mut (dyn TokenSource<'s> + 's)> {
        match self {
            Source::List { .. } => None,
            Source::Lexer(lexer) => Some(&mut **lexer),
        }
    }
}
