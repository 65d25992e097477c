//! The manual. Begin with the [`tutorial`].
//!
//! These modules hold only text, and exist only in the documentation.

/// Makes a module of each page. Of two definitions of a link the first counts, so these replace the
/// page's own, which lead to files.
macro_rules! pages {
    ($($module:ident $file:literal,)*) => {
        $(
            #[doc = "[choosing a parser]: crate::manual::choosing_a_parser"]
            #[doc = "[the ready parser]: crate::manual::ready_parser"]
            #[doc = "[writing a parser]: crate::manual::writing_a_parser"]
            #[doc = "[actions]: crate::manual::actions"]
            #[doc = "[lexing]: crate::manual::lexing"]
            #[doc = "[editors]: crate::manual::editors"]
            #[doc = "[lints]: crate::manual::diagnostics#errors-that-you-can-allow"]
            #[doc = "[ambiguous grammars]: crate::manual::ready_parser#ambiguous-grammars"]
            #[doc = "[notation]: crate::manual::notation"]
            #[doc = "[tutorial]: crate::manual::tutorial"]
            #[doc = "[generated items]: crate::manual::generated_items"]
            #[doc = "[conflicts]: crate::manual::conflicts"]
            #[doc = "[rewrites]: crate::manual::rewrites"]
            #[doc = "[files]: crate::manual::files"]
            #[doc = "[precedence]: crate::manual::notation#precedence"]
            #[doc = "[named children]: crate::manual::notation#named-children"]
            #[doc = "[warnings]: crate::manual::diagnostics#warnings"]
            #[doc = "[limits]: crate::manual::performance#limits"]
            #[doc = ""]
            #[doc = include_str!(concat!(env!("GRAMMAR_MANUAL"), "/", $file))]
            pub mod $module {}
        )*
    };
}

pages! {
    tutorial "tutorial.md",
    choosing_a_parser "choosing-a-parser.md",
    notation "notation.md",
    actions "actions.md",
    editors "editors.md",
    files "files.md",
    ready_parser "ready-parser.md",
    lexing "lexing.md",
    writing_a_parser "writing-a-parser.md",
    conflicts "conflicts.md",
    diagnostics "diagnostics.md",
    generated_items "generated-items.md",
    rewrites "rewrites.md",
    performance "performance.md",
    architecture "architecture.md",
}
