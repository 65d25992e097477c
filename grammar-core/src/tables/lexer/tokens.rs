//! The iterator over the tokens of a text.

use core::cmp::Reverse;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::Lexer;
use super::dfa::Scan;
#[cfg(feature = "alloc")]
use crate::tables::Tables;
use crate::tables::Vocabulary;
use crate::tables::layout::lexer::{Accept, Condition, DEAD, FirstByte, START, Winner};

/// A failed search for a longer match may always read this many bytes past a token.
const FREE_OVERSHOOT: usize = 64;

/// Longer overshoots may add up to this many times the length of the text, and `LEAST_BUDGET` more.
/// That keeps lexing linear on a text such as 100,000 unclosed `/*`.
const BUDGET_PER_BYTE: usize = 8;
const LEAST_BUDGET: usize = 1 << 18;

/// The tokens of a text, from [`Lexer::tokens`]. A clone is cheap, and continues from the same
/// place.
///
/// As an iterator it ignores `contextual` patterns. It gives trivia, but no `#[skip]` terminal.
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = "s:: '#' 'x'".parse()?;
/// let tables = grammar.compile(Options::new().lexer(true))?;
/// let mut tokens = tables.lexer().unwrap().tokens("# a line\nx");
///
/// // Extend the `#` to the end of its line.
/// assert_eq!(tokens.next().unwrap().1, 0..1);
/// let rest_of_line = tokens.remainder().find('\n').unwrap();
/// assert_eq!(tokens.bump(rest_of_line), 0..8);
/// assert_eq!(tokens.next().unwrap().1, 9..10);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tokens<'a, 't, V: Vocabulary> {
    lexer: Lexer<'a, V>,
    text: &'t str,
    /// The span of the last token.
    last: Range<usize>,
    history: History,
}

/// What the next token depends on, besides the text.
#[derive(Clone, Copy)]
struct History {
    /// The last token that is not trivia.
    previous: Option<u32>,
    /// A `\z` has matched no text.
    has_matched_end: bool,
    /// The bytes that may still be read again.
    budget: usize,
}

/// What begins at some position.
enum Piece {
    Token(u32),
    Dropped,
    NoToken,
    End,
}

impl<'a, 't, V: Vocabulary> Tokens<'a, 't, V> {
    #[inline]
    pub(super) fn new(lexer: Lexer<'a, V>, text: &'t str) -> Self {
        let start = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let budget = text
            .len()
            .saturating_mul(BUDGET_PER_BYTE)
            .saturating_add(LEAST_BUDGET);
        Tokens {
            lexer,
            text,
            last: start..start,
            history: History {
                previous: None,
                has_matched_end: false,
                budget,
            },
        }
    }

    /// The next token, where `accepts` says which terminals the parser can take. A `contextual`
    /// pattern applies only to those.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// use grammar_core::{Grammar, Options};
    ///
    /// let text = r#"terminals { #[regex("/[a-z]+/", contextual)] path } s:: path | '/'"#;
    /// let tables = text.parse::<Grammar>()?.compile(Options::new())?;
    /// let tokens = tables.lexer().unwrap().tokens("/a/");
    /// assert_eq!(tokens.clone().next_where(|_| true).unwrap().1, 0..3);
    /// assert_eq!(tokens.clone().next_where(|_| false).unwrap().1, 0..1);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn next_where(
        &mut self,
        mut accepts: impl FnMut(V::Terminal) -> bool,
    ) -> Option<(Option<V::Terminal>, Range<usize>)> {
        let terminals = self.lexer.tables.terminals();
        let (token, span) = self.read(&mut |terminal| accepts(terminals[terminal as usize]))?;
        Some((token.map(|terminal| terminals[terminal as usize]), span))
    }

    /// The text after the last token.
    pub fn remainder(&self) -> &'t str {
        &self.text[self.last.end..]
    }

    /// Extends the last token by `bytes`, and returns its new span. The end is rounded up to a
    /// character boundary, and stops at the end of the text.
    pub fn bump(&mut self, bytes: usize) -> Range<usize> {
        self.last.end = self.last.end.saturating_add(bytes).min(self.text.len());
        while !self.text.is_char_boundary(self.last.end) {
            self.last.end += 1;
        }
        self.last.clone()
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn tables(&self) -> &'a Tables<V> {
        self.lexer.tables
    }

    /// [`next_where`](Self::next_where), with terminals as indices.
    #[inline(always)]
    pub(crate) fn read(
        &mut self,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> Option<(Option<u32>, Range<usize>)> {
        let Tokens { lexer, text, .. } = *self;
        let mut start = self.last.end;
        let (token, end) = loop {
            let first = text
                .as_bytes()
                .get(start)
                .map_or(FirstByte::Unusual, |&byte| {
                    FirstByte::read(lexer.tables.lexer_first().word(usize::from(byte)))
                });
            match first {
                FirstByte::Blank => {
                    start += 1;
                    continue;
                }
                FirstByte::State(state) => {
                    let (state, end) = lexer.run_to_end(state, text, start + 1);
                    if let Accept::Pattern(winner) = lexer.accept(state) {
                        if !winner.is_skipped {
                            break (Some(winner.terminal), end);
                        }
                        start = end;
                        continue;
                    }
                }
                FirstByte::Unusual => {}
            }
            // The call gets a copy, so that the fields of `self` can stay in registers.
            let mut history = self.history;
            let (piece, end) = history.next_piece(lexer, text, start, accepts);
            self.history = history;
            match piece {
                Piece::Token(terminal) => break (Some(terminal), end),
                Piece::NoToken => break (None, end),
                Piece::Dropped => start = end,
                Piece::End => return None,
            }
        };
        if lexer.facts().condition_count > 0 && token.is_some() && !lexer.tables.skips(token) {
            self.history.previous = token;
        }
        self.last = start..end;
        Some((token, start..end))
    }
}

