//! The renderer for each output format.

use std::io::Write;

use super::csv::Csv;
use super::dialect::Dialect;
use super::json::Json;
use super::markup::Markup;
use super::surface::{Renderer, Surface};
use super::table::Tables;
use crate::shell::syntax::Style;

/// `out` takes results, and `side` the status lines of formats whose output they would spoil.
pub fn renderer<'a>(
    style: Style,
    command: &str,
    surface: Surface,
    out: &'a mut dyn Write,
    side: &'a mut dyn Write,
) -> Box<dyn Renderer + 'a> {
    match style {
        Style::Table => Box::new(Tables::new(surface, out)),
        Style::Json => Box::new(Json::new(command, out)),
        Style::Csv => Box::new(Csv::new(surface, out, side)),
        Style::Markdown => Box::new(Markup::new(Dialect::Markdown, surface, out, side)),
        Style::Latex => Box::new(Markup::new(Dialect::Latex, surface, out, side)),
    }
}
