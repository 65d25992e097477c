//! Makes up a `precedence` block for a rule whose operators lack levels, and tries it before it is
//! suggested.

use super::juxtaposition::{Form, OperatorAlternative, Proposal};
use crate::compile::analysis::derives;
use crate::compile::diagnostic::{Allowed, DiagnosticKind, Span};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::notation::written::{Associativity, Level, Mention, SourceKind};
use crate::compile::resolve::resolved::LevelId;

use crate::bnf::ids::{NonTerminalId, ProductionId, RuleId, TerminalId};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::conflicts::trial::Trials;
use crate::compile::resolve::resolved::Resolved;

/// The customary levels of operators between two operands, the loosest first. The blank line is for
/// all the others.
const CUSTOM: [(Associativity, &str); 15] = [
    (Associativity::Right, "= := += -= *= /= => -> ? :"),
    (Associativity::Left, "|| or"),
    (Associativity::Left, "&& and"),
    (Associativity::Left, "== != <> ~= < > <= >="),
    (Associativity::Left, "|"),
    (Associativity::Left, "&"),
    (Associativity::Left, "<< >>"),
    (Associativity::Left, ""),
    (Associativity::Left, "+ - plus minus"),
    (Associativity::Left, "* / // % mod div times star slash"),
    (Associativity::Right, "! ~ # not"),
    (Associativity::Right, "^ **"),
    (Associativity::Left, "++ --"),
    // A method call such as `e '.' name '(' ')'` has to shift its bracket.
    (Associativity::Left, "."),
    (Associativity::Left, "( ["),
];

/// A rule with an alternative that ends in the rule, and one that begins with it.
pub(crate) struct OperatorRule {
    /// The alternatives that begin or end with the rule.
    pub(crate) alternatives: Vec<RuleId>,
    /// The operators that come after an operand.
    pub(crate) after_operand: Vec<TerminalId>,
    /// The terminals that need a precedence level and have none.
    pub(crate) lacking: Vec<TerminalId>,
    /// Terminals of `lacking`, each with what decides its precedence level. The operator after an
    /// operand and the end of one alternative must have the same level, or the alternative would
    /// group one way on its left and another on its right.
    ties: Vec<(TerminalId, Tie)>,
    forms: Vec<OperatorAlternative>,
    /// The terminals that begin an operand. It is empty unless two operands stand side by side.
    operand_starts: Vec<TerminalId>,
}

/// What a terminal has to share its precedence level with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tie {
    Level(LevelId),
    /// The first operator of its alternative, which has no precedence level either.
    Terminal(TerminalId),
}

/// The FIRST sets of the lowered grammar, each computed when it is needed.
struct FirstSets<'b> {
    bnf: &'b Bnf,
    is_nullable: Vec<bool>,
}

impl<'b> FirstSets<'b> {
    fn new(bnf: &'b Bnf) -> Self {
        let is_nullable = derives::fixpoint(bnf, |_, symbol| !symbol.is_optional()).holds;
        FirstSets { bnf, is_nullable }
    }

    fn may_be_empty(&self, symbol: SymbolId) -> bool {
        symbol.is_optional() || !symbol.is_terminal() && self.is_nullable[symbol.index()]
    }

    /// The terminals that `symbols` can begin with.
    fn of(&self, symbols: &[SymbolId]) -> Vec<TerminalId> {
        let mut found: Vec<SymbolId> = Vec::new();
        let mut seen: IndexSet<SymbolId> = IndexSet::default();
        let mut add = |symbols: &[SymbolId], found: &mut Vec<SymbolId>| {
            let empty = symbols
                .iter()
                .take_while(|&&at| self.may_be_empty(at))
                .count();
            let leading = symbols.iter().take(empty + 1).map(|at| at.required());
            found.extend(leading.filter(|&first| seen.insert(first)));
        };
        add(symbols, &mut found);
        let mut done = 0;
        while let Some(&next) = found.get(done) {
            done += 1;
            for production in next
                .nonterminal()
                .into_iter()
                .flat_map(|rule| self.bnf.productions_of(rule))
            {
                add(self.bnf.rhs(production), &mut found);
            }
        }
        found.into_iter().filter_map(SymbolId::terminal).collect()
    }

