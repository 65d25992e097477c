//! Lets the levels of indentation follow the parser once a text has had a syntax error, so that one
//! mistake gives one error.

use crate::tables::layout::modes::{LexerError, ModeFacts};
use crate::tables::lexer::lines::{Depth, Lines};

/// What recovery knows of the lexer's levels. Each set has a bit for a level.
#[derive(Clone, Copy, Default)]
pub(super) struct RepairedLevels {
    /// The parser has refused its `indent`, so it gives no `dedent`.
    silent: u128,
    /// Recovery has made up its `indent`, and no line has shown yet how deep it is. Until then it
    /// has the indentation of the level outside it.
    guessed: u128,
    /// Recovery has put the current line into a level of its own.
    pub(super) is_placed: bool,
}

impl RepairedLevels {
    /// Opens a level for a block that the parser has because of a repair: recovery has made up an
    /// `indent`, or has skipped a `dedent`.
    pub(super) fn guess_level(&mut self, lines: &mut Lines<'_>, facts: ModeFacts) {
        if lines.open_level(lines.levels[lines.top].indentation, facts) == facts.indent {
            self.guessed |= 1 << lines.top;
            self.is_placed = !lines.has_token;
        }
    }

    /// Closes the innermost level, and returns whether that gives a `dedent`.
    pub(super) fn close_level(&mut self, lines: &mut Lines<'_>) -> bool {
        let level: u128 = 1 << lines.top;
        let is_silent = self.silent & level != 0;
        self.silent &= !level;
        self.guessed &= !level;
        lines.top -= 1;
        !is_silent
    }

    fn adopt<'t>(&mut self, lines: &mut Lines<'t>, indentation: &'t str) {
        let level: u128 = 1 << lines.top;
        if self.guessed & level != 0 && lines.levels[lines.top].indentation != indentation {
            self.guessed &= !level;
            lines.levels[lines.top].indentation = indentation;
        }
        lines.adopt(indentation);
    }

    /// The next token that comes before `next`, which is the first token of a line.
    pub(super) fn before_first_token<'t>(
        &mut self,
        lines: &mut Lines<'t>,
        indentation: &'t str,
        facts: ModeFacts,
        next: Option<u32>,
        accepts: &dyn Fn(u32) -> bool,
    ) -> Option<u32> {
        let is_accepted = |terminal: Option<u32>| terminal.is_some_and(accepts);
        let comes_first = |terminal: Option<u32>| {
            next.is_some_and(|next| !accepts(next)) && is_accepted(terminal)
        };
        while !self.is_placed {
            let is_guess = self.guessed >> lines.top & 1 == 1;
            match lines.depth(indentation, self.guessed) {
                Depth::Outer => {}
                Depth::Innermost => {
                    // The line before may have been the one that was indented wrongly.
                    let is_doubtful = self.silent >> lines.top & 1 == 1
                        || lines.levels[lines.top].indentation != indentation;
                    if is_doubtful && comes_first(facts.indent) {
                        return lines.open_level(indentation, facts);
                    }
                    self.adopt(lines, indentation);
                    break;
                }
                Depth::Deeper if is_accepted(facts.indent) => {
                    return lines.open_level(indentation, facts);
                }
                Depth::Deeper if is_guess => {
                    self.adopt(lines, indentation);
                    break;
                }
                Depth::Deeper => {
                    let due = lines.open_level(indentation, facts);
                    self.silent |= u128::from(due == facts.indent) << lines.top;
                    return due;
                }
                // The mistake that led to a guess has had its error.
                Depth::Between
                    if !core::mem::replace(&mut lines.has_error, true) && self.guessed == 0 =>
                {
                    return facts.error(LexerError::BadIndentation);
                }
                Depth::Between
                    if lines.is_further_out(indentation)
                        || self.guessed >> lines.top.saturating_sub(1) != 0 => {}
                // The line joins the inner level, unless it begins with something like `else`.
                Depth::Between => {
                    let has_left =
                        lines.top > 0 && comes_first(facts.dedent) && self.close_level(lines);
                    self.adopt(lines, indentation);
                    return facts.dedent.filter(|_| has_left);
                }
            }
            // A guess is wrong if the parser has no block to close.
            if self.close_level(lines) && (!is_guess || is_accepted(facts.dedent)) {
                return facts.dedent;
            }
        }
        None
    }
}
