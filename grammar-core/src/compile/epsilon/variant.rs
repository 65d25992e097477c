//! One way to leave nullable symbols out of a production.

use super::nullable::{Derives, Nullability};
use crate::bnf::SymbolId;
use crate::bnf::ids::ProductionId;
use crate::compile::lower::plain::Plain;

/// One way to leave nullable symbols out of a plain production.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    pub(crate) production: ProductionId,
    /// A bit for each symbol that can be either kept or left out. A set bit leaves it out. The last
    /// such symbol has the lowest bit.
    pub(super) subset: u32,
}

impl Variant {
    /// For each symbol of the production, from the last to the first: whether this variant leaves
    /// it out.
    pub(crate) fn omissions<'a>(
        self,
        plain: &'a Plain,
        derives: &'a Derives,
    ) -> impl Iterator<Item = (SymbolId, bool)> + Clone + 'a {
        let mut subset = self.subset;
        plain
            .bnf
            .rhs(self.production)
            .iter()
            .rev()
            .map(move |&symbol| match derives.nullability(symbol) {
                Nullability::Sometimes => {
                    let is_omitted = subset & 1 == 1;
                    subset >>= 1;
                    (symbol, is_omitted)
                }
                nullability => (symbol, nullability == Nullability::Always),
            })
    }
}