    /// Whether `rest`, which follows an operand of the rule `itself`, can be another operand.
    fn is_juxtaposed(&self, itself: SymbolId, rest: &[SymbolId]) -> bool {
        let Some((&last, between)) = rest.split_last() else {
            return false;
        };
        let begins_operands = || {
            let starts = self.of(&[itself]);
            self.of(&[last]).iter().all(|first| starts.contains(first))
        };
        // In `e:: e op | op e`, the rule `op` is an operator.
        let is_an_operand = |production: ProductionId| self.bnf.rhs(production) == [last];
        let is_operand = last.required() == itself
            || itself
                .nonterminal()
                .is_some_and(|rule| self.bnf.productions_of(rule).any(is_an_operand))
                && begins_operands();
        is_operand && between.iter().all(|&symbol| self.may_be_empty(symbol))
    }
}

impl OperatorRule {
    /// `plain` is the lowered grammar. Gives `None` if the rule has no two operators that compete
    /// for an operand.
    pub(crate) fn find(
        resolved: &Resolved<'_>,
        plain: &Plain,
        rule: NonTerminalId,
    ) -> Option<Self> {
        let bnf = &plain.bnf;
        let itself = SymbolId::from(rule);
        let mut found = OperatorRule {
            alternatives: Vec::new(),
            after_operand: Vec::new(),
            lacking: Vec::new(),
            ties: Vec::new(),
            forms: Vec::new(),
            operand_starts: Vec::new(),
        };
        let mut has_left = false;
        let mut has_right = false;
        let first_sets = FirstSets::new(bnf);
        let supplied = |symbol: SymbolId| first_sets.of(&[symbol]);
        for production in bnf.productions_of(rule) {
            let rhs = bnf.rhs(production);
            let source = plain.rule(production);
            let ends_in_rule =
                |rhs: &[SymbolId]| rhs.last().map(|last| last.required()) == Some(itself);
            let last_group = rhs
                .last()
                .and_then(|last| last.nonterminal())
                .filter(|&last| plain.synthetics.is_synthetic(last));
            let is_right = ends_in_rule(rhs)
                || last_group.is_some_and(|group| {
                    bnf.productions_of(group)
                        .any(|inner| ends_in_rule(bnf.rhs(inner)))
                });
            let is_left = rhs.first() == Some(&itself);
            if rhs.len() < 2 || !is_left && !is_right {
                continue;
            }
            has_left |= is_left;
            has_right |= is_right;
            found.alternatives.push(source);
            if is_left {
                found.after_operand.extend(first_sets.of(&rhs[1..]));
            }
            if is_left && first_sets.is_juxtaposed(itself, &rhs[1..]) {
                let (between, operand) = rhs[1..].split_at(rhs.len() - 2);
                found.operand_starts.extend(first_sets.of(operand));
                found.forms.push(OperatorAlternative {
                    rule: source,
                    form: Form::Juxtaposed,
                    operators: first_sets.of(between),
                });
                continue;
            }
            let has_prec = resolved.alternatives[source.index()]
                .alternative
                .prec
                .is_some();
            let needs_own = is_right && !has_prec;
            let last_operator = rhs
                .iter()
                .rfind(|symbol| symbol.is_terminal() && !symbol.is_optional())
                .or(rhs
                    .iter()
                    .rfind(|&&symbol| symbol != itself && !supplied(symbol).is_empty()));
            let (form, operator) = match (is_left, is_right) {
                (true, true) => (Form::Infix, rhs.get(1)),
                (true, false) => (Form::Postfix, rhs.get(1)),
                _ if rhs.len() == 2 => (Form::Prefix, rhs.first()),
                _ => (Form::LongPrefix, last_operator),
            };
            found.forms.push(OperatorAlternative {
                rule: source,
                form,
                operators: operator.map_or_else(Vec::new, |&symbol| supplied(symbol)),
            });
            let leading = rhs[usize::from(is_left)];
            let of_leading = leading.terminal().map(|first| {
                resolved
                    .terminal_level(first)
                    .map_or(Tie::Terminal(first), Tie::Level)
            });
            let of_production = plain.provenance[production.index()]
                .precedence
                .fixed()
                .filter(|_| is_right || has_prec)
                .map(Tie::Level);
            for (symbol, tie) in [
                (rhs.get(1).filter(|_| is_left), of_production),
                (last_operator.filter(|_| needs_own), of_leading),
            ] {
                for terminal in symbol.map_or_else(Vec::new, |&symbol| supplied(symbol)) {
                    if resolved.terminal_level(terminal).is_none() {
                        found.ties.extend(
                            tie.filter(|&tie| tie != Tie::Terminal(terminal))
                                .map(|tie| (terminal, tie)),
                        );
                        if !found.lacking.contains(&terminal) {
                            found.lacking.push(terminal);
                        }
                    }
                }
            }
        }
        (has_left && has_right).then_some(found)
    }

