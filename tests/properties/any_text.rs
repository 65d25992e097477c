//! What must hold for any text at all. The property tests and the fuzz target both check it.

use grammar_core::{Error, Grammar, Loaded, Options, Production, Symbol, Tables, TerminalId};

use crate::by_table;

/// The text gives errors that print, or tables that read back and whose parses restore.
pub fn check(read: Result<Grammar, Error>, options: Options) {
    let grammar = match read {
        Ok(grammar) => grammar,
        Err(error) => return assert!(error.to_string().starts_with("error: ")),
    };
    let reread: Grammar = grammar.to_string().parse().unwrap();
    assert_eq!(reread.to_string(), grammar.to_string());

    let diagnostics = grammar.check(options.clone());
    assert!(
        diagnostics
            .iter()
            .all(|diagnostic| diagnostic.to_string().contains("\nhelp: "))
    );
    let tables = match grammar.compile(options.clone()) {
        Ok(tables) => tables,
        Err(error) => {
            assert!(error.to_string().starts_with("error: "));
            return assert!(
                diagnostics
                    .iter()
                    .any(|diagnostic| !diagnostic.is_warning())
            );
        }
    };
    let printed = tables.to_string();
    assert_eq!(
        reread.compile(options.clone()).unwrap().to_string(),
        printed
    );
    let emitted = printed
        .parse::<Grammar>()
        .unwrap()
        .remove_epsilon()
        .unwrap();
    assert_eq!(emitted.accepts_empty(), tables.accepts_empty());
    assert!(
        tables
            .productions()
            .all(|production| !production.rhs().is_empty())
    );

    for stride in 1..4 {
        if let Some((parse, tokens)) = derive(&tables, stride) {
            assert_eq!(
                tables
                    .restore_top_down(tables.start(), parse)
                    .unwrap()
                    .root()
                    .tokens(),
                0..tokens
            );
        }
    }
    if tables.parser().is_some() {
        let is_resolved = options.clone().greedy(false).prefer_first(false) != options
            || ["greedy", "preferred", "precedence"]
                .iter()
                .any(|word| reread.to_string().contains(word));
        parse(
            &tables,
            is_resolved,
            options.clone().generalized(false) != options,
        );
    }
    if options.clone().descent(false) != options {
        descend(&tables);
    }
}

/// A short leftmost derivation that steps through the productions by `stride`, and its number of
/// tokens.
fn derive(tables: &Tables<Loaded>, stride: usize) -> Option<(Vec<Production<'_, Loaded>>, usize)> {
    let mut pending = vec![Symbol::NonTerminal(tables.nonterminal(tables.start()))];
    let (mut parse, mut tokens) = (Vec::new(), 0);
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(_) => tokens += 1,
            Symbol::NonTerminal(_) if parse.len() == 100 => return None,
            Symbol::NonTerminal(nonterminal) => {
                let choices = nonterminal.productions();
                let production =
                    choices.get((stride * parse.len() + stride).checked_rem(choices.len())?)?;
                pending.extend(production.rhs().rev());
                parse.push(production);
            }
        }
    }
    Some((parse, tokens))
}

/// The parser accepts sentences of the written grammar, unless a conflict was resolved. Any part of
/// one gives a tree, however its tokens are handed over.
fn parse(tables: &Tables<Loaded>, is_resolved: bool, forks: bool) {
    let parser = tables.parser().unwrap();
    let accepts = |input: &[TerminalId]| match forks {
        true => parser.check(tables.start(), input.iter().copied()).is_ok(),
        false => by_table::tree(tables, input).is_some(),
    };
    let sentences = tables.sentences();
    for sentence in (0..3).filter_map(|seed| sentences.random(tables.start(), seed, 30).ok()) {
        assert!(accepts(&sentence) || is_resolved);
        for part in sentence
            .chunks(4)
            .chain([&sentence[..sentence.len() / 2], &sentence])
        {
            let parse = parser.parse(tables.start(), part.iter().copied());
            assert_eq!(parse.errors().is_empty(), accepts(part));
            assert!(
                parse
                    .ambiguities()
                    .iter()
                    .all(|found| forks && found.node().rule().is_some())
            );

            let spanned = part.iter().copied().zip((0..).map(|at| at..at + 1));
            let asked = parser.parse_with(tables.start(), spanned.clone(), |lexer, _| lexer.next());
            assert_eq!(asked.errors(), parse.errors());
            let mut parsing = parser.begin(tables.start());
            let is_taken = spanned
                .into_iter()
                .all(|(terminal, span)| parsing.push(terminal, span).is_ok());
            assert_eq!(
                parsing.finish().errors().is_empty() && is_taken,
                accepts(part)
            );
        }
    }
}

/// Calls that take no notice of the grammar still give a tree of a start.
fn descend(tables: &Tables<Loaded>) {
    let Ok(sentence) = tables.sentences().random(tables.start(), 0, 30) else {
        return;
    };
    let mut p = tables.descent(sentence.iter().copied().zip((0..).map(|at| at..at + 1)));
    let mut marks = vec![p.mark()];
    for (step, &rule) in tables.rules().iter().cycle().take(20).enumerate() {
        match step % 5 {
            0 => p.parse(tables.start()),
            1 => _ = p.expect(tables.terminals()[step % tables.terminals().len()]),
            _ => p.bump(),
        }
        marks.push(p.mark());
        p.close(marks[step * step % marks.len()], rule);
    }
    let root = p.finish().tree().root().nonterminal();
    assert!(tables.starts().any(|start| Some(start) == root));
}
