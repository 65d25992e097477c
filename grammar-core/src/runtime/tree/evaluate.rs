//! Runs the actions of a grammar over a finished tree, children first and without recursion.
//!
//! The values lie on one stack, as in a yacc parser. Tokens without a value put nothing there.

use alloc::vec::Vec;
use core::ops::Range;

use super::Node;
use super::call::{Call, Cause, Slot, Value};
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
    /// The child of the frame below that gets the value. It lies above the node if that has only been
    /// passed on.
    outermost: u32,
    /// The entries of the children that are still to come.
    next: u32,
    end: u32,
    /// How many values and how many failures there were before the first child.
    slots: u32,
    failures: u32,
}

/// What has become of a node.
enum Outcome<T> {
    /// The value is `None` in a rule without `#[value]`.
    Done(Option<T>),
    /// An error has left it without a value.
    Lost,
}

/// With `RECOVERS`, a node that loses its value gets its fallback, and costs only those ancestors
/// their values that use it. Without, no ancestor's action runs.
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
    let slots = Vec::with_capacity(16);
    let mut evaluation = Evaluation::<T, RECOVERS> {
        root,
        text,
        state,
        slots,
        failures,
        after_bad_token: 0,
    };
    match evaluation.run() {
        Outcome::Done(value) => Some(value),
        Outcome::Lost => None,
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
    fn frame(&self, node: Node<'t, T::Language>, row: u32, outermost: u32) -> Frame {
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
            outermost,
            next: children.start as u32,
            end: children.end as u32,
            slots: self.slots.len() as u32,
            failures: self.failures.len() as u32,
        }
    }

    #[inline(always)]
    fn run(&mut self) -> Outcome<T> {
        let max_errors = self.root.tables().max_errors().get(0);
        let mut ancestors: Vec<Frame> = Vec::with_capacity(16);
        let mut frame = self.frame(self.root, self.root.row().unwrap_or_default(), 0);
        loop {
            count_steps(1);
            let (entry, outcome) = if frame.next < frame.end {
                let entry = frame.next;
                frame.next += 1;
                let mut child = self.node(&frame).adopt(entry as usize);
                let mut row = child.row();
                // A node that only passes on the value of its one child needs no frame.
                while !RECOVERS
                    && row.is_some_and(|row| T::WORK[row as usize] == Work::Pass)
                    && let Some(only) = child.entry().only_child()
                {
                    child = child.adopt(only);
                    row = child.row();
                }
                match row {
                    Some(row) if T::WORK[row as usize] != Work::Skip => {
                        let inner = self.frame(child, row, entry);
                        ancestors.push(core::mem::replace(&mut frame, inner));
                        continue;
                    }
                    _ if RECOVERS && child.is_placeholder() => (entry, Outcome::Lost),
                    _ => match child
                        .entry()
                        .terminal()
                        .filter(|&terminal| T::is_converted(terminal))
                    {
                        Some(terminal) => (entry, self.convert(child, terminal)),
                        None => continue,
                    },
                }
            } else {
                let outcome = self.finish(&frame);
                let Some(parent) = ancestors.pop() else {
                    return outcome;
                };
                (core::mem::replace(&mut frame, parent).outermost, outcome)
            };
            let value = match outcome {
                Outcome::Done(None) => continue,
                Outcome::Done(value) => value,
                Outcome::Lost if RECOVERS => None,
                Outcome::Lost if self.failures.len() >= max_errors => return Outcome::Lost,
                Outcome::Lost => continue,
            };
            let parent = self.node(&frame);
            let key = match T::WORK[frame.row as usize] {
                Work::Call | Work::Nest => parent.adopt(entry as usize).key(ChildNames::of(parent)),
                _ => 0,
            };
            self.slots.push(Slot { entry, key, value });
        }
    }

    #[inline(always)]
    fn convert(&mut self, token: Node<'t, T::Language>, terminal: u32) -> Outcome<T> {
        match token
            .text_in(self.text)
            .and_then(|text| T::convert(terminal, text))
        {
            Ok(value) => Outcome::Done(value),
            Err(cause) => {
                self.after_bad_token = token.tokens().end;
                self.fail(token, cause)
            }
        }
    }

    /// Makes the value of the node of `frame` from those of its children, and drops the rest of them.
    #[inline(always)]
    fn finish(&mut self, frame: &Frame) -> Outcome<T> {
        let (node, first) = (self.node(frame), frame.slots as usize);
        let outcome = match T::WORK[frame.row as usize] {
            _ if !RECOVERS && self.failures.len() > frame.failures as usize => Outcome::Lost,
            _ if RECOVERS && node.is_placeholder() => Outcome::Lost,
            Work::Skip | Work::Visit => Outcome::Done(None),
            Work::Pass => {
                let passed = self.slots[first..]
                    .iter_mut()
                    .find_map(|slot| slot.value.take());
                passed.map_or(Outcome::Lost, |value| Outcome::Done(Some(value)))
            }
            Work::Call | Work::Nest if RECOVERS && self.uses_what_is_lost(frame) => Outcome::Lost,
            Work::Call | Work::Nest => {
                let mut call = Call {
                    node,
                    text: self.text,
                    slots: &mut self.slots[first..],
                };
                match T::act(frame.row, &mut call, self.state) {
                    Ok(value) => Outcome::Done(value),
                    // The failure is probably a consequence of the syntax error.
                    Err(_) if RECOVERS && node.has_error() => Outcome::Lost,
                    Err(cause) => self.fail(node, cause),
                }
            }
        };
        self.slots.truncate(first);
        if RECOVERS && matches!(outcome, Outcome::Lost) {
            let text = self.text.get(node.span()).unwrap_or_default();
            return T::fall_back(frame.row, node.span(), text, self.state)
                .map_or(outcome, |value| Outcome::Done(Some(value)));
        }
        outcome
    }

    fn uses_what_is_lost(&self, frame: &Frame) -> bool {
        let (node, uses) = (self.node(frame), UsesRow::read(T::USES, frame.row));
        let is_lost = |slot: &Slot<T>| slot.value.is_none() && uses.has_child(slot.key);
        self.slots[frame.slots as usize..].iter().any(is_lost)
            || uses.has_text() && (node.has_error() || self.after_bad_token > node.tokens().start)
    }

    #[cold]
    fn fail(&mut self, node: Node<'t, T::Language>, cause: Cause) -> Outcome<T> {
        self.failures.push((node.span(), cause));
        Outcome::Lost
    }
}
