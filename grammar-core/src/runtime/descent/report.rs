//! The calls with which a parser by hand reports an error, and gets past it.

use alloc::string::{String, ToString};
use core::fmt;
use core::ops::Range;

use super::Descent;
use crate::bnf::SymbolId;
use crate::bnf::shortest::INFINITE;
use crate::runtime::errors::expected::Expectation;
use crate::runtime::errors::mistake::{Advice, Cause, Mistake, Site};
use crate::tables::{Indexed, OneOf, Vocabulary};

impl<V: Vocabulary> Descent<'_, V> {
    /// Skips tokens until one of `terminals` or the end of the input comes, with an error if there
    /// are any to skip.
    #[track_caller]
    pub fn skip_to(&mut self, terminals: impl OneOf<V::Terminal>) {
        self.look();
        while !self.is_at_end() && !self.current.is_some_and(|next| terminals.__contains(next)) {
            if self.tried.is_empty() {
                terminals.__add_to(&mut self.tried.terminals);
            }
            self.report(Cause::Unexpected);
            self.skip_reported();
        }
    }

    /// Leaves the next token out of the tree, and reports nothing. Use it to get past the rest of a
    /// statement that has had its error. If the parse has no error at all in the end, the skipped
    /// tokens are reported.
    #[track_caller]
    pub fn skip(&mut self) {
        if self.is_at_end() {
            self.look();
            return;
        }
        self.needs_locating = true;
        self.silent_skips.push(self.next);
        self.pass_over(self.next + 1);
    }

    /// Gives an error at the next token, in your own words.
    #[track_caller]
    pub fn error(&mut self, message: impl fmt::Display) {
        self.look();
        self.report(Cause::Said(message.to_string()));
        self.note_complaint();
    }

    /// Gives an error at an earlier place, in your own words. It is given even if that place has
    /// another.
    ///
    /// Take the `span` from [`span`](Self::span) or [`previous_span`](Self::previous_span).
    pub fn error_at(&mut self, span: Range<usize>, message: impl fmt::Display) {
        let site = Site {
            span: span.clone(),
            ..self.site(self.input.position_at(span.start))
        };
        self.report_earlier(Mistake {
            cause: Cause::Said(message.to_string()),
            ..Mistake::new(site, Expectation::default())
        });
        self.note_complaint();
    }

    /// Replaces or removes the help of the error that was just reported. It does nothing if that
    /// error was suppressed.
    pub fn help(&mut self, help: Option<&str>) {
        if let Some(index) = self.errors.last_shown {
            self.errors.reports[index].advice =
                help.map_or(Advice::Nothing, |help| Advice::Said(String::from(help)));
        }
    }

    /// Reports that `nonterminal` was expected, in the words of its `#[describe]`, and adds a node
    /// for it. That node is a [placeholder](crate::Node::is_placeholder).
    ///
    /// ```
    /// # #[cfg(feature = "std")] {
    /// # use grammar_core::{Grammar, Options};
    /// let grammar: Grammar = r#"#[describe("a value")] value:: '0' | '1'"#.parse()?;
    /// let tables = grammar.compile(Options::new().descent(true))?;
    /// let mut p = tables.descent::<grammar_core::TerminalId>([]);
    /// p.missing(tables.start());
    ///
    /// let parse = p.finish();
    /// let message = parse.errors()[0].to_string();
    /// assert_eq!(message, "expected a value, but found the end of the input");
    /// assert!(parse.tree().root().is_placeholder());
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cold]
    #[track_caller]
    pub fn missing(&mut self, nonterminal: V::NonTerminal) {
        let tables = self.tables;
        let rule = SymbolId::of_nonterminal(nonterminal.index() as u32);
        self.look();
        tables
            .nonterminal(nonterminal)
            .first()
            .__add_to(&mut self.tried.terminals);
        self.report(Cause::Missing(rule));
        if self.is_in_attempt() {
            return;
        }
        let instances = self.instances_of(rule.index() as u32).to_vec();
        let shortest = &self.builder.nodes.shared.plain(tables).1;
        let mut instances = instances.into_iter().map(SymbolId::of_nonterminal);
        let Some(symbol) = instances.find(|&instance| shortest.length(instance) != INFINITE) else {
            return;
        };
        // The tokens of a placeholder are only one of the ways to write its rule.
        let terminals = self.shortest_sentence(symbol);
        self.note_made_up(&terminals, Some(rule));
        self.builder.nodes.push_placeholder(symbol);
    }
}
