//! What the rule parser reads. The text lexer and the macro both produce it.

use crate::compile::diagnostic::Span;

/// A token and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is.
    pub span: Span,
}

/// The sorts of token. As in Rust, a sign such as `::` is a run of `Punct`s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An identifier, without `r#`.
    Name(String),
    /// A character or string literal, with its escapes resolved.
    Literal(String),
    /// Any other character, and whether another follows with no space between.
    Punct(char, bool),
    /// `(`, `[` or `{`.
    Open(char),
    /// `)`, `]` or `}`.
    Close(char),
    /// The block of an action with its braces, or in run-time text the `(Type)` after `value`.
    Rust,
    /// Something that is no symbol. It is an error only where the parser looks at it, so a Rust
    /// pattern can hold one.
    Flawed(Flaw),
}

/// What is wrong with a [`TokenKind::Flawed`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// A number, with its text.
    Number(String),
    /// A byte, a byte string or a C string.
    Bytes,
    /// A literal with a name joined to its end.
    Suffix,
    /// A literal with the suffix `i`, as in `"select"i`.
    IgnoreCase,
    /// A literal that its line does not close.
    UnclosedLiteral,
    /// A `/*` without its `*/`.
    UnclosedComment,
    /// An action or a `#[value(…)]` without its closing bracket.
    UnclosedRust,
    /// A backslash that begins no escape.
    Escape,
    /// Text in quotes such as `“` and `”`.
    TypographicQuotes(String),
    /// A name that ends in `'`.
    Prime,
    /// A character that shows the text to be wrongly decoded.
    Encoding,
}

/// Whether `name` spells the empty alternative. The last two are the forms of ε that typeset pages
/// use.
pub(crate) fn is_epsilon(name: &str) -> bool {
    matches!(name, "eps" | "ε" | "ϵ" | "𝜀")
}

/// Whether `name` is how some other notation or textbook writes the empty alternative.
pub(crate) fn looks_like_epsilon(name: &str) -> bool {
    matches!(
        name.to_lowercase().as_str(),
        "eps" | "epsilon" | "empty" | "lambda" | "λ" | "ɛ" | "ε" | "є" | "𝜖" | "𝛆" | "𝜆"
    )
}

/// Whether the notation keeps `name` for itself.
pub(crate) fn is_reserved(name: &str) -> bool {
    is_epsilon(name) || name == "terminals"
}

/// Whether `name` is a keyword in any edition of Rust, and can be a raw identifier.
pub fn is_keyword(name: &str) -> bool {
    #[rustfmt::skip]
    const KEYWORDS: [&str; 48] = [
        "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else", "enum",
        "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod",
        "move", "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait", "true", "try", "type",
        "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
    ];
    name.len() <= "continue".len() && KEYWORDS.binary_search(&name).is_ok()
}

/// A literal in quotes: single ones around one character, double ones around more.
pub(crate) fn literal(text: &str) -> String {
    let quote = if text.chars().count() == 1 { '\'' } else { '"' };
    let mut spelling = String::from(quote);
    for character in text.chars() {
        match character {
            '\'' | '"' if character != quote => spelling.push(character),
            // Bare, it would read back as a sign of wrongly decoded text.
            '\u{fffd}' => spelling.extend(character.escape_unicode()),
            _ => spelling.extend(character.escape_debug()),
        }
    }
    spelling.push(quote);
    spelling
}

/// A piece of Rust in `terminals for`.
#[derive(Clone, Copy)]
pub enum RustPart {
    /// The token type.
    Type,
    /// A pattern, with its guard.
    Pattern,
}

/// Returns whether a span is one whole part.
pub type RustReader<'a> = &'a dyn Fn(RustPart, Span) -> bool;
