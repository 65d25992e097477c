//! The record of the `keys` column, through which a terminal is found by its text.

/// What one piece of `key_text` is.
#[derive(Clone, Copy)]
pub(crate) struct Key {
    pub(crate) terminal: usize,
    /// The text is the terminal's name, and not its literal.
    pub(crate) is_name: bool,
}

impl Key {
    pub(crate) const fn pack(self) -> u32 {
        (self.terminal as u32) << 1 | self.is_name as u32
    }

    pub(crate) const fn read(word: u32) -> Self {
        Key {
            terminal: (word >> 1) as usize,
            is_name: word & 1 == 1,
        }
    }
}
