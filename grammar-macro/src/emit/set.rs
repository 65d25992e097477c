//! `TerminalSet`. Each module has its own, because only there can a `const fn` turn a `Terminal`
//! into its index.

use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn terminal_set(terminals: usize) -> TokenStream {
    let words = terminals.div_ceil(32);
    quote! {
        /// A set of terminals, such as a FIRST set.
        ///
        /// `Display` prints the spellings with commas between, ready for "expected one of …".
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::hash::Hash)]
        #[must_use]
        pub struct TerminalSet(__core::__private::Bits<#words>);

        impl ::core::cmp::Eq for TerminalSet {}

        impl TerminalSet {
            /// The set with no member.
            pub const EMPTY: Self = Self(__core::__private::Bits::EMPTY);

            /// The set of `terminals`.
            #[inline]
            pub const fn of(mut terminals: &[Terminal]) -> Self {
                let mut set = Self::EMPTY;
                while let [first, rest @ ..] = terminals {
                    set = set.with(*first);
                    terminals = rest;
                }
                set
            }

            /// Whether `terminal` is a member.
            #[inline]
            pub const fn contains(&self, terminal: Terminal) -> bool { self.0.contains(terminal as usize) }

            /// The set with `terminal` added.
            #[inline]
            pub const fn with(self, terminal: Terminal) -> Self { Self(self.0.with(terminal as usize)) }

            /// The set with `terminal` removed.
            #[inline]
            pub const fn without(self, terminal: Terminal) -> Self { Self(self.0.without(terminal as usize)) }

            /// The members of either set.
            #[inline]
            pub const fn union(self, other: Self) -> Self { Self(self.0.union(other.0)) }

            /// The members of both sets.
            #[inline]
            pub const fn intersection(self, other: Self) -> Self { Self(self.0.intersection(other.0)) }

            /// The members that `other` lacks.
            #[inline]
            pub const fn difference(self, other: Self) -> Self { Self(self.0.difference(other.0)) }

            /// Whether `other` has every member of this set.
            #[inline]
            pub const fn is_subset(self, other: Self) -> bool { self.difference(other).is_empty() }

            /// Whether the sets share no member.
            #[inline]
            pub const fn is_disjoint(self, other: Self) -> bool { self.intersection(other).is_empty() }

            /// The number of members.
            #[inline]
            pub const fn len(&self) -> usize { self.0.count() }

            /// Whether the set has no member.
            #[inline]
            pub const fn is_empty(&self) -> bool { self.0.count() == 0 }

            /// The members, by index.
            #[inline]
            pub const fn iter(&self) -> <Self as ::core::iter::IntoIterator>::IntoIter { self.0.members(GRAMMAR.terminals()) }
        }

        impl ::core::iter::IntoIterator for TerminalSet {
            type Item = Terminal;
            type IntoIter = __core::__private::Members<Terminal, #words>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter { self.iter() }
        }

        __core::__set_traits!(TerminalSet, Terminal);

        impl ::core::iter::FromIterator<Terminal> for TerminalSet {
            fn from_iter<I: ::core::iter::IntoIterator<Item = Terminal>>(terminals: I) -> Self {
                ::core::iter::Iterator::fold(::core::iter::IntoIterator::into_iter(terminals), Self::EMPTY, Self::with)
            }
        }

        impl ::core::fmt::Display for TerminalSet {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&GRAMMAR.display_terminals(*self), f)
            }
        }

        impl ::core::fmt::Debug for TerminalSet {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_set().entries(*self).finish()
            }
        }
    }
}

/// Lets the cursor of `descent` look for a `TerminalSet`.
pub(super) fn for_cursor() -> TokenStream {
    quote! {
        impl __core::OneOf<Terminal> for TerminalSet {
            #[inline]
            fn __contains(&self, terminal: Terminal) -> bool { self.contains(terminal) }
            #[inline]
            fn __add_to(&self, words: &mut [::core::primitive::u32]) { self.0.add_to(words) }
        }
    }
}
