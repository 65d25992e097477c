//! Real files with a line that is half typed, or a keyword that is misspelt.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::PathBuf;

use grammar_core::{Grammar, Loaded, Node, Options, Tables};

/// A file, with the span of each statement and the tokens of those that fill one line.
struct File {
    text: String,
    statements: Vec<Range<usize>>,
    lines: Vec<Vec<Range<usize>>>,
    keywords: Vec<Range<usize>>,
}

struct Language {
    tables: Tables<Loaded>,
    start: &'static str,
    statement: &'static str,
    random: u64,
}

fn tokens(node: Node<'_, Loaded>, text: &str) -> Vec<Range<usize>> {
    let leaves = node.bottom_up().filter(|leaf| leaf.terminal().is_some());
    leaves
        .map(Node::span)
        .filter(|span| !text[span.clone()].trim().is_empty())
        .collect()
}

impl Language {
    fn new(file: &str, start: &'static str, statement: &'static str) -> Self {
        let folder = PathBuf::from(std::env::var("GRAMMAR_CORPUS").unwrap());
        let grammar = Grammar::from_file(folder.join(file)).unwrap();
        Language {
            tables: grammar.compile(Options::new().generalized(true)).unwrap(),
            start,
            statement,
            random: 1,
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random = self
            .random
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.random >> 33) as usize % bound
    }

    fn parse(&self, text: &str) -> grammar_core::Parse<'_, Loaded> {
        self.tables
            .parser()
            .unwrap()
            .parse_text(self.tables.nonterminal_named(self.start).unwrap(), text)
    }

    fn file(&self, text: String) -> Option<File> {
        let parse = self.parse(&text);
        let nodes = parse
            .tree()
            .bottom_up()
            .filter(|node| node.name() == self.statement);
        let all: Vec<Vec<Range<usize>>> = nodes
            .map(|node| tokens(node, &text))
            .filter(|tokens| !tokens.is_empty())
            .collect();
        let whole = |tokens: &Vec<Range<usize>>| tokens[0].start..tokens[tokens.len() - 1].end;
        let fills_line = |tokens: &&Vec<Range<usize>>| {
            let span = whole(tokens);
            let begins = text[..span.start]
                .trim_end_matches([' ', '\t'])
                .ends_with('\n');
            tokens.len() > 1
                && begins
                && text[span.end..].starts_with('\n')
                && !text[span].contains('\n')
        };
        let lines: Vec<Vec<Range<usize>>> = all.iter().filter(fills_line).cloned().collect();
        let is_keyword = |span: &&Range<usize>| {
            let word = &text[(*span).clone()];
            word.len() > 1
                && word.bytes().all(|byte| byte.is_ascii_alphabetic())
                && self.tables.terminal_for_literal(word).is_some()
        };
        let keywords = Vec::from_iter(
            all.iter()
                .map(|tokens| &tokens[0])
                .filter(is_keyword)
                .cloned(),
        );
        let is_fit = parse.errors().is_empty() && lines.len() >= 10 && !keywords.is_empty();
        is_fit.then(|| File {
            statements: all.iter().map(whole).collect(),
            lines,
            keywords,
            text: text.clone(),
        })
    }

    /// Makes `edits`, which keep every offset. Tells whether each statement that they do not touch
    /// is still a node, and a help names `keyword`. It is `None` if the text is still valid.
    fn survives(
        &self,
        file: &File,
        edits: &[(Range<usize>, String)],
        keyword: Option<&str>,
    ) -> Option<bool> {
        let mut text = file.text.clone();
        edits
            .iter()
            .for_each(|(span, new)| text.replace_range(span.clone(), new));
        let parse = self.parse(&text);
        parse.errors().first()?;
        let nodes = parse
            .tree()
            .bottom_up()
            .filter(|node| node.name() == self.statement)
            .map(|node| tokens(node, &text));
        let found = BTreeSet::from_iter(
            nodes.filter_map(|tokens| Some((tokens.first()?.start, tokens.last()?.end))),
        );
        let is_touched = |statement: &Range<usize>| {
            edits
                .iter()
                .any(|(span, _)| span.start < statement.end && statement.start < span.end)
        };
        let is_named = keyword.is_none_or(|keyword| {
            parse.errors().iter().any(|error| {
                error
                    .help()
                    .is_some_and(|help| help.ends_with(&format!("with `{keyword}`")))
            })
        });
        let is_right = is_named
            && file.statements.iter().all(|statement| {
                is_touched(statement) || found.contains(&(statement.start, statement.end))
            });
        if !is_right && edits.len() == 1 {
            println!("{}", parse.errors()[0].display(&text));
        }
        Some(is_right)
    }

    fn cut_lines(&mut self, file: &File, count: usize) -> Option<bool> {
        let mut cut = |_| {
            let tokens = &file.lines[self.below(file.lines.len())];
            let rest = tokens[self.below(tokens.len() - 1)].end..tokens[tokens.len() - 1].end;
            (rest.clone(), " ".repeat(rest.len()))
        };
        let edits = Vec::from_iter((0..count).map(&mut cut));
        self.survives(file, &edits, None)
    }

    fn misspell(&mut self, file: &File) -> Option<bool> {
        let span = file.keywords[self.below(file.keywords.len())].clone();
        let mut letters = file.text[span.clone()].as_bytes().to_vec();
        let at = self.below(letters.len() - 1);
        letters.swap(at, at + 1);
        self.survives(
            file,
            &[(span.clone(), String::from_utf8(letters).unwrap())],
            Some(&file.text[span]),
        )
    }

    fn assert_shares(mut self, texts: impl Iterator<Item = String>) {
        let count = if std::env::var_os("GRAMMAR_THOROUGH").is_some() {
            200
        } else {
            40
        };
        let texts = texts.filter(|text| (3000..30_000).contains(&text.len()));
        let files: Vec<File> = texts
            .filter_map(|text| self.file(text))
            .take(count)
            .collect();
        assert_eq!(files.len(), count);
        let shares = [1, 5, 0].map(|lines| {
            let outcome = |file| {
                (0..20).find_map(|_| {
                    if lines == 0 {
                        self.misspell(file)
                    } else {
                        self.cut_lines(file, lines)
                    }
                })
            };
            let outcomes: Vec<bool> = files.iter().filter_map(outcome).collect();
            100 * outcomes.iter().filter(|&&is_right| is_right).count() / outcomes.len()
        });
        println!("one line, five lines, a keyword: {shares:?}");
        assert!(
            shares[0] >= 97 && shares[1] >= 65 && shares[2] >= 95,
            "{shares:?}"
        );
    }
}

#[test]
#[cfg_attr(not(all(corpus, go_sources)), ignore = "GRAMMAR_GO_SOURCES is not set")]
fn typing_go_costs_no_other_statement() {
    let files: Vec<PathBuf> = super::go_text::files();
    let texts = files
        .iter()
        .step_by(5)
        .filter_map(|path| std::fs::read_to_string(path).ok());
    Language::new("go/lexed.bnf", "SourceFile", "Statement").assert_shares(texts);
}

#[test]
#[cfg_attr(not(corpus), ignore = "GRAMMAR_CORPUS is not set")]
fn typing_python_costs_no_other_statement() {
    if let Some(files) = crate::cpython::standard_library(2) {
        Language::new("python/lexed.bnf", "file", "statement")
            .assert_shares(files.into_iter().map(|file| file.text));
    }
}
