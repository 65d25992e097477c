//! Splits a Bison file into tokens. Code in C or C++ is one token, found by its braces.

use crate::compile::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::util::text::Unread;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum BisonTokenKind<'a> {
    Name(&'a str),
    Character(String),
    Text(String),
    Number(&'a str),
    /// A word after `%`.
    Directive(&'a str),
    /// `%%`.
    Section,
    /// Code in braces or a `<type>`. Neither bears on the language.
    Ignored,
    /// A name for a symbol's value, in square brackets.
    Reference,
    Sign(char),
}

pub(super) struct BisonToken<'a> {
    pub(super) kind: BisonTokenKind<'a>,
    pub(super) span: Span,
}

struct Scanner<'a> {
    rest: &'a str,
}

/// What is wrong with a token, and what to do about it.
struct Mistake(&'static str, &'static str);

const NEWLINES: [char; 2] = ['\n', '\r'];

/// The tokens up to the second `%%`, after which there is only code.
pub(super) fn tokens<'a>(
    text: &'a str,
    base: u32,
    errors: &mut Vec<Diagnostic>,
) -> Vec<BisonToken<'a>> {
    let mut scanner = Scanner { rest: text };
    let mut tokens = Vec::new();
    let mut sections = 0;
    while sections < 2 {
        scanner.rest.take_while(|character| {
            character.is_whitespace() || matches!(character, '\u{feff}' | ',')
        });
        let start = text.len() - scanner.rest.len();
        let Some(first) = scanner.rest.chars().next() else {
            break;
        };
        let outcome = scanner.token(first);
        let span = Span::of(start..text.len() - scanner.rest.len()).shifted(base);
        match outcome {
            Ok(Some(kind)) => {
                sections += usize::from(kind == BisonTokenKind::Section);
                tokens.push(BisonToken { kind, span });
            }
            Ok(None) => {}
            Err(Mistake(message, help)) => {
                errors.push(DiagnosticKind::Syntax.at(span, message, help))
            }
        }
    }
    tokens
}

/// The delimiter of the raw string of C++ whose quote begins `text`. In C, `R"x"` is a macro and a
/// plain string.
fn raw_delimiter(text: &str) -> Option<&str> {
    const LONGEST: usize = 16;
    let mut rest = text.strip_prefix('"')?;
    let delimiter =
        rest.take_while(|character| character.is_ascii_graphic() && !"()\\\"".contains(character));
    (delimiter.len() <= LONGEST && rest.starts_with('(')).then_some(delimiter)
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.' | '-')
}

impl<'a> Scanner<'a> {
    /// Goes to just after the next `closer`, or to the end.
    fn skip_past(&mut self, closer: &str) -> bool {
        let found = self.rest.split_once(closer);
        self.rest = found.map_or("", |(_, rest)| rest);
        found.is_some()
    }

