//! The grammar and the lexer of Lua 5.4.

use std::ops::Range;

grammar_macro::grammar! {
    /// Lua 5.4, in the shape that its reference manual gives it.
    #[grammar(shift_reduce, views)]
    pub mod lua {
        terminals {
            #[describe("a name")]
            #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
            Name,
            /// The lookahead refuses a numeral that runs on, such as `3x` or `1..2`.
            #[describe("a number")]
            #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?(?![0-9a-zA-Z_.])")]
            #[regex(r"(?i)0x([0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(p[-+]?[0-9]+)?(?![0-9a-z_.])")]
            Numeral,
            #[fragment]
            #[regex(r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z\s*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\})"#)]
            escape,
            #[describe("a string")]
            #[regex(r#""([^"\\\r\n]|(?&escape))*""#)]
            #[regex(r"'([^'\\\r\n]|(?&escape))*'")]
            #[regex(r"\[=*\[")]
            LiteralString,
            /// A comment to the end of the line does not begin with a long bracket.
            #[trivia]
            #[regex(r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?")]
            #[regex(r"--\[=*\[")]
            Comment,
            #[skip]
            #[regex(r"[ \t\r\n\x0b\x0c]+")]
            Space,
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

/// The terminals of `source` with their spans. Text that is no token is `None`.
///
/// A long string such as `[==[ … ]==]` ends with as many `=` as it begins with, which neither a
/// pattern nor a mode can say. So the patterns match only the beginning of such a string or
/// comment, and `bump` takes the rest.
pub fn tokens(source: &str) -> impl Iterator<Item = (Option<Terminal>, Range<usize>)> {
    let mut tokens = lua::LEXER.tokens(source);
    if source.trim_start_matches('\u{feff}').starts_with('#') {
        tokens.bump(tokens.remainder().find(['\r', '\n']).unwrap_or(usize::MAX));
    }
    std::iter::from_fn(move || {
        let (terminal, span) = tokens.next()?;
        let text = &source[span.clone()];
        let opener = text.strip_prefix("--").unwrap_or(text);
        let level = opener
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix('['));
        if level.is_none_or(|signs| signs.contains(|sign| sign != '=')) {
            return Some((terminal, span));
        }
        let closer = opener.replace('[', "]");
        Some(match tokens.remainder().find(&closer) {
            Some(at) => (terminal, tokens.bump(at + closer.len())),
            None => (None, tokens.bump(usize::MAX)),
        })
    })
}
