//! The shift-reduce table, built on the ε-free productions.
//!
//! `automaton` makes the LR(0) states and `lookaheads` their LALR(1) sets. `decide` settles what
//! precedence and the options can. Where merging contexts made two reductions collide, `split`
//! gives those contexts states of their own, so every LR(1) grammar is taken. `table` packs the
//! result, and `report` explains the conflicts that are left.

mod automaton;
mod decide;
mod duplicates;
mod items;
mod lanes;
mod lookaheads;
mod policy;
mod report;
mod split;
pub(crate) mod table;
mod timeline;

use self::automaton::Automaton;
use self::decide::Decided;
use self::items::Items;
use self::policy::Policy;
use crate::compile::lower::plain::Plain;
use crate::compile::lower::precedence::Precedence;
use crate::compile::outcome::Stop;
use crate::compile::pack::Table;
use crate::compile::plan::{Defaults, Plan};
use crate::compile::precedence::leveled::{Leveled, precedence_of};
use crate::compile::stage::Stage;
use crate::runtime::ids::NonTerminalId;

pub(crate) fn build<'a>(
    mut stage: Stage<'a>,
    lowered: &Plain,
    plan: &Plan,
    defaults: Defaults,
) -> Result<(Stage<'a>, Table), Stop> {
    let ambiguous = duplicates::settle(&mut stage, plan, defaults)?;
    // Splitting a rule of operators multiplies the productions that use it, so that waits until a
    // conflict needs it.
    let mut operators: Vec<NonTerminalId> = Vec::new();
    loop {
        let items = Items::new(&stage, Leveled::new(&stage, &operators)?);
        let policy = Policy::new(&stage, defaults);
        let mut automaton = Automaton::new(&items)?;
        let mut decided = Decided::new(&items, &automaton, &policy)?;

        let known = operators.len();
        for &production in &decided.without_level {
            if let Precedence::Operator(operator) = precedence_of(&stage, items.source(production))
                && !operators.contains(&operator)
            {
                operators.push(operator);
            }
        }
        if operators.len() > known {
            continue;
        }

        let explain = |automaton: &Automaton, decided: &Decided, doubt| {
            report::explain(
                &items,
                automaton,
                decided,
                &report::Setting {
                    lowered,
                    plan,
                    ambiguous: &ambiguous,
                    doubt,
                },
            )
        };
        let mut errors = explain(&automaton, &decided, report::Doubt::Skip)?;
        if errors.is_empty() && ambiguous.is_empty() {
            if let Some(finer) = split::refine(&items, &automaton, &decided.rivalries)? {
                decided = Decided::new(&items, &finer, &policy)?;
                automaton = finer;
            }
            errors = explain(&automaton, &decided, report::Doubt::Report)?;
        }
        if !errors.is_empty() || !ambiguous.is_empty() {
            errors.extend(
                ambiguous
                    .iter()
                    .map(|ambiguity| duplicates::error(&stage, ambiguity)),
            );
            return Err(Stop::Errors(errors));
        }
        let table = table::fill(&items, &automaton, &decided)?;
        return Ok((stage, Table::Actions(table)));
    }
}
