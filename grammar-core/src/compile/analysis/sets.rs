//! FIRST and FOLLOW.
//!
//! Both are unions along one graph of "includes" edges, whose leaves are the terminals. The nodes
//! of a strongly connected component have one set, and components are solved after those that they
//! include, so each edge costs one union (DeRemer and Pennello's method). A set keeps only the
//! words between its first member and its last.

use std::ops::Range;

use crate::compile::limits::{self, LimitExceeded, Overflow};

use crate::bnf::ids::{NonTerminalId, TerminalId, id};
use crate::bnf::{Bnf, SymbolId};
use crate::compile::resolve::resolved::Resolved;
pub(crate) use crate::tables::layout::set::Set;
use crate::util::graph::{Components, Graph};
use crate::util::hash::Distinct;
use crate::util::rows::Rows;

id! {
    /// A set in a `SetPool`.
    pub(crate) SetId
}

/// Distinct sets of terminals, in the form of the `sets` column.
#[derive(Default)]
pub(crate) struct SetPool(pub(crate) Distinct);

/// The terminals of the word at `index`.
pub(crate) fn members_of_word(index: usize, mut word: u32) -> impl Iterator<Item = TerminalId> {
    std::iter::from_fn(move || {
        let bit = word.trailing_zeros() as usize;
        word &= word.checked_sub(1)?;
        Some(TerminalId::new(32 * index + bit))
    })
}

pub(crate) fn members(set: Set<'_>) -> impl Iterator<Item = TerminalId> + '_ {
    (set.skipped..)
        .zip(set.words)
        .flat_map(|(at, &word)| members_of_word(at, word))
}

impl SetPool {
    pub(crate) fn get(&self, set: SetId) -> Set<'_> {
        Set::from_row(&self.0.rows[set.index()])
    }

    pub(crate) fn intern(&mut self, set: Set<'_>) -> SetId {
        set.pack(|words| self.0.rows.extend(words));
        SetId(self.0.add(&[]))
    }
}

/// A set that is being built. Clearing it costs only the words that were touched.
pub(crate) struct Union {
    words: Vec<u32>,
    touched: Range<usize>,
}

impl Union {
    pub(crate) fn new(terminals: usize) -> Self {
        Union {
            words: vec![0; terminals.div_ceil(32)],
            touched: 0..0,
        }
    }

    pub(crate) fn word(&self, index: usize) -> u32 {
        self.words[index]
    }

    #[inline]
    pub(crate) fn insert(&mut self, terminal: usize) {
        let at = terminal / 32;
        self.words[at] |= 1 << (terminal % 32);
        if self.touched.end == 0 || at < self.touched.start {
            self.touched.start = at;
        }
        if at >= self.touched.end {
            self.touched.end = at + 1;
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, set: Set<'_>) {
        let start = set.skipped;
        let end = set.skipped + set.words.len();
        if start == end {
            return;
        }
        self.touched = if self.touched.end == 0 {
            start..end
        } else {
            self.touched.start.min(start)..self.touched.end.max(end)
        };
        let words = &mut self.words[start..end];
        // A `while` loop is several times quicker than iterators in the unoptimised macro.
        let mut at = 0;
        while at < words.len() {
            words[at] |= set.words[at];
            at += 1;
        }
    }

    pub(crate) fn remove(&mut self, terminal: usize) {
        self.words[terminal / 32] &= !(1 << (terminal % 32));
    }

    #[inline]
    pub(crate) fn contains(&self, terminal: usize) -> bool {
        self.words[terminal / 32] >> (terminal % 32) & 1 != 0
    }

    /// The intersection of `set` and this set.
    pub(crate) fn shared_with(&self, set: Set<'_>) -> Vec<TerminalId> {
        let mut shared: Vec<TerminalId> = Vec::new();
        let mut at = 0;
        while at < set.words.len() {
            let word = set.words[at] & self.words[set.skipped + at];
            if word != 0 {
                shared.extend(members_of_word(set.skipped + at, word));
            }
            at += 1;
        }
        shared
    }

    /// Appends the members to `list`, in ascending order, and leaves the set empty.
    pub(crate) fn drain_into(&mut self, list: &mut Vec<u32>) {
        for at in std::mem::take(&mut self.touched) {
            while self.words[at] != 0 {
                list.push(32 * at as u32 + self.words[at].trailing_zeros());
                self.words[at] &= self.words[at] - 1;
            }
        }
    }

    pub(crate) fn as_set(&self) -> Set<'_> {
        Set {
            skipped: self.touched.start,
            words: &self.words[self.touched.clone()],
        }
    }

