//! Tells which characters are safe to print.

/// Whether `character` could move the cursor, begin a line, or reverse the text after it.
pub(crate) fn is_disruptive(character: char) -> bool {
    let is_separator_or_direction = matches!(
        character,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
    );
    character.is_control() || is_separator_or_direction
}
