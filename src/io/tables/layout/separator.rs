//! Tells the separator of a table that has no usual header.

use super::sample::{Head, Row, Sample};
use crate::io::reading::{
    Amendment, LoadOptions, Outcome, Refusal, faulty, is_number, separator_name,
};
use crate::support::error::ErrorKind;

/// The separators that need no option, the earlier winning.
pub const USUAL: [u8; 5] = *b"\t;|, ";
/// Those that are suggested if none of them splits the rows.
const UNUSUAL: [u8; 9] = *b":>=~^/&!-";

/// How well a separator splits the rows. The fields count in their order.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    is_plausible: bool,
    /// Names often hold spaces, so spaces separate only when nothing else does.
    is_plausible_mark: bool,
    is_plausible_tab: bool,
    splits: bool,
    /// The share of rows that have the usual width, in quarters and at most 3.
    evenness: usize,
    width: usize,
}

/// The head as each possible separator splits it.
pub fn samples<'a>(head: &Head<'_>, options: &'a LoadOptions) -> Vec<Sample<'a>> {
    let sample = |separator| Sample::new(head, separator, options);
    match options.separator.or(head.declared_separator()) {
        Some(separator) => vec![sample(separator)],
        None => {
            let mut present = USUAL.to_vec();
            present.retain(|mark| *mark == b' ' || head.text.as_bytes().contains(mark));
            present.into_iter().map(sample).collect()
        }
    }
}

/// The sample whose separator splits the most rows evenly, and then into the most cells.
pub fn likeliest<'a, 'b>(samples: &'a [Sample<'b>], head: &Head<'_>) -> Outcome<&'a Sample<'b>> {
    let Some(best) = samples.iter().rev().max_by_key(|sample| fit(sample)) else {
        return Err(ErrorKind::Input.error("the file is empty").into());
    };
    let line = best.data().next().map_or(1, |row| row.line);
    let option = |separator: u8| Amendment::of("separator", separator_name(separator));

    if best.usual_width < 2 {
        let splits_evenly = |&mark: &u8| fit(&Sample::new(head, mark, best.options)).is_plausible;
        let message = "the rows have one column, and an edge needs two; separator= names what \
                       stands between them";
        let likely = UNUSUAL.into_iter().find(splits_evenly);
        return Err(Refusal::new(faulty(line, message), likely.map(option)));
    }

    let may_be_decimal_comma =
        |other: &Sample<'_>| other.separator == b',' && other.usual_width == 2;
    let rival = samples.iter().find(|other| {
        other.separator != best.separator && fit(other) == fit(best) && !may_be_decimal_comma(other)
    });
    match rival {
        Some(rival) => Err(Refusal::new(
            faulty(line, "two separators split the rows equally well"),
            [best.separator, rival.separator].map(option),
        )),
        None => Ok(best),
    }
}

/// How well a sample's separator splits its rows.
pub fn fit(sample: &Sample<'_>) -> Fit {
    let width = sample.usual_width;
    let even_rows = sample.data().filter(|row| row.cells.len() == width).count();
    let evenness = 4 * even_rows / sample.data().count().max(1);

    // `a b 2,5` is three cells with a decimal comma, not two.
    let ends_in_decimals = |row: &Row| row.cell(0).contains(' ') && is_number(row.cell(1));
    let splits_numbers =
        sample.separator == b',' && width == 2 && sample.data().all(ends_in_decimals);
    let is_plausible = width > 1 && evenness >= 2 && !splits_numbers;

    Fit {
        is_plausible,
        is_plausible_mark: is_plausible && sample.separator != b' ',
        is_plausible_tab: is_plausible && sample.separator == b'\t',
        splits: width > 1,
        evenness: evenness.min(3),
        width,
    }
}
