//! Gives precedence to operands that stand side by side, as in `e:: e e` or `e:: e "and"? e`.
//!
//! After `a b`, the parser has to choose between reducing and shifting the first token of a third
//! operand. So every terminal that can begin an operand needs the precedence of the juxtaposition.
//! A prefix operator is such a terminal, and its alternative then needs a `%prec` to bind more
//! tightly.

use crate::bnf::SymbolId;
use crate::bnf::ids::{RuleId, TerminalId};
use crate::compile::diagnostic::{Allowed, Span};
use crate::compile::notation::builder::GrammarBuilder;
use crate::compile::notation::written::{
    Associativity, Level, Mention, SourceKind, WordId, Written,
};
use crate::compile::resolve::resolved::Resolved;

/// Where the operands of an alternative stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// `e e`, perhaps with an optional operator between the two.
    Juxtaposed,
    /// `e '+' e`.
    Infix,
    /// `'-' e`.
    Prefix,
    /// `"fn" name "=>" e`, whose last operand usually extends as far as it can.
    LongPrefix,
    /// `e '!'`.
    Postfix,
}

/// An alternative that begins or ends with an operand.
pub(super) struct OperatorAlternative {
    pub(super) rule: RuleId,
    pub(super) form: Form,
    /// The terminals that can be its operator.
    pub(super) operators: Vec<TerminalId>,
}

/// A grammar that is being changed as the help will say.
pub(super) struct Proposal<'p, 'w> {
    pub(super) resolved: &'p Resolved<'w>,
    pub(super) written: Written,
    /// Each new `%prec`, in words.
    pub(super) changes: Vec<String>,
}

fn new_level(associativity: Associativity, members: Vec<Mention>) -> Level {
    Level {
        associativity,
        members,
        allowed: Allowed::default(),
        span: Span::NOWHERE,
    }
}

