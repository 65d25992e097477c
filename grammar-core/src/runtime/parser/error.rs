//! A syntax error, as data and in words.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::edit::{Edit, Site};
use super::excerpt::Excerpt;
use super::expected::{Expectation, Expected};
use super::wording::{Help, Message};
use crate::runtime::engine::Found;
use crate::runtime::tree::input::Input;
use crate::tables::layout::origin::OriginRecord;
use crate::util::lines::Lines;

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
    /// The words for the bracket that is never closed, and its span.
    unclosed: Option<(String, Range<usize>)>,
    /// The message and the help in parts, if they can still quote the text.
    message_parts: Option<Message>,
    help_parts: Option<Help>,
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
        let terminal = match found {
            Found::Token(token) => token,
            Found::End => Some(tables.end()),
        };
        let remark = expectation
            .limit_reached_in
            .map_or_else(String::new, |production| {
                let rule = OriginRecord::read(tables.origins(), production as usize).rule;
                let name = tables.nonterminal(tables.__owner_at(rule as usize)).name();
                format!(
                    "; the input may be valid, since an earlier `{name}` was too ambiguous to keep \
                 every parse"
                )
            });
        let list = (!expected.is_empty()).then_some(expected.text.as_str());
        let parts = Message::new(tables, found, expectation, list, &remark);
        let (message, message_parts) = match tables.error_message(terminal) {
            Some(message) => (String::from(message), None),
            None => (parts.quoting(""), Some(parts)),
        };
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
            unclosed: None,
            message_parts,
            help_parts: None,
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
        details.help_parts = Help::new(tables, input, edit);
        details.help = details.help_parts.as_ref().map(|parts| parts.quoting(""));
        if details.help.is_some() {
            details.help_span = input.place(edit.at..edit.skipped.end);
        }
        SyntaxError(details)
    }

    pub(crate) fn set_message(&mut self, message: String) {
        self.0.message = message;
        self.0.message_parts = None;
    }

    pub(crate) fn set_help(&mut self, help: Option<String>) {
        self.0.help = help;
        self.0.help_parts = None;
    }

    /// Records that the bracket at `span` is never closed, unless the message is about something
    /// else.
    pub(super) fn set_unclosed(&mut self, words: String, span: Range<usize>) {
        self.0.unclosed = self.0.message_parts.is_some().then_some((words, span));
    }

    pub(super) fn forget_unclosed(&mut self) {
        self.0.unclosed = None;
    }

    /// Rewords the message and the help with the text that the spans count bytes of.
    pub(super) fn quote_text(&mut self, lines: &Lines<'_>) {
        let text_of = |span: Range<usize>| lines.source.get(span).unwrap_or_default();
        let found = text_of(self.span());
        if let Some(parts) = self.0.help_parts.take() {
            self.0.help = Some(parts.quoting(text_of(self.help_span())));
        }
        let Some(parts) = self.0.message_parts.take() else {
            return;
        };
        if let Some(message) = parts.unfinished(found) {
            // The repair has treated the inside of the string as code.
            (self.0.message, self.0.help, self.0.unclosed) = (message, None, None);
            return;
        }
        self.0.message = parts.quoting(found);
        if let Some((words, span)) = &self.0.unclosed {
            let article = if words.starts_with('`') { "the " } else { "" };
            let place = lines.position(span.start);
            self.0.message += &format!("; {article}{words} at {place} is never closed");
        }
    }

    pub(super) fn excerpt<'e>(&'e self, lines: &'e Lines<'e>) -> Excerpt<'e> {
        Excerpt {
            lines,
            span: self.span(),
            message: &self.0.message,
            help: self.help(),
            help_span: self.help_span(),
        }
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

    /// The span of the innermost bracket around the error, if that bracket is never closed and
    /// could be closed here. A bracket is a literal with `(`, `[` or `{` in it.
    pub fn opened_at(&self) -> Option<Range<usize>> {
        Some(self.0.unclosed.as_ref()?.1.clone())
    }

    /// The error for a person to read: its line and column in `text`, the message, that line with
    /// the span marked, and the help.
    ///
    /// `text` is the source that the spans count bytes of. Lines and columns count from 1, and
    /// columns count characters. Each call reads the whole text, so for many errors prefer
    /// [`into_tree`](crate::Parse::into_tree).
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
        let lines = Lines::new(text);
        let mut error = self.clone();
        error.quote_text(&lines);
        error.excerpt(&lines).to_string()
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
        write!(f, "at {:?}: {self}", self.0.span)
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
