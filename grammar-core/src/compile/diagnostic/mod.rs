//! Errors and warnings, as data.

mod kind;
mod lines;
mod location;
mod sources;
pub(crate) mod wording;

use std::fmt;

pub use kind::DiagnosticKind;
pub(crate) use kind::{Allowed, LINTS};
pub(crate) use lines::Lines;
pub use location::{Location, Place, Placer, Span};
pub(crate) use sources::Sources;

/// One mistake in a grammar, or one warning about it.
///
/// *Needs the Cargo feature `std`.*
///
/// `Display` prints it with the line, the column and the source line, where the grammar came from
/// text.
///
/// ```
/// use grammar_core::{DiagnosticKind, Grammar};
///
/// let error = "terminals { item }\nlist:: item list | Eps".parse::<Grammar>().unwrap_err();
/// let diagnostic = &error.diagnostics()[0];
/// assert_eq!(diagnostic.kind(), DiagnosticKind::UndefinedName);
/// assert_eq!(diagnostic.location().map(|at| (at.line(), at.column())), Some((2, 20)));
/// assert_eq!(diagnostic.help(), "for the empty alternative, write `eps`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<DiagnosticDetails>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct DiagnosticDetails {
    kind: DiagnosticKind,
    is_warning: bool,
    message: String,
    help: String,
    span: Span,
    location: Option<Location>,
    related: Option<Related>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Related {
    label: String,
    span: Span,
    location: Option<Location>,
}

impl DiagnosticKind {
    /// A diagnostic of this kind.
    pub(crate) fn at(
        self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Diagnostic {
        let mut help: String = help.into();
        if let (DiagnosticKind::EndOfInput | DiagnosticKind::DiffersFromYacc, Some(lint)) =
            (self, self.lint_name())
        {
            help += &format!("; to keep it, put `#[grammar(allow({lint}))]` on the module");
        } else if let Some(lint) = self.lint_name() {
            let place = match self {
                DiagnosticKind::UnusedTerminal
                | DiagnosticKind::ShadowedTerminal
                | DiagnosticKind::MisleadingPattern => "declaration",
                DiagnosticKind::UnusedMode => "block",
                DiagnosticKind::UnusedLevel => "precedence level",
                _ => "rule",
            };
            help += &format!(
                "; to keep it, put `#[allow({lint})]` on the {place} or \
                 `#[grammar(allow({lint}))]` on the module"
            );
        }
        Diagnostic(Box::new(DiagnosticDetails {
            kind: self,
            is_warning: self.is_warning(),
            message: message.into(),
            help,
            span,
            location: None,
            related: None,
        }))
    }
}

impl Diagnostic {
    pub(crate) fn with_help(mut self, help: String) -> Self {
        self.0.help = help;
        self
    }

    /// Makes it an error if `is_error` holds, and otherwise a warning.
    pub(crate) fn error_if(mut self, is_error: bool) -> Self {
        self.0.is_warning = !is_error;
        self
    }

    pub(crate) fn with_related(mut self, span: Span, label: impl Into<String>) -> Self {
        if span != self.0.span {
            self.0.related = Some(Related {
                label: label.into(),
                span,
                location: None,
            });
        }
        self
    }

    /// What sort of mistake it is.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    /// Whether the grammar still compiles with it.
    pub fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    /// What is wrong. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to write instead. The wording may change between releases.
    pub fn help(&self) -> &str {
        &self.0.help
    }

    /// Where the mistake is. `None` for what did not come from text, such as an option or an added
    /// production.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// A second place that has a part in it, such as an earlier declaration, and what that part is.
    pub fn related(&self) -> Option<(&Location, &str)> {
        let related = self.0.related.as_ref()?;
        Some((related.location.as_ref()?, &related.label))
    }

    #[doc(hidden)]
    pub fn __span(&self) -> Span {
        self.0.span
    }

    #[doc(hidden)]
    pub fn __related_span(&self) -> Option<(Span, &str)> {
        self.0
            .related
            .as_ref()
            .map(|related| (related.span, related.label.as_str()))
    }
}

/// Puts `diagnostics` in the order of their places.
pub(crate) fn sort(diagnostics: &mut [Diagnostic]) {
    diagnostics.sort_by_key(|diagnostic| diagnostic.0.span.start);
}

/// Sorts `diagnostics`, and gives each its lines and columns in `sources`.
pub(crate) fn locate(mut diagnostics: Vec<Diagnostic>, sources: &Sources) -> Vec<Diagnostic> {
    sort(&mut diagnostics);
    let lines = sources.locator();
    for Diagnostic(details) in &mut diagnostics {
        details.location = lines.locate(details.span);
        if let Some(related) = &mut details.related {
            related.location = lines.locate(related.span);
        }
    }
    diagnostics
}

/// The compiler can only point at the macro's own tokens. So a place in a file is written into the
/// message, and the diagnostic is moved onto the `include`.
pub(crate) fn move_onto_includes(diagnostics: &mut [Diagnostic], sources: &Sources) {
    let locator = sources.locator();
    let relocate = |span: &mut Span, text: &mut String| {
        let Some((site, location)) = sources.site(*span).zip(locator.locate(*span)) else {
            return;
        };
        text.push('\n');
        _ = location.write_excerpt(text);
        text.pop();
        *span = site;
    };
    for Diagnostic(details) in diagnostics {
        relocate(&mut details.span, &mut details.message);
        if let Some(related) = &mut details.related {
            relocate(&mut related.span, &mut related.label);
        }
        if let Some(related) = details
            .related
            .take_if(|related| related.span == details.span)
        {
            details.message += &format!("\nnote: {}", related.label);
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_warning() {
            "warning"
        } else {
            "error"
        };
        writeln!(f, "{severity}: {}", self.message())?;
        if let Some(location) = self.location() {
            location.write_excerpt(f)?;
        }
        if let Some((location, label)) = self.related() {
            writeln!(f, "note: {label}")?;
            location.write_excerpt(f)?;
        }
        write!(f, "help: {}", self.help())
    }
}

/// Why a grammar was refused: every independent mistake in it.
///
/// *Needs the Cargo feature `std`.*
///
/// ```
/// let error = "s:: 'a' |".parse::<grammar_core::Grammar>().unwrap_err();
/// assert_eq!(error.diagnostics()[0].message(), "an alternative is blank");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>, sources: &Sources) -> Self {
        Error {
            diagnostics: locate(diagnostics, sources),
        }
    }

    /// The mistakes, in the order of their places. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, diagnostic) in self.diagnostics.iter().enumerate() {
            write!(f, "{}{diagnostic}", if position > 0 { "\n\n" } else { "" })?;
        }
        Ok(())
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show the source lines.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostic {}

impl std::error::Error for Error {}
