//! Drops the parts of a Bison grammar that only its own parser has a use for.

use super::reader::{BisonAlternative, BisonFile, Spelling, SymbolUse};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::analysis::derives;
use crate::util::graph::{Graph, reachable};
use crate::util::rows::Rows;

impl BisonFile {
    /// By symbol: whether it has a rule.
    pub(super) fn heads(&self) -> Vec<bool> {
        let mut heads: Vec<bool> = vec![false; self.symbols.len()];
        for production in &self.productions {
            heads[production.head.symbol] = true;
        }
        heads
    }

    /// By symbol: whether a start leads to it.
    pub(super) fn reachable(&self) -> Vec<bool> {
        self.reachable_from(self.starts.iter().copied())
    }

    fn reachable_from(&self, roots: impl Iterator<Item = SymbolUse>) -> Vec<bool> {
        let uses = self.productions.iter().flat_map(|production| {
            production
                .symbols
                .iter()
                .map(|used| (production.head.symbol as u32, used.symbol as u32))
        });
        reachable(
            &Graph::grouped(self.symbols.len(), &uses.collect::<Vec<_>>()),
            roots.map(|root| root.symbol),
        )
    }

    /// The productions, with only the symbols that are `kept`. Every symbol is a nonterminal, so a
    /// token derives nothing.
    pub(super) fn bnf(&self, kept: impl Fn(usize) -> bool) -> Bnf {
        let by_head = Rows::grouped(
            self.symbols.len(),
            &self
                .productions
                .iter()
                .map(|production| (production.head.symbol as u32, production))
                .collect::<Vec<_>>(),
        );
        let mut bnf = Bnf::with_capacity(0, 0);
        for head in 0..by_head.len() {
            for production in &by_head[head] {
                for used in production.symbols.iter().filter(|used| kept(used.symbol)) {
                    bnf.rhs.push(SymbolId::of_nonterminal(used.symbol as u32));
                }
                bnf.close_production();
            }
            bnf.close_nonterminal();
        }
        bnf
    }

    pub(super) fn is_error(&self, symbol: usize) -> bool {
        matches!(&self.symbols[symbol].spelling, Spelling::Name(name) if name == "error" || name == "YYerror")
    }
}

pub(super) fn prune(file: &mut BisonFile) {
    if file.starts.is_empty() {
        file.starts
            .extend(file.productions.first().map(|production| production.head));
    }
    drop_useless(file);
    drop_final_ends(file);
}

/// Drops the alternatives that use `error` or derive no sentence, and the rules that only they
/// reach.
fn drop_useless(file: &mut BisonFile) {
    let heads = file.heads();
    let was_reachable = file.reachable();

    // `error` counts as a rule with no alternative.
    let is_rule: Vec<bool> = (0..heads.len())
        .map(|symbol| heads[symbol] || file.is_error(symbol) || file.symbols[symbol].is_nonterminal)
        .collect();
    let productive = derives::productive(&file.bnf(|symbol| is_rule[symbol]));
    let is_useful = |production: &BisonAlternative| {
        production
            .symbols
            .iter()
            .all(|used| !is_rule[used.symbol] || productive[used.symbol])
    };
    // If a start derives nothing, the rules stay, so that the checks can say why.
    if file.starts.iter().all(|start| productive[start.symbol]) {
        file.productions.retain(is_useful);
    }
    // A rule that was unused all along stays, and so does whatever it uses.
    let unused = file
        .productions
        .iter()
        .map(|production| production.head)
        .filter(|head| !was_reachable[head.symbol]);
    let is_needed = file.reachable_from(file.starts.iter().copied().chain(unused));
    file.productions
        .retain(|production| is_needed[production.head.symbol]);
}

/// The parser supplies the end of input after a start, so token 0 is dropped where only that can
/// come.
fn drop_final_ends(file: &mut BisonFile) {
    let mut endings: Vec<(u32, u32)> = Vec::new();
    let mut followed: Vec<usize> = Vec::new();
    for BisonAlternative { head, symbols, .. } in &file.productions {
        let length = symbols
            .iter()
            .rposition(|used| !file.symbols[used.symbol].is_end)
            .map_or(0, |last| last + 1);
        let Some((last, others)) = symbols[..length].split_last() else {
            continue;
        };
        followed.extend(others.iter().map(|used| used.symbol));
        endings.push((head.symbol as u32, last.symbol as u32));
    }
    let can_be_followed = reachable(&Graph::grouped(file.symbols.len(), &endings), followed);
    for production in file
        .productions
        .iter_mut()
        .filter(|production| !can_be_followed[production.head.symbol])
    {
        while production
            .symbols
            .pop_if(|used| file.symbols[used.symbol].is_end)
            .is_some()
        {}
    }
}
