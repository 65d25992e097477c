//! Turns the items of an alternative into a pattern over the children of its node.
//! `tables::layout::pattern` says what that is.
//!
//! A pattern is written from its end backwards, so that each instruction already knows the one
//! after it.

use super::plain::{ListUse, Plain};
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, RuleId};
use crate::compile::limits::{self, Overflow};
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Item, ItemKind, Written};
use crate::compile::resolve::resolved::Resolved;
use crate::tables::layout::pattern::Instruction;

/// An alternative of a rule, or of one instance of a rule with parameters.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) rule: RuleId,
    /// The rule or the instance.
    pub(crate) lhs: NonTerminalId,
    pub(crate) arguments: &'a [SymbolId],
}

impl Row<'_> {
    /// Whether its rule has parameters and no arguments, so that no node is of this row.
    pub(crate) fn is_template(self, resolved: &Resolved<'_>) -> bool {
        let definition = resolved.alternatives[self.rule.index()].definition;
        definition.parameters.len() != self.arguments.len()
    }
}

/// Every written alternative, and then the alternatives of each instance.
pub(crate) fn rows<'a>(resolved: &Resolved<'_>, lowered: &'a Plain) -> Vec<Row<'a>> {
    let written = resolved.alternatives.iter().enumerate();
    let mut rows: Vec<Row<'a>> = written
        .map(|(rule, at)| Row {
            rule: RuleId::new(rule),
            lhs: at.owner,
            arguments: &[],
        })
        .collect();
    for (instance, arguments) in lowered.instances.iter().zip(&lowered.arguments) {
        let template = &resolved.nonterminals[instance.template.index()];
        rows.extend(template.alternatives.clone().map(|rule| Row {
            rule: RuleId::new(rule),
            lhs: instance.synthetic,
            arguments,
        }));
    }
    rows
}

/// The name that a pattern gives to the children of a parameter without `@`. An action needs it to
/// tell `a` from `b` in `pair<a, b>:: a b`, when both stand for one rule. These names are numbered
/// after the written ones, and have no text.
pub(crate) fn parameter_name(written: &Written, position: usize) -> Option<u32> {
    let name = written.child_names.len() + position;
    written.has_values.then_some(name as u32)
}

/// The pattern of one row.
pub(crate) struct Automaton {
    /// The first is the `End`.
    pub(crate) instructions: Vec<Instruction>,
    /// The position at which matching begins.
    pub(crate) first: u32,
    pub(crate) choices: u32,
}

impl Automaton {
    /// The symbol and the name of each child that it can match.
    pub(crate) fn children(&self) -> impl Iterator<Item = (SymbolId, Option<u32>)> {
        self.instructions
            .iter()
            .filter_map(|instruction| match *instruction {
                Instruction::Child { symbol, name, .. } => Some((symbol, name)),
                _ => None,
            })
    }
}

pub(crate) struct PatternWriter<'a> {
    resolved: &'a Resolved<'a>,
    lowered: &'a Plain,
    lists: IndexMap<NonTerminalId, &'a ListUse>,
    /// The number of instructions in the patterns that are finished.
    finished: usize,
    /// The pattern that is being written, its number of choices, and its row.
    pattern: Vec<Instruction>,
    choice_count: u32,
    row: Row<'a>,
}

/// The position of an instruction.
type Position = Result<u32, Overflow>;

impl<'a> PatternWriter<'a> {
    pub(crate) fn new(resolved: &'a Resolved<'a>, lowered: &'a Plain) -> Self {
        PatternWriter {
            resolved,
            lowered,
            lists: lowered
                .lists
                .iter()
                .map(|list| (list.synthetic, list))
                .collect(),
            finished: 0,
            pattern: Vec::new(),
            choice_count: 0,
            row: Row {
                rule: RuleId(0),
                lhs: NonTerminalId(0),
                arguments: &[],
            },
        }
    }

    pub(crate) fn write(&mut self, row: Row<'a>) -> Result<Automaton, Overflow> {
        self.row = row;
        let items = &self.resolved.alternatives[row.rule.index()]
            .alternative
            .items;
        let end = self.add(Instruction::End)?;
        let first = self.sequence(items, None, end)?;
        self.finished += self.pattern.len();
        Ok(Automaton {
            instructions: std::mem::take(&mut self.pattern),
            first,
            choices: std::mem::take(&mut self.choice_count),
        })
    }

    fn add(&mut self, instruction: Instruction) -> Position {
        self.pattern.push(instruction);
        limits::PATTERN_STATES.check_at(
            self.finished + self.pattern.len(),
            self.row.rule,
            "move the argument that is repeated into a rule of its own",
        )?;
        Ok(self.pattern.len() as u32 - 1)
    }

    fn next_choice(&mut self) -> u32 {
        self.choice_count += 1;
        self.choice_count - 1
    }

