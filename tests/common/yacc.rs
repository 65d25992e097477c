//! A naive model of yacc: the LALR(1) parser of a written grammar, with its empty rules, its levels
//! and its defaults. It shares no code with the library, and reads grammars that have no sugar.

use std::collections::{BTreeMap, BTreeSet, HashMap};

/// An alternative and a dot.
type Item = (usize, usize);

/// A bit for each symbol.
type Set = Vec<u64>;

struct Alternative {
    lhs: usize,
    rhs: Vec<usize>,
    level: Option<usize>,
    /// As `display_rule` prints it.
    text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Shift(usize),
    Reduce(usize),
    Error,
}

#[derive(Default)]
pub struct Yacc {
    symbols: HashMap<String, usize>,
    /// The first is `root:: start $`.
    alternatives: Vec<Alternative>,
    /// By symbol.
    own: Vec<Vec<usize>>,
    levels: HashMap<usize, usize>,
    associativities: Vec<String>,
    first: Vec<Set>,
    is_nullable: Vec<bool>,
    /// By state and symbol.
    actions: Vec<HashMap<usize, Action>>,
    /// The number of choices that no level resolves.
    pub conflicts: usize,
}

fn add(set: &mut Set, more: &[u64]) -> bool {
    let pairs = set.iter_mut().zip(more);
    pairs.fold(false, |changed, (word, more)| {
        changed | (std::mem::replace(word, *word | more) != *word)
    })
}

/// The words of a line. A literal in double quotes may hold spaces.
fn words(mut line: &str) -> Vec<&str> {
    std::iter::from_fn(|| {
        line = line.trim_start();
        let end = line
            .find(if line.starts_with('"') { "\" " } else { " " })
            .map_or(line.len(), |at| at + 1);
        let word;
        (word, line) = line.split_at(end);
        Some(word.trim_end()).filter(|word| !word.is_empty())
    })
    .collect()
}

impl Yacc {
    /// `text` has a level or an alternative on each line, and spaces between its symbols.
    pub fn new(text: &str) -> Self {
        let mut yacc = Yacc::default();
        yacc.read(text);
        yacc.find_first();
        yacc.build();
        yacc
    }

    fn symbol(&mut self, word: &str) -> usize {
        let count = self.symbols.len();
        *self.symbols.entry(word.to_owned()).or_insert(count)
    }

    fn read(&mut self, text: &str) {
        let [end, root] = ["$", "$root"].map(|word| self.symbol(word));
        let mut written: Vec<(&str, Vec<&str>, Option<&str>)> = Vec::new();
        for line in text.lines() {
            let words: Vec<&str> = words(line.trim_end().trim_end_matches(';'));
            let (lhs, rest) = match words[..] {
                [
                    keyword @ ("left" | "right" | "nonassoc" | "level"),
                    ref members @ ..,
                ] => {
                    for member in members {
                        let symbol = self.symbol(member);
                        self.levels.insert(symbol, self.associativities.len());
                    }
                    self.associativities.push(keyword.to_owned());
                    continue;
                }
                ["|", ref rest @ ..] => (written[written.len() - 1].0, rest),
                [head, ref rest @ ..] if head.ends_with("::") => (head.trim_end_matches(':'), rest),
                _ => continue,
            };
            written.push(match rest {
                [symbols @ .., "%prec", level] => (lhs, symbols.to_vec(), Some(level)),
                symbols => (lhs, symbols.to_vec(), None),
            });
        }
        let heads: BTreeSet<usize> = written.iter().map(|entry| self.symbol(entry.0)).collect();
        let rhs = vec![self.symbol(written[0].0), end];
        self.alternatives.push(Alternative {
            lhs: root,
            rhs,
            level: None,
            text: String::new(),
        });
        for (lhs, words, prec) in written {
            let rhs: Vec<usize> = words
                .iter()
                .filter(|&&word| word != "eps")
                .map(|word| self.symbol(word))
                .collect();
            let giver = prec
                .map(|word| self.symbol(word))
                .or(rhs.iter().copied().rfind(|symbol| !heads.contains(symbol)));
            let level = giver.and_then(|symbol| self.levels.get(&symbol).copied());
            let text = format!("{lhs}:: {}", words.join(" "));
            let lhs = self.symbol(lhs);
            self.alternatives.push(Alternative {
                lhs,
                rhs,
                level,
                text,
            });
        }
        self.own = vec![Vec::new(); self.symbols.len()];
        self.alternatives
            .iter()
            .enumerate()
            .for_each(|(index, alternative)| self.own[alternative.lhs].push(index));
    }

