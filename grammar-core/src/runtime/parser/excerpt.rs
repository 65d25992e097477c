//! Shows a syntax error in its line of the source.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use super::width::width;

/// A long line is clipped to this many characters on each side of the start of the span.
const REACH: usize = 80;

pub(super) struct Excerpt<'e> {
    pub(super) text: &'e str,
    pub(super) span: Range<usize>,
    pub(super) message: &'e str,
    pub(super) help: Option<&'e str>,
    pub(super) help_span: Range<usize>,
}

/// A place in a text, with the line around it. The line has no line break and no byte-order mark.
struct LinePosition<'e> {
    number: usize,
    before: &'e str,
    after: &'e str,
}

impl<'e> LinePosition<'e> {
    /// An `offset` that does not fit the text is moved back until it does.
    fn new(text: &'e str, offset: usize) -> Self {
        let offset = (0..=offset.min(text.len()))
            .rfind(|&at| text.is_char_boundary(at))
            .unwrap_or(0);
        let start = text[..offset]
            .rfind('\n')
            .map_or(0, |line_break| line_break + 1);
        let end = text[offset..]
            .find('\n')
            .map_or(text.len(), |line_break| offset + line_break);
        let line = &text[start..end];
        let line = line.strip_suffix('\r').unwrap_or(line);
        let (before, after) = line.split_at((offset - start).min(line.len()));
        let [before, after] = [before, after].map(|part| {
            if start == 0 {
                part.trim_start_matches('\u{feff}')
            } else {
                part
            }
        });
        LinePosition {
            number: text[..start].matches('\n').count() + 1,
            before,
            after,
        }
    }
}

impl fmt::Display for LinePosition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.number, self.before.chars().count() + 1)
    }
}

/// A control character could move the terminal's cursor.
fn visible(character: char) -> char {
    if character.is_control() && character != '\t' {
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
        let position = LinePosition::new(self.text, self.span.start);
        let LinePosition {
            number,
            before,
            after,
        } = position;
        writeln!(f, "{position}: {}", self.message)?;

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
        let between = self.text.get(self.help_span.start..self.span.start);
        if between.is_some_and(|text| {
            text.contains(|character: char| character == '\n' || !character.is_whitespace())
        }) {
            write!(
                f,
                " at {}",
                LinePosition::new(self.text, self.help_span.start)
            )?;
        }
        Ok(())
    }
}
