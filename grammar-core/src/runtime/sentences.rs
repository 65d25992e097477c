//! Sentences of the written grammar, for testing a parser against it.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::bnf::ids::{NonTerminalId, ProductionId};
use crate::bnf::shortest::{Approach, Counted, INFINITE, Shortest};
use crate::bnf::{Bnf, SymbolId};
use crate::tables::{Indexed, Tables, Vocabulary};
use crate::util::hash::scramble;

/// No sentence is longer than this, so a grammar whose shortest one is astronomical gives an error,
/// not a hang.
pub(super) const LONGEST_SENTENCE: u64 = 1 << 24;

/// Makes sentences of a grammar. Which ones it makes may change between releases.
///
/// *Needs the Cargo feature `alloc`.*
///
/// ```
/// # #[cfg(feature = "std")] {
/// let tables = "list:: '[' 'x' ** ',' ']'".parse::<grammar_core::Grammar>()?.remove_epsilon()?;
/// let sentences = tables.sentences();
///
/// let shortest = sentences.shortest(tables.start())?;
/// assert_eq!(tables.display_terminals(shortest).to_string(), "'[', ']'");
/// assert!(sentences.random(tables.start(), 42, 20)?.len() <= 20);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sentences<'a, V: Vocabulary> {
    tables: &'a Tables<V>,
    bnf: Bnf,
    shortest: Shortest,
}

/// Why there is no sentence of the size asked for.
///
/// *Needs the Cargo feature `alloc`.*
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SentenceError {
    shortest: u64,
    limit: u64,
}

impl fmt::Display for SentenceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.shortest {
            INFINITE => f.write_str("the rule derives no sentence, or takes parameters"),
            length => write!(
                f,
                "the sentence needs at least {length} tokens, and the limit is {}",
                self.limit
            ),
        }
    }
}

impl core::error::Error for SentenceError {}

fn fits(shortest: u64, limit: u64) -> Result<(), SentenceError> {
    if shortest <= limit {
        Ok(())
    } else {
        Err(SentenceError { shortest, limit })
    }
}

impl<V: Vocabulary> Tables<V> {
    /// Prepares to make sentences, in O(n log n) for a grammar of size n. Keep the result to make
    /// many.
    ///
    /// *Needs the Cargo feature `alloc`.*
    pub fn sentences(&self) -> Sentences<'_, V> {
        let bnf = Bnf::from_columns(self.plain_offsets(), self.plain_rhs());
        Sentences {
            tables: self,
            shortest: Shortest::new(&bnf),
            bnf,
        }
    }
}

