//! The records of RFC 4180, gathered and written in large pieces.
//!
//! Most cells need neither quotes nor a guard, and one pass over their bytes tells both.

use std::io::Write;

use crate::support::error::Result;

/// How much text is gathered before it is written.
const MAX_HELD_BYTES: usize = 1 << 16;

/// For each byte, whether it may stand in a plain field.
const IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b' ';
    while byte <= b'~' {
        table[byte as usize] = byte != b',' && byte != b'"';
        byte += 1;
    }
    table
};

/// Writes fields, and the ends of their records.
pub struct Records<'a> {
    out: &'a mut dyn Write,
    /// Each field of the open record has a comma after it.
    text: Vec<u8>,
    /// Where the open record starts.
    start: usize,
}

/// Whether text is harmless to spreadsheets and terminals, and needs no quotes.
#[inline]
pub fn is_plain(text: &str) -> bool {
    let starts_no_formula = |first: &u8| first.is_ascii_alphanumeric() || *first == b'<';
    let bytes = text.as_bytes();
    bytes.first().is_some_and(starts_no_formula)
        && bytes.iter().all(|&byte| IS_PLAIN[usize::from(byte)])
}

impl<'a> Records<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            text: Vec::new(),
            start: 0,
        }
    }

    /// Adds a field that needs no quotes.
    #[inline]
    pub fn plain(&mut self, field: &str) {
        self.text.extend_from_slice(field.as_bytes());
        self.text.push(b',');
    }

    /// Adds any field.
    pub fn field(&mut self, field: &str) {
        if field.contains([',', '"', '\n', '\r']) {
            self.plain(&format!("\"{}\"", field.replace('"', "\"\"")));
        } else {
            self.plain(field);
        }
    }

    /// Ends the open record.
    #[inline]
    pub fn end_record(&mut self) -> Result<()> {
        if self.text.len() > self.start {
            self.text.pop();
        }
        if self.text.len() == self.start {
            self.text.extend_from_slice(b"\"\""); // Readers skip an empty line.
        }
        self.text.push(b'\n');

        self.start = self.text.len();
        if self.start > MAX_HELD_BYTES {
            self.write_held()?;
        }
        Ok(())
    }

    /// Adds a whole record.
    pub fn record(&mut self, fields: &[String]) -> Result<()> {
        for field in fields {
            self.field(field);
        }
        self.end_record()
    }

    /// Writes all that is held.
    pub fn flush(&mut self) -> Result<()> {
        self.write_held()?;
        Ok(self.out.flush()?)
    }

    fn write_held(&mut self) -> Result<()> {
        let outcome = self.out.write_all(&self.text);
        self.text.clear();
        self.start = 0;
        Ok(outcome?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_fields_that_need_quotes_get_them() {
        let mut out = Vec::new();
        let mut records = Records::new(&mut out);
        let fields = ["a b", "", "c,d", "say \"e\"", "f\ng"].map(String::from);
        records.record(&fields).unwrap();
        records.record(&[String::new()]).unwrap();
        records.flush().unwrap();

        let expected = "a b,,\"c,d\",\"say \"\"e\"\"\",\"f\ng\"\n\"\"\n";
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }

    #[test]
    fn formulas_and_controls_are_not_plain() {
        assert!(is_plain("dog.n.01"));
        for text in ["", "=1", " +1", "'@a", "a\x1b", "a,b", "a\u{202e}"] {
            assert!(!is_plain(text), "{text:?}");
        }
    }
}
