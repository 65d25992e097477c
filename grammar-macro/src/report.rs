//! Turns the core's diagnostics into tokens that make the compiler show them.

use grammar_core::Diagnostic;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::tokens::RustTokens;

/// An error that underlines from `start` to `end`: the compiler joins the spans of the path and of
/// the arguments.
pub(crate) fn error(start: Span, end: Span, message: &str) -> TokenStream {
    let mut arguments = Group::new(
        Delimiter::Brace,
        TokenTree::Literal(Literal::string(message)).into(),
    );
    arguments.set_span(end);
    quote_spanned!(start=> ::core::compile_error! #arguments)
}

/// The errors. A macro cannot attach a note on stable Rust, so a second place is an error of its
/// own.
pub(crate) fn errors(diagnostics: &[Diagnostic], source: &RustTokens) -> Vec<TokenStream> {
    let mut tokens: Vec<TokenStream> = Vec::new();
    for diagnostic in diagnostics
        .iter()
        .filter(|diagnostic| !diagnostic.is_warning())
    {
        let span = diagnostic.__span();
        tokens.push(error(
            source.start(span),
            source.end(span),
            &format!("{}\nhelp: {}", diagnostic.message(), diagnostic.help()),
        ));
        if let Some((span, label)) = diagnostic.__related_span() {
            tokens.push(error(
                source.start(span),
                source.end(span),
                &format!("note: {label}"),
            ));
        }
    }
    tokens
}

/// The warnings. A macro cannot warn on stable Rust, but a use of a deprecated item does, wherever
/// its span is.
pub(crate) fn warnings(diagnostics: &[Diagnostic], source: &RustTokens) -> TokenStream {
    let mut tokens = TokenStream::new();
    for diagnostic in diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_warning())
    {
        let mut note = format!("\n{}", diagnostic.message());
        if let Some((span, label)) = diagnostic.__related_span() {
            let line = source
                .place(span)
                .map_or(String::new(), |place| format!(", line {}", place.line));
            note += &format!("\nnote{line}: {label}");
        }
        note += &format!("\nhelp: {}", diagnostic.help());
        let used = Ident::new("GRAMMAR_WARNING", source.start(diagnostic.__span()));
        tokens.extend(quote! {
            const _: () = {
                #[deprecated(note = #note)]
                const GRAMMAR_WARNING: () = ();
                #used
            };
        });
    }
    tokens
}
