//! A naive model of grammars, which shares no code with the library: everything is a fixpoint by
//! brute force.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use grammar_core::{Loaded, Node, Symbol, Tables, TerminalId};

pub const LETTERS: [&str; 3] = ["a", "b", "c"];
/// Languages are compared up to this length.
const LONGEST: usize = 4;

#[derive(Clone, PartialEq)]
pub enum Item {
    Letter(usize),
    Rule(usize),
    Optional(Box<Item>),
    /// The body, the separator, and whether it may be empty.
    List(Box<Item>, Option<Box<Item>>, bool),
    Group(Vec<Vec<Item>>),
}

/// The alternatives of each rule. The first rule is the start. `Debug` prints the notation.
#[derive(Clone)]
pub struct Model {
    pub rules: Vec<Vec<Vec<Item>>>,
}

/// Indices into `LETTERS`. In the tables they are the indices of the terminals too.
pub type Sentence = Vec<usize>;
pub type Language = BTreeSet<Sentence>;

fn choices_text(choices: &[Vec<Item>]) -> String {
    let text = |items: &Vec<Item>| {
        items
            .iter()
            .map(|item| format!("{item:?}"))
            .reduce(|left, right| left + " " + &right)
    };
    choices
        .iter()
        .map(|items| text(items).unwrap_or(String::from("eps")))
        .collect::<Vec<String>>()
        .join(" | ")
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Item::Letter(letter) => f.write_str(LETTERS[*letter]),
            Item::Rule(rule) => write!(f, "R{rule}"),
            Item::Optional(body) => write!(f, "[{body:?}]"),
            Item::List(body, None, true) => write!(f, "{{{body:?}}}"),
            Item::List(body, None, false) => write!(f, "({body:?})+"),
            Item::List(body, Some(separator), true) => write!(f, "({body:?}) ** ({separator:?})"),
            Item::List(body, Some(separator), false) => write!(f, "({body:?}) ++ ({separator:?})"),
            Item::Group(choices) => write!(f, "({})", choices_text(choices)),
        }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "terminals {{ {} }}", LETTERS.join(", "))?;
        self.rules
            .iter()
            .enumerate()
            .try_for_each(|(rule, choices)| writeln!(f, "R{rule}:: {}", choices_text(choices)))
    }
}

/// Repeats `step` until it changes nothing.
pub fn fixpoint<T: PartialEq>(mut value: T, step: impl Fn(&T) -> T) -> T {
    loop {
        let next = step(&value);
        if next == value {
            return value;
        }
        value = next;
    }
}

/// Every sentence up to the bound, shortest first.
pub fn all_sentences() -> Vec<Sentence> {
    let mut sentences: Vec<Sentence> = vec![Vec::new()];
    for index in 0.. {
        if sentences[index].len() == LONGEST {
            break;
        }
        sentences.extend(
            (0..LETTERS.len())
                .map(|letter| [&sentences[index][..], &[letter]].concat())
                .collect::<Vec<_>>(),
        );
    }
    sentences
}

/// Extends each of `before` by what an item derives. It works for any idea of "extend by one
/// symbol".
fn extend<T: Ord + Clone>(
    before: &BTreeSet<T>,
    item: &Item,
    symbol: &impl Fn(&BTreeSet<T>, &Item) -> BTreeSet<T>,
) -> BTreeSet<T> {
    match item {
        Item::Letter(_) | Item::Rule(_) => symbol(before, item),
        Item::Optional(body) => before | &extend(before, body, symbol),
        Item::Group(choices) => choices
            .iter()
            .flat_map(|items| extend_all(before, items, symbol))
            .collect(),
        Item::List(body, separator, may_be_empty) => {
            let some = fixpoint(extend(before, body, symbol), |so_far| {
                let separated = separator.as_ref().map_or(so_far.clone(), |separator| {
                    extend(so_far, separator, symbol)
                });
                so_far | &extend(&separated, body, symbol)
            });
            if *may_be_empty { before | &some } else { some }
        }
    }
}

fn extend_all<T: Ord + Clone>(
    before: &BTreeSet<T>,
    items: &[Item],
    symbol: &impl Fn(&BTreeSet<T>, &Item) -> BTreeSet<T>,
) -> BTreeSet<T> {
    items
        .iter()
        .fold(before.clone(), |so_far, item| extend(&so_far, item, symbol))
}

