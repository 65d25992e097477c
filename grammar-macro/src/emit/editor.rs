//! What only rust-analyzer gets. This is the one place where the output differs from rustc's.
//!
//! A name leads somewhere only if the output uses its token, and code is completed only inside a
//! function. For rustc, a use of every name would slow each build, and the code of an action whose
//! grammar has an error would get errors that only follow from that one.

use grammar_core::__private::{Item, ItemKind, MacroOutput, Resolved};
use proc_macro2::TokenStream;
use quote::quote;

use crate::names::{Names, generated, ident};
use crate::syntax;
use crate::tokens::RustTokens;

/// Whether the macro runs in rust-analyzer's server for macros.
pub(super) fn is_listening() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program
        .file_name()
        .is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
}

/// A use of its variant for each name or literal in a rule, so that it leads to its definition.
pub(super) fn uses(resolved: &Resolved<'_>, names: &Names, source: &RustTokens) -> TokenStream {
    let mut uses = TokenStream::new();
    let mut add = |item: &Item| {
        let (ItemKind::Word(word) | ItemKind::Call(word, _)) = item.kind else {
            return;
        };
        let span = generated(source.start(item.span));
        if let Some(rule) = resolved.nonterminal(word) {
            let variant = ident(&names.nonterminals[rule.index()], span);
            uses.extend(quote!(let _ = NonTerminal::#variant;));
        } else if let Some(terminal) = resolved.terminal(word) {
            let variant = ident(&names.terminals[terminal.index()], span);
            uses.extend(quote!(let _ = Terminal::#variant;));
        }
    };
    for item in resolved
        .alternatives
        .iter()
        .flat_map(|at| &at.alternative.items)
    {
        item.walk(&mut add);
    }
    quote!(const _: () = { #uses };)
}

/// A function for each block that has none, such as that of a rule with parameters that is not used
/// yet.
pub(super) fn stand_ins(output: &MacroOutput<'_>, source: &RustTokens) -> TokenStream {
    let actions = output.values.iter().flat_map(|values| &values.actions);
    let emitted: std::collections::HashSet<_> = actions.filter_map(|action| action.block).collect();
    let blocks = output
        .resolved
        .alternatives
        .iter()
        .filter_map(|at| at.alternative.action);
    let blocks = blocks
        .filter(|block| !emitted.contains(block))
        .map(|block| syntax::user_code(source, block));
    quote!(#(const _: () = { fn __stand_in() { let _ = #blocks; } };)*)
}
