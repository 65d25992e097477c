//! Reads the Rust around a grammar: `#[attributes] pub mod name { … }`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::attributes::{Attributes, Style};
use crate::report;
use crate::tokens::{is_sign, visible};

pub(crate) struct Module {
    pub(crate) attributes: Attributes,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
    pub(crate) body: TokenStream,
}

const NO_HEADER: &str = "expected the header of a module, `mod name {`\nhelp: put the rules in a \
                         module: `grammar! { pub mod name { … } }`";

/// The module, or a `compile_error!` if there is none.
pub(crate) fn parse(input: TokenStream) -> Result<Module, TokenStream> {
    let trees = visible(input);
    let mut rest = trees.as_slice();
    let mut attributes = Attributes::default();
    while let [hash, TokenTree::Group(attribute), after @ ..] = rest
        && is_sign(hash, '#')
        && attribute.delimiter() == Delimiter::Bracket
    {
        attributes.add(attribute.stream(), Style::Outer);
        rest = after;
    }
    let (visibility, rest) = rest.split_at(match rest {
        [TokenTree::Ident(word), TokenTree::Group(scope), ..]
            if word == "pub" && scope.delimiter() == Delimiter::Parenthesis =>
        {
            2
        }
        [TokenTree::Ident(word), ..] if word == "pub" => 1,
        _ => 0,
    });
    let (name, braces, after) = match rest {
        [
            TokenTree::Ident(word),
            TokenTree::Ident(name),
            TokenTree::Group(braces),
            after @ ..,
        ] if word == "mod" && braces.delimiter() == Delimiter::Brace => (name, braces, after),
        [TokenTree::Ident(word), TokenTree::Ident(_), found, ..]
        | [TokenTree::Ident(word), found, ..]
            if word == "mod" =>
        {
            return Err(no_header(found.span()));
        }
        _ => {
            return Err(no_header(
                rest.first().map_or(Span::call_site(), TokenTree::span),
            ));
        }
    };
    let body: Vec<TokenTree> = braces.stream().into_iter().collect();
    let mut rules = body.as_slice();
    while let [hash, bang, TokenTree::Group(attribute), after @ ..] = rules
        && is_sign(hash, '#')
        && is_sign(bang, '!')
        && attribute.delimiter() == Delimiter::Bracket
    {
        attributes.add(attribute.stream(), Style::Inner);
        rules = after;
    }
    if let Some(extra) = after.get(usize::from(
        after.first().is_some_and(|tree| is_sign(tree, ';')),
    )) {
        let message = "nothing may follow the module\nhelp: move this inside it, or give another \
                       module a `grammar!` of its own";
        attributes.refuse(extra.span(), message);
    }
    let body = if rules.len() == body.len() {
        braces.stream()
    } else {
        rules.iter().cloned().collect()
    };
    Ok(Module {
        attributes,
        visibility: visibility.iter().cloned().collect(),
        name: name.clone(),
        body,
    })
}

fn no_header(span: Span) -> TokenStream {
    report::error(span, span, NO_HEADER)
}
