//! Builds the shift-reduce table from the LR automaton.
//!
//! `actions` finds the conflicts, and `resolver` resolves what precedence and the options can.
//! `branches` keeps the other actions for a generalized table. Where LALR(1) merged contexts and so
//! made a reduce/reduce conflict, `split` gives those contexts states of their own, so every LR(1)
//! grammar is accepted. `table` packs the result.

pub(crate) mod actions;
mod branches;
mod errors;
mod operands;
pub(crate) mod postpone;
pub(crate) mod preferred;
mod resolver;
mod split;
pub(crate) mod table;

use self::actions::StateActions;
use crate::bnf::ids::NonTerminalId;
use crate::compile::empty_rules::reductions;
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Precedence;
use crate::compile::lr::automaton::Automaton;
use crate::compile::lr::conflict::LrAction;
use crate::compile::lr::items::Items;
use crate::compile::lr::policy::Policy;
use crate::compile::plan::BackEnd;
use crate::compile::precedence::grammar::PrecedenceGrammar;
use crate::compile::stage::Stage;

/// The states of a grammar, with their actions and every conflict among them.
pub(crate) struct LrTable<'a> {
    pub(crate) items: Items<'a>,
    pub(crate) automaton: Automaton,
    pub(crate) state_actions: StateActions,
    /// The limit that kept states from being split. Some conflicts may then be only LALR(1)'s.
    pub(crate) unsplit: Option<Overflow>,
}

pub(crate) fn build<'a>(stage: &'a Stage<'a>, back_end: BackEnd) -> Result<LrTable<'a>, Overflow> {
    let policy = &Policy::new(stage, back_end);
    // Splitting a rule of operators multiplies the productions that use it, so that waits until a
    // conflict needs it.
    let mut operators: Vec<NonTerminalId> = Vec::new();
    let precedences = reductions::first_precedences(stage);
    loop {
        let items = Items::new(
            stage,
            PrecedenceGrammar::new(stage, &precedences, &operators)?,
        );
        let mut automaton = Automaton::new(&items)?;
        let mut state_actions = StateActions::new(&items, &automaton, policy)?;

        let known = operators.len();
        for &production in &state_actions.without_level {
            if let Precedence::Operator(operator) = precedences[items.source(production).index()]
                && !operators.contains(&operator)
            {
                operators.push(operator);
            }
        }
        if operators.len() > known {
            continue;
        }
        let mut unsplit: Option<Overflow> = None;
        // No splitting takes away a conflict with a shift.
        if state_actions
            .unresolved()
            .all(|found| found.rival != LrAction::Shift)
        {
            match split::refine(&items, &automaton, &state_actions.conflicts) {
                Ok(Some(finer)) => {
                    state_actions = StateActions::new(&items, &finer, policy)?;
                    automaton = finer;
                }
                outcome => unsplit = outcome.err(),
            }
        }
        return Ok(LrTable {
            items,
            automaton,
            state_actions,
            unsplit,
        });
    }
}
