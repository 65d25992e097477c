//! Reads the inside of `#[grammar(…)]`.

use super::attributes::unknown;
use super::cursor::TokenCursor;
use super::token::{Flaw, RustReader, Token, TokenKind};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::options::{Epsilon, Lists, Options};

const NAMES: [&str; 19] = [
    "lexer",
    "ignore_case",
    "epsilon",
    "lists",
    "remove_units",
    "cnf",
    "remove_left_recursion",
    "predictive",
    "shift_reduce",
    "generalized",
    "descent",
    "greedy",
    "prefer_first",
    "views",
    "state",
    "max_depth",
    "max_errors",
    "allow",
    "crate",
];

/// What the options of a module say.
#[derive(Default)]
pub(crate) struct ModuleOptions<'a> {
    pub(crate) options: Options,
    /// The Rust path after `crate =`.
    pub(crate) core_path: Option<Span>,
    pub(crate) has_views: bool,
    /// The Rust type after `state =`.
    pub(crate) state: Option<Span>,
    pub(crate) max_depth: Option<u32>,
    given: Vec<(&'a str, Span)>,
}

/// Reads each of `lists` as the inside of one attribute.
pub(crate) fn parse<'a>(
    lists: &[&'a [Token]],
    is_rust: RustReader<'a>,
    errors: &mut Vec<Diagnostic>,
) -> ModuleOptions<'a> {
    let mut module = ModuleOptions::default();

    for tokens in lists {
        let mut cursor = TokenCursor::new(tokens);
        cursor.is_rust = Some(is_rust);
        cursor.entries(tokens.len(), |cursor| module.entry(cursor));
        errors.append(&mut cursor.errors);
    }
    module
}

impl<'a> ModuleOptions<'a> {
    /// Where the option `name` is given.
    pub(crate) fn place(&self, name: &str) -> Option<Span> {
        self.given
            .iter()
            .find(|&&(given, _)| given == name)
            .map(|&(_, span)| span)
    }

    fn entry(&mut self, cursor: &mut TokenCursor<'a>) -> Result<(), Diagnostic> {
        let span = cursor.span();
        let name = cursor
            .name_at(cursor.position())
            .ok_or_else(|| cursor.unexpected("an option", "write one such as `predictive`"))?;
        cursor.advance(1);
        if let Some(first) = self.place(name) {
            let error = DiagnosticKind::InvalidOption.at(
                span,
                format!("`{name}` is given twice"),
                "keep one of them",
            );
            return Err(error.with_related(first, format!("`{name}` is first given here")));
        }
        let options = &mut self.options;
        match name {
            "epsilon" => {
                options.epsilon = choice(
                    cursor,
                    name,
                    [("expand", Epsilon::Expand), ("split", Epsilon::Split)],
                )?
            }
            "lists" => {
                options.lists = Some(choice(
                    cursor,
                    name,
                    [("left", Lists::Left), ("right", Lists::Right)],
                )?)
            }
            "shift_reduce" => options.shift_reduce = flag(cursor, name)?,
            "generalized" => options.generalized = flag(cursor, name)?,
            "descent" => options.descent = flag(cursor, name)?,
            "prefer_first" => options.prefer_first = flag(cursor, name)?,
            "remove_units" => options.remove_units = flag(cursor, name)?,
            "lexer" => options.lexer = flag(cursor, name)?,
            "ignore_case" => options.ignore_case = flag(cursor, name)?,
            "cnf" => options.cnf = flag(cursor, name)?,
            "remove_left_recursion" => options.remove_left_recursion = flag(cursor, name)?,
            "predictive" => options.predictive = flag(cursor, name)?,
            "greedy" => options.greedy = flag(cursor, name)?,
            "views" => self.has_views = flag(cursor, name)?,
            "state" => self.state = Some(state(cursor)?),
            "max_depth" => self.max_depth = Some(count(cursor, name)?),
            "max_errors" => options.max_errors = Some(count(cursor, name)? as usize),
            "crate" => self.core_path = Some(path(cursor)?),
            "allow" => {
                return cursor
                    .allowed()
                    .map(|more| options.allowed = options.allowed.union(more));
            }
            _ => return Err(unknown("option", name, span, &NAMES)),
        }
        self.given.push((name, span));
        Ok(())
    }
}

