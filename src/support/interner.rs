//! Dense numbers for values of any kind.

/// Numbers distinct keys from 0, in the order in which they are first inserted.
pub type Interner<K> = indexmap::IndexSet<K, foldhash::fast::RandomState>;
