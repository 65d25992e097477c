// Our lexer and parser, for the module `g`.

fn main() {
    let parse = |text: &str| g::PARSER.parse_text(g::GRAMMAR.start(), text).into_result().unwrap();
    let index = |terminal: Option<g::Terminal>| terminal.unwrap().index();
    match job().as_str() {
        "lex" => time(10, |text| digest(g::LEXER.tokens(text).map(|(terminal, span)| (index(terminal), span)))),
        "parse" => time(5, parse),
        _ => print_peak_bytes(parse, |text| g::LEXER.tokens(text).count()),
    }
}
