//! Repairs an input until it is a sentence.
//!
//! At an error, every edit of one token is tried there and at the two tokens before, and the one
//! that parses furthest wins. If none gets far enough, tokens are skipped until one fits somewhere
//! in a shortest completion of the stack, and that much of the completion is inserted (Röhrich's
//! method). Each trial looks a bounded way ahead, so the whole takes linear time, and the same
//! input always gets the same repairs.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::complete::Completer;
use super::machine::{Machine, Outcome, Stack};
use super::run::Token;
use crate::tables::{Tables, Vocabulary};

/// How many tokens before an error an edit may be.
const LOOK_BACK: usize = 2;
/// A repair that parses this many tokens past the error is as good as any.
const LOOK_AHEAD: usize = 100;
/// A repair must parse this many tokens, or else it has only moved the error.
const ENOUGH: usize = 3;
/// Skipping this many tokens may still beat an edit of one token that does not get as far.
const SHORT_SKIP: usize = 3;
/// The reach of a repair that meets no further error.
const CLEAR: usize = usize::MAX;

/// A change to the input: `inserted` goes before the token at `at`, and `skipped` goes away. Only a
/// swap has a token between the two.
#[derive(Clone)]
pub(super) struct Edit {
    pub(super) at: usize,
    pub(super) inserted: Vec<u32>,
    pub(super) skipped: Range<usize>,
}

/// An error, and what was done about it.
pub(super) struct Repair {
    pub(super) position: usize,
    pub(super) expected: Vec<u32>,
    pub(super) edit: Edit,
}

#[derive(Default)]
pub(super) struct Repaired {
    pub(super) terminals: Vec<u32>,
    /// For each of `terminals`: its position in the input, which is an empty range if it was
    /// inserted.
    pub(super) positions: Vec<Range<usize>>,
    pub(super) repairs: Vec<Repair>,
    /// The terminals are only the beginning of a sentence, and the last repair still has to insert
    /// the rest.
    pub(super) is_unfinished: bool,
}

impl Repaired {
    pub(super) fn end_with(&mut self, rest: Vec<u32>) {
        if let Some(Repair { edit, .. }) = self.repairs.last_mut() {
            self.positions.extend(rest.iter().map(|_| edit.at..edit.at));
            edit.inserted = rest;
        }
    }
}

/// An edit, and the position of the next error after it.
struct Candidate {
    edit: Edit,
    reach: usize,
}

struct Recovery<'a, V: Vocabulary> {
    machine: Machine<'a, V>,
    input: &'a [Token],
    start: V::NonTerminal,
    completer: Option<Completer>,
}

pub(super) fn repair<V: Vocabulary>(
    tables: &Tables<V>,
    start: V::NonTerminal,
    input: &[Token],
) -> Repaired {
    let mut recovery = Recovery {
        machine: Machine::new(tables, start),
        input,
        start,
        completer: None,
    };
    let mut output = Repaired::default();
    // The stack before each token since the last repair, and before the next one.
    let mut stacks: Vec<Stack> = vec![recovery.machine.first];
    let mut at: usize = 0;
    loop {
        let stack = stacks[stacks.len() - 1];
        match recovery.advance(stack, at) {
            Outcome::Accepted => return output,
            Outcome::Taken(next) => {
                stacks.push(next);
                output.terminals.extend(input[at]);
                output.positions.push(at..at + 1);
                at += 1;
                continue;
            }
            Outcome::Rejected => {}
        }
        let expected = recovery.machine.expected(stack);
        let edit = recovery.best_edit(
            &stacks[stacks.len().saturating_sub(LOOK_BACK + 1)..],
            at,
            &expected,
        );
        let Some(edit) = edit else {
            output.repairs.push(Repair {
                position: at,
                expected,
                edit: Edit {
                    at,
                    inserted: Vec::new(),
                    skipped: at..input.len(),
                },
            });
            output.is_unfinished = recovery
                .machine
                .advance(stack, recovery.machine.tables.end())
                != Outcome::Accepted;
            return output;
        };
        let undone = at - edit.at;
        output.terminals.truncate(output.terminals.len() - undone);
        output.positions.truncate(output.terminals.len());
        let kept = edit.at..edit.skipped.start;
        output.terminals.extend(
            edit.inserted
                .iter()
                .copied()
                .chain(input[kept.clone()].iter().flatten().copied()),
        );
        output.positions.extend(
            edit.inserted
                .iter()
                .map(|_| edit.at..edit.at)
                .chain(kept.map(|at| at..at + 1)),
        );
        stacks = recovery
            .apply(stacks[stacks.len() - 1 - undone], &edit)
            .into_iter()
            .collect();
        let position = core::mem::replace(&mut at, edit.skipped.end);
        output.repairs.push(Repair {
            position,
            expected,
            edit,
        });
    }
}