    pub(crate) fn clear(&mut self) {
        self.words[std::mem::take(&mut self.touched)].fill(0);
    }
}

/// FIRST and FOLLOW, by nonterminal.
pub(crate) struct Sets {
    pub(crate) first: Vec<SetId>,
    pub(crate) follow: Vec<SetId>,
}

/// A rule with its parameters filled in.
#[derive(Clone, Copy)]
pub(crate) struct Instance {
    /// The written rule.
    pub(crate) template: NonTerminalId,
    /// The synthetic nonterminal that stands for this use of it.
    pub(crate) synthetic: NonTerminalId,
}

/// What the sets depend on besides the productions.
pub(crate) struct Setting<'a> {
    /// The number of terminals. The last is the end of input.
    pub(crate) terminals: usize,
    pub(crate) starts: &'a [NonTerminalId],
    pub(crate) nullable: &'a [bool],
    /// Only reachable productions add to FOLLOW.
    pub(crate) reachable: &'a [bool],
    /// The sets of a rule with parameters are the unions over its instances.
    pub(crate) instances: &'a [Instance],
}

/// FIRST and FOLLOW of a grammar in which nothing is nullable. The sets of a template also hold
/// those of its `instances`.
pub(crate) fn of_epsilon_free(
    resolved: &Resolved<'_>,
    bnf: &Bnf,
    instances: &[Instance],
    pool: &mut SetPool,
) -> Result<Sets, Overflow> {
    let nullable = &vec![false; bnf.nonterminal_count()];
    let reachable = &vec![true; bnf.nonterminal_count()];
    let setting = Setting {
        terminals: resolved.terminal_count(),
        starts: &resolved.starts,
        nullable,
        reachable,
        instances,
    };
    solve(bnf, &setting, pool).map_err(|exceeded| resolved.blame_start(exceeded))
}

/// The nodes are the terminals, then FIRST of each nonterminal, then FOLLOW, then one for each
/// nullable suffix that comes after a nonterminal or an optional terminal.
fn inclusions(bnf: &Bnf, setting: &Setting<'_>) -> Graph {
    let first_base = setting.terminals as u32;
    let follow_base = (setting.terminals + bnf.nonterminal_count()) as u32;
    let first = |symbol: SymbolId| {
        symbol.index() as u32 + if symbol.is_terminal() { 0 } else { first_base }
    };
    // `|` and `&` avoid branching on the kind of a symbol, which the processor predicts badly.
    let is_nullable = |symbol: SymbolId| {
        let derives_empty = setting.nullable.get(symbol.index()) == Some(&true);
        symbol.is_optional() | (!symbol.is_terminal() & derives_empty)
    };
    let mut node_count = follow_base + bnf.nonterminal_count() as u32;
    let mut edges: Vec<(u32, u32)> = Vec::with_capacity(2 * bnf.rhs.items().len());
    edges.extend(
        setting
            .starts
            .iter()
            .map(|start| (follow_base + start.0, first_base - 1)),
    );
    for Instance {
        template,
        synthetic,
    } in setting.instances
    {
        edges.extend([first_base, follow_base].map(|base| (base + template.0, base + synthetic.0)));
    }
    for production in bnf.productions() {
        let lhs = bnf.lhs(production);
        let rhs = bnf.rhs(production);
        for &symbol in rhs {
            edges.push((first_base + lhs.0, first(symbol)));
            if !is_nullable(symbol) {
                break;
            }
        }
        let mut rest = if setting.reachable[lhs.index()] {
            rhs
        } else {
            &[]
        };
        // The node for what can come after the last symbol of `rest`.
        let mut after = follow_base + lhs.0;
        while let [before @ .., symbol] = rest {
            if !symbol.is_terminal() {
                edges.push((follow_base + symbol.index() as u32, after));
            }
            // Only a nonterminal needs to know what follows it, perhaps through optional terminals.
            let is_needed = |previous: &SymbolId| !previous.is_terminal() || previous.is_optional();
            if is_nullable(*symbol) && before.last().is_some_and(is_needed) {
                edges.extend([(node_count, first(*symbol)), (node_count, after)]);
                after = node_count;
                node_count += 1;
            } else {
                after = first(*symbol);
            }
            rest = before;
        }
    }
    Graph::grouped(node_count as usize, &edges)
}

