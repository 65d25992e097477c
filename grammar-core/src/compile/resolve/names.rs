//! Gives every word its meaning, and reports the words that have none, or two.

use super::levels;
use super::resolved::{Levels, Resolved, WrittenAlternative, WrittenNonTerminal, WrittenTerminal};
use super::{growth, modes, terminals, undefined};
use crate::bnf::ids::{NonTerminalId, TerminalId};
use crate::compile::diagnostic::wording::quoted;
use crate::compile::diagnostic::{Allowed, Diagnostic, DiagnosticKind, Placer, Span};
use crate::compile::maps::IndexMap;
use crate::compile::notation::lexer::is_identifier;
use crate::compile::notation::token::is_reserved;
use crate::compile::notation::written::{ItemKind, Mention, SourceKind, WordId, Written};

/// Numbers the symbols of `written`, as far as its mistakes allow.
pub(crate) fn resolve<'w>(
    written: &'w Written,
    place: Placer<'_>,
    errors: &mut Vec<Diagnostic>,
) -> Resolved<'w> {
    let resolved = Resolved {
        written,
        terminals: Vec::new(),
        nonterminals: Vec::new(),
        alternatives: Vec::new(),
        starts: Vec::new(),
        levels: Levels::default(),
        modes: IndexMap::default(),
        meanings: vec![None; written.words.len()],
    };
    let mut resolver = Resolver { resolved, errors };
    resolver.define_rules();
    modes::declare(&mut resolver.resolved, resolver.errors);
    terminals::declare(&mut resolver.resolved, resolver.errors);
    let undefined_uses = resolver.resolve_uses();
    terminals::add_lexer_errors(&mut resolver.resolved);
    modes::check(&resolver.resolved, resolver.errors);
    undefined::report(&resolver.resolved, &undefined_uses, place, resolver.errors);
    undefined::report_annotations(&resolver.resolved, resolver.errors);
    resolver.choose_starts();
    resolver.check_labels();
    resolver.check_bindings();
    resolver.check_conditions();
    resolver.check_count();
    levels::assign(&mut resolver.resolved, resolver.errors);
    growth::check(&mut resolver.resolved, resolver.errors);
    resolver.resolved
}

pub(super) struct Resolver<'w, 'e> {
    pub(super) resolved: Resolved<'w>,
    pub(super) errors: &'e mut Vec<Diagnostic>,
}

