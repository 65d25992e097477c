//! Decides what the macro emits for actions: the types, the variables of each action, and what to
//! do at the nodes of each alternative.

mod passing;
mod types;
mod variables;

use self::passing::Passing;

pub use self::types::{RustType, TypeId};
use self::types::{Types, attributes_of};
pub use self::variables::{Count, Variable};
use super::diagnostic::wording::{abridged, quoted};
use super::diagnostic::{Diagnostic, DiagnosticKind, Span};
use super::limits::Overflow;
use super::lower::pattern::{self, PatternWriter, Row};
use super::lower::plain::Plain;
use super::maps::IndexSet;
use super::notation::written::SourceKind;
use super::plan::Plan;
use super::resolve::resolved::{Resolved, WrittenNonTerminal};
use crate::bnf::SymbolId;
use crate::bnf::ids::NonTerminalId;
pub use crate::tables::layout::evaluation::Work;
use crate::util::graph::{Graph, reachable};

/// The types and actions of a grammar.
pub struct Values {
    types: Types,
    /// By written rule: whether its nodes may have several parses.
    pub may_be_ambiguous: Vec<bool>,
    /// The rules that get functions in `Values`.
    pub entries: Vec<EntryRule>,
    /// What to do at the nodes of each `Row`. It is empty if the grammar already has errors.
    pub work: Vec<Work>,
    /// One for each rule or instance that has `#[recover]`.
    pub fallbacks: Vec<Fallback>,
    /// The functions for the rows with `Work::Call`.
    pub actions: Vec<Action>,
}

/// A rule without parameters that is a start, or has a value or an action.
pub struct EntryRule {
    /// The rule.
    pub rule: NonTerminalId,
    /// The type in its `#[value]`.
    pub output: Option<TypeId>,
    /// The place of that type.
    pub written_output: Option<Span>,
    /// Whether it is a start.
    pub is_start: bool,
}

/// The value of the nodes of one rule or instance that have lost theirs to an error.
pub struct Fallback {
    /// The indices of its `Row`s.
    pub rows: Vec<usize>,
    /// The expression in `#[recover(…)]`.
    pub expression: Span,
    /// The type in the `#[value]` of its rule.
    pub output: Option<TypeId>,
}

/// The function for one row.
pub struct Action {
    /// The index of its `Row`.
    pub row: usize,
    /// The user's block. Without one, the function passes on its only variable.
    pub block: Option<Span>,
    /// The variables, in the order in which they are written.
    pub variables: Vec<Variable>,
    /// The type in the `#[value]` of its rule.
    pub output: Option<TypeId>,
}

impl Values {
    /// The types and the entry rules. With these the macro can emit `Values::parse_…` even after an
    /// error, so that calls of it get no second one.
    pub(crate) fn declared(
        resolved: &Resolved<'_>,
        plan: &Plan,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        const KIND: DiagnosticKind = DiagnosticKind::Ambiguity;
        let types = Types::of_written(resolved, errors);
        errors.extend(
            resolved
                .nonterminals
                .iter()
                .filter_map(|rule| misplaced_fallback(rule, plan)),
        );
        let rules = (0..resolved.nonterminals.len()).map(NonTerminalId::new);
        Values {
            entries: entries(resolved, &types),
            may_be_ambiguous: rules
                .map(|rule| plan.allowed.contains(KIND) || resolved.allows(rule, KIND))
                .collect(),
            types,
            work: Vec::new(),
            fallbacks: Vec::new(),
            actions: Vec::new(),
        }
    }

    /// The distinct types, by [`TypeId`].
    pub fn types(&self) -> &[RustType] {
        &self.types.list
    }

    /// By terminal: the type in its `#[value]`, and the place of that.
    pub fn terminals(&self) -> &[Option<(TypeId, Span)>] {
        &self.types.of_terminals
    }

    /// Works out the actions, and returns what is wrong with them.
    pub(crate) fn plan(
        &mut self,
        resolved: &Resolved<'_>,
        lowered: &Plain,
    ) -> Result<Vec<Diagnostic>, Overflow> {
        if let Err(error) = self.types.add_instances(resolved, lowered) {
            return Ok(vec![error]);
        }
        let mut planner = Planner {
            resolved,
            lowered,
            types: &self.types,
            work: &mut self.work,
            actions: &mut self.actions,
            fallbacks: &mut self.fallbacks,
            reported: IndexSet::default(),
            diagnostics: Vec::new(),
        };
        planner.rows()?;
        Ok(planner.diagnostics)
    }
}

struct Planner<'a> {
    resolved: &'a Resolved<'a>,
    lowered: &'a Plain,
    types: &'a Types,
    work: &'a mut Vec<Work>,
    actions: &'a mut Vec<Action>,
    fallbacks: &'a mut Vec<Fallback>,
    /// The places that have a diagnostic. The instances of a rule would repeat it.
    reported: IndexSet<Span>,
    diagnostics: Vec<Diagnostic>,
}

