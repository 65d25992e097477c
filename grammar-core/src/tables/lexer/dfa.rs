//! Runs the lexer's DFA.

use super::Lexer;
use crate::tables::layout::lexer::{Accept, BYTES, DEAD, END, FirstByte, Winner};
use crate::tables::work::count_steps;
use crate::tables::{Column, Vocabulary};

/// What a run of the DFA has found.
#[derive(Clone, Copy, Default)]
pub(super) struct Scan {
    /// The longest match, and where it ends.
    pub(super) longest: Option<(Winner, usize)>,
    /// How far the text was read.
    pub(super) read_to: usize,
}

/// A run of the DFA. It has ended once its state is [`DEAD`].
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    pub(super) state: u32,
    pub(super) scan: Scan,
}

impl<'a, V: Vocabulary> Lexer<'a, V> {
    #[inline(always)]
    pub(super) fn first_byte(self, mode: u32, byte: u8) -> FirstByte {
        FirstByte::read(
            self.tables
                .lexer_first()
                .word(mode as usize * BYTES + usize::from(byte)),
        )
    }
    /// By class: the state after `state`.
    #[inline(always)]
    pub(super) fn transitions(self, state: u32) -> Column<'a> {
        let count = self.facts().class_count as usize;
        self.tables
            .lexer_transitions()
            .skip(state as usize * count)
            .take(count)
    }

    #[inline(always)]
    pub(super) fn accept(self, state: u32) -> Accept {
        Accept::read(self.tables.lexer_accepts().word(state as usize))
    }

    /// The class of the character at `at`, and its length in bytes.
    #[inline(always)]
    pub(super) fn class_at(self, text: &str, at: usize) -> (usize, usize) {
        match text.as_bytes().get(at) {
            Some(&byte) if byte.is_ascii() => {
                (self.tables.lexer_classes().get(usize::from(byte)), 1)
            }
            Some(_) => self.class_past_ascii(text, at),
            None => (END as usize, 0),
        }
    }

    #[inline(never)]
    fn class_past_ascii(self, text: &str, at: usize) -> (usize, usize) {
        let character = text[at..].chars().next().unwrap_or_default();
        let range = self
            .tables
            .lexer_ranges()
            .partition_point(|first| first <= character as usize)
            - 1;
        (
            self.tables.lexer_classes().get(BYTES + range),
            character.len_utf8(),
        )
    }

    /// Follows the patterns of `mode` through `text`, and returns the last state with its position.
    #[cfg(feature = "alloc")]
    pub(crate) fn follow(self, mode: u32, text: &str) -> (u32, usize) {
        self.run_to_end(crate::tables::layout::lexer::START + mode, text, 0)
    }

    /// Follows the patterns without a condition as far as they go, and returns the last state with
    /// its position. That state nearly always accepts, so no match is noted on the way.
    #[inline(always)]
    pub(super) fn run_to_end(self, mut state: u32, text: &str, mut at: usize) -> (u32, usize) {
        let bytes = text.as_bytes();
        let classes = self.tables.lexer_classes().take(BYTES);
        loop {
            let row = self.transitions(state);
            // Most bytes lead back to the same state, and these steps do not wait for one another.
            let (byte, next) = loop {
                let Some(&byte) = bytes.get(at) else {
                    return (state, at);
                };
                count_steps(1);
                let next = row.word(classes.get(usize::from(byte)));
                if next != state {
                    break (byte, next);
                }
                at += 1;
            };
            if next != DEAD {
                state = next;
                at += 1;
                continue;
            }
            if byte.is_ascii() {
                return (state, at);
            }
            let (class, length) = self.class_past_ascii(text, at);
            if row.word(class) == DEAD {
                return (state, at);
            }
            state = row.word(class);
            at += length;
        }
    }

    /// Continues `run` until it ends, or has read up to `limit`.
    #[inline(always)]
    pub(super) fn advance(self, run: &mut Run, text: &str, limit: usize) {
        let mut state = run.state;
        let mut at = run.scan.read_to;
        while state != DEAD && at < limit {
            count_steps(1);
            let (class, length) = self.class_at(text, at);
            let mut accept = self.accept(state);
            if let Accept::ByNext(row) = accept {
                let cell = row as usize * self.facts().class_count as usize + class;
                accept = Accept::read(self.tables.lexer_lookaheads().word(cell));
            }
            if let Accept::Pattern(winner) = accept {
                run.scan.longest = Some((winner, at));
            }
            state = self.transitions(state).word(class);
            if state != DEAD {
                at += length;
            }
        }
        run.state = state;
        run.scan.read_to = at;
    }
}
