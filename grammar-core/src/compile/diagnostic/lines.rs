//! Turns offsets into lines and columns. LF, CRLF and CR each end a line.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::tables::work::count_steps;

/// An index of a text. Each lookup takes logarithmic time, however long its line is.
pub(crate) struct Lines<'a> {
    pub(crate) source: &'a str,
    /// The byte at which each line starts. The first line starts after any byte-order mark.
    starts: Vec<usize>,
    /// How many characters come before each multiple of `BLOCK` bytes.
    checkpoints: Vec<usize>,
}

/// A place in a text. It prints as `line:column`.
#[derive(Clone, Copy)]
pub(crate) struct LinePosition<'a> {
    /// The line, from one.
    pub(crate) line: usize,
    /// The column in characters, from one.
    pub(crate) column: usize,
    /// The text of the line before the place.
    pub(crate) before: &'a str,
    /// The rest of the line, without its line break.
    pub(crate) after: &'a str,
}

const BLOCK: usize = 256;

fn count_characters(bytes: &[u8]) -> usize {
    count_steps(bytes.len());
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

impl<'a> Lines<'a> {
    pub(crate) fn new(source: &'a str) -> Self {
        let bytes = source.as_bytes();
        let ends_line = |at: usize| {
            bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
        };
        let mut starts: Vec<usize> =
            vec![source.len() - source.strip_prefix('\u{feff}').unwrap_or(source).len()];
        starts.extend(
            (0..bytes.len())
                .filter(|&at| ends_line(at))
                .map(|at| at + 1),
        );
        let mut checkpoints: Vec<usize> = vec![0];
        for (block, bytes) in bytes.chunks(BLOCK).enumerate() {
            checkpoints.push(checkpoints[block] + count_characters(bytes));
        }
        Lines {
            source,
            starts,
            checkpoints,
        }
    }

    fn characters_before(&self, byte: usize) -> usize {
        self.checkpoints[byte / BLOCK]
            + count_characters(&self.source.as_bytes()[byte / BLOCK * BLOCK..byte])
    }

    /// The place of `offset`. One that lies outside the text, inside a character or inside a line
    /// break is moved to the nearest place before it.
    pub(crate) fn position(&self, offset: usize) -> LinePosition<'a> {
        let source = self.source;
        let offset = (0..=offset.min(source.len())).rfind(|&at| source.is_char_boundary(at));
        let offset = offset.unwrap_or(0).max(self.starts[0]);
        let line = self.starts.partition_point(|&start| start <= offset);
        let start = self.starts[line - 1];
        let end = self.starts.get(line).copied().unwrap_or(source.len());
        let text = source[start..end].trim_end_matches(['\n', '\r']);
        let (before, after) = text.split_at((offset - start).min(text.len()));
        LinePosition {
            line,
            column: self.characters_before(start + before.len()) - self.characters_before(start)
                + 1,
            before,
            after,
        }
    }
}

impl fmt::Display for LinePosition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
