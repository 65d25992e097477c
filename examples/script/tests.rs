//! The last test is a recipe: it keeps a hand-written parser in step with its grammar.

use grammar_core::{Node, Tree};

use crate::parser::parse;
use crate::show;
use crate::syntax::script::views::{Expr, ExprKind};
use crate::syntax::script::{GRAMMAR, Language, NonTerminal, PARSER, Rule, Terminal};

fn first_lines(text: &str) -> Vec<String> {
    show(text)
        .unwrap_err()
        .iter()
        .map(|error| error.lines().next().unwrap().to_owned())
        .collect()
}

#[test]
fn parses_operators_arrows_and_the_soft_keyword() {
    assert_eq!(
        show("x = -a.b(1) * 2 + (c);").unwrap(),
        "(Evaluate (Assign x = (Binary (Binary (Unary - (Call (Field a . b) 1)) * 2) + (Brackets c))))\n"
    );
    assert_eq!(
        show("for (of of of) (a) => a;").unwrap(),
        "(For for of of of (Evaluate (Arrow (parameters_1 a) => a)))\n"
    );
}

#[test]
fn reports_each_bad_statement() {
    let expected = [
        "1:9: expected an expression, but found `;`",
        "2:1: only a variable or a field can be assigned to",
        "3:8: this language writes `of`, and not `in`",
        "4:13: `<` cannot be chained: it needs brackets after an operator of the same precedence",
    ];
    assert_eq!(
        first_lines("var a = ;\na + b = 1;\nfor (x in y) {}\nprint a < b < c;"),
        expected
    );
}

#[test]
fn a_missing_expression_is_a_placeholder() {
    let parse = parse("print 1 + ;");
    let placeholders = parse
        .tree()
        .top_down()
        .filter_map(Expr::cast)
        .filter(|expr| expr.is_placeholder());
    assert!(
        placeholders
            .map(|expr| expr.span())
            .eq(std::iter::once(9..9))
    );
    assert_eq!(parse.errors()[0].help(), Some("insert an expression"));
}

#[test]
fn deep_nesting_is_one_error() {
    for opener in ["(", "{", "-", "f(", "if (a) ", "() => "] {
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        let errors =
            thread.spawn(move || parse(&opener.repeat(200_000 / opener.len())).errors().len());
        assert_eq!(errors.unwrap().join().unwrap(), 1, "{opener}");
    }
}

fn text_of(terminals: &[Terminal]) -> String {
    let word = |terminal: &Terminal| match terminal {
        Terminal::number => "1",
        Terminal::string => "\"\"",
        _ => GRAMMAR.spelling(*terminal).trim_matches(['"', '\'']),
    };
    terminals.iter().map(word).collect::<Vec<&str>>().join(" ")
}

/// The grammar lets any expression be assigned to, and the hand-written parser does not.
fn has_valid_targets(tree: &Tree<'_, Language>) -> bool {
    let is_valid = |node: Node<'_, Language>| match Expr::cast(node).map(Expr::kind) {
        Some(ExprKind::Assign { target }) => {
            matches!(target.rule(), Some(Rule::Variable | Rule::Field))
        }
        _ => true,
    };
    tree.top_down().all(is_valid)
}

/// Requires that both parsers give the same tree, or both an error. Returns whether it was a tree.
fn compare(terminals: &[Terminal]) -> bool {
    let text = text_of(terminals);
    let by_hand = parse(&text).into_result().ok();
    let by_table = PARSER
        .parse(NonTerminal::program, terminals.iter().copied())
        .into_result()
        .ok()
        .filter(has_valid_targets);
    assert_eq!(
        by_hand.as_ref().map(Tree::to_string),
        by_table.as_ref().map(Tree::to_string),
        "{text}"
    );
    by_hand.is_some()
}

#[test]
fn agrees_with_the_generalized_parser() {
    let sentences = GRAMMAR.sentences();
    let covering = sentences
        .covering()
        .unwrap()
        .into_iter()
        .map(|(_, sentence)| sentence);
    let random = (0..150).map(|seed| sentences.random(NonTerminal::program, seed, 30).unwrap());
    // As text, `of` in a wrong place would be a name.
    let is_plain = |terminal: &&Terminal| {
        !matches!(terminal, Terminal::Of | Terminal::comment | Terminal::EOI)
    };
    let mut others = GRAMMAR.terminals().iter().filter(is_plain).cycle();
    let mut verdicts: Vec<bool> = Vec::new();
    for (number, sentence) in covering.chain(random).enumerate() {
        verdicts.push(compare(&sentence));
        if sentence.is_empty() || sentence.contains(&Terminal::Of) {
            continue;
        }
        // Remove, insert and replace one token.
        let at = number % sentence.len();
        for (removed, inserted) in [(1, 0), (0, 1), (1, 1)] {
            let mut mutant = sentence.clone();
            mutant.splice(at..at + removed, others.by_ref().take(inserted).copied());
            verdicts.push(compare(&mutant));
        }
    }
    let valid = verdicts.iter().filter(|&&is_valid| is_valid).count();
    assert!(valid > 100 && verdicts.len() - valid > 100);
}
