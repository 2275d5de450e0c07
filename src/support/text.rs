//! Small helpers for messages: numbers, lists, quoting and near names.

use std::borrow::Cow;
use std::fmt::Display;

use unicode_width::UnicodeWidthChar;

/// `16035.5` as `16,035.5`; anything that does not start with digits is left alone.
pub fn grouped(number: impl Display) -> String {
    let text = number.to_string();
    let whole = text.bytes().take_while(u8::is_ascii_digit).count();
    let mut result = String::with_capacity(text.len() + whole / 3);
    for (at, c) in text.char_indices() {
        if at > 0 && at < whole && (whole - at).is_multiple_of(3) {
            result.push(',');
        }
        result.push(c);
    }
    result
}

/// `1 edge`, `2,000 edges`, `3 classes`.
pub fn counted(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    let ending = match (number.as_str(), noun.ends_with('s')) {
        ("1", _) => "",
        (_, true) => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}

pub fn bytes(count: usize) -> String {
    let (unit, shift) = [("GB", 30), ("MB", 20), ("KB", 10)]
        .into_iter()
        .find(|(_, shift)| count >> shift > 0)
        .unwrap_or(("bytes", 0));
    let amount = format!("{:.1}", count as f64 / (1u64 << shift) as f64);
    format!("{} {unit}", amount.trim_end_matches(".0"))
}

/// `a, b, c and 4 more`.
pub fn some_of<T: Display>(items: impl ExactSizeIterator<Item = T>, most: usize) -> String {
    let left_out = items.len().saturating_sub(most);
    let shown = items
        .take(most)
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    if left_out == 0 {
        shown
    } else {
        format!("{shown} and {} more", grouped(left_out))
    }
}

/// At most `most` characters of `text`, with an ellipsis where it was cut.
pub fn clipped(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// Whether a terminal would act on `c` rather than show it.
pub fn is_hazard(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with its control characters spelled out as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.into();
    }
    let mut result = String::with_capacity(text.len());
    for c in text.chars() {
        if is_hazard(c) {
            result.extend(c.escape_default())
        } else {
            result.push(c)
        }
    }
    result.into()
}

/// The name in quotes, as the command language reads it back.
pub fn quoted(name: &str) -> String {
    let escaped = name.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if is_hazard(c) => c.escape_unicode().to_string(),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// The place of the first `quote` that no backslash escapes.
pub fn closing(text: &str, quote: char) -> Option<usize> {
    let mut escaped = false;
    text.find(|c: char| {
        let closes = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    })
}

pub fn is_node_char(c: char) -> bool {
    !c.is_whitespace() && !"(),;\"".contains(c)
}

/// Combining marks have no width, and many scripts cannot be written without them.
pub fn is_label_char(c: char) -> bool {
    c.is_alphanumeric() || "_-:".contains(c) || (c.width() == Some(0) && !is_hazard(c))
}

/// A node, graph or file name as it must be typed.
pub fn spell_node(name: &str) -> Cow<'_, str> {
    let keyword = ["from", "to", "limit", "in", "simple", "as"]
        .iter()
        .any(|word| name.eq_ignore_ascii_case(word));
    let plain = name.chars().all(|c| is_node_char(c) && !is_hazard(c));
    let reads_otherwise =
        name.is_empty() || name.starts_with('#') || name.ends_with('\\') || name.contains('{');
    if plain && !keyword && !reads_otherwise {
        name.into()
    } else {
        quoted(name).into()
    }
}

/// A label as it must be typed in a query.
pub fn spell_label(name: &str) -> Cow<'_, str> {
    let keyword = ["from", "to", "limit", "_", "ε", ""]
        .iter()
        .any(|word| name.eq_ignore_ascii_case(word));
    if !keyword && name.chars().all(is_label_char) {
        name.into()
    } else if name.contains("://") && name.chars().all(is_iri_char) {
        format!("<{name}>").into()
    } else {
        quoted(name).into()
    }
}

pub fn is_iri_char(c: char) -> bool {
    !c.is_whitespace() && !is_hazard(c) && !"<>\"".contains(c)
}

/// `; did you mean X?` for the candidates nearest to `wanted`, or nothing when none is near.
pub fn suggestion<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    // Long enough for any IRI that someone would type, and it bounds the quadratic distance.
    const LONGEST: usize = 200;
    let wanted = wanted.to_lowercase();
    let length = wanted.chars().count();
    if length > LONGEST {
        return String::new();
    }
    let tolerance = (length / 3).clamp(1, 3);
    let mut nearest: Vec<(usize, &str)> = Vec::new();
    for candidate in candidates {
        let candidate_length = candidate.chars().count();
        let extends = length >= 3
            && candidate
                .get(..wanted.len())
                .is_some_and(|head| head.eq_ignore_ascii_case(&wanted));
        let allowed = nearest.get(2).map_or(tolerance + 1, |third| third.0);
        let distance = if candidate_length.abs_diff(length) < allowed {
            strsim::osa_distance(&wanted, &candidate.to_lowercase())
        } else {
            usize::MAX
        };
        let distance = if extends {
            distance.min(tolerance)
        } else {
            distance
        };
        if distance < allowed && !nearest.contains(&(distance, candidate)) {
            nearest.insert(
                nearest.partition_point(|known| known.0 <= distance),
                (distance, candidate),
            );
            nearest.truncate(3);
        }
    }
    let Some(&(best, _)) = nearest.first() else {
        return String::new();
    };
    let names: Vec<_> = nearest
        .iter()
        .filter(|near| near.0 == best)
        .map(|near| format!("`{}`", near.1))
        .collect();
    format!("; did you mean {}?", names.join(" or "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_before_the_point_only() {
        assert_eq!(grouped("1234567.12345"), "1,234,567.12345");
        assert_eq!(grouped("inf"), "inf");
        assert_eq!(
            counted(1, "edge") + &counted(1000, "class"),
            "1 edge1,000 classes"
        );
    }

    #[test]
    fn suggestions_forgive_case_accents_and_swaps() {
        assert_eq!(
            suggestion("zurich", ["Bern", "Zürich"]),
            "; did you mean `Zürich`?"
        );
        assert_eq!(suggestion("wyh", ["why", "how"]), "; did you mean `why`?");
        assert_eq!(suggestion("elephant", ["why"]), "");
    }

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\u{9b}\n"), "a\\u{1b}[2J\\u{9b}\\n");
    }
}
