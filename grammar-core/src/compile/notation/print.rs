//! Prints the written grammar as text that reads back. It never nests deeper than the text that was
//! read.

use super::token::literal;
use super::written::{
    Alternative, Attributes, Declaration, Definition, Item, ItemKind, Level, Mention, ModeChange,
    RegexAttribute, WordId, Written,
};
use crate::compile::diagnostic::{Allowed, LINTS};
use crate::compile::maps::IndexSet;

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
            (attributes.fragment, "#[fragment] "),
        ];
        text.extend(
            flags
                .into_iter()
                .filter_map(|(span, flag)| span.and(Some(flag))),
        );
        if let Some((description, _)) = &attributes.description {
            text += &format!("#[describe({})] ", literal(description));
        }
        if let Some((message, _)) = &attributes.error {
            text += &format!("#[error({})] ", literal(message));
        }
        match attributes.line_role {
            Some(_) if !attributes.brackets.is_empty() => {
                text += &format!(
                    "#[newline(brackets({}))] ",
                    self.list_text(&attributes.brackets)
                );
            }
            Some((role, _)) => text += &format!("#[{}] ", role.keyword()),
            None => {}
        }
        match attributes.mode_change {
            Some((ModeChange::Push(mode), _)) => {
                text += &format!("#[push({})] ", self.list_text(&[mode]))
            }
            Some((ModeChange::Switch(mode), _)) => {
                text += &format!("#[switch({})] ", self.list_text(&[mode]))
            }
            Some((ModeChange::Pop, _)) => text += "#[pop] ",
            None => {}
        }
        for regex in self.regexes_text(attributes) {
            text += &regex;
            text.push(' ');
        }
        text
    }

    /// `mentions`, with commas between them.
    fn list_text(&self, mentions: &[Mention]) -> String {
        let spelling = |mention: &Mention| self.words[mention.word].spelling.as_str();
        Vec::from_iter(mentions.iter().map(spelling)).join(", ")
    }

    /// Each `#[regex(…)]` among `attributes`, on one line.
    pub fn regexes_text(&self, attributes: &Attributes) -> Vec<String> {
        let print = |regex: &RegexAttribute| {
            let mut arguments = pattern_text(&regex.text);
            if !regex.after.is_empty() {
                arguments += &format!(", after({})", self.list_text(&regex.after));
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
            let of_entries = self
                .declarations
                .iter()
                .map(|entry| entry.attributes.allowed);
            let allowed = of_entries
                .chain(self.mode_blocks.iter().map(|block| block.allowed))
                .fold(Allowed::default(), Allowed::union);
            text = self.blocks_text(self.declarations.iter(), allowed);
            if text.is_empty() {
                text += "terminals {}\n";
            }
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

    /// The `terminals` blocks that hold `declarations`, each on a line that begins with `allowed`.
    pub(crate) fn blocks_text<'a>(
        &self,
        declarations: impl Iterator<Item = &'a Declaration>,
        allowed: Allowed,
    ) -> String {
        let head = |modes: &[Mention]| match modes.is_empty() {
            true => format!("{}terminals", allow_text(allowed)),
            false => format!(
                "{}terminals in {}",
                allow_text(allowed),
                self.list_text(modes)
            ),
        };
        let mut text = String::new();
        let declarations: Vec<&Declaration> = declarations.collect();
        let mut printed_modes: IndexSet<WordId> = IndexSet::default();
        for block in declarations.chunk_by(|left, right| left.has_modes_of(right)) {
            let entry = |entry: &&Declaration| {
                let [name, literal] = [entry.name, entry.literal].map(|at| Some(at?.word));
                self.attributes_text(&entry.attributes) + &self.entry_text(name, literal)
            };
            let entries: Vec<String> = block.iter().map(entry).collect();
            text += &format!("{} {{ {} }}\n", head(&block[0].modes), entries.join(", "));
            for mode in &block[0].modes {
                printed_modes.insert(mode.word);
            }
        }
        // An empty block marks the first mode, or declares a mode that has no terminals.
        for block in &self.mode_blocks {
            let is_new = |mode: &&Mention| printed_modes.insert(mode.word);
            let new_modes: Vec<Mention> = block.modes.iter().filter(is_new).copied().collect();
            if block.start.is_some() {
                text += &format!("#[start] {} {{}}\n", head(&block.modes));
            } else if !new_modes.is_empty() {
                text += &format!("{} {{}}\n", head(&new_modes));
            }
        }
        text
    }

    /// An entry of `terminals` without its attributes, such as `Arrow = "->"`.
    pub(crate) fn entry_text(&self, name: Option<WordId>, literal: Option<WordId>) -> String {
        let spelling = |word: WordId| self.words[word].spelling.as_str();
        Vec::from_iter(name.into_iter().chain(literal).map(spelling)).join(" = ")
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
                text.push_str(if self.words[*name].text.is_empty() {
                    ""
                } else {
                    "@"
                });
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
