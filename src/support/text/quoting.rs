//! Which characters a name may have as it is typed, and quotes for the names that have others.

use std::borrow::Cow;

use unicode_width::UnicodeWidthChar;

use super::is_hazard;

/// Words that mean something else where a node could stand.
const NOT_NODES: [&str; 6] = ["from", "to", "limit", "in", "simple", "as"];
/// Words that mean something else where a label could stand.
const NOT_LABELS: [&str; 5] = ["from", "to", "limit", "_", "ε"];

/// A node, graph or file name as it must be typed.
pub fn spell_node(name: &str) -> Cow<'_, str> {
    let is_plain = name.chars().all(|c| is_node_char(c) && !is_hazard(c));
    let reads_otherwise =
        name.is_empty() || name.starts_with('#') || name.ends_with('\\') || name.contains('{');
    if is_plain && !reads_otherwise && !is_among(name, &NOT_NODES) {
        name.into()
    } else {
        quoted(name).into()
    }
}

/// A label as it must be typed in a query.
pub fn spell_label(name: &str) -> Cow<'_, str> {
    let is_plain = !name.is_empty() && name.chars().all(is_label_char);
    if is_plain && !is_among(name, &NOT_LABELS) {
        name.into()
    } else if name.contains("://") && name.chars().all(is_iri_char) {
        format!("<{name}>").into()
    } else {
        quoted(name).into()
    }
}

/// The name in quotes, as the parser reads it back.
pub fn quoted(name: &str) -> String {
    let mut result = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => result.extend(['\\', c]),
            _ if is_hazard(c) => result.extend(c.escape_unicode()),
            _ => result.push(c),
        }
    }
    result.push('"');
    result
}

/// The place of the first `quote` that no backslash escapes.
pub fn closing(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    for (at, c) in text.char_indices() {
        if c == quote && !is_escaped {
            return Some(at);
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    None
}

/// Whether `c` may stand in a node's name without quotes.
pub fn is_node_char(c: char) -> bool {
    !c.is_whitespace() && !"(),;\"".contains(c)
}

/// Whether `c` may stand in a label without quotes.
pub fn is_label_char(c: char) -> bool {
    // Combining marks have no width, and many scripts cannot be written without them.
    c.is_alphanumeric() || "_-:".contains(c) || (c.width() == Some(0) && !is_hazard(c))
}

/// Whether `c` may stand between the angle brackets of an IRI.
pub fn is_iri_char(c: char) -> bool {
    !c.is_whitespace() && !is_hazard(c) && !"<>\"".contains(c)
}

fn is_among(name: &str, keywords: &[&str]) -> bool {
    keywords.iter().any(|word| name.eq_ignore_ascii_case(word))
}
