//! The SPARQL Query Results XML Format.

use std::io::{BufReader, Read};

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Fault, STEPS_PER_ROW, Solution, TermParts, malformed};
use crate::support::budget::Budget;

/// The elements that lead to a term, from the outermost.
const PATH: [&str; 4] = ["sparql", "results", "result", "binding"];

/// The rows of a document whose every element is closed.
pub fn read(body: impl Read, budget: &Budget) -> Result<Vec<Solution>, Fault> {
    let mut reader = Reader::from_reader(BufReader::new(body));
    reader.config_mut().expand_empty_elements = true;
    let mut document = ResultsDocument::default();
    let mut buffer = Vec::new();

    loop {
        budget.spend(STEPS_PER_ROW / 16).map_err(Fault::Stopped)?;
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(malformed)? {
            Event::Start(element) => document.start(&element)?,
            Event::End(_) => document.end()?,
            Event::Text(text) => document.text(&text.xml10_content())?,
            Event::CData(text) => document.text(&text.xml10_content())?,
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.xml10_content());
                document.text(&unescape(&reference).map_err(malformed)?)?;
            }
            Event::Eof => return document.finish(),
            _ => {}
        }
    }
}

#[derive(Default)]
struct ResultsDocument {
    /// How many elements of [`PATH`] are open.
    depth: usize,
    /// How many other elements are open, whose content is passed over.
    foreign_depth: usize,
    has_results: bool,
    solutions: Vec<Solution>,
    solution: Solution,
    variable: String,
    /// The term whose element is open.
    term: Option<TermParts>,
}

impl ResultsDocument {
    fn start(&mut self, element: &BytesStart<'_>) -> Result<(), Fault> {
        let name = element.local_name();
        let name: &str = name.as_ref();

        if self.term.is_some() {
            return Err(malformed("a term holds an element"));
        } else if self.foreign_depth == 0 && self.depth == PATH.len() {
            self.term = Some(TermParts {
                kind: name.to_owned(),
                value: String::new(),
                language: attribute(element, "xml:lang")?,
                datatype: attribute(element, "datatype")?,
            });
        } else if self.foreign_depth == 0 && name == PATH[self.depth] {
            self.depth += 1;
            self.has_results |= name == "results";
            if name == "binding" {
                self.variable = attribute(element, "name")?.unwrap_or_default();
            }
        } else {
            self.foreign_depth += 1;
        }
        Ok(())
    }

    fn end(&mut self) -> Result<(), Fault> {
        if let Some(mut term) = self.term.take() {
            if term.kind != "literal" {
                term.value = term.value.trim_ascii().to_owned();
            }
            if term.kind != "unbound" {
                self.solution
                    .0
                    .push((std::mem::take(&mut self.variable), term.into_term()?));
            }
        } else if self.foreign_depth > 0 {
            self.foreign_depth -= 1;
        } else {
            self.depth = self.depth.saturating_sub(1);
            if PATH[self.depth] == "result" {
                self.solutions.push(std::mem::take(&mut self.solution));
            }
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<(), Fault> {
        match &mut self.term {
            Some(term) => term.value.push_str(text),
            // A server that fails in mid-reply may write its error here.
            None if self.foreign_depth == 0 && !text.trim().is_empty() => {
                return Err(malformed("it has text outside the terms"));
            }
            None => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<Solution>, Fault> {
        if self.depth > 0 || self.foreign_depth > 0 {
            return Err(malformed("it ends before its elements are closed"));
        }
        if !self.has_results {
            return Err(malformed("it has no <results> element"));
        }
        Ok(self.solutions)
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>, Fault> {
    let Some(attribute) = element.try_get_attribute(name).map_err(malformed)? else {
        return Ok(None);
    };
    let value = attribute
        .normalized_value(XmlVersion::Implicit1_0)
        .map_err(malformed)?;
    Ok(Some(value.into_owned()))
}
