//! Picks the best derivation of each symbol, and emits it.
//!
//! Of two derivations, the one with the earlier branch of the conflict at which they diverge wins.
//! If nothing resolves that conflict, the one with more nodes of `#[preferred]` rules wins first.

use alloc::vec::Vec;

use super::compare::{Comparison, PairWalk, Summary};
use super::forest::Forest;
use crate::runtime::engine::graph::NO_MORE;
use crate::tables::step::Sink;
use crate::tables::{Tables, Vocabulary};

/// The steps that walks may take: at first, and more for each ambiguous symbol that is emitted.
const FUEL_AT_FIRST: u32 = 1 << 24;
const FUEL_PER_SYMBOL: u32 = 64;

/// What is left to emit.
#[derive(Clone, Copy)]
enum Pending {
    Symbol(u32),
    Reduction(u32),
    /// The reduction of a symbol that may have an ambiguity to report.
    AmbiguousReduction(u32),
}

/// A step of a walk in which children come before their parent.
#[derive(Clone, Copy)]
enum Visit {
    Enter(u32),
    Leave(u32),
}

#[derive(Clone)]
pub(super) struct Chooser {
    /// By symbol: its best derivation, once that is known. It is filled only under an ambiguous
    /// symbol.
    best: Vec<Summary>,
    visits: Vec<Visit>,
    pending: Vec<Pending>,
    walk: PairWalk,
    /// Two derivations could not be compared, for lack of fuel.
    has_guessed: bool,
}

impl Default for Chooser {
    fn default() -> Self {
        let mut walk = PairWalk::default();
        walk.fuel = FUEL_AT_FIRST;
        Chooser {
            best: Vec::new(),
            visits: Vec::new(),
            pending: Vec::new(),
            walk,
            has_guessed: false,
        }
    }
}

