use grammar_core::{
    Diagnostic, DiagnosticKind, Grammar, Loaded, Options, Tables, Tree, Vocabulary,
};

use crate::{by_table, earley};

pub fn compile(text: &str, options: Options) -> Tables<Loaded> {
    text.parse::<Grammar>().unwrap().compile(options).unwrap()
}

/// The ε-free grammar on one line, with `;` between rules.
pub fn emitted(text: &str) -> String {
    compile(text, Options::new())
        .to_string()
        .trim_end()
        .replace('\n', " ; ")
}

/// All that the macro would report.
pub fn diagnostics(text: &str, options: Options) -> Vec<Diagnostic> {
    text.parse::<Grammar>().map_or_else(
        |error| error.diagnostics().to_vec(),
        |grammar| grammar.check(options),
    )
}

/// The kind of each diagnostic, with the text that it points at.
pub fn findings(text: &str, options: Options) -> Vec<(DiagnosticKind, &str)> {
    let place = |diagnostic: &Diagnostic| {
        diagnostic
            .location()
            .map_or("", |location| &text[location.bytes()])
    };
    diagnostics(text, options)
        .iter()
        .map(|diagnostic| (diagnostic.kind(), place(diagnostic)))
        .collect()
}

/// The terminals of literals with spaces between.
pub fn tokens<V: Vocabulary>(tables: &Tables<V>, input: &str) -> Vec<V::Terminal> {
    input
        .split_whitespace()
        .map(|word| tables.terminal_for_literal(word).unwrap())
        .collect()
}

/// Parses with a table if there is one, and otherwise with Earley.
pub fn tree<'a, V: Vocabulary>(tables: &'a Tables<V>, input: &str) -> Option<Tree<'a, V>> {
    let tokens = tokens(tables, input);
    if tables.parser().is_some() {
        return by_table::tree(tables, &tokens);
    }
    Some(
        tables
            .restore_top_down(
                tables.start(),
                earley::parse(tables, tables.start(), &tokens).ok()?,
            )
            .unwrap(),
    )
}

/// The tree of `input`, with brackets around the tokens of each nonterminal.
pub fn bracketed<V: Vocabulary>(tables: &Tables<V>, input: &str) -> Option<String> {
    let mut parts: Vec<String> = Vec::new();
    for node in tree(tables, input)?.bottom_up() {
        let inside = parts
            .split_off(parts.len() - node.children().len())
            .join(" ");
        parts.push(node.terminal().map_or(format!("({inside})"), |terminal| {
            tables.spelling(terminal).replace(['\'', '"'], "")
        }));
    }
    parts.pop()
}

/// What `piece` gives for 1 to `count`, end to end.
pub fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

/// Writes `files` into a folder of their own, and gives the path of the first.
pub fn write(folder: &str, files: &[(&str, &[u8])]) -> std::path::PathBuf {
    let folder = std::path::PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
        .join("files")
        .join(folder);
    for (name, bytes) in files {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), bytes).unwrap();
    }
    folder.join(files[0].0)
}

pub fn read(folder: &str, files: &[(&str, &[u8])]) -> Result<Grammar, grammar_core::Error> {
    Grammar::from_file(write(folder, files))
}

/// The tree from the ready parser, with the name of each rule before its children. It is `None`
/// after an error.
pub fn shape<V: Vocabulary>(tables: &Tables<V>, input: &str) -> Option<String> {
    let tree = tables
        .parser()?
        .parse(tables.start(), tokens(tables, input))
        .into_result()
        .ok()?;
    let mut parts: Vec<String> = Vec::new();
    for node in tree.bottom_up() {
        let inside = parts
            .split_off(parts.len() - node.children().len())
            .join(" ");
        parts.push(
            node.terminal()
                .map_or(format!("{}({inside})", node.name()), |_| {
                    node.name().replace(['\'', '"'], "")
                }),
        );
    }
    parts.pop()
}

/// The terminal and the span of each word of `text`. A word that is no literal and no name is no
/// token.
pub fn lexed<V: Vocabulary>(
    tables: &Tables<V>,
    text: &str,
) -> Vec<(Option<V::Terminal>, std::ops::Range<usize>)> {
    let lexeme = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (
            tables
                .terminal_for_literal(word)
                .or(tables.terminal_named(word)),
            start..start + word.len(),
        )
    };
    text.split_whitespace().map(lexeme).collect()
}

