use std::fs;

use grammar_core::DiagnosticKind::{
    EndOfInput, Syntax, UndefinedName, UnreadableFile, Unsupported,
};
use grammar_core::{DiagnosticKind, Error, Grammar, Options};

use crate::support::{bracketed, compile, numbered, read, write};

fn only_error(read: Result<Grammar, Error>) -> (DiagnosticKind, String) {
    let error = read.unwrap_err();
    assert_eq!(error.diagnostics().len(), 1, "{error}");
    (error.diagnostics()[0].kind(), error.to_string())
}

#[test]
fn a_file_that_is_reached_twice_is_read_once() {
    let grammar = read(
        "twice",
        &[
            (
                "main.bnf",
                b"include \"sub/a.bnf\";\ns:: a b\ninclude \"b.bnf\";",
            ),
            (
                "sub/a.bnf",
                b"include \"../b.bnf\"; a:: 'a' b ; spare:: 'z'",
            ),
            ("b.bnf", b"b:: 'b'"),
        ],
    )
    .unwrap();
    assert_eq!(
        grammar.remove_epsilon().unwrap().to_string(),
        "s:: a b\nb:: 'b'\na:: 'a' b\n"
    );
    assert_eq!(grammar.check(Options::new()), []);
}

#[test]
fn a_text_that_fills_a_gap_keeps_the_start_of_its_file() {
    let tables = read(
        "gap",
        &[
            ("main.bnf", b"atom:: 'n' ; include \"sum.bnf\";"),
            ("sum.bnf", b"sum:: atom ++ '+'"),
        ],
    )
    .unwrap()
    .remove_epsilon()
    .unwrap();
    assert_eq!(tables.nonterminal(tables.start()).name(), "sum");
}

#[test]
fn a_mistake_names_its_file_and_the_way_there() {
    let (kind, text) = only_error(read(
        "mistake",
        &[
            ("main.bnf", b"terminals {}\ninclude \"a.bnf\";"),
            ("a.bnf", b"\r\na:: 'x' oops"),
        ],
    ));
    assert_eq!(kind, UndefinedName);
    assert!(
        text.contains("a.bnf:2:9\n2 | a:: 'x' oops\n") && text.contains("main.bnf:2:1"),
        "{text}"
    );
}

#[test]
fn a_file_that_cannot_be_read_is_one_clear_error() {
    let chain: Vec<(String, String)> = (0..40)
        .map(|depth| {
            (
                format!("{depth}.bnf"),
                format!("include \"{}.bnf\";", depth + 1),
            )
        })
        .collect();
    let huge = write("huge", &[("huge.bnf", b"")]);
    fs::File::create(&huge).unwrap().set_len(1 << 29).unwrap();
    let cases = [
        (
            read(
                "missing",
                &[("a.bnf", b"terminals {} s:: t ; include \"none.bnf\";")],
            ),
            "none.bnf`: ",
        ),
        (
            read(
                "cycle",
                &[
                    ("a.bnf", b"include \"b.bnf\";"),
                    ("b.bnf", b"include \"./a.bnf\";"),
                ],
            ),
            "a.bnf → b.bnf → a.bnf",
        ),
        (
            read("folder", &[("a.bnf", b"include \".\";")]),
            "it is a folder",
        ),
        (
            read(
                "deep",
                &chain
                    .iter()
                    .map(|(name, text)| (name.as_str(), text.as_bytes()))
                    .collect::<Vec<_>>(),
            ),
            "the limit is 32",
        ),
        (Grammar::from_file(&huge), "the limit is 268,435,456"),
        (read("latin", &[("a.bnf", b"s:: '\xe9'")]), "neither UTF-8"),
        ("include \"a.bnf\";".parse(), "opens no file"),
    ];
    fs::remove_file(huge).unwrap();
    for (read, words) in cases {
        let (kind, text) = only_error(read);
        assert!(kind == UnreadableFile && text.contains(words), "{text}");
    }
}

#[test]
fn files_open_as_people_save_them() {
    let utf16: Vec<u8> = "\u{feff}// é\rs:: 'é' t\rt:: 'x'"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(
        read("utf16", &[("a.bnf", &utf16)]).unwrap().to_string(),
        "s:: 'é' t\nt:: 'x'\n"
    );
    assert!(
        read(
            "marked",
            &[(
                "a.y",
                b"\xef\xbb\xbf/* caf\xe9 */\r\n%%\r\ns: 'x' { \"\xff\" }"
            )]
        )
        .is_ok()
    );
}

