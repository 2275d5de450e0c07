//! How a test compares one value, whether of a node or of a row in a file.

use std::cmp::Ordering;
use std::fmt;

use super::numeric::Numeric;

/// The relation that a comparison asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// Whatever the case of the letters.
    Contains,
}

/// An operator and its operand, ready for many values.
#[derive(Debug, Clone)]
pub struct Condition<'a> {
    operator: Operator,
    operand: &'a str,
    number: Option<Numeric<'a>>,
    lower_case: String,
}

impl Operator {
    /// All of them, each before any whose symbol begins its own.
    pub const ALL: [Self; 7] = [
        Self::Unequal,
        Self::AtMost,
        Self::AtLeast,
        Self::Equal,
        Self::Less,
        Self::Greater,
        Self::Contains,
    ];

    /// How it is typed.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::Contains => "~",
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

impl<'a> Condition<'a> {
    /// Compares two numbers as exact numbers, and all else as text.
    pub fn new(operator: Operator, operand: &'a str) -> Self {
        Self {
            number: Numeric::parse(operand),
            ..Self::on_text(operator, operand)
        }
    }

    /// Compares everything as text, as ids are.
    pub fn on_text(operator: Operator, operand: &'a str) -> Self {
        Self {
            operator,
            operand,
            number: None,
            lower_case: lower_case(operand),
        }
    }

    /// Whether `value`, on the left of the operator, makes the comparison true.
    pub fn holds(&self, value: &str) -> bool {
        match self.operator {
            Operator::Equal => self.order(value).is_eq(),
            Operator::Unequal => self.order(value).is_ne(),
            Operator::Less => self.order(value).is_lt(),
            Operator::AtMost => self.order(value).is_le(),
            Operator::Greater => self.order(value).is_gt(),
            Operator::AtLeast => self.order(value).is_ge(),
            Operator::Contains => lower_case(value).contains(&self.lower_case),
        }
    }

    fn order(&self, value: &str) -> Ordering {
        if let Some(operand) = self.number
            && let Some(value) = Numeric::parse(value)
        {
            return value.compare(operand);
        }
        value.cmp(self.operand)
    }
}

/// A Greek sigma has two small forms, by its place in the word; a part of a word needs just one.
fn lower_case(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.to_lowercase().replace('ς', "σ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_compare_exactly() {
        let ascending = [
            &["-1e3", "-1000.0"][..],
            &["-2.5", "−2.50"],
            &["-0.001"],
            &["0", "-0", "0.00", "0e9"],
            &["1e-8", ".00000001"],
            &["9", "+9", "009", "9."],
            &["10", "1E1", "0.1e+2"],
            &["10.05"],
            &["9007199254740992"],
            &["9007199254740993"],
        ];
        let ranked = || {
            (0..)
                .zip(ascending)
                .flat_map(|(rank, equals)| equals.iter().map(move |text| (rank, text)))
        };
        for (left_rank, left) in ranked() {
            for (right_rank, right) in ranked() {
                let order = Condition::new(Operator::Less, right).order(left);
                assert_eq!(order, i32::cmp(&left_rank, &right_rank), "{left} {right}");
            }
        }
    }

    #[test]
    fn all_else_compares_as_text() {
        assert!(Condition::new(Operator::Less, "9").holds("10a"));
        assert!(Condition::new(Operator::Unequal, "1.2.0").holds("1.2"));
        assert!(Condition::on_text(Operator::Unequal, "7").holds("007"));
        assert!(Condition::new(Operator::Contains, "ÜRI").holds("Zürich"));
        assert!(!Condition::new(Operator::Equal, "zürich").holds("Zürich"));
    }
}
