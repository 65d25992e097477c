//! Finds the level of each plain production.
//!
//! As in yacc, it is that of the `%prec`, or else that of the last terminal. Beyond yacc, a
//! production that has neither takes the level of whichever operator a group or a rule of single
//! terminals supplies.

use super::plain::Plain;
use crate::compile::resolve::levels::LevelId;
use crate::compile::resolve::resolved::Resolved;
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::{NonTerminalId, ProductionId};

/// Where a production gets its level from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Precedence {
    None,
    Fixed(LevelId),
    /// It has the level of the production that this nonterminal is read with.
    Operator(NonTerminalId),
}

impl Precedence {
    pub(crate) fn fixed(self) -> Option<LevelId> {
        match self {
            Precedence::Fixed(level) => Some(level),
            _ => None,
        }
    }
}

pub(super) fn assign(resolved: &Resolved<'_>, plain: &mut Plain) {
    let Plain {
        bnf, provenance, ..
    } = plain;
    let helpers = &plain.helpers;
    let level = |symbol: &SymbolId| resolved.terminal_level(symbol.terminal()?);
    let mut is_operator: Vec<bool> = bnf
        .nonterminals()
        .map(|lhs| {
            let is_single = |production: ProductionId| match bnf.rhs(production) {
                [only] => only.is_terminal() && !only.is_optional(),
                _ => false,
            };
            bnf.productions_of(lhs).all(is_single)
                && bnf
                    .symbols_of(lhs)
                    .iter()
                    .any(|symbol| level(symbol).is_some())
        })
        .collect();
    // A helper is made after those inside it, so this order meets each group before the productions
    // that use it.
    let spliced: Vec<NonTerminalId> = bnf
        .nonterminals()
        .filter(|&lhs| helpers.is_spliced(lhs))
        .collect();
    let mut has_prec: Vec<bool> = vec![false; provenance.len()];
    for lhs in spliced
        .iter()
        .copied()
        .chain(bnf.nonterminals().filter(|&lhs| !helpers.is_spliced(lhs)))
    {
        for production in bnf.productions_of(lhs) {
            let rhs = bnf.rhs(production);
            let source = &mut provenance[production.index()];
            let prec = resolved.alternatives[source.rule.index()]
                .alternative
                .prec
                .filter(|_| !helpers.is_spliced(lhs));
            has_prec[production.index()] = prec.is_some();
            let last_terminal = rhs
                .iter()
                .rfind(|symbol| symbol.is_terminal() && !symbol.is_optional());
            let supplied = rhs
                .iter()
                .rev()
                .find_map(|symbol| match symbol.nonterminal() {
                    Some(used) => is_operator[used.index()].then_some(Precedence::Operator(used)),
                    None => level(symbol)
                        .filter(|_| symbol.is_optional())
                        .map(Precedence::Fixed),
                });
            source.precedence = match prec {
                Some(prec) => resolved.word_level(prec.word).map(Precedence::Fixed),
                None => last_terminal
                    .and_then(level)
                    .map(Precedence::Fixed)
                    .or(supplied),
            }
            .unwrap_or(Precedence::None);
        }
        if helpers.is_spliced(lhs) {
            let is_list = bnf
                .symbols_of(lhs)
                .iter()
                .any(|symbol| symbol.nonterminal() == Some(lhs));
            is_operator[lhs.index()] = !is_list
                && provenance[bnf.run(lhs)]
                    .iter()
                    .any(|source| source.precedence != Precedence::None);
        }
    }
    pass_to_last_helpers(plain, &spliced, has_prec);
}

/// What the productions that end in one helper have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Users {
    None,
    Agree {
        precedence: Precedence,
        has_prec: bool,
    },
    Differ,
}

/// A group or a list at the end of an alternative finishes at the moment when the alternative does,
/// so it is there that the alternative's level has to decide. A `%prec` replaces the helper's own
/// level. Any other level is passed on only to a helper that has none.
fn pass_to_last_helpers(plain: &mut Plain, spliced: &[NonTerminalId], mut has_prec: Vec<bool>) {
    let Plain {
        bnf, provenance, ..
    } = plain;
    let helpers = &plain.helpers;
    let mut users: Vec<Users> = vec![Users::None; bnf.nonterminal_count()];
    for lhs in bnf
        .nonterminals()
        .filter(|&lhs| !helpers.is_spliced(lhs))
        .chain(spliced.iter().rev().copied())
    {
        let inherited = users[lhs.index()];
        for production in bnf.productions_of(lhs) {
            let own = &mut provenance[production.index()].precedence;
            if let Users::Agree {
                precedence: given @ Precedence::Fixed(_),
                has_prec: replaces,
            } = inherited
                && (replaces || *own == Precedence::None)
            {
                *own = given;
                has_prec[production.index()] = replaces;
            }
            if let Some(last) = bnf
                .rhs(production)
                .last()
                .and_then(|symbol| symbol.nonterminal())
                && last != lhs
                && helpers.is_spliced(last)
            {
                let this = Users::Agree {
                    precedence: *own,
                    has_prec: has_prec[production.index()],
                };
                users[last.index()] =
                    if users[last.index()] == Users::None || users[last.index()] == this {
                        this
                    } else {
                        Users::Differ
                    };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::worked;

    #[test]
    fn a_level_comes_from_prec_or_the_last_terminal_or_an_operator() {
        let text = "precedence { left '+'; left '*'; } e:: e '+' e | '+' e %prec '*' | e op e | \
                    'n' ; op:: '*'";
        let found = worked::lowered(text, |_, plain| {
            plain.provenance[..4]
                .iter()
                .map(|source| source.precedence)
                .collect::<Vec<_>>()
        });
        assert_eq!(
            found,
            [
                Precedence::Fixed(LevelId(0)),
                Precedence::Fixed(LevelId(1)),
                Precedence::Operator(NonTerminalId(1)),
                Precedence::None
            ]
        );
    }
}