impl<V: Vocabulary> Sentences<'_, V> {
    /// A shortest sentence of `nonterminal`.
    ///
    /// # Errors
    ///
    /// If it has none of at most 16,777,216 tokens.
    pub fn shortest(&self, nonterminal: V::NonTerminal) -> Result<Vec<V::Terminal>, SentenceError> {
        let root = SymbolId::from(NonTerminalId::new(nonterminal.index()));
        fits(self.shortest.length(root), LONGEST_SENTENCE)?;
        let mut sentence: Vec<V::Terminal> = self
            .shortest
            .backwards(&self.bnf, &[root])
            .map(|terminal| self.tables.terminals()[terminal.index()])
            .collect();
        sentence.reverse();
        Ok(sentence)
    }

    /// A random sentence of `nonterminal` with at most `max_len` tokens. The same seed gives the
    /// same sentence.
    ///
    /// # Errors
    ///
    /// If even its shortest sentence is longer than `max_len`, or than 16,777,216 tokens.
    pub fn random(
        &self,
        nonterminal: V::NonTerminal,
        seed: u64,
        max_len: usize,
    ) -> Result<Vec<V::Terminal>, SentenceError> {
        let root = SymbolId::from(NonTerminalId::new(nonterminal.index()));
        let limit = LONGEST_SENTENCE.min(max_len as u64);
        fits(self.shortest.length(root), limit)?;
        let mut random = SplitMix(seed);
        // The tokens that may still be spent beyond the shortest completion of `pending`.
        let mut spare = limit - self.shortest.length(root);
        // Cycles and empty derivations spend no tokens, so free choices are rationed too.
        let mut choices_left = 64 * limit + self.bnf.lhs.len() as u64;
        let mut sentence: Vec<V::Terminal> = Vec::new();
        let mut pending: Vec<SymbolId> = vec![root];
        while let Some(symbol) = pending.pop() {
            let least = self.shortest.length(symbol.required());
            if choices_left == 0 && self.shortest.length(symbol) == 0 {
                continue;
            }
            if symbol.is_optional() {
                if least > spare || random.below(2) == 0 {
                    continue;
                }
                spare -= least;
            }
            let Some(lhs) = symbol.nonterminal() else {
                sentence.push(self.tables.terminals()[symbol.index()]);
                continue;
            };
            let extra = |production: ProductionId| {
                self.shortest.length_of(self.bnf.rhs(production)) - least
            };
            let mut affordable = self
                .bnf
                .productions_of(lhs)
                .filter(|&production| extra(production) <= spare);
            let chosen = match choices_left {
                0 => self.shortest.choice(lhs),
                _ => affordable.nth(random.below(affordable.clone().count())),
            };
            choices_left = choices_left.saturating_sub(1);
            if let Some(production) = chosen {
                spare -= extra(production);
                pending.extend(self.bnf.rhs(production).iter().rev());
            }
        }
        Ok(sentence)
    }

    /// A small set of sentences, each with its start, whose derivations together use every
    /// reachable alternative, those inside groups too, and have each option and list present.
    ///
    /// # Errors
    ///
    /// If one of them would be longer than 16,777,216 tokens.
    #[allow(clippy::type_complexity)]
    pub fn covering(&self) -> Result<Vec<(V::NonTerminal, Vec<V::Terminal>)>, SentenceError> {
        let starts: Vec<NonTerminalId> = self
            .tables
            .starts()
            .map(|start| NonTerminalId::new(start.index()))
            .collect();
        let approaches = self
            .shortest
            .approaches(&self.bnf, &starts, Counted::Around);
        let mut unused: Vec<Vec<ProductionId>> = vec![Vec::new(); approaches.len()];
        for production in self.bnf.productions() {
            let lhs = self.bnf.lhs(production).index();
            let length = self.shortest.length_of(self.bnf.rhs(production));
            if approaches[lhs].cost != INFINITE && length != INFINITE {
                fits(
                    approaches[lhs].cost.saturating_add(length),
                    LONGEST_SENTENCE,
                )?;
                unused[lhs].push(production);
            }
        }
        let mut sentences = Vec::new();
        for target in 0..unused.len() {
            while !unused[target].is_empty() {
                let mut route: Vec<Approach> = Vec::new();
                let mut start = NonTerminalId::new(target);
                while let Some(approach) = approaches[start.index()].last_step {
                    route.push(approach);
                    start = self.bnf.lhs(approach.production);
                }
                sentences.push((
                    self.tables.nonterminal_values()[start.index()],
                    self.cover(start, route, &mut unused)?,
                ));
            }
        }
        Ok(sentences)
    }

    /// Derives from `start` along `route`, which is in reverse. Off the route it takes unused
    /// productions, with their options, where it can, and shortest ones elsewhere.
    fn cover(
        &self,
        start: NonTerminalId,
        mut route: Vec<Approach>,
        unused: &mut [Vec<ProductionId>],
    ) -> Result<Vec<V::Terminal>, SentenceError> {
        let mut sentence: Vec<V::Terminal> = Vec::new();
        // Each symbol still to derive, and whether it is on the route.
        let mut pending: Vec<(SymbolId, bool)> = vec![(start.into(), true)];
        while let Some((symbol, on_route)) = pending.pop() {
            let Some(lhs) = symbol.nonterminal() else {
                sentence.extend(
                    (!symbol.is_optional()).then(|| self.tables.terminals()[symbol.index()]),
                );
                fits(sentence.len() as u64, LONGEST_SENTENCE)?;
                continue;
            };
            if on_route && let Some(Approach { production, dot }) = route.pop() {
                pending.extend(
                    self.bnf
                        .rhs(production)
                        .iter()
                        .enumerate()
                        .rev()
                        .map(|(at, &symbol)| (symbol, at == dot)),
                );
            } else if let Some(production) = unused[lhs.index()].pop() {
                pending.extend(
                    self.bnf
                        .rhs(production)
                        .iter()
                        .rev()
                        .map(|symbol| (symbol.required(), false)),
                );
            } else if let Some(production) = self
                .shortest
                .choice(lhs)
                .filter(|_| self.shortest.length(symbol) > 0)
            {
                pending.extend(
                    self.bnf
                        .rhs(production)
                        .iter()
                        .rev()
                        .map(|&symbol| (symbol, false)),
                );
            }
        }
        Ok(sentence)
    }
}

/// Steele, Lea and Flood's SplitMix64 generator.
struct SplitMix(u64);

impl SplitMix {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        ((u128::from(scramble(self.0)) * bound as u128) >> 64) as usize
    }
}
