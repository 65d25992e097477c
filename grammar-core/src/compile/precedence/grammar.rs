//! The grammar that a back end builds its table on: every production has one fixed precedence
//! level, or none.
//!
//! In `e:: e op e`, the level depends on the operator that `op` was. So `op` is split into a
//! nonterminal for each of its precedence levels, and each production that uses it is copied for
//! each of them. The copies stay inside the table: a parser still reports the ε-free production
//! that a copy came from.

use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::limits::{self, Overflow, Tally};
use crate::compile::lower::plain::Precedence;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::stage::Stage;
use crate::util::graph::{Components, Graph};

pub(crate) struct PrecedenceGrammar {
    pub(crate) bnf: Bnf,
    /// By production: the emitted production that it is, or is a copy of.
    pub(crate) sources: Vec<ProductionId>,
    /// By production.
    pub(crate) levels: Vec<Option<LevelId>>,
    /// By nonterminal: the one that it is, or was split from.
    pub(crate) originals: Vec<NonTerminalId>,
}

/// A part of a nonterminal: those of its productions that have one precedence level.
#[derive(Clone, Copy)]
struct Part {
    nonterminal: NonTerminalId,
    level: Option<LevelId>,
}

/// A production in which each nonterminal that is split has been replaced by one of its parts.
#[derive(Clone)]
struct Instantiated {
    source: ProductionId,
    rhs: Vec<SymbolId>,
    level: Option<LevelId>,
}

impl PrecedenceGrammar {
    /// Splits the `operators`, and the operators that their own precedence levels come from.
    /// `precedences` has one for each production of `stage`.
    pub(crate) fn new(
        stage: &Stage<'_>,
        precedences: &[Precedence],
        operators: &[NonTerminalId],
    ) -> Result<Self, Overflow> {
        let bnf = stage.bnf();
        if operators.is_empty() {
            let levels = precedences
                .iter()
                .map(|precedence| precedence.fixed())
                .collect();
            return Ok(PrecedenceGrammar {
                bnf: bnf.clone(),
                sources: bnf.productions().collect(),
                levels,
                originals: bnf.nonterminals().collect(),
            });
        }
        let mut splitter = Splitter {
            stage,
            precedences,
            parts: vec![Vec::new(); bnf.nonterminal_count()],
            size: Tally::new(),
        };
        let mut originals: Vec<NonTerminalId> = bnf.nonterminals().collect();
        let mut added: Vec<Vec<Instantiated>> = Vec::new();
        for operator in splitter.innermost_first(operators) {
            let productions = splitter.instantiate(operator)?;
            let mut levels: Vec<Option<LevelId>> = Vec::new();
            for production in &productions {
                if !levels.contains(&production.level) {
                    levels.push(production.level)
                }
            }
            if let [level] = levels[..] {
                splitter.parts[operator.index()].push(Part {
                    nonterminal: operator,
                    level,
                });
                continue;
            }
            for level in levels {
                splitter.parts[operator.index()].push(Part {
                    nonterminal: NonTerminalId::new(originals.len()),
                    level,
                });
                originals.push(operator);
                stage
                    .synthetics
                    .check_room(added.len() + 1, stage.rule(productions[0].source))?;
                added.push(
                    productions
                        .iter()
                        .filter(|production| production.level == level)
                        .cloned()
                        .collect(),
                );
            }
        }
        let rules: Vec<Vec<Instantiated>> = bnf
            .nonterminals()
            .map(|lhs| splitter.instantiate(lhs))
            .collect::<Result<_, _>>()?;
        let mut with_precedence = PrecedenceGrammar {
            bnf: Bnf::with_capacity(0, 0),
            sources: Vec::new(),
            levels: Vec::new(),
            originals,
        };
        for productions in rules.iter().chain(&added) {
            for Instantiated { source, rhs, level } in productions {
                with_precedence.bnf.rhs.extend(rhs);
                with_precedence.bnf.close_production();
                with_precedence.sources.push(*source);
                with_precedence.levels.push(*level);
            }
            with_precedence.bnf.close_nonterminal();
        }
        Ok(with_precedence)
    }
}

