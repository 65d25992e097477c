//! The public type of a syntax error.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::excerpt::Excerpt;
use super::expected::Expected;
use super::mistake::Mistake;
use super::wording::{self, Worded};
use crate::runtime::engine::Found;
use crate::runtime::tree::input::Input;
use crate::tables::{Tables, Vocabulary};

/// A token that cannot come where it stands.
///
/// *Needs the Cargo feature `alloc`.*
///
/// `Display` gives a message such as "expected `,` or `)`, but found `;`". Its wording may change
/// between releases. It quotes the text if the parser had that, as `parse_text` has. The error
/// borrows nothing, so it can outlive its tables.
///
/// ```
/// # #[cfg(feature = "lexer")] {
/// # use grammar_core::{Grammar, Options};
/// let grammar: Grammar = "call:: 'f' '(' 'x' ')'".parse()?;
/// let tables = grammar.compile(Options::new().lexer(true).shift_reduce(true))?;
/// let text = "f x)";
/// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
/// let error = &parse.errors()[0];
/// assert_eq!(error.to_string(), "expected `(`, but found `x`");
/// assert_eq!((error.position(), error.span()), (1, 2..3));
/// assert_eq!(error.help(), Some("insert `(`"));
/// assert!(error.expected().iter().eq(tables.terminal_for_literal("(")));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SyntaxError<V: Vocabulary>(Box<ErrorDetails<V>>);

#[derive(Clone)]
struct ErrorDetails<V: Vocabulary> {
    worded: Worded,
    message: String,
    help: Option<String>,
    expected: Expected<V>,
    found: Option<V::Terminal>,
    inserted: Vec<V::Terminal>,
}

impl Worded {
    /// Gives `read` the error with its words in `text`.
    pub(super) fn with_excerpt<T>(&self, text: &str, read: fn(&Excerpt<'_>) -> T) -> T {
        let (message, help) = self.render(Some(text));
        read(&Excerpt {
            text,
            lines: &self.lines,
            span: self.span.clone(),
            message: &message,
            help: help.as_deref(),
            help_span: self.help_span.clone(),
            notes: &[],
        })
    }
}

impl<V: Vocabulary> SyntaxError<V> {
    /// The errors for `mistakes`, in the order of the text. The arguments are those of
    /// [`wording::word`].
    #[cold]
    pub(crate) fn all(
        tables: &Tables<V>,
        input: &Input,
        text: Option<&str>,
        mistakes: Vec<Mistake>,
    ) -> Vec<Self> {
        let terminal = |index: u32| tables.terminals()[index as usize];
        let mut errors: Vec<Self> = Vec::new();
        for worded in wording::word(tables, input, text, mistakes) {
            let Mistake {
                site,
                expectation,
                edit,
                ..
            } = &worded.mistake;
            let mut inserted: Vec<V::Terminal> = Vec::new();
            for &index in &edit.inserted {
                inserted.push(terminal(index));
            }
            let (message, help) = worded.render(text);
            errors.push(SyntaxError(Box::new(ErrorDetails {
                message,
                help,
                expected: Expected::new(tables, expectation, worded.expected.clone()),
                found: match site.found {
                    Found::Token(token) => token.map(terminal),
                    Found::End => Some(tables.end_of_input()),
                },
                inserted,
                worded,
            })));
        }
        errors
    }

    /// The error for a mistake that has no repair.
    pub(crate) fn one(tables: &Tables<V>, text: Option<&str>, mistake: Mistake) -> Self {
        Self::all(tables, &Input::default(), text, alloc::vec![mistake]).remove(0)
    }

    pub(crate) fn mistake(&self) -> &Mistake {
        &self.0.worded.mistake
    }

    /// The index of the first token that cannot come, or the length of an input that ends too soon.
    ///
    /// A lexer that asks the parser may cut the text differently after the repair, so that the tree
    /// has another token at this index. [`span`](Self::span) always tells the place.
    pub fn position(&self) -> usize {
        self.mistake().site.position
    }

    /// The place of the error: the bytes of that token after
    /// [`parse_text`](crate::Parser::parse_text), its own span if it was given one, and otherwise
    /// its index as a range. At the end of the input it is empty, just after the last token. In a
    /// string with a bad escape, it is that escape.
    pub fn span(&self) -> Range<usize> {
        self.0.worded.span.clone()
    }

    /// The terminal of that token. It is the end of input there, and `None` for text that is no
    /// token.
    pub fn found(&self) -> Option<V::Terminal> {
        self.0.found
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

    /// The index of the token that they went before. It may be some way before the error.
    pub fn inserted_at(&self) -> usize {
        self.mistake().edit.at
    }

    /// The indices of the tokens that recovery left out of the tree.
    pub fn skipped(&self) -> Range<usize> {
        self.mistake().edit.skipped.clone()
    }

    /// The repair in words, such as "insert `)`". It is `None` for an error from
    /// [`check`](crate::Parser::check), and where the repair is only one of several equal guesses.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place that [`help`](Self::help) speaks of, in the units of [`span`](Self::span).
    pub fn help_span(&self) -> Range<usize> {
        self.0.worded.help_span.clone()
    }

    /// The span of the innermost bracket around the error, if that bracket is never closed and
    /// could be closed here. A bracket is a literal with `(`, `[` or `{` in it, or a keyword such
    /// as `if` whose `end` recovery has made up.
    pub fn opened_at(&self) -> Option<Range<usize>> {
        Some(self.mistake().opener.as_ref()?.1.clone())
    }

    /// The error for a person to read: its line and column in `text`, the message, that line with
    /// the span marked, and the help.
    ///
    /// `text` is the source that the spans count bytes of. Lines and columns count from 1, and
    /// columns count characters. Showing all the errors of a parse reads the text once.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// use grammar_core::{Grammar, Options};
    ///
    /// let grammar: Grammar = "call:: 'f' '(' 'x' ')'".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).shift_reduce(true))?;
    /// let text = "f(x x)";
    /// let parse = tables.parser().unwrap().parse_text(tables.start(), text);
    /// let expected = "\
    /// 1:5: expected `)`, but found `x`
    /// 1 | f(x x)
    ///   |     ^
    ///   = help: remove `x`";
    /// assert_eq!(parse.errors()[0].display(text).to_string(), expected);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display<'e>(&'e self, text: &'e str) -> impl fmt::Display + 'e {
        self.0.worded.with_excerpt(text, |excerpt| excerpt.show())
    }
}

impl<V: Vocabulary> fmt::Display for SyntaxError<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

/// The message with its span, so that `unwrap` and `?` in `main` show both.
impl<V: Vocabulary> fmt::Debug for SyntaxError<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {:?}: {self}", self.span())
    }
}

/// Two errors are equal if they have the same position, expected terminals and repair.
impl<V: Vocabulary> PartialEq for SyntaxError<V> {
    fn eq(&self, other: &Self) -> bool {
        self.position() == other.position()
            && self.expected() == other.expected()
            && self.inserted() == other.inserted()
            && (self.inserted_at(), self.skipped()) == (other.inserted_at(), other.skipped())
    }
}

impl<V: Vocabulary> Eq for SyntaxError<V> {}

impl<V: Vocabulary> core::error::Error for SyntaxError<V> {}
