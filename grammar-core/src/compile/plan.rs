//! Turns the options into one checked plan, so that no pass has to test a flag or wonder about a
//! mix.

use super::diagnostic::{Allowed, Diagnostic, DiagnosticKind, Span};
use super::epsilon::cut::Tails;
use super::options::{Epsilon, Lists, Options};
use super::rewrite::left_corner::Bundling;

const DEFAULT_MAX_ERRORS: usize = 100;

/// Which passes run, and how.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) lists: Lists,
    pub(crate) epsilon: Epsilon,
    pub(crate) tails: Tails,
    /// How left recursion is removed, or `None` if it stays.
    pub(crate) left_recursion: Option<Bundling>,
    pub(crate) back_end: BackEnd,
    pub(crate) has_descent: bool,
    /// The place of the `lexer` option, if it is given.
    pub(crate) lexer: Option<Span>,
    /// The place of the `ignore_case` option, if it is given.
    pub(crate) ignore_case: Option<Span>,
    pub(crate) allowed: Allowed,
    pub(crate) max_errors: u32,
    pub(crate) purpose: Purpose,
}

/// What is made of the ε-free productions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BackEnd {
    /// They are emitted as they are.
    Productions,
    WithoutUnits,
    Cnf,
    /// The decision table. With `greedy`, the parser always continues a rule rather than return
    /// from it.
    Predictive {
        greedy: bool,
    },
    ShiftReduce(Defaults),
    /// The shift-reduce table, which also keeps the actions that lose, for the GLR parser to try.
    Generalized(Defaults),
}

impl BackEnd {
    pub(crate) fn is_generalized(self) -> bool {
        matches!(self, BackEnd::Generalized(_))
    }

    /// The options that resolve conflicts.
    pub(crate) fn defaults(self) -> Defaults {
        match self {
            BackEnd::ShiftReduce(defaults) | BackEnd::Generalized(defaults) => defaults,
            BackEnd::Predictive { greedy } => Defaults {
                greedy,
                prefer_first: false,
            },
            _ => Defaults::default(),
        }
    }
}

/// How the options resolve the conflicts that precedence leaves in a shift-reduce table.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Defaults {
    pub(crate) greedy: bool,
    pub(crate) prefer_first: bool,
}

impl Defaults {
    /// Whether both of yacc's defaults are on.
    pub(crate) fn are_yacc(self) -> bool {
        self.greedy && self.prefer_first
    }
}

/// Why the passes run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    ForTheUser,
    /// A help is being tried before it is given. The errors of this run need no help of their own.
    Trial,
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
    /// The plan for `options`. A refused mix adds to `errors`, and still gives a plan, so that
    /// other mistakes are found too. `place` finds an option by its name.
    pub(crate) fn new(
        options: &Options,
        place: &dyn Fn(&str) -> Span,
        errors: &mut Vec<Diagnostic>,
    ) -> Plan {
        let table = if options.generalized {
            "generalized"
        } else {
            "shift_reduce"
        };
        for refusal in refusals(options, table)
            .iter()
            .filter(|refusal| refusal.applies)
        {
            let span = place(refusal.option);
            let [message, help] =
                [refusal.message, refusal.help].map(|text| text.replace("TABLE", table));
            errors.push(DiagnosticKind::InvalidOption.at(span, message, help));
        }
        let greedy = options.greedy;
        let defaults = Defaults {
            greedy,
            prefer_first: options.prefer_first,
        };
        let back_end = match options {
            _ if options.predictive => BackEnd::Predictive { greedy },
            _ if options.generalized => BackEnd::Generalized(defaults),
            _ if options.shift_reduce => BackEnd::ShiftReduce(defaults),
            _ if options.cnf => BackEnd::Cnf,
            _ if options.remove_units => BackEnd::WithoutUnits,
            _ => BackEnd::Productions,
        };
        let bundling = if options.predictive {
            Bundling::Never
        } else {
            Bundling::WhereSmaller
        };
        Plan {
            lists: options.list_side(),
            tails: if options.is_bottom_up() {
                Tails::Separate
            } else {
                Tails::Shared
            },
            purpose: Purpose::ForTheUser,
            epsilon: options.epsilon,
            left_recursion: options.remove_left_recursion.then_some(bundling),
            back_end,
            has_descent: options.descent,
            lexer: options.lexer.then(|| place("lexer")),
            ignore_case: options.ignore_case.then(|| place("ignore_case")),
            allowed: options.allowed,
            max_errors: u32::try_from(options.max_errors.unwrap_or(DEFAULT_MAX_ERRORS))
                .unwrap_or(u32::MAX),
        }
    }

    /// The same plan with a shift-reduce table in place of its own.
    pub(crate) fn bottom_up(&self, back_end: fn(Defaults) -> BackEnd) -> Plan {
        Plan {
            lists: Lists::Left,
            tails: Tails::Separate,
            left_recursion: None,
            back_end: back_end(self.back_end.defaults()),
            ..*self
        }
    }

    /// The options of a predictive plan that another table would replace, for a help.
    pub(crate) fn top_down_options(&self) -> &'static str {
        match self.left_recursion {
            Some(_) => "`predictive` and `remove_left_recursion`",
            None => "`predictive`",
        }
    }

    /// Whether the back end builds a parsing table, and so reports ambiguity itself.
    pub(crate) fn has_table(&self) -> bool {
        !matches!(
            self.back_end,
            BackEnd::Productions | BackEnd::WithoutUnits | BackEnd::Cnf
        )
    }
}

