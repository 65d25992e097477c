//! Finds parameters that grow without end, before any rule is instantiated.
//!
//! A parameter flows to each parameter whose argument mentions it, and grows if that argument is
//! more than the bare parameter. The instances are finite exactly when no cycle of flows has a step
//! that grows.

use super::resolved::Resolved;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind};
use crate::compile::maps::IndexSet;
use crate::compile::notation::written::{Definition, Item, ItemKind};
use crate::util::graph::{Components, Graph};

/// A flow that grows: `argument` wraps parameter `from` of `rule`, and is passed as `to`.
struct Growth<'w> {
    from: usize,
    to: usize,
    rule: usize,
    definition: &'w Definition,
    argument: &'w Item,
}

pub(super) fn check(resolved: &mut Resolved<'_>, errors: &mut Vec<Diagnostic>) {
    // The parameters of all rules are numbered in one sequence.
    let mut offsets: Vec<usize> = vec![0];
    for (index, rule) in resolved.nonterminals.iter().enumerate() {
        offsets.push(offsets[index] + rule.arity);
    }
    let mut flows: Vec<(u32, u32)> = Vec::new();
    let mut growths: Vec<Growth<'_>> = Vec::new();
    for (rule, caller) in resolved
        .nonterminals
        .iter()
        .enumerate()
        .filter(|(_, rule)| rule.arity > 0 && !rule.is_broken)
    {
        for definition in caller.definitions() {
            definition.walk(&mut |item| {
                let ItemKind::Call(word, arguments) = &item.kind else {
                    return;
                };
                let Some(callee) = resolved.nonterminal(*word) else {
                    return;
                };
                for (to, argument) in
                    (offsets[callee.index()]..offsets[callee.index() + 1]).zip(arguments)
                {
                    argument.walk(&mut |inner| {
                        let ItemKind::Parameter(position) = inner.kind else {
                            return;
                        };
                        let from = offsets[rule] + position;
                        flows.push((from as u32, to as u32));
                        if !std::ptr::eq(inner, argument) {
                            growths.push(Growth {
                                from,
                                to,
                                rule,
                                definition,
                                argument,
                            });
                        }
                    });
                }
            });
        }
    }
    let components = Components::find(&Graph::grouped(offsets[offsets.len() - 1], &flows));
    let mut reported: IndexSet<u32> = IndexSet::default();
    for Growth {
        from,
        to,
        rule,
        definition,
        argument,
    } in growths
    {
        if components.of[from] != components.of[to] {
            continue;
        }
        resolved.nonterminals[rule].is_broken = true;
        if reported.insert(components.of[from]) {
            let mut text = String::new();
            resolved.written.write_item(&mut text, definition, argument);
            let words = &resolved.written.words;
            let name = &words[definition.head.word].text;
            let parameter = &words[definition.parameters[from - offsets[rule]].word].text;
            let message = format!(
                "the parameter `{parameter}` of `{name}` grows without end: it comes back as {}",
                quoted(&text)
            );
            let help = format!(
                "each new argument needs a new copy of the rule, so pass `{parameter}` on \
                 unchanged; that changes the language, and your parser has to check the rest"
            );
            errors.push(DiagnosticKind::EndlessParameters.at(argument.span, message, help));
        }
    }
}
