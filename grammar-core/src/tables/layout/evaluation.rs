//! What evaluating a tree does at the nodes of one alternative. The macro emits one `Work` for each
//! *row*: each written alternative, and each alternative of an instance such as `list<expr>`.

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
    /// Call a function that the macro has written in place of an action, for example to collect the
    /// values of a list.
    Collect,
    /// Call the user's action. Only these count for `max_depth`.
    Action,
}
