//! Builds the tree of an input with its repairs made.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::parse::Parse;
use super::recover::{self, Repairs};
use super::source::Source;
use crate::runtime::engine::{Extent, ParserState, RecoveryState, Strategy};
use crate::runtime::errors::brackets;
use crate::runtime::errors::mistake::Mistake;
use crate::runtime::errors::symbols::Symbols;
use crate::runtime::tree::builder::TreeBuilder;
use crate::runtime::tree::input::{Input, InputToken};
use crate::tables::lexer::reader::Lexeme;
use crate::tables::work::tree_limit;
use crate::tables::{Parser, Vocabulary};

impl<'a, V: Vocabulary> Parser<'a, V> {
    /// Runs the fast loop over `tokens`. Unless they are a whole sentence, it also gives the parser
    /// as the last token that could come has left it.
    #[track_caller]
    #[inline]
    pub(super) fn build(
        self,
        start: V::NonTerminal,
        tokens: &[InputToken],
        extent: Extent,
    ) -> (TreeBuilder<'a, V>, Option<Box<ParserState<'a, V>>>) {
        let mut strategy = if extent == Extent::Whole {
            Strategy::FirstChoices
        } else {
            Strategy::AllActions
        };
        loop {
            let mut builder = TreeBuilder::new(self.tables, tokens.len());
            match ParserState::run(
                self.tables,
                start,
                tokens.iter().copied(),
                extent,
                strategy,
                &mut builder,
            ) {
                Ok(()) => return (builder, None),
                Err(stopped) if stopped.has_left_choices() => strategy = Strategy::AllActions,
                Err(stopped) => return (builder, Some(stopped.state)),
            }
        }
    }

    /// Parses an input that is no sentence of `start`. `input` is empty, and receives the spans.
    #[cold]
    pub(super) fn recover(
        self,
        start: V::NonTerminal,
        source: Source<'_>,
        mut input: Input,
        text: Option<&str>,
    ) -> Parse<'a, V> {
        let tables = self.tables;
        let Repairs {
            log,
            mut mistakes,
            extent,
        } = recover::repair(
            &mut RecoveryState::new(tables, start),
            tables,
            source,
            text,
            Extent::Whole,
        );
        if log.len() > tree_limit() {
            return Parse::too_large(tables, start);
        }
        let (terminals, mut missing) = apply(tables, &log, &mut mistakes, &mut input);
        let (mut builder, stopped) = self.build(start, &terminals, extent);
        match (stopped, mistakes.last_mut()) {
            (Some(state), Some(last)) => last
                .edit
                .inserted
                .extend(builder.finish(*state, &mut missing)),
            _ => builder.end_parse(start),
        }
        brackets::note_unclosed(tables, &mut mistakes, &mut log.into_iter());
        Parse::repaired(builder, start, input, &missing, mistakes, text)
    }
}

/// Makes the edits of `mistakes` on `log`, and moves each insertion past the trivia that follow it.
/// Returns the leaves of the tree, and the indices of those that were inserted.
fn apply(
    symbols: &dyn Symbols,
    log: &[Lexeme],
    mistakes: &mut [Mistake],
    input: &mut Input,
) -> (Vec<InputToken>, Vec<u32>) {
    let (mut terminals, mut missing): (Vec<InputToken>, Vec<u32>) = (Vec::new(), Vec::new());
    let mut edits = mistakes
        .iter_mut()
        .map(|mistake| &mut mistake.edit)
        .peekable();
    let mut skipped = 0..0;
    let are_trivia: Vec<bool> = (0..=symbols.end())
        .map(|terminal| symbols.skips(Some(terminal)))
        .collect();
    for position in 0..=log.len() {
        let terminal = log.get(position).and_then(|lexeme| lexeme.0);
        let is_trivia = terminal.is_some_and(|terminal| are_trivia[terminal as usize]);
        while let Some(edit) = edits.next_if(|edit| edit.at <= position && !is_trivia) {
            for &terminal in &edit.inserted {
                missing.push(terminals.len() as u32);
                terminals.push(Some(terminal));
            }
            if edit.skipped.is_empty() {
                edit.at = position;
                edit.skipped = position..position;
            }
            skipped = edit.skipped.clone();
        }
        let Some((token, span)) = log.get(position).cloned() else {
            break;
        };
        if input.has_spans {
            input.push_span(span);
        }
        if is_trivia || skipped.contains(&position) {
            input.push_extra(position, token, is_trivia);
        } else {
            terminals.push(token);
        }
    }
    (terminals, missing)
}
