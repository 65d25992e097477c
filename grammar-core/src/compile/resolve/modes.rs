//! Numbers the lexer's modes, and checks the attributes for modes and lines.

use super::resolved::Resolved;
use crate::bnf::ids::TerminalId;
use crate::compile::diagnostic::wording::{SpellChecker, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::maps::IndexSet;
use crate::compile::notation::written::{DEFAULT_MODE, Declaration, LineRole, Mention};
use crate::util::graph::{self, Graph};

pub(super) fn declare(resolved: &mut Resolved<'_>, errors: &mut Vec<Diagnostic>) {
    let blocks = &resolved.written.mode_blocks;
    for &name in blocks.iter().flat_map(|block| &block.modes) {
        if resolved.mode(name).is_none() {
            let index = resolved.mode_count() as u32;
            resolved.modes.insert(name.word, index);
        }
    }
    for block in blocks {
        if let Some(span) = block.start
            && resolved.modes_of(&block.modes) != [resolved.first_mode()]
        {
            errors.push(DiagnosticKind::InvalidOption.at(
                span,
                "lexing can begin in only one mode",
                "put `#[start]` on one block, which names one mode",
            ));
        }
    }
}

pub(super) fn check(resolved: &Resolved<'_>, errors: &mut Vec<Diagnostic>) {
    check_targets(resolved, errors);
    let mut roles: Vec<(LineRole, Span)> = Vec::new();
    for declaration in &resolved.written.declarations {
        let Some((role, span)) = declaration.attributes.line_role else {
            continue;
        };
        if let Some(terminal) = resolved.declared_by(declaration) {
            errors.extend(misplaced_role(resolved, declaration, terminal, role, span));
            check_brackets(resolved, &declaration.attributes.brackets, errors);
            roles.push((role, span));
        }
    }
    let lacks = |wanted: LineRole| roles.iter().all(|&(role, _)| role != wanted);
    let lacking = [LineRole::Newline, LineRole::Indent, LineRole::Dedent];
    if let Some(&(role, span)) = roles.iter().find(|&&(role, _)| role != LineRole::Newline)
        && let Some(needed) = lacking.into_iter().find(|&role| lacks(role))
    {
        let needed = needed.keyword();
        errors.push(DiagnosticKind::InvalidOption.at(
            span,
            format!(
                "`#[{}]` needs a terminal with `#[{needed}]`",
                role.keyword()
            ),
            format!("add `#[{needed}] {needed}` to `terminals`"),
        ));
    }
}

/// Reports each `push` or `switch` to a mode that no block declares.
fn check_targets(resolved: &Resolved<'_>, errors: &mut Vec<Diagnostic>) {
    let written = resolved.written;
    let text = |mention: &Mention| written.words[mention.word].text.as_str();
    let mut spell_checker = SpellChecker::new();
    for target in written.declarations.iter().filter_map(target_of) {
        if resolved.mode(target).is_some() {
            continue;
        }
        let name = text(&target);
        let known = written
            .mode_blocks
            .iter()
            .flat_map(|block| &block.modes)
            .map(text);
        let help = match spell_checker.nearest(name, known.chain([DEFAULT_MODE])) {
            Some(nearest) => format!("did you mean {}?", quoted(nearest)),
            None => format!("declare its terminals in a block `terminals in {name} {{ … }}`"),
        };
        let message = format!("there is no mode {}", quoted(name));
        errors.push(DiagnosticKind::UndefinedName.at(target.span, message, help));
    }
}

fn target_of(declaration: &Declaration) -> Option<Mention> {
    declaration.attributes.mode_change?.0.target()
}

/// The error for a `role` at `span` that `terminal` cannot have.
fn misplaced_role(
    resolved: &Resolved<'_>,
    declaration: &Declaration,
    terminal: TerminalId,
    role: LineRole,
    span: Span,
) -> Option<Diagnostic> {
    let keyword = role.keyword();
    let written = &resolved.terminals[terminal.index()];
    let (message, help) = if resolved.terminal_with(role) != Some(terminal) {
        (
            format!("only one terminal can have `#[{keyword}]`"),
            "remove it from one of them",
        )
    } else if !resolved.modes_of(&declaration.modes).contains(&0) {
        (
            format!("`#[{keyword}]` belongs in the mode `default`, where line breaks are found"),
            "move it to a plain `terminals` block; in this mode, give the same terminal a pattern",
        )
    } else if written.is_trivia()
        || written.error_message().is_some()
        || declaration.attributes.skip.is_some()
    {
        (
            format!("a terminal with `#[{keyword}]` is for the rules to use"),
            "remove its `#[skip]`, `#[trivia]` or `#[error]`",
        )
    } else {
        return None;
    };
    Some(DiagnosticKind::InvalidOption.at(span, message, help))
}

fn check_brackets(resolved: &Resolved<'_>, brackets: &[Mention], errors: &mut Vec<Diagnostic>) {
    // Two pairs may share their opening or their closing bracket, as `(` and `$(` do.
    let mut sides: [IndexSet<TerminalId>; 2] = Default::default();
    for (position, mention) in brackets.iter().enumerate() {
        let word = quoted(&resolved.written.words[mention.word].spelling);
        let Some(terminal) = resolved.terminal(mention.word) else {
            errors.push(DiagnosticKind::UndefinedName.at(
                mention.span,
                format!("{word} is not a terminal of this grammar"),
                "`brackets` takes terminals: use it in a rule, or remove its pair here",
            ));
            continue;
        };
        sides[position % 2].insert(terminal);
        if sides[1 - position % 2].contains(&terminal) {
            errors.push(DiagnosticKind::InvalidOption.at(
                mention.span,
                format!("{word} cannot both open and close a bracket"),
                "give the text between the two a mode of its own",
            ));
        }
    }
}

/// Warns of each mode that no sequence of tokens leads to.
pub(crate) fn unused(resolved: &Resolved<'_>, warnings: &mut Vec<Diagnostic>) {
    const KIND: DiagnosticKind = DiagnosticKind::UnusedMode;
    let written = resolved.written;
    let mut edges: Vec<(u32, u32)> = Vec::new();
    for declaration in &written.declarations {
        if let Some(target) = target_of(declaration).and_then(|name| resolved.mode(name)) {
            let sources = resolved.modes_of(&declaration.modes);
            edges.extend(sources.into_iter().map(|source| (source, target)));
        }
    }
    let graph = Graph::grouped(resolved.mode_count(), &edges);
    let mut needs_no_warning = graph::reachable(&graph, [resolved.first_mode() as usize]);
    let mut warn = |mode: u32, name: &str, span: Span, is_allowed: bool| {
        if !std::mem::replace(&mut needs_no_warning[mode as usize], true) && !is_allowed {
            let message = format!("the lexer never enters the mode {}", quoted(name));
            let help = format!("put `#[push({name})]` on the terminal that begins it");
            warnings.push(KIND.at(span, message, help));
        }
    };
    for block in &written.mode_blocks {
        let is_allowed = block.allowed.contains(KIND) || block.source_kind.silences(KIND);
        for (name, mode) in block.modes.iter().zip(resolved.modes_of(&block.modes)) {
            warn(mode, &written.words[name.word].text, name.span, is_allowed);
        }
    }
    // A literal that no block declares is in `default`.
    for terminal in resolved
        .terminals
        .iter()
        .filter(|terminal| terminal.is_used)
    {
        if terminal
            .declarations
            .iter()
            .all(|entry| entry.modes.is_empty())
            && !terminal.is_external()
        {
            let is_allowed = terminal
                .attributes()
                .any(|entry| entry.allowed.contains(KIND));
            warn(0, DEFAULT_MODE, terminal.span, is_allowed);
        }
    }
}
