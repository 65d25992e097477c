//! Chooses the start states of the DFA, and the patterns that each of them tries.
//!
//! Patterns whose conditions hold together share a start state, so that the DFA shows which of them
//! wins. With `after(a)` on one pattern and `after(a, b)` on another, the state for `a` has both
//! patterns, and the state for `b` has the second.

use crate::compile::maps::{IndexMap, IndexSet};

/// When a pattern applies.
#[derive(Clone, Default)]
pub(super) struct PatternCondition {
    /// The terminals of which one must come before. It is empty if any may.
    pub(super) after: Vec<u32>,
    /// The terminal that the parser must accept.
    pub(super) contextual: Option<u32>,
}

pub(super) struct StartState {
    pub(super) mode: u32,
    pub(super) condition: PatternCondition,
    /// The indices of its patterns, in ascending order.
    pub(super) patterns: Vec<usize>,
}

/// The start state of each mode, and then those with a condition. `modes` has the patterns of each
/// mode, as indices into `conditions`.
pub(super) fn choose(modes: &[Vec<usize>], conditions: &[&PatternCondition]) -> Vec<StartState> {
    let mut plain: Vec<StartState> = Vec::new();
    let mut conditional: Vec<StartState> = Vec::new();
    for (mode, patterns) in (0..).zip(modes) {
        let mut anywhere: IndexMap<Option<u32>, Vec<usize>> = IndexMap::default();
        // A mode has a start state even if all its patterns have conditions.
        anywhere.insert(None, Vec::new());
        let mut by_previous: IndexMap<u32, Vec<usize>> = IndexMap::default();
        for &pattern in patterns {
            let PatternCondition { after, contextual } = conditions[pattern];
            if after.is_empty() {
                anywhere
                    .get_or_insert(*contextual, Vec::new())
                    .push(pattern);
            }
            for &previous in after {
                by_previous
                    .get_or_insert(previous, Vec::new())
                    .push(pattern);
            }
        }
        let start = |after: Vec<u32>, contextual: Option<u32>, patterns: Vec<usize>| StartState {
            mode,
            condition: PatternCondition { after, contextual },
            patterns,
        };
        for (contextual, patterns) in anywhere.into_entries() {
            let states = if contextual.is_none() {
                &mut plain
            } else {
                &mut conditional
            };
            states.push(start(Vec::new(), contextual, patterns));
        }
        for ((contextual, patterns), mut after) in
            group_by_patterns(by_previous, conditions).into_entries()
        {
            after.sort_unstable();
            conditional.push(start(after, contextual, patterns));
        }
    }
    plain.append(&mut conditional);
    plain
}

/// Joins the previous terminals after which the same patterns apply. A contextual terminal gets a
/// set of its own, which also has the patterns that ask the parser nothing.
fn group_by_patterns(
    by_previous: IndexMap<u32, Vec<usize>>,
    conditions: &[&PatternCondition],
) -> IndexMap<(Option<u32>, Vec<usize>), Vec<u32>> {
    let mut groups: IndexMap<(Option<u32>, Vec<usize>), Vec<u32>> = IndexMap::default();
    for (previous, patterns) in by_previous.into_entries() {
        let mut asked: IndexSet<Option<u32>> = IndexSet::default();
        for &pattern in &patterns {
            asked.insert(conditions[pattern].contextual);
        }
        for &contextual in asked.iter() {
            let applies = |&at: &usize| [None, contextual].contains(&conditions[at].contextual);
            let set: Vec<usize> = patterns.iter().copied().filter(applies).collect();
            groups
                .get_or_insert((contextual, set), Vec::new())
                .push(previous);
        }
    }
    groups
}
