//! Settles the choices that ε-removal takes out of the table's sight.
//!
//! Two readings that differ only in what is empty become one production, so no state has to choose
//! between them. The choice is made here instead, as a parser for the written grammar would have to
//! make it.

use super::policy::{Contender, Policy};
use crate::compile::check::ambiguity::{self, Ambiguity};
use crate::compile::diagnostic::DiagnosticKind;
use crate::compile::epsilon::expand::{self, Duplicate, Variant};
use crate::compile::limits::{self, Overflow};
use crate::compile::maps::IndexSet;

use crate::compile::plan::{Defaults, Plan};
use crate::compile::stage::Stage;
use crate::runtime::ids::ProductionId;
use crate::util::graph::{Components, Graph};

/// The ambiguities that ε-removal hides, and that nothing settles.
pub(crate) struct Unsettled {
    pub(crate) ambiguities: Vec<Ambiguity>,
    /// They are cycles of unit productions, so no table can be built.
    pub(crate) has_cycle: bool,
}

/// Keeps the winner of each duplicate in `stage`.
pub(crate) fn settle(
    stage: &mut Stage<'_>,
    plan: &Plan,
    defaults: Defaults,
) -> Result<Unsettled, Overflow> {
    let mut losers: IndexSet<Variant> = IndexSet::default();
    let mut steps = 0;
    loop {
        let policy = Policy::new(stage, defaults);
        let known: usize = losers.len();
        let mut open: Vec<Duplicate> = Vec::new();
        for &duplicate in &stage.epsilon_free.duplicates {
            let kept = stage.epsilon_free.recipes.sources[duplicate.kept.index()];
            match winner(stage, &policy, [kept, duplicate.dropped]) {
                Some(winner) if winner == kept => {}
                Some(_) => {
                    losers.insert(kept);
                }
                None => open.push(duplicate),
            }
        }
        if losers.len() == known {
            return Ok(unsettled(stage, &policy, &open));
        }
        steps += stage.bnf().rhs.items().len() + stage.epsilon_free.duplicates.len();
        limits::AUTOMATON_STEPS
            .check(steps)
            .map_err(|excess| stage.resolved.blame_start(excess))?;
        stage.epsilon_free = expand::expand(&stage.plain, &stage.derives, plan.epsilon, &losers)?;
    }
}

/// A reduction in a parser for the written grammar, after `dot` of the symbols that a variant
/// keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Event {
    dot: usize,
    production: ProductionId,
}

/// The reductions of a variant in their order: one for each rule that it leaves out, and last its
/// own.
fn events(stage: &Stage<'_>, variant: Variant) -> Vec<Event> {
    let mut symbols: Vec<_> = variant.omissions(&stage.plain, &stage.derives).collect();
    let mut events: Vec<Event> = Vec::new();
    let mut dot: usize = 0;
    while let Some((symbol, is_omitted)) = symbols.pop() {
        dot += usize::from(!is_omitted);
        let omitted = symbol
            .nonterminal()
            .filter(|_| is_omitted && !symbol.is_optional());
        events.extend(
            omitted
                .and_then(|omitted| stage.epsilon_free.recipes.empty_production(omitted))
                .map(|production| Event { dot, production }),
        );
    }
    events.push(Event {
        dot,
        production: variant.production,
    });
    events
}

fn winner(stage: &Stage<'_>, policy: &Policy<'_>, variants: [Variant; 2]) -> Option<Variant> {
    let plain = &*stage.plain;
    let is_greedy = |production: ProductionId| policy.is_greedy(plain.bnf.lhs(production));
    let [first, second] = variants.map(|variant| events(stage, variant));
    let parting = first
        .iter()
        .zip(&second)
        .find(|(first, second)| first != second);
    let any_greedy = is_greedy(variants[0].production)
        || parting.is_some_and(|(first, second)| {
            is_greedy(first.production) || is_greedy(second.production)
        });
    // Within one production, the variant that gives the tokens to the earlier symbol comes first.
    if variants[0].production == variants[1].production {
        return any_greedy.then_some(variants[0]);
    }
    let (first, second) = parting?;
    if first.dot != second.dot {
        // One reading finishes an empty rule where the other goes on.
        return any_greedy.then_some(variants[usize::from(second.dot > first.dot)]);
    }
    let [first, second] = [first, second].map(|event| Contender {
        lhs: plain.bnf.lhs(event.production),
        rule: plain.provenance[event.production.index()].rule,
        length: 0,
        timeline: &[],
    });
    [policy.beats(first, second), policy.beats(second, first)]
        .iter()
        .position(|&wins| wins)
        .map(|index| variants[index])
}

fn unsettled(stage: &Stage<'_>, policy: &Policy<'_>, open: &[Duplicate]) -> Unsettled {
    let bnf = stage.bnf();
    let unit = |production: ProductionId| {
        if let [only] = bnf.rhs(production) {
            Some((bnf.lhs(production).0, only.nonterminal()?.0))
        } else {
            None
        }
    };
    let units = Graph::grouped(
        bnf.nonterminal_count(),
        &bnf.productions().filter_map(unit).collect::<Vec<_>>(),
    );
    let components = Components::find(&units);
    let mut found = ambiguity::find_with(stage, open);
    if components.members.len() < units.len() {
        // A parser could go round a cycle of unit productions for ever, whichever way its conflicts
        // were settled.
        found.retain(|ambiguity| {
            matches!(
                ambiguity.kind,
                DiagnosticKind::Cycle | DiagnosticKind::NullableRepetition
            )
        });
        return Unsettled {
            ambiguities: found,
            has_cycle: true,
        };
    }
    // With yacc's defaults every choice has an answer. The shortest way to be empty, or to derive
    // itself, is taken.
    let Defaults {
        greedy,
        prefer_first,
        ..
    } = policy.defaults;
    found.retain(|ambiguity| {
        let is_between_empty_alternatives =
            ambiguity.witness.is_empty() && ambiguity.rule != ambiguity.rival;
        !(prefer_first && (greedy || is_between_empty_alternatives))
    });
    Unsettled {
        ambiguities: found,
        has_cycle: false,
    }
}
