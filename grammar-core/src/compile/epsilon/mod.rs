//! ε-removal, which every grammar goes through.
//!
//! `nullable` finds the symbols that can be empty. `cut` shortens the productions that have many of
//! them. `expand` copies each production once for every way to leave those symbols out, and
//! `origins` records what each copy left out, so that a parse can be restored to a tree over the
//! written rules.

pub(crate) mod cut;
pub(crate) mod expand;
pub(crate) mod nullable;
pub(crate) mod origins;
pub(crate) mod variant;

use std::borrow::Cow;

use self::cut::Tails;
use self::expand::EpsilonFree;
use self::nullable::Derives;
use crate::bnf::ids::NonTerminalId;
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::options::Epsilon;

/// A grammar before and after ε-removal.
pub(crate) struct Removal<'a> {
    /// The grammar that was expanded: the given one, with its long productions cut.
    pub(crate) plain: Cow<'a, Plain>,
    /// The facts about `plain`.
    pub(crate) derives: Derives,
    pub(crate) epsilon_free: EpsilonFree,
}

/// Removes ε from a grammar whose productions are all productive.
pub(crate) fn remove<'a>(
    plain: Cow<'a, Plain>,
    starts: &[NonTerminalId],
    strategy: Epsilon,
    tails: Tails,
) -> Result<Removal<'a>, Overflow> {
    let terminals = plain.synthetics.terminals;
    let derives = Derives::new(&plain.bnf, terminals, starts);
    let (derives, plain) = match cut::cut(&plain, &derives, strategy, tails)? {
        Some(cut) => (derives.extended(&cut.bnf, terminals), Cow::Owned(cut)),
        None => (derives, plain),
    };
    let epsilon_free = expand::expand(&plain, &derives, strategy, &IndexSet::default())?;
    Ok(Removal {
        plain,
        derives,
        epsilon_free,
    })
}
