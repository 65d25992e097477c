//! The grammar and the lexer of Lua 5.4.

use std::ops::Range;

use logos::{Lexer, Logos};

grammar_macro::grammar! {
    /// Lua 5.4, in the shape that its reference manual gives it.
    #[grammar(shift_reduce, views)]
    pub mod lua {
        terminals {
            #[describe("a name")] Name,
            #[describe("a number")] Numeral,
            #[describe("a string")] LiteralString,
            #[trivia] Comment,
        }
        precedence {
            left "or";
            left "and";
            left '<' '>' "<=" ">=" "~=" "==";
            left '|';
            left '~';
            left '&';
            left "<<" ">>";
            right "..";
            left '+' '-';
            left '*' '/' "//" '%';
            level unary;
            right '^';
        }

        chunk:: block
        block:: stat* retstat?

        #[describe("a statement")]
        stat:: ';'                                                               => Empty
             | targets@var ++ ',' '=' explist                                    => Assign
             | functioncall                                                      => Call
             | "::" Name "::"                                                    => Label
             | "break"                                                           => Break
             | "goto" Name                                                       => Goto
             | "do" block "end"                                                  => Do
             | "while" exp "do" block "end"                                      => While
             | "repeat" block "until" exp                                        => Repeat
             | "if" (exp "then" block) ++ "elseif" ("else" block)? "end"         => If
             | "for" Name '=' exp ',' exp (',' exp)? "do" block "end"            => Count
             | "for" Name ++ ',' "in" explist "do" block "end"                   => Iterate
             | "function" name@funcname body@funcbody                            => Function
             | "local" "function" name@Name body@funcbody                        => LocalFunction
             | "local" (Name ('<' Name '>')?) ++ ',' ('=' explist)?              => Local
        retstat::  "return" explist? ';'?
        funcname:: Name ++ '.' (':' Name)?
        funcbody:: '(' (parameters@Name (',' parameters@Name)* (',' parameters@"...")? | parameters@"...")? ')' block "end"

        explist:: exp ++ ','
        #[describe("an expression")]
        exp:: "nil" | "false" | "true" | Numeral | LiteralString | "..." | prefixexp | tableconstructor
            | "function" body@funcbody => Lambda
            | exp binop exp
            | unop exp %prec unary
        #[describe("an operator")]
        binop:: "or" | "and" | '<' | '>' | "<=" | ">=" | "~=" | "==" | '|' | '~' | '&' | "<<" | ">>" | ".."
              | '+' | '-' | '*' | '/' | "//" | '%' | '^'
        unop::  "not" | '#' | '-' | '~'

        /// After a call, `(` calls its result, and begins no new statement.
        #[preferred]
        prefixexp::    var | functioncall | '(' exp ')'
        var::          Name | prefixexp '[' exp ']' | prefixexp '.' Name
        functioncall:: prefixexp (':' Name)? args
        /// After any other expression that can be called, `(` calls it too.
        #[greedy]
        args::         '(' explist? ')' | tableconstructor | LiteralString

        tableconstructor:: '{' (field ++ (',' | ';') (',' | ';')?)? '}'
        field::            '[' exp ']' '=' exp | Name '=' exp | exp
    }
}

use lua::Terminal;

#[derive(Logos)]
#[logos(skip r"[ \t\r\n\x0b\x0c]+")]
#[logos(subpattern escape = r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t\r\n\x0b\x0c]*|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\})"#)]
enum Token {
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Word,
    #[regex(r"[-+*/%^#&~|<>=(){}\[\];:,.]|<<|>>|//|[=~<>]=|::|\.\.\.?")]
    Sign,
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", priority = 5)]
    #[regex(
        r"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][-+]?[0-9]+)?",
        priority = 5
    )]
    Numeral,
    /// A numeral that runs on into letters or dots, such as `3x` or `1..2`.
    #[regex(r"\.?[0-9][0-9a-zA-Z_.]*", priority = 1)]
    Malformed,
    #[regex(r#""([^"\\\r\n]|(?&escape))*"|'([^'\\\r\n]|(?&escape))*'"#)]
    #[regex(r"\[=*\[", long_bracket)]
    String,
    #[regex(r"--\[=*\[", long_bracket)]
    #[token("--", rest_of_line)]
    Comment,
}

/// Goes on to the closing bracket that has as many `=` as the opening one, and says whether there
/// is one.
fn long_bracket(lexer: &mut Lexer<'_, Token>) -> bool {
    let closer = lexer.slice().trim_start_matches('-').replace('[', "]");
    let end = lexer.remainder().find(&closer);
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + closer.len()));
    end.is_some()
}

fn rest_of_line(lexer: &mut Lexer<'_, Token>) {
    lexer.bump(
        lexer
            .remainder()
            .find(['\r', '\n'])
            .unwrap_or(lexer.remainder().len()),
    );
}

/// The terminals of `source` with their spans. Text that is no token is `None`.
pub fn tokens(source: &str) -> impl Iterator<Item = (Option<Terminal>, Range<usize>)> {
    let mut lexer = Token::lexer(source);
    lexer.bump(source.len() - source.trim_start_matches('\u{feff}').len());
    if lexer.remainder().starts_with('#') {
        rest_of_line(&mut lexer);
    }
    lexer.spanned().map(|(token, span)| {
        let terminal = match token {
            Ok(Token::Word | Token::Sign) => {
                Terminal::from_literal(&source[span.clone()]).or(Some(Terminal::Name))
            }
            Ok(Token::Numeral) => Some(Terminal::Numeral),
            Ok(Token::String) => Some(Terminal::LiteralString),
            Ok(Token::Comment) => Some(Terminal::Comment),
            Ok(Token::Malformed) | Err(()) => None,
        };
        (terminal, span)
    })
}
