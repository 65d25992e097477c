//! Resolves the conflicts that ε-removal hides from the table.
//!
//! Two parses that differ only in what is empty become one production, so no state has to choose
//! between them. The choice is made here instead, as a parser for the written grammar would have to
//! make it.

use super::beginnings::Beginnings;
use super::yacc_actions::{YaccAction, first_difference};
use crate::bnf::SymbolId;
use crate::bnf::ids::{ProductionId, RuleId};
use crate::compile::check::ambiguity::{self, GrammarAmbiguity};
use crate::compile::diagnostic::DiagnosticKind;
use crate::compile::empty_rules::reductions::{self, EmptyReduction};
use crate::compile::epsilon::expand::{self, Duplicate};
use crate::compile::epsilon::variant::Variant;
use crate::compile::limits::{self, Overflow};
use crate::compile::lr::policy::Policy;
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::plan::{Defaults, Plan};
use crate::compile::stage::Stage;
use crate::util::graph::{Components, Graph};

/// The ambiguities that ε-removal hides, and that nothing resolves.
pub(crate) struct Unresolved {
    pub(crate) ambiguities: Vec<GrammarAmbiguity>,
    /// The ambiguities are cycles of unit productions, so no table can be built.
    pub(crate) has_cycle: bool,
    /// The pairs of equal productions that nothing chooses between.
    pub(crate) open: Vec<Duplicate>,
    /// The empty alternatives on which yacc may decide otherwise.
    pub(crate) unlike_yacc: Vec<RuleId>,
}

/// Keeps the winner of each duplicate in `stage`.
pub(crate) fn resolve(stage: &mut Stage<'_>, plan: &Plan) -> Result<Unresolved, Overflow> {
    let mut losers: IndexSet<Variant> = IndexSet::default();
    // The pairs that nothing decides between, with the variant that stays first.
    let mut undecided: IndexSet<[Variant; 2]> = IndexSet::default();
    let mut unlike_yacc: Vec<RuleId> = reductions::unchosen(stage);
    let mut steps = 0;
    loop {
        let policy = Policy::new(stage, plan.back_end);
        let mut beginnings = Beginnings::default();
        let known: usize = losers.len();
        for &duplicate in &stage.epsilon_free.duplicates {
            let variants = [
                stage.epsilon_free.expansions.sources[duplicate.kept.index()],
                duplicate.dropped,
            ];
            let symbols = stage.bnf().rhs(duplicate.kept);
            let pair = VariantPair {
                stage,
                policy: &policy,
                variants,
                symbols,
                reductions: variants.map(|variant| reductions::reductions(stage, variant)),
            };
            let decision = pair.by_precedence(&mut beginnings);
            steps += std::mem::take(&mut beginnings.steps);
            limits::AUTOMATON_STEPS
                .check(steps)
                .map_err(|exceeded| stage.resolved.blame_start(exceeded))?;
            let actions = pair
                .divergence(|empty| empty.is_outermost)
                .map(|divergence| divergence.actions);
            let winner = decision
                .winner
                .or_else(|| pair.by_attributes(actions))
                .or_else(|| pair.by_preferred_nodes())
                .unwrap_or_else(|| {
                    let first = if policy.keeps_losers {
                        by_order(&policy, actions)
                    } else {
                        0
                    };
                    undecided.insert([variants[first], variants[1 - first]]);
                    first
                });
            if winner == 1 {
                losers.insert(variants[0]);
            }
            unlike_yacc.extend(decision.context_dependent);
        }
        if losers.len() == known {
            let expansions: IndexMap<Variant, ProductionId> = match undecided.is_empty() {
                true => IndexMap::default(),
                false => stage
                    .epsilon_free
                    .expansions
                    .sources
                    .iter()
                    .copied()
                    .zip(stage.bnf().productions())
                    .collect(),
            };
            let still_open = |&[kept, dropped]: &[Variant; 2]| {
                Some(Duplicate {
                    kept: *expansions.get(&kept)?,
                    dropped,
                })
            };
            let open: Vec<Duplicate> = undecided.iter().filter_map(still_open).collect();
            let (ambiguities, has_cycle) = remaining_ambiguities(stage, &policy, &open);
            return Ok(Unresolved {
                ambiguities,
                has_cycle,
                open,
                unlike_yacc,
            });
        }
        steps += stage.bnf().rhs.items().len() + stage.epsilon_free.duplicates.len();
        limits::AUTOMATON_STEPS
            .check(steps)
            .map_err(|exceeded| stage.resolved.blame_start(exceeded))?;
        stage.epsilon_free = expand::expand(&stage.plain, &stage.derives, plan.epsilon, &losers)?;
    }
}

