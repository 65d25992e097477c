//! Writes the DFA as the columns of the tables.

use super::classes::PAST_ASCII;
use super::dfa::Dfa;
use super::hints;
use super::patterns::{LexerDeclaration, Patterns};
use crate::bnf::ids::TerminalId;
use crate::compile::notation::written::{LineRole, Mention, ModeChange};
use crate::compile::resolve::resolved::Resolved;
use crate::tables::layout::lexer::{
    Accept, BYTES, Condition, DEAD, END, FirstByte, LexerColumns, LexerFacts, START, Winner,
};
use crate::tables::layout::modes::{
    Bracket, DeclarationRecord, LexerError, ModeFacts, StackChange,
};
use crate::util::rows::Rows;

pub(super) fn pack(resolved: &Resolved<'_>, patterns: &Patterns<'_>, dfa: Dfa) -> LexerColumns {
    let mode_count = resolved.mode_count();
    let conditional = &patterns.starts[mode_count..];
    let skips_in_default =
        |entry: &LexerDeclaration<'_>| entry.is_skipped() && entry.modes.contains(&0);
    let facts = LexerFacts {
        class_count: dfa.classes.len() as u32,
        condition_count: conditional.len() as u32,
        drops_whitespace: !patterns.declarations.iter().any(skips_in_default),
        has_contextual: conditional
            .iter()
            .any(|start| start.condition.contextual.is_some()),
    };
    let mut columns = LexerColumns {
        facts,
        ..LexerColumns::default()
    };
    // By mode: its start states that have a condition.
    let mut conditions: Vec<Vec<u32>> = vec![Vec::new(); mode_count];
    if !conditional.is_empty() {
        let mut rows: Rows<u32> = Rows::new();
        for (state, start) in (START + mode_count as u32..).zip(conditional) {
            let condition = &start.condition;
            rows.extend(&Condition::pack(
                state,
                start.mode,
                condition.contextual,
                &condition.after,
            ));
            rows.close_row();
            conditions[start.mode as usize].push(state);
        }
        columns.conditions = rows.to_column();
    }
    pack_classes(&dfa, &mut columns);
    for (mode, conditions) in (0..).zip(&conditions) {
        let first = |byte: u8| first_byte(&dfa, facts, mode, conditions, byte).pack();
        columns.first.extend((0..=u8::MAX).map(first));
    }
    pack_accepts(patterns, &dfa, &mut columns);
    pack_modes(resolved, patterns, &mut columns);
    columns.hints = hints::pack(resolved, patterns, &dfa);
    columns.transitions = dfa.transitions;
    columns
}

/// Fills the columns for modes and lines, if the lexer has either.
fn pack_modes(resolved: &Resolved<'_>, patterns: &Patterns<'_>, columns: &mut LexerColumns) {
    let with = |role: LineRole| resolved.terminal_with(role).map(|terminal| terminal.0);
    let of_error = |error: LexerError| {
        let mut terminals = resolved.terminals.iter();
        Some(terminals.rposition(|terminal| terminal.lexer_error == Some(error))? as u32)
    };
    if resolved.mode_count() == 1
        && with(LineRole::Newline).is_none()
        && resolved.written.lexer_errors.is_empty()
    {
        return;
    }
    let facts = ModeFacts {
        first_mode: resolved.first_mode(),
        newline: with(LineRole::Newline),
        indent: with(LineRole::Indent),
        dedent: with(LineRole::Dedent),
        errors: LexerError::ALL.map(of_error),
    };
    columns.modes = facts.pack().collect();

    let mut brackets: Vec<Bracket> = vec![Bracket::Neither; resolved.terminals.len()];
    for pair in resolved
        .written
        .declarations
        .iter()
        .flat_map(|entry| entry.attributes.brackets.chunks(2))
    {
        for (mention, side) in pair.iter().zip([Bracket::Opens, Bracket::Closes]) {
            if let Some(TerminalId(terminal)) = resolved.terminal(mention.word) {
                brackets[terminal as usize] = side;
            }
        }
    }
    let mode = |name: Mention| resolved.mode(name).unwrap_or(0);
    for declaration in &patterns.declarations {
        let record = DeclarationRecord {
            terminal: declaration.terminal.0,
            bracket: brackets[declaration.terminal.index()],
            change: match declaration.attributes.and_then(|entry| entry.mode_change) {
                None => StackChange::Keep,
                Some((ModeChange::Pop, _)) => StackChange::Pop,
                Some((ModeChange::Push(name), _)) => StackChange::Push(mode(name)),
                Some((ModeChange::Switch(name), _)) => StackChange::Switch(mode(name)),
            },
        };
        columns.declarations.extend(record.pack());
    }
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

/// `conditions` are the start states of `mode` that have a condition.
fn first_byte(dfa: &Dfa, facts: LexerFacts, mode: u32, conditions: &[u32], byte: u8) -> FirstByte {
    if !byte.is_ascii() {
        return FirstByte::Unusual;
    }
    let class = dfa.classes.of_interval[usize::from(byte)];
    if conditions
        .iter()
        .any(|&start| dfa.next(start, class) != DEAD)
    {
        return FirstByte::Unusual;
    }
    match dfa.next(START + mode, class) {
        DEAD if mode == 0 && facts.drops_whitespace && char::from(byte).is_whitespace() => {
            FirstByte::Blank
        }
        DEAD => FirstByte::Unusual,
        state => FirstByte::State(state),
    }
}

fn pack_accepts(patterns: &Patterns<'_>, dfa: &Dfa, columns: &mut LexerColumns) {
    let accept = |state: u32, class: u32| match dfa.winner(state, class) {
        Some(found) => {
            let declaration = patterns.list[found.pattern].declaration;
            Accept::Pattern(Winner {
                declaration: declaration as u32,
                is_skipped: patterns.declarations[declaration].is_skipped(),
                has_lookahead: found.has_written_lookahead(),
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
