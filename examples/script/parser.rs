//! Recursive descent for statements, and a Pratt loop for expressions.

use grammar_core::{Descent, Parse};

use crate::syntax::script::{GRAMMAR, LEXER, Language, NonTerminal, Rule, Terminal, TerminalSet};

/// Where a statement can begin or end. Recovery skips to one of these.
const STATEMENT_BOUNDS: TerminalSet = NonTerminal::statement
    .first()
    .difference(NonTerminal::expr.first())
    .with(Terminal::Semicolon)
    .with(Terminal::RBrace);

type Cursor = Descent<'static, Language>;

pub fn parse(text: &str) -> Parse<'static, Language> {
    let mut p = GRAMMAR.descent(LEXER.tokens(text));
    let start = p.mark();
    statements(&mut p, text, Terminal::EOI);
    p.close(start, Rule::program_1);
    p.finish()
}

/// `statement*`, up to `end`.
fn statements(p: &mut Cursor, text: &str, end: Terminal) {
    while !p.at(end) && p.peek(0) != Some(Terminal::EOI) {
        if p.at(NonTerminal::statement.first()) {
            statement(p, text);
        } else {
            p.skip_to(NonTerminal::statement.first().with(end));
        }
    }
}

fn statement(p: &mut Cursor, text: &str) {
    if !p.at(NonTerminal::statement.first()) {
        return p.missing(NonTerminal::statement);
    }
    p.nested(|p| {
        let start = p.mark();
        let rule = statement_contents(p, text);
        p.close(start, rule);
    });
}

fn statement_contents(p: &mut Cursor, text: &str) -> Rule {
    if p.eat(Terminal::Var) {
        p.expect(Terminal::name);
        if p.eat(Terminal::Eq) {
            expr(p, 0);
        }
        semicolon(p);
        Rule::Var
    } else if p.eat(Terminal::Fun) {
        p.expect(Terminal::name);
        parameters(p);
        block(p, text);
        Rule::Fun
    } else if p.eat(Terminal::If) {
        condition(p);
        statement(p, text);
        if p.eat(Terminal::Else) {
            statement(p, text);
        }
        Rule::If
    } else if p.eat(Terminal::While) {
        condition(p);
        statement(p, text);
        Rule::While
    } else if p.eat(Terminal::For) {
        for_header(p, text);
        statement(p, text);
        Rule::For
    } else if p.eat(Terminal::Return) {
        if p.at(NonTerminal::expr.first()) {
            expr(p, 0);
        }
        semicolon(p);
        Rule::Return
    } else if p.at(Terminal::LBrace) {
        block(p, text);
        Rule::Block
    } else {
        let rule = if p.eat(Terminal::Print) {
            Rule::Print
        } else {
            Rule::Evaluate
        };
        expr(p, 0);
        semicolon(p);
        rule
    }
}

/// The `;` at the end of a statement. Whatever stands before it is skipped.
fn semicolon(p: &mut Cursor) {
    if !p.at(Terminal::Semicolon) {
        p.skip_to(STATEMENT_BOUNDS);
    }
    p.expect(Terminal::Semicolon);
}

fn condition(p: &mut Cursor) {
    p.expect(Terminal::LParen);
    expr(p, 0);
    p.expect(Terminal::RParen);
}

fn for_header(p: &mut Cursor, text: &str) {
    p.expect(Terminal::LParen);
    p.expect(Terminal::name);
    match &text[p.span()] {
        "of" => p.bump_as(Terminal::Of),
        "in" => {
            p.error("this language writes `of`, and not `in`");
            p.bump_as(Terminal::Of);
        }
        _ => _ = p.expect(Terminal::Of),
    }
    expr(p, 0);
    p.expect(Terminal::RParen);
}

fn block(p: &mut Cursor, text: &str) {
    let start = p.mark();
    if p.expect(Terminal::LBrace) {
        statements(p, text, Terminal::RBrace);
    }
    p.expect(Terminal::RBrace);
    p.close(start, Rule::block_1);
}

fn parameters(p: &mut Cursor) {
    let start = p.mark();
    p.expect(Terminal::LParen);
    if p.eat(Terminal::name) {
        while p.eat(Terminal::Comma) {
            p.expect(Terminal::name);
        }
    }
    p.expect(Terminal::RParen);
    p.close(start, Rule::parameters_1);
}

/// An expression whose operators all bind more tightly than the power `least`.
fn expr(p: &mut Cursor, least: u32) {
    p.nested(|p| {
        let start = p.mark();
        let first_byte = p.span().start;
        let Some(mut rule) = operand(p) else {
            return p.missing(NonTerminal::expr);
        };
        p.close(start, rule);
        while let Some(operator) = p.operator_after(NonTerminal::expr, least) {
            if operator.rule() == Rule::Assign && !matches!(rule, Rule::Variable | Rule::Field) {
                p.error_at(
                    first_byte..p.span().end,
                    "only a variable or a field can be assigned to",
                );
            }
            p.bump();
            rule = operator.rule();
            match operator.right_power() {
                Some(power) => expr(p, power),
                None if rule == Rule::Call => arguments(p),
                None => _ = p.expect(Terminal::name),
            }
            p.close(start, rule);
        }
    });
}

/// Reads what comes before the first infix operator, and returns its alternative.
fn operand(p: &mut Cursor) -> Option<Rule> {
    if let Some(operator) = p
        .peek(0)
        .and_then(|next| NonTerminal::expr.prefix_operator(next))
    {
        p.bump();
        expr(p, operator.right_power().unwrap_or(0));
        return Some(operator.rule());
    }
    // Only the `=>` tells `(a) => a` from `(a)`. The body is outside the attempt, so that its
    // errors are reported.
    if p.at(Terminal::LParen)
        && p.attempt(|p| {
            parameters(p);
            p.eat(Terminal::EqGt)
        })
    {
        expr(p, 0);
        Some(Rule::Arrow)
    } else if p.eat(Terminal::LParen) {
        expr(p, 0);
        p.expect(Terminal::RParen);
        Some(Rule::Brackets)
    } else if p.eat(Terminal::name) {
        Some(Rule::Variable)
    } else {
        p.eat(Rule::Literal.first()).then_some(Rule::Literal)
    }
}

/// The arguments of a call, after its `(`.
fn arguments(p: &mut Cursor) {
    if p.at(NonTerminal::expr.first()) {
        expr(p, 0);
        while p.eat(Terminal::Comma) {
            expr(p, 0);
        }
    }
    p.expect(Terminal::RParen);
}
