//! Reads a file's weights, whichever decimal mark it uses.
//!
//! `1,250` may be one and a quarter or over a thousand. It is read as a decimal, and at the end the
//! file's other weights must bear that out; if they do not, the user is asked.

use super::{
    Amendment, DecimalMark, FileWarning, Job, LoadOptions, Outcome, Refusal, WeightFactor, faulty,
};
use crate::support::decimal::Decimal;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::clipped;

/// Marks that only ever group digits.
pub(super) const GROUPERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];
/// Any number of this many digits fits a weight.
const MAX_SAFE_DIGITS: usize = 18;

/// Reads the weights of one file, and keeps what they show about its way with numbers.
#[derive(Debug, Default)]
pub struct WeightReader {
    declared: Option<DecimalMark>,
    scale: Option<WeightFactor>,
    /// Whether the rest of the file is in a style that goes with a decimal comma.
    expects_comma: bool,
    point: Evidence,
    comma: Evidence,
    /// Among the weights that are nothing but digits.
    greatest_whole: Option<u64>,
    missing: usize,
    rounded: usize,
    vanished: usize,
    first_vanished: Option<Sighting>,
}

/// What the weights show about one mark.
#[derive(Debug, Default)]
struct Evidence {
    /// Some weight can only have it as its decimal mark.
    is_decimal: bool,
    /// The first weight in which it could also group thousands.
    first_doubtful: Option<Sighting>,
    /// One of those ends in 0, as a decimal does only if all weights are padded.
    has_padding: bool,
}

#[derive(Debug)]
struct Sighting {
    text: String,
    line: u64,
}

/// Whether a cell is what R, pandas or a database writes for no value.
#[inline]
pub fn is_missing(cell: &str) -> bool {
    matches!(cell, "NA" | "<NA>" | "NULL" | "\\N")
}

/// Whether a cell reads as a weight.
pub fn is_weight(cell: &str) -> bool {
    !cell.trim().is_empty() && !is_missing(cell) && WeightReader::default().read(cell, 0).is_ok()
}

/// Whether a cell reads as a number, negative or not.
pub fn is_number(cell: &str) -> bool {
    is_weight(cell.trim_start_matches(['-', '−']))
}

/// The ASCII character for a full-width one, as East Asian keyboards type them.
pub fn narrowed(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    }
}

impl WeightReader {
    pub fn new(options: &LoadOptions) -> Self {
        Self {
            declared: options.decimal,
            scale: options.scale.clone(),
            ..Self::default()
        }
    }

    /// Says that the file is in a style, such as with semicolons, that goes with a decimal comma.
    pub fn expect_comma(&mut self) {
        self.expects_comma = true;
    }

    /// The weight in a cell, which is 1 if it is empty. An error leaves the line to the caller.
    #[inline]
    pub fn read(&mut self, text: &str, line: u64) -> Result<Decimal> {
        if !(1..=MAX_SAFE_DIGITS).contains(&text.len()) || !is_digits(text) {
            return self.read_in_full(text.trim(), line);
        }
        let digits = text.bytes().map(|digit| u64::from(digit - b'0'));
        let units = digits.fold(0, |units, digit| 10 * units + digit);
        self.greatest_whole = self.greatest_whole.max(Some(units));
        match &self.scale {
            None => Ok(Decimal { units, places: 0 }),
            Some(scale) => match scale.of_whole(units) {
                Some(weight) => Ok(weight),
                None => self.read_in_full(text, line),
            },
        }
    }

    /// Reports what was done to the weights, and asks if their decimal mark is still in doubt.
    pub fn finish(self, job: &mut Job<'_>) -> Outcome<()> {
        self.refuse_unsettled_mark()?;
        if let Some(Sighting { text, line }) = self.point_that_may_group() {
            let reason = format!(
                "line {line}: the weight `{text}` was read with a decimal point, \
                 but the point may separate thousands"
            );
            job.doubt(reason, [Amendment::of("decimal", "comma")]);
        }

        let report = &mut job.report;
        if self.comma.is_decimal {
            let note = "Weights are written with a decimal comma.";
            report.notes.push(note.into());
        }
        report.note_count(self.missing, "edge", "had no weight and got 1");
        if self.rounded > 0 {
            let count = self.rounded;
            report.warnings.push(FileWarning::RoundedWeights { count });
        }
        if let Some(first) = self.first_vanished {
            report.warnings.push(FileWarning::RoundedToZero {
                count: self.vanished,
                example: first.text,
                line: first.line,
            });
        }
        Ok(())
    }

