//! Turns the options into one checked plan, so that no pass has to test a flag or wonder about a mix.

use super::diagnostic::{Allowed, Diagnostic, DiagnosticKind, Span};
use super::options::{Epsilon, Lists, Options};
use super::rewrite::left_corner::Bundling;

/// Which passes run, and how.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) lists: Lists,
    pub(crate) epsilon: Epsilon,
    /// How left recursion is removed, or `None` if it stays.
    pub(crate) left_recursion: Option<Bundling>,
    pub(crate) back_end: BackEnd,
    pub(crate) allowed: Allowed,
}

/// What is made of the ε-free productions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BackEnd {
    /// They are emitted as they are.
    Productions,
    WithoutUnits,
    Cnf,
    /// The decision table. With `greedy`, every choice between going on and finishing goes on.
    Predictive {
        greedy: bool,
    },
}

/// A mix of options that cannot work.
struct Refusal {
    applies: bool,
    /// The option that the error points at.
    option: &'static str,
    message: &'static str,
    help: &'static str,
}

impl Plan {
    /// The plan for `options`. A refused mix adds to `errors`, and still gives a plan, so that other mistakes are found
    /// too. `place` finds an option by its name.
    pub(crate) fn new(options: &Options, place: &dyn Fn(&str) -> Span, errors: &mut Vec<Diagnostic>) -> Plan {
        for Refusal { option, message, help, .. } in refusals(options).into_iter().filter(|refusal| refusal.applies) {
            errors.push(Diagnostic::new(DiagnosticKind::InvalidOption, place(option), message, help));
        }
        let back_end = match *options {
            Options { predictive: true, greedy, .. } => BackEnd::Predictive { greedy },
            Options { cnf: true, .. } => BackEnd::Cnf,
            Options { remove_units: true, .. } => BackEnd::WithoutUnits,
            _ => BackEnd::Productions,
        };
        let bundling = if options.predictive { Bundling::Never } else { Bundling::WhereSmaller };
        Plan {
            lists: options.lists,
            epsilon: options.epsilon,
            left_recursion: options.remove_left_recursion.then_some(bundling),
            back_end,
            allowed: options.allowed,
        }
    }

    /// Whether the back end needs each input to have one reading, and so reports ambiguity itself, as an error.
    pub(crate) fn is_deterministic(&self) -> bool {
        matches!(self.back_end, BackEnd::Predictive { .. })
    }
}

fn refusals(options: &Options) -> Vec<Refusal> {
    vec![
        Refusal {
            applies: options.predictive && options.cnf,
            option: "cnf",
            message: "`cnf` conflicts with `predictive`: the normal form hides the shared prefixes that prediction needs",
            help: "keep `cnf` for a CYK parser, or `predictive` for a top-down one",
        },
        Refusal {
            applies: options.predictive && options.lists == Lists::Left,
            option: "lists",
            message: "`lists = \"left\"` conflicts with `predictive`: it makes every list left-recursive",
            help: "remove `lists = \"left\"`; the restored tree is the same either way",
        },
        Refusal {
            applies: options.predictive && options.remove_units,
            option: "remove_units",
            message: "`remove_units` conflicts with `predictive`: in `a:: b | b 'x'` it takes away the shared prefix `b`",
            help: "remove `remove_units`; the decision table handles unit rules as they are",
        },
        Refusal {
            applies: options.greedy && !options.predictive,
            option: "greedy",
            message: "`greedy` does nothing without `predictive`",
            help: "add `predictive`, or remove `greedy`",
        },
    ]
}
