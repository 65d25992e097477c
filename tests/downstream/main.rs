//! Builds the sources in `crates/` as crates of their own, as users would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("downstream")
}

/// How one source is built.
struct Package<'a> {
    source: &'a str,
    edition: &'a str,
    resolver: &'a str,
    /// The manifest's table for the target, without its path.
    target: &'a str,
    /// The start of the core's dependency, up to its path.
    core: &'a str,
    macro_features: &'a str,
}

/// The core as the README depends on it.
const CORE_WITH_ALLOC: &str = "grammar-core = { default-features = true";

const PLAIN: Package<'_> = Package {
    source: "",
    edition: "2024",
    resolver: "2",
    target: "[lib]",
    core: "grammar-core = { default-features = false",
    macro_features: "'lexer', 'diagrams'",
};

impl Package<'_> {
    /// Runs cargo on the package, requires that it succeeds, and gives what it printed.
    fn cargo(&self, arguments: &[&str]) -> String {
        let output = self.try_cargo(arguments);
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    fn try_cargo(&self, arguments: &[&str]) -> Output {
        self.cargo_on(
            &format!("{ROOT}/tests/downstream/crates/{}.rs", self.source),
            arguments,
        )
    }

    /// Runs cargo on the package, with the file at `path` as its source.
    fn cargo_on(&self, path: &str, arguments: &[&str]) -> Output {
        let Package {
            source,
            edition,
            resolver,
            target,
            core,
            macro_features,
        } = self;
        let folder = scratch().join(format!("{source}{edition}"));
        let manifest = format!(
            "[package]\nname = '{source}'\nedition = '{edition}'\nresolver = '{resolver}'\n[workspace]\n\
             {target}\npath = '{path}'\n\
             [dependencies]\n{core}, path = '{ROOT}/grammar-core' }}\n\
             grammar-macro = {{ path = '{ROOT}/grammar-macro', default-features = false, \
             features = [{macro_features}] }}\n"
        );
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(
            Path::new(ROOT).join("Cargo.lock"),
            folder.join("Cargo.lock"),
        )
        .unwrap();
        let mut command = Command::new(env!("CARGO"));
        command
            .args(arguments)
            .current_dir(folder)
            .env("CARGO_TARGET_DIR", scratch().join("target"))
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_PROFILE_DEV_DEBUG", "false");
        command.env("RUSTDOCFLAGS", "-D warnings").output().unwrap()
    }
}

#[test]
fn generated_code_is_silent_in_every_edition() {
    for edition in ["2018", "2021", "2024"] {
        let core = "renamed = { package = 'grammar-core', default-features = false";
        Package {
            source: "strict",
            edition,
            core,
            ..PLAIN
        }
        .cargo(&["clippy"]);
    }
}

#[test]
fn generated_code_needs_no_allow() {
    Package {
        source: "forbidding",
        ..PLAIN
    }
    .cargo(&["clippy"]);
}

#[test]
fn views_and_the_parser_are_silent_under_strict_lints() {
    for edition in ["2018", "2024"] {
        Package {
            source: "viewing",
            edition,
            core: CORE_WITH_ALLOC,
            ..PLAIN
        }
        .cargo(&["clippy"]);
    }
}

#[test]
fn actions_are_silent_under_strict_lints() {
    for edition in ["2018", "2024"] {
        Package {
            source: "acting",
            edition,
            core: CORE_WITH_ALLOC,
            ..PLAIN
        }
        .cargo(&["clippy"]);
    }
}

#[test]
fn actions_without_an_allocator_give_one_error_that_names_the_feature() {
    let package = Package {
        source: "acting_without_alloc",
        ..PLAIN
    };
    let errors = String::from_utf8(
        package
            .try_cargo(&["check", "--message-format=short"])
            .stderr,
    )
    .unwrap();
    assert!(
        errors.contains("cargo_feature_alloc") && errors.contains("1 previous error"),
        "{errors}"
    );
}

