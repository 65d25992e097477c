use grammar_core::{Options, SyntaxError};

use crate::support::{compile, scaled, tokens};

fn both_tables() -> [Options; 2] {
    [
        Options::new().predictive(true),
        Options::new().shift_reduce(true),
    ]
}

#[test]
fn expected_sets_are_exact() {
    let calculator = "precedence { left '+' '-'; left '*' '/'; right '^'; } e:: e ('+' | '-' | '*' | '/' | '^') e | '(' e ')' | '1'";
    let cases = [
        (calculator, "( 1", "`+`, `-`, `*`, `/`, `^` or `)`"),
        ("s:: p p 'z' ; p:: 'x' ('y' p)?", "x x x", "`z` or `y`"),
        (
            "s:: a 'k'? ; a:: 'x' | eps ; s:: 'y' '!'",
            "!",
            "`k`, `x`, `y` or the end of the input",
        ),
        ("s:: t ';' ; t:: 'x' '!'? | '[' t ']'", "[ x", "`!` or `]`"),
    ];
    for (options, (text, input, expected)) in both_tables()
        .into_iter()
        .flat_map(|options| cases.map(|case| (options.clone(), case)))
    {
        let tables = compile(text, options);
        assert_eq!(
            tables
                .parser()
                .unwrap()
                .check(tables.start(), tokens(&tables, input))
                .unwrap_err()
                .expected()
                .to_string(),
            expected
        );
    }
}

#[test]
fn each_kind_of_repair_is_described() {
    for options in both_tables() {
        let tables = compile(
            "s:: stmt* ; stmt:: \"let\" 'x' '=' e ';' ; e:: 'n' | '(' e ')'",
            options,
        );
        let helps = |input: &str| {
            let parse = tables.parser().unwrap().parse(
                tables.start(),
                input
                    .split(' ')
                    .map(|word| tables.terminal_for_literal(word)),
            );
            parse
                .errors()
                .iter()
                .map(|error| error.help().unwrap().to_owned())
                .collect::<Vec<String>>()
                .join(". ")
        };
        assert_eq!(
            helps("let x = ( n ; let x = = n ; let = x n ; let x ( n ;"),
            "insert `)`. remove `=`. swap `=` and `x`. replace `(` with `=`"
        );
        assert_eq!(helps("let x = ( ( ( n ; let x = n ;"), "insert `)` `)` `)`");
        assert_eq!(
            helps("let x = n ; ) ) x n let x = n ;"),
            "remove `)` `)` `x` `n`"
        );
        assert_eq!(helps("let x = ( ("), "insert `n` `)` `)` `;`");
    }
}

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod pairs {
        #[start] list:: pair*
        #[start] pair:: '(' list ')'
        #[allow(unreachable)] other:: '!'
    }
}

#[test]
fn spans_come_with_the_tokens() {
    use pairs::{NonTerminal, PARSER, Terminal};
    let source = " ( ( )  ";
    let lexed = source
        .match_indices(['(', ')'])
        .map(|(start, sign)| (Terminal::from_literal(sign), start..start + 1));
    let parse = PARSER.parse_spanned(NonTerminal::pair, lexed);
    let (root, error) = (parse.tree().root(), &parse.errors()[0]);
    assert_eq!(
        (
            root.text(source),
            root.child(1).unwrap().span(),
            root.tokens()
        ),
        ("( ( )", 3..6, 0..3)
    );
    assert_eq!(
        (
            error.position(),
            error.span(),
            error.inserted(),
            error.skipped()
        ),
        (3, 6..6, &[Terminal::RParen][..], 3..3)
    );
    assert!(root.child(2).unwrap().is_missing() && root.child(2).unwrap().tokens().is_empty());
}

#[test]
fn the_empty_input_and_the_end_of_input_need_no_care() {
    use pairs::{NonTerminal, PARSER, Terminal};
    assert!(
        PARSER
            .check(NonTerminal::list, Vec::<Terminal>::new())
            .is_ok()
    );
    assert_eq!(
        PARSER
            .parse(NonTerminal::pair, Vec::<Terminal>::new())
            .tree()
            .to_string(),
        "pair 0..0\n  '(' 0..0 missing\n  list 0..0\n  ')' 0..0 missing\n"
    );
    let error: Box<dyn std::error::Error + Send + Sync> = PARSER
        .check(NonTerminal::list, [Terminal::EOI, Terminal::LParen])
        .unwrap_err()
        .into();
    assert_eq!(
        error
            .downcast_ref::<SyntaxError<pairs::Language>>()
            .unwrap()
            .position(),
        0
    );
}

#[test]
#[should_panic = "put `#[start]` on it"]
fn only_a_start_can_be_parsed() {
    _ = pairs::PARSER.check(pairs::NonTerminal::other, [pairs::Terminal::Bang]);
}

#[test]
fn deep_and_hostile_input_is_repaired() {
    for options in both_tables() {
        let tables = compile(
            "s:: 'x' s | '(' s ')' | 'y'",
            options.max_errors(usize::MAX),
        );
        let (parser, [x, open, close, y]) = (
            tables.parser().unwrap(),
            tokens(&tables, "x ( ) y").try_into().unwrap(),
        );
        let depth = scaled(1_000_000);
        let parse = parser.parse(tables.start(), std::iter::repeat_n(open, depth));
        assert_eq!(
            (parse.errors().len(), parse.errors()[0].inserted().len()),
            (1, depth + 1)
        );
        // Each error is on top of a stack that one token could finish whole.
        let input = [x, x, x, x, close, x, x, x, x, y].repeat(scaled(5000));
        assert_eq!(
            parser.parse(tables.start(), input).errors().len(),
            scaled(10_000) - 1
        );
    }
}
