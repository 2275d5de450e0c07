//! A finished weight, in one form for all semirings.

use std::fmt;
use std::sync::Arc;

use crate::support::decimal::Decimal;
use crate::support::number::Number;

/// The exact weight of a pair, word or path.
///
/// It displays as `true`, `false`, `16035`, `2.5`, `2/3` or `inf`, and in a semiring of tuples as
/// `(2.5, 3)`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Weight(WeightForm);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum WeightForm {
    Truth(bool),
    Number(Number),
    Tuple(Arc<[Weight]>),
}

impl Weight {
    /// A weight of several parts, such as a cost and a number of legs.
    pub fn tuple(parts: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self(WeightForm::Tuple(
            parts.into_iter().map(Into::into).collect(),
        ))
    }

    /// The weight, if it is true or false.
    pub fn as_bool(&self) -> Option<bool> {
        match self.0 {
            WeightForm::Truth(truth) => Some(truth),
            _ => None,
        }
    }

    /// The weight, if it is a number or `inf`.
    pub fn as_number(&self) -> Option<&Number> {
        match &self.0 {
            WeightForm::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The parts, if it is a tuple.
    pub fn as_tuple(&self) -> Option<&[Self]> {
        match &self.0 {
            WeightForm::Tuple(parts) => Some(parts),
            _ => None,
        }
    }

    /// A float next to the weight, true being 1 and false 0; `None` for a tuple.
    pub fn to_f64(&self) -> Option<f64> {
        match &self.0 {
            WeightForm::Truth(truth) => Some(f64::from(*truth)),
            WeightForm::Number(number) => Some(number.to_f64()),
            WeightForm::Tuple(_) => None,
        }
    }

    /// Replaces `text` with this weight's, reusing its memory.
    pub(crate) fn write_over(&self, text: &mut String) {
        text.clear();
        // Writing to a string cannot fail.
        let _ = fmt::Write::write_fmt(text, format_args!("{self}"));
    }
}

impl From<bool> for Weight {
    #[inline]
    fn from(truth: bool) -> Self {
        Self(WeightForm::Truth(truth))
    }
}

impl From<Number> for Weight {
    #[inline]
    fn from(number: Number) -> Self {
        Self(WeightForm::Number(number))
    }
}

impl Weight {
    /// The weight of an edge as its graph holds it.
    pub(crate) fn of_decimal(weight: Decimal) -> Self {
        Number::from_units(weight.units, weight.places).into()
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            WeightForm::Truth(truth) => truth.fmt(f),
            WeightForm::Number(number) => number.fmt(f),
            WeightForm::Tuple(parts) => {
                let parts: Vec<String> = parts.iter().map(Self::to_string).collect();
                write!(f, "({})", parts.join(", "))
            }
        }
    }
}
