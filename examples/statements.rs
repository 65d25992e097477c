//! A recursive-descent parser with a Pratt loop, on the cursor of the `descent` option. FIRST sets
//! choose, the `precedence` block gives the binding powers, and the result is read through the
//! views.
//!
//! ```sh
//! cargo run --example statements -- 'let n = 3; while 0 < n { print -n ^ 2 + n!; n = n - 1; }'
//! ```

mod common;

use std::collections::HashMap;

use common::input::{self, Mistake};
use grammar_core::{Descent, Node};
use logos::Logos;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"\s+")]
enum Token {
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token("let")]
    Let,
    #[token("print")]
    Print,
    #[token("while")]
    While,
    #[regex("[-+*^<!=;(){}]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

grammar_macro::grammar! {
    #[grammar(descent, views)]
    mod language {
        terminals for Token {
            name => Token::Name, number => Token::Number,
            "let" => Token::Let, "print" => Token::Print, "while" => Token::While,
            '+' => Token::Sign('+'), '-' => Token::Sign('-'), '*' => Token::Sign('*'), '^' => Token::Sign('^'),
            '<' => Token::Sign('<'), '!' => Token::Sign('!'), '=' => Token::Sign('='), ';' => Token::Sign(';'),
            '(' => Token::Sign('('), ')' => Token::Sign(')'), '{' => Token::Sign('{'), '}' => Token::Sign('}'),
        }

        precedence { nonassoc '<'; left '+' '-'; left '*'; level negation; right '^'; left '!'; }

        program::   statements@statement*
        #[describe("a statement")]
        statement:: verb@"let"? target@name '=' value@expr ';'     => Assign
                  | "print" value@expr ';'                         => Print
                  | "while" test@expr '{' body@statement* '}'      => While
        #[describe("an expression")]
        expr::      left@expr sign@('<' | '+' | '-' | '*' | '^') right@expr => Binary
                  | sign@'-' operand@expr %prec negation                    => Negate
                  | operand@expr sign@'!'                                   => Factorial
                  | '(' inside@expr ')'                                     => Brackets
                  | (name | number)                                         => Atom
    }
}

use language::views::{Expr, ExprKind, Program, Statement, StatementKind};
use language::{GRAMMAR, Language, NonTerminal, Rule, Terminal, TerminalSet};

/// Where a statement can end. A name would stop the skipping in the middle of an expression.
const RECOVER: TerminalSet = NonTerminal::statement
    .follow()
    .with(Terminal::Semicolon)
    .without(Terminal::name);

/// Each level of nesting takes stack.
const DEEPEST: usize = 200;

type Cursor = Descent<'static, Language>;

fn is_too_deep(p: &mut Cursor, depth: usize) -> bool {
    if depth > DEEPEST {
        p.error(format_args!("the nesting is deeper than {DEEPEST} levels"));
        p.skip_to(Terminal::EOI);
    }
    depth > DEEPEST
}

/// `statement*`, up to `end`.
fn statements(p: &mut Cursor, end: Terminal, depth: usize) {
    while !p.at(end) && p.peek(0) != Some(Terminal::EOI) && !is_too_deep(p, depth) {
        if p.at(NonTerminal::statement.first()) {
            statement(p, depth);
        } else {
            p.skip_to(NonTerminal::statement.first().with(end));
        }
    }
}

fn statement(p: &mut Cursor, depth: usize) {
    let start = p.mark();
    if p.eat(Terminal::While) {
        expr(p, 0, depth);
        p.expect(Terminal::LBrace);
        statements(p, Terminal::RBrace, depth + 1);
        p.expect(Terminal::RBrace);
        return p.close(start, Rule::While);
    }
    let rule = if p.eat(Terminal::Print) {
        Rule::Print
    } else {
        Rule::Assign
    };
    if rule == Rule::Assign {
        p.eat(Terminal::Let);
        p.expect(Terminal::name);
        p.expect(Terminal::Eq);
    }
    expr(p, 0, depth);
    if !p.at(Terminal::Semicolon) {
        p.skip_to(RECOVER);
    }
    p.expect(Terminal::Semicolon);
    p.close(start, rule);
}

/// An expression whose operators all bind more tightly than the power `least`.
fn expr(p: &mut Cursor, least: u32, depth: usize) {
    if is_too_deep(p, depth) {
        return;
    }
    let start = p.mark();
    let prefix = p
        .peek(0)
        .and_then(|next| NonTerminal::expr.prefix_operator(next));
    if let Some(operator) = prefix {
        p.bump();
        expr(p, operator.right_power().unwrap_or(0), depth + 1);
        p.close(start, operator.rule());
    } else if p.eat(Terminal::LParen) {
        expr(p, 0, depth + 1);
        p.expect(Terminal::RParen);
        p.close(start, Rule::Brackets);
    } else {
        if !p.eat(NonTerminal::expr.first()) {
            p.expect(Terminal::name);
        }
        p.close(start, Rule::Atom);
    }
    while let Some(operator) = p.operator_after(NonTerminal::expr, least) {
        p.bump();
        if let Some(power) = operator.right_power() {
            expr(p, power, depth + 1);
        }
        p.close(start, operator.rule());
    }
}

