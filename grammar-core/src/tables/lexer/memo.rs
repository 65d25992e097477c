//! Remembers long scans, so that the lexer does not repeat them. The idea is from Reps (1998).
//!
//! With the pattern `<[^>]*>` and a text of many lines `x < y`, the scan from the first `<` reads
//! to the end and fails. The scan from the second `<` is soon in the same state at the same
//! position, so it must end in the same way. Reps keeps a table of all such pairs, which needs an
//! allocator. Here a few earlier scans are replayed beside the new one, and their states are
//! compared.

use super::Lexer;
use super::dfa::{Run, Scan};
use crate::tables::Vocabulary;
use crate::tables::layout::lexer::DEAD;

/// States are compared after every so many bytes. A shorter scan does not meet the memo.
pub(super) const STRIDE: usize = 64;

const MOST_REMEMBERED: usize = 32;

#[derive(Clone, Copy, Default)]
struct Remembered {
    /// The scan, replayed up to some position. It is of no more use once its state is [`DEAD`].
    replay: Run,
    outcome: Scan,
}

/// What the lexer has learnt about its text. It only saves time, so copies of a lexer may share it.
#[derive(Clone, Default)]
pub(crate) struct Memo {
    /// It is `None` until the first long scan, so that a lexer is cheap to make and to clone.
    scans: Option<[Remembered; MOST_REMEMBERED]>,
    /// A pattern without a condition has read up to here in vain. Before this position, all scans
    /// go through the memo.
    pub(super) failed_until: usize,
    /// `contextual` patterns are scanned even where they are refused. A copy of the lexer that is
    /// told otherwise then knows their long scans, though it does not share the memo.
    pub(super) scans_refused: bool,
    /// The bytes that were read for that.
    pub(super) read_for_refused: usize,
    /// The bytes that were searched for the ends of comments that have none.
    pub(super) searched_in_vain: usize,
}

impl Remembered {
    fn replay_to<V: Vocabulary>(&mut self, lexer: Lexer<'_, V>, text: &str, position: usize) {
        if self.outcome.read_to < position {
            *self = Remembered::default();
        }
        lexer.advance(&mut self.replay, text, position);
    }
}

impl Memo {
    /// The longest match from the start state `state` at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scan<V: Vocabulary>(
        &mut self,
        lexer: Lexer<'_, V>,
        state: u32,
        text: &str,
        start: usize,
    ) -> Scan {
        let mut run = Run {
            state,
            scan: Scan {
                longest: None,
                read_to: start,
            },
        };
        lexer.advance(&mut run, text, start + STRIDE);
        match run.state {
            DEAD => run.scan,
            _ => self.finish(lexer, text, run),
        }
    }

    /// Ends a scan that has read `STRIDE` bytes, and remembers it.
    #[inline(never)]
    fn finish<V: Vocabulary>(&mut self, lexer: Lexer<'_, V>, text: &str, begun: Run) -> Scan {
        let remembered = self.scans.get_or_insert_default();
        // No later scan is compared before this position, so these replays are never undone.
        for earlier in &mut *remembered {
            earlier.replay_to(lexer, text, begun.scan.read_to);
        }
        let mut replays = *remembered;
        let mut run = begun;
        let outcome = loop {
            let position = run.scan.read_to;
            let is_same = |earlier: &&Remembered| {
                earlier.replay.state == run.state && earlier.replay.scan.read_to == position
            };
            if let Some(Remembered { outcome, .. }) = replays.iter().find(is_same) {
                let longer = outcome.longest.filter(|&(_, end)| end >= position);
                run.scan.longest = longer.or(run.scan.longest);
                if position == begun.scan.read_to {
                    return run.scan;
                }
                break Scan {
                    read_to: outcome.read_to,
                    ..run.scan
                };
            }
            lexer.advance(&mut run, text, position + STRIDE);
            if run.state == DEAD {
                break run.scan;
            }
            for earlier in &mut replays {
                earlier.replay_to(lexer, text, run.scan.read_to);
            }
        };
        let least_useful = remembered
            .iter_mut()
            .min_by_key(|earlier| earlier.outcome.read_to);
        if let Some(slot) = least_useful {
            *slot = Remembered {
                replay: begun,
                outcome,
            };
        }
        run.scan
    }
}
