//! ε-removal and the sets, beside `cfg` and cfgrammar.
//!
//! Each side starts from productions over numbered symbols. A last row has the whole of
//! `remove_epsilon` on our side: resolving names, checks, ε-removal, FIRST, FOLLOW and packing.

use std::collections::HashMap;

use cfg::Cfg;
use cfg::predict_sets::CfgSetsExt;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use grammar_core::__private::time_passes;
use grammar_core::Grammar;

use crate::grammars;
use crate::report::{Report, Target, time};

/// The written alternatives of a grammar without sugar, as a name and its symbols.
fn alternatives(grammar: &Grammar) -> Vec<(String, Vec<String>)> {
    let tables = grammar.remove_epsilon().expect("a valid grammar");
    let split = |&rule| {
        let spelling = tables.display_rule(rule).to_string();
        let (lhs, rhs) = spelling.split_once(":: ").expect("a rule");
        (
            lhs.to_owned(),
            rhs.split(' ')
                .filter(|&word| word != "eps")
                .map(str::to_owned)
                .collect(),
        )
    };
    tables.rules().iter().map(split).collect()
}

fn to_cfg(alternatives: &[(String, Vec<String>)]) -> Cfg {
    let mut cfg = Cfg::new();
    let mut symbols: HashMap<&str, cfg::Symbol> = HashMap::new();
    for (lhs, rhs) in alternatives {
        let ids: Vec<_> = [lhs]
            .into_iter()
            .chain(rhs)
            .map(|name| *symbols.entry(name).or_insert_with(|| cfg.next_sym(None)))
            .collect();
        cfg.rule(ids[0]).rhs(&ids[1..]);
    }
    cfg.set_roots([symbols[alternatives[0].0.as_str()]]);
    cfg
}

fn to_yacc(alternatives: &[(String, Vec<String>)]) -> YaccGrammar {
    let mut numbers: HashMap<&str, usize> = HashMap::new();
    for name in alternatives.iter().map(|(lhs, _)| lhs) {
        let next = numbers.len();
        numbers.entry(name).or_insert(next);
    }
    let symbol = |name: &String| {
        numbers.get(name.as_str()).map_or_else(
            || format!("\"{}\" ", name.escape_unicode()),
            |number| format!("n{number} "),
        )
    };
    let rules: String = alternatives
        .iter()
        .map(|(lhs, rhs)| {
            format!(
                "{}: {};\n",
                symbol(lhs),
                rhs.iter().map(symbol).collect::<String>()
            )
        })
        .collect();
    YaccGrammar::new(
        YaccKind::Original(YaccOriginalActionKind::NoAction),
        &format!("%start n0\n%%\n{}", rules.replace('\\', "")),
    )
    .expect("valid yacc")
}

pub fn run(report: &mut Report) {
    let (name, text) = grammars::large();
    let grammar: Grammar = text.parse().expect("a valid grammar");
    let alternatives = alternatives(&grammar);
    let (cfg, yacc) = (to_cfg(&alternatives), to_yacc(&alternatives));

    let passes = || time_passes(&grammar).expect("a grammar within the limits");
    let both_sets = |cfg: &Cfg| {
        let first = cfg.first_sets();
        (cfg.follow_sets_with_first(&first), first)
    };
    let [epsilon, cfg_epsilon, whole, sets, cfg_sets, yacc_sets] = report.quickest([
        &|| passes().epsilon,
        &|| {
            time(cfg.clone(), |mut cfg| {
                (cfg.binarize_and_eliminate_nulling_rules(), cfg)
            })
        },
        &|| time(&grammar, Grammar::remove_epsilon),
        &|| passes().sets,
        &|| time(&cfg, both_sets),
        // `follows` works out the FIRST sets itself.
        &|| time(&yacc, YaccGrammar::follows),
    ]);
    report.compare(
        &format!("ε-removal of {name}, beside `cfg`"),
        epsilon,
        cfg_epsilon,
        Target::AtLeast(10.0),
    );
    report.compare(
        "Its FIRST and FOLLOW, beside `cfg`",
        sets,
        cfg_sets,
        Target::AtLeast(100.0),
    );
    report.compare(
        "The same, beside cfgrammar",
        sets,
        yacc_sets,
        Target::AtLeast(1.0),
    );
    report.compare(
        "All of `remove_epsilon`, beside `cfg`'s ε-removal alone",
        whole,
        cfg_epsilon,
        Target::AtLeast(3.0),
    );
}
