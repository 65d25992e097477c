//! The handle of the ready parser. It needs no allocator, so `PARSER` compiles anywhere; its
//! methods are in `runtime`.

use super::{Tables, Vocabulary};

/// The ready parser, for a grammar with `predictive`, `shift_reduce` or `generalized`. Its methods
/// need `alloc`.
///
/// It takes any iterator of terminals, without the end of input. The items may also be `Option`s,
/// where `None` is text that is no token. Its stack is on the heap, so no input is nested too
/// deeply.
///
/// ```
/// # #[cfg(feature = "std")] {
/// use grammar_core::{Grammar, Options};
///
/// let grammar: Grammar = "precedence { left '+'; } e:: e '+' e | '(' e ')' | 'n'".parse()?;
/// let tables = grammar.compile(Options::new().shift_reduce(true))?;
/// let parser = tables.parser().unwrap();
/// let lex = |text: &'static str| text.split(' ').map(|word| tables.terminal_for_literal(word));
///
/// assert!(parser.check(tables.start(), lex("n + ( n )")).is_ok());
///
/// let parse = parser.parse(tables.start(), lex("( n + n"));
/// let message = parse.errors()[0].to_string();
/// assert_eq!(message, "expected `)` or `+`, but found the end of the input");
/// assert_eq!(parse.errors()[0].help(), Some("insert `)`"));
/// assert!(parse.tree().root().child(2).unwrap().is_missing());
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Parser<'a, V: Vocabulary> {
    pub(crate) tables: &'a Tables<V>,
}

impl<V: Vocabulary> Tables<V> {
    /// The ready parser, if the grammar has `predictive`, `shift_reduce` or `generalized`.
    pub const fn parser(&self) -> Option<Parser<'_, V>> {
        if self.decisions().is_some() || self.actions().is_some() {
            Some(Parser { tables: self })
        } else {
            None
        }
    }
}

impl<V: Vocabulary> core::fmt::Debug for Parser<'_, V> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parser")
            .field("starts", &self.tables.starts())
            .finish_non_exhaustive()
    }
}