    /// Whether the rule has an operator, or operands side by side, that precedence could help.
    pub(crate) fn lacks_precedence(&self) -> bool {
        !self.lacking.is_empty() || !self.operand_starts.is_empty()
    }

    /// The grammar with a precedence for everything in the rule that lacks one.
    fn proposal<'p, 'w>(&self, resolved: &'p Resolved<'w>) -> Option<Proposal<'p, 'w>> {
        let is_juxtaposed = !self.operand_starts.is_empty();
        // Beside a juxtaposition, the operators with one operand get their levels from it.
        let is_unary = |terminal: &TerminalId| {
            let mut uses = self
                .forms
                .iter()
                .filter(|at| at.operators.contains(terminal))
                .peekable();
            uses.peek().is_some() && uses.all(|at| matches!(at.form, Form::Prefix | Form::Postfix))
        };
        let mut lacking = self.lacking.clone();
        lacking.retain(|terminal| !(is_juxtaposed && is_unary(terminal)));
        let mut proposal = Proposal {
            resolved,
            written: resolved.written.clone(),
            changes: Vec::new(),
        };
        proposal.written.levels = self.levels(resolved, &lacking)?;
        if is_juxtaposed {
            proposal.juxtapose(&self.forms, &self.operand_starts)?;
        }
        proposal.written.level_sources = vec![SourceKind::Written; proposal.written.levels.len()];
        self.lacks_precedence().then_some(proposal)
    }

    /// The help if no block can be made up.
    fn help_by_hand(&self) -> String {
        String::from(match self.operand_starts.is_empty() {
            true => {
                "give each operator a `left`, `right` or `nonassoc` precedence in a `precedence` \
                 block; an alternative needs a `%prec` too, unless its operator is its last \
                 terminal, or comes from a group or a rule of single terminals"
            }
            false => {
                "give the operands that stand side by side a rule of their own, as in `e:: e '-' e \
                 | '-' e | operand+`, where `operand` has only names, brackets and the like"
            }
        })
    }

