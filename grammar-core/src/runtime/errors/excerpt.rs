//! Shows an error in its line of the source.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::lines::{Lines, first_offset, valid_offset};
use crate::util::printable::is_disruptive;

/// A long line is clipped to this many characters on each side of the start of the span.
const REACH: usize = 80;

/// A message, a help or a note is cut after this many characters, since an action may have put any
/// amount of the input into it.
const LONGEST_WORDS: usize = 1000;

/// A further place of an error, and what there is to say about it.
pub(super) type Note = (Range<usize>, String);

pub(super) struct Excerpt<'e> {
    pub(super) text: &'e str,
    pub(super) lines: &'e Lines,
    pub(super) span: Range<usize>,
    pub(super) message: &'e str,
    pub(super) help: Option<&'e str>,
    pub(super) help_span: Range<usize>,
    pub(super) notes: &'e [Note],
}

/// `character`, or a replacement if it is not safe to print.
pub(super) fn visible(character: char) -> char {
    if is_disruptive(character) && character != '\t' {
        '\u{fffd}'
    } else {
        character
    }
}

/// The first `most` characters of `text`, made safe to print, and `…` if there are more.
fn clipped(text: &str, most: usize, keeps_line_breaks: bool) -> String {
    let mut shown = String::new();
    for (index, character) in text.chars().enumerate() {
        if index == most {
            shown.push('…');
            break;
        }
        shown.push(if character == '\n' && keeps_line_breaks {
            character
        } else {
            visible(character)
        });
    }
    shown
}

/// Appends `fill` for each column that `text` takes. Tabs are kept, so that they line up at any tab
/// width.
fn push_under(marks: &mut String, text: &str, fill: char) {
    for (index, piece) in text.split('\t').enumerate() {
        if index > 0 {
            marks.push('\t');
        }
        (0..piece.width()).for_each(|_| marks.push(fill));
    }
}

/// The number of bytes in the first `REACH` of `characters` and one more, up to a line break.
fn bytes_in_reach(characters: &mut dyn Iterator<Item = char>) -> usize {
    let line = characters.take_while(|character| !matches!(character, '\n' | '\r'));
    line.take(REACH + 1).map(char::len_utf8).sum()
}

impl Excerpt<'_> {
    pub(super) fn show(&self) -> String {
        let mut shown = self.in_line(&self.span, &clipped(self.message, LONGEST_WORDS, true));
        if let Some(help) = self.help {
            let gutter = gutter(self.lines.position(self.text, self.span.start).line);
            shown += &format!("\n{gutter} = help: {}", clipped(help, LONGEST_WORDS, false));
            // A repair just before the error needs no place of its own.
            let between = self.text.get(self.help_span.start..self.span.start);
            let is_elsewhere = between.map_or(self.help_span.start > self.span.end, |text| {
                text.contains(|character: char| {
                    matches!(character, '\n' | '\r') || !character.is_whitespace()
                })
            });
            if is_elsewhere {
                shown += &format!(
                    " at {}",
                    self.lines.position(self.text, self.help_span.start)
                );
            }
        }
        for (span, note) in self.notes {
            shown.push('\n');
            shown += &self.in_line(
                span,
                &format!("note: {}", clipped(note, LONGEST_WORDS, false)),
            );
        }
        shown
    }

    /// The position of `span` with `words`, and then its line with the span marked.
    fn in_line(&self, span: &Range<usize>, words: &str) -> String {
        let position = self.lines.position(self.text, span.start);
        let (before, after) = self.text.split_at(valid_offset(self.text, span.start));
        let before = &before[first_offset(self.text)..];
        let before = &before[before.len() - bytes_in_reach(&mut before.chars().rev())..];
        let after = &after[..bytes_in_reach(&mut after.chars())];

        let is_clipped = before.chars().nth(REACH).is_some();
        let mut line = String::new();
        for (index, character) in before.chars().enumerate() {
            line.push(if index == 0 && is_clipped {
                '…'
            } else {
                visible(character)
            });
        }
        let mut marks = String::new();
        push_under(&mut marks, &line, ' ');
        let mut marked = String::new();
        for (_, character) in after
            .char_indices()
            .take(REACH)
            .take_while(|&(at, _)| at < span.len())
        {
            marked.push(visible(character));
        }
        let mut carets = String::new();
        push_under(&mut carets, marked.trim_end(), '^');
        let first_caret = if carets.starts_with('^') { "" } else { "^" };
        let (number, after) = (position.line, clipped(after, REACH, false));
        format!(
            "{position}: {words}\n{number} | {line}{after}\n{} | {marks}{first_caret}{carets}",
            gutter(number)
        )
    }
}

/// A space for each digit of `line`.
fn gutter(line: usize) -> &'static str {
    &"                    "[..=line.ilog10() as usize]
}
