//! Hands a Bison grammar to the builder, in a form that prints as our notation and compiles without
//! a warning.

use super::reader::{BisonAlternative, BisonFile, Spelling, SymbolUse};
use crate::compile::analysis::derives;
use crate::compile::diagnostic::{Allowed, Diagnostic, DiagnosticKind, Span};
use crate::compile::maps::IndexSet;
use crate::compile::notation::builder::GrammarBuilder;
use crate::compile::notation::token::is_reserved;
use crate::compile::notation::written::{
    Alternative, Attributes, Declaration, Level, Mention, WordId,
};
use crate::compile::resolve::levels::NO_LEVEL;
use crate::util::graph::{Graph, reachable};

/// What is known of each symbol, by its index.
struct Facts {
    words: Vec<WordId>,
    has_rule: Vec<bool>,
    has_level: Vec<bool>,
    is_in_a_rule: Vec<bool>,
    is_in_a_prec: Vec<bool>,
}

impl Facts {
    fn mention(&self, SymbolUse { symbol, span }: SymbolUse) -> Mention {
        Mention {
            word: self.words[symbol],
            span,
        }
    }
}

fn allowing(kind: DiagnosticKind, is_needed: bool) -> Allowed {
    if is_needed {
        Allowed::default().with(kind)
    } else {
        Allowed::default()
    }
}

pub(super) fn import(
    file: &BisonFile,
    builder: &mut GrammarBuilder<'_>,
    errors: &mut Vec<Diagnostic>,
) {
    let marked = |uses: &mut dyn Iterator<Item = &SymbolUse>| {
        let mut marks: Vec<bool> = vec![false; file.symbols.len()];
        for used in uses {
            marks[used.symbol] = true;
        }
        marks
    };
    let facts = Facts {
        words: words(file, builder),
        has_rule: file.heads(),
        has_level: marked(&mut file.levels.iter().flat_map(|level| &level.members)),
        is_in_a_rule: marked(
            &mut file
                .productions
                .iter()
                .flat_map(|production| &production.symbols),
        ),
        is_in_a_prec: marked(
            &mut file
                .productions
                .iter()
                .flat_map(|production| &production.prec),
        ),
    };
    for start in file
        .starts
        .iter()
        .filter(|start| !facts.has_rule[start.symbol])
    {
        let message = format!(
            "the start `{}` has no rule",
            builder.text(facts.words[start.symbol])
        );
        errors.push(DiagnosticKind::UndefinedName.at(
            start.span,
            message,
            "name a rule after `%start`",
        ));
    }
    builder.require_declarations();
    builder.add_directives(file.directives);
    terminals(file, &facts, builder);
    for level in &file.levels {
        let is_used = |member: &&SymbolUse| {
            facts.is_in_a_rule[member.symbol] || facts.is_in_a_prec[member.symbol]
        };
        // A member that is neither used nor declared is no part of the grammar.
        let kept = level.members.iter().filter(|member| {
            is_used(member)
                || file.symbols[member.symbol].is_declared && !file.symbols[member.symbol].is_end
        });
        let allowed = allowing(
            DiagnosticKind::UnusedLevel,
            !kept.clone().all(|member| is_used(&member)),
        );
        let members: Vec<Mention> = kept.map(|&member| facts.mention(member)).collect();
        if !members.is_empty() {
            builder.level(Level {
                associativity: level.associativity,
                members,
                allowed,
                span: level.span,
            });
        }
    }
    rules(file, &facts, builder);
}

