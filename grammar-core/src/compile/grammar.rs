//! The entry point at run time: a grammar from text, or from calls.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::compile;
use crate::compile::check::Strictness;
use crate::compile::diagnostic::{self, Diagnostic, Error, Sources, Span};
use crate::compile::files::{Files, Format};
use crate::compile::limits;
use crate::compile::loaded::Loaded;
use crate::compile::notation::builder::GrammarBuilder;
use crate::compile::notation::quick;
use crate::compile::notation::rules::Includer;
use crate::compile::notation::written::{SourceKind, Written};
use crate::compile::options::Options;
use crate::compile::outcome::Compiled;
use crate::compile::plan::Plan;
use crate::compile::resolve::names;
use crate::compile::resolve::resolved::Resolved;
use crate::tables::Tables;

/// A grammar as it was written, ε and all.
///
/// *Needs the Cargo feature `std`.*
///
/// It reads the notation of `grammar!`, without the module around it. Text with no `terminals`
/// block takes every name without a rule for a terminal. `Display` prints text that reads back,
/// without the comments.
///
/// ```
/// use grammar_core::Grammar;
///
/// let grammar: Grammar = "
///     call:: name '(' args ')'
///     args:: value | eps
/// ".parse()?;
///
/// assert_eq!(
///     grammar.remove_epsilon()?.to_string(),
///     "terminals { name, value }\ncall:: name '(' args ')' | name '(' ')'\nargs:: value\n",
/// );
/// # Ok::<(), grammar_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Grammar {
    written: Written,
    /// The texts that the spans of `written` point into.
    sources: Sources,
}

impl Grammar {
    /// A grammar without rules, to fill with [`add_prod`](Self::add_prod).
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a grammar file, and the files that it includes.
    ///
    /// The extension picks the notation: `.y`, `.yy` and the like are Bison's, `.ungram` is that of
    /// the `ungrammar` crate, and any other is ours. The file may be UTF-8, or UTF-16 with a
    /// byte-order mark.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, or has a mistake in its syntax or its names.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut grammar = Grammar::new();
        let mut errors = Vec::new();
        let builder = GrammarBuilder::new(&mut grammar.written, SourceKind::Written);
        Files::new(&mut grammar.sources, PathBuf::new()).include(
            path.as_ref(),
            Span::NOWHERE,
            builder,
            &mut errors,
        );
        grammar.checked(errors)
    }

    /// Adds alternatives to the rule `lhs`.
    ///
    /// `rhs` is plain words, split at white space and `|`. A blank alternative, or `eps`, is ε. A
    /// word that is no identifier is a literal, with or without quotes. If `lhs` is no identifier,
    /// compiling reports it.
    ///
    /// ```
    /// let mut grammar = grammar_core::Grammar::new();
    /// grammar.add_prod("digit", "1|2|3");
    /// grammar.add_prod("digit_opt", "digit |");
    /// grammar.set_start("digit_opt");
    /// let tables = grammar.remove_epsilon()?;
    /// assert_eq!(tables.to_string(), "digit_opt:: digit | eps\ndigit:: '1' | '2' | '3'\n");
    /// # Ok::<(), grammar_core::Error>(())
    /// ```
    pub fn add_prod(&mut self, lhs: &str, rhs: &str) -> &mut Self {
        quick::add(
            &mut GrammarBuilder::new(&mut self.written, SourceKind::Added),
            lhs,
            rhs,
        );
        self
    }

    /// Makes the rule `name` the only start. It may get its productions later.
    pub fn set_start(&mut self, name: &str) -> &mut Self {
        GrammarBuilder::new(&mut self.written, SourceKind::Added).choose_start(name.trim());
        self
    }

    /// Removes ε with the default options.
    ///
    /// # Errors
    ///
    /// As [`compile`](Self::compile).
    pub fn remove_epsilon(&self) -> Result<Tables<Loaded>, Error> {
        self.compile(Options::new())
    }

    /// Removes ε, and runs the rewrites that `options` ask for. Rules that are unreachable or
    /// derive no sentence are dropped; [`check`](Self::check) lists them.
    ///
    /// # Errors
    ///
    /// If a start derives no sentence, the options conflict, the grammar is not predictive though
    /// it should be, a limit is passed, or `add_prod` or `set_start` was given a wrong name. Also
    /// if the parser would probably be wrong, as for `E + T` without quotes, unless
    /// [`Options::allow`] lifts that.
    pub fn compile(&self, options: Options) -> Result<Tables<Loaded>, Error> {
        self.run(&options, Strictness::Lenient)
            .map(|compiled| compiled.tables)
            .map_err(|errors| Error::new(errors, &self.sources))
    }

    /// What `grammar!` would report with these options: its errors, or if there is none, its
    /// warnings.
    ///
    /// ```
    /// use grammar_core::{DiagnosticKind, Grammar, Options};
    ///
    /// let grammar: Grammar = "top:: 'a' ; old:: 'z'".parse()?;
    /// assert_eq!(grammar.check(Options::new())[0].kind(), DiagnosticKind::Unreachable);
    /// # Ok::<(), grammar_core::Error>(())
    /// ```
    pub fn check(&self, options: Options) -> Vec<Diagnostic> {
        diagnostic::locate(
            self.run(&options, Strictness::Strict)
                .map_or_else(|errors| errors, |compiled| compiled.warnings),
            &self.sources,
        )
    }

    fn run(&self, options: &Options, strictness: Strictness) -> Result<Compiled, Vec<Diagnostic>> {
        let mut errors: Vec<Diagnostic> = Vec::new();
        let resolved = self.resolve(&mut errors);
        let plan = Plan::new(options, &|_| Span::NOWHERE, &mut errors);
        compile::compile(&resolved, &plan, strictness, errors, None)
    }

    pub(crate) fn resolve(&self, errors: &mut Vec<Diagnostic>) -> Resolved<'_> {
        let locator = self.sources.locator();
        names::resolve(&self.written, &|span| locator.place(span), errors)
    }

    fn from_text(text: &str) -> Result<Self, Error> {
        if let Err(exceeded) = limits::TEXT_BYTES.check(text.len()) {
            return Err(Error::new(
                vec![exceeded.blame(
                    "this text",
                    Span::NOWHERE,
                    "divide it into several grammars",
                )],
                &Sources::default(),
            ));
        }
        let mut errors: Vec<Diagnostic> = Vec::new();
        let mut grammar = Grammar {
            written: Written::default(),
            sources: Sources::of_text(text),
        };
        Format::Ours.read(
            text,
            0,
            GrammarBuilder::new(&mut grammar.written, SourceKind::Written),
            None,
            &mut errors,
        );
        grammar.checked(errors)
    }

    /// The grammar, if neither its reader has found `errors` nor its names have any.
    fn checked(self, mut errors: Vec<Diagnostic>) -> Result<Self, Error> {
        let resolved = self.resolve(&mut errors);
        if errors.is_empty() {
            return Ok(self);
        }
        // This finds the rules that derive no sentence too, so that one attempt shows every
        // mistake.
        let plan = Plan::new(&Options::new(), &|_| Span::NOWHERE, &mut errors);
        let errors = compile::compile(&resolved, &plan, Strictness::Lenient, errors, None)
            .err()
            .unwrap_or_default();
        Err(Error::new(errors, &self.sources))
    }
}

impl FromStr for Grammar {
    type Err = Error;

    /// Reads a grammar, and checks its syntax and its names.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_text(text)
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written.to_text())
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
