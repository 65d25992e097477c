//! The empty reductions that ε-removal takes out of a production.
//!
//! A parser for the written grammar, such as yacc's, makes those reductions, and has to decide on
//! each of them. So their order and their precedence levels say what such a parser would do where
//! two parses diverge.

use crate::compile::epsilon::variant::Variant;
use crate::compile::lower::plain::Precedence;
use crate::compile::lower::plain::Tail;

use crate::bnf::SymbolId;
use crate::bnf::ids::{ProductionId, RuleId};
use crate::compile::resolve::resolved::LevelId;
use crate::compile::stage::Stage;

/// An empty subtree can be exponentially large, so only this many of its reductions are listed.
const MOST_IN_A_SUBTREE: usize = 32;

/// The reduction of a plain `production` that covers no token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct EmptyReduction {
    /// The number of the variant's symbols that come before it.
    pub(crate) dot: usize,
    pub(crate) production: ProductionId,
    /// It reduces a symbol of the variant's own production, and not a part of one.
    pub(crate) is_outermost: bool,
}

/// The empty reductions of `variant`, in the order in which a parser makes them.
pub(crate) fn reductions(stage: &Stage<'_>, variant: Variant) -> Vec<EmptyReduction> {
    let empty = |symbol: SymbolId| {
        stage
            .epsilon_free
            .expansions
            .empty_production(symbol.nonterminal().filter(|_| !symbol.is_optional())?)
    };
    let mut symbols: Vec<(SymbolId, bool)> =
        variant.omissions(&stage.plain, &stage.derives).collect();
    let mut found: Vec<EmptyReduction> = Vec::new();
    let mut dot: usize = 0;
    while let Some((symbol, is_omitted)) = symbols.pop() {
        dot += usize::from(!is_omitted);
        let last = found.len() + MOST_IN_A_SUBTREE;
        // The productions on the way down, each with the number of its symbols that are done.
        let mut path: Vec<(ProductionId, usize)> =
            Vec::from_iter(empty(symbol).filter(|_| is_omitted).map(|root| (root, 0)));
        while let Some((production, done)) = path.pop() {
            match stage
                .plain
                .bnf
                .rhs(production)
                .get(done)
                .filter(|_| found.len() < last)
            {
                Some(&child) => {
                    path.push((production, done + 1));
                    path.extend(empty(child).map(|inner| (inner, 0)));
                }
                None if found.len() < last || path.is_empty() => found.push(EmptyReduction {
                    dot,
                    production,
                    is_outermost: path.is_empty(),
                }),
                None => {}
            }
        }
    }
    found
}

/// How many of `reductions` make a node of a `#[preferred]` rule.
pub(crate) fn preferred_nodes(stage: &Stage<'_>, reductions: &[EmptyReduction]) -> usize {
    let is_preferred =
        |empty: &&EmptyReduction| stage.makes_preferred_node(stage.plain.bnf.lhs(empty.production));
    reductions.iter().filter(is_preferred).count()
}

/// Whether an emitted `production` leaves out a rule.
pub(crate) fn has_any(stage: &Stage<'_>, production: ProductionId) -> bool {
    !stage.epsilon_free.expansions.omitted_symbols[stage.expanded(production).index()].is_empty()
}

/// The plain productions of the written rules that are reduced after `dot` symbols of an emitted
/// `production`.
pub(crate) fn at(stage: &Stage<'_>, production: ProductionId, dot: usize) -> Vec<ProductionId> {
    let Some(variant) = has_any(stage, production)
        .then(|| stage.variant(production))
        .flatten()
    else {
        return Vec::new();
    };
    let is_written =
        |empty: &ProductionId| !stage.synthetics.is_synthetic(stage.plain.bnf.lhs(*empty));
    let here = reductions(stage, variant)
        .into_iter()
        .filter(|empty| empty.dot == dot);
    here.map(|empty| empty.production)
        .filter(is_written)
        .collect()
}