#[test]
fn a_bison_file_prints_as_our_notation() {
    let grammar = Grammar::from_file("tests/usage/grammars/statements.y").unwrap();
    let expected = r#"#[allow(unused_terminals)] terminals { NUM = "number", NAME, #[describe("`(`")] LP, ASSIGN = ":=", SPARE, IF, ELSE }
precedence {
    level THEN;
    level ELSE;
    nonassoc '<';
    left '+' '-';
    right NEG;
}
#[start] unit:: stmt_list
stmt_list:: eps | stmt_list stmt
stmt:: NAME ASSIGN expr '\n'
    | IF expr stmt %prec THEN
    | IF expr stmt ELSE stmt
    | '\u{1b}' eps_
eps_:: eps
expr:: expr '<' expr
    | expr '+' expr
    | expr sign expr %prec _
    | '-' expr %prec NEG
    | LP expr ')'
    | '(' '\''
    | NUM
sign:: '-'
#[allow(unreachable)] unused:: NUM
"#;
    assert_eq!(grammar.to_string(), expected);
    let options = Options::new().shift_reduce(true).greedy(true);
    assert_eq!(
        (
            grammar.check(options.clone()),
            expected.parse::<Grammar>().unwrap().check(options)
        ),
        (vec![], vec![])
    );
}

#[test]
fn what_would_change_the_language_is_reported() {
    for (index, (text, kind)) in [
        ("s: 'a' %dprec 1;", Unsupported),
        ("s: %?{ x } 'a';", Unsupported),
        ("s: 'a' { \"}\" ", Syntax),
        ("s: t;", UndefinedName),
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(
            only_error(read(
                &format!("refused{index}"),
                &[("a.y", format!("%%\n{text}").as_bytes())]
            ))
            .0,
            kind
        );
    }
    let grammar = read(
        "end",
        &[("a.y", b"%%\ns: | s line; line: 'x' '\\n' | 'x' YYEOF")],
    )
    .unwrap();
    assert!(
        grammar
            .check(Options::new())
            .iter()
            .map(|found| found.kind())
            .eq([EndOfInput])
    );
    let unused = format!(
        "%token {}\n%%\ns: 'x'; {}",
        numbered(50, |n| format!("T{n} ")),
        numbered(50, |n| format!("r{n}: 'y';"))
    );
    assert_eq!(
        read("unused", &[("a.y", unused.as_bytes())])
            .unwrap()
            .check(Options::new()),
        []
    );
}

/// The expected trees are those of Bison 3.8.
#[test]
fn an_unresolved_choice_against_an_empty_rule_falls_as_in_bison() {
    let cases = [
        (
            "%left '+'\n%left '$'\n%%\ne: v | e '+'; v: '$' 'x' o; o: | '+';",
            "$ x +",
            "(($ x (+)))",
        ),
        (
            "%%\ns: '{' a b '}'; b: | b 'n'; a: | 'n';",
            "{ n }",
            "({ (n) () })",
        ),
        (
            "%%\ns: '{' a b '}'; b: | 'x' | b 'n' 'x'; a: | 'n';",
            "{ n x }",
            "({ (n) (x) })",
        ),
        (
            "%%\np: | p r | p n; r: o t; o: | 'x'; t: n; n: 'n';",
            "n",
            "(() (n))",
        ),
    ];
    for (index, (text, input, grouped)) in cases.into_iter().enumerate() {
        let grammar = read(&format!("unresolved{index}"), &[("a.y", text.as_bytes())]).unwrap();
        let tables = grammar
            .compile(
                Options::new()
                    .shift_reduce(true)
                    .greedy(true)
                    .prefer_first(true),
            )
            .unwrap();
        assert_eq!(bracketed(&tables, input).unwrap(), grouped);
    }
}

#[test]
fn the_labels_of_an_ungrammar_file_name_children() {
    let text = b"// A comment.\nName = 'ident'\nCall = callee:Name '(' args:(Arg (',' Arg)* ','?)? ')'\nArg = op:('+' | '\\'') Name*";
    let printed = read("ungrammar", &[("a.ungram", text)])
        .unwrap()
        .to_string();
    assert_eq!(
        printed,
        "terminals {}\nName:: \"ident\"\n#[start] Call:: callee@Name '(' (args@Arg (',' args@Arg)* ','?)? ')'\nArg:: op@('+' | '\\'') Name*\n"
    );
    assert!(
        bracketed(
            &compile(&printed, Options::new().shift_reduce(true)),
            "ident ( + , )"
        )
        .is_some()
    );
}

grammar_macro::grammar! {
    #[grammar(shift_reduce, greedy)]
    mod included {
        include "tests/usage/grammars/statements.y";
        terminals for char {
            IF => 'i', ELSE => 'e', ":=" => '=', NAME => 'a'..='z', NUM => '0'..='9', LP => '[', '(' => '(', ')' => ')',
            '\n' => ';', '\u{1b}' => '^', '<' => '<', '+' => '+', '-' => '-', '\'' => '\'',
        }
    }
}

#[test]
fn the_macro_binds_the_terminals_of_a_file() {
    let check = |text: &str| {
        included::PARSER
            .check(
                included::NonTerminal::unit,
                text.chars().map(|token| included::Terminal::of(&token)),
            )
            .map_err(|error| error.position())
    };
    assert_eq!(
        ["i1x=[2+-3);ey=4;", "x=1<2<3;"].map(check),
        [Ok(()), Err(5)]
    );
}
