//! Reads `terminals { … }` and `terminals for Type { … }`. Rust types and patterns pass through as
//! spans.
//!
//! The macro says where each of them ends. In text, which ignores them, and after a mistake, they
//! are skipped by their brackets.

use super::attributes::{BLOCK, TERMINAL};
use super::builder::GrammarBuilder;
use super::cursor::TokenCursor;
use super::mistakes::{empty_literal, reserved_name};
use super::token::{RustPart, TokenKind, is_reserved};
use super::written::{Declaration, Mention};
use crate::compile::diagnostic::{Allowed, Diagnostic, DiagnosticKind, Span};

const BLOCK_HELP: &str = "write `terminals { number, Arrow = \"->\" }`, or `terminals for Token { \
                          number => Token::Number(_) }`";

/// What the head of a block says about its entries.
struct Block {
    allowed: Allowed,
    modes: Vec<Mention>,
    /// It has `for Type`.
    binds: bool,
    /// The position of its closing brace.
    end: usize,
}

impl TokenCursor<'_> {
    /// Takes the shortest whole `part` that a `{` or a `,` follows, or that ends at `end`. Returns
    /// false if there is none.
    fn eat_rust(&mut self, part: RustPart, end: usize) -> bool {
        const MOST_TRIES: usize = 32;
        let start = self.position();
        let next = |&at: &usize| {
            let goes_on = at < end && self.kind_at(at).is_some() && !self.has_sign_at(at, "=>");
            goes_on.then(|| self.closer_at(at).unwrap_or(at) + 1)
        };
        let may_end = |&at: &usize| match part {
            RustPart::Type => self.kind_at(at) == Some(&TokenKind::Open('{')),
            RustPart::Pattern => at == end || self.has_sign_at(at, ","),
        };
        let is_whole = |&at: &usize| {
            let span = self.span_at(start).to(self.span_at(at - 1));
            self.is_rust.is_some_and(|is_rust| is_rust(part, span))
        };
        let ends = std::iter::successors(next(&start), next).filter(may_end);
        let found = ends.take(MOST_TRIES).find(is_whole);
        found.inspect(|&at| self.seek(at)).is_some()
    }

    /// Whether a block of terminals begins at `position`.
    pub(super) fn has_terminals_at(&self, position: usize) -> bool {
        self.name_at(position) == Some("terminals")
            && (matches!(self.name_at(position + 1), Some("for" | "in"))
                || matches!(self.kind_at(position + 1), Some(TokenKind::Open(_))))
    }

    /// Reads the block at the cursor, with its attributes.
    pub(super) fn terminals(&mut self, builder: &mut GrammarBuilder<'_>) -> Result<(), Diagnostic> {
        let attributes = self.attributes_of(builder, BLOCK);
        self.advance(1);
        let modes = match self.name() {
            Some("in") => self.block_modes(builder),
            _ => Vec::new(),
        };
        if !modes.is_empty() && self.has_sign(":") {
            return Err(DiagnosticKind::Syntax.at(
                self.span(),
                "modes that inherit from another mode are not supported",
                "declare the terminals that both have in one block, as in \
                 `terminals in default, string { … }`",
            ));
        }
        if !modes.is_empty() || attributes.start.is_some() {
            builder.mode_block(modes.clone(), &attributes);
        }
        let binds = self.name() == Some("for");
        if binds {
            self.token_type(builder)?;
        }
        let unclosed = || {
            DiagnosticKind::Syntax.at(
                self.span(),
                "this list of terminals is never closed",
                BLOCK_HELP,
            )
        };
        let end = self.closer().ok_or_else(unclosed)?;
        if self.kind() != Some(&TokenKind::Open('{')) {
            self.errors.push(self.unexpected("`{`", BLOCK_HELP));
        }
        builder.require_declarations();
        let block = Block {
            allowed: attributes.allowed,
            modes,
            binds,
            end,
        };
        self.advance(1);
        self.entries(end, |cursor| {
            // Where only a comma is missing, read on, so that the next terminal is still declared.
            while cursor.declaration(builder, &block)?
                && cursor.position() < end
                && cursor.name().is_some()
            {
                cursor
                    .errors
                    .push(cursor.unexpected("`,`", "put a comma between two terminals"));
            }
            Ok(())
        });
        self.advance(1);
        Ok(())
    }

    fn token_type(&mut self, builder: &mut GrammarBuilder<'_>) -> Result<(), Diagnostic> {
        self.advance(1);
        let start = self.position();
        // Braces inside `<…>` hold a constant, as in `Token<{ 1 + 1 }>`.
        let mut generics: usize = 0;
        self.eat_rust(RustPart::Type, usize::MAX);
        while generics > 0 || self.kind() != Some(&TokenKind::Open('{')) {
            if self.eat("->") {
                continue;
            }
            generics = (generics + usize::from(self.has_sign("<")))
                .saturating_sub(usize::from(self.has_sign(">")));
            if self.kind().is_none() || self.has_terminals_at(self.position()) {
                self.seek(start);
                return Err(DiagnosticKind::Syntax.at(
                    self.span_at(start - 1),
                    "`terminals for` has no `{ … }`",
                    BLOCK_HELP,
                ));
            }
            self.skip();
        }
        if self.position() == start {
            self.errors
                .push(self.unexpected("the token type", BLOCK_HELP));
        } else if let Some(first) = builder.token_type(self.span_from(start)) {
            let message = "a grammar can bind only one token type";
            let help = "put every pattern in the first block";
            let error = DiagnosticKind::DuplicateName.at(self.span_from(start), message, help);
            self.errors
                .push(error.with_related(first, "the first token type is bound here"));
        }
        Ok(())
    }

    /// Reads one entry, and says whether it ended with a name or a literal.
    fn declaration(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        block: &Block,
    ) -> Result<bool, Diagnostic> {
        let Block {
            allowed,
            binds,
            end,
            ..
        } = *block;
        let mut attributes = self.attributes_of(builder, TERMINAL);
        attributes.allowed = attributes.allowed.union(allowed);
        let mut entry = Declaration::new(None, None, attributes);
        entry.modes = block.modes.clone();
        let outcome = self.declared_words(builder, &mut entry).and_then(|()| {
            if self.has_sign("=>") {
                entry.pattern = Some(self.pattern(binds, end)?);
            }
            Ok(entry.pattern.is_none())
        });
        entry.is_broken = outcome.is_err() || self.position() < end && !self.has_sign(",");
        if entry.name.is_some() || entry.literal.is_some() {
            builder.terminal(entry);
        }
        outcome
    }

    fn declared_words(
        &mut self,
        builder: &mut GrammarBuilder<'_>,
        entry: &mut Declaration,
    ) -> Result<(), Diagnostic> {
        if let Some(name) = self.name() {
            if is_reserved(name) {
                return Err(reserved_name(name, self.span()));
            }
            entry.name = Some(builder.name(name, self.span()));
            self.advance(1);
            if self.has_sign("=>") || !self.eat("=") {
                return Ok(());
            }
        }
        match self.kind() {
            Some(TokenKind::Literal(text)) if text.is_empty() => {
                return Err(empty_literal(self.span()));
            }
            Some(TokenKind::Literal(text)) => {
                entry.literal = Some(builder.literal(text, self.span()))
            }
            _ => {
                return Err(self.unexpected(
                    if entry.name.is_some() {
                        "a literal"
                    } else {
                        "a terminal"
                    },
                    BLOCK_HELP,
                ));
            }
        }
        self.advance(1);
        Ok(())
    }

    /// Reads `=>` and the pattern after it.
    fn pattern(&mut self, binds: bool, end: usize) -> Result<Span, Diagnostic> {
        if !binds {
            let help = "name the type that the patterns match: `terminals for Token { … }`";
            return Err(DiagnosticKind::Syntax.at(
                self.span(),
                "a pattern needs a token type",
                help,
            ));
        }
        self.eat("=>");
        let start = self.position();
        let mut generics: usize = 0;
        self.eat_rust(RustPart::Pattern, end);
        while self.position() < end && (generics > 0 || !self.has_sign(",")) {
            if self.has_sign("=>") {
                self.seek(start.max(self.position() - 1));
                return Err(self.unexpected("`,`", "put a comma after each pattern"));
            }
            if self.has_sign("<") && (generics > 0 || self.has_sign_at(self.position() - 1, ":")) {
                generics += 1;
            } else if self.has_sign(">") {
                generics = generics.saturating_sub(1);
            }
            self.skip();
        }
        if self.position() == start {
            return Err(self.unexpected("a pattern", "write one such as `Token::Number(_)`"));
        }
        Ok(self.span_from(start))
    }
}
