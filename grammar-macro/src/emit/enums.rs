//! `Terminal`, `NonTerminal` and `Rule`.

use grammar_core::__private::{Resolved, WrittenAlternative};
use grammar_core::{Loaded, Tables};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream};
use quote::{TokenStreamExt, quote};

use super::docs;
use super::text::long_string;
use crate::names::{Names, generated, ident};
use crate::tokens::RustTokens;

pub(super) fn enums(
    resolved: &Resolved<'_>,
    tables: &Tables<Loaded>,
    names: &Names,
    source: &RustTokens,
) -> TokenStream {
    let terminals = terminals(resolved, tables, &names.terminals, source);
    let nonterminals = nonterminals(resolved, &names.nonterminals, source);
    let rules = rules(resolved, &names.rules, source);
    quote!(#terminals #nonterminals #rules)
}

fn variant(variants: &mut TokenStream, name: &str, span: Span) {
    variants.append(ident(name, generated(span)));
    variants.append(Punct::new(',', Spacing::Alone));
}

/// The enum with what all three have in common. `spelling` is an expression over `self`.
fn enumeration(
    name: &str,
    summary: &str,
    variants: TokenStream,
    debug_names: &str,
    spelling: TokenStream,
) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    // `quote!` would copy a stream token by token, but it copies a group at once.
    let variants = Group::new(Delimiter::Brace, variants);
    let debug_names = long_string(debug_names);
    quote! {
        #[doc = #summary]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq,
            ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash,
        )]
        pub enum #name #variants

        impl ::core::cmp::Eq for #name {}

        impl #name {
            /// The position among the variants, for a parser's own arrays.
            #[inline]
            pub const fn index(self) -> usize { self as usize }
        }

        impl __core::Indexed for #name {
            #[inline]
            fn index(self) -> usize { self as usize }
        }

        impl ::core::fmt::Display for #name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Display::fmt(#spelling, f) }
        }

        impl ::core::fmt::Debug for #name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __core::__private::write_word(f, #debug_names, *self as usize)
            }
        }
    }
}

fn terminals(
    resolved: &Resolved<'_>,
    tables: &Tables<Loaded>,
    names: &[String],
    source: &RustTokens,
) -> TokenStream {
    let mut variants = TokenStream::new();
    for ((terminal, name), &id) in resolved.terminals.iter().zip(names).zip(tables.terminals()) {
        let comments = terminal.attributes().flat_map(|entry| &entry.docs);
        let written: Vec<grammar_core::__private::Span> = comments.copied().collect();
        let mut summary = docs::inline_code(tables.spelling(id));
        if terminal.is_trivia() {
            summary += "\n\nIt is trivia: it may stand anywhere, and parsers skip it.";
        }
        summary += &docs::patterns(resolved.written, terminal);
        summary += &docs::description(terminal.description());
        docs::append(&mut variants, &written, &summary, source);
        variant(&mut variants, name, source.start(terminal.span));
    }
    variants.extend(quote!(
        #[doc = "The end of input. It prints as `$`."]
        EOI
    ));
    let debug_names = names
        .iter()
        .map(String::as_str)
        .chain(["EOI"])
        .collect::<Vec<&str>>()
        .join(" ");
    let summary = "The terminals of the grammar. `Display` gives the written spelling.";
    let common = enumeration(
        "Terminal",
        summary,
        variants,
        &debug_names,
        quote!(GRAMMAR.spelling(*self)),
    );
    let has_trivia = resolved
        .terminals
        .iter()
        .any(|terminal| terminal.is_trivia());
    let is_trivia = has_trivia.then(|| {
        quote! {
            /// Whether it may stand anywhere, so that a parser skips it.
            #[inline]
            pub const fn is_trivia(self) -> bool { GRAMMAR.__is_trivia_at(self as usize) }
        }
    });
    quote! {
        #common

        impl Terminal {
            #is_trivia

            /// The terminal for a literal, given without quotes or escapes.
            #[inline]
            pub const fn from_literal(text: &str) -> ::core::option::Option<Self> { GRAMMAR.terminal_for_literal(text) }
        }
    }
}

