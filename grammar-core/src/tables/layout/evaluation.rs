//! What evaluating a tree does at the nodes of one alternative. The macro emits one of these for
//! each row of patterns.

/// What to do at a node, after its children.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    /// Nothing under the node has an action or a value, so its children are not even visited.
    Skip,
    /// Drop the values of the children. The node has none.
    Visit,
    /// Leave the one value of the children as the value of the node.
    Pass,
    /// Call a function that the macro has written in place of an action, for example to collect the
    /// values of a list.
    Collect,
    /// Call the user's action. Only these count for `max_depth`.
    Action,
}
