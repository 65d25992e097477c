//! What the cursor of a hand-written parser can look for. It needs no allocator, so that a
//! generated `TerminalSet` can implement it in any crate.

use super::Indexed;

/// One terminal or several: a terminal, an array or a slice of them, a
/// [`Terminals`](super::Terminals), or the `TerminalSet` of a module with `descent`. Other
/// implementations are not supported.
#[diagnostic::on_unimplemented(
    message = "the cursor cannot look for `{Self}`",
    note = "it takes a terminal, an array or a slice of terminals, or a `TerminalSet`",
    note = "for a `TerminalSet`, the grammar needs the option `descent`"
)]
pub trait OneOf<T> {
    #[doc(hidden)]
    fn __contains(&self, terminal: T) -> bool;

    /// The member that is written first, if they have an order of their own.
    #[doc(hidden)]
    fn __first(&self) -> Option<T> {
        None
    }

    /// Sets the bit of each member in `words`.
    #[doc(hidden)]
    fn __add_to(&self, words: &mut [u32]);
}

impl<T: Indexed> OneOf<T> for T {
    #[inline]
    fn __contains(&self, terminal: T) -> bool {
        *self == terminal
    }

    #[inline]
    fn __add_to(&self, words: &mut [u32]) {
        words[self.index() / 32] |= 1 << (self.index() % 32);
    }
}

macro_rules! one_of_a_list {
    ($List:ty $(, $N:ident)?) => {
        impl<T: Indexed $(, const $N: usize)?> OneOf<T> for $List {
            fn __contains(&self, terminal: T) -> bool {
                self.contains(&terminal)
            }

            fn __first(&self) -> Option<T> {
                self.first().copied()
            }

            fn __add_to(&self, words: &mut [u32]) {
                self.iter().for_each(|terminal| OneOf::<T>::__add_to(terminal, words));
            }
        }
    };
}

one_of_a_list!(&[T]);
one_of_a_list!([T; N], N);
one_of_a_list!(&[T; N], N);

/// The terminals of an iterator.
#[derive(Clone)]
pub(super) struct TerminalIter<I>(pub(super) I);

impl<I: Iterator> Iterator for TerminalIter<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }
}

impl<T: Indexed, I: Iterator<Item = T> + Clone> OneOf<T> for TerminalIter<I> {
    fn __contains(&self, terminal: T) -> bool {
        self.clone().any(|member| member == terminal)
    }

    fn __add_to(&self, words: &mut [u32]) {
        self.clone().for_each(|member| member.__add_to(words));
    }
}
