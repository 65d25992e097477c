//! What both back ends need in order to use precedence, and the operators of a hand-written Pratt
//! loop.
//!
//! `resolve::levels` says what two levels decide, and `lower::precedence` gives each plain
//! production its level.

pub(crate) mod grammar;
pub(crate) mod pratt;

use crate::runtime::ids::{RuleId, TerminalId};

/// A way in which a level settles a choice that deserves a warning.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum PrecedenceWarning {
    /// This alternative has its level from an operand, and that level decides against the terminal.
    OperandLevel(RuleId, TerminalId),
    /// The level of this empty alternative makes yacc choose by a context that the table does not
    /// tell apart.
    DiffersFromYacc(RuleId),
}
