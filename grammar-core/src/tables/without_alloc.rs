//! Stands in for the methods that need an allocator, so that a call of one names the feature.

use super::{Parser, Tables, Vocabulary};

/// Nothing implements it.
#[diagnostic::on_unimplemented(
    message = "this method needs the Cargo feature `alloc` of `grammar-core`",
    label = "not available without `alloc`",
    note = "in Cargo.toml, add `features = [\"alloc\"]` to `grammar-core`"
)]
pub trait FeatureAlloc {
    fn unreachable(self) -> !;
}

macro_rules! unavailable {
    ($($name:ident($($Argument:ident),*);)*) => {$(
        #[doc(hidden)]
        pub fn $name<A: FeatureAlloc $(, $Argument)*>(&self, first: A $(, _: $Argument)*) -> ! {
            first.unreachable()
        }
    )*};
}

impl<V: Vocabulary> Parser<'_, V> {
    unavailable! {
        begin();
        check(B);
        check_text(B);
        parse(B);
        parse_spanned(B);
        parse_text(B);
        parse_with(B, C);
        suggest(B, C);
    }
}

impl<V: Vocabulary> Tables<V> {
    unavailable! {
        descent();
        descent_text();
    }
}
