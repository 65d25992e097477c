//! Explains the conflicts of both tables, in terms of the written alternatives.
//!
//! A back end gives its conflicts as data. This folder groups the unresolved ones by cause, finds
//! an input for each, tries its help, and writes the message.

mod juxtaposition;
mod operators;
pub(super) mod predictive;
pub(super) mod shift_reduce;
pub(super) mod trial;

use super::diagnostic::wording::with_commas;
use super::diagnostic::{self, Diagnostic};

/// One compilation shows at most this many conflicts.
const MOST_SHOWN: usize = 20;

/// The first of `found`, and then one that counts the others.
pub(super) fn abridged(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if found.len() > MOST_SHOWN + 1 {
        diagnostic::sort(&mut found);
        let others = found.split_off(MOST_SHOWN);
        let message = format!(
            "{} more conflicts are not shown, from here on",
            with_commas(others.len() as u64)
        );
        found.push(others[0].kind().at(
            others[0].__span(),
            message,
            "resolve those above, since one cause often has several",
        ));
    }
    found
}
