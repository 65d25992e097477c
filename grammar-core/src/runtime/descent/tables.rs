//! Lets the tables do a part of a hand-written parser: a whole rule, or the comparison of
//! operators.

use alloc::format;
use core::panic::Location;

use super::{Descent, Previous};

use crate::runtime::engine::ParserState;
use crate::runtime::errors::mistake::Cause;
use crate::tables::{Indexed, Operator, Vocabulary};

impl<V: Vocabulary> Descent<'_, V> {
    /// Lets the table parse one `start`, which becomes a node. It reads for as long as the table
    /// takes the tokens. If they are not yet a sentence of `start`, it completes them, with an
    /// error.
    ///
    /// If the grammar has no table, or `start` is no start, it reads nothing and gives an error
    /// that says so.
    #[track_caller]
    pub fn parse(&mut self, start: V::NonTerminal) {
        let tables = self.tables;
        self.look();
        if tables.parser().is_none() || !tables.starts().any(|known| known == start) {
            return self.report_fault(format!(
                "the call of `parse` at {} needs `#[start]` on `{}`, and `predictive`, \
                 `shift_reduce` or `generalized`",
                Location::caller(),
                tables.nonterminal(start)
            ));
        }
        let mut state = ParserState::new(tables, start);
        while state.shift_if_accepted(
            self.current.map(|next| next.index() as u32),
            &mut self.builder,
        ) {
            self.previous = Previous {
                taken: self.next + 1,
                is_made_up: false,
            };
            self.advance_to(self.next + 1);
        }
        self.tried.parses.push(state.clone());
        if !state.accepts(tables.end()) {
            self.report(Cause::Unexpected);
        }
        let inserted = self.builder.finish(state, &mut self.missing);
        if !inserted.is_empty() {
            self.note_insertion(&inserted);
            self.list_leaves();
            self.leaves
                .resize(self.leaves.len() + inserted.len(), self.position() as u32);
        }
    }

    /// The operator that a Pratt loop takes next, after an operand of `nonterminal`: the next
    /// token, if it binds more tightly than `least`. The token is not yet taken. The outermost loop
    /// passes zero.
    ///
    /// Every such operator becomes part of what the next error expects. One that must not follow
    /// the operator before it, as in `a < b < c` with `nonassoc`, is returned with an error.
    ///
    /// ```
    /// # #[cfg(feature = "lexer")] {
    /// # use grammar_core::{Descent, Grammar, Loaded, Options, Tables};
    /// fn expr(p: &mut Descent<'_, Loaded>, tables: &Tables<Loaded>, least: u32) {
    ///     let start = p.mark();
    ///     p.bump();
    ///     p.close(start, tables.rules()[0]);
    ///     while let Some(operator) = p.operator_after(tables.start(), least) {
    ///         p.bump();
    ///         p.nested(|p| expr(p, tables, operator.right_power().unwrap()));
    ///         p.close(start, operator.rule());
    ///     }
    /// }
    ///
    /// let grammar: Grammar = "precedence { left '-'; } e:: 'n' | e '-' e".parse()?;
    /// let tables = grammar.compile(Options::new().lexer(true).descent(true))?;
    /// let mut p = tables.descent(tables.lexer().unwrap().tokens("n-n-n"));
    /// expr(&mut p, &tables, 0);
    /// assert_eq!(p.finish().tree().root().child(0).unwrap().span(), 0..3);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn operator_after(
        &mut self,
        nonterminal: V::NonTerminal,
        least: u32,
    ) -> Option<Operator<V>> {
        self.look();
        if !self.tried.operators.contains(&(nonterminal, least)) {
            self.tried.operators.push((nonterminal, least));
        }
        let operator = self.tables.operator_after(nonterminal, self.current?)?;
        if operator.left_power() == least {
            self.report(Cause::Unchained);
            self.note_complaint();
            // The error may have been the last that `max_errors` allows.
            self.current.filter(|_| !self.is_at_end())?;
        }
        (operator.left_power() >= least).then_some(operator)
    }
}
