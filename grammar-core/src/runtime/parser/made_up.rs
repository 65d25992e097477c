//! Tells errors what the tree shows about the tokens that their repairs have made up.

use alloc::vec;
use alloc::vec::Vec;

use crate::bnf::SymbolId;
use crate::runtime::errors::mistake::Mistake;
use crate::runtime::errors::symbols::Symbols;
use crate::runtime::tree::{Node, Tree};
use crate::tables::{Indexed, Vocabulary, may_have};

/// The missing tokens of `tree` are those that `mistakes` have inserted, in the same order.
pub(super) fn explain<V: Vocabulary>(tree: &Tree<'_, V>, mistakes: &mut [Mistake]) {
    let mut pending: Vec<Node<'_, V>> = vec![tree.root()];
    let mut index = 0;
    while let Some(node) = pending.pop() {
        for child in node.children().rev() {
            if child.has_missing() {
                pending.push(child);
            }
        }
        let Some(terminal) = node.terminal() else {
            continue;
        };
        while mistakes
            .get(index)
            .is_some_and(|mistake| mistake.made_up.len() == mistake.edit.inserted.len())
        {
            index += 1;
        }
        let Some(mistake) = mistakes.get_mut(index) else {
            return;
        };
        mistake
            .made_up
            .push(described(node).unwrap_or(SymbolId::of_terminal(terminal.index() as u32)));
        if mistake.opener.is_none()
            && let Some(first) = opening_keyword(node)
        {
            mistake.opener = first
                .terminal()
                .map(|opener| (opener.index() as u32, first.span()));
        }
    }
}

/// The outermost rule with `#[describe]` that is just `token` here, but could also begin otherwise.
fn described<V: Vocabulary>(token: Node<'_, V>) -> Option<SymbolId> {
    let (mut node, mut found) = (token, None);
    while may_have!(V::DESCRIPTION_OFFSETS)
        && let Some(parent) = node.parent().filter(|parent| parent.children().len() == 1)
    {
        let tables = parent.tables();
        let rule = parent.nonterminal()?;
        let symbol = SymbolId::of_nonterminal(rule.index() as u32);
        if tables.description(symbol).is_some() && tables.nonterminal(rule).first().len() > 1 {
            found = Some(symbol);
        }
        node = parent;
    }
    found
}

/// The `if` of `"if" … "end"`, if `token` is the `end`.
fn opening_keyword<V: Vocabulary>(token: Node<'_, V>) -> Option<Node<'_, V>> {
    let symbols: &dyn Symbols = token.tables();
    let is_keyword = |node: Node<'_, V>| {
        let text = node
            .terminal()
            .and_then(|terminal| symbols.quoted_text(terminal.index() as u32));
        text.is_some_and(|text| text.bytes().all(|byte| byte.is_ascii_alphabetic()))
    };
    let parent = token.parent()?;
    let (first, count) = (parent.child(0)?, parent.children().len());
    let is_pair = count > 2
        && parent.child(count - 1) == Some(token)
        && is_keyword(first)
        && is_keyword(token);
    (is_pair && !first.is_missing()).then_some(first)
}
