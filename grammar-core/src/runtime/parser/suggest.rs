//! What can come at the cursor of an editor.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::read::read;
use super::recover;
use super::source::{Source, TokenSource};
use super::text_source::{Shared, TextSource};
use crate::bnf::SymbolId;
use crate::runtime::engine::{Extent, Found, ParserState, RecoveryState, Strategy};
use crate::tables::layout::modes::DeclarationRecord;
use crate::tables::layout::shape::Shape;
use crate::tables::lexer::reader::Piece;
use crate::tables::{Indexed, Parser, Symbol, Tables, Vocabulary};
use crate::util::text::is_in_word;

/// What can come at a place in a text, from [`Parser::suggest`].
///
/// *Needs the Cargo feature `alloc`.*
#[derive(Clone)]
pub struct Suggestions<V: Vocabulary> {
    span: Range<usize>,
    terminals: Vec<V::Terminal>,
    rules: Vec<V::NonTerminal>,
}

impl<V: Vocabulary> Suggestions<V> {
    /// What a suggestion replaces: the word that the cursor is in or at the end of, or else the
    /// empty span at the cursor.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The terminals that can come at the start of that span, by index, without trivia and the end
    /// of input. There are none inside a comment, or inside a token that is no word, such as a
    /// string.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = V::Terminal> + Clone {
        self.terminals.iter().copied()
    }

    /// The written rules that can begin there with one of those terminals, by index.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = V::NonTerminal> + Clone {
        self.rules.iter().copied()
    }
}

impl<V: Vocabulary> fmt::Debug for Suggestions<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Suggestions")
            .field("span", &self.span)
            .field("terminals", &self.terminals)
            .field("rules", &self.rules)
            .finish()
    }
}

/// The run of letters, digits and `_` that `cursor` is in or at the end of.
fn word_at(text: &str, cursor: usize) -> Range<usize> {
    let start = text[..cursor].trim_end_matches(is_in_word).len();
    let end = text.len() - text[cursor..].trim_start_matches(is_in_word).len();
    if start < cursor {
        start..end
    } else {
        cursor..cursor
    }
}

impl<V: Vocabulary> Parser<'_, V> {
    /// Tells what can come at the byte `offset` of `text`, in a sentence of `start`. Errors before
    /// that place are repaired first. An offset past the end or inside a character is moved back to
    /// the nearest valid one.
    ///
    /// *Needs the Cargo feature `alloc`.*
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// use grammar_core::{Grammar, Options};
    ///
    /// let grammar: Grammar = r#"query:: "sort" order ; order:: "up" | "down""#.parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).shift_reduce(true))?;
    /// let suggestions = tables.parser().unwrap().suggest(tables.start(), "sort do", 7);
    /// assert_eq!(suggestions.span(), 5..7);
    /// assert!(suggestions.terminals().filter_map(|next| tables.literal(next)).eq(["up", "down"]));
    /// assert!(suggestions.rules().eq(tables.nonterminal_named("order")));
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// As [`parse_text`](Self::parse_text).
    #[track_caller]
    pub fn suggest(self, start: V::NonTerminal, text: &str, offset: usize) -> Suggestions<V> {
        let tables = self.tables;
        let cursor = (0..=offset.min(text.len()))
            .rfind(|&at| text.is_char_boundary(at))
            .unwrap_or(0);
        let mut span = word_at(text, cursor);
        let shared = Shared::new(span.start);
        let mut awaited = self.awaited(start, text, &shared);
        let mut is_inside = shared.ends_in_comment.get();
        if let Some((piece, from, to)) = shared.at_limit.get() {
            let piece_text = &text[from..to];
            let is_blank = piece_text.trim().is_empty();
            if self.is_passed_over(piece) {
                // A comment that ends at the cursor would take the next letter if it ends with its
                // line.
                let goes_on =
                    || self.lexer().follow(0, &format!("{piece_text}x")).1 > piece_text.len();
                is_inside |= !is_blank && (to > span.start || goes_on());
            } else if to > span.start && !matches!(piece, Piece::NoToken) && !is_blank {
                // A token such as `$name` or `1.5` is one word.
                let is_word =
                    piece_text.ends_with(is_in_word) && !piece_text.contains(char::is_whitespace);
                is_inside |= !is_word;
                span = if is_word {
                    from..to.max(span.end)
                } else {
                    span
                };
            }
        }
        if is_inside {
            (awaited, span) = (Vec::new(), cursor..cursor);
        }
        Suggestions {
            span,
            terminals: awaited
                .iter()
                .map(|&(terminal, _)| tables.terminals()[terminal as usize])
                .collect(),
            rules: rules_begun(tables, &awaited),
        }
    }

    fn is_passed_over(self, piece: Piece) -> bool {
        let declarations = self.tables.lexer_declarations();
        match piece {
            Piece::Token(terminal) if declarations.is_empty() => self.tables.skips(Some(terminal)),
            Piece::Token(declaration) => self.tables.skips(Some(
                DeclarationRecord::read(declarations, declaration as usize).terminal,
            )),
            Piece::Skipped(_) | Piece::Whitespace => true,
            Piece::NoToken | Piece::End => false,
        }
    }

    /// Each terminal that can come after the tokens before the limit of `shared`, with the
    /// nonterminals that wait for it.
    #[track_caller]
    fn awaited(self, start: V::NonTerminal, text: &str, shared: &Shared) -> Vec<(u32, Vec<u32>)> {
        let (tables, lexer) = (self.tables, self.lexer());
        let mut source = TextSource::new(lexer, text, shared);
        if lexer.facts().has_contextual {
            let mut state = ParserState::new(tables, start);
            if read(
                &mut state,
                |accepts| source.read(accepts, false),
                Extent::Beginning,
                &mut (),
                |_, _| {},
            )
            .is_ok()
            {
                return state.view().awaited();
            }
        } else {
            let tokens = core::iter::from_fn(|| Some(source.read(&|_| false, false)?.0));
            if let Err(stopped) = ParserState::run(
                tables,
                start,
                tokens,
                Extent::Beginning,
                Strategy::AllActions,
                &mut (),
            ) && stopped.found == Found::End
            {
                return stopped.state.view().awaited();
            }
        }
        let mut state = RecoveryState::new(tables, start);
        let source = Source::Lexer(Box::new(TextSource::new(lexer, text, shared)));
        recover::repair(&mut state, tables, source, Some(text), Extent::Beginning);
        state.view().awaited()
    }
}

