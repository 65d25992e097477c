//! Lists the ambiguities that ε-removal hides from a generalized table, so that a parse can still
//! report them.

use crate::bnf::SymbolId;
use crate::bnf::ids::{ProductionId, RuleId};
use crate::compile::epsilon::expand::Duplicate;
use crate::compile::plan::{BackEnd, Defaults};
use crate::compile::stage::Stage;
use crate::tables::layout::conflict::HiddenAmbiguity;

use crate::compile::lr::policy::Policy;

/// The `hidden_ambiguities` column, which is empty if nothing is hidden. `open` has the duplicates
/// that nothing resolves.
pub(crate) fn column(stage: &Stage<'_>, defaults: Defaults, open: &[Duplicate]) -> Vec<u32> {
    if defaults.are_yacc() {
        return Vec::new();
    }
    let plain = &*stage.plain;
    let policy = Policy::new(stage, BackEnd::Generalized(defaults));
    let rule = |production: ProductionId| plain.rule(production);
    let pair = |taken: RuleId, other: RuleId| Some([taken.0, other.0]);
    let is_decided = |first: ProductionId, second: ProductionId| {
        let [first, second] = [first, second].map(|empty| policy.empty_reducible(empty));
        policy.beats(first, second) || policy.beats(second, first)
    };
    // By nonterminal: the alternatives at which two of its derivations of ε diverge.
    let mut empty_twice: Vec<Option<[u32; 2]>> = vec![None; plain.bnf.nonterminal_count()];
    let of_omitted = |symbol: SymbolId, user: RuleId, empty_twice: &[Option<[u32; 2]>]| match symbol
        .is_optional()
    {
        true => pair(user, user).filter(|_| stage.derives.is_nullable(symbol.required())),
        false => empty_twice[symbol.index()],
    };
    for &taken in &stage.derives.nullable.proofs {
        let lhs = plain.bnf.lhs(taken);
        let is_open_rival = |&other: &ProductionId| {
            other != taken
                && plain
                    .bnf
                    .rhs(other)
                    .iter()
                    .all(|&symbol| stage.derives.is_nullable(symbol))
                && !is_decided(taken, other)
        };
        let own = plain
            .bnf
            .productions_of(lhs)
            .find(is_open_rival)
            .and_then(|other| pair(rule(taken), rule(other)));
        empty_twice[lhs.index()] = own.or_else(|| {
            plain
                .bnf
                .rhs(taken)
                .iter()
                .find_map(|&symbol| of_omitted(symbol, rule(taken), &empty_twice))
        });
    }

    let variants = &stage.epsilon_free.expansions.sources;
    let mut hidden_ambiguities: Vec<Option<[u32; 2]>> = Vec::new();
    for variant in variants {
        let mut omitted = variant
            .omissions(plain, &stage.derives)
            .filter(|&(_, is_omitted)| is_omitted);
        hidden_ambiguities
            .push(omitted.find_map(|(symbol, _)| {
                of_omitted(symbol, rule(variant.production), &empty_twice)
            }));
    }
    for Duplicate { kept, dropped } in open {
        hidden_ambiguities[kept.index()] = pair(
            rule(variants[kept.index()].production),
            rule(dropped.production),
        );
    }
    hidden_ambiguities.extend(&empty_twice[..stage.resolved.nonterminals.len()]);
    match hidden_ambiguities.iter().any(Option::is_some) {
        true => hidden_ambiguities
            .into_iter()
            .flat_map(|ambiguity| HiddenAmbiguity(ambiguity).pack())
            .collect(),
        false => Vec::new(),
    }
}
