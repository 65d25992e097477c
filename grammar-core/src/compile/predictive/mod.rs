//! One-token prediction: the states, the choices in them that a token cannot settle, and the table.

mod clashes;
mod conflicts;
mod context;
mod explain;
mod factor;
mod merging;
mod report;
mod returns;
mod strides;
pub(crate) mod table;
mod trie;

use std::borrow::Cow;

use self::clashes::Clash;
use self::report::Report;
use self::trie::{ChoiceKind, Trie};
use crate::compile::analysis::sets;
use crate::compile::check::ambiguity;
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::{Instance, Plain};
use crate::compile::lower::precedence::Precedence;
use crate::compile::outcome::Stop;
use crate::compile::pack::Table;
use crate::compile::plan::Plan;
use crate::compile::precedence::leveled::{Leveled, precedence_of};
use crate::compile::resolve::levels::Verdict;
use crate::compile::stage::Stage;
use crate::runtime::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::util::graph::{Components, Graph};
use crate::util::rows::Rows;

/// The decision table, and the grammar that it is for: that of `stage`, or `lowered` with some of
/// its rules factored.
pub(crate) fn build<'a>(
    mut stage: Stage<'a>,
    lowered: &Plain,
    plan: &Plan,
    greedy: bool,
) -> Result<(Stage<'a>, Table), Stop> {
    let resolved = stage.resolved;
    let mut report = Report::new(resolved, lowered, plan, greedy);
    report.ambiguities(&stage, ambiguity::find(&stage));
    let mut prediction = Prediction::new(&mut stage)?;

    // A helper may be what hides a common prefix. The rules where that can be so are factored, and
    // all starts again.
    let chosen = stage.rules_with_helpers(prediction.clashing_productions());
    if chosen.contains(&true) {
        let (factored, readings) = factor::factor(lowered, &chosen)?;
        stage = Stage::new(resolved, Cow::Owned(factored), plan)?;
        report.ambiguities(&stage, report.two_readings(&stage, readings));
        report.ambiguities(&stage, ambiguity::find(&stage));
        prediction = Prediction::new(&mut stage)?;
    }
    report.left_recursion(&stage, &prediction);
    conflicts::report(&mut report, &stage, &prediction);
    if !report.errors.is_empty() {
        return Err(Stop::Errors(report.errors));
    }
    let mut table = table::fill(&prediction, &stage.pool, resolved.terminal_count());
    strides::fuse(&mut table, &resolved.starts, resolved.terminal_count());
    table
        .states
        .iter_mut()
        .for_each(|state| state.expected = stage.pool.intern(table.sets.get(state.expected)));
    Ok((stage, Table::Decisions(table)))
}

/// All that is known of a grammar's decisions before its table is filled.
pub(crate) struct Prediction {
    grammar: Leveled,
    trie: Trie,
    offsets: table::Offsets,
    /// The graph of "begins with", whose cycles are left recursion. It lacks the left operands of
    /// operator rules.
    corners: Graph,
    components: Components,
    /// By nonterminal.
    is_left_recursive: Vec<bool>,
    /// By state: what precedence says where it could either go on or finish.
    verdicts: Rows<(TerminalId, Verdict)>,
    /// The clashes that precedence leaves. A left-recursive nonterminal has none, as they would
    /// only repeat that error.
    clashes: Vec<Clash>,
}

/// The rules and groups that supply the operator of a production which ends in an operand.
fn operator_suppliers(stage: &Stage<'_>) -> Vec<NonTerminalId> {
    let bnf = stage.bnf();
    let has_operand = |&production: &ProductionId| {
        bnf.rhs(production).iter().any(|symbol| {
            symbol
                .nonterminal()
                .is_some_and(|used| stage.is_operator_rule(used))
        })
    };
    let productions = bnf
        .productions()
        .filter(|_| stage.resolved.has_levels())
        .filter(has_operand);
    productions
        .filter_map(|production| {
            if let Precedence::Operator(supplier) = precedence_of(stage, production) {
                Some(supplier)
            } else {
                None
            }
        })
        .collect()
}

impl Prediction {
    fn new(stage: &mut Stage<'_>) -> Result<Self, Overflow> {
        let grammar = Leveled::new(stage, &operator_suppliers(stage))?;
        let bnf = &grammar.bnf;
        let resolved = stage.resolved;
        let parts: Vec<Instance> = bnf
            .nonterminals()
            .zip(&grammar.originals)
            .filter(|(part, whole)| part != *whole)
            .map(|(helper, &template)| Instance { template, helper })
            .collect();
        let sets = sets::of_epsilon_free(resolved, bnf, &parts, &mut stage.pool)?;
        let is_operator_rule: Vec<bool> = bnf
            .nonterminals()
            .map(|lhs| stage.is_operator_rule(lhs))
            .collect();
        let mut trie = Trie::new(
            bnf,
            sets,
            |lhs| is_operator_rule[lhs.index()],
            &mut stage.pool,
            resolved.terminal_count(),
        );
        let is_nullable = |start: &&NonTerminalId| stage.derives.nullable.holds[start.index()];
        trie.nullable_starts
            .extend(resolved.starts.iter().filter(is_nullable));
        // Finding clashes takes time in proportion to the table, so one that is too large is
        // refused first.
        let offsets = table::place(&trie, &stage.pool, resolved.terminals.len(), |production| {
            stage.rule(grammar.sources[production.index()])
        })?;

        let corner = |production: ProductionId| {
            let lhs = bnf.lhs(production);
            let first = bnf.rhs(production)[0].nonterminal()?;
            (lhs != first || !is_operator_rule[lhs.index()]).then_some((lhs.0, first.0))
        };
        let corners = Graph::grouped(
            bnf.nonterminal_count(),
            &bnf.productions().filter_map(corner).collect::<Vec<_>>(),
        );
        let components = Components::find(&corners);
        let is_left_recursive: Vec<bool> = (0..corners.len())
            .map(|lhs| components.is_cyclic(&corners, lhs))
            .collect();

        let mut clashes = clashes::find(
            &trie,
            &stage.pool,
            resolved.terminal_count(),
            &is_left_recursive,
        );
        let mut verdicts: Vec<(u32, (TerminalId, Verdict))> = Vec::new();
        for Clash {
            state,
            second,
            terminals,
            ..
        } in clashes
            .iter_mut()
            .filter(|clash| clash.second.kind == ChoiceKind::Finish)
        {
            terminals.retain(|&terminal| {
                let verdict = resolved.verdict(grammar.levels[second.production.index()], terminal);
                verdicts.extend(verdict.map(|verdict| (state.0, (terminal, verdict))));
                verdict.is_none()
            });
        }
        clashes.retain(|clash| !clash.terminals.is_empty());
        Ok(Prediction {
            verdicts: Rows::grouped(trie.states.len(), &verdicts),
            grammar,
            trie,
            offsets,
            corners,
            components,
            is_left_recursive,
            clashes,
        })
    }

    /// An emitted production for each side of each clash. Factoring cannot help an operator that
    /// competes for an operand.
    fn clashing_productions(&self) -> impl Iterator<Item = ProductionId> {
        let clashes = self
            .clashes
            .iter()
            .filter(|clash| !matches!(clash.first.kind, ChoiceKind::Extend(_)));
        clashes
            .flat_map(|clash| [clash.first, clash.second])
            .map(|choice| self.grammar.sources[choice.production.index()])
    }
}
