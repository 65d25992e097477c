// JSON to an enum, by our actions.

grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod g {
        // TERMINALS

        #[value(Json)]
        value:: '{' member ** ',' '}' => { Json::Object(member) }
              | '[' value ** ',' ']'  => { Json::Array(value) }
              | string                => { Json::String(unquote(string)) }
              | number                => { Json::Number(number.parse().unwrap()) }
              | "true"                => { Json::Bool(true) }
              | "false"               => { Json::Bool(false) }
              | "null"                => { Json::Null }

        #[value((String, Json))]
        member:: string ':' value => { (unquote(string), value) }
    }
}

fn main() {
    let parse = |text: &str| g::Values::parse_value(text).unwrap();
    match job().as_str() {
        "parse" => time(5, parse),
        "digest" => print_digest(parse),
        _ => print_peak_bytes(parse, |text| g::LEXER.tokens(text).count()),
    }
}
