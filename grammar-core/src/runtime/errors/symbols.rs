//! What errors and their repairs need to know of a grammar, behind a trait that is not generic.

use alloc::vec::Vec;

use crate::bnf::SymbolId;
use crate::runtime::tree::input::InputToken;
use crate::tables::layout::lexer::{ASCII, BYTES, Opening};
use crate::tables::layout::origin::OriginRecord;
use crate::tables::{Indexed, Tables, Vocabulary, may_have};

/// The terminals with `#[newline]`, `#[indent]` and `#[dedent]`.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineTerminals {
    pub(crate) newline: Option<u32>,
    pub(crate) indent: Option<u32>,
    pub(crate) dedent: Option<u32>,
}

impl LineTerminals {
    pub(crate) fn contains(self, token: InputToken) -> bool {
        token.is_some() && [self.newline, self.indent, self.dedent].contains(&token)
    }
}

pub(crate) trait Symbols {
    /// The index of the end of input, which is the last terminal.
    fn end(&self) -> u32;

    fn max_errors(&self) -> usize;

    /// A terminal as the grammar writes it, or the name of a nonterminal.
    fn spelling(&self, symbol: SymbolId) -> &str;

    fn literal(&self, terminal: u32) -> Option<&str>;

    fn description(&self, symbol: SymbolId) -> Option<&str>;

    /// The message of a terminal with `#[error]`.
    fn error_message(&self, token: InputToken) -> Option<&str>;

    /// Whether the token is trivia.
    fn skips(&self, token: InputToken) -> bool;

    /// The FIRST set of a rule that has `#[describe]`.
    fn first(&self, nonterminal: u32) -> Vec<u32>;

    /// The written rule of a production.
    fn owner(&self, production: u32) -> SymbolId;

    fn lines(&self) -> LineTerminals;

    /// The terminal that the word of the keyword `terminal` would be if it were no keyword.
    fn shadowed_by(&self, terminal: u32) -> Option<u32>;

    /// The terminal that `text` begins like, such as a string, and how many bytes fit its pattern.
    fn begun_by(&self, text: &str) -> Option<(Opening, usize)>;
}

impl dyn Symbols + '_ {
    /// The text of `terminal` if it is a literal. Unlike [`Symbols::literal`] it takes constant
    /// time, but keeps the escapes.
    pub(crate) fn quoted_text(&self, terminal: u32) -> Option<&str> {
        let spelling = self.spelling(SymbolId::of_terminal(terminal));
        spelling
            .strip_prefix(['\'', '"'])?
            .strip_suffix(['\'', '"'])
    }
}

impl<V: Vocabulary> Symbols for Tables<V> {
    fn end(&self) -> u32 {
        self.end()
    }

    fn max_errors(&self) -> usize {
        self.max_errors().get(0)
    }

    fn spelling(&self, symbol: SymbolId) -> &str {
        let before = if symbol.is_terminal() {
            0
        } else {
            self.terminals().len()
        };
        self.symbol_spelling(before + symbol.index())
    }

    fn literal(&self, terminal: u32) -> Option<&str> {
        self.literal(self.terminals()[terminal as usize])
    }

    fn description(&self, symbol: SymbolId) -> Option<&str> {
        self.description(symbol)
    }

    fn error_message(&self, token: InputToken) -> Option<&str> {
        let errors = self.error_terminals();
        let terminal = token.filter(|&at| !errors.is_empty() && errors.word(at as usize) != 0)?;
        self.description(SymbolId::of_terminal(terminal))
    }

    fn skips(&self, token: InputToken) -> bool {
        self.skips(token)
    }

    fn first(&self, nonterminal: u32) -> Vec<u32> {
        let mut terminals: Vec<u32> = Vec::new();
        if may_have!(V::DESCRIPTION_OFFSETS) {
            let first = self.__nonterminal_at(nonterminal as usize).first();
            terminals.extend(first.iter().map(|terminal| terminal.index() as u32));
        }
        terminals
    }

    fn owner(&self, production: u32) -> SymbolId {
        let rule = OriginRecord::read(self.origins(), production as usize).rule;
        SymbolId::of_nonterminal(self.owners().word(rule as usize))
    }

    fn lines(&self) -> LineTerminals {
        let Some(lexer) = self.lexer().filter(|lexer| lexer.has_stacks()) else {
            return LineTerminals::default();
        };
        let facts = lexer.mode_facts();
        LineTerminals {
            newline: facts.newline,
            indent: facts.indent,
            dedent: facts.dedent,
        }
    }

    fn shadowed_by(&self, terminal: u32) -> Option<u32> {
        self.lexer()?;
        self.lexer_hints()
            .word(ASCII + terminal as usize)
            .checked_sub(1)
    }

    fn begun_by(&self, text: &str) -> Option<(Opening, usize)> {
        let lexer = self.lexer()?;
        let first = text.bytes().next().filter(u8::is_ascii)?;
        let opening = Opening::read(self.lexer_hints().word(usize::from(first)))?;
        let mut length = 0;
        for mode in 0..self.lexer_first().len() / BYTES {
            length = length.max(lexer.follow(mode as u32, text).1);
        }
        Some((opening, length))
    }
}
