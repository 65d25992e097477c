//! The limit on the work of the GLR parser, counted in the symbols that it reduces.

/// What a parse begins with.
const AT_FIRST: u32 = 1 << 22;

/// The least that is left once a fork has ended by itself.
const AFTER_FORK: u32 = 1 << 18;

/// What a fork has after one that was cut short, and in a repair that is only tried. In both cases
/// the next fork is likely to be as costly as the last.
const LITTLE: u32 = 1 << 10;

/// It is added for each token that is read during a fork.
const PER_TOKEN: u32 = 256;

#[derive(Clone, Copy, Default)]
pub(crate) struct Fuel {
    left: u32,
    /// True while recovery is only testing a repair, so that any stack will do after the limit.
    pub(super) is_trial: bool,
}

impl Fuel {
    pub(crate) const FULL: Fuel = Fuel {
        left: AT_FIRST,
        is_trial: false,
    };

    pub(crate) fn for_trial(self) -> Self {
        Fuel {
            left: self.left.min(4 * LITTLE),
            is_trial: true,
        }
    }

    #[inline(always)]
    pub(super) fn is_spent(self) -> bool {
        self.left == 0
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, symbols: u32) {
        self.left = self.left.saturating_sub(symbols);
    }

    #[inline(always)]
    pub(super) fn with_one_more_token(self) -> Self {
        Fuel {
            left: self.left.saturating_add(PER_TOKEN),
            ..self
        }
    }

    #[inline(always)]
    pub(super) fn renewed(self) -> Self {
        Fuel {
            left: self
                .left
                .max(if self.is_trial { LITTLE } else { AFTER_FORK }),
            ..self
        }
    }

    pub(super) fn after_limit(self) -> Self {
        Fuel {
            left: if self.is_trial { 0 } else { LITTLE },
            ..self
        }
    }
}
