//! The `views` module: for each rule, a typed view of its nodes, and an enum of its alternatives
//! with their children.

use grammar_core::__private::{Count, Resolved, WrittenNonTerminal};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::children::{self, Child};
use super::docs;
use crate::names::{Names, camel_case, distinct, ident};
use crate::tokens::RustTokens;

struct Emitter<'a> {
    resolved: &'a Resolved<'a>,
    names: &'a Names,
    source: &'a RustTokens,
    /// By nonterminal: the name of its view, and that of the enum of its alternatives.
    views: Vec<Ident>,
    kinds: Vec<Ident>,
}

fn idents(names: Vec<String>) -> Vec<Ident> {
    names
        .iter()
        .map(|name| ident(name, Span::call_site()))
        .collect()
}

pub(super) fn views(resolved: &Resolved<'_>, names: &Names, source: &RustTokens) -> TokenStream {
    let camel: Vec<String> = names
        .nonterminals
        .iter()
        .map(|name| camel_case(name))
        .collect();
    let mut views = idents(distinct(
        camel
            .iter()
            .cloned()
            .chain(camel.iter().map(|name| format!("{name}Kind"))),
        &[],
    ));
    let kinds = views.split_off(camel.len());
    let emitter = Emitter {
        resolved,
        names,
        source,
        views,
        kinds,
    };
    let items = resolved
        .nonterminals
        .iter()
        .enumerate()
        .map(|(index, rule)| emitter.rule(index, rule));
    quote! {
        /// A typed view of each rule. A view is one node of a tree: `cast` makes it, and `kind`
        /// takes it apart.
        pub mod views {
            use super::__core;

            #(#items)*
        }
    }
}

impl Emitter<'_> {
    /// The type of the children with one name, and the expression that finds them in `self`.
    fn access(&self, child: &Child) -> (TokenStream, TokenStream) {
        let name = self.resolved.written.words[child.name].child_name;
        let (item, fields) = match child.rule.map(|rule| &self.views[rule.index()]) {
            Some(view) => (
                quote!(#view<'t>),
                quote!(self.node.__fields(#name, |node| #view { node })),
            ),
            None => (
                quote!(__core::Node<'t, super::Language>),
                quote!(self.node.__fields(#name, ::core::convert::identity)),
            ),
        };
        match child.count {
            Count::One => (item, quote!(#fields.__required())),
            Count::Optional => (
                quote!(::core::option::Option<#item>),
                quote!(#fields.__optional()),
            ),
            Count::Many => (quote!(__core::Fields<'t, super::Language, #item>), fields),
        }
    }

    /// The Rust name and the documentation of each of `children`.
    fn describe(&self, children: &[Child], taken: &[&str]) -> Vec<(Ident, String)> {
        let text = |child: &Child| self.resolved.written.words[child.name].text.clone();
        let docs = children.iter().map(|child| match child.count {
            Count::One => format!("The child named `{}`.", text(child)),
            Count::Optional => format!("The child named `{}`, if there is one.", text(child)),
            Count::Many => format!("The children named `{}`.", text(child)),
        });
        idents(distinct(children.iter().map(text), taken))
            .into_iter()
            .zip(docs)
            .collect()
    }

    fn rule(&self, index: usize, rule: &WrittenNonTerminal<'_>) -> TokenStream {
        let resolved = self.resolved;
        let view = &self.views[index];
        let kind = &self.kinds[index];
        let alternatives = &resolved.alternatives[rule.alternatives.clone()];
        let rules = &self.names.rules[rule.alternatives.clone()];
        let children: Vec<Vec<Child>> = alternatives
            .iter()
            .map(|at| children::of_alternative(resolved, at))
            .collect();
        let wishes = alternatives.iter().zip(rules).map(|(at, name)| {
            match at
                .alternative
                .label
                .map(|label| &resolved.written.words[label.word].text)
            {
                // A label that other rules have too is prefixed in `Rule`, but not here.
                Some(label) if name.trim_end_matches('_') != label.trim_end_matches('_') => {
                    label.clone()
                }
                Some(_) => name.clone(),
                None => camel_case(name),
            }
        });

        let mut variants = TokenStream::new();
        let mut arms = TokenStream::new();
        for (position, variant) in idents(distinct(wishes, &[])).into_iter().enumerate() {
            let at = &alternatives[position];
            let children = &children[position];
            docs::append(
                &mut variants,
                &at.alternative.docs,
                &docs::alternative(resolved.written, at),
                self.source,
            );
            let (fields, docs): (Vec<Ident>, Vec<String>) =
                self.describe(children, &[]).into_iter().unzip();
            let (types, values): (Vec<TokenStream>, Vec<TokenStream>) =
                children.iter().map(|child| self.access(child)).unzip();
            variants.extend(if children.is_empty() {
                quote!(#variant,)
            } else {
                quote!(#variant { #(#[doc = #docs] #fields: #types,)* },)
            });
            // A view is only made of a node of its rule, so the last alternative needs no test.
            let rule = ident(&rules[position], Span::call_site());
            let pattern = if position + 1 == rules.len() {
                quote!(_)
            } else {
                quote!(::core::option::Option::Some(super::Rule::#rule))
            };
            arms.extend(quote!(#pattern => #kind::#variant { #(#fields: #values,)* },));
        }

        let all = children::of_choice(&children);
        let accessors = all
            .iter()
            .zip(self.describe(&all, &["cast", "node", "kind"]))
            .map(|(child, (name, doc))| {
                let (output, value) = self.access(child);
                quote!(#[doc = #doc] #[inline] pub fn #name(self) -> #output { #value })
            });
        let lifetime = (!all.is_empty()).then(|| quote!(<'t>));
        let nonterminal = ident(&self.names.nonterminals[index], Span::call_site());
        let mut view_docs = TokenStream::new();
        let name = docs::inline_code(&resolved.written.words[rule.head.word].text);
        docs::append(
            &mut view_docs,
            &docs::comments(rule),
            &format!(
                "A node of {name}.\n\n{}",
                docs::rule(resolved.written, rule)
            ),
            self.source,
        );
        let kind_docs = format!("The alternatives of {name}, each with its named children.");
        quote! {
            #view_docs
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub struct #view<'t> {
                node: __core::Node<'t, super::Language>,
            }

            #[doc = #kind_docs]
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            pub enum #kind #lifetime { #variants }

            impl<'t> ::core::ops::Deref for #view<'t> {
                type Target = __core::Node<'t, super::Language>;

                #[inline]
                fn deref(&self) -> &Self::Target { &self.node }
            }

            impl<'t> #view<'t> {
                /// The view of `node`, if it is a node of this rule.
                #[inline]
                pub fn cast(node: __core::Node<'t, super::Language>) -> ::core::option::Option<Self> {
                    match node.nonterminal() {
                        ::core::option::Option::Some(super::NonTerminal::#nonterminal) => ::core::option::Option::Some(Self { node }),
                        _ => ::core::option::Option::None,
                    }
                }

                /// The node itself. The view has its methods too, unless a child has the name of
                /// one.
                #[inline]
                pub fn node(self) -> __core::Node<'t, super::Language> {
                    self.node
                }

                /// The alternative that the node derives, with its named children.
                #[inline]
                pub fn kind(self) -> #kind #lifetime {
                    match self.node.rule() { #arms }
                }

                #(#accessors)*
            }
        }
    }
}
