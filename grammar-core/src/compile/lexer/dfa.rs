//! The subset construction, after Rabin and Scott.
//!
//! A state is a list of NFA nodes, grouped by pattern. Those of a pattern with a lazy repetition
//! keep their order, and a match ends all that come after it. That gives the regex crate's match
//! for such a pattern, and the longest match for any other.

use std::rc::Rc;

use super::classes::Classes;
use super::nfa::{Closure, Lookahead, NfaNode, NodeId};
use super::patterns::Patterns;
use crate::compile::limits::{self, LimitExceeded};
use crate::compile::maps::IndexMap;
use crate::tables::layout::lexer::{DEAD, END, START};

/// A pattern that matches in a state.
#[derive(Clone, Copy)]
pub(super) struct PatternMatch {
    pub(super) pattern: usize,
    pub(super) lookahead: Option<Lookahead>,
}

impl PatternMatch {
    /// Whether it beats a match of the same length that has no lookahead.
    pub(super) fn has_written_lookahead(self) -> bool {
        self.lookahead.is_some_and(|lookahead| lookahead.is_written)
    }
}

/// State [`DEAD`] comes first, and then the start states.
pub(super) struct Dfa {
    pub(super) classes: Classes,
    /// By state and class.
    pub(super) transitions: Vec<u32>,
    /// By state: the patterns that match there, the best first.
    pub(super) matches: Vec<Vec<PatternMatch>>,
    /// By state: its nodes of the NFA.
    pub(super) nodes: Vec<Rc<[NodeId]>>,
    /// By state: the state and the class that first led to it.
    parents: Vec<Option<(u32, u32)>>,
}

struct SubsetBuilder<'p> {
    patterns: &'p Patterns<'p>,
    dfa: Dfa,
    numbers: IndexMap<Rc<[NodeId]>, u32>,
    closure: Closure,
    /// By class: the nodes that the current state leads to on it.
    targets: Vec<Vec<NodeId>>,
}

impl Dfa {
    /// An error comes with the index of the pattern that is most to blame.
    pub(super) fn new(
        patterns: &Patterns<'_>,
        classes: Classes,
    ) -> Result<Dfa, (LimitExceeded, usize)> {
        let mut builder = SubsetBuilder {
            patterns,
            targets: vec![Vec::new(); classes.len()],
            dfa: Dfa {
                classes,
                transitions: Vec::new(),
                matches: Vec::new(),
                nodes: vec![Rc::new([])],
                parents: vec![None; START as usize + patterns.starts.len()],
            },
            numbers: IndexMap::default(),
            closure: Closure::default(),
        };
        for start in &patterns.starts {
            let nodes: Vec<NodeId> = start
                .patterns
                .iter()
                .map(|&at| patterns.list[at].start)
                .collect();
            builder.close(&nodes, false);
            builder
                .dfa
                .nodes
                .push(builder.closure.nodes.as_slice().into());
        }
        let mut state = 0;
        while let Some(nodes) = builder.dfa.nodes.get(state).cloned() {
            builder.add_row(state as u32, &nodes);
            let within_limits = limits::lexer::DFA_STATES
                .check(builder.dfa.nodes.len())
                .and_then(|()| limits::lexer::STEPS.check(builder.closure.steps));
            within_limits.map_err(|exceeded| (exceeded, builder.culprit()))?;
            state += 1;
        }
        Ok(builder.dfa)
    }

    pub(super) fn next(&self, state: u32, class: u32) -> u32 {
        self.transitions[state as usize * self.classes.len() + class as usize]
    }

    /// The state that `text` leads to from `state`.
    pub(super) fn run(&self, state: u32, text: &str) -> u32 {
        let Classes {
            starts,
            of_interval,
            ..
        } = &self.classes;
        text.chars().fold(state, |state, character| {
            let interval = starts.partition_point(|&start| start <= u32::from(character)) - 1;
            self.next(state, of_interval[interval])
        })
    }

    /// Whether a match holds if a character of `class` comes next.
    pub(super) fn holds(&self, lookahead: Option<Lookahead>, class: u32) -> bool {
        lookahead.is_none_or(
            |Lookahead {
                 set, is_negated, ..
             }| {
                self.classes.of_set[set as usize]
                    .binary_search(&class)
                    .is_ok()
                    != is_negated
            },
        )
    }

    /// The best match in `state` if a character of `class` comes next.
    pub(super) fn winner(&self, state: u32, class: u32) -> Option<PatternMatch> {
        self.matches[state as usize]
            .iter()
            .copied()
            .find(|found| self.holds(found.lookahead, class))
    }

    /// Whether the winner in `state` depends on the next character.
    pub(super) fn looks_ahead(&self, state: u32) -> bool {
        self.matches[state as usize]
            .first()
            .is_some_and(|best| best.lookahead.is_some())
    }

