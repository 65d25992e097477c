//! Finds the alternatives whose tokens the lexer can never give, because of its modes or because it
//! drops line breaks inside brackets.

use crate::bnf::SymbolId;
use crate::bnf::ids::{ProductionId, RuleId, TerminalId};
use crate::compile::analysis::derives;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::notation::written::{DEFAULT_MODE, Declaration, ModeChange, SourceKind};
use crate::compile::resolve::resolved::{Resolved, WrittenTerminal};

/// The modes that the lexer may be in, or `None` if it may be in any.
type Modes = Option<Vec<u32>>;

/// The diagnostic for an alternative that can never be parsed, unless its rule allows that.
pub(crate) fn unused_alternative(
    resolved: &Resolved<'_>,
    rule: RuleId,
    cause: &str,
    help: String,
) -> Option<Diagnostic> {
    const KIND: DiagnosticKind = DiagnosticKind::UnusedAlternative;
    let source_kind = resolved.alternatives[rule.index()].definition.source_kind;
    let is_included = matches!(source_kind, SourceKind::Included | SourceKind::Imported);
    (!resolved.allows(resolved.owner(rule), KIND)).then(|| {
        let message = format!("{} can never be parsed: {cause}", resolved.quote(rule));
        KIND.at(resolved.span(rule), message, help)
            .error_if(!is_included)
    })
}

pub(crate) fn check(resolved: &Resolved<'_>, plain: &Plain) -> Vec<Diagnostic> {
    let declarations = resolved.written.declarations.iter();
    let brackets: Vec<Option<TerminalId>> = declarations
        .flat_map(|entry| &entry.attributes.brackets)
        .map(|bracket| resolved.terminal(bracket.word))
        .collect();
    if brackets.is_empty() && resolved.mode_count() == 1 {
        return Vec::new();
    }
    let is_for_lines = |terminal: TerminalId| {
        let terminal = &resolved.terminals[terminal.index()];
        terminal.line_role().is_some()
            && terminal.literal.is_none()
            && terminal.attributes().all(|entry| entry.regexes.is_empty())
    };
    let fits_one_line = derives::fixpoint(&plain.bnf, |_, symbol| {
        !symbol.is_optional() && symbol.terminal().is_none_or(is_for_lines)
    })
    .holds;
    let needs_lines = |symbol: SymbolId| {
        !symbol.is_optional()
            && symbol
                .terminal()
                .map_or_else(|| !fits_one_line[symbol.index()], is_for_lines)
    };
    let trivia = resolved
        .terminals
        .iter()
        .filter(|terminal| terminal.is_trivia() || terminal.is_skipped());
    let trivia: Vec<&Declaration> = trivia
        .flat_map(|terminal| terminal.declarations.iter().copied())
        .filter(|entry| entry.attributes.mode_change.is_some())
        .collect();

    let mut reported: IndexSet<RuleId> = IndexSet::default();
    let mut report = |production: ProductionId| {
        let rhs = plain.bnf.rhs(production);
        let (cause, help) = lines_in_brackets(resolved, rhs, &brackets, &needs_lines)
            .or_else(|| out_of_mode(resolved, rhs, &trivia))?;
        let rule = plain.rule(production);
        reported
            .insert(rule)
            .then(|| unused_alternative(resolved, rule, &cause, help))?
    };
    plain.bnf.productions().filter_map(&mut report).collect()
}

/// The cause and the help, if `rhs` needs a line break between two of `brackets`, which are pairs.
fn lines_in_brackets(
    resolved: &Resolved<'_>,
    rhs: &[SymbolId],
    brackets: &[Option<TerminalId>],
    needs_lines: &dyn Fn(SymbolId) -> bool,
) -> Option<(String, String)> {
    let mut open: Vec<TerminalId> = Vec::new();
    for &symbol in rhs {
        let terminal = symbol.terminal().filter(|_| !symbol.is_optional());
        match terminal.and_then(|terminal| {
            brackets
                .iter()
                .position(|&bracket| bracket == Some(terminal))
        }) {
            Some(index) if index % 2 == 0 => open.extend(terminal),
            Some(_) => drop(open.pop()),
            None if needs_lines(symbol) && !open.is_empty() => {
                let bracket = quoted(resolved.spelling(open[open.len() - 1]));
                return Some((
                    format!(
                        "it needs a line break or indentation after {bracket}, where the lexer drops them"
                    ),
                    format!(
                        "take {bracket} and its partner out of `#[newline(…)]`, or use other brackets here"
                    ),
                ));
            }
            None => {}
        }
    }
    None
}

