//! Dense ids, each kind a type of its own so that a node cannot be taken for a state.

/// What tables that serve any kind of id need of one. A plain `u32` is an id of no particular kind.
pub trait Id: Copy {
    /// The id with this number.
    fn from_number(number: u32) -> Self;

    /// The id's number.
    fn number(self) -> u32;
}

impl Id for u32 {
    #[inline]
    fn from_number(number: u32) -> Self {
        number
    }

    #[inline]
    fn number(self) -> u32 {
        self
    }
}

/// Defines an id: a `u32` that indexes vectors and slices.
///
/// `vec![Id::default(); n]` writes every element, whereas the system hands out `vec![0u32; n]`
/// untouched. A large table that is sparsely used should therefore hold plain numbers.
macro_rules! define_id {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        $visibility struct $name(u32);

        #[allow(dead_code, reason = "not every kind of id needs every method")]
        impl $name {
            /// The id with this number.
            #[inline]
            pub const fn new(number: u32) -> Self {
                Self(number)
            }

            /// The id of a position in a table, which must fit in 32 bits.
            #[inline]
            pub const fn from_index(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            /// The id's number.
            #[inline]
            pub const fn get(self) -> u32 {
                self.0
            }

            /// The id's position in a table.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` ids, in order.
            #[inline]
            pub fn all(
                count: usize,
            ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + use<> {
                (0..Self::from_index(count).0).map(Self)
            }
        }

        impl $crate::support::id::Id for $name {
            #[inline]
            fn from_number(number: u32) -> Self {
                Self(number)
            }

            #[inline]
            fn number(self) -> u32 {
                self.0
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, f)
            }
        }

        $crate::support::id::define_id!(@index $name, [T]);
        $crate::support::id::define_id!(@index $name, Vec<T>);
    };

    (@index $name:ident, $table:ty) => {
        impl<T> std::ops::Index<$name> for $table {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $table {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

pub(crate) use define_id;
