//! Opens grammar files, and gives each to the reader that its extension picks.

mod bison;
mod other_tools;
mod ungrammar;

use std::io::Read;
use std::path::{Path, PathBuf};

use super::diagnostic::{Diagnostic, DiagnosticKind, Lines, Sources, Span};
use super::limits;
use super::notation::builder::GrammarBuilder;
use super::notation::lexer;
use super::notation::rules::{self, Dialect, Includer, Surroundings};
use super::notation::written::SourceKind;

/// The notation of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    /// This library's.
    Ours,
    /// Bison's, in `.y`, `.yy`, `.ypp`, `.yxx` and `.y++`.
    Bison,
    /// That of the `ungrammar` crate, in `.ungram`.
    Ungrammar,
}

/// The files that one grammar has read.
pub(crate) struct Files<'a> {
    sources: &'a mut Sources,
    /// The folder that the next path is relative to.
    folder: PathBuf,
    /// The real path of every file that has been opened, and of those that are still being read.
    known: Vec<PathBuf>,
    open: Vec<PathBuf>,
}

fn unreadable(
    site: Span,
    path: &Path,
    cause: impl std::fmt::Display,
    help: impl Into<String>,
) -> Diagnostic {
    DiagnosticKind::UnreadableFile.at(
        site,
        format!("cannot read `{}`: {cause}", path.display()),
        help,
    )
}

fn too_large(exceeded: limits::LimitExceeded, name: &str, site: Span, advice: &str) -> Diagnostic {
    DiagnosticKind::UnreadableFile.at(site, exceeded.blame(name, site, advice).message(), advice)
}

impl Format {
    fn of(path: &Path) -> Self {
        match path
            .extension()
            .map(|extension| extension.to_ascii_lowercase())
            .as_ref()
            .and_then(|extension| extension.to_str())
        {
            Some("y" | "yy" | "ypp" | "yxx" | "y++") => Format::Bison,
            Some("ungram") => Format::Ungrammar,
            _ => Format::Ours,
        }
    }

    /// Adds the grammar in `text`, whose spans begin at `base`, to `builder`.
    pub(crate) fn read(
        self,
        text: &str,
        base: u32,
        builder: GrammarBuilder<'_>,
        files: Option<&mut (dyn Includer + '_)>,
        errors: &mut Vec<Diagnostic>,
    ) {
        let known = errors.len();
        self.read_as_written(text, base, builder, files, errors);
        if errors.len() > known
            && let Some(error) = other_tools::recognise(text, base)
        {
            errors.truncate(known);
            errors.push(error);
        }
    }

    fn read_as_written(
        self,
        text: &str,
        base: u32,
        mut builder: GrammarBuilder<'_>,
        files: Option<&mut (dyn Includer + '_)>,
        errors: &mut Vec<Diagnostic>,
    ) {
        if self == Format::Bison {
            return bison::read(text, base, builder.nested(SourceKind::Imported), errors);
        }
        let mut tokens = match self {
            Format::Ungrammar => lexer::tokens_without_affixes(text),
            _ => lexer::tokens(text),
        };
        for token in &mut tokens {
            token.span = token.span.shifted(base);
        }
        if self == Format::Ungrammar {
            return ungrammar::read(tokens, builder.nested(SourceKind::Imported), errors);
        }
        let lines = std::cell::LazyCell::new(|| Lines::new(text));
        let place = |span: Span| lines.place(span.within(base));
        rules::parse(
            &tokens,
            builder,
            Surroundings {
                place: &place,
                is_rust: None,
                files,
                dialect: Dialect::Ours,
            },
            errors,
        );
    }
}

impl Includer for Files<'_> {
    fn include(
        &mut self,
        path: &Path,
        site: Span,
        builder: GrammarBuilder<'_>,
        errors: &mut Vec<Diagnostic>,
    ) {
        let path = self.folder.join(path);
        let (format, text) = match self.open(&path, site) {
            Ok(Some(text)) => (Format::of(&path), text),
            Ok(None) => return,
            Err(error) => return errors.push(error),
        };
        let outer = std::mem::replace(
            &mut self.folder,
            path.parent().map(Path::to_owned).unwrap_or_default(),
        );
        let base = self.sources.add_file(path, text.clone(), site);
        format.read(&text, base, builder, Some(self), errors);
        self.folder = outer;
        self.open.pop();
    }
}

impl<'a> Files<'a> {
    pub(crate) fn new(sources: &'a mut Sources, folder: PathBuf) -> Self {
        Files {
            sources,
            folder,
            known: Vec::new(),
            open: Vec::new(),
        }
    }

