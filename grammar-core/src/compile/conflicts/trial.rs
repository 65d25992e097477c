//! Tries a help before it is given, by compiling the grammar as it would be if the help were
//! followed.

use std::cell::{Cell, OnceCell};

use crate::compile::diagnostic::Diagnostic;
use crate::compile::notation::written::Written;
use crate::compile::plan::{BackEnd, Plan, Purpose};

/// Each trial takes as long as the compilation itself, so their number is limited.
const MOST_TRIALS: usize = 10;

/// Gives the errors of a grammar under a plan. The pipeline supplies it.
pub(crate) type Compiler = fn(&Written, &Plan) -> Vec<Diagnostic>;

pub(crate) struct Trials<'a> {
    pub(crate) plan: &'a Plan,
    compiler: Compiler,
    left: Cell<usize>,
    generalized_works: OnceCell<bool>,
}

impl<'a> Trials<'a> {
    /// A trial starts no trials of its own.
    pub(crate) fn new(plan: &'a Plan, compiler: Compiler) -> Self {
        let left = match plan.purpose {
            Purpose::ForTheUser => MOST_TRIALS,
            Purpose::Trial => 0,
        };
        Trials {
            plan,
            compiler,
            left: Cell::new(left),
            generalized_works: OnceCell::new(),
        }
    }

    /// The errors of `written` under `plan`, or `None` if no trial is left.
    pub(super) fn errors(&self, written: &Written, mut plan: Plan) -> Option<Vec<Diagnostic>> {
        self.left.set(self.left.get().checked_sub(1)?);
        plan.purpose = Purpose::Trial;
        Some((self.compiler)(written, &plan))
    }

    /// Whether `written` compiles under `plan`.
    pub(super) fn takes(&self, written: &Written, plan: Plan) -> bool {
        self.errors(written, plan)
            .is_some_and(|errors| errors.is_empty())
    }

    /// The help to use `generalized`, if that takes the grammar. It is always tried, however many
    /// other trials there were.
    pub(super) fn generalized_help(&self, written: &Written) -> Option<String> {
        let replaced = match self.plan.back_end {
            BackEnd::ShiftReduce(_) => "`shift_reduce`",
            _ => self.plan.top_down_options(),
        };
        let plan = Plan {
            purpose: Purpose::Trial,
            ..self.plan.bottom_up(BackEnd::Generalized)
        };
        let works = || {
            self.plan.purpose == Purpose::ForTheUser && (self.compiler)(written, &plan).is_empty()
        };
        self.generalized_works.get_or_init(works).then(|| {
            format!(
                "write `generalized` in place of {replaced}, which takes this grammar as it is \
                 and loses no sentence"
            )
        })
    }

    /// `help`, after the offer of `generalized` if that works.
    pub(super) fn after_generalized(&self, written: &Written, help: String) -> String {
        match self.generalized_help(written) {
            Some(offer) => format!("{offer}. Or {help}"),
            None => help,
        }
    }
}
