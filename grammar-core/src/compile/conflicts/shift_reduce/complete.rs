//! Completes a parser's stack to a sentence, with as few tokens as it can. It is Dijkstra's
//! algorithm over the items that wait on the stack.

use std::cell::RefCell;

use super::prefix_search::ConflictPrefix;
use crate::bnf::SymbolId;
use crate::bnf::ids::{ProductionId, TerminalId};
use crate::bnf::shortest::Shortest;
use crate::compile::analysis::leading::{Leading, by_first_symbol};
use crate::compile::lr::automaton::{Automaton, StateId};
use crate::compile::lr::conflict::LrAction;
use crate::compile::lr::items::{Items, LrItem};
use crate::compile::maps::{IndexMap, IndexSet};
use crate::util::rows::Rows;
use crate::util::search::Search;

/// The rest of a sentence.
pub(super) struct Continuation {
    /// The symbols that complete the input. An example shows the shortest sentence of each.
    pub(super) symbols: Vec<SymbolId>,
    /// The productions on the stack that are reduced on the way, the innermost first.
    pub(super) finished: Vec<ProductionId>,
}

/// An item to complete, whose dot is after the state at `depth` on the stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    item: LrItem,
    depth: usize,
    /// No token has been added yet, and the first must be the terminal of the conflict.
    needs_terminal: bool,
}

pub(super) struct Completer<'a> {
    items: &'a Items<'a>,
    automaton: &'a Automaton,
    pub(super) shortest: Shortest,
    by_first: Rows<ProductionId>,
    leading: RefCell<IndexMap<TerminalId, Leading>>,
}

impl<'a> Completer<'a> {
    pub(super) fn new(items: &'a Items<'a>, automaton: &'a Automaton) -> Self {
        Completer {
            items,
            automaton,
            shortest: Shortest::new(&items.bnf),
            by_first: by_first_symbol(&items.bnf, items.terminals()),
            leading: RefCell::default(),
        }
    }

    /// The rest of a sentence that continues with the terminal of the conflict, and in which a
    /// parser has to take `action` there.
    pub(super) fn continuation(
        &self,
        ConflictPrefix {
            conflict, stack, ..
        }: &ConflictPrefix,
        action: LrAction,
    ) -> Option<Continuation> {
        let LrAction::Reduce(production) = action else {
            let shifted = self
                .automaton
                .goto(conflict.state, conflict.terminal.into())?;
            let mut continuation = self.finish(
                &[stack.as_slice(), &[shifted]].concat(),
                self.automaton.kernel(shifted),
                conflict.terminal,
                false,
            )?;
            continuation.symbols.insert(0, conflict.terminal.into());
            return Some(continuation);
        };
        self.finish(
            stack,
            &[self.items.last(production)],
            conflict.terminal,
            true,
        )
    }

    /// Finishes one of the kernel items `first` of the top state, and all below it. With
    /// `needs_terminal`, the tokens must begin with `terminal`.
    pub(super) fn finish(
        &self,
        stack: &[StateId],
        first: &[LrItem],
        terminal: TerminalId,
        needs_terminal: bool,
    ) -> Option<Continuation> {
        let items = self.items;
        let automaton = self.automaton;
        let mut cache = self.leading.borrow_mut();
        let leading = &*cache.get_or_insert_with(terminal, |_| {
            Leading::new(&items.bnf, &self.by_first, &self.shortest, terminal)
        });
        let mut search: Search<Goal> = Search::new();
        // Adds a goal for each item of `kernel`, with the other fields of `rest`.
        let add =
            |search: &mut Search<Goal>, kernel: &[LrItem], rest: Goal, tokens: u64, before| {
                for &item in kernel {
                    let more = match items.rest(item) {
                        [next, after @ ..] if rest.needs_terminal => leading
                            .length(*next)
                            .map(|length| length.saturating_add(self.shortest.length_of(after))),
                        symbols => Some(self.shortest.length_of(symbols)),
                    };
                    if let Some(more) = more {
                        search.add(tokens.saturating_add(more), Goal { item, ..rest }, before);
                    }
                }
            };
        let top = Goal {
            item: 0,
            depth: stack.len() - 1,
            needs_terminal,
        };
        add(&mut search, first, top, 0, None);
        let mut seen: IndexSet<Goal> = IndexSet::default();
        let last = loop {
            let (tokens, visit) = search.cheapest()?;
            let goal = *search.node(visit);
            if items.is_root(items.production(goal.item)) {
                break visit;
            }
            let below = goal.depth - items.dot(goal.item);
            let kernel =
                automaton.kernel(automaton.goto(stack[below], items.lhs(goal.item).into())?);
            // The first item of the next state stands for the whole state.
            let next = Goal {
                item: kernel[0],
                depth: below + 1,
                needs_terminal: goal.needs_terminal && items.rest(goal.item).is_empty(),
            };
            if seen.insert(next) {
                add(&mut search, kernel, next, tokens, Some(visit));
            }
        };
        let path = search.path(Some(last));
        let mut symbols: Vec<SymbolId> = path
            .iter()
            .flat_map(|goal| items.rest(goal.item))
            .copied()
            .collect();
        if needs_terminal {
            symbols = leading.opened(&items.bnf, &symbols);
        }
        // The root ends with the end of input, which is no token.
        symbols.pop();
        Some(Continuation {
            symbols,
            finished: path
                .iter()
                .map(|goal| items.production(goal.item))
                .collect(),
        })
    }
}
