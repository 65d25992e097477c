//! Builds the lexer: a DFA from the literals and patterns of the terminals.
//!
//! `fragments` expands each `(?&name)`, `syntax` parses a pattern with regex-syntax, and `nfa`
//! makes Thompson's automaton of it. `classes` groups the characters that no pattern tells apart,
//! and `dfa` makes the subset construction over those classes. `keywords` keeps a keyword from
//! cutting a word. `shadowed` finds the terminals that
//! never win, and `misleading`, with `shapes`, the patterns that match other text than was meant.
//! `columns` and `hints` pack the result. This file has the checks that need no Cargo feature.

#[cfg(feature = "__lexer")]
mod classes;
#[cfg(feature = "__lexer")]
mod columns;
#[cfg(feature = "__lexer")]
mod dfa;
#[cfg(feature = "__lexer")]
mod fragments;
#[cfg(feature = "__lexer")]
mod hints;
#[cfg(feature = "__lexer")]
mod keywords;
#[cfg(feature = "__lexer")]
mod misleading;
#[cfg(feature = "__lexer")]
mod nfa;
#[cfg(feature = "__lexer")]
mod patterns;
#[cfg(feature = "__lexer")]
mod shadowed;
#[cfg(feature = "__lexer")]
mod shapes;
#[cfg(feature = "__lexer")]
mod starts;
#[cfg(feature = "__lexer")]
mod syntax;

use crate::compile::check::neighbours::Suspicion;
use crate::compile::diagnostic::wording::{abridged, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::notation::written::Declaration;
use crate::compile::plan::{Plan, Purpose};
use crate::compile::resolve::resolved::{Resolved, WrittenTerminal};
use crate::tables::layout::lexer::LexerColumns;

/// More terminals without a pattern than this share one error.
const MOST_SEPARATE_ERRORS: usize = 8;

#[derive(Default)]
pub(crate) struct BuiltLexer {
    pub(crate) tables: Option<LexerColumns>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) suspicions: Vec<Suspicion>,
}

/// The place of what gives the grammar a lexer, if anything does.
fn request(resolved: &Resolved<'_>, plan: &Plan) -> Option<Span> {
    let written = resolved.written;
    let of_attributes = written.declarations.iter().find_map(|entry| {
        let attributes = &entry.attributes;
        let regex = attributes.regexes.first().map(|regex| regex.span);
        regex
            .or(attributes.mode_change.map(|(_, span)| span))
            .or(attributes.line_role.map(|(_, span)| span))
    });
    let of_modes = || {
        Some(
            written
                .mode_blocks
                .iter()
                .find_map(|block| block.modes.first())?
                .span,
        )
    };
    of_attributes.or_else(of_modes).or(plan.lexer)
}

/// The lexer, if the grammar has one and it adds nothing to `errors`.
pub(crate) fn build(
    resolved: &Resolved<'_>,
    plan: &Plan,
    errors: &mut Vec<Diagnostic>,
) -> BuiltLexer {
    if plan.purpose == Purpose::Trial {
        return BuiltLexer::default();
    }
    let Some(request) = request(resolved, plan) else {
        if errors.is_empty() {
            refuse_without_lexer(resolved, plan, errors);
        }
        return BuiltLexer::default();
    };
    // A terminal may lack its pattern only because that could not be read.
    if errors.is_empty() {
        require_patterns(resolved, errors);
    }
    automaton(resolved, plan, request, errors).unwrap_or_default()
}

/// A lexer without tables, so that the macro still emits `LEXER` after an error.
pub(crate) fn stand_in(resolved: &Resolved<'_>, plan: &Plan) -> Option<LexerColumns> {
    request(resolved, plan).map(|_| LexerColumns::default())
}

#[cfg(not(feature = "__lexer"))]
fn automaton(
    _: &Resolved<'_>,
    _: &Plan,
    request: Span,
    errors: &mut Vec<Diagnostic>,
) -> Option<BuiltLexer> {
    let help = "in Cargo.toml, add `features = [\"lexer\"]` to `grammar-macro`, or for a grammar \
        that is loaded at run time to `grammar-core`";
    errors.push(DiagnosticKind::MissingFeature.at(
        request,
        "a lexer needs the Cargo feature `lexer`",
        help,
    ));
    None
}

