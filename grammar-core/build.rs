//! Tells `manual.rs` where the pages of the manual are.
//!
//! The repository has them in `../docs`. The link `docs` makes Cargo copy them into the package. On
//! Windows, git may check that link out as a plain file.

fn main() {
    let is_linked = std::path::Path::new("docs").is_dir();
    let folder = if is_linked { "../docs" } else { "../../docs" };
    println!("cargo::rustc-env=GRAMMAR_MANUAL={folder}");
    println!("cargo::rerun-if-changed=build.rs");
}
