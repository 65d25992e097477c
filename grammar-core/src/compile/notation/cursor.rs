//! A position in a list of tokens, with the look-ahead that the parsers share.

use super::token::{RustReader, Token, TokenKind};
use crate::compile::diagnostic::{Diagnostic, Span};

pub(super) struct TokenCursor<'a> {
    tokens: &'a [Token],
    /// For each opening bracket, the position of the bracket that closes it.
    closers: Vec<Option<u32>>,
    at: usize,
    pub(super) errors: Vec<Diagnostic>,
    /// Only the macro can read Rust.
    pub(super) is_rust: Option<RustReader<'a>>,
}

pub(super) fn closer_of(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

impl<'a> TokenCursor<'a> {
    pub(super) fn new(tokens: &'a [Token]) -> Self {
        let mut closers: Vec<Option<u32>> = vec![None; tokens.len()];
        let mut open: Vec<(usize, char)> = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Open(bracket) => open.push((position, closer_of(bracket))),
                TokenKind::Close(bracket) => {
                    if let Some((opener, _)) = open.pop_if(|(_, wanted)| *wanted == bracket) {
                        closers[opener] = Some(position as u32);
                    }
                }
                _ => {}
            }
        }
        TokenCursor {
            tokens,
            closers,
            at: 0,
            errors: Vec::new(),
            is_rust: None,
        }
    }

    /// The number of tokens that have been taken.
    #[inline]
    pub(super) fn position(&self) -> usize {
        self.at
    }

    /// Takes `count` tokens that the caller has looked at.
    #[inline]
    pub(super) fn advance(&mut self, count: usize) {
        self.at += count;
    }

    /// Goes to a position that a look ahead has found, such as the end of a bracket.
    pub(super) fn seek(&mut self, position: usize) {
        self.at = position;
    }

    /// The next token, if it is a name.
    pub(super) fn name(&self) -> Option<&'a str> {
        self.name_at(self.at)
    }

    #[inline]
    pub(super) fn kind_at(&self, position: usize) -> Option<&'a TokenKind> {
        if position < self.tokens.len() {
            Some(&self.tokens[position].kind)
        } else {
            None
        }
    }

    #[inline]
    pub(super) fn kind(&self) -> Option<&'a TokenKind> {
        self.kind_at(self.at)
    }

    pub(super) fn name_at(&self, position: usize) -> Option<&'a str> {
        if let Some(TokenKind::Name(name)) = self.kind_at(position) {
            Some(name)
        } else {
            None
        }
    }

    /// The span of the token at `position`, or past the end that of the last token.
    pub(super) fn span_at(&self, position: usize) -> Span {
        match self.tokens.len() {
            0 => Span::NOWHERE,
            count if position >= count => self.tokens[count - 1].span,
            _ => self.tokens[position].span,
        }
    }

    pub(super) fn span(&self) -> Span {
        self.span_at(self.at)
    }

    /// From the token at `start` to the last one taken.
    pub(super) fn span_from(&self, start: usize) -> Span {
        self.span_at(start)
            .to(self.span_at(if self.at > start { self.at - 1 } else { start }))
    }

    /// Where the bracket at the cursor closes.
    pub(super) fn closer(&self) -> Option<usize> {
        self.closer_at(self.at)
    }

    pub(super) fn closer_at(&self, position: usize) -> Option<usize> {
        Some((*self.closers.get(position)?)? as usize)
    }

    /// Steps over one token, or over a whole bracket.
    pub(super) fn skip(&mut self) {
        self.at = self.closer().unwrap_or(self.at) + 1;
    }

    /// Whether `sign`, which is ASCII, is at `position`, with no space inside.
    #[inline]
    pub(super) fn has_sign_at(&self, position: usize, sign: &str) -> bool {
        let sign = sign.as_bytes();
        let mut offset = 0;
        while offset < sign.len() {
            match self.kind_at(position + offset) {
                Some(&TokenKind::Punct(found, joint))
                    if found == sign[offset] as char && (joint || offset + 1 == sign.len()) => {}
                _ => return false,
            }
            offset += 1;
        }
        true
    }

    pub(super) fn has_sign(&self, sign: &str) -> bool {
        self.has_sign_at(self.at, sign)
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let found = self.has_sign(sign);
        self.at += if found { sign.len() } else { 0 };
        found
    }

    /// Whether `%prec` comes next.
    pub(super) fn has_prec(&self) -> bool {
        self.has_sign("%") && self.name_at(self.at + 1) == Some("prec")
    }

    /// The number of tokens in the definition sign at `position`.
    pub(super) fn definition_sign_at(&self, position: usize) -> Option<usize> {
        match self.kind_at(position)? {
            TokenKind::Punct('→' | '⟶', _) => Some(1),
            TokenKind::Punct(':' | '-' | '=', _) if !self.has_sign_at(position, "=>") => {
                ["::=", "::", "->", ":", "="]
                    .into_iter()
                    .find(|sign| self.has_sign_at(position, sign))
                    .map(str::len)
            }
            _ => None,
        }
    }

    /// The position after the `<name>` of classic BNF at `position`. The name may be several words.
    pub(super) fn bracketed_name_at(&self, position: usize) -> Option<usize> {
        if !self.has_sign_at(position, "<") {
            return None;
        }
        let mut end = position + 1;
        while self.name_at(end).is_some() || self.has_sign_at(end, "-") {
            end += 1;
        }
        (self.name_at(position + 1).is_some() && self.has_sign_at(end, ">")).then_some(end + 1)
    }

    /// Takes comma-separated entries up to `end`. After one that `entry` refuses, it continues at
    /// the next comma.
    pub(super) fn entries(
        &mut self,
        end: usize,
        mut entry: impl FnMut(&mut Self) -> Result<(), Diagnostic>,
    ) {
        while self.at < end {
            let outcome = entry(self).and_then(|()| match self.at >= end || self.has_sign(",") {
                true => Ok(()),
                false => Err(self.unexpected("`,`", "put a comma between two entries")),
            });
            if let Err(error) = outcome {
                self.errors.push(error);
                while self.at < end && !self.has_sign(",") {
                    self.skip();
                }
            }
            self.eat(",");
        }
        self.at = end;
    }
}
