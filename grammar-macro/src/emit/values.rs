//! `Values`, for a grammar with actions. The type is in the module. Its functions and the actions
//! go beside the module, so that the user's paths resolve where the macro is called.

use grammar_core::__private::{EntryRule, MacroOutput, Values, Work};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::{actions, docs, value_types};
use crate::header::Module;
use crate::names::{Names, generated, ident};
use crate::syntax;
use crate::tokens::RustTokens;

pub(super) fn declaration() -> TokenStream {
    quote! {
        /// Runs the actions of the grammar. `parse_…` gives the value of a text, and `of_…` that of
        /// a node.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub enum Values {}
    }
}

struct Emitter<'a> {
    /// The name of the module.
    module: &'a Ident,
    output: &'a MacroOutput<'a>,
    values: &'a Values,
    names: &'a Names,
    source: &'a RustTokens,
}

/// `parses_text` says whether the grammar has both a table and a lexer.
pub(super) fn implementation(
    module: &Module,
    conditions: &TokenStream,
    output: &MacroOutput<'_>,
    parses_text: bool,
    names: &Names,
    source: &RustTokens,
) -> Option<TokenStream> {
    let values = output.values.as_ref()?;
    let name = &module.name;
    let emitter = Emitter {
        module: name,
        output,
        values,
        names,
        source,
    };
    let lints = &module.attributes.lints;
    let core = output
        .core_path
        .map_or_else(|| quote!(::grammar_core), |path| source.rust(path));
    let state = output
        .state
        .map_or_else(|| quote!(()), |span| syntax::user_code(source, span));
    let types = value_types::items(&values.types, source);
    let actions = values
        .actions
        .iter()
        .map(|action| actions::function(action, output.state.is_some(), source));
    let dispatch = emitter.dispatch();
    let entries = values
        .entries
        .iter()
        .map(|entry| emitter.entry(entry, parses_text));
    Some(quote! {
        #conditions
        #lints
        const _: () = {
            use #core as __core;
            use __core::__private::values_need_the_cargo_feature_alloc as __values;

            type __State<'text> = #state;
            #types
            #(#actions)*
            #dispatch

            impl #name::Values {
                #(#entries)*
            }
        };
    })
}

impl Emitter<'_> {
    /// The implementation of the trait through which the core's loop calls the actions.
    fn dispatch(&self) -> TokenStream {
        let module = self.module;
        let work = self.values.work.iter().map(|work| match work {
            Work::Skip => quote!(Skip),
            Work::Visit => quote!(Visit),
            Work::Pass => quote!(Pass),
            Work::Collect => quote!(Collect),
            Work::Action => quote!(Action),
        });
        let max_depth = match self.output.max_depth {
            Some(depth) => quote!(::core::option::Option::Some(#depth)),
            None => quote!(::core::option::Option::None),
        };
        let actions = self.values.actions.iter().map(|action| {
            let row = Literal::usize_unsuffixed(action.row);
            let name = actions::name(action);
            let wrap = value_types::wrap(action.output);
            quote!(#row => #name(__call, __state).map(#wrap),)
        });
        let (terminals, conversions): (Vec<Literal>, Vec<TokenStream>) = self.conversions().unzip();
        let result = quote!(::core::result::Result<::core::option::Option<Self>, __values::Cause>);
        quote! {
            impl<'text> __values::Value<'text> for __Value<'text> {
                type Language = #module::Language;
                type State = __State<'text>;
                const WORK: &'static [__values::Work] = &[#(__values::Work::#work),*];
                const MAX_DEPTH: ::core::option::Option<::core::primitive::u32> = #max_depth;

                #[inline]
                fn text(__text: &'text ::core::primitive::str) -> Self {
                    Self::Text(__text)
                }

                #[inline]
                fn is_converted(__terminal: ::core::primitive::u32) -> ::core::primitive::bool {
                    match __terminal { #(#terminals => true,)* _ => false }
                }

                #[inline]
                fn convert(__terminal: ::core::primitive::u32, __text: &'text ::core::primitive::str) -> #result {
                    use __values::WithoutMessage as _;
                    match __terminal { #(#terminals => #conversions,)* _ => __values::unreachable() }
                }

                #[inline]
                fn act(
                    __row: ::core::primitive::u32,
                    __call: &mut __values::Call<'_, 'text, Self>,
                    __state: &mut __State<'text>,
                ) -> #result {
                    match __row { #(#actions)* _ => __values::unreachable() }
                }
            }
        }
    }

    /// Each terminal with a value, and the expression that converts its text.
    fn conversions(&self) -> impl Iterator<Item = (Literal, TokenStream)> {
        let terminals = self.values.terminals.iter().enumerate();
        terminals.filter_map(|(terminal, &value)| {
            let (id, place) = value?;
            let own = value_types::of_child(Some(id));
            let wrap = value_types::wrap(Some(id));
            let conversion = quote! {
                __values::convert::<#own>(__text).map(#wrap).map_err(|__refusal| __refusal.cause())
            };
            // If the type lacks `FromStr`, rustc's error is then at its `#[value]`.
            let conversion = actions::relocated(conversion, generated(self.source.start(place)));
            Some((Literal::usize_unsuffixed(terminal), conversion))
        })
    }

    /// The functions of `Values` for one rule.
    fn entry(&self, entry: &EntryRule, parses_text: bool) -> TokenStream {
        let module = self.module;
        let name: &String = &self.names.nonterminals[entry.rule.index()];
        let variant = ident(name, Span::call_site());
        let rule = docs::inline_code(self.output.resolved.name(entry.rule));
        let (parameter, state) = match self.output.state {
            Some(_) => (quote!(state: &mut __State<'text>), quote!(state)),
            None => (quote!(), quote!(&mut ())),
        };
        let output = value_types::of_rule(entry.output);
        let output = quote!(::core::result::Result<#output, __values::InputErrors>);
        let unwrap = match entry.output {
            Some(_) => value_types::unwrap(entry.output),
            None => quote!(::core::mem::drop),
        };
        let rest = quote!(#module::NonTerminal::#variant, text, #state);

        let of = format_ident!("of_{name}");
        let docs = format!(
            "Runs the actions under a node of {rule}, whose spans count bytes of `text`.\n\n\
             # Errors\n\nThose of the actions. A node of another rule, or one that has a syntax \
             error, gives one too."
        );
        let mut functions = quote! {
            #[doc = #docs]
            #[inline]
            pub fn #of<'text>(
                node: __values::Node<'_, #module::Language>,
                text: &'text ::core::primitive::str,
                #parameter
            ) -> #output {
                __values::of_node::<__Value<'text>>(node, #rest).map(#unwrap)
            }
        };
        if entry.is_start && parses_text {
            let parse = format_ident!("parse_{name}");
            let docs = format!(
                "Parses `text` as {rule}, and runs the actions.\n\n# Errors\n\nAll the syntax \
                 errors, or if there is none, those of the actions."
            );
            functions.extend(quote! {
                #[doc = #docs]
                pub fn #parse<'text>(text: &'text ::core::primitive::str, #parameter) -> #output {
                    __values::of_text::<__Value<'text>>(#module::PARSER, #rest).map(#unwrap)
                }
            });
        }
        functions
    }
}