impl Proposal<'_, '_> {
    /// Gives the terminals `starts`, which begin an operand, the precedence of the juxtaposition.
    /// It returns `None` if precedence cannot help, as when `a - b` may also be `a (-b)`.
    pub(super) fn juxtapose(
        &mut self,
        alternatives: &[OperatorAlternative],
        starts: &[TerminalId],
    ) -> Option<()> {
        let of_form = |forms: &'static [Form]| {
            alternatives
                .iter()
                .filter(move |at| forms.contains(&at.form))
        };
        if of_form(&[Form::Infix, Form::Postfix, Form::Juxtaposed]).any(|at| {
            at.operators
                .iter()
                .any(|operator| starts.contains(operator))
        }) {
            return None;
        }
        let level = self.level_for(
            of_form(&[Form::Juxtaposed]),
            of_form(&[Form::Infix, Form::LongPrefix]),
        );
        for alternative in of_form(&[Form::Prefix, Form::LongPrefix]) {
            self.keep_precedence(alternative, starts, level);
        }
        let resolved = self.resolved;
        for level in &mut self.written.levels {
            level
                .members
                .retain(|member| !is_among(resolved, member.word, starts));
        }
        self.add_members(level, starts);
        for alternative in of_form(&[Form::Juxtaposed]) {
            self.add_members(level, &alternative.operators);
            if alternative.operators.is_empty() && self.prec(alternative.rule).is_none() {
                let name = self.new_name("adjacent");
                self.written.levels[level].members.insert(0, name);
                self.set_prec(alternative.rule, name);
            }
        }
        self.written
            .levels
            .push(new_level(Associativity::Left, Vec::new()));
        for alternative in of_form(&[Form::Postfix]) {
            self.add_members(self.written.levels.len() - 1, &alternative.operators);
        }
        self.written
            .levels
            .retain(|level| !level.members.is_empty());
        Some(())
    }

    /// The index of the level of the `juxtaposed` alternatives. If they have none, a new one binds
    /// more tightly than the `looser` alternatives.
    fn level_for<'a>(
        &mut self,
        mut juxtaposed: impl Iterator<Item = &'a OperatorAlternative>,
        looser: impl Iterator<Item = &'a OperatorAlternative>,
    ) -> usize {
        if let Some(level) = juxtaposed.find_map(|at| self.level_of(at)) {
            let associativity = &mut self.written.levels[level].associativity;
            if *associativity == Associativity::Unspecified {
                *associativity = Associativity::Left;
            }
            return level;
        }
        let level = looser
            .filter_map(|at| self.level_of(at))
            .max()
            .map_or(0, |last| last + 1);
        self.written
            .levels
            .insert(level, new_level(Associativity::Left, Vec::new()));
        level
    }

    /// Gives a prefix alternative a `%prec`, if its precedence comes from one of `starts` or if it
    /// has none. In the second case it binds more tightly than the level `juxtaposition`.
    fn keep_precedence(
        &mut self,
        alternative: &OperatorAlternative,
        starts: &[TerminalId],
        juxtaposition: usize,
    ) {
        let is_affected = match self.prec(alternative.rule) {
            Some(prec) => is_among(self.resolved, prec, starts),
            None => alternative
                .operators
                .iter()
                .any(|operator| starts.contains(operator)),
        };
        let own_level = self.level_of(alternative);
        if own_level.is_some() && !is_affected {
            return;
        }
        let level = own_level.unwrap_or_else(|| {
            let above = new_level(Associativity::Unspecified, Vec::new());
            self.written.levels.insert(juxtaposition + 1, above);
            juxtaposition + 1
        });
        let name = self.new_name("prefix");
        self.written.levels[level].members.push(name);
        self.set_prec(alternative.rule, name);
    }

    fn prec(&self, rule: RuleId) -> Option<WordId> {
        Some(
            self.resolved.alternatives[rule.index()]
                .alternative
                .prec?
                .word,
        )
    }

    /// The index of the level that an alternative has its precedence from.
    fn level_of(&self, alternative: &OperatorAlternative) -> Option<usize> {
        let prec = self.prec(alternative.rule);
        let decides = |member: &Mention| match prec {
            Some(prec) => member.word == prec,
            None => is_among(self.resolved, member.word, &alternative.operators),
        };
        let mut levels = self.written.levels.iter();
        levels.rposition(|level| level.members.iter().any(decides))
    }

    /// Adds those of `terminals` that are in no level yet to the level with the index `level`.
    fn add_members(&mut self, level: usize, terminals: &[TerminalId]) {
        for &terminal in terminals {
            let mut members = self.written.levels.iter().flat_map(|level| &level.members);
            if members.any(|member| is_among(self.resolved, member.word, &[terminal])) {
                continue;
            }
            let written = &self.resolved.terminals[terminal.index()];
            let mention = written.literal.or(written.name).map(|word| Mention {
                word,
                span: Span::NOWHERE,
            });
            self.written.levels[level].members.extend(mention);
        }
    }

    /// `stem`, with a number if the grammar has that word already.
    fn new_name(&mut self, stem: &str) -> Mention {
        let mut name = stem.to_owned();
        for number in 2.. {
            if !self.written.words.has_name(&name) {
                break;
            }
            name = format!("{stem}{number}");
        }
        GrammarBuilder::new(&mut self.written, SourceKind::Written).name(&name, Span::NOWHERE)
    }

    fn set_prec(&mut self, rule: RuleId, name: Mention) {
        let span = self.resolved.span(rule);
        let definitions = self.written.definitions.iter_mut();
        for alternative in definitions.flat_map(|definition| &mut definition.alternatives) {
            if alternative.span == span {
                alternative.prec = Some(name);
            }
        }
        let replacing = self.prec(rule).map_or("", |_| " in place of its `%prec`");
        self.changes.push(format!(
            "put `%prec {}` after {}{replacing}",
            self.written.words[name.word].text,
            self.resolved.quote(rule)
        ));
    }
}

/// Whether `word` is the name or the literal of one of `terminals`.
fn is_among(resolved: &Resolved<'_>, word: WordId, terminals: &[TerminalId]) -> bool {
    let meaning: Option<SymbolId> = resolved.meanings.get(word.index()).copied().flatten();
    meaning
        .and_then(SymbolId::terminal)
        .is_some_and(|terminal| terminals.contains(&terminal))
}