/// By symbol: its word. A name stays as it is, unless it has a `.` or a `-`, or our notation keeps
/// it for itself.
fn words(file: &BisonFile, builder: &mut GrammarBuilder<'_>) -> Vec<WordId> {
    let is_fit = |name: &str| !name.contains(['.', '-']) && !is_reserved(name) && name != NO_LEVEL;
    let mut taken: IndexSet<String> = IndexSet::default();
    let mut characters: IndexSet<&str> = IndexSet::default();
    for symbol in &file.symbols {
        match &symbol.spelling {
            Spelling::Name(name) => {
                taken.insert(name.clone());
            }
            Spelling::Character(text) => {
                characters.insert(text);
            }
            Spelling::Text(_) => {}
        }
    }
    let mut fresh = |mut name: String| {
        while !is_fit(&name) || !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    let mut words: Vec<WordId> = Vec::new();
    for symbol in &file.symbols {
        let mention = match &symbol.spelling {
            Spelling::Name(name) if is_fit(name) => builder.name(name, symbol.span),
            Spelling::Name(name) => {
                let name = fresh(name.replace(['.', '-'], "_"));
                builder.name(&name, symbol.span)
            }
            // To us `"("` is the literal `'('`, and `""` is none, so these need names.
            Spelling::Text(text) if text.is_empty() || characters.contains(text.as_str()) => {
                let code = text.chars().next().map_or(0, u32::from);
                builder.name(&fresh(format!("STRING_{code:X}")), symbol.span)
            }
            Spelling::Character(text) | Spelling::Text(text) => builder.literal(text, symbol.span),
        };
        words.push(mention.word);
    }
    words
}

fn terminals(file: &BisonFile, facts: &Facts, builder: &mut GrammarBuilder<'_>) {
    for (index, symbol) in file.symbols.iter().enumerate() {
        let is_used = facts.is_in_a_rule[index];
        let is_built_in = symbol.is_end
            || file.is_error(index)
            || symbol.spelling == Spelling::Name(String::from("YYUNDEF"));
        let is_token = symbol.is_declared
            || is_built_in
            || facts.has_level[index]
            || facts.is_in_a_prec[index] && !facts.has_rule[index]
            || !matches!(symbol.spelling, Spelling::Name(_));
        let mention = facts.mention(SymbolUse {
            symbol: index,
            span: symbol.span,
        });
        if builder.written().words[mention.word].is_literal
            || !is_token
            || !is_used && (is_built_in || !symbol.is_declared)
        {
            continue;
        }
        if symbol.is_end {
            let message = format!(
                "`{}` is the end of the input, but stands where more could follow, so it is an \
                 ordinary terminal here",
                builder.text(mention.word)
            );
            builder.warn(DiagnosticKind::EndOfInput.at(
                symbol.span,
                message,
                "let your lexer give it as its last token where the grammar needs it",
            ));
        }
        let alias = symbol
            .alias
            .as_ref()
            .filter(|alias| alias.chars().count() > 1)
            .map(|alias| builder.literal(alias, symbol.span));
        // To Bison, `"("` and `'('` are two tokens, so such an alias is only used in messages.
        let sign = symbol
            .alias
            .as_ref()
            .filter(|sign| sign.chars().count() == 1 && *sign != "\n");
        let description = sign.map(|sign| (format!("`{sign}`"), symbol.span));
        let attributes = Attributes {
            allowed: allowing(DiagnosticKind::UnusedTerminal, !is_used),
            description,
            ..Attributes::default()
        };
        builder.terminal(Declaration::new(Some(mention), alias, attributes));
    }
}

/// By symbol: whether the rule can be empty at the end of an alternative that has a precedence, as
/// `opt` is in `e: e '+' e opt`. Bison then has to reduce the empty alternative, which has no
/// precedence. Our table would use that of `'+'` instead.
fn empty_endings(file: &BisonFile, has_level: impl Fn(&BisonAlternative) -> bool) -> Vec<bool> {
    let is_nullable = derives::fixpoint(&file.bnf(|_| true), |_, _| true).holds;
    let ending = |production: &BisonAlternative| {
        production
            .symbols
            .iter()
            .rev()
            .map(|used| used.symbol)
            .take_while(|&symbol| is_nullable[symbol])
            .collect::<Vec<_>>()
    };
    let inside = file.productions.iter().flat_map(|production| {
        ending(production)
            .into_iter()
            .map(|symbol| (production.head.symbol as u32, symbol as u32))
    });
    reachable(
        &Graph::grouped(file.symbols.len(), &inside.collect::<Vec<_>>()),
        file.productions
            .iter()
            .filter(|production| has_level(production))
            .flat_map(ending),
    )
}

fn rules(file: &BisonFile, facts: &Facts, builder: &mut GrammarBuilder<'_>) {
    // By symbol: whether it is a rule such as `op: '+' | '-'`. In our notation that gives its
    // precedence to the alternatives that use it, and in Bison's it does not.
    let mut all_single: Vec<bool> = facts.has_rule.clone();
    for BisonAlternative { head, symbols, .. } in &file.productions {
        all_single[head.symbol] &= symbols.len() == 1;
    }
    let units = file
        .productions
        .iter()
        .filter(|production| all_single[production.head.symbol]);
    let users: Vec<(u32, u32)> = units
        .map(|unit| (unit.symbols[0].symbol as u32, unit.head.symbol as u32))
        .collect();
    let with_level = (0..file.symbols.len()).filter(|&symbol| facts.has_level[symbol]);
    let any_level = reachable(&Graph::grouped(file.symbols.len(), &users), with_level);
    let last_has_level = |production: &BisonAlternative| {
        production
            .symbols
            .iter()
            .rfind(|used| !facts.has_rule[used.symbol])
            .is_some_and(|last| facts.has_level[last.symbol])
    };
    let ends_a_level = empty_endings(file, |production| {
        production.prec.is_some() || last_has_level(production)
    });
    let is_reachable = file.reachable();
    let mut is_defined = vec![false; file.symbols.len()];
    for run in file
        .productions
        .chunk_by(|left, right| left.head.symbol == right.head.symbol)
    {
        let alternatives = run
            .iter()
            .map(
                |production @ BisonAlternative {
                     head,
                     symbols,
                     prec,
                     span,
                 }| {
                    let has_own_level = last_has_level(production);
                    let would_borrow = !has_own_level
                        && symbols
                            .iter()
                            .any(|used| all_single[used.symbol] && any_level[used.symbol])
                        || symbols.is_empty() && ends_a_level[head.symbol];
                    let prec = match *prec {
                        Some(prec) if facts.has_level[prec.symbol] => Some(facts.mention(prec)),
                        _ => (would_borrow || has_own_level && (prec.is_some() || file.needs_prec))
                            .then(|| builder.name(NO_LEVEL, *span)),
                    };
                    Alternative {
                        prec,
                        ..Alternative::new(
                            symbols
                                .iter()
                                .map(|&used| facts.mention(used).into())
                                .collect(),
                            *span,
                        )
                    }
                },
            )
            .collect();
        let head = run[0].head;
        let is_continued = std::mem::replace(&mut is_defined[head.symbol], true);
        let start: Option<Span> = file
            .starts
            .iter()
            .find(|start| start.symbol == head.symbol && !is_continued)
            .map(|start| start.span);
        let allowed = allowing(DiagnosticKind::Unreachable, !is_reachable[head.symbol])
            .union(allowing(DiagnosticKind::ScatteredRule, is_continued));
        builder.rule(
            facts.mention(head),
            Vec::new(),
            Attributes {
                start,
                allowed,
                ..Attributes::default()
            },
            alternatives,
        );
    }
}
