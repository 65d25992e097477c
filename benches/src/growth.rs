//! Time and memory at ten times the size, each as a multiple of how much input plus output grew.
//!
//! Each run is a process of its own, so that its peak memory is its own. Linear growth gives 1 and quadratic 10; the
//! target leaves room for a larger grammar falling out of the processor's caches.

use std::process::Command;
use std::time::Instant;

use grammar_core::{Grammar, Options};

use crate::grammars::{chain, generated, numbered};
use crate::report::{Report, Target};

pub const CHILD: &str = "--measure-one";

/// A name, the smaller size, and the text of a size.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 5] = [
    ("rules", 3000, |size| generated(size, 200)),
    ("rules in a chain", 5000, chain),
    ("optionals in one alternative", 2000, |size| format!("s:: {}", numbered(size, |n| format!("t{}? ", n % 100)))),
    ("terminals", 5000, |size| format!("s:: t0 {}", numbered(size, |n| format!("| t{n} ")))),
    ("errors", 3000, |size| format!("terminals {{}} {}", numbered(size, |n| format!("rule{n}:: rul{n}x | 1 ; ")))),
];

/// The process's peak resident memory in kilobytes, where Linux reports it.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}

/// Reads, checks, compiles and prints one grammar. Prints the milliseconds, the kilobytes, and the bytes in and out.
pub fn child(shape: &str, size: usize) {
    let memory_before = peak_memory();
    let text = SHAPES.iter().find(|(name, ..)| *name == shape).expect("a shape").2(size);
    let start = Instant::now();
    let output =
        text.parse::<Grammar>().and_then(|grammar| Ok((grammar.check(Options::new()), grammar.remove_epsilon()?)));
    let printed = output.map_or_else(
        |error| error.to_string(),
        |(warnings, tables)| warnings.iter().fold(tables.to_string(), |text, warning| text + warning.message()),
    );
    let memory = peak_memory().zip(memory_before).map_or(f64::NAN, |(after, before)| after - before);
    println!("{} {memory} {}", start.elapsed().as_secs_f64() * 1e3, text.len() + printed.len());
}

/// What [`child`] prints for one size.
fn measure(shape: &str, size: usize) -> [f64; 3] {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = String::from_utf8(command.args([CHILD, shape, &size.to_string()]).output().unwrap().stdout).unwrap();
    let figures: Vec<f64> = output.split_whitespace().map(|figure| figure.parse().unwrap()).collect();
    figures.try_into().expect("three figures")
}

pub fn run(report: &mut Report) {
    for (shape, size, _) in SHAPES {
        // The sizes take turns, so that a slow spell of the machine meets both.
        let rounds: Vec<[[f64; 3]; 2]> = (0..25).map(|_| [size, 10 * size].map(|size| measure(shape, size))).collect();
        let [small, large] = [0, 1].map(|side| {
            rounds.iter().map(|round| round[side]).min_by(|left, right| left[0].total_cmp(&right[0])).unwrap()
        });
        let [time, memory, data] = [0, 1, 2].map(|at| large[at] / small[at]);
        let measured = format!("time ×{time:.1}, memory ×{memory:.1}, input plus output ×{data:.1}");
        report.add(
            &format!("From {size} to {} {shape}", 10 * size),
            measured,
            time.max(memory) / data,
            "× linear",
            Target::AtMost(1.5),
        );
    }
}
