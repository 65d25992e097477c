//! Prints the written grammar as text that reads back. It never nests deeper than the text that was
//! read.

use super::token::literal;
use super::written::{
    Alternative, Attributes, Declaration, Definition, Item, ItemKind, Level, RegexAttribute,
    WordId, Written,
};
use crate::compile::diagnostic::{Allowed, LINTS};

fn allow_text(allowed: Allowed) -> String {
    LINTS
        .iter()
        .filter(|&&(_, kind)| allowed.contains(kind))
        .map(|(name, _)| format!("#[allow({name})] "))
        .collect()
}

/// A pattern as a raw string, unless it has a character that would not read back from one.
fn pattern_text(pattern: &str) -> String {
    if pattern.contains(|character: char| character.is_control() || character == '\u{fffd}') {
        return literal(pattern);
    }
    let after_quotes = pattern.split('"').skip(1);
    let hashes = after_quotes
        .map(|rest| rest.len() - rest.trim_start_matches('#').len() + 1)
        .max();
    let hashes = "#".repeat(hashes.unwrap_or(0));
    format!("r{hashes}\"{pattern}\"{hashes}")
}

impl Written {
    /// The attributes other than `start` and `allow`.
    fn attributes_text(&self, attributes: &Attributes) -> String {
        let mut text = String::new();
        let flags = [
            (attributes.greedy, "#[greedy] "),
            (attributes.preferred, "#[preferred] "),
            (attributes.trivia, "#[trivia] "),
            (attributes.skip, "#[skip] "),
            (attributes.external, "#[external] "),
        ];
        text.extend(
            flags
                .into_iter()
                .filter_map(|(span, flag)| span.and(Some(flag))),
        );
        if let Some((description, _)) = &attributes.description {
            text += &format!("#[describe({})] ", literal(description));
        }
        for regex in self.regexes_text(attributes) {
            text += &regex;
            text.push(' ');
        }
        text
    }

    /// Each `#[regex(…)]` among `attributes`, on one line.
    pub fn regexes_text(&self, attributes: &Attributes) -> Vec<String> {
        let print = |regex: &RegexAttribute| {
            let mut arguments = pattern_text(&regex.text);
            if !regex.after.is_empty() {
                let terminals: Vec<&str> = regex
                    .after
                    .iter()
                    .map(|mention| self.words[mention.word].spelling.as_str())
                    .collect();
                arguments += &format!(", after({})", terminals.join(", "));
            }
            if regex.is_contextual {
                arguments += ", contextual";
            }
            format!("#[regex({arguments})]")
        };
        attributes.regexes.iter().map(print).collect()
    }

    /// A `precedence` block, with `space` before each of its precedence levels.
    pub(crate) fn precedence_text(&self, levels: &[Level], space: &str) -> String {
        let mut text = String::from("precedence {");
        for level in levels {
            text += &[
                space,
                &allow_text(level.allowed),
                level.associativity.keyword(),
            ]
            .concat();
            for member in &level.members {
                text += &format!(" {}", self.words[member.word].spelling);
            }
            text.push(';');
        }
        text + &space[..1] + "}"
    }