impl<V: Vocabulary> Recovery<'_, V> {
    /// Gives the machine the token at `at`, or past the last one the end of input.
    fn advance(&mut self, stack: Stack, at: usize) -> Outcome {
        advance(&mut self.machine, self.input, stack, at)
    }

    /// The stack just after `edit`, if the edit itself parses.
    fn apply(&mut self, stack: Stack, edit: &Edit) -> Option<Stack> {
        apply(&mut self.machine, self.input, stack, edit)
    }

    /// The position of the first error after `edit`, if it comes before `horizon`.
    fn reach(&mut self, stack: Stack, edit: &Edit, horizon: usize) -> usize {
        let input = self.input;
        self.machine.attempt(|machine| {
            let Some(mut stack) = apply(machine, input, stack, edit) else {
                return 0;
            };
            for at in edit.skipped.end..horizon {
                match advance(machine, input, stack, at) {
                    Outcome::Taken(next) => stack = next,
                    Outcome::Accepted => break,
                    Outcome::Rejected => return at,
                }
            }
            CLEAR
        })
    }

    /// The repair for an error at `error`, or `None` if the rest of the input is of no use.
    /// `stacks` ends with the one there.
    fn best_edit(&mut self, stacks: &[Stack], error: usize, expected: &[u32]) -> Option<Edit> {
        let single = self.one_token(stacks, error, expected);
        let last = match &single {
            Some(Candidate { reach: CLEAR, .. }) => return single.map(|candidate| candidate.edit),
            Some(Candidate { reach, .. }) => (error + SHORT_SKIP).min(reach - ENOUGH),
            None => self.input.len(),
        };
        let to_beat = single.as_ref().map_or(0, |candidate| candidate.reach);
        self.resynchronise(stacks[stacks.len() - 1], error, last, to_beat)
            .or(single)
            .map(|candidate| candidate.edit)
    }

    /// Of equally good edits, the first wins: the nearest to the error, and then in the order
    /// insert, skip, swap, replace.
    fn one_token(&mut self, stacks: &[Stack], error: usize, expected: &[u32]) -> Option<Candidate> {
        let mut best: Option<Candidate> = None;
        for (back, &stack) in stacks.iter().rev().enumerate() {
            let at = error - back;
            let end = self.machine.tables.end();
            let fitting: Vec<u32> = if back == 0 {
                expected.to_vec()
            } else {
                self.machine.expected(stack)
            };
            let fitting = fitting.iter().copied().filter(|&terminal| terminal != end);
            let insertions = fitting.clone().map(|terminal| (Some(terminal), at..at));
            let swap = self
                .input
                .get(at + 1)
                .copied()
                .flatten()
                .map(|next| (Some(next), at + 1..at + 2));
            let removals = [(None, at..at + 1)]
                .into_iter()
                .chain(swap)
                .chain(fitting.map(|terminal| (Some(terminal), at..at + 1)));
            let mut edit = Edit {
                at,
                inserted: Vec::new(),
                skipped: at..at,
            };
            for (inserted, skipped) in insertions.chain(removals.filter(|_| at < self.input.len()))
            {
                edit.inserted.clear();
                edit.inserted.extend(inserted);
                edit.skipped = skipped;
                let reach = self.reach(stack, &edit, error + LOOK_AHEAD);
                if reach >= error + ENOUGH && best.as_ref().is_none_or(|best| reach > best.reach) {
                    best = Some(Candidate {
                        edit: edit.clone(),
                        reach,
                    });
                }
                if reach == CLEAR {
                    return best;
                }
            }
        }
        best
    }

    /// The edit that skips the fewest tokens, at most up to `last`, and then gets further than
    /// `to_beat`.
    fn resynchronise(
        &mut self,
        stack: Stack,
        error: usize,
        last: usize,
        to_beat: usize,
    ) -> Option<Candidate> {
        let tables = self.machine.tables;
        let start = self.start;
        let completion = self
            .completer
            .get_or_insert_with(|| Completer::new(tables, start))
            .beginning(&self.machine, stack);
        // The stack after each beginning of the completion, as far as the table takes it.
        let mut stacks: Vec<Stack> = vec![stack];
        for &terminal in &completion {
            let Outcome::Taken(next) = self.machine.advance(stacks[stacks.len() - 1], terminal)
            else {
                break;
            };
            stacks.push(next);
        }
        self.machine.keep();
        (error..=last).find_map(|resume| {
            let edit = Edit {
                at: error,
                inserted: Vec::new(),
                skipped: error..resume,
            };
            let reaches = stacks
                .iter()
                .map(|&stack| self.reach(stack, &edit, resume + LOOK_AHEAD));
            let (length, reach) = reaches
                .enumerate()
                .min_by_key(|&(_, reach)| CLEAR - reach)?;
            (reach >= resume + ENOUGH && reach > to_beat).then(|| Candidate {
                edit: Edit {
                    inserted: completion[..length].to_vec(),
                    ..edit
                },
                reach,
            })
        })
    }
}

fn advance<V: Vocabulary>(
    machine: &mut Machine<'_, V>,
    input: &[Token],
    stack: Stack,
    at: usize,
) -> Outcome {
    match input.get(at) {
        None => machine.advance(stack, machine.tables.end()),
        Some(&Some(terminal)) if terminal != machine.tables.end() => {
            machine.advance(stack, terminal)
        }
        Some(_) => Outcome::Rejected,
    }
}

fn apply<V: Vocabulary>(
    machine: &mut Machine<'_, V>,
    input: &[Token],
    stack: Stack,
    edit: &Edit,
) -> Option<Stack> {
    let mut tokens = edit
        .inserted
        .iter()
        .copied()
        .map(Some)
        .chain(input[edit.at..edit.skipped.start].iter().copied());
    tokens.try_fold(stack, |stack, token| match machine.advance(stack, token?) {
        Outcome::Taken(next) => Some(next),
        _ => None,
    })
}
