//! Times closures with Criterion, and collects figures beside their targets.

use std::time::{Duration, Instant};

use criterion::Criterion;

const ROUNDS: usize = 6;

/// Times `work` on `input`. Dropping the output is not timed.
pub fn time<I, O>(input: I, work: impl FnOnce(I) -> O) -> Duration {
    let (input, start) = (std::hint::black_box(input), Instant::now());
    let _output = std::hint::black_box(work(input));
    start.elapsed()
}

pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    /// No target: a speed-up that is only shown.
    SpeedUp,
}

pub struct Report {
    criterion: Criterion,
    lines: Vec<String>,
}

impl Report {
    pub fn new() -> Self {
        let output = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("target/criterion");
        let criterion = Criterion::default().output_directory(&output).sample_size(10).nresamples(2000);
        Report {
            criterion: criterion.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(400)),
            lines: Vec::new(),
        }
    }

    /// The quickest time of each side, in milliseconds. Other work on the machine only adds to a time, and the sides
    /// take turns, so that a slow spell meets them all.
    pub fn quickest<const SIDES: usize>(&mut self, sides: [(&str, &dyn Fn() -> Duration); SIDES]) -> [f64; SIDES] {
        let mut quickest = [Duration::MAX; SIDES];
        for _ in 0..ROUNDS {
            for ((name, once), best) in sides.iter().zip(&mut quickest) {
                self.criterion.bench_function(name, |bencher| {
                    bencher
                        .iter_custom(|count| (0..count).map(|_| once()).inspect(|&time| *best = time.min(*best)).sum())
                });
            }
        }
        quickest.map(|time| time.as_secs_f64() * 1e3)
    }

    pub fn add(&mut self, work: &str, measured: String, figure: f64, unit: &str, target: Target) {
        let verdict = |is_met: bool| if is_met { "met" } else { "MISSED" };
        let target = match target {
            Target::AtMost(limit) => format!("at most {limit}: {}", verdict(figure <= limit)),
            Target::AtLeast(limit) => format!("at least {limit}: {}", verdict(figure >= limit)),
            Target::SpeedUp => String::from("none"),
        };
        self.lines.push(format!("| {work} | {measured} | {figure:.2}{unit} | {target} |"));
    }

    /// Compares our milliseconds with a peer's: as a share of its time, or as a speed-up, whichever the target is.
    pub fn compare(&mut self, work: &str, ours: f64, theirs: f64, target: Target) {
        let decimals = if ours < 100.0 { 2 } else { 0 };
        let measured = format!("{ours:.decimals$} ms against {theirs:.decimals$} ms");
        match target {
            Target::AtMost(_) => self.add(work, measured, ours / theirs, "× the time", target),
            Target::AtLeast(_) | Target::SpeedUp => self.add(work, measured, theirs / ours, "× as fast", target),
        }
    }

    pub fn print(&self) {
        println!("\n| Work | Measured | Figure | Target |\n|---|---|---|---|\n{}", self.lines.join("\n"));
    }
}
