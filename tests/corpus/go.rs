//! The grammar of Go's specification as it stands, and the slips that people make in real files.

use std::collections::{BTreeSet, HashMap};

use grammar_core::{Grammar, Loaded, Node, Options, Tables, TerminalId, Tree, Vocabulary};

use super::read;

#[cfg(corpus)]
include!(concat!(env!("OUT_DIR"), "/go.rs"));

struct File<T> {
    path: String,
    terminals: Vec<T>,
    /// What Go's own parser finds, each as `kind:start:end`.
    nodes: BTreeSet<String>,
}

fn files<V: Vocabulary>(tables: &Tables<V>) -> Vec<File<V::Terminal>> {
    let terminals: HashMap<&str, V::Terminal> = tables
        .terminals()
        .iter()
        .map(|&terminal| (tables.spelling(terminal), terminal))
        .collect();
    let file = |line: &str| {
        let fields: Vec<&str> = line.split('\t').collect();
        File {
            path: fields[0].to_owned(),
            terminals: fields[1]
                .split_whitespace()
                .map(|word| terminals[word])
                .collect(),
            nodes: fields[2].split_whitespace().map(String::from).collect(),
        }
    };
    read("go/files.sentences").lines().map(file).collect()
}

fn compile(file: &str, options: Options) -> Tables<Loaded> {
    read(file)
        .parse::<Grammar>()
        .unwrap()
        .compile(options)
        .unwrap()
}

fn assert_nodes<V: Vocabulary>(tables: &Tables<V>) {
    let describe = |node: Node<'_, V>| {
        let kind = match (node.name(), node.child(1).map(Node::name)) {
            ("Conversion", _) | ("PrimaryExpr", Some("Arguments")) => "call",
            ("Expression", Some("binary_op")) => "binary",
            ("IfStmt", _) => "if",
            ("FunctionLit", _) => "func",
            _ => return None,
        };
        Some(format!(
            "{kind}:{}:{}",
            node.tokens().start,
            node.tokens().end
        ))
    };
    let start = tables.nonterminal_named("SourceFile").unwrap();
    let files = files(tables);
    assert_eq!(files.len(), 224);
    for File {
        path,
        terminals,
        nodes,
    } in files
    {
        assert_eq!(
            tables
                .parser()
                .unwrap()
                .check(start, terminals.iter().copied()),
            Ok(()),
            "{path}"
        );
        let tree = tables
            .parser()
            .unwrap()
            .parse(start, terminals)
            .into_result()
            .unwrap();
        let found: BTreeSet<String> = tree.top_down().filter_map(describe).collect();
        assert_eq!(&found ^ &nodes, BTreeSet::new(), "{path}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn the_specification_gives_the_nodes_of_gos_own_parser() {
    #[cfg(corpus)]
    assert_nodes(specification::GRAMMAR);
    assert_nodes(&compile(
        "go/specification.bnf",
        Options::new().generalized(true),
    ));
}

fn functions(tree: &Tree<'_, Loaded>) -> usize {
    let declarations = tree.root().children().filter_map(|child| child.child(0));
    declarations
        .filter(|node| ["FunctionDecl", "MethodDecl"].contains(&node.name()))
        .count()
}

/// Of the files that one slip makes invalid, the percentages that give one error and keep every
/// function, and that get their tokens back. Each file is tried with several seeds.
fn shares(
    tables: &Tables<Loaded>,
    files: &[File<TerminalId>],
    literal: &str,
    is_doubled: bool,
) -> [usize; 2] {
    const SEEDS: u64 = 3;
    let parser = tables.parser().unwrap();
    let start = tables.nonterminal_named("SourceFile").unwrap();
    let mut invalid = 0;
    let mut good = [0; 2];
    let mut random: u64 = 2026;
    for File { terminals, .. } in files {
        let places: Vec<usize> = (0..terminals.len())
            .filter(|&at| Some(terminals[at]) == tables.terminal_for_literal(literal))
            .collect();
        let wanted = functions(parser.parse(start, terminals.iter().copied()).tree());
        for _ in (0..SEEDS).filter(|_| !places.is_empty()) {
            random = random
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let at = places[(random >> 33) as usize % places.len()];
            let mut slipped = terminals.clone();
            slipped.splice(at..=at, vec![terminals[at]; 2 * usize::from(is_doubled)]);
            let parse = parser.parse(start, slipped);
            if !parse.errors().is_empty() {
                invalid += 1;
                good[0] +=
                    usize::from(parse.errors().len() == 1 && functions(parse.tree()) == wanted);
                good[1] += usize::from(
                    parse
                        .tree()
                        .bottom_up()
                        .filter_map(Node::terminal)
                        .eq(terminals.iter().copied()),
                );
            }
        }
    }
    good.map(|count| 100 * count / invalid)
}

fn assert_recovers(tables: &Tables<Loaded>) {
    let files = files(tables);
    let slips = [
        ("}", false, 0),
        (",", false, 75),
        (")", false, 75),
        (")", true, 85),
        ("}", true, 70),
    ];
    let results = slips.map(|(literal, is_doubled, least)| {
        let [one_error, restored] = shares(tables, &files, literal, is_doubled);
        println!(
            "`{literal}` {}: {one_error}% and {restored}%",
            if is_doubled { "doubled" } else { "missing" }
        );
        one_error >= 95 && restored >= least
    });
    assert_eq!(results, [true; 5]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn slips_are_repaired_with_the_rewritten_grammar() {
    assert_recovers(&compile(
        "go/rewritten.bnf",
        Options::new().shift_reduce(true),
    ));
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn slips_are_repaired_with_the_specification() {
    assert_recovers(&compile(
        "go/specification.bnf",
        Options::new().generalized(true),
    ));
}
