//! Small grammars and inputs that could take exponential or quadratic time. The tests for linear
//! time count steps at two sizes.

use grammar_core::{DiagnosticKind, Grammar, Options};

use crate::support::{assert_linear, compile, parse, scaled, tokens};

fn generalized() -> Options {
    Options::new().generalized(true)
}

#[test]
fn an_input_with_very_many_parses_gets_a_tree_and_no_error() {
    let chain = "s:: 'i' 'c' s | 'i' 'c' s 'e' s | 'x' | '{' s* '}'";
    let lambdas = "e:: l | s ; l:: 'x' '>' e ; s:: u | s '+' u ; u:: 'x' | 'c' l";
    let spaces = "top:: sp top sp '1' sp z sp | sp z sp ; z:: '0' ; sp:: '_'*";
    for (text, is_greedy, input) in [
        (chain, true, "i c x e ".repeat(1400) + "x"),
        ("e:: e '+' e | 'n'", false, "n + ".repeat(scaled(200)) + "n"),
        ("d:: p* ; p:: 'w'+", true, "w ".repeat(scaled(1000))),
        (lambdas, false, "c x > x + ".repeat(150) + "x"),
        (
            spaces,
            false,
            String::from("_ 0") + &" 1 0".repeat(scaled(10_000)),
        ),
    ] {
        let tables = compile(text, generalized().greedy(is_greedy));
        let parse = parse(&tables, &input);
        assert_eq!(parse.errors(), [], "{text}");
        assert_eq!(
            parse.tree().root().tokens().len(),
            input.split_whitespace().count()
        );
    }
}

#[test]
fn reaching_the_limit_is_reported_but_is_no_error() {
    let tables = compile(
        "e:: e e | e e e e | 'x'",
        generalized().max_errors(usize::MAX),
    );
    let length = scaled(10_000);
    let long = parse(&tables, &"x ".repeat(length));
    assert!(long.errors().is_empty() && long.reached_ambiguity_limit());
    assert_eq!(long.tree().root().tokens(), 0..length);
    assert!(!parse(&tables, "x x x x").reached_ambiguity_limit());
    let input = tokens(&tables, &"x ".repeat(length));
    assert_eq!(
        tables.parser().unwrap().check(tables.start(), input),
        Ok(())
    );
}

#[test]
fn the_budget_is_renewed_after_an_ambiguous_stretch() {
    let text =
        "f:: e ';' s* ; e:: e e | e e e e | 'x' ; s:: a 'c' 'd' | b 'c' 'e' ; a:: 'y' ; b:: 'y'";
    let tables = compile(text, generalized().max_errors(usize::MAX));
    let parse = parse(
        &tables,
        &format!("{}; {}", "x ".repeat(100), "y c d y c e ".repeat(2000)),
    );
    assert!(parse.reached_ambiguity_limit());
    assert_eq!(parse.errors(), []);
}

#[test]
fn errors_over_a_deep_stack_with_forks_take_linear_time() {
    // Growth is linear once the fixed part of the budget is spent, which takes optimised code.
    if !crate::support::is_thorough() {
        return;
    }
    for (text, unit) in [
        ("e:: e e | e e e e | 'x'", "x x x x x x x x x ? "),
        (
            "s:: 'i' s | 'i' s 'e' s | 'i' s '!' | 'x'",
            "i i i i i i i i i ? ",
        ),
    ] {
        let tables = compile(text, generalized().max_errors(usize::MAX));
        assert_linear(crate::support::scaled(100), |count| {
            let errors = parse(&tables, &format!("{}x", unit.repeat(count)))
                .errors()
                .len();
            assert!((count..=count + 2).contains(&errors), "{errors}");
        });
    }
}

#[test]
fn questions_do_not_cost_the_depth_of_the_stack() {
    let tables = compile(
        r#"f:: s* ; #[describe("a statement")] s:: 'x' ';'"#,
        Options::new().predictive(true),
    );
    assert_linear(1000, |count| {
        let mut parsing = tables.parser().unwrap().begin(tables.start());
        for terminal in tokens(&tables, &"x ; ".repeat(count)) {
            assert!(parsing.expected().contains(terminal));
            parsing.push(terminal, 0..0).unwrap();
        }
    });

    let tables = compile(
        "l:: i ',' l | i ; i:: a 'c' 'd' | b 'c' ; a:: 'x' ; b:: 'x'",
        generalized().max_errors(usize::MAX),
    );
    assert_linear(1000, |count| {
        let valid = parse(&tables, &("x c d , ".repeat(count) + "x c"));
        assert!(valid.errors().is_empty() && !valid.reached_ambiguity_limit());
    });
    assert_linear(200, |errors| {
        let text = "x c , x c , x c , x c x c , ".repeat(errors) + "x c";
        assert_eq!(parse(&tables, &text).errors().len(), errors);
    });
    assert_linear(1000, |count| {
        let mut parsing = tables.parser().unwrap().begin(tables.start());
        for (at, terminal) in tokens(&tables, &"x c , ".repeat(count))
            .into_iter()
            .enumerate()
        {
            assert_eq!(parsing.accepts(tables.end_of_input()), at % 3 == 2);
            parsing.push(terminal, 0..0).unwrap();
        }
    });
}

#[test]
fn grammars_with_many_empty_derivations_get_a_table_or_a_limit() {
    for text in [
        "a:: b | 'b' ; c:: a | eps | b a? 'c'? | 'c' c 'a' ; b:: 'b'? | c b 'e' | eps | 'b'",
        "#[start] r0:: 'c' | r3 r1 'd' ;
 #[start] r1:: r0 | 'a'? r3 | 'c' r0 'd' | 'b'? | 'a' ;
 #[start] r2:: r3? | r1 | r0 | eps ;
 r3:: r2 r3 'c' | ((r3 'c' | 'a' 'c' ++ 'd')?)? | 'c' r3 r0 | r1 r0 ('c' r0) ++ 'c'",
    ] {
        let options = Options::new()
            .shift_reduce(true)
            .greedy(true)
            .prefer_first(true)
            .allow(DiagnosticKind::UnusedAlternative)
            .allow(DiagnosticKind::DiffersFromYacc);
        let result = text.parse::<Grammar>().unwrap().compile(options);

        match result {
            Ok(tables) => assert!(tables.parser().is_some()),
            Err(error) => assert_eq!(
                error.diagnostics()[0].kind(),
                DiagnosticKind::TooLarge,
                "{error}"
            ),
        }
    }
}
