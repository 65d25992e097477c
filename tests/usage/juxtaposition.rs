//! The help for operands that stand side by side gives the usual grouping when it is followed.

use grammar_core::Options;

use crate::support::{all_tables, bracketed, compile, diagnostics};

/// `rules`, with the block and each `%prec` that `help` gives.
fn followed(rules: &str, help: &str) -> String {
    let quoted: Vec<&str> = help.split('`').skip(1).step_by(2).collect();
    let mut rules = format!("{rules} |");
    for pair in quoted
        .windows(2)
        .filter(|pair| pair[0].starts_with("%prec "))
    {
        let alternative = pair[1].strip_prefix("e::").unwrap();
        rules = rules.replacen(
            &format!("{alternative} |"),
            &format!("{alternative} {} |", pair[0]),
            1,
        );
    }
    format!("{} {}", quoted[0], rules.trim_end_matches('|'))
}

/// The grouping of `input`, without the brackets around single tokens and around the whole.
fn grouping(grammar: &str, options: Options, input: &str) -> String {
    let tables = compile(grammar, options);
    let parse = tables
        .parser()
        .unwrap()
        .parse(tables.start(), crate::support::tokens(&tables, input));
    let mut parts: Vec<String> = Vec::new();
    for node in parse.into_result().unwrap().bottom_up() {
        let inside = parts.split_off(parts.len() - node.children().len());
        parts.push(match (node.terminal(), inside.len()) {
            (Some(_), _) => node.name().replace(['\'', '"'], ""),
            (None, 1) => inside.concat(),
            (None, _) => format!("({})", inside.join(" ")),
        });
    }
    parts[0][1..parts[0].len() - 1].to_owned()
}

#[test]
fn the_help_gives_the_usual_trees() {
    const SEARCH: &str = r#"e:: e "or" e | e "and"? e | '-' e | 'a' | 'b' | 'c' | '[' e ']'"#;
    const SEARCH_TREES: &[&str] = &[
        "(- a) b",
        "(- a) (- b)",
        "(a b) or c",
        "a or (b c)",
        "(a and b) c",
        "(a b) and c",
    ];
    let cases: [(&str, &str, &[&str]); 6] = [
        (
            r#"precedence { left "or"; left "and"; right '-'; }"#,
            SEARCH,
            SEARCH_TREES,
        ),
        ("", SEARCH, SEARCH_TREES),
        ("", "e:: e e | 'a' | 'b' | 'c'", &["(a b) c"]),
        (
            "",
            "e:: e '/' e | e e | e '*' | e '?' | 'a' | 'b'",
            &["a (b *)", "a (b ?)", "(a b) / (a b)", "((a *) b) a"],
        ),
        (
            "",
            "e:: e '+' e | e e | \"fn\" 'a' '.' e | '!' e | 'a' | 'b'",
            &["(a b) + (a b)", "fn a . (a b)", "(! a) b"],
        ),
        (
            "",
            "e:: e '+' e | e atom | atom | '!' e | 'c' ; atom:: 'a' | 'b'",
            &["a + (a b)", "(a b) + a", "(a b) a"],
        ),
    ];
    for (block, rules, trees) in cases {
        for options in all_tables() {
            let found = diagnostics(&format!("{block} {rules}"), options.clone());
            let help = found[0].help();
            assert!(
                found.iter().all(|at| !at.help().contains("greedy")),
                "{found:#?}"
            );
            let fixed = followed(rules, help);
            assert_eq!(diagnostics(&fixed, options.clone()), [], "{help}");
            for &tree in trees {
                let input = tree.replace(['(', ')'], "");
                assert_eq!(grouping(&fixed, options.clone(), &input), tree, "{help}");
            }
        }
    }
}

#[test]
fn an_operator_that_is_both_infix_and_prefix_needs_a_rule_for_the_operands() {
    let options = Options::new().shift_reduce(true);
    let found = diagnostics("e:: e '-' e | '-' e | e e | 'a'", options.clone());
    assert!(
        found.iter().all(|at| !at.help().contains("greedy")),
        "{found:#?}"
    );
    let rule = found
        .iter()
        .find_map(|at| at.help().split("as in `").nth(1)?.split('`').next());
    let fixed = format!(
        "precedence {{ left '-'; }} {} ; operand:: 'a'",
        rule.unwrap()
    );
    assert_eq!(
        bracketed(&compile(&fixed, options), "a a - a").unwrap(),
        "(((a) (a)) - ((a)))"
    );
}
