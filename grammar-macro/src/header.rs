//! Reads the Rust around a grammar: `#[attributes] pub mod name { … }`.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Token;
use syn::parse::{ParseStream, Parser};

use crate::report;
use crate::source::visible;

#[derive(Default)]
pub(crate) struct Attributes {
    /// The inside of each `#[grammar(…)]`.
    pub(crate) options: Vec<TokenStream>,
    /// The other attributes, which go on the module.
    pub(crate) passed: TokenStream,
    /// The `#[cfg]`s among them, which items beside the module need too.
    pub(crate) conditions: TokenStream,
}

pub(crate) struct Module {
    pub(crate) attributes: Attributes,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
    pub(crate) body: Vec<TokenTree>,
    /// Mistakes in the header that leave the module understood.
    pub(crate) errors: TokenStream,
}

const NO_HEADER: &str = "expected the header of a module, `mod name {`\n\
    help: put the rules in a module: `grammar! { pub mod name { … } }`";

/// The module, or a `compile_error!` if there is none.
pub(crate) fn parse(input: TokenStream) -> Result<Module, TokenStream> {
    let mut trees = visible(input);
    // syn copies all that it is given, recursively, so it gets the braces without the grammar in them.
    let mut body: Option<Vec<TokenTree>> = None;
    for tree in &mut trees {
        if let TokenTree::Group(braces) = tree
            && braces.delimiter() == Delimiter::Brace
        {
            let span = braces.span();
            body.get_or_insert_with(|| visible(braces.stream()));
            *braces = Group::new(Delimiter::Brace, TokenStream::new());
            braces.set_span(span);
        }
    }
    let parser = |input: ParseStream<'_>| module(input, body.unwrap_or_default());
    parser.parse2(trees.into_iter().collect()).map_err(|error| report::error(error.span(), error.span(), NO_HEADER))
}

fn module(input: ParseStream<'_>, mut body: Vec<TokenTree>) -> syn::Result<Module> {
    let mut attributes = Attributes::default();
    let mut errors = TokenStream::new();
    while input.parse::<Option<Token![#]>>()?.is_some() {
        attributes.add(group(input, Delimiter::Bracket)?, &mut errors);
    }
    let mut visibility = TokenStream::new();
    if input.peek(Token![pub]) {
        visibility.extend([input.parse::<TokenTree>()?]);
        if input.peek(syn::token::Paren) {
            visibility.extend([input.parse::<TokenTree>()?]);
        }
    }
    input.parse::<Token![mod]>()?;
    let name: Ident = input.parse()?;
    group(input, Delimiter::Brace)?;

    // Inner attributes and `//!` mean the same as those before the module.
    let mut inner = 0;
    while let [TokenTree::Punct(hash), TokenTree::Punct(bang), TokenTree::Group(attribute), ..] = &body[inner..]
        && (hash.as_char(), bang.as_char(), attribute.delimiter()) == ('#', '!', Delimiter::Bracket)
    {
        attributes.add(attribute.clone(), &mut errors);
        inner += 3;
    }
    body.drain(..inner);

    input.parse::<Option<Token![;]>>()?;
    if let Some(extra) = input.parse::<TokenStream>()?.into_iter().next() {
        let message =
            "nothing may follow the module\nhelp: move this inside it, or give another module a `grammar!` of its own";
        errors.extend(report::error(extra.span(), extra.span(), message));
    }
    Ok(Module { attributes, visibility, name, body, errors })
}

fn group(input: ParseStream<'_>, delimiter: Delimiter) -> syn::Result<Group> {
    let span: Span = input.span();
    match input.parse()? {
        TokenTree::Group(group) if group.delimiter() == delimiter => Ok(group),
        _ => Err(syn::Error::new(span, "expected a bracket")),
    }
}

impl Attributes {
    fn add(&mut self, attribute: Group, errors: &mut TokenStream) {
        match visible(attribute.stream()).as_slice() {
            [TokenTree::Ident(name), TokenTree::Group(options)] if name == "grammar" => {
                self.options.push(options.stream())
            }
            [TokenTree::Ident(name), ..] if name == "grammar" => {
                let message = "`#[grammar]` takes a list of options\nhelp: write one such as `#[grammar(predictive)]`";
                errors.extend(report::error(name.span(), name.span(), message));
            }
            inside => {
                let whole = quote!(# #attribute);
                if matches!(inside, [TokenTree::Ident(name), ..] if name == "cfg") {
                    whole.to_tokens(&mut self.conditions);
                }
                self.passed.extend(whole);
            }
        }
    }
}
