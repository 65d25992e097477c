//! Reads the arguments of `#[regex(…)]`. The pattern itself is parsed when the lexer is built.

use super::attributes::unknown;
use super::builder::GrammarBuilder;
use super::cursor::TokenCursor;
use super::token::TokenKind;
use super::written::{Mention, RegexAttribute};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};

const AFTER_HELP: &str = "list the terminals that may come before, as in `after(name, ')')`";

impl TokenCursor<'_> {
    /// The brackets after the word `regex`, which is at `word`.
    pub(super) fn regex(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        word: Span,
    ) -> Result<RegexAttribute, Diagnostic> {
        let (Some(end), Some(TokenKind::Literal(text))) =
            (self.closer(), self.kind_at(self.position() + 1))
        else {
            return Err(DiagnosticKind::InvalidOption.at(
                word,
                "`regex` takes a pattern in a string",
                "write one such as `#[regex(r\"[0-9]+\")]`",
            ));
        };
        self.advance(1);
        let mut regex = RegexAttribute {
            text: text.clone(),
            span: self.span(),
            after: Vec::new(),
            is_contextual: false,
        };
        self.advance(1);
        if self.position() < end && !self.eat(",") {
            self.errors
                .push(self.unexpected("`,`", "put a comma after the pattern"));
            self.seek(end);
        }
        self.entries(end, |cursor| cursor.condition(builder, &mut regex));
        self.advance(1);
        Ok(regex)
    }

    fn condition(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        regex: &mut RegexAttribute,
    ) -> Result<(), Diagnostic> {
        let span = self.span();
        let help =
            "write `after(…)` or `contextual`; a second pattern needs a `#[regex]` of its own";
        let name = self
            .name()
            .ok_or_else(|| self.unexpected("a condition", help))?;
        self.advance(1);
        match name {
            "contextual" => regex.is_contextual = true,
            "after" => {
                let end = self.closer().filter(|&end| end > self.position() + 1);
                let end = end.ok_or_else(|| {
                    DiagnosticKind::InvalidOption.at(span, "`after` names no terminal", AFTER_HELP)
                })?;
                regex
                    .after
                    .extend(self.terminal_list(builder, end, AFTER_HELP));
            }
            _ => return Err(unknown("condition", name, span, &["after", "contextual"])),
        }
        Ok(())
    }

    /// The terminals in the brackets at the cursor, which close at `end`.
    pub(super) fn terminal_list(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        end: usize,
        help: &str,
    ) -> Vec<Mention> {
        let mut terminals: Vec<Mention> = Vec::new();
        self.advance(1);
        self.entries(end, |cursor| {
            terminals.push(match cursor.kind() {
                Some(TokenKind::Name(name)) => builder.name(name, cursor.span()),
                Some(TokenKind::Literal(text)) => builder.literal(text, cursor.span()),
                _ => return Err(cursor.unexpected("a terminal", help)),
            });
            cursor.advance(1);
            Ok(())
        });
        self.advance(1);
        terminals
    }
}
