//! Splits run-time text into tokens.
//!
//! It follows Rust's lexical rules, so that a grammar reads the same in a file and in the macro,
//! and is more lenient where pasted text needs it: any white space, any line ending, and longer
//! literals in single quotes.

use super::rust::awaits_action;
use super::token::{Flaw, Token, TokenKind};
use crate::compile::diagnostic::Span;
use crate::util::text::Unread;

const TYPOGRAPHIC_QUOTES: [char; 10] = ['‘', '’', '‚', '“', '”', '„', '«', '»', '´', '′'];

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

/// As in Rust, only LF ends a line, and CR for the files of old systems. Other line separators are
/// white space.
fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn begins_name(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(begins_name) && text.chars().all(unicode_ident::is_xid_continue)
}

/// The tokens of `text`, which must be within the limit on text.
pub(crate) fn tokens(text: &str) -> Vec<Token> {
    scan(text, true)
}

/// The same for a notation in which a literal has no prefix or suffix, so `B'xy'` is two symbols.
pub(crate) fn tokens_without_affixes(text: &str) -> Vec<Token> {
    scan(text, false)
}

fn scan(text: &str, has_affixes: bool) -> Vec<Token> {
    if let Some((at, character)) = text
        .char_indices()
        .find(|&(_, character)| character == '\0')
    {
        // Every other character would be a mistake of its own.
        let span = Span::of(at..at + character.len_utf8());
        return vec![Token {
            kind: TokenKind::Flawed(Flaw::Encoding),
            span,
        }];
    }
    let mut lexer = TextScanner {
        rest: text,
        in_rust_type: false,
        has_line_ends: text.contains(ends_line),
        is_rust: false,
        has_affixes,
    };
    let mut tokens: Vec<Token> = Vec::new();
    let mut in_attribute = false;
    loop {
        lexer.rest.take_while(is_space);
        let start = (text.len() - lexer.rest.len()) as u32;
        let Some(first) = lexer.rest.chars().next() else {
            return tokens;
        };
        let last = tokens.last().map(|token| &token.kind);
        let is_rust = match first {
            '{' => awaits_action(&tokens),
            '(' => {
                in_attribute
                    && matches!(last, Some(TokenKind::Name(name)) if name == "value" || name == "recover")
            }
            _ => false,
        };
        match first {
            '[' => in_attribute = matches!(last, Some(TokenKind::Punct('#', _))),
            ']' => in_attribute = false,
            _ => {}
        }
        let Some(kind) = is_rust.then(|| lexer.rust()).or_else(|| lexer.token(first)) else {
            continue;
        };
        match (tokens.last_mut(), &kind) {
            (
                Some(Token {
                    kind: TokenKind::Punct(_, joint),
                    span,
                }),
                TokenKind::Punct(..),
            ) => *joint = span.end == start,
            (
                Some(Token {
                    kind: TokenKind::Name(keyword),
                    ..
                }),
                TokenKind::Name(next),
            ) => {
                lexer.in_rust_type |= keyword == "terminals" && next == "for";
            }
            (_, TokenKind::Open('{')) => lexer.in_rust_type = false,
            _ => {}
        }
        tokens.push(Token {
            kind,
            span: Span {
                start,
                end: (text.len() - lexer.rest.len()) as u32,
            },
        });
    }
}

/// What one literal token of Rust is.
pub(crate) fn rust_literal(source: &str) -> TokenKind {
    let mut lexer = TextScanner {
        rest: source,
        in_rust_type: false,
        has_line_ends: true,
        is_rust: true,
        has_affixes: true,
    };
    if source.starts_with(|first: char| first.is_ascii_digit() || first == '-') {
        return TokenKind::Flawed(Flaw::Number(source.to_owned()));
    }
    match source.chars().next().and_then(|first| lexer.token(first)) {
        Some(TokenKind::Literal(_)) if !lexer.rest.is_empty() => TokenKind::Flawed(Flaw::Suffix),
        Some(kind @ (TokenKind::Literal(_) | TokenKind::Flawed(Flaw::IgnoreCase))) => kind,
        // The compiler has reported this malformed literal, so it needs no second message.
        _ if source.starts_with(['\'', '"']) => {
            TokenKind::Literal(source.trim_matches(['\'', '"']).to_owned())
        }
        _ if source.starts_with(['b', 'c']) => TokenKind::Flawed(Flaw::Bytes),
        _ => TokenKind::Flawed(Flaw::Escape),
    }
}

