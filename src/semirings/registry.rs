//! The enum that selects a built-in semiring, made from one list.

/// Defines [`Semiring`](super::Semiring) from lines of `Variant in folder: "its documentation"`.
/// Each folder has a constant `SOLVER`, and the first line is the default.
macro_rules! registry {
    (
        $default:ident in $default_folder:ident: $default_doc:literal,
        $($variant:ident in $folder:ident: $doc:literal,)*
    ) => {
        /// How edge weights combine along a path and across paths: one of the built-in semirings.
        ///
        /// A program defines another by implementing [`Algebra`](crate::Algebra).
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
        #[non_exhaustive]
        pub enum Semiring {
            #[doc = $default_doc]
            #[default]
            $default,
            $(#[doc = $doc] $variant,)*
        }

        impl Semiring {
            /// Every built-in semiring.
            pub const ALL: &[Self] = &[Self::$default, $(Self::$variant,)*];

            pub(crate) fn solver(self) -> &'static $crate::engine::solver::Solver {
                match self {
                    Self::$default => &$default_folder::SOLVER,
                    $(Self::$variant => &$folder::SOLVER,)*
                }
            }
        }
    };
}

pub(super) use registry;
