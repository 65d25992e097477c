//! Runs the actions of a grammar over a finished tree, children first and without recursion.
//!
//! The values lie on one stack, as in a yacc parser. Tokens without a value put nothing there.

use alloc::vec::Vec;
use core::ops::Range;

use super::Node;
use super::names::ChildNames;
use crate::tables::Vocabulary;
use crate::tables::layout::evaluation::Work;
use crate::tables::layout::pattern::child_key;
use crate::tables::work::count_steps;

/// The error of an action.
pub type Cause = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;

/// The actions of one grammar. The macro implements it for an enum of all the grammar's types.
pub trait Value<'text>: Sized {
    /// The grammar.
    type Language: Vocabulary;
    /// The type after `state =`, or `()`.
    type State: ?Sized;
    /// What to do at the nodes of each alternative, indexed by `Tables::pattern_row`.
    const WORK: &'static [Work];
    /// The number after `max_depth =`.
    const MAX_DEPTH: Option<u32>;

    /// Wraps the text of a child that has no value.
    fn text(text: &'text str) -> Self;

    /// Whether `terminal` has a `#[value]`.
    fn is_converted(terminal: u32) -> bool;

    /// The value of a token of such a terminal.
    fn convert(terminal: u32, text: &'text str) -> Result<Option<Self>, Cause>;

    /// Runs the action of `row`. It gives `None` in a rule without a value.
    fn act(
        row: u32,
        call: &mut Call<'_, 'text, Self>,
        state: &mut Self::State,
    ) -> Result<Option<Self>, Cause>;
}

/// The value of a node whose parent's action has not run yet.
struct Slot<T> {
    /// The entry of the node, and its `child_key`.
    entry: u32,
    key: u32,
    /// It is `None` once the action has taken it.
    value: Option<T>,
}

/// A node whose children are being evaluated.
struct Frame<'t, V: Vocabulary> {
    node: Node<'t, V>,
    row: u32,
    names: ChildNames<'t>,
    /// The entries of the children that are still to come.
    pending: Range<usize>,
    /// How many values and how many failures there were before the first child.
    slots: usize,
    failures: usize,
}

impl<'t, V: Vocabulary> Frame<'t, V> {
    #[inline(always)]
    fn new(node: Node<'t, V>, row: u32, slots: usize, failures: usize) -> Self {
        Frame {
            node,
            row,
            names: ChildNames::of(node),
            pending: node.entry().children(&node.tree.entries),
            slots,
            failures,
        }
    }
}

impl<'t, V: Vocabulary> Node<'t, V> {
    /// The row of patterns of the node, or `None` for a token.
    #[inline(always)]
    fn row(self) -> Option<u32> {
        let rule = self.entry().rule()?;
        let instance = self.tree.instance(self.index as usize);
        Some(self.tree.tables.pattern_row(rule, instance))
    }

    /// The node's `child_key`. `names` are those of its parent.
    #[inline(always)]
    fn key(self, names: ChildNames<'_>) -> u32 {
        let entry = self.index as usize;
        child_key(self.tree.symbol(entry), names.get(self.tree, entry))
    }

    /// The node's part of `text`, which a user's own lexer may not have counted its spans in.
    #[inline(always)]
    fn text_in(self, text: &str) -> Result<&str, Cause> {
        const OUTSIDE: &str = "the spans of the tree do not lie in this text";
        text.get(self.span()).ok_or_else(|| OUTSIDE.into())
    }
}

/// The value of `root`, which is no token, or every failure with its span.
pub(crate) fn evaluate<'t, 'text, T: Value<'text>>(
    root: Node<'t, T::Language>,
    text: &'text str,
    state: &mut T::State,
) -> Result<Option<T>, Vec<(Range<usize>, Cause)>> {
    let mut slots: Vec<Slot<T>> = Vec::with_capacity(16);
    let mut failures: Vec<(Range<usize>, Cause)> = Vec::new();
    let mut ancestors: Vec<Frame<'t, T::Language>> = Vec::with_capacity(8);
    let mut frame = Frame::new(root, root.row().unwrap_or_default(), 0, 0);
    loop {
        count_steps(1);
        let (node, outcome) = if let Some(entry) = frame.pending.next() {
            let child = frame.node.adopt(entry);
            if let Some(row) = child.row() {
                if T::WORK[row as usize] != Work::Skip {
                    let inner = Frame::new(child, row, slots.len(), failures.len());
                    ancestors.push(core::mem::replace(&mut frame, inner));
                }
                continue;
            }
            let terminal = child.entry().terminal();
            let Some(terminal) = terminal.filter(|&terminal| T::is_converted(terminal)) else {
                continue;
            };
            let token = child.text_in(text);
            (child, token.and_then(|token| T::convert(terminal, token)))
        } else {
            let outcome = match T::WORK[frame.row as usize] {
                _ if failures.len() > frame.failures => Ok(None),
                Work::Skip | Work::Visit => Ok(None),
                Work::Pass => Ok(slots.pop().and_then(|slot| slot.value)),
                Work::Collect | Work::Action => {
                    let mut call = Call {
                        node: frame.node,
                        names: frame.names,
                        text,
                        slots: &mut slots[frame.slots..],
                    };
                    T::act(frame.row, &mut call, state)
                }
            };
            slots.truncate(frame.slots);
            let Some(parent) = ancestors.pop() else {
                return match outcome {
                    Ok(value) if failures.is_empty() => Ok(value),
                    Ok(_) => Err(failures),
                    Err(cause) => Err(alloc::vec![(root.span(), cause)]),
                };
            };
            (core::mem::replace(&mut frame, parent).node, outcome)
        };
        match outcome {
            Ok(None) => {}
            Ok(value) => slots.push(Slot {
                entry: node.index,
                key: node.key(frame.names),
                value,
            }),
            Err(cause) => failures.push((node.span(), cause)),
        }
    }
}

