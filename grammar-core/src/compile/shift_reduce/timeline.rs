//! Settles a choice as yacc's defaults would in the written grammar.
//!
//! There, the two readings may have parted earlier, where one of them had to reduce an empty rule.
//! yacc shifts if it can, and otherwise reduces the rule that is written first. So each reading
//! gets a *timeline* of the empty rules that it and the productions around it leave out, and the
//! first difference between two timelines decides.

use std::cell::OnceCell;
use std::cmp::Reverse;

use super::automaton::{Automaton, StateId};
use super::items::{Item, Items};
use super::lanes::Lanes;
use super::policy::{Policy, WrittenOrder};
use crate::compile::lower::precedence::Precedence;
use crate::compile::maps::IndexMap;
use crate::compile::precedence::leveled::precedence_after;
use crate::compile::resolve::levels::LevelId;
use crate::runtime::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::tables::Column;
use crate::tables::layout::empty::Gap;

/// A reduction in the written grammar. The lesser one wins: it comes later, or else its rule is
/// written first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Event {
    depth: Reverse<usize>,
    order: WrittenOrder,
}

/// A search gives up on the productions around a reading after this many.
const MOST_NESTED: usize = 64;

struct Search<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    /// It is not needed to look at a single state.
    lanes: Option<&'a Lanes<'a>>,
    policy: &'a Policy<'a>,
    terminal: TerminalId,
    /// The states over which the longest of the readings lies, on one way to the choice.
    stack: Vec<StateId>,
    /// By depth, nonterminal, and whether the terminal has to follow it: the best timeline of what
    /// is around it.
    known: IndexMap<(usize, NonTerminalId, bool), Option<Vec<Event>>>,
}

/// Makes timelines.
pub(super) struct Timelines<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    policy: &'a Policy<'a>,
    lanes: OnceCell<Option<Lanes<'a>>>,
}

impl<'a> Timelines<'a> {
    pub(super) fn new(
        items: &'a Items<'a>,
        automaton: &'a Automaton,
        policy: &'a Policy<'a>,
    ) -> Self {
        Timelines {
            items,
            automaton,
            policy,
            lanes: OnceCell::new(),
        }
    }

    /// A search for readings that have at most this many symbols on the stack. There is one only
    /// under both of yacc's defaults, and only if the grammar leaves some rule out.
    fn search(&self, state: StateId, terminal: TerminalId, longest: usize) -> Option<Search<'_>> {
        let Timelines { items, policy, .. } = *self;
        let automaton = self.automaton;
        if !policy.defaults.greedy
            || !policy.defaults.prefer_first
            || items.stage.epsilon_free.recipes.gaps.items().is_empty()
        {
            return None;
        }
        let lanes = self
            .lanes
            .get_or_init(|| {
                Lanes::new(items, automaton, |state, list| {
                    automaton.transitions(state, list)
                })
                .ok()
            })
            .as_ref()?;
        let mut stack: Vec<StateId> = std::iter::successors(Some(state), |state| {
            lanes.predecessors[state.index()].first().copied()
        })
        .take(longest + 1)
        .collect();
        stack.reverse();
        Some(Search {
            items,
            automaton,
            lanes: Some(lanes),
            policy,
            terminal,
            stack,
            known: IndexMap::default(),
        })
    }

    /// The level that decides between finishing `production` and shifting `terminal`. If shifting
    /// needs the same empty reductions here as the production does, yacc makes those first, and
    /// only the next reduction competes.
    pub(super) fn level(
        &self,
        state: StateId,
        terminal: TerminalId,
        production: ProductionId,
    ) -> Option<LevelId> {
        let Timelines { items, policy, .. } = *self;
        let automaton = self.automaton;
        let source = items.source(production);
        if items.stage.epsilon_free.recipes.gaps[source.index()].is_empty() {
            return items.level(production);
        }
        let mut search = Search {
            items,
            automaton,
            lanes: None,
            policy,
            terminal,
            stack: vec![state],
            known: IndexMap::default(),
        };
        let going_on = automaton
            .goto(state, terminal.into())
            .map_or(&[][..], |target| automaton.kernel(target));
        let shifting = going_on
            .iter()
            .filter_map(|&item| search.up_to(item, 1, items.dot(item) - 1, false, 0))
            .min()
            .unwrap_or_default();
        let is_shared = !shifting.is_empty()
            && search
                .finishing(production)
                .is_some_and(|finishing| finishing.starts_with(&shifting));
        match is_shared.then(|| precedence_after(items.stage, source, shifting.len())) {
            Some(Precedence::Fixed(level)) => Some(level),
            Some(Precedence::None) => None,
            Some(Precedence::Operator(_)) | None => items.level(production),
        }
    }

    /// A timeline for each of the `productions` that `state` can finish on `terminal`, if each is
    /// found.
    pub(super) fn of_reductions(
        &self,
        state: StateId,
        terminal: TerminalId,
        productions: &[ProductionId],
    ) -> Option<Vec<Vec<Event>>> {
        let mut search = self.search(
            state,
            terminal,
            productions
                .iter()
                .map(|&production| self.items.bnf.rhs(production).len())
                .max()?,
        )?;
        productions
            .iter()
            .map(|&production| search.finishing(production))
            .collect()
    }

    /// Whether finishing `production` beats shifting `terminal`, which leads to the items
    /// `going_on`. It does if each of those needed an empty reduction earlier, at a point where
    /// `production` was being shifted.
    pub(super) fn beats_shift(
        &self,
        state: StateId,
        terminal: TerminalId,
        production: ProductionId,
        going_on: &[Item],
    ) -> Option<bool> {
        let longest = going_on
            .iter()
            .map(|&item| self.items.dot(item) - 1)
            .fold(self.items.bnf.rhs(production).len(), usize::max);
        let mut search = self.search(state, terminal, longest)?;
        let shifting = going_on
            .iter()
            .filter_map(|&item| search.up_to(item, longest + 1, self.items.dot(item) - 1, false, 0))
            .min()?;
        let finishing = search.finishing(production)?;
        let [finishing, shifting] = [finishing, shifting].map(|events| {
            events
                .into_iter()
                .filter(|event| event.depth.0 < longest)
                .collect::<Vec<Event>>()
        });
        Some(finishing < shifting)
    }
}

