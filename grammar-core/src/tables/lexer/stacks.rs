//! Reads the tokens of a lexer that has modes or lines.

use core::ops::Range;

use super::lines::{Depth, Lines, split_indentation};
use super::matcher::Matcher;
use super::memo::Memo;
use super::modes::ModeStack;
use super::reader::{Accepts, Lexeme, Piece, Reader};
use crate::tables::Vocabulary;
use crate::tables::layout::modes::{
    Bracket, DeclarationRecord, LexerError, ModeFacts, StackChange,
};

/// The open modes and levels of indentation.
#[derive(Clone)]
pub(crate) struct Stacks<'t> {
    modes: ModeStack,
    /// The mode that the last token other than trivia has left. A comment may have changed it
    /// since.
    token_mode: u32,
    pub(crate) lines: Lines<'t>,
    /// No token is left but those that the end of the text gives.
    pub(crate) has_ended: bool,
    /// Where to go on after a `dedent`, which lies before the blank lines that have been read.
    resume: usize,
    /// The lexer has looked ahead to here for the end of a comment.
    looked_until: usize,
    /// The first token after the comments that are being read.
    after_comments: FirstToken,
}

/// The first token of a line.
#[derive(Clone, Copy, Default)]
struct FirstToken {
    line: usize,
    start: usize,
    terminal: Option<u32>,
}

impl FirstToken {
    /// The indentation of its line, and the text between that and the token.
    #[inline]
    fn indentation(self, text: &str) -> (&str, &str) {
        let (indentation, rest) = split_indentation(&text[self.line.min(self.start)..]);
        let between = text.get(text.len() - rest.len()..self.start);
        (indentation, between.unwrap_or(""))
    }
}

/// A copy of the lexer that looks ahead.
struct Scout<'a, 't, V: Vocabulary> {
    matcher: Matcher<'a, 't, V>,
    modes: ModeStack,
}

/// What a piece of the text is to the stacks.
struct Meaning {
    token: Option<u32>,
    bracket: Bracket,
    change: StackChange,
    is_skipped: bool,
}

#[inline(always)]
fn meaning<V: Vocabulary>(matcher: &Matcher<'_, '_, V>, piece: Piece) -> Meaning {
    let is_skipped = matches!(piece, Piece::Skipped(_) | Piece::Whitespace);
    let (Piece::Token(declaration) | Piece::Skipped(declaration)) = piece else {
        return Meaning {
            token: None,
            bracket: Bracket::Neither,
            change: StackChange::Keep,
            is_skipped,
        };
    };
    let record = DeclarationRecord::read(
        matcher.lexer.tables.lexer_declarations(),
        declaration as usize,
    );
    Meaning {
        token: Some(record.terminal),
        bracket: record.bracket,
        change: record.change,
        is_skipped,
    }
}

/// Whether a match of `token` at `start` is a line break. In the mode `default`, the terminal with
/// `#[newline]` may also have patterns for other text.
#[inline(always)]
fn is_line_break<V: Vocabulary>(
    matcher: &Matcher<'_, '_, V>,
    token: Option<u32>,
    start: usize,
) -> bool {
    token.is_some()
        && token == matcher.lexer.mode_facts().newline
        && (matcher.mode != 0 || matcher.text[start..].starts_with(['\n', '\r']))
}

impl<V: Vocabulary> Scout<'_, '_, V> {
    /// Passes the piece at `start`, and also tells whether it is a line break. It is `None` at the
    /// end of the text.
    fn next(
        &mut self,
        memo: &mut Memo,
        start: usize,
        accepts: Accepts<'_>,
    ) -> Option<(Meaning, Range<usize>, bool)> {
        let (piece, span) = self.matcher.next_piece(memo, start, accepts);
        if matches!(piece, Piece::End) {
            return None;
        }
        let meaning = meaning(&self.matcher, piece);
        let ends_line = is_line_break(&self.matcher, meaning.token, span.start);
        self.matcher
            .consume(meaning.token.filter(|_| !meaning.is_skipped), &span);
        // A full stack gets its own error.
        self.matcher.mode = self
            .modes
            .apply(meaning.change)
            .unwrap_or(self.matcher.mode);
        Some((meaning, span, ends_line))
    }
}

