//! Reads what follows `=>`, which is a label or an action or both, the Rust in `#[value(…)]` and
//! `#[recover(…)]`, and the names in `(name, at)@`.

use std::ops::Range;

use super::cursor::TokenCursor;
use super::rules::RuleParser;
use super::token::{Flaw, RustPart, TokenKind};
use super::written::{ItemNames, Mention, ValueType};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};

const LABEL_HELP: &str = "a label is one name, and ends its alternative: `a '+' b => Add`";

/// What stands before an `@`.
pub(super) struct ChildName<'a> {
    /// It is empty for the `_` of `(_, at)`.
    pub(super) name: &'a str,
    /// It is `None` for a plain `name@`.
    pub(super) pair: Option<ItemNames>,
}

impl<'a> RuleParser<'a, '_> {
    /// Reads the `name@` or `(name, at)@` at the cursor, if there is one.
    pub(super) fn child_name(&mut self) -> Result<Option<ChildName<'a>>, Diagnostic> {
        let cursor = &mut self.cursor;
        let start = cursor.position();
        if let Some(name) = cursor.name().filter(|_| cursor.has_sign_at(start + 1, "@")) {
            cursor.advance(2);
            return Ok(Some(ChildName { name, pair: None }));
        }
        let is_round = cursor.kind() == Some(&TokenKind::Open('('));
        let Some(end) = cursor
            .closer()
            .filter(|&end| is_round && cursor.has_sign_at(end + 1, "@"))
        else {
            return Ok(None);
        };
        let is_pair = end == start + 4 && cursor.has_sign_at(start + 2, ",");
        let names = cursor.name_at(start + 1).zip(cursor.name_at(start + 3));
        let Some((name, at)) = names.filter(|(name, at)| is_pair && (name != at || *at == "_"))
        else {
            return Err(DiagnosticKind::Syntax.at(
                cursor.span_at(start).to(cursor.span_at(end)),
                "the brackets before `@` must hold two different names",
                "write `(name, at)@symbol` for its value and its span, where either may be `_`, or `name@symbol`",
            ));
        };
        cursor.seek(end + 2);
        let at = (at != "_").then(|| self.builder.name(at, cursor.span_at(start + 3)));
        let pair = Some(ItemNames {
            name: cursor.span_at(start + 1),
            at,
        });
        Ok(Some(ChildName {
            name: if name == "_" { "" } else { name },
            pair,
        }))
    }

    /// Reads the label and the action after a `=>`.
    pub(super) fn label_and_action(&mut self) -> (Option<Mention>, Option<Span>) {
        let start = self.cursor.position();
        let name = self.cursor.name().filter(|_| !self.begins_rule(start));
        let label = name.map(|name| self.builder.name(name, self.cursor.span()));
        self.cursor.advance(usize::from(label.is_some()));
        let action = (self.cursor.kind() == Some(&TokenKind::Rust)).then(|| self.cursor.span());
        self.cursor.advance(usize::from(action.is_some()));

        if self.cursor.position() == start && self.ends_alternative() && !self.has_path_at(start) {
            let arrow = self.cursor.span_from(start - 2);
            self.recover(DiagnosticKind::Syntax.at(arrow, "`=>` has no label", LABEL_HELP));
        } else if action.is_none() && self.is_in_expression(label.is_some()) {
            self.refuse_bare_action(start);
            return (None, None);
        } else if !self.ends_alternative() {
            let help = match action {
                Some(_) => "an action ends its alternative, so remove this or put `|` before it",
                None => LABEL_HELP,
            };
            self.recover(self.cursor.unexpected("`|` or the next rule", help));
        }
        let is_in_macro = self.cursor.is_rust.is_some();
        (
            label,
            action.filter(|&span| self.builder.keeps_rust(span, is_in_macro)),
        )
    }

    /// Whether the tokens after `=>` look like an expression of Rust. In `=> Add 'b'` they do not.
    fn is_in_expression(&self, is_after_name: bool) -> bool {
        let start = self.cursor.position();
        match self.cursor.kind() {
            Some(TokenKind::Flawed(Flaw::UnclosedRust)) => false,
            Some(TokenKind::Name(name)) if is_after_name => name == "as",
            Some(TokenKind::Literal(_)) if is_after_name => false,
            _ => !self.ends_alternative() || self.has_path_at(start),
        }
    }

    /// Whether a Rust path begins at `position`, as in `=> Expr::Add`. A name and `::` on a new
    /// line are the head of the next rule instead.
    fn has_path_at(&self, position: usize) -> bool {
        self.cursor.has_sign_at(position.wrapping_sub(2), "=>")
            && self.cursor.has_sign_at(position + 1, "::")
            && !self.begins_line(position)
    }

    fn begins_line(&self, position: usize) -> bool {
        let line = |at: usize| (self.place)(self.cursor.span_at(at)).map(|place| place.line);
        line(position).is_none() || line(position) != line(position - 1)
    }

    /// Reports the expression that begins at `start`, and skips it. A `::` or a `=` in it begins no
    /// rule.
    fn refuse_bare_action(&mut self, start: usize) {
        self.skip();
        while !self.ends_alternative()
            || self.begins_rule(self.cursor.position()) && !self.begins_line(self.cursor.position())
        {
            self.skip();
        }
        self.cursor.errors.push(DiagnosticKind::Syntax.at(
            self.cursor.span_from(start),
            "an action needs braces",
            "write it as a block, as in `=> { a + b }`",
        ));
    }
}

