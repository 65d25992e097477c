//! The records of the `operators` and `rule_facts` columns, which a hand-written top-down parser
//! reads.

use super::column::Column;

/// Where an operator stands among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fixity {
    /// Before one operand, as in `'-' e`.
    Prefix,
    /// Between two operands, as in `e '+' e`.
    Infix,
    /// After one operand, as in `e '!'`.
    Postfix,
    /// With further symbols, as in `e '[' e ']'`, `e '?' e ':' e` or `"if" e "then" e`.
    Mixfix,
}

/// An operator of a rule. The records of one rule are in the order of their keys.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct OperatorRecord {
    pub(crate) terminal: u32,
    pub(crate) follows_operand: bool,
    pub(crate) rule: u32,
    pub(crate) fixity: Fixity,
    pub(crate) chains: bool,
    pub(crate) left_power: u32,
    /// Every real power is positive, so zero stands for an alternative that does not end in an
    /// operand.
    pub(crate) right_power: u32,
}

impl OperatorRecord {
    const WORDS: usize = 5;
    const FIXITIES: [Fixity; 4] = [
        Fixity::Prefix,
        Fixity::Infix,
        Fixity::Postfix,
        Fixity::Mixfix,
    ];

    pub(crate) const fn key(terminal: u32, follows_operand: bool) -> u32 {
        terminal << 1 | follows_operand as u32
    }

    pub(crate) const fn pack(self) -> [u32; Self::WORDS] {
        [
            Self::key(self.terminal, self.follows_operand),
            self.rule,
            (self.fixity as u32) << 1 | self.chains as u32,
            self.left_power,
            self.right_power,
        ]
    }

    /// The terminals of those records in one `row` that follow an operand.
    pub(crate) fn after_operand(row: Column<'_>) -> impl Iterator<Item = u32> + Clone {
        let keys = row.iter().step_by(Self::WORDS);
        keys.filter(|key| key & 1 == 1).map(|key| key as u32 >> 1)
    }

    /// The record with this key in one `row`, by binary search.
    pub(crate) const fn find(
        row: Column<'_>,
        terminal: u32,
        follows_operand: bool,
    ) -> Option<Self> {
        let mut low = 0;
        let mut high = row.len() / Self::WORDS;
        let wanted = Self::key(terminal, follows_operand);
        while low < high {
            let middle = low.midpoint(high);
            let [key, rule, flags, left_power, right_power] = row.record(middle);
            if key == wanted {
                return Some(OperatorRecord {
                    terminal,
                    follows_operand,
                    rule,
                    fixity: Self::FIXITIES[flags as usize >> 1],
                    chains: flags & 1 == 1,
                    left_power,
                    right_power,
                });
            }
            if key < wanted {
                low = middle + 1
            } else {
                high = middle
            }
        }
        None
    }
}

/// What a written alternative begins with.
#[derive(Clone, Copy)]
pub(crate) struct RuleFacts {
    /// Its FIRST set, as a row of `sets`.
    pub(crate) first: u32,
    pub(crate) is_nullable: bool,
}

impl RuleFacts {
    #[inline]
    pub(crate) const fn pack(self) -> u32 {
        self.first << 1 | self.is_nullable as u32
    }

    #[inline]
    pub(crate) const fn read(word: u32) -> Self {
        RuleFacts {
            first: word >> 1,
            is_nullable: word & 1 == 1,
        }
    }
}
