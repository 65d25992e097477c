//! Reads Bison's grammar files. `scanner` finds the tokens and skips the code, `reader` lists what
//! the file says, `prune` drops what has no meaning without Bison's parser, and `import` hands the
//! rest to the builder.

mod import;
mod prune;
mod reader;
mod scanner;

use crate::compile::diagnostic::Diagnostic;
use crate::compile::notation::builder::GrammarBuilder;

pub(super) fn read(
    text: &str,
    base: u32,
    mut builder: GrammarBuilder<'_>,
    errors: &mut Vec<Diagnostic>,
) {
    let mut file = reader::read(&scanner::tokens(text, base, errors), errors);
    prune::prune(&mut file);
    import::import(&file, &mut builder, errors);
}
