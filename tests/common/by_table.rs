//! Parses a whole sentence with the examples' table-driven loop.

#[path = "../../examples/common/top_down.rs"]
mod top_down;

use grammar_core::{Tables, Tree, Vocabulary};

/// The restored tree of `sentence`, or `None` if the decision table rejects it.
pub fn tree<'a, V: Vocabulary>(tables: &'a Tables<V>, sentence: &[V::Terminal]) -> Option<Tree<'a, V>> {
    let (mut input, mut parse) = (sentence.iter().copied().chain([tables.end_of_input()]), Vec::new());
    top_down::parse(tables, || input.next(), |production| parse.push(production)).ok()?;
    let tree = tables.restore_bottom_up(tables.start(), parse).unwrap();
    assert_eq!(tree.root().tokens(), 0..sentence.len());
    Some(tree)
}
