//! An Earley parser for any tables.
//!
//! No production is empty, so an item always completes in a later set than it began in. That
//! removes the special case for nullable symbols, which is where Earley parsers tend to go wrong.
//! It is cubic at worst, and quadratic in the length of a list that recurses to the right.

use std::collections::{BTreeSet, HashMap, HashSet};

use grammar_core::{AnyNonTerminal, Production, Symbol, Tables, Vocabulary};

/// The position of the first token that no sentence can have there, and the terminals that one can.
pub struct Rejection<V: Vocabulary> {
    pub position: usize,
    pub expected: BTreeSet<V::Terminal>,
}

#[derive(Clone, Copy)]
struct Item<'a, V: Vocabulary> {
    production: Production<'a, V>,
    dot: usize,
    origin: usize,
    /// The item with the dot one symbol back, and the finished item of that symbol if it is a
    /// nonterminal.
    previous: Option<usize>,
    child: Option<usize>,
}

/// The productions of one parse of `tokens` from `start`, in top-down order.
pub fn parse<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    start: V::NonTerminal,
    tokens: &[V::Terminal],
) -> Result<Vec<Production<'a, V>>, Rejection<V>> {
    let start = tables.nonterminal(start);
    if tokens.is_empty() && start.is_nullable() {
        return Ok(Vec::new());
    }
    let begin = |production, origin| Item {
        production,
        dot: 0,
        origin,
        previous: None,
        child: None,
    };
    // All the sets, one after another.
    let mut items: Vec<Item<'a, V>> = start
        .productions()
        .map(|production| begin(production, 0))
        .collect();
    // For a position and a nonterminal, the items there that wait for it.
    let mut waiting: HashMap<(usize, AnyNonTerminal<'a, V>), Vec<usize>> =
        HashMap::from([((0, start), Vec::new())]);
    let mut position = 0;
    let mut index = 0;
    loop {
        let mut completed: HashSet<(usize, usize, usize)> = HashSet::new();
        let mut scanned: Vec<Item<'a, V>> = Vec::new();
        let mut expected: BTreeSet<V::Terminal> = BTreeSet::new();
        while let Some(&item) = items.get(index) {
            match item.production.rhs().get(item.dot) {
                Some(Symbol::Terminal(terminal)) => {
                    expected.insert(terminal);
                    if tokens.get(position) == Some(&terminal) {
                        scanned.push(Item {
                            dot: item.dot + 1,
                            previous: Some(index),
                            child: None,
                            ..item
                        });
                    }
                }
                Some(Symbol::NonTerminal(wanted)) => {
                    let predict = || {
                        items.extend(
                            wanted
                                .productions()
                                .map(|production| begin(production, position)),
                        );
                        Vec::new()
                    };
                    waiting
                        .entry((position, wanted))
                        .or_insert_with(predict)
                        .push(index);
                }
                None => {
                    if item.origin == 0 && item.production.lhs() == start {
                        if position == tokens.len() {
                            return Ok(derivation(&items, index));
                        }
                        expected.insert(tables.end_of_input());
                    }
                    for &parent in &waiting[&(item.origin, item.production.lhs())] {
                        let Item {
                            production,
                            dot,
                            origin,
                            ..
                        } = items[parent];
                        if completed.insert((production.index(), dot, origin)) {
                            items.push(Item {
                                production,
                                dot: dot + 1,
                                origin,
                                previous: Some(parent),
                                child: Some(index),
                            });
                        }
                    }
                }
            }
            index += 1;
        }
        if scanned.is_empty() {
            expected.extend((position == 0 && start.is_nullable()).then(|| tables.end_of_input()));
            return Err(Rejection { position, expected });
        }
        items.append(&mut scanned);
        position += 1;
    }
}

fn derivation<'a, V: Vocabulary>(items: &[Item<'a, V>], root: usize) -> Vec<Production<'a, V>> {
    let mut productions: Vec<Production<'a, V>> = Vec::new();
    let mut pending: Vec<usize> = vec![root];
    while let Some(finished) = pending.pop() {
        productions.push(items[finished].production);
        // The links run from the last child to the first, so the first is popped next.
        pending.extend(
            std::iter::successors(Some(finished), |&item| items[item].previous)
                .filter_map(|item| items[item].child),
        );
    }
    productions
}
