//! The checks that need every symbol numbered: labels, the patterns of terminals, and the count.

use super::names::Resolver;
use crate::bnf::ids::{NonTerminalId, TerminalId};
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{DiagnosticKind, Span};
use crate::compile::limits;
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Declaration, Mention, SourceKind, WordId};

impl Resolver<'_, '_> {
    pub(super) fn check_labels(&mut self) {
        let mut first_uses: IndexMap<(NonTerminalId, WordId), Span> = IndexMap::default();
        for at in &self.resolved.alternatives {
            let Some(label) = at.alternative.label else {
                continue;
            };
            let Some(first) = first_uses.insert((at.owner, label.word), label.span) else {
                continue;
            };

            let message = format!("the label {} is used twice", self.quote(label.word));
            let help = "rename one: the alternatives of a rule need different labels";
            let error = DiagnosticKind::DuplicateName.at(label.span, message, help);
            self.errors.push(error.with_related(
                first,
                format!("{} is first used here", self.quote(label.word)),
            ));
        }
    }

    pub(super) fn check_bindings(&mut self) {
        let written = self.resolved.written;
        if written.token_type.is_none()
            || written
                .declarations
                .iter()
                .any(|declaration| declaration.is_broken)
        {
            return;
        }
        for (index, terminal) in self.resolved.terminals.iter().enumerate() {
            let is_needed = |declaration: &Declaration| {
                terminal.is_used
                    || declaration.source_kind == SourceKind::Written && !terminal.is_skipped()
            };
            let declarations = &terminal.declarations;
            if terminal.lexer_error.is_none()
                && declarations
                    .iter()
                    .all(|entry| entry.pattern.is_none() && is_needed(entry))
            {
                let entry = written.entry_text(terminal.name, terminal.literal);
                let message = format!(
                    "{} is not bound to a token",
                    quoted(self.resolved.spelling(TerminalId::new(index)))
                );
                let help = format!("give it a Rust pattern in `terminals for`: `{entry} => …`");
                self.errors
                    .push(DiagnosticKind::UnboundTerminal.at(terminal.span, message, help));
            }
        }
    }

    /// Checks the terminals that each `after(…)` names.
    pub(super) fn check_conditions(&mut self) {
        let terminals = &self.resolved.terminals;
        for mention in terminals
            .iter()
            .flat_map(|terminal| terminal.attributes())
            .flat_map(|attributes| &attributes.regexes)
            .flat_map(|regex| &regex.after)
        {
            let word = self.quote(mention.word);
            let terminal = self.resolved.terminal(mention.word);
            match terminal.map(|terminal| &terminals[terminal.index()]) {
                None => self.errors.push(DiagnosticKind::UndefinedName.at(
                    mention.span,
                    format!("{word} is not a terminal of this grammar"),
                    "`after` takes terminals: declare it in `terminals`, or remove it here",
                )),
                Some(terminal) if terminal.is_trivia() || terminal.is_skipped() => {
                    self.errors.push(DiagnosticKind::InvalidPattern.at(
                        mention.span,
                        format!("{word} never counts as the previous token"),
                        "remove it here: `after` looks past trivia and skipped text",
                    ))
                }
                Some(_) => {}
            }
        }
    }

    pub(super) fn check_count(&mut self) {
        let terminals = &self.resolved.terminals;
        let nonterminals = &self.resolved.nonterminals;
        let Err(exceeded) = limits::SYMBOLS.check(terminals.len() + nonterminals.len()) else {
            return;
        };
        let terminals = terminals.iter().filter_map(|terminal| {
            Some(Mention {
                word: terminal.name.or(terminal.literal)?,
                span: terminal.span,
            })
        });
        let mut mentions: Vec<Mention> = nonterminals
            .iter()
            .map(|rule| rule.head)
            .chain(terminals)
            .collect();
        mentions.sort_by_key(|mention| mention.span.start);
        let first_past = mentions[limits::SYMBOLS.most as usize];
        self.errors.push(exceeded.blame(
            &self.quote(first_past.word),
            first_past.span,
            "divide the grammar into several modules",
        ));
    }
}
