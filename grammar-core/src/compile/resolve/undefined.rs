//! Reports each undefined name once, with the likeliest repair.

use super::resolved::Resolved;
use crate::compile::diagnostic::wording::{SpellChecker, quoted};
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Placer, Span};
use crate::compile::maps::{IndexMap, IndexSet};
use crate::compile::notation::rules::missing_sign;
use crate::compile::notation::token::looks_like_epsilon;
use crate::compile::notation::written::{Mention, WordId};

/// Words that are keywords in many languages. Without its quotes, one of them is more likely a
/// literal than a rule.
const KEYWORDS: &str = "and as begin break case catch class const continue def do elif else end \
                        enum false fn for function if import in let loop match mut nil not null \
                        or pub repeat return static struct switch then true try until var where \
                        while with yield";

/// One use of an undefined name.
pub(super) struct UndefinedUse {
    pub(super) mention: Mention,
    pub(super) arguments: usize,
    /// The head of the definition that it stands in.
    pub(super) head: Span,
    /// The first alternative of that definition.
    pub(super) body: Span,
}

/// Reports the annotations that name no rule.
pub(super) fn report_annotations(resolved: &Resolved<'_>, errors: &mut Vec<Diagnostic>) {
    let words = &resolved.written.words;
    let mut spell_checker = SpellChecker::new();
    for annotation in &resolved.written.annotations {
        let name = &words[annotation.rule.word].text;
        let rules = resolved
            .nonterminals
            .iter()
            .map(|rule| words[rule.head.word].text.as_str());
        let help = match spell_checker.nearest(name, rules) {
            Some(nearest) => format!("did you mean {}?", quoted(nearest)),
            None => String::from("name a rule of this grammar, or of a file that it includes"),
        };
        let message = format!(
            "these attributes are for {}, which is not a rule",
            quoted(name)
        );
        errors.push(DiagnosticKind::UndefinedName.at(annotation.rule.span, message, help));
    }
}

pub(super) fn report(
    resolved: &Resolved<'_>,
    uses: &[UndefinedUse],
    place: Placer<'_>,
    errors: &mut Vec<Diagnostic>,
) {
    if uses.is_empty() {
        return;
    }
    let words = &resolved.written.words;
    let column = |span: Span| place(span).map(|place| place.column);
    let mut reported: IndexSet<WordId> = IndexSet::default();
    // Without `;`, a head that lacks its sign reads as a symbol of the rule before. It is
    // recognised by standing in the same column as the head of that rule. Some tools put every
    // token in one column, which tells nothing.
    for UndefinedUse {
        mention,
        head,
        body,
        ..
    } in uses
    {
        if column(*head) != column(*body)
            && column(*head).is_some_and(|indent| column(mention.span) == Some(indent))
            && reported.insert(mention.word)
        {
            errors.push(missing_sign(&words[mention.word].text, mention.span));
        }
    }

    let rules = resolved.nonterminals.iter().map(|rule| rule.head.word);
    let names: Vec<&str> = rules
        .chain(
            resolved
                .terminals
                .iter()
                .filter_map(|terminal| terminal.name),
        )
        .map(|word| words[word].text.as_str())
        .collect();
    let literals = resolved
        .terminals
        .iter()
        .filter_map(|terminal| terminal.literal);
    let literals: IndexMap<&str, &str> = literals
        .map(|word| (words[word].text.as_str(), words[word].spelling.as_str()))
        .collect();
    let mut spell_checker = SpellChecker::new();
    for UndefinedUse {
        mention, arguments, ..
    } in uses.iter().filter(|at| reported.insert(at.mention.word))
    {
        let name = words[mention.word].text.as_str();
        let mut declared = resolved
            .written
            .declarations
            .iter()
            .filter_map(|entry| entry.name);
        let help = if declared.any(|fragment| fragment.word == mention.word) {
            format!(
                "it is a fragment, which only a pattern can use, as `(?&{name})`; to make it a \
                 terminal, remove its `#[fragment]`"
            )
        } else if looks_like_epsilon(name) {
            String::from("for the empty alternative, write `eps`")
        } else if name == "EOF" {
            String::from(
                "remove it: a parser checks for the end of the input by itself. If it stands for \
                 a missing last line break, declare `#[newline] newline`, which also ends the last \
                 line, and write `newline` for both",
            )
        } else if KEYWORDS.split(' ').any(|keyword| keyword == name)
            && !literals.contains_key(name)
            && *arguments == 0
        {
            format!(
                "to match the keyword, write `\"{name}\"`; otherwise define a rule for it, or \
                 declare it as a terminal"
            )
        } else if let Some(nearest) = literals
            .get(name)
            .copied()
            .or_else(|| spell_checker.nearest(name, names.iter().copied()))
        {
            format!("did you mean {}?", quoted(nearest))
        } else if *arguments > 0 {
            format!(
                "define a rule with parameters, `{name}<X>:: …`; a plain name takes no `<…>` \
                 brackets"
            )
        } else if resolved.written.token_type.is_some() {
            format!("define a rule for it, or add `{name} => …` to `terminals for`")
        } else {
            format!("define a rule for it, or declare it: `terminals {{ {name} }}`")
        };
        let message = format!("{} is neither a rule nor a declared terminal", quoted(name));
        errors.push(DiagnosticKind::UndefinedName.at(mention.span, message, help));
    }
}
