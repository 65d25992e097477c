//! Finds the variables of an alternative, and tells from its pattern how many children each has.

use super::types::{TypeId, Types};
use crate::compile::diagnostic::Span;
use crate::compile::lower::pattern::{Automaton, Row, parameter_name};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexMap;
use crate::compile::notation::token::is_keyword;
use crate::compile::notation::written::{Item, ItemKind, Mention, WordId};
use crate::compile::resolve::resolved::Resolved;
use crate::tables::layout::pattern::{Instruction, child_key, name_key};

/// How many children of a node have one name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    /// Exactly one.
    One,
    /// One or none.
    Optional,
    /// There can be several.
    Many,
}

/// The children of an alternative that have one name.
pub struct Variable {
    /// The name before `@`, or else that of the symbol.
    pub name: String,
    /// Where it first stands in the alternative.
    pub span: Span,
    /// Whether the name stands before an `@`.
    pub is_explicit: bool,
    /// The `child_key`s of its children.
    pub keys: Vec<u32>,
    /// How many there are.
    pub count: Count,
    /// Their distinct types. `None` is for those that give their text.
    pub types: Vec<Option<TypeId>>,
    /// Whether an action can use it. Without an `@`, a literal, a name with a capital such as
    /// `Expr`, and a keyword such as `type` give no variable.
    pub(super) is_visible: bool,
    pub(super) is_parameter: bool,
    /// Whether it is the `at` of `(name, at)@`, and so holds the spans of the children.
    pub is_span: bool,
}

impl Variable {
    pub(super) fn has_value(&self) -> bool {
        !self.is_span && self.types.iter().any(Option::is_some)
    }
}

pub(super) fn of(
    resolved: &Resolved<'_>,
    lowered: &Plain,
    row: Row<'_>,
    automaton: &Automaton,
    types: &Types,
) -> Vec<Variable> {
    let mut types_by_key: IndexMap<u32, Vec<Option<TypeId>>> = IndexMap::default();
    for (symbol, name) in automaton.children() {
        types_by_key
            .get_or_insert(child_key(symbol, name), Vec::new())
            .push(types.of(symbol));
    }
    let mut variables: Vec<Variable> = Vec::new();
    let mut positions: IndexMap<(WordId, bool), usize> = IndexMap::default();
    let mut add = |item: &Item, Mention { word, span }: Mention, key: u32, is_span: bool| {
        // There is no such child if the symbol has a name with `@`, or is only an argument.
        let Some(types) = types_by_key.get(&key) else {
            return;
        };
        let name: &String = &resolved.written.words[word].spelling;
        let position = *positions.get_or_insert((word, is_span), variables.len());
        if position == variables.len() {
            variables.push(Variable {
                name: name.clone(),
                span,
                is_span,
                is_explicit: false,
                is_parameter: matches!(item.kind, ItemKind::Parameter(_)),
                keys: Vec::new(),
                count: Count::One,
                types: Vec::new(),
                is_visible: name.starts_with(char::is_lowercase)
                    && !is_keyword(name)
                    && !matches!(name.as_str(), "self" | "super" | "crate"),
            });
        }
        let variable = &mut variables[position];
        variable.is_explicit |= matches!(item.kind, ItemKind::Named(..));
        variable.is_visible |= variable.is_explicit && !name.is_empty();
        if !variable.keys.contains(&key) {
            variable.keys.push(key);
            // The pattern is written backwards.
            for id in types.iter().rev() {
                if !variable.types.contains(id) {
                    variable.types.push(*id);
                }
            }
        }
    };
    for item in &resolved.alternatives[row.rule.index()].alternative.items {
        item.walk(&mut |item| {
            let Some((word, key)) = name_and_key(resolved, lowered, row, item) else {
                return;
            };
            let pair = resolved
                .written
                .item_names
                .get(&item.span)
                .filter(|_| matches!(item.kind, ItemKind::Named(..)));
            add(
                item,
                Mention {
                    word,
                    span: pair.map_or(item.span, |pair| pair.name),
                },
                key,
                false,
            );
            if let Some(at) = pair.and_then(|pair| pair.at) {
                add(item, at, key, true);
            }
        });
    }
    variables
        .retain(|variable| variable.is_visible || variable.has_value() || variable.is_parameter);
    for variable in &mut variables {
        variable.count = count(automaton, &variable.keys);
    }
    variables
}

/// The name of the variable for the children that `item` matches, and their `child_key`.
pub(super) fn name_and_key(
    resolved: &Resolved<'_>,
    lowered: &Plain,
    row: Row<'_>,
    item: &Item,
) -> Option<(WordId, u32)> {
    let written = resolved.written;
    match item.kind {
        ItemKind::Named(word, _) => Some((word, name_key(written.words[word].child_name?))),
        ItemKind::Parameter(position) => {
            let parameters = &resolved.alternatives[row.rule.index()]
                .definition
                .parameters;
            Some((
                parameters[position].word,
                name_key(parameter_name(written, position)?),
            ))
        }
        ItemKind::Call(word, _) => {
            let instance = *lowered.calls.get(&(item.span, row.lhs))?;
            Some((word, child_key(instance, None)))
        }
        ItemKind::Word(word) => {
            // With `plus = '+'`, the variable is `plus` even where the rule has `'+'`.
            let terminal = resolved.terminal(word);
            let name = terminal.and_then(|terminal| resolved.terminals[terminal.index()].name);
            Some((
                name.unwrap_or(word),
                child_key(resolved.meanings[word.index()]?, None),
            ))
        }
        _ => None,
    }
}

/// Follows every path through the pattern, and counts the children with any of `keys` on it.
fn count(automaton: &Automaton, keys: &[u32]) -> Count {
    // By instruction: whether a path reaches it without such a child, and with one.
    let mut is_reached: Vec<[bool; 2]> = vec![[false; 2]; automaton.instructions.len()];
    let mut pending: Vec<(u32, bool)> = vec![(automaton.first, false)];
    while let Some((position, has_one)) = pending.pop() {
        if std::mem::replace(
            &mut is_reached[position as usize][usize::from(has_one)],
            true,
        ) {
            continue;
        }
        match automaton.instructions[position as usize] {
            Instruction::End => {}
            Instruction::Child { symbol, name, next } => {
                let is_one = keys.contains(&child_key(symbol, name));
                if is_one && has_one {
                    return Count::Many;
                }
                pending.push((next, is_one || has_one));
            }
            Instruction::Either { first, second, .. } => {
                pending.extend([(first, has_one), (second, has_one)])
            }
            Instruction::Switch { first, end, .. } => {
                pending.extend((first..end).map(|case| (case, has_one)))
            }
        }
    }
    let [ends_without, _] = is_reached[0];
    if ends_without {
        Count::Optional
    } else {
        Count::One
    }
}
