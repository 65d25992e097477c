//! Writes the DFA as the columns of the tables.

use super::classes::PAST_ASCII;
use super::dfa::Dfa;
use super::patterns::Patterns;
use crate::compile::resolve::resolved::{Resolved, WrittenTerminal};
use crate::tables::layout::lexer::{
    Accept, BYTES, Condition, DEAD, END, FirstByte, LexerColumns, LexerFacts, START, Winner,
};
use crate::util::rows::Rows;

pub(super) fn pack(resolved: &Resolved<'_>, patterns: &Patterns, dfa: Dfa) -> LexerColumns {
    let conditions = &patterns.conditions[1..];
    let facts = LexerFacts {
        class_count: dfa.classes.len() as u32,
        condition_count: conditions.len() as u32,
        drops_whitespace: !resolved.terminals.iter().any(WrittenTerminal::is_skipped),
        has_contextual: conditions
            .iter()
            .any(|condition| condition.contextual.is_some()),
    };
    let mut columns = LexerColumns {
        facts,
        ..LexerColumns::default()
    };
    if !conditions.is_empty() {
        let mut rows: Rows<u32> = Rows::new();
        for (start, condition) in (START + 1..).zip(conditions) {
            rows.extend(&Condition::pack(
                start,
                condition.contextual,
                &condition.after,
            ));
            rows.close_row();
        }
        columns.conditions = rows.to_column();
    }
    pack_classes(&dfa, &mut columns);
    columns.first = (0..=u8::MAX)
        .map(|byte| first_byte(&dfa, facts, byte).pack())
        .collect();
    pack_accepts(resolved, patterns, &dfa, &mut columns);
    columns.transitions = dfa.transitions;
    columns
}

fn pack_classes(dfa: &Dfa, columns: &mut LexerColumns) {
    // Each ASCII character is an interval of its own.
    let (ascii, others) = dfa.classes.of_interval.split_at(PAST_ASCII as usize);
    columns.classes = ascii.to_vec();
    columns.classes.resize(BYTES, END);
    for (&start, &class) in dfa.classes.starts[ascii.len()..].iter().zip(others) {
        if class != END && columns.classes.last() != Some(&class) {
            columns.ranges.push(start);
            columns.classes.push(class);
        }
    }
}

fn first_byte(dfa: &Dfa, facts: LexerFacts, byte: u8) -> FirstByte {
    if !byte.is_ascii() {
        return FirstByte::Unusual;
    }
    let class = dfa.classes.of_interval[usize::from(byte)];
    if (1..=facts.condition_count).any(|condition| dfa.next(START + condition, class) != DEAD) {
        return FirstByte::Unusual;
    }
    match dfa.next(START, class) {
        DEAD if facts.drops_whitespace && char::from(byte).is_whitespace() => FirstByte::Blank,
        DEAD => FirstByte::Unusual,
        state => FirstByte::State(state),
    }
}

fn pack_accepts(
    resolved: &Resolved<'_>,
    patterns: &Patterns,
    dfa: &Dfa,
    columns: &mut LexerColumns,
) {
    let accept = |state: u32, class: u32| match dfa.winner(state, class) {
        Some(found) => {
            let terminal = patterns.list[found.pattern].terminal;
            Accept::Pattern(Winner {
                terminal: terminal.0,
                is_skipped: resolved.terminals[terminal.index()].is_skipped(),
                has_lookahead: found.lookahead.is_some(),
            })
        }
        None => Accept::Nothing,
    };
    let class_count = columns.facts.class_count;
    for state in 0..dfa.matches.len() as u32 {
        if dfa.looks_ahead(state) {
            columns
                .accepts
                .push(Accept::ByNext(columns.lookaheads.len() as u32 / class_count).pack());
            columns
                .lookaheads
                .extend((0..class_count).map(|class| accept(state, class).pack()));
        } else {
            columns.accepts.push(accept(state, END).pack());
        }
    }
}
