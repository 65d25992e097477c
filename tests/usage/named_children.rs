use grammar_core::DiagnosticKind::Syntax;
use grammar_core::{Grammar, Options};

use crate::support::{compile, findings, tokens, tree};

/// The positions of the tokens of the root's children that have each of `names`.
fn fields<const N: usize>(text: &str, input: &str, names: [&str; N]) -> [Vec<usize>; N] {
    let [first, others @ ..] = [
        Options::new(),
        Options::new().cnf(true),
        Options::new().predictive(true),
        Options::new().shift_reduce(true),
    ]
    .map(|options| {
        let tables = compile(text, options);
        let tree = tree(&tables, input).unwrap();
        let node = tree
            .root()
            .top_down()
            .find(|node| names.iter().any(|name| node.field(name).is_some()))
            .unwrap();
        names.map(|name| {
            node.fields(name)
                .map(|child| child.tokens().start)
                .collect::<Vec<usize>>()
        })
    });
    assert!(others.iter().all(|other| *other == first));
    first
}

#[test]
fn an_absent_option_shifts_nothing() {
    let text = "s:: '[' from@'n'? ':' to@'n'? ']'";
    assert_eq!(
        fields(text, "[ n : ]", ["from", "to", "other"]),
        [vec![1], vec![], vec![]]
    );
    assert_eq!(fields(text, "[ : n ]", ["from", "to"]), [vec![], vec![2]]);
}

#[test]
fn a_name_in_a_list_is_for_the_elements() {
    assert_eq!(
        fields(
            "s:: '(' args@e ** ',' ')' ; e:: 'n' | ','  '!'",
            "( n , , ! )",
            ["args"]
        ),
        [vec![1, 3]]
    );
    assert_eq!(
        fields(
            "s:: all@('a' ++ ',') op@('+' | '-') last@'a'",
            "a , a - a",
            ["all", "op", "last"]
        ),
        [vec![0, 2], vec![3], vec![4]]
    );
}

#[test]
fn each_instance_of_a_rule_has_its_own_names() {
    let text = "s:: '1' two<'x', 'x' 'x'> | '2' two<'x' 'x', 'x'> ; two<A, B>:: a@A b@B";
    assert_eq!(fields(text, "1 x x x", ["a", "b"]), [vec![1], vec![2, 3]]);
    assert_eq!(fields(text, "2 x x x", ["a", "b"]), [vec![1, 2], vec![3]]);
}

#[test]
fn names_print_and_read_back() {
    let text = "s:: a@'x'? b@['y'] c@('x' | s) ** d@',' 'z'\n";
    assert_eq!(text.parse::<Grammar>().unwrap().to_string(), text);
}

#[test]
fn a_name_that_cannot_work_is_refused() {
    for (text, place) in [
        ("s:: a@('x' 'y')", "a@('x' 'y')"),
        ("s:: a@b@'x'", "b"),
        ("s:: 'x' a@ | 'y'", "|"),
        ("s:: f<a@'x'> ; f<X>:: X", "a@'x'"),
    ] {
        assert_eq!(findings(text, Options::new()), [(Syntax, place)], "{text}");
    }
}

grammar_macro::grammar! {
    #[grammar(predictive, views)]
    mod typed {
        stmt:: "for" '(' init@expr? ';' test@expr? ')' body@stmt => For
             | callee@'f' '(' args@expr ** ',' ')'               => Call
             | type@boxed<expr> ';'                              => Boxed
             | ';'
        expr::     kind@('n' | 'm')
        boxed<X>:: '[' inside@X ']'
    }
}

#[test]
fn views_type_the_children_by_their_count() {
    use typed::views::{Expr, Stmt, StmtKind};
    let parse = typed::PARSER.parse(
        typed::NonTerminal::stmt,
        tokens(typed::GRAMMAR, "for ( ; n ) f ( n , m )"),
    );
    let StmtKind::For {
        init: None,
        test: Some(test),
        body,
    } = Stmt::cast(parse.tree().root()).unwrap().kind()
    else {
        panic!("a loop")
    };
    let StmtKind::Call { callee, args } = body.kind() else {
        panic!("a call")
    };
    assert_eq!(
        (test.node().tokens(), callee.tokens(), body.callee()),
        (3..4, 5..6, Some(callee))
    );
    assert!(
        args.map(|argument: Expr<'_>| argument.kind_().terminal().unwrap())
            .eq([typed::Terminal::N, typed::Terminal::M])
    );
    assert_eq!(Expr::cast(parse.tree().root()), None);

    // Recovery makes up a required child, so it needs no `Option`.
    let parse = typed::PARSER.parse(typed::NonTerminal::stmt, tokens(typed::GRAMMAR, "[ ] ;"));
    let StmtKind::Boxed { r#type } = Stmt::cast(parse.tree().root()).unwrap().kind() else {
        panic!("a box")
    };
    assert!(r#type.inside().kind_().is_missing());
}
