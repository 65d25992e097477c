//! Writes the pattern of each alternative that has named children. `tables::layout::pattern` says
//! what that is.
//!
//! A pattern is written from its end backwards, so that each instruction already knows the one
//! after it.

use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, RuleId};
use crate::compile::limits::{self, Overflow};
use crate::compile::loaded::Loaded;
use crate::compile::lower::plain::{ListUse, Plain};
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Item, ItemKind};
use crate::compile::stage::Stage;
use crate::tables::Storage;
use crate::tables::layout::pattern::{Instruction, Pattern};
use crate::util::rows::Rows;

/// With `has_descent`, every alternative gets a pattern.
pub(super) fn pack(
    lowered: &Plain,
    stage: &Stage<'_>,
    has_descent: bool,
    storage: &mut Storage<Loaded>,
) -> Result<(), Overflow> {
    let resolved = stage.resolved;
    let written = stage.resolved.written;
    storage.name_offsets.push(0);
    for &name in &written.child_names {
        storage.name_text += &written.words[name].text;
        storage.name_offsets.push(storage.name_text.len() as u32);
    }
    let has_names: Vec<bool> = resolved
        .alternatives
        .iter()
        .map(|at| {
            let mut found = false;
            for item in &at.alternative.items {
                item.walk(&mut |item| found |= matches!(item.kind, ItemKind::Named(..)))
            }
            found
        })
        .collect();
    let mut writer = Writer {
        stage,
        lowered,
        lists: lowered
            .lists
            .iter()
            .map(|list| (list.synthetic, list))
            .collect(),
        rows: Rows::new(),
        pattern: Vec::new(),
        choice_count: 0,
        rule: RuleId(0),
        lhs: NonTerminalId(0),
        arguments: &[],
    };
    for (rule, at) in resolved.alternatives.iter().enumerate() {
        writer.lhs = at.owner;
        let is_needed = (has_descent || has_names[rule]) && at.definition.parameters.is_empty();
        writer.row(RuleId::new(rule), is_needed.then_some(has_names[rule]), &[])?;
    }
    if !lowered.instances.is_empty() {
        storage.pattern_shifts = vec![0; stage.plain.bnf.nonterminal_count()];
        storage.expanded_lhs = stage.epsilon_free.bnf.lhs.iter().map(|lhs| lhs.0).collect();
    }
    for (instance, arguments) in lowered.instances.iter().zip(&lowered.arguments) {
        let alternatives = resolved.nonterminals[instance.template.index()]
            .alternatives
            .clone();
        if has_descent || has_names[alternatives.clone()].contains(&true) {
            writer.lhs = instance.synthetic;
            storage.pattern_shifts[instance.synthetic.index()] =
                (writer.rows.len() - alternatives.start) as u32;
            for rule in alternatives {
                let is_needed = has_descent || has_names[rule];
                writer.row(
                    RuleId::new(rule),
                    is_needed.then_some(has_names[rule]),
                    arguments,
                )?;
            }
        }
    }
    storage.patterns = writer.rows.to_column();
    Ok(())
}

struct Writer<'a> {
    stage: &'a Stage<'a>,
    lowered: &'a Plain,
    lists: IndexMap<NonTerminalId, &'a ListUse>,
    rows: Rows<u32>,
    /// The pattern that is being written, and its number of choices.
    pattern: Vec<Instruction>,
    choice_count: u32,
    /// Its alternative, its rule or instance, and the arguments of that instance.
    rule: RuleId,
    lhs: NonTerminalId,
    arguments: &'a [SymbolId],
}

/// The position of an instruction.
type Position = Result<u32, Overflow>;

impl<'a> Writer<'a> {
    /// `has_names` is `None` for an alternative that needs no pattern.
    fn row(
        &mut self,
        rule: RuleId,
        has_names: Option<bool>,
        arguments: &'a [SymbolId],
    ) -> Result<(), Overflow> {
        self.rule = rule;
        self.arguments = arguments;
        if let Some(has_names) = has_names {
            let end = self.add(Instruction::End)?;
            let first = self.sequence(
                &self.stage.resolved.alternatives[rule.index()]
                    .alternative
                    .items,
                None,
                end,
            )?;
            self.rows.extend(&Pattern::pack_head(
                first,
                std::mem::take(&mut self.choice_count),
                has_names,
            ));
            for instruction in self.pattern.drain(..).skip(1) {
                self.rows.extend(&instruction.pack());
            }
        }
        self.rows.close_row();
        Ok(())
    }

    fn add(&mut self, instruction: Instruction) -> Position {
        self.pattern.push(instruction);
        limits::PATTERN_STATES.check_at(
            self.rows.items().len() / Instruction::WORDS + self.pattern.len(),
            self.rule,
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
        let written = self.stage.resolved.nonterminals.len();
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
        let resolved = self.stage.resolved;
        match &item.kind {
            ItemKind::Call(..) => {
                let instance = self.lowered.calls.get(&(item.span, self.lhs)).copied();
                self.symbols(instance.as_slice(), name, next, 0)
            }
            ItemKind::Word(word) => resolved.meanings[word.index()].map_or(Ok(next), |symbol| {
                self.add(Instruction::Child { symbol, name, next })
            }),
            ItemKind::Parameter(position) => {
                self.symbols(&[self.arguments[*position]], name, next, 0)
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
        limits::NESTING.check_at(depth, self.rule, "move the argument into a rule of its own")?;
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
