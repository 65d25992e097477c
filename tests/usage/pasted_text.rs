use grammar_core::{DiagnosticKind, Options};

use crate::support::{diagnostics, emitted};

const CLEAN: &str = "terminals { name }\nloop -> \"while\" name body\nbody -> '{' loop '}' | eps\n";

#[test]
fn text_as_people_save_it_gives_the_same_result() {
    let variants = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', " // it's a remark\r"),
        CLEAN.replace('\n', "\n\n/* a /* nested */ \"remark\n */ /// and more\n"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{a0}\u{200b}"),
        CLEAN.replace(" -> ", "→"),
        CLEAN.replace("eps", "ϵ"),
        CLEAN.replace('"', "'"),
        CLEAN.replace("loop '}'", "loop'}'"),
        CLEAN.trim_end().to_owned(),
    ];
    for variant in variants {
        assert_eq!(emitted(&variant), emitted(CLEAN), "{variant:?}");
    }
}

#[test]
fn what_is_ambiguous_is_named() {
    let cases = [
        (CLEAN.replace("\"while\"", "“while”"), "typographic quotes"),
        (CLEAN.replace("'{'", "‘{’"), "typographic quotes"),
        (CLEAN.replace("while", "wh\u{fffd}le"), "wrong encoding"),
        (
            CLEAN
                .chars()
                .flat_map(|character| [character, '\0'])
                .collect(),
            "wrong encoding",
        ),
        (String::from("E -> T E' | F E'"), "cannot end in `'`"),
    ];
    for (text, cause) in cases {
        assert!(
            diagnostics(&text, Options::new())[0]
                .message()
                .contains(cause),
            "{text:?}"
        );
    }
}

#[test]
fn a_hyphen_in_a_name_gets_its_repair() {
    assert!(
        diagnostics("block -> if-statement", Options::new())[0]
            .help()
            .starts_with("in a name, write `_`")
    );
}

#[test]
fn every_line_ending_counts_as_one() {
    for ending in ["\n", "\r\n", "\r"] {
        let found = &diagnostics(
            &["\u{feff}a:: 'x'", "", "b:: 'é' 1"].join(ending),
            Options::new(),
        )[0];
        let location = found.location().unwrap();
        assert_eq!(
            (found.kind(), location.line(), location.column()),
            (DiagnosticKind::InvalidLiteral, 3, 9)
        );
    }
}
