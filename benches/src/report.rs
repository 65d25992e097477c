//! Times closures, and collects figures beside their targets.

use std::time::{Duration, Instant};

const ROUNDS: usize = 6;
/// In each round, a side runs again and again for this long.
const TURN: Duration = Duration::from_millis(300);

/// Times `work` on `input`. Dropping the output is not timed.
pub fn time<I, O>(input: I, work: impl FnOnce(I) -> O) -> Duration {
    let (input, start) = (std::hint::black_box(input), Instant::now());
    let _output = std::hint::black_box(work(input));
    start.elapsed()
}

/// The quickest time of each side. They take turns, and `time` is given the side and the round.
pub fn side_by_side<const SIDES: usize>(
    rounds: usize,
    time: impl Fn(usize, usize) -> f64,
) -> [f64; SIDES] {
    (0..rounds).fold([f64::MAX; SIDES], |best, round| {
        std::array::from_fn(|side| best[side].min(time(side, round)))
    })
}

pub enum Target {
    /// No target: a cost that is only shown.
    Cost,
    AtMost(f64),
    AtLeast(f64),
}

pub struct Report {
    lines: Vec<String>,
}

impl Report {
    pub fn new() -> Self {
        Report { lines: Vec::new() }
    }

    /// The quickest time of each side, in milliseconds. Other work on the machine only adds to a
    /// time, and the sides take turns, so that a slow spell meets them all.
    pub fn quickest<const SIDES: usize>(
        &self,
        sides: [&dyn Fn() -> Duration; SIDES],
    ) -> [f64; SIDES] {
        side_by_side(ROUNDS, |side, _| {
            let (start, first) = (Instant::now(), sides[side]());
            std::iter::repeat_with(sides[side])
                .take_while(|_| start.elapsed() < TURN)
                .fold(first, Duration::min)
                .as_secs_f64()
                * 1e3
        })
    }

    /// Says in the table that something was not measured.
    pub fn skip(&mut self, work: &str, reason: &str) {
        self.lines
            .push(format!("| {work} | skipped: {reason} | | |"));
    }

    pub fn add(&mut self, work: &str, measured: String, figure: f64, unit: &str, target: Target) {
        let verdict = |is_met: bool| if is_met { "met" } else { "MISSED" };
        let target = match target {
            Target::AtMost(limit) => format!("at most {limit}: {}", verdict(figure <= limit)),
            Target::AtLeast(limit) => format!("at least {limit}: {}", verdict(figure >= limit)),
            Target::Cost => String::from("none"),
        };
        self.lines.push(format!(
            "| {work} | {measured} | {figure:.2}{unit} | {target} |"
        ));
        eprint!(".");
    }

    /// Compares our milliseconds with a peer's: as a share of its time, or as a speed-up, whichever
    /// the target is.
    pub fn compare(&mut self, work: &str, ours: f64, theirs: f64, target: Target) {
        let decimals = if ours < 100.0 { 2 } else { 0 };
        let measured = format!("{ours:.decimals$} ms against {theirs:.decimals$} ms");
        match target {
            Target::AtMost(_) | Target::Cost => {
                self.add(work, measured, ours / theirs, "× the time", target)
            }
            Target::AtLeast(_) => self.add(work, measured, theirs / ours, "× as fast", target),
        }
    }

    pub fn print(&self) {
        println!(
            "\n| Work | Measured | Figure | Target |\n|---|---|---|---|\n{}",
            self.lines.join("\n")
        );
    }
}
