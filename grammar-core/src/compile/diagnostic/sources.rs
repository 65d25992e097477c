//! The texts that spans point into. They share one range of numbers, so a span needs no field for
//! its file.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use super::lines::Lines;
use super::location::{Location, Place, Span};

/// The spans of files begin here, above those of a string and of the macro's tokens.
const FIRST_FILE: u32 = 1 << 30;

#[derive(Clone)]
struct SourceFile {
    path: PathBuf,
    text: String,
    base: u32,
    /// The `include` that brought it in.
    site: Span,
}

#[derive(Clone, Default)]
pub(crate) struct Sources {
    /// The string that the grammar was parsed from.
    text: String,
    files: Vec<SourceFile>,
}

impl Sources {
    pub(crate) fn of_text(text: &str) -> Self {
        Sources {
            text: text.to_owned(),
            files: Vec::new(),
        }
    }

    /// The bytes of all the files. Each counts one more than it has, so that the end of one is not
    /// the start of the next.
    pub(crate) fn file_bytes(&self) -> usize {
        self.files.last().map_or(0, |last| {
            (last.base - FIRST_FILE) as usize + last.text.len() + 1
        })
    }

    /// Adds a file, and gives the number at which its spans begin.
    pub(crate) fn add_file(&mut self, path: PathBuf, text: String, site: Span) -> u32 {
        let base = FIRST_FILE + self.file_bytes() as u32;
        self.files.push(SourceFile {
            path,
            text,
            base,
            site,
        });
        base
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| file.path.as_path())
    }

    fn file_of(&self, span: Span) -> Option<usize> {
        self.files
            .partition_point(|file| file.base <= span.start)
            .checked_sub(1)
            .filter(|_| span != Span::NOWHERE)
    }

    /// The outermost `include` that `span` lies behind, if it is in a file.
    pub(crate) fn site(&self, span: Span) -> Option<Span> {
        self.sites(span).last()
    }

    /// The `include`s that lead to `span`, the innermost first.
    fn sites(&self, span: Span) -> impl Iterator<Item = Span> {
        std::iter::successors(Some(span), |&span| {
            Some(self.files[self.file_of(span)?].site)
        })
        .skip(1)
    }

    pub(crate) fn locator(&self) -> Locator<'_> {
        Locator {
            sources: self,
            lines: (0..=self.files.len()).map(|_| OnceCell::new()).collect(),
        }
    }
}

/// Finds the lines and columns of spans. It looks for the lines of a text only once that is needed.
pub(crate) struct Locator<'a> {
    sources: &'a Sources,
    lines: Vec<OnceCell<Lines<'a>>>,
}

impl Locator<'_> {
    fn in_its_text(&self, span: Span) -> Option<Location> {
        let Some(index) = self.sources.file_of(span) else {
            return self.lines[0]
                .get_or_init(|| Lines::new(&self.sources.text))
                .locate(span);
        };
        let SourceFile {
            path, text, base, ..
        } = &self.sources.files[index];
        let location = self.lines[index + 1]
            .get_or_init(|| Lines::new(text))
            .locate(span.within(*base))?;
        Some(Location {
            file: Some(path.clone()),
            ..location
        })
    }

    pub(crate) fn locate(&self, span: Span) -> Option<Location> {
        let includes = self
            .sources
            .sites(span)
            .filter(|&site| self.sources.file_of(site).is_some())
            .filter_map(|site| self.in_its_text(site))
            .collect();
        Some(Location {
            includes,
            ..self.in_its_text(span)?
        })
    }

    pub(crate) fn place(&self, span: Span) -> Option<Place> {
        self.in_its_text(span).map(|location| location.place())
    }
}
