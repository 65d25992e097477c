//! Takes pieces off the front of a text, for the two lexers.

/// The part of a text that has not been read.
pub(crate) trait Unread<'a> {
    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str;
    fn eat(&mut self, prefix: &str) -> bool;
    fn bump(&mut self) -> Option<char>;
}

impl<'a> Unread<'a> for &'a str {
    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let length = self.find(|character| !accepts(character));
        let (taken, rest) = self.split_at(length.unwrap_or(self.len()));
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
