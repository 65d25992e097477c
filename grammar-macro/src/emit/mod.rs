//! Writes the generated module. Its items name the core as `__core` and all else by full paths, so
//! they compile whatever the user's crate defines.
//!
//! The types that every module has implement `Eq` with an empty `impl`. A derived one holds a
//! hidden function, which rustc would check on every build.

mod absent;
mod actions;
mod binding;
mod children;
mod comments;
#[cfg(feature = "diagrams")]
mod diagram;
mod docs;
mod editor;
mod entries;
mod enums;
mod lifetimes;
mod mentions;
mod patterns;
mod set;
mod tables;
mod text;
mod value_types;
mod values;
mod views;

use grammar_core::__private::MacroOutput;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::header::Module;
use crate::names::{self, Names};
use crate::report;
use crate::tokens::RustTokens;

pub(crate) fn module(
    module: &Module,
    conditions: &TokenStream,
    source: &RustTokens,
    output: &MacroOutput<'_>,
) -> TokenStream {
    let Some(tables) = &output.tables else {
        return TokenStream::new();
    };
    let Module {
        attributes,
        visibility,
        name,
        ..
    } = module;
    let resolved = output.resolved;
    let (outer, inner) = docs::module_attributes(&attributes.passed);
    // The name gets the macro's edition, in which `gen` is a keyword.
    let name = names::ident(
        name.to_string().trim_start_matches("r#"),
        names::generated(name.span()),
    );
    let names = Names::new(resolved);
    let docs = docs::module(resolved, tables);
    let import = import(output.core_path.map(|path| source.rust(path)));
    let warnings = report::warnings(&output.diagnostics, source);
    let enums = enums::enums(resolved, tables, &names, source);
    let set = set::terminal_set(tables.terminals().len());
    let uses = editor::is_listening().then(|| editor::uses(resolved, &names, source));
    let for_cursor = output.has_descent.then(set::for_cursor);
    let parses_text = tables.parser().is_some() && tables.lexer().is_some();
    let values_type = output.values.as_ref().map(|_| values::declaration());
    let values = values::implementation(module, conditions, output, parses_text, &names, source);
    let tables = tables::tables(tables, &names);
    let views = match output.has_views {
        true => views::views(resolved, &names, source),
        false => absent::views(),
    };
    let binding = binding::of(module, conditions, resolved, &names, source);
    quote! {
        #conditions
        #outer
        #visibility mod #name {
            #inner
            #docs
            #import
            #warnings
            #enums
            #set
            #for_cursor
            #tables
            #views
            #values_type
            #uses
        }
        #binding
        #values
    }
}

/// Imports the core by `path`, which is written from outside the module.
fn import(path: Option<TokenStream>) -> TokenStream {
    let Some(path) = path else {
        return quote!(
            use ::grammar_core as __core;
        );
    };
    let path: Vec<TokenTree> = path.into_iter().collect();
    match path.as_slice() {
        [TokenTree::Ident(first), rest @ ..] if first == "self" => {
            quote!(use super #(#rest)* as __core;)
        }
        [TokenTree::Ident(first), ..] if first == "super" => {
            quote!(use super:: #(#path)* as __core;)
        }
        // A bare name may be a dependency or an item beside the module. A glob import lets it be
        // either.
        [TokenTree::Ident(first), ..] if first != "crate" && first != "$crate" => quote! {
            mod __outside {
                #[allow(unused_imports)]
                use super::super::*;
                pub(super) use #(#path)* as __core;
            }
            use __outside::__core;
        },
        _ => quote!(use #(#path)* as __core;),
    }
}