impl Model {
    /// The emitted productions as a model, with the start's empty sentence left out.
    pub fn of(tables: &Tables<Loaded>) -> Model {
        let item = |symbol| match symbol {
            Symbol::Terminal(terminal) => Item::Letter(TerminalId::index(terminal)),
            Symbol::NonTerminal(nonterminal) => Item::Rule(nonterminal.index()),
        };
        let rules = tables.nonterminals().map(|lhs| {
            lhs.productions()
                .map(|production| production.rhs().map(item).collect())
                .collect()
        });
        Model {
            rules: rules.collect(),
        }
    }

    /// The sentences of each rule, as `join` abstracts them. `join` may refuse a pair.
    fn derive<T: Ord + Clone>(
        &self,
        empty: T,
        letter: impl Fn(usize) -> T,
        join: impl Fn(&T, &T) -> Option<T>,
    ) -> Vec<BTreeSet<T>> {
        fixpoint(vec![BTreeSet::new(); self.rules.len()], |known| {
            let symbol = |before: &BTreeSet<T>, item: &Item| {
                let next: Vec<T> = match item {
                    Item::Rule(rule) => known[*rule].iter().cloned().collect(),
                    Item::Letter(index) => vec![letter(*index)],
                    _ => unreachable!(),
                };
                before
                    .iter()
                    .flat_map(|left| next.iter().filter_map(|right| join(left, right)))
                    .collect()
            };
            let start = BTreeSet::from([empty.clone()]);
            self.rules
                .iter()
                .map(|choices| {
                    choices
                        .iter()
                        .flat_map(|items| extend_all(&start, items, &symbol))
                        .collect()
                })
                .collect()
        })
    }

    /// The sentences of the start, up to the bound.
    pub fn language(&self) -> Language {
        // A sentence is its length and its letters as digits, which is much quicker than a `Vec`.
        let join = |left: &(usize, usize), right: &(usize, usize)| {
            (left.0 + right.0 <= LONGEST)
                .then(|| (left.0 + right.0, left.1 << (2 * right.0) | right.1))
        };
        let sentences = self
            .derive((0, 0), |letter| (1, letter), join)
            .swap_remove(0);
        sentences
            .into_iter()
            .map(|(length, digits)| (0..length).rev().map(|at| digits >> (2 * at) & 3).collect())
            .collect()
    }

    /// For each rule the first letters of its sentences, with `None` for the empty sentence.
    pub fn first(&self) -> Vec<BTreeSet<Option<usize>>> {
        self.derive(None, Some, |left, right| Some(left.or(*right)))
    }

    pub fn productive(&self) -> Vec<bool> {
        self.first().iter().map(|first| !first.is_empty()).collect()
    }

    /// The length of each rule's shortest sentence, if it is below 100.
    pub fn shortest(&self) -> Vec<Option<usize>> {
        let lengths = self.derive(
            0,
            |_| 1,
            |left, right| Some(left + right).filter(|&sum| sum < 100),
        );
        lengths
            .iter()
            .map(|lengths| lengths.first().copied())
            .collect()
    }

    /// For each rule the letters that follow it in some sentence of the start, with `LETTERS.len()`
    /// for the end.
    pub fn follow(&self) -> Vec<BTreeSet<usize>> {
        let follow_of = |target: usize| {
            // Lets the rule end in a mark, and reads off what comes after a mark. A derivation is
            // abstracted to its first letter, whether it ends in a mark, and one letter that
            // follows a mark in it.
            const MARK: usize = 9;
            let mut marked = self.clone();
            let copies: Vec<Vec<Item>> = self.rules[target]
                .iter()
                .map(|items| [&items[..], &[Item::Letter(MARK)]].concat())
                .collect();
            marked.rules[target].extend(copies);
            type Facts = (Option<usize>, bool, Option<usize>);
            let letter = |letter: usize| {
                if letter == MARK {
                    (None, true, None)
                } else {
                    (Some(letter), false, None)
                }
            };
            let join = |left: &Facts, right: &Facts| {
                let after_mark = left.2.or(right.2).or(right.0.filter(|_| left.1));
                Some((
                    left.0.or(right.0),
                    right.1 || left.1 && right.0.is_none(),
                    after_mark,
                ))
            };
            let facts = marked
                .derive((None, false, None), letter, join)
                .swap_remove(0);
            facts
                .into_iter()
                .flat_map(|(_, at_end, after)| {
                    after.into_iter().chain(at_end.then_some(LETTERS.len()))
                })
                .collect()
        };
        (0..self.rules.len()).map(follow_of).collect()
    }

