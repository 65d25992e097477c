//! Finds the actions of a choice that a parser for the written grammar could never take.
//!
//! There, two readings may part before the choice, where one of them has to reduce an empty rule. Levels and
//! defaults decide at the first such point. So the search walks back from the choice along every way into its
//! state, with one reading and all its rivals, until they meet in one item. An action is out if each of its
//! readings has a rival that wins where the two first part.

use super::automaton::{Automaton, StateId};
use super::choice::Action;
use super::items::{Item, Items};
use super::policy::{Move, Policy};
use super::ways::{Way, Ways};
use crate::compile::maps::IndexSet;
use crate::compile::precedence::empties;
use crate::compile::resolve::levels::Verdict;
use crate::runtime::ids::{ProductionId, TerminalId};

/// An action whose search takes more steps than this, or that comes after too many in all, stays in.
const STEPS_FOR_ONE: usize = 100_000;
pub(super) const STEPS_FOR_ALL: usize = 4_000_000;

/// The moves of two readings at their first difference, if they have one. Each makes its `reductions` and
/// then its last move.
pub(super) fn first_difference(
    policy: &Policy<'_>,
    readings: [(&[ProductionId], Move); 2],
) -> Option<[Move; 2]> {
    let [(first, _), (second, _)] = readings;
    let shared = first
        .iter()
        .zip(second)
        .take_while(|(first, second)| first == second)
        .count();
    (first != second).then(|| {
        readings.map(|(reductions, last)| {
            reductions
                .get(shared)
                .map_or(last, |&empty| policy.empty_move(empty))
        })
    })
}

/// A reading on the way back, as a kernel item of `state`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Point {
    state: StateId,
    item: Item,
    needs: Option<TerminalId>,
    /// The items of the other readings, each with whether it wins at the earliest parting so far.
    rivals: Vec<(Item, bool)>,
}

/// What the search for one choice has met.
#[derive(Clone, Copy, Default)]
pub(super) struct Met {
    pub(super) empty_rule: bool,
    /// An empty reduction with a level, in a plain production.
    pub(super) level: Option<ProductionId>,
    /// At the choice itself, `nonassoc` makes the terminal an error.
    pub(super) error: bool,
}

pub(super) struct Partings<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    policy: &'a Policy<'a>,
    ways: Ways<'a>,
    met: Met,
}

impl<'a> Partings<'a> {
    /// There is nothing to find unless an empty rule has a level, or yacc's defaults decide on every one.
    pub(super) fn new(
        items: &'a Items<'a>,
        automaton: &'a Automaton,
        policy: &'a Policy<'a>,
    ) -> Option<Self> {
        let has_gaps = !items.stage.epsilon_free.recipes.gaps.items().is_empty();
        (has_gaps && (policy.defaults.are_yacc() || empties::have_levels(items.stage))).then(|| {
            Partings {
                items,
                automaton,
                policy,
                ways: Ways::new(items, automaton),
                met: Met::default(),
            }
        })
    }

    /// Those of `actions` that are out. Each comes with its move.
    pub(super) fn losers(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        actions: &[(Action, Move)],
    ) -> (Vec<Action>, Met) {
        self.met = Met::default();
        let mut readings: IndexSet<(usize, Way)> = IndexSet::default();
        for (index, &(action, _)) in actions.iter().enumerate() {
            let (ends, needs): (Vec<Item>, _) = match action {
                Action::Reduce(production) => (vec![self.items.last(production)], Some(terminal)),
                Action::Shift => {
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
                self.ways
                    .to(state, end, needs)
                    .iter()
                    .for_each(|way| _ = readings.insert((index, way.clone())));
            }
        }
        let mut losers: Vec<Action> = Vec::new();
        for (index, &(action, own_move)) in actions.iter().enumerate() {
            let mut points: Vec<Point> = Vec::new();
            for (_, own) in readings.iter().filter(|reading| reading.0 == index) {
                let mut rivals: Vec<(Item, bool)> = Vec::new();
                for (other, rival) in readings.iter().filter(|reading| reading.0 != index) {
                    let last_moves = [actions[*other].1, own_move];
                    let moves = self.part([rival, own], last_moves).unwrap_or(last_moves);
                    self.met.empty_rule |= !own.reductions.is_empty();
                    self.met.error |= matches!(moves[0], Move::Shift)
                        && self.policy.verdict(moves[1], terminal) == Some(Verdict::Reject);
                    rivals.push((
                        rival.from,
                        self.policy.excludes(moves[0], moves[1], terminal),
                    ));
                }
                self.ways.steps += rivals.len();
                points.push(Point {
                    state,
                    item: own.from,
                    needs: own.needs,
                    rivals,
                });
            }
            if self.always_loses(points) {
                losers.push(action);
            }
        }
        (losers, self.met)
    }

    /// [`first_difference`], which also notes what it meets.
    fn part(&mut self, ways: [&Way; 2], last_moves: [Move; 2]) -> Option<[Move; 2]> {
        let moves = first_difference(
            self.policy,
            [0, 1].map(|side| (ways[side].reductions.as_slice(), last_moves[side])),
        )?;
        let mut reductions = ways.iter().flat_map(|way| &way.reductions).copied();
        self.met.empty_rule = true;
        self.met.level = self.met.level.or_else(|| {
            reductions.find(|&empty| empties::level(self.items.stage, empty).is_some())
        });
        Some(moves)
    }

    fn always_loses(&mut self, mut pending: Vec<Point>) -> bool {
        let last_step = STEPS_FOR_ALL.min(self.ways.steps + STEPS_FOR_ONE);
        let mut seen: IndexSet<Point> = IndexSet::default();
        while let Some(mut point) = pending.pop() {
            if point.rivals.contains(&(point.item, true)) {
                continue;
            }
            point.rivals.retain(|rival| rival.0 != point.item);
            if point.rivals.is_empty() || self.ways.steps > last_step {
                return false;
            }
            point.rivals.sort_by_key(|&(item, wins)| (item, !wins));
            point.rivals.dedup_by_key(|rival| rival.0);
            if seen.insert(point.clone()) {
                for before in self.ways.predecessors(point.state) {
                    self.step_back(&point, before, &mut pending);
                }
            }
        }
        self.ways.steps <= last_step
    }

    /// Adds the points in the state `before` that lead to `point`.
    fn step_back(&mut self, point: &Point, before: StateId, points: &mut Vec<Point>) {
        let Partings { items, policy, .. } = *self;
        let symbol =
            items.next[point.item as usize - 1].map(|symbol| items.original_symbol(symbol));
        let lookaheads = std::cell::LazyCell::new(|| {
            symbol.map_or_else(Vec::new, |symbol| items.stage.first(symbol))
        });
        for own in self.ways.to(before, point.item - 1, point.needs).iter() {
            let mut rivals: Vec<(Item, bool)> = Vec::new();
            for &(item, wins_later) in &point.rivals {
                for rival in self.ways.to(before, item - 1, None).iter() {
                    let wins = match self.part([rival, own], [Move::Shift; 2]) {
                        Some([theirs, ours]) => lookaheads
                            .iter()
                            .all(|&terminal| policy.excludes(theirs, ours, terminal)),
                        None => wins_later,
                    };
                    rivals.push((rival.from, wins));
                }
            }
            self.ways.steps += rivals.len();
            points.push(Point {
                state: before,
                item: own.from,
                needs: own.needs,
                rivals,
            });
        }
    }
}
