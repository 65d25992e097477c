//! Finds the LL(1) conflicts: pairs of actions whose lookahead sets overlap.

use super::trie::{LlAction, LlActionKind, Trie, TrieStateId};
use crate::bnf::ids::TerminalId;
use crate::compile::analysis::sets::{SetPool, Union, members_of_word};

/// Two actions of one state, and terminals on which both can be made.
pub(crate) struct Overlap {
    pub(crate) state: TrieStateId,
    /// This action always reads a further symbol. `second` may do so too, or may finish its
    /// production.
    pub(crate) first: LlAction,
    pub(crate) second: LlAction,
    pub(crate) terminals: Vec<TerminalId>,
}

/// When both actions read a further symbol, nothing can resolve the conflict. Its terminals are
/// then only needed for the message, so the search stops at this many.
const MOST_TERMINALS_SHOWN: usize = 64;

/// The conflicts of every nonterminal that is not `skipped`.
pub(crate) fn find(
    trie: &Trie,
    pool: &SetPool,
    terminals: usize,
    skipped: &[bool],
) -> Vec<Overlap> {
    let mut overlaps: Vec<Overlap> = Vec::new();
    let mut taken = Union::new(terminals);
    // For each terminal in `taken`, the first action that is made on it.
    let mut owners: Vec<usize> = vec![0; terminals];
    for (state, prefix) in trie.states.iter().enumerate() {
        let actions = &trie.actions[state];
        if actions.len() < 2 || skipped[prefix.nonterminal.index()] {
            continue;
        }
        for (index, &second) in actions.iter().enumerate() {
            let set = trie.lookahead(state, second, pool);
            let mut shared: Vec<(usize, TerminalId)> = Vec::new();
            for (at, &word) in (set.skipped..).zip(set.words) {
                if second.kind == LlActionKind::Finish || shared.len() < MOST_TERMINALS_SHOWN {
                    shared.extend(
                        members_of_word(at, word & taken.word(at))
                            .map(|terminal| (owners[terminal.index()], terminal)),
                    );
                }
                for terminal in members_of_word(at, word & !taken.word(at)) {
                    owners[terminal.index()] = index;
                }
            }
            taken.add(set);
            shared.sort();
            for run in shared.chunk_by(|left, right| left.0 == right.0) {
                let terminals = run.iter().map(|&(_, terminal)| terminal).collect();
                overlaps.push(Overlap {
                    state: TrieStateId::new(state),
                    first: actions[run[0].0],
                    second,
                    terminals,
                });
            }
        }
        taken.clear();
    }
    overlaps
}
