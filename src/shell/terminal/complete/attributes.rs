//! Keys, kinds and values: what may stand inside `[`...`]` and after `node ID`.

use super::context::Expected;
use super::words::TypedWords;
use crate::library::{KIND_KEY, NAME_KEY, Role, Start};
use crate::shell::session::{SessionState, Slot};
use crate::shell::syntax::quoted_length;
use crate::support::text::{is_hazard, quoted};

const OPERATORS: [char; 5] = ['=', '!', '<', '>', '~'];

/// What may stand at the cursor, if that is inside a test.
pub fn expected_in_test(words: &TypedWords<'_>) -> Option<Vec<Expected>> {
    let statement = format!("{} {}", words.before.join(" "), words.current);
    let stem = words.stem(is_attribute_char);
    let before = &statement[..statement.len() - stem.typed_length];

    let open = open_brackets(before);
    let innermost = open.iter().rfind(|&&bracket| bracket != Bracket::Round)?;
    if *innermost == Bracket::Has {
        return Some(vec![Expected::Names(Role::Label), Expected::Definitions]);
    }
    Some(match compared_key(before) {
        Some(key) => vec![Expected::Values(key)],
        None => vec![
            Expected::Keys,
            Expected::Values(KIND_KEY.into()),
            Expected::Keywords(vec!["and", "or", "not", "has", "id"]),
        ],
    })
}

/// What may stand in the attributes of `node`.
pub fn expected_in_assignment(words: &TypedWords<'_>) -> Vec<Expected> {
    match words.current.split_once('=') {
        Some((key, _)) => vec![Expected::Values(key.trim_matches('"').into())],
        None => vec![Expected::Keys, Expected::Keywords(vec![NAME_KEY, KIND_KEY])],
    }
}

/// Whether `c` may stand in a key or a value without quotes.
pub fn is_attribute_char(c: char) -> bool {
    !c.is_whitespace() && !OPERATORS.contains(&c) && !"[](),;\"".contains(c)
}

/// A key or a value as it must be typed.
pub fn spell(text: &str) -> String {
    let is_plain = text
        .chars()
        .all(|c| is_attribute_char(c) && !is_hazard(c) && !"#\\".contains(c));
    let is_keyword = ["and", "or", "not"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word));
    if is_plain && !is_keyword {
        text.into()
    } else {
        quoted(text)
    }
}

/// The keys of the current graph that start with `typed` in any case.
pub fn keys(typed: &str, state: &SessionState) -> Vec<String> {
    let start = Start::new(typed);
    let graph = state.last_indexed();
    let mut keys: Vec<&str> = graph.keys().collect();
    keys.extend(pending(state).map(|(key, _)| key));
    keys.retain(|key| start.fits(key));
    keys.into_iter().map(String::from).collect()
}

/// Up to `most` of the values that edits have given `key`, and that start with `typed`.
pub fn pending_values(key: &str, typed: &str, state: &SessionState, most: usize) -> Vec<String> {
    let start = Start::new(typed);
    let fitting = pending(state).filter(|&(found, value)| found == key && start.fits(value));
    let mut values: Vec<&str> = fitting.map(|(_, value)| value).collect();
    values.sort_unstable();
    values.dedup();
    let shown = values.iter().take(most).chain(values.last());
    shown.map(|&value| value.into()).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Square,
    /// That of `has(`, which holds a query.
    Has,
    Round,
}

/// The brackets that `text` leaves open, from its outermost square one on.
fn open_brackets(text: &str) -> Vec<Bracket> {
    let mut open = Vec::new();
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        match c {
            '[' => open.push(Bracket::Square),
            '(' if open.is_empty() => {}
            '(' if text[..at].trim_end().ends_with("has") => open.push(Bracket::Has),
            '(' => open.push(Bracket::Round),
            ']' | ')' => drop(open.pop()),
            _ => {}
        }
        at += match c {
            '"' => quoted_length(&text[at..]).unwrap_or(text.len() - at),
            _ => c.len_utf8(),
        };
    }
    open
}

/// The key before the operator that `text` ends in, if it ends in one.
fn compared_key(text: &str) -> Option<String> {
    let operand = text.trim_end().strip_suffix(OPERATORS)?;
    let operand = operand.trim_end_matches(OPERATORS).trim_end();
    let key = match operand.strip_suffix('"') {
        Some(inner) => inner.rsplit('"').next()?,
        None => &operand[operand.trim_end_matches(is_attribute_char).len()..],
    };
    Some(key.into())
}

fn pending(state: &SessionState) -> impl Iterator<Item = (&str, &str)> {
    let editor = match state.current_slot() {
        Some(Slot::Held(editor)) => Some(editor),
        _ => None,
    };
    editor
        .into_iter()
        .flat_map(|editor| editor.pending_attributes())
}
