//! What evaluating a tree does at the nodes of one alternative. The macro emits one `Work` and one
//! `Uses` for each *row*: each written alternative, and each alternative of an instance such as
//! `list<expr>`.

use super::column::Column;

/// What to do at a node, after its children.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    /// Nothing under the node has an action or a value, so its children are not even visited.
    Skip,
    /// Drop the values of the children. The node has none.
    Visit,
    /// The only child with a value gives it to the node, as in `'(' expr ')'`. In yacc this is
    /// `$$ = $2`.
    Pass,
    /// Call the user's action, or a function that the macro has written in its place, for example
    /// to collect the values of a list.
    Call,
    /// The same, for an action that counts as a level for `max_depth`.
    Nest,
}

/// What the function of a row needs. The numbers are `child_key`s.
#[cfg(feature = "__compiler")]
#[derive(Clone, Default)]
pub struct Uses {
    /// It mentions `text`.
    pub text: bool,
    /// The child whose value it gives back, as `{ list.push(x); list }` does. It adds no level
    /// above that one.
    pub extended: Vec<u32>,
    /// The children that it mentions.
    pub children: Vec<u32>,
}

#[cfg(feature = "__compiler")]
impl Uses {
    /// The column with a row for each of `all`.
    pub fn column(all: &[Uses]) -> Vec<u32> {
        let mut words: Vec<u32> = vec![0; all.len() + 1];
        for (row, uses) in all.iter().enumerate() {
            words[row] = words.len() as u32;
            words.extend([u32::from(uses.text), uses.extended.len() as u32]);
            words.extend(uses.extended.iter().chain(&uses.children));
        }
        words[all.len()] = words.len() as u32;
        words
    }
}

/// One row of that column.
#[derive(Clone, Copy)]
pub(crate) struct UsesRow<'a>(Column<'a>);

impl<'a> UsesRow<'a> {
    pub(crate) fn read(column: &'a [u8], row: u32) -> Self {
        UsesRow(Column::from_bytes(column).row(row as usize))
    }

    pub(crate) fn has_text(self) -> bool {
        self.0.word(0) == 1
    }

    pub(crate) fn extends(self, key: u32) -> bool {
        self.0
            .skip(2)
            .take(self.0.get(1))
            .iter()
            .any(|known| known == key as usize)
    }

    pub(crate) fn has_child(self, key: u32) -> bool {
        self.0
            .skip(2 + self.0.get(1))
            .iter()
            .any(|known| known == key as usize)
    }
}
