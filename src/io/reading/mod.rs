//! What the readers of all formats share: the options that go in, the job that they work on, and
//! the report or refusal that comes out.

mod doubt;
mod format;
mod job;
mod option_text;
mod options;
mod report;
mod scale;
mod values;
mod warning;
mod weights;

pub use doubt::{Amendment, Doubt, Outcome, Refusal, faulty};
pub use format::FileFormat;
pub use job::{Extent, Job, NewEdge};
pub use option_text::{LOAD_OPTIONS, separator_name};
pub use options::{Column, DecimalMark, LoadOptions};
pub use report::{ColumnUse, LoadReport};
pub use scale::WeightFactor;
pub use values::{
    KIND_NAMES, KIND_SEPARATORS, free_key, is_missing_number, parts, sure_mark, with_plain_point,
};
pub use warning::{Alternative, FileWarning, either};
pub use weights::{WeightReader, is_missing, is_number, is_weight, narrowed};
