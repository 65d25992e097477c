//! Finds the bracket that an error is about, if that bracket is never closed.
//!
//! A bracket is a literal such as `(`, `[|` or `{%`, and its sign says which literals close it.

use alloc::vec::Vec;
use core::ops::Range;

use super::error::SyntaxError;
use super::expected::describe_token;
use super::source::Lexeme;
use crate::runtime::engine::Found;
use crate::tables::{Indexed, Tables, Vocabulary};

const OPENERS: [char; 3] = ['(', '[', '{'];
const CLOSERS: [char; 3] = [')', ']', '}'];

/// A sort of bracket, as an index into `OPENERS` and `CLOSERS`.
type Sort = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Opens(Sort),
    Closes(Sort),
}

/// An opening bracket in the input.
struct Opener {
    terminal: u32,
    sort: Sort,
    span: Range<usize>,
    /// Where its pair ends: at its closing bracket, or at the one that closes a pair around it.
    end: usize,
    is_closed: bool,
}

fn side<V: Vocabulary>(tables: &Tables<V>, terminal: V::Terminal) -> Option<Side> {
    let spelling = tables.spelling(terminal);
    let sort = |signs: [char; 3]| signs.iter().position(|&sign| spelling.contains(sign));
    match (sort(OPENERS), sort(CLOSERS)) {
        (Some(sort), None) => Some(Side::Opens(sort)),
        (None, Some(sort)) => Some(Side::Closes(sort)),
        _ => None,
    }
}

/// The opening brackets among `tokens`, in their order.
fn openers<V: Vocabulary>(tables: &Tables<V>, tokens: impl Iterator<Item = Lexeme>) -> Vec<Opener> {
    let sides: Vec<Option<Side>> = tables
        .terminals()
        .iter()
        .map(|&at| side(tables, at))
        .collect();
    let mut all: Vec<Opener> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut open_by_sort: [usize; 3] = [0; 3];
    for (token, span) in tokens {
        match token.and_then(|terminal| Some((terminal, sides[terminal as usize]?))) {
            Some((terminal, Side::Opens(sort))) => {
                open.push(all.len());
                open_by_sort[sort] += 1;
                all.push(Opener {
                    terminal,
                    sort,
                    span,
                    end: usize::MAX,
                    is_closed: false,
                });
            }
            Some((_, Side::Closes(sort))) if open_by_sort[sort] > 0 => {
                while let Some(opener) = open.pop().map(|index| &mut all[index]) {
                    open_by_sort[opener.sort] -= 1;
                    opener.end = span.start;
                    opener.is_closed = opener.sort == sort;
                    if opener.is_closed {
                        break;
                    }
                }
            }
            _ => {}
        }
    }
    all
}

/// The sorts of bracket that could be closed at `error`, or that its repair has closed.
fn closable<V: Vocabulary>(tables: &Tables<V>, error: &SyntaxError<V>) -> [bool; 3] {
    let is_at_end = error
        .found()
        .is_some_and(|found| found.index() as u32 == tables.end());
    let mut sorts = [is_at_end; 3];
    for terminal in error
        .expected()
        .iter()
        .chain(error.inserted().iter().copied())
    {
        if let Some(Side::Closes(sort)) = side(tables, terminal) {
            sorts[sort] = true;
        }
    }
    sorts
}

/// Tells each of `errors` about the innermost bracket around it, if that is never closed and could
/// be closed there. `tokens` is the whole input. It is read only if some error may need it.
pub(crate) fn note_unclosed<V: Vocabulary>(
    tables: &Tables<V>,
    errors: &mut [SyntaxError<V>],
    tokens: impl Iterator<Item = Lexeme>,
) {
    if errors
        .iter()
        .all(|error| closable(tables, error) == [false; 3])
    {
        return;
    }
    let mut later = openers(tables, tokens).into_iter().peekable();
    let mut open: Vec<Opener> = Vec::new();
    for error in errors {
        let at = error.span().start;
        open.extend(core::iter::from_fn(|| {
            later.next_if(|opener| opener.span.start < at)
        }));
        while open.pop_if(|opener| opener.end < at).is_some() {}
        let sorts = closable(tables, error);
        if let Some(opener) = open.pop_if(|opener| !opener.is_closed && sorts[opener.sort]) {
            let words = describe_token(tables, Found::Token(Some(opener.terminal)));
            error.set_unclosed(words, opener.span);
        }
    }
}
