//! Errors with their lines and columns, for an application to show.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;
use core::ops::{Deref, Range};

use super::error_at::ErrorAt;
use super::excerpt::{Excerpt, Note};
use super::lines::Lines;
use super::mistake::Mistake;
use super::symbols::Symbols;
use super::wording::{self, rest_unchecked};
use crate::runtime::tree::call::Cause;
use crate::runtime::tree::input::Input;
use crate::util::search::sorted;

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
pub struct InputErrors(pub(crate) Vec<InputError>);

/// One of [`InputErrors`]. `Display` gives its line and column, the message, that line with the
/// span marked, the help, and each note in its line.
///
/// *Needs the Cargo feature `alloc`.*
pub struct InputError {
    span: Range<usize>,
    line: usize,
    column: usize,
    message: String,
    help: Option<String>,
    help_span: Range<usize>,
    notes: Vec<Note>,
    opened_at: Option<Range<usize>>,
    shown: String,
    cause: Option<Cause>,
}

/// The error of an action, with the span of its node.
pub(crate) type Failure = (Range<usize>, Cause);

/// Gives the lines of syntax errors and of the `failures` of actions, and puts them in the order of
/// the text. No more than `max_errors` are kept. The other arguments are those of
/// [`wording::word`].
#[cold]
pub(crate) fn collect(
    symbols: &dyn Symbols,
    input: &Input,
    text: &str,
    mistakes: Vec<Mistake>,
    failures: Vec<Failure>,
) -> Vec<InputError> {
    let mut errors: Vec<InputError> = Vec::new();
    let has_failures = !failures.is_empty();
    for worded in wording::word(symbols, input, Some(text), mistakes) {
        let opened_at = worded.mistake.opener.clone().map(|(_, span)| span);
        errors.push(InputError {
            opened_at,
            ..worded.with_excerpt(text, InputError::new)
        });
    }
    let lines = Lines::new(text.len());
    for (span, cause) in failures {
        errors.push(InputError::of_action(text, &lines, span, cause));
    }
    let (mut errors, most) = (
        sorted(errors, |error| error.span.start),
        symbols.max_errors(),
    );
    if has_failures && errors.len() >= most {
        errors.truncate(most);
        let last = &mut errors[most - 1];
        (last.help, last.help_span) = (Some(rest_unchecked(most)), last.span());
        let InputError {
            message,
            help,
            notes,
            ..
        } = &*last;
        last.shown = Excerpt {
            text,
            lines: &lines,
            span: last.span(),
            message,
            help: help.as_deref(),
            help_span: last.span(),
            notes,
        }
        .show();
    }
    errors
}

impl InputError {
    fn new(excerpt: &Excerpt<'_>) -> Self {
        let position = excerpt.lines.position(excerpt.text, excerpt.span.start);
        InputError {
            span: excerpt.span.clone(),
            line: position.line,
            column: position.column,
            message: excerpt.message.into(),
            help: excerpt.help.map(String::from),
            help_span: excerpt.help_span.clone(),
            notes: Vec::new(),
            opened_at: None,
            shown: excerpt.show(),
            cause: None,
        }
    }

    /// The error has `span`, unless it is an [`ErrorAt`] with a place in the text.
    fn of_action(text: &str, lines: &Lines, mut span: Range<usize>, mut cause: Cause) -> Self {
        let (mut help, mut notes): (Option<String>, Vec<Note>) = (None, Vec::new());
        let cause = loop {
            let located = match cause.downcast::<ErrorAt>() {
                Ok(located) => *located,
                Err(plain) => break plain,
            };
            span = located.place.within(text).unwrap_or(span);
            help = help.or(located.help);
            for (place, note) in located.notes {
                notes.push((place.within(text).unwrap_or(span.clone()), note));
            }
            cause = located.error;
        };
        let (message, help, help_span) = (&cause.to_string(), help.as_deref(), span.clone());
        let error = InputError::new(&Excerpt {
            text,
            lines,
            span,
            message,
            help,
            help_span,
            notes: &notes,
        });
        InputError {
            notes,
            cause: Some(cause),
            ..error
        }
    }

    /// Gives the errors of your own checks their lines in `text`, and puts them in its order, so
    /// that they print as the parser's do. One whose place is not in the text is put at its start.
    pub fn locate(text: &str, errors: impl IntoIterator<Item = ErrorAt>) -> Vec<InputError> {
        let lines = Lines::new(text.len());
        let convert = |error: ErrorAt| InputError::of_action(text, &lines, 0..0, error.into());
        sorted(errors.into_iter().map(convert).collect(), |error| {
            error.span.start
        })
    }

    /// The bytes of the token that cannot come, of the alternative whose action has failed, or of
    /// the place that an [`ErrorAt`] names.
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

    /// The repair of a syntax error in words, such as "insert `)`", or the help of an [`ErrorAt`].
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The bytes that [`help`](Self::help) speaks of. Without a place of its own, they are those of
    /// the error.
    pub fn help_span(&self) -> Range<usize> {
        self.help_span.clone()
    }

    /// The further places of an [`ErrorAt`], each with its text.
    pub fn notes(&self) -> impl ExactSizeIterator<Item = (Range<usize>, &str)> + Clone {
        self.notes
            .iter()
            .map(|(span, note)| (span.clone(), note.as_str()))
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
    /// The error that the action or `FromStr` gave. For an [`ErrorAt`], it is the error inside
    /// that.
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.cause.as_ref()?)
    }
}
