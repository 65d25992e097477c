//! Errors with their lines and columns, for an application to show.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;
use core::ops::{Deref, Range};

use super::error::SyntaxError;
use super::excerpt::Excerpt;
use crate::runtime::tree::evaluate::Cause;
use crate::tables::Vocabulary;
use crate::util::lines::Lines;

/// All that is wrong with a text: its syntax errors, or else the errors of its actions.
///
/// *Needs the Cargo feature `alloc`.*
///
/// It derefs to a slice that is never empty, in the order of the text. It borrows nothing, so `?`
/// can pass it on. `Display` and `Debug` both show each error in its line.
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// # use grammar_core::{Grammar, Options};
/// let grammar: Grammar = "call:: 'f' '(' 'x' ')'".parse()?;
/// let tables = grammar.compile(Options::new().lexer(true).shift_reduce(true))?;
/// let text = "f(\n  x $)";
/// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
/// let errors = parse.into_tree(text).unwrap_err();
/// assert_eq!((errors[0].line(), errors[0].column()), (2, 5));
/// assert_eq!(errors[0].message(), "expected `)`, but found `$`");
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct InputErrors(Vec<InputError>);

/// One of [`InputErrors`]. `Display` gives its line and column, the message, that line with the
/// span marked, and the help.
///
/// *Needs the Cargo feature `alloc`.*
pub struct InputError {
    span: Range<usize>,
    line: usize,
    column: usize,
    message: String,
    help: Option<String>,
    opened_at: Option<Range<usize>>,
    shown: String,
    cause: Option<Cause>,
}

impl InputErrors {
    #[cold]
    pub(crate) fn of_syntax<V: Vocabulary>(errors: Vec<SyntaxError<V>>, text: &str) -> Self {
        let lines = Lines::new(text);
        let convert = |mut error: SyntaxError<V>| {
            error.quote_text(&lines);
            InputError {
                opened_at: error.opened_at(),
                ..InputError::new(&error.excerpt(&lines))
            }
        };
        InputErrors(errors.into_iter().map(convert).collect())
    }

    /// `failures` has each error with its span.
    #[cold]
    pub(crate) fn of_actions(failures: Vec<(Range<usize>, Cause)>, text: &str) -> Self {
        let lines = Lines::new(text);
        let convert = |(span, cause): (Range<usize>, Cause)| {
            let excerpt = Excerpt {
                lines: &lines,
                help_span: span.clone(),
                span,
                message: &cause.to_string(),
                help: None,
            };
            InputError {
                cause: Some(cause),
                ..InputError::new(&excerpt)
            }
        };
        InputErrors(failures.into_iter().map(convert).collect())
    }
}

impl InputError {
    fn new(excerpt: &Excerpt<'_>) -> Self {
        let position = excerpt.lines.position(excerpt.span.start);
        InputError {
            span: excerpt.span.clone(),
            line: position.line,
            column: position.column,
            message: excerpt.message.into(),
            help: excerpt.help.map(String::from),
            opened_at: None,
            shown: excerpt.to_string(),
            cause: None,
        }
    }

    /// The bytes of the token that cannot come, or of the alternative whose action has failed.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line at which the span starts, from 1. LF, CRLF and CR each end a line.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which the span starts, in characters and from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The repair of a syntax error in words, such as "insert `)`".
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The bytes of the bracket that the message says is never closed.
    pub fn opened_at(&self) -> Option<Range<usize>> {
        self.opened_at.clone()
    }
}

impl Deref for InputErrors {
    type Target = [InputError];

    fn deref(&self) -> &[InputError] {
        &self.0
    }
}

impl<'e> IntoIterator for &'e InputErrors {
    type Item = &'e InputError;
    type IntoIter = core::slice::Iter<'e, InputError>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl IntoIterator for InputErrors {
    type Item = InputError;
    type IntoIter = alloc::vec::IntoIter<InputError>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl fmt::Display for InputErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            f.write_str(&error.shown)?;
        }
        Ok(())
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

/// The same as `Display`, since `main` and `unwrap` print this.
impl fmt::Debug for InputErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for InputErrors {}

impl Error for InputError {
    /// The error that the action or `FromStr` gave.
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.cause.as_ref()?)
    }
}
