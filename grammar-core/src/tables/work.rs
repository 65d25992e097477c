//! Counts the steps of the lexer and the parsers, so that tests can show that they take linear
//! time without reading a clock, and lets tests lower the limit on a tree. Without the feature
//! `__count_steps`, this compiles to nothing.

/// The most tokens, and the most nodes, of one tree. It leaves room in the indices, which have 31
/// bits, since nodes are counted only once a tree is built.
const MOST_IN_TREE: usize = 1 << 30;

#[cfg(feature = "__count_steps")]
std::thread_local! {
    /// The steps that this thread has taken.
    pub static STEPS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    /// The limit on a tree in this thread.
    pub static TREE_LIMIT: core::cell::Cell<usize> = const { core::cell::Cell::new(MOST_IN_TREE) };
}

#[inline(always)]
pub(crate) fn count_steps(_steps: usize) {
    #[cfg(feature = "__count_steps")]
    STEPS.set(STEPS.get() + _steps as u64);
}

#[inline(always)]
pub(crate) fn tree_limit() -> usize {
    #[cfg(feature = "__count_steps")]
    return TREE_LIMIT.get();
    #[cfg(not(feature = "__count_steps"))]
    MOST_IN_TREE
}
