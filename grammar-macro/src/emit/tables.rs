//! `GRAMMAR`, and the `Language` whose constants hold its columns.

use grammar_core::__private as core;
use grammar_core::{Loaded, Tables, Vocabulary};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::text::{lex, long_string};
use crate::names::{Names, is_keyword};

pub(super) fn tables(tables: &Tables<Loaded>, names: &Names) -> TokenStream {
    let mut constants = TokenStream::new();
    for (name, words) in core::columns(tables)
        .into_iter()
        .filter(|(_, words)| !words.is_empty())
    {
        constants.extend(column(name, words));
    }
    for (name, text) in core::texts(tables) {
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
    let parser = tables.parser().map(|_| {
        quote! {
            /// The ready parser. Its methods need the `alloc` feature of `grammar_core`.
            pub const PARSER: __core::Parser<'static, Language> = GRAMMAR.parser().unwrap();
        }
    });
    let version = <Loaded as Vocabulary>::VERSION;
    quote! {
        /// The ε-free grammar, as tables.
        pub const GRAMMAR: &__core::Tables<Language> = &__core::Tables::__constant();

        #parser

        /// Stands for this grammar in the types of `grammar_core`, as in `Tables<Language>`.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        pub enum Language {}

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

/// A reference to the array `literal`, which has `length` items of type `item`.
///
/// A program may hold a `const` once for each place that reads it, but a `static` once. Each
/// `static` adds to the build time, though, so a short array goes without.
fn borrowed(literal: TokenStream, item: TokenStream, length: usize) -> TokenStream {
    const LONGEST_COPIED: usize = 512;
    if length <= LONGEST_COPIED {
        return quote!(&#literal);
    }
    quote!({
        static ARRAY: [#item; #length] = #literal;
        &ARRAY
    })
}

/// A column as a byte string, at 16 bits a number where that is enough.
fn column(name: &str, words: &[u32]) -> TokenStream {
    let is_narrow = words.iter().all(|&word| word <= u32::from(u16::MAX));
    let width = if is_narrow { 2 } else { 4 };
    let mut bytes: Vec<u8> = vec![0; width * words.len()];
    // A plain loop is several times quicker than iterators in the unoptimised macro.
    let (mut unread, mut at, slots) = (words, 0, bytes.as_mut_slice());
    while let [word, rest @ ..] = unread {
        slots[at] = *word as u8;
        slots[at + 1] = (*word >> 8) as u8;
        if !is_narrow {
            slots[at + 2] = (*word >> 16) as u8;
            slots[at + 3] = (*word >> 24) as u8;
        }
        (unread, at) = (rest, at + width);
    }
    let (name, reader) = (
        Ident::new(name, Span::call_site()),
        if is_narrow {
            quote!(narrow)
        } else {
            quote!(wide)
        },
    );
    let literal = Literal::byte_string(&bytes);
    let bytes = borrowed(quote!(*#literal), quote!(u8), bytes.len());
    quote!(const #name: __core::__private::Column<'static> = __core::__private::Column::#reader(#bytes);)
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
    let enumeration = Ident::new(enumeration, Span::call_site());
    borrowed(quote!([#tokens]), quote!(#enumeration), names.len())
}
