//! The names and literals of a grammar, interned.

use crate::bnf::ids::id;
use crate::compile::diagnostic::Span;
use crate::compile::maps::IndexMap;
use crate::compile::notation::token::literal;

id! {
    /// A name or a literal, interned.
    pub WordId
}

/// A name or a literal.
#[derive(Clone, Debug)]
pub struct Word {
    /// The name, or the literal without quotes and escapes.
    pub text: String,
    /// The word as it prints.
    pub spelling: String,
    /// Whether it is a literal.
    pub is_literal: bool,
    /// Its index among the names of children, if it is one.
    pub child_name: Option<u32>,
    /// The entries of `terminals` that have it, as indices.
    pub(in crate::compile::notation) declarations: Vec<usize>,
}

/// Every word of a grammar, once.
#[derive(Clone, Debug, Default)]
pub struct Words {
    list: Vec<Word>,
    names: IndexMap<String, WordId>,
    literals: IndexMap<String, WordId>,
}

impl Words {
    pub(in crate::compile::notation) fn intern(&mut self, text: &str, is_literal: bool) -> WordId {
        let known = if is_literal {
            &mut self.literals
        } else {
            &mut self.names
        };
        if let Some(&word) = known.get(text) {
            return word;
        }
        let word = WordId::new(self.list.len());
        known.insert(text.to_owned(), word);
        let spelling = if is_literal {
            literal(text)
        } else {
            text.to_owned()
        };
        self.list.push(Word {
            text: text.to_owned(),
            spelling,
            is_literal,
            child_name: None,
            declarations: Vec::new(),
        });
        word
    }

    pub(in crate::compile::notation) fn get_mut(&mut self, word: WordId) -> &mut Word {
        &mut self.list[word.index()]
    }

    pub(crate) fn has_name(&self, text: &str) -> bool {
        self.names.contains_key(text)
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }
}

impl std::ops::Index<WordId> for Words {
    type Output = Word;

    #[inline(always)]
    fn index(&self, word: WordId) -> &Word {
        &self.list[word.index()]
    }
}

/// A word at a place.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    /// The word.
    pub word: WordId,
    /// The place.
    pub span: Span,
}