    fn empty_set(&self) -> Set {
        vec![0; self.symbols.len().div_ceil(64)]
    }

    fn find_first(&mut self) {
        self.is_nullable = vec![false; self.symbols.len()];
        self.first = vec![self.empty_set(); self.symbols.len()];
        for terminal in (0..self.symbols.len()).filter(|&symbol| self.own[symbol].is_empty()) {
            self.first[terminal][terminal / 64] |= 1 << (terminal % 64);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for Alternative { lhs, rhs, .. } in &self.alternatives {
                let first = self.first_of(rhs, &[]);
                changed |= add(&mut self.first[*lhs], &first);
                changed |= rhs.iter().all(|&symbol| self.is_nullable[symbol])
                    && !std::mem::replace(&mut self.is_nullable[*lhs], true);
            }
        }
    }

    /// The terminals that `symbols` begin with, when one of `after` follows them.
    fn first_of(&self, symbols: &[usize], after: &[u64]) -> Set {
        let mut set = self.empty_set();
        for &symbol in symbols {
            add(&mut set, &self.first[symbol]);
            if !self.is_nullable[symbol] {
                return set;
            }
        }
        add(&mut set, after);
        set
    }

    fn closure(&self, kernel: &BTreeMap<Item, Set>) -> Vec<(Item, Set)> {
        let mut follow: BTreeMap<usize, Set> = BTreeMap::new();
        let mut pending: BTreeSet<usize> = BTreeSet::new();
        let mut items: Vec<(Item, Set)> = kernel.clone().into_iter().collect();
        let own_items = |rule: usize, set: Set| {
            self.own[rule]
                .iter()
                .map(move |&alternative| ((alternative, 0), set.clone()))
        };
        loop {
            for ((alternative, dot), lookahead) in items {
                if let [next, rest @ ..] = &self.alternatives[alternative].rhs[dot..]
                    && !self.own[*next].is_empty()
                {
                    let is_new = !follow.contains_key(next);
                    if add(
                        follow.entry(*next).or_insert_with(|| self.empty_set()),
                        &self.first_of(rest, &lookahead),
                    ) || is_new
                    {
                        pending.insert(*next);
                    }
                }
            }
            let Some(rule) = pending.pop_first() else {
                break;
            };
            items = own_items(rule, follow[&rule].clone()).collect();
        }
        kernel
            .clone()
            .into_iter()
            .chain(
                follow
                    .into_iter()
                    .flat_map(|(rule, set)| own_items(rule, set)),
            )
            .collect()
    }

    /// Merges the lookaheads of equal kernels, and visits a state again whenever they have grown.
    fn build(&mut self) {
        let mut kernels: Vec<BTreeMap<Item, Set>> =
            vec![BTreeMap::from([((0, 0), self.empty_set())])];
        let mut known: HashMap<Vec<Item>, usize> = HashMap::new();
        let mut pending: BTreeSet<usize> = BTreeSet::from([0]);
        let mut state = 0;
        while let Some(&next) = pending.range(state..).next().or(pending.first()) {
            state = pending.take(&next).unwrap();
            let mut moved: BTreeMap<usize, BTreeMap<Item, Set>> = BTreeMap::new();
            for ((alternative, dot), lookahead) in self.closure(&kernels[state]) {
                if let Some(&symbol) = self.alternatives[alternative].rhs.get(dot) {
                    moved
                        .entry(symbol)
                        .or_default()
                        .insert((alternative, dot + 1), lookahead);
                }
            }
            self.actions.resize(kernels.len(), HashMap::new());
            for (symbol, kernel) in moved {
                let target = *known
                    .entry(kernel.keys().copied().collect())
                    .or_insert(kernels.len());
                if target == kernels.len() {
                    kernels.push(kernel);
                    pending.insert(target);
                } else if kernels[target]
                    .values_mut()
                    .zip(kernel.values())
                    .fold(false, |changed, (set, more)| add(set, more) | changed)
                {
                    pending.insert(target);
                }
                self.actions[state].insert(symbol, Action::Shift(target));
            }
        }
        kernels
            .iter()
            .enumerate()
            .for_each(|(state, kernel)| self.add_reductions(state, kernel));
    }

