//! Converts between offsets in bytes and the protocol's positions, which count UTF-16 units.

use std::ops::Range;

use lsp_types::Position;

pub struct Lines<'text> {
    text: &'text str,
    /// The offset at which each line starts. LF, CRLF and CR each end a line.
    starts: Vec<usize>,
}

impl<'text> Lines<'text> {
    pub fn new(text: &'text str) -> Self {
        let ends_line =
            |&(at, sign): &(usize, &str)| sign == "\n" || !text[at + 1..].starts_with('\n');
        let later = text
            .match_indices(['\n', '\r'])
            .filter(ends_line)
            .map(|(at, _)| at + 1);
        Lines {
            text,
            starts: [0].into_iter().chain(later).collect(),
        }
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let column = self.text[self.starts[line]..offset].encode_utf16().count();
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line, or of the text, is at that end.
    pub fn offset(&self, position: Position) -> usize {
        let start = *self
            .starts
            .get(position.line as usize)
            .unwrap_or(&self.text.len());
        let mut units = 0;
        let before = self.text[start..].chars().take_while(|character| {
            units += character.len_utf16();
            units <= position.character as usize && !matches!(character, '\n' | '\r')
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }
}
