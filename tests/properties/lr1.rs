//! Knuth's canonical LR(1) parser for a grammar without sugar, with its ε-productions. Each state
//! is worked out afresh.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Item, LETTERS, Model, fixpoint};

/// The end of input, which is the last terminal in the tables too.
pub const END: usize = LETTERS.len();

/// An alternative, a dot and a lookahead. The alternative after the last is `start $`.
type State = BTreeSet<(usize, usize, usize)>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    Shift,
    Reduce(usize),
}

/// The alternatives that are reduced, in order; or the position of the error and the terminals that
/// could have come.
pub type Outcome = Result<Vec<usize>, (usize, Vec<usize>)>;

pub struct Canonical {
    alternatives: Vec<(usize, Vec<Item>)>,
    first: Vec<BTreeSet<Option<usize>>>,
    is_usable: Vec<bool>,
}

impl Canonical {
    pub fn new(model: &Model) -> Self {
        let mut alternatives: Vec<(usize, Vec<Item>)> = model
            .alternatives()
            .into_iter()
            .map(|(rule, items)| (rule, items.to_vec()))
            .collect();
        alternatives.push((usize::MAX, vec![Item::Rule(0), Item::Letter(END)]));
        let productive = model.productive();
        let is_usable: Vec<bool> = alternatives
            .iter()
            .map(|(_, items)| {
                items
                    .iter()
                    .all(|item| !matches!(item, Item::Rule(rule) if !productive[*rule]))
            })
            .collect();
        let first = fixpoint(vec![BTreeSet::new(); model.rules.len()], |known| {
            (0..known.len())
                .map(|rule| {
                    alternatives
                        .iter()
                        .zip(&is_usable)
                        .filter(|((owner, _), is_usable)| *owner == rule && **is_usable)
                        .flat_map(|((_, items), _)| first_of(known, items))
                        .collect()
                })
                .collect()
        });
        Canonical {
            alternatives,
            first,
            is_usable,
        }
    }

    fn closure(&self, kernel: State) -> State {
        fixpoint(kernel, |state| {
            let mut larger = state.clone();
            for &(alternative, dot, lookahead) in state {
                let [Item::Rule(rule), rest @ ..] = &self.alternatives[alternative].1[dot..] else {
                    continue;
                };
                for next in first_of(&self.first, rest) {
                    let own = (0..self.alternatives.len()).filter(|&other| {
                        self.alternatives[other].0 == *rule && self.is_usable[other]
                    });
                    larger.extend(own.map(|other| (other, 0, next.unwrap_or(lookahead))));
                }
            }
            larger
        })
    }

    fn start(&self) -> State {
        self.closure(State::from([(self.alternatives.len() - 1, 0, END)]))
    }

    fn goto(&self, state: &State, symbol: &Item) -> State {
        let moved = state.iter().filter(|&&(alternative, dot, _)| {
            self.alternatives[alternative].1.get(dot) == Some(symbol)
        });
        self.closure(
            moved
                .map(|&(alternative, dot, lookahead)| (alternative, dot + 1, lookahead))
                .collect(),
        )
    }

    fn actions(&self, state: &State) -> BTreeMap<usize, BTreeSet<Action>> {
        let mut actions: BTreeMap<usize, BTreeSet<Action>> = BTreeMap::new();
        for &(alternative, dot, lookahead) in state {
            match self.alternatives[alternative].1.get(dot) {
                Some(&Item::Letter(letter)) => {
                    actions.entry(letter).or_default().insert(Action::Shift)
                }
                None => actions
                    .entry(lookahead)
                    .or_default()
                    .insert(Action::Reduce(alternative)),
                Some(_) => continue,
            };
        }
        actions
    }

    pub fn is_lr1(&self) -> bool {
        let symbols: Vec<Item> = (0..END)
            .map(Item::Letter)
            .chain((0..self.first.len()).map(Item::Rule))
            .collect();
        let (mut seen, mut pending): (BTreeSet<State>, Vec<State>) =
            (BTreeSet::new(), vec![self.start()]);
        while let Some(state) = pending.pop() {
            if self
                .actions(&state)
                .values()
                .any(|actions| actions.len() > 1)
            {
                return false;
            }
            pending.extend(
                symbols
                    .iter()
                    .map(|symbol| self.goto(&state, symbol))
                    .filter(|next| seen.insert(next.clone())),
            );
        }
        true
    }

    /// A canonical parser never reduces on a terminal that cannot come, so its state at an error
    /// has the exact set.
    pub fn parse(&self, sentence: &[usize]) -> Outcome {
        let (mut stack, mut reduced, mut position) = (vec![self.start()], Vec::new(), 0);
        loop {
            let (top, next) = (
                &stack[stack.len() - 1],
                sentence.get(position).copied().unwrap_or(END),
            );
            let actions = self.actions(top);
            match actions.get(&next).and_then(BTreeSet::first) {
                None => return Err((position, actions.into_keys().collect())),
                Some(Action::Shift) if next == END => return Ok(reduced),
                Some(Action::Shift) => {
                    stack.push(self.goto(top, &Item::Letter(next)));
                    position += 1;
                }
                Some(&Action::Reduce(alternative)) => {
                    let (rule, items) = &self.alternatives[alternative];
                    stack.truncate(stack.len() - items.len());
                    stack.push(self.goto(&stack[stack.len() - 1], &Item::Rule(*rule)));
                    reduced.push(alternative);
                }
            }
        }
    }

    /// Whether `sentence` has no tree, one, or more, as 0, 1 or 2.
    pub fn trees(&self, sentence: &[usize]) -> usize {
        type Counts = BTreeMap<(usize, usize, usize), usize>;
        let ends = |known: &Counts, items: &[Item], start: usize| {
            items.iter().fold(
                BTreeMap::from([(start, 1)]),
                |ways: BTreeMap<usize, usize>, item| {
                    let mut next: BTreeMap<usize, usize> = BTreeMap::new();
                    for (from, count, to) in ways.iter().flat_map(|(&from, &count)| {
                        (from..=sentence.len()).map(move |to| (from, count, to))
                    }) {
                        let more = match *item {
                            Item::Rule(rule) => known.get(&(rule, from, to)).copied().unwrap_or(0),
                            _ => {
                                usize::from(to == from + 1 && *item == Item::Letter(sentence[from]))
                            }
                        };
                        if more > 0 {
                            let total = next.entry(to).or_default();
                            *total = (*total + count * more).min(2);
                        }
                    }
                    next
                },
            )
        };
        let counts =
            fixpoint(Counts::new(), |known| {
                let mut counts = Counts::new();
                for ((rule, items), start) in self.alternatives.iter().flat_map(|alternative| {
                    (0..=sentence.len()).map(move |start| (alternative, start))
                }) {
                    for (end, count) in ends(known, items, start) {
                        let total = counts.entry((*rule, start, end)).or_default();
                        *total = (*total + count).min(2);
                    }
                }
                counts
            });
        counts.get(&(0, 0, sentence.len())).copied().unwrap_or(0)
    }
}

/// The terminals that `items` begin with, and `None` if they can be empty.
fn first_of(known: &[BTreeSet<Option<usize>>], items: &[Item]) -> BTreeSet<Option<usize>> {
    items
        .iter()
        .fold(BTreeSet::from([None]), |mut first, item| {
            if first.remove(&None) {
                match item {
                    Item::Letter(letter) => first.extend([Some(*letter)]),
                    Item::Rule(rule) => first.extend(&known[*rule]),
                    _ => unreachable!("the grammar has no sugar"),
                }
            }
            first
        })
}
