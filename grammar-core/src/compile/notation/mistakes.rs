//! The messages for tokens that do not belong where they stand.

use super::cursor::TokenCursor;
use super::foreign_items::character_class;
use super::token::literal;
use super::token::{Flaw, TokenKind};
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};

pub(super) fn reserved_name(name: &str, span: Span) -> Diagnostic {
    let meaning = if name == "terminals" {
        "begins the declaration of terminals"
    } else {
        "is the empty alternative"
    };
    let message = format!("`{name}` is a reserved name: it {meaning}");
    DiagnosticKind::InvalidName.at(
        span,
        message,
        format!("choose another name, such as `{name}_`"),
    )
}

pub(super) fn empty_literal(span: Span) -> Diagnostic {
    let help = "for the empty alternative, write `eps`";
    DiagnosticKind::InvalidLiteral.at(span, "a literal cannot be empty", help)
}

fn flawed(flaw: &Flaw, span: Span) -> Diagnostic {
    use DiagnosticKind::{InvalidLiteral, InvalidName, Syntax};
    match flaw {
        Flaw::Number(digits) => {
            let help = format!("to match this text, write {}", quoted(&literal(digits)));
            InvalidLiteral.at(span, "a number is not a symbol", help)
        }
        Flaw::Bytes => {
            let help = "remove the prefix, and parse text; for binary input, let your own lexer give the tokens";
            InvalidLiteral.at(
                span,
                "input as bytes is not supported, so a byte, byte string or C string is not a symbol",
                help,
            )
        }
        Flaw::Suffix => InvalidLiteral.at(
            span,
            "a name is joined to this literal",
            "put a space after the literal",
        ),
        Flaw::IgnoreCase => {
            let help = "remove the `i`, and add the option `ignore_case`, or let your own lexer \
                match either case";
            InvalidLiteral.at(span, "ignoring case is the lexer's job", help)
        }
        Flaw::UnclosedLiteral => {
            let help = r"close it on the same line; inside it, write a quote as `\'` and a backslash as `\\`";
            InvalidLiteral.at(span, "this literal is never closed", help)
        }
        Flaw::UnclosedComment => Syntax.at(
            span,
            "this comment is never closed",
            "add `*/`; comments nest, so each `/*` needs one",
        ),
        Flaw::UnclosedRust => Syntax.at(
            span,
            "this Rust code is never closed",
            "add the bracket or the quote that it lacks",
        ),
        Flaw::Escape => {
            let help =
                r"the escapes are Rust's, such as `\n` and `\u{3b5}`; write a backslash as `\\`";
            InvalidLiteral.at(span, "this literal has an unknown escape", help)
        }
        Flaw::TypographicQuotes(text) => {
            let help = format!("retype them as plain quotes: {}", quoted(&literal(text)));
            InvalidLiteral.at(
                span,
                "these are typographic quotes, as a word processor writes them",
                help,
            )
        }
        Flaw::Prime => {
            let help = "choose a name such as `expr_rest`; if the quote begins a literal, put a \
                        space before it";
            InvalidName.at(span, "a name cannot end in `'`", help)
        }
        Flaw::Encoding => {
            let message = "the text has a NUL or a replacement character, so it was read in the \
                           wrong encoding";
            Syntax.at(
                span,
                message,
                r"save it as UTF-8; in a literal, write `\0` or `\u{fffd}`",
            )
        }
    }
}

impl TokenCursor<'_> {
    /// The error for finding the next token where `expected` should be.
    pub(super) fn unexpected(&self, expected: &str, help: &str) -> Diagnostic {
        let found = match self.kind() {
            None => String::from("the end"),
            Some(TokenKind::Name(name)) => quoted(name),
            Some(TokenKind::Literal(text)) => quoted(&literal(text)),
            Some(TokenKind::Punct('\'', _)) => String::from("`'`"),
            Some(TokenKind::Punct(sign, _) | TokenKind::Open(sign) | TokenKind::Close(sign)) => {
                format!("`{}`", sign.escape_debug())
            }
            Some(TokenKind::Rust) => String::from("Rust code"),
            Some(TokenKind::Flawed(flaw)) => return flawed(flaw, self.span()),
        };
        DiagnosticKind::Syntax.at(
            self.span(),
            format!("expected {expected}, found {found}"),
            help,
        )
    }

    /// The error for finding the next token where a symbol should be.
    pub(super) fn stray(&self) -> Diagnostic {
        let help = match self.kind() {
            _ if self.is_in_range() => return character_class(self.span()),
            _ if self.has_prec() => {
                let help = "move it to the end of the alternative, or move the group's \
                            alternatives into the rule";
                return DiagnosticKind::Syntax.at(
                    self.span().to(self.span_at(self.position() + 1)),
                    "`%prec` cannot go inside a group",
                    help,
                );
            }
            _ if self.has_sign("=>") && self.has_action_after(self.position() + 2) => {
                return DiagnosticKind::Syntax.at(
                    self.span().to(self.span_at(self.position() + 1)),
                    "an action cannot go inside a group",
                    "move the group's alternatives into a rule of their own, with a `#[value]`",
                );
            }
            _ if self.has_sign("=>") => {
                let help =
                    "move the group's alternatives into a rule of their own, and label them there";
                return DiagnosticKind::Syntax.at(
                    self.span().to(self.span_at(self.position() + 1)),
                    "a label cannot go inside a group",
                    help,
                );
            }
            Some(TokenKind::Punct('#', _))
                if self.kind_at(self.position() + 1) == Some(&TokenKind::Open('[')) =>
            {
                let help = "move it before a rule; for a plain comment, write `//`";
                return DiagnosticKind::Syntax.at(
                    self.span(),
                    "a doc comment or attribute cannot stand here",
                    help,
                );
            }
            Some(TokenKind::Punct('#', _)) => {
                String::from("a comment begins with `//`; to match the character, write `'#'`")
            }
            Some(TokenKind::Punct('\'', _)) => {
                String::from("close the quote, and put a longer literal in double quotes")
            }
            Some(TokenKind::Punct(',', _)) => {
                String::from("only spaces separate symbols; to match a comma, write `','`")
            }
            Some(TokenKind::Punct('-', _)) => {
                String::from("in a name, write `_` instead; to match a minus, write `'-'`")
            }
            Some(TokenKind::Punct('/', _)) => {
                String::from("`|` separates alternatives; to match a slash, write `'/'`")
            }
            Some(TokenKind::Punct(sign, _) | TokenKind::Close(sign)) => {
                format!(
                    "remove it, or to match the character, write `{}`",
                    literal(&sign.to_string())
                )
            }
            _ => String::from("write a name, a literal or a group"),
        };
        self.unexpected("a symbol", &help)
    }
}
