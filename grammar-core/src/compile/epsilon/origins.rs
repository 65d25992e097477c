//! Records how each ε-free production came about: its origin, and what restoring must put back.
//!
//! The fields are the columns of the same names in the tables.

use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId};
use crate::compile::epsilon::nullable::Derives;
use crate::compile::epsilon::variant::Variant;
use crate::compile::limits::{self, Overflow};
use crate::compile::lower::plain::{Plain, Provenance, Tail};
use crate::tables::Column;
use crate::tables::layout::empty::{EmptyRow, OmittedSymbol};
use crate::tables::layout::origin::{OmittedRuns, OriginRecord, WrittenPosition};
use crate::tables::layout::shape::Shape;
use crate::util::rows::Rows;

pub(crate) struct Expansions {
    /// By ε-free production: the plain production that it is a copy of, and what it leaves out.
    pub(crate) sources: Vec<Variant>,
    pub(crate) origins: Vec<u32>,
    pub(crate) omitted: Rows<u32>,
    pub(crate) positions: Rows<u32>,
    pub(crate) shapes: Vec<u32>,
    pub(crate) omitted_symbols: Rows<u32>,
    pub(crate) empties: Rows<u32>,
    /// By plain nonterminal.
    empty_derivations: Vec<Option<EmptyDerivation>>,
}

/// The one derivation of ε that the tree gets when a nullable nonterminal is omitted.
#[derive(Clone, Copy)]
struct EmptyDerivation {
    production: ProductionId,
    rule: RuleId,
    /// How many nodes it gives its parent.
    nodes: u64,
}

impl Expansions {
    pub(super) fn new(plain: &Plain, derives: &Derives, expected: usize) -> Result<Self, Overflow> {
        let bnf = &plain.bnf;
        let mut derivations: Vec<Option<EmptyDerivation>> = vec![None; bnf.nonterminal_count()];
        let children = |production: ProductionId| {
            bnf.rhs(production)
                .iter()
                .filter(|symbol| !symbol.is_optional())
                .map(|symbol| symbol.index())
        };
        for &production in &derives.nullable.proofs {
            let lhs = bnf.lhs(production);
            let source = plain.provenance[production.index()];
            let below = || children(production).filter_map(|child| derivations[child]);
            let rule = below()
                .next_back()
                .filter(|_| source.tail == Tail::Deciding)
                .map_or(source.rule, |tail| tail.rule);
            let nodes = below().map(|child| child.nodes).sum();
            limits::EMPTY_CHILDREN.check_at(
                nodes,
                rule,
                "move a part of it into a rule of its own",
            )?;
            derivations[lhs.index()] = Some(EmptyDerivation {
                production,
                rule,
                nodes: if plain.synthetics.has_node(lhs) {
                    1
                } else {
                    nodes
                },
            });
        }
        let mut empties: Rows<u32> = Rows::with_capacity(derivations.len(), 0);
        for lhs in bnf.nonterminals() {
            if let Some(EmptyDerivation {
                production, rule, ..
            }) = derivations[lhs.index()]
            {
                empties.push(EmptyRow::pack_head(
                    plain.synthetics.has_node(lhs).then_some(rule.0),
                ));
                let shown = children(production)
                    .filter(|&child| derivations[child].is_some_and(|child| child.nodes > 0));
                for child in shown {
                    empties.push(child as u32);
                }
            }
            empties.close_row();
        }
        Ok(Expansions {
            sources: Vec::with_capacity(expected),
            origins: Vec::with_capacity(OriginRecord::WORDS * expected),
            omitted: Rows::with_capacity(expected, expected),
            positions: Rows::with_capacity(expected, 4 * expected),
            shapes: Vec::with_capacity(expected),
            omitted_symbols: Rows::with_capacity(expected, expected),
            empties,
            empty_derivations: derivations,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.sources.len()
    }

    pub(crate) fn rule(&self, expanded: ProductionId) -> RuleId {
        RuleId(OriginRecord::read(Column::Loaded(&self.origins), expanded.index()).rule)
    }

    /// The plain production by which an omitted `nonterminal` is restored.
    pub(crate) fn empty_production(&self, nonterminal: NonTerminalId) -> Option<ProductionId> {
        self.empty_derivations[nonterminal.index()].map(|derivation| derivation.production)
    }

    /// Adds `variant`, which leaves out the symbols at the indices `omitted`.
    #[inline]
    pub(super) fn record(&mut self, plain: &Plain, variant: Variant, omitted: &[usize]) {
        let production = variant.production;
        let rhs = plain.bnf.rhs(production);
        let source = plain.provenance[production.index()];
        let mut rule = source.rule;
        let mut defers = source.tail == Tail::Deciding;
        for (earlier, &at) in omitted.iter().enumerate() {
            let derivation = if rhs[at].is_optional() {
                None
            } else {
                self.empty_derivations[rhs[at].index()]
            };
            let Some(derivation) = derivation else {
                continue;
            };
            if derivation.nodes > 0 {
                self.omitted_symbols.extend(
                    &OmittedSymbol {
                        dot: (at - earlier) as u32,
                        nonterminal: rhs[at].index() as u32,
                    }
                    .pack(),
                );
            }
            if defers && at + 1 == rhs.len() {
                rule = derivation.rule;
                defers = false;
            }
        }
        let omits_symbols = !omitted.is_empty() && !self.omitted_symbols.open_row().is_empty();
        self.omitted_symbols.close_row();
        self.record_omitted(plain.positions(production), source, omitted);
        self.sources.push(variant);
        self.origins.extend_from_slice(
            &OriginRecord {
                rule: rule.0,
                start: source.start,
                end: source.end,
            }
            .pack(),
        );
        let is_hidden = !plain.synthetics.has_node(plain.bnf.lhs(production));
        self.shapes.push(
            Shape {
                arity: rhs.len() - omitted.len(),
                is_hidden,
                defers,
                omits_symbols,
            }
            .pack(),
        );
    }

    /// A written position is omitted if no symbol that is kept stands for it.
    #[inline]
    fn record_omitted(&mut self, positions: &[u32], source: Provenance, mut omitted: &[usize]) {
        let mut covered = source.start;
        for (at, &position) in positions.iter().enumerate() {
            if let [first, rest @ ..] = omitted
                && *first == at
            {
                omitted = rest;
                continue;
            }
            if position > covered {
                self.omitted.extend(&OmittedRuns::pack(covered..position));
            }
            let is_tail = source.tail != Tail::None && at + 1 == positions.len();
            self.positions
                .push(WrittenPosition { position, is_tail }.pack());
            covered = covered.max(if is_tail { source.end } else { position + 1 });
        }
        if covered < source.end {
            self.omitted.extend(&OmittedRuns::pack(covered..source.end));
        }
        self.omitted.close_row();
        self.positions.close_row();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::worked;

    #[test]
    fn a_copy_knows_where_an_empty_node_goes_back() {
        worked::staged("s:: z a ; a:: x | eps", |stage| {
            // The second copy is `s:: z`. It lacks `a`, which is nonterminal 1, after one symbol.
            let omitted_symbols = OmittedSymbol::read(Column::Loaded(
                &stage.epsilon_free.expansions.omitted_symbols[1],
            ));
            assert!(
                omitted_symbols
                    .map(|omitted_symbol| (omitted_symbol.dot, omitted_symbol.nonterminal))
                    .eq([(1, 1)])
            );
        });
    }
}
