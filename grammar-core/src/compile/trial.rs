//! Tries a help before it is given, by compiling the grammar as it would be if the help were
//! followed.

use std::cell::Cell;

use super::check::Scrutiny;
use super::diagnostic::Diagnostic;
use super::epsilon::cut::Tails;
use super::notation::written::Written;
use super::options::Lists;
use super::plan::{BackEnd, Defaults, Plan, Purpose};
use super::resolve::names;

/// Each trial takes as long as the compilation itself, so their number is limited.
const MOST_TRIALS: usize = 10;

pub(crate) struct Trials<'a> {
    pub(crate) plan: &'a Plan,
    left: Cell<usize>,
}

impl<'a> Trials<'a> {
    /// A trial starts no trials of its own.
    pub(crate) fn new(plan: &'a Plan) -> Self {
        Trials {
            plan,
            left: Cell::new(if plan.purpose == Purpose::Trial {
                0
            } else {
                MOST_TRIALS
            }),
        }
    }

    /// The errors of `written` under `plan`, or `None` if no trial is left.
    pub(crate) fn errors(&self, written: &Written, plan: Plan) -> Option<Vec<Diagnostic>> {
        self.left.set(self.left.get().checked_sub(1)?);
        let mut found: Vec<Diagnostic> = Vec::new();
        let resolved = names::resolve(written, &|_| None, &mut found);
        Some(
            super::compile(
                &resolved,
                &Plan {
                    purpose: Purpose::Trial,
                    ..plan
                },
                Scrutiny::Lenient,
                found,
            )
            .err()
            .unwrap_or_default(),
        )
    }

    /// Whether `written` has no conflict with `shift_reduce` in place of its own table.
    pub(crate) fn shift_reduce_takes(&self, written: &Written, greedy: bool) -> bool {
        let back_end = BackEnd::ShiftReduce(Defaults {
            greedy,
            prefer_first: false,
        });
        let plan = Plan {
            lists: Lists::Left,
            tails: Tails::Separate,
            left_recursion: None,
            back_end,
            ..*self.plan
        };
        self.errors(written, plan)
            .is_some_and(|errors| errors.is_empty())
    }
}