fn malformed(cursor: &TokenCursor<'_>, message: String, help: String) -> Diagnostic {
    DiagnosticKind::InvalidOption.at(cursor.span(), message, help)
}

fn flag(cursor: &TokenCursor<'_>, name: &str) -> Result<bool, Diagnostic> {
    if cursor.has_sign("=") {
        return Err(malformed(
            cursor,
            format!("`{name}` takes no value"),
            format!("write `{name}` alone, or leave it out"),
        ));
    }
    Ok(true)
}

fn choice<T: Copy>(
    cursor: &mut TokenCursor<'_>,
    name: &str,
    values: [(&str, T); 2],
) -> Result<T, Diagnostic> {
    let known = values.map(|(text, _)| text);
    let (true, Some(TokenKind::Literal(text))) = (cursor.eat("="), cursor.kind()) else {
        let help = format!(
            "write `{name} = \"{}\"` or `{name} = \"{}\"`",
            known[0], known[1]
        );
        return Err(malformed(
            cursor,
            format!("`{name}` needs a value in quotes"),
            help,
        ));
    };
    let found = values.into_iter().find(|(known, _)| known == text);
    let (_, value) =
        found.ok_or_else(|| unknown(&format!("`{name}` value"), text, cursor.span(), &known))?;
    cursor.advance(1);
    Ok(value)
}

fn path(cursor: &mut TokenCursor<'_>) -> Result<Span, Diagnostic> {
    let has_value = cursor.eat("=");
    let start = cursor.position();
    cursor.eat("::");
    while has_value && cursor.name().is_some() {
        cursor.advance(1);
        if !cursor.eat("::") {
            return Ok(cursor.span_from(start));
        }
    }
    let help =
        String::from("write the path without quotes, as in `crate = my_crate::grammar_core`");
    Err(malformed(
        cursor,
        String::from("`crate` needs the path of `grammar_core`"),
        help,
    ))
}

fn state(cursor: &mut TokenCursor<'_>) -> Result<Span, Diagnostic> {
    let is_given = cursor.eat("=") && !matches!(cursor.kind(), Some(TokenKind::Literal(_)));
    let start = cursor.position();
    let written = is_given.then(|| cursor.option_type()).flatten();
    if let Some(at) = (start..cursor.position()).find(|&at| cursor.name_at(at) == Some("impl")) {
        let message = "`state` cannot have an `impl` type, since type parameters are not supported";
        return Err(DiagnosticKind::InvalidOption.at(
            cursor.span_at(at),
            message,
            "write `dyn` in place of `impl`",
        ));
    }
    written.ok_or_else(|| {
        let help = String::from("write a Rust type without quotes, as in `state = Interner`");
        malformed(cursor, String::from("`state` needs a type"), help)
    })
}

/// Reads the positive number of the option `name`.
fn count(cursor: &mut TokenCursor<'_>, name: &str) -> Result<u32, Diagnostic> {
    let count: Option<u32> = match (cursor.eat("="), cursor.kind()) {
        (true, Some(TokenKind::Flawed(Flaw::Number(digits)))) => {
            digits.replace('_', "").parse().ok()
        }
        _ => None,
    };
    let count = count.filter(|&count| count > 0).ok_or_else(|| {
        let message = format!("`{name}` needs a number from 1 to {}", u32::MAX);
        malformed(
            cursor,
            message,
            format!("write it in digits, as in `{name} = 500`"),
        )
    })?;
    cursor.advance(1);
    Ok(count)
}
