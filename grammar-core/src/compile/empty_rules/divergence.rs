//! Finds the actions of a conflict that yacc would never reach.
//!
//! For yacc, two parses may diverge before the conflict, at a point where one of them has to reduce
//! an empty rule. Precedence and the defaults decide at the first such point. So the search walks
//! back from the conflict along every path into its state, with one parse and all its rivals, until
//! they meet in one item. An action is eliminated if each of its parses has a rival that wins where
//! the two first diverge.

use super::beginnings::Beginnings;
use super::paths::{EmptyPath, EmptyPaths};
use super::reductions;
use super::yacc_actions::{YaccAction, first_difference};
use crate::bnf::ids::RuleId;
use crate::bnf::ids::{ProductionId, TerminalId};
use crate::compile::lower::plain::Precedence;
use crate::compile::lr::automaton::{Automaton, StateId};
use crate::compile::lr::conflict::LrAction;
use crate::compile::lr::items::{Items, LrItem};
use crate::compile::lr::policy::{Policy, Reducible};
use crate::compile::maps::IndexSet;
use crate::compile::resolve::levels::Resolution;
use crate::compile::resolve::resolved::LevelId;

/// The search for one action gives up after this many steps, or once the budget of all searches is
/// spent. The action is then not eliminated.
const STEPS_FOR_ONE: usize = 100_000;

/// A parse in the backward search, as a kernel item of `state`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct TracedParse {
    state: StateId,
    item: LrItem,
    needs: Option<TerminalId>,
    rivals: Vec<Rival>,
}

/// A parse of another action.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Rival {
    item: LrItem,
    /// The rival does not win at the earliest divergence that has been found so far.
    loses: bool,
    /// The rival wins at the conflict itself, provided that this terminal can follow its
    /// production.
    needs: Option<TerminalId>,
}

/// What the search for one conflict has met.
#[derive(Default)]
struct Findings {
    /// The actions that lose at the conflict itself, whatever came before it.
    losers_here: Vec<LrAction>,
    empty_rule: Option<ProductionId>,
    /// An empty reduction with a precedence level, as a plain production.
    level: Option<ProductionId>,
    /// At the conflict itself, `nonassoc` makes the terminal an error.
    error: bool,
    /// The precedence of some reduction takes the shift away.
    drops_shift: bool,
    /// Only `greedy` puts the shift before some empty reduction.
    shifts_by_default: bool,
}

/// The actions of a conflict that yacc would have ruled out at an earlier empty rule.
#[derive(Default)]
pub(crate) struct Eliminated {
    pub(crate) actions: Vec<LrAction>,
    /// The precedence of an empty rule had a part in it.
    pub(crate) by_precedence: bool,
    pub(crate) unlike_yacc: Option<RuleId>,
}

pub(crate) struct DivergenceSearch<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    policy: &'a Policy<'a>,
    paths: EmptyPaths<'a>,
    beginnings: Beginnings,
    findings: Findings,
}

impl<'a> DivergenceSearch<'a> {
    /// Gives `None` if no action could be eliminated. That takes an empty rule with a precedence,
    /// or both of yacc's defaults.
    pub(crate) fn new(
        items: &'a Items<'a>,
        automaton: &'a Automaton,
        policy: &'a Policy<'a>,
    ) -> Option<Self> {
        let omits_symbols = !items
            .stage
            .epsilon_free
            .expansions
            .omitted_symbols
            .items()
            .is_empty();
        (omits_symbols
            && (policy.defaults.are_yacc() || reductions::first_with_level(items.stage).is_some()))
        .then(|| DivergenceSearch {
            items,
            automaton,
            policy,
            paths: EmptyPaths::new(items, automaton),
            beginnings: Beginnings::default(),
            findings: Findings::default(),
        })
    }

    /// Looks at the conflict among the reductions of `productions`, and the shift if `can_shift`.
    /// The closure returns true for a production whose precedence is to be ignored.
    pub(crate) fn eliminate(
        &mut self,
        (state, terminal): (StateId, TerminalId),
        productions: &[ProductionId],
        can_shift: bool,
        ignores_level: impl Fn(ProductionId) -> bool,
    ) -> Eliminated {
        let reduction = |&production: &ProductionId| {
            let level = self
                .own_level(production)
                .filter(|_| !ignores_level(production));
            (
                LrAction::Reduce(production),
                YaccAction::Reduce(Reducible::of(self.items, production), level),
            )
        };
        let shift = can_shift.then_some((LrAction::Shift, YaccAction::Shift));
        let actions: Vec<(LrAction, YaccAction)> =
            productions.iter().map(reduction).chain(shift).collect();
        let (mut losers, findings) = self.losers(state, terminal, &actions);
        let is_decided =
            losers.len() + 1 == actions.len() || losers.len() == actions.len() && findings.error;
        if !is_decided {
            losers = findings.losers_here;
        }
        let applies =
            findings.empty_rule.is_some() && (losers.len() < actions.len() || findings.error);
        let by_defaults = findings
            .empty_rule
            .filter(|_| self.policy.defaults.are_yacc());
        // Once the shift is gone, a reduction that would have lost to it may win.
        let is_three_way = findings.drops_shift && findings.shifts_by_default;
        let unsure = findings
            .level
            .or(by_defaults)
            .filter(|_| !is_decided || is_three_way);
        Eliminated {
            actions: if applies { losers } else { Vec::new() },
            by_precedence: applies && findings.level.is_some(),
            unlike_yacc: unsure.map(|empty| self.items.stage.plain.rule(empty)),
        }
    }

