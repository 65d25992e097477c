//! Reports each undefined name once, with the likeliest repair.

use super::resolved::Resolved;
use crate::compile::diagnostic::wording::{Speller, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::maps::{HashMap, HashSet};
use crate::compile::notation::rules::missing_sign;
use crate::compile::notation::written::{Mention, WordId};

/// One use of an undefined name.
pub(super) struct Use {
    pub(super) mention: Mention,
    pub(super) arguments: usize,
    /// The head of the definition that it stands in.
    pub(super) head: Span,
}

pub(super) fn report(
    resolved: &Resolved<'_>,
    uses: &[Use],
    column: &dyn Fn(Span) -> Option<usize>,
    errors: &mut Vec<Diagnostic>,
) {
    if uses.is_empty() {
        return;
    }
    let words = &resolved.written.words;
    let mut reported: HashSet<WordId> = HashSet::default();
    // Without `;`, a head that lacks its sign reads as a symbol of the rule before. Its indentation gives it away.
    for Use { mention, head, .. } in uses {
        if column(*head).is_some_and(|indent| column(mention.span) == Some(indent)) && reported.insert(mention.word) {
            errors.push(missing_sign(&words[mention.word].text, mention.span));
        }
    }

    let rules = resolved.nonterminals.iter().map(|rule| rule.head.word);
    let names: Vec<&str> = rules
        .chain(resolved.terminals.iter().filter_map(|terminal| terminal.name))
        .map(|word| words[word].text.as_str())
        .collect();
    let literals = resolved.terminals.iter().filter_map(|terminal| terminal.literal);
    let literals: HashMap<&str, &str> =
        literals.map(|word| (words[word].text.as_str(), words[word].spelling.as_str())).collect();
    let mut speller = Speller::new();
    for Use { mention, arguments, .. } in uses.iter().filter(|at| reported.insert(at.mention.word)) {
        let name = words[mention.word].text.as_str();
        let help = if ["eps", "epsilon", "empty"].iter().any(|known| known.eq_ignore_ascii_case(name)) {
            String::from("for the empty alternative, write `eps`")
        } else if let Some(nearest) =
            literals.get(name).copied().or_else(|| speller.nearest(name, names.iter().copied()))
        {
            format!("did you mean {}?", quoted(nearest))
        } else if *arguments > 0 {
            format!("define a rule with parameters, `{name}<X>:: …`; a plain name takes no `<…>` brackets")
        } else if resolved.written.token_type.is_some() {
            format!("define a rule for it, or add `{name} => …` to `terminals for`")
        } else {
            format!("define a rule for it, or declare it: `terminals {{ {name} }}`")
        };
        let message = format!("{} is neither a rule nor a declared terminal", quoted(name));
        errors.push(Diagnostic::new(DiagnosticKind::UndefinedName, mention.span, message, help));
    }
}
