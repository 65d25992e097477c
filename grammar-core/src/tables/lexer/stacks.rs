//! Reads the tokens of a lexer that has modes or lines.

use core::ops::Range;

use super::lines::{Lines, Recovering};
use super::matcher::{Caller, Matcher, Piece};
use super::modes::ModeStack;
use crate::tables::Vocabulary;
use crate::tables::layout::modes::{Bracket, DeclarationRecord, LexerError, StackChange};

/// The open modes and levels of indentation.
#[derive(Clone)]
pub(super) struct Stacks<'t> {
    modes: ModeStack,
    pub(super) lines: Lines<'t>,
    /// The lexer has looked ahead to here for the end of a comment.
    looked_until: usize,
}

#[inline(always)]
fn record<V: Vocabulary>(matcher: &Matcher<'_, '_, V>, declaration: u32) -> DeclarationRecord {
    let column = matcher.lexer.tables.lexer_declarations();
    DeclarationRecord::read(column, declaration as usize)
}

#[inline(always)]
fn recovering(caller: Caller, accepts: &mut impl FnMut(u32) -> bool) -> Recovering<'_> {
    caller.is_recovering().then_some(accepts)
}

impl<'t> Stacks<'t> {
    pub(super) fn new(mode: u32, start: usize) -> Self {
        Stacks {
            modes: ModeStack::new(mode),
            lines: Lines::new(start),
            looked_until: 0,
        }
    }

    /// The first token at or after `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read<V: Vocabulary>(
        &mut self,
        matcher: &mut Matcher<'_, 't, V>,
        mut start: usize,
        caller: Caller,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> Option<(Option<u32>, Range<usize>)> {
        let Matcher { lexer, text, .. } = *matcher;
        let facts = lexer.mode_facts();
        let error = |error: LexerError, span: Range<usize>| Some((facts.error(error), span));
        loop {
            let (piece, span) = matcher.next_piece(start, caller, accepts);
            start = span.end;
            let (token, bracket, change, mut is_dropped) = match piece {
                Piece::Whitespace => continue,
                Piece::End => return Some((Some(self.lines.at_end(facts)?), span)),
                Piece::NoToken => (None, Bracket::Neither, StackChange::Keep, false),
                Piece::Token(declaration) | Piece::Skipped(declaration) => {
                    let record = record(matcher, declaration);
                    (
                        Some(record.terminal),
                        record.bracket,
                        record.change,
                        matches!(piece, Piece::Skipped(_)),
                    )
                }
            };
            let is_passed_over = is_dropped || lexer.tables.skips(token);
            if is_passed_over {
                // Such a token changes no line.
            } else if let Some(newline) = token
                && token == facts.newline
                && (matcher.mode != 0 || text[span.start..].starts_with(['\n', '\r']))
            {
                // A pattern for the end of a line in another mode always gives its token.
                let is_in_brackets = self
                    .lines
                    .is_in_brackets(newline, recovering(caller, accepts));
                let has_ended_line = !is_in_brackets && self.lines.begin_line(span.end);
                is_dropped = !has_ended_line && matcher.mode == 0;
            } else {
                if facts.indent.is_some() && !self.lines.has_token {
                    let parser = recovering(caller, accepts);
                    // The next call matches the piece again.
                    match self.lines.before_first_token(text, facts, token, parser) {
                        None => {}
                        due if due == facts.error(LexerError::TooManyLevels) => {
                            return Some((due, span.start..text.len()));
                        }
                        due => return Some((due, span.start..span.start)),
                    }
                }
                self.lines.note_token(bracket);
            }
            if change != StackChange::Keep {
                let Ok(mode) = self.modes.apply(change) else {
                    return error(LexerError::TooManyModes, span.start..text.len());
                };
                matcher.mode = mode;
                let is_push = matches!(change, StackChange::Push(_));
                if is_push && is_passed_over && !self.is_closed(matcher, span.end) {
                    return error(LexerError::NeverClosed, span);
                }
            }
            if !is_dropped {
                return Some((token, span));
            }
            matcher.consume(None, &span);
        }
    }

    /// Whether the mode that has just been pushed is popped after `start`. Only the outermost of
    /// nested comments is looked at, so no text is read more than three times.
    #[inline(never)]
    fn is_closed<V: Vocabulary>(&mut self, matcher: &Matcher<'_, 't, V>, start: usize) -> bool {
        if start <= self.looked_until {
            return true;
        }
        // The parser cannot be asked about text that it has not reached, so both answers are tried.
        let answers = [false]
            .into_iter()
            .chain(matcher.lexer.facts().has_contextual.then_some(true));
        let end = answers
            .filter_map(|answer| self.end_of_mode(matcher.clone(), start, answer))
            .next();
        self.looked_until = end.unwrap_or(usize::MAX);
        end.is_some()
    }

    /// The end of the token that pops the current mode, if every `contextual` pattern gets
    /// `answer`.
    fn end_of_mode<V: Vocabulary>(
        &self,
        mut matcher: Matcher<'_, 't, V>,
        mut start: usize,
        answer: bool,
    ) -> Option<usize> {
        let mut modes = self.modes.clone();
        let mut depth: usize = 1;
        while depth > 0 {
            let (piece, span) = matcher.next_piece(start, Caller::Parser, &mut |_| answer);
            start = span.end;
            let (declaration, is_skipped) = match piece {
                Piece::Token(declaration) => (declaration, false),
                Piece::Skipped(declaration) => (declaration, true),
                Piece::Whitespace | Piece::NoToken => continue,
                Piece::End => return None,
            };
            let DeclarationRecord {
                terminal, change, ..
            } = record(&matcher, declaration);
            matcher.consume((!is_skipped).then_some(terminal), &span);
            depth += usize::from(matches!(change, StackChange::Push(_)));
            depth -= usize::from(change == StackChange::Pop);
            // A full stack gets its own error.
            let Ok(mode) = modes.apply(change) else { break };
            matcher.mode = mode;
        }
        Some(start)
    }
}
