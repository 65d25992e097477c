//! Decides what the macro emits for actions: the types, the variables of each action, and what to
//! do at the nodes of each alternative.

mod types;
mod variables;

use self::types::Types;
pub use self::types::{RustType, TypeId};
pub use self::variables::{Count, Variable};
use super::diagnostic::wording::{abridged, quoted};
use super::diagnostic::{Diagnostic, DiagnosticKind, Span};
use super::limits::Overflow;
use super::lower::pattern::{self, PatternWriter, Row};
use super::lower::plain::Plain;
use super::maps::IndexSet;
use super::options::Lists;
use super::resolve::resolved::Resolved;
use crate::bnf::SymbolId;
use crate::bnf::ids::NonTerminalId;
pub use crate::tables::layout::evaluation::Work;
use crate::tables::layout::pattern::child_key;
use crate::util::graph::{Graph, reachable};

/// The types and actions of a grammar.
pub struct Values {
    /// The distinct types, by [`TypeId`].
    pub types: Vec<RustType>,
    /// By terminal: the type in its `#[value]`, and the place of that.
    pub terminals: Vec<Option<(TypeId, Span)>>,
    /// The rules that get functions in `Values`.
    pub entries: Vec<EntryRule>,
    /// What to do at the nodes of each `Row`. It is empty if the grammar already has errors.
    pub work: Vec<Work>,
    /// The functions for the rows with `Work::Action` or `Work::Collect`.
    pub actions: Vec<Action>,
}

/// A rule without parameters that is a start, or has a value or an action.
pub struct EntryRule {
    /// The rule.
    pub rule: NonTerminalId,
    /// The type in its `#[value]`.
    pub output: Option<TypeId>,
    /// Whether it is a start.
    pub is_start: bool,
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

/// Works out the types and the actions, and adds errors and warnings to `diagnostics`.
///
/// `is_understood` is false if the grammar already has errors. Then only the types and the entry
/// rules are found. The macro can still emit `Values::parse_…`, so calls of it get no second error.
pub(crate) fn plan(
    resolved: &Resolved<'_>,
    lists: Lists,
    is_understood: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Values {
    let mut planner = Planner {
        resolved,
        types: Types::of_written(resolved, diagnostics),
        work: Vec::new(),
        actions: Vec::new(),
        reported: IndexSet::default(),
        diagnostics,
    };
    if is_understood && planner.diagnostics.is_empty() {
        let lowered = super::lower::lower(resolved, lists);
        if let Err(overflow) = lowered.and_then(|lowered| planner.rows(&lowered)) {
            planner.diagnostics.push(resolved.too_large(overflow));
        }
    }
    Values {
        entries: planner.entries(),
        types: planner.types.list,
        terminals: planner.types.of_terminals,
        work: planner.work,
        actions: planner.actions,
    }
}

struct Planner<'a> {
    resolved: &'a Resolved<'a>,
    types: Types,
    work: Vec<Work>,
    actions: Vec<Action>,
    /// The places that have a diagnostic. The instances of a rule would repeat it.
    reported: IndexSet<Span>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Planner<'_> {
    fn entries(&self) -> Vec<EntryRule> {
        let resolved = self.resolved;
        let mut entries: Vec<EntryRule> = Vec::new();
        for (index, written) in resolved.nonterminals.iter().enumerate() {
            let rule = NonTerminalId::new(index);
            let output = self.types.of(rule.into());
            let is_start = resolved.starts.binary_search(&rule).is_ok();
            let mut alternatives = resolved.alternatives[written.alternatives.clone()].iter();
            let has_action = alternatives.any(|at| at.alternative.action.is_some());
            if written.arity == 0 && (is_start || has_action || output.is_some()) {
                entries.push(EntryRule {
                    rule,
                    output,
                    is_start,
                });
            }
        }
        entries
    }

    fn rows(&mut self, lowered: &Plain) -> Result<(), Overflow> {
        let resolved = self.resolved;
        if let Err(error) = self.types.add_instances(resolved, lowered) {
            self.diagnostics.push(error);
            return Ok(());
        }
        let rows: Vec<Row<'_>> = pattern::rows(resolved, lowered);
        let is_active: Vec<bool> = self.active(lowered, &rows);
        let mut writer = PatternWriter::new(resolved, lowered);
        for row in rows {
            let work = if is_active[row.lhs.index()] && !row.is_template(resolved) {
                let automaton = writer.write(row)?;
                let variables = variables::of(resolved, lowered, row, &automaton, &self.types);
                let valued = automaton
                    .children()
                    .filter(|&(symbol, _)| self.types.of(symbol).is_some());
                let valued_keys: Vec<u32> = valued
                    .map(|(symbol, name)| child_key(symbol, name))
                    .collect();
                self.row(row, variables, &valued_keys)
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

    /// Adds the function for `row`, if it needs one. `valued_keys` has the `child_key` of each
    /// child that has a value.
    fn row(&mut self, row: Row<'_>, mut variables: Vec<Variable>, valued_keys: &[u32]) -> Work {
        let block = self.resolved.alternatives[row.rule.index()]
            .alternative
            .action;
        let output: Option<TypeId> = self.types.of(SymbolId::from(row.lhs));
        if block.is_some() {
            variables.retain(|variable| variable.is_visible);
        } else if output.is_none() {
            self.warn_of_dropped(row, &variables);
            return Work::Visit;
        } else {
            variables.retain(Variable::has_value);
            if let [only] = variables.as_slice()
                && only.count == Count::One
                && only.types == [output]
                && valued_keys.iter().all(|key| only.keys.contains(key))
            {
                return Work::Pass;
            }
            // A child such as `Expr` or `type` has no variable, and counts only if no other does.
            if variables.iter().any(|variable| variable.is_visible) {
                variables.retain(|variable| variable.is_visible);
            }
            if variables.len() != 1 {
                self.refuse_missing_action(row, &variables);
                return Work::Visit;
            }
        }
        self.actions.push(Action {
            row: self.work.len(),
            block,
            variables,
            output,
        });
        block.map_or(Work::Collect, |_| Work::Action)
    }

    /// `valued` are the variables of the alternative that have a value.
    fn refuse_missing_action(&mut self, row: Row<'_>, valued: &[Variable]) {
        let names = abridged(valued.iter().map(|variable| quoted(&variable.name)), ", ");
        let reason = match valued {
            [] => String::from("none of its children has a value to pass on"),
            _ => format!("several of its children have a value: {names}"),
        };
        let rule = quoted(self.resolved.owner_name(row.rule));
        self.report(DiagnosticKind::MissingValue.at(
            self.resolved.span(row.rule),
            format!("this alternative needs an action, since {reason}"),
            format!("add `=> {{ … }}` with the value of {rule}"),
        ));
    }

    fn warn_of_dropped(&mut self, row: Row<'_>, variables: &[Variable]) {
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
