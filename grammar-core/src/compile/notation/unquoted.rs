//! Reports what is read as notation or as symbols, but was probably meant otherwise: `E + T` is
//! read as `E+ T`, and the brackets in `id ( args )` as a group. Such text opens, but does not
//! compile.

use super::rules::RuleParser;
use super::token::TokenKind;
use crate::compile::diagnostic::{DiagnosticKind, Span};

impl RuleParser<'_, '_> {
    /// Whether there is known to be space between the token at `position` and the one before it.
    fn has_space_before(&self, position: usize) -> bool {
        let [before, after] =
            [position - 1, position].map(|at| (self.place)(self.cursor.span_at(at)));
        // A literal may itself reach to the line of the next token.
        let is_literal = matches!(
            self.cursor.kind_at(position - 1),
            Some(TokenKind::Literal(_))
        );
        before.zip(after).is_some_and(|(before, after)| {
            if before.line < after.line {
                !is_literal
            } else {
                before.column + before.length < after.column
            }
        })
    }

    fn warn_unquoted(&mut self, span: Span, message: String, help: String) {
        const KIND: DiagnosticKind = DiagnosticKind::UnquotedSign;
        if !self.allowed.contains(KIND) {
            self.builder.warn(KIND.at(span, message, help));
        }
    }

    /// Checks the item at the cursor, which may be a `precedence` block or an `include` after a
    /// rule that has no `;`.
    pub(super) fn check_missing_semicolon(&mut self) {
        let at = self.cursor.position();
        let is_keyword = self.has_precedence_at(at) || self.include_at(at).is_some();
        if let Some(name) = self.cursor.name().filter(|_| is_keyword)
            && !self.builder.written().declares_terminals
            && !self.may_define(name)
        {
            self.builder.warn(DiagnosticKind::Syntax.at(
                self.cursor.span(),
                format!("this `{name}` is read as a symbol of the rule `{}`", self.rule_name),
                "add `;` before it to end that rule; if it is a terminal, declare it in `terminals`",
            ));
        }
    }

    /// Checks the `+` or `*` that has just been read.
    pub(super) fn check_repetition_sign(&mut self, sign: char) {
        let at = self.cursor.position() - 1;
        let has_symbol_after = matches!(
            self.cursor.kind(),
            Some(
                TokenKind::Name(_)
                    | TokenKind::Literal(_)
                    | TokenKind::Open(_)
                    | TokenKind::Punct('<', _)
            )
        );
        let follows_operator = matches!(
            self.cursor.kind_at(at - 1),
            Some(TokenKind::Punct('?' | '*' | '+', _))
        );
        if has_symbol_after
            && !follows_operator
            && !self.ends_alternative()
            && self.has_space_before(at)
        {
            self.warn_unquoted(
                self.cursor.span_at(at),
                format!("this `{sign}` repeats the symbol before it, and is not a terminal"),
                format!(
                    "to match the character, write `'{sign}'`; to repeat, remove the space before \
                     it"
                ),
            );
        }
    }

    /// Checks the group in round brackets that has just been read, and that opens at `start`.
    pub(super) fn check_group(&mut self, start: usize) {
        let has_one_symbol = self.cursor.position() == start + 3;
        let has_operator = matches!(
            self.cursor.kind(),
            Some(TokenKind::Punct('?' | '*' | '+', _))
        );
        if has_one_symbol
            && !has_operator
            && self.has_space_before(start + 1)
            && self.has_space_before(start + 2)
        {
            self.warn_unquoted(
                self.cursor.span_from(start),
                String::from("these brackets make a group, and are not terminals"),
                String::from("to match them, write `'('` and `')'`; otherwise remove them"),
            );
        }
    }
}
