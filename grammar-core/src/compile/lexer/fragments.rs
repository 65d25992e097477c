//! Replaces each `(?&name)` in a pattern by the pattern of that fragment.

use std::ops::Range;

use super::syntax::{self, PatternError};
use crate::compile::diagnostic::wording::{SpellChecker, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::limits;
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Declaration, RegexAttribute, Written};
use crate::util::graph::{Components, Graph};

pub(super) struct Fragments<'w> {
    list: Vec<(&'w str, &'w Declaration)>,
    indices: IndexMap<&'w str, usize>,
    /// By fragment: its patterns as one group, in which no `(?&name)` is left.
    expanded: Vec<String>,
    /// The bytes that have been put in place of names so far.
    added: usize,
}

/// Each `(?&name)` in `pattern` that is not escaped, in a class or in a comment, with its name.
fn references(pattern: &str) -> Vec<(Range<usize>, &str)> {
    let mut found: Vec<(Range<usize>, &str)> = Vec::new();
    let mut open_classes: usize = 0;
    // Whether the flag `x` is on, which lets `#` begin a comment, and the same outside each open
    // group.
    let (mut has_comments, mut outside): (bool, Vec<bool>) = (false, Vec::new());
    let mut at = 0;
    while let Some(rest) = pattern.as_bytes().get(at..).filter(|rest| !rest.is_empty()) {
        at += match rest {
            [b'\\', ..] => 2,
            [b'#', ..] if has_comments => rest.iter().take_while(|&&byte| byte != b'\n').count(),
            [b'[', inside @ ..] => {
                open_classes += 1;
                // A `]` at the start of a class is a member of it.
                match inside {
                    [b']', ..] => 2,
                    [b'^', b']', ..] => 3,
                    _ => 1,
                }
            }
            [b']', ..] => {
                open_classes = open_classes.saturating_sub(1);
                1
            }
            [b'(', b'?', b'&', ..] if open_classes == 0 => {
                let Some((name, _)) = pattern[at + 3..].split_once(')') else {
                    break;
                };
                found.push((at..at + name.len() + 4, name));
                name.len() + 4
            }
            [b'(', inside @ ..] if open_classes == 0 => {
                outside.push(has_comments);
                let flags = inside.strip_prefix(b"?").unwrap_or_default();
                let (flags, after) = flags.split_at(
                    flags
                        .iter()
                        .take_while(|&&flag| flag.is_ascii_alphabetic() || flag == b'-')
                        .count(),
                );
                if let Some(index) = flags.iter().position(|&flag| flag == b'x') {
                    has_comments = !flags[..index].contains(&b'-');
                    // The flags of `(?x)` hold to the end of the group around it.
                    if after.starts_with(b")") {
                        outside.pop();
                        outside.push(has_comments);
                    }
                }
                1
            }
            [b')', ..] if open_classes == 0 => {
                has_comments = outside.pop().unwrap_or(has_comments);
                1
            }
            _ => 1,
        };
    }
    found
}

impl<'w> Fragments<'w> {
    pub(super) fn new(written: &'w Written) -> Result<Self, Diagnostic> {
        let list: Vec<(&str, &Declaration)> = written
            .declarations
            .iter()
            .filter(|entry| entry.attributes.fragment.is_some())
            .filter_map(|entry| Some((written.words[entry.name?.word].text.as_str(), entry)))
            .collect();
        let mut fragments = Fragments {
            indices: list.iter().map(|&(name, _)| name).zip(0..).collect(),
            expanded: vec![String::new(); list.len()],
            list,
            added: 0,
        };
        let uses = fragments.uses();
        let components = Components::find(&uses);
        // A fragment comes after those that it uses.
        for index in components
            .members
            .items()
            .iter()
            .map(|&index| index as usize)
        {
            if components.is_cyclic(&uses, index) {
                return Err(fragments.circular(&components.cycle(&uses, index)));
            }
            let mut choices: Vec<String> = Vec::new();
            for regex in &fragments.list[index].1.attributes.regexes {
                // The last flag and line break end a comment that `(?x)` may have begun.
                choices.push(format!("(?-x:{}(?x)\n)", fragments.expand(regex)?));
            }
            fragments.expanded[index] = format!("(?:{})", choices.join("|"));
        }
        for regex in fragments
            .list
            .iter()
            .flat_map(|(_, entry)| &entry.attributes.regexes)
        {
            fragments.check(regex)?;
        }
        Ok(fragments)
    }

