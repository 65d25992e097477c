//! What the generated `Values` calls. It is no part of the API.

use alloc::format;
use alloc::string::String;
use alloc::vec;
pub use alloc::vec::Vec;
use core::str::FromStr;

use super::errors::ErrorAt;
use super::errors::input_errors::{Failure, collect};
use super::errors::mistake::Mistake;
pub use super::errors::{InputError, InputErrors};
pub use super::parser::Parse;
use super::tree::NO_SPANS;
pub use super::tree::Node;
pub use super::tree::call::{Call, Cause, Many, One, Optional, Value};
use super::tree::evaluate::evaluate;
use super::tree::input::Input;
pub use crate::tables::layout::evaluation::Work;
use crate::tables::{Indexed, Parser, Vocabulary};

/// The rule that a function of `Values` is for.
type NonTerminal<'text, T> = <<T as Value<'text>>::Language as Vocabulary>::NonTerminal;

/// Parses `text` as a sentence of `start`, and runs the actions.
pub fn of_text<'text, T: Value<'text>>(
    parser: Parser<'_, T::Language>,
    start: NonTerminal<'text, T>,
    text: &'text str,
    state: &mut T::State,
) -> Result<Option<T>, InputErrors> {
    let mistake = match parser.valid_tree(start, text) {
        Ok(Some(ref tree)) => return run(tree.root(), text, state),
        Ok(None) => Mistake::past_tree_limit(),
        Err(halt) => {
            // With `max_errors = 1`, the program does not link error recovery.
            if const { matches!(<T::Language as Vocabulary>::MAX_ERRORS, [1, 0]) } {
                parser.first_mistake(halt, text)
            } else {
                return run(
                    parser.recover_text(start, text).into_tree(text)?.root(),
                    text,
                    state,
                );
            }
        }
    };
    Err(InputErrors(collect(
        parser.tables,
        &Input::default(),
        text,
        vec![mistake],
        Vec::new(),
    )))
}

/// Runs the actions under `node`, which should be of `rule`.
pub fn of_node<'text, T: Value<'text>>(
    node: Node<'_, T::Language>,
    rule: NonTerminal<'text, T>,
    text: &'text str,
    state: &mut T::State,
) -> Result<Option<T>, InputErrors> {
    let problem = unfit(node, rule, text).or_else(|| {
        node.has_error()
            .then(|| String::from("this has a syntax error"))
    });
    match problem {
        Some(message) => Err(errors(node, text, vec![(node.span(), message.into())])),
        None => run(node, text, state),
    }
}

/// Runs the actions over `parse`, which should be of `start`, in spite of its errors.
pub fn recover<'text, T: Value<'text>>(
    parse: &Parse<'_, T::Language>,
    start: NonTerminal<'text, T>,
    text: &'text str,
    state: &mut T::State,
) -> (Option<Option<T>>, Vec<InputError>) {
    let root = parse.tree().root();
    let mut failures: Vec<Failure> = match unfit(root, start, text) {
        Some(message) => vec![(root.span(), message.into())],
        None => refusals::<T>(root),
    };
    let value = failures
        .is_empty()
        .then(|| evaluate::<T, true>(root, text, state, &mut failures));
    (value.flatten(), parse.input_errors(text, failures))
}

/// Why `node` cannot be evaluated as a `rule` in `text`. A tree without spans will do if the
/// actions need no text, and none is given.
fn unfit<V: Vocabulary>(node: Node<'_, V>, rule: V::NonTerminal, text: &str) -> Option<String> {
    if node.nonterminal() != Some(rule) {
        return Some(format!(
            "expected a node of `{rule:?}`, but found `{}`",
            node.name()
        ));
    }
    (!node.tree.input.has_spans && !text.is_empty()).then(|| String::from(NO_SPANS))
}

#[inline]
fn run<'text, T: Value<'text>>(
    node: Node<'_, T::Language>,
    text: &'text str,
    state: &mut T::State,
) -> Result<Option<T>, InputErrors> {
    let mut failures: Vec<Failure> = refusals::<T>(node);
    if failures.is_empty()
        && let Some(value) = evaluate::<T, false>(node, text, state, &mut failures)
    {
        return Ok(value);
    }
    Err(errors(node, text, failures))
}

/// The errors that keep every action under `node` from running.
#[inline]
fn refusals<'text, T: Value<'text>>(node: Node<'_, T::Language>) -> Vec<Failure> {
    if const { T::MAX_DEPTH.is_some() }
        && let Some(limit) = T::MAX_DEPTH
        && let Some(deep) = node.too_deep(T::WORK, T::USES, limit as usize)
    {
        let message = format!("this is nested too deeply: the limit is {limit} levels");
        let error =
            ErrorAt::new(deep.span(), message).help("the grammar's `max_depth` sets that limit");
        return vec![(deep.span(), error.into())];
    }
    if const {
        <T::Language as Vocabulary>::CONFLICTS.is_empty()
            && <T::Language as Vocabulary>::HIDDEN_AMBIGUITIES.is_empty()
    } {
        return Vec::new();
    }
    ambiguities(node, T::MAY_BE_AMBIGUOUS)
}

/// An error for each node under `root` that may have another parse, unless its rule is `allowed`
/// to.
fn ambiguities<V: Vocabulary>(root: Node<'_, V>, allowed: &[u8]) -> Vec<Failure> {
    let (tables, within) = (root.tables(), root.tokens());
    let is_allowed = |rule: V::NonTerminal| allowed.get(rule.index()) == Some(&1);
    let mut failures: Vec<Failure> = Vec::new();
    for is_cut_short in [false, true] {
        for ambiguity in root.tree.ambiguities(is_cut_short) {
            let (node, [taken, other]) = (ambiguity.node(), ambiguity.alternatives());
            // A cut drops parses of the nodes around the token at which it is made.
            let around = node.ancestors().take(if is_cut_short { 64 } else { 0 });
            let mut rules = around
                .chain([node])
                .filter_map(Node::nonterminal)
                .chain([taken, other].map(|rule| tables.nonterminal_of(rule)));
            if rules.any(is_allowed)
                || node.tokens().start < within.start
                || node.tokens().end > within.end
            {
                continue;
            }
            let [taken, other] = [taken, other].map(|rule| tables.display_rule(rule));
            let message = match is_cut_short {
                true => String::from(
                    "this is too ambiguous: it has more parses than the limit lets the parser compare",
                ),
                false => {
                    format!("this is ambiguous: it has two parses, by `{taken}` and by `{other}`")
                }
            };
            failures.push((node.span(), message.into()));
        }
    }
    failures
}

#[cold]
fn errors<V: Vocabulary>(node: Node<'_, V>, text: &str, failures: Vec<Failure>) -> InputErrors {
    InputErrors(collect(
        node.tables(),
        &node.tree.input,
        text,
        Vec::new(),
        failures,
    ))
}

/// An action imports this under the names of its variables. A `let` may shadow a function, but not
/// a variant that a glob such as `Terminal::*` has imported.
pub fn shadowed() {}

/// A function whose parameter has the type `&<T as Implies>::Str` may assume the bounds between the
/// lifetimes of `T`.
pub trait Implies {
    /// It is always `str`.
    type Str: ?Sized;
}

impl<T> Implies for T {
    type Str = str;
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
