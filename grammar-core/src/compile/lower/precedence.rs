//! Finds the level of each plain production.
//!
//! As in yacc, it is that of the `%prec`, or else that of the last terminal. Beyond yacc, a
//! production that has neither takes the level of whichever operator a group or a rule of single
//! terminals supplies.

use super::plain::{Plain, Precedence};
use crate::bnf::ids::NonTerminalId;
use crate::bnf::{Bnf, SymbolId};
use crate::compile::analysis::derives;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::resolve::resolved::Resolved;
use crate::util::graph::Components;

/// How a nonterminal can give a precedence level to a production that uses it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PrecedenceSupply {
    None,
    /// It is a group with operators in it, so it gives their precedence levels wherever it stands.
    Always,
    /// It is a choice of single terminals, which are operators only beside an operand. Anywhere
    /// else it is an operand itself, and its precedence resolves no conflict.
    Direct,
    /// It is a choice that has rules of single terminals in it, as in `op:: add_op | mul_op`. It
    /// gives a precedence level only beside an operand.
    Indirect,
}

/// By nonterminal: what it supplies as a choice of single symbols. `components` are those of the
/// graph from each nonterminal to the ones that it uses.
fn single_symbols(
    resolved: &Resolved<'_>,
    bnf: &Bnf,
    components: &Components,
) -> Vec<PrecedenceSupply> {
    let mut supplies: Vec<PrecedenceSupply> = vec![PrecedenceSupply::None; bnf.nonterminal_count()];
    let mut is_single: Vec<bool> = vec![false; bnf.nonterminal_count()];
    for lhs in components
        .members
        .items()
        .iter()
        .map(|&lhs| NonTerminalId(lhs))
    {
        let symbols = bnf.symbols_of(lhs);
        is_single[lhs.index()] = bnf
            .productions_of(lhs)
            .all(|production| bnf.rhs(production).len() == 1)
            && symbols.iter().all(|symbol| {
                !symbol.is_optional() && (symbol.is_terminal() || is_single[symbol.index()])
            });
        let has_level = |symbol: &SymbolId| match symbol.terminal() {
            Some(terminal) => resolved.terminal_level(terminal).is_some(),
            None => supplies[symbol.index()] != PrecedenceSupply::None,
        };
        if is_single[lhs.index()] && symbols.iter().any(has_level) {
            supplies[lhs.index()] = if symbols.iter().all(|symbol| symbol.is_terminal()) {
                PrecedenceSupply::Direct
            } else {
                PrecedenceSupply::Indirect
            };
        }
    }
    supplies
}

/// The precedence that the symbols `rhs` supply, and whether it is that of an operand. `is_operand`
/// tells the symbols that lead back to the production's own rule.
fn supplied(
    resolved: &Resolved<'_>,
    rhs: &[SymbolId],
    supplies: &[PrecedenceSupply],
    is_operand: impl Fn(SymbolId) -> bool,
) -> Option<(Precedence, bool)> {
    let supply = |symbol: SymbolId| {
        symbol
            .nonterminal()
            .map_or(PrecedenceSupply::None, |used| supplies[used.index()])
    };
    let stands_between = |symbol: &&SymbolId| {
        !is_operand(**symbol)
            && supply(**symbol) == PrecedenceSupply::None
            && (symbol.is_optional() || !symbol.is_terminal())
    };
    let is_beside_operand = |at: usize| {
        let neighbours = [
            rhs[..at].iter().rfind(|symbol| !stands_between(symbol)),
            rhs[at + 1..].iter().find(|symbol| !stands_between(symbol)),
        ];
        neighbours
            .into_iter()
            .flatten()
            .any(|&symbol| is_operand(symbol))
    };
    let of_operator =
        (0..rhs.len())
            .rev()
            .find_map(|at| match (rhs[at].nonterminal(), supply(rhs[at])) {
                (None, _) => resolved
                    .terminal_level(rhs[at].terminal().filter(|_| rhs[at].is_optional())?)
                    .map(Precedence::Fixed),
                (_, PrecedenceSupply::None) => None,
                (Some(used), supply) => (supply == PrecedenceSupply::Always
                    || is_beside_operand(at))
                .then_some(Precedence::Operator(used)),
            });
    let of_operand = || {
        rhs.iter()
            .rfind(|&&symbol| supply(symbol) == PrecedenceSupply::Direct)?
            .nonterminal()
    };
    of_operator
        .map(|found| (found, false))
        .or_else(|| Some((Precedence::Operator(of_operand()?), true)))
}

