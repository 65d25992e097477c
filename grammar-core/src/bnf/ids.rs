//! Typed indices. The limits on a grammar keep every one of them far below `u32::MAX`.

macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $Id:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $Id(pub(crate) u32);

        impl $Id {
            #[inline(always)]
            #[allow(dead_code, reason = "some ids are only ever counted out")]
            pub(crate) const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                $Id(index as u32)
            }

            /// The position among the values of this type, from zero.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

#[cfg(feature = "__compiler")]
pub(crate) use id;

id! {
    /// A terminal of a loaded grammar.
    ///
    /// *Needs the Cargo feature `std`.*
    pub TerminalId
}

id! {
    /// A nonterminal of a loaded grammar.
    ///
    /// *Needs the Cargo feature `std`.*
    pub NonTerminalId
}

id! {
    /// A written alternative of a loaded grammar: what a `Rule` is to `grammar!`.
    ///
    /// *Needs the Cargo feature `std`.*
    pub RuleId
}

id! {
    /// A production of one `Bnf`.
    pub(crate) ProductionId
}
