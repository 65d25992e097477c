//! Takes pieces off the front of a text, for the two lexers.

/// The part of a text that has not been read.
pub(crate) trait Unread<'a> {
    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str;
    fn eat(&mut self, prefix: &str) -> bool;
    fn bump(&mut self) -> Option<char>;
}

impl<'a> Unread<'a> for &'a str {
    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let mut length = 0;
        for character in self.chars() {
            if !accepts(character) {
                break;
            }
            length += character.len_utf8();
        }
        let (taken, rest) = self.split_at(length);
        *self = rest;
        taken
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.strip_prefix(prefix).map(|rest| *self = rest).is_some()
    }

    fn bump(&mut self) -> Option<char> {
        let first = self.chars().next()?;
        *self = &self[first.len_utf8()..];
        Some(first)
    }
}

/// Whether `character` is a letter, a digit or `_`.
#[cfg(any(feature = "alloc", feature = "__lexer"))]
pub(crate) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
