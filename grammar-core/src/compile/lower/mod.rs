//! Lowers groups, lists and parameters to plain productions.
//!
//! An optional symbol stays in place with a flag, for ε-removal to expand. A group, a list or a
//! call becomes a synthetic nonterminal, keyed by its lowered contents, so equal constructs share
//! one. Synthetic nonterminals wait in a queue, and the work is linear in the output.

pub(crate) mod operand_groups;
pub(crate) mod pattern;
pub(crate) mod plain;
pub(crate) mod precedence;
pub(crate) mod synthetics;

use std::collections::VecDeque;

use self::plain::Precedence;
use self::plain::{Instance, ListUse, Plain, Provenance, Tail};
use self::synthetics::Synthetics;
use crate::bnf::SymbolId;
use crate::bnf::ids::{NonTerminalId, RuleId};
use crate::compile::limits::{self, Overflow};
use crate::compile::maps::IndexMap;
use crate::compile::notation::written::{Item, ItemKind};
use crate::compile::options::Lists;
use crate::compile::resolve::resolved::Resolved;

/// Stands in for whatever an error has made meaningless, so that the checks can go on.
const ANY_TERMINAL: SymbolId = SymbolId::of_terminal(0);

/// A piece of notation that becomes a synthetic nonterminal. Equal pieces share one.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Construct {
    Group(Vec<Vec<SymbolId>>),
    /// One or more of `body`.
    List {
        body: Vec<SymbolId>,
        separator: Vec<SymbolId>,
    },
    Instance(NonTerminalId, Vec<SymbolId>),
}

/// The item that is being lowered.
#[derive(Clone, Copy)]
struct ItemContext<'a> {
    rule: RuleId,
    position: u32,
    arguments: &'a [SymbolId],
}

struct Lowering<'a> {
    resolved: &'a Resolved<'a>,
    plain: Plain,
    /// By word: what it stands for without arguments.
    bare_meanings: Vec<SymbolId>,
    known: IndexMap<Construct, NonTerminalId>,
    /// The synthetic nonterminals that have no productions yet, in the order of their indices.
    queue: VecDeque<PendingSynthetic>,
}

/// A synthetic nonterminal that has no productions yet, and the alternative and position where it
/// was first met.
struct PendingSynthetic {
    construct: Construct,
    rule: RuleId,
    position: u32,
}

/// Lowers a grammar even if it has errors: what they make meaningless becomes some terminal.
pub(crate) fn lower(resolved: &Resolved<'_>, lists: Lists) -> Result<Plain, Overflow> {
    let items = resolved
        .alternatives
        .iter()
        .map(|written| written.alternative.items.len())
        .sum();
    let plain = Plain::new(
        Synthetics::new(resolved),
        resolved.alternatives.len(),
        items,
    );
    let mut lowering = Lowering {
        resolved,
        plain,
        bare_meanings: resolved
            .meanings
            .iter()
            .map(|&symbol| meaning(resolved, symbol, 0))
            .collect(),
        known: IndexMap::default(),
        queue: VecDeque::new(),
    };
    for (index, rule) in resolved.nonterminals.iter().enumerate() {
        if rule.takes(0) {
            lowering.rule(NonTerminalId::new(index), &[])?;
        }
        lowering.plain.bnf.close_nonterminal();
    }
    while let Some(PendingSynthetic {
        construct,
        rule,
        position,
    }) = lowering.queue.pop_front()
    {
        let itself = SymbolId::from(NonTerminalId::new(lowering.plain.bnf.nonterminal_count()));
        let choices = match construct {
            Construct::Instance(template, arguments) => {
                lowering.rule(template, &arguments).map(|()| Vec::new())?
            }
            Construct::Group(choices) => choices,
            Construct::List { body, separator } => match (lists, separator.is_empty()) {
                (Lists::Right, true) => vec![[body, vec![itself.optional()]].concat()],
                (Lists::Left, true) => vec![[vec![itself.optional()], body].concat()],
                (Lists::Right, false) => {
                    vec![body.clone(), [body, separator, vec![itself]].concat()]
                }
                (Lists::Left, false) => {
                    vec![body.clone(), [vec![itself], separator, body].concat()]
                }
            },
        };
        for symbols in choices {
            for symbol in symbols {
                lowering.plain.push(symbol, position);
            }
            lowering.close_production(rule, position, position + 1)?;
        }
        lowering.plain.bnf.close_nonterminal();
    }
    if resolved.has_levels() {
        precedence::assign(resolved, &mut lowering.plain);
    }
    Ok(lowering.plain)
}

