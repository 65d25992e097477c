//! Decides what begins at one position of the text: which pattern wins, or whether there is
//! whitespace or text that is no token.

use core::cmp::Reverse;
use core::ops::Range;

use super::Lexer;
use super::dfa::Scan;
use super::memo::{Memo, STRIDE};
use super::reader::{Accepts, Piece};
use crate::tables::layout::lexer::{Accept, Condition, DEAD, FirstByte, START, Winner};
use crate::tables::{Vocabulary, may_have};

/// The bytes that are read in vain may add up to this many times the length of the text, and
/// `LEAST_BUDGET` more. That keeps lexing linear where the [`Memo`] does not.
const BUDGET_PER_BYTE: usize = 8;
const LEAST_BUDGET: usize = 1 << 18;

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
pub(crate) struct Matcher<'a, 't, V: Vocabulary> {
    pub(crate) lexer: Lexer<'a, V>,
    pub(crate) text: &'t str,
    /// The current mode. It stays 0 in a lexer without modes.
    pub(super) mode: u32,
    /// The last token that is not trivia.
    previous: Option<u32>,
    /// A `\z` has matched no text.
    has_matched_end: bool,
    /// The bytes that were read in vain while searching for a longer match.
    wasted: usize,
    /// The last position at which the budget did not suffice.
    pub(crate) gave_up_at: Option<usize>,
}

impl<'a, 't, V: Vocabulary> Matcher<'a, 't, V> {
    #[inline]
    pub(crate) fn new(lexer: Lexer<'a, V>, text: &'t str) -> Self {
        Matcher {
            lexer,
            text,
            mode: if lexer.has_stacks() {
                lexer.mode_facts().first_mode
            } else {
                0
            },
            previous: None,
            has_matched_end: false,
            wasted: 0,
            gave_up_at: None,
        }
    }

    /// Where the first token may begin, which is after any byte-order mark.
    #[inline]
    pub(crate) fn first_offset(&self) -> usize {
        self.text.len()
            - self
                .text
                .strip_prefix('\u{feff}')
                .unwrap_or(self.text)
                .len()
    }

    /// The piece at `start`, with its span. It may pass over whitespace first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_piece(
        &mut self,
        memo: &mut Memo,
        mut start: usize,
        accepts: Accepts<'_>,
    ) -> (Piece, Range<usize>) {
        let Matcher { lexer, text, .. } = *self;
        let mode = if lexer.has_stacks() { self.mode } else { 0 };
        while let Some(&byte) = text.as_bytes().get(start) {
            match lexer.first_byte(mode, byte) {
                FirstByte::Blank => start += 1,
                FirstByte::State(state) if start >= memo.failed_until => {
                    let (state, end) = lexer.run_to_end(state, text, start + 1);
                    match lexer.accept(state) {
                        Accept::Pattern(winner) => return (Piece::of(winner), start..end),
                        _ => break,
                    }
                }
                _ => break,
            }
        }
        let (piece, end) = self.piece_by_all_rules(memo, start, accepts);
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
        memo: &mut Memo,
        start: usize,
        accepts: Accepts<'_>,
    ) -> (Piece, usize) {
        let (piece, mut end) = self.piece_at(memo, start, accepts);
        if !matches!(piece, Piece::NoToken) {
            return (piece, end);
        }
        // With a contextual `[a-z]+`, the bad text in `?ab` is only the `?`, even if the parser
        // refuses a word there.
        let may_be_token = |matcher: &Self, at: usize| {
            let (class, _) = matcher.lexer.class_at(matcher.text, at);
            let is_contextual = |index: u32| {
                matcher
                    .condition(index, class)
                    .is_some_and(|condition| condition.contextual.is_some())
            };
            may_have!(V::LEXER_CONDITIONS)
                && accepts.is_some()
                && (0..matcher.lexer.facts().condition_count).any(is_contextual)
        };
        let mut is_in_refused_token = may_be_token(self, start);
        loop {
            let was_in_refused_token = is_in_refused_token;
            is_in_refused_token = may_be_token(self, end);
            if is_in_refused_token && !was_in_refused_token {
                return (piece, end);
            }
            match self.piece_at(memo, end, accepts) {
                (Piece::NoToken, further) => end = further,
                _ => return (piece, end),
            }
        }
    }

    /// The piece at `start` and its end, where text that is no token ends after one character.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn piece_at(&mut self, memo: &mut Memo, start: usize, accepts: Accepts<'_>) -> (Piece, usize) {
        let Scan { longest, read_to } = self.best_match(memo, start, accepts);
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

    pub(super) fn budget(&self) -> usize {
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
    fn best_match(&mut self, memo: &mut Memo, start: usize, accepts: Accepts<'_>) -> Scan {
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
        if may_have!(V::LEXER_CONDITIONS) {
            let is_accepted = |terminal: u32| accepts.is_some_and(|accepts| accepts(terminal));
            let (class, _) = lexer.class_at(text, start);
            for index in 0..lexer.facts().condition_count {
                let Some(condition) = self.condition(index, class) else {
                    continue;
                };
                if condition.contextual.is_none_or(is_accepted) {
                    let scan = memo.scan(lexer, condition.start, text, start);
                    best.read_to = best.read_to.max(scan.read_to);
                    if rank(scan) > rank(best) {
                        best.longest = scan.longest;
                    }
                } else if memo.scans_refused && memo.read_for_refused < self.budget() {
                    let scan = memo.scan(lexer, condition.start, text, start);
                    memo.read_for_refused += scan.read_to.saturating_sub(start + 2 * STRIDE);
                }
            }
            if best.longest.is_some() {
                return best;
            }
        }
        let scan = memo.scan(lexer, START + self.mode, text, start);
        if scan.read_to >= scan.longest.map_or(start, |(_, end)| end) + STRIDE {
            memo.failed_until = memo.failed_until.max(scan.read_to);
        }
        Scan {
            read_to: scan.read_to.max(best.read_to),
            ..scan
        }
    }
}
