//! What both back ends need in order to use precedence, and the operators of a hand-written Pratt
//! loop.
//!
//! `resolve::levels` says what two levels decide, and `lower::precedence` gives each plain
//! production its precedence level.

pub(crate) mod grammar;
pub(crate) mod pratt;

use crate::bnf::ids::{RuleId, TerminalId};

/// A reason to warn about how precedence has resolved a conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum PrecedenceWarning {
    /// This alternative has its precedence level from an operand, and that level decides against
    /// the terminal.
    OperandLevel(RuleId, TerminalId),
    /// The level of this empty alternative makes yacc choose by a context that the table does not
    /// tell apart.
    DiffersFromYacc(RuleId),
}
