//! Reads an example's input, and shows where in it a mistake is.

use std::io::{Read, Write};
use std::path::Path;
use std::process::ExitCode;

use grammar_core::{Parse, Tree, Vocabulary};

/// A mistake in the input.
#[derive(Debug, PartialEq)]
pub struct Mistake {
    /// The byte at which it is.
    pub offset: usize,
    pub message: String,
}

impl Mistake {
    /// `found` is the text of the token at `offset`, which is empty at the end of the input.
    pub fn unexpected(offset: usize, found: &str, expected: impl std::fmt::Display) -> Self {
        let found: String = found.chars().take(40).collect();
        let found = if found.is_empty() {
            String::from("the end")
        } else {
            format!("`{found}`")
        };
        Mistake {
            offset,
            message: format!("expected {expected}, but found {found}"),
        }
    }

    /// The mistake with its line and column in `text`.
    pub fn locate(&self, text: &str) -> String {
        let before = &text[..self.offset];
        let column = before
            .chars()
            .rev()
            .take_while(|&character| character != '\n')
            .count()
            + 1;
        format!(
            "{}:{column}: {}",
            before.matches('\n').count() + 1,
            self.message
        )
    }
}

/// The tree, or else every syntax error with its line of `text`.
pub fn tree_of<'a, V: Vocabulary>(
    parse: Parse<'a, V>,
    text: &str,
) -> Result<Tree<'a, V>, Vec<String>> {
    let (tree, errors) = parse.into_parts();
    match errors.is_empty() {
        true => Ok(tree),
        false => Err(errors
            .iter()
            .map(|error| error.display(text).to_string())
            .collect()),
    }
}

/// The name and the text of the input: the file that `argument` names, or else the argument itself,
/// or without one, standard input.
fn read(argument: Option<String>) -> Result<(String, String), String> {
    let (name, bytes) = match argument.filter(|argument| argument != "-") {
        Some(path) if Path::new(&path).exists() => (path.clone(), std::fs::read(path)),
        Some(text) => (
            String::from("<argument, which names no file>"),
            Ok(text.into_bytes()),
        ),
        None => {
            let mut bytes = Vec::new();
            (
                String::from("<stdin>"),
                std::io::stdin().read_to_end(&mut bytes).map(|_| bytes),
            )
        }
    };
    let bytes = bytes.map_err(|error| format!("{name}: {error}"))?;
    let text = std::str::from_utf8(&bytes)
        .map_err(|error| format!("{name}: the text is not UTF-8: {error}"))?;
    Ok((
        name,
        text.strip_prefix('\u{feff}').unwrap_or(text).to_owned(),
    ))
}

/// Runs `process` on the input, and prints its result or its errors. Each error begins with its
/// line and column.
pub fn run(
    argument: Option<String>,
    process: impl FnOnce(&str) -> Result<String, Vec<String>>,
) -> ExitCode {
    let outcome = read(argument).and_then(|(name, text)| {
        let with_name = |error: &String| format!("{name}:{error}");
        let output = process(&text).map_err(|errors| {
            errors
                .iter()
                .map(with_name)
                .collect::<Vec<String>>()
                .join("\n")
        })?;
        writeln!(std::io::stdout(), "{}", output.trim_end()).map_err(|error| error.to_string())
    });
    outcome
        .inspect_err(|report| eprintln!("{report}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
