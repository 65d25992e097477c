//! Chooses the start states of the DFA, and the patterns that each of them tries.
//!
//! Patterns whose conditions hold together share a start state, so that the DFA shows which of them
//! wins. With `after(a)` on one pattern and `after(a, b)` on another, the state for `a` has both
//! patterns, and the state for `b` has the second.

use std::collections::BTreeMap;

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
        let mut anywhere: BTreeMap<Option<u32>, Vec<usize>> = BTreeMap::new();
        let mut by_previous: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for &pattern in patterns {
            let PatternCondition { after, contextual } = conditions[pattern];
            if after.is_empty() {
                anywhere.entry(*contextual).or_default().push(pattern);
            }
            for &previous in after {
                by_previous.entry(previous).or_default().push(pattern);
            }
        }
        let start = |after: Vec<u32>, contextual: Option<u32>, patterns: Vec<usize>| StartState {
            mode,
            condition: PatternCondition { after, contextual },
            patterns,
        };
        plain.push(start(
            Vec::new(),
            None,
            anywhere.remove(&None).unwrap_or_default(),
        ));
        for (contextual, patterns) in anywhere {
            conditional.push(start(Vec::new(), contextual, patterns));
        }
        for ((contextual, patterns), after) in group_by_patterns(by_previous, conditions) {
            conditional.push(start(after, contextual, patterns));
        }
    }
    plain.append(&mut conditional);
    plain
}

/// Joins the previous terminals after which the same patterns apply. A contextual terminal gets a
/// set of its own, which also has the patterns that ask the parser nothing.
fn group_by_patterns(
    by_previous: BTreeMap<u32, Vec<usize>>,
    conditions: &[&PatternCondition],
) -> BTreeMap<(Option<u32>, Vec<usize>), Vec<u32>> {
    let mut groups: BTreeMap<(Option<u32>, Vec<usize>), Vec<u32>> = BTreeMap::new();
    for (previous, patterns) in by_previous {
        let mut asked: Vec<Option<u32>> = patterns
            .iter()
            .map(|&at| conditions[at].contextual)
            .collect();
        asked.sort_unstable();
        asked.dedup();
        for contextual in asked {
            let applies = |&at: &usize| [None, contextual].contains(&conditions[at].contextual);
            let set: Vec<usize> = patterns.iter().copied().filter(applies).collect();
            groups.entry((contextual, set)).or_default().push(previous);
        }
    }
    groups
}
