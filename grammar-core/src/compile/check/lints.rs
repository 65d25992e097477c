//! The checks that need only the written grammar: what is misread, unused or scattered.

use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, TerminalId};
use crate::compile::diagnostic::wording::{abridged, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::maps::IndexSet;
use crate::compile::notation::token::looks_like_epsilon;
use crate::compile::notation::written::{ItemKind, Mention, SourceKind, Word, WordId};
use crate::compile::resolve::modes;
use crate::compile::resolve::resolved::LevelId;
use crate::compile::resolve::resolved::Resolved;
use crate::util::graph::{Components, Graph, reachable};

/// What the reader has noted, and the other signs that the text means something else than it says.
pub(crate) fn misreadings(resolved: &Resolved<'_>) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = resolved.written.warnings.clone();
    modes::unused(resolved, &mut found);
    epsilon_lookalikes(resolved, &mut found);
    found
}

pub(crate) fn check(resolved: &Resolved<'_>, warnings: &mut Vec<Diagnostic>) {
    unreachable_rules(resolved, warnings);
    unused_terminals(resolved, warnings);
    scattered_rules(resolved, warnings);
    unused_levels(resolved, warnings);
}

/// The warnings for the `#[preferred]` rules that cannot matter, for the given `reason`.
pub(crate) fn unused_preferences(
    resolved: &Resolved<'_>,
    may_matter: &dyn Fn(usize) -> bool,
    reason: &str,
    help: &str,
) -> Vec<Diagnostic> {
    const KIND: DiagnosticKind = DiagnosticKind::UnusedPreference;
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for (index, rule) in resolved.nonterminals.iter().enumerate() {
        // A file may serve several grammars, and the attribute may matter in another.
        let mut places = rule
            .definitions()
            .filter_map(|definition| definition.attributes.preferred);
        if let Some(span) = places.find(|&span| !resolved.written.is_included(span))
            && !may_matter(index)
            && !rule.allowed.contains(KIND)
        {
            let name = resolved.name(NonTerminalId::new(index));
            warnings.push(KIND.at(
                span,
                format!("`#[preferred]` on `{name}` has no effect, since {reason}"),
                help,
            ));
        }
    }
    warnings
}

fn unused_levels(resolved: &Resolved<'_>, warnings: &mut Vec<Diagnostic>) {
    const KIND: DiagnosticKind = DiagnosticKind::UnusedLevel;
    let after_prec: IndexSet<WordId> = resolved
        .alternatives
        .iter()
        .filter_map(|at| Some(at.alternative.prec?.word))
        .collect();
    let named_levels: IndexSet<LevelId> = after_prec
        .iter()
        .filter_map(|&word| resolved.word_level(word))
        .collect();
    let terminal = |word: WordId| resolved.meanings[word.index()].and_then(SymbolId::terminal);
    for (index, level) in resolved
        .written
        .levels
        .iter()
        .enumerate()
        .filter(|&(index, level)| {
            !level.allowed.contains(KIND) && !resolved.written.level_sources[index].silences(KIND)
        })
    {
        let is_in_a_rule = |member: &Mention| {
            terminal(member.word)
                .is_some_and(|terminal| resolved.terminals[terminal.index()].is_used)
        };
        if !level.members.iter().any(is_in_a_rule) && !named_levels.contains(&LevelId::new(index)) {
            warnings.push(KIND.at(
                level.span,
                "no rule uses this precedence level",
                "use a member of it in a rule or after `%prec`, or remove it",
            ));
            continue;
        }
        for member in level
            .members
            .iter()
            .filter(|member| terminal(member.word).is_none() && !after_prec.contains(&member.word))
        {
            let message = format!(
                "{} has a precedence, but is in no rule and no `%prec`",
                quoted(&resolved.written.words[member.word].spelling)
            );
            warnings.push(KIND.at(member.span, message, "check its spelling, or remove it"));
        }
    }
}

/// Text without a `terminals` block would silently take `epsilon` for a terminal.
fn epsilon_lookalikes(resolved: &Resolved<'_>, warnings: &mut Vec<Diagnostic>) {
    const KIND: DiagnosticKind = DiagnosticKind::EpsilonLookalike;
    for at in resolved
        .alternatives
        .iter()
        .filter(|_| !resolved.written.declares_terminals)
    {
        if let [item] = at.alternative.items.as_slice()
            && let ItemKind::Word(word) = item.kind
            && let Word {
                text,
                is_literal: false,
                ..
            } = &resolved.written.words[word]
            && resolved.nonterminal(word).is_none()
            && looks_like_epsilon(text)
            && !resolved.allows(at.owner, KIND)
        {
            let message =
                format!("`{text}` is read as a terminal, and not as the empty alternative");
            warnings.push(KIND.at(
                item.span,
                message,
                "if you mean the empty alternative, write `eps`",
            ));
        }
    }
}

/// Reports the unreachable rules that no other unreachable rule leads to. Using or removing those
/// takes care of the rest.
fn unreachable_rules(resolved: &Resolved<'_>, warnings: &mut Vec<Diagnostic>) {
    let mut graph = Graph::new();
    for rule in &resolved.nonterminals {
        for definition in rule.definitions() {
            definition.walk(&mut |item| {
                if let ItemKind::Word(word) | ItemKind::Call(word, _) = item.kind
                    && let Some(used) = resolved.nonterminal(word)
                {
                    graph.push(used.0);
                }
            });
        }
        graph.close_row();
    }
    let rules = || (0..graph.len()).map(NonTerminalId::new);
    let allowed = rules().filter(|&rule| resolved.allows(rule, DiagnosticKind::Unreachable));
    let mut is_covered = reachable(
        &graph,
        resolved
            .starts
            .iter()
            .copied()
            .chain(allowed)
            .map(NonTerminalId::index),
    );
    if is_covered.iter().all(|&is_covered| is_covered) {
        return;
    }
    let components = Components::find(&graph);
    for component in (0..components.members.len()).rev() {
        let Some(&root) = components.members[component]
            .iter()
            .min()
            .filter(|&&root| !is_covered[root as usize])
        else {
            continue;
        };
        is_covered[root as usize] = true;
        let mut lost: Vec<u32> = vec![root];
        let mut next = 0;
        while let Some(&rule) = lost.get(next) {
            lost.extend(
                graph[rule as usize]
                    .iter()
                    .filter(|&&used| !std::mem::replace(&mut is_covered[used as usize], true)),
            );
            next += 1;
        }
        let mut message = format!(
            "`{}` is unreachable: no start leads to it",
            resolved.name(NonTerminalId(root))
        );
        if lost.len() > 1 {
            message += &format!(
                ", nor to {}",
                abridged(
                    lost[1..]
                        .iter()
                        .map(|&rule| quoted(resolved.name(NonTerminalId(rule)))),
                    ", "
                )
            );
        }
        let span = resolved.nonterminals[root as usize].head.span;
        warnings.push(DiagnosticKind::Unreachable.at(
            span,
            message,
            "use it, remove it, or mark it `#[start]`",
        ));
    }
}

fn unused_terminals(resolved: &Resolved<'_>, warnings: &mut Vec<Diagnostic>) {
    const KIND: DiagnosticKind = DiagnosticKind::UnusedTerminal;
    for (index, terminal) in resolved.terminals.iter().enumerate() {
        let has_level = || resolved.terminal_level(TerminalId::new(index)).is_some();
        if !terminal.is_used
            && !terminal.is_trivia()
            && !terminal.is_skipped()
            && !has_level()
            && terminal.error_message().is_none()
            && !terminal.declarations.is_empty()
            && terminal.declarations.iter().all(|entry| {
                !entry.attributes.allowed.contains(KIND) && !entry.source_kind.silences(KIND)
            })
        {
            let message = format!(
                "the terminal {} is never used",
                quoted(resolved.spelling(TerminalId::new(index)))
            );
            warnings.push(KIND.at(terminal.span, message, "use it in a rule, or remove it"));
        }
    }
}

fn scattered_rules(resolved: &Resolved<'_>, warnings: &mut Vec<Diagnostic>) {
    const KIND: DiagnosticKind = DiagnosticKind::ScatteredRule;
    for pair in resolved.written.definitions.windows(2) {
        let head = pair[1].head;
        let Some(rule) = resolved.nonterminal(head.word) else {
            continue;
        };
        let first = resolved.nonterminals[rule.index()].first_definition;
        // Calls of `add_prod` may come in any order, and a grammar may add to the rules of a file
        // that it includes.
        let is_continued = !std::ptr::eq(first, &pair[1])
            && first.source_kind == pair[1].source_kind
            && first.source_kind != SourceKind::Added;
        if pair[0].head.word != head.word && is_continued && !resolved.allows(rule, KIND) {
            let message = format!(
                "`{}` is continued here, after other rules",
                resolved.name(rule)
            );
            let help = "move these alternatives to its first definition, or rename this rule";
            warnings.push(
                KIND.at(head.span, message, help)
                    .with_related(first.head.span, "it is first defined here"),
            );
        }
    }
}
