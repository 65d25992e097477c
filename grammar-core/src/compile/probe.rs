//! Single passes, for the benchmarks to time beside other libraries.

use std::time::{Duration, Instant};

use crate::compile::analysis::sets::SetPool;
use crate::compile::grammar::Grammar;
use crate::compile::options::Options;
use crate::compile::{Pipeline, Scrutiny};

/// How long default ε-removal takes, origins included, and how long FIRST and FOLLOW take. `None` for a bad grammar.
pub fn time_passes(grammar: &Grammar) -> Option<(Duration, Duration)> {
    let pipeline = Pipeline { resolved: &grammar.resolve(&mut Vec::new()), options: &Options::new() };
    let plain = pipeline.lower(Scrutiny::Lenient).ok()?;
    let start = Instant::now();
    let stage = std::hint::black_box(pipeline.stage(&plain).ok()?);
    let middle = Instant::now();
    std::hint::black_box(pipeline.written_sets(&stage, &mut SetPool::new()).ok()?);
    Some((middle - start, middle.elapsed()))
}
