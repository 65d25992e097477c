//! Recognises a grammar that is written for another tool, so that one error can name its notation.
//!
//! This runs only on tokens that already have errors, so it never changes what a valid grammar
//! means.

use super::cursor::TokenCursor;
use super::token::{Flaw, TokenKind};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};

/// Another tool's way to write grammars.
struct Notation {
    name: &'static str,
    /// Whether the tokens at a position are typical of it.
    shows_at: fn(&TokenCursor<'_>, usize) -> bool,
    /// A sign that may also be a slip in our own notation counts only if there are this many
    /// errors.
    fewest_errors: usize,
    way_in: &'static str,
}

const NOTATIONS: [Notation; 7] = [
    Notation {
        name: "the notation of yacc or Bison",
        shows_at: yacc,
        fewest_errors: 1,
        way_in: "save it unchanged in a `.y` file, and read that with `include \"grammar.y\";` or \
                 `Grammar::from_file`",
    },
    Notation {
        name: "ANTLR's notation",
        shows_at: antlr,
        fewest_errors: 1,
        way_in: "keep only the parser rules, and declare the lexer rules in `terminals { … }`, each with a `#[regex]`; \
                 remove the header, the actions and `EOF`, and write `name@x` for `name=x` and `=> \
                 Label` for `# Label`",
    },
    Notation {
        name: "pest's notation",
        shows_at: pest,
        fewest_errors: 1,
        way_in: "write `name = { a ~ b }` as `name:: a b`, and declare the rules that match \
                 characters in `terminals { … }`, each with a `#[regex]`; `|` has no order here and there is no `!` or \
                 `&`, so the language may change",
    },
    Notation {
        name: "Wirth's EBNF",
        shows_at: wirth,
        fewest_errors: 1,
        way_in: "write `;` for the `.` that ends each rule, and declare the rules that match \
                 characters in `terminals { … }`, each with a `#[regex]`",
    },
    Notation {
        name: "W3C EBNF",
        shows_at: w3c,
        fewest_errors: 2,
        way_in: "keep the rules without their numbers, and declare those that use `[a-z]`, `#x20` \
                 or `a - b` in `terminals { … }`, each with a `#[regex]`",
    },
    Notation {
        name: "ABNF",
        shows_at: abnf,
        fewest_errors: 2,
        way_in: "write `|` for `/`, `x*` for `*x`, `x+` for `1*x`, `_` for `-` in names and `//` \
                 for `;`, and declare the rules that use `%x` in `terminals { … }`, each with a \
                 `#[regex]`; ABNF's strings ignore case, as ours do with the option `ignore_case`",
    },
    Notation {
        name: "ISO EBNF",
        shows_at: iso,
        fewest_errors: 2,
        way_in: "remove the commas between symbols, write `/* … */` for `(* … *)` and `_` for a \
                 space in a name, and declare `? … ?` and `a - b` in `terminals { … }`, each \
                 with a `#[regex]`",
    },
];

/// The one error for tokens in another notation, in which the parser has found this many `errors`.
pub(super) fn recognise(cursor: &TokenCursor<'_>, errors: usize) -> Option<Diagnostic> {
    NOTATIONS
        .iter()
        .filter(|notation| errors >= notation.fewest_errors)
        .find_map(|notation| {
            let mut positions = (0..).take_while(|&at| cursor.kind_at(at).is_some());
            let at = positions.find(|&at| (notation.shows_at)(cursor, at))?;
            let message = format!(
                "this grammar is written in {}, which is not supported",
                notation.name
            );
            Some(DiagnosticKind::ForeignNotation.at(cursor.span_at(at), message, notation.way_in))
        })
}

fn is_number(cursor: &TokenCursor<'_>, at: usize) -> bool {
    matches!(cursor.kind_at(at), Some(TokenKind::Flawed(Flaw::Number(_))))
}

fn is_symbol(cursor: &TokenCursor<'_>, at: usize) -> bool {
    matches!(
        cursor.kind_at(at),
        Some(TokenKind::Name(_) | TokenKind::Literal(_) | TokenKind::Open(_))
    )
}

/// The positions of the rest of the rule whose head is at `at`, if the rule is defined with `sign`.
fn body(cursor: &TokenCursor<'_>, at: usize, sign: &str) -> impl Iterator<Item = usize> {
    let is_head = cursor.name_at(at).is_some()
        && cursor.definition_sign_at(at + 1) == Some(sign.len())
        && cursor.has_sign_at(at + 1, sign);
    let goes_on = move |&at: &usize| {
        is_head && cursor.kind_at(at).is_some() && cursor.definition_sign_at(at).is_none()
    };
    (at + 1 + sign.len()..).take_while(goes_on)
}

fn yacc(cursor: &TokenCursor<'_>, at: usize) -> bool {
    let is_directive = matches!(
        cursor.name_at(at + 1),
        Some("token" | "union" | "type" | "left" | "right" | "nonassoc" | "start")
    );
    cursor.has_sign_at(at, "%") && (is_directive || cursor.has_sign_at(at + 1, "%"))
}

fn antlr(cursor: &TokenCursor<'_>, at: usize) -> bool {
    let is_header = at <= 1
        && cursor.name_at(at) == Some("grammar")
        && cursor.name_at(at + 1).is_some()
        && cursor.has_sign_at(at + 2, ";");
    is_header
        || cursor.has_sign_at(at, "->")
            && matches!(cursor.name_at(at + 2), Some("skip" | "channel"))
            && at > 0
            && cursor.name_at(at - 1).is_none()
}

fn pest(cursor: &TokenCursor<'_>, at: usize) -> bool {
    let opens = |at: usize| cursor.kind_at(at) == Some(&TokenKind::Open('{'));
    let has_modifier = ["@", "$", "!"]
        .iter()
        .any(|sign| cursor.has_sign_at(at + 2, sign))
        && opens(at + 3);
    let is_braced = opens(at + 2) || cursor.name_at(at + 2) == Some("_") && opens(at + 3);
    body(cursor, at, "=").any(|inside| has_modifier || is_braced && cursor.has_sign_at(inside, "~"))
}

fn wirth(cursor: &TokenCursor<'_>, at: usize) -> bool {
    let ends_rule =
        |after: usize| cursor.kind_at(after).is_none() || cursor.has_sign_at(after + 1, "=");
    body(cursor, at, "=").any(|inside| cursor.has_sign_at(inside, ".") && ends_rule(inside + 1))
}

fn w3c(cursor: &TokenCursor<'_>, at: usize) -> bool {
    let is_code_point = |at: usize| {
        cursor.has_sign_at(at, "#")
            && cursor
                .name_at(at + 1)
                .is_some_and(|name| name.starts_with('x'))
    };
    let is_numbered = at >= 2 && is_number(cursor, at - 2);
    body(cursor, at, "::=")
        .any(|inside| is_numbered || is_code_point(inside) || cursor.is_class_at(inside))
}

fn abnf(cursor: &TokenCursor<'_>, at: usize) -> bool {
    body(cursor, at, "=").any(|inside| {
        let is_value = cursor.has_sign_at(inside, "%")
            && cursor
                .name_at(inside + 1)
                .is_some_and(|name| name.starts_with(['x', 'd', 'b']));
        is_value
            || cursor.has_sign_at(inside, "/")
            || is_number(cursor, inside)
                && cursor.has_sign_at(inside + 1, "*")
                && !body(cursor, at, "=")
                    .take(64)
                    .any(|at| cursor.has_sign_at(at, ","))
    })
}

fn iso(cursor: &TokenCursor<'_>, at: usize) -> bool {
    // The commas of a `terminals` block end at its brace, and those of a rule at its `;`.
    let mut rest = body(cursor, at, "=")
        .skip_while(|&inside| !(cursor.has_sign_at(inside, ",") && is_symbol(cursor, inside + 1)));
    let is_declaration = at > 0
        && (cursor.has_sign_at(at - 1, ",")
            || cursor.kind_at(at - 1) == Some(&TokenKind::Open('{')));
    let is_comment =
        cursor.kind_at(at) == Some(&TokenKind::Open('(')) && cursor.has_sign_at(at + 1, "*");
    is_comment || !is_declaration && rest.any(|inside| cursor.has_sign_at(inside, ";"))
}
