use grammar_core::DiagnosticKind::{Ambiguity, Cycle, TooLarge};
use grammar_core::{DiagnosticKind, Epsilon, Grammar, Options};

use crate::support::{compile, diagnostics, emitted, findings, numbered};

/// Checks what the macro and the run-time API emit, and which warnings there are.
macro_rules! cases {
    ($($name:ident: { $($written:tt)* } => $emitted:literal $(, $warning:ident $words:literal)?;)*) => {$(
        #[test]
        fn $name() {
            grammar_macro::grammar! { #[grammar(allow(cycles, ambiguity))] mod case { $($written)* } }
            let text = stringify!($($written)*);
            assert_eq!(case::GRAMMAR.to_string().trim_end().replace('\n', " ; "), $emitted);
            assert_eq!(emitted(text), $emitted);
            assert_eq!(case::GRAMMAR.accepts_empty(), $emitted.contains("eps"));
            assert!(case::GRAMMAR.productions().all(|production| !production.rhs().is_empty()));
            let warnings = diagnostics(text, Options::new());
            let expected: &[(DiagnosticKind, &str)] = &[$(($warning, $words))?];
            assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
            assert!(warnings.iter().zip(expected).all(|(found, (kind, words))| found.kind() == *kind && found.message().contains(words)));
        }
    )*};
}

cases! {
    function_call: {
        terminals { identifier, argument }
        func_call:: identifier '(' arguments_opt ')' ; arguments_opt:: arguments_list | eps ;
        arguments_list:: argument | argument ',' arguments_list
    } => "terminals { identifier, argument } ; func_call:: identifier '(' arguments_opt ')' | identifier '(' ')' ; \
          arguments_opt:: arguments_list ; arguments_list:: argument | argument ',' arguments_list";
    each_occurrence_is_omitted_on_its_own: { B:: A 'z' A ; A:: 'a' | eps } => "B:: A 'z' A | A 'z' | 'z' A | 'z' ; A:: 'a'";
    nullable_through_a_unit: { B:: 'b' | A ; A:: 'a' | eps } => "B:: 'b' | A | eps ; A:: 'a'";
    nullable_recursive_start: { nest:: '<' nest '>' | eps } => "nest:: '<' nest '>' | '<' '>' | eps";
    only_the_empty_sentence: { only:: eps } => "only:: eps";
    symbols_that_derive_only_epsilon: { row:: gap 'k' gap ; gap:: nil nil ; nil:: eps } => "row:: 'k'";
    doubling_rule: { s:: 'x' a ; a:: a a | 'a' | eps } => "s:: 'x' a | 'x' ; a:: a a | 'a'", Cycle "a → a";
    cycle_behind_a_nullable: { seq:: seq mark | 'w' ; mark:: 'm' | eps } => "seq:: seq mark | 'w' ; mark:: 'm'", Cycle "seq → seq";
    merged_copies: { pad:: u u '!' ; u:: '_' | eps } => "pad:: u u '!' | u '!' | '!' ; u:: '_'", Ambiguity "`'_' '!'` has two trees";
    empty_in_two_ways: { call:: 'f' tail ; tail:: args | note ; args:: 'a' | eps ; note:: 'n' | eps }
        => "call:: 'f' tail | 'f' ; tail:: args | note ; args:: 'a' ; note:: 'n'", Ambiguity "`tail` is empty in two ways";
    an_option_needs_no_helper: { unit:: 'u' 'g'? '!' } => "unit:: 'u' 'g' '!' | 'u' '!'";
    several_starts: { a:: 'a' ; #[start] b:: a | eps ; #[start] c:: 'c' } => "#[start] b:: a | eps ; #[start] c:: 'c' ; a:: 'a'";
}

#[test]
fn many_nullable_symbols_are_cut() {
    let text = format!(
        "opts:: \"go\" {}\n{}",
        numbered(200, |n| format!("o{n} ")),
        numbered(200, |n| format!("o{n}:: \"t{n}\" | eps\n"))
    );
    assert!(compile(&text, Options::new()).productions().len() < 1000);
    assert_eq!(
        findings(&text, Options::new().epsilon(Epsilon::Expand))[0].0,
        TooLarge
    );
}

#[test]
fn split_cuts_from_three_on_and_equal_tails_share_a_helper() {
    let text = "s:: 'x' 'a'? 'b'? 'c'? '!' | 'y' 'd'? 'e'? 'c'? '!'";
    assert_eq!(compile(text, Options::new()).productions().len(), 16);
    let split = compile(text, Options::new().epsilon(Epsilon::Split));
    assert_eq!(
        (split.productions().len(), split.nonterminals().len()),
        (10, 2)
    );
}

#[test]
fn origins_reach_past_any_word_size() {
    let tables = compile(
        &format!("long:: {} 'y'? 'z'", "'x' ".repeat(70_000)),
        Options::new(),
    );
    assert!(
        tables
            .productions()
            .get(1)
            .unwrap()
            .origin()
            .omitted()
            .eq([70_000])
    );
}

#[test]
fn useless_rules_are_dropped_at_run_time() {
    assert_eq!(
        emitted("top:: \"ok\" spin? | spin ; spin:: spin 'x' ; old:: 'z'"),
        "top:: \"ok\""
    );
    assert!(
        "spin:: spin 'x'"
            .parse::<Grammar>()
            .unwrap()
            .remove_epsilon()
            .is_err()
    );
}

#[test]
fn productions_can_be_added_as_plain_words() {
    let mut grammar = Grammar::new();
    assert_eq!(
        grammar.remove_epsilon().unwrap_err().diagnostics()[0].kind(),
        DiagnosticKind::NoRules
    );
    grammar
        .set_start("sum")
        .add_prod("digit", "1|2")
        .add_prod("sum", "digit + sum | '(' word )")
        .add_prod("sum", "");
    let text = "terminals { word }\nsum:: digit '+' sum | digit '+' | '(' word ')' | eps\ndigit:: '1' | '2'\n";
    assert_eq!(grammar.remove_epsilon().unwrap().to_string(), text);
    assert_eq!(
        grammar
            .to_string()
            .parse::<Grammar>()
            .unwrap()
            .remove_epsilon()
            .unwrap()
            .to_string(),
        text
    );
    assert!(
        grammar
            .clone()
            .set_start("none")
            .remove_epsilon()
            .unwrap_err()
            .to_string()
            .contains("the start `none` has no rule")
    );
    assert!(
        grammar
            .add_prod("E'", "x")
            .remove_epsilon()
            .unwrap_err()
            .to_string()
            .contains("`E'` cannot name a rule")
    );
}
