//! Places in a grammar's source.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::lines::Lines;
use crate::util::printable::is_disruptive;
use unicode_width::UnicodeWidthStr;

/// A stretch of the source: bytes of a text, or indices of the macro's tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte or token.
    pub start: u32,
    /// One past the last.
    pub end: u32,
}

impl Span {
    /// The place of what has no source.
    pub const NOWHERE: Span = Span {
        start: u32::MAX,
        end: u32::MAX,
    };

    pub(crate) fn of(range: Range<usize>) -> Span {
        Span {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// From the start of `self` to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end,
        }
    }

    /// Returns this span, moved by `base`.
    pub(crate) fn shifted(self, base: u32) -> Span {
        Span {
            start: self.start + base,
            end: self.end + base,
        }
    }

    /// The inverse of [`shifted`](Self::shifted).
    pub(crate) fn within(self, base: u32) -> Span {
        Span::of((self.start - base) as usize..(self.end - base) as usize)
    }

    /// The span as indices.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Where a token starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The line, from one.
    pub line: usize,
    /// The column in characters, from one.
    pub column: usize,
    /// The number of its characters, if it is one token on one line.
    pub length: usize,
}

/// Finds where a span starts, if that is known. The layout of a grammar only ever decides which
/// error it gets.
pub type Placer<'a> = &'a dyn Fn(Span) -> Option<Place>;

/// A place in a grammar's text.
///
/// *Needs the Cargo feature `std`.*
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub(super) span: Span,
    pub(super) line: usize,
    pub(super) column: usize,
    /// The source line, clipped if it is long.
    pub(super) excerpt: String,
    /// The characters of `excerpt` to underline.
    pub(super) underline: Range<usize>,
    pub(super) file: Option<PathBuf>,
    /// The `include`s in other files that lead here, the innermost first.
    pub(super) includes: Vec<Location>,
}

impl Location {
    /// The line, from one. LF, CRLF and CR each end a line.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from one.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The file, unless the grammar was parsed from a string.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub(super) fn place(&self) -> Place {
        Place {
            line: self.line,
            column: self.column,
            length: self.underline.len(),
        }
    }

    /// The bytes of the text, as UTF-8.
    pub fn bytes(&self) -> Range<usize> {
        self.span.range()
    }

    pub(super) fn write_excerpt(&self, f: &mut impl fmt::Write) -> fmt::Result {
        let gutter = " ".repeat(self.line.to_string().len());
        let columns = |range: Range<usize>| -> usize {
            let characters = self.excerpt.chars().take(range.end).skip(range.start);
            String::from_iter(characters).width()
        };
        writeln!(f, "{gutter}--> {self}")?;
        writeln!(f, "{} | {}", self.line, self.excerpt)?;
        writeln!(
            f,
            "{gutter} | {}{}",
            " ".repeat(columns(0..self.underline.start)),
            "^".repeat(columns(self.underline.clone()).max(1))
        )?;
        self.includes
            .iter()
            .try_for_each(|include| writeln!(f, "{gutter} = included from {include}"))
    }
}

/// Prints `file:line:column`, or without a file `line 1, column 2`.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{}:{}:{}", file.display(), self.line, self.column),
            None => write!(f, "line {}, column {}", self.line, self.column),
        }
    }
}

/// How many characters an excerpt shows on each side of the start of its span.
const REACH: usize = 80;

impl Lines<'_> {
    pub(crate) fn place(&self, span: Span) -> Option<Place> {
        self.locate(span).map(|location| location.place())
    }

    pub(crate) fn locate(&self, span: Span) -> Option<Location> {
        self.source.get(span.range())?;
        let position = self.position(span.range().start);
        let visible = |character: char| {
            if is_disruptive(character) {
                ' '
            } else {
                character
            }
        };
        let mut before: Vec<char> = position.before.chars().rev().take(REACH).collect();
        before.reverse();
        let after = position.after.char_indices().take(REACH);
        let underlined = after
            .clone()
            .filter(|(offset, _)| *offset < span.range().len())
            .count();
        Some(Location {
            file: None,
            includes: Vec::new(),
            span,
            line: position.line,
            column: position.column,
            underline: before.len()..before.len() + underlined,
            excerpt: before
                .into_iter()
                .chain(after.map(|(_, character)| character))
                .map(visible)
                .collect(),
        })
    }
}
