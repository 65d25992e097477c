//! Writes the result of the passes as the columns of the tables.

mod numbering;
mod parsing_tables;
mod patterns;
mod productions;
mod rules;
mod text;

use std::marker::PhantomData;

use self::numbering::Numbering;
pub(crate) use self::parsing_tables::Table;
use crate::compile::limits::Overflow;
use crate::compile::loaded::Loaded;
use crate::compile::lower::plain::Plain;
use crate::compile::plan::Plan;
use crate::compile::precedence::pratt;
use crate::compile::stage::Stage;
use crate::tables::layout::lexer::LexerColumns;
use crate::tables::{Storage, Tables};

/// `lowered` is the written grammar with its groups, lists and parameters lowered, before any other
/// pass.
pub(crate) fn pack(
    lowered: &Plain,
    mut stage: Stage<'_>,
    table: Table,
    lexer: Option<LexerColumns>,
    plan: &Plan,
) -> Result<Tables<Loaded>, Overflow> {
    let has_descent = plan.has_descent;
    let resolved = stage.resolved;
    let numbering = Numbering::new(stage.bnf(), resolved.nonterminals.len());
    let mut storage: Storage<Loaded> = Storage::new();
    storage.max_errors = vec![plan.max_errors];
    storage.rule_facts = rules::facts(lowered, &mut stage);
    if resolved.has_levels() {
        storage.operators = pratt::operators(&stage, lowered);
    }
    if has_descent || resolved.written.has_values || !resolved.written.child_names.is_empty() {
        patterns::pack(lowered, &stage, has_descent, &mut storage)?;
    }
    if let Some(lexer) = lexer {
        lexer.store(&mut storage);
    }
    text::pack(resolved, &stage.synthetics, &numbering.kept, &mut storage);
    productions::pack_written(resolved, lowered, has_descent, &mut storage);
    productions::pack_emitted(&stage, &numbering, &mut storage);
    productions::pack_sets(&stage, &numbering, &mut storage);
    parsing_tables::pack(table, &stage, &numbering, &mut storage)?;
    productions::pack_origins(stage, &mut storage);
    Ok(Tables {
        storage,
        vocabulary: PhantomData,
    })
}