impl TokenCursor<'_> {
    /// Whether an action is at `position`, or after a label there.
    pub(super) fn has_action_after(&self, position: usize) -> bool {
        let label = usize::from(self.name_at(position).is_some());
        self.kind_at(position + label) == Some(&TokenKind::Rust)
    }

    /// The tokens inside the round brackets at the cursor, and their place.
    fn rust_argument(&self) -> (Range<usize>, Span) {
        let start = self.position();
        let inside = match (self.kind(), self.closer()) {
            (Some(TokenKind::Rust), _) => start..start + 1,
            (Some(TokenKind::Open('(')), Some(end)) => start + 1..end,
            _ => start..start,
        };
        (
            inside.clone(),
            self.span_at(inside.start).to(self.span_at(inside.end - 1)),
        )
    }

    /// The `(expression)` after the `recover` at `keyword`.
    pub(super) fn fallback(&mut self, keyword: Span) -> Result<Span, Diagnostic> {
        let (inside, span) = self.rust_argument();
        if inside.is_empty() {
            let help =
                "give the value of a node that has an error, as in `#[recover(Stmt::Error(span))]`";
            return Err(DiagnosticKind::InvalidOption.at(
                keyword,
                "`recover` takes one expression",
                help,
            ));
        }
        self.skip();
        Ok(span)
    }

    /// The `(Type)` after the `value` at `keyword`. Run-time text passes over the type.
    pub(super) fn value_type(&mut self, keyword: Span) -> Result<ValueType, Diagnostic> {
        let (inside, span) = self.rust_argument();
        if inside.is_empty() || !self.is_type(span) {
            return Err(DiagnosticKind::InvalidOption.at(
                if inside.is_empty() { keyword } else { span },
                "`value` takes one type",
                "give a Rust type without quotes, as in `#[value(i64)]`",
            ));
        }
        self.skip();
        let spell = |kind: &TokenKind| match kind {
            TokenKind::Name(name) => name.clone(),
            TokenKind::Punct(sign, _) | TokenKind::Open(sign) | TokenKind::Close(sign) => {
                sign.to_string()
            }
            other => format!("{other:?}"),
        };
        Ok(ValueType {
            span,
            tokens: inside
                .filter_map(|at| self.kind_at(at))
                .map(spell)
                .collect(),
        })
    }

    /// Takes the Rust type of an option, which ends at a comma outside `<…>`.
    pub(super) fn option_type(&mut self) -> Option<Span> {
        let start = self.position();
        let mut generics: usize = 0;
        while self.kind().is_some() && (generics > 0 || !self.has_sign(",")) {
            if !self.eat("->") {
                generics += usize::from(self.has_sign("<"));
                generics = generics.saturating_sub(usize::from(self.has_sign(">")));
                self.skip();
            }
        }
        Some(self.span_from(start)).filter(|&span| self.position() > start && self.is_type(span))
    }

    /// Whether `span` holds a Rust type. Only the macro can check that, so for run-time text it is
    /// always true.
    fn is_type(&self, span: Span) -> bool {
        self.is_rust
            .is_none_or(|is_rust| is_rust(RustPart::Type, span))
    }
}
