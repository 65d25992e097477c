//! Decides what begins at one position of the text: which pattern wins, or whether there is
//! whitespace or text that is no token.

use core::cmp::Reverse;
use core::ops::Range;

use super::Lexer;
use super::dfa::Scan;
use super::memo::{STRIDE, ScanMemo};
use crate::tables::Vocabulary;
use crate::tables::layout::lexer::{Accept, Condition, DEAD, FirstByte, START, Winner};

/// The bytes that are read in vain may add up to this many times the length of the text, and
/// `LEAST_BUDGET` more. That keeps lexing linear where the [`ScanMemo`] does not.
const BUDGET_PER_BYTE: usize = 8;
const LEAST_BUDGET: usize = 1 << 18;

/// Who reads a token. That decides when the lexer asks whether a terminal is accepted.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Caller {
    /// There is no parser to ask.
    Iterator,
    /// The user, through `next_where`.
    User,
    /// The parser, before it has met an error.
    Parser,
    /// Error recovery.
    Recovery,
    /// Error recovery, while it tries a repair on a clone of the lexer.
    Trial,
}

impl Caller {
    /// Whether `contextual` patterns are matched even where the parser refuses them. The memo then
    /// knows their long scans. Otherwise each trial of a repair would repeat such a scan, which may
    /// reach the end of the text.
    fn prepares_for_trials(self) -> bool {
        matches!(self, Caller::User | Caller::Recovery)
    }

    /// Whether the text has had a syntax error. Only then do line breaks and indentation depend on
    /// the parser, so valid text gives every caller the same tokens.
    pub(super) fn is_recovering(self) -> bool {
        matches!(self, Caller::Recovery | Caller::Trial)
    }
}

/// What begins at some position.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    /// A match of the declaration with this index. Without modes, that is the terminal.
    Token(u32),
    /// A match of a declaration that has `#[skip]`.
    Skipped(u32),
    /// Whitespace that no pattern matches, and that is dropped.
    Whitespace,
    NoToken,
    End,
}

impl Piece {
    #[inline(always)]
    fn of(winner: Winner) -> Self {
        if winner.is_skipped {
            Piece::Skipped(winner.declaration)
        } else {
            Piece::Token(winner.declaration)
        }
    }
}

/// A text, with what the next match depends on.
#[derive(Clone)]
pub(super) struct Matcher<'a, 't, V: Vocabulary> {
    pub(super) lexer: Lexer<'a, V>,
    pub(super) text: &'t str,
    /// The current mode. It stays 0 in a lexer without modes.
    pub(super) mode: u32,
    /// The last token that is not trivia.
    previous: Option<u32>,
    /// A `\z` has matched no text.
    has_matched_end: bool,
    memo: ScanMemo,
    /// A pattern without a condition has read up to here in vain. Before this position, all scans
    /// go through the memo.
    failed_until: usize,
    /// The bytes that were read in vain while searching for a longer match.
    wasted: usize,
    /// The bytes that were read for patterns that the parser refused.
    wasted_on_refused: usize,
    /// The last position at which the budget did not suffice.
    pub(super) gave_up_at: Option<usize>,
}

impl<'a, 't, V: Vocabulary> Matcher<'a, 't, V> {
    #[inline]
    pub(super) fn new(lexer: Lexer<'a, V>, text: &'t str) -> Self {
        Matcher {
            lexer,
            text,
            mode: 0,
            previous: None,
            has_matched_end: false,
            memo: ScanMemo::default(),
            failed_until: 0,
            wasted: 0,
            wasted_on_refused: 0,
            gave_up_at: None,
        }
    }

    /// The piece at `start`, with its span. It may pass over whitespace first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_piece(
        &mut self,
        mut start: usize,
        caller: Caller,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> (Piece, Range<usize>) {
        let Matcher { lexer, text, .. } = *self;
        let mode = if lexer.has_stacks() { self.mode } else { 0 };
        while let Some(&byte) = text.as_bytes().get(start) {
            match lexer.first_byte(mode, byte) {
                FirstByte::Blank => start += 1,
                FirstByte::State(state) if start >= self.failed_until => {
                    let (state, end) = lexer.run_to_end(state, text, start + 1);
                    match lexer.accept(state) {
                        Accept::Pattern(winner) => return (Piece::of(winner), start..end),
                        _ => break,
                    }
                }
                _ => break,
            }
        }
        let (piece, end) = self.piece_by_all_rules(start, caller, accepts);
        (piece, start..end)
    }

    /// Records that the lexer has moved past `span`, which gave `terminal` if it gave one.
    #[inline(always)]
    pub(super) fn consume(&mut self, terminal: Option<u32>, span: &Range<usize>) {
        if self.lexer.facts().condition_count == 0 {
            return;
        }
        self.has_matched_end |= span.is_empty();
        if terminal.is_some() && !self.lexer.tables.skips(terminal) {
            self.previous = terminal;
        }
    }

