// The start of each program that times a job on text. Its argument names the job.

/// The contents of the files that `files.txt` lists.
fn texts() -> Vec<String> {
    let list = std::fs::read_to_string("files.txt").unwrap();
    list.lines().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

/// Prints the milliseconds of the quickest pass over the files. Dropping the results is timed too.
fn time<T>(passes: usize, mut work: impl FnMut(&str) -> T) {
    let texts = texts();
    let pass = |_| {
        let start = std::time::Instant::now();
        texts.iter().for_each(|text| drop(std::hint::black_box(work(text))));
        start.elapsed()
    };
    print!("{}", (0..passes).map(pass).min().unwrap().as_secs_f64() * 1e3);
}

fn job() -> String {
    std::env::args().nth(1).unwrap()
}

/// Uses the kind and the span of each token, so that a lexer can leave out neither.
fn digest(tokens: impl Iterator<Item = (usize, std::ops::Range<usize>)>) -> usize {
    tokens.fold(0, |sum, (kind, span)| sum + kind + (span.start ^ span.end))
}

fn peak_bytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next());
    kilobytes.map_or(f64::NAN, |number| number.parse::<f64>().unwrap() * 1024.0)
}

/// Prints by how many bytes a token the process grows while `work` runs on `large.txt`.
fn print_peak_bytes<T>(work: impl Fn(&str) -> T, count_tokens: impl Fn(&str) -> usize) {
    let text = std::fs::read_to_string("large.txt").unwrap();
    let before = peak_bytes();
    std::hint::black_box(work(&text));
    print!("{}", (peak_bytes() - before) / count_tokens(&text) as f64);
}
