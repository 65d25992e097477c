//! The functions of `Values` for one rule: `of_…`, `parse_…`, `recover_…` and `recover_parsed_…`.

use grammar_core::__private::{EntryRule, MacroOutput};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::docs;
use super::value_types::Types;
use crate::names::{Names, generated, ident};
use crate::syntax;
use crate::tokens::RustTokens;

pub(super) struct Entries<'a> {
    /// The name of the module.
    pub(super) module: &'a Ident,
    pub(super) output: &'a MacroOutput<'a>,
    pub(super) types: &'a Types,
    pub(super) names: &'a Names,
    pub(super) source: &'a RustTokens,
    /// Whether the grammar has both a table and a lexer.
    pub(super) parses_text: bool,
}

impl Entries<'_> {
    pub(super) fn functions(&self, entry: &EntryRule) -> TokenStream {
        let Entries {
            module,
            types,
            source,
            ..
        } = *self;
        let resolved = self.output.resolved;
        let name: &String = &self.names.nonterminals[entry.rule.index()];
        let (variant, rule) = (
            ident(name, Span::call_site()),
            docs::inline_code(resolved.name(entry.rule)),
        );
        // An editor goes from a call to the head of the rule, and shows the type as it is written.
        let head = generated(source.start(resolved.nonterminals[entry.rule.index()].head.span));
        let function = |prefix: &str| Ident::new(&format!("{prefix}_{name}"), head);
        let value = entry
            .written_output
            .map_or_else(|| quote!(()), |span| syntax::user_code(source, span));

        let (lifetimes, text, state) = (&types.lifetimes, types.of_text(), &types.state);
        // A glob import of the rules may have taken names such as `text`.
        let (parameters, state) = match self.output.state {
            Some(_) => (
                quote!(__text: #text, __state: &mut __State<#lifetimes>),
                quote!(__state),
            ),
            None => (quote!(__text: #text), quote!(&mut #state)),
        };
        let arguments = quote!(#module::NonTerminal::#variant, __text, #state);
        let unwrap = entry.output.map_or_else(
            || quote!(::core::mem::drop),
            |_| Types::unwrap(entry.output),
        );
        let result = quote!(::core::result::Result<#value, __values::InputErrors>);
        let recovered =
            quote!((::core::option::Option<#value>, __values::Vec<__values::InputError>));
        let recover = |parse: TokenStream| {
            quote! {
                let (__value, __errors) = __values::recover::<__Value<#lifetimes>>(#parse, #arguments);
                (__value.map(#unwrap), __errors)
            }
        };

        let mut functions = TokenStream::new();
        let mut add = |prefix: &str,
                       first: TokenStream,
                       output: &TokenStream,
                       body: TokenStream,
                       docs: String| {
            let name = function(prefix);
            functions.extend(quote! {
                #[doc = #docs]
                #[inline]
                pub fn #name<#lifetimes>(#first #parameters) -> #output { #body }
            });
        };
        add(
            "of",
            quote!(__node: __values::Node<'_, #module::Language>,),
            &result,
            quote!(__values::of_node::<__Value<#lifetimes>>(__node, #arguments).map(#unwrap)),
            format!(
                "Runs the actions under a node of {rule}, whose spans count bytes of the text.\n\n\
                 # Errors\n\nThose of the actions. A node of another rule, or one that has a syntax \
                 error, gives one too."
            ),
        );
        if entry.is_start && self.parses_text {
            add(
                "parse",
                quote!(),
                &result,
                quote!(__values::of_text::<__Value<#lifetimes>>(#module::PARSER, #arguments).map(#unwrap)),
                format!(
                    "Parses a text as {rule}, and runs the actions.\n\n# Errors\n\nAll the syntax \
                     errors, or if there is none, those of the actions."
                ),
            );
            // A start may be called `parsed_x` beside a start `x`.
            let is_taken = name
                .strip_prefix("parsed_")
                .is_some_and(|other| self.is_start(other));
            if !is_taken {
                add(
                    "recover",
                    quote!(),
                    &recovered,
                    recover(
                        quote!(&#module::PARSER.parse_text(#module::NonTerminal::#variant, __text)),
                    ),
                    format!(
                        "Parses a text as {rule}, and gives as much of its value as its errors leave, with all the errors."
                    ),
                );
            }
        }
        if entry.is_start {
            add(
                "recover_parsed",
                quote!(__parse: &__values::Parse<'_, #module::Language>,),
                &recovered,
                recover(quote!(__parse)),
                format!(
                    "Gives as much of the value of a parse of {rule} as its errors leave, with all the errors."
                ),
            );
        }
        functions
    }

    fn is_start(&self, name: &str) -> bool {
        let mut entries = self.output.values.iter().flat_map(|values| &values.entries);
        entries.any(|entry| entry.is_start && self.names.nonterminals[entry.rule.index()] == name)
    }
}
