//! Reads a file's weights, whichever decimal mark it uses.
//!
//! `1,250` may be one and a quarter or over a thousand. It is read as a decimal, and at the end the
//! file's other weights must bear that out; if they do not, the user is asked.

use super::{DecimalMark, FileWarning, LoadOptions, LoadReport};
use crate::io::faulty;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::support::text::{clipped, counted};

const MARKS: [char; 2] = ['.', ','];
/// Marks that only ever group digits.
const GROUPERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

pub struct WeightReader<'a> {
    options: &'a LoadOptions,
    /// For the point and the comma: whether some weight surely used it as the decimal mark.
    sure: [bool; 2],
    /// And the first weight, with its line, where it could also group thousands.
    doubtful: [Option<(String, u64)>; 2],
    rounded: usize,
    missing: usize,
}

impl<'a> WeightReader<'a> {
    pub fn new(options: &'a LoadOptions) -> Self {
        Self {
            options,
            sure: [false; 2],
            doubtful: [None, None],
            rounded: 0,
            missing: 0,
        }
    }

    /// Whether a cell reads as a number, negative or not.
    pub fn is_number(text: &str) -> bool {
        let unsigned = text.trim_start_matches(['-', '−']);
        !unsigned.is_empty()
            && WeightReader::new(&LoadOptions::default())
                .read(unsigned, 0)
                .is_ok()
    }

    #[inline]
    pub fn read(&mut self, text: &str, line: u64) -> Result<Decimal> {
        if (1..19).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Decimal {
                units: text
                    .bytes()
                    .fold(0, |units, digit| 10 * units + u64::from(digit - b'0')),
                places: 0,
            });
        }
        self.read_in_full(text.trim(), line)
    }

    fn read_in_full(&mut self, text: &str, line: u64) -> Result<Decimal> {
        if text.is_empty() {
            self.missing += 1;
            return Ok(Decimal::ONE);
        }
        let plain = self.with_point(text, line);
        let (weight, rounded) = Decimal::parse(plain.as_deref().unwrap_or(text))
            .map_err(|error| faulty(line, format!("the weight {error}")))?;
        self.rounded += usize::from(rounded);
        Ok(weight)
    }

    /// The text without grouping and with a decimal point; `None` if it is no grouped or decimal number.
    fn with_point(&mut self, text: &str, line: u64) -> Option<String> {
        let last = text
            .rfind(MARKS)
            .map(|at| usize::from(text[at..].starts_with(',')));
        let repeats = last.is_some_and(|mark| text.matches(MARKS[mark]).count() > 1);
        let mark = self
            .options
            .decimal
            .map(|mark| usize::from(mark == DecimalMark::Comma))
            .or(last.map(|mark| mark ^ usize::from(repeats)))
            .unwrap_or(0);
        let (whole, fraction) = text.split_once(MARKS[mark]).unwrap_or((text, ""));
        let mut groups = whole.split(|c| c == MARKS[1 - mark] || GROUPERS.contains(&c));
        let lead = groups.next()?;
        let could_lead_groups =
            (1..=3).contains(&lead.trim_start_matches(['-', '+']).len()) && !lead.starts_with('0');
        if lead != whole && !(could_lead_groups && groups.all(|group| group.len() == 3)) {
            return None;
        }
        if self.options.decimal.is_none() && last.is_some() {
            if lead == whole
                && could_lead_groups
                && fraction.len() == 3
                && fraction.bytes().all(|byte| byte.is_ascii_digit())
            {
                self.doubtful[mark].get_or_insert_with(|| (text.into(), line));
            } else {
                self.sure[mark] = true;
            }
        }
        let digits = whole.replace(|c| c == MARKS[1 - mark] || GROUPERS.contains(&c), "");
        Some(if whole == text {
            digits
        } else {
            format!("{digits}.{fraction}")
        })
    }

    pub fn finish(self, report: &mut LoadReport) -> Result<()> {
        let [point, comma] = &self.doubtful;
        let unsettled = comma
            .as_ref()
            .filter(|_| !self.sure[1] || self.sure[0])
            .or(point.as_ref().filter(|_| self.sure[1]));
        if let Some((text, line)) = unsettled {
            let (point, comma) = (
                self.options.line_with("decimal=point"),
                self.options.line_with("decimal=comma"),
            );
            let message = format!(
                "the weight `{}` could have a decimal mark or a thousands separator; say which with {point} or {comma}",
                clipped(text, 40)
            );
            return Err(faulty(*line, message));
        }
        if self.sure[1] {
            report
                .notes
                .push("Weights are written with a decimal comma.".into());
        }
        if self.missing > 0 {
            report.notes.push(format!(
                "{} had no weight and got 1.",
                counted(self.missing, "edge")
            ));
        }
        if self.rounded > 0 {
            report.warnings.push(FileWarning::RoundedWeights {
                count: self.rounded,
            });
        }
        Ok(())
    }
}
