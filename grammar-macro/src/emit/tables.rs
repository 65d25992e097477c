//! `GRAMMAR`, and the `Language` whose constants hold its columns.

use grammar_core::__private::{self as core, is_keyword};
use grammar_core::{Loaded, Tables, Vocabulary};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::text::{lex, long_string};
use crate::names::Names;

pub(super) fn tables(tables: &Tables<Loaded>, names: &Names) -> TokenStream {
    let mut constants = TokenStream::new();
    // A constant that is left out is empty.
    for (name, words) in core::columns(tables) {
        if !words.is_empty() {
            constants.extend(column(name, &core::column_bytes(words)));
        }
    }
    for (name, text) in core::texts(tables) {
        if text.is_empty() {
            continue;
        }
        let name = Ident::new(name, Span::call_site());
        let text = long_string(text);
        constants.extend(quote!(const #name: &'static str = #text;));
    }
    let terminals = values(
        "Terminal",
        &[names.terminals.as_slice(), &[String::from("EOI")]].concat(),
    );
    let nonterminals = values("NonTerminal", &names.nonterminals);
    let rules = values("Rule", &names.rules);
    let parser = match tables.parser() {
        Some(_) => quote! {
            /// The ready parser. Its methods need the `alloc` feature of `grammar_core`.
            pub const PARSER: __core::Parser<'static, Language> = GRAMMAR.parser().unwrap();
        },
        None => super::absent::parser(),
    };
    let lexer = tables.lexer().map(|_| {
        quote! {
            /// The lexer, which is built from the literals and the patterns of the terminals.
            pub const LEXER: __core::Lexer<'static, Language> = GRAMMAR.lexer().unwrap();
        }
    });
    let version = <Loaded as Vocabulary>::VERSION;
    quote! {
        /// The ε-free grammar, as tables.
        pub const GRAMMAR: &__core::Tables<Language> = &__core::Tables::__constant();

        #parser
        #lexer

        /// Stands for this grammar in the types of `grammar_core`, as in `Tables<Language>`.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::hash::Hash)]
        pub enum Language {}

        impl ::core::cmp::Eq for Language {}

        impl __core::Vocabulary for Language {
            type Terminal = Terminal;
            type NonTerminal = NonTerminal;
            type Rule = Rule;

            const IS_CONSTANT: bool = true;
            const VERSION: &'static str = #version;
            const TERMINAL_VALUES: &'static [Terminal] = #terminals;
            const NONTERMINAL_VALUES: &'static [NonTerminal] = #nonterminals;
            const RULE_VALUES: &'static [Rule] = #rules;
            #constants
        }
    }
}

/// The most items in an array that has no `static` of its own.
///
/// A program may hold a `const` once for each place that reads it, but a `static` once. Each
/// `static` adds to the build time, though, so a short array goes without.
const LONGEST_COPIED: usize = 512;

/// A reference to a `static` that holds `array`, which has `length` items of type `item`.
fn in_static(array: TokenStream, item: TokenStream, length: usize) -> TokenStream {
    quote!({
        static ARRAY: [#item; #length] = #array;
        &ARRAY
    })
}

/// The constant for a column, which is a byte string.
fn column(name: &str, bytes: &[u8]) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    let literal = Literal::byte_string(bytes);
    let value = if bytes.len() <= LONGEST_COPIED {
        quote!(#literal)
    } else {
        in_static(quote!(*#literal), quote!(u8), bytes.len())
    };
    quote!(const #name: &'static [u8] = #value;)
}

/// `&[Enum::a, Enum::b]` and so on.
fn values(enumeration: &str, names: &[String]) -> TokenStream {
    let mut text = String::new();
    for name in names {
        text += enumeration;
        text += if is_keyword(name) { "::r#" } else { "::" };
        text += name;
        text.push(',');
    }
    let tokens: TokenStream = lex(&text);
    if names.len() <= LONGEST_COPIED {
        return quote!(&[#tokens]);
    }
    let enumeration = Ident::new(enumeration, Span::call_site());
    in_static(quote!([#tokens]), quote!(#enumeration), names.len())
}