    /// A choice among `firsts`, of which the earlier are preferred. A long run of plain symbols is
    /// looked up at once.
    fn any_of(&mut self, firsts: Vec<u32>, next: u32) -> Position {
        const FEWEST_CASES: usize = 4;
        let written = self.resolved.nonterminals.len();
        let key = |position: &u32| match self.pattern[*position as usize] {
            Instruction::Child { symbol, .. }
                if symbol.is_terminal() || symbol.index() < written =>
            {
                Some(symbol)
            }
            _ => None,
        };
        let cases: Vec<(Option<SymbolId>, u32)> =
            firsts.iter().map(|first| (key(first), *first)).collect();
        let mut choices: Vec<u32> = Vec::new();
        for run in cases.chunk_by(|left, right| left.0.is_some() && right.0.is_some()) {
            if run.len() < FEWEST_CASES {
                choices.extend(run.iter().map(|case| case.1));
                continue;
            }
            let mut sorted = run.to_vec();
            sorted.sort_by_key(|case| case.0);
            let first = self.pattern.len() as u32;
            for case in &sorted {
                self.pattern.push(self.pattern[case.1 as usize]);
            }
            let choice = self.next_choice();
            choices.push(self.add(Instruction::Switch {
                choice,
                first,
                end: first + run.len() as u32,
            })?);
        }
        let last = choices.pop().unwrap_or(next);
        choices.into_iter().try_rfold(last, |second, first| {
            let choice = self.next_choice();
            self.add(Instruction::Either {
                choice,
                first,
                second,
            })
        })
    }

    /// Writes a list of one or more elements. `part` writes the separator if its flag is true, and
    /// the element if not.
    fn list(
        &mut self,
        next: u32,
        mut part: impl FnMut(&mut Self, bool, u32) -> Position,
    ) -> Position {
        let again = self.add(Instruction::End)?;
        let body = part(self, false, again)?;
        self.pattern[again as usize] = Instruction::Either {
            choice: self.next_choice(),
            first: part(self, true, body)?,
            second: next,
        };
        Ok(body)
    }

    fn sequence(&mut self, items: &[Item], name: Option<u32>, next: u32) -> Position {
        items
            .iter()
            .try_rfold(next, |next, item| self.item(item, name, next))
    }

    fn item(&mut self, item: &Item, name: Option<u32>, next: u32) -> Position {
        let resolved = self.resolved;
        match &item.kind {
            ItemKind::Call(..) => {
                let instance = self.lowered.calls.get(&(item.span, self.row.lhs)).copied();
                self.symbols(instance.as_slice(), name, next, 0)
            }
            ItemKind::Word(word) => resolved.meanings[word.index()].map_or(Ok(next), |symbol| {
                self.add(Instruction::Child { symbol, name, next })
            }),
            ItemKind::Parameter(position) => {
                let name = name.or(parameter_name(resolved.written, *position));
                self.symbols(&[self.row.arguments[*position]], name, next, 0)
            }
            ItemKind::Named(word, inner) => {
                self.item(inner, resolved.written.words[*word].child_name, next)
            }
            ItemKind::Group(choices) => {
                let firsts = choices
                    .iter()
                    .map(|choice| self.sequence(choice, name, next))
                    .collect::<Result<_, _>>()?;
                self.any_of(firsts, next)
            }
            ItemKind::Optional(body) => {
                let first = self.item(body, name, next)?;
                self.any_of(vec![first, next], next)
            }
            ItemKind::List(list) => {
                let first = self.list(next, |writer, is_separator, next| {
                    if is_separator {
                        writer.sequence(list.separator.as_slice(), None, next)
                    } else {
                        writer.item(&list.body, name, next)
                    }
                })?;
                if list.may_be_empty {
                    self.any_of(vec![first, next], next)
                } else {
                    Ok(first)
                }
            }
            ItemKind::Broken => Ok(next),
        }
    }

    /// The pattern of an argument, which lowering has turned into symbols and synthetic
    /// nonterminals, `depth` of them deep.
    fn symbols(
        &mut self,
        symbols: &[SymbolId],
        name: Option<u32>,
        next: u32,
        depth: usize,
    ) -> Position {
        limits::NESTING.check_at(
            depth,
            self.row.rule,
            "move the argument into a rule of its own",
        )?;
        let Plain {
            bnf, synthetics, ..
        } = self.lowered;
        symbols.iter().try_rfold(next, |next, &symbol| {
            let first = match symbol
                .nonterminal()
                .filter(|&rule| !synthetics.has_node(rule))
            {
                None => self.add(Instruction::Child {
                    symbol: symbol.required(),
                    name,
                    next,
                }),
                Some(synthetic) => match self.lists.get(&synthetic).copied() {
                    Some(list) => self.list(next, |writer, is_separator, next| {
                        writer.symbols(
                            if is_separator {
                                &list.separator
                            } else {
                                &list.body
                            },
                            name.filter(|_| !is_separator),
                            next,
                            depth + 1,
                        )
                    }),
                    None => {
                        let firsts = bnf
                            .productions_of(synthetic)
                            .map(|choice| self.symbols(bnf.rhs(choice), name, next, depth + 1))
                            .collect::<Result<_, _>>()?;
                        self.any_of(firsts, next)
                    }
                },
            }?;
            if symbol.is_optional() {
                self.any_of(vec![first, next], next)
            } else {
                Ok(first)
            }
        })
    }
}
