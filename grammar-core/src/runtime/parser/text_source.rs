//! The grammar's own lexer, as error recovery and suggestions drive it.

use alloc::boxed::Box;
use core::cell::{Cell, RefCell};
use core::ops::Range;

use super::indentation::RepairedLevels;
use super::source::TokenSource;
use crate::runtime::tree::input::InputToken;
use crate::tables::layout::modes::ModeFacts;
use crate::tables::lexer::lines::Lines;
use crate::tables::lexer::matcher::Matcher;
use crate::tables::lexer::memo::Memo;
use crate::tables::lexer::reader::{Accepts, Lexeme, Piece, Reader};
use crate::tables::lexer::stacks::Stacks;
use crate::tables::{Lexer, Vocabulary, may_have};

/// What all the copies of a source have in common.
pub(super) struct Shared {
    /// A trial may scan to the end of the text, and the next one must not repeat that.
    memo: RefCell<Memo>,
    /// The input ends here, as if a token began at this offset.
    limit: usize,
    /// The piece that reaches up to the limit or over it.
    pub(super) at_limit: Cell<Option<(Piece, usize, usize)>>,
    /// At the limit, the lexer is in the mode of a comment.
    pub(super) ends_in_comment: Cell<bool>,
}

impl Shared {
    pub(super) fn new(limit: usize) -> Self {
        Shared {
            memo: RefCell::default(),
            limit,
            at_limit: Cell::new(None),
            ends_in_comment: Cell::new(false),
        }
    }
}

#[derive(Clone)]
pub(super) struct TextSource<'s, V: Vocabulary> {
    matcher: Matcher<'s, 's, V>,
    stacks: Option<Box<Stacks<'s>>>,
    /// The end of the last token.
    end: usize,
    /// The offset that [`TokenSource::cut_at`] was given.
    cut: usize,
    levels: RepairedLevels,
    shared: &'s Shared,
}

/// The decisions of a source during one call of the lexer.
struct Overrule<'r> {
    accepts: &'r dyn Fn(u32) -> bool,
    /// It is `None` until the text has had a syntax error, so valid text gives the same tokens as
    /// to an iterator.
    levels: Option<&'r mut RepairedLevels>,
    cut: usize,
    shared: &'r Shared,
    has_met_limit: bool,
}

impl Overrule<'_> {
    #[cold]
    fn review_near_limit(
        &mut self,
        piece: Piece,
        span: Range<usize>,
        is_in_comment: bool,
    ) -> (Piece, Range<usize>) {
        let limit = self.shared.limit;
        if span.start < limit {
            self.shared
                .at_limit
                .set(Some((piece, span.start, span.end)));
        }
        match piece {
            Piece::NoToken if span.start < limit => return (piece, span.start..limit),
            _ if span.start < limit && span.end == limit => return (piece, span),
            _ => {}
        }
        self.has_met_limit = true;
        self.shared.ends_in_comment.set(is_in_comment);
        (Piece::NoToken, limit..limit)
    }
}

impl<'t> Reader<'t> for Overrule<'_> {
    #[inline(always)]
    fn accepts(&self) -> Accepts<'_> {
        Some(self.accepts)
    }

    fn limit(&self) -> usize {
        self.shared.limit
    }

    #[inline(always)]
    fn review(
        &mut self,
        piece: Piece,
        span: Range<usize>,
        is_in_comment: bool,
    ) -> (Piece, Range<usize>) {
        if span.start < self.cut && self.cut < span.end {
            (Piece::NoToken, span.start..self.cut)
        } else if span.end >= self.shared.limit {
            self.review_near_limit(piece, span, is_in_comment)
        } else {
            (piece, span)
        }
    }

    /// If the parser accepts `newline` inside brackets, recovery has closed them.
    fn is_in_brackets(&mut self, lines: &mut Lines<'t>, newline: u32) -> bool {
        if lines.open_brackets > 0 && self.levels.is_some() && (self.accepts)(newline) {
            lines.open_brackets = 0;
        }
        lines.open_brackets > 0
    }

    fn before_first_token(
        &mut self,
        lines: &mut Lines<'t>,
        indentation: &'t str,
        facts: ModeFacts,
        next: Option<u32>,
    ) -> Option<u32> {
        match &mut self.levels {
            Some(levels) => {
                levels.before_first_token(lines, indentation, facts, next, self.accepts)
            }
            None => lines.before_first_token(indentation, facts),
        }
    }

    fn close_level(&mut self, lines: &mut Lines<'t>) -> bool {
        self.levels
            .as_deref_mut()
            .unwrap_or(&mut RepairedLevels::default())
            .close_level(lines)
    }
}

impl<'s, V: Vocabulary> TextSource<'s, V> {
    pub(super) fn new(lexer: Lexer<'s, V>, text: &'s str, shared: &'s Shared) -> Self {
        let matcher = Matcher::new(lexer, text);
        TextSource {
            stacks: if may_have!(V::LEXER_MODES) {
                matcher.stacks().map(Box::new)
            } else {
                None
            },
            end: matcher.first_offset(),
            matcher,
            cut: 0,
            levels: RepairedLevels::default(),
            shared,
        }
    }
}

impl<'s, V: Vocabulary> TokenSource<'s> for TextSource<'s, V> {
    #[inline]
    fn read(&mut self, accepts: &dyn Fn(u32) -> bool, has_error: bool) -> Option<Lexeme> {
        let (tables, shared) = (self.matcher.lexer.tables, self.shared);
        let mut reader = Overrule {
            accepts: &|terminal| tables.skips(Some(terminal)) || accepts(terminal),
            levels: has_error.then_some(&mut self.levels),
            cut: self.cut,
            shared,
            has_met_limit: false,
        };
        let memo = &mut shared.memo.borrow_mut();
        let (token, span) =
            self.matcher
                .read(self.stacks.as_deref_mut(), memo, self.end, &mut reader)?;
        if reader.has_met_limit && token.is_none() && span.is_empty() {
            return None;
        }
        self.end = span.end;
        self.levels.is_placed &= self
            .stacks
            .as_ref()
            .is_some_and(|stacks| !stacks.lines.has_token);
        Some((token, span))
    }

    fn copy(&self) -> Box<dyn TokenSource<'s> + 's> {
        Box::new(self.clone())
    }

    /// If a repair leaves the parser with one more open block, the levels of indentation follow.
    fn note_repair(&mut self, inserted: Option<u32>, skipped: InputToken) {
        if may_have!(V::LEXER_MODES)
            && let Some(stacks) = &mut self.stacks
        {
            let facts = self.matcher.lexer.mode_facts();
            let opens_block =
                facts.indent.is_some() && (inserted == facts.indent || skipped == facts.dedent);
            // At the end of the text, each new level would give one more `dedent` to skip.
            if opens_block && !stacks.has_ended {
                self.levels.guess_level(&mut stacks.lines, facts);
            }
        }
    }

    fn cut_at(&mut self, offset: usize) {
        self.cut = offset;
    }

    fn gave_up_on(&self, span: &Range<usize>) -> bool {
        self.matcher.gave_up_at.is_some_and(|at| span.contains(&at))
    }
}
