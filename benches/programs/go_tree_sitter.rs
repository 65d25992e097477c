fn main() {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_go::LANGUAGE.into()).unwrap();
    time(1, |text| parser.parse(text, None).unwrap());
}
