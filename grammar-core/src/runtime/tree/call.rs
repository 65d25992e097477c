//! What the generated actions see of the evaluation: the trait that the macro implements, and the
//! call from which an action takes its variables.

use alloc::vec::Vec;
use core::ops::Range;

use super::Node;
use super::names::ChildNames;
use crate::tables::Vocabulary;
use crate::tables::layout::evaluation::Work;
use crate::tables::layout::pattern::child_key;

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
    /// The `Uses` of each row, as a column.
    const USES: &'static [u8];
    /// The limit on levels, unless no action counts as one.
    const MAX_DEPTH: Option<u32>;
    /// By written rule: 1 if `ambiguity` is allowed on it.
    const MAY_BE_AMBIGUOUS: &'static [u8];

    /// Wraps the text of a child that has no value.
    fn text(text: &'text str) -> Self;

    /// Whether `terminal` has a `#[value]`.
    fn is_converted(terminal: u32) -> bool;

    /// The value of a token of such a terminal.
    fn convert(terminal: u32, text: &'text str) -> Result<Option<Self>, Cause>;

    /// Runs the action of `row`, and gives its value to `call`.
    fn act(
        row: u32,
        call: &mut Call<'_, 'text, Self>,
        state: &mut Self::State,
    ) -> Result<(), Cause>;

    /// The fallback of the rule of `row`, if it has one.
    fn fall_back(
        _row: u32,
        _span: Range<usize>,
        _text: &'text str,
        _state: &mut Self::State,
    ) -> Option<Self> {
        None
    }
}

/// The value of a node whose parent's action has not run yet.
pub(super) struct Slot<T> {
    /// The entry of the node, and its `child_key`.
    pub(super) entry: u32,
    pub(super) key: u32,
    /// It is `None` once the action has taken it, and for a node that has lost its value to an
    /// error.
    pub(super) value: Option<T>,
}

/// Where the value of a node goes.
#[derive(Clone, Copy, Default)]
pub(super) struct Target {
    /// The index of its slot, which is also that of the first value of its children.
    pub(super) slot: u32,
    /// The entry and the `child_key` of the child that gets the value. That lies above the node if
    /// the value is passed on.
    pub(super) entry: u32,
    pub(super) key: u32,
}

impl Target {
    /// Replaces the values of the children by `value`, which is `None` in a rule without
    /// `#[value]`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fill<T>(self, slots: &mut Vec<Slot<T>>, value: Option<T>) {
        slots.truncate(self.slot as usize);
        if value.is_some() {
            slots.push(Slot {
                entry: self.entry,
                key: self.key,
                value,
            });
        }
    }

    /// Makes the one value among those of the children the node's own, and returns whether there is
    /// one.
    #[inline]
    pub(super) fn pass<T>(self, slots: &mut Vec<Slot<T>>) -> bool {
        let first = self.slot as usize;
        let Some(passed) = (first..slots.len()).find(|&index| slots[index].value.is_some()) else {
            return false;
        };
        if passed != first {
            slots.swap(first, passed);
        }
        slots.truncate(first + 1);
        (slots[first].entry, slots[first].key) = (self.entry, self.key);
        true
    }
}

impl<V: Vocabulary> Node<'_, V> {
    /// The row of patterns of the node, or `None` for a token.
    #[inline(always)]
    pub(super) fn row(self) -> Option<u32> {
        let rule = self.entry().rule()?;
        Some(
            self.tree
                .tables
                .pattern_row(rule, self.tree.instance(self.index as usize)),
        )
    }

    /// The node's `child_key`. `names` are those of its parent.
    #[inline(always)]
    pub(super) fn key(self, names: ChildNames<'_>) -> u32 {
        let entry = self.index as usize;
        child_key(self.tree.symbol(entry), names.get(self.tree, entry))
    }

    /// The node's part of `text`, which a user's own lexer may not have counted its spans in.
    #[inline(always)]
    pub(super) fn text_in(self, text: &str) -> Result<&str, Cause> {
        text.get(self.quick_span()).ok_or_else(outside_the_text)
    }

    /// The same as [`span`](Self::span), and quicker for a node that has tokens.
    #[inline(always)]
    fn quick_span(self) -> Range<usize> {
        let (entry, tree) = (&self.tree.entries[self.anchor as usize], self.tree);
        if entry.is_empty() {
            return self.span();
        }
        let position =
            |leaf: u32| *tree.leaf_positions.get(leaf as usize).unwrap_or(&leaf) as usize;
        tree.input.span(position(entry.start)).start..tree.input.span(position(entry.end - 1)).end
    }
}

#[cold]
fn outside_the_text() -> Cause {
    "the spans of the tree do not lie in this text".into()
}

/// What one action takes its variables from.
pub struct Call<'c, 'text, T: Value<'text>> {
    pub(super) node: Node<'c, T::Language>,
    pub(super) text: &'text str,
    /// The values of the children lie at the top, from left to right.
    pub(super) slots: &'c mut Vec<Slot<T>>,
    pub(super) target: Target,
}

