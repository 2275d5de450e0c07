//! Finds names that are surely meant as one but are spelled in two ways, which cuts paths apart.
//!
//! It looks at each distinct name once, after the load, and not at all where a scan of their joint
//! text shows that there is nothing to find.

use hashbrown::HashMap;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::engine::graph::{IndexedGraph, NameTable, Names};
use crate::io::reading::FileWarning;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::id::Id;

/// Characters that show as nothing: the soft hyphen, zero-width spaces and marks of direction.
const INVISIBLE: [char; 6] = [
    '\u{ad}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}',
];
const NO_BREAK_SPACE: char = '\u{a0}';
/// How far before `2.0` to look for `2`. Only names such as `2 b` and `2-b` sort between them.
const MAX_NAMES_BETWEEN: u32 = 8;

/// Pairs of names that look alike.
#[derive(Default)]
struct Pairs {
    first: Option<[String; 2]>,
    count: usize,
}

/// A warning for each kind of double spelling among the nodes and labels.
pub fn find(graph: &IndexedGraph, budget: &Budget) -> Result<Vec<FileWarning>> {
    let mut numbers = Pairs::default();
    let mut texts = Pairs::default();
    find_numbers(&graph.nodes, &mut numbers);
    find_numbers(&graph.labels, &mut numbers);
    find_texts(&graph.nodes, &mut texts, budget)?;
    find_texts(&graph.labels, &mut texts, budget)?;

    let mut warnings = Vec::new();
    if let Some(example) = numbers.first {
        let count = numbers.count;
        warnings.push(FileWarning::NumbersSpelledTwice { example, count });
    }
    if let Some(example) = texts.first {
        let count = texts.count;
        warnings.push(FileWarning::NamesSpelledTwice { example, count });
    }
    Ok(warnings)
}

impl Pairs {
    fn add(&mut self, one: &str, other: &str) {
        self.first.get_or_insert_with(|| [one.into(), other.into()]);
        self.count += 1;
    }
}

/// `2` beside `2.0`, as pandas writes a column of ids once one of them is missing.
fn find_numbers<I: Id>(names: &Names<I>, pairs: &mut Pairs) {
    let has = |part: &[u8]| memchr::memmem::find(&names.text, part).is_some();
    if !has(b".0") && !has(b",0") && !has(b"e+") {
        return;
    }

    for rank in 0..names.len() as u32 {
        let name = names.bytes(I::from_number(rank));
        if !matches!(name, [b'0'..=b'9' | b'-', .., b'0'..=b'9']) {
            continue;
        }
        let twin = match without_zero_fraction(name) {
            Some(whole) => (rank.saturating_sub(MAX_NAMES_BETWEEN)..rank)
                .map(I::from_number)
                .rfind(|&before| names.bytes(before) == whole),
            None => without_exponent(name).and_then(|whole| names.find(&whole)),
        };
        if let Some(twin) = twin {
            pairs.add(names.get(twin), names.get(I::from_number(rank)));
        }
    }
}

/// `2` for `2.0` and `2,00`.
fn without_zero_fraction(name: &[u8]) -> Option<&[u8]> {
    let mark = name.iter().rposition(|&byte| byte != b'0')?;
    let whole = &name[..mark];
    let is_number = whole.iter().skip(1).all(u8::is_ascii_digit);
    (matches!(name[mark], b'.' | b',') && is_number).then_some(whole)
}

/// `100000` for `1e+05`, as R writes it.
fn without_exponent(name: &[u8]) -> Option<String> {
    if !matches!(name, [.., b'e', b'+', _, _]) {
        return None;
    }
    let number: f64 = std::str::from_utf8(name).ok()?.parse().ok()?;
    Some(number.to_string())
}

/// `ü` as one character beside `u` with a combining mark, and names with invisible characters.
fn find_texts(names: &NameTable, pairs: &mut Pairs, budget: &Budget) -> Result<()> {
    if names.text.is_ascii() {
        return Ok(());
    }

    let mut by_plain_form: HashMap<String, &str> = HashMap::new();
    for name in names.iter().filter(|name| !is_surely_plain(name)) {
        budget.spend(name.len())?;
        let plain = plain_form(name);
        if plain == name {
            continue;
        }
        if names.find(&plain).is_some() {
            pairs.add(&plain, name);
        } else if let Some(other) = by_plain_form.insert(plain, name) {
            pairs.add(other, name);
        }
    }
    Ok(())
}

fn is_surely_plain(name: &str) -> bool {
    let is_hidden = |c: char| c == NO_BREAK_SPACE || INVISIBLE.contains(&c);
    name.is_ascii()
        || (is_nfc_quick(name.chars()) == IsNormalized::Yes && !name.contains(is_hidden))
}

fn plain_form(name: &str) -> String {
    name.chars()
        .filter(|c| !INVISIBLE.contains(c))
        .map(|c| if c == NO_BREAK_SPACE { ' ' } else { c })
        .nfc()
        .collect()
}