pub fn parse<'a, V: Vocabulary>(tables: &'a Tables<V>, text: &str) -> grammar_core::Parse<'a, V> {
    tables
        .parser()
        .unwrap()
        .parse_spanned(tables.start(), lexed(tables, text))
}

/// The tokens of `text` by the grammar's lexer, as their spellings with spaces between. Text that
/// is no token is `?`.
pub fn spelled<V: Vocabulary>(tables: &Tables<V>, text: &str) -> String {
    let tokens = tables.lexer().unwrap().tokens(text);
    let spelling =
        |(terminal, _)| Option::map_or(terminal, "?", |terminal| tables.spelling(terminal));
    Vec::from_iter(tokens.map(spelling)).join(" ")
}

/// The message of each error in `text`, with the text that it points at.
pub fn text_errors<'t, V: Vocabulary>(tables: &Tables<V>, text: &'t str) -> Vec<(String, &'t str)> {
    let parse = tables.parser().unwrap().parse_text(tables.start(), text);
    let errors = parse.errors().iter();
    errors
        .map(|error| (error.to_string(), &text[error.span()]))
        .collect()
}

/// The options for each table.
pub fn all_tables() -> [Options; 3] {
    [
        Options::new().predictive(true),
        Options::new().shift_reduce(true),
        Options::new().generalized(true),
    ]
}

/// Runs `work` at `size` and at four times that, and fails if it then takes more than six times as
/// many steps. Quadratic work takes sixteen times as many.
#[track_caller]
pub fn assert_linear(size: usize, work: impl Fn(usize)) {
    use grammar_core::__private::STEPS;
    let [small, large] = [size, 4 * size].map(|size| {
        STEPS.set(0);
        work(size);
        STEPS.get()
    });
    assert!(
        small >= size as u64,
        "the work was not counted: {small} steps"
    );
    assert!(large <= 6 * small, "{small} steps grew to {large}");
}

pub fn is_thorough() -> bool {
    std::env::var_os("GRAMMAR_THOROUGH").is_some()
}

/// The size of a large input. It is a tenth of `full`, unless `GRAMMAR_THOROUGH` is set.
pub fn scaled(full: usize) -> usize {
    if is_thorough() { full } else { full / 10 }
}

pub const NAME: &str = r#"#[regex("[a-z]+")] name"#;
pub const NUMBER: &str = r#"#[regex("[0-9]+")] n"#;

/// The manual's recipe for indentation.
pub const BLOCKS: &str = r##"
    terminals {
        #[regex(r"\w+")] name, #[trivia] #[regex(r"#[^\r\n]*")] comment,
        #[newline(brackets('(', ')'))] newline, #[indent] indent, #[dedent] dedent,
    }
    block:: statement+
    statement:: call newline | call ':' newline indent block dedent
    call:: name ('(' call* ')')?"##;

pub fn shift_reduce() -> Options {
    Options::new().shift_reduce(true)
}

/// `grammar`, with the declarations of `name` and `n` for `NAME` and `NUMBER`.
pub fn declared(grammar: &str) -> String {
    grammar.replace("NAME", NAME).replace("NUMBER", NUMBER)
}

/// The tables of each kind that take `grammar`, which is as [`declared`] takes it. There are at
/// least two.
pub fn each_table(grammar: &str) -> Vec<Tables<Loaded>> {
    let grammar: Grammar = declared(grammar).parse().unwrap();
    let [top_down, others @ ..] = all_tables().map(|options| grammar.compile(options.lexer(true)));
    others
        .into_iter()
        .map(Result::unwrap)
        .chain(top_down)
        .collect()
}

pub fn parse_text<'a, V: Vocabulary>(
    tables: &'a Tables<V>,
    text: &str,
) -> grammar_core::Parse<'a, V> {
    tables.parser().unwrap().parse_text(tables.start(), text)
}

/// The text of each node of `rule`, from the top down.
pub fn texts_of<'t, V: Vocabulary>(
    parse: &grammar_core::Parse<'_, V>,
    rule: &str,
    text: &'t str,
) -> Vec<&'t str> {
    let nodes = parse
        .tree()
        .root()
        .top_down()
        .filter(|node| node.name() == rule);
    nodes.map(|node| node.text(text)).collect()
}

/// The first error with which `compile` refuses `grammar`, which is as [`declared`] takes it.
#[track_caller]
pub fn refusal(grammar: &str, options: Options) -> Diagnostic {
    let grammar: Grammar = declared(grammar).parse().unwrap();
    grammar
        .compile(options)
        .map(drop)
        .unwrap_err()
        .diagnostics()[0]
        .clone()
}
