//! Sorts the attributes of the module by what has to be done with them.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::report;
use crate::tokens::{is_sign, visible};

/// Whether an attribute stands before the module or at the top of its body. Links in doc comments
/// resolve from there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Outer,
    Inner,
}

/// The inside of one `#[grammar(…)]`.
struct OptionList {
    options: TokenStream,
    /// The index in `Attributes::switches` of the `cfg_attr` condition around it.
    switch: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Attributes {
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

impl Attributes {
    pub(crate) fn refuse(&mut self, span: Span, message: &str) {
        self.errors.push(report::error(span, span, message));
    }

    /// Takes the inside of one attribute, and opens the `cfg_attr`s in it.
    pub(crate) fn add(&mut self, attribute: TokenStream, style: Style) {
        let mut pending: Vec<(TokenStream, Option<TokenStream>)> = vec![(attribute, None)];
        while let Some((attribute, condition)) = pending.pop() {
            let guarded = |inside: &TokenStream| {
                condition.as_ref().map_or_else(
                    || inside.clone(),
                    |condition| quote!(cfg_attr(#condition, #inside)),
                )
            };
            match visible(attribute.clone()).as_slice() {
                [TokenTree::Ident(name), TokenTree::Group(arguments)]
                    if name == "cfg_attr" && !arguments.stream().is_empty() =>
                {
                    let arguments = visible(arguments.stream());
                    let mut parts = arguments
                        .split(|tree| is_sign(tree, ','))
                        .filter(|part| !part.is_empty())
                        .map(|part| part.iter().cloned().collect::<TokenStream>());
                    let own = parts.next();
                    let outer = condition.iter();
                    let both = quote!(all(#(#outer,)* #own));
                    pending.extend(parts.rev().map(|inner| (inner, Some(both.clone()))));
                }
                [TokenTree::Ident(name), TokenTree::Group(options)] if name == "grammar" => {
                    self.add_options(options.stream(), condition, name.span())
                }
                [TokenTree::Ident(name), ..] if name == "grammar" => {
                    self.refuse(
                        name.span(),
                        "`#[grammar]` takes a list of options\nhelp: write one such as \
                         `#[grammar(predictive)]`",
                    );
                }
                [TokenTree::Ident(name), ..] if name == "cfg" => {
                    let inside = guarded(&attribute);
                    self.conditions.extend(quote!(#[#inside]));
                }
                trees => {
                    if let [TokenTree::Ident(level), lints] = trees
                        && ["allow", "expect", "warn", "deny", "forbid"]
                            .iter()
                            .any(|known| level == known)
                    {
                        let inside = guarded(&if level == "expect" {
                            quote!(allow #lints)
                        } else {
                            attribute.clone()
                        });
                        self.lints.extend(quote!(#[#inside]));
                    }
                    self.passed.push((style, guarded(&attribute)));
                }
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