impl Chooser {
    /// Gives `sink` the best derivations of `symbols`, in order.
    pub(super) fn emit<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        forest: &Forest,
        symbols: impl DoubleEndedIterator<Item = u32>,
        sink: &mut impl Sink,
    ) {
        self.best.clear();
        self.pending.extend(symbols.rev().map(Pending::Symbol));
        while let Some(next) = self.pending.pop() {
            match next {
                Pending::Symbol(symbol) => self.descend(tables, forest, symbol, sink),
                Pending::Reduction(production) => sink.reduce(production),
                Pending::AmbiguousReduction(symbol) => {
                    self.report_ambiguity(tables, forest, symbol, sink);
                    let best = forest.at(self.best[symbol as usize].derivation);
                    self.pending.push(Pending::Reduction(best.label));
                }
            }
        }
        if core::mem::take(&mut self.has_guessed) {
            sink.limit_reached();
        }
    }

    /// Goes down to the first leaf of `symbol` and emits it. All else is left in `pending`.
    #[inline(always)]
    fn descend<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        forest: &Forest,
        mut symbol: u32,
        sink: &mut impl Sink,
    ) {
        while let Some(mut derivation) = forest.get(symbol) {
            if derivation.is_token() {
                return sink.shift(derivation.label);
            }
            if derivation.has_rivals() {
                let had_guessed = self.has_guessed;
                derivation = forest.at(self.choose(tables, forest, symbol));
                // A derivation that takes only first actions wins without a walk.
                self.has_guessed &= had_guessed || self.best[symbol as usize].deviates();
                self.pending.push(Pending::AmbiguousReduction(symbol));
            } else {
                self.pending.push(Pending::Reduction(derivation.label));
            }
            for &child in forest.later_children(derivation) {
                self.pending.push(Pending::Symbol(child));
            }
            symbol = derivation.first_child;
        }
    }

    /// Tells `sink` of a second derivation of `symbol` that nothing rules out, if there is one.
    #[inline(never)]
    fn report_ambiguity<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        forest: &Forest,
        symbol: u32,
        sink: &mut impl Sink,
    ) {
        let best = self.best[symbol as usize];
        self.walk.fuel = self.walk.fuel.saturating_add(FUEL_PER_SYMBOL);
        let rival = forest
            .derivations(symbol)
            .filter(|&other| other != best.derivation)
            .find(|&other| {
                let other = self.summary(tables, forest, other);
                other.preferred == best.preferred
                    && !self.compare(tables, forest, best, other).is_resolved
            });
        if let Some(rival) = rival {
            let divergence =
                self.walk
                    .divergence(tables, forest, &self.best, [best.derivation, rival]);
            let alternatives =
                divergence.map_or([None; 2], |sides| sides.map(|(_, alternative)| alternative));
            sink.ambiguity(forest.at(best.derivation).label, alternatives);
        }
    }

    /// The best derivation of `root`. It is found after those of all the symbols under it.
    #[inline(never)]
    fn choose<V: Vocabulary>(&mut self, tables: &Tables<V>, forest: &Forest, root: u32) -> u32 {
        self.best.resize(forest.len(), Summary::empty(NO_MORE));
        self.enter(forest, root);
        while let Some(visit) = self.visits.pop() {
            match visit {
                Visit::Enter(symbol) => self.enter(forest, symbol),
                Visit::Leave(symbol) => {
                    self.best[symbol as usize] = match forest.at(symbol).has_rivals() {
                        true => self.best_of(tables, forest, symbol),
                        false => self.summary(tables, forest, symbol),
                    }
                }
            }
        }
        self.best[root as usize].derivation
    }

    /// Goes down from `symbol` to a first child whose best derivation is known. All else is left in
    /// `visits`.
    #[inline(always)]
    fn enter(&mut self, forest: &Forest, mut symbol: u32) {
        while self
            .best
            .get(symbol as usize)
            .is_some_and(|best| best.derivation == NO_MORE)
        {
            let first = forest.at(symbol);
            self.visits.push(Visit::Leave(symbol));
            if first.has_rivals() {
                for rival in forest.derivations(symbol).filter(|&rival| rival != symbol) {
                    let rival = forest.at(rival);
                    self.visits.push(Visit::Enter(rival.first_child));
                    for &child in forest.later_children(rival) {
                        self.visits.push(Visit::Enter(child));
                    }
                }
            }
            for &child in forest.later_children(first) {
                self.visits.push(Visit::Enter(child));
            }
            symbol = first.first_child;
        }
    }

    fn best_of<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        forest: &Forest,
        symbol: u32,
    ) -> Summary {
        let mut best: Option<Summary> = None;
        for derivation in forest.derivations(symbol) {
            let other = self.summary(tables, forest, derivation);
            let stays = best.is_some_and(|best| {
                let Comparison {
                    first_is_earlier,
                    is_resolved,
                } = self.compare(tables, forest, best, other);
                match is_resolved || best.preferred == other.preferred {
                    true => first_is_earlier,
                    false => best.preferred > other.preferred,
                }
            });
            if !stays {
                best = Some(other);
            }
        }
        best.expect("a symbol has a derivation")
    }

    #[inline(always)]
    fn summary<V: Vocabulary>(
        &self,
        tables: &Tables<V>,
        forest: &Forest,
        derivation: u32,
    ) -> Summary {
        let mut summary = Summary::empty(derivation);
        let last = forest.at(derivation);
        if let Some(&first) = self.best.get(last.first_child as usize) {
            summary.append(first);
        }
        for &child in forest.later_children(last).iter().rev() {
            summary.append(self.best[child as usize]);
        }
        let counts = tables.preferred_nodes();
        let preferred = if counts.is_empty() || last.is_token() {
            0
        } else {
            counts.word(last.label as usize)
        };
        summary.append(Summary::of_action(last.rank, preferred));
        summary
    }

    fn compare<V: Vocabulary>(
        &mut self,
        tables: &Tables<V>,
        forest: &Forest,
        first: Summary,
        second: Summary,
    ) -> Comparison {
        let by_walk = || {
            let [(ours, _), (theirs, _)] = self.walk.divergence(
                tables,
                forest,
                &self.best,
                [first.derivation, second.derivation],
            )?;
            Some(Comparison::of_ranks(ours, theirs))
        };
        first.compare(second).or_else(by_walk).unwrap_or_else(|| {
            self.has_guessed = true;
            Comparison {
                first_is_earlier: true,
                is_resolved: false,
            }
        })
    }
}
