//! Writes the columns for the patterns of the alternatives, and for the names of children.

use crate::bnf::SymbolId;
use crate::compile::limits::Overflow;
use crate::compile::loaded::Loaded;
use crate::compile::lower::pattern::{self, Automaton, PatternWriter, Row};
use crate::compile::lower::plain::Plain;
use crate::compile::notation::written::ItemKind;
use crate::compile::resolve::resolved::Resolved;
use crate::compile::stage::Stage;
use crate::tables::Storage;
use crate::tables::layout::pattern::{Naming, Pattern};
use crate::util::rows::Rows;

/// With `has_descent`, every alternative gets a pattern. Otherwise only those with names do.
pub(super) fn pack(
    lowered: &Plain,
    stage: &Stage<'_>,
    has_descent: bool,
    storage: &mut Storage<Loaded>,
) -> Result<(), Overflow> {
    let resolved = stage.resolved;
    let written = stage.resolved.written;
    storage.name_offsets.push(0);
    for &name in &written.child_names {
        storage.name_text += &written.words[name].text;
        storage.name_offsets.push(storage.name_text.len() as u32);
    }
    if !lowered.instances.is_empty() {
        storage.pattern_shifts = vec![0; stage.plain.bnf.nonterminal_count()];
        storage.expanded_lhs = stage.epsilon_free.bnf.lhs.iter().map(|lhs| lhs.0).collect();
    }
    let mut writer = PatternWriter::new(resolved, lowered);
    let mut patterns: Rows<u32> = Rows::new();
    for row in pattern::rows(resolved, lowered) {
        if !row.arguments.is_empty() {
            storage.pattern_shifts[row.lhs.index()] = (patterns.len() - row.rule.index()) as u32;
        }
        if !row.is_template(resolved) && (has_descent || has_names(resolved, row)) {
            let automaton = writer.write(row)?;
            let naming = naming(&automaton);
            if naming == Naming::ByMatching {
                storage.matches_names = vec![1];
            }
            patterns.extend(&Pattern::pack_head(
                automaton.first,
                automaton.choices,
                naming,
            ));
            for instruction in &automaton.instructions[1..] {
                patterns.extend(&instruction.pack());
            }
        }
        patterns.close_row();
    }
    storage.patterns = patterns.to_column();
    Ok(())
}

fn has_names(resolved: &Resolved<'_>, row: Row<'_>) -> bool {
    let mut found = resolved.written.has_values && !row.arguments.is_empty();
    for item in &resolved.alternatives[row.rule.index()].alternative.items {
        item.walk(&mut |item| found |= matches!(item.kind, ItemKind::Named(..)))
    }
    found
}

/// The cheapest way to tell the names of the children.
fn naming(automaton: &Automaton) -> Naming {
    /// A lookup by symbol reads the instructions one by one, so there must be few.
    const MOST_SEARCHED: usize = 16;
    let children: Vec<(SymbolId, Option<u32>)> = automaton.children().collect();
    let has_one_name = |&(symbol, name): &(SymbolId, Option<u32>)| {
        children
            .iter()
            .all(|other| other.0 != symbol || other.1 == name)
    };
    if children.iter().all(|(_, name)| name.is_none()) {
        Naming::None
    } else if automaton.choices == 0 {
        Naming::ByPosition
    } else if children.len() <= MOST_SEARCHED && children.iter().all(has_one_name) {
        Naming::BySymbol
    } else {
        Naming::ByMatching
    }
}
