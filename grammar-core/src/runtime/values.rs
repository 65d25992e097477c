//! What the generated `Values` calls. It is no part of the API.

use alloc::format;
use alloc::vec;
pub use alloc::vec::Vec;
use core::str::FromStr;

pub use super::parser::InputErrors;
pub use super::tree::Node;
pub use super::tree::evaluate::{Call, Cause, Many, One, Optional, Value};
use super::tree::evaluate::{evaluate, too_deep};
pub use crate::tables::layout::evaluation::Work;
use crate::tables::{Parser, Vocabulary};

/// The rule that a function of `Values` is for.
type NonTerminal<'text, T> = <<T as Value<'text>>::Language as Vocabulary>::NonTerminal;

/// Parses `text` as a sentence of `start`, and runs the actions.
pub fn of_text<'text, T: Value<'text>>(
    parser: Parser<'_, T::Language>,
    start: NonTerminal<'text, T>,
    text: &'text str,
    state: &mut T::State,
) -> Result<Option<T>, InputErrors> {
    let tree = parser.parse_text(start, text).into_tree(text)?;
    run(tree.root(), text, state)
}

/// Runs the actions under `node`, which should be of `rule`.
pub fn of_node<'text, T: Value<'text>>(
    node: Node<'_, T::Language>,
    rule: NonTerminal<'text, T>,
    text: &'text str,
    state: &mut T::State,
) -> Result<Option<T>, InputErrors> {
    if node.nonterminal() != Some(rule) {
        let message = format!("expected a node of `{rule:?}`, but found `{}`", node.name());
        return Err(failure(node, message.into(), text));
    }
    if node.has_error() {
        return Err(failure(node, "this has a syntax error".into(), text));
    }
    run(node, text, state)
}

fn run<'text, T: Value<'text>>(
    node: Node<'_, T::Language>,
    text: &'text str,
    state: &mut T::State,
) -> Result<Option<T>, InputErrors> {
    if let Some(limit) = T::MAX_DEPTH
        && let Some(deep) = too_deep(node, T::WORK, limit as usize)
    {
        let message = format!("this is nested too deeply: the limit is {limit} levels");
        return Err(failure(deep, message.into(), text));
    }
    evaluate(node, text, state).map_err(|failures| InputErrors::of_actions(failures, text))
}

#[cold]
fn failure<V: Vocabulary>(node: Node<'_, V>, cause: Cause, text: &str) -> InputErrors {
    InputErrors::of_actions(vec![(node.span(), cause)], text)
}

/// Stands in every branch of the generated code that no tree can reach. It does not return `!`,
/// which would make rustc call the code after an action that always fails unreachable.
#[cold]
pub fn unreachable<T>() -> T {
    unreachable!("a node has the values that its alternative declares")
}

/// The value of a token whose terminal has `#[value(T)]`.
#[inline]
pub fn convert<T: FromStr>(text: &str) -> Result<T, Refusal<T::Err>> {
    text.parse().map_err(Refusal)
}

/// The error of a `FromStr`. Rust prefers the inherent `cause` if its bound holds, and otherwise
/// calls that of [`WithoutMessage`].
pub struct Refusal<E>(E);

impl<E: Into<Cause>> Refusal<E> {
    /// The error itself.
    pub fn cause(self) -> Cause {
        self.0.into()
    }
}

/// For a `FromStr` whose error is a type such as `()`.
pub trait WithoutMessage: Sized {
    /// A general message.
    fn cause(self) -> Cause {
        "this is not a valid value".into()
    }
}

impl<E> WithoutMessage for Refusal<E> {}

/// Lets rustc decide whether two types that are written differently are the same.
#[diagnostic::on_unimplemented(
    message = "the children with this name have different types: `{T}` and `{Self}`",
    label = "a variable has one type",
    note = "give each child its own name with `@`, or give each its own alternative"
)]
pub trait SharesName<T> {
    /// The value itself.
    fn same(self) -> T;
}

/// The same check, for an alternative without an action.
#[diagnostic::on_unimplemented(
    message = "this alternative passes on `{Self}`, but the value of its rule is `{T}`",
    label = "the value of this is passed on",
    note = "add an action that converts it: `=> {{ … }}`"
)]
pub trait IsPassedAs<T> {
    /// The value itself.
    fn same(self) -> T;
}

impl<T> SharesName<T> for T {
    #[inline]
    fn same(self) -> T {
        self
    }
}

impl<T> IsPassedAs<T> for T {
    #[inline]
    fn same(self) -> T {
        self
    }
}
