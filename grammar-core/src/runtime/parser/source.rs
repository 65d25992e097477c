//! Where error recovery reads tokens from.

use core::ops::Range;

use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::Caller;

/// A token with its span.
pub(crate) type Lexeme = (InputToken, Range<usize>);

/// A place in the input. Recovery reads on from copies of it.
pub(super) trait TokenSource: Clone {
    /// The next token, if there is one. `accepts` tells whether the parser can take a terminal.
    fn read(&mut self, caller: Caller, accepts: &dyn Fn(u32) -> bool) -> Option<Lexeme>;

    /// Learns that recovery has made up a terminal here, or has skipped the last token.
    fn note_repair(&mut self, _inserted: Option<u32>, _skipped: InputToken) {}
}

/// A place in an input that has been lexed whole.
#[derive(Clone)]
pub(super) struct TokenList<'i> {
    tokens: &'i [InputToken],
    input: &'i Input,
    position: usize,
}

impl<'i> TokenList<'i> {
    /// The place before the first of `tokens`, whose spans `input` has.
    pub(super) fn new(tokens: &'i [InputToken], input: &'i Input) -> Self {
        TokenList {
            tokens,
            input,
            position: 0,
        }
    }
}

impl TokenSource for TokenList<'_> {
    fn read(&mut self, _: Caller, _: &dyn Fn(u32) -> bool) -> Option<Lexeme> {
        let lexeme = (
            *self.tokens.get(self.position)?,
            self.input.span(self.position),
        );
        self.position += 1;
        Some(lexeme)
    }
}
