//! Finds the bracket that an error is about, if that bracket is never closed.
//!
//! A bracket is a literal such as `(`, `[|` or `{%`, and its sign says which literals close it.

use alloc::vec::Vec;
use core::ops::Range;

use super::mistake::Mistake;
use super::symbols::Symbols;
use crate::bnf::SymbolId;
use crate::runtime::engine::Found;
use crate::tables::lexer::reader::Lexeme;

const OPENERS: [u8; 3] = *b"([{";
const CLOSERS: [u8; 3] = *b")]}";

/// A sort of bracket, as an index into `OPENERS` and `CLOSERS`.
type Sort = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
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

pub(crate) fn side(symbols: &dyn Symbols, terminal: u32) -> Option<Side> {
    let spelling = symbols.spelling(SymbolId::of_terminal(terminal)).as_bytes();
    let sort = |signs: [u8; 3]| (0..3).find(|&sort| spelling.contains(&signs[sort]));
    match (sort(OPENERS), sort(CLOSERS)) {
        (Some(sort), None) => Some(Side::Opens(sort)),
        (None, Some(sort)) => Some(Side::Closes(sort)),
        _ => None,
    }
}

/// The opening brackets among `tokens` in their order, and by sort whether there are more of them
/// than closing ones.
fn openers(
    symbols: &dyn Symbols,
    tokens: &mut dyn Iterator<Item = Lexeme>,
) -> (Vec<Opener>, [bool; 3]) {
    let sides: Vec<Option<Side>> = (0..=symbols.end())
        .map(|terminal| side(symbols, terminal))
        .collect();
    let mut balance: [isize; 3] = [0; 3];
    let mut all: Vec<Opener> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut open_by_sort: [usize; 3] = [0; 3];
    for (token, span) in tokens {
        match token.and_then(|terminal| Some((terminal, sides[terminal as usize]?))) {
            Some((terminal, Side::Opens(sort))) => {
                balance[sort] += 1;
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
            Some((_, Side::Closes(sort))) => {
                balance[sort] -= 1;
                while open_by_sort[sort] > 0
                    && let Some(opener) = open.pop().map(|index| &mut all[index])
                {
                    open_by_sort[opener.sort] -= 1;
                    opener.end = span.start;
                    opener.is_closed = opener.sort == sort;
                    if opener.is_closed {
                        break;
                    }
                }
            }
            None => {}
        }
    }
    (all, balance.map(|balance| balance > 0))
}

/// The sorts of bracket that the repair of `mistake` closes. Without a repair, they are those that
/// could be closed there, and at the end of the input they are all.
fn closable(symbols: &dyn Symbols, mistake: &Mistake) -> [bool; 3] {
    let edit = &mistake.edit;
    let has_repair = !edit.inserted.is_empty() || !edit.skipped.is_empty();
    let mut sorts = [mistake.site.found == Found::End; 3];
    let expected = mistake.expectation.terminals().filter(|_| !has_repair);
    for terminal in expected.chain(edit.inserted.iter().copied()) {
        if let Some(Side::Closes(sort)) = side(symbols, terminal) {
            sorts[sort] = true;
        }
    }
    sorts
}

/// Tells each of `mistakes` about the innermost bracket around it, if that is never closed and
/// could be closed there. `tokens` is the whole input. It is read only if some mistake may need it.
pub(crate) fn note_unclosed(
    symbols: &dyn Symbols,
    mistakes: &mut [Mistake],
    tokens: &mut dyn Iterator<Item = Lexeme>,
) {
    if mistakes
        .iter()
        .all(|mistake| closable(symbols, mistake) == [false; 3])
    {
        return;
    }
    let (all, lacks_closers) = openers(symbols, tokens);
    let mut later = all.into_iter().peekable();
    let mut open: Vec<Opener> = Vec::new();
    for mistake in mistakes {
        let at = mistake.site.span.start;
        while let Some(opener) = later.next_if(|opener| opener.span.start < at) {
            open.push(opener);
        }
        while open.pop_if(|opener| opener.end < at).is_some() {}
        let sorts = closable(symbols, mistake);
        let is_unclosed = |opener: &mut Opener| {
            !opener.is_closed && sorts[opener.sort] && lacks_closers[opener.sort]
        };
        if let Some(opener) = open.pop_if(is_unclosed) {
            mistake.opener.get_or_insert((opener.terminal, opener.span));
        }
    }
}