fn nonterminals(resolved: &Resolved<'_>, names: &[String], source: &RustTokens) -> TokenStream {
    let mut variants = TokenStream::new();
    for (rule, name) in resolved.nonterminals.iter().zip(names) {
        docs::append(
            &mut variants,
            &docs::comments(rule),
            &docs::rule(resolved.written, rule),
            source,
        );
        #[cfg(feature = "diagrams")]
        variants.extend(docs::only_in_rustdoc(&super::diagram::html(resolved, rule)));
        variant(&mut variants, name, source.start(rule.head.span));
    }
    let summary = "The rules of the grammar as it is written. `Display` gives the written name.";
    let operators = resolved.has_levels().then(|| quote! {
        /// The operator that `terminal` is where an operand of this rule should begin, if it is one
        /// and has a level.
        #[inline]
        pub const fn prefix_operator(self, terminal: Terminal) -> ::core::option::Option<__core::Operator<Language>> {
            GRAMMAR.__operator(self as usize, terminal as usize, false)
        }

        /// The operator that `terminal` is after an operand of this rule, if it is one and has a
        /// level.
        #[inline]
        pub const fn operator_after(self, terminal: Terminal) -> ::core::option::Option<__core::Operator<Language>> {
            GRAMMAR.__operator(self as usize, terminal as usize, true)
        }
    });
    let common = enumeration(
        "NonTerminal",
        summary,
        variants,
        &names.join(" "),
        quote!(self.any().name()),
    );
    quote! {
        #common

        impl NonTerminal {
            /// Every written nonterminal, by index.
            pub const ALL: &'static [Self] = <Language as __core::Vocabulary>::NONTERMINAL_VALUES;

            /// The same nonterminal in the type that productions use, which has room for synthetic
            /// nonterminals too.
            #[inline]
            pub const fn any(self) -> __core::AnyNonTerminal<'static, Language> { GRAMMAR.__nonterminal_at(self as usize) }

            /// Its ε-free productions, in O(1).
            #[inline]
            pub const fn productions(self) -> __core::Productions<'static, Language> { self.any().productions() }

            /// Whether it derives the empty sentence in the written grammar.
            #[inline]
            pub const fn is_nullable(self) -> bool { self.any().is_nullable() }

            /// The terminals that its sentences begin with.
            #[inline]
            pub const fn first(self) -> TerminalSet { TerminalSet(self.any().first().__bits()) }

            /// The terminals that can come after it, the end of input included.
            #[inline]
            pub const fn follow(self) -> TerminalSet { TerminalSet(self.any().follow().__bits()) }

            #operators
        }

        impl ::core::cmp::PartialEq<NonTerminal> for __core::AnyNonTerminal<'_, Language> {
            #[inline]
            fn eq(&self, written: &NonTerminal) -> bool { self.index() == *written as usize }
        }
    }
}

fn rules(resolved: &Resolved<'_>, names: &[String], source: &RustTokens) -> TokenStream {
    let mut variants = TokenStream::new();
    for (at @ WrittenAlternative { alternative, .. }, name) in
        resolved.alternatives.iter().zip(names)
    {
        docs::append(
            &mut variants,
            &alternative.docs,
            &docs::alternative(resolved.written, at),
            source,
        );
        variant(
            &mut variants,
            name,
            source.start(
                alternative
                    .label
                    .map_or(alternative.span, |label| label.span),
            ),
        );
    }
    let summary = "The alternatives of the grammar as it is written, each named by its label, or \
                   else by its rule and number.";
    let common = enumeration(
        "Rule",
        summary,
        variants,
        &names.join(" "),
        quote!(&GRAMMAR.display_rule(*self)),
    );
    quote! {
        #common

        impl Rule {
            /// The nonterminal that the alternative belongs to.
            #[inline]
            pub const fn nonterminal(self) -> NonTerminal { GRAMMAR.__owner_at(self as usize) }

            /// The terminals that its sentences begin with.
            #[inline]
            pub const fn first(self) -> TerminalSet {
                TerminalSet(GRAMMAR.__first_of_rule(self as usize).__bits())
            }

            /// Whether it derives the empty sentence.
            #[inline]
            pub const fn is_nullable(self) -> bool {
                GRAMMAR.__is_nullable_rule(self as usize)
            }
        }
    }
}