    /// By fragment: the fragments that it names.
    fn uses(&self) -> Graph {
        let mut uses = Graph::new();
        for (_, declaration) in &self.list {
            for regex in &declaration.attributes.regexes {
                for (_, name) in references(&regex.text) {
                    if let Some(&index) = self.indices.get(name) {
                        uses.push(index as u32);
                    }
                }
            }
            uses.close_row();
        }
        uses
    }

    fn circular(&self, cycle: &[usize]) -> Diagnostic {
        let (name, declaration) = self.list[cycle[0]];
        let names: Vec<&str> = cycle.iter().map(|&index| self.list[index].0).collect();
        let regexes = declaration.attributes.regexes.iter();
        let next = names[1 % names.len()];
        let mut culprits =
            regexes.filter(|regex| references(&regex.text).iter().any(|found| found.1 == next));
        DiagnosticKind::InvalidPattern.at(
            culprits.next().map_or(Span::NOWHERE, |regex| regex.span),
            format!(
                "the fragment {} leads back to itself: {}",
                quoted(name),
                crate::compile::diagnostic::wording::cycle(&names)
            ),
            "repeat with `*` or `+`; for text that nests, use a rule or a mode",
        )
    }

    /// Parses the pattern of a fragment by itself, so that a mistake in it is reported there.
    fn check(&self, regex: &RegexAttribute) -> Result<(), Diagnostic> {
        let text = self.replace(&regex.text, |_| "(?:)");
        syntax::parse(&text)
            .map(drop)
            .map_err(|error| self.invalid(regex, error))
    }

    /// The text of `regex`, with its fragments put in.
    pub(super) fn expand(&mut self, regex: &RegexAttribute) -> Result<String, Diagnostic> {
        for (_, name) in references(&regex.text) {
            self.added += self
                .indices
                .get(name)
                .map_or(0, |&index| self.expanded[index].len());
        }
        limits::lexer::FRAGMENT_BYTES
            .check(self.added)
            .map_err(|exceeded| {
                let advice = "use each fragment less often, or let a rule put the pieces together";
                exceeded.blame("this pattern", regex.span, advice)
            })?;
        Ok(self.replace(&regex.text, |index| &self.expanded[index]))
    }

    /// `pattern`, with `text_of` each fragment in place of its name. An unknown name stays, so that
    /// parsing fails on it.
    fn replace<'t>(&self, pattern: &str, text_of: impl Fn(usize) -> &'t str) -> String {
        let mut text = String::new();
        let mut copied = 0;
        for (place, name) in references(pattern) {
            if let Some(&index) = self.indices.get(name) {
                text += &pattern[copied..place.start];
                text += text_of(index);
                copied = place.end;
            }
        }
        text + &pattern[copied..]
    }

    /// The diagnostic for a pattern that does not parse. An unknown fragment is the likeliest
    /// cause.
    pub(super) fn invalid(&self, regex: &RegexAttribute, error: PatternError) -> Diagnostic {
        let mut names = references(&regex.text).into_iter().map(|(_, name)| name);
        let Some(name) = names.find(|name| !self.indices.contains_key(name)) else {
            return DiagnosticKind::InvalidPattern.at(regex.span, error.message, error.help);
        };
        let known = self.list.iter().map(|&(name, _)| name);
        let help = match SpellChecker::new().nearest(name, known) {
            Some(nearest) => format!("did you mean {}?", quoted(nearest)),
            None => format!("declare it in `terminals`, as `#[fragment] #[regex(r\"…\")] {name}`"),
        };
        let message = format!("there is no fragment {}", quoted(name));
        DiagnosticKind::UndefinedName.at(regex.span, message, help)
    }
}
