//! A static library without `std`. It has no allocator, so it links only if the tables need none.

#![no_std]

use core::fmt::Write;

grammar_macro::grammar! {
    #[grammar(predictive)]
    mod list { terminals { #[regex(r"\w+")] word } list:: word ** ',' }
}

pub fn describe(out: &mut dyn Write) -> core::fmt::Result {
    write!(out, "{} {}", list::GRAMMAR, list::NonTerminal::list.first())
}

pub fn count_tokens(text: &str) -> usize { list::LEXER.tokens(text).count() }

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
