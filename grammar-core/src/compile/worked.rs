//! What the worked example beside each pass needs: a grammar as that pass receives it, and
//! productions as text.

use std::borrow::Cow;

use super::grammar::Grammar;
use super::lower::{
    self,
    plain::{Plain, Precedence},
};
use super::lr::items::Items;
use super::options::{Lists, Options};
use super::plan::Plan;
use super::precedence::grammar::PrecedenceGrammar;
use super::resolve::resolved::Resolved;
use super::stage::{Rewrite, Stage};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::diagnostic::Span;

/// Calls `example` on the lowered form of `text`.
pub(crate) fn lowered<T>(text: &str, example: impl FnOnce(&Resolved<'_>, &Plain) -> T) -> T {
    let grammar: Grammar = text.parse().unwrap();
    let resolved = grammar.resolve(&mut Vec::new());
    example(&resolved, &lower::lower(&resolved, Lists::Right).unwrap())
}

/// Calls `example` on `text` after ε-removal.
pub(crate) fn staged<T>(text: &str, example: impl FnOnce(Stage<'_>) -> T) -> T {
    let plan = Plan::new(&Options::new(), &|_| Span::NOWHERE, &mut Vec::new());
    lowered(text, |resolved, plain| {
        example(Stage::new(resolved, Cow::Borrowed(plain), &plan).unwrap())
    })
}

/// The LR(0) items of a grammar without precedence.
pub(crate) fn items<'a>(stage: &'a Stage<'a>) -> Items<'a> {
    let precedences = vec![Precedence::None; stage.bnf().lhs.len()];
    Items::new(
        stage,
        PrecedenceGrammar::new(stage, &precedences, &[]).unwrap(),
    )
}

/// The productions of `text` after ε-removal and `rewrite`.
pub(crate) fn rewritten(text: &str, rewrite: Rewrite<'_>) -> String {
    staged(text, |stage| {
        let stage = stage.rewritten(rewrite).unwrap();
        show(stage.resolved, stage.bnf())
    })
}

/// The productions on one line. The synthetic nonterminals are called `h1`, `h2` and so on.
pub(crate) fn show(resolved: &Resolved<'_>, bnf: &Bnf) -> String {
    let name = |symbol: SymbolId| {
        let name = match (
            symbol.terminal(),
            symbol.index().checked_sub(resolved.nonterminals.len()),
        ) {
            (Some(terminal), _) => resolved.spelling(terminal),
            (None, Some(synthetic)) => &format!("h{}", synthetic + 1),
            (None, None) => resolved.name(symbol.nonterminal().unwrap()),
        };
        format!("{name}{}", if symbol.is_optional() { "?" } else { "" })
    };
    let rules = bnf
        .nonterminals()
        .filter(|&lhs| !bnf.run(lhs).is_empty())
        .map(|lhs| {
            let sides = bnf
                .productions_of(lhs)
                .map(|production| match bnf.rhs(production) {
                    [] => String::from("eps"),
                    rhs => rhs
                        .iter()
                        .map(|&symbol| name(symbol))
                        .collect::<Vec<String>>()
                        .join(" "),
                });
            format!(
                "{}:: {}",
                name(lhs.into()),
                sides.collect::<Vec<String>>().join(" | ")
            )
        });
    rules.collect::<Vec<String>>().join(" ; ")
}
