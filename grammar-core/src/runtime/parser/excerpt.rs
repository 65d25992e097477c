//! Shows a syntax error in its line of the source.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use crate::util::lines::{LinePosition, Lines};
use crate::util::width::{is_disruptive, width};

/// A long line is clipped to this many characters on each side of the start of the span.
const REACH: usize = 80;

pub(super) struct Excerpt<'e> {
    pub(super) lines: &'e Lines<'e>,
    pub(super) span: Range<usize>,
    pub(super) message: &'e str,
    pub(super) help: Option<&'e str>,
    pub(super) help_span: Range<usize>,
}

/// `character`, or a replacement if it is not safe to print.
pub(super) fn visible(character: char) -> char {
    if is_disruptive(character) && character != '\t' {
        '\u{fffd}'
    } else {
        character
    }
}

/// Appends `fill` for each column that `text` takes. Tabs are kept, so that they line up at any tab
/// width.
fn push_under(marks: &mut String, text: &str, fill: char) {
    for character in text.chars() {
        match character {
            '\t' => marks.push('\t'),
            _ => marks.extend(core::iter::repeat_n(fill, width(character))),
        }
    }
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = self.lines.position(self.span.start);
        let LinePosition {
            line: number,
            before,
            after,
            ..
        } = position;
        // The message of an action may quote the text as it is.
        let keep_line_break = |character: char| {
            if character == '\n' {
                character
            } else {
                visible(character)
            }
        };
        let message: String = self.message.chars().map(keep_line_break).collect();
        writeln!(f, "{position}: {message}")?;

        let first = before
            .char_indices()
            .nth_back(REACH - 1)
            .map_or(0, |(at, _)| at);
        let mut line = String::from(if first > 0 { "…" } else { "" });
        line.extend(before[first..].chars().map(visible));
        let mut marks = String::new();
        push_under(&mut marks, &line, ' ');

        let shown = after.char_indices().take(REACH);
        let marked: String = shown
            .clone()
            .filter(|&(at, _)| at < self.span.len())
            .map(|(_, character)| visible(character))
            .collect();
        let indent = marks.len();
        push_under(&mut marks, marked.trim_end(), '^');
        if !marks[indent..].starts_with('^') {
            marks.insert(indent, '^');
        }
        line.extend(shown.map(|(_, character)| visible(character)));
        line.extend(after.chars().nth(REACH).map(|_| '…'));

        let gutter = " ".repeat(number.to_string().len());
        write!(f, "{number} | {line}\n{gutter} | {marks}")?;
        let Some(help) = self.help else { return Ok(()) };
        write!(f, "\n{gutter} = help: {help}")?;
        // A repair just before the error needs no place of its own.
        let between = self.lines.source.get(self.help_span.start..self.span.start);
        if between.is_some_and(|text| {
            text.contains(|character: char| {
                matches!(character, '\n' | '\r') || !character.is_whitespace()
            })
        }) {
            write!(f, " at {}", self.lines.position(self.help_span.start))?;
        }
        Ok(())
    }
}
