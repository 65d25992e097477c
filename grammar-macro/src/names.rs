//! Chooses the Rust name of every variant.
//!
//! A written name stays as it is wherever Rust allows. A name that Rust or one of our own items has
//! taken, and a made-up name that is not free, gets `_` at its end until it is.

use std::collections::HashSet;

use grammar_core::__private::{Resolved, WordId, is_keyword};
use proc_macro2::{Ident, Span};

/// The variants of each enum, by index. `terminals` lacks the end of input.
pub(crate) struct Names {
    pub(crate) terminals: Vec<String>,
    pub(crate) nonterminals: Vec<String>,
    pub(crate) rules: Vec<String>,
}

/// Rust allows no variant to have one of these names, even as a raw identifier.
const FORBIDDEN: [&str; 5] = ["_", "crate", "self", "Self", "super"];

/// A name to give, and its rank: of two variants that want one name, the lower rank gets it.
type Wish = (u8, String);
const RANKS: u8 = 3;

impl Names {
    pub(crate) fn new(resolved: &Resolved<'_>) -> Self {
        let text = |word| resolved.written.words[word].text.as_str();
        // `$crate` from a `macro_rules!` is the one identifier token that `Ident::new` refuses.
        let written = |word| (0, text(word).trim_start_matches('$').to_owned());
        let terminals = resolved.terminals.iter().map(|terminal| {
            match (terminal.name, terminal.literal.map_or("", text)) {
                (Some(name), _) => written(name),
                (None, literal) => (
                    1 + u8::from(literal.contains(char::is_uppercase)),
                    literal_name(literal),
                ),
            }
        });
        let terminal_items: &[&str] = match resolved.written.token_type {
            Some(_) => &["EOI", "from_literal", "of"],
            None => &["EOI", "from_literal"],
        };
        let mut seen: HashSet<WordId> = HashSet::new();
        let labels = resolved
            .alternatives
            .iter()
            .filter_map(|at| Some(at.alternative.label?.word));
        let shared: HashSet<WordId> = labels.filter(|&label| !seen.insert(label)).collect();
        let mut rules: Vec<Wish> = Vec::with_capacity(resolved.alternatives.len());
        for rule in &resolved.nonterminals {
            let (_, name) = written(rule.head.word);
            for (number, at) in (1u32..).zip(&resolved.alternatives[rule.alternatives.clone()]) {
                rules.push(match at.alternative.label {
                    None => (1, format!("{name}_{number}")),
                    Some(label) if shared.contains(&label.word) => {
                        (2, format!("{name}_{}", written(label.word).1))
                    }
                    Some(label) => written(label.word),
                });
            }
        }
        Names {
            terminals: grant(terminals.collect(), terminal_items),
            nonterminals: grant(
                resolved
                    .nonterminals
                    .iter()
                    .map(|rule| written(rule.head.word))
                    .collect(),
                &["ALL"],
            ),
            rules: grant(rules, &[]),
        }
    }
}

/// Distinct names for `wishes`, none of them `taken`. Of two that are equal, the first stays as it
/// is.
pub(crate) fn distinct(wishes: impl Iterator<Item = String>, taken: &[&str]) -> Vec<String> {
    grant(
        wishes
            .map(|name| (0, name.trim_start_matches('$').to_owned()))
            .collect(),
        taken,
    )
}

/// `func_call` as `FuncCall`. A name that would then not begin with a letter stays as it is.
pub(crate) fn camel_case(name: &str) -> String {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters
            .next()
            .into_iter()
            .map(|first| first.to_ascii_uppercase())
            .chain(letters)
            .collect::<String>()
    };
    let camel: String = name.split('_').map(capitalised).collect();
    if camel.starts_with(|first: char| first.is_ascii_alphabetic()) {
        camel
    } else {
        name.to_owned()
    }
}

