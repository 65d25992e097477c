//! What a tree knows of its input besides its own leaves: the spans, the trivia and the skipped
//! tokens.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{Tables, Vocabulary};

/// The index of a terminal, or `None` for text that is no token.
pub(crate) type InputToken = Option<u32>;

/// A token of the input that is no leaf of the tree.
#[derive(Clone, Copy)]
pub(crate) struct Extra {
    pub(crate) position: u32,
    pub(crate) token: InputToken,
    pub(crate) is_trivia: bool,
    /// The number of skipped tokens up to and including this one.
    skipped: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Input {
    /// Whether the tokens came with spans. If not, a token's index stands in for its span.
    pub(crate) has_spans: bool,
    /// The spans of the tokens, up to the first that does not fit in 32 bits. `wide` has the rest.
    narrow: Vec<[u32; 2]>,
    wide: Vec<Range<usize>>,
    /// In the order of their positions.
    pub(crate) extras: Vec<Extra>,
}

impl Input {
    pub(crate) fn with_capacity(tokens: usize) -> Self {
        Input {
            has_spans: true,
            narrow: Vec::with_capacity(tokens),
            ..Input::default()
        }
    }

    /// An input without tokens, which has spans if this one has.
    pub(crate) fn blank(&self) -> Self {
        Input {
            has_spans: self.has_spans,
            ..Input::default()
        }
    }

    /// Forgets the spans from `position` on.
    pub(crate) fn truncate(&mut self, position: usize) {
        self.narrow.truncate(position);
        self.wide
            .truncate(position - self.narrow.len().min(position));
    }

    /// Separates tokens from their spans.
    pub(crate) fn read(
        pairs: impl Iterator<Item = (InputToken, Range<usize>)>,
    ) -> (Vec<InputToken>, Self) {
        let mut input = Input::with_capacity(pairs.size_hint().0);
        let keep_span = |(token, span): (InputToken, Range<usize>)| {
            input.push_span(span);
            token
        };
        (pairs.map(keep_span).collect(), input)
    }

    /// The number of spans.
    pub(crate) fn len(&self) -> usize {
        self.narrow.len() + self.wide.len()
    }

    #[inline]
    pub(crate) fn push_span(&mut self, span: Range<usize>) {
        match (u32::try_from(span.start), u32::try_from(span.end)) {
            (Ok(start), Ok(end)) if self.wide.is_empty() => self.narrow.push([start, end]),
            _ => self.wide.push(span),
        }
    }

    /// Adds the next token of a valid input.
    #[inline(always)]
    pub(crate) fn push<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        token: InputToken,
        span: Range<usize>,
    ) {
        if tables.skips(token) {
            self.push_extra(self.len(), token, true);
        }
        self.push_span(span);
    }

    pub(crate) fn push_extra(&mut self, position: usize, token: InputToken, is_trivia: bool) {
        let skipped = self.skipped_before(self.extras.len()) + u32::from(!is_trivia);
        self.extras.push(Extra {
            position: position as u32,
            token,
            is_trivia,
            skipped,
        });
    }

