//! The limit on the work of the GLR parser.

/// The work that the GLR parser may still do: a unit for each stack that it looks at, and one for
/// each symbol that it reduces. Only tokens add to it, so the work is linear in the input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fuel(u32);

impl Fuel {
    pub(crate) const NONE: Fuel = Fuel(0);

    /// The fuel after a fork that was cut short, since the next is likely to be as costly.
    pub(crate) const LITTLE: Fuel = Fuel(1 << 10);

    /// The most that a repair gets while error recovery only tries it.
    pub(crate) const TRIAL: Fuel = Fuel(1 << 12);

    #[inline(always)]
    pub(crate) fn is_spent(self) -> bool {
        self == Fuel::NONE
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, symbols: u32) {
        self.0 = self.0.saturating_sub(symbols);
    }

    /// Each token that is read during a fork adds some fuel.
    #[inline(always)]
    pub(crate) fn with_one_more_token(self) -> Self {
        Fuel(self.0.saturating_add(256))
    }
}

/// The fuel with which a parse begins.
impl Default for Fuel {
    fn default() -> Self {
        Fuel(1 << 22)
    }
}
