//! A grammar in a real rust-analyzer. `GRAMMAR_RUST_ANALYZER` may name the program.

mod client;

use std::fs;
use std::path::{Path, PathBuf};

use client::Client;

const SOURCE: &str = r#"
pub struct Bounds { pub least: u32, pub most: u32 }
fn widen(n: u32) -> u32 { n + 1 }
grammar_macro::grammar! {
    #[grammar(shift_reduce)]
    mod lang {
        terminals { #[regex("[0-9]+")] #[value(u32)] number }
        #[value(Bounds)] first:: '(' bounds ')' => { Bounds { ..bounds } }
        #[value(Bounds)] bounds:: low@number ".." number => { Bounds { least: low, most: widen(number) } }
        // MORE
    }
}
fn main() { let _ = lang::Values::parse_first("(1..2)"); }
"#;

fn make_crate() -> PathBuf {
    let (root, folder) = (
        env!("CARGO_MANIFEST_DIR"),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor"),
    );
    let manifest = format!(
        "[package]\nname = 'edited'\nedition = '2024'\n[workspace]\n[dependencies]\n\
         grammar-core.path = '{root}/grammar-core'\ngrammar-macro.path = '{root}/grammar-macro'"
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(
        Path::new(root).join("Cargo.lock"),
        folder.join("Cargo.lock"),
    )
    .unwrap();
    fs::write(folder.join("src/main.rs"), SOURCE).unwrap();
    folder
}

/// The source, with `marked` in place of the same text without its `$`.
fn marking(marked: &str) -> String {
    assert!(SOURCE.contains(&marked.replace('$', "")));
    SOURCE.replacen(&marked.replace('$', ""), marked, 1)
}

#[track_caller]
fn assert_offers(client: &mut Client, text: &str, wanted: &[&str]) {
    let found = client.at("completion", text);
    let items = found["items"].as_array().into_iter().flatten();
    let offered: Vec<&str> = items
        .filter_map(|item| item["filterText"].as_str())
        .collect();
    assert!(
        wanted.iter().all(|name| offered.contains(name)),
        "{text}\n{offered:?}"
    );
}

fn completion_survives_a_half_typed_rule(client: &mut Client) {
    for more in [
        "",
        "other:: unknown",
        "other:: 'x' |",
        "other:: 'x' =>",
        "other::",
        "other:: 'x' | ; last:: 'y'",
    ] {
        let source = SOURCE.replace("// MORE", more);
        assert_offers(
            client,
            &source.replace("..bounds }", "least: bounds.l$, most: 0 }"),
            &["least", "most"],
        );
        assert_offers(
            client,
            &source.replace("widen(number)", "n$"),
            &["number", "low", "span", "text", "widen"],
        );
        let renamed = client.renamed(&source.replace("fn widen", "fn wi$den"));
        assert_eq!(renamed.len(), 2, "{more}: {renamed:?}");
    }
    let before = SOURCE.replace(
        "        #[value(Bounds)] first",
        "other:: 'x' =>\n #[start] #[value(Bounds)] first",
    );
    assert_offers(
        client,
        &before.replace("widen(number)", "n$"),
        &["number", "low"],
    );
}

fn names_lead_to_their_definitions(client: &mut Client) {
    for (place, definition) in [
        ("'(' bou$nds", "bounds:: low"),
        ("low@num$ber", "number }"),
        ("parse_fi$rst", "first::"),
        ("least: l$ow", "low@number"),
    ] {
        let found = client.at("definition", &marking(place));
        assert!(
            client
                .lines_at(&found)
                .iter()
                .any(|line| line.starts_with(definition)),
            "{place}: {found}"
        );
    }
    let hover = client.at("hover", &marking("parse_fi$rst")).to_string();
    assert!(hover.contains("Result<Bounds"), "{hover}");
}

fn references_and_renaming_reach_every_use(client: &mut Client) {
    let references = client.at("references", &marking("fn wi$den"));
    assert_eq!(client.lines_at(&references).len(), 2);
    let renamed = client.renamed(&marking("struct Bou$nds"));
    assert_eq!(
        renamed.len(),
        SOURCE.matches("Bounds").count(),
        "{renamed:?}"
    );
    for place in ["l$ow@number", "least: l$ow"] {
        assert_eq!(client.renamed(&marking(place)).len(), 2, "{place}");
    }
}

#[test]
fn a_grammar_is_edited_like_the_rust_around_it() {
    let Some(program) = client::find() else {
        return eprintln!("skipped: no rust-analyzer of rustc's version is installed");
    };
    let mut client = Client::start(&program, &make_crate());
    names_lead_to_their_definitions(&mut client);
    references_and_renaming_reach_every_use(&mut client);
    completion_survives_a_half_typed_rule(&mut client);
}
