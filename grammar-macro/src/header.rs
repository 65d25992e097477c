//! Reads the Rust around a grammar: `#[attributes] pub mod name { … }`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Visibility};

use crate::attributes::ModuleAttributes;
use crate::tokens::{is_sign, visible};
use crate::{report, syntax};

pub(crate) struct Module {
    pub(crate) attributes: ModuleAttributes,
    pub(crate) visibility: Visibility,
    pub(crate) name: Ident,
    pub(crate) body: TokenStream,
}

const NO_HEADER: &str = "expected the header of a module, `mod name {`\nhelp: put the rules in a \
                         module: `grammar! { pub mod name { … } }`";

const NO_PARAMETERS: &str = "type parameters are not supported\nhelp: to let the actions call your own code, \
    write `state = dyn Trait`; a lifetime in `state` or `#[value]` needs no declaration";

/// The module, or a `compile_error!` if there is none.
pub(crate) fn parse(input: TokenStream) -> Result<Module, TokenStream> {
    let refuse = |span: Span, message: &str| report::error(span, span, message);
    let trees = visible(input);
    let is_body = |tree: &TokenTree| matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    let (header, rest) = trees.split_at(trees.iter().position(is_body).unwrap_or(trees.len()));
    let braces = match rest.first() {
        Some(TokenTree::Group(braces)) => Some(braces),
        _ => None,
    };
    let body: Vec<TokenTree> = braces.iter().flat_map(|body| body.stream()).collect();
    let is_attribute = |three: &&[TokenTree]| is_sign(&three[0], '#') && is_sign(&three[1], '!');
    let inner = 3 * body.chunks_exact(3).take_while(is_attribute).count();
    let (inner, rules) = body.split_at(inner);
    if let Some(deep) = header
        .iter()
        .chain(inner)
        .find(|&tree| !syntax::is_shallow(tree.clone().into()))
    {
        return Err(refuse(deep.span(), syntax::TOO_DEEP));
    }

    if let Some(parameters) = header.iter().find(|tree| is_sign(tree, '<')) {
        return Err(refuse(parameters.span(), NO_PARAMETERS));
    }
    let read = |input: ParseStream<'_>| {
        let mut written = input.call(Attribute::parse_outer)?;
        let visibility: Visibility = input.parse()?;
        input.parse::<Token![mod]>()?;
        let name = input.call(Ident::parse_any)?;
        written.extend(input.call(Attribute::parse_inner)?);
        Ok((written, visibility, name))
    };
    let (written, visibility, name) = read
        .parse2(header.iter().chain(inner).cloned().collect())
        .map_err(|error| refuse(error.span(), NO_HEADER))?;
    let braces = braces.ok_or_else(|| refuse(name.span(), NO_HEADER))?;

    let mut attributes = ModuleAttributes::default();
    for attribute in written {
        attributes.add(attribute);
    }
    let has_semicolon = rest.get(1).is_some_and(|tree| is_sign(tree, ';'));
    if let Some(extra) = rest.get(1 + usize::from(has_semicolon)) {
        let message = "nothing may follow the module\nhelp: move this inside it, or give another \
                       module a `grammar!` of its own";
        attributes.refuse(extra.span(), message);
    }
    let body = match inner {
        [] => braces.stream(),
        _ => rules.iter().cloned().collect(),
    };
    Ok(Module {
        attributes,
        visibility,
        name,
        body,
    })
}
