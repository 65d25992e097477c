//! The LL(1) back end: the states, the conflicts that one token of lookahead leaves in them, and
//! the table.

pub(crate) mod conflict;
pub(crate) mod factor;
mod levels;
mod overlaps;
mod returns;
mod rules;
mod strides;
pub(crate) mod table;
pub(crate) mod trie;

use std::borrow::Cow;

use self::conflict::LlConflict;
use self::factor::TwoParses;
use self::overlaps::Overlap;
use self::table::DecisionTable;
use self::trie::{LlActionKind, Trie};
use crate::bnf::ids::{NonTerminalId, ProductionId, TerminalId};
use crate::compile::analysis::sets;
use crate::compile::empty_rules::reductions;
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::{Instance, Plain};
use crate::compile::plan::Plan;
use crate::compile::precedence::grammar::PrecedenceGrammar;
use crate::compile::resolve::levels::Resolution;
use crate::compile::stage::{Rewrite, Stage};
use crate::util::graph::{Components, Graph};
use crate::util::rows::Rows;

/// The decisions of a grammar, with every conflict among them.
pub(crate) struct LlTable<'a> {
    /// The grammar that the decisions are for.
    pub(crate) stage: Stage<'a>,
    pub(crate) prediction: Prediction,
    /// The grammar as it was given, if `stage` has some of its rules factored.
    pub(crate) unfactored: Option<Stage<'a>>,
    /// The ambiguities that factoring found.
    pub(crate) two_parses: Vec<TwoParses>,
}

pub(crate) fn build<'a>(
    stage: Stage<'a>,
    lowered: &Plain,
    plan: &Plan,
) -> Result<LlTable<'a>, Overflow> {
    let first = LlTable::new(stage, plan)?;
    let resolved = first.stage.resolved;
    let factored = |chosen: &[bool]| -> Result<LlTable<'a>, Overflow> {
        let (factored, two_parses) = factor::factor(lowered, chosen)?;
        Ok(LlTable {
            two_parses,
            ..LlTable::new(Stage::new(resolved, Cow::Owned(factored), plan)?, plan)?
        })
    };
    // A synthetic nonterminal may be what hides a common prefix. The rules where that can be so are
    // factored, and all starts again.
    let conflicting = || first.prediction.conflicting_productions();
    let chosen = rules::rules_with_synthetics(&first.stage, conflicting());
    // Precedence may have resolved a conflict at the end of a list, and so hidden a common prefix.
    // Those rules are factored too.
    let ends_list = |production: &ProductionId| {
        lowered
            .lists
            .iter()
            .any(|list| list.synthetic == first.stage.bnf().lhs(*production))
    };
    let mut list_ends = first.prediction.resolved_by_precedence.clone();
    list_ends.dedup();
    let with_lists = rules::rules_with_synthetics(
        &first.stage,
        conflicting().chain(list_ends.into_iter().filter(ends_list)),
    );
    let second = match (with_lists != chosen).then(|| factored(&with_lists)) {
        Some(Ok(second)) if second.is_clean(plan) => second,
        _ if chosen.contains(&true) => factored(&chosen)?,
        _ => return Ok(first),
    };
    Ok(LlTable {
        unfactored: Some(first.stage),
        ..second
    })
}

impl<'a> LlTable<'a> {
    fn new(mut stage: Stage<'a>, plan: &Plan) -> Result<Self, Overflow> {
        let operator_rules = rules::operator_rules(&stage);
        if let Some(bundling) = plan.left_recursion {
            stage = stage.rewritten(Rewrite::LeftRecursion(bundling, &operator_rules))?;
        }
        let prediction = Prediction::new(&mut stage, &operator_rules)?;
        Ok(LlTable {
            stage,
            prediction,
            unfactored: None,
            two_parses: Vec::new(),
        })
    }

    /// Whether it has a table.
    fn is_clean(&self, plan: &Plan) -> bool {
        self.two_parses.is_empty()
            && self.stage.epsilon_free.duplicates.is_empty()
            && !self.prediction.is_left_recursive.contains(&true)
            && self
                .prediction
                .conflicts(&self.stage, plan.back_end.defaults().greedy)
                .next()
                .is_none()
    }