/// For each node of a graph of "includes" edges, the terminals that it reaches.
pub(crate) struct Unions {
    sets: Rows<u32>,
    /// By node, its row of `sets`.
    rows: Vec<u32>,
}

impl Unions {
    /// The set of a node that is no terminal.
    #[inline]
    pub(crate) fn of(&self, node: usize) -> Set<'_> {
        Set::from_row(&self.sets[self.rows[node] as usize])
    }
}

pub(crate) fn solve(
    bnf: &Bnf,
    setting: &Setting<'_>,
    pool: &mut SetPool,
) -> Result<Sets, LimitExceeded> {
    let Unions { sets, rows } = unions(&inclusions(bnf, setting), setting.terminals)?;
    let mut interned: Vec<Option<SetId>> = vec![None; sets.len()];
    let mut sets_from = |base: usize| -> Vec<SetId> {
        let rows = rows[base..base + bnf.nonterminal_count()]
            .iter()
            .map(|&row| row as usize);
        rows.map(|row| *interned[row].get_or_insert_with(|| pool.intern(Set::from_row(&sets[row]))))
            .collect()
    };
    Ok(Sets {
        first: sets_from(setting.terminals),
        follow: sets_from(setting.terminals + bnf.nonterminal_count()),
    })
}

/// Solves a graph whose first nodes are the `terminals`.
pub(crate) fn unions(graph: &Graph, terminals: usize) -> Result<Unions, LimitExceeded> {
    const UNSOLVED: u32 = u32::MAX;
    let components = Components::find(graph);
    let mut solved: Rows<u32> = Rows::with_capacity(graph.len(), graph.items().len());
    // By node, its row of `solved`; and by row, the last component that included it.
    let mut rows: Vec<u32> = vec![UNSOLVED; graph.len()];
    let mut last_user: Vec<usize> = Vec::new();
    let mut included: Vec<u32> = Vec::new();
    let mut union = Union::new(terminals);
    for component in 0..components.members.len() {
        let members = &components.members[component];
        if (members[0] as usize) < terminals {
            continue;
        }
        included.clear();
        let known = rows.as_slice();
        let users = last_user.as_mut_slice();
        for &member in members {
            let mut successors = &graph[member as usize];
            while let [next, later @ ..] = successors {
                let row = known[*next as usize];
                if (*next as usize) < terminals {
                    union.insert(*next as usize);
                } else if row != UNSOLVED && users[row as usize] != component {
                    users[row as usize] = component;
                    included.push(row);
                }
                successors = later;
            }
        }
        let row = match included[..] {
            [only] if union.touched.is_empty() => only,
            _ => {
                for &row in &included {
                    union.add(Set::from_row(&solved[row as usize]));
                }
                union.as_set().pack(|words| solved.extend(words));
                solved.close_row();
                last_user.push(component);
                union.clear();
                limits::SET_BYTES.check(4 * solved.items().len())?;
                solved.len() as u32 - 1
            }
        };
        for &member in members {
            rows[member as usize] = row;
        }
    }

    Ok(Unions { sets: solved, rows })
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn sets_see_through_a_nullable_symbol() {
        worked::staged("s:: a b z ; a:: x | eps ; b:: y | eps", |stage| {
            let spell = |set| {
                (0..3)
                    .filter(|&terminal| stage.sets.pool.get(set).contains(terminal))
                    .map(|terminal| ["z", "x", "y"][terminal])
                    .collect::<String>()
            };
            assert_eq!(spell(stage.sets.written.first[0]), "zxy");
            assert_eq!(spell(stage.sets.written.follow[1]), "zy");
        });
    }
}