impl History {
    /// What begins at `start`, and where it ends, by all the rules.
    #[inline(never)]
    fn next_piece<V: Vocabulary>(
        &mut self,
        lexer: Lexer<'_, V>,
        text: &str,
        start: usize,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> (Piece, usize) {
        let (piece, mut end) = self.piece_at(lexer, text, start, accepts);
        match piece {
            Piece::NoToken => {
                while let (Piece::NoToken, further) = self.piece_at(lexer, text, end, accepts) {
                    end = further;
                }
            }
            Piece::Token(_) | Piece::Dropped => self.has_matched_end |= end == start,
            Piece::End => {}
        }
        (piece, end)
    }

    /// The same, except that text which is no token ends after one character.
    #[inline(always)]
    fn piece_at<V: Vocabulary>(
        &mut self,
        lexer: Lexer<'_, V>,
        text: &str,
        start: usize,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> (Piece, usize) {
        let Scan { longest, read_to } = self.best_match(lexer, text, start, accepts);
        let (piece, end) = match longest {
            Some((winner, end)) if winner.is_skipped => (Piece::Dropped, end),
            Some((winner, end)) => (Piece::Token(winner.terminal), end),
            None => match text[start..].chars().next() {
                Some(space) if space.is_whitespace() && lexer.facts().drops_whitespace => {
                    (Piece::Dropped, start + space.len_utf8())
                }
                Some(other) => (Piece::NoToken, start + other.len_utf8()),
                None => (Piece::End, start),
            },
        };
        let overshoot = read_to.saturating_sub(end + FREE_OVERSHOOT);
        if overshoot > self.budget {
            return (Piece::NoToken, read_to);
        }
        self.budget -= overshoot;
        (piece, end)
    }

    #[inline(always)]
    fn best_match<V: Vocabulary>(
        self,
        lexer: Lexer<'_, V>,
        text: &str,
        start: usize,
        accepts: &mut impl FnMut(u32) -> bool,
    ) -> Scan {
        let mut best = Scan {
            longest: None,
            read_to: start,
        };
        if start == text.len() && self.has_matched_end {
            return best;
        }
        let rank = |scan: Scan| {
            scan.longest.map(|(winner, end): (Winner, usize)| {
                (end, winner.has_lookahead, Reverse(winner.terminal))
            })
        };
        let (class, _) = lexer.class_at(text, start);
        for index in 0..lexer.facts().condition_count {
            let condition = Condition::read(lexer.tables.lexer_conditions().row(index as usize));
            if lexer.transitions(condition.start).word(class) != DEAD
                && condition.holds_after(self.previous)
                && condition.contextual.is_none_or(&mut *accepts)
            {
                let scan = lexer.scan(condition.start, text, start);
                best.read_to = best.read_to.max(scan.read_to);
                if rank(scan) > rank(best) {
                    best.longest = scan.longest;
                }
            }
        }
        if best.longest.is_some() {
            return best;
        }
        let scan = lexer.scan(START, text, start);
        Scan {
            read_to: scan.read_to.max(best.read_to),
            ..scan
        }
    }
}

impl<V: Vocabulary> Iterator for Tokens<'_, '_, V> {
    type Item = (Option<V::Terminal>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_where(|_| false)
    }
}

impl<V: Vocabulary> FusedIterator for Tokens<'_, '_, V> {}

impl<V: Vocabulary> fmt::Debug for Tokens<'_, '_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens")
            .field("last", &self.last)
            .finish_non_exhaustive()
    }
}
