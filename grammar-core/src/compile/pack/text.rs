//! The spellings in the tables, and the names of the synthetic nonterminals.

use std::fmt::Write;

use crate::bnf::ids::{NonTerminalId, TerminalId};
use crate::compile::diagnostic::Allowed;
use crate::compile::loaded::Loaded;
use crate::compile::lower::synthetics::Synthetics;
use crate::compile::notation::written::{Attributes, Declaration, ItemKind, Mention};
use crate::compile::resolve::resolved::{Resolved, WrittenAlternative, WrittenTerminal};
use crate::tables::Storage;
use crate::tables::layout::key::Key;
use crate::util::rows::Rows;

pub(super) fn pack(
    resolved: &Resolved<'_>,
    synthetics: &Synthetics,
    nonterminals: &[NonTerminalId],
    storage: &mut Storage<Loaded>,
) {
    storage.declarations = declarations(resolved, !storage.lexer_facts.is_empty());
    storage.trivia = flags(resolved, WrittenTerminal::is_trivia);
    storage.error_terminals = flags(resolved, |terminal| terminal.error_message().is_some());
    descriptions(resolved, synthetics, nonterminals, storage);
    symbols(resolved, synthetics, nonterminals, storage);
    rules(resolved, storage);
    keys(resolved, storage);
}

/// By terminal: 1 if it has some property. It is empty if no terminal has.
fn flags<'w>(resolved: &Resolved<'w>, has: fn(&WrittenTerminal<'w>) -> bool) -> Vec<u32> {
    if !resolved.terminals.iter().any(has) {
        return Vec::new();
    }
    let written = resolved.terminals.iter().map(has);
    written.chain([false]).map(u32::from).collect()
}

/// The `terminals` blocks that the printed productions need.
fn declarations(resolved: &Resolved<'_>, has_lexer: bool) -> String {
    let undeclared = resolved
        .terminals
        .iter()
        .filter(|terminal| terminal.declarations.is_empty() && terminal.lexer_error.is_none());
    let undeclared: Vec<Declaration> = undeclared
        .map(|terminal| {
            let span = terminal.span;
            let [name, literal] =
                [terminal.name, terminal.literal].map(|word| Some(Mention { word: word?, span }));
            Declaration::new(name, literal, Attributes::default())
        })
        .collect();
    // A lexer depends on every literal, even one that no production uses.
    let is_needed = |entry: &&Declaration| {
        has_lexer
            || entry.name.is_some()
            || entry.attributes.concern_lexer()
            || entry.attributes.trivia.is_some()
            || entry.attributes.description.is_some()
    };
    let all = resolved.written.declarations.iter().chain(&undeclared);
    resolved
        .written
        .blocks_text(all.filter(is_needed), Allowed::default())
}

fn symbols(
    resolved: &Resolved<'_>,
    synthetics: &Synthetics,
    nonterminals: &[NonTerminalId],
    storage: &mut Storage<Loaded>,
) {
    let text = &mut storage.symbol_text;
    let offsets = &mut storage.symbol_offsets;
    offsets.push(0);
    for terminal in (0..resolved.terminal_count()).map(TerminalId::new) {
        text.push_str(resolved.spelling(terminal));
        offsets.push(text.len() as u32);
    }
    // A synthetic nonterminal is `rule__n`, with the next number that gives no word of the user's.
    // The number is the whole of what follows the last `__`, so the synthetic nonterminals of two
    // rules cannot get one name.
    let mut last_numbers: Vec<u32> = vec![0; resolved.nonterminals.len()];
    for &nonterminal in nonterminals {
        let rule = synthetics.written(resolved, nonterminal);
        let start = text.len();
        text.push_str(resolved.name(rule));
        while rule != nonterminal && resolved.written.words.has_name(&text[start..]) {
            last_numbers[rule.index()] += 1;
            text.truncate(start + resolved.name(rule).len());
            _ = write!(text, "__{}", last_numbers[rule.index()]);
        }
        offsets.push(text.len() as u32);
    }
}

fn descriptions(
    resolved: &Resolved<'_>,
    synthetics: &Synthetics,
    nonterminals: &[NonTerminalId],
    storage: &mut Storage<Loaded>,
) {
    let terminals = resolved.terminals.iter();
    let of_terminals =
        terminals.map(|terminal| terminal.error_message().or(terminal.description()));
    let of_rules = nonterminals
        .iter()
        .map(|&nonterminal| synthetics.description(resolved, nonterminal));
    let mut offsets: Vec<u32> = vec![0];
    for description in of_terminals.chain([None]).chain(of_rules) {
        storage.description_text += description.unwrap_or_default();
        offsets.push(storage.description_text.len() as u32);
    }
    if !storage.description_text.is_empty() {
        storage.description_offsets = offsets;
    }
}

/// Most heads and items are spelled as a symbol is, and share its text.
fn rules(resolved: &Resolved<'_>, storage: &mut Storage<Loaded>) {
    let written = resolved.written;
    let first_nonterminal = resolved.terminal_count() as u32;
    // By word: the piece of the symbol that it means, unless it is a name for a literal.
    let mut shared: Vec<Option<u32>> = vec![None; written.words.len()];
    for (piece, terminal) in (0..).zip(&resolved.terminals) {
        if let Some(word) = terminal.literal.or(terminal.name) {
            shared[word.index()] = Some(piece);
        }
    }
    for (piece, rule) in (first_nonterminal..).zip(&resolved.nonterminals) {
        shared[rule.head.word.index()] = Some(piece);
    }

    let text = &mut storage.symbol_text;
    let offsets = &mut storage.symbol_offsets;
    let mut new_piece = |write: &dyn Fn(&mut String)| {
        write(text);
        offsets.push(text.len() as u32);
        offsets.len() as u32 - 2
    };
    let mut pieces: Rows<u32> =
        Rows::with_capacity(resolved.alternatives.len(), 4 * resolved.alternatives.len());
    for &WrittenAlternative {
        owner,
        definition,
        alternative,
    } in &resolved.alternatives
    {
        pieces.push(match definition.parameters.is_empty() {
            true => first_nonterminal + owner.0,
            false => new_piece(&|text| written.write_head(text, definition)),
        });
        for item in &alternative.items {
            let known = if let ItemKind::Word(word) = item.kind {
                shared[word.index()]
            } else {
                None
            };
            pieces.push(
                known.unwrap_or_else(|| {
                    new_piece(&|text| written.write_item(text, definition, item))
                }),
            );
        }
        pieces.close_row();
    }
    storage.rule_pieces = pieces.to_column();
}

fn keys(resolved: &Resolved<'_>, storage: &mut Storage<Loaded>) {
    let mut keys: Vec<(bool, &str, u32)> = Vec::with_capacity(resolved.terminals.len());
    for (index, terminal) in (0..).zip(&resolved.terminals) {
        let words = terminal
            .literal
            .into_iter()
            .chain(terminal.name)
            .map(|word| &resolved.written.words[word]);
        keys.extend(words.map(|word| (!word.is_literal, word.text.as_str(), index)));
    }
    keys.sort_unstable();
    storage.key_offsets.push(0);
    for (is_name, text, terminal) in keys {
        storage.key_text.push_str(text);
        storage.key_offsets.push(storage.key_text.len() as u32);
        storage.keys.push(
            Key {
                terminal: terminal as usize,
                is_name,
            }
            .pack(),
        );
    }
}