    /// The whole grammar, without its doc comments and Rust patterns.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        if self.declares_terminals {
            let entries = self.declarations.iter().map(|entry| {
                (
                    entry.name.map(|name| name.word),
                    entry.literal.map(|at| at.word),
                    Some(entry),
                )
            });
            let entries = self.declarations_text(entries);
            text = allow_text(
                self.declarations
                    .iter()
                    .fold(Allowed::default(), |allowed, entry| {
                        allowed.union(entry.attributes.allowed)
                    }),
            );
            text += &if entries.is_empty() {
                String::from("terminals {}\n")
            } else {
                format!("terminals {{ {entries} }}\n")
            };
        }
        if !self.levels.is_empty() {
            text += &self.precedence_text(&self.levels, "\n    ");
            text.push('\n');
        }
        for definition in &self.definitions {
            let attributes = &definition.attributes;
            if self
                .chosen_start
                .map_or(attributes.start.is_some(), |start| {
                    start == definition.head.word
                })
            {
                text += "#[start] ";
            }
            text += &self.attributes_text(attributes);
            text += &allow_text(attributes.allowed);
            self.write_definition(&mut text, definition);
        }
        text
    }

    /// What goes inside `terminals { … }`, for terminals given as a name, a literal and a
    /// declaration.
    pub(crate) fn declarations_text<'a>(
        &self,
        terminals: impl Iterator<Item = (Option<WordId>, Option<WordId>, Option<&'a Declaration>)>,
    ) -> String {
        let mut text = String::new();
        for (name, literal, declaration) in terminals {
            text += if text.is_empty() { "" } else { ", " };
            if let Some(declaration) = declaration {
                text += &self.attributes_text(&declaration.attributes);
            }
            for (position, word) in name.into_iter().chain(literal).enumerate() {
                text += if position == 0 { "" } else { " = " };
                text += &self.words[word].spelling;
            }
        }
        text
    }

    /// Appends a definition without its attributes: on one line if it is short, or an alternative
    /// on each.
    pub fn write_definition(&self, text: &mut String, definition: &Definition) {
        let items: usize = definition
            .alternatives
            .iter()
            .map(|alternative| 1 + alternative.items.len())
            .sum();
        self.write_head(text, definition);
        for (position, alternative) in definition.alternatives.iter().enumerate() {
            *text += match position {
                0 => ":: ",
                _ if items <= 10 => " | ",
                _ => "\n    | ",
            };
            self.write_sequence(text, definition, &alternative.items);
            self.write_prec(text, alternative);
            if let Some(label) = alternative.label {
                *text += " => ";
                *text += &self.words[label.word].spelling;
            }
        }
        text.push('\n');
    }

    /// Appends the `%prec` of an alternative, if it has one.
    pub fn write_prec(&self, text: &mut String, alternative: &Alternative) {
        if let Some(prec) = alternative.prec {
            *text += " %prec ";
            *text += &self.words[prec.word].spelling;
        }
    }

    /// Appends `head:: items`.
    pub fn write_alternative(
        &self,
        text: &mut String,
        definition: &Definition,
        alternative: &Alternative,
    ) {
        self.write_head(text, definition);
        text.push_str(":: ");
        self.write_sequence(text, definition, &alternative.items);
    }

    /// Appends `name<parameters>`.
    pub(crate) fn write_head(&self, text: &mut String, definition: &Definition) {
        text.push_str(&self.words[definition.head.word].spelling);
        for (position, parameter) in definition.parameters.iter().enumerate() {
            text.push_str(if position == 0 { "<" } else { ", " });
            text.push_str(&self.words[parameter.word].spelling);
        }
        text.push_str(if definition.parameters.is_empty() {
            ""
        } else {
            ">"
        });
    }

    fn write_sequence(&self, text: &mut String, definition: &Definition, items: &[Item]) {
        let Some((first, rest)) = items.split_first() else {
            return text.push_str("eps");
        };
        self.write_item(text, definition, first);
        for item in rest {
            text.push(' ');
            self.write_item(text, definition, item);
        }
    }

    /// Appends one item of `definition`.
    pub fn write_item(&self, text: &mut String, definition: &Definition, item: &Item) {
        match &item.kind {
            ItemKind::Word(word) => text.push_str(&self.words[*word].spelling),
            ItemKind::Parameter(position) => {
                text.push_str(&self.words[definition.parameters[*position].word].spelling)
            }
            ItemKind::Call(rule, arguments) => {
                text.push_str(&self.words[*rule].spelling);
                for (position, argument) in arguments.iter().enumerate() {
                    text.push_str(if position == 0 { "<" } else { ", " });
                    self.write_inside(text, definition, argument);
                }
                text.push('>');
            }
            ItemKind::Group(_) => self.write_between(text, definition, ['(', ')'], item),
            ItemKind::Optional(body) => {
                self.write_operand(text, definition, body);
                text.push('?');
            }
            ItemKind::List(list) => {
                self.write_operand(text, definition, &list.body);
                match &list.separator {
                    None => text.push(if list.may_be_empty { '*' } else { '+' }),
                    Some(separator) => {
                        text.push_str(if list.may_be_empty { " ** " } else { " ++ " });
                        self.write_operand(text, definition, separator);
                    }
                }
            }
            ItemKind::Named(name, inner) => {
                text.push_str(&self.words[*name].spelling);
                text.push('@');
                self.write_operand(text, definition, inner);
            }
            ItemKind::Broken => text.push('…'),
        }
    }

    /// Appends an item that an operator applies to.
    fn write_operand(&self, text: &mut String, definition: &Definition, operand: &Item) {
        let (brackets, inside) = match &operand.kind {
            ItemKind::Optional(body) => (['[', ']'], &**body),
            ItemKind::List(list) if list.may_be_empty && list.separator.is_none() => {
                (['{', '}'], &list.body)
            }
            ItemKind::List(_) => (['(', ')'], operand),
            _ => return self.write_item(text, definition, operand),
        };
        self.write_between(text, definition, brackets, inside);
    }

    fn write_between(
        &self,
        text: &mut String,
        definition: &Definition,
        [opener, closer]: [char; 2],
        item: &Item,
    ) {
        text.push(opener);
        self.write_inside(text, definition, item);
        text.push(closer);
    }

    /// Appends an item that is in brackets already, where a group needs none of its own.
    fn write_inside(&self, text: &mut String, definition: &Definition, item: &Item) {
        let ItemKind::Group(choices) = &item.kind else {
            return self.write_item(text, definition, item);
        };
        for (position, choice) in choices.iter().enumerate() {
            text.push_str(if position == 0 { "" } else { " | " });
            self.write_sequence(text, definition, choice);
        }
    }
}