    /// The table, and the grammar that it is for. The grammar must not be left-recursive.
    pub(crate) fn into_table(self) -> (Stage<'a>, DecisionTable) {
        let stage = self.stage;
        let terminals = stage.resolved.terminal_count();
        let mut table = table::fill(&self.prediction, &stage.sets.pool, terminals);
        strides::fuse(&mut table, &stage.resolved.starts, terminals);
        (stage, table)
    }
}

/// All that is known of a grammar's decisions before its table is filled.
pub(crate) struct Prediction {
    pub(crate) grammar: PrecedenceGrammar,
    pub(crate) trie: Trie,
    offsets: table::Offsets,
    /// The graph of "begins with", whose cycles are left recursion. It lacks the left operands of
    /// operator rules.
    pub(crate) corners: Graph,
    pub(crate) components: Components,
    /// By nonterminal.
    pub(crate) is_left_recursive: Vec<bool>,
    /// By state: what precedence says where it could either continue or return.
    resolutions: Rows<(TerminalId, Resolution)>,
    /// The emitted productions that those resolutions are about.
    resolved_by_precedence: Vec<ProductionId>,
    /// The conflicts that precedence leaves. A left-recursive nonterminal has none, as they would
    /// only repeat that error.
    overlaps: Vec<Overlap>,
}

impl Prediction {
    fn new(stage: &mut Stage<'_>, operator_rules: &[bool]) -> Result<Self, Overflow> {
        let grammar = PrecedenceGrammar::new(
            stage,
            &reductions::first_precedences(stage),
            &rules::operator_suppliers(stage, operator_rules),
        )?;
        let bnf = &grammar.bnf;
        let resolved = stage.resolved;
        let parts: Vec<Instance> = bnf
            .nonterminals()
            .zip(&grammar.originals)
            .filter(|(part, whole)| part != *whole)
            .map(|(synthetic, &template)| Instance {
                template,
                synthetic,
            })
            .collect();
        let sets = sets::of_epsilon_free(resolved, bnf, &parts, &mut stage.sets.pool)?;
        let is_operator_rule = |lhs: NonTerminalId| operator_rules.get(lhs.index()) == Some(&true);
        let mut trie = Trie::new(
            bnf,
            sets,
            is_operator_rule,
            &mut stage.sets.pool,
            resolved.terminal_count(),
        );
        let is_nullable = |start: &&NonTerminalId| stage.derives.nullable.holds[start.index()];
        trie.nullable_starts
            .extend(resolved.starts.iter().filter(is_nullable));
        // Finding conflicts takes time in proportion to the table, so one that is too large is
        // refused first.
        let offsets = table::place(
            &trie,
            &stage.sets.pool,
            resolved.terminals.len(),
            |production| stage.rule(grammar.sources[production.index()]),
        )?;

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

        let overlaps = overlaps::find(
            &trie,
            &stage.sets.pool,
            resolved.terminal_count(),
            &is_left_recursive,
        );
        let mut prediction = Prediction {
            grammar,
            trie,
            offsets,
            corners,
            components,
            is_left_recursive,
            resolutions: Rows::new(),
            resolved_by_precedence: Vec::new(),
            overlaps,
        };
        prediction.apply_levels(stage);
        Ok(prediction)
    }

    /// The conflicts that nothing resolves. `is_greedy` is the module's option.
    pub(crate) fn conflicts<'p>(
        &'p self,
        stage: &Stage<'_>,
        is_greedy: bool,
    ) -> impl Iterator<Item = LlConflict<'p>> {
        let all = self
            .overlaps
            .iter()
            .map(move |overlap| LlConflict::new(stage, self, overlap));
        all.filter(move |conflict| !conflict.is_resolved(stage, self, is_greedy))
    }

    /// An emitted production for each side of each conflict. Factoring cannot help an operator that
    /// competes for an operand.
    fn conflicting_productions(&self) -> impl Iterator<Item = ProductionId> {
        let overlaps = self
            .overlaps
            .iter()
            .filter(|overlap| !matches!(overlap.first.kind, LlActionKind::Extend(_)));
        overlaps
            .flat_map(|overlap| [overlap.first, overlap.second])
            .map(|action| self.grammar.sources[action.production.index()])
    }
}