    /// The help for the rule's conflicts.
    pub(crate) fn help(&self, resolved: &Resolved<'_>, trials: &Trials<'_>) -> String {
        let Some(Proposal {
            written, changes, ..
        }) = self.proposal(resolved)
        else {
            return self.help_by_hand();
        };
        let is_ours = |span: Span| {
            self.alternatives
                .iter()
                .any(|&rule| resolved.span(rule) == span)
        };
        if trials.errors(&written, *trials.plan).is_none_or(|errors| {
            errors
                .iter()
                .any(|error| is_ours(error.__span()) || error.kind() == DiagnosticKind::TooLarge)
        }) {
            return self.help_by_hand();
        }
        let own = &resolved.written.levels;
        let words = |level: &Level| Vec::from_iter(level.members.iter().map(|member| member.word));
        let only_adds = own.len() <= written.levels.len()
            && own.iter().zip(&written.levels).all(|(old, new)| {
                old.associativity == new.associativity && words(old) == words(new)
            });
        let block = written.precedence_text(
            &written.levels[if only_adds { own.len() } else { 0 }..],
            " ",
        );
        let change = match (only_adds, resolved.has_levels()) {
            (true, true) => format!("add `{block}` after the `precedence` block that you have"),
            (true, false) => format!("add `{block}` to the grammar"),
            (false, _) => {
                format!("write `{block}` in place of the `precedence` block that you have")
            }
        };
        if !self.operand_starts.is_empty() {
            let changes: String = changes.iter().map(|change| format!("; {change}")).collect();
            return format!(
                "{change}{changes}. Two operands stand side by side, so the terminals that begin \
                 one need a precedence. Check the order: the lowest comes first"
            );
        }
        format!(
            "{change}, and check its order: the lowest precedence comes first, and `left` groups \
             `a - b - c` as `(a - b) - c`"
        )
    }

    /// The user's levels, with the terminals `lacking` put in. It is `None` if one would need
    /// two levels.
    fn levels(&self, resolved: &Resolved<'_>, lacking: &[TerminalId]) -> Option<Vec<Level>> {
        let words = &resolved.written.words;
        let word = |terminal: TerminalId| {
            resolved
                .terminals
                .get(terminal.index())
                .and_then(|terminal| terminal.literal.or(terminal.name))
        };
        let mut own: Vec<Level> = resolved.written.levels.clone();
        let mut joined: Vec<usize> = vec![0; own.len()];
        let mut added: Vec<Vec<Mention>> = vec![Vec::new(); CUSTOM.len()];
        for &terminal in lacking {
            let mention = Mention {
                word: word(terminal)?,
                span: Span::NOWHERE,
            };
            match self.tie(terminal)? {
                Tie::Level(level) => {
                    own[level.index()]
                        .members
                        .insert(joined[level.index()], mention);
                    joined[level.index()] += 1;
                }
                Tie::Terminal(first) => {
                    added[custom_line(&words[word(first)?].text).or(custom_line(""))?].push(mention)
                }
            }
        }
        // A new level goes before the first of the user's levels that `CUSTOM` lists later.
        let mut added = (0..)
            .zip(added)
            .filter(|(_, members)| !members.is_empty())
            .peekable();
        let new_level = |(line, members): (usize, Vec<Mention>)| Level {
            associativity: CUSTOM[line].0,
            members,
            allowed: Allowed::default(),
            span: Span::NOWHERE,
        };
        let mut levels: Vec<Level> = Vec::new();
        for level in own {
            let line = level
                .members
                .iter()
                .find_map(|member| custom_line(&words[member.word].text));
            levels.extend(
                std::iter::from_fn(|| added.next_if(|new| Some(new.0) < line)).map(new_level),
            );
            levels.push(level);
        }
        levels.extend(added.map(new_level));
        Some(levels)
    }

    /// The one precedence level that `terminal` is tied to, or else the terminal whose customary
    /// level it gets.
    fn tie(&self, terminal: TerminalId) -> Option<Tie> {
        let ties = |terminal: TerminalId| {
            self.ties
                .iter()
                .filter(move |entry| entry.0 == terminal)
                .map(|entry| entry.1)
        };
        let through = |tie: Tie| match tie {
            Tie::Terminal(first) => ties(first).next().unwrap_or(tie),
            Tie::Level(_) => tie,
        };
        let mut wishes = ties(terminal).map(through);
        let first = wishes.next().unwrap_or(Tie::Terminal(terminal));
        wishes.all(|other| other == first).then_some(first)
    }
}

/// The line of `CUSTOM` that has an operator.
fn custom_line(text: &str) -> Option<usize> {
    let text = text.to_lowercase();
    CUSTOM
        .iter()
        .position(|(_, members)| members.split(' ').any(|member| member == text))
}
