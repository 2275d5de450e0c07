//! Everything that knows a command or words a result.

mod picture;
pub mod present;
pub mod render;
pub mod session;
pub mod syntax;
pub mod terminal;
