// JSON by logos, lelwel, pest and serde_json. Each parser builds its tree.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number,
    EOF,
    Error,
}

mod by_lelwel {
    use super::{Logos, Token};

    include!(concat!(env!("OUT_DIR"), "/generated.rs"));

    impl<'a> ParserCallbacks<'a> for Parser<'a> {
        type Diagnostic = String;
        type Context = ();

        fn create_tokens(_: &mut (), source: &'a str, _: &mut Vec<String>) -> (Vec<Token>, Vec<Span>) {
            Token::lexer(source).spanned().map(|(token, span)| (token.unwrap(), span)).unzip()
        }

        fn create_diagnostic(&self, _: Span, message: String) -> String {
            panic!("{message}")
        }
    }
}

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
    document = _{ SOI ~ value ~ EOI }
    value = { string | number | object | array | "true" | "false" | "null" }
    object = _{ "{" ~ (string ~ ":" ~ value ~ ("," ~ string ~ ":" ~ value)*)? ~ "}" }
    array = _{ "[" ~ (value ~ ("," ~ value)*)? ~ "]" }
    string = @{ "\"" ~ (' '..'!' | '#'..'[' | ']'..'\u{10ffff}' | "\\" ~ escape)* ~ "\"" }
    escape = _{ "\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4} }
    number = @{ "-"? ~ ("0" | ASCII_DIGIT+) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
    WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
"#]
struct Pest;

fn main() {
    let tokens = |text: &str| digest(Token::lexer(text).spanned().map(|(token, span)| (token.unwrap() as usize, span)));
    match job().as_str() {
        "logos" => time(10, tokens),
        "serde_json" => time(5, |text| serde_json::from_str::<serde_json::Value>(text).unwrap()),
        "pest" => time(5, |text| <Pest as pest::Parser<Rule>>::parse(Rule::document, text).unwrap().len()),
        _ => time(5, |text| {
            std::hint::black_box(by_lelwel::Parser::new(text, &mut Vec::new()).parse(&mut Vec::new()));
        }),
    }
}
