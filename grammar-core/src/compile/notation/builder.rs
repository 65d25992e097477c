//! Makes the written grammar. Every reader goes through here, so that only this file fills in a [`Written`].

use super::written::{
    Alternative, Attributes, Declaration, Definition, Item, ItemKind, Level, Mention, Source, WordId, Written,
};
use crate::compile::diagnostic::Span;

/// Adds to a grammar, and records where each addition came from.
pub(crate) struct Builder<'a> {
    written: &'a mut Written,
    source: Source,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(written: &'a mut Written, source: Source) -> Self {
        Builder { written, source }
    }

    /// The grammar so far.
    pub(crate) fn written(&self) -> &Written {
        self.written
    }

    pub(crate) fn name(&mut self, text: &str, span: Span) -> Mention {
        Mention { word: self.written.words.intern(text, false), span }
    }

    pub(crate) fn literal(&mut self, text: &str, span: Span) -> Mention {
        Mention { word: self.written.words.intern(text, true), span }
    }

    /// `name@item`.
    pub(crate) fn named(&mut self, name: &str, item: Item) -> ItemKind {
        let Written { words, child_names, .. } = &mut *self.written;
        let word = words.intern(name, false);
        words.get_mut(word).child_name.get_or_insert_with(|| {
            child_names.push(word);
            child_names.len() as u32 - 1
        });
        ItemKind::Named(word, Box::new(item))
    }

    /// The name, or the literal without its quotes.
    pub(crate) fn text(&self, word: WordId) -> &str {
        &self.written.words[word].text
    }

    pub(crate) fn rule(
        &mut self,
        head: Mention,
        parameters: Vec<Mention>,
        attributes: Attributes,
        alternatives: Vec<Alternative>,
    ) {
        self.written.definitions.push(Definition { head, parameters, attributes, alternatives, source: self.source });
    }

    /// From now on, a name that has no rule is a terminal only if it is declared.
    pub(crate) fn require_declarations(&mut self) {
        self.written.declares_terminals = true;
    }

    pub(crate) fn terminal(&mut self, declaration: Declaration) {
        self.written.declarations.push(declaration);
    }

    /// Adds a level that binds more tightly than all so far.
    pub(crate) fn level(&mut self, level: Level) {
        self.written.levels.push(level);
    }

    pub(crate) fn token_type(&mut self, span: Span) {
        self.written.token_type = Some(span);
    }

    /// Makes `name` the only start, whatever the attributes say.
    pub(crate) fn choose_start(&mut self, name: &str) {
        self.written.chosen_start = Some(self.name(name, Span::NOWHERE).word);
    }
}

impl From<Mention> for Item {
    fn from(Mention { word, span }: Mention) -> Item {
        Item { kind: ItemKind::Word(word), span }
    }
}

impl Alternative {
    /// An alternative that has nothing but its items.
    pub(crate) fn new(items: Vec<Item>, span: Span) -> Self {
        Alternative { items, label: None, prec: None, docs: Vec::new(), span }
    }
}
