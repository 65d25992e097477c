//! Checks the syntax of a Lua 5.4 file. It prints an outline of the file's functions with their
//! comments, and shows every syntax error.
//!
//! ```sh
//! cargo run --example lua -- FILE
//! ```

mod syntax;

use std::error::Error;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{Files, SimpleFile};
use codespan_reporting::term::{self, termcolor};
use grammar_core::{Node, Parse, SyntaxError};
use syntax::lua::views::{Exp, ExpKind, Funcbody, Stat, StatKind};
use syntax::lua::{Language, NonTerminal, PARSER};

/// Lua allows any byte in a string or a comment. One that is not UTF-8 becomes a `?`, so that every
/// offset stays right.
fn decode(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()))
        .collect()
}

fn parse(source: &str) -> Parse<'static, Language> {
    PARSER.parse_spanned(NonTerminal::chunk, syntax::tokens(source))
}

/// How the function that `node` defines is introduced, and its body.
fn function<'t>(node: Node<'t, Language>, source: &str) -> Option<(String, Funcbody<'t>)> {
    match (
        Stat::cast(node).map(Stat::kind),
        Exp::cast(node).map(Exp::kind),
    ) {
        (Some(StatKind::Function { name, body }), _) => {
            Some((format!("function {}", name.text(source)), body))
        }
        (Some(StatKind::LocalFunction { name, body }), _) => {
            Some((format!("local function {}", name.text(source)), body))
        }
        (_, Some(ExpKind::Lambda { body })) => Some((String::from("function"), body)),
        _ => None,
    }
}

/// The comments that stand on lines of their own directly above `node`, from the first on.
fn comments_above<'s>(node: Node<'_, Language>, source: &'s str) -> Vec<&'s str> {
    let mut below = node.span().start;
    let is_attached = |comment: &std::ops::Range<usize>| {
        let gap = &source[comment.end..std::mem::replace(&mut below, comment.start)];
        let before = source[..comment.start].trim_end_matches([' ', '\t', '\u{feff}']);
        gap.matches('\n').count() <= 1 && (before.is_empty() || before.ends_with('\n'))
    };
    let spans = node
        .trivia_before()
        .rev()
        .map(|(_, span)| span)
        .take_while(is_attached);
    let mut comments: Vec<&str> = spans.map(|span| &source[span]).collect();
    comments.reverse();
    comments
}

/// A line for each function, with its line number, and indented by the functions around it.
fn outline(root: Node<'_, Language>, file: &SimpleFile<&str, &str>) -> String {
    const DEEPEST_INDENT: usize = 40;
    let source = *file.source();
    let mut text = String::new();
    let mut open_until: Vec<usize> = Vec::new();
    for node in root.top_down() {
        let Some((title, body)) = function(node, source) else {
            continue;
        };
        while open_until.pop_if(|end| *end <= node.span().start).is_some() {}
        let parameters: Vec<&str> = body
            .parameters()
            .map(|parameter| parameter.text(source))
            .collect();
        let line = file
            .line_index((), node.span().start)
            .map_or(0, |index| index + 1);
        let indent = "  ".repeat(open_until.len().min(DEEPEST_INDENT));
        for comment in comments_above(node, source)
            .into_iter()
            .flat_map(str::lines)
        {
            text += &format!("       {indent}{}\n", comment.trim());
        }
        text += &format!("{line:>5}  {indent}{title}({})\n", parameters.join(", "));
        open_until.push(node.span().end);
    }
    text
}

fn diagnostic(error: &SyntaxError<Language>) -> Diagnostic<()> {
    let repair =
        Label::secondary((), error.help_span()).with_message(error.help().unwrap_or_default());
    Diagnostic::error()
        .with_message(error)
        .with_labels(vec![Label::primary((), error.span()), repair])
}

/// Says whether the file has no error.
fn check(path: &str) -> Result<bool, Box<dyn Error>> {
    let source = decode(&std::fs::read(path)?);
    let file = SimpleFile::new(path, source.as_str());
    let parse = parse(&source);
    write!(std::io::stdout(), "{}", outline(parse.tree().root(), &file))?;
    let colours = if std::io::stderr().is_terminal() {
        termcolor::ColorChoice::Auto
    } else {
        termcolor::ColorChoice::Never
    };
    let mut stderr = termcolor::BufferedStandardStream::stderr(colours);
    for error in parse.errors() {
        term::emit_to_write_style(
            &mut stderr,
            &term::Config::default(),
            &file,
            &diagnostic(error),
        )?;
    }
    Ok(parse.errors().is_empty())
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: lua FILE");
        return ExitCode::from(2);
    };
    match check(&path) {
        Ok(is_valid) => ExitCode::from(u8::from(!is_valid)),
        Err(error) => {
            eprintln!("{path}: {error}");
            ExitCode::from(2)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outlines_nested_functions() {
        let source = "#!/bin/lua\nfunction a.b:c(x, ...)\n  local function d() return function(y) end end\nend\nfunction e() end";
        let expected = "    2  function a.b:c(x, ...)\n    3    local function d()\n    3      function(y)\n    5  function e()\n";
        assert_eq!(
            outline(parse(source).tree().root(), &SimpleFile::new("", source)),
            expected
        );
    }

    #[test]
    fn shows_the_comment_above_a_function() {
        let source = "-- far\n\n-- Adds.\n-- Twice.\nfunction f() end -- after\nfunction g() end";
        let expected =
            "       -- Adds.\n       -- Twice.\n    5  function f()\n    6  function g()\n";
        assert_eq!(
            outline(parse(source).tree().root(), &SimpleFile::new("", source)),
            expected
        );
    }

    #[test]
    fn says_what_it_expected_in_a_persons_words() {
        assert_eq!(
            parse("f(1 + )").errors()[0].to_string(),
            "expected an expression, but found `)`"
        );
    }

    #[test]
    fn takes_what_lua_takes() {
        let valid = [
            "",
            "a = b\n(c)(d)",
            "f{1, [2] = 3; x = 4,}'s'",
            "x = -2 ^ -3 .. #t // 0x.1p-4",
            "s = [==[ ]] ]==] --[[ \n ]] goto l ::l::",
            "local a <const>, b = '\\z\n  \\u{41}'",
        ];
        let invalid = [
            "a",
            "f() = 1",
            "(a) = 1",
            "a.b",
            "return 1 x = 2",
            "x = 1..2",
            "x = 3x",
            "x = '\\q'",
            "x = [[",
            "--[=[ ]]",
            "for a.b in c do end",
        ];
        assert_eq!(valid.map(|source| parse(source).errors().len()), [0; 6]);
        assert!(
            invalid
                .iter()
                .all(|source| !parse(source).errors().is_empty())
        );
        assert!(parse(&decode(b"x = '\xe9' -- \xff")).errors().is_empty());
    }

    #[test]
    fn mistakes_in_separate_statements_give_one_error_each() {
        let source = "x = (1 + 2\nprint(x)\nif x print(x) end\nlocal y = 1\nz = {1 2}\nreturn z";
        let parse = parse(source);
        assert!(
            parse
                .errors()
                .iter()
                .map(|error| error.help().unwrap())
                .eq(["insert `)`", "insert `then`", "insert `;`"]),
            "{:?}",
            parse
                .errors()
                .iter()
                .map(SyntaxError::help)
                .collect::<Vec<_>>()
        );
    }
}