/// The first place at which two variants differ.
struct VariantDivergence {
    /// The number of their symbols that come before it.
    dot: usize,
    /// The empty reductions that each makes there.
    reductions: [Vec<ProductionId>; 2],
    /// The first actions that differ.
    actions: [YaccAction; 2],
}

/// Two variants that have come out equal.
struct VariantPair<'p> {
    stage: &'p Stage<'p>,
    policy: &'p Policy<'p>,
    variants: [Variant; 2],
    /// The symbols that both keep.
    symbols: &'p [SymbolId],
    /// The empty reductions of each.
    reductions: [Vec<EmptyReduction>; 2],
}

impl VariantPair<'_> {
    /// Where the two diverge. An empty reduction is ignored unless `counts` returns true for it.
    fn divergence(&self, counts: impl Fn(&EmptyReduction) -> bool) -> Option<VariantDivergence> {
        let VariantPair {
            policy,
            variants,
            reductions: ref all,
            ..
        } = *self;
        let length = self.symbols.len();
        let last_actions = variants.map(|variant| policy.empty_action(variant.production));
        let at = |dot: usize| {
            let reductions: [Vec<ProductionId>; 2] = all.each_ref().map(|all| {
                all.iter()
                    .filter(|empty| empty.dot == dot && counts(empty))
                    .map(|empty| empty.production)
                    .collect()
            });
            let next = if dot == length {
                last_actions
            } else {
                [YaccAction::Shift; 2]
            };
            let actions = first_difference(
                policy,
                [0, 1].map(|side| (reductions[side].as_slice(), next[side])),
            )?;
            Some(VariantDivergence {
                dot,
                reductions,
                actions,
            })
        };
        let mut dots: Vec<usize> = all.iter().flatten().map(|empty| empty.dot).collect();
        dots.sort();
        dots.dedup();
        let at_the_end = VariantDivergence {
            dot: length,
            reductions: Default::default(),
            actions: last_actions,
        };
        dots.into_iter()
            .find_map(at)
            .or((variants[0].production != variants[1].production).then_some(at_the_end))
    }

    /// What precedence and yacc's defaults say.
    fn by_precedence(&self, beginnings: &mut Beginnings) -> Decision {
        let VariantPair {
            stage,
            policy,
            symbols,
            ..
        } = *self;
        let mut decision = Decision::default();
        let is_written = |empty: &EmptyReduction| {
            !stage
                .synthetics
                .is_synthetic(stage.plain.bnf.lhs(empty.production))
        };
        if let Some(VariantDivergence {
            dot,
            reductions,
            actions,
        }) = self.divergence(is_written)
        {
            let with_precedence = reductions
                .iter()
                .flatten()
                .find(|&&empty| reductions::level(stage, empty).is_some());
            if with_precedence.is_some() || policy.defaults.are_yacc() {
                let wins =
                    |&side: &usize| match (symbols.get(dot), actions[side], actions[1 - side]) {
                        (Some(&next), ..) => beginnings.always_wins(
                            policy,
                            [&reductions[side], &reductions[1 - side]],
                            next,
                        ),
                        // At the end, the next terminal is not known, so a precedence level may
                        // have taken either reduction away.
                        (None, YaccAction::Reduce(ours, None), YaccAction::Reduce(theirs, _)) => {
                            policy.beats(ours, theirs)
                        }
                        (None, ..) => false,
                    };
                decision.winner = (0..2).find(wins);
                decision.context_dependent = with_precedence
                    .filter(|_| decision.winner.is_none())
                    .map(|empty| stage.plain.rule(*empty));
                // The precedence of the reduction that loses may still take a shift away in yacc.
                if let Some(side) = decision.winner.filter(|_| dot == symbols.len())
                    && let YaccAction::Reduce(winner, _) = actions[side]
                    && reductions[side].len() > reductions[1 - side].len()
                    && stage.plain.provenance[self.variants[1 - side].production.index()]
                        .precedence
                        .fixed()
                        .is_some()
                {
                    decision.context_dependent = Some(winner.rule);
                }
            }
        }
        decision
    }

    /// In a generalized table, the index of the variant with more nodes of `#[preferred]` rules.
    fn by_preferred_nodes(&self) -> Option<usize> {
        let [first, second] = self
            .reductions
            .each_ref()
            .map(|all| reductions::preferred_nodes(self.stage, all));
        (self.policy.keeps_losers && first != second).then_some(usize::from(second > first))
    }

    /// The index of the variant that `greedy`, `#[preferred]` or `prefer_first` picks.
    /// `actions` are those at which their outermost empty reductions diverge.
    fn by_attributes(&self, actions: Option<[YaccAction; 2]>) -> Option<usize> {
        let VariantPair {
            stage,
            policy,
            variants,
            ..
        } = *self;
        let outermost = self
            .reductions
            .each_ref()
            .map(|all| all.iter().filter(|empty| empty.is_outermost));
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
        let any_greedy =
            involved.any(|production| policy.is_greedy(stage.plain.bnf.lhs(production)));
        // Within one production, the variant that gives the tokens to the earlier symbol comes
        // first.
        if variants[0].production == variants[1].production {
            return any_greedy.then_some(0);
        }
        match actions? {
            [YaccAction::Reduce(first, _), YaccAction::Reduce(second, _)] => {
                [policy.beats(first, second), policy.beats(second, first)]
                    .iter()
                    .position(|&wins| wins)
            }
            // One parse reduces an empty rule where the other shifts.
            [first, _] if any_greedy => Some(usize::from(!matches!(first, YaccAction::Shift))),
            actions => actions.iter().position(|step| match step {
                YaccAction::Reduce(empty, _) => {
                    policy.keeps_losers && policy.is_preferred(empty.lhs)
                }
                YaccAction::Shift => false,
            }),
        }
    }
}

