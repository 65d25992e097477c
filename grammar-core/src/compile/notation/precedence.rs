//! Reads `precedence { … }` and `%prec`.

use super::attributes::unknown;
use super::mistakes::empty_literal;
use super::rules::RuleParser;
use super::token::TokenKind;
use super::written::{Associativity, Level, Mention};
use crate::compile::diagnostic::{Allowed, Diagnostic, DiagnosticKind};

const LEVEL_HELP: &str = "write a precedence level on each line, the lowest first: `precedence { left '+' \
                          '-'; left '*'; right '^'; }`";

impl RuleParser<'_, '_> {
    /// Whether `precedence {` is at `position`. Between two rules, that always begins a block.
    pub(super) fn has_precedence_at(&self, position: usize) -> bool {
        self.cursor.name_at(position) == Some("precedence")
            && self.cursor.kind_at(position + 1) == Some(&TokenKind::Open('{'))
    }

    /// Whether a block begins at `position`, where a rule could also continue with a symbol
    /// `precedence` and a repetition. It is a block only where it could not be those.
    pub(super) fn precedence_interrupts_at(&self, position: usize) -> bool {
        let cursor = &self.cursor;
        let Some(end) = cursor
            .closer_at(position + 1)
            .filter(|_| self.has_precedence_at(position))
        else {
            return false;
        };
        let mut inside = std::iter::successors(Some(position + 2), |&at| {
            Some(cursor.closer_at(at).unwrap_or(at) + 1)
        })
        .take_while(|&at| at < end);
        inside.any(|at| cursor.has_sign_at(at, ";"))
            || self.builder.written().declares_terminals && !self.may_define("precedence")
    }

    /// Reads the block at the cursor, with its attributes.
    pub(super) fn precedence(&mut self) -> Result<(), Diagnostic> {
        let allowed = self
            .cursor
            .attributes_of(&mut self.builder, "`precedence`")
            .allowed;
        self.cursor.advance(1);
        let unclosed = || {
            DiagnosticKind::Syntax.at(
                self.cursor.span(),
                "this `precedence` block is never closed",
                LEVEL_HELP,
            )
        };
        let end = self.cursor.closer().ok_or_else(unclosed)?;
        self.cursor.advance(1);
        while self.cursor.position() < end {
            if !self.cursor.eat(";")
                && let Err(error) = self.level(allowed, end)
            {
                self.cursor.errors.push(error);
                while self.cursor.position() < end && !self.cursor.has_sign(";") {
                    self.cursor.skip();
                }
            }
        }
        self.cursor.seek(end + 1);
        Ok(())
    }

    fn level(&mut self, allowed: Allowed, end: usize) -> Result<(), Diagnostic> {
        let allowed = allowed.union(
            self.cursor
                .attributes_of(&mut self.builder, "a precedence level")
                .allowed,
        );
        let start = self.cursor.position();
        let word = self.cursor.name().ok_or_else(|| {
            self.cursor
                .unexpected("`left`, `right`, `nonassoc` or `level`", LEVEL_HELP)
        })?;
        let associativity = Associativity::named(word);
        if associativity.is_none() {
            self.cursor.errors.push(unknown(
                "associativity",
                word,
                self.cursor.span(),
                &Associativity::ALL.map(Associativity::keyword),
            ));
        }
        self.cursor.advance(1);
        let mut members: Vec<Mention> = Vec::new();
        let mut outcome = Ok(());
        while outcome.is_ok() && self.cursor.position() < end && !self.cursor.has_sign(";") {
            if self.begins_level() && !members.is_empty() {
                outcome = Err(self
                    .cursor
                    .unexpected("`;`", "put `;` after each precedence level"));
            } else {
                outcome = self
                    .member(
                        "only spaces separate the members of a precedence level, and `;` ends it",
                    )
                    .map(|member| members.push(member));
            }
        }
        if members.is_empty() && outcome.is_ok() {
            outcome = Err(self.cursor.unexpected("a terminal", LEVEL_HELP));
        }
        let associativity = associativity.unwrap_or(Associativity::Unspecified);
        self.builder.level(Level {
            associativity,
            members,
            allowed,
            span: self.cursor.span_from(start),
        });
        // After a missing `;` the next level can still be read.
        outcome.or_else(|error| {
            if self.begins_level() {
                self.cursor.errors.push(error);
                Ok(())
            } else {
                Err(error)
            }
        })
    }

    /// Whether the next word is the keyword of a precedence level, and not a terminal of that name.
    fn begins_level(&self) -> bool {
        let is_followed = matches!(
            self.cursor.kind_at(self.cursor.position() + 1),
            Some(TokenKind::Name(_) | TokenKind::Literal(_))
        );
        is_followed
            && self.cursor.name().is_some_and(|name| {
                Associativity::named(name).is_some() && !self.is_used_as_symbol(name)
            })
    }

    fn member(&mut self, help: &str) -> Result<Mention, Diagnostic> {
        let span = self.cursor.span();
        let member = match self.cursor.kind() {
            Some(TokenKind::Name(name)) => self.builder.name(name, span),
            Some(TokenKind::Literal(text)) if text.is_empty() => return Err(empty_literal(span)),
            Some(TokenKind::Literal(text)) => self.builder.literal(text, span),
            _ => return Err(self.cursor.unexpected("a name or a literal", help)),
        };
        self.cursor.advance(1);
        Ok(member)
    }

    /// Reads the `%prec member` at the cursor, if there is one.
    pub(super) fn prec(&mut self) -> Option<Mention> {
        const HELP: &str = "`%prec` takes one member of a precedence level, and comes after the symbols: \
                            `'-' expr %prec negation`";
        if !self.cursor.has_prec() {
            return None;
        }
        self.cursor.advance(2);
        let member = if self.ends_alternative() {
            Err(self
                .cursor
                .unexpected("a member of a precedence level", HELP))
        } else {
            self.member(HELP)
        };
        let ends = self.ends_alternative() && !self.cursor.has_prec();
        let member = member.and_then(|member| {
            if ends {
                Ok(member)
            } else {
                Err(self.cursor.unexpected("the end of the alternative", HELP))
            }
        });
        member.map_err(|error| self.recover(error)).ok()
    }
}