    /// The token that begins with `first`, or `None` for a comment or a prologue.
    fn token(&mut self, first: char) -> Result<Option<BisonTokenKind<'a>>, Mistake> {
        if self.rest.eat("//") || self.rest.eat("#line") {
            self.rest
                .take_while(|character| !NEWLINES.contains(&character));
            return Ok(None);
        }
        if self.rest.eat("/*") {
            return self
                .skip_past("*/")
                .then_some(None)
                .ok_or(Mistake("this comment is never closed", "add `*/`"));
        }
        if self.rest.eat("%{") {
            return self.code(true).map(|()| None);
        }
        if self.rest.eat("%%") {
            return Ok(Some(BisonTokenKind::Section));
        }
        if self.rest.eat("%?") {
            return Ok(Some(BisonTokenKind::Directive("?")));
        }
        // This marks an alias for translation.
        if self.rest.eat("_(\"") {
            return self.literal('"').map(|text| {
                self.rest.eat(")");
                Some(BisonTokenKind::Text(text))
            });
        }
        if first.is_ascii_digit() {
            return Ok(Some(BisonTokenKind::Number(
                self.rest.take_while(|digit| digit.is_ascii_alphanumeric()),
            )));
        }
        if is_in_name(first) && first != '-' {
            return Ok(Some(BisonTokenKind::Name(self.rest.take_while(is_in_name))));
        }
        self.rest.bump();
        Ok(Some(match first {
            '%' => BisonTokenKind::Directive(self.rest.take_while(is_in_name)),
            '{' => self.code(false).map(|()| BisonTokenKind::Ignored)?,
            '<' => self.type_tag().map(|()| BisonTokenKind::Ignored)?,
            '[' => self
                .skip_past("]")
                .then_some(BisonTokenKind::Reference)
                .ok_or(Mistake("this reference is never closed", "add `]`"))?,
            '"' => BisonTokenKind::Text(self.literal('"')?),
            '\'' => match self.literal('\'')? {
                text if text.chars().count() == 1 => BisonTokenKind::Character(text),
                _ => {
                    return Err(Mistake(
                        "a character literal must be one character, in UTF-8",
                        "put a longer token in double quotes, or write the character as an escape",
                    ));
                }
            },
            _ => BisonTokenKind::Sign(first),
        }))
    }

    fn type_tag(&mut self) -> Result<(), Mistake> {
        let mut depth: usize = 1;
        while depth > 0 {
            if self.rest.eat("->") {
                continue;
            }
            match self
                .rest
                .bump()
                .ok_or(Mistake("this type is never closed", "add `>`"))?
            {
                '<' => depth += 1,
                '>' => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// Skips code up to the brace that closes it, or up to the `%}` of a prologue.
    fn code(&mut self, is_prologue: bool) -> Result<(), Mistake> {
        let mut depth: usize = 1;
        while depth > 0 && !(is_prologue && self.rest.eat("%}")) {
            let word = self
                .rest
                .take_while(|character| character.is_ascii_alphanumeric() || character == '_');
            if word.starts_with(|first: char| first.is_ascii_digit()) {
                // C++ writes a thousand as `1'000`.
                self.rest
                    .take_while(|character| character.is_ascii_alphanumeric() || character == '\'');
            } else if matches!(word, "R" | "LR" | "uR" | "UR" | "u8R")
                && let Some(delimiter) = raw_delimiter(self.rest)
            {
                self.skip_past(&format!("){delimiter}\""));
            }
            if !word.is_empty() {
                continue;
            }
            match self.rest.bump().ok_or(Mistake(
                "this code is never closed",
                "add the `}` or `%}` that ends it",
            ))? {
                '{' if !is_prologue => depth += 1,
                '}' if !is_prologue => depth -= 1,
                '<' if self.rest.eat("<") => {}
                '<' if !is_prologue && self.rest.eat("%") => depth += 1,
                '%' if !is_prologue && self.rest.eat(">") => depth -= 1,
                '/' if self.rest.eat("*") => {
                    self.skip_past("*/");
                }
                '/' if self.rest.eat("/") => self.skip_line(None),
                quote @ ('"' | '\'') => self.skip_line(Some(quote)),
                _ => {}
            }
        }
        Ok(())
    }

    /// Skips to the end of the line or past `closer`, whichever is first. A backslash escapes
    /// either.
    fn skip_line(&mut self, closer: Option<char>) {
        while let Some(character) = self
            .rest
            .bump()
            .filter(|&character| Some(character) != closer && !NEWLINES.contains(&character))
        {
            if character == '\\' && !self.rest.eat("\r\n") {
                self.rest.bump();
            }
        }
    }

    /// The rest of a literal, with C's escapes. An octal or a hexadecimal escape is one byte. Bytes
    /// that are not UTF-8 each stand for the character with their number, so that they stay
    /// distinct.
    fn literal(&mut self, quote: char) -> Result<String, Mistake> {
        let mut bytes: Vec<u8> = Vec::new();
        let mut mistake: Option<Mistake> = None;
        loop {
            let is_byte = self.rest.starts_with('\\') && !self.rest[1..].starts_with(['u', 'U']);
            let character = match self
                .rest
                .bump()
                .filter(|character| !NEWLINES.contains(character))
            {
                None => {
                    return Err(Mistake(
                        "this literal is never closed",
                        "close it on the same line",
                    ));
                }
                Some(character) if character == quote => break,
                Some('\\') => self.escape(),
                Some(char::REPLACEMENT_CHARACTER) => {
                    mistake = Some(Mistake(
                        "this literal is in another encoding than UTF-8",
                        "save the file as UTF-8, or write the character as an escape",
                    ));
                    continue;
                }
                character => character,
            };
            match character.map(|character| (character, u8::try_from(character))) {
                Some((_, Ok(byte))) if is_byte => bytes.push(byte),
                Some((character, _)) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                None => {
                    mistake = Some(Mistake(
                        "this literal has an unknown escape",
                        r"the escapes are C's, such as `\n`, `\033` and `\x1b`",
                    ))
                }
            }
        }
        let by_number = |error: std::string::FromUtf8Error| {
            error.into_bytes().into_iter().map(char::from).collect()
        };
        mistake.map_or_else(
            || Ok(String::from_utf8(bytes).unwrap_or_else(by_number)),
            Err,
        )
    }

    fn escape(&mut self) -> Option<char> {
        let (radix, most) = if self.rest.starts_with(|digit: char| digit.is_digit(8)) {
            (8, 3)
        } else {
            match self.rest.bump()? {
                'x' => (16, 8),
                'u' => (16, 4),
                'U' => (16, 8),
                letter @ ('\\' | '\'' | '"' | '?') => return Some(letter),
                letter => {
                    return "abtnvfr"
                        .find(letter)
                        .map(|position| char::from(7 + position as u8));
                }
            }
        };
        let digits;
        (digits, self.rest) = self.rest.split_at(
            self.rest
                .chars()
                .take(most)
                .take_while(|digit| digit.is_digit(radix))
                .count(),
        );
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    }
}