    /// The precedence level with which `production` itself is reduced, after the empty rules at its
    /// end.
    fn own_level(&self, production: ProductionId) -> Option<LevelId> {
        let stage = self.items.stage;
        let source = self.items.source(production);
        match reductions::own_precedence(stage, source) {
            own @ Precedence::Operator(_) if own == reductions::first_precedence(stage, source) => {
                self.items.level(production)
            }
            own => own.fixed(),
        }
    }

    /// The `actions` that lose on every path. Each action is given as ours and as yacc's.
    fn losers(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        actions: &[(LrAction, YaccAction)],
    ) -> (Vec<LrAction>, Findings) {
        let mut continuations: IndexSet<(usize, EmptyPath)> = IndexSet::default();
        for (index, &(action, _)) in actions.iter().enumerate() {
            let (ends, needs): (Vec<LrItem>, _) = match action {
                LrAction::Reduce(production) => (vec![self.items.last(production)], Some(terminal)),
                LrAction::Shift => {
                    let target = self.automaton.goto(state, terminal.into());
                    (
                        target
                            .iter()
                            .flat_map(|&target| self.automaton.kernel(target))
                            .map(|item| item - 1)
                            .collect(),
                        None,
                    )
                }
            };
            for end in ends {
                for way in self.paths.to(state, end, needs).iter() {
                    continuations.insert((index, way.clone()));
                }
            }
        }
        // Each parse is compared with each other one.
        if continuations.len().pow(2) > self.paths.most_steps {
            return (Vec::new(), Findings::default());
        }
        // Whether yacc can shift the terminal after the empty reductions that two parses share.
        let can_shift_between = |first: &EmptyPath, second: &EmptyPath| {
            let pairs = first.reductions.iter().zip(&second.reductions);
            let shared =
                &first.reductions[..pairs.take_while(|(first, second)| first == second).count()];
            continuations.iter().any(|(index, path)| {
                actions[*index].0 == LrAction::Shift && path.reductions == shared
            })
        };
        self.findings.drops_shift = continuations.iter().any(|(index, path)| {
            let first = path
                .reductions
                .first()
                .map_or(actions[*index].1, |&empty| self.policy.empty_action(empty));
            self.policy
                .resolution(first, terminal)
                .is_some_and(|found| found != Resolution::Shift)
        });
        let mut searches: Vec<(LrAction, Vec<TracedParse>)> = Vec::new();
        for (index, &(action, own_action)) in actions.iter().enumerate() {
            let mut points: Vec<TracedParse> = Vec::new();
            for (_, own) in continuations
                .iter()
                .filter(|continuation| continuation.0 == index)
            {
                let mut rivals: Vec<Rival> = Vec::new();
                for (other, rival) in continuations
                    .iter()
                    .filter(|continuation| continuation.0 != index)
                {
                    let last_actions = [actions[*other].1, own_action];
                    let actions = self
                        .part([rival, own], last_actions)
                        .unwrap_or(last_actions);
                    self.note(&own.reductions);
                    self.findings.error |= matches!(actions[0], YaccAction::Shift)
                        && self.policy.resolution(actions[1], terminal) == Some(Resolution::Error);
                    if let [
                        YaccAction::Shift,
                        reduction @ YaccAction::Reduce(reducible, _),
                    ] = actions
                    {
                        self.findings.shifts_by_default |= reducible.length == 0
                            && self.policy.resolution(reduction, terminal).is_none();
                    }
                    let loses = match actions {
                        // Precedence has no say between two reductions where nothing is shifted.
                        [YaccAction::Reduce(winner, _), YaccAction::Reduce(loser, _)]
                            if !can_shift_between(rival, own) =>
                        {
                            !self.policy.beats(winner, loser)
                        }
                        _ => !self.policy.excludes(actions[0], actions[1], terminal),
                    };
                    rivals.push(Rival {
                        item: rival.from,
                        loses,
                        needs: rival.needs.filter(|_| !loses),
                    });
                }
                self.paths.steps += rivals.len();
                points.push(TracedParse {
                    state,
                    item: own.from,
                    needs: own.needs,
                    rivals,
                });
            }
            if points
                .iter()
                .all(|point| point.rivals.iter().any(|rival| !rival.loses))
            {
                self.findings.losers_here.push(action);
            }
            searches.push((action, points));
        }
        searches.sort_by_key(|(action, _)| !self.findings.losers_here.contains(action));
        let mut losers: Vec<LrAction> = Vec::new();
        for (action, points) in searches {
            // If no empty rule was met and all other actions have lost, this one wins without a
            // search.
            let is_plain_winner =
                self.findings.empty_rule.is_none() && losers.len() + 1 == actions.len();
            if !is_plain_winner && self.always_loses(points) {
                losers.push(action);
            }
        }
        (losers, std::mem::take(&mut self.findings))
    }