#[cfg(feature = "__lexer")]
fn automaton(
    resolved: &Resolved<'_>,
    plan: &Plan,
    _: Span,
    errors: &mut Vec<Diagnostic>,
) -> Option<BuiltLexer> {
    let ignores_case = plan.ignore_case.is_some();
    let mut patterns = patterns::Patterns::new(resolved, ignores_case, errors)?;
    let mut build = |patterns: &patterns::Patterns<'_>| {
        classes::Classes::new(&patterns.nfa.sets)
            .map_err(|exceeded| (exceeded, 0))
            .and_then(|classes| dfa::Dfa::new(patterns, classes))
            .map_err(|(exceeded, culprit)| {
                errors.push(patterns.too_large(resolved, exceeded, culprit))
            })
            .ok()
    };
    let mut dfa = build(&patterns)?;
    if keywords::guard(&mut patterns, &dfa) {
        dfa = build(&patterns)?;
    }
    let mut warnings = shadowed::check(resolved, &patterns, &dfa, ignores_case, errors);
    let suspicions = misleading::check(resolved, plan, &patterns, &dfa, &mut warnings);
    Some(BuiltLexer {
        warnings,
        suspicions,
        tables: Some(columns::pack(resolved, &patterns, dfa)),
    })
}

fn refuse_without_lexer(resolved: &Resolved<'_>, plan: &Plan, errors: &mut Vec<Diagnostic>) {
    let skip = resolved
        .terminals
        .iter()
        .find_map(|terminal| terminal.attributes().find_map(|entry| entry.skip));
    for (span, name) in [(plan.ignore_case, "ignore_case"), (skip, "#[skip]")] {
        let help = "give a terminal a `#[regex]`, or add the option `lexer`";
        errors.extend(span.map(|span| {
            DiagnosticKind::InvalidOption.at(
                span,
                format!("`{name}` does nothing without a lexer"),
                help,
            )
        }));
    }
}

/// A declaration of `terminal` that needs a pattern and has none. One in `default` may only carry
/// attributes, if another mode has the pattern.
fn place_without_pattern(terminal: &WrittenTerminal<'_>) -> Option<Span> {
    let is_needed = terminal.is_used || terminal.is_skipped() || terminal.error_message().is_some();
    if !is_needed
        || terminal.literal.is_some()
            && !terminal
                .declarations
                .iter()
                .any(|entry| entry.has_wordy_alias)
        || terminal.is_external()
        || terminal.lexer_error.is_some()
    {
        return None;
    }
    let is_bare = |entry: &&&Declaration| {
        entry.attributes.regexes.is_empty() && entry.attributes.line_role.is_none()
    };
    let bare: Vec<&&Declaration> = terminal.declarations.iter().filter(is_bare).collect();
    if bare.len() == terminal.declarations.len() {
        return Some(terminal.span);
    }
    Some(
        bare.iter()
            .find(|entry| !entry.modes.is_empty())?
            .name?
            .span,
    )
}

fn require_patterns(resolved: &Resolved<'_>, errors: &mut Vec<Diagnostic>) {
    let words = &resolved.written.words;
    let lacking: Vec<(&str, Span, Option<&str>)> = resolved
        .terminals
        .iter()
        .filter_map(|terminal| {
            let alias = terminal.literal.map(|alias| words[alias].spelling.as_str());
            Some((
                words[terminal.name?].text.as_str(),
                place_without_pattern(terminal)?,
                alias,
            ))
        })
        .collect();
    let per_error = if lacking.len() > MOST_SEPARATE_ERRORS {
        lacking.len()
    } else {
        1
    };
    for terminals in lacking.chunks(per_error) {
        let (first, span, _) = terminals[0];
        let names = abridged(terminals.iter().map(|(name, ..)| quoted(name)), ", ");
        let mut help = format!(
            "in `terminals`, write `#[regex(r\"…\")] {first}`, or `#[external] {first}` if your \
             own code produces it"
        );
        if let Some((name, alias)) = terminals
            .iter()
            .find_map(|&(name, _, alias)| Some((name, alias?)))
        {
            help += &format!(
                "; an alias of Bison is only for messages, so write `{name} = {alias}` there if that is a keyword"
            );
        }
        errors.push(DiagnosticKind::MissingPattern.at(
            span,
            format!("the lexer has no pattern for {names}"),
            help,
        ));
    }
}
