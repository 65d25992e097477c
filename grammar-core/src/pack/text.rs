//! The spellings in the tables, and the names of the helpers.

use std::fmt::Write;

use crate::base::ids::{NonTerminalId, TerminalId};
use crate::loaded::Loaded;
use crate::resolve::resolved::Resolved;
use crate::rewrite::helpers::Helpers;
use crate::tables::Storage;

pub(super) fn pack(
    resolved: &Resolved<'_>,
    helpers: &Helpers,
    nonterminals: &[NonTerminalId],
    storage: &mut Storage<Loaded>,
) {
    let written = resolved.written;
    let named = resolved.terminals.iter().filter(|terminal| terminal.name.is_some());
    storage.declarations = written.declarations_text(named.map(|terminal| (terminal.name, terminal.literal)));
    symbols(resolved, helpers, nonterminals, storage);
    keys(resolved, storage);

    storage.rule_offsets.reserve(resolved.alternatives.len() + 1);
    storage.rule_offsets.push(0);
    for rule in &resolved.alternatives {
        written.write_alternative(&mut storage.rule_text, rule.definition, rule.alternative);
        storage.rule_offsets.push(storage.rule_text.len() as u32);
    }
}

fn symbols(resolved: &Resolved<'_>, helpers: &Helpers, nonterminals: &[NonTerminalId], storage: &mut Storage<Loaded>) {
    let (text, offsets) = (&mut storage.symbol_text, &mut storage.symbol_offsets);
    offsets.push(0);
    for terminal in (0..resolved.terminal_count()).map(TerminalId::new) {
        text.push_str(resolved.spelling(terminal));
        offsets.push(text.len() as u32);
    }
    // A helper is `rule__n`, with the next number that gives no word of the user's. The number is the whole of what
    // follows the last `__`, so the helpers of two rules cannot get one name.
    let mut last_numbers: Vec<u32> = vec![0; resolved.nonterminals.len()];
    for &nonterminal in nonterminals {
        let (rule, start) = (helpers.written(resolved, nonterminal), text.len());
        text.push_str(resolved.name(rule));
        while rule != nonterminal && resolved.written.words.has_name(&text[start..]) {
            last_numbers[rule.index()] += 1;
            text.truncate(start + resolved.name(rule).len());
            _ = write!(text, "__{}", last_numbers[rule.index()]);
        }
        offsets.push(text.len() as u32);
    }
}

fn keys(resolved: &Resolved<'_>, storage: &mut Storage<Loaded>) {
    let mut keys: Vec<(bool, &str, u32)> = Vec::with_capacity(resolved.terminals.len());
    for (index, terminal) in (0..).zip(&resolved.terminals) {
        let words = terminal.literal.into_iter().chain(terminal.name).map(|word| &resolved.written.words[word]);
        keys.extend(words.map(|word| (!word.is_literal, word.text.as_str(), index)));
    }
    keys.sort_unstable();
    storage.key_offsets.push(0);
    for (is_name, text, terminal) in keys {
        storage.key_text.push_str(text);
        storage.key_offsets.push(storage.key_text.len() as u32);
        storage.keys.push(2 * terminal + u32::from(is_name));
    }
}