/// The written rules that the nonterminals of `awaited` can begin with, if they then begin with
/// the terminal beside them.
fn rules_begun<V: Vocabulary>(
    tables: &Tables<V>,
    awaited: &[(u32, Vec<u32>)],
) -> Vec<V::NonTerminal> {
    let mut can_begin: Vec<bool> = vec![false; tables.nonterminal_values().len()];
    // By nonterminal: the last terminal for which it was visited.
    let mut visited: Vec<Option<u32>> = vec![None; tables.nonterminals().len()];
    let mut pending: Vec<u32> = Vec::new();
    for (index, outermost) in awaited {
        let terminal = tables.terminals()[*index as usize];
        let begins = |symbol: Symbol<'_, V>| match symbol {
            Symbol::Terminal(first) => first == terminal,
            Symbol::NonTerminal(first) => first.first().contains(terminal),
        };
        pending.extend(outermost);
        while let Some(next) = pending.pop() {
            let nonterminal = tables.__nonterminal_at(next as usize);
            if visited[next as usize].replace(*index) == Some(*index)
                || !nonterminal.first().contains(terminal)
            {
                continue;
            }
            if let Some(written) = nonterminal.written() {
                can_begin[written.index()] = true;
                // Removing left recursion takes a rule's first symbols out of its productions.
                if !tables.markers().is_empty() {
                    pending.extend(written_corners(tables, next as usize));
                }
            }
            for production in nonterminal.productions() {
                let Some(first) = production.rhs().get(0).filter(|&first| begins(first)) else {
                    continue;
                };
                if let Symbol::NonTerminal(first) = first {
                    pending.push(first.index() as u32);
                }
                // The nonterminal of an instance such as `list<x>` is synthetic, but has a node.
                if tables.markers().is_empty()
                    && !Shape::read(tables.shapes().word(production.index())).is_hidden
                {
                    can_begin[tables.nonterminal_of(production.origin().rule()).index()] = true;
                }
            }
        }
    }
    let rules = tables.nonterminal_values().iter().copied();
    rules.filter(|rule| can_begin[rule.index()]).collect()
}

/// The written rules that can come first in an alternative of `rule`, as it is written.
fn written_corners<V: Vocabulary>(tables: &Tables<V>, rule: usize) -> Vec<u32> {
    let (offsets, written) = (tables.plain_offsets(), tables.nonterminal_values().len());
    let mut found: Vec<usize> = vec![rule];
    let mut next = 0;
    while let Some(&lhs) = found.get(next) {
        next += 1;
        for production in offsets.get(lhs)..offsets.get(lhs + 1) {
            for symbol in tables
                .plain_rhs()
                .row(production)
                .iter()
                .map(|word| SymbolId(word as u32))
            {
                if !symbol.is_terminal() && !found.contains(&symbol.index()) {
                    found.push(symbol.index());
                }
                let can_be_empty =
                    !symbol.is_terminal() && !tables.empties().row(symbol.index()).is_empty();
                if !symbol.is_optional() && !can_be_empty {
                    break;
                }
            }
        }
    }
    found
        .into_iter()
        .filter(|&index| index < written)
        .map(|index| index as u32)
        .collect()
}
