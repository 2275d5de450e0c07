//! A table of edges behind PostgreSQL's protocol.
//!
//! `settings` says where and how to connect, `wire` and `tls` do it, and `client` keeps the
//! connection. `catalog`, `column` and `layout` write the SQL, and `table` makes edges of the rows.

mod catalog;
mod client;
mod column;
mod layout;
mod settings;
mod table;
mod tls;
mod wire;

pub use table::EdgeTable;