#[test]
fn editing_an_included_file_rebuilds_the_crate() {
    let package = Package {
        source: "including",
        target: "[[bin]]\nname = 'including'",
        ..PLAIN
    };
    let folder = scratch().join("including2024");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("outer.bnf"), "s:: t\ninclude \"inner.bnf\";").unwrap();
    for literal in ["'a'", "'b'"] {
        fs::write(folder.join("inner.bnf"), format!("t:: {literal}")).unwrap();
        assert_eq!(package.cargo(&["run"]), format!("s:: t\nt:: {literal}\n"));
    }
    fs::write(folder.join("inner.bnf"), "\nt:: 'a' oops").unwrap();
    let errors = String::from_utf8(package.try_cargo(&["run"]).stderr).unwrap();
    assert!(
        [
            "inner.bnf:2:9",
            "2 | t:: 'a' oops",
            "include \"outer.bnf\";"
        ]
        .iter()
        .all(|words| errors.contains(words)),
        "{errors}"
    );
    fs::write(folder.join("inner.bnf"), "t:: 'a' => { 1 }").unwrap();
    let errors = String::from_utf8(package.try_cargo(&["run"]).stderr).unwrap();
    assert!(errors.contains("write the rule inline"), "{errors}");
}

/// The messages are the compiler's, so they have no snapshot.
#[test]
fn a_literal_that_the_compiler_refuses_gets_no_second_message() {
    let output = Package {
        source: "refused",
        ..PLAIN
    }
    .try_cargo(&["check", "--message-format=json"]);
    assert_eq!(
        String::from_utf8(output.stdout)
            .unwrap()
            .matches(r#""level":"error""#)
            .count(),
        2
    );
}

#[test]
fn a_pattern_without_the_feature_is_one_error_that_names_it() {
    let output = Package {
        source: "featureless",
        macro_features: "",
        ..PLAIN
    }
    .try_cargo(&["check", "--message-format=short"]);
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(
        errors.contains("needs the Cargo feature `lexer`") && errors.contains("1 previous error"),
        "{errors}"
    );
}

#[test]
fn what_needs_an_option_or_std_is_a_compile_error_that_names_it() {
    for (source, command, words) in [
        ("without_std", "check", "gated behind the `std` feature"),
        ("without_descent", "build", "add the option `descent`"),
    ] {
        let output = Package {
            source,
            core: CORE_WITH_ALLOC,
            ..PLAIN
        }
        .try_cargo(&[command]);
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(
            !output.status.success() && errors.contains(words),
            "{errors}"
        );
    }
}

#[test]
fn a_module_may_be_named_gen_before_edition_2024() {
    Package {
        source: "named_gen",
        edition: "2021",
        core: CORE_WITH_ALLOC,
        ..PLAIN
    }
    .cargo(&["check"]);
}

#[test]
fn a_method_that_needs_an_allocator_names_the_feature() {
    let output = Package {
        source: "allocless",
        ..PLAIN
    }
    .try_cargo(&["check", "--message-format=short"]);
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(
        errors.matches("needs the Cargo feature `alloc`").count(),
        2,
        "{errors}"
    );
}

#[test]
fn the_tutorial_shows_what_its_programs_print() {
    let tutorial = fs::read_to_string(Path::new(ROOT).join("docs/tutorial.md"))
        .unwrap()
        .replace("\r\n", "\n");
    let package = Package {
        source: "tutorial",
        target: "[[bin]]\nname = 'tutorial'",
        core: CORE_WITH_ALLOC,

        ..PLAIN
    };
    let main = scratch().join("tutorial2024/src/main.rs");
    fs::create_dir_all(main.parent().unwrap()).unwrap();
    let mut steps = 0;
    for (language, block) in tutorial
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
    {
        if language.starts_with("rust") {
            fs::write(&main, block).unwrap();
        } else if language == "text" {
            let output = package.cargo_on("src/main.rs", &["run", "--quiet"]);
            let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert_eq!(
                printed
                    .split("error: could not compile")
                    .next()
                    .unwrap()
                    .trim_end(),
                block.trim_end()
            );
            steps += 1;
        }
    }
    assert_eq!(steps, 8);
}

#[test]
fn the_tables_need_no_allocator() {
    Package {
        source: "bare",

        target: "[profile.dev]\npanic = 'abort'\n[lib]\ncrate-type = ['staticlib']",
        ..PLAIN
    }
    .cargo(&["build"]);
}

#[test]
fn tables_that_are_never_read_are_not_linked() {
    let package = Package {
        source: "sparing",
        target: "[profile.dev]\nstrip = true\n[[bin]]\nname = 'sparing'",
        ..PLAIN
    };
    assert_eq!(package.cargo(&["run"]), "3 symbols in all\n");
    let binary = fs::read(scratch().join(format!(
        "target/debug/sparing{}",
        std::env::consts::EXE_SUFFIX
    )))
    .unwrap();
    let holds = |text: &str| {
        binary
            .windows(text.len())
            .any(|window| window == text.as_bytes())
    };
    assert_eq!(
        [
            "symbols in all",
            "never_printed_rule",
            "never printed literal"
        ]
        .map(holds),
        [true, false, false]
    );
}

#[test]
fn documentation_shows_the_grammar_as_text() {
    let package = Package {
        source: "documented",

        ..PLAIN
    };
    package.cargo(&["doc", "--no-deps"]);
    assert!(
        package
            .cargo(&["test", "--doc"])
            .contains("running 0 tests")
    );
    let page = |name: &str| {
        fs::read_to_string(scratch().join(format!("target/doc/documented/hostile/{name}.html")))
            .unwrap()
    };
    for name in ["index", "enum.Terminal", "enum.NonTerminal", "enum.Rule"] {
        let page = page(name);
        assert!(page.contains("&lt;script&gt;alert(1)"), "{name}");
        assert!(
            [
                "<script>alert",
                "</div><b>",
                "<em>a</em>",
                "href=\"z\"",
                "href=\"http://example"
            ]
            .iter()
            .all(|markup| !page.contains(markup)),
            "{name}"
        );
    }
    assert!(
        ["As written", "Without ε", "page__1"]
            .iter()
            .all(|words| page("index").contains(words))
    );
    assert_eq!(
        page("enum.NonTerminal")
            .matches("class=\"railroad\"")
            .count(),
        2
    );
    let prose = |name: &str| page(&format!("../prose/{name}"));
    assert!(prose("index").contains("See <a href=\"enum.NonTerminal.html\""));
    assert!(prose("enum.Terminal").contains("<p>Stars down the side.</p>"));
    assert!(prose("enum.NonTerminal").contains("<p>Indented, with no stars.</p>"));

    // A separator lies on the way back, so it is read from right to left.
    let terminals =
        fs::read_to_string(scratch().join("target/doc/documented/lexing/enum.Terminal.html"))
            .unwrap();
    assert!(terminals.contains("[0-9]+"));
    let diagrams = page("enum.NonTerminal")
        .split_once("class=\"railroad\"")
        .unwrap()
        .1
        .to_owned();
    assert!(diagrams.find("then").unwrap() < diagrams.find("[x]").unwrap());
}

#[test]
fn tables_of_another_version_do_not_compile() {
    let package = Package {
        source: "other_version",
        core: "grammar-core = { default-features = true",
        ..PLAIN
    };
    assert!(
        String::from_utf8(package.try_cargo(&["check"]).stderr)
            .unwrap()
            .contains("have different versions")
    );
}

#[test]
fn a_misspelt_child_does_not_compile() {
    let package = Package {
        source: "misspelt",
        core: CORE_WITH_ALLOC,
        ..PLAIN
    };
    assert!(
        String::from_utf8(package.try_cargo(&["check"]).stderr)
            .unwrap()
            .contains("no method named `calee`")
    );
}
