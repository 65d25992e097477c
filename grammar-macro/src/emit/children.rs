//! Works out, from the written items, how many children have each name and which rule they are of.

use grammar_core::__private::{Count, Item, ItemKind, Resolved, WordId, WrittenAlternative};
use grammar_core::NonTerminalId;

/// The children that have one name.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub(super) name: WordId,
    pub(super) count: Count,
    /// The rule that all of them are of, if there is one.
    pub(super) rule: Option<NonTerminalId>,
}

/// The named children of an alternative, in the order in which they are written.
pub(super) fn of_alternative(resolved: &Resolved<'_>, at: &WrittenAlternative<'_>) -> Vec<Child> {
    ChildCounter {
        resolved,
        owner: at.owner,
    }
    .sequence(&at.alternative.items, None)
}

/// The children of something that is one of several `choices`.
pub(super) fn of_choice(choices: &[Vec<Child>]) -> Vec<Child> {
    let mut all: Vec<Child> = Vec::new();
    for &child in choices.iter().flatten() {
        combine(&mut all, child, Ord::max);
    }
    for child in all.iter_mut().filter(|child| {
        !choices
            .iter()
            .all(|choice| choice.iter().any(|other| other.name == child.name))
    }) {
        child.count = child.count.max(Count::Optional);
    }
    all
}

fn combine(children: &mut Vec<Child>, child: Child, count: fn(Count, Count) -> Count) {
    match children.iter_mut().find(|known| known.name == child.name) {
        Some(known) => {
            *known = Child {
                count: count(known.count, child.count),
                rule: known.rule.filter(|_| known.rule == child.rule),
                ..child
            }
        }
        None => children.push(child),
    }
}

fn at_least(count: Count, children: Vec<Child>) -> Vec<Child> {
    children
        .into_iter()
        .map(|child| Child {
            count: child.count.max(count),
            ..child
        })
        .collect()
}

struct ChildCounter<'a> {
    resolved: &'a Resolved<'a>,
    owner: NonTerminalId,
}

impl ChildCounter<'_> {
    fn in_a_row(parts: impl IntoIterator<Item = Vec<Child>>) -> Vec<Child> {
        let mut all: Vec<Child> = Vec::new();
        for child in parts.into_iter().flatten() {
            combine(&mut all, child, |_, _| Count::Many);
        }
        all
    }

    fn sequence(&self, items: &[Item], name: Option<WordId>) -> Vec<Child> {
        Self::in_a_row(items.iter().map(|item| self.item(item, name)))
    }

    fn item(&self, item: &Item, name: Option<WordId>) -> Vec<Child> {
        match &item.kind {
            ItemKind::Word(word) | ItemKind::Call(word, _) => name
                .map(|name| Child {
                    name,
                    count: Count::One,
                    rule: self.resolved.nonterminal(*word),
                })
                .into_iter()
                .collect(),
            ItemKind::Parameter(position) => name
                .map(|name| self.parameter(*position, name))
                .into_iter()
                .collect(),
            // The `_` of `(_, at)@` is no name.
            ItemKind::Named(name, _) if self.resolved.written.words[*name].text.is_empty() => {
                Vec::new()
            }
            ItemKind::Named(name, inner) => self.item(inner, Some(*name)),
            ItemKind::Group(choices) => of_choice(
                &choices
                    .iter()
                    .map(|choice| self.sequence(choice, name))
                    .collect::<Vec<_>>(),
            ),
            ItemKind::Optional(body) => at_least(Count::Optional, self.item(body, name)),
            ItemKind::List(list) => at_least(
                Count::Many,
                Self::in_a_row([
                    self.item(&list.body, name),
                    self.sequence(list.separator.as_slice(), None),
                ]),
            ),
            ItemKind::Broken => Vec::new(),
        }
    }

    /// One view serves every use of a rule with parameters, so a parameter is one child only if
    /// every argument is one symbol.
    fn parameter(&self, position: usize, name: WordId) -> Child {
        let mut found: Vec<Child> = Vec::new();
        for caller in &self.resolved.alternatives {
            caller.alternative.items.iter().for_each(|item| {
                item.walk(&mut |item| {
                    let ItemKind::Call(callee, arguments) = &item.kind else {
                        return;
                    };
                    let child = match arguments
                        .get(position)
                        .filter(|_| self.resolved.nonterminal(*callee) == Some(self.owner))
                        .map(|argument| &argument.kind)
                    {
                        None => return,
                        Some(ItemKind::Parameter(same))
                            if caller.owner == self.owner && *same == position =>
                        {
                            return;
                        }
                        Some(ItemKind::Word(word) | ItemKind::Call(word, _)) => Child {
                            name,
                            count: Count::One,
                            rule: self.resolved.nonterminal(*word),
                        },
                        Some(_) => Child {
                            name,
                            count: Count::Many,
                            rule: None,
                        },
                    };
                    combine(&mut found, child, Ord::max);
                })
            });
        }
        found.pop().unwrap_or(Child {
            name,
            count: Count::Many,
            rule: None,
        })
    }
}
