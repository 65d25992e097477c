//! A syntax error, as data and in words.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::recover::{Edit, Repair};
use super::run::{Found, Token};
use crate::runtime::tree::input::Input;
use crate::tables::{Indexed, Tables, Vocabulary};

/// A token that cannot come where it stands.
///
/// `Display` gives a message such as "expected `,` or `)`, but found `;`". Its wording may change
/// between releases. The error borrows nothing, so it can outlive its tables.
#[derive(Clone)]
pub struct SyntaxError<V: Vocabulary>(Box<Details<V>>);

#[derive(Clone)]
struct Details<V: Vocabulary> {
    position: usize,
    span: Range<usize>,
    expected: Expected<V>,
    found: String,
    inserted: Vec<V::Terminal>,
    inserted_at: usize,
    skipped: Range<usize>,
    help: Option<String>,
    help_span: Range<usize>,
}

/// The terminals that could have come. `Display` lists them as a person would, and cuts a very long
/// list short.
#[derive(Clone)]
pub struct Expected<V: Vocabulary> {
    terminals: Vec<V::Terminal>,
    text: String,
}

/// A list in a message has at most this many terminals.
const MOST_LISTED: usize = 24;

/// A literal in backticks, a named terminal by its name, and the end of input in words.
fn said<V: Vocabulary>(tables: &Tables<V>, found: Found) -> String {
    let terminal = match found {
        Found::Token(Some(terminal)) => tables.terminals()[terminal as usize],
        Found::Token(None) => return String::from("text that is no token"),
        Found::End => tables.end_of_input(),
    };
    let spelling = tables.spelling(terminal);
    match spelling
        .strip_prefix(['\'', '"'])
        .and_then(|rest| rest.strip_suffix(['\'', '"']))
    {
        _ if terminal == tables.end_of_input() => String::from("the end of the input"),
        Some(r"\'") => String::from("`'`"),
        Some(r"\\") => String::from(r"`\`"),
        Some(text) => format!("`{text}`"),
        None => String::from(spelling),
    }
}

impl<V: Vocabulary> Expected<V> {
    fn new(tables: &Tables<V>, indices: &[u32]) -> Self {
        let shown = if indices.len() > MOST_LISTED {
            MOST_LISTED / 2
        } else {
            indices.len()
        };
        let mut words: Vec<String> = indices[..shown]
            .iter()
            .map(|&terminal| said(tables, Found::Token(Some(terminal))))
            .collect();
        words.extend(
            (shown < indices.len()).then(|| format!("one of {} more", indices.len() - shown)),
        );
        let text = match words.split_last() {
            None => String::from("nothing"),
            Some((only, [])) => only.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
        };
        Expected {
            terminals: indices
                .iter()
                .map(|&terminal| tables.terminals()[terminal as usize])
                .collect(),
            text,
        }
    }

    /// The terminals by index, so the end of input comes last.
    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.terminals.iter().copied()
    }

    /// Whether `terminal` could have come.
    pub fn contains(&self, terminal: V::Terminal) -> bool {
        self.terminals
            .binary_search_by_key(&terminal.index(), |known| known.index())
            .is_ok()
    }

    /// The number of terminals.
    pub fn len(&self) -> usize {
        self.terminals.len()
    }

    /// Whether nothing could have come. That happens only where precedence or `greedy` has closed
    /// every way on.
    pub fn is_empty(&self) -> bool {
        self.terminals.is_empty()
    }
}

impl<'e, V: Vocabulary> IntoIterator for &'e Expected<V> {
    type Item = V::Terminal;
    type IntoIter = core::iter::Copied<core::slice::Iter<'e, V::Terminal>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// What `edit` does, as an instruction.
fn instruction<V: Vocabulary>(tables: &Tables<V>, input: &[Token], edit: &Edit) -> String {
    const MOST_SPELLED: usize = 6;
    let list = |tokens: &mut dyn ExactSizeIterator<Item = Token>| match tokens.len() {
        count @ 0..=MOST_SPELLED => tokens
            .take(count)
            .map(|token| said(tables, Found::Token(token)))
            .collect::<Vec<String>>()
            .join(" "),
        count => format!("{count} tokens"),
    };
    let inserted = list(&mut edit.inserted.iter().copied().map(Some));
    let skipped = list(&mut input[edit.skipped.clone()].iter().copied());
    match (edit.inserted.is_empty(), edit.skipped.is_empty()) {
        _ if edit.skipped.start > edit.at => {
            format!(
                "swap {} and {inserted}",
                said(tables, Found::Token(input[edit.at]))
            )
        }
        (true, _) => format!("remove {skipped}"),
        (false, true) => format!("insert {inserted}"),
        (false, false) => format!("replace {skipped} with {inserted}"),
    }
}

impl<V: Vocabulary> SyntaxError<V> {
    pub(super) fn new(tables: &Tables<V>, position: usize, found: Found, expected: &[u32]) -> Self {
        let span = position..position + usize::from(matches!(found, Found::Token(_)));
        let found = match found {
            Found::Token(Some(terminal)) if terminal as usize == tables.end_of_input().index() => {
                String::from("`EOI`, which the input must not hold")
            }
            found => said(tables, found),
        };
        SyntaxError(Box::new(Details {
            position,
            help_span: span.clone(),
            span,
            expected: Expected::new(tables, expected),
            found,
            inserted: Vec::new(),
            inserted_at: position,
            skipped: position..position,
            help: None,
        }))
    }

