//! Left-factors a rule across its groups and lists, by the subset construction.
//!
//! Synthetic nonterminals hide common prefixes: in `'a' (',' 'a')* ','?` a comma may begin the
//! list's synthetic nonterminal or be the last symbol. But a rule is a regular expression over
//! terminals and written rules, so the subset construction makes it deterministic. An NFA state is
//! a *continuation*, the list of symbols that an alternative has left, shared by hashing. Each DFA
//! state that offers an action becomes a synthetic nonterminal that ends its production.
//!
//! If one set of states reaches a continuation twice, the rule is ambiguous, and that is reported.
//! The construction can be exponential, so its steps are limited.

use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, RuleId};
use crate::compile::limits::{self, Overflow};
use crate::compile::lower::plain::Precedence;
use crate::compile::lower::plain::{Plain, Provenance, Tail};
use crate::compile::maps::{IndexMap, IndexSet};

/// Two ways for `nonterminal` to read `symbols`.
pub(crate) struct TwoParses {
    pub(crate) nonterminal: NonTerminalId,
    pub(crate) rules: [RuleId; 2],
    pub(crate) symbols: Vec<SymbolId>,
}

type SuffixId = usize;
type DfaStateId = usize;

#[derive(Clone, Copy)]
struct Suffix {
    /// The first symbol and what comes after it, or `None` at the end of the alternative.
    next: Option<(SymbolId, SuffixId)>,
    rule: RuleId,
    position: u32,
    /// The number of positions in the alternative.
    end: u32,
    precedence: Precedence,
    has_operand_precedence: bool,
}

#[derive(Default)]
struct DfaState {
    /// The continuations in this state. Each is empty, or begins with a required terminal or
    /// written rule.
    members: Vec<SuffixId>,
    /// The member that is at its end.
    accepts: Option<SuffixId>,
    /// Each symbol with the state that it leads to.
    edges: Vec<(SymbolId, DfaStateId)>,
    /// The edge that first led here.
    parent: Option<(DfaStateId, SymbolId)>,
    /// The number of edges that lead here.
    entries: usize,
    synthetic: Option<NonTerminalId>,
}

struct SubsetConstruction<'a> {
    plain: &'a Plain,
    suffixes: Vec<Suffix>,
    known: IndexMap<(SymbolId, SuffixId), SuffixId>,
    states: Vec<DfaState>,
    steps: usize,
    /// By nonterminal: it is a group of operators in an operator rule. Opening it would lose their
    /// precedence levels.
    carries_levels: Vec<bool>,
    ambiguous: IndexSet<RuleId>,
    parses: Vec<TwoParses>,
}

/// Factors the `chosen` nonterminals, none of which is synthetic. The lists of `plain` must recurse
/// to the right.
pub(crate) fn factor(plain: &Plain, chosen: &[bool]) -> Result<(Plain, Vec<TwoParses>), Overflow> {
    let mut automaton = SubsetConstruction {
        plain,
        suffixes: Vec::new(),
        known: IndexMap::default(),
        states: Vec::new(),
        steps: 0,
        carries_levels: groups_with_levels(plain),
        ambiguous: IndexSet::default(),
        parses: Vec::new(),
    };
    let mut output = plain.blank();
    let mut synthetic_states: Vec<DfaStateId> = Vec::new();
    for lhs in plain.bnf.nonterminals() {
        if chosen[lhs.index()] {
            let root = automaton.explore(lhs)?;
            for index in root + 1..automaton.states.len() {
                let state = &mut automaton.states[index];
                let is_link =
                    state.entries == 1 && state.edges.len() == 1 && state.accepts.is_none();
                if !is_link && !state.edges.is_empty() {
                    state.synthetic = Some(
                        output
                            .synthetics
                            .add(automaton.suffixes[state.members[0]].rule)?,
                    );
                    synthetic_states.push(index);
                }
            }
            automaton.write(root, &mut output);
        } else {
            output.copy_productions(plain, plain.bnf.run(lhs));
        }
        output.bnf.close_nonterminal();
    }
    for state in synthetic_states {
        automaton.write(state, &mut output);
        output.bnf.close_nonterminal();
    }
    Ok((output, automaton.parses))
}

