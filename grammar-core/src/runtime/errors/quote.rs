//! Puts a piece of the input into a message.

use alloc::format;
use alloc::string::String;

use unicode_width::UnicodeWidthChar;

use super::excerpt::visible;
use crate::util::printable::is_disruptive;

/// A quotation is cut after this many characters.
const LONGEST: usize = 32;

fn shows_nothing(character: char) -> bool {
    character.is_whitespace() || is_disruptive(character) || character.width() == Some(0)
}

/// `text` in backticks, up to the end of its first line. If that line shows nothing, its first
/// character is named instead.
pub(super) fn quote(text: &str) -> String {
    let mut first_line = text
        .chars()
        .take(LONGEST)
        .take_while(|character| !matches!(character, '\n' | '\r'));
    let is_blank = first_line.all(shows_nothing);
    let name = match text.chars().next().filter(|_| is_blank) {
        None => return in_backticks(text),
        Some(' ') => "a space",
        Some('\t') => "a tab",
        Some('\r') if !text.starts_with("\r\n") => "a carriage return",
        Some('\n' | '\r') => "a line break",
        Some(other) => return format!("the invisible character U+{:04X}", u32::from(other)),
    };
    String::from(name)
}

fn in_backticks(text: &str) -> String {
    let mut characters = text.chars().peekable();
    let first_line =
        core::iter::from_fn(|| characters.next_if(|next| !matches!(next, '\n' | '\r')));
    let shown: String = first_line.take(LONGEST).map(visible).collect();
    let cut = characters.next().map_or("", |_| "…");
    format!("`{shown}{cut}`")
}
