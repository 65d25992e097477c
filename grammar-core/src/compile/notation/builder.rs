//! Makes the written grammar. Every reader goes through here, so that only this file fills in a
//! [`Written`].

use std::ops::Range;

use super::starts;
use super::written::{
    Alternative, Annotation, Attributes, BisonDirectives, Declaration, Definition, Item, ItemKind,
    ItemNames, Level, LineRole, Mention, ModeBlock, SourceKind, WordId, Written,
};
use crate::compile::diagnostic::{Diagnostic, Span};
use crate::compile::maps::IndexMap;
use crate::tables::layout::modes::LexerError;

/// Adds to a grammar, and records where each addition came from.
pub(crate) struct GrammarBuilder<'a> {
    written: &'a mut Written,
    source_kind: SourceKind,
    /// The number of the text that is being read. The outermost one is 0.
    text: u32,
}

impl<'a> GrammarBuilder<'a> {
    pub(crate) fn new(written: &'a mut Written, source_kind: SourceKind) -> Self {
        GrammarBuilder {
            written,
            source_kind,
            text: 0,
        }
    }

    pub(crate) fn reborrow(&mut self) -> GrammarBuilder<'_> {
        GrammarBuilder {
            written: self.written,
            ..*self
        }
    }

    /// A builder for another text of the same grammar.
    pub(crate) fn nested(&mut self, source_kind: SourceKind) -> GrammarBuilder<'_> {
        self.written.texts += 1;
        GrammarBuilder {
            text: self.written.texts,
            written: self.written,
            source_kind,
        }
    }

    pub(crate) fn add_directives(&mut self, new: BisonDirectives) {
        let old = &mut self.written.directives;
        old.glr_parser = old.glr_parser.or(new.glr_parser);
        old.no_conflicts = old.no_conflicts.or(new.no_conflicts);
        old.exact_lookaheads |= new.exact_lookaheads;
    }

    /// Keeps a warning until the grammar is checked.
    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.written.warnings.push(warning);
    }

    /// Chooses the start symbol of a text that includes files. Its definitions begin at `first`,
    /// and those in the ranges `included` came from the files.
    pub(super) fn start_around(&mut self, first: usize, included: &[Range<usize>]) {
        let included: Vec<Range<usize>> = included
            .iter()
            .map(|range| range.start - first..range.end - first)
            .collect();
        let is_start = |annotation: &Annotation| annotation.attributes.start.is_some();
        let has_annotated_start = self.text == 0 && self.written.annotations.iter().any(is_start);
        starts::of_including_text(
            &mut self.written.definitions[first..],
            &included,
            has_annotated_start,
        );
    }

    /// Marks a rule as a start symbol if no other rule of its file uses it. Ungrammar files declare
    /// no start. The file's definitions begin at `first`.
    pub(crate) fn start_at_roots(&mut self, first: usize) {
        starts::at_roots(&mut self.written.definitions[first..]);
    }

    /// The grammar so far.
    pub(crate) fn written(&self) -> &Written {
        self.written
    }

    pub(crate) fn name(&mut self, text: &str, span: Span) -> Mention {
        Mention {
            word: self.written.words.intern(text, false),
            span,
        }
    }

    pub(crate) fn literal(&mut self, text: &str, span: Span) -> Mention {
        Mention {
            word: self.written.words.intern(text, true),
            span,
        }
    }

    /// Applies an ungrammar label to a sequence. It names the rules in the sequence, so `x:('='
    /// Expr)` becomes `'=' x@Expr`. If there is no rule, it names the tokens.
    pub(super) fn name_parts(&mut self, name: &str, item: &mut Item) {
        let mut has_rule = false;
        item.walk(&mut |part| {
            has_rule |=
                matches!(part.kind, ItemKind::Word(word) if !self.written.words[word].is_literal)
        });
        let mut pending: Vec<&mut Item> = vec![item];
        while let Some(part) = pending.pop() {
            if matches!(part.kind, ItemKind::Word(word) if self.written.words[word].is_literal != has_rule)
            {
                part.kind = self.named(name, part.clone());
                continue;
            }
            match &mut part.kind {
                ItemKind::Group(choices) => pending.extend(choices.iter_mut().flatten()),
                ItemKind::Optional(body) => pending.push(body),
                ItemKind::List(list) => pending.push(&mut list.body),
                _ => {}
            }
        }
    }

    /// `name@item`.
    pub(crate) fn named(&mut self, name: &str, item: Item) -> ItemKind {
        let Written {
            words, child_names, ..
        } = &mut *self.written;
        let word = words.intern(name, false);
        words.get_mut(word).child_name.get_or_insert_with(|| {
            child_names.push(word);
            child_names.len() as u32 - 1
        });
        ItemKind::Named(word, Box::new(item))
    }

    /// The same for the item at `span`, which may have a `pair` of names. An empty `name` stands
    /// for `_`. The item then gets a name of its own that has no text.
    pub(super) fn named_with(
        &mut self,
        name: &str,
        pair: Option<ItemNames>,
        span: Span,
        item: Item,
    ) -> ItemKind {
        if let Some(pair) = pair {
            self.written.item_names.insert(span, pair);
        }
        if !name.is_empty() {
            return self.named(name, item);
        }
        let named = self.named(&format!("_ {}", span.start), item);
        if let ItemKind::Named(word, _) = named {
            let word = self.written.words.get_mut(word);
            (word.text, word.spelling) = Default::default();
        }
        named
    }

    /// The name, or the literal without its quotes.
    pub(crate) fn text(&self, word: WordId) -> &str {
        &self.written.words[word].text
    }

    pub(crate) fn rule(
        &mut self,
        head: Mention,
        parameters: Vec<Mention>,
        mut attributes: Attributes,
        mut alternatives: Vec<Alternative>,
    ) {
        self.note_text_of(&mut attributes);
        if self.text != 0 {
            for alternative in &mut alternatives {
                alternative.docs.clear();
            }
        }
        self.written.definitions.push(Definition {
            head,
            parameters,
            attributes,
            alternatives,
            source_kind: self.source_kind,
        });
    }

    fn note_text_of(&mut self, attributes: &mut Attributes) {
        if self.text != 0 {
            // Only the macro's own tokens can be emitted as Rust.
            attributes.docs.clear();
            self.written
                .included_preferences
                .extend(attributes.preferred);
        }
    }

    /// Notes an action or a `#[value]`, and returns whether the grammar keeps it. Only the macro's
    /// own tokens can be emitted as Rust.
    pub(super) fn keeps_rust(&mut self, span: Span, is_in_macro: bool) -> bool {
        match is_in_macro {
            true => self.written.has_values = true,
            false => self.written.ignored_rust.push(span),
        }
        is_in_macro
    }

    /// Keeps attributes for a rule that may be defined later.
    pub(super) fn annotate(&mut self, rule: Mention, mut attributes: Attributes) {
        self.note_text_of(&mut attributes);
        self.written
            .annotations
            .push(Annotation { rule, attributes });
    }

    pub(super) fn end_text(&mut self) {
        if self.text == 0 {
            self.merge_annotations();
            self.name_lexer_errors();
        }
    }

    /// Names a terminal for each error that the lexer of this grammar can find by itself.
    fn name_lexer_errors(&mut self) {
        let mut errors: Vec<LexerError> = Vec::new();
        for Declaration { attributes, .. } in &self.written.declarations {
            if attributes
                .mode_change
                .is_some_and(|(change, _)| change.target().is_some())
            {
                errors.extend([LexerError::TooManyModes, LexerError::NeverClosed]);
            }
            if let Some((LineRole::Indent, _)) = attributes.line_role {
                errors.extend([LexerError::BadIndentation, LexerError::TooManyLevels]);
            }
        }
        for error in LexerError::ALL
            .into_iter()
            .filter(|error| errors.contains(error))
        {
            let mut name = String::from(error.name());
            while self.written.words.has_name(&name) {
                name.push('_');
            }
            let word = self.written.words.intern(&name, false);
            self.written.lexer_errors.push((error, word));
        }
    }

    /// Gives each annotation to the last definition of its rule.
    fn merge_annotations(&mut self) {
        let Written {
            annotations,
            definitions,
            ..
        } = &mut *self.written;
        if annotations.is_empty() {
            return;
        }
        let last: IndexMap<WordId, usize> = definitions
            .iter()
            .map(|definition| definition.head.word)
            .zip(0..)
            .collect();
        annotations.retain_mut(|Annotation { rule, attributes }| {
            let index = last.get(&rule.word);
            index
                .inspect(|&&index| {
                    definitions[index]
                        .attributes
                        .merge(std::mem::take(attributes))
                })
                .is_none()
        });
    }

    /// From now on, a name that has no rule is a terminal only if it is declared.
    pub(crate) fn require_declarations(&mut self) {
        self.written.declares_terminals = true;
    }

    pub(super) fn mode_block(&mut self, modes: Vec<Mention>, attributes: &Attributes) {
        self.written.mode_blocks.push(ModeBlock {
            modes,
            start: attributes.start,
            allowed: attributes.allowed,
            source_kind: self.source_kind,
        });
    }

    /// Two texts may declare one terminal, so that one of them can bind what the other declares.
    pub(crate) fn terminal(&mut self, mut new: Declaration) {
        let words = &mut self.written.words;
        let declarations = &mut self.written.declarations;
        new.text = self.text;
        new.source_kind = self.source_kind;
        new.has_wordy_alias = self.source_kind == SourceKind::Imported
            && new
                .literal
                .is_some_and(|alias| words[alias.word].text.contains(char::is_alphabetic));
        if self.text != 0 {
            new.pattern = None;
            new.attributes.docs = Vec::new();
        }
        let agree = |old: Option<Mention>, new: Option<Mention>| {
            old.zip(new).is_none_or(|(old, new)| old.word == new.word)
        };
        let mentions = [new.name, new.literal];
        let mut known = mentions
            .iter()
            .flatten()
            .flat_map(|mention| words[mention.word].declarations.iter().rev().copied());
        let index = known.find(|&index| declarations[index].has_modes_of(&new));
        let index = index.filter(|&index| {
            let old = &declarations[index];
            old.text != new.text && agree(old.name, new.name) && agree(old.literal, new.literal)
        });
        for mention in mentions.iter().flatten() {
            let known = &mut words.get_mut(mention.word).declarations;
            known.push(index.unwrap_or(declarations.len()));
        }
        let Some(old) = index.map(|index| &mut declarations[index]) else {
            return declarations.push(new);
        };
        // In Bison's `%token NUM "number"` the string is a word for messages, and not the token's
        // text.
        let [imported, other] = if new.source_kind == SourceKind::Imported {
            [&new, &*old]
        } else {
            [&*old, &new]
        };
        if imported.source_kind == SourceKind::Imported
            && imported.literal.is_some()
            && other.literal.is_none()
            && let Some(regex) = other.attributes.regexes.first()
        {
            new.attributes.external = Some(regex.span);
        }
        let is_only_alias = |entry: &Declaration| entry.has_wordy_alias || entry.literal.is_none();
        old.has_wordy_alias = (old.has_wordy_alias || new.has_wordy_alias)
            && is_only_alias(old)
            && is_only_alias(&new);
        old.name = old.name.or(new.name);
        old.literal = old.literal.or(new.literal);
        old.pattern = old.pattern.or(new.pattern);
        old.text = new.text;
        // The outermost text has the last word, wherever its `include` stands.
        if self.text != 0 && old.attributes.description.is_some() {
            new.attributes.description = None;
        }
        old.attributes.merge(new.attributes);
        old.is_broken |= new.is_broken;
        if new.source_kind != SourceKind::Written {
            old.source_kind = new.source_kind;
        }
    }

    /// Adds a precedence level that binds more tightly than all so far.
    pub(crate) fn level(&mut self, level: Level) {
        self.written.levels.push(level);
        self.written.level_sources.push(self.source_kind);
    }

    /// Binds a token type, and gives the one that was bound before. The patterns of an included
    /// file are ignored.
    pub(crate) fn token_type(&mut self, span: Span) -> Option<Span> {
        let earlier = self.written.token_type.filter(|_| self.text == 0);
        if self.text == 0 {
            self.written.token_type = earlier.or(Some(span));
        }
        earlier
    }

    /// Makes `name` the only start, whatever the attributes say.
    pub(crate) fn choose_start(&mut self, name: &str) {
        self.written.chosen_start = Some(self.name(name, Span::NOWHERE).word);
    }
}

impl From<Mention> for Item {
    fn from(Mention { word, span }: Mention) -> Item {
        Item {
            kind: ItemKind::Word(word),
            span,
        }
    }
}

impl Declaration {
    pub(crate) fn new(
        name: Option<Mention>,
        literal: Option<Mention>,
        attributes: Attributes,
    ) -> Self {
        Declaration {
            name,
            literal,
            pattern: None,
            modes: Vec::new(),
            attributes,
            is_broken: false,
            has_wordy_alias: false,
            text: 0,
            source_kind: SourceKind::Written,
        }
    }

    /// Whether the two stand in blocks for the same modes.
    pub(super) fn has_modes_of(&self, other: &Declaration) -> bool {
        let word = |mode: &Mention| mode.word;
        self.modes.iter().map(word).eq(other.modes.iter().map(word))
    }
}

impl Alternative {
    /// An alternative that has nothing but its items.
    pub(crate) fn new(items: Vec<Item>, span: Span) -> Self {
        Alternative {
            items,
            label: None,
            action: None,
            prec: None,
            docs: Vec::new(),
            span,
        }
    }
}