/// The error for a `#[recover]` that `rule` cannot have.
fn misplaced_fallback(rule: &WrittenNonTerminal<'_>, plan: &Plan) -> Option<Diagnostic> {
    let mut fallbacks = attributes_of(rule).flat_map(|attributes| &attributes.fallbacks);
    let first = *fallbacks.next()?;
    let (span, message, help) =
        if attributes_of(rule).all(|attributes| attributes.values.is_empty()) {
            (
                first,
                "`#[recover]` gives the value of a rule, and this rule has none",
                "add `#[value(Type)]`, or remove `#[recover]`",
            )
        } else if plan.max_errors == 1 {
            (
                first,
                "`#[recover]` cannot work with `max_errors = 1`, which stops at the first error",
                "remove one of them",
            )
        } else {
            (
                *fallbacks.next()?,
                "this rule already has a `#[recover]`",
                "keep one of them",
            )
        };
    Some(DiagnosticKind::InvalidOption.at(span, message, help))
}

fn entries(resolved: &Resolved<'_>, types: &Types) -> Vec<EntryRule> {
    let mut entries: Vec<EntryRule> = Vec::new();
    for (index, written) in resolved.nonterminals.iter().enumerate() {
        let rule = NonTerminalId::new(index);
        let output = types.of(rule.into());
        let is_start = resolved.starts.binary_search(&rule).is_ok();
        let mut alternatives = resolved.alternatives[written.alternatives.clone()].iter();
        let has_action = alternatives.any(|at| at.alternative.action.is_some());
        if written.arity == 0 && (is_start || has_action || output.is_some()) {
            entries.push(EntryRule {
                rule,
                output,
                written_output: attributes_of(written)
                    .find_map(|attributes| Some(attributes.values.first()?.span)),
                is_start,
            });
        }
    }
    entries
}

