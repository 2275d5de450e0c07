//! Where graphs come from and go to: files of each format, snapshots and attached databases.
//!
//! Of the folders that serve files, each uses only those after it: `files`, `formats`, `tables`
//! and `snapshot`, `text`, `reading`.

pub mod attach;
mod files;
mod formats;
mod reading;
mod snapshot;
mod tables;
mod text;

pub use files::{can_save_to, load, load_into, node_table_beside, save, write_atomically};
pub use reading::{
    Alternative, Column, ColumnUse, DecimalMark, FileFormat, FileWarning, LOAD_OPTIONS,
    LoadOptions, LoadReport,
};
pub use tables::guarded;