fn count_of(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

impl<'w> Resolver<'w, '_> {
    pub(super) fn quote(&self, word: WordId) -> String {
        quoted(&self.resolved.written.words[word].spelling)
    }

    fn define_rules(&mut self) {
        let written = self.resolved.written;
        for definition in &written.definitions {
            let head = definition.head;
            let arity = definition.parameters.len();
            let name = &written.words[head.word].text;
            if definition.source_kind == SourceKind::Added
                && (!is_identifier(name) || is_reserved(name))
            {
                let message = format!("{} cannot name a rule", quoted(name));
                let help = "use an identifier other than `eps` and `terminals`";
                self.errors
                    .push(DiagnosticKind::InvalidName.at(head.span, message, help));
            }
            let nonterminals = &mut self.resolved.nonterminals;
            let symbol = self.resolved.meanings[head.word.index()].get_or_insert_with(|| {
                let allowed = Allowed::default();
                nonterminals.push(WrittenNonTerminal {
                    head,
                    first_definition: definition,
                    later_definitions: Vec::new(),
                    alternatives: 0..0,
                    arity,
                    is_greedy: false,
                    is_preferred: false,
                    allowed,
                    is_broken: false,
                });
                NonTerminalId::new(nonterminals.len() - 1).into()
            });
            let rule = &mut nonterminals[symbol.index()];
            if !std::ptr::eq(rule.first_definition, definition) {
                rule.later_definitions.push(definition);
            }
            rule.is_greedy |= definition.attributes.greedy.is_some();
            rule.is_preferred |= definition.attributes.preferred.is_some();
            rule.allowed = rule.allowed.union(definition.attributes.allowed);
            if arity != rule.arity {
                rule.is_broken = true;
                let message = format!(
                    "`{name}` has {} here, but {} before",
                    count_of(arity, "parameter"),
                    count_of(rule.arity, "parameter")
                );
                let error = DiagnosticKind::WrongArity.at(
                    head.span,
                    message,
                    "give both the same number, or rename one",
                );
                self.errors.push(
                    error.with_related(rule.head.span, format!("`{name}` is first defined here")),
                );
            }
        }
        let alternatives = &mut self.resolved.alternatives;
        alternatives.reserve(
            written
                .definitions
                .iter()
                .map(|definition| definition.alternatives.len())
                .sum(),
        );
        for (index, rule) in self.resolved.nonterminals.iter_mut().enumerate() {
            let owner = NonTerminalId::new(index);
            let start = alternatives.len();
            for definition in rule.definitions() {
                alternatives.extend(definition.alternatives.iter().map(|alternative| {
                    WrittenAlternative {
                        owner,
                        definition,
                        alternative,
                    }
                }));
            }
            rule.alternatives = start..alternatives.len();
        }
    }

    /// Adds the terminals that need no declaration, checks arities, and gives the uses of undefined
    /// names.
    fn resolve_uses(&mut self) -> Vec<undefined::UndefinedUse> {
        let written = self.resolved.written;
        let mut undefined_uses: Vec<undefined::UndefinedUse> = Vec::new();
        // By word: whether it has been used without arguments, and was found to be right.
        let mut is_checked: Vec<bool> = vec![false; written.words.len()];
        for definition in &written.definitions {
            definition.walk(&mut |item| {
                let (word, arguments) = match &item.kind {
                    ItemKind::Word(word) if is_checked[word.index()] => return,
                    ItemKind::Word(word) => (*word, 0),
                    ItemKind::Call(word, arguments) => (*word, arguments.len()),
                    _ => return,
                };
                let mention = Mention {
                    word,
                    span: item.span,
                };
                let arity = match self.resolved.meanings[word.index()] {
                    Some(symbol) if symbol.is_terminal() => {
                        self.use_terminal(symbol.index(), mention);
                        0
                    }
                    Some(symbol) => self.resolved.nonterminals[symbol.index()].arity,
                    None if written.words[word].is_literal
                        || !written.declares_terminals && arguments == 0 =>
                    {
                        return self.add_undeclared_terminal(mention);
                    }
                    None => {
                        return undefined_uses.push(undefined::UndefinedUse {
                            mention,
                            arguments,
                            head: definition.head.span,
                            body: definition.alternatives[0].span,
                        });
                    }
                };
                if arity != arguments {
                    self.report_arity(mention, arity, arguments);
                }
                is_checked[word.index()] |= arity == 0 && arguments == 0;
            });
        }
        undefined_uses
    }

    fn use_terminal(&mut self, index: usize, mention: Mention) {
        let terminal = &mut self.resolved.terminals[index];
        if std::mem::replace(&mut terminal.is_used, true) {
            return;
        }
        let (what, help) = match (terminal.is_trivia(), terminal.is_skipped()) {
            _ if terminal.error_message().is_some() => (
                "an error",
                "remove it here, since a parser reports it wherever it stands; or remove its \
                 `#[error]`",
            ),
            (_, true) => (
                "skipped",
                "remove it here, since the lexer drops it; or remove its `#[skip]`",
            ),
            (true, _) => (
                "trivia",
                "remove it here, since trivia may stand anywhere; or remove its `#[trivia]`",
            ),
            _ => return,
        };
        let message = format!(
            "{} is {what}, so no rule can use it",
            self.quote(mention.word)
        );
        self.errors
            .push(DiagnosticKind::UsedTrivia.at(mention.span, message, help));
    }

    fn add_undeclared_terminal(&mut self, Mention { word, span }: Mention) {
        self.resolved.meanings[word.index()] =
            Some(TerminalId::new(self.resolved.terminals.len()).into());
        let (name, literal) = if self.resolved.written.words[word].is_literal {
            (None, Some(word))
        } else {
            (Some(word), None)
        };
        self.resolved.terminals.push(WrittenTerminal {
            name,
            literal,
            span,
            declarations: Vec::new(),
            lexer_error: None,
            is_used: true,
        });
    }

    fn report_arity(&mut self, Mention { word, span }: Mention, arity: usize, arguments: usize) {
        let words = &self.resolved.written.words;
        let name = &words[word].text;
        let help = match self
            .resolved
            .nonterminal(word)
            .map(|rule| &self.resolved.nonterminals[rule.index()])
        {
            Some(rule) if rule.is_broken => return,
            Some(rule) if arity > 0 => {
                let parameters: Vec<&str> = rule
                    .first_definition
                    .parameters
                    .iter()
                    .map(|at| words[at.word].text.as_str())
                    .collect();
                format!(
                    "write a symbol for each parameter of {}",
                    quoted(&format!("{name}<{}>", parameters.join(", ")))
                )
            }
            _ => format!("write `{name}` alone; a name after it takes no `<…>` brackets"),
        };
        let message = format!(
            "`{name}` takes {}, but is given {}",
            count_of(arity, "argument"),
            count_of(arguments, "argument")
        );
        self.errors
            .push(DiagnosticKind::WrongArity.at(span, message, help));
    }

    fn choose_starts(&mut self) {
        let written = self.resolved.written;
        let nonterminals = &self.resolved.nonterminals;
        let is_start = |rule: &WrittenNonTerminal<'_>| match written.chosen_start {
            Some(chosen) => chosen == rule.head.word,
            None => rule
                .definitions()
                .any(|definition| definition.attributes.start.is_some()),
        };
        let mut starts: Vec<usize> = (0..nonterminals.len())
            .filter(|&index| is_start(&nonterminals[index]))
            .collect();
        match written.chosen_start {
            _ if !starts.is_empty() => {}
            Some(chosen) => {
                let message = format!("the start {} has no rule", self.quote(chosen));
                self.errors.push(DiagnosticKind::UndefinedName.at(
                    Span::NOWHERE,
                    message,
                    "add a production for it",
                ));
            }
            None if !nonterminals.is_empty() => starts.push(0),
            None if self.errors.is_empty() => {
                let help = "add one, such as `list:: 'x' list | eps`";
                self.errors.push(DiagnosticKind::NoRules.at(
                    Span::NOWHERE,
                    "the grammar has no rules",
                    help,
                ));
            }
            None => {}
        }
        for rule in starts
            .iter()
            .map(|&start| &nonterminals[start])
            .filter(|rule| rule.arity > 0)
        {
            let message = format!(
                "{} is a start, so it cannot have parameters",
                self.quote(rule.head.word)
            );
            let help = "mark a rule without parameters as `#[start]`; with none marked, the first \
                        rule is the start";
            self.errors
                .push(DiagnosticKind::WrongArity.at(rule.head.span, message, help));
        }
        self.resolved.starts = starts.into_iter().map(NonTerminalId::new).collect();
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn declared_terminals_come_first_and_a_repeated_head_is_one_rule() {
        worked::lowered(
            "terminals { x } s:: \"if\" t ; t:: x ; s:: x",
            |resolved, _| {
                assert_eq!(
                    [0, 1, 2].map(|index| resolved.spelling(super::TerminalId(index))),
                    ["x", "\"if\"", "$"]
                );
                assert_eq!(resolved.nonterminals[0].alternatives, 0..2);
            },
        );
    }
}
