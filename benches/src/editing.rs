//! Text that is not valid yet, suggestions, and the cursor on rules with parameters.

use grammar_core::{Descent, Grammar, Options};

use crate::documents::{document, real_file, records};
use crate::json_text::terminals;
use crate::report::{Report, Target, time};

grammar_macro::grammar! {
    #[grammar(shift_reduce, descent)]
    mod g {
        terminals { #[regex("[a-z]+")] name, #[regex("[0-9]+")] number }
        file:: block<field>*
        block<X>:: name '{' X* '}'
        field:: path<name> '=' path<number> ';' | block<field>
        path<X>:: X ++ '.'
    }
}

use g::{GRAMMAR, Language, NonTerminal, PARSER, Rule, Terminal};

fn path(p: &mut Descent<'_, Language>, part: Terminal) {
    let start = p.mark();
    while p.expect(part) && p.eat(Terminal::Dot) {}
    p.close(start, Rule::path_1);
}

fn block(p: &mut Descent<'_, Language>) {
    let start = p.mark();
    p.expect(Terminal::name);
    p.expect(Terminal::LBrace);
    while p.at(Terminal::name) {
        let start = p.mark();
        if p.peek(1) == Some(Terminal::LBrace) {
            p.nested(block);
            p.close(start, Rule::field_2);
        } else {
            path(p, Terminal::name);
            p.expect(Terminal::Eq);
            path(p, Terminal::number);
            p.expect(Terminal::Semicolon);
            p.close(start, Rule::field_1);
        }
    }
    p.expect(Terminal::RBrace);
    p.close(start, Rule::block_1);
}

fn valid_text(report: &mut Report) {
    let text = "message { a.b = 1; inner { name = 2.3; other = 4; } last = 5; }\n".repeat(20_000);
    let by_hand = |text: &str| {
        let mut p = GRAMMAR.descent_text(text);
        let start = p.mark();
        while p.at(Terminal::name) {
            block(&mut p);
        }
        p.close(start, Rule::file_1);
        assert!(p.finish().errors().is_empty());
    };
    let [cursor, ready, suggesting, checking] = report.quickest([
        &|| time(text.as_str(), by_hand),
        &|| {
            time(&text, |text| {
                assert!(
                    PARSER
                        .parse_text(NonTerminal::file, text)
                        .errors()
                        .is_empty()
                )
            })
        },
        &|| {
            time(&text, |text| {
                PARSER.suggest(NonTerminal::file, text, text.len())
            })
        },
        &|| {
            time(&text, |text| {
                PARSER.check_text(NonTerminal::file, text).unwrap()
            })
        },
    ]);
    report.compare(
        "The cursor on rules with parameters, beside `parse_text`",
        cursor,
        ready,
        Target::AtMost(1.5),
    );
    report.compare(
        "`suggest` at the end of a valid text, beside `check_text`",
        suggesting,
        checking,
        Target::AtMost(2.0),
    );
}

/// `parse_text` on `invalid` with its errors shown, beside a `valid` text of the same length.
fn invalid_text(report: &mut Report, name: &str, grammar: &str, [valid, invalid]: [&str; 2]) {
    let (grammar, invalid): (Grammar, &str) = (grammar.parse().unwrap(), &invalid[..valid.len()]);
    for (table, options) in [
        ("predictive", Options::new().predictive(true)),
        ("shift_reduce", Options::new().shift_reduce(true)),
        ("generalized", Options::new().generalized(true)),
    ] {
        let Ok(tables) = grammar.compile(options) else {
            continue;
        };
        let parse = |text: &str| {
            tables
                .parser()
                .unwrap()
                .parse_text(tables.start(), text)
                .into_tree(text)
        };
        let [bad, good] = report.quickest([
            &|| time(invalid, |text| parse(text).unwrap_err().to_string()),
            &|| time(valid, |text| parse(text).unwrap()),
        ]);
        report.compare(
            &format!("{name} with `{table}`, beside a valid text"),
            bad,
            good,
            Target::AtMost(8.0),
        );
    }
}

/// PostgreSQL's grammar with a pattern for each named terminal, and 1 MB of its valid sentences.
fn sql() -> Option<(String, String)> {
    let folder = std::path::PathBuf::from(std::env::var_os("GRAMMAR_CORPUS")?).join("precedence");
    let [rules, sentences] = ["bnf", "sentences"].map(|kind| {
        std::fs::read_to_string(folder.join("postgresql").with_extension(kind)).unwrap()
    });
    let tables = rules.parse::<Grammar>().unwrap().remove_epsilon().unwrap();
    let names = tables
        .terminals()
        .iter()
        .map(|&terminal| tables.spelling(terminal));
    let entry = |name: &str| match name {
        "IDENT" => String::from("#[regex(\"IDENT|[a-z]+\")] IDENT,"),
        _ => format!("{name} = \"{name}\","),
    };
    let entries: String = names
        .filter(|name| name.starts_with(char::is_alphabetic))
        .map(entry)
        .collect();
    let declared = rules.find("terminals").map_or(0..0, |start| {
        start..start + rules[start..].find('}').unwrap() + 1
    });
    let grammar = format!(
        "terminals {{ {entries} }} {}{}",
        &rules[..declared.start],
        &rules[declared.end..]
    );
    let valid = sentences
        .lines()
        .filter_map(|line| line.strip_prefix("ok\t"))
        .cycle();
    let mut text = String::new();
    for sentence in valid {
        text += &(sentence.replace('\'', "") + " ;\n");
        if text.len() > 1_000_000 {
            break;
        }
    }
    Some((grammar, text))
}

pub fn run(report: &mut Report) {
    valid_text(report);
    let rules = r#"value:: '{' (string ':' value) ** ',' '}' | '[' value ** ',' ']' | string | number | "true" | "false" | "null""#;
    let valid = real_file().unwrap_or_else(|| document(records));
    let invalid = format!("[{}", "1 ".repeat(valid.len()));
    invalid_text(
        report,
        "JSON of `[1 1 1 …`",
        &[terminals(), rules].concat(),
        [&valid, &invalid],
    );
    let Some((grammar, valid)) = sql() else {
        return report.skip("HTML as SQL", "GRAMMAR_CORPUS is not set");
    };
    let html = "<div class=\"row\"><a href=\"/docs/index.html\">read (more), or not</a></div>\n"
        .repeat(20_000);
    invalid_text(report, "HTML as SQL", &grammar, [&valid, &html]);
}
