//! One-token prediction: the states, the choices in them that a token cannot settle, and the table.

mod clashes;
pub(crate) mod conflict;
pub(crate) mod factor;
mod returns;
mod rules;
mod strides;
pub(crate) mod table;
pub(crate) mod trie;

use std::borrow::Cow;

use self::clashes::Clash;
use self::conflict::Conflict;
use self::factor::TwoReadings;
use self::table::DecisionTable;
use self::trie::{ChoiceKind, Trie};
use crate::compile::analysis::sets;
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::{Instance, Plain};
use crate::compile::plan::Plan;
use crate::compile::precedence::leveled::Leveled;
use crate::compile::resolve::levels::Verdict;
use crate::compile::stage::{Rewrite, Stage};
use crate::runtime::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::util::graph::{Components, Graph};
use crate::util::rows::Rows;

/// The decisions of a grammar, with every clash among them.
pub(crate) struct Built<'a> {
    /// The grammar that the decisions are for.
    pub(crate) stage: Stage<'a>,
    pub(crate) prediction: Prediction,
    /// The grammar as it was given, if `stage` has some of its rules factored.
    pub(crate) unfactored: Option<Stage<'a>>,
    /// The ambiguities that factoring found.
    pub(crate) two_readings: Vec<TwoReadings>,
}

pub(crate) fn build<'a>(
    stage: Stage<'a>,
    lowered: &Plain,
    plan: &Plan,
) -> Result<Built<'a>, Overflow> {
    let first = Built::new(stage, plan)?;
    // A helper may be what hides a common prefix. The rules where that can be so are factored, and
    // all starts again.
    let chosen = rules::rules_with_helpers(&first.stage, first.prediction.clashing_productions());
    if !chosen.contains(&true) {
        return Ok(first);
    }
    let (factored, two_readings) = factor::factor(lowered, &chosen)?;
    let second = Built::new(
        Stage::new(first.stage.resolved, Cow::Owned(factored), plan)?,
        plan,
    )?;
    Ok(Built {
        unfactored: Some(first.stage),
        two_readings,
        ..second
    })
}

impl<'a> Built<'a> {
    fn new(mut stage: Stage<'a>, plan: &Plan) -> Result<Self, Overflow> {
        let operator_rules = rules::operator_rules(&stage);
        if let Some(bundling) = plan.left_recursion {
            stage = stage.rewritten(Rewrite::LeftRecursion(bundling, &operator_rules))?;
        }
        let prediction = Prediction::new(&mut stage, &operator_rules)?;
        Ok(Built {
            stage,
            prediction,
            unfactored: None,
            two_readings: Vec::new(),
        })
    }

    /// The table, and the grammar that it is for. The grammar must not be left-recursive.
    pub(crate) fn into_table(self) -> (Stage<'a>, DecisionTable) {
        let mut stage = self.stage;
        let terminals = stage.resolved.terminal_count();
        let mut table = table::fill(&self.prediction, &stage.pool, terminals);
        strides::fuse(&mut table, &stage.resolved.starts, terminals);
        for state in &mut table.states {
            state.expected = stage.pool.intern(table.sets.get(state.expected));
        }
        (stage, table)
    }
}

/// All that is known of a grammar's decisions before its table is filled.
pub(crate) struct Prediction {
    pub(crate) grammar: Leveled,
    pub(crate) trie: Trie,
    offsets: table::Offsets,
    /// The graph of "begins with", whose cycles are left recursion. It lacks the left operands of
    /// operator rules.
    pub(crate) corners: Graph,
    pub(crate) components: Components,
    /// By nonterminal.
    pub(crate) is_left_recursive: Vec<bool>,
    /// By state: what precedence says where it could either go on or finish.
    verdicts: Rows<(TerminalId, Verdict)>,
    /// The clashes that precedence leaves. A left-recursive nonterminal has none, as they would
    /// only repeat that error.
    clashes: Vec<Clash>,
}

impl Prediction {
    fn new(stage: &mut Stage<'_>, operator_rules: &[bool]) -> Result<Self, Overflow> {
        let grammar = Leveled::new(stage, &rules::operator_suppliers(stage, operator_rules))?;
        let bnf = &grammar.bnf;
        let resolved = stage.resolved;
        let parts: Vec<Instance> = bnf
            .nonterminals()
            .zip(&grammar.originals)
            .filter(|(part, whole)| part != *whole)
            .map(|(helper, &template)| Instance { template, helper })
            .collect();
        let sets = sets::of_epsilon_free(resolved, bnf, &parts, &mut stage.pool)?;
        let is_operator_rule = |lhs: NonTerminalId| operator_rules.get(lhs.index()) == Some(&true);
        let mut trie = Trie::new(
            bnf,
            sets,
            is_operator_rule,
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
            (lhs != first || !is_operator_rule(lhs)).then_some((lhs.0, first.0))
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
        for clash in clashes
            .iter_mut()
            .filter(|clash| clash.second.kind == ChoiceKind::Finish)
        {
            let Clash { state, second, .. } = *clash;
            clash.terminals.retain(|&terminal| {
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

    /// The clashes that nothing settles. `is_greedy` is the module's option.
    pub(crate) fn conflicts<'p>(
        &'p self,
        stage: &Stage<'_>,
        is_greedy: bool,
    ) -> impl Iterator<Item = Conflict<'p>> {
        let all = self
            .clashes
            .iter()
            .map(move |clash| Conflict::new(stage, self, clash));
        all.filter(move |conflict| !conflict.is_settled(stage, self, is_greedy))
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