/// The first node from `root` down whose action is inside `limit` others.
pub(crate) fn too_deep<'t, V: Vocabulary>(
    root: Node<'t, V>,
    work: &[Work],
    limit: usize,
) -> Option<Node<'t, V>> {
    if root.tree.entries.len() <= limit {
        return None;
    }
    // Each node, with the number of actions around it.
    let mut pending: Vec<(Node<'t, V>, usize)> = alloc::vec![(root, 0)];
    while let Some((node, outer)) = pending.pop() {
        count_steps(1);
        let depth = match node.row().map(|row| work[row as usize]) {
            None | Some(Work::Skip) => continue,
            Some(Work::Action) if outer == limit => return Some(node),
            Some(Work::Action) => outer + 1,
            Some(Work::Visit | Work::Pass | Work::Collect) => outer,
        };
        let rules = node
            .children()
            .filter(|child| child.entry().rule().is_some());
        pending.extend(rules.rev().map(|child| (child, depth)));
    }
    None
}

/// What one action takes its variables from.
pub struct Call<'c, 'text, T: Value<'text>> {
    node: Node<'c, T::Language>,
    names: ChildNames<'c>,
    text: &'text str,
    /// The values of the children, from left to right.
    slots: &'c mut [Slot<T>],
}

impl<'text, T: Value<'text>> Call<'_, 'text, T> {
    /// The span of the alternative.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.node.span()
    }

    /// The text of the alternative.
    #[inline]
    pub fn text(&self) -> Result<&'text str, Cause> {
        self.node.text_in(self.text)
    }

    /// The variable for the children with any of `keys`, which all have a value. `unwrap` takes
    /// each out of the enum.
    #[inline]
    pub fn values<C: Collection<U>, U>(
        &mut self,
        keys: &[u32],
        unwrap: fn(Option<T>) -> U,
    ) -> C::Output {
        let most = self.slots.len();
        let slots = self
            .slots
            .iter_mut()
            .filter(|slot| keys.contains(&slot.key));
        C::collect(slots.map(|slot| unwrap(slot.value.take())), most)
    }

    /// Like [`values`](Self::values), for children of which some or all give their text.
    #[inline]
    pub fn texts<C: Collection<U>, U>(
        &mut self,
        keys: &[u32],
        unwrap: fn(Option<T>) -> U,
    ) -> Result<C::Output, Cause> {
        let mut failure: Option<Cause> = None;
        let mut slots = self
            .slots
            .iter_mut()
            .filter(|slot| keys.contains(&slot.key))
            .peekable();
        let children = self
            .node
            .children()
            .filter(|child| keys.contains(&child.key(self.names)));
        let values = children.map(
            |child| match slots.next_if(|slot| slot.entry == child.index) {
                Some(slot) => slot.value.take(),
                None => Some(T::text(child.text_in(self.text).unwrap_or_else(|cause| {
                    failure = Some(cause);
                    ""
                }))),
            },
        );
        let output = C::collect(values.map(unwrap), 0);
        failure.map_or(Ok(output), Err)
    }
}

/// Makes a variable out of the values of its children.
pub trait Collection<U> {
    /// The type of the variable.
    type Output;

    /// `expected` is a guess at the number of `values`.
    fn collect(values: impl Iterator<Item = U>, expected: usize) -> Self::Output;
}

/// For a child that is always there, once.
pub enum One {}

/// For a child that may be absent.
pub enum Optional {}

/// For the children in a list or in several places.
pub enum Many {}

impl<U> Collection<U> for One {
    type Output = U;

    #[inline]
    fn collect(mut values: impl Iterator<Item = U>, _: usize) -> U {
        values
            .next()
            .expect("a node has every child that its alternative requires")
    }
}

impl<U> Collection<U> for Optional {
    type Output = Option<U>;

    #[inline]
    fn collect(mut values: impl Iterator<Item = U>, _: usize) -> Option<U> {
        values.next()
    }
}

impl<U> Collection<U> for Many {
    type Output = Vec<U>;

    #[inline]
    fn collect(values: impl Iterator<Item = U>, expected: usize) -> Vec<U> {
        let mut all: Vec<U> = Vec::with_capacity(expected);
        all.extend(values);
        all
    }
}
