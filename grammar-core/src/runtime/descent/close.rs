//! Makes a node of what was read since a mark, and holds it to its alternative.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Descent;
use super::repair::{ChildEdit, ChildRepair, ChildRepairer, Edits};
use crate::bnf::SymbolId;
use crate::runtime::errors::expected::describe;
use crate::runtime::errors::mistake::{Cause, Edit, Mistake};
use crate::runtime::tree::entry::UnattachedNode;

use crate::tables::layout::empty::EmptyRow;
use crate::tables::{Indexed, Vocabulary};

/// An error lists at most this many of the tokens of one node that was made up.
const MOST_LISTED: u64 = 64;

/// Where a node begins, from [`Descent::mark`].
///
/// *Needs the Cargo feature `alloc`.*
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    /// The number of nodes without a parent, and of errors, when it was set.
    unattached: usize,
    errors: usize,
}

impl<V: Vocabulary> Descent<'_, V> {
    /// Marks the place before the next token. A mark need not be closed.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            unattached: self.builder.nodes.len(),
            errors: self.errors.count,
        }
    }

    /// Makes all that was read since `mark` a node of `rule`. Closing a mark again wraps what was
    /// closed before, which is how a Pratt loop takes its left operand.
    ///
    /// A child that can be empty may be left out. If the children still do not fit the alternative,
    /// it gives an error that names the alternative, unless one was given since the mark. It then
    /// makes up what is missing. It skips a child only where no insertion would do.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = "e:: 'n' | e '!'".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).descent(true))?;
    /// let mut p = tables.descent(tables.lexer().unwrap().tokens("n!!"));
    ///
    /// let start = p.mark();
    /// p.bump();
    /// p.close(start, tables.rules()[0]);
    /// while p.eat(tables.terminal_for_literal("!").unwrap()) {
    ///     p.close(start, tables.rules()[1]);
    /// }
    /// assert_eq!(p.finish().tree().root().child(0).unwrap().span(), 0..2);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn close(&mut self, mark: Mark, rule: V::Rule) {
        let first = mark.unattached.min(self.builder.nodes.len());
        let rule = rule.index() as u32;
        self.progress.note_close(first);
        if first < self.attempt.untouched {
            self.save_nodes(first);
        }
        match self.tables.pattern(rule, None) {
            Some(pattern) if self.builder.nodes.fits(first, pattern) => {
                self.wrap(first, rule, self.tables.owners().word(rule as usize))
            }
            _ => self.close_slowly(first, rule, self.errors.count > mark.errors),
        }
        if self.errors.last_complaint > mark.errors {
            self.builder.nodes.mark_error();
        }
    }

    #[inline]
    pub(super) fn wrap(&mut self, first: usize, rule: u32, instance: u32) {
        self.needs_locating |= self.builder.nodes.are_empty_from(first);
        self.builder.nodes.close(first, rule, instance);
    }

    /// Closes a node of a rule with parameters, or one that does not fit.
    fn close_slowly(&mut self, first: usize, rule: u32, has_error: bool) {
        let tables = self.tables;
        let owner = tables.owners().word(rule as usize);
        if self.attempt_has_failed() {
            return self.wrap(first, rule, owner);
        }
        if self.close_as_any(first, rule, owner) {
            return;
        }
        let instances = self.instances_of(owner).to_vec();
        let children = self.builder.nodes.take_from(first);
        let repairs = instances
            .iter()
            .filter_map(|&instance| self.repair_children(rule, instance, &children, Edits::Any));
        let best = repairs.min_by_key(|repair| repair.cost);
        let alternative = tables.display_rule(tables.rules()[rule as usize]);
        let Some(repair) = best else {
            return self.report_fault(format!(
                "the parser closed `{alternative}`, which no sentence can use"
            ));
        };
        self.apply(
            &children,
            &repair,
            (!has_error).then(|| format!("this does not fit `{alternative}`")),
        );
        self.close_as_any(first, rule, owner);
    }

    /// The least change after which `children` fit an alternative.
    pub(super) fn repair_children(
        &mut self,
        rule: u32,
        instance: u32,
        children: &[UnattachedNode],
        edits: Edits,
    ) -> Option<ChildRepair> {
        let tables = self.tables;
        let shortest = &self.builder.nodes.shared.plain(tables).1;
        ChildRepairer {
            tables,
            matcher: &self.builder.nodes.matcher,
            shortest,
            edits,
        }
        .repair(tables.pattern(rule, Some(instance))?, children)
    }

    /// Puts the repaired `children` back among the unattached nodes. If anything was wrong with
    /// them, there is an error that begins with `complaint`, if that is given.
    pub(super) fn apply(
        &mut self,
        children: &[UnattachedNode],
        repair: &ChildRepair,
        mut complaint: Option<String>,
    ) {
        self.needs_locating = true;
        let mut rest = children;
        for (index, &change) in repair.changes.iter().enumerate() {
            if matches!(change, ChildEdit::Skip | ChildEdit::MakeUp(_)) {
                self.errors.count += 1;
                if let Some(complaint) = complaint.take() {
                    self.report_misfit(&complaint, rest, &repair.changes[index..]);
                }
            }
            match change {
                ChildEdit::Keep(_) => self.builder.nodes.push(rest[0]),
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

    fn first_leaf(&self, children: &[UnattachedNode]) -> u32 {
        children
            .first()
            .map_or(self.builder.nodes.leaves, |child| child.tokens().start)
    }

    /// Reports the first run of `changes`, which begins before `children`.
    fn report_misfit(
        &mut self,
        complaint: &str,
        children: &[UnattachedNode],
        changes: &[ChildEdit],
    ) {
        let tables = self.tables;
        self.list_leaves();
        let position = self
            .leaves
            .get(self.first_leaf(children) as usize)
            .map_or(self.position(), |&position| position as usize);
        let mut edit = Edit::at(position);
        let mut skipped = children.iter();
        let mut causes: [Option<String>; 2] = [None, None];
        for &change in changes
            .iter()
            .take_while(|&&change| !matches!(change, ChildEdit::Keep(_)))
        {
            if let ChildEdit::MakeUp(symbol) = change {
                causes[0].get_or_insert_with(|| format!("{} is missing", self.name_of(symbol)));
                edit.inserted.extend(self.shortest_sentence(symbol));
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
        let cause = Cause::Said(format!("{complaint}: {}", causes.join(", and ")));
        if position == self.position() {
            self.report(cause);
            self.note_insertion(&edit.inserted);
        } else {
            let expectation = edit.inserted.first().copied().into_iter().collect();
            let mistake = Mistake {
                edit,
                cause,
                ..Mistake::new(self.site(position), expectation)
            };
            self.report_earlier(mistake);
        }
    }

    /// The terminals of the node that is made up for `symbol`, unless they are too many to list.
    pub(super) fn shortest_sentence(&mut self, symbol: SymbolId) -> Vec<u32> {
        let (bnf, shortest) = self.builder.nodes.shared.plain(self.tables);
        let mut terminals: Vec<u32> = Vec::new();
        if shortest.length(symbol) <= MOST_LISTED {
            terminals.extend(
                shortest
                    .backwards(bnf, &[symbol])
                    .map(|terminal| terminal.0),
            );
        }
        terminals.reverse();
        terminals
    }

    /// A terminal, a written rule or an instance, for a message.
    pub(super) fn name_of(&self, symbol: SymbolId) -> String {
        let tables = self.tables;
        if symbol.is_terminal() {
            return describe(tables, symbol);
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
