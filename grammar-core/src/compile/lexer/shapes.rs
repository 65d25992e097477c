//! Recognises the mistakes that show in the shape of one pattern.

use super::nfa::in_any_case;
use regex_syntax::hir::{Class, Hir, HirKind};

/// A message and its help.
type Mistake = (&'static str, &'static str);

fn has(hir: &Hir, character: char) -> bool {
    let HirKind::Class(Class::Unicode(class)) = hir.kind() else {
        return false;
    };
    class
        .ranges()
        .iter()
        .any(|range| (range.start()..=range.end()).contains(&character))
}

/// Whether `hir` is `.`, with or without the flag `s`.
fn is_dot(hir: &Hir) -> bool {
    let HirKind::Class(Class::Unicode(class)) = hir.kind() else {
        return false;
    };
    let mut others = class.clone();
    others.negate();
    others
        .ranges()
        .iter()
        .all(|range| (range.start(), range.end()) == ('\n', '\n'))
}

fn without_repetition(hir: &Hir) -> &Hir {
    match hir.kind() {
        HirKind::Repetition(repetition) => &repetition.sub,
        _ => hir,
    }
}

fn is_digits(hir: &Hir) -> bool {
    let class = without_repetition(hir);
    has(class, '5') && !has(class, 'z') && !has(class, '+')
}

fn literal(hir: &Hir) -> Option<&[u8]> {
    match hir.kind() {
        HirKind::Literal(literal) => Some(&literal.0),
        _ => None,
    }
}

/// The first mistake in the shape of a pattern. regex-syntax limits its nesting, so this may
/// recurse.
pub(super) fn mistake(hir: &Hir) -> Option<Mistake> {
    at_end(hir).or_else(|| unescaped_dot(hir))
}

/// A mistake in how `hir` ends, where nothing follows it.
fn at_end(hir: &Hir) -> Option<Mistake> {
    match hir.kind() {
        HirKind::Alternation(branches) => branches.iter().find_map(at_end),
        // A group with a name may be a lookahead.
        HirKind::Capture(group) if group.name.is_none() => at_end(&group.sub),
        HirKind::Concat(parts) => runs_on(parts).or_else(|| at_end(parts.last()?)),
        HirKind::Repetition(repetition)
            if !repetition.greedy && repetition.max != Some(repetition.min) =>
        {
            Some((
                "a lazy repetition at the end of a pattern matches as little as it can, so the rest \
             of the text is lexed as code",
                "remove the `?` that makes it lazy, or add the text that ends it",
            ))
        }
        _ => None,
    }
}

/// An opening sign, a greedy `.*` and a closing sign.
fn runs_on(parts: &[Hir]) -> Option<Mistake> {
    let [opener, inside, closer] = parts else {
        return None;
    };
    let inside = match inside.kind() {
        HirKind::Capture(group) => &group.sub,
        _ => inside,
    };
    let HirKind::Repetition(repetition) = inside.kind() else {
        return None;
    };
    let passes_closer = !literal(closer)?.contains(&b'\n') || has(&repetition.sub, '\n');
    let is_greedy_dot = repetition.greedy && repetition.max.is_none() && is_dot(&repetition.sub);
    (literal(opener).is_some() && is_greedy_dot && passes_closer).then_some((
        "this pattern runs to the last closing sign, and so takes all that stands between two of \
         its tokens",
        "make the repetition lazy by putting `?` after it, as in `.*?`",
    ))
}

/// A single `.` just before digits, as in `[0-9]+.[0-9]+`.
fn unescaped_dot(hir: &Hir) -> Option<Mistake> {
    let is_one_dot = |part: &Hir| match part.kind() {
        HirKind::Repetition(repetition) => repetition.max == Some(1) && is_dot(&repetition.sub),
        _ => is_dot(part),
    };
    if let HirKind::Concat(parts) = hir.kind()
        && (1..parts.len()).any(|at| {
            is_one_dot(&parts[at - 1])
                && is_digits(&parts[at])
                && (at < 2 || is_digits(&parts[at - 2]))
        })
    {
        return Some((
            "the `.` in this pattern matches any character, so `1+2` would be one token",
            r"to match a dot, write `\.`",
        ));
    }
    hir.kind().subs().iter().find_map(unescaped_dot)
}

/// Whether a literal has a class such as `[a-z]`, or a repetition such as `\d+` or `[^"]*`.
pub(super) fn looks_like_pattern(text: &str) -> bool {
    let has_range = text.as_bytes().windows(4).any(|bytes| {
        matches!(bytes, [b'[', low, b'-', high] if low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric() && low < high)
    });
    let has_repeated_class = text
        .as_bytes()
        .windows(3)
        .any(|bytes| matches!(bytes, [b'\\', b'd' | b'w' | b's', b'+' | b'*']));
    let has_negated_class = text.contains("[^") && (text.contains("]*") || text.contains("]+"));
    has_range && text.contains(']') || has_repeated_class || has_negated_class
}

/// The number of texts that `hir` matches, if that is finite. The cases of a letter count as one.
pub(super) fn count_matches(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Empty | HirKind::Literal(_) | HirKind::Look(_) => Some(1),
        HirKind::Class(Class::Unicode(class)) => {
            let count: usize = class.ranges().iter().map(|range| range.len()).sum();
            let is_one_letter = |first: char| count <= 4 && in_any_case(first) == *class;
            Some(if is_one_letter(class.ranges().first()?.start()) {
                1
            } else {
                count
            })
        }
        HirKind::Class(Class::Bytes(_)) => None,
        HirKind::Capture(group) => count_matches(&group.sub),
        HirKind::Repetition(repetition) => count_matches(&repetition.sub)?
            .checked_add(1)?
            .checked_pow(repetition.max?),
        HirKind::Concat(parts) => parts.iter().try_fold(1usize, |count, part| {
            count.checked_mul(count_matches(part)?)
        }),
        HirKind::Alternation(parts) => parts.iter().try_fold(0usize, |count, part| {
            count.checked_add(count_matches(part)?)
        }),
    }
}
