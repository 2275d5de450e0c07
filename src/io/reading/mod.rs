//! What the readers of all formats share: the options that go in and the report that comes out.

mod format;
mod option_text;
mod options;
mod report;
mod weights;

pub use format::FileFormat;
pub use option_text::{LOAD_OPTIONS, separator_name};
pub use options::{Column, DecimalMark, LoadOptions};
pub use report::{ColumnUse, FileWarning, LoadReport};
pub use weights::WeightReader;
