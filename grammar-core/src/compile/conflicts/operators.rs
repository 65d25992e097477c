//! Makes up a `precedence` block for a rule whose operators lack levels, and tries it before it is
//! suggested.

use crate::compile::diagnostic::{Allowed, DiagnosticKind, Span};
use crate::compile::lower::plain::Plain;
use crate::compile::maps::IndexSet;
use crate::compile::notation::builder::Builder;
use crate::compile::notation::written::{Associativity, Authorship, Level, Mention};

use crate::compile::conflicts::trial::Trials;
use crate::compile::resolve::resolved::Resolved;
use crate::runtime::bnf::{Bnf, SymbolId};
use crate::runtime::ids::{NonTerminalId, RuleId, TerminalId};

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
    /// The terminals that need a level and have none.
    pub(crate) lacking: Vec<TerminalId>,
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
        };
        let mut has_left = false;
        let mut has_right = false;
        let supplied = |symbol: SymbolId| first_terminals(bnf, symbol);
        for production in bnf.productions_of(rule) {
            let rhs = bnf.rhs(production);
            let source = plain.provenance[production.index()].rule;
            let ends_in_rule =
                |rhs: &[SymbolId]| rhs.last().map(|last| last.required()) == Some(itself);
            let last_group = rhs
                .last()
                .and_then(|last| last.nonterminal())
                .filter(|&last| plain.helpers.is_spliced(last));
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
            let needs_own = is_right
                && resolved.alternatives[source.index()]
                    .alternative
                    .prec
                    .is_none();
            let last_operator = rhs
                .iter()
                .rfind(|symbol| symbol.is_terminal() && !symbol.is_optional())
                .or(rhs
                    .iter()
                    .rfind(|&&symbol| symbol != itself && !supplied(symbol).is_empty()));
            for &symbol in [
                rhs.get(1).filter(|_| is_left),
                last_operator.filter(|_| needs_own),
            ]
            .into_iter()
            .flatten()
            {
                for terminal in supplied(symbol) {
                    if resolved.terminal_level(terminal).is_none()
                        && !found.lacking.contains(&terminal)
                    {
                        found.lacking.push(terminal);
                    }
                }
            }
        }
        (has_left && has_right).then_some(found)
    }

    /// The help for the rule's conflicts.
    pub(crate) fn help(&self, resolved: &Resolved<'_>, trials: &Trials<'_>) -> String {
        const BY_HAND: &str = "give each operator a `left`, `right` or `nonassoc` level in a \
                               `precedence` block; an alternative needs a `%prec` too, unless its \
                               operator is its last terminal, or comes from a group or a rule of \
                               single terminals";
        let mut levels: Vec<Level> = CUSTOM
            .iter()
            .map(|&(associativity, _)| Level {
                associativity,
                members: Vec::new(),
                allowed: Allowed::default(),
                span: Span::NOWHERE,
            })
            .collect();
        for terminal in self
            .lacking
            .iter()
            .map(|terminal| &resolved.terminals[terminal.index()])
        {
            let Some(word) = terminal.literal.or(terminal.name) else {
                continue;
            };
            let text = resolved.written.words[word].text.to_lowercase();
            let line_of = |text: &str| {
                CUSTOM
                    .iter()
                    .position(|(_, members)| members.split(' ').any(|member| member == text))
            };
            levels[line_of(&text).or(line_of("")).unwrap_or(0)]
                .members
                .push(Mention {
                    word,
                    span: Span::NOWHERE,
                });
        }
        levels.retain(|level| !level.members.is_empty());
        let mut written = resolved.written.clone();
        levels
            .iter()
            .for_each(|level| Builder::new(&mut written, Authorship::Written).level(level.clone()));
        let is_ours = |span: Span| {
            self.alternatives
                .iter()
                .any(|&rule| resolved.span(rule) == span)
        };
        if levels.is_empty()
            || trials.errors(&written, *trials.plan).is_none_or(|errors| {
                errors.iter().any(|error| {
                    is_ours(error.__span()) || error.kind() == DiagnosticKind::TooLarge
                })
            })
        {
            return BY_HAND.to_owned();
        }
        let place = if resolved.has_levels() {
            "after the levels that you have"
        } else {
            "to the grammar"
        };
        format!(
            "add `{}` {place}, and check its order: the loosest level comes first, and `left` \
             groups `a - b - c` as `(a - b) - c`",
            written.precedence_text(&levels, " ")
        )
    }
}
