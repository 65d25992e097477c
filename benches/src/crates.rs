//! Generated crates, and timed runs of cargo on them.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

pub struct Crate {
    folder: PathBuf,
}

impl Crate {
    pub fn new(name: &str, dependencies: &str) -> Self {
        let folder = Path::new(HERE).join("target/builds").join(name);
        _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("src")).unwrap();
        let package = format!("[workspace]\n[package]\nname = '{name}'\nedition = '2024'\n");
        let manifest = package + "[profile.release]\nstrip = true\n[dependencies]\n" + dependencies;
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(
            Path::new(HERE).join("Cargo.lock"),
            folder.join("Cargo.lock"),
        )
        .unwrap();
        Crate { folder }
    }

    /// A crate that depends on ours, as the README says.
    pub fn user(name: &str) -> Self {
        Crate::user_with(name, "", "", "")
    }

    /// The same, with these settings for the core and the macro, and with `more` after them.
    pub fn user_with(name: &str, core: &str, the_macro: &str, more: &str) -> Self {
        let line = |name: &str, settings: &str| {
            format!("{name} = {{ path = '{HERE}/../{name}'{settings} }}\n")
        };
        Crate::new(
            name,
            &(line("grammar-core", core) + &line("grammar-macro", the_macro) + more),
        )
    }

    /// Whether its dependencies can be fetched and built.
    pub fn can_build(&self) -> bool {
        self.write("main.rs", "fn main() {}");
        self.command(env!("CARGO"), &["build", "--release"])
            .output()
            .is_ok_and(|output| output.status.success())
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.folder.join(file)
    }

    pub fn write(&self, file: &str, source: &str) {
        fs::write(self.folder.join("src").join(file), source).unwrap();
    }

    /// A command in the crate's folder, with incremental compilation off.
    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(&self.folder)
            .env("CARGO_INCREMENTAL", "0");
        command.env("CARGO_TARGET_DIR", self.folder.with_file_name("target"));
        command
    }

    /// Times `cargo build` on a library of `source`, with a constant after it that differs in each
    /// `round`.
    pub fn rebuild(&self, source: &str, round: usize, is_incremental: bool) -> f64 {
        self.write(
            "lib.rs",
            &format!("{source}\npub const ROUND: usize = {round};"),
        );
        timed(
            self.command(env!("CARGO"), &["build"])
                .env("CARGO_INCREMENTAL", if is_incremental { "1" } else { "0" }),
        )
    }

    /// The milliseconds until `cargo build` on a library of `source` prints `words`, and until it
    /// fails.
    pub fn refusal(&self, source: &str, words: &str) -> [f64; 2] {
        self.write("lib.rs", source);
        let start = Instant::now();
        let mut cargo = self
            .command(env!("CARGO"), &["build"])
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(cargo.stderr.take().unwrap()).lines();
        let shown = lines
            .filter(|line| line.as_ref().unwrap().contains(words))
            .map(|_| start.elapsed())
            .min();
        assert!(!cargo.wait().unwrap().success());
        [shown.expect("the grammar is refused"), start.elapsed()]
            .map(|time| time.as_secs_f64() * 1e3)
    }

    /// Times `cargo build` from nothing but downloaded sources. Cargo builds no published crate
    /// incrementally.
    pub fn cold_build(&self) -> f64 {
        let target = self.folder.join("cold");
        _ = fs::remove_dir_all(&target);
        timed(&mut self.command(env!("CARGO"), &["fetch"]));
        timed(
            self.command(env!("CARGO"), &["build"])
                .env("CARGO_TARGET_DIR", target),
        )
    }

    /// Builds the program `source`, optimised and stripped, and gives its path.
    pub fn release(&self, source: &str) -> PathBuf {
        self.write("main.rs", source);
        timed(&mut self.command(env!("CARGO"), &["build", "--release"]));
        self.folder
            .with_file_name("target/release")
            .join(self.folder.file_name().unwrap())
            .with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// The kilobytes of the program `source`, in a build that is as small as stable Rust makes it.
    pub fn smallest_size(&self, source: &str) -> f64 {
        self.write("main.rs", source);
        let settings = ["opt-level='s'", "lto=true", "panic='abort'"]
            .map(|setting| format!("--config=profile.release.{setting}"));
        timed(
            self.command(
                env!("CARGO"),
                &["build", "--release", "--target-dir=../small"],
            )
            .args(settings),
        );
        let name = self.folder.file_name().unwrap();
        fs::metadata(self.folder.with_file_name("small/release").join(name))
            .unwrap()
            .len() as f64
            / 1e3
    }

    /// The lines of LLVM IR in a debug build of the program, without debug information.
    pub fn lines_of_ir(&self) -> f64 {
        timed(&mut self.command(
            env!("CARGO"),
            &[
                "rustc",
                "--",
                "--emit=llvm-ir=main.ll",
                "-Ccodegen-units=1",
                "-Cdebuginfo=0",
            ],
        ));
        fs::read_to_string(self.path("main.ll"))
            .unwrap()
            .lines()
            .count() as f64
    }

    /// The kilobytes of a release build of the program `source`.
    pub fn binary_size(&self, source: &str) -> f64 {
        fs::metadata(self.release(source)).unwrap().len() as f64 / 1e3
    }
}

/// The milliseconds that `command` takes. It must succeed.
pub fn timed(command: &mut Command) -> f64 {
    let start = Instant::now();
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    start.elapsed().as_secs_f64() * 1e3
}
