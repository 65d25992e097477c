//! Tokens from text. The compiler's lexer is optimised and the macro is not, so a long piece of the
//! output is quicker to make as text.

use proc_macro2::TokenStream;
use quote::ToTokens;

/// `proc_macro2` would first check the text with a lexer of its own, which is not optimised. Only
/// unit tests need that one, because they run outside the compiler.
pub(super) fn lex(text: &str) -> TokenStream {
    let tokens: Option<TokenStream> = if proc_macro::is_available() {
        text.parse::<proc_macro::TokenStream>().ok().map(Into::into)
    } else {
        text.parse().ok()
    };
    tokens.expect("generated text is made of Rust's tokens")
}

/// A string literal for `text`. It is raw where it can be, since escaping takes long. In a raw
/// string, a `#` could end it, and rustc refuses a carriage return and some characters beyond
/// ASCII.
pub(super) fn long_string(text: &str) -> TokenStream {
    let bytes = text.as_bytes();
    if !bytes.contains(&b'#') && !bytes.contains(&b'\r') && text.is_ascii() {
        lex(&format!("r#\"{text}\"#"))
    } else {
        text.to_token_stream()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_harmless_text_is_raw() {
        assert_eq!(long_string("\"\\").to_string(), r##"r#""\"#"##);
        for text in ["\"#", "\r", "\u{202e}"] {
            assert_eq!(long_string(text).to_string(), format!("{text:?}"));
        }
    }
}
