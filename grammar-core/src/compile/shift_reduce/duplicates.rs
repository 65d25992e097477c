//! Settles the choices that ε-removal takes out of the table's sight.
//!
//! Two readings that differ only in what is empty become one production, so no state has to choose
//! between them. The choice is made here instead, as a parser for the written grammar would have to
//! make it.

use super::parting::first_difference;
use super::policy::{Move, Policy};
use crate::compile::check::ambiguity::{self, Ambiguity};
use crate::compile::diagnostic::DiagnosticKind;
use crate::compile::epsilon::expand::{self, Duplicate, Variant};
use crate::compile::limits::{self, Overflow};
use crate::compile::maps::IndexSet;
use crate::compile::precedence::empties::{self, EmptyReduction};
use crate::runtime::bnf::SymbolId;
use crate::runtime::ids::{RuleId, TerminalId};

use crate::compile::plan::{Defaults, Plan};
use crate::compile::stage::Stage;
use crate::runtime::ids::ProductionId;
use crate::util::graph::{Components, Graph};

/// The ambiguities that ε-removal hides, and that nothing settles.
pub(crate) struct Unsettled {
    pub(crate) ambiguities: Vec<Ambiguity>,
    /// They are cycles of unit productions, so no table can be built.
    pub(crate) has_cycle: bool,
    /// The empty alternatives whose levels do not say the same for every next token.
    pub(crate) unsure_levels: Vec<RuleId>,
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
        let mut unsure_levels: Vec<RuleId> = Vec::new();
        let known: usize = losers.len();
        let mut open: Vec<Duplicate> = Vec::new();
        for &duplicate in &stage.epsilon_free.duplicates {
            let kept = stage.epsilon_free.recipes.sources[duplicate.kept.index()];
            let ruling = rule_on(
                stage,
                &policy,
                [kept, duplicate.dropped],
                stage.bnf().rhs(duplicate.kept),
            );
            match ruling.winner {
                Some(0) => {}
                Some(_) => _ = losers.insert(kept),
                None => open.push(duplicate),
            }
            unsure_levels.extend(ruling.unsure_level);
        }
        if losers.len() == known {
            let (ambiguities, has_cycle) = unsettled(stage, &policy, &open);
            return Ok(Unsettled {
                ambiguities,
                has_cycle,
                unsure_levels,
            });
        }
        steps += stage.bnf().rhs.items().len() + stage.epsilon_free.duplicates.len();
        limits::AUTOMATON_STEPS
            .check(steps)
            .map_err(|excess| stage.resolved.blame_start(excess))?;
        stage.epsilon_free = expand::expand(&stage.plain, &stage.derives, plan.epsilon, &losers)?;
    }
}

/// The moves at which two variants first differ, and the number of their symbols that come before that. Only the
/// empty reductions that `counts` are looked at.
fn parting(
    stage: &Stage<'_>,
    policy: &Policy<'_>,
    variants: [Variant; 2],
    length: usize,
    counts: impl Fn(&EmptyReduction) -> bool,
) -> Option<(usize, [Move; 2])> {
    let all = variants.map(|variant| empties::reductions(stage, variant));
    let last_moves = variants.map(|variant| policy.empty_move(variant.production));
    let at = |dot: usize| {
        let here = all.each_ref().map(|all| {
            all.iter()
                .filter(|empty| empty.dot == dot && counts(empty))
                .map(|empty| empty.production)
                .collect::<Vec<ProductionId>>()
        });
        let next = if dot == length {
            last_moves
        } else {
            [Move::Shift; 2]
        };
        Some((
            dot,
            first_difference(
                policy,
                [0, 1].map(|side| (here[side].as_slice(), next[side])),
            )?,
        ))
    };
    let mut dots: Vec<usize> = all.iter().flatten().map(|empty| empty.dot).collect();
    dots.sort_unstable();
    dots.dedup();
    dots.into_iter()
        .find_map(at)
        .or((variants[0].production != variants[1].production).then_some((length, last_moves)))
}

/// What decides between two variants.
#[derive(Default)]
struct Ruling {
    /// The index of the one that wins.
    winner: Option<usize>,
    /// The alternative of an empty reduction whose level says something, but not the same for every next token.
    unsure_level: Option<RuleId>,
}

/// `symbols` are those that both variants keep.
fn rule_on(
    stage: &Stage<'_>,
    policy: &Policy<'_>,
    variants: [Variant; 2],
    symbols: &[SymbolId],
) -> Ruling {
    let mut ruling = Ruling::default();
    let is_written = |empty: &EmptyReduction| {
        !stage
            .helpers
            .is_spliced(stage.plain.bnf.lhs(empty.production))
    };
    if let Some((dot, moves)) = parting(stage, policy, variants, symbols.len(), is_written) {
        let has_level = |step: &Move| match *step {
            Move::Reduce(contender, Some(_)) => Some(contender.rule),
            _ => None,
        };
        let leveled = moves.iter().find_map(has_level);
        let lookaheads = symbols.get(dot).map_or_else(
            || vec![TerminalId::new(stage.resolved.terminals.len())],
            |&next| stage.first(next),
        );
        if leveled.is_some() || policy.defaults.are_yacc() {
            let wins = |&side: &usize| {
                lookaheads
                    .iter()
                    .all(|&terminal| policy.excludes(moves[side], moves[1 - side], terminal))
            };
            ruling.winner = (0..2).find(wins);
            ruling.unsure_level = leveled.filter(|_| ruling.winner.is_none());
        }
    }
    ruling.winner = ruling
        .winner
        .or_else(|| by_attributes(stage, policy, variants, symbols.len()));
    ruling
}

/// The index of the variant that `greedy`, `#[preferred]` or `prefer_first` picks.
fn by_attributes(
    stage: &Stage<'_>,
    policy: &Policy<'_>,
    variants: [Variant; 2],
    length: usize,
) -> Option<usize> {
    let moves = parting(stage, policy, variants, length, |empty| empty.is_outermost)
        .map(|(_, moves)| moves);
    let outermost = variants.map(|variant| {
        empties::reductions(stage, variant)
            .into_iter()
            .filter(|empty| empty.is_outermost)
    });
    let [first, second] = outermost.map(|empties| {
        empties
            .map(|empty| Some((empty.dot, empty.production)))
            .chain([None])
    });
    let differing = first
        .zip(second)
        .find(|(first, second)| first != second)
        .map_or([None; 2], <[_; 2]>::from);
    let mut involved = differing
        .into_iter()
        .flatten()
        .map(|(_, empty)| empty)
        .chain([variants[0].production]);
    let any_greedy = involved.any(|production| policy.is_greedy(stage.plain.bnf.lhs(production)));
    // Within one production, the variant that gives the tokens to the earlier symbol comes first.
    if variants[0].production == variants[1].production {
        return any_greedy.then_some(0);
    }
    match moves? {
        [Move::Reduce(first, _), Move::Reduce(second, _)] => {
            [policy.beats(first, second), policy.beats(second, first)]
                .iter()
                .position(|&wins| wins)
        }
        // One reading finishes an empty rule where the other goes on.
        [first, _] => any_greedy.then_some(usize::from(!matches!(first, Move::Shift))),
    }
}

/// The ambiguities that are left, and whether they are cycles.
fn unsettled(stage: &Stage<'_>, policy: &Policy<'_>, open: &[Duplicate]) -> (Vec<Ambiguity>, bool) {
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
        return (found, true);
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
    (found, false)
}
