// The tokens of go/lexed.bnf with logos. The benchmark puts in a variant for each literal.

use logos::Logos;

#[derive(Logos, Clone, Copy, PartialEq, PartialOrd)]
#[logos(skip r"[ \t\r]+")]
enum Token {
    #[regex(r"[\p{L}_][\p{L}\p{Nd}_]*")]
    Identifier,
    #[regex(r"[0-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+")]
    Int,
    #[regex(r"([0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*)([eE][+-]?[0-9_]+)?")]
    #[regex(r"[0-9][0-9_]*[eE][+-]?[0-9_]+")]
    #[regex(r"0[xX][0-9a-fA-F_]*\.?[0-9a-fA-F_]*[pP][+-]?[0-9_]+")]
    Float,
    #[regex(r"([0-9][0-9_]*\.?[0-9_]*|\.[0-9][0-9_]*)([eE][+-]?[0-9_]+)?i")]
    #[regex(r"0[xXoObB][0-9a-fA-F_]*\.?[0-9a-fA-F_]*([pP][+-]?[0-9_]+)?i")]
    Imaginary,
    #[regex(r"'([^'\\\n]|\\.)+'")]
    Rune,
    #[regex(r#""([^"\\\n]|\\.)*"|`[^`]*`"#)]
    String,
    // ENDING_LITERALS
    /// It is a semicolon after any of the tokens above.
    #[token("\n")]
    LineBreak,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    // OTHER_LITERALS
}

fn main() {
    time(10, |text| {
        let mut previous = Token::LineBreak;
        digest(Token::lexer(text).spanned().filter_map(|(token, span)| {
            let token = token.unwrap();
            let is_kept = token != Token::LineBreak || previous < Token::LineBreak;
            if token != Token::Comment {
                previous = token;
            }
            is_kept.then_some((token as usize, span))
        }))
    });
}
