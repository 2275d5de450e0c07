//! The SPARQL 1.1 Query Results JSON Format.

use std::io::Read;

use json_event_parser::{JsonEvent, ReaderJsonParser};

use super::{Fault, RdfTerm, STEPS_PER_ROW, Solution, TermParts, malformed};
use crate::support::budget::Budget;

/// The rows under `results` and `bindings`. Other members may stand anywhere.
pub fn read(body: impl Read, budget: &Budget) -> Result<Vec<Solution>, Fault> {
    let mut reader = JsonReader {
        parser: ReaderJsonParser::new(body),
        budget,
    };
    let mut solutions = None;

    reader.expect(&JsonEvent::StartObject)?;
    while let Some(key) = reader.next_key()? {
        match key.as_str() {
            "results" => solutions = reader.results()?,
            _ => reader.skip_value()?,
        }
    }
    reader.expect(&JsonEvent::Eof)?;
    solutions.ok_or_else(|| malformed("it has no results with bindings"))
}

struct JsonReader<'a, R: Read> {
    parser: ReaderJsonParser<R>,
    budget: &'a Budget,
}

impl<R: Read> JsonReader<'_, R> {
    fn results(&mut self) -> Result<Option<Vec<Solution>>, Fault> {
        let mut solutions = None;
        self.expect(&JsonEvent::StartObject)?;
        while let Some(key) = self.next_key()? {
            match key.as_str() {
                "bindings" => solutions = Some(self.solutions()?),
                _ => self.skip_value()?,
            }
        }
        Ok(solutions)
    }

    fn solutions(&mut self) -> Result<Vec<Solution>, Fault> {
        let mut solutions = Vec::new();
        self.expect(&JsonEvent::StartArray)?;
        loop {
            self.budget.spend(STEPS_PER_ROW).map_err(Fault::Stopped)?;
            match self.next()? {
                JsonEvent::StartObject => solutions.push(self.solution()?),
                JsonEvent::EndArray => return Ok(solutions),
                _ => return Err(malformed("a row is not an object")),
            }
        }
    }

    fn solution(&mut self) -> Result<Solution, Fault> {
        let mut bindings = Vec::new();
        while let Some(variable) = self.next_key()? {
            match self.next()? {
                JsonEvent::StartObject => bindings.push((variable, self.term()?)),
                JsonEvent::Null => {}
                _ => return Err(malformed("a term is not an object")),
            }
        }
        Ok(Solution(bindings))
    }

    fn term(&mut self) -> Result<RdfTerm, Fault> {
        let mut description = TermParts::default();
        let mut value = None;
        while let Some(key) = self.next_key()? {
            match key.as_str() {
                "type" => description.kind = self.text()?,
                "value" => value = Some(self.text()?),
                "xml:lang" => description.language = Some(self.text()?),
                "datatype" => description.datatype = Some(self.text()?),
                _ => self.skip_value()?,
            }
        }

        description.value = value.ok_or_else(|| malformed("a term has no value"))?;
        description.into_term()
    }

    fn text(&mut self) -> Result<String, Fault> {
        match self.next()? {
            JsonEvent::String(text) | JsonEvent::Number(text) => Ok(text.into_owned()),
            _ => Err(malformed("a part of a term is not text")),
        }
    }

    /// The next key of an object; `None` at its end.
    fn next_key(&mut self) -> Result<Option<String>, Fault> {
        match self.next()? {
            JsonEvent::ObjectKey(key) => Ok(Some(key.into_owned())),
            JsonEvent::EndObject => Ok(None),
            _ => Err(malformed("an object is not closed")),
        }
    }

    fn skip_value(&mut self) -> Result<(), Fault> {
        let mut depth = 0;
        loop {
            match self.next()? {
                JsonEvent::StartObject | JsonEvent::StartArray => depth += 1,
                JsonEvent::EndObject | JsonEvent::EndArray => depth -= 1,
                JsonEvent::Eof => return Err(malformed("it ends in a value")),
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn expect(&mut self, expected: &JsonEvent<'_>) -> Result<(), Fault> {
        if self.next()? == *expected {
            return Ok(());
        }
        Err(malformed(
            "it is JSON, but not in the shape of SPARQL results",
        ))
    }

    fn next(&mut self) -> Result<JsonEvent<'_>, Fault> {
        self.parser.parse_next().map_err(malformed)
    }
}
