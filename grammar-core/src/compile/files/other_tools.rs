//! Recognises the files of the tools whose notation looks like Bison's.
//!
//! This runs only on a text that already has errors, so it never changes what a valid grammar
//! means.

use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::notation::lexer::is_identifier;

/// The one error for a `text` that is written for such a tool. Its spans begin at `base`.
pub(super) fn recognise(text: &str, base: u32) -> Option<Diagnostic> {
    let find = |signs: &[&str]| {
        signs
            .iter()
            .find_map(|sign| text.find(sign).map(|at| at..at + sign.len()))
    };
    let rules: Option<&str> = text.split("%%").nth(1);
    let has_return_type =
        |line: &str| line.split_whitespace().nth(1) == Some("->") && line.contains(':');
    let lemon = find(&[
        "%token_type",
        "%include",
        "%name ",
        "%type",
        "%left",
        "%syntax_error",
        "%extra_argument",
        "::=",
    ])
    .filter(|_| rules.is_none() && text.contains("::=") && text.contains('.'))
    .filter(|sign| text[sign.clone()].starts_with('%') || text.contains("(A) ::="));
    let grmtools =
        find(&["%grmtools", "%actiontype", "%epp", "%avoid_insert"])
            .or(find(&["%%"])
                .filter(|_| rules.is_some_and(|rules| rules.lines().any(has_return_type))));
    // An action of these two tools is an expression, so it never assigns to `$$`.
    let ocaml = find(&[
        "%start <", "%inline", "%public", "\nopen ", "%{ open ", "\n(*", "$1", ":\n|", ":\n  |",
        ": |",
    ])
    .filter(|_| {
        rules.is_some_and(|rules| {
            let ends_in_semicolon = |code: &str| code.trim_end().ends_with(';');
            rules.contains('{')
                && !rules.contains("$$")
                && !rules.split('}').rev().skip(1).any(ends_in_semicolon)
        }) && find(&[
            "%glr-parser",
            "%dprec",
            "%merge",
            "%define",
            "%union",
            "%code",
            "%expect",
        ])
        .is_none()
    });
    // The rules of a Bison file begin with a name, and those of a flex file with a pattern.
    let flex = find(&["%option "]).or(find(&["%%"]).filter(|_| {
        rules.is_some_and(|rules| {
            rules
                .trim_start()
                .starts_with(['[', '"', '\\', '.', '{', '<', '^'])
        })
    }));
    let is_lark_rule = |line: &&str| {
        line.split_once(':').is_some_and(|(head, body)| {
            let is_inlined = head
                .strip_prefix('?')
                .is_some_and(|name| is_identifier(name.trim()));
            let body = body.trim();
            let is_pattern =
                body.len() > 2 && body.starts_with('/') && !body[1..].starts_with(['/', '*']);
            is_inlined || is_identifier(head.trim()) && is_pattern && body[1..].contains('/')
        })
    };
    let lark = find(&["%import ", "%ignore ", "%declare "])
        .or_else(|| find(&[text.lines().find(is_lark_rule)?]))
        .filter(|_| rules.is_none());
    let (sign, tool, way_in) = if let Some(sign) = flex {
        (
            sign,
            "flex",
            "declare each pattern in `terminals { … }` with a `#[regex]`, and with `#[skip]` if its \
             action returns nothing; a definition is a `#[fragment]`, and a start condition is a \
             mode, as in `terminals in comment { … }`",
        )
    } else if let Some(sign) = lark {
        (
            sign,
            "Lark",
            "keep the rules, without a `?` or `!` before their names, and write `=> Label` for `-> \
             label`; declare the terminals in `terminals { … }`, each with a `#[regex]`, and with \
             `#[skip]` for `%ignore`",
        )
    } else if let Some(sign) = lemon {
        (
            sign,
            "Lemon",
            "keep the rules, without their `(A)` labels and actions; end each with `;` for `.`, \
             write `%prec X` for `[X]` and `eps` for an empty one, and put the precedence \
             declarations in a `precedence` block",
        )
    } else if let Some(sign) = grmtools {
        (
            sign,
            "grmtools",
            "remove the `-> Type` after the name of each rule, and the directives that Bison \
             lacks; the rest reads as a Bison file",
        )
    } else {
        (
            ocaml?,
            "ocamlyacc or Menhir",
            "keep the rules, without their actions and without the `|` before a first \
             alternative; write `eps` for an empty one, `name@x` for `name = x` and `f<x>` for \
             `f(x)`, and put the precedence declarations in a `precedence` block",
        )
    };
    let message = format!("this grammar is written for {tool}");
    Some(DiagnosticKind::ForeignNotation.at(Span::of(sign).shifted(base), message, way_in))
}
