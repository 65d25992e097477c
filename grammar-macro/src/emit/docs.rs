//! The documentation of the generated items.
//!
//! A grammar's text only ever stands in code spans and `text` blocks, behind more backticks than it
//! holds in a row, so no literal can become markup, a link or a doc test.

use grammar_core::__private::{
    self as core, Resolved, Written, WrittenAlternative, WrittenNonTerminal, WrittenTerminal,
};
use grammar_core::{Loaded, Tables};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{TokenStreamExt, quote};

use super::comments::unindented;
use super::text::long_string;
use crate::attributes::Style;
use crate::tokens::RustTokens;

fn fence(text: &str, shortest: usize) -> String {
    let mut length = shortest;
    if text.as_bytes().contains(&b'`') {
        length = text
            .split(|character| character != '`')
            .map(|run| run.len() + 1)
            .fold(shortest, usize::max);
    }
    "`".repeat(length)
}

/// `text` is one line, and neither begins nor ends with a backtick, as a literal's quotes come
/// first.
pub(super) fn inline_code(text: &str) -> String {
    let fence = fence(text, 1);
    format!("{fence}{text}{fence}")
}

fn code_block(text: &str) -> String {
    let fence = fence(text, 3);
    format!("{fence}text\n{text}{fence}")
}

/// Appends the user's `written` doc comments, and then `ours` as a paragraph of its own.
pub(super) fn append(
    tokens: &mut TokenStream,
    written: &[core::Span],
    ours: &str,
    source: &RustTokens,
) {
    if !written.is_empty() {
        let comments = unindented(written.iter().map(|&span| source.rust(span)).collect());
        tokens.extend(quote!(#(#[#comments])*));
        attribute(tokens, "");
    }
    attribute(tokens, ours);
}

/// Appends `#[doc = text]`. This runs for every variant, and `quote!` takes longer.
fn attribute(tokens: &mut TokenStream, text: &str) {
    let mut inside = TokenStream::new();
    inside.append(Ident::new("doc", Span::call_site()));
    inside.append(Punct::new('=', Spacing::Alone));
    inside.append(Literal::string(text));
    tokens.append(Punct::new('#', Spacing::Alone));
    tokens.append(Group::new(Delimiter::Bracket, inside));
}

/// The user's attributes for before the module, and those for the top of its body.
pub(super) fn module_attributes(passed: &[(Style, TokenStream)]) -> (TokenStream, TokenStream) {
    let mut outer = TokenStream::new();
    let mut inner = TokenStream::new();
    let insides = unindented(passed.iter().map(|(_, inside)| inside.clone()).collect());
    for ((style, _), inside) in passed.iter().zip(insides) {
        match style {
            Style::Outer => outer.extend(quote!(#[#inside])),
            Style::Inner => inner.extend(quote!(#![#inside])),
        }
    }
    (outer, inner)
}

/// A doc attribute that ordinary builds drop at once.
#[cfg(feature = "diagrams")]
pub(super) fn only_in_rustdoc(markdown: &str) -> TokenStream {
    quote!(#[cfg_attr(doc, doc = #markdown)])
}

/// The doc comments of all the definitions of a rule.
pub(super) fn comments(rule: &WrittenNonTerminal<'_>) -> Vec<core::Span> {
    rule.definitions()
        .flat_map(|definition| &definition.attributes.docs)
        .copied()
        .collect()
}

pub(super) fn alternative(written: &Written, at: &WrittenAlternative<'_>) -> String {
    let mut text = String::new();
    written.write_alternative(&mut text, at.definition, at.alternative);
    written.write_prec(&mut text, at.alternative);
    inline_code(&text)
}

pub(super) fn rule(written: &Written, rule: &WrittenNonTerminal<'_>) -> String {
    let mut text = String::new();
    for definition in rule.definitions() {
        written.write_definition(&mut text, definition);
    }
    code_block(&text) + &description(rule.description())
}

/// Paragraphs that say how the lexer treats a terminal, if it has attributes for that.
pub(super) fn patterns(written: &Written, terminal: &WrittenTerminal<'_>) -> String {
    let regexes: Vec<String> = terminal
        .attributes()
        .flat_map(|entry| written.regexes_text(entry))
        .collect();
    let mut text = String::new();
    if !regexes.is_empty() {
        text += &format!("\n\n{}", code_block(&(regexes.join("\n") + "\n")));
    }
    if let Some(message) = terminal.error_message() {
        text += &format!(
            "\n\nA parser reports it as the error {}.",
            inline_code(&format!("{message:?}"))
        );
    }
    if terminal.is_skipped() {
        text += "\n\nThe lexer drops it.";
    }
    if terminal.is_external() && regexes.is_empty() {
        text += "\n\nThe lexer does not produce it.";
    }
    text
}

/// A paragraph with the words of `#[describe]`, if there are any.
pub(super) fn description(words: Option<&str>) -> String {
    words.map_or(String::new(), |words| {
        format!(
            "\n\nMessages call it {}.",
            inline_code(&format!("{words:?}"))
        )
    })
}

pub(super) fn module(resolved: &Resolved<'_>, tables: &Tables<Loaded>) -> TokenStream {
    let written = long_string(&code_block(&resolved.written.to_text()));
    let emitted = long_string(&code_block(&format!("{tables:#}")));
    quote! {
        #![doc = ""]
        #![doc = "A grammar as constant tables, generated by `grammar!`."]
        #![cfg_attr(doc, doc = "\n# As written\n", doc = #written, doc = "\n# Without ε\n", doc = #emitted)]
    }
}