/// Left recursion behind an empty rule can need any number of reductions in a row. Only the first
/// few are kept.
pub(crate) const MOST_IN_A_ROW: usize = 6;

/// What the `%prec` of a plain `production` gives, if it has one.
fn given(stage: &Stage<'_>, production: ProductionId) -> Option<Precedence> {
    let source = stage.plain.provenance[production.index()];
    let has_prec = stage.resolved.alternatives[source.rule.index()]
        .alternative
        .prec
        .is_some();
    (has_prec
        && !stage
            .synthetics
            .is_synthetic(stage.plain.bnf.lhs(production)))
    .then_some(source.precedence)
}

/// The level of an empty reduction.
pub(crate) fn level(stage: &Stage<'_>, production: ProductionId) -> Option<LevelId> {
    given(stage, production)?.fixed()
}

/// The first plain production that is reduced over no token and has a precedence level.
pub(crate) fn first_with_level(stage: &Stage<'_>) -> Option<ProductionId> {
    let proofs = stage.derives.nullable.proofs.iter().copied();
    proofs
        .filter(|_| stage.resolved.has_levels())
        .find(|&proof| level(stage, proof).is_some())
}

/// The empty alternatives that ε-removal never uses, because their rule has another way to be
/// empty. They are listed only where precedence could make yacc choose them.
pub(crate) fn unchosen(stage: &Stage<'_>) -> Vec<RuleId> {
    let bnf = &stage.plain.bnf;
    let is_empty = |&production: &ProductionId| {
        stage.derives.reachable[bnf.lhs(production).index()]
            && bnf
                .rhs(production)
                .iter()
                .all(|&symbol| stage.derives.is_nullable(symbol))
    };
    let all: Vec<ProductionId> = bnf
        .productions()
        .filter(|_| stage.resolved.has_levels())
        .filter(is_empty)
        .collect();
    let any_level = all.iter().any(|&empty| level(stage, empty).is_some());
    let others = all.into_iter().filter(|&empty| {
        any_level
            && stage
                .epsilon_free
                .expansions
                .empty_production(bnf.lhs(empty))
                != Some(empty)
    });
    others.map(|empty| stage.plain.rule(empty)).collect()
}

/// The precedence with which an emitted `production` begins to reduce. It is that of the first
/// empty reduction at its end that has a `%prec`, or else its own.
pub(crate) fn first_precedence(stage: &Stage<'_>, production: ProductionId) -> Precedence {
    let trailing = at(stage, production, stage.bnf().rhs(production).len());
    trailing
        .into_iter()
        .find_map(|empty| given(stage, empty))
        .unwrap_or_else(|| own_precedence(stage, production))
}

/// The [`first_precedence`] of each emitted production.
pub(crate) fn first_precedences(stage: &Stage<'_>) -> Vec<Precedence> {
    let productions = stage.bnf().productions();
    match stage.resolved.has_levels() {
        true => productions
            .map(|production| first_precedence(stage, production))
            .collect(),
        false => vec![Precedence::None; productions.len()],
    }
}

/// The precedence of the alternative that an emitted `production` reduces.
pub(crate) fn own_precedence(stage: &Stage<'_>, production: ProductionId) -> Precedence {
    let plain = &*stage.plain;
    let expansions = &stage.epsilon_free.expansions;
    let Some(variant) = stage.variant(production) else {
        // Any other rewrite takes productions apart, so that they no longer end where their
        // alternatives do.
        return if stage.is_inlined() {
            stage.provenance(production).precedence
        } else {
            Precedence::None
        };
    };
    let mut source = variant.production;
    // Where alternatives share their beginning, only the tail knows whose level applies.
    while plain.provenance[source.index()].tail == Tail::Deciding
        && variant
            .omissions(plain, &stage.derives)
            .next()
            .is_some_and(|(_, is_omitted)| is_omitted)
        && let Some(empty) = plain
            .bnf
            .rhs(source)
            .last()
            .and_then(|tail| expansions.empty_production(tail.nonterminal()?))
    {
        source = empty;
    }
    plain.provenance[source.index()].precedence
}