/// What decides between two variants.
#[derive(Default)]
struct Decision {
    /// The index of the one that wins.
    winner: Option<usize>,
    /// The alternative of an empty reduction whose precedence decides, but not in the same way for
    /// every next token.
    context_dependent: Option<RuleId>,
}

/// The index of the variant that the GLR parser takes if nothing decides: a shift first, and then
/// as written.
fn by_order(policy: &Policy<'_>, actions: Option<[YaccAction; 2]>) -> usize {
    let place = |step: YaccAction| match step {
        YaccAction::Shift => None,
        YaccAction::Reduce(reducible, _) => Some(policy.place(reducible)),
    };
    usize::from(actions.is_some_and(|[first, second]| place(second) < place(first)))
}

/// The ambiguities that are left, and whether they are cycles.
fn remaining_ambiguities(
    stage: &Stage<'_>,
    policy: &Policy<'_>,
    open: &[Duplicate],
) -> (Vec<GrammarAmbiguity>, bool) {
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
        // were resolved.
        found.retain(|ambiguity| {
            matches!(
                ambiguity.kind,
                DiagnosticKind::Cycle | DiagnosticKind::NullableRepetition
            )
        });
        return (found, true);
    }
    // With yacc's defaults every conflict has an answer. A rule that can derive ε, or itself, in
    // several ways takes the shortest derivation.
    let Defaults {
        greedy,
        prefer_first,
    } = policy.defaults;
    found.retain(|ambiguity| {
        let is_between_empty_alternatives =
            ambiguity.witness.is_empty() && ambiguity.rule != ambiguity.rival;
        !(prefer_first && (greedy || is_between_empty_alternatives))
    });
    (found, false)
}