/// The cause and the help, if a terminal of `rhs` is in no mode that the terminals before it leave.
fn out_of_mode(
    resolved: &Resolved<'_>,
    rhs: &[SymbolId],
    trivia: &[&Declaration],
) -> Option<(String, String)> {
    let mut modes: Modes = None;
    for pair in rhs.windows(2) {
        let [Some(first), Some(second)] =
            [pair[0], pair[1]].map(|symbol| lexed_terminal(resolved, symbol))
        else {
            modes = None;
            continue;
        };
        modes = after(resolved, &resolved.terminals[first.index()], &modes)
            .and_then(|modes| after_trivia(resolved, trivia, modes));
        let Some(present) = &modes else { continue };
        if entries(resolved, &resolved.terminals[second.index()])
            .all(|(mode, _)| !present.contains(&mode))
        {
            let mut named = resolved
                .written
                .mode_blocks
                .iter()
                .flat_map(|block| &block.modes);
            let mode = named.find(|&&name| resolved.mode(name) == present.first().copied());
            let mode = mode.map_or(DEFAULT_MODE, |name| &resolved.written.words[name.word].text);
            let [first, second] =
                [first, second].map(|terminal| quoted(resolved.spelling(terminal)));
            return Some((
                format!(
                    "after {first} the lexer is in the mode `{mode}`, which does not have {second}"
                ),
                format!(
                    "declare {second} in `terminals in {mode} {{ … }}`, and in each other mode that needs it"
                ),
            ));
        }
    }
    None
}

/// The terminal of `symbol`, if it is always there and one of the lexer's patterns gives it.
fn lexed_terminal(resolved: &Resolved<'_>, symbol: SymbolId) -> Option<TerminalId> {
    symbol.terminal().filter(|terminal| {
        let terminal = &resolved.terminals[terminal.index()];
        !symbol.is_optional() && !terminal.is_external() && terminal.line_role().is_none()
    })
}

/// Each mode that has `terminal`, with what the terminal does to the modes there.
fn entries(
    resolved: &Resolved<'_>,
    terminal: &WrittenTerminal<'_>,
) -> impl Iterator<Item = (u32, Option<ModeChange>)> {
    let declared = terminal.declarations.iter().flat_map(|entry| {
        let change = entry.attributes.mode_change.map(|(change, _)| change);
        resolved
            .modes_of(&entry.modes)
            .into_iter()
            .map(move |mode| (mode, change))
    });
    declared.chain(terminal.declarations.is_empty().then_some((0, None)))
}

fn after(resolved: &Resolved<'_>, terminal: &WrittenTerminal<'_>, before: &Modes) -> Modes {
    entries(resolved, terminal)
        .filter(|(mode, _)| before.as_ref().is_none_or(|before| before.contains(mode)))
        .map(|(mode, change)| change.map_or(Some(mode), |change| resolved.mode(change.target()?)))
        .collect()
}

/// Adds the modes to which `trivia` can lead from `modes`.
fn after_trivia(resolved: &Resolved<'_>, trivia: &[&Declaration], mut modes: Vec<u32>) -> Modes {
    let (given, mut next) = (modes.len(), 0);
    while let Some(&mode) = modes.get(next) {
        for entry in trivia
            .iter()
            .filter(|entry| resolved.modes_of(&entry.modes).contains(&mode))
        {
            match entry.attributes.mode_change?.0.target() {
                Some(target) => modes.extend(
                    resolved
                        .mode(target)
                        .filter(|target| !modes.contains(target)),
                ),
                None if next < given => return None,
                // The trivia return to the mode from which they came.
                None => {}
            }
        }
        next += 1;
    }
    Some(modes)
}
