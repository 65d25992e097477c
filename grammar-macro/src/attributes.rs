//! Sorts the attributes of the module by what has to be done with them.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{AttrStyle, Attribute, Meta, Token};

use crate::report;

/// The inside of one `#[grammar(…)]`.
struct OptionList {
    options: TokenStream,
    /// The index in `ModuleAttributes::switches` of the `cfg_attr` condition around it.
    switch: Option<usize>,
}

/// Whether an attribute is written `#[…]` or `#![…]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Outer,
    Inner,
}

#[derive(Default)]
pub(crate) struct ModuleAttributes {
    lists: Vec<OptionList>,
    /// The distinct conditions that options depend on.
    switches: Vec<TokenStream>,
    /// The inside of each attribute that goes on the module.
    pub(crate) passed: Vec<(Style, TokenStream)>,
    /// The `#[cfg]`s, which everything that is emitted beside the module needs too.
    conditions: TokenStream,
    /// The levels of lints, for the user's own code that is emitted beside the module.
    pub(crate) lints: TokenStream,
    /// Mistakes that leave the module understood.
    pub(crate) errors: Vec<TokenStream>,
}

/// One setting of the conditions that options depend on.
pub(crate) struct Configuration {
    /// The attributes that keep an item only in this configuration.
    pub(crate) conditions: TokenStream,
    pub(crate) options: Vec<TokenStream>,
}

/// A macro cannot evaluate a condition, so the grammar is compiled for every setting of them.
const MOST_SWITCHES: usize = 3;

/// The inside of a `cfg_attr`: its condition and its attributes.
fn conditional(input: ParseStream<'_>) -> syn::Result<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let mut condition = TokenStream::new();
    while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
        condition.extend([input.parse::<TokenTree>()?]);
    }
    Ok((condition, Punctuated::parse_terminated(input)?))
}

impl ModuleAttributes {
    pub(crate) fn refuse(&mut self, span: Span, message: &str) {
        self.errors.push(report::error(span, span, message));
    }

    /// Takes one attribute, and opens the `cfg_attr`s in it.
    pub(crate) fn add(&mut self, Attribute { style, meta, .. }: Attribute) {
        let style = match style {
            AttrStyle::Outer => Style::Outer,
            AttrStyle::Inner(_) => Style::Inner,
        };
        let mut pending: Vec<(Meta, Option<TokenStream>)> = vec![(meta, None)];
        while let Some((meta, condition)) = pending.pop() {
            let guarded = |inside: TokenStream| match &condition {
                Some(condition) => quote!(cfg_attr(#condition, #inside)),
                None => inside,
            };
            let whole = guarded(quote!(#meta));
            let name = meta.path().get_ident().map(ToString::to_string);
            match (name.as_deref().unwrap_or_default(), &meta) {
                ("cfg_attr", Meta::List(list)) if !list.tokens.is_empty() => {
                    match list.parse_args_with(conditional) {
                        Ok((own, inner)) => {
                            let outer = condition.iter();
                            let both = quote!(all(#(#outer,)* #own));
                            pending.extend(
                                inner
                                    .into_iter()
                                    .rev()
                                    .map(|inner| (inner, Some(both.clone()))),
                            );
                        }
                        Err(error) => self.errors.push(error.into_compile_error()),
                    }
                }
                ("grammar", Meta::List(list)) => {
                    self.add_options(list.tokens.clone(), condition, list.path.span())
                }
                ("grammar", _) => self.refuse(
                    meta.path().span(),
                    "`#[grammar]` takes a list of options\nhelp: write one such as \
                     `#[grammar(predictive)]`",
                ),
                ("cfg", _) => self.conditions.extend(quote!(#[#whole])),
                ("expect", Meta::List(list)) => {
                    let lints = &list.tokens;
                    let allowed = guarded(quote!(allow(#lints)));
                    self.lints.extend(quote!(#[#allowed]));
                    self.passed.push((style, whole));
                }
                ("deprecated", _) => {
                    // What is emitted beside the module names it.
                    let allowed = guarded(quote!(allow(deprecated)));
                    self.lints.extend(quote!(#[#allowed]));
                    self.passed.push((style, whole));
                }
                ("allow" | "warn" | "deny" | "forbid", Meta::List(_)) => {
                    self.lints.extend(quote!(#[#whole]));
                    self.passed.push((style, whole));
                }
                _ => self.passed.push((style, whole)),
            }
        }
    }

    fn add_options(&mut self, options: TokenStream, condition: Option<TokenStream>, span: Span) {
        let Some(condition) = condition else {
            return self.lists.push(OptionList {
                options,
                switch: None,
            });
        };
        let known = self
            .switches
            .iter()
            .position(|known| known.to_string() == condition.to_string());
        if known.is_none() && self.switches.len() == MOST_SWITCHES {
            let message = format!(
                "the options of a grammar can depend on at most {MOST_SWITCHES} conditions\nhelp: \
                 write a `grammar!` for each case, with `#[cfg(…)]` on its module"
            );
            return self.refuse(span, &message);
        }
        self.lists.push(OptionList {
            options,
            switch: known.or(Some(self.switches.len())),
        });
        self.switches.extend(known.is_none().then_some(condition));
    }

    /// There is one configuration, unless a `cfg_attr` holds options.
    pub(crate) fn configurations(&self) -> impl Iterator<Item = Configuration> {
        (0..1usize << self.switches.len()).map(|setting| {
            let is_on = |switch: usize| setting >> switch & 1 == 1;
            let mut conditions = self.conditions.clone();
            for (switch, condition) in self.switches.iter().enumerate() {
                conditions.extend(if is_on(switch) {
                    quote!(#[cfg(#condition)])
                } else {
                    quote!(#[cfg(not(#condition))])
                });
            }
            let lists = self
                .lists
                .iter()
                .filter(|list| list.switch.is_none_or(is_on));
            Configuration {
                conditions,
                options: lists.map(|list| list.options.clone()).collect(),
            }
        })
    }
}
