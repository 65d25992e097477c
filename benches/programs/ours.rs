// Our lexer and parser, for the module `g`.

fn peak_bytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next());
    kilobytes.map_or(f64::NAN, |number| number.parse::<f64>().unwrap() * 1024.0)
}

fn main() {
    let parse = |text: &str| g::PARSER.parse_text(g::GRAMMAR.start(), text).into_result().unwrap();
    let index = |terminal: Option<g::Terminal>| terminal.unwrap().index();
    match job().as_str() {
        "lex" => time(10, |text| digest(g::LEXER.tokens(text).map(|(terminal, span)| (index(terminal), span)))),
        "parse" => time(5, parse),
        _ => {
            let text = std::fs::read_to_string("large.txt").unwrap();
            let before = peak_bytes();
            std::hint::black_box(parse(&text));
            print!("{}", (peak_bytes() - before) / g::LEXER.tokens(&text).count() as f64);
        }
    }
}
