//! What the cells of one column look like.

use hashbrown::HashSet;

use crate::io::reading::{is_missing, is_number, is_weight};

/// The cells of a column in the first rows.
#[derive(Debug, Default)]
pub struct Contents<'a> {
    /// Those that have a value, in order.
    pub cells: Vec<&'a str>,
    pub distinct: HashSet<&'a str>,
    /// Whether some row has no value, or a dash for one.
    pub has_gaps: bool,
    numbers: usize,
}

/// The look of a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Number,
    /// `a`
    Letter,
    /// `TP53`, `n17`, `ann@example.org`
    Code,
    /// `JFK`
    Capitals,
    /// `New York`
    Capitalized,
    /// `knows`, `part_of`, and words of scripts that have no case.
    Lower,
}

impl Shape {
    pub fn of(cell: &str) -> Self {
        let is_word_char = |c: char| c.is_alphabetic() || " _-.'".contains(c);
        if is_number(cell) {
            Self::Number
        } else if !cell.starts_with(char::is_alphabetic) || !cell.chars().all(is_word_char) {
            Self::Code
        } else if cell.len() == 1 {
            Self::Letter
        } else if !cell.starts_with(char::is_uppercase) {
            Self::Lower
        } else if cell.contains(char::is_lowercase) {
            Self::Capitalized
        } else {
            Self::Capitals
        }
    }

    pub fn is_word(self) -> bool {
        matches!(self, Self::Capitals | Self::Capitalized | Self::Lower)
    }
}

impl<'a> Contents<'a> {
    pub fn new(column: impl Iterator<Item = &'a str>) -> Self {
        let mut contents = Self::default();
        for cell in column {
            let is_gap = cell.is_empty() || is_missing(cell);
            contents.has_gaps |= is_gap || cell == "-";
            if !is_gap {
                contents.cells.push(cell);
                contents.distinct.insert(cell);
                contents.numbers += usize::from(is_number(cell));
            }
        }
        contents
    }

    /// Whether there are cells, and all pass the test.
    pub fn all(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.cells.is_empty() && self.cells.iter().all(|cell| test(cell))
    }

    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers == self.cells.len()
    }

    pub fn is_mostly_numeric(&self) -> bool {
        self.numbers > 0 && 2 * self.numbers >= self.cells.len()
    }

    pub fn is_text(&self) -> bool {
        !self.cells.is_empty() && !self.is_mostly_numeric() && !self.is_dates()
    }

    pub fn is_weights(&self) -> bool {
        self.is_numeric() && self.all(is_weight)
    }

    /// Numbers such as 2.5 or -1, which measure something and name nothing.
    pub fn is_measures(&self) -> bool {
        let is_measure = |cell: &&str| {
            let fraction = cell.split_once(['.', ',']).map_or("", |(_, rest)| rest);
            cell.starts_with('-') || fraction.contains(|digit| digit != '0')
        };
        self.is_numeric() && self.cells.iter().any(is_measure)
    }

    /// Dates or times of day, written with marks.
    pub fn is_dates(&self) -> bool {
        self.all(is_date)
    }

    /// Numbers such as 20190101, or seconds since 1970.
    pub fn is_timestamps(&self) -> bool {
        self.all(|cell| match cell.parse::<u64>() {
            Ok(day @ 19_000_101..21_000_101) => day / 100 % 100 <= 12 && day % 100 <= 31,
            Ok(800_000_000..2_200_000_000 | 800_000_000_000..2_200_000_000_000) => true,
            _ => false,
        })
    }

    /// Whether several cells count up by one, from 0 or from 1.
    pub fn counts_rows(&self) -> bool {
        let counts_from = |start: usize| {
            let mut numbered = self.cells.iter().zip(start..);
            numbered.all(|(cell, number)| cell.parse() == Ok(number))
        };
        self.cells.len() > 1 && (counts_from(0) || counts_from(1))
    }

    /// Whether several cells are all the same.
    pub fn is_constant(&self) -> bool {
        self.cells.len() > 1 && self.distinct.len() == 1
    }

    pub fn repeats(&self) -> bool {
        self.distinct.len() < self.cells.len()
    }

    pub fn has_shape(&self, shape: Shape) -> bool {
        self.cells.iter().any(|cell| Shape::of(cell) == shape)
    }

    /// Whether the first cells of the two look alike.
    pub fn resembles(&self, other: &Self) -> bool {
        let shape = |contents: &Self| contents.cells.first().map(|cell| Shape::of(cell));
        shape(self) == shape(other)
    }

    /// Whether some value is in both.
    pub fn meets(&self, other: &Self) -> bool {
        !self.distinct.is_disjoint(&other.distinct)
    }

    /// Whether so many values are in both that they hold the same kind of thing.
    pub fn is_linked_to(&self, other: &Self) -> bool {
        let shared = self.distinct.intersection(&other.distinct).count();
        let smaller = self.distinct.len().min(other.distinct.len());
        let larger = self.distinct.len().max(other.distinct.len());
        // Small numbers meet by chance.
        let is_enough = if self.is_numeric() || other.is_numeric() {
            2 * shared >= larger
        } else {
            4 * shared >= smaller
        };
        shared > 0 && is_enough
    }
}

/// `2024-01-31`, `31.1.2024`, `1/31/24` or `08:30`, with anything after.
fn is_date(cell: &str) -> bool {
    let start = cell.split([' ', 'T']).next().unwrap_or("");
    let lengths = |mark: char| -> Vec<usize> { start.split(mark).map(str::len).collect() };
    let is_plain = |mark: char| start.chars().all(|c| c.is_ascii_digit() || c == mark);

    let is_day = |mark: char| {
        is_plain(mark)
            && match lengths(mark)[..] {
                [4, 1..=2, 1..=2] | [1..=2, 1..=2, 4] => true,
                [1..=2, 1..=2, 2] => mark == '/',
                _ => false,
            }
    };
    let is_time = is_plain(':') && matches!(lengths(':')[..], [1..=2, 2] | [1..=2, 2, 2]);
    is_time || ['-', '/', '.'].into_iter().any(is_day)
}
