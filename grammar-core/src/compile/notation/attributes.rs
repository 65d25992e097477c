//! Reads attributes, such as `#[start]` and `#[allow(…)]`, and doc comments.

use super::builder::GrammarBuilder;
use super::cursor::TokenCursor;
use super::token::TokenKind;
use super::written::{Attributes, LineRole};
use crate::compile::diagnostic::wording::{SpellChecker, quoted};
use crate::compile::diagnostic::{Allowed, Diagnostic, DiagnosticKind, LINTS, Span};

pub(super) const RULE: &str = "a rule";
pub(super) const TERMINAL: &str = "a terminal";
pub(super) const BLOCK: &str = "`terminals`";

const NAMES: [&str; 19] = [
    "start",
    "value",
    "recover",
    "greedy",
    "preferred",
    "trivia",
    "describe",
    "allow",
    "regex",
    "skip",
    "external",
    "fragment",
    "error",
    "push",
    "pop",
    "switch",
    "newline",
    "indent",
    "dedent",
];

/// The error for a `name` that is none of the `known` ones of its sort, such as "option".
pub(super) fn unknown(sort: &str, name: &str, span: Span, known: &[&str]) -> Diagnostic {
    let begins_alike = || {
        known
            .iter()
            .copied()
            .find(|known| name.len() >= 4 && (known.contains(name) || name.contains(known)))
    };
    let help = match SpellChecker::new()
        .nearest(name, known.iter().copied())
        .or_else(begins_alike)
    {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => format!("write one of `{}`", known.join("`, `")),
    };
    DiagnosticKind::InvalidOption.at(span, format!("unknown {sort} {}", quoted(name)), help)
}

