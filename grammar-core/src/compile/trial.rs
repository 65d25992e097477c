//! Tries a help before it is given, by compiling the grammar as it would be if the help were followed.

use super::check::Scrutiny;
use super::diagnostic::Diagnostic;
use super::epsilon::cut::Tails;
use super::notation::written::Written;
use super::options::Lists;
use super::plan::{BackEnd, Defaults, Plan, Purpose};
use super::resolve::names;

/// The errors of `written` under `plan`. Gives `None` inside a trial, which starts no trials of its own.
pub(crate) fn errors(written: &Written, plan: &Plan) -> Option<Vec<Diagnostic>> {
    (plan.purpose == Purpose::ForTheUser).then(|| {
        let mut found: Vec<Diagnostic> = Vec::new();
        let resolved = names::resolve(written, &|_| None, &mut found);
        super::compile(&resolved, &Plan { purpose: Purpose::Trial, ..*plan }, Scrutiny::Lenient, found)
            .err()
            .unwrap_or_default()
    })
}

/// Whether `written` has no conflict with `shift_reduce` in place of the options of `plan`.
pub(crate) fn shift_reduce_takes(written: &Written, plan: &Plan, greedy: bool) -> bool {
    let back_end = BackEnd::ShiftReduce(Defaults { greedy, prefer_first: false });
    let plan = Plan { lists: Lists::Left, tails: Tails::Separate, left_recursion: None, back_end, ..*plan };
    errors(written, &plan).is_some_and(|errors| errors.is_empty())
}
