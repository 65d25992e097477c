//! Counts the steps of the lexer and the parsers, so that tests can show that they take linear
//! time without reading a clock. Without the feature `__count_steps`, this compiles to nothing.

#[cfg(feature = "__count_steps")]
std::thread_local! {
    /// The steps that this thread has taken.
    pub static STEPS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
}

#[inline(always)]
pub(crate) fn count_steps(_steps: usize) {
    #[cfg(feature = "__count_steps")]
    STEPS.set(STEPS.get() + _steps as u64);
}
