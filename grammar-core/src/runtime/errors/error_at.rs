//! An error of the user's that has a place of its own.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;
use core::ops::Range;

use crate::runtime::tree::call::Cause;

/// A place in the input, which is checked once the text is at hand.
#[derive(Clone, Debug)]
pub struct Place {
    range: Range<usize>,
    /// The range holds the addresses of a slice, and not offsets.
    is_slice: bool,
}

impl From<Range<usize>> for Place {
    fn from(range: Range<usize>) -> Self {
        Place {
            range,
            is_slice: false,
        }
    }
}

impl From<&str> for Place {
    fn from(slice: &str) -> Self {
        let start = slice.as_ptr().addr();
        Place {
            range: start..start + slice.len(),
            is_slice: true,
        }
    }
}

impl Place {
    /// Its bytes in `text`, if it is a part of that.
    pub(super) fn within(&self, text: &str) -> Option<Range<usize>> {
        let base = if self.is_slice {
            text.as_ptr().addr()
        } else {
            0
        };
        let span = self.range.start.checked_sub(base)?..self.range.end.checked_sub(base)?;
        text.get(span.clone()).and(Some(span))
    }
}

/// An error that points where you want, and may have a help and notes.
///
/// *Needs the Cargo feature `alloc`.*
///
/// An action returns it like any other error. For a check that comes after parsing,
/// [`InputError::locate`](crate::InputError::locate) gives it its line.
///
/// A place is a `Range<usize>` of bytes, or a `&str` that is a slice of the input. One that is not
/// in the text counts as none: the error then has the span of its alternative, and a note has that
/// of its error.
///
/// ```
/// # #[cfg(feature = "alloc")] {
/// use grammar_core::{ErrorAt, InputError};
///
/// let text = "a = 1, a = 2";
/// let error = ErrorAt::new(7..8, "`a` is set twice").note(&text[..1], "first set here");
/// assert_eq!(InputError::locate(text, [error])[0].to_string(), "\
/// 1:8: `a` is set twice
/// 1 | a = 1, a = 2
///   |        ^
/// 1:1: note: first set here
/// 1 | a = 1, a = 2
///   | ^");
/// # }
/// ```
#[derive(Debug)]
pub struct ErrorAt {
    pub(super) place: Place,
    pub(super) error: Cause,
    pub(super) help: Option<String>,
    pub(super) notes: Vec<(Place, String)>,
}

impl ErrorAt {
    /// `error` is whatever `?` takes in an action, such as a `&str`, a `String` or an error type.
    pub fn new(place: impl Into<Place>, error: impl Into<Cause>) -> Self {
        ErrorAt {
            place: place.into(),
            error: error.into(),
            help: None,
            notes: Vec::new(),
        }
    }

    /// Sets the help, which says what to do about the error.
    #[must_use]
    pub fn help(mut self, text: impl fmt::Display) -> Self {
        self.help = Some(text.to_string());
        self
    }

    /// Adds a further place, such as an earlier definition.
    #[must_use]
    pub fn note(mut self, place: impl Into<Place>, text: impl fmt::Display) -> Self {
        self.notes.push((place.into(), text.to_string()));
        self
    }
}

impl fmt::Display for ErrorAt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl Error for ErrorAt {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.error.source()
    }
}