    /// The rules that can begin at the last letter of `input` and take it, in a sentence that
    /// begins with `input`. It is `None` if there is no such sentence. Every rule must be
    /// productive.
    pub fn rules_at_last(&self, input: &[usize]) -> Option<BTreeSet<usize>> {
        // For each rule and position at which it is called, the positions at which it can end. Any
        // letter will do at the end of the input.
        type Calls = BTreeMap<(usize, usize), BTreeSet<usize>>;
        let calls = fixpoint(Calls::from([((0, 0), BTreeSet::new())]), |known| {
            let next = RefCell::new(known.clone());
            let symbol = |before: &BTreeSet<usize>, item: &Item| {
                let after = |&at: &usize| match *item {
                    Item::Rule(rule) => next.borrow_mut().entry((rule, at)).or_default().clone(),
                    _ if at == input.len() => BTreeSet::from([at]),
                    _ => BTreeSet::from_iter((*item == Item::Letter(input[at])).then_some(at + 1)),
                };
                before.iter().flat_map(after).collect()
            };
            for &(rule, at) in known.keys() {
                let ends = self.rules[rule]
                    .iter()
                    .flat_map(|items| extend_all(&BTreeSet::from([at]), items, &symbol))
                    .collect();
                next.borrow_mut().insert((rule, at), ends);
            }
            next.into_inner()
        });
        let taking_last = calls
            .iter()
            .filter(|((_, at), ends)| at + 1 == input.len() && ends.contains(&input.len()));
        calls[&(0, 0)]
            .contains(&input.len())
            .then(|| taking_last.map(|((rule, _), _)| *rule).collect())
    }

    /// Every alternative with its rule, in the order of the `Rule` indices.
    pub fn alternatives(&self) -> Vec<(usize, &[Item])> {
        self.rules
            .iter()
            .enumerate()
            .flat_map(|(rule, choices)| choices.iter().map(move |items| (rule, &items[..])))
            .collect()
    }

    /// Panics unless the children of `node` fit its alternative.
    pub fn assert_fits(&self, node: Node<'_, Loaded>) {
        let Some(rule) = node.rule() else { return };
        let (owner, items) = self.alternatives()[rule.index()];
        assert_eq!(node.nonterminal().unwrap().index(), owner);
        let label = |child: Node<'_, Loaded>| {
            child.terminal().map_or_else(
                || Item::Rule(child.nonterminal().unwrap().index()),
                |terminal| Item::Letter(terminal.index()),
            )
        };
        let children: Vec<Item> = node.children().map(label).collect();
        let symbol = |before: &BTreeSet<usize>, item: &Item| {
            before
                .iter()
                .filter(|&&at| children.get(at) == Some(item))
                .map(|at| at + 1)
                .collect()
        };
        assert!(
            extend_all(&BTreeSet::from([0]), items, &symbol).contains(&children.len()),
            "{children:?} is no {items:?}"
        );
    }

    /// Panics unless `node` is a derivation in this grammar of its part of `sentence`.
    pub fn assert_derives(&self, node: Node<'_, Loaded>, sentence: &[TerminalId]) {
        if node.rule().is_none() {
            return assert_eq!(sentence[node.tokens()], [node.terminal().unwrap()]);
        }
        self.assert_fits(node);
        let mut position = node.tokens().start;
        for child in node.children() {
            assert_eq!(child.tokens().start, position);
            position = child.tokens().end;
            self.assert_derives(child, sentence);
        }
        assert_eq!(position, node.tokens().end);
    }
}

/// The language of the tables, up to the bound.
pub fn emitted_language(tables: &Tables<Loaded>) -> Language {
    Model::of(tables)
        .language()
        .into_iter()
        .chain(tables.accepts_empty().then(Vec::new))
        .collect()
}

pub fn terminals(tables: &Tables<Loaded>, sentence: &[usize]) -> Vec<TerminalId> {
    sentence
        .iter()
        .map(|&letter| tables.terminals()[letter])
        .collect()
}

/// Panics unless no production is empty, repeated, `A:: A` or useless.
pub fn assert_tidy(tables: &Tables<Loaded>) {
    let model = Model::of(tables);
    let productive = model.productive();
    let used = |rule: usize| {
        model.rules[rule].iter().flatten().filter_map(|item| {
            if let Item::Rule(used) = item {
                Some(*used)
            } else {
                None
            }
        })
    };
    let reachable = fixpoint(BTreeSet::from([0]), |known| {
        known
            .iter()
            .flat_map(|&rule| used(rule).chain([rule]))
            .collect()
    });
    for (rule, choices) in model.rules.iter().enumerate() {
        assert!(
            used(rule).all(|used| productive[used])
                && (choices.is_empty() || reachable.contains(&rule)),
            "{tables}"
        );
        for (index, items) in choices.iter().enumerate() {
            assert!(
                !items.is_empty()
                    && *items != [Item::Rule(rule)]
                    && !choices[..index].contains(items),
                "{tables}"
            );
        }
    }
}