impl<'t> Stacks<'t> {
    pub(super) fn new(mode: u32, start: usize) -> Self {
        Stacks {
            modes: ModeStack::new(mode),
            token_mode: mode,
            lines: Lines::new(start),
            has_ended: false,
            resume: 0,
            looked_until: 0,
            after_comments: FirstToken::default(),
        }
    }

    /// The first token after the one that ends at `last_end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read<V: Vocabulary>(
        &mut self,
        matcher: &mut Matcher<'_, 't, V>,
        memo: &mut Memo,
        last_end: usize,
        reader: &mut impl Reader<'t>,
    ) -> Option<Lexeme> {
        let Matcher { lexer, text, .. } = *matcher;
        let facts = lexer.mode_facts();
        let error = |error: LexerError, span: Range<usize>| Some((facts.error(error), span));
        let mut start = last_end.max(self.resume);
        loop {
            let is_in_comment = matcher.mode != self.token_mode;
            let (piece, span) = matcher.next_piece(memo, start, reader.accepts());
            let (piece, span) = reader.review(piece, span, is_in_comment);
            start = span.end;
            match piece {
                Piece::Whitespace => continue,
                Piece::End
                    if core::mem::take(&mut self.lines.has_token) && facts.newline.is_some() =>
                {
                    self.has_ended = true;
                    return Some((facts.newline, span));
                }
                Piece::End => return self.close_level(facts, last_end, reader),
                _ => {}
            }
            let Meaning {
                token,
                bracket,
                change,
                is_skipped,
            } = meaning(matcher, piece);
            let is_passed_over = is_skipped || lexer.tables.skips(token);
            let awaits_indentation = facts.indent.is_some() && !self.lines.has_token;
            let mut is_dropped = is_skipped;
            if is_passed_over {
                if awaits_indentation
                    && !is_skipped
                    && let Some(due) =
                        self.before_comment(matcher, memo, last_end..span.start, reader)
                {
                    return Some(due);
                }
            } else if let Some(newline) = token
                && is_line_break(matcher, token, span.start)
            {
                let has_ended_line = !reader.is_in_brackets(&mut self.lines, newline)
                    && self.lines.begin_line(span.end);
                // A pattern for the end of a line in another mode gives its token, unless that mode
                // is a comment's.
                is_dropped = !has_ended_line && (matcher.mode == 0 || is_in_comment);
            } else {
                let first = FirstToken {
                    line: self.lines.start,
                    start: span.start,
                    terminal: token,
                };
                if awaits_indentation
                    && let Some(due) =
                        self.before_line(text, facts, first, last_end..span.start, reader)
                {
                    return Some(due);
                }
                self.lines.note_token(bracket);
            }

            if change != StackChange::Keep {
                let Ok(mode) = self.modes.apply(change) else {
                    return error(LexerError::TooManyModes, span.start..text.len());
                };
                matcher.mode = mode;
                if !is_passed_over {
                    self.token_mode = mode;
                } else if matches!(change, StackChange::Push(_))
                    && !self.is_closed(matcher, memo, span.end)
                {
                    return error(LexerError::NeverClosed, span);
                }
            }
            if !is_dropped {
                return Some((token, span));
            }
            matcher.consume(None, &span);
        }
    }

    /// The next `dedent` that the end of the text gives. It lies at `at`.
    fn close_level(
        &mut self,
        facts: ModeFacts,
        at: usize,
        reader: &mut impl Reader<'t>,
    ) -> Option<Lexeme> {
        self.has_ended = true;
        while self.lines.top > 0 {
            if reader.close_level(&mut self.lines) {
                return Some((facts.dedent, at..at));
            }
        }
        None
    }

    /// The next token that the indentation of the line of `first` gives. `gap` reaches from the
    /// last token to the next piece, which the next call matches again.
    #[inline(always)]
    fn before_line(
        &mut self,
        text: &'t str,
        facts: ModeFacts,
        first: FirstToken,
        gap: Range<usize>,
        reader: &mut impl Reader<'t>,
    ) -> Option<Lexeme> {
        let (indentation, rest) = first.indentation(text);
        self.resume = gap.end;
        if rest.starts_with(char::is_whitespace) {
            // The width of such a character is not known, so the line stays in its block.
            self.lines.has_token = true;
            let start = (first.start - rest.len()).max(gap.start);
            return Some((
                None,
                start..(first.start - rest.trim_start().len()).max(start),
            ));
        }
        let due =
            Some(reader.before_first_token(&mut self.lines, indentation, facts, first.terminal)?);
        if due == facts.dedent {
            Some((due, gap.start..gap.start))
        } else if due == facts.error(LexerError::TooManyLevels) {
            Some((due, gap.end..text.len()))
        } else {
            Some((due, gap.end..gap.end))
        }
    }

    /// A comment belongs to the statement after it, so the `indent` or the `dedent` of that
    /// statement comes before the comment.
    #[inline(never)]
    fn before_comment<V: Vocabulary>(
        &mut self,
        matcher: &Matcher<'_, 't, V>,
        memo: &mut Memo,
        gap: Range<usize>,
        reader: &mut impl Reader<'t>,
    ) -> Option<Lexeme> {
        let (text, facts) = (matcher.text, matcher.lexer.mode_facts());
        if self.after_comments.start <= gap.end {
            let mut scout = Scout {
                matcher: matcher.clone(),
                modes: self.modes.clone(),
            };
            let (mut line, mut start) = (self.lines.start, gap.end);
            self.after_comments = loop {
                let Some((meaning, span, ends_line)) = scout.next(memo, start, reader.accepts())
                else {
                    break FirstToken {
                        line,
                        start: text.len(),
                        terminal: None,
                    };
                };
                start = span.end;
                if ends_line {
                    line = start;
                } else if !meaning.is_skipped && !matcher.lexer.tables.skips(meaning.token) {
                    break FirstToken {
                        line,
                        start: span.start,
                        terminal: meaning.token,
                    };
                }
            };
        }
        let first = self.after_comments;
        if first.start >= reader.limit() {
            return None;
        } else if first.start == text.len() {
            return self.close_level(facts, gap.start, reader);
        }
        // An error waits for its own line.
        let (indentation, rest) = first.indentation(text);
        let is_wrong = rest.starts_with(char::is_whitespace) && first.line > gap.end
            || self.lines.depth(indentation, 0) == Depth::Between;
        (!is_wrong).then(|| self.before_line(text, facts, first, gap, reader))?
    }

    /// Whether the mode that has just been pushed is popped after `start`. Only the outermost of
    /// nested comments is looked at, so no text is read more than three times.
    #[inline(never)]
    fn is_closed<V: Vocabulary>(
        &mut self,
        matcher: &Matcher<'_, 't, V>,
        memo: &mut Memo,
        start: usize,
    ) -> bool {
        if start <= self.looked_until {
            return true;
        }
        // The parser cannot be asked about text that it has not reached, so both answers are tried.
        let mut end = self.end_of_mode(matcher, memo, start, false);
        if end.is_none() && matcher.lexer.facts().has_contextual {
            end = self.end_of_mode(matcher, memo, start, true);
        }
        self.looked_until = end.unwrap_or(usize::MAX);
        end.is_some()
    }

    /// The end of the token that pops the current mode, if every `contextual` pattern gets
    /// `answer`.
    fn end_of_mode<V: Vocabulary>(
        &self,
        matcher: &Matcher<'_, 't, V>,
        memo: &mut Memo,
        from: usize,
        answer: bool,
    ) -> Option<usize> {
        /// The search ends after this many bytes, once copies of the lexer have spent the budget.
        const SHORT_SEARCH: usize = 4096;

        let mut scout = Scout {
            matcher: matcher.clone(),
            modes: self.modes.clone(),
        };
        let limit = if memo.searched_in_vain > matcher.budget() {
            from + SHORT_SEARCH
        } else {
            usize::MAX
        };
        let (mut start, mut depth) = (from, 1usize);
        while depth > 0 {
            let Some((meaning, span, _)) = scout
                .next(memo, start, Some(&|_| answer))
                .filter(|_| start < limit)
            else {
                memo.searched_in_vain += start - from;
                return None;
            };
            start = span.end;
            depth += usize::from(matches!(meaning.change, StackChange::Push(_)));
            depth -= usize::from(meaning.change == StackChange::Pop);
        }
        Some(start)
    }
}
