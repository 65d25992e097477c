//! FIRST and nullable for each written alternative.

use crate::bnf::ids::ProductionId;
use crate::compile::analysis::sets::{SetId, Union};
use crate::compile::lower::plain::Plain;
use crate::compile::stage::Stage;
use crate::tables::layout::operator::RuleFacts;
use crate::util::rows::Rows;

/// The `rule_facts` column. An alternative has several productions if it is a group, or if its rule
/// has parameters.
pub(super) fn facts(lowered: &Plain, stage: &mut Stage<'_>) -> Vec<u32> {
    let bnf = &lowered.bnf;
    let resolved = stage.resolved;
    let mut own: Vec<(u32, ProductionId)> = Vec::with_capacity(bnf.lhs.len());
    for lhs in bnf
        .nonterminals()
        .filter(|&lhs| lowered.synthetics.has_node(lhs))
    {
        own.extend(
            bnf.productions_of(lhs)
                .map(|production| (lowered.rule(production).0, production)),
        );
    }
    let productions = Rows::grouped(resolved.alternatives.len(), &own);
    let mut union = Union::new(resolved.terminal_count());
    let mut of_terminal: Vec<Option<SetId>> = vec![None; resolved.terminal_count()];
    (0..productions.len())
        .map(|rule| {
            // Most alternatives have the FIRST set of their first symbol.
            let decisive = if let [only] = productions[rule] {
                bnf.rhs(only)
                    .first()
                    .filter(|&&first| !stage.derives.is_nullable(first))
            } else {
                None
            };
            let known = decisive.and_then(|first| {
                if first.is_terminal() {
                    of_terminal[first.index()]
                } else {
                    Some(stage.sets.written.first[first.index()])
                }
            });
            if let Some(SetId(first)) = known {
                return RuleFacts {
                    first,
                    is_nullable: false,
                }
                .pack();
            }
            let mut is_nullable = false;
            for &production in &productions[rule] {
                is_nullable |= bnf.rhs(production).iter().all(|&symbol| {
                    if symbol.is_terminal() {
                        union.insert(symbol.index())
                    } else {
                        union.add(
                            stage
                                .sets
                                .pool
                                .get(stage.sets.written.first[symbol.index()]),
                        )
                    }
                    stage.derives.is_nullable(symbol)
                });
            }
            let first = stage.sets.pool.intern(union.as_set());
            union.clear();
            if let Some(terminal) = decisive {
                of_terminal[terminal.index()] = Some(first);
            }
            RuleFacts {
                first: first.0,
                is_nullable,
            }
            .pack()
        })
        .collect()
}
