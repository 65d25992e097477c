//! Spells out the inputs of a conflict as a person would type them.

use super::unify::{Subtree, TwoTrees};
use crate::bnf::SymbolId;
use crate::bnf::ids::TerminalId;
use crate::bnf::shortest::Shortest;
use crate::compile::lr::items::Items;

/// A rule whose shortest sentence is longer than this stands in an example by its name.
const LONGEST_SPELLED: u64 = 64;

pub(super) struct ExamplePrinter<'a> {
    items: &'a Items<'a>,
    shortest: &'a Shortest,
}

/// A pair of brackets around some symbols of a sentence. The name is empty unless it is needed.
#[derive(PartialEq, Eq)]
struct Bracket<'a> {
    start: usize,
    end: usize,
    name: &'a str,
}

/// Returns whether a subtree gets brackets, and with what name.
type Style<'f, 'a> = &'f dyn Fn(&Subtree) -> Option<&'a str>;

impl<'a> ExamplePrinter<'a> {
    pub(super) fn new(items: &'a Items<'a>, shortest: &'a Shortest) -> Self {
        ExamplePrinter { items, shortest }
    }

    /// A literal goes without its quotes, unless it could be mistaken for a name or for the marks
    /// of the example.
    fn terminal(&self, terminal: TerminalId) -> &'a str {
        let resolved = self.items.stage.resolved;
        let words = &resolved.written.words;
        let literal = resolved
            .terminals
            .get(terminal.index())
            .and_then(|terminal| terminal.literal)
            .map(|word| words[word].text.as_str());
        let is_plain = |text: &&str| {
            !words.has_name(text)
                && text.chars().all(|character| {
                    character.is_alphanumeric()
                        || character.is_ascii_punctuation() && !"()`'\"".contains(character)
                })
        };
        literal
            .filter(is_plain)
            .unwrap_or(resolved.spelling(terminal))
    }

    /// The shortest sentence of each of `symbols`.
    pub(super) fn words(&self, symbols: &[SymbolId]) -> Vec<String> {
        let stage = self.items.stage;
        let spell = |symbol: &SymbolId| match symbol.nonterminal() {
            Some(rule) if self.shortest.length(*symbol) > LONGEST_SPELLED => {
                format!(
                    "<{}>",
                    stage.resolved.name(
                        stage
                            .synthetics
                            .written(stage.resolved, self.items.original(rule))
                    )
                )
            }
            _ => {
                let mut words: Vec<&str> = self
                    .shortest
                    .backwards(&self.items.bnf, std::slice::from_ref(symbol))
                    .map(|terminal| self.terminal(terminal))
                    .collect();
                words.reverse();
                words.join(" ")
            }
        };
        symbols.iter().map(spell).collect()
    }

    /// The sentence, and then its two groupings. They have only the brackets in which they differ.
    /// If it `is_clipped`, what lies outside the nearest rule is left out.
    pub(super) fn grouped(&self, trees: &TwoTrees, is_clipped: bool) -> [String; 3] {
        let items = self.items;
        let mut words = self.words(&trees.symbols);
        if is_clipped {
            let ranges = trees
                .subtrees
                .iter()
                .flatten()
                .map(|subtree| subtree.symbols.clone());
            let shown = ranges
                .reduce(|left, right| left.start.min(right.start)..left.end.max(right.end))
                .unwrap_or(0..words.len());
            for hidden in [0..shown.start, shown.end..words.len()] {
                for (word, left) in words[hidden]
                    .iter_mut()
                    .zip(std::iter::once("…").chain(std::iter::repeat("")))
                {
                    *word = left.to_owned();
                }
            }
        }
        let name = |subtree: &Subtree| {
            items
                .stage
                .resolved
                .owner_name(items.rule(subtree.production))
        };
        let has_node = |subtree: &Subtree| items.has_node(subtree.production);
        // Plain brackets are the easiest to read. If both parses then look alike, the brackets get
        // the names of their rules. If they still do, groups and lists get brackets too.
        let styles: [Style<'_, 'a>; 3] = [
            &|subtree| (has_node(subtree) && subtree.symbols.len() > 1).then_some(""),
            &|subtree| has_node(subtree).then(|| name(subtree)),
            &|subtree| (!has_node(subtree)).then_some(""),
        ];
        let mut differing: Vec<[String; 2]> = styles
            .iter()
            .map(|style| {
                let [first, second] = trees.subtrees.each_ref().map(|subtrees| {
                    let mut brackets: Vec<Bracket<'a>> = subtrees
                        .iter()
                        .filter_map(|subtree| {
                            Some(Bracket {
                                start: subtree.symbols.start,
                                end: subtree.symbols.end,
                                name: style(subtree)?,
                            })
                        })
                        .collect();
                    brackets.dedup();
                    brackets
                });
                [
                    bracketed(&words, &first, &second),
                    bracketed(&words, &second, &first),
                ]
            })
            .filter(|[first, second]| first != second)
            .collect();
        let sentence = joined(words);
        // A parse without any bracket says little, so a style that marks both is better.
        let best = differing
            .iter()
            .position(|continuations| !continuations.contains(&sentence))
            .unwrap_or(0);
        let [first, second] = if differing.is_empty() {
            [sentence.clone(), sentence.clone()]
        } else {
            differing.swap_remove(best)
        };
        [sentence, first, second]
    }
}

/// `words` with those of `brackets` that the `other` parse lacks. Inner brackets come before outer
/// ones.
fn bracketed(words: &[String], brackets: &[Bracket<'_>], other: &[Bracket<'_>]) -> String {
    let mut words: Vec<String> = words.to_vec();
    let own: Vec<&Bracket<'_>> = brackets
        .iter()
        .filter(|bracket| !other.contains(bracket))
        .collect();
    // Of a chain of rules over the same symbols, the outermost is enough.
    for Bracket { start, end, name } in own
        .chunk_by(|inner, outer| (inner.start, inner.end) == (outer.start, outer.end))
        .map(|chain| chain[chain.len() - 1])
    {
        words[*start].insert_str(
            0,
            &if name.is_empty() {
                String::from("(")
            } else {
                format!("({name}: ")
            },
        );
        words[end - 1].push(')');
    }
    joined(words)
}

/// The words that are not blank, with spaces between.
fn joined(mut words: Vec<String>) -> String {
    words.retain(|word| !word.is_empty());
    words.join(" ")
}