/// Distinct names for `wishes`, none of them one of our own `items`.
fn grant(mut wishes: Vec<Wish>, items: &[&str]) -> Vec<String> {
    let mut taken: HashSet<String> = HashSet::with_capacity(wishes.len() + 8);
    taken.extend(items.iter().chain(&FORBIDDEN).map(|&name| name.to_owned()));
    // Every wish that can be granted as it is goes first, so that a changed name displaces none.
    let mut refused: Vec<usize> = Vec::new();
    for rank in 0..RANKS {
        refused.extend(
            (0..wishes.len())
                .filter(|&at| wishes[at].0 == rank && !taken.insert(wishes[at].1.clone())),
        );
    }
    for index in refused {
        let name = &mut wishes[index].1;
        while !taken.insert(name.clone()) {
            name.push('_');
        }
    }
    wishes.into_iter().map(|(_, name)| name).collect()
}

/// The place of `span`, marked as the macro's output. An editor still jumps to the grammar, but no
/// lint judges the name, so the module needs no `allow` that a crate's `forbid` would refuse.
pub(crate) fn generated(span: Span) -> Span {
    span.resolved_at(Span::call_site())
}

/// `name` as an identifier: a raw one if it is a keyword in any edition.
pub(crate) fn ident(name: &str, span: Span) -> Ident {
    if is_keyword(name) {
        Ident::new_raw(name, span)
    } else {
        Ident::new(name, span)
    }
}

/// A readable name in ASCII: `While` for `"while"`, `LParen` for `'('`, `LtEq` for `"<="`.
fn literal_name(literal: &str) -> String {
    let has_word = literal.contains(|character: char| character.is_ascii_alphanumeric());
    let mut name = String::new();
    let mut in_word = false;
    for character in literal.chars() {
        match character {
            '0'..='9' if name.is_empty() => name = format!("Digit{character}"),
            _ if character.is_ascii_alphanumeric() => name.push(if in_word {
                character
            } else {
                character.to_ascii_uppercase()
            }),
            ' ' | '_' if has_word => {}
            _ => {
                name += &sign_name(character)
                    .map_or_else(|| format!("U{:04X}", u32::from(character)), str::to_owned)
            }
        }
        in_word = character.is_ascii_alphanumeric();
    }
    name
}

fn sign_name(sign: char) -> Option<&'static str> {
    #[rustfmt::skip]
    const NAMES: [(char, &str); 36] = [
        ('(', "LParen"), (')', "RParen"), ('[', "LBracket"), (']', "RBracket"), ('{', "LBrace"), ('}', "RBrace"),
        ('<', "Lt"), ('>', "Gt"), ('=', "Eq"), ('+', "Plus"), ('-', "Minus"), ('*', "Star"), ('/', "Slash"),
        ('%', "Percent"), ('^', "Caret"), ('&', "Amp"), ('|', "Pipe"), ('~', "Tilde"), ('!', "Bang"), ('?', "Question"),
        ('.', "Dot"), (',', "Comma"), (':', "Colon"), (';', "Semicolon"), ('@', "At"), ('#', "Hash"), ('$', "Dollar"),
        ('_', "Underscore"), ('\\', "Backslash"), ('\'', "Quote"), ('"', "DoubleQuote"), ('`', "Backtick"),
        (' ', "Space"), ('\t', "Tab"), ('\n', "Newline"), ('\r', "CarriageReturn"),
    ];
    NAMES
        .iter()
        .find(|&&(known, _)| known == sign)
        .map(|&(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_get_readable_names() {
        let names = [
            "while", "SELECT", "else if", "foo_bar", "(", "<=", "_", "0", "0x", "t1", "#if", "λ",
        ]
        .map(literal_name);
        let expected =
            "While SELECT ElseIf FooBar LParen LtEq Underscore Digit0 Digit0x T1 HashIf U03BB";
        assert_eq!(names.join(" "), expected);
    }

    #[test]
    fn a_changed_name_displaces_no_other() {
        let wishes = [
            (1, "A"),
            (0, "A"),
            (1, "A_"),
            (0, "Self"),
            (0, "Self_"),
            (0, "EOI"),
        ];
        let granted = grant(
            wishes.map(|(rank, name)| (rank, name.to_owned())).into(),
            &["EOI"],
        );
        assert_eq!(granted, ["A__", "A", "A_", "Self__", "Self_", "EOI_"]);
    }
}