struct TextScanner<'a> {
    rest: &'a str,
    /// Between `terminals for` and `{`, where `'` begins a lifetime.
    in_rust_type: bool,
    /// In a text with neither LF nor CR, a comment ends at one of Unicode's line separators.
    has_line_ends: bool,
    /// The compiler has decoded the text and found the end of the literal, so it may hold any
    /// character.
    is_rust: bool,
    /// A name that touches a literal may belong to it, as in `r"x"` and `"x"i`.
    has_affixes: bool,
}

impl<'a> TextScanner<'a> {
    /// The token that begins with `first`, or `None` for a comment.
    fn token(&mut self, first: char) -> Option<TokenKind> {
        if self.rest.eat("//") {
            let ends: &[char] = if self.has_line_ends {
                &['\n', '\r']
            } else {
                &['\u{85}', '\u{2028}', '\u{2029}']
            };
            self.rest.take_while(|character| !ends.contains(&character));
            return None;
        }
        if self.rest.eat("/*") {
            return self.block_comment();
        }
        if begins_name(first) {
            return Some(self.name());
        }
        if first.is_ascii_digit() {
            return Some(TokenKind::Flawed(Flaw::Number(
                self.rest
                    .take_while(unicode_ident::is_xid_continue)
                    .to_owned(),
            )));
        }
        self.rest.bump();
        Some(match first {
            '"' | '\'' if !self.in_rust_type => self.literal(first),
            '(' | '[' | '{' => TokenKind::Open(first),
            ')' | ']' | '}' => TokenKind::Close(first),
            '\u{fffd}' => TokenKind::Flawed(Flaw::Encoding),
            _ if TYPOGRAPHIC_QUOTES.contains(&first) => {
                let text = self.rest.take_while(|character| {
                    !TYPOGRAPHIC_QUOTES.contains(&character) && !ends_line(character)
                });
                self.rest.bump();
                TokenKind::Flawed(Flaw::TypographicQuotes(text.to_owned()))
            }
            _ => TokenKind::Punct(first, false),
        })
    }

    fn block_comment(&mut self) -> Option<TokenKind> {
        let mut depth: usize = 1;
        while depth > 0 {
            if self.rest.eat("*/") {
                depth -= 1;
            } else if self.rest.eat("/*") {
                depth += 1;
            } else if self.rest.bump().is_none() {
                return Some(TokenKind::Flawed(Flaw::UnclosedComment));
            }
        }
        None
    }

    /// A name, or a literal with a prefix.
    fn name(&mut self) -> TokenKind {
        let name = self.rest.take_while(unicode_ident::is_xid_continue);
        let after_hashes = self.rest.trim_start_matches('#');
        let hashes = &self.rest[..self.rest.len() - after_hashes.len()];
        match (name, hashes.len(), after_hashes.chars().next()) {
            _ if !self.has_affixes => TokenKind::Name(name.to_owned()),
            ("r", _, Some('"')) => self.raw_literal(hashes),
            ("r", 1, Some(first)) if begins_name(first) => {
                self.rest = after_hashes;
                TokenKind::Name(
                    self.rest
                        .take_while(unicode_ident::is_xid_continue)
                        .to_owned(),
                )
            }
            (_, 0, Some('\'')) if !self.in_rust_type && !self.at_character_literal() => {
                self.rest.take_while(|character| character == '\'');
                TokenKind::Flawed(Flaw::Prime)
            }
            ("b", 0, Some(quote @ '\'')) | ("b" | "c" | "br" | "cr", 0, Some(quote @ '"')) => {
                self.rest.bump();
                self.literal(quote);
                TokenKind::Flawed(Flaw::Bytes)
            }
            _ => TokenKind::Name(name.to_owned()),
        }
    }

    /// Tells `term'+'` from the prime in `T' E'`.
    fn at_character_literal(&self) -> bool {
        let mut characters = self.rest.chars().skip(1);
        characters.next().is_some_and(|first| {
            first == '\\' || !is_space(first) && characters.next() == Some('\'')
        })
    }

    fn raw_literal(&mut self, hashes: &str) -> TokenKind {
        self.rest = &self.rest[hashes.len() + 1..];
        let body = self.rest;
        let closer = format!("\"{hashes}");
        let Some((text, rest)) = body.split_once(&closer) else {
            self.rest = "";
            return TokenKind::Flawed(Flaw::UnclosedLiteral);
        };
        self.rest = rest;
        TokenKind::Literal(text.replace("\r\n", "\n"))
    }

