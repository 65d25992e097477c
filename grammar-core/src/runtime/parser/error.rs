//! A syntax error, as data and in words.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::excerpt::Excerpt;
use super::expected::{Expectation, Expected, describe_token};
use crate::runtime::engine::Found;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::layout::origin::OriginRecord;

use crate::tables::{Tables, Vocabulary};

/// A token that cannot come where it stands.
///
/// `Display` gives a message such as "expected `,` or `)`, but found `;`". Its wording may change
/// between releases. The error borrows nothing, so it can outlive its tables.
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
    position: usize,
    span: Range<usize>,
    expected: Expected<V>,
    found: Option<V::Terminal>,
    message: String,
    inserted: Vec<V::Terminal>,
    inserted_at: usize,
    skipped: Range<usize>,
    help: Option<String>,
    help_span: Range<usize>,
}

/// What stands where an error is.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) position: usize,
    pub(crate) found: Found,
    pub(crate) span: Range<usize>,
}

impl Site {
    pub(crate) fn new(input: &Input, position: usize, found: Found) -> Self {
        Site {
            position,
            found,
            span: input.place(position..position + usize::from(found != Found::End)),
        }
    }
}

/// A change to the input: `inserted` goes before the token at `at`, and `skipped` goes away.
#[derive(Clone, Default)]
pub(crate) struct Edit {
    pub(crate) at: usize,
    pub(crate) inserted: Vec<u32>,
    /// The terminal `a`, if the edit turns `a b` into `b a`. It does that by inserting `b` before
    /// `a` and skipping the original `b`.
    pub(crate) swapped: Option<u32>,
    pub(crate) skipped: Range<usize>,
}

impl Edit {
    /// An edit that does nothing yet.
    pub(crate) fn at(at: usize) -> Self {
        Edit {
            at,
            skipped: at..at,
            ..Edit::default()
        }
    }

    /// What it does, as an instruction.
    fn instruction<V: Vocabulary>(&self, tables: &Tables<V>, input: &Input) -> Option<String> {
        const MOST_SPELLED: usize = 6;
        let list = |mut tokens: Vec<InputToken>| {
            let count = tokens.len();
            tokens.dedup_by(|left, right| left.is_none() && right.is_none());
            let is_mixed = tokens.len() > 1 && tokens.contains(&None);
            if tokens.len() > MOST_SPELLED || is_mixed {
                return format!("{count} tokens");
            }
            let words: Vec<String> = tokens
                .into_iter()
                .map(|token| describe_token(tables, Found::Token(token)))
                .collect();
            words.join(" ")
        };
        let inserted: Vec<InputToken> = self.inserted.iter().copied().map(Some).collect();
        let skipped: Vec<InputToken> = input.skipped(self.skipped.clone()).collect();
        if skipped
            .iter()
            .any(|&token| tables.error_message(token).is_some())
        {
            return None;
        }
        Some(
            match (self.swapped, inserted.is_empty(), skipped.is_empty()) {
                (Some(first), ..) => format!(
                    "swap {} and {}",
                    describe_token(tables, Found::Token(Some(first))),
                    list(inserted)
                ),
                (_, true, true) => return None,
                (_, true, false) => format!("remove {}", list(skipped)),
                (_, false, true) => format!("insert {}", list(inserted)),
                _ if inserted == skipped => String::from(
                    "rewrite what comes before this, which the parser has no way to complete",
                ),
                _ => format!("replace {} with {}", list(skipped), list(inserted)),
            },
        )
    }
}

impl<V: Vocabulary> SyntaxError<V> {
    /// `inserted` is the terminal to name first.
    pub(crate) fn new(
        tables: &Tables<V>,
        Site {
            position,
            found,
            span,
        }: Site,
        expectation: &Expectation,
        inserted: Option<u32>,
    ) -> Self {
        let expected = Expected::new(tables, expectation, inserted);
        let (terminal, words) = match found {
            Found::Token(token) if token == Some(tables.end()) => {
                (token, String::from("`EOI`, which the input must not hold"))
            }
            Found::Token(token) => (token, describe_token(tables, found)),
            Found::End => (Some(tables.end()), describe_token(tables, found)),
        };
        let mut message = match tables.error_message(terminal) {
            Some(message) => String::from(message),
            None if expected.is_empty() => format!("{words} cannot come here"),
            None => format!("expected {expected}, but found {words}"),
        };
        if let Some(production) = expectation.limit_reached_in {
            let rule = OriginRecord::read(tables.origins(), production as usize).rule;
            let name = tables.nonterminal(tables.__owner_at(rule as usize)).name();
            message += &format!(
                "; the input may be valid, since an earlier `{name}` was too ambiguous to keep \
                 every parse"
            );
        }
        SyntaxError(Box::new(ErrorDetails {
            position,
            help_span: span.clone(),
            span,
            expected,
            found: terminal.map(|terminal| tables.terminals()[terminal as usize]),
            message,
            inserted: Vec::new(),
            inserted_at: position,
            skipped: position..position,
            help: None,
        }))
    }

    /// An error with its repair. `input` must have the skipped tokens.
    pub(crate) fn repaired(
        tables: &Tables<V>,
        input: &Input,
        site: Site,
        expectation: &Expectation,
        edit: &Edit,
    ) -> Self {
        let SyntaxError(mut details) =
            Self::new(tables, site, expectation, edit.inserted.first().copied());
        details.inserted = edit
            .inserted
            .iter()
            .map(|&terminal| tables.terminals()[terminal as usize])
            .collect();
        details.inserted_at = edit.at;
        details.skipped = edit.skipped.clone();
        details.help = edit.instruction(tables, input);
        if details.help.is_some() {
            details.help_span = input.place(edit.at..edit.skipped.end);
        }
        SyntaxError(details)
    }

    pub(crate) fn set_message(&mut self, message: String) {
        self.0.message = message;
    }

    pub(crate) fn set_help(&mut self, help: Option<String>) {
        self.0.help = help;
    }

    /// The index of the first token that cannot come, or the length of an input that ends too soon.
    ///
    /// A lexer that asks the parser may cut the text differently after the repair, so that the tree
    /// has another token at this index. [`span`](Self::span) always tells the place.
    pub fn position(&self) -> usize {
        self.0.position
    }

    /// The span of that token, if [`parse_spanned`](crate::Parser::parse_spanned) was given spans,
    /// and otherwise its index as a range. At the end of the input it is empty, just after the last
    /// token.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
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

    /// The error for a person to read: its line and column in `text`, the message, that line with
    /// the span marked, and the help.
    ///
    /// `text` is the source that the spans count bytes of. Lines and columns count from 1, and
    /// columns count characters.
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
        Excerpt {
            text,
            span: self.span(),
            message: &self.0.message,
            help: self.help(),
            help_span: self.help_span(),
        }
    }
}

impl<V: Vocabulary> fmt::Display for SyntaxError<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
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