    /// The piece at `start` and its end, with conditions, lookahead and backtracking.
    #[inline(never)]
    fn piece_by_all_rules(
        &mut self,
        start: usize,
        caller: Caller,
        accepts: &mut dyn FnMut(u32) -> bool,
    ) -> (Piece, usize) {
        let (piece, mut end) = self.piece_at(start, caller, accepts);
        if !matches!(piece, Piece::NoToken) {
            return (piece, end);
        }
        // With a contextual `[a-z]+`, the bad text in `?ab` is only the `?`, even if the parser
        // refuses a word there. After a repair it may accept one.
        let may_be_token = |matcher: &Self, at: usize| {
            let (class, _) = matcher.lexer.class_at(matcher.text, at);
            let mut indices = 0..matcher.lexer.facts().condition_count;
            caller != Caller::Iterator
                && indices.any(|index| matcher.condition(index, class).is_some())
        };
        let mut is_in_refused_token = may_be_token(self, start);
        loop {
            let was_in_refused_token = is_in_refused_token;
            is_in_refused_token = may_be_token(self, end);
            if is_in_refused_token && !was_in_refused_token {
                return (piece, end);
            }
            match self.piece_at(end, caller, accepts) {
                (Piece::NoToken, further) => end = further,
                _ => return (piece, end),
            }
        }
    }

    /// The piece at `start` and its end, where text that is no token ends after one character.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn piece_at(
        &mut self,
        start: usize,
        caller: Caller,
        accepts: &mut dyn FnMut(u32) -> bool,
    ) -> (Piece, usize) {
        let Scan { longest, read_to } = self.best_match(start, caller, accepts);
        let drops_whitespace = self.mode == 0 && self.lexer.facts().drops_whitespace;
        let (piece, end) = match longest {
            Some((winner, end)) => (Piece::of(winner), end),
            None => match self.text[start..].chars().next() {
                Some(space) if space.is_whitespace() && drops_whitespace => {
                    (Piece::Whitespace, start + space.len_utf8())
                }
                Some(other) => (Piece::NoToken, start + other.len_utf8()),
                None => (Piece::End, start),
            },
        };
        let overshoot = read_to.saturating_sub(end + 2 * STRIDE);
        if overshoot > 0 && self.wasted + overshoot > self.budget() {
            self.gave_up_at = Some(start);
            return (Piece::NoToken, read_to);
        }
        self.wasted += overshoot;
        (piece, end)
    }

    fn budget(&self) -> usize {
        let by_length = self.text.len().saturating_mul(BUDGET_PER_BYTE);
        by_length.saturating_add(LEAST_BUDGET)
    }

    /// The condition at `index`, if its `after` holds, and it has a pattern which begins with a
    /// character of `class`.
    #[inline(always)]
    fn condition(&self, index: u32, class: usize) -> Option<Condition<'a>> {
        let condition = Condition::read(self.lexer.tables.lexer_conditions().row(index as usize));
        let applies = condition.mode == self.mode
            && self.lexer.transitions(condition.start).word(class) != DEAD
            && condition.holds_after(self.previous);
        applies.then_some(condition)
    }

    #[inline(always)]
    fn best_match(
        &mut self,
        start: usize,
        caller: Caller,
        accepts: &mut dyn FnMut(u32) -> bool,
    ) -> Scan {
        let Matcher { lexer, text, .. } = *self;
        let mut best = Scan {
            longest: None,
            read_to: start,
        };
        if start == text.len() && self.has_matched_end {
            return best;
        }
        let rank = |scan: Scan| {
            scan.longest.map(|(winner, end): (Winner, usize)| {
                (end, winner.has_lookahead, Reverse(winner.declaration))
            })
        };
        let (class, _) = lexer.class_at(text, start);
        for index in 0..lexer.facts().condition_count {
            let Some(condition) = self.condition(index, class) else {
                continue;
            };
            if condition.contextual.is_none_or(&mut *accepts) {
                let scan = self.memo.scan(lexer, condition.start, text, start);
                best.read_to = best.read_to.max(scan.read_to);
                if rank(scan) > rank(best) {
                    best.longest = scan.longest;
                }
            } else if caller.prepares_for_trials() && self.wasted_on_refused < self.budget() {
                let scan = self.memo.scan(lexer, condition.start, text, start);
                self.wasted_on_refused += scan.read_to.saturating_sub(start + 2 * STRIDE);
            }
        }
        if best.longest.is_some() {
            return best;
        }
        let scan = self.memo.scan(lexer, START + self.mode, text, start);
        if scan.read_to >= scan.longest.map_or(start, |(_, end)| end) + STRIDE {
            self.failed_until = self.failed_until.max(scan.read_to);
        }
        Scan {
            read_to: scan.read_to.max(best.read_to),
            ..scan
        }
    }
}