    /// Adds each of `tokens` that is no leaf: it is trivia, or was skipped.
    pub(crate) fn push_extras<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        tokens: &[InputToken],
        is_leaf: &[bool],
    ) {
        for (position, &token) in tokens
            .iter()
            .enumerate()
            .filter(|&(position, _)| !is_leaf[position])
        {
            self.push_extra(position, token, tables.skips(token));
        }
    }

    /// Adds the trivia among all the `tokens` of the input.
    pub(crate) fn push_trivia<V: Vocabulary>(&mut self, tables: &Tables<V>, tokens: &[InputToken]) {
        if tables.trivia().is_empty() {
            return;
        }
        for (position, &token) in tokens.iter().enumerate() {
            if tables.skips(token) {
                self.push_extra(position, token, true);
            }
        }
    }

    /// The span of a token. Past the last token it is empty, at the end of that one.
    #[inline]
    pub(crate) fn span(&self, position: usize) -> Range<usize> {
        match self.narrow.get(position) {
            Some(&[start, end]) => start as usize..end as usize,
            None => self.unusual_span(position),
        }
    }

    fn unusual_span(&self, position: usize) -> Range<usize> {
        if !self.has_spans {
            return position..position + 1;
        }
        self.wide
            .get(position - self.narrow.len())
            .cloned()
            .unwrap_or_else(|| {
                let end = self
                    .len()
                    .checked_sub(1)
                    .map_or(0, |last| self.span(last).end);
                end..end
            })
    }

    /// The position of the first token that ends after `offset`, or that starts there.
    pub(crate) fn position_at(&self, offset: usize) -> usize {
        let is_before = |start: usize, end: usize| start < offset && end <= offset;
        self.narrow
            .partition_point(|&[start, end]| is_before(start as usize, end as usize))
            + self
                .wide
                .partition_point(|span| is_before(span.start, span.end))
    }

    /// The span of `tokens`. If there are none, it is empty, and lies at the end of the token
    /// before them.
    pub(crate) fn covered(&self, tokens: Range<usize>) -> Range<usize> {
        let end = match tokens.end.checked_sub(1) {
            Some(last) => self.span(last).end,
            None => self.span(0).start,
        };
        if tokens.is_empty() {
            end..end
        } else {
            self.span(tokens.start).start..end
        }
    }

    /// The span at which a message about `tokens` points. An empty range lies at the end of the
    /// last token that is not trivia: in `a /* c */ b`, an insertion before `b` is shown just after
    /// `a`.
    pub(crate) fn place(&self, tokens: Range<usize>) -> Range<usize> {
        if !tokens.is_empty() {
            return self.covered(tokens);
        }
        let at = tokens.start - self.trivia_before(tokens.start).len();
        self.covered(at..at)
    }

    /// The tokens at the positions `tokens` that recovery skipped.
    pub(crate) fn skipped(&self, tokens: Range<usize>) -> impl Iterator<Item = InputToken> {
        let extras = &self.extras[self.extra_from(tokens.start)..self.extra_from(tokens.end)];
        extras
            .iter()
            .filter(|extra| !extra.is_trivia)
            .map(|extra| extra.token)
    }

    /// The index of the first extra at or after `position`.
    pub(crate) fn extra_from(&self, position: usize) -> usize {
        self.extras
            .partition_point(|extra| (extra.position as usize) < position)
    }

    fn skipped_before(&self, extra: usize) -> u32 {
        extra
            .checked_sub(1)
            .map_or(0, |last| self.extras[last].skipped)
    }

    pub(super) fn has_skipped(&self, tokens: Range<usize>) -> bool {
        let [before, after] =
            [tokens.start, tokens.end].map(|at| self.skipped_before(self.extra_from(at)));
        before < after
    }

    /// The run of trivia that ends just before the token at `position`.
    pub(crate) fn trivia_before(&self, position: usize) -> &[Extra] {
        let earlier = &self.extras[..self.extra_from(position)];
        let touching = earlier.iter().rev().zip((0..position).rev());
        let count = touching
            .take_while(|(extra, at)| extra.is_trivia && extra.position as usize == *at)
            .count();
        &earlier[earlier.len() - count..]
    }

    /// The run of trivia that begins at `position`.
    pub(super) fn trivia_from(&self, position: usize) -> &[Extra] {
        let later = &self.extras[self.extra_from(position)..];
        let touching = later.iter().zip(position..);
        &later[..touching
            .take_while(|(extra, at)| extra.is_trivia && extra.position as usize == *at)
            .count()]
    }

    /// The position of each of so many `leaves`, or `None` for those that are `missing`.
    pub(crate) fn positions(&self, leaves: u32, missing: &[u32]) -> Vec<Option<u32>> {
        let (mut missing, mut kept) = (missing.iter().peekable(), self.kept(leaves).into_iter());
        let position = |leaf: u32| {
            missing
                .next_if_eq(&&leaf)
                .map_or_else(|| kept.next(), |_| None)
        };
        (0..leaves).map(position).collect()
    }

    /// The positions of the first `count` tokens that are not extras.
    pub(crate) fn kept(&self, count: u32) -> Vec<u32> {
        let mut positions: Vec<u32> = Vec::with_capacity(count as usize);
        let mut next = 0;
        for extra in &self.extras {
            positions.extend(next..extra.position);
            next = extra.position + 1;
        }
        positions.extend((next..).take((count as usize).saturating_sub(positions.len())));
        positions
    }
}
