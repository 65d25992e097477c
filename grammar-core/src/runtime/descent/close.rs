//! Makes a node of what was read since a mark, and holds it to its alternative.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Descent;
use super::errors::PendingError;
use super::mend::{ChildEdit, Mender, Mending};
use crate::runtime::bnf::SymbolId;
use crate::runtime::engine::Found;
use crate::runtime::parser::error::Edit;
use crate::runtime::parser::expected::said;
use crate::runtime::tree::entry::Orphan;
use crate::runtime::tree::matcher::SEVERAL;
use crate::tables::layout::empty::EmptyRow;
use crate::tables::{Indexed, Vocabulary};

/// An error lists at most this many of the tokens of one node that was made up.
const MOST_LISTED: u64 = 64;

/// Where a node begins, from [`Descent::mark`].
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    /// The number of nodes without a parent, and of errors, when it was set.
    waiting: usize,
    errors: usize,
}

/// What the cursor has learnt of the rules with parameters.
#[derive(Default)]
pub(super) struct Instances {
    /// By written rule: its instances in the plain grammar.
    of_rule: BTreeMap<u32, Vec<u32>>,
    /// The index of each of the matcher's sets of instances.
    sets: BTreeMap<Vec<u32>, u32>,
}

impl<V: Vocabulary> Descent<'_, V> {
    /// Marks the place before the next token. A mark need not be closed.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            waiting: self.builder.nodes.len(),
            errors: self.errors.count,
        }
    }

    /// Makes all that was read since `mark` a node of `rule`. Closing a mark again wraps what was
    /// closed before, which is how a Pratt loop takes its left operand.
    ///
    /// A child that can be empty may be left out. If the children still do not fit the alternative,
    /// it gives an error that names the alternative, unless one was given since the mark. It then
    /// makes up and skips as little as it can.
    #[inline]
    pub fn close(&mut self, mark: Mark, rule: V::Rule) {
        let first = mark.waiting.min(self.builder.nodes.len());
        let rule = rule.index() as u32;
        self.progress.note_close(first);
        match self.tables.pattern(rule, None) {
            Some(pattern) if self.builder.nodes.fits(first, pattern) => {
                self.wrap(first, rule, self.tables.owners().word(rule as usize))
            }
            _ => self.close_slowly(first, rule, self.errors.count > mark.errors),
        }
    }

    #[inline]
    pub(super) fn wrap(&mut self, first: usize, rule: u32, instance: u32) {
        self.needs_locating |= self.builder.nodes.are_empty_from(first);
        self.builder.nodes.close(first, rule, instance);
    }

    /// Closes a node of a rule with parameters, or one that does not fit.
    fn close_slowly(&mut self, first: usize, rule: u32, has_error: bool) {
        let instances = self.instances_of(rule);
        if !self.close_as_any(first, rule, &instances) {
            let children = self.builder.nodes.take_from(first);
            let mendings = instances
                .iter()
                .filter_map(|&instance| self.mending(rule, instance, &children));
            let best = mendings.min_by_key(|mending| mending.cost);
            let tables = self.tables;
            let alternative = tables.display_rule(tables.rules()[rule as usize]);
            let Some(mending) = best else {
                return self.report_fault(format!(
                    "the parser closed `{alternative}`, which no sentence can use"
                ));
            };
            self.apply(
                &children,
                &mending,
                (!has_error).then(|| format!("this does not fit `{alternative}`")),
            );
            self.close_as_any(first, rule, &instances);
        }
    }

    /// Closes the node as every one of `instances` that it fits, and returns whether there is one.
    /// Its parent then resolves which it is.
    fn close_as_any(&mut self, first: usize, rule: u32, instances: &[u32]) -> bool {
        let tables = self.tables;
        let mut fitting: Vec<u32> = instances.to_vec();
        fitting.retain(|&instance| {
            tables
                .pattern(rule, Some(instance))
                .is_some_and(|pattern| self.builder.nodes.fits(first, pattern))
        });
        let instance = match fitting[..] {
            [] => return false,
            [only] => only,
            _ => *self
                .instances
                .sets
                .entry(fitting)
                .or_insert_with_key(|set| {
                    let sets = &mut self.builder.nodes.matcher.instance_sets;
                    sets.push(set.clone());
                    SEVERAL + sets.len() as u32 - 1
                }),
        };
        self.wrap(first, rule, instance);
        true
    }

    /// The nonterminals of the plain grammar that have the alternative `rule`.
    fn instances_of(&mut self, rule: u32) -> Vec<u32> {
        let tables = self.tables;
        let owner = tables.owners().word(rule as usize);
        if tables.pattern(rule, None).is_some() {
            return alloc::vec![owner];
        }
        let offsets = tables.plain_offsets();
        let is_instance = |&synthetic: &usize| {
            offsets.get(synthetic) < offsets.get(synthetic + 1)
                && EmptyRow(tables.plain_rules().skip(offsets.get(synthetic)))
                    .rule()
                    .is_some_and(|first| tables.owners().word(first) == owner)
        };
        let synthetics = tables.nonterminal_values().len()..offsets.len() - 1;
        let find = || {
            synthetics
                .filter(is_instance)
                .map(|synthetic| synthetic as u32)
                .collect()
        };
        self.instances
            .of_rule
            .entry(owner)
            .or_insert_with(find)
            .clone()
    }

    /// The least change after which `children` fit an alternative.
    pub(super) fn mending(
        &mut self,
        rule: u32,
        instance: u32,
        children: &[Orphan],
    ) -> Option<Mending> {
        let tables = self.tables;
        let shortest = &self.builder.nodes.shared.plain(tables).1;
        Mender {
            tables,
            matcher: &self.builder.nodes.matcher,
            shortest,
        }
        .mend(tables.pattern(rule, Some(instance))?, children)
    }

    /// Puts the mended `children` back among the waiting nodes. If anything was wrong with them,
    /// there is an error that begins with `complaint`, if that is given.
    pub(super) fn apply(
        &mut self,
        children: &[Orphan],
        mending: &Mending,
        mut complaint: Option<String>,
    ) {
        self.needs_locating = true;
        let mut rest = children;
        for (index, &change) in mending.changes.iter().enumerate() {
            if matches!(change, ChildEdit::Skip | ChildEdit::MakeUp(_)) {
                self.errors.count += 1;
                if let Some(complaint) = complaint.take() {
                    self.report_misfit(&complaint, rest, &mending.changes[index..]);
                }
            }
            match change {
                ChildEdit::Keep => self.builder.nodes.push(rest[0]),
                ChildEdit::Skip => {}
                ChildEdit::PutBack(symbol) | ChildEdit::MakeUp(symbol) => {
                    self.builder
                        .nodes
                        .push_shared(symbol, self.first_leaf(rest));
                    continue;
                }
            }
            rest = &rest[1..];
        }
    }

    fn first_leaf(&self, children: &[Orphan]) -> u32 {
        children
            .first()
            .map_or(self.builder.nodes.leaves, |child| child.tokens().start)
    }

    /// Reports the first run of `changes`, which begins before `children`.
    fn report_misfit(&mut self, complaint: &str, children: &[Orphan], changes: &[ChildEdit]) {
        let tables = self.tables;
        let position = self
            .leaves
            .get(self.first_leaf(children) as usize)
            .map_or(self.position(), |&position| position as usize);
        let mut edit = Edit::at(position);
        let mut skipped = children.iter();
        let mut causes: [Option<String>; 2] = [None, None];
        for &change in changes
            .iter()
            .take_while(|&&change| change != ChildEdit::Keep)
        {
            if let ChildEdit::MakeUp(symbol) = change {
                causes[0].get_or_insert_with(|| format!("{} is missing", self.name_of(symbol)));
                let (bnf, shortest) = self.builder.nodes.shared.plain(tables);
                if shortest.length(symbol) <= MOST_LISTED {
                    let known = edit.inserted.len();
                    edit.inserted.extend(
                        shortest
                            .backwards(bnf, &[symbol])
                            .map(|terminal| terminal.0),
                    );
                    edit.inserted[known..].reverse();
                }
            } else if change == ChildEdit::Skip
                && let Some(child) = skipped.next()
            {
                causes[1].get_or_insert_with(|| {
                    format!(
                        "{} has no place in it",
                        self.name_of(child.written_symbol(tables))
                    )
                });
                if let Some(last) = child.tokens().last() {
                    edit.skipped.end = self
                        .tokens
                        .len()
                        .min(self.leaves[last as usize] as usize + 1);
                }
            }
        }
        let causes: Vec<String> = causes.into_iter().flatten().collect();
        let message = Some(format!("{complaint}: {}", causes.join(", and ")));
        if position == self.position() {
            self.report(message);
            self.note_insertion(&edit.inserted);
        } else {
            let expectation = edit.inserted.first().copied().into_iter().collect();
            // The last report stays last, since it may be the one that the next token belongs to.
            let index = self.errors.reports.len() - usize::from(self.errors.is_quiet);
            self.errors.reports.insert(
                index,
                PendingError {
                    position,
                    expectation,
                    edit,
                    message,
                },
            );
        }
    }

    /// A terminal, a written rule or an instance, for a message.
    fn name_of(&self, symbol: SymbolId) -> String {
        let tables = self.tables;
        if symbol.is_terminal() {
            return said(tables, Found::Token(Some(symbol.index() as u32)));
        }
        let written = match tables.nonterminal_values().get(symbol.index()) {
            Some(&written) => written,
            None => {
                let first = tables
                    .plain_rules()
                    .skip(tables.plain_offsets().get(symbol.index()));
                tables.__owner_at(EmptyRow(first).rule().unwrap_or_default())
            }
        };
        format!("`{}`", tables.nonterminal(written))
    }
}