/// The S-expressions of the nodes that their parents have not yet used.
type Shown<'t> = HashMap<Node<'t, Language>, String>;

/// The S-expression of a statement or an expression, whose children are in `shown`.
fn show<'t>(node: Node<'t, Language>, shown: &mut Shown<'t>, text: &str) -> Option<String> {
    let mut take = |child: Node<'t, Language>| shown.remove(&child).unwrap_or_default();
    if let Some(statement) = Statement::cast(node) {
        return Some(match statement.kind() {
            StatementKind::Assign {
                verb,
                target,
                value,
            } => {
                format!(
                    "({} {} {})",
                    verb.map_or("set", |verb| verb.text(text)),
                    target.text(text),
                    take(*value)
                )
            }
            StatementKind::Print { value } => format!("(print {})", take(*value)),
            StatementKind::While { test, body } => {
                let body: Vec<String> = body.map(|inner| take(*inner)).collect();
                format!("(while {} ({}))", take(*test), body.join(" "))
            }
        });
    }
    Some(match Expr::cast(node)?.kind() {
        ExprKind::Binary { left, sign, right } => {
            format!("({} {} {})", sign.text(text), take(*left), take(*right))
        }
        ExprKind::Negate { sign, operand } | ExprKind::Factorial { operand, sign } => {
            format!("({} {})", sign.text(text), take(*operand))
        }
        ExprKind::Brackets { inside } => take(*inside),
        ExprKind::Atom => node.text(text).to_owned(),
    })
}

fn parse(text: &str) -> Result<String, Vec<Mistake>> {
    let tokens = Token::lexer(text)
        .spanned()
        .map(|(token, span)| (token.ok().as_ref().and_then(Terminal::of), span));
    let mut p = GRAMMAR.descent(tokens);
    let start = p.mark();
    statements(&mut p, Terminal::EOI, 0);
    p.close(start, Rule::program_1);
    let (tree, errors) = p.finish().into_parts();
    if !errors.is_empty() {
        return Err(errors.iter().map(Mistake::syntax).collect());
    }
    // A long sum is a deep tree, so this walk does not recurse.
    let mut shown = Shown::new();
    for node in tree.bottom_up() {
        if let Some(expression) = show(node, &mut shown, text) {
            shown.insert(node, expression);
        }
    }
    let statements = Program::cast(tree.root())
        .into_iter()
        .flat_map(Program::statements);
    Ok(statements
        .map(|statement| shown[&*statement].as_str())
        .collect::<Vec<&str>>()
        .join("\n"))
}

fn main() -> std::process::ExitCode {
    input::run(std::env::args().nth(1), parse)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parses_a_program() {
        let expected = "(let n 3)\n(while n ((print n) (set n (- (- n 1) (+ 0 0)))))";
        assert_eq!(
            parse("let n = 3; while n { print n; n = n - 1 - (0 + 0); }").unwrap(),
            expected
        );
    }

    #[test]
    fn operators_bind_by_their_levels() {
        assert_eq!(
            parse("print 1 < -a ^ b ^ c! * 2 + 3;").unwrap(),
            "(print (< 1 (+ (* (- (^ a (^ b (! c)))) 2) 3)))"
        );
        assert_eq!(
            parse("print a < b < c;").unwrap_err()[0].message,
            "`<` cannot follow an operator of its own level without brackets"
        );
    }

    #[test]
    fn reports_each_bad_statement() {
        let text = "let = a + b;\nprint 1 2;\nwhile x { print ?; y = 1; }\n}";
        let reports: Vec<String> = parse(text)
            .unwrap_err()
            .iter()
            .map(|mistake| mistake.locate(text))
            .collect();
        let expected = [
            "1:5: expected name, but found `=`; insert name",
            "2:9: expected `+`, `-`, `*`, `^`, `<` or one of 2 more, but found number; remove number",
            "3:17: expected an expression, but found text that is no token; replace text that is no token with name",
            "4:1: expected a statement or the end of the input, but found `}`; remove `}`",
        ];
        assert_eq!(reports, expected);
    }

    #[test]
    fn refuses_deep_nesting() {
        assert!(
            parse(&format!("print {}", "(".repeat(100_000))).unwrap_err()[0]
                .message
                .contains("deeper than 200")
        );
    }

    #[test]
    fn keeps_in_step_with_its_grammar() {
        let sentences = GRAMMAR.sentences();
        let covering = sentences
            .covering()
            .unwrap()
            .into_iter()
            .map(|(_, sentence)| sentence);
        for sentence in covering
            .chain((0..200).map(|seed| sentences.random(NonTerminal::program, seed, 40).unwrap()))
        {
            let word = |terminal| {
                if terminal == Terminal::number {
                    "1"
                } else {
                    GRAMMAR.spelling(terminal).trim_matches(['"', '\''])
                }
            };
            let text = sentence
                .into_iter()
                .map(word)
                .collect::<Vec<&str>>()
                .join(" ");
            // The sentences know nothing of precedence, so some of them chain `<`.
            assert!(
                parse(&text).err().is_none_or(|mistakes| mistakes
                    .iter()
                    .all(|mistake| mistake.message.starts_with("`<` cannot follow"))),
                "{text}"
            );
        }
    }
}
