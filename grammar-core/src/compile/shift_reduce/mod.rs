//! The shift-reduce table, built on the ε-free productions.
//!
//! `automaton` makes the LR(0) states and `lookaheads` their LALR(1) sets. `decide` finds the
//! choices, and `judge` settles what precedence and the options can. Where merging contexts made
//! two reductions collide, `split` gives those contexts states of their own, so every LR(1) grammar
//! is taken. `table` packs the result.

pub(crate) mod automaton;
pub(crate) mod choice;
pub(crate) mod decide;
pub(crate) mod duplicates;
mod errors;
mod forks;
pub(crate) mod items;
mod judge;
pub(crate) mod lanes;
mod lookaheads;
mod operands;
mod parting;
mod policy;
pub(crate) mod postpone;
mod split;
pub(crate) mod table;
pub(crate) mod twins;
mod ways;

use self::automaton::Automaton;
use self::choice::Action;
use self::decide::Decided;
use self::items::Items;
use self::policy::Policy;
use crate::compile::limits::Overflow;
use crate::compile::lower::plain::Precedence;
use crate::compile::plan::Defaults;
use crate::compile::precedence::Caveat;
use crate::compile::precedence::empties::{self, first_precedence};
use crate::compile::precedence::leveled::Leveled;
use crate::compile::stage::Stage;
use crate::runtime::ids::NonTerminalId;

/// The states of a grammar, with their actions and every choice among them.
pub(crate) struct Built<'a> {
    pub(crate) items: Items<'a>,
    pub(crate) automaton: Automaton,
    pub(crate) decided: Decided,
    /// The limit that kept states from being split. Some conflicts may then be only LALR(1)'s.
    pub(crate) unsplit: Option<Overflow>,
}

pub(crate) fn build<'a>(stage: &'a Stage<'a>, defaults: Defaults) -> Result<Built<'a>, Overflow> {
    let attempt = |generalized: bool, looks_back: bool| {
        let mut policy = Policy::new(
            stage,
            Defaults {
                generalized,
                ..defaults
            },
        );
        policy.looks_back = looks_back;
        build_with(stage, &policy)
    };
    let has_conflicts = |built: &Built<'_>| built.decided.conflicts().next().is_some();
    let built = attempt(defaults.generalized, true)?;
    // Following the level of an empty rule can lead into a conflict that the levels at the choices
    // alone avoid. Such a grammar has a table, which is not yacc's. A generalized table then has to
    // give the same trees.
    let Some(empty) = empties::first_with_level(stage).filter(|_| has_conflicts(&built)) else {
        return Ok(built);
    };
    let mut other = attempt(false, false)?;
    if has_conflicts(&other) || defaults.generalized && !has_conflicts(&attempt(false, true)?) {
        return Ok(built);
    }
    if defaults.generalized {
        other = attempt(true, false)?;
    }
    if let Some(choice) = other.decided.choices.first_mut() {
        choice
            .caveats
            .push(Caveat::UnsureLevel(stage.plain.rule(empty)));
    }
    Ok(other)
}

fn build_with<'a>(stage: &'a Stage<'a>, policy: &Policy<'_>) -> Result<Built<'a>, Overflow> {
    // Splitting a rule of operators multiplies the productions that use it, so that waits until a
    // conflict needs it.
    let mut operators: Vec<NonTerminalId> = Vec::new();
    loop {
        let items = Items::new(stage, Leveled::new(stage, &operators)?);
        let mut automaton = Automaton::new(&items)?;
        let mut decided = Decided::new(&items, &automaton, policy)?;

        let known = operators.len();
        for &production in &decided.without_level {
            if let Precedence::Operator(operator) =
                first_precedence(stage, items.source(production))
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
        if decided
            .conflicts()
            .all(|found| found.rival != Action::Shift)
        {
            match split::refine(&items, &automaton, &decided.choices) {
                Ok(Some(finer)) => {
                    decided = Decided::new(&items, &finer, policy)?;
                    automaton = finer;
                }
                outcome => unsplit = outcome.err(),
            }
        }
        return Ok(Built {
            items,
            automaton,
            decided,
            unsplit,
        });
    }
}
