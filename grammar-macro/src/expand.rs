//! The whole macro, as a plain function on tokens.

use grammar_core::__private::{self as core, MacroInput, Token, TokenKind};
use proc_macro2::TokenStream;
use quote::quote;

use crate::attributes::Configuration;
use crate::header::Module;
use crate::tokens::RustTokens;
use crate::{emit, header, report, syntax};

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    match header::parse(input) {
        Ok(module) => module
            .attributes
            .configurations()
            .map(|configuration| configured(&module, configuration))
            .collect(),
        Err(error) => error,
    }
}

fn configured(
    module: &Module,
    Configuration {
        conditions,
        options,
    }: Configuration,
) -> TokenStream {
    let mut source = RustTokens::new(module.name.span());
    let options: Vec<Vec<Token>> = options.into_iter().map(|list| source.read(list)).collect();
    let body: Vec<Token> = source.read(module.body.clone());
    let input = MacroInput {
        options: &options.iter().map(Vec::as_slice).collect::<Vec<&[Token]>>(),
        body: &body,
        place: &|span| source.place(span),
        is_rust: &|part, span| syntax::is_whole(part, &source.rust(span)),
        // `include_bytes!` would take a relative path to start at the source file.
        folder: std::env::current_dir()
            .unwrap_or_default()
            .join(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()),
    };
    core::compile(&input, |output| {
        let errors = module
            .attributes
            .errors
            .iter()
            .cloned()
            .chain(report::errors(&output.diagnostics, &source));
        let mut tokens = quote!(#(#conditions #errors)*);
        // The compiler notes the files that `include_bytes!` names, so Cargo rebuilds the crate
        // when one of them changes.
        let files = output.files.iter().filter_map(|path| path.to_str());
        tokens.extend(quote!(#(#conditions const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*));
        tokens.extend(emit::module(module, &conditions, &source, &output));
        if body
            .iter()
            .any(|token| matches!(&token.kind, TokenKind::Name(name) if name == "ε"))
        {
            // rustc warns of a crate whose only Greek letters look like Latin ones, as ε does, and
            // no `allow` below the crate root silences it. One letter that is plainly Greek does.
            tokens.extend(quote!(
                const _: () = {
                    let _ξ = ();
                };
            ));
        }
        tokens
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const SAMPLE: &str = r#"
        terminals for Token < 'a > { num => Token :: Num ( _ ) , Plus = '+' => Token :: Plus , ',' => _ , "if" => If }
        precedence { left Plus ; }
        # [ start ] # [ doc = "A sum." ] sum :: left @ sum Plus list < num > % prec Plus => Add | "if" [ sum ] { num } | eps ;
        # [ greedy ] list < X > -> x @ X ++ ',' | ( X | % empty ) ? X *
    "#;
    const OPTIONS: [&str; 7] = [
        "",
        "shift_reduce, greedy, views",
        "predictive",
        "cnf",
        "predictive, remove_left_recursion, greedy",
        "epsilon = 3",
        "crate = a::b",
    ];
    const SPARE: &str = r#"1 2.5 b"x" "" 'x'y Self r#type _ EOI terminals eps ε for doc allow < > => :: = ; | , # ** ! $ () [] {}"#;

    fn expanded(options: &str, body: &str) -> Option<String> {
        Some(
            expand(
                format!("#[grammar({options})] mod m {{ {body} }}")
                    .parse()
                    .ok()?,
            )
            .to_string(),
        )
    }

    #[test]
    fn the_output_is_the_same_every_time() {
        let first = expanded("cnf", SAMPLE).unwrap();
        assert!(!first.contains("compile_error"), "{first}");
        assert_eq!(expanded("cnf", SAMPLE).unwrap(), first);
    }

    #[test]
    fn deep_brackets_are_an_error() {
        let body = format!("a:: {} 'x' {}", "(".repeat(5000), ")".repeat(5000));
        assert!(
            expanded("", &body)
                .unwrap()
                .contains("129 levels of nesting, and the limit is 128")
        );
    }

    #[test]
    fn deep_rust_never_reaches_syn() {
        let deep = format!("{}x{}", "(".repeat(5000), ")".repeat(5000));
        assert!(
            expanded(&deep, "a:: 'x'")
                .unwrap()
                .contains("nested too deeply")
        );
        let bound = |pattern: &str| {
            expanded("", &format!("terminals for u8 {{ x => {pattern} }} a:: x")).unwrap()
        };
        assert!(bound(&deep).contains("nested too deeply"));
        assert!(bound(&format!("{}x", "& ".repeat(5000))).contains("pub fn of"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

        /// With few edits the tokens are a mutant of the sample; with many, they are random.
        #[test]
        fn any_tokens_give_a_module(
            options in prop::sample::select(&OPTIONS[..]),
            edits in prop_oneof![1..4usize, 1..120usize].prop_flat_map(|count| prop::collection::vec(any::<(u8, usize, usize)>(), count)),
        ) {
            let mut words: Vec<&str> = SAMPLE.split_whitespace().collect();
            let is_bracket = |word: &str| "()[]{}".contains(word) && word.len() == 1;
            let spare: Vec<&str> = SAMPLE.split_whitespace().chain(SPARE.split(' ')).filter(|word| !is_bracket(word)).collect();
            for (edit, at, with) in edits {
                let at = at % words.len();
                let with = spare[with % spare.len()];
                match edit % 3 {
                    1 if !is_bracket(words[at]) => words[at] = with,
                    2 if !is_bracket(words[at]) => drop(words.remove(at)),
                    _ => words.insert(at, with),
                }
            }
            if let Some(output) = expanded(options, &words.join(" ")) {
                prop_assert!(output.contains("pub enum Terminal") && output.contains("pub const GRAMMAR"));
            }
        }
    }
}
