//! A static library without `std`. It has no allocator, so it links only if the tables need none.

#![no_std]

use core::fmt::Write;

grammar_macro::grammar! {
    #[grammar(predictive)]
    mod list { list:: 'x' ** ',' }
}

pub fn describe(out: &mut dyn Write) -> core::fmt::Result {
    write!(out, "{} {}", list::GRAMMAR, list::NonTerminal::list.first())
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