    fn read_in_full(&mut self, text: &str, line: u64) -> Result<Decimal> {
        if text.is_empty() || is_missing(text) {
            self.missing += 1;
            return self
                .scale
                .as_ref()
                .map_or(Ok(Decimal::ONE), WeightFactor::of_one);
        }
        if !text.is_ascii() && text.chars().any(|c| narrowed(c) != c) {
            return self.read(&text.chars().map(narrowed).collect::<String>(), line);
        }
        let plain = self.with_point(text, line);
        let plain = plain.as_deref().unwrap_or(text);
        let parsed = match &self.scale {
            Some(scale) => scale.of_text(plain),
            None => Decimal::parse(plain),
        };
        let (weight, is_rounded) =
            parsed.map_err(|error| ErrorKind::Input.error(format!("the weight {error}")))?;

        if is_rounded && weight.units == 0 {
            self.vanished += 1;
            self.first_vanished
                .get_or_insert_with(|| Sighting::new(text, line));
        } else if is_rounded {
            self.rounded += 1;
        }
        Ok(weight)
    }

    /// The text without grouping and with a decimal point; `None` if its groups are out of place.
    fn with_point(&mut self, text: &str, line: u64) -> Option<String> {
        let apparent = apparent_mark(text);
        let mark = self.declared.or(apparent).unwrap_or(DecimalMark::Point);
        let (whole, fraction) = text.split_once(mark.as_char()).unwrap_or((text, ""));

        let is_grouper = |c: char| c == mark.other().as_char() || GROUPERS.contains(&c);
        let mut groups = whole.split(is_grouper);
        let lead = groups.next()?;
        let is_grouped = lead != whole;
        let lead_digits = lead.trim_start_matches(['-', '+']).len();
        let could_lead_groups = (1..=3).contains(&lead_digits) && !lead.starts_with('0');
        if is_grouped && !(could_lead_groups && groups.all(|group| group.len() == 3)) {
            return None;
        }

        if self.declared.is_none() && apparent.is_some() {
            let evidence = match mark {
                DecimalMark::Point => &mut self.point,
                DecimalMark::Comma => &mut self.comma,
            };
            if !is_grouped && could_lead_groups && fraction.len() == 3 && is_digits(fraction) {
                evidence.has_padding |= fraction.ends_with('0');
                let first = &mut evidence.first_doubtful;
                first.get_or_insert_with(|| Sighting::new(text, line));
            } else {
                evidence.is_decimal = true;
            }
        }

        let mut plain = whole.replace(is_grouper, "");
        if whole != text {
            plain.push('.');
            plain.push_str(fraction);
        }
        Some(plain)
    }

    /// A comma is a decimal mark only on evidence, and a point unless there is evidence against it.
    fn refuse_unsettled_mark(&self) -> Outcome<()> {
        let is_comma_settled = self.comma.is_decimal && !self.point.is_decimal;
        let unsettled = match (&self.comma.first_doubtful, &self.point.first_doubtful) {
            (Some(first), _) if !is_comma_settled => first,
            (_, Some(first)) if self.comma.is_decimal => first,
            _ => return Ok(()),
        };

        // `1,250` beside `980` is likelier to be thousands, wherever the file is from.
        let has_hundreds = self.greatest_whole.is_some_and(|whole| whole >= 100);
        let marks: &[&str] = match (self.point.is_decimal, self.comma.is_decimal) {
            (true, true) => &[],
            (true, false) => &["point"],
            (false, true) => &["comma"],
            (false, false) if self.expects_comma && !has_hundreds => &["comma", "point"],
            (false, false) => &["point", "comma"],
        };
        let message = format!(
            "the weight `{}` could have a decimal mark or a thousands separator",
            clipped(&unsettled.text, 40)
        );
        Err(Refusal::new(
            faulty(unsettled.line, message),
            marks.iter().map(|mark| Amendment::of("decimal", mark)),
        ))
    }

    /// The first weight like `1.250`, if the others suggest that it is over a thousand.
    fn point_that_may_group(&self) -> Option<&Sighting> {
        let suggests_thousands = match self.greatest_whole {
            _ if self.point.is_decimal => false,
            None => self.expects_comma,
            Some(0..100) => self.expects_comma || self.point.has_padding,
            Some(100..1000) => true,
            Some(1000..) => false,
        };
        let first = self.point.first_doubtful.as_ref();
        first.filter(|_| suggests_thousands)
    }
}

impl Sighting {
    fn new(text: &str, line: u64) -> Self {
        let text = text.into();
        Self { text, line }
    }
}

impl DecimalMark {
    pub(super) fn as_char(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

/// The last mark in a number, unless it comes twice and so groups thousands.
fn apparent_mark(text: &str) -> Option<DecimalMark> {
    let last = match text.as_bytes()[text.rfind(['.', ','])?] {
        b'.' => DecimalMark::Point,
        _ => DecimalMark::Comma,
    };
    let repeats = text.matches(last.as_char()).count() > 1;
    Some(if repeats { last.other() } else { last })
}

#[inline]
fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