    /// A shortest text that leads to `state`.
    pub(super) fn example(&self, state: u32) -> String {
        let steps = std::iter::successors(self.parents[state as usize], |&(parent, _)| {
            self.parents[parent as usize]
        });
        let backwards: Vec<char> = steps
            .filter(|&(_, class)| class != END)
            .map(|(_, class)| self.classes.examples[class as usize])
            .collect();
        backwards.into_iter().rev().collect()
    }
}

impl SubsetBuilder<'_> {
    /// Puts the ε-closure of `nodes` into `closure`, in the form that equal states share.
    fn close(&mut self, nodes: &[NodeId], is_at_end: bool) {
        let Patterns {
            nfa, list, owners, ..
        } = self.patterns;
        self.closure.begin(nfa);
        for &node in nodes {
            nfa.close(node, is_at_end, &mut self.closure);
        }
        for group in self
            .closure
            .nodes
            .chunk_by_mut(|&left, &right| owners[left as usize] == owners[right as usize])
        {
            if group.len() > 1 && !list[owners[group[0] as usize] as usize].is_lazy {
                group.sort_unstable();
            }
        }
        if is_at_end {
            self.closure
                .nodes
                .retain(|&node| matches!(nfa.nodes[node as usize], NfaNode::Match(_)));
        }
    }

    /// The state for the closure of `nodes`, which `parent` leads to.
    fn state_for(&mut self, nodes: &[NodeId], parent: (u32, u32)) -> u32 {
        self.close(nodes, parent.1 == END);
        if self.closure.nodes.is_empty() {
            return DEAD;
        }
        if let Some(&state) = self.numbers.get(self.closure.nodes.as_slice()) {
            return state;
        }
        let nodes: Rc<[NodeId]> = self.closure.nodes.as_slice().into();
        let state = self.dfa.nodes.len() as u32;
        self.numbers.insert(nodes.clone(), state);
        self.dfa.nodes.push(nodes);
        self.dfa.parents.push(Some(parent));
        state
    }

    fn add_row(&mut self, state: u32, nodes: &[NodeId]) {
        let mut matches = self.follow(nodes);
        let list = &self.patterns.list;
        matches.sort_by_key(|found| {
            (
                !found.has_written_lookahead(),
                !list[found.pattern].is_literal,
                found.pattern,
            )
        });
        self.dfa.matches.push(matches);

        let mut targets = std::mem::take(&mut self.targets);
        // Neighbouring classes often lead to the same nodes, as the letters in a name do.
        let mut last: (&[NodeId], u32) = (&[], DEAD);
        for (class, nodes) in (0..).zip(&targets) {
            if nodes.is_empty() {
                self.dfa.transitions.push(DEAD);
                continue;
            }
            let next = if nodes == last.0 {
                last.1
            } else {
                self.state_for(nodes, (state, class))
            };
            if class != END {
                last = (nodes, next);
            }
            self.dfa.transitions.push(next);
        }
        self.closure.steps += targets.len();
        for nodes in &mut targets {
            nodes.clear();
        }
        self.targets = targets;
    }

    /// Fills `targets` for the state with these `nodes`, and returns its matches.
    fn follow(&mut self, nodes: &[NodeId]) -> Vec<PatternMatch> {
        let Patterns {
            nfa, list, owners, ..
        } = self.patterns;
        let dfa = &self.dfa;
        let mut matches: Vec<PatternMatch> = Vec::new();
        for &node in nodes {
            let pattern = owners[node as usize] as usize;
            let (classes, next): (&[u32], NodeId) = match nfa.nodes[node as usize] {
                NfaNode::Char { set, next } => (&dfa.classes.of_set[set as usize], next),
                NfaNode::End { next } => (&[END], next),
                NfaNode::Match(lookahead) => {
                    matches.push(PatternMatch { pattern, lookahead });
                    continue;
                }
                NfaNode::Choice { .. } => continue,
            };
            let is_lazy = list[pattern].is_lazy;
            self.closure.steps += classes.len();
            for &class in classes {
                let has_ended = is_lazy
                    && matches
                        .iter()
                        .rev()
                        .take_while(|found| found.pattern == pattern)
                        .any(|found| dfa.holds(found.lookahead, class));
                if !has_ended {
                    self.targets[class as usize].push(next);
                }
            }
        }
        // A match that ends at `\z` is as long as these, so they must meet it in the next state.
        if !self.targets[END as usize].is_empty() {
            let matching = nodes
                .iter()
                .filter(|&&node| matches!(nfa.nodes[node as usize], NfaNode::Match(_)));
            self.targets[END as usize].extend(matching);
        }
        matches
    }

    /// The pattern with the most nodes in the newest states.
    fn culprit(&self) -> usize {
        let mut counts: Vec<usize> = vec![0; self.patterns.list.len()];
        for &node in self
            .dfa
            .nodes
            .iter()
            .rev()
            .take(64)
            .flat_map(|nodes| nodes.iter())
        {
            counts[self.patterns.owners[node as usize] as usize] += 1;
        }
        (0..counts.len())
            .max_by_key(|&pattern| counts[pattern])
            .unwrap_or(0)
    }
}