    pub(super) fn repaired(
        tables: &Tables<V>,
        input: &[Token],
        Repair {
            position,
            expected,
            edit,
        }: &Repair,
    ) -> Self {
        let SyntaxError(mut details) = Self::new(
            tables,
            *position,
            input
                .get(*position)
                .map_or(Found::End, |&token| Found::Token(token)),
            expected,
        );
        details.inserted = edit
            .inserted
            .iter()
            .map(|&terminal| tables.terminals()[terminal as usize])
            .collect();
        details.inserted_at = edit.at;
        details.skipped = edit.skipped.clone();
        details.help = Some(instruction(tables, input, edit));
        details.help_span = edit.at..edit.skipped.end;
        SyntaxError(details)
    }

    /// Turns the positions of tokens into the `spans` that they came with.
    pub(super) fn locate(&mut self, input: &Input) {
        self.0.span = input.covered(self.0.span.clone());
        self.0.help_span = input.covered(self.0.help_span.clone());
    }

    /// The index of the first token that cannot come, or the length of an input that ends too soon.
    pub fn position(&self) -> usize {
        self.0.position
    }

    /// The span of that token, if [`parse_spanned`](crate::Parser::parse_spanned) was given spans,
    /// and otherwise its index as a range. At the end of the input it is empty, just after the last
    /// token.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// Exactly the terminals that could have come there, the end of input included.
    pub fn expected(&self) -> &Expected<V> {
        &self.0.expected
    }

    /// The terminals that recovery made up, which the tree has as missing tokens.
    /// [`check`](crate::Parser::check) makes up none.
    pub fn inserted(&self) -> &[V::Terminal] {
        &self.0.inserted
    }

    /// The index of the token that they went before. It may be up to two tokens before the error.
    pub fn inserted_at(&self) -> usize {
        self.0.inserted_at
    }

    /// The indices of the tokens that recovery left out of the tree.
    pub fn skipped(&self) -> Range<usize> {
        self.0.skipped.clone()
    }

    /// The repair in words, such as "insert `)`". It is `None` for an error from
    /// [`check`](crate::Parser::check).
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place that [`help`](Self::help) speaks of, in the units of [`span`](Self::span).
    pub fn help_span(&self) -> Range<usize> {
        self.0.help_span.clone()
    }
}

impl<V: Vocabulary> fmt::Display for Expected<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl<V: Vocabulary> fmt::Debug for Expected<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<V: Vocabulary> PartialEq for Expected<V> {
    fn eq(&self, other: &Self) -> bool {
        self.terminals == other.terminals
    }
}

impl<V: Vocabulary> Eq for Expected<V> {}

impl<V: Vocabulary> fmt::Display for SyntaxError<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "expected {}, but found {}",
            self.0.expected, self.0.found
        )
    }
}

/// The message with its position, so that `unwrap` and `?` in `main` show both.
impl<V: Vocabulary> fmt::Debug for SyntaxError<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at token {}: {self}", self.0.position)
    }
}

/// Two errors are equal if they have the same position, expected terminals and repair.
impl<V: Vocabulary> PartialEq for SyntaxError<V> {
    fn eq(&self, other: &Self) -> bool {
        let ours = &*self.0;
        let theirs = &*other.0;
        (
            ours.position,
            &ours.expected,
            &ours.inserted,
            ours.inserted_at,
            &ours.skipped,
        ) == (
            theirs.position,
            &theirs.expected,
            &theirs.inserted,
            theirs.inserted_at,
            &theirs.skipped,
        )
    }
}

impl<V: Vocabulary> Eq for SyntaxError<V> {}

impl<V: Vocabulary> core::error::Error for SyntaxError<V> {}
