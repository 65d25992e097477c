//! Times single passes, so that the benchmarks can compare them without their being public.

use std::borrow::Cow;
use std::hint::black_box;
use std::time::{Duration, Instant};

use super::epsilon::{self, cut::Tails};
use super::grammar::Grammar;
use super::lower;
use super::options::{Epsilon, Lists};
use super::stage::sets::StageSets;

/// How long two of the passes took.
pub struct PassTimes {
    /// Default ε-removal, with the origins of the productions.
    pub epsilon: Duration,
    /// FIRST and FOLLOW.
    pub sets: Duration,
}

/// Times the passes on a grammar whose rules all derive a sentence. It is `None` past a limit.
#[inline]
pub fn time_passes(grammar: &Grammar) -> Option<PassTimes> {
    let resolved = grammar.resolve(&mut Vec::new());
    let plain = lower::lower(&resolved, Lists::Right).ok()?;

    let start = Instant::now();
    let removal = epsilon::remove(
        Cow::Borrowed(&plain),
        &resolved.starts,
        Epsilon::Balanced,
        Tails::Shared,
    );
    let removal = black_box(removal).ok()?;
    let middle = Instant::now();
    black_box(StageSets::new(&resolved, &removal.plain, &removal.derives)).ok()?;
    Some(PassTimes {
        epsilon: middle - start,
        sets: middle.elapsed(),
    })
}
