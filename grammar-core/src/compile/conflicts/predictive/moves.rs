//! The help for a rule that cannot tell whether a token is its own or belongs to the alternative
//! that uses it. Once one rule holds both possibilities, prediction can read the token first and
//! choose afterwards.

use crate::bnf::ids::{NonTerminalId, RuleId};
use crate::compile::conflicts::trial::Trials;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::notation::written::{Alternative, Item, ItemKind, Written};
use crate::compile::resolve::resolved::Resolved;

/// A way to merge the alternatives of `inner` and of `user` that keeps the language, if one is
/// found that has no conflict there.
pub(super) fn help(
    resolved: &Resolved<'_>,
    trials: &Trials<'_>,
    inner: NonTerminalId,
    user: RuleId,
) -> Option<String> {
    let rule = &resolved.nonterminals[inner.index()];
    let at = &resolved.alternatives[user.index()];
    let is_inner =
        |item: &Item| matches!(item.kind, ItemKind::Word(word) if word == rule.head.word);
    let position = at
        .alternative
        .items
        .iter()
        .position(|item| is_inner(item.unnamed()))
        .filter(|_| at.owner != inner && at.definition.parameters.is_empty())?;
    let own: Vec<&Alternative> = resolved.alternatives[rule.alternatives.clone()]
        .iter()
        .map(|at| at.alternative)
        .collect();
    let mut uses = 0;
    for definition in &resolved.written.definitions {
        definition.walk(&mut |item| uses += usize::from(is_inner(item)));
    }
    let works = |written: &Written| {
        trials.errors(written, *trials.plan).is_some_and(|errors| {
            errors.iter().all(|error| {
                error.__span() != at.alternative.span
                    && own
                        .iter()
                        .all(|alternative| alternative.span != error.__span())
            })
        })
    };
    let name = resolved.name(inner);
    let user_name = resolved.name(at.owner);

    if let Some(next) = at
        .alternative
        .items
        .get(position + 1)
        .filter(|_| uses == 1 && !resolved.starts.contains(&inner))
    {
        let moved = edited(resolved.written, |original, items| {
            if std::ptr::eq(original, at.alternative) {
                items.remove(position + 1);
            }
            items.extend(
                own.iter()
                    .any(|&alternative| std::ptr::eq(original, alternative))
                    .then(|| next.clone()),
            );
        });
        let mut text = String::new();
        resolved.written.write_item(&mut text, at.definition, next);
        if works(&moved) {
            return Some(format!(
                "move {} from `{user_name}` to the end of each alternative of `{name}`; the \
                 language stays the same",
                quoted(&text)
            ));
        }
    }
    let mut inlined = at.alternative.clone();
    let group = Item {
        kind: ItemKind::Group(
            own.iter()
                .map(|alternative| alternative.items.clone())
                .collect(),
        ),
        span: inlined.span,
    };
    inlined.items.splice(
        position..=position,
        if let [only] = own[..] {
            only.items.clone()
        } else {
            vec![group]
        },
    );
    let mut text = String::new();
    resolved
        .written
        .write_alternative(&mut text, at.definition, &inlined);
    works(&edited(resolved.written, |original, items| {
        if std::ptr::eq(original, at.alternative) {
            items.clone_from(&inlined.items)
        }
    }))
    .then(|| {
        format!(
            "write the symbols of `{name}` in its place: {}; the language stays the same",
            quoted(&text)
        )
    })
}

/// A copy of `written` in which `edit` has been given the items of each alternative.
fn edited(written: &Written, mut edit: impl FnMut(&Alternative, &mut Vec<Item>)) -> Written {
    let mut copy = written.clone();
    let originals = written
        .definitions
        .iter()
        .flat_map(|definition| &definition.alternatives);
    for (original, copy) in originals.zip(
        copy.definitions
            .iter_mut()
            .flat_map(|definition| &mut definition.alternatives),
    ) {
        edit(original, &mut copy.items);
    }
    copy
}
