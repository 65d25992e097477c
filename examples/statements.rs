//! A recursive-descent parser with a Pratt loop and a logos lexer. FIRST sets choose, the
//! `precedence` block gives the binding powers, and FOLLOW sets say where to go on after an error.
//!
//! ```sh
//! cargo run --example statements -- 'let n = 3; while 0 < n { print -n ^ 2 + n!; n = n - 1; }'
//! ```

mod common;

use common::input::{self, Mistake};
use logos::Logos;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"\s+")]
enum Token<'a> {
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Name(&'a str),
    #[regex("[0-9]+")]
    Number(&'a str),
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
    mod language {
        terminals for Token<'_> {
            name => Token::Name(_), number => Token::Number(_),
            "let" => Token::Let, "print" => Token::Print, "while" => Token::While,
            '+' => Token::Sign('+'), '-' => Token::Sign('-'), '*' => Token::Sign('*'), '^' => Token::Sign('^'),
            '<' => Token::Sign('<'), '!' => Token::Sign('!'), '=' => Token::Sign('='), ';' => Token::Sign(';'),
            '(' => Token::Sign('('), ')' => Token::Sign(')'), '{' => Token::Sign('{'), '}' => Token::Sign('}'),
        }

        precedence { nonassoc '<'; left '+' '-'; left '*'; level negation; right '^'; left '!'; }

        program::   statement*
        statement:: "let"? name '=' expr ';'        => Assign
                  | "print" expr ';'                => Print
                  | "while" expr '{' statement* '}' => While
        expr::      expr ('<' | '+' | '-' | '*' | '^') expr
                  | '-' expr %prec negation
                  | expr '!'
                  | '(' expr ')'
                  | name
                  | number
    }
}

use language::{GRAMMAR, NonTerminal, Rule, Terminal, TerminalSet};

/// Where a statement can end. A name would stop the skipping in the middle of an expression.
const RECOVER: TerminalSet = NonTerminal::statement
    .follow()
    .with(Terminal::Semicolon)
    .without(Terminal::name);
/// Each level of nesting takes stack.
const DEEPEST: usize = 200;

