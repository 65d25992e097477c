//! Checks that an alternative without an action loses nothing when it passes on the value of one
//! child. `'(' e ')'` loses nothing, but `'-' e` loses the sign.

use super::variables::{Variable, name_and_key};
use crate::bnf::SymbolId;
use crate::compile::lower::pattern::Row;
use crate::compile::lower::plain::Plain;
use crate::compile::notation::written::{Item, ItemKind};
use crate::compile::resolve::resolved::{Resolved, WrittenTerminal};

/// These change a value even if every alternative has them.
const NEGATIONS: [&str; 4] = ["-", "!", "~", "not"];

/// An alternative, and the variable whose value it passes on.
pub(super) struct Passing<'a> {
    pub(super) resolved: &'a Resolved<'a>,
    pub(super) lowered: &'a Plain,
    pub(super) row: Row<'a>,
    pub(super) passed: &'a Variable,
}

impl<'a> Passing<'a> {
    /// The first item that may say something about the value.
    pub(super) fn lost(&self) -> Option<&'a Item> {
        let items = &self.resolved.alternatives[self.row.rule.index()]
            .alternative
            .items;
        self.lost_in_sequence(items, true)
    }

    fn terminal(&self, item: &Item) -> Option<&'a WrittenTerminal<'a>> {
        let symbol: SymbolId = match item.unnamed().kind {
            ItemKind::Word(word) => self.resolved.meanings[word.index()]?,
            ItemKind::Parameter(position) => {
                let instances = &self.lowered.instances;
                let instance = instances
                    .iter()
                    .position(|known| known.synthetic == self.row.lhs)?;
                self.lowered.arguments[instance][position]
            }
            _ => return None,
        };
        self.resolved
            .terminals
            .get(symbol.terminal().filter(|_| !symbol.is_optional())?.index())
    }

    fn literal(&self, item: &Item) -> Option<&'a str> {
        Some(&self.resolved.written.words[self.terminal(item)?.literal?].text)
    }

    /// Whether the item has only `,`, `;` and the terminals for lines.
    fn is_punctuation(&self, item: &Item) -> bool {
        match &item.unnamed().kind {
            ItemKind::Group(choices) => choices
                .iter()
                .flatten()
                .all(|item| self.is_punctuation(item)),
            ItemKind::Optional(body) => self.is_punctuation(body),
            ItemKind::List(list) => [&list.body]
                .into_iter()
                .chain(&list.separator)
                .all(|item| self.is_punctuation(item)),
            _ => {
                matches!(self.literal(item), Some("," | ";" | "\n" | "\r\n"))
                    || self
                        .terminal(item)
                        .is_some_and(|terminal| terminal.line_role().is_some())
            }
        }
    }

    /// Whether the item is a literal that every alternative of the rule has equally often.
    fn is_always_there(&self, item: &Item) -> bool {
        let Some(literal) = self
            .literal(item)
            .filter(|text| !NEGATIONS.contains(&&*text.to_lowercase()))
        else {
            return false;
        };
        let rule = &self.resolved.nonterminals[self.resolved.owner(self.row.rule).index()];
        let mut counts = self.resolved.alternatives[rule.alternatives.clone()]
            .iter()
            .map(|at| {
                at.alternative
                    .items
                    .iter()
                    .filter(|other| self.literal(other) == Some(literal))
                    .count()
            });
        let first = counts.next();
        counts.all(|count| Some(count) == first)
    }

    fn are_brackets(&self, first: &Item, last: &Item) -> bool {
        self.literal(first)
            .zip(self.literal(last))
            .is_some_and(|(first, last)| first != last || first.ends_with(['"', '\'', '`']))
    }

    /// `is_outermost` holds for the items of the alternative itself.
    fn lost_in_sequence(&self, items: &'a [Item], is_outermost: bool) -> Option<&'a Item> {
        let mut items: Vec<&Item> = items
            .iter()
            .filter(|item| !self.is_punctuation(item))
            .collect();
        let without_brackets = |items: &mut Vec<&Item>| {
            let has_brackets =
                matches!(items[..], [first, _, .., last] if self.are_brackets(first, last));
            if has_brackets {
                items.pop();
                items.remove(0);
            }
            has_brackets
        };
        let had_brackets = without_brackets(&mut items);
        items.retain(|item| !is_outermost || !self.is_always_there(item));
        if !had_brackets {
            without_brackets(&mut items);
        }
        items.into_iter().find_map(|item| self.lost_in(item))
    }

    fn lost_in(&self, item: &'a Item) -> Option<&'a Item> {
        let key = name_and_key(self.resolved, self.lowered, self.row, item).map(|(_, key)| key);
        match &item.kind {
            _ if key.is_some_and(|key| self.passed.keys.contains(&key))
                || self.is_punctuation(item) =>
            {
                None
            }
            ItemKind::Group(choices) => choices
                .iter()
                .find_map(|choice| self.lost_in_sequence(choice, false)),
            ItemKind::Optional(body) => self.lost_in(body),
            ItemKind::List(list) => {
                let separator = list
                    .separator
                    .as_ref()
                    .filter(|separator| self.literal(separator).is_none());
                self.lost_in(&list.body)
                    .or_else(|| self.lost_in(separator?))
            }
            _ => Some(item),
        }
    }
}