impl TokenCursor<'_> {
    /// The position after the attributes that begin at `position`.
    pub(super) fn after_attributes(&self, mut position: usize) -> usize {
        while let Some(closer) = self.attribute_closer_at(position) {
            position = closer + 1;
        }
        position
    }

    fn attribute_closer_at(&self, position: usize) -> Option<usize> {
        let is_attribute = self.has_sign_at(position, "#")
            && self.kind_at(position + 1) == Some(&TokenKind::Open('['));
        if is_attribute {
            self.closer_at(position + 1)
        } else {
            None
        }
    }

    fn attributes(&mut self, builder: &mut GrammarBuilder<'_>) -> Attributes {
        let mut attributes = Attributes::default();
        while let Some(end) = self.attribute_closer_at(self.position()) {
            self.advance(2);
            if self.name() == Some("doc") {
                attributes.docs.push(self.span().to(self.span_at(end - 1)));
            } else {
                self.entries(end, |cursor| cursor.attribute(builder, &mut attributes));
            }
            self.seek(end + 1);
        }
        attributes
    }

    fn attribute(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        attributes: &mut Attributes,
    ) -> Result<(), Diagnostic> {
        let span = self.span();
        let name = self
            .name()
            .ok_or_else(|| self.unexpected("an attribute", "write one such as `#[start]`"))?;
        self.advance(1);
        match name {
            "start" => attributes.start = Some(span),
            "value" => {
                let value = self.value_type(span)?;
                if builder.keeps_rust(value.span, self.is_rust.is_some()) {
                    attributes.values.push(value);
                }
            }
            "recover" => {
                let fallback = self.fallback(span)?;
                if builder.keeps_rust(fallback, self.is_rust.is_some()) {
                    attributes.fallbacks.push(fallback);
                }
            }
            "greedy" => attributes.greedy = Some(span),
            "preferred" => attributes.preferred = Some(span),
            "trivia" => attributes.trivia = Some(span),
            "skip" => attributes.skip = Some(span),
            "external" => attributes.external = Some(span),
            "regex" => attributes.regexes.push(self.regex(builder, span)?),
            "fragment" => attributes.fragment = Some(span),
            "describe" => attributes.description = Some((self.words(name, "an expression")?, span)),
            "error" => {
                attributes.error = Some((self.words(name, "this string is never closed")?, span))
            }
            "push" | "pop" | "switch" => self.mode_change(builder, attributes, name, span)?,
            "newline" => self.line_role(builder, attributes, LineRole::Newline, span)?,
            "indent" => self.line_role(builder, attributes, LineRole::Indent, span)?,
            "dedent" => self.line_role(builder, attributes, LineRole::Dedent, span)?,
            "allow" => attributes.allowed = attributes.allowed.union(self.allowed()?),
            "cfg" | "cfg_attr" => {
                let message = format!(
                    "`{name}` cannot stand inside a grammar, since a macro cannot tell whether \
                     its condition holds"
                );
                let help = "put `#[cfg(…)]` on the module, and write a `grammar!` for each case; \
                            they can `include` a file with the rules that they share";
                return Err(DiagnosticKind::InvalidOption.at(span, message, help));
            }
            _ => return Err(unknown("attribute", name, span, &NAMES)),
        }
        Ok(())
    }

    /// The `("…")` after the attribute `name`. A help shows `example` in it.
    fn words(&mut self, name: &str, example: &str) -> Result<String, Diagnostic> {
        let at = self.position();
        match (self.kind(), self.kind_at(at + 1), self.closer()) {
            (Some(TokenKind::Open('(')), Some(TokenKind::Literal(text)), Some(end))
                if end == at + 2 && !text.trim().is_empty() =>
            {
                self.advance(3);
                Ok(text.clone())
            }
            _ => Err(DiagnosticKind::InvalidOption.at(
                self.span_at(at - 1),
                format!("`{name}` takes one string that is not blank"),
                format!("give the words for messages, as in `#[{name}(\"{example}\")]`"),
            )),
        }
    }

    /// The attributes of `subject`, with an error for each that does not apply to it.
    pub(super) fn attributes_of(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        subject: &str,
    ) -> Attributes {
        let attributes = self.attributes(builder);
        let description = attributes.description.as_ref().map(|(_, span)| *span);
        let places: [(Option<Span>, &[&str]); 14] = [
            (attributes.fallbacks.first().copied(), &[RULE]),
            (
                attributes.values.first().map(|value| value.span),
                &[RULE, TERMINAL],
            ),
            (attributes.fragment, &[TERMINAL]),
            (
                attributes.error.as_ref().map(|(_, span)| *span),
                &[TERMINAL],
            ),
            (attributes.mode_change.map(|(_, span)| span), &[TERMINAL]),
            (attributes.line_role.map(|(_, span)| span), &[TERMINAL]),
            (
                attributes.regexes.first().map(|regex| regex.span),
                &[TERMINAL],
            ),
            (attributes.skip, &[TERMINAL]),
            (attributes.external, &[TERMINAL]),
            (attributes.start.filter(|_| subject != BLOCK), &[RULE]),
            (attributes.greedy, &[RULE]),
            (attributes.preferred, &[RULE]),
            (attributes.trivia, &[TERMINAL]),
            (description, &[RULE, TERMINAL]),
        ];
        for (span, subjects) in places {
            if let Some(span) = span.filter(|_| !subjects.contains(&subject)) {
                let message = format!("this attribute does not apply to {subject}");
                let help = format!("move it before {}", subjects.join(" or "));
                self.errors
                    .push(DiagnosticKind::InvalidOption.at(span, message, help));
            }
        }
        attributes
    }

    /// The list after `allow`.
    pub(super) fn allowed(&mut self) -> Result<Allowed, Diagnostic> {
        const HELP: &str = "name the warnings to silence, as in `allow(unreachable)`";
        let end = self.closer().ok_or_else(|| self.unexpected("`(`", HELP))?;
        self.advance(1);
        let mut allowed = Allowed::default();
        self.entries(end, |cursor| {
            let name = cursor
                .name()
                .ok_or_else(|| cursor.unexpected("the name of a warning", HELP))?;
            // Grammar text of formats 3 to 5 may have this name, which lifts nothing.
            if name == "operand_levels" {
                cursor.advance(1);
                return Ok(());
            }
            let lint = LINTS.iter().find(|&&(known, _)| known == name);
            let &(_, kind) = lint.ok_or_else(|| {
                unknown(
                    "warning",
                    name,
                    cursor.span(),
                    &LINTS.map(|(known, _)| known),
                )
            })?;
            allowed = allowed.with(kind);
            cursor.advance(1);
            Ok(())
        });
        self.advance(1);
        Ok(allowed)
    }
}