fn groups_with_levels(plain: &Plain) -> Vec<bool> {
    let mut found: Vec<bool> = vec![false; plain.bnf.nonterminal_count()];
    for production in plain.bnf.productions() {
        let itself = SymbolId::from(plain.bnf.lhs(production));
        let rhs = plain.bnf.rhs(production);
        if let Precedence::Operator(group) = plain.provenance[production.index()].precedence {
            found[group.index()] |= rhs.first() == Some(&itself) || rhs.last() == Some(&itself);
        }
    }
    found
}

impl SubsetConstruction<'_> {
    fn prepend(&mut self, symbol: SymbolId, position: u32, rest: SuffixId) -> SuffixId {
        self.steps += 1;
        *self.known.get_or_insert_with((symbol, rest), |_| {
            self.suffixes.push(Suffix {
                next: Some((symbol, rest)),
                position,
                ..self.suffixes[rest]
            });
            self.suffixes.len() - 1
        })
    }

    /// Builds every state of `lhs`, and gives the first.
    fn explore(&mut self, lhs: NonTerminalId) -> Result<DfaStateId, Overflow> {
        let plain = self.plain;
        let mut kernel: Vec<SuffixId> = Vec::new();
        for production in plain.bnf.productions_of(lhs) {
            let Provenance {
                rule,
                end,
                precedence,
                has_operand_precedence,
                ..
            } = plain.provenance[production.index()];
            self.suffixes.push(Suffix {
                next: None,
                rule,
                position: end,
                end,
                precedence,
                has_operand_precedence,
            });
            let symbols = plain
                .bnf
                .rhs(production)
                .iter()
                .zip(plain.positions(production));
            kernel.push(
                symbols.rfold(self.suffixes.len() - 1, |rest, (&symbol, &position)| {
                    self.prepend(symbol, position, rest)
                }),
            );
        }
        let root = self.states.len();
        let first = self.close(lhs, &kernel, None)?;
        self.states.push(first);

        let mut by_kernel: IndexMap<Vec<SuffixId>, DfaStateId> = IndexMap::default();
        let mut by_members: IndexMap<Vec<SuffixId>, DfaStateId> = IndexMap::default();
        let mut from = root;
        while from < self.states.len() {
            let mut moves: Vec<(SymbolId, Vec<SuffixId>)> = Vec::new();
            let mut move_of: IndexMap<SymbolId, usize> = IndexMap::default();
            for (symbol, rest) in self.states[from]
                .members
                .iter()
                .filter_map(|&member| self.suffixes[member].next)
            {
                let index = *move_of.get_or_insert(symbol, moves.len());
                if index == moves.len() {
                    moves.push((symbol, Vec::new()));
                }
                moves[index].1.push(rest);
            }
            for (symbol, kernel) in moves {
                if !by_kernel.contains_key(&kernel) {
                    let state = self.close(lhs, &kernel, Some((from, symbol)))?;
                    let mut key = state.members.clone();
                    key.sort_unstable();
                    let to = *by_members.get_or_insert(key, self.states.len());
                    if to == self.states.len() {
                        self.states.push(state);
                    }
                    by_kernel.insert(kernel.clone(), to);
                }
                let to = by_kernel[&kernel];
                self.states[to].entries += 1;
                self.states[from].edges.push((symbol, to));
            }
            from += 1;
        }
        Ok(root)
    }

    /// The state of `kernel`: its continuations with the options and synthetic nonterminals at
    /// their fronts opened.
    fn close(
        &mut self,
        lhs: NonTerminalId,
        kernel: &[SuffixId],
        parent: Option<(DfaStateId, SymbolId)>,
    ) -> Result<DfaState, Overflow> {
        let plain = self.plain;
        let mut state = DfaState {
            parent,
            ..DfaState::default()
        };
        let mut seen: IndexSet<SuffixId> = IndexSet::default();
        let mut pending: Vec<SuffixId> = kernel.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            let Suffix {
                next,
                rule,
                position,
                ..
            } = self.suffixes[id];
            self.steps += 1;
            limits::FACTORING_STEPS.check_at(
                self.steps,
                rule,
                "let its alternatives, options and lists begin with different tokens",
            )?;
            match (next, state.accepts) {
                _ if !seen.insert(id) => self.report(lhs, [rule, rule], parent, Some(id)),
                (None, Some(other)) => {
                    self.report(lhs, [self.suffixes[other].rule, rule], parent, None)
                }
                (None, None) => {
                    state.accepts = Some(id);
                    state.members.push(id);
                }
                (Some((symbol, rest)), _) if symbol.is_optional() => {
                    pending.extend([rest, self.prepend(symbol.required(), position, rest)])
                }
                (Some((symbol, rest)), _) => {
                    match symbol.nonterminal().filter(|&synthetic| {
                        plain.synthetics.is_synthetic(synthetic)
                            && !self.carries_levels[synthetic.index()]
                    }) {
                        Some(synthetic) => {
                            let start = pending.len();
                            for production in plain.bnf.productions_of(synthetic) {
                                pending.push(
                                    plain
                                        .bnf
                                        .rhs(production)
                                        .iter()
                                        .rfold(rest, |rest, &symbol| {
                                            self.prepend(symbol, position, rest)
                                        }),
                                );
                            }
                            pending[start..].reverse();
                        }
                        None => state.members.push(id),
                    }
                }
            }
        }
        Ok(state)
    }

    /// Records that two parses of the symbols up to `edge` have the same `rest` to go.
    fn report(
        &mut self,
        nonterminal: NonTerminalId,
        rules: [RuleId; 2],
        edge: Option<(DfaStateId, SymbolId)>,
        rest: Option<SuffixId>,
    ) {
        if !self.ambiguous.insert(rules[1]) {
            return;
        }
        let mut symbols: Vec<SymbolId> =
            std::iter::successors(edge, |&(state, _)| self.states[state].parent)
                .map(|(_, symbol)| symbol)
                .collect();
        symbols.reverse();
        let next = |id: SuffixId| self.suffixes[id].next;
        symbols.extend(
            std::iter::successors(rest.and_then(next), |&(_, rest)| next(rest))
                .map(|(symbol, _)| symbol),
        );
        self.parses.push(TwoParses {
            nonterminal,
            rules,
            symbols,
        });
    }

    /// Writes a production for each edge of a state, which runs on to the next synthetic
    /// nonterminal or to the end.
    fn write(&self, from: DfaStateId, output: &mut Plain) {
        let members = |state: DfaStateId| {
            self.states[state]
                .members
                .iter()
                .map(|&member| self.suffixes[member])
        };
        // For each symbol that a state can read, its position in each alternative.
        let positions: IndexMap<(SymbolId, RuleId), u32> = members(from)
            .rev()
            .filter_map(|at| Some(((at.next?.0, at.rule), at.position)))
            .collect();
        for &(symbol, mut to) in &self.states[from].edges {
            let mut links: Vec<DfaStateId> = Vec::new();
            while let (None, [(_, next)]) =
                (self.states[to].synthetic, self.states[to].edges.as_slice())
            {
                links.push(std::mem::replace(&mut to, *next));
            }
            let last = self.suffixes[self.states[to].members[0]];
            let position = positions[&(symbol, last.rule)];
            output.push(symbol, position);
            for link in links {
                let position = members(link)
                    .find(|member| member.rule == last.rule)
                    .map_or(position, |member| member.position);
                output.push(self.states[link].edges[0].0, position);
            }
            let mut tail = Tail::None;
            if let Some(synthetic) = self.states[to].synthetic {
                output.push(synthetic.into(), last.position);
                // The members of a state are grouped by alternative.
                tail = if members(to)
                    .next_back()
                    .is_some_and(|other| other.rule != last.rule)
                {
                    Tail::Deciding
                } else {
                    Tail::Rest
                };
            }
            let start = if self.states[from].parent.is_none() {
                0
            } else {
                position
            };
            output.close_production(Provenance {
                rule: last.rule,
                start,
                end: last.end,
                tail,
                precedence: last.precedence,
                has_operand_precedence: last.has_operand_precedence,
            });
        }
        if let Some(Suffix {
            rule,
            end,
            precedence,
            has_operand_precedence,
            ..
        }) = self.states[from]
            .accepts
            .map(|member| self.suffixes[member])
        {
            output.close_production(Provenance {
                rule,
                start: end,
                end,
                tail: Tail::None,
                precedence,
                has_operand_precedence,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn a_comma_that_may_end_the_list_is_read_before_the_choice() {
        let factored = worked::lowered("s:: a (comma a)* comma?", |resolved, plain| {
            worked::show(
                resolved,
                &super::factor(plain, &[true, false]).unwrap().0.bnf,
            )
        });
        assert_eq!(
            factored,
            "s:: a h2 ; h1:: comma a h1? ; h2:: comma h3 | eps ; h3:: a h2 | eps"
        );
    }
}
