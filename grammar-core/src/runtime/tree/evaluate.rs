//! Runs the actions of a grammar over a finished tree, children first and without recursion.
//!
//! The values lie on one stack, as in a yacc parser. Tokens without a value put nothing there.

use alloc::vec::Vec;
use core::ops::Range;

use super::Node;
use super::call::{Call, Cause, Slot, Target, Value};
use super::names::ChildNames;
use crate::tables::layout::evaluation::{UsesRow, Work};
use crate::tables::work::count_steps;

/// A node whose children are being evaluated.
#[derive(Clone, Copy)]
struct Frame {
    /// The `index` and the `anchor` of the node.
    index: u32,
    anchor: u32,
    row: u32,
    /// The entries of the children that are still to come.
    next: u32,
    end: u32,
    /// How many failures there were before the first child.
    failures: u32,
    target: Target,
}

/// Runs the actions over a tree. With `RECOVERS`, a node that has no value gets its fallback. If it
/// has none, each ancestor that uses the node has no value either. Without `RECOVERS`, no action
/// runs on an ancestor of a node that has failed.
struct Evaluation<'e, 't, 'text, T: Value<'text>, const RECOVERS: bool> {
    root: Node<'t, T::Language>,
    text: &'text str,
    state: &'e mut T::State,
    slots: Vec<Slot<T>>,
    failures: &'e mut Vec<(Range<usize>, Cause)>,
    /// The position after the last token whose `FromStr` has failed.
    after_bad_token: usize,
}

/// The value of `root`, which is no token, unless an error leaves it none. Each error is added to
/// `failures` with its span.
pub(crate) fn evaluate<'text, T: Value<'text>, const RECOVERS: bool>(
    root: Node<'_, T::Language>,
    text: &'text str,
    state: &mut T::State,
    failures: &mut Vec<(Range<usize>, Cause)>,
) -> Option<Option<T>> {
    let slots = Vec::with_capacity(8);
    let mut evaluation = Evaluation::<T, RECOVERS> {
        root,
        text,
        state,
        slots,
        failures,
        after_bad_token: 0,
    };
    evaluation.run();
    match evaluation.slots.pop() {
        _ if !RECOVERS && !evaluation.failures.is_empty() => None,
        Some(slot) => slot.value.map(Some),
        None => Some(None),
    }
}

impl<'t, 'text, T: Value<'text>, const RECOVERS: bool> Evaluation<'_, 't, 'text, T, RECOVERS> {
    #[inline(always)]
    fn node(&self, frame: &Frame) -> Node<'t, T::Language> {
        Node {
            index: frame.index,
            anchor: frame.anchor,
            ..self.root
        }
    }

    #[inline(always)]
    fn frame(&self, node: Node<'t, T::Language>, row: u32, target: Target) -> Frame {
        // No action sees a token that was made up, so a placeholder is not even entered.
        let children = if RECOVERS && node.is_placeholder() {
            0..0
        } else {
            node.entry().children(&node.tree.entries)
        };
        Frame {
            index: node.index,
            anchor: node.anchor,
            row,
            next: children.start as u32,
            end: children.end as u32,
            failures: self.failures.len() as u32,
            target,
        }
    }

    #[inline(always)]
    fn run(&mut self) {
        let max_errors = self.root.tables().max_errors().get(0);
        let entries = self.root.tree.entries.as_slice();
        let mut ancestors: Vec<Frame> = Vec::with_capacity(16);
        let mut frame = self.frame(
            self.root,
            self.root.row().unwrap_or_default(),
            Target::default(),
        );
        while RECOVERS || self.failures.len() < max_errors {
            count_steps(1);
            let is_plain_token = |entry: u32| {
                !RECOVERS
                    && entries[entry as usize]
                        .terminal()
                        .is_some_and(|terminal| !T::is_converted(terminal))
            };
            while frame.next < frame.end && is_plain_token(frame.next) {
                frame.next += 1;
            }
            if frame.next == frame.end {
                self.finish(&frame);
                let Some(parent) = ancestors.pop() else {
                    return;
                };
                frame = parent;
                continue;
            }
            let parent = self.node(&frame);
            let mut child = parent.adopt(frame.next as usize);
            let target = Target {
                slot: self.slots.len() as u32,
                entry: frame.next,
                key: child.key(ChildNames::of(parent)),
            };
            frame.next += 1;
            let mut row = child.row();
            // A node that only passes on the value of its one child needs no frame.
            while !RECOVERS
                && row.is_some_and(|row| T::WORK[row as usize] == Work::Pass)
                && let Some(only) = child.entry().only_child()
            {
                child = child.adopt(only);
                row = child.row();
            }
            match (row, child.entry().terminal()) {
                (Some(row), _) if T::WORK[row as usize] != Work::Skip => {
                    let inner = self.frame(child, row, target);
                    ancestors.push(core::mem::replace(&mut frame, inner));
                }
                _ if RECOVERS && child.is_placeholder() => self.lose(target),
                (_, Some(terminal)) if T::is_converted(terminal) => {
                    self.convert(child, terminal, target)
                }
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn convert(&mut self, token: Node<'t, T::Language>, terminal: u32, target: Target) {
        match token
            .text_in(self.text)
            .and_then(|text| T::convert(terminal, text))
        {
            Ok(value) => target.fill(&mut self.slots, value),
            Err(cause) => {
                self.after_bad_token = token.tokens().end;
                self.failures.push((token.span(), cause));
                self.lose(target);
            }
        }
    }

    /// Puts the value of the node of `frame` in place of those of its children.
    #[inline(always)]
    fn finish(&mut self, frame: &Frame) {
        let (node, target) = (self.node(frame), frame.target);
        let has_value = match T::WORK[frame.row as usize] {
            _ if !RECOVERS && self.failures.len() > frame.failures as usize => false,
            _ if RECOVERS && node.is_placeholder() => false,
            Work::Skip | Work::Visit => return target.fill(&mut self.slots, None),
            Work::Pass => target.pass(&mut self.slots),
            Work::Call | Work::Nest if RECOVERS && self.uses_what_is_lost(frame) => false,
            Work::Call | Work::Nest => {
                let mut call = Call {
                    node,
                    text: self.text,
                    slots: &mut self.slots,
                    target,
                };
                let Err(cause) = T::act(frame.row, &mut call, self.state) else {
                    return;
                };
                // A failure over a syntax error is probably its consequence.
                if !(RECOVERS && node.has_error()) {
                    self.failures.push((node.span(), cause));
                }
                false
            }
        };
        if !has_value {
            self.lose(target);
        }
        if RECOVERS && !has_value {
            let text = self.text.get(node.span()).unwrap_or_default();
            self.slots[target.slot as usize].value =
                T::fall_back(frame.row, node.span(), text, self.state);
        }
    }

    /// Leaves `target` without a value.
    #[cold]
    fn lose(&mut self, target: Target) {
        self.slots.truncate(target.slot as usize);
        self.slots.push(Slot {
            entry: target.entry,
            key: target.key,
            value: None,
        });
    }

    fn uses_what_is_lost(&self, frame: &Frame) -> bool {
        let (node, uses) = (self.node(frame), UsesRow::read(T::USES, frame.row));
        let is_lost = |slot: &Slot<T>| slot.value.is_none() && uses.has_child(slot.key);
        self.slots[frame.target.slot as usize..].iter().any(is_lost)
            || uses.has_text() && (node.has_error() || self.after_bad_token > node.tokens().start)
    }
}
