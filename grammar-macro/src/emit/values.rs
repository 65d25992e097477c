//! `Values`, for a grammar with actions. The type is in the module. Its functions and the actions
//! go beside the module, so that the user's paths resolve where the macro is called.

use grammar_core::__private::{Action, Fallback, MacroOutput, Uses, Values, Work, column_bytes};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::actions::{self, Functions};
use super::editor;
use super::entries::Entries;
use super::value_types::Types;
use crate::header::Module;
use crate::names::{Names, generated};
use crate::syntax;
use crate::tokens::RustTokens;

const DEFAULT_MAX_DEPTH: u32 = 1000;

pub(super) fn declaration() -> TokenStream {
    quote! {
        /// Runs the actions of the grammar. `parse_…` gives the value of a text, `of_…` that of a
        /// node, and `recover_…` a value in spite of errors.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub enum Values {}
    }
}

/// Writes the implementation of the trait through which the core's loop calls the actions.
struct Dispatch<'a> {
    /// The name of the module.
    module: &'a Ident,
    output: &'a MacroOutput<'a>,
    values: &'a Values,
    /// The actions and the fallbacks that have a function.
    actions: &'a [Action],
    fallbacks: &'a [Fallback],
    types: &'a Types,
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
    let (name, lints) = (&module.name, &module.attributes.lints);
    let core = output
        .core_path
        .map_or_else(|| quote!(::grammar_core), |path| source.rust(path));
    let state = output.state.map(|span| syntax::user_code(source, span));
    let types = &Types::new(values.types(), state, source);
    let is_editor = editor::is_listening();
    let (actions, fallbacks): (&[Action], &[Fallback]) = match output.is_understood || is_editor {
        true => (&values.actions, &values.fallbacks),
        false => (&[], &[]),
    };

    let functions = Functions {
        types,
        source,
        has_state: output.state.is_some(),
        declares_all: is_editor,
    };
    let mut items = types.items(values.types(), source);
    let mut uses: Vec<Uses> = vec![Uses::default(); values.work.len()];
    for action in actions {
        let function;
        (function, uses[action.row]) = functions.action(action);
        items.extend(function);
    }
    items.extend(
        fallbacks
            .iter()
            .map(|fallback| functions.fallback(fallback)),
    );
    items.extend(is_editor.then(|| editor::stand_ins(output, source)));
    items.extend(
        Dispatch {
            module: name,
            output,
            values,
            actions,
            fallbacks,
            types,
            source,
        }
        .implementation(&uses),
    );
    let entries = Entries {
        module: name,
        output,
        types,
        names,
        source,
        parses_text,
    };
    let entries = values.entries.iter().map(|entry| entries.functions(entry));
    Some(quote! {
        #conditions #lints
        const _: () = {
            use #core as __core;
            use __core::__private::values_need_the_cargo_feature_alloc as __values;

            #items
            impl #name::Values {
                #(#entries)*
            }
        };
    })
}

impl Dispatch<'_> {
    /// By row: what to do at its nodes. The default limit on depth counts only the actions whose
    /// values can hold one another.
    fn work(&self) -> Vec<Work> {
        let mut work: Vec<Work> = self.values.work.clone();
        for action in self.actions.iter().filter(|action| action.block.is_some()) {
            let can_nest = action
                .output
                .is_some_and(|id| !self.values.types()[id].is_flat);
            if can_nest || self.output.max_depth.is_some() {
                work[action.row] = Work::Nest;
            }
        }
        work
    }

    fn implementation(&self, uses: &[Uses]) -> TokenStream {
        let (module, lifetimes, work) = (self.module, &self.types.lifetimes, self.work());
        let depth = self.output.max_depth.unwrap_or(DEFAULT_MAX_DEPTH);
        let max_depth = match work.contains(&Work::Nest) {
            true => quote!(::core::option::Option::Some(#depth)),
            false => quote!(::core::option::Option::None),
        };
        let work = work.iter().map(|work| match work {
            Work::Skip => quote!(Skip),
            Work::Visit => quote!(Visit),
            Work::Pass => quote!(Pass),
            Work::Call => quote!(Call),
            Work::Nest => quote!(Nest),
        });
        let uses = Literal::byte_string(&column_bytes(&Uses::column(uses)));
        let may_be_ambiguous: Vec<u8> = self
            .values
            .may_be_ambiguous
            .iter()
            .map(|&is_allowed| is_allowed.into())
            .collect();
        let may_be_ambiguous = Literal::byte_string(&may_be_ambiguous);
        let actions = self.actions.iter().map(|action| {
            let (row, name, wrap) = (
                Literal::usize_unsuffixed(action.row),
                actions::name(action),
                Types::wrap(action.output),
            );
            quote!(#row => { let __result = #name(__call, __state); __call.give(__result, #wrap) })
        });
        let fall_back = (!self.fallbacks.is_empty()).then(|| self.fall_back());
        let (terminals, conversions): (Vec<Literal>, Vec<TokenStream>) = self.conversions().unzip();
        let result = quote!(::core::result::Result<::core::option::Option<Self>, __values::Cause>);
        quote! {
            impl<#lifetimes> __values::Value<'text> for __Value<#lifetimes> {
                type Language = #module::Language;
                type State = __State<#lifetimes>;
                const WORK: &'static [__values::Work] = &[#(__values::Work::#work),*];
                const USES: &'static [::core::primitive::u8] = #uses;
                const MAX_DEPTH: ::core::option::Option<::core::primitive::u32> = #max_depth;
                const MAY_BE_AMBIGUOUS: &'static [::core::primitive::u8] = #may_be_ambiguous;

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
                    __state: &mut __State<#lifetimes>,
                ) -> ::core::result::Result<(), __values::Cause> {
                    match __row { #(#actions)* _ => __values::unreachable() }
                }

                #fall_back
            }
        }
    }

    fn fall_back(&self) -> TokenStream {
        let arms = self.fallbacks.iter().map(|fallback| {
            let rows = fallback.rows.iter().map(|&row| Literal::usize_unsuffixed(row));
            let (name, wrap) = (actions::fallback_name(fallback), Types::wrap(fallback.output));
            quote!(#(#rows)|* => #wrap(#name(__span, __text, __state, ::core::marker::PhantomData)),)
        });
        quote! {
            fn fall_back(
                __row: ::core::primitive::u32,
                __span: ::core::ops::Range<::core::primitive::usize>,
                __text: &'text ::core::primitive::str,
                __state: &mut Self::State,
            ) -> ::core::option::Option<Self> {
                match __row { #(#arms)* _ => ::core::option::Option::None }
            }
        }
    }

    /// Each terminal with a value, and the expression that converts its text.
    fn conversions(&self) -> impl Iterator<Item = (Literal, TokenStream)> {
        let terminals = self.values.terminals().iter().enumerate();
        terminals.filter_map(|(terminal, &value)| {
            let (id, place) = value?;
            let (own, wrap) = (self.types.of_child(Some(id)), Types::wrap(Some(id)));
            let conversion = quote! {
                __values::convert::<#own>(__text).map(#wrap).map_err(|__refusal| __refusal.cause())
            };
            // If the type lacks `FromStr`, rustc's error is then at its `#[value]`.
            let conversion = actions::relocated(conversion, generated(self.source.start(place)));
            Some((Literal::usize_unsuffixed(terminal), conversion))
        })
    }
}