impl Planner<'_> {
    fn rows(&mut self) -> Result<(), Overflow> {
        let Planner {
            resolved, lowered, ..
        } = *self;
        let rows: Vec<Row<'_>> = pattern::rows(resolved, lowered);
        let is_active: Vec<bool> = self.active(lowered, &rows);
        let mut writer = PatternWriter::new(resolved, lowered);
        for row in rows {
            let work = if is_active[row.lhs.index()] && !row.is_template(resolved) {
                let automaton = writer.write(row)?;
                let variables = variables::of(resolved, lowered, row, &automaton, self.types);
                self.note_fallback(row);
                self.row(row, variables)
            } else {
                Work::Skip
            };
            self.work.push(work);
        }
        Ok(())
    }

    /// By nonterminal: whether it has an action or a value, or derives a symbol that has.
    fn active(&self, lowered: &Plain, rows: &[Row<'_>]) -> Vec<bool> {
        let bnf = &lowered.bnf;
        let has_work = |row: &&Row<'_>| {
            let at = &self.resolved.alternatives[row.rule.index()];
            at.alternative.action.is_some() || self.types.of(row.lhs.into()).is_some()
        };
        let mut roots: Vec<usize> = rows
            .iter()
            .filter(has_work)
            .map(|row| row.lhs.index())
            .collect();
        let mut users: Vec<(u32, u32)> = Vec::new();
        for lhs in bnf.nonterminals() {
            for &symbol in bnf.symbols_of(lhs) {
                match symbol.nonterminal() {
                    Some(used) => users.push((used.0, lhs.0)),
                    None => roots.extend(self.types.of(symbol).map(|_| lhs.index())),
                }
            }
        }
        reachable(&Graph::grouped(bnf.nonterminal_count(), &users), roots)
    }

    fn note_fallback(&mut self, row: Row<'_>) {
        let rule = &self.resolved.nonterminals[self.resolved.owner(row.rule).index()];
        let output = self.types.of(row.lhs.into());
        let Some(&expression) =
            attributes_of(rule).find_map(|attributes| attributes.fallbacks.first())
        else {
            return;
        };
        if row.rule.index() == rule.alternatives.start && output.is_some() {
            let rows = (self.work.len()..).take(rule.alternatives.len()).collect();
            self.fallbacks.push(Fallback {
                rows,
                expression,
                output,
            });
        }
    }

    /// Adds the function for `row`, if it needs one.
    fn row(&mut self, row: Row<'_>, mut variables: Vec<Variable>) -> Work {
        let block = self.resolved.alternatives[row.rule.index()]
            .alternative
            .action;
        let output: Option<TypeId> = self.types.of(SymbolId::from(row.lhs));
        if block.is_some() {
            variables.retain(|variable| variable.is_visible);
            let is_taken = |at: &&Variable| {
                at.is_span
                    && variables
                        .iter()
                        .any(|other| !other.is_span && other.name == at.name)
            };
            if let Some(at) = variables.iter().find(is_taken) {
                let message = format!("`{}` names both a value and a span", at.name);
                self.report(DiagnosticKind::DuplicateName.at(
                    at.span,
                    message,
                    "rename one of them",
                ));
            }
        } else if output.is_none() {
            self.refuse_dropped(row, &variables);
            return Work::Visit;
        } else {
            // In `list<word>`, the argument has no value, so its text is passed on.
            let has_value = variables.iter().any(Variable::has_value);
            if let Some(unnamed) = variables
                .iter()
                .find(|variable| variable.name.is_empty() && variable.has_value())
            {
                let message =
                    "this child has no name for its value, so the alternative cannot pass that on";
                self.report(DiagnosticKind::MissingValue.at(
                    unnamed.span,
                    message,
                    "give it a name, or add an action",
                ));
                return Work::Visit;
            }
            variables.retain(|variable| {
                if has_value {
                    variable.has_value()
                } else {
                    variable.is_parameter
                }
            });
            if !has_value {
                variables.truncate(1);
            }
            let [only] = variables.as_slice() else {
                self.refuse_missing_action(row, &variables);
                return Work::Visit;
            };
            if self.refuse_loss(row, only) {
                return Work::Visit;
            }
            if only.count == Count::One && only.types == [output] {
                return Work::Pass;
            }
        }
        self.actions.push(Action {
            row: self.work.len(),
            block,
            variables,
            output,
        });
        Work::Call
    }

    /// `valued` are the variables of the alternative that have a value.
    fn refuse_missing_action(&mut self, row: Row<'_>, valued: &[Variable]) {
        let names = abridged(valued.iter().map(|variable| quoted(&variable.name)), ", ");
        let reason = match valued {
            [] => String::from("none of its children has a value to pass on"),
            _ => format!("several of its children have a value: {names}"),
        };
        let rule = quoted(self.resolved.owner_name(row.rule));
        let mut help = format!("add `=> {{ … }}` with the value of {rule}");
        if let Some(hidden) = valued.iter().find(|variable| !variable.is_visible) {
            help += &format!(
                "; to use `{0}` there, name it, as in `value@{0}`",
                hidden.name
            );
        }
        self.report(DiagnosticKind::MissingValue.at(
            self.resolved.span(row.rule),
            format!("this alternative needs an action, since {reason}"),
            self.help_with_action(row, help),
        ));
    }

    /// `help` tells how to add an action to `row`, which may first have to leave its file.
    fn help_with_action(&self, row: Row<'_>, help: String) -> String {
        let definition = self.resolved.alternatives[row.rule.index()].definition;
        if definition.source_kind == SourceKind::Written {
            return help;
        }
        let rule = quoted(self.resolved.owner_name(row.rule));
        format!("a file cannot have actions, so write {rule} inline, and {help}")
    }

    /// Reports the first thing that the alternative would lose if it passed on `passed`, and
    /// returns whether there is one.
    fn refuse_loss(&mut self, row: Row<'_>, passed: &Variable) -> bool {
        let Planner {
            resolved, lowered, ..
        } = *self;
        let passing = Passing {
            resolved,
            lowered,
            row,
            passed,
        };
        let Some(lost) = passing.lost() else {
            return false;
        };
        let mut text = String::new();
        let definition = resolved.alternatives[row.rule.index()].definition;
        resolved.written.write_item(&mut text, definition, lost);
        let (text, name) = (quoted(&text), &passed.name);
        let on_purpose = match passed.is_visible {
            true => format!("add `=> {{ {name} }}`"),
            false => format!("write `value@{name}` and add `=> {{ value }}`"),
        };
        let help = format!(
            "add an action that takes {text} into account, or to drop it on purpose, {on_purpose}"
        );
        self.report(DiagnosticKind::MissingValue.at(
            lost.span,
            format!("this alternative would pass on the value of `{name}`, and lose {text}"),
            self.help_with_action(row, help),
        ));
        true
    }

    fn refuse_dropped(&mut self, row: Row<'_>, variables: &[Variable]) {
        const KIND: DiagnosticKind = DiagnosticKind::DroppedValue;
        let owner = self.resolved.owner(row.rule);
        let is_dropped = |variable: &&Variable| {
            variable
                .types
                .iter()
                .flatten()
                .any(|&id| !self.types.list[id].is_unit)
        };
        if let Some(dropped) = variables.iter().find(is_dropped)
            && !self.resolved.allows(owner, KIND)
        {
            let rule = quoted(self.resolved.name(owner));
            let child = quoted(&dropped.name);
            self.report(KIND.at(
                self.resolved.nonterminals[owner.index()].head.span,
                format!("{rule} has no `#[value]`, so it drops the value of {child}"),
                format!("give {rule} a `#[value(Type)]`"),
            ));
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.reported.insert(diagnostic.__span()) {
            self.diagnostics.push(diagnostic);
        }
    }
}