    fn add_reductions(&mut self, state: usize, kernel: &BTreeMap<Item, Set>) {
        let mut complete = self.closure(kernel);
        complete.retain(|&((alternative, dot), _)| dot == self.alternatives[alternative].rhs.len());
        complete.sort();
        for terminal in (0..self.symbols.len()).filter(|_| !complete.is_empty()) {
            let mut shift = self.actions[state].get(&terminal).copied();
            let mut is_error = false;
            let mut left: Vec<usize> = Vec::new();
            for &((alternative, _), _) in complete
                .iter()
                .filter(|(_, set)| set[terminal / 64] >> (terminal % 64) & 1 == 1)
            {
                match (
                    shift,
                    self.alternatives[alternative].level,
                    self.levels.get(&terminal),
                ) {
                    (Some(_), Some(own), Some(&next)) => {
                        match (own.cmp(&next), self.associativities[next].as_str()) {
                            (std::cmp::Ordering::Greater, _)
                            | (std::cmp::Ordering::Equal, "left") => {
                                shift = None;
                                left.push(alternative);
                            }
                            (std::cmp::Ordering::Less, _) | (_, "right") => {}
                            (_, "nonassoc") => (shift, is_error) = (None, true),
                            _ => left.push(alternative),
                        }
                    }
                    _ => left.push(alternative),
                }
            }
            self.conflicts += (left.len() + usize::from(shift.is_some())).saturating_sub(1);
            if let Some(action) = is_error
                .then_some(Action::Error)
                .or(shift)
                .or(left.first().copied().map(Action::Reduce))
            {
                self.actions[state].insert(terminal, action);
            }
        }
    }

    /// The alternatives that are reduced, in order, or the position of the error.
    pub fn parse<'w>(&self, words: impl Iterator<Item = &'w str>) -> Result<Vec<&str>, usize> {
        /// Levels can make yacc reduce empty rules for ever.
        const MOST_REDUCTIONS: usize = 2000;
        let mut stack: Vec<usize> = vec![0];
        let mut reduced: Vec<&str> = Vec::new();
        for (position, word) in words.chain(["$"]).enumerate() {
            for count in 0.. {
                match self
                    .symbols
                    .get(word)
                    .and_then(|symbol| self.actions[stack[stack.len() - 1]].get(symbol))
                {
                    Some(&Action::Shift(next)) => {
                        stack.push(next);
                        break;
                    }
                    Some(&Action::Reduce(alternative)) if count < MOST_REDUCTIONS => {
                        let Alternative { lhs, rhs, text, .. } = &self.alternatives[alternative];
                        stack.truncate(stack.len() - rhs.len());
                        let Action::Shift(next) = self.actions[stack[stack.len() - 1]][lhs] else {
                            unreachable!("a rule has a goto")
                        };
                        stack.push(next);
                        reduced.push(text);
                    }
                    _ => return Err(position),
                }
            }
        }
        Ok(reduced)
    }
}

/// What [`Yacc::parse`] gives, from the ready parser.
pub fn ours<V: grammar_core::Vocabulary>(
    tables: &grammar_core::Tables<V>,
    sentence: &[V::Terminal],
) -> Result<Vec<String>, usize> {
    let parser = tables.parser().unwrap();
    parser
        .check(tables.start(), sentence.iter().copied())
        .map_err(|error| error.position())?;
    let parse = parser.parse(tables.start(), sentence.iter().copied());
    Ok(parse
        .tree()
        .bottom_up()
        .filter_map(|node| Some(tables.display_rule(node.rule()?).to_string()))
        .collect())
}
