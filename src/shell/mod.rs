//! Everything that knows a command or words a result.

pub mod present;
pub mod render;
pub mod session;
pub mod syntax;
pub mod terminal;
