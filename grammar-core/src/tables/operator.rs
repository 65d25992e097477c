//! What a hand-written top-down parser asks of an alternative: what it begins with, and how tightly
//! it binds.

use core::fmt;

pub use super::layout::operator::Fixity;
use super::layout::operator::{OperatorRecord, RuleFacts};
use super::one_of::{OneOf, TerminalIter};
use super::{Indexed, Tables, Terminals, Vocabulary};
use crate::tables::handle::compared_by;

/// An alternative that is an operator, with the binding powers that its precedence levels give a
/// Pratt loop.
///
/// A loop that was called with the power `least` takes an operator whose
/// [`left_power`](Self::left_power) is above it, and leaves one that is below it to its caller. The
/// two are equal only for an operator that does not [chain](Self::chains), which is a syntax error
/// there. The outermost loop starts with zero.
///
/// ```
/// # #[cfg(feature = "std")] {
/// let text = "precedence { left '+'; right '^'; } e:: e '+' e | e '^' e | 'n'";
/// let tables = text.parse::<grammar_core::Grammar>()?.remove_epsilon()?;
/// let terminal = |sign| tables.terminal_for_literal(sign).unwrap();
/// let operator = |sign| tables.operator_after(tables.start(), terminal(sign)).unwrap();
/// assert!(operator("+").right_power() > Some(operator("+").left_power()));
/// assert!(operator("^").right_power() < Some(operator("^").left_power()));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Operator<V: Vocabulary> {
    rule: V::Rule,
    record: OperatorRecord,
}

impl<V: Vocabulary> Operator<V> {
    /// The alternative. If several begin with one operator, it is the first of them.
    pub const fn rule(self) -> V::Rule {
        self.rule
    }

    /// Where the operator stands among its operands.
    pub const fn fixity(self) -> Fixity {
        self.record.fixity
    }

    /// How tightly it binds the operand before it. It is zero for an operator that has none.
    pub const fn left_power(self) -> u32 {
        self.record.left_power
    }

    /// The power with which to parse the operand that ends the alternative, if one does. An operand
    /// between two terminals is parsed with zero.
    pub const fn right_power(self) -> Option<u32> {
        if self.record.right_power == 0 {
            None
        } else {
            Some(self.record.right_power)
        }
    }

    /// Whether another operator of its precedence level may follow without brackets, which is so if
    /// the level is `left` or `right`.
    pub const fn chains(self) -> bool {
        self.record.chains
    }
}

impl<V: Vocabulary> Tables<V> {
    /// The operator that `terminal` is where an operand of `nonterminal` should begin, if it is one
    /// and has a precedence level. It is `None` if the terminal can also begin an alternative that
    /// is not such an operator.
    ///
    /// # Panics
    ///
    /// It may panic on a nonterminal of another loaded grammar.
    pub fn prefix_operator(
        &self,
        nonterminal: V::NonTerminal,
        terminal: V::Terminal,
    ) -> Option<Operator<V>> {
        self.__operator(nonterminal.index(), terminal.index(), false)
    }

    /// The operator that `terminal` is after an operand of `nonterminal`, if it is one and has a
    /// precedence level.
    ///
    /// # Panics
    ///
    /// It may panic on a nonterminal of another loaded grammar.
    pub fn operator_after(
        &self,
        nonterminal: V::NonTerminal,
        terminal: V::Terminal,
    ) -> Option<Operator<V>> {
        self.__operator(nonterminal.index(), terminal.index(), true)
    }

    /// The terminals for which [`operator_after`](Self::operator_after) gives an operator. They
    /// collect into a `TerminalSet`, and the cursor takes them as they are.
    ///
    /// # Panics
    ///
    /// It may panic on a nonterminal of another loaded grammar.
    pub fn operators_after(
        &self,
        nonterminal: V::NonTerminal,
    ) -> impl Iterator<Item = V::Terminal> + Clone + OneOf<V::Terminal> {
        let operators = self.operators();
        let row = if operators.is_empty() {
            operators
        } else {
            operators.row(nonterminal.index())
        };
        TerminalIter(
            OperatorRecord::after_operand(row).map(|terminal| self.terminals()[terminal as usize]),
        )
    }

    #[doc(hidden)]
    #[inline]
    pub const fn __operator(
        &self,
        nonterminal: usize,
        terminal: usize,
        follows_operand: bool,
    ) -> Option<Operator<V>> {
        if self.operators().is_empty() {
            return None;
        }
        match OperatorRecord::find(
            self.operators().row(nonterminal),
            terminal as u32,
            follows_operand,
        ) {
            Some(record) => Some(Operator {
                rule: self.rule_values()[record.rule as usize],
                record,
            }),
            None => None,
        }
    }

    /// The terminals that the sentences of an alternative begin with.
    ///
    /// # Panics
    ///
    /// It may panic on an alternative of another loaded grammar.
    pub fn rule_first(&self, rule: V::Rule) -> Terminals<'_, V> {
        self.__first_of_rule(rule.index())
    }

    /// The one alternative of `nonterminal` that can begin with `terminal`. It is `None` if none or
    /// several can.
    ///
    /// ```
    /// # #[cfg(feature = "std")] {
    /// let tables = "s:: 'a' | 'b' | 'b' 'c'".parse::<grammar_core::Grammar>()?.remove_epsilon()?;
    /// let predict = |text| tables.predict(tables.start(),
    /// tables.terminal_for_literal(text).unwrap()); assert_eq!(["a", "b", "c"].map(predict),
    /// [Some(tables.rules()[0]), None, None]);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn predict(&self, nonterminal: V::NonTerminal, terminal: V::Terminal) -> Option<V::Rule> {
        let owners = self.owners();
        let first = owners.partition_point(|owner| owner < nonterminal.index());
        let own = (first..owners.len()).take_while(|&rule| owners.get(rule) == nonterminal.index());
        let mut beginning = own.filter(|&rule| self.__first_of_rule(rule).contains(terminal));
        let only = beginning.next().filter(|_| beginning.next().is_none())?;
        Some(self.rules()[only])
    }

    /// Whether an alternative derives the empty sentence.
    ///
    /// # Panics
    ///
    /// It may panic on an alternative of another loaded grammar.
    pub fn rule_is_nullable(&self, rule: V::Rule) -> bool {
        self.__is_nullable_rule(rule.index())
    }

    #[doc(hidden)]
    #[inline]
    pub const fn __first_of_rule(&self, rule: usize) -> Terminals<'_, V> {
        Terminals::new(
            self,
            RuleFacts::read(self.rule_facts().word(rule)).first as usize,
        )
    }

    #[doc(hidden)]
    #[inline]
    pub const fn __is_nullable_rule(&self, rule: usize) -> bool {
        RuleFacts::read(self.rule_facts().word(rule)).is_nullable
    }
}

compared_by!(Operator<V>, |operator| operator.record);

impl<V: Vocabulary> fmt::Debug for Operator<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Operator")
            .field("rule", &self.rule)
            .field("fixity", &self.fixity())
            .field("left_power", &self.left_power())
            .field("right_power", &self.right_power())
            .field("chains", &self.chains())
            .finish()
    }
}
