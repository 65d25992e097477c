//! Reads an example's input, and shows where in it a mistake is.

use std::io::{Read, Write};
use std::path::Path;
use std::process::ExitCode;

use grammar_core::{SyntaxError, Vocabulary};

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

    /// A syntax error from `parse_spanned`, with the repair that the parser made.
    pub fn syntax<V: Vocabulary>(error: &SyntaxError<V>) -> Self {
        let help = error
            .help()
            .map(|help| format!("; {help}"))
            .unwrap_or_default();
        Mistake {
            offset: error.span().start,
            message: format!("{error}{help}"),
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

/// Runs `process` on the input, and prints its result or its mistakes.
pub fn run(
    argument: Option<String>,
    process: impl FnOnce(&str) -> Result<String, Vec<Mistake>>,
) -> ExitCode {
    let outcome = read(argument).and_then(|(name, text)| {
        let locate = |mistake: &Mistake| format!("{name}:{}", mistake.locate(&text));
        let output = process(&text)
            .map_err(|mistakes| mistakes.iter().map(locate).collect::<Vec<_>>().join("\n"))?;
        writeln!(std::io::stdout(), "{}", output.trim_end()).map_err(|error| error.to_string())
    });
    outcome
        .inspect_err(|report| eprintln!("{report}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
