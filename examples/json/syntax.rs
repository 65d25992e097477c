//! The grammar and the lexer of JSON, as RFC 8259 defines them.

grammar_macro::grammar! {
    /// JSON, over tokens.
    #[grammar(predictive, descent)]
    pub mod json {
        terminals { #[describe("a string")] string, #[describe("a number")] number }

        #[describe("a value")]
        value:: '{' (string ':' value) ** ',' '}' => Object
              | '[' value ** ',' ']'              => Array
              | string                            => String
              | number                            => Number
              | "true"                            => True
              | "false"                           => False
              | "null"                            => Null
    }
}

use json::Terminal;

pub struct Lexer<'a> {
    bytes: &'a [u8],
    /// Where the last token starts.
    pub start: usize,
    /// Where it ends, or the byte that it went wrong at.
    pub end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer {
            bytes: text.as_bytes(),
            start: 0,
            end: 0,
        }
    }

    /// The next token, or `None` if the text there is none.
    #[inline]
    pub fn token(&mut self) -> Option<Terminal> {
        while self.eat(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')) {}
        self.start = self.end;
        let Some(&first) = self.bytes.get(self.end) else {
            return Some(Terminal::EOI);
        };
        let (length, terminal) = match first {
            b'"' => return self.string(),
            b'-' | b'0'..=b'9' => return self.number(),
            b'{' => (1, Terminal::LBrace),
            b'}' => (1, Terminal::RBrace),
            b'[' => (1, Terminal::LBracket),
            b']' => (1, Terminal::RBracket),
            b':' => (1, Terminal::Colon),
            b',' => (1, Terminal::Comma),
            b't' if self.bytes[self.end..].starts_with(b"true") => (4, Terminal::True),
            b'f' if self.bytes[self.end..].starts_with(b"false") => (5, Terminal::False),
            b'n' if self.bytes[self.end..].starts_with(b"null") => (4, Terminal::Null),
            _ => return None,
        };
        self.end += length;
        Some(terminal)
    }

    #[inline]
    fn eat(&mut self, accepts: impl Fn(u8) -> bool) -> bool {
        let is_taken = self.bytes.get(self.end).is_some_and(|&byte| accepts(byte));
        if is_taken {
            self.end += 1;
        }
        is_taken
    }

    fn string(&mut self) -> Option<Terminal> {
        self.end += 1;
        loop {
            while self.eat(|byte| byte >= 0x20 && byte != b'"' && byte != b'\\') {}
            if self.eat(|byte| byte == b'"') {
                return Some(Terminal::string);
            }
            let is_escape = self.eat(|byte| byte == b'\\')
                && (self.eat(|byte| br#""\/bfnrt"#.contains(&byte))
                    || self.eat(|byte| byte == b'u')
                        && (0..4).all(|_| self.eat(|byte| byte.is_ascii_hexdigit())));
            is_escape.then_some(())?;
        }
    }

    fn number(&mut self) -> Option<Terminal> {
        self.eat(|byte| byte == b'-');
        if !self.eat(|byte| byte == b'0') {
            self.digits()?;
        }
        if self.eat(|byte| byte == b'.') {
            self.digits()?;
        }
        if self.eat(|byte| matches!(byte, b'e' | b'E')) {
            self.eat(|byte| matches!(byte, b'+' | b'-'));
            self.digits()?;
        }
        Some(Terminal::number)
    }

    fn digits(&mut self) -> Option<()> {
        let start = self.end;
        while self.eat(|byte| byte.is_ascii_digit()) {}
        (self.end > start).then_some(())
    }
}

/// The tokens up to the end of the text. Text that is no token is the last item.
impl Iterator for Lexer<'_> {
    type Item = Option<Terminal>;

    #[inline]
    fn next(&mut self) -> Option<Option<Terminal>> {
        let token = self.token();
        if token.is_none() {
            self.bytes = &[];
        }
        (token != Some(Terminal::EOI)).then_some(token)
    }
}