/// In a text, `TABLE` stands for `table`, the option that asks for the shift-reduce table.
fn refusals(options: &Options, table: &'static str) -> Vec<Refusal> {
    let is_bottom_up = options.is_bottom_up();
    vec![
        Refusal {
            applies: options.max_errors == Some(0),
            option: "max_errors",
            message: "`max_errors` must be at least 1",
            help: "give it 1 to stop at the first error",
        },
        Refusal {
            applies: options.predictive && options.cnf,
            option: "cnf",
            message: "`cnf` conflicts with `predictive`: the normal form hides the shared \
                      prefixes that prediction needs",
            help: "keep `cnf` for a CYK parser, or `predictive` for a top-down one",
        },
        Refusal {
            applies: options.predictive && options.lists == Some(Lists::Left),
            option: "lists",
            message: "`lists = \"left\"` conflicts with `predictive`: it makes every list \
                      left-recursive",
            help: "remove `lists = \"left\"`; the restored tree is the same either way",
        },
        Refusal {
            applies: options.predictive && options.remove_units,
            option: "remove_units",
            message: "`remove_units` conflicts with `predictive`: in `a:: b | b 'x'` it takes \
                      away the shared prefix `b`",
            help: "remove `remove_units`; the decision table handles unit rules as they are",
        },
        Refusal {
            applies: options.greedy && !options.predictive && !is_bottom_up,
            option: "greedy",
            message: "`greedy` does nothing without `predictive` or `shift_reduce`",
            help: "add one of them, or remove `greedy`",
        },
        Refusal {
            applies: options.prefer_first && !is_bottom_up,
            option: "prefer_first",
            message: "`prefer_first` does nothing without `shift_reduce`",
            help: "use `shift_reduce`, or remove `prefer_first`",
        },
        Refusal {
            applies: is_bottom_up && options.predictive,
            option: table,
            message: "`TABLE` conflicts with `predictive`: each needs the productions in a \
                      form of its own",
            help: "keep one of them; for both tables, let two modules `include` one file",
        },
        Refusal {
            applies: is_bottom_up && options.cnf,
            option: "cnf",
            message: "`cnf` conflicts with `TABLE`: the normal form adds reductions that \
                      one token cannot decide",
            help: "keep `cnf` for a CYK parser, or `TABLE` for a bottom-up one",
        },
        Refusal {
            applies: is_bottom_up && options.remove_units,
            option: "remove_units",
            message: "`remove_units` conflicts with `TABLE`: copying a rule into those \
                      that use it makes conflicts between the copies",
            help: "remove `remove_units`; the shift-reduce table handles unit rules as they are",
        },
        Refusal {
            applies: is_bottom_up && options.remove_left_recursion,
            option: "remove_left_recursion",
            message: "`remove_left_recursion` conflicts with `TABLE`: it takes apart the \
                      alternatives that precedence is about",
            help: "remove `remove_left_recursion`; the shift-reduce table handles left recursion \
                   as it is",
        },
    ]
}