    /// The text of a file, or `None` if it has been read already.
    fn open(&mut self, path: &Path, site: Span) -> Result<Option<String>, Diagnostic> {
        const PATH_HELP: &str = "name a grammar file; in the macro the path is relative to the \
                                 folder of `Cargo.toml`, and in a file to the folder of that file";
        let failed = |error: std::io::Error| unreadable(site, path, error, PATH_HELP);
        let real = path.canonicalize().map_err(failed)?;
        if let Some(first) = self.open.iter().position(|open| *open == real) {
            let names: Vec<_> = self.open[first..]
                .iter()
                .chain([&real])
                .map(|open| open.file_name().unwrap_or_default().to_string_lossy())
                .collect();
            return Err(unreadable(
                site,
                path,
                format!("it includes itself, in the cycle {}", names.join(" → ")),
                "remove this `include`; the rules of all the files see one another without it",
            ));
        }
        if self.known.contains(&real) {
            return Ok(None);
        }
        let metadata = real.metadata().map_err(failed)?;
        if !metadata.is_file() {
            return Err(unreadable(
                site,
                path,
                if metadata.is_dir() {
                    "it is a folder"
                } else {
                    "it is not a regular file"
                },
                PATH_HELP,
            ));
        }
        let name = format!("`{}`", path.display());
        limits::INCLUDE_DEPTH
            .check(self.open.len() + 1)
            .map_err(|exceeded| {
                too_large(
                    exceeded,
                    &name,
                    site,
                    "include more of the files from the outermost one",
                )
            })?;
        let check_size = |bytes: u64| {
            limits::TEXT_BYTES
                .check(self.sources.file_bytes() as u64 + bytes)
                .map_err(|exceeded| {
                    too_large(exceeded, &name, site, "divide it into several grammars")
                })
        };
        check_size(metadata.len())?;
        let mut bytes: Vec<u8> = Vec::new();
        std::fs::File::open(&real)
            .and_then(|file| {
                file.take(limits::TEXT_BYTES.most + 1)
                    .read_to_end(&mut bytes)
            })
            .map_err(failed)?;
        let text = decode(&bytes);
        let is_malformed = text.is_err();
        let text = text.unwrap_or_else(|lossy| lossy);
        // Bison's reader skips comments and code, and refuses such bytes anywhere else.
        if is_malformed && Format::of(path) != Format::Bison || text.contains('\0') {
            let cause = "its encoding is neither UTF-8, nor UTF-16 with a byte-order mark";
            return Err(unreadable(site, path, cause, "save it as UTF-8"));
        }
        check_size(text.len() as u64)?;
        self.known.push(real.clone());
        self.open.push(real);
        Ok(Some(text))
    }
}

/// The text of a file, without its byte-order mark. If it is malformed, the error has the text with
/// replacement characters. `encoding_rs` does this in one call, but slows every cold build.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        let text = String::from_utf16(&units).ok();
        text.filter(|_| bytes.len().is_multiple_of(2))
            .ok_or_else(|| String::from_utf16_lossy(&units))
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            String::from_utf8(rest.to_vec()).map_err(|_| String::from_utf8_lossy(rest).into_owned())
        }
    }
}