struct Splitter<'a> {
    stage: &'a Stage<'a>,
    precedences: &'a [Precedence],
    /// By nonterminal. It is empty for one that is not split.
    parts: Vec<Vec<Part>>,
    size: Tally,
}

impl Splitter<'_> {
    /// The nonterminals to split, each after those that it uses.
    fn innermost_first(&self, operators: &[NonTerminalId]) -> Vec<NonTerminalId> {
        let bnf = self.stage.bnf();
        let supplier = |production: ProductionId| match self.precedences[production.index()] {
            Precedence::Operator(inner) => Some((bnf.lhs(production).0, inner.0)),
            _ => None,
        };
        let suppliers = Graph::grouped(
            bnf.nonterminal_count(),
            &bnf.productions().filter_map(supplier).collect::<Vec<_>>(),
        );
        let is_split = crate::util::graph::reachable(
            &suppliers,
            operators.iter().map(|operator| operator.index()),
        );
        let mut uses = Graph::new();
        for lhs in bnf.nonterminals() {
            let used = bnf
                .symbols_of(lhs)
                .iter()
                .filter_map(|symbol| symbol.nonterminal());
            for used in used.filter(|used| is_split[lhs.index()] && is_split[used.index()]) {
                uses.push(used.0);
            }
            uses.close_row();
        }
        Components::find(&uses)
            .members
            .items()
            .iter()
            .filter(|&&lhs| is_split[lhs as usize])
            .map(|&lhs| NonTerminalId(lhs))
            .collect()
    }

    fn instantiate(&mut self, lhs: NonTerminalId) -> Result<Vec<Instantiated>, Overflow> {
        const ADVICE: &str = "give the alternatives that use several rules of operators a \
                               `%prec`, or move parts of them into rules of their own";
        let bnf = self.stage.bnf();
        let mut all: Vec<Instantiated> = Vec::new();
        for source in bnf.productions_of(lhs) {
            let rhs = bnf.rhs(source);
            let precedence = self.precedences[source.index()];
            let parts_of = |symbol: SymbolId| {
                symbol
                    .nonterminal()
                    .map_or(&[][..], |used| &self.parts[used.index()])
            };
            let copies = rhs.iter().fold(1u64, |copies, &symbol| {
                copies.saturating_mul(parts_of(symbol).len().max(1) as u64)
            });
            self.size.add(
                copies.saturating_mul(rhs.len() as u64),
                self.stage.rule(source),
            );
            self.size.check(limits::AUTOMATON_STEPS, ADVICE)?;
            for mut choice in 0..copies as usize {
                let mut copy = Instantiated {
                    source,
                    rhs: rhs.to_vec(),
                    level: precedence.fixed(),
                };
                for symbol in &mut copy.rhs {
                    let parts = parts_of(*symbol);
                    let Some(part) = choice.checked_rem(parts.len()).map(|index| parts[index])
                    else {
                        continue;
                    };
                    if symbol.nonterminal().map(Precedence::Operator) == Some(precedence) {
                        copy.level = part.level;
                    }
                    *symbol = part.nonterminal.into();
                    choice /= parts.len();
                }
                all.push(copy);
            }
        }
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::worked;

    #[test]
    fn a_rule_of_operators_is_split_by_level() {
        worked::staged(
            "precedence { left plus minus; left times; } e:: e op e | n ; op:: plus | times | \
             minus",
            |stage| {
                let precedences: Vec<Precedence> = stage
                    .bnf()
                    .productions()
                    .map(|production| stage.provenance(production).precedence)
                    .collect();
                let with_precedence =
                    PrecedenceGrammar::new(&stage, &precedences, &[NonTerminalId(1)]).unwrap();
                assert_eq!(
                    worked::show(stage.resolved, &with_precedence.bnf),
                    "e:: e h1 e | e h2 e | n ; op:: plus | times | minus ; h1:: plus | minus ; \
                     h2:: times"
                );
                assert_eq!(
                    with_precedence.levels[..3],
                    [Some(LevelId(0)), Some(LevelId(1)), None]
                );
            },
        );
    }
}
