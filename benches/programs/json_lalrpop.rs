// JSON to an enum by LALRPOP, with its own lexer and with logos.

use logos::Logos;

lalrpop_util::lalrpop_mod!(built_in);
lalrpop_util::lalrpop_mod!(with_logos);

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'t> {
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
    String(&'t str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number(&'t str),
}

fn by_logos(text: &str) -> Json {
    let tokens = Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    with_logos::ValueParser::new().parse(tokens).unwrap()
}

fn main() {
    let parser = built_in::ValueParser::new();
    match job().as_str() {
        "built_in" => time(5, |text| parser.parse(text).unwrap()),
        "logos" => time(5, by_logos),
        _ => print_digest(by_logos),
    }
}