    /// The rest of a literal, after its opening `quote`.
    fn literal(&mut self, quote: char) -> TokenKind {
        let mut text = String::new();
        let mut flaw: Option<Flaw> = None;
        loop {
            if self.rest.is_empty() || !self.is_rust && self.rest.starts_with(ends_line) {
                return TokenKind::Flawed(Flaw::UnclosedLiteral);
            }
            match self.rest.bump() {
                Some('\\') if quote == '"' && self.rest.starts_with(ends_line) => {
                    self.rest
                        .take_while(|character| matches!(character, ' ' | '\t' | '\n' | '\r'));
                }
                Some('\\') => match self.escape() {
                    Some(character) => text.push(character),
                    None => flaw = Some(Flaw::Escape),
                },
                Some('\u{fffd}') if !self.is_rust => flaw = Some(Flaw::Encoding),
                Some(character) if character != quote => text.push(character),
                _ if self.has_affixes
                    && text.contains(char::is_alphabetic)
                    && self.eat_case_suffix() =>
                {
                    return TokenKind::Flawed(Flaw::IgnoreCase);
                }
                _ => return flaw.map_or(TokenKind::Literal(text), TokenKind::Flawed),
            }
        }
    }

    /// Takes the `i` of `"select"i`. Any other name that is joined to a literal is a symbol of its
    /// own.
    fn eat_case_suffix(&mut self) -> bool {
        let goes_on =
            |next: char| unicode_ident::is_xid_continue(next) || matches!(next, '\'' | '"');
        self.rest
            .strip_prefix('i')
            .is_some_and(|rest| !rest.starts_with(goes_on))
            && self.rest.eat("i")
    }

    /// The character of an escape, after its backslash.
    fn escape(&mut self) -> Option<char> {
        const SIMPLE: [(&str, char); 7] = [
            ("n", '\n'),
            ("r", '\r'),
            ("t", '\t'),
            ("0", '\0'),
            ("\\", '\\'),
            ("'", '\''),
            ("\"", '"'),
        ];
        if let Some((_, character)) = SIMPLE.into_iter().find(|(letter, _)| self.rest.eat(letter)) {
            return Some(character);
        }
        if self.rest.eat("x") {
            let digits = self
                .rest
                .get(..2)
                .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
            self.rest = &self.rest[2..];
            return u8::from_str_radix(digits, 16)
                .ok()
                .filter(u8::is_ascii)
                .map(char::from);
        }
        self.rest.eat("u{").then_some(())?;
        let digits = self
            .rest
            .take_while(|digit| digit.is_ascii_hexdigit() || digit == '_')
            .replace('_', "");
        self.rest.eat("}").then_some(())?;
        char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
    }
}

impl TextScanner<'_> {
    /// Takes the bracket of Rust code that comes next. Unlike a grammar, the code may have
    /// lifetimes and strings of several lines.
    fn rust(&mut self) -> TokenKind {
        let mut depth: usize = 0;
        loop {
            let word = self.rest.take_while(unicode_ident::is_xid_continue);
            let after_hashes = self.rest.trim_start_matches('#');
            if matches!(word, "r" | "br" | "cr") && after_hashes.starts_with('"') {
                self.raw_literal(&self.rest[..self.rest.len() - after_hashes.len()]);
                continue;
            }
            if self.rest.starts_with("//") || self.rest.starts_with("/*") {
                self.token('/');
                continue;
            }
            match self.rest.bump() {
                None => return TokenKind::Flawed(Flaw::UnclosedRust),
                Some('(' | '[' | '{') => depth += 1,
                Some(')' | ']' | '}') if depth == 1 => return TokenKind::Rust,
                Some(')' | ']' | '}') => depth -= 1,
                Some('"') => self.skip_past('"'),
                Some('\'') if !self.is_in_lifetime() => self.skip_past('\''),
                Some(_) => {}
            }
        }
    }

    /// Whether the `'` that was just taken begins a lifetime or a label, and not a character.
    fn is_in_lifetime(&self) -> bool {
        !self.rest.starts_with('\\') && self.rest.chars().nth(1) != Some('\'')
    }

    /// Takes the rest of a literal that ends with `quote`.
    fn skip_past(&mut self, quote: char) {
        while let Some(character) = self.rest.bump().filter(|&character| character != quote) {
            if character == '\\' {
                self.rest.bump();
            }
        }
    }
}
