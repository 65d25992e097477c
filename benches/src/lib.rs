//! A second copy of the core, built from its sources, so that single passes can be timed without
//! being public.

#![allow(dead_code, unused_imports, reason = "only two passes are called")]

extern crate alloc;

#[path = "../../grammar-core/src/compile/mod.rs"]
mod compile;
#[path = "../../grammar-core/src/runtime/mod.rs"]
mod runtime;
#[path = "../../grammar-core/src/tables/mod.rs"]
mod tables;
#[path = "../../grammar-core/src/util/mod.rs"]
mod util;

use std::borrow::Cow;
use std::hint::black_box;
use std::time::{Duration, Instant};

use compile::analysis::sets::{self, SetPool, Setting};
pub use compile::grammar::Grammar;
use compile::options::{Epsilon, Lists};
use compile::{epsilon, lower};

/// How long two of the passes took.
pub struct PassTimes {
    /// Default ε-removal, with the origins of the productions.
    pub epsilon: Duration,
    /// FIRST and FOLLOW.
    pub sets: Duration,
}

/// Times the passes on a grammar that has no error and no rule that derives nothing.
pub fn time_passes(grammar: &Grammar) -> PassTimes {
    let resolved = grammar.resolve(&mut Vec::new());
    let plain = lower::lower(&resolved, Lists::Right).expect("a grammar within the limits");
    let start = Instant::now();
    let removal = epsilon::remove(
        Cow::Borrowed(&plain),
        &resolved.starts,
        Epsilon::Balanced,
        epsilon::cut::Tails::Shared,
    );
    let removal = black_box(removal).expect("a grammar within the limits");
    let middle = Instant::now();
    let setting = Setting::written(&resolved, &removal.plain, &removal.derives);
    black_box(sets::solve(
        &removal.plain.bnf,
        &setting,
        &mut SetPool::default(),
    ))
    .expect("sets within the limit");
    PassTimes {
        epsilon: middle - start,
        sets: middle.elapsed(),
    }
}