impl<'c, 'text, T: Value<'text>> Call<'c, 'text, T> {
    /// The span of the alternative.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.node.quick_span()
    }

    /// The text of the alternative.
    #[inline]
    pub fn text(&self) -> Result<&'text str, Cause> {
        self.node.text_in(self.text)
    }

    /// Ends the call with the result of its action, which `wrap` puts into the enum. A value is
    /// large, so it is written straight to its slot and not handed back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn give<U>(
        &mut self,
        result: Result<U, Cause>,
        wrap: impl Fn(U) -> Option<T>,
    ) -> Result<(), Cause> {
        self.target.fill(self.slots, wrap(result?));
        Ok(())
    }

    /// Collects the values of the children whose key is in `keys`. They all have one, and `unwrap`
    /// takes it out of the enum.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn values<C: Collection<U>, U>(
        &mut self,
        keys: &[u32],
        unwrap: impl Fn(Option<T>) -> U,
    ) -> C::Output {
        let slots = &mut self.slots[self.target.slot as usize..];
        let (most, mut slots) = (slots.len(), slots.iter_mut());
        C::collect(
            #[inline(always)]
            || loop {
                let slot = slots.next()?;
                if keys.contains(&slot.key) {
                    return Some(unwrap(slot.value.take()));
                }
            },
            most,
        )
    }

    /// Collects the texts of the children whose key is in `keys`. None of them has a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn texts<C: Collection<&'text str>>(&self, keys: &[u32]) -> Result<C::Output, Cause> {
        let (mut next_child, mut is_outside) = (Self::children(self.node, keys), false);
        let output = C::collect(
            #[inline(always)]
            || {
                let text = self.text.get(next_child()?.quick_span());
                is_outside |= text.is_none();
                Some(text.unwrap_or_default())
            },
            0,
        );
        if is_outside {
            Err(outside_the_text())
        } else {
            Ok(output)
        }
    }

    /// Like [`values`](Self::values), for children of which some give their text.
    #[inline]
    pub fn values_and_texts<C: Collection<U>, U>(
        &mut self,
        keys: &[u32],
        unwrap: impl Fn(Option<T>) -> U,
    ) -> Result<C::Output, Cause> {
        let mut failure: Option<Cause> = None;
        let children = core::iter::from_fn(Self::children(self.node, keys));
        let mut slots = self.slots[self.target.slot as usize..]
            .iter_mut()
            .filter(|slot| keys.contains(&slot.key))
            .peekable();
        let mut values =
            children.map(
                |child| match slots.next_if(|slot| slot.entry == child.index) {
                    Some(slot) => slot.value.take(),
                    None => Some(T::text(child.text_in(self.text).unwrap_or_else(|cause| {
                        failure = Some(cause);
                        ""
                    }))),
                },
            );
        let output = C::collect(|| values.next().map(&unwrap), 0);
        failure.map_or(Ok(output), Err)
    }

    /// Collects the spans of the children whose key is in `keys`.
    #[inline]
    pub fn spans<C: Collection<Range<usize>>>(&self, keys: &[u32]) -> C::Output {
        let mut next_child = Self::children(self.node, keys);
        C::collect(|| next_child().map(Node::quick_span), 0)
    }

    /// A closure that gives the next child of `node` whose key is in `keys`.
    #[inline(always)]
    fn children(
        node: Node<'c, T::Language>,
        keys: &[u32],
    ) -> impl FnMut() -> Option<Node<'c, T::Language>> {
        let (names, mut entries) = (
            ChildNames::of(node),
            node.entry().children(&node.tree.entries),
        );
        #[inline(always)]
        move || loop {
            let child = node.adopt(entries.next()?);
            if keys.contains(&child.key(names)) {
                return Some(child);
            }
        }
    }
}

/// Makes a variable out of the values of its children.
pub trait Collection<U> {
    /// The type of the variable.
    type Output;

    /// `next` gives each value, and `expected` is a guess at their number. Unlike an iterator, a
    /// closure can be made to be inlined.
    fn collect(next: impl FnMut() -> Option<U>, expected: usize) -> Self::Output;
}

/// For a child that is always there, once.
pub enum One {}

/// For a child that may be absent.
pub enum Optional {}

/// For the children in a list or in several places.
pub enum Many {}

impl<U> Collection<U> for One {
    type Output = U;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(mut next: impl FnMut() -> Option<U>, _: usize) -> U {
        next().expect("a node has every child that its alternative requires")
    }
}

impl<U> Collection<U> for Optional {
    type Output = Option<U>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(mut next: impl FnMut() -> Option<U>, _: usize) -> Option<U> {
        next()
    }
}

impl<U> Collection<U> for Many {
    type Output = Vec<U>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(mut next: impl FnMut() -> Option<U>, expected: usize) -> Vec<U> {
        let mut all: Vec<U> = Vec::with_capacity(expected);
        while let Some(value) = next() {
            all.push(value);
        }
        all
    }
}
