//! Everything that knows a command or words a result.

pub mod render;
pub mod session;
pub mod syntax;
pub mod terminal;
