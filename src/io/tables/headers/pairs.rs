//! Columns whose names pair up, such as `gene_A` and `gene_B`, and so are the two ends.

use super::HeaderCell;
use super::vocabulary::{DIRECTIONS, MEASURES, ORDINALS, TIMES};
use crate::io::tables::roles::EndColumns;

/// The ends stand early in a row, and the search is quadratic.
const MAX_COLUMNS: usize = 64;

/// Two columns whose names belong together.
#[derive(Debug, Clone, Copy)]
pub struct ColumnPair {
    pub ends: EndColumns,
    pub pairing: Pairing,
    /// Whether they describe the ends, as `start_time` and `type_A` do, rather than name them.
    pub is_description: bool,
}

/// How two names belong together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pairing {
    /// `caller, callee` or `from_stop, to_stop`.
    Direction,
    /// `city1, city2` or `x_A, x_B`.
    Ordinal,
    /// `Person.id, Person.id`, or `Person.id, Person.id.1` as pandas renames them.
    Twins,
}

/// All pairs, by their first column. `V1, V2, V3` are a series and no pair.
pub fn pairs(names: &[HeaderCell]) -> Vec<ColumnPair> {
    let names = &names[..names.len().min(MAX_COLUMNS)];
    let mut pairs = Vec::new();

    for first in 0..names.len() {
        for second in first + 1..names.len() {
            let ends = EndColumns::new(first, second);
            if let Some(pair) = pair(names, ends).or_else(|| pair(names, ends.reversed())) {
                pairs.push(pair);
            }
        }
    }
    pairs
}

fn pair(names: &[HeaderCell], ends: EndColumns) -> Option<ColumnPair> {
    let source = &names[ends.source];
    let target = &names[ends.target];
    let namesakes = |place: usize| {
        let is_namesake = |other: &&HeaderCell| differs_only_at(&source.words, &other.words, place);
        names.iter().filter(is_namesake).count()
    };

    let pairing = match target.words.strip_prefix(&source.words[..]) {
        _ if source.words.is_empty() => return None,
        Some([]) => Pairing::Twins,
        Some([number]) if number == "1" || number == "2" => Pairing::Twins,
        _ => {
            let mut places = 0..source.words.len();
            let place = places.find(|&at| differs_only_at(&source.words, &target.words, at))?;
            let one = &source.words[place];
            let other = &target.words[place];
            if DIRECTIONS.pairs(one, other) {
                Pairing::Direction
            } else if ORDINALS.pairs(one, other) && source.words.len() > 1 && namesakes(place) == 2
            {
                Pairing::Ordinal
            } else {
                return None;
            }
        }
    };

    Some(ColumnPair {
        ends,
        pairing,
        is_description: source.has_word_in(TIMES) || source.has_word_in(MEASURES),
    })
}

/// Whether the words are the same but for that at `place`, where they are of one sort.
fn differs_only_at(one: &[String], other: &[String], place: usize) -> bool {
    let is_number = |word: &String| word.starts_with(char::is_numeric);
    let is_letter = |word: &String| word.len() == 1;

    one.len() == other.len()
        && one[..place] == other[..place]
        && one[place + 1..] == other[place + 1..]
        && is_number(&one[place]) == is_number(&other[place])
        && is_letter(&one[place]) == is_letter(&other[place])
}