pub(super) fn assign(resolved: &Resolved<'_>, plain: &mut Plain) {
    let Plain {
        bnf, provenance, ..
    } = plain;
    let synthetics = &plain.synthetics;
    let components = Components::find(&derives::uses(bnf));
    let mut supplies = single_symbols(resolved, bnf, &components);
    let cycles = components.of;
    // A synthetic nonterminal is made after those inside it, so this order meets each group before
    // the productions that use it.
    let synthetics_in_order: Vec<NonTerminalId> = bnf
        .nonterminals()
        .filter(|&lhs| synthetics.is_synthetic(lhs))
        .collect();
    let mut has_prec: Vec<bool> = vec![false; provenance.len()];
    for lhs in synthetics_in_order.iter().copied().chain(
        bnf.nonterminals()
            .filter(|&lhs| !synthetics.is_synthetic(lhs)),
    ) {
        let is_operand = |symbol: SymbolId| {
            !symbol.is_terminal() && cycles[symbol.index()] == cycles[lhs.index()]
        };
        for production in bnf.productions_of(lhs) {
            let rhs = bnf.rhs(production);
            let source = &mut provenance[production.index()];
            let prec = resolved.alternatives[source.rule.index()]
                .alternative
                .prec
                .filter(|_| !synthetics.is_synthetic(lhs));
            has_prec[production.index()] = prec.is_some();
            let last_terminal = rhs
                .iter()
                .rev()
                .filter(|symbol| !symbol.is_optional())
                .find_map(|symbol| symbol.terminal());
            let own = |level: LevelId| (Precedence::Fixed(level), false);
            let passed_on = || Some((Precedence::Operator(rhs[0].nonterminal()?), true));
            (source.precedence, source.has_operand_precedence) = match prec {
                Some(prec) => resolved.word_level(prec.word).map(own),
                None if supplies[lhs.index()] == PrecedenceSupply::Indirect
                    && !rhs[0].is_terminal() =>
                {
                    passed_on().filter(|_| supplies[rhs[0].index()] != PrecedenceSupply::None)
                }
                None => last_terminal
                    .and_then(|terminal| resolved.terminal_level(terminal))
                    .map(own)
                    .or_else(|| supplied(resolved, rhs, &supplies, is_operand)),
            }
            .unwrap_or((Precedence::None, false));
        }
        let is_list = bnf
            .symbols_of(lhs)
            .iter()
            .any(|symbol| symbol.nonterminal() == Some(lhs));
        if synthetics.is_synthetic(lhs) && !is_list {
            let mut with_precedence = provenance[bnf.run(lhs)]
                .iter()
                .filter(|source| source.precedence != Precedence::None)
                .peekable();
            if with_precedence.peek().is_some() {
                supplies[lhs.index()] =
                    if with_precedence.all(|source| source.has_operand_precedence) {
                        PrecedenceSupply::Direct
                    } else {
                        PrecedenceSupply::Always
                    };
            }
        }
    }
    pass_to_last_synthetics(plain, &synthetics_in_order, has_prec);
}

/// What the productions that end in one synthetic nonterminal have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Users {
    None,
    Agree {
        precedence: Precedence,
        has_prec: bool,
    },
    Differ,
}

/// Passes the level of an alternative on to the group or list that ends it. In `e:: '-' (e | f)`,
/// the parser has to reduce the group first, so the conflict arises there. A `%prec` replaces the
/// synthetic nonterminal's own precedence level. Any other level is passed on only to a synthetic
/// nonterminal that has none.
fn pass_to_last_synthetics(
    plain: &mut Plain,
    synthetics_in_order: &[NonTerminalId],
    mut has_prec: Vec<bool>,
) {
    let Plain {
        bnf, provenance, ..
    } = plain;
    let synthetics = &plain.synthetics;
    let mut users: Vec<Users> = vec![Users::None; bnf.nonterminal_count()];
    for lhs in bnf
        .nonterminals()
        .filter(|&lhs| !synthetics.is_synthetic(lhs))
        .chain(synthetics_in_order.iter().rev().copied())
    {
        let inherited = users[lhs.index()];
        for production in bnf.productions_of(lhs) {
            let source = &mut provenance[production.index()];
            let own = &mut source.precedence;
            if let Users::Agree {
                precedence: given @ Precedence::Fixed(_),
                has_prec: replaces,
            } = inherited
                && (replaces || *own == Precedence::None)
            {
                *own = given;
                has_prec[production.index()] = replaces;
                source.has_operand_precedence = false;
            }
            if let Some(last) = bnf
                .rhs(production)
                .last()
                .and_then(|symbol| symbol.nonterminal())
                && last != lhs
                && synthetics.is_synthetic(last)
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
    use crate::compile::resolve::resolved::LevelId;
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
