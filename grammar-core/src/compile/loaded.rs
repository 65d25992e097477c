//! The vocabulary of grammars that are read at run time.

use crate::bnf::ids::{NonTerminalId, RuleId, TerminalId};
use crate::tables::{AnyNonTerminal, Indexed, Vocabulary};

/// The [`Vocabulary`] of a grammar that is read at run time: plain indices.
///
/// *Needs the Cargo feature `std`.*
///
/// An index means something only to the tables that it came from. Given to other tables it names
/// some other item, or makes the call panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Loaded {}

impl Vocabulary for Loaded {
    type Terminal = TerminalId;
    type NonTerminal = NonTerminalId;
    type Rule = RuleId;

    const IS_CONSTANT: bool = false;
    const VERSION: &'static str = crate::tables::layout::VERSION;
}

macro_rules! indexed {
    ($($Id:ident),*) => {$(
        impl Indexed for $Id {
            #[inline]
            fn index(self) -> usize {
                $Id::index(self)
            }
        }
    )*};
}

indexed!(TerminalId, NonTerminalId, RuleId);

impl PartialEq<NonTerminalId> for AnyNonTerminal<'_, Loaded> {
    fn eq(&self, written: &NonTerminalId) -> bool {
        self.index() == written.index()
    }
}
