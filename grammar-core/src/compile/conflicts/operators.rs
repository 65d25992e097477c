//! Makes up a `precedence` block for a rule whose operators lack levels, and tries it before it is
//! suggested.

use crate::compile::diagnostic::{Allowed, DiagnosticKind, Span};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::notation::written::{Associativity, Level, Mention, SourceKind};
use crate::compile::resolve::resolved::LevelId;

use crate::bnf::ids::{NonTerminalId, RuleId, TerminalId};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::conflicts::trial::Trials;
use crate::compile::resolve::resolved::Resolved;

/// The customary levels of operators between two operands, the loosest first. The blank line is for
/// all the others.
const CUSTOM: [(Associativity, &str); 14] = [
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
    (Associativity::Left, ". ( ["),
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
}

/// What a terminal has to share its precedence level with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tie {
    Level(LevelId),
    /// The first operator of its alternative, which has no precedence level either.
    Terminal(TerminalId),
}

/// The terminals that stand first in the productions of `symbol`, and of the rules that those begin
/// with.
fn first_terminals(bnf: &Bnf, symbol: SymbolId) -> Vec<TerminalId> {
    let mut found: Vec<SymbolId> = vec![symbol];
    let mut seen: IndexSet<SymbolId> = IndexSet::default();
    let mut done = 0;
    while let Some(&next) = found.get(done) {
        done += 1;
        for production in next
            .nonterminal()
            .into_iter()
            .flat_map(|rule| bnf.productions_of(rule))
        {
            found.extend(
                bnf.rhs(production)
                    .first()
                    .filter(|&&first| seen.insert(first)),
            );
        }
    }
    found.into_iter().filter_map(SymbolId::terminal).collect()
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
        };
        let mut has_left = false;
        let mut has_right = false;
        let supplied = |symbol: SymbolId| first_terminals(bnf, symbol);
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
                found.after_operand.extend(supplied(rhs[1]));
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

    /// The help for the rule's conflicts.
    pub(crate) fn help(&self, resolved: &Resolved<'_>, trials: &Trials<'_>) -> String {
        const BY_HAND: &str = "give each operator a `left`, `right` or `nonassoc` precedence in a \
                               `precedence` block; an alternative needs a `%prec` too, unless its \
                               operator is its last terminal, or comes from a group or a rule of \
                               single terminals";
        let Some(levels) = self.levels(resolved).filter(|_| !self.lacking.is_empty()) else {
            return BY_HAND.to_owned();
        };
        let mut written = resolved.written.clone();
        written.level_sources = vec![SourceKind::Written; levels.len()];
        written.levels = levels;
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
            return BY_HAND.to_owned();
        }
        let own = &resolved.written.levels;
        let only_adds = own
            .iter()
            .zip(&written.levels)
            .all(|(old, new)| old.span == new.span && old.members.len() == new.members.len());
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
        format!(
            "{change}, and check its order: the lowest precedence comes first, and `left` groups \
             `a - b - c` as `(a - b) - c`"
        )
    }

    /// The user's levels, with every terminal that lacks one put in. It is `None` if one would need
    /// two levels.
    fn levels(&self, resolved: &Resolved<'_>) -> Option<Vec<Level>> {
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
        for &terminal in &self.lacking {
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
