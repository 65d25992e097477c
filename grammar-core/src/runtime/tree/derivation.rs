//! Checks that a sequence of productions is a derivation, and puts it in leftmost order.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use crate::tables::{AnyNonTerminal, Production, Symbol, Tables, Vocabulary};

/// Why a sequence of productions is no parse.
///
/// *Needs the Cargo feature `alloc`.*
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RestoreError {
    position: usize,
    cause: String,
}

impl RestoreError {
    /// The position of the production that does not fit, or the length of a sequence that ends
    /// badly.
    pub fn position(&self) -> usize {
        self.position
    }

    fn new(position: usize, cause: impl ToString) -> Self {
        RestoreError {
            position,
            cause: cause.to_string(),
        }
    }
}

impl fmt::Display for RestoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "no valid parse at position {}: {}",
            self.position, self.cause
        )
    }
}

impl core::error::Error for RestoreError {}

/// Loaded grammars all have one type, so only the address tells whose a production is.
fn own<'a, V: Vocabulary>(
    tables: &Tables<V>,
    position: usize,
    production: Production<'a, V>,
) -> Result<Production<'a, V>, RestoreError> {
    if tables.identity() == production.tables.identity() {
        Ok(production)
    } else {
        Err(RestoreError::new(
            position,
            format!("`{production}` belongs to other tables"),
        ))
    }
}

/// The productions of `parse`, if they are a leftmost derivation from `root`.
pub(super) fn from_top_down<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    root: V::NonTerminal,
    parse: impl Iterator<Item = Production<'a, V>>,
) -> Result<Vec<Production<'a, V>>, RestoreError> {
    let root = tables.nonterminal(root);
    let mut parse = parse.peekable();
    if parse.peek().is_none() {
        if tables.empties().row(root.index()).is_empty() {
            return Err(RestoreError::new(
                0,
                format!("the parse is empty, but `{root}` cannot be"),
            ));
        }
        return Ok(Vec::new());
    }

    let mut taken: Vec<Production<'a, V>> = Vec::new();
    let mut pending: Vec<AnyNonTerminal<'a, V>> = vec![root];
    while let Some(wanted) = pending.pop() {
        let position = taken.len();
        let missing = || {
            RestoreError::new(
                position,
                format!("the parse ends before a production of `{wanted}`"),
            )
        };
        let production = own(tables, position, parse.next().ok_or_else(missing)?)?;
        if production.lhs() != wanted {
            return Err(RestoreError::new(
                position,
                format!("expected a production of `{wanted}`, found `{production}`"),
            ));
        }
        taken.push(production);
        for symbol in production.rhs().rev() {
            if let Symbol::NonTerminal(child) = symbol {
                pending.push(child);
            }
        }
    }
    match parse.next() {
        Some(extra) => Err(RestoreError::new(
            taken.len(),
            format!("`{extra}` comes after the parse is complete"),
        )),
        None => Ok(taken),
    }
}

/// The leftmost derivation from `root` whose productions `parse` has in the order of their
/// reductions.
pub(super) fn from_bottom_up<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    root: V::NonTerminal,
    parse: &[Production<'a, V>],
) -> Result<Vec<Production<'a, V>>, RestoreError> {
    // The subtree of production n is `parse[subtree_starts[n]..=n]`.
    let mut subtree_starts: Vec<usize> = Vec::with_capacity(parse.len());
    for (position, &production) in parse.iter().enumerate() {
        let mut start = position;
        for symbol in own(tables, position, production)?.rhs().rev() {
            let Symbol::NonTerminal(child) = symbol else {
                continue;
            };
            if start == 0 || parse[start - 1].lhs() != child {
                return Err(RestoreError::new(
                    position,
                    format!("`{production}` lacks a complete `{child}` before it"),
                ));
            }
            start = subtree_starts[start - 1];
        }
        subtree_starts.push(start);
    }
    let wanted = tables.nonterminal(root);
    if parse
        .last()
        .is_some_and(|last| last.lhs() != wanted || subtree_starts[parse.len() - 1] != 0)
    {
        return Err(RestoreError::new(
            parse.len(),
            format!("the productions do not add up to one `{wanted}`"),
        ));
    }

    let mut pending: Vec<usize> = parse.len().checked_sub(1).into_iter().collect();
    let top_down = core::iter::from_fn(|| {
        let position = pending.pop()?;
        let mut end = position;
        while end > subtree_starts[position] {
            pending.push(end - 1);
            end = subtree_starts[end - 1];
        }
        Some(parse[position])
    });
    from_top_down(tables, root, top_down)
}
