//! Makes a terminal of each declaration. Declarations for different modes may share a terminal.

use super::resolved::{Resolved, WrittenTerminal};
use crate::bnf::ids::TerminalId;
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Declaration, Mention, WordId};

struct Declarer<'d, 'w> {
    resolved: &'d mut Resolved<'w>,
    errors: &'d mut Vec<Diagnostic>,
    /// Where each terminal is declared in each mode.
    places: IndexMap<(TerminalId, u32), Span>,
    fragments: IndexMap<WordId, Span>,
}

pub(super) fn declare(resolved: &mut Resolved<'_>, errors: &mut Vec<Diagnostic>) {
    let written = resolved.written;
    let mut declarer = Declarer {
        resolved,
        errors,
        places: IndexMap::default(),
        fragments: IndexMap::default(),
    };
    let (fragments, terminals): (Vec<&Declaration>, Vec<&Declaration>) = written
        .declarations
        .iter()
        .partition(|entry| entry.attributes.fragment.is_some());
    for declaration in terminals {
        declarer.terminal(declaration);
    }
    for declaration in fragments {
        declarer.fragment(declaration);
    }
}

/// Adds a terminal for each error that the lexer can find by itself. They come last, so that they
/// change no other index.
pub(super) fn add_lexer_errors(resolved: &mut Resolved<'_>) {
    for &(error, name) in &resolved.written.lexer_errors {
        resolved.terminals.push(WrittenTerminal {
            name: Some(name),
            literal: None,
            span: Span::NOWHERE,
            declarations: Vec::new(),
            lexer_error: Some(error),
            is_used: false,
        });
    }
}

impl<'w> Declarer<'_, 'w> {
    fn quote(&self, word: WordId) -> String {
        quoted(&self.resolved.written.words[word].spelling)
    }

    fn terminal(&mut self, declaration: &'w Declaration) {
        let modes = self.resolved.modes_of(&declaration.modes);
        let next = TerminalId::new(self.resolved.terminals.len());
        let terminal = self
            .declared_in_other_modes(declaration, &modes)
            .unwrap_or(next);
        let name = declaration.name.filter(|&name| self.claim(name, terminal));
        let literal = declaration
            .literal
            .filter(|&literal| self.claim(literal, terminal));
        let Some(Mention { span, .. }) = name.or(literal) else {
            return;
        };
        if terminal == next {
            self.resolved.terminals.push(WrittenTerminal {
                name: None,
                literal: None,
                span,
                declarations: Vec::new(),
                lexer_error: None,
                is_used: false,
            });
        }
        let written = &mut self.resolved.terminals[terminal.index()];
        written.name = written.name.or(name.map(|name| name.word));
        written.literal = written.literal.or(literal.map(|literal| literal.word));
        written.declarations.push(declaration);
        for mode in modes {
            self.places.insert((terminal, mode), span);
        }
    }

    /// The terminal that `declaration` declares once more, if it is not yet in any of `modes`.
    fn declared_in_other_modes(
        &self,
        declaration: &Declaration,
        modes: &[u32],
    ) -> Option<TerminalId> {
        let mut words = declaration.name.into_iter().chain(declaration.literal);
        let terminal = words.find_map(|mention| self.resolved.terminal(mention.word))?;
        let known = &self.resolved.terminals[terminal.index()];
        let agree = |old: Option<WordId>, new: Option<Mention>| {
            old.zip(new).is_none_or(|(old, new)| old == new.word)
        };
        let is_new = |&mode: &u32| !self.places.contains_key(&(terminal, mode));
        (agree(known.name, declaration.name)
            && agree(known.literal, declaration.literal)
            && modes.iter().all(is_new))
        .then_some(terminal)
    }

    /// Makes a declared word mean `terminal`, and says whether that terminal should have it.
    fn claim(&mut self, mention: Mention, terminal: TerminalId) -> bool {
        let meaning = &mut self.resolved.meanings[mention.word.index()];
        let taken = *meaning.get_or_insert(terminal.into());
        if taken == terminal.into() {
            return true;
        }
        if taken.is_terminal() {
            self.report_duplicate(mention, self.resolved.terminals[taken.index()].span);
            return false;
        }
        // Both are kept, so that the user's code compiles whichever it names. From here on the word
        // is the terminal.
        *meaning = Some(terminal.into());
        let word = self.quote(mention.word);
        let message = format!("{word} is both a terminal and a rule");
        let help = "remove it from `terminals`, or rename the rule";
        let head = self.resolved.nonterminals[taken.index()].head.span;
        let (span, related, label) = match head.start > mention.span.start {
            true => (
                head,
                mention.span,
                format!("{word} is declared as a terminal here"),
            ),
            false => (
                mention.span,
                head,
                format!("{word} is defined as a rule here"),
            ),
        };
        let error = DiagnosticKind::DuplicateName.at(span, message, help);
        self.errors.push(error.with_related(related, label));
        true
    }

    fn report_duplicate(&mut self, mention: Mention, first: Span) {
        let word = self.quote(mention.word);
        let message = format!("{word} is declared twice");
        let error =
            DiagnosticKind::DuplicateName.at(mention.span, message, "keep one entry for it");
        self.errors
            .push(error.with_related(first, format!("{word} is first declared here")));
    }

    fn fragment(&mut self, declaration: &Declaration) {
        let attributes = &declaration.attributes;
        let is_plain = attributes
            .regexes
            .iter()
            .all(|regex| regex.after.is_empty() && !regex.is_contextual)
            && attributes
                .skip
                .or(attributes.trivia)
                .or(attributes.external)
                .is_none()
            && attributes.error.is_none()
            && attributes.mode_change.is_none()
            && attributes.line_role.is_none();
        let is_whole = declaration.literal.is_none() && !attributes.regexes.is_empty();
        if let Some(span) = attributes
            .fragment
            .filter(|_| !(is_plain && is_whole || declaration.is_broken))
        {
            self.errors.push(DiagnosticKind::InvalidOption.at(
                span,
                "a fragment is a name with a `#[regex]`, and has no condition and no other attribute",
                "write it as in `#[fragment] #[regex(\"[0-9]+\")] digits`, and put the rest on the \
                 terminal that uses it",
            ));
        }
        let Some(name) = declaration.name else { return };
        let terminal = self.resolved.terminal(name.word);
        let of_terminal = terminal.map(|terminal| self.resolved.terminals[terminal.index()].span);
        if let Some(first) = self.fragments.insert(name.word, name.span).or(of_terminal) {
            self.report_duplicate(name, first);
        }
    }
}
