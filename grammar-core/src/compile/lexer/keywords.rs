//! Keeps a keyword from cutting a word.
//!
//! The longest match keeps `"let"` from cutting `letter`. It does not keep `"is not"` from cutting
//! `is nothing`, or a contextual `type` from cutting `typeface`. Such a keyword gets a lookahead,
//! which refuses the characters with which another pattern could continue its last word.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::dfa::Dfa;
use super::nfa::{Lookahead, NfaNode, in_any_case, one_character};
use super::patterns::{Patterns, Source, TokenPattern};
use super::{shapes, syntax};
use crate::tables::layout::lexer::{DEAD, START};
use crate::util::text::is_in_word;

/// A contextual pattern that matches more texts than this is no choice of words.
const MOST_WORDS: usize = 2000;

/// Adds the lookaheads to `patterns`, whose automaton is `dfa`. Returns whether there are any.
pub(super) fn guard(patterns: &mut Patterns<'_>, dfa: &Dfa) -> bool {
    let mut word_characters: Option<ClassUnicode> = None;
    let mut has_changed = false;
    for index in 0..patterns.list.len() {
        let keyword = &patterns.list[index];
        let mut refused = ClassUnicode::empty();
        for &mode in &patterns.declarations[keyword.declaration].modes {
            for word in last_words(keyword, dfa, START + mode) {
                for spelling in [word.to_lowercase(), word.to_uppercase(), word] {
                    refused.union(&continuations(
                        patterns,
                        keyword,
                        dfa,
                        dfa.run(START + mode, &spelling),
                    ));
                }
            }
        }
        if refused.ranges().is_empty() {
            continue;
        }
        let all = || {
            syntax::parse(r"\w")
                .ok()
                .as_ref()
                .and_then(one_character)
                .unwrap_or_else(ClassUnicode::empty)
        };
        refused.intersect(word_characters.get_or_insert_with(all));
        let end = keyword.end as usize;
        let set = patterns.nfa.set_of(&refused);
        patterns.nfa.nodes[end] = NfaNode::Match(Some(Lookahead {
            set,
            is_negated: true,
            is_written: false,
        }));
        has_changed = true;
    }
    has_changed
}

/// The words in which `pattern` can end, if it is a keyword that could cut one.
fn last_words(pattern: &TokenPattern<'_>, dfa: &Dfa, start: u32) -> Vec<String> {
    match (pattern.source, &pattern.hir) {
        (Source::Literal(text), _) => {
            let (before, word) = text.split_at(text.trim_end_matches(is_in_word).len());
            let may_cut = !before.is_empty() && !word.is_empty() && lexes(dfa, start, before);
            Vec::from_iter(may_cut.then(|| word.to_owned()))
        }
        (Source::Regex(regex), Some(hir))
            if regex.is_contextual
                && shapes::count_matches(hir).is_some_and(|count| count <= MOST_WORDS) =>
        {
            words(hir, !regex.text.contains(['[', '\\'])).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

/// The words that `hir` matches, each in one case, if it matches nothing else. regex-syntax turns
/// `a|b` into a class, so a class is a choice of letters if the pattern `has_no_class` as written.
fn words(hir: &Hir, has_no_class: bool) -> Option<Vec<String>> {
    let found: Vec<String> = match hir.kind() {
        HirKind::Empty => vec![String::new()],
        HirKind::Literal(literal) => vec![String::from_utf8_lossy(&literal.0).into_owned()],
        HirKind::Class(_) => {
            let class = one_character(hir)?;
            let first = class.ranges().first()?.start();
            let mut others = class.clone();
            others.difference(&in_any_case(first));
            match others.ranges().is_empty() {
                true => vec![first.into()],
                false if has_no_class => class
                    .iter()
                    .flat_map(|range| range.start()..=range.end())
                    .take(4)
                    .map(String::from)
                    .collect(),
                false => return None,
            }
        }
        HirKind::Capture(group) if group.name.is_none() => words(&group.sub, has_no_class)?,
        HirKind::Repetition(option) if option.max == Some(1) => {
            [words(&option.sub, has_no_class)?, vec![String::new()]].concat()
        }
        HirKind::Alternation(choices) => choices
            .iter()
            .map(|choice| words(choice, has_no_class))
            .collect::<Option<Vec<_>>>()?
            .concat(),
        HirKind::Concat(parts) => {
            let mut joined: Vec<String> = vec![String::new()];
            for part in parts {
                let endings = words(part, has_no_class)?;
                joined = joined
                    .iter()
                    .flat_map(|start| endings.iter().map(move |end| format!("{start}{end}")))
                    .take(MOST_WORDS)
                    .collect();
            }
            joined
        }
        _ => return None,
    };
    found
        .iter()
        .all(|word| word.chars().all(is_in_word))
        .then_some(found)
}

/// Whether `text` consists of tokens and spaces.
fn lexes(dfa: &Dfa, start: u32, text: &str) -> bool {
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let (mut state, mut longest) = (start, 0);
        for (at, character) in rest.char_indices() {
            let end = at + character.len_utf8();
            state = dfa.run(state, &rest[at..end]);
            if state == DEAD {
                break;
            } else if !dfa.matches[state as usize].is_empty() {
                longest = end;
            }
        }
        if longest == 0 {
            return false;
        }
        rest = rest[longest..].trim_start();
    }
    true
}

/// The characters that can come next in the patterns that match in `state`, other than `keyword`'s.
fn continuations(
    patterns: &Patterns<'_>,
    keyword: &TokenPattern<'_>,
    dfa: &Dfa,
    state: u32,
) -> ClassUnicode {
    let mut ranges: Vec<ClassUnicodeRange> = Vec::new();
    for &node in dfa.nodes[state as usize].iter() {
        let owner = patterns.owners[node as usize] as usize;
        if let NfaNode::Char { set, .. } = patterns.nfa.nodes[node as usize]
            && patterns.list[owner].terminal != keyword.terminal
            && dfa.matches[state as usize]
                .iter()
                .any(|found| found.pattern == owner)
        {
            let range = |&(first, last): &(u32, u32)| {
                Some(ClassUnicodeRange::new(
                    char::from_u32(first)?,
                    char::from_u32(last)?,
                ))
            };
            ranges.extend(patterns.nfa.sets[set as usize].iter().filter_map(range));
        }
    }
    ClassUnicode::new(ranges)
}
