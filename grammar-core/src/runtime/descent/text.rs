//! The cursor on the grammar's own lexer.
//!
//! Inside the brackets that `#[newline]` lists, the lexer drops line breaks. When the parser makes
//! up a closing bracket they have to count again, so the text after it is lexed anew. To keep that
//! cheap, such a lexer runs only a little ahead of the parser.

use alloc::vec;
use alloc::vec::Vec;

use super::Descent;
use crate::runtime::tree::input::Input;
use crate::tables::layout::modes::{Bracket, DeclarationRecord};
use crate::tables::work::tree_limit;
use crate::tables::{Tables, Tokens, Vocabulary, may_have};

/// The number of tokens that are lexed at a time, by a lexer that has lines.
const BATCH: usize = 512;

/// A lexer that may have to go back.
pub(super) struct LazyLexer<'a, V: Vocabulary> {
    /// The lexer before some of the tokens, each with the position of that token. The last is
    /// before the next token to lex.
    checkpoints: Vec<(usize, Tokens<'a, 'a, V>)>,
    has_ended: bool,
}

impl<V: Vocabulary> Tables<V> {
    /// A cursor over the tokens that the grammar's own lexer finds in `text`. Its errors quote the
    /// text. When the parser makes up a closing bracket, line breaks and indentation count again.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// # Panics
    ///
    /// If a loaded grammar lacks the `descent` option or a lexer. For such a `grammar!`, the call
    /// does not compile. It also panics if the lexer has a `contextual` pattern, since the cursor
    /// cannot tell it what may come next.
    #[track_caller]
    pub fn descent_text<'a>(&'a self, text: &'a str) -> Descent<'a, V> {
        let lexer = self.required_lexer();
        assert!(
            !lexer.facts().has_contextual,
            "the cursor cannot lex a `contextual` pattern: use a mode or `after(…)`"
        );
        let (mut tokens, expected) = (lexer.tokens(text), (text.len() / 8).min(1 << 20));
        let mut cursor = Descent::new(
            self,
            Vec::with_capacity(expected),
            Input::with_capacity(expected),
            Some(text),
        );
        if may_have!(V::LEXER_MODES) && tokens.stacks.is_some() {
            cursor.lexer = Some(LazyLexer {
                checkpoints: vec![(0, tokens)],
                has_ended: false,
            });
        } else {
            cursor.lex(&mut tokens, usize::MAX);
        }
        cursor.begin()
    }
}

impl<V: Vocabulary> Descent<'_, V> {
    /// Adds up to `count` of `tokens` to the input, and returns whether there may be more.
    fn lex(&mut self, tokens: &mut Tokens<'_, '_, V>, count: usize) -> bool {
        for _ in 0..count.min(tree_limit() + 1 - self.tokens.len()) {
            let Some((token, span)) = tokens.read(None) else {
                return false;
            };
            if !self.tables.trivia().is_empty() && !self.tables.skips(token) {
                self.significant.push(self.tokens.len() as u32);
            }
            self.tokens.push(token);
            self.input.push_span(span);
        }
        self.tokens.len() <= tree_limit()
    }

    /// Makes sure that the token with this `index` has been lexed, if there is one.
    #[inline]
    pub(super) fn lex_up_to(&mut self, index: usize) {
        while may_have!(V::LEXER_MODES)
            && self.position_of(index).is_none()
            && let Some(mut lexer) = self.lexer.take_if(|lexer| !lexer.has_ended)
        {
            let mut tokens = lexer.checkpoints[lexer.checkpoints.len() - 1].1.clone();
            lexer.has_ended = !self.lex(&mut tokens, BATCH);
            lexer.checkpoints.push((self.tokens.len(), tokens));
            self.lexer = Some(lexer);
        }
    }

    /// Tells the lexer that one bracket less is open for each of `terminals` that is such a `side`:
    /// the parser has made up a closing one before the next token, or has skipped an opening one.
    pub(super) fn follow_brackets(&mut self, terminals: &[u32], side: Bracket) {
        if !may_have!(V::LEXER_MODES)
            || self.lexer.is_none()
            || self.is_in_attempt()
            || self.errors.is_aborted
        {
            return;
        }
        let declarations = self.tables.lexer_declarations();
        let records = (0..declarations.len() / DeclarationRecord::WORDS)
            .map(|index| DeclarationRecord::read(declarations, index));
        let is_bracket = |&&terminal: &&u32| {
            records
                .clone()
                .any(|record| record.terminal == terminal && record.bracket == side)
        };
        let count = terminals.iter().filter(is_bracket).count();
        let old_position = self.position();
        let position = self
            .next
            .checked_sub(1)
            .and_then(|last| self.position_of(last))
            .map_or(0, |last| last + 1);
        let Some(lexer) = self.lexer.as_mut().filter(|_| count > 0) else {
            return;
        };

        lexer.checkpoints.truncate(
            lexer
                .checkpoints
                .partition_point(|checkpoint| checkpoint.0 <= position),
        );
        let (from, mut tokens) = lexer.checkpoints[lexer.checkpoints.len() - 1].clone();
        (from..position).for_each(|_| _ = tokens.read_slowly());
        if let Some(stacks) = &mut tokens.stacks {
            stacks.lines.open_brackets = stacks.lines.open_brackets.saturating_sub(count);
        }
        lexer
            .checkpoints
            .pop_if(|checkpoint| checkpoint.0 == position);
        lexer.checkpoints.push((position, tokens));
        lexer.has_ended = false;
        self.tokens.truncate(position);
        self.significant.truncate(self.next);
        self.input.truncate(position);
        self.current = self.terminal_at(self.next);

        // The error is now at whatever comes next, which may be the end of the line.
        let site = self.site(self.position());
        if let Some(last) = self
            .errors
            .reports
            .last_mut()
            .filter(|last| last.edit.at == old_position && last.edit.skipped.is_empty())
        {
            (last.edit.at, last.edit.skipped) = (site.position, site.position..site.position);
            last.site = site;
        }
    }
}