impl Search<'_> {
    fn finishing(&mut self, production: ProductionId) -> Option<Vec<Event>> {
        let length = self.items.bnf.rhs(production).len();
        let top = self.stack.len() - 1;
        let mut events = self.up_to(
            self.items.first(production) + length as u32,
            top,
            length,
            true,
            0,
        )?;
        events.push(Event {
            depth: Reverse(top),
            order: self.policy.written_order(self.items.rule(production)),
        });
        Some(events)
    }

    /// The events before the symbol at `last` of `item`, whose dot is at `depth` on the stack.
    fn up_to(
        &mut self,
        item: Item,
        depth: usize,
        last: usize,
        needs_terminal: bool,
        nesting: usize,
    ) -> Option<Vec<Event>> {
        let items = self.items;
        let production = self.items.production(item);
        if items.is_root(production) {
            return Some(Vec::new());
        }
        let mut events = match depth.checked_sub(items.dot(item)) {
            Some(start) => self.around(start, items.lhs(item), needs_terminal, nesting + 1)?,
            None => Vec::new(),
        };
        let stage = items.stage;
        let recipes = &items.stage.epsilon_free.recipes;
        let gaps = Gap::read(Column::Loaded(
            &recipes.gaps[items.source(production).index()],
        ))
        .filter(|gap| gap.dot as usize <= last);
        events.extend(gaps.filter_map(|gap| {
            let empty = recipes.empty_production(NonTerminalId(gap.nonterminal))?;
            Some(Event {
                depth: Reverse((depth + gap.dot as usize).checked_sub(items.dot(item))?),
                order: self
                    .policy
                    .written_order(stage.plain.provenance[empty.index()].rule),
            })
        }));
        Some(events)
    }

    /// The events before a `nonterminal` that begins at `depth`.
    fn around(
        &mut self,
        depth: usize,
        nonterminal: NonTerminalId,
        needs_terminal: bool,
        nesting: usize,
    ) -> Option<Vec<Event>> {
        let key = (depth, nonterminal, needs_terminal);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        self.known.insert(key, None);
        let items = self.items;
        let automaton = self.automaton;
        let users = automaton.kernel(
            automaton
                .goto(self.stack[depth], nonterminal.into())
                .filter(|_| nesting < MOST_NESTED)?,
        );
        let best = users
            .iter()
            .filter_map(|&user| {
                let next = items.next[user as usize];
                if needs_terminal
                    && next.is_some_and(|next| {
                        self.lanes
                            .is_some_and(|lanes| !lanes.begins_with(next, self.terminal))
                    })
                {
                    return None;
                }
                self.up_to(
                    user,
                    depth + 1,
                    items.dot(user) - 1,
                    needs_terminal && next.is_none(),
                    nesting,
                )
            })
            .min();
        self.known.insert(key, best.clone());
        best
    }
}
