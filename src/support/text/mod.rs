//! Text for people: amounts and lists, names made safe to show or type, and near names.

mod hazards;
mod phrases;
mod quoting;
mod suggestions;

pub use hazards::{is_hazard, printable};
pub use phrases::{bytes, clipped, counted, grouped, some_of};
pub use quoting::{
    closing, is_iri_char, is_label_char, is_node_char, quoted, spell_label, spell_node,
};
pub use suggestions::{did_you_mean, nearest, suggestion};
