//! Chooses the starts of a grammar that is spread over files. The choice is written as `#[start]`,
//! so that it prints.

use std::ops::Range;

use super::written::{Definition, ItemKind, WordId};
use crate::compile::maps::IndexMap;
use crate::util::graph::{Components, Graph};

/// Calls `visit` on every word that a definition uses.
fn for_each_word(definition: &Definition, mut visit: impl FnMut(WordId)) {
    definition.walk(&mut |item| {
        if let ItemKind::Word(word) | ItemKind::Call(word, _) = item.kind {
            visit(word)
        }
    });
}

/// `definitions` are those of one text, and `included` says which of them came from the files that
/// it includes.
///
/// The text's own `#[start]`s win. Without any, its first rule is the start, unless the files use
/// or define that rule: then the text only fills a gap in them, and their start is kept.
pub(super) fn of_including_text(
    definitions: &mut [Definition],
    included: &[Range<usize>],
    has_annotated_start: bool,
) {
    let mut is_included: Vec<bool> = vec![false; definitions.len()];
    for range in included {
        is_included[range.clone()].fill(true);
    }
    let (mut theirs, mut own): (Vec<_>, Vec<_>) = definitions
        .iter_mut()
        .zip(is_included)
        .partition(|&(_, is_included)| is_included);
    let has_start = |list: &[(&mut Definition, bool)]| {
        list.iter()
            .any(|(definition, _)| definition.attributes.start.is_some())
    };
    let is_free = |first: &Definition| {
        first.parameters.is_empty()
            && theirs.iter().all(|(definition, _)| {
                let mut is_used = definition.head.word == first.head.word;
                for_each_word(definition, |word| is_used |= word == first.head.word);
                !is_used
            })
    };
    let chosen = if has_annotated_start
        || has_start(&own)
        || own.first().is_some_and(|(first, _)| is_free(first))
    {
        for (definition, _) in &mut theirs {
            definition.attributes.start = None;
        }
        &mut own
    } else {
        &mut theirs
    };
    if !has_annotated_start
        && !has_start(chosen)
        && let Some((first, _)) = chosen.first_mut()
    {
        first.attributes.start = Some(first.head.span);
    }
}

/// Marks each rule that no other rule uses as a start symbol. If some rules use one another and
/// nothing else uses them, the first of them is marked.
pub(super) fn at_roots(definitions: &mut [Definition]) {
    let indices: IndexMap<WordId, u32> = definitions
        .iter()
        .enumerate()
        .rev()
        .map(|(index, definition)| (definition.head.word, index as u32))
        .collect();
    let mut uses: Vec<(u32, u32)> = Vec::new();
    for (index, definition) in (0..).zip(&*definitions) {
        uses.push((indices[&definition.head.word], index));
        for_each_word(definition, |word| {
            uses.extend(indices.get(&word).map(|&used| (index, used)))
        });
    }
    let components = Components::find(&Graph::grouped(definitions.len(), &uses));
    let mut is_reached: Vec<bool> = vec![false; components.members.len()];
    for [user, used] in uses
        .iter()
        .map(|&(user, used)| [user, used].map(|index| components.of[index as usize] as usize))
    {
        is_reached[used] |= user != used;
    }
    for (definition, &component) in definitions.iter_mut().zip(&components.of) {
        if !std::mem::replace(&mut is_reached[component as usize], true) {
            definition.attributes.start = Some(definition.head.span);
        }
    }
}
