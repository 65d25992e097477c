//! The entry point for the macro. It takes tokens, and gives the numbered grammar, the columns and
//! the diagnostics.

use crate::compile::diagnostic::{self, Diagnostic, DiagnosticKind, Sources};
use crate::compile::files::Files;

use crate::compile::notation::rules::{Dialect, Surroundings};
use std::path::{Path, PathBuf};

pub use crate::compile::diagnostic::{Place, Placer, Span};
use crate::compile::loaded::Loaded;
use crate::compile::notation::builder::GrammarBuilder;
use crate::compile::notation::options::ModuleOptions;
pub use crate::compile::notation::token::{
    Flaw, RustPart, RustReader, Token, TokenKind, is_keyword,
};
use crate::compile::notation::written::SourceKind;
pub use crate::compile::notation::written::{Definition, Item, ItemKind, WordId, Written};
use crate::compile::notation::{lexer, options, rules, rust};
use crate::compile::plan::Plan;
use crate::compile::resolve::names;
pub use crate::compile::resolve::resolved::{
    Resolved, WrittenAlternative, WrittenNonTerminal, WrittenTerminal,
};
pub use crate::compile::values::{
    Action, Count, EntryRule, Fallback, RustType, TypeId, Values, Variable, Work,
};
use crate::compile::{self, check::Strictness};
use crate::tables::Tables;
pub use crate::tables::layout::column::column_bytes;
pub use crate::tables::layout::evaluation::Uses;

/// What one call of the macro gives the core.
pub struct MacroInput<'a> {
    /// The inside of each `#[grammar(…)]`.
    pub options: &'a [&'a [Token]],
    /// The inside of the module.
    pub body: &'a [Token],
    /// Where a span starts in its file.
    pub place: Placer<'a>,
    /// Whether a span is one whole type or pattern.
    pub is_rust: RustReader<'a>,
    /// The folder that the path of an `include` is relative to.
    pub folder: PathBuf,
}

/// What the macro needs to emit a module, even after an error.
pub struct MacroOutput<'a> {
    /// The names, as far as they were understood.
    pub resolved: &'a Resolved<'a>,
    /// The tables. After an error they have no productions.
    pub tables: Option<Tables<Loaded>>,
    /// The path after `crate =`.
    pub core_path: Option<Span>,
    /// The files that were included.
    pub files: Vec<&'a Path>,
    /// Whether the module has the `views` option.
    pub has_views: bool,
    /// Whether it has the `descent` option.
    pub has_descent: bool,
    /// The types and actions, if there is any action or `#[value]`.
    pub values: Option<Values>,
    /// The type after `state =`.
    pub state: Option<Span>,
    /// The number after `max_depth =`.
    pub max_depth: Option<u32>,
    /// Whether the grammar could be read, and its names and options have no error.
    pub is_understood: bool,
    /// The errors, or if there is none, the warnings, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
}

/// Compiles a module, and hands the result to `emit`.
pub fn compile<T>(input: &MacroInput<'_>, emit: impl FnOnce(MacroOutput<'_>) -> T) -> T {
    let mut errors: Vec<Diagnostic> = Vec::new();
    let mut written = Written::default();
    let mut builder = GrammarBuilder::new(&mut written, SourceKind::Written);
    builder.require_declarations();
    let mut sources = Sources::default();
    let mut files = Files::new(&mut sources, input.folder.clone());
    rules::parse(
        &rust::with_hidden_actions(input.body),
        builder,
        Surroundings {
            place: input.place,
            is_rust: Some(input.is_rust),
            files: Some(&mut files),
            dialect: Dialect::Ours,
        },
        &mut errors,
    );
    let locator = sources.locator();
    let place = |span: Span| {
        if sources.site(span).is_some() {
            locator.place(span)
        } else {
            (input.place)(span)
        }
    };
    let resolved = names::resolve(&written, &place, &mut errors);
    let reported = errors.len();
    let module = options::parse(input.options, input.is_rust, &mut errors);
    let mut refusals: Vec<Diagnostic> = Vec::new();
    let plan = Plan::new(
        &module.options,
        &|name| module.place(name).unwrap_or(Span::NOWHERE),
        &mut refusals,
    );
    // A combination of options is only judged if each of them was understood.
    if errors.len() == reported {
        errors.append(&mut refusals);
    }
    errors.extend(misplaced_rust(&written, &module));
    let mut values = written
        .has_values
        .then(|| Values::declared(&resolved, &plan, &mut errors));
    let is_understood = errors.is_empty();
    let compiled = compile::compile(
        &resolved,
        &plan,
        Strictness::Strict,
        errors,
        values.as_mut(),
    );
    let (tables, mut diagnostics) = match compiled {
        Ok(compiled) => (Some(compiled.tables), compiled.warnings),
        Err(errors) => (compile::stand_in(&resolved, &plan), errors),
    };
    diagnostic::sort(&mut diagnostics);
    diagnostic::move_onto_includes(&mut diagnostics, &sources);
    emit(MacroOutput {
        resolved: &resolved,
        tables,
        core_path: module.core_path,
        has_views: module.has_views,
        has_descent: plan.has_descent,
        files: sources.paths().collect(),
        values,
        state: module.state,
        max_depth: module.max_depth,
        is_understood,
        diagnostics,
    })
}

/// The error for an action in an included file, or else for `state` or `max_depth` in a grammar
/// without actions.
fn misplaced_rust(written: &Written, module: &ModuleOptions<'_>) -> Option<Diagnostic> {
    if let Some(&span) = written.ignored_rust.first() {
        return Some(DiagnosticKind::Unsupported.at(
            span,
            "an included file cannot have actions or `#[value]`",
            "write the rule inline, in the module",
        ));
    }
    let mut options = ["state", "max_depth"]
        .into_iter()
        .filter(|_| !written.has_values);
    options.find_map(|name| {
        Some(DiagnosticKind::InvalidOption.at(
            module.place(name)?,
            format!("`{name}` is for actions, and this grammar has none"),
            "remove it, or end an alternative with an action: `=> { … }`",
        ))
    })
}

/// What a Rust literal is to the parser. The text reader's lexer decides, so that the two cannot
/// disagree.
pub fn literal(source: &str) -> TokenKind {
    lexer::rust_literal(source)
}

/// The columns of `tables`, each with the name of its constant in `Vocabulary`.
pub fn columns(tables: &Tables<Loaded>) -> Vec<(&'static str, &[u32])> {
    tables.storage.columns()
}

/// The texts of `tables`, each with the name of its constant in `Vocabulary`.
pub fn texts(tables: &Tables<Loaded>) -> Vec<(&'static str, &str)> {
    tables.storage.texts()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// rust-analyzer 1.88 says that every token is in the first column.
    #[test]
    fn a_misspelt_name_gets_its_help_without_columns() {
        let input = MacroInput {
            options: &[],
            body: &lexer::tokens("expr:: 'n' | '(' exrp ')'"),
            place: &|_| {
                Some(Place {
                    line: 1,
                    column: 1,
                    length: 0,
                })
            },
            is_rust: &|_, _| false,
            folder: PathBuf::new(),
        };
        assert_eq!(
            compile(&input, |output| output.diagnostics[0].help().to_owned()),
            "did you mean `expr`?"
        );
    }
}