    /// Calls [`first_difference`], and records in `findings` which empty rules took part.
    fn part(
        &mut self,
        paths: [&EmptyPath; 2],
        last_actions: [YaccAction; 2],
    ) -> Option<[YaccAction; 2]> {
        if paths[0].reductions.is_empty() && paths[1].reductions.is_empty() {
            return None;
        }
        let actions = first_difference(
            self.policy,
            [0, 1].map(|side| (paths[side].reductions.as_slice(), last_actions[side])),
        )?;
        for way in &paths {
            self.note(&way.reductions);
        }
        Some(actions)
    }

    fn note(&mut self, reductions: &[ProductionId]) {
        self.findings.empty_rule = self.findings.empty_rule.or(reductions.first().copied());
        let with_precedence = || {
            reductions
                .iter()
                .copied()
                .find(|&empty| reductions::level(self.items.stage, empty).is_some())
        };
        self.findings.level = self.findings.level.or_else(with_precedence);
    }

    /// Whether two kernel items of one state have begun together, with no empty reduction at which
    /// they could diverge.
    fn began_together(&self, first: LrItem, second: LrItem) -> bool {
        let items = self.items;
        let past = |item: LrItem| {
            let production = items.production(item);
            let is_plain = !items.is_root(production)
                && !reductions::has_any(items.stage, items.source(production));
            is_plain.then(|| (items.lhs(item), items.dot(item)))
        };
        first == second || past(first).is_some() && past(first) == past(second)
    }

    fn always_loses(&mut self, mut pending: Vec<TracedParse>) -> bool {
        let last_step = self.paths.most_steps.min(self.paths.steps + STEPS_FOR_ONE);
        let mut seen: IndexSet<TracedParse> = IndexSet::default();
        while let Some(mut point) = pending.pop() {
            if point
                .rivals
                .iter()
                .any(|rival| !rival.loses && self.began_together(rival.item, point.item))
            {
                continue;
            }
            point.rivals.retain(|rival| rival.item != point.item);
            if point.rivals.is_empty() || self.paths.steps > last_step {
                return false;
            }
            point.rivals.sort();
            point.rivals.dedup_by_key(|rival| rival.item);
            if seen.insert(point.clone()) {
                for before in self.paths.predecessors(point.state) {
                    self.step_back(&point, before, last_step, &mut pending);
                }
            }
        }
        self.paths.steps <= last_step
    }

    /// Adds the points in the state `before` that lead to `point`. It gives up after `last_step`.
    fn step_back(
        &mut self,
        point: &TracedParse,
        before: StateId,
        last_step: usize,
        points: &mut Vec<TracedParse>,
    ) {
        let DivergenceSearch { items, policy, .. } = *self;
        let Some(symbol) = items.next[point.item as usize - 1] else {
            return;
        };
        for own in self.paths.to(before, point.item - 1, point.needs).iter() {
            let mut rivals: Vec<Rival> = Vec::new();
            for later in &point.rivals {
                let mut paths = self.paths.to(before, later.item - 1, None);
                for rival in paths.iter() {
                    if self.paths.steps > last_step {
                        return;
                    }
                    let wins = self.part([rival, own], [YaccAction::Shift; 2]).is_some() && {
                        self.beginnings.always_wins(
                            policy,
                            [&rival.reductions, &own.reductions],
                            items.original_symbol(symbol),
                        )
                    };
                    self.paths.steps += 1 + std::mem::take(&mut self.beginnings.steps);
                    rivals.push(Rival {
                        item: rival.from,
                        loses: !wins,
                        needs: None,
                    });
                }
                // If the two do not diverge here, the later divergence decides.
                if !later.loses {
                    if later.needs.is_some() {
                        paths = self.paths.to(before, later.item - 1, later.needs);
                    }
                    let alike = paths
                        .iter()
                        .filter(|rival| rival.reductions == own.reductions);
                    rivals.extend(alike.map(|rival| Rival {
                        item: rival.from,
                        loses: false,
                        needs: rival.needs,
                    }));
                }
            }
            self.paths.steps += rivals.len();
            points.push(TracedParse {
                state: before,
                item: own.from,
                needs: own.needs,
                rivals,
            });
        }
    }
}