/// What a word that names `symbol` stands for when it is given this many `arguments`.
fn meaning(resolved: &Resolved<'_>, symbol: Option<SymbolId>, arguments: usize) -> SymbolId {
    match symbol {
        Some(symbol) if symbol.is_terminal() => symbol,
        Some(symbol) if resolved.nonterminals[symbol.index()].takes(arguments) => symbol,
        _ => ANY_TERMINAL,
    }
}

impl Lowering<'_> {
    fn close_production(&mut self, rule: RuleId, start: u32, end: u32) -> Result<(), Overflow> {
        self.plain.close_production(Provenance {
            rule,
            start,
            end,
            tail: Tail::None,
            precedence: Precedence::None,
            has_operand_precedence: false,
        });
        limits::PRODUCTIONS.check_at(self.plain.provenance.len(), rule, limits::DIVIDE)?;
        limits::RHS_SYMBOLS.check_at(self.plain.bnf.rhs.items().len(), rule, limits::DIVIDE)
    }

    fn rule(&mut self, nonterminal: NonTerminalId, arguments: &[SymbolId]) -> Result<(), Overflow> {
        let mut symbols: Vec<SymbolId> = Vec::new();
        for rule in self.resolved.nonterminals[nonterminal.index()]
            .alternatives
            .clone()
            .map(RuleId::new)
        {
            let items = self.resolved.alternatives[rule.index()]
                .alternative
                .items
                .as_slice();
            // A group that is the whole alternative needs no synthetic nonterminal.
            if let [only] = items
                && let ItemKind::Group(choices) = &only.unnamed().kind
            {
                for choice in choices {
                    let symbols = self.sequence(
                        choice,
                        ItemContext {
                            rule,
                            position: 0,
                            arguments,
                        },
                    )?;
                    for symbol in symbols {
                        self.plain.push(symbol, 0);
                    }
                    self.close_production(rule, 0, 1)?;
                }
                continue;
            }
            for (position, item) in (0..).zip(items) {
                if let ItemKind::Word(word) = item.kind {
                    self.plain.push(self.bare_meanings[word.index()], position);
                } else {
                    self.item(
                        item,
                        ItemContext {
                            rule,
                            position,
                            arguments,
                        },
                        &mut symbols,
                    )?;
                    for symbol in symbols.drain(..) {
                        self.plain.push(symbol, position);
                    }
                }
            }
            self.close_production(rule, 0, items.len() as u32)?;
        }
        Ok(())
    }

    fn sequence(
        &mut self,
        items: &[Item],
        place: ItemContext<'_>,
    ) -> Result<Vec<SymbolId>, Overflow> {
        let mut symbols: Vec<SymbolId> = Vec::new();
        for item in items {
            self.item(item, place, &mut symbols)?;
        }
        Ok(symbols)
    }

    /// Appends the symbols that stand for `item`.
    fn item(
        &mut self,
        item: &Item,
        place: ItemContext<'_>,
        symbols: &mut Vec<SymbolId>,
    ) -> Result<(), Overflow> {
        let symbol = match &item.kind {
            ItemKind::Word(word) => self.bare_meanings[word.index()],
            ItemKind::Parameter(position) => place.arguments[*position],
            ItemKind::Broken => ANY_TERMINAL,
            ItemKind::Named(_, inner) => return self.item(inner, place, symbols),
            ItemKind::Call(word, arguments) => {
                let callee = meaning(
                    self.resolved,
                    self.resolved.meanings[word.index()],
                    arguments.len(),
                );
                let arguments = arguments
                    .iter()
                    .map(|argument| self.one_symbol(argument, place))
                    .collect::<Result<_, _>>()?;
                let instance = callee.nonterminal().map_or(Ok(callee), |template| {
                    self.synthetic(Construct::Instance(template, arguments), place)
                })?;
                let caller = NonTerminalId::new(self.plain.bnf.nonterminal_count());
                self.plain.calls.insert((item.span, caller), instance);
                instance
            }
            ItemKind::Group(choices) => {
                let mut choices: Vec<Vec<SymbolId>> = choices
                    .iter()
                    .map(|choice| self.sequence(choice, place))
                    .collect::<Result<_, _>>()?;
                if let [only] = choices.as_mut_slice() {
                    symbols.append(only);
                    return Ok(());
                }
                self.synthetic(Construct::Group(choices), place)?
            }
            ItemKind::Optional(body) => match self.one_symbol(body, place)? {
                // Setting the flag twice would hide that `x??` is ambiguous.
                symbol if symbol.is_optional() => self
                    .synthetic(Construct::Group(vec![vec![symbol]]), place)?
                    .optional(),
                symbol => symbol.optional(),
            },
            ItemKind::List(list) => {
                let body = self.sequence(std::slice::from_ref(&list.body), place)?;
                let separator = self.sequence(list.separator.as_slice(), place)?;
                let symbol = self.synthetic(
                    Construct::List {
                        body: body.clone(),
                        separator: separator.clone(),
                    },
                    place,
                )?;
                let synthetic = NonTerminalId::new(symbol.index());
                let may_be_empty = list.may_be_empty;
                self.plain.lists.push(ListUse {
                    synthetic,
                    body,
                    separator,
                    may_be_empty,
                    rule: place.rule,
                    span: item.span,
                });
                if may_be_empty {
                    symbol.optional()
                } else {
                    symbol
                }
            }
        };
        symbols.push(symbol);
        Ok(())
    }

    fn one_symbol(&mut self, item: &Item, place: ItemContext<'_>) -> Result<SymbolId, Overflow> {
        let symbols = self.sequence(std::slice::from_ref(item), place)?;
        if let [only] = symbols[..] {
            Ok(only)
        } else {
            self.synthetic(Construct::Group(vec![symbols]), place)
        }
    }

    fn synthetic(
        &mut self,
        construct: Construct,
        place: ItemContext<'_>,
    ) -> Result<SymbolId, Overflow> {
        if let Some(&known) = self.known.get(&construct) {
            return Ok(known.into());
        }
        let synthetic = if let Construct::Instance(template, ref arguments) = construct {
            let first = RuleId::new(
                self.resolved.nonterminals[template.index()]
                    .alternatives
                    .start,
            );
            let instance = self.plain.synthetics.add_instance(first)?;
            self.plain.instances.push(Instance {
                template,
                synthetic: instance,
            });
            self.plain.arguments.push(arguments.clone());
            instance
        } else {
            self.plain.synthetics.add(place.rule)?
        };
        self.known.insert(construct.clone(), synthetic);
        self.queue.push_back(PendingSynthetic {
            construct,
            rule: place.rule,
            position: place.position,
        });
        Ok(synthetic.into())
    }
}

#[cfg(test)]
mod tests {
    use crate::compile::worked;

    #[test]
    fn equal_lists_share_a_synthetic_and_an_option_needs_none() {
        let lowered = worked::lowered("s:: a? b* (c | d) b+", |resolved, plain| {
            worked::show(resolved, &plain.bnf)
        });
        assert_eq!(lowered, "s:: a? h1? h2 h1 ; h1:: b h1? ; h2:: c | d");
    }
}