/// Each method parses one rule, and gives it back as an S-expression.
struct Parser<'a> {
    lexer: logos::Lexer<'a, Token<'a>>,
    /// Both are `None` for text that is no token.
    token: Option<Token<'a>>,
    lookahead: Option<Terminal>,
    /// All that the lookahead has been tried against.
    expected: TerminalSet,
    /// The operators that cannot come next, because they do not chain with the one before them.
    barred: TerminalSet,
    mistakes: Vec<Mistake>,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> &'a str {
        let text = match self.token {
            Some(Token::Name(text) | Token::Number(text)) => text,
            _ => self.lexer.slice(),
        };
        let next = self.lexer.next();
        self.token = next.and_then(Result::ok);
        self.lookahead = if next.is_none() {
            Some(Terminal::EOI)
        } else {
            self.token.as_ref().and_then(Terminal::of)
        };
        (self.expected, self.barred) = (TerminalSet::EMPTY, TerminalSet::EMPTY);
        text
    }

    fn at(&mut self, set: TerminalSet) -> bool {
        self.expected = self.expected.union(set);
        self.lookahead
            .is_some_and(|terminal| set.contains(terminal))
    }

    fn eat(&mut self, terminal: Terminal) -> Option<&'a str> {
        self.at(TerminalSet::of(&[terminal]))
            .then(|| self.advance())
    }

    fn expect(&mut self, terminal: Terminal) -> Result<&'a str, Mistake> {
        self.eat(terminal).ok_or_else(|| self.mistake())
    }

    fn mistake(&self) -> Mistake {
        Mistake::unexpected(
            self.lexer.span().start,
            self.lexer.slice(),
            format_args!("one of {}", self.expected),
        )
    }

    fn deeper(&self, depth: usize) -> Result<usize, Mistake> {
        let message = || format!("the nesting is deeper than {DEEPEST} levels");
        (depth < DEEPEST)
            .then_some(depth + 1)
            .ok_or_else(|| Mistake {
                offset: self.lexer.span().start,
                message: message(),
            })
    }

    /// `statement*`, up to `end`.
    fn statements(&mut self, end: Terminal, depth: usize) -> Vec<String> {
        let mut statements: Vec<String> = Vec::new();
        while !self.at(TerminalSet::of(&[end])) && self.lookahead != Some(Terminal::EOI) {
            let start = self.lexer.span().start;
            match self.statement(depth) {
                Ok(statement) => statements.push(statement),
                Err(mistake) => {
                    self.mistakes.push(mistake);
                    while self.lexer.span().start == start || !self.at(RECOVER) {
                        self.advance();
                    }
                    self.eat(Terminal::Semicolon);
                    self.expected = TerminalSet::EMPTY;
                }
            }
        }
        statements
    }

    fn statement(&mut self, depth: usize) -> Result<String, Mistake> {
        let statement = if self.at(Rule::Assign.first()) {
            let verb = self.eat(Terminal::Let).unwrap_or("set");
            let name = self.expect(Terminal::name)?;
            self.expect(Terminal::Eq)?;
            format!("({verb} {name} {})", self.expr(0, depth)?)
        } else if self.eat(Terminal::Print).is_some() {
            format!("(print {})", self.expr(0, depth)?)
        } else {
            self.expect(Terminal::While)?;
            let condition = self.expr(0, depth)?;
            self.expect(Terminal::LBrace)?;
            let body = self.statements(Terminal::RBrace, self.deeper(depth)?);
            return self
                .expect(Terminal::RBrace)
                .map(|_| format!("(while {condition} ({}))", body.join(" ")));
        };
        self.expect(Terminal::Semicolon).map(|_| statement)
    }

    /// An expression whose operators all bind more tightly than the power `least`.
    fn expr(&mut self, least: u32, depth: usize) -> Result<String, Mistake> {
        let mut left = self.operand(depth)?;
        loop {
            // An operator with exactly this power does not chain, so nothing further out may take
            // it either.
            let power = |terminal: Terminal| {
                NonTerminal::expr
                    .operator_after(terminal)
                    .map(|operator| operator.left_power())
            };
            let operators = |wanted: &dyn Fn(u32) -> bool| {
                GRAMMAR
                    .terminals()
                    .iter()
                    .copied()
                    .filter(|&terminal| power(terminal).is_some_and(wanted))
                    .collect::<TerminalSet>()
            };
            self.barred |= operators(&|power| power == least);
            if !self.at(operators(&|power| power > least) - self.barred) {
                return Ok(left);
            }
            let right_power = self
                .lookahead
                .and_then(|terminal| NonTerminal::expr.operator_after(terminal)?.right_power());
            let sign = self.advance();
            left = match right_power {
                Some(power) => {
                    format!("({sign} {left} {})", self.expr(power, self.deeper(depth)?)?)
                }
                None => format!("({sign} {left})"),
            };
        }
    }

    fn operand(&mut self, depth: usize) -> Result<String, Mistake> {
        if !self.at(NonTerminal::expr.first()) {
            return Err(self.mistake());
        }
        if let Some(power) = self
            .lookahead
            .and_then(|terminal| NonTerminal::expr.prefix_operator(terminal)?.right_power())
        {
            return Ok(format!(
                "({} {})",
                self.advance(),
                self.expr(power, self.deeper(depth)?)?
            ));
        }
        if self.eat(Terminal::LParen).is_none() {
            return Ok(self.advance().to_owned());
        }
        let inside = self.expr(0, self.deeper(depth)?)?;
        self.expect(Terminal::RParen).map(|_| inside)
    }
}

fn parse(text: &str) -> Result<String, Vec<Mistake>> {
    let mut parser = Parser {
        lexer: Token::lexer(text),
        token: None,
        lookahead: None,
        expected: TerminalSet::EMPTY,
        barred: TerminalSet::EMPTY,
        mistakes: Vec::new(),
    };
    parser.advance();
    let statements = parser.statements(Terminal::EOI, 0);
    if parser.mistakes.is_empty() {
        Ok(statements.join("\n"))
    } else {
        Err(parser.mistakes)
    }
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
            "expected one of '+', '-', '*', '^', '!', ';', but found `<`"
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
            "1:5: expected one of name, but found `=`",
            "2:9: expected one of '+', '-', '*', '^', '<', '!', ';', but found `2`",
            "3:17: expected one of name, number, '-', '(', but found `?`",
            r#"4:1: expected one of name, "let", "print", "while", $, but found `}`"#,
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
                parse(&text)
                    .err()
                    .is_none_or(|mistakes| mistakes[0].message.ends_with("found `<`")),
                "{text}"
            );
        }
    }
}
