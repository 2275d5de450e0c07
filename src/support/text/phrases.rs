//! Numbers, sizes, lists and long text as they stand in a message.

use std::borrow::Cow;
use std::fmt::Display;

/// `16035.5` as `16,035.5`; anything that does not start with digits is left alone.
pub fn grouped(number: impl Display) -> String {
    let text = number.to_string();
    let whole_digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if text[whole_digits..].starts_with('/') {
        return text; // In `1,000/3` the comma would read as the end of a number.
    }

    let mut result = String::with_capacity(text.len() + whole_digits / 3);
    for (at, c) in text.char_indices() {
        if at > 0 && at < whole_digits && (whole_digits - at).is_multiple_of(3) {
            result.push(',');
        }
        result.push(c);
    }
    result
}

/// `1 edge`, `2,000 edges`, `3 classes`.
pub fn counted(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    let ending = match number.as_str() {
        "1" => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}

/// `900 bytes`, `1.5 KB`, `2 GB`.
pub fn bytes(count: usize) -> String {
    const UNITS: [(&str, usize); 3] = [("GB", 1 << 30), ("MB", 1 << 20), ("KB", 1 << 10)];
    let fitting = UNITS.into_iter().find(|&(_, size)| count >= size);
    let (unit, size) = fitting.unwrap_or(("bytes", 1));

    let amount = format!("{:.1}", count as f64 / size as f64);
    format!("{} {unit}", amount.trim_end_matches(".0"))
}

/// `a, b, c and 4 more`.
pub fn some_of<T: Display>(items: impl ExactSizeIterator<Item = T>, max_shown: usize) -> String {
    let left_out = items.len().saturating_sub(max_shown);
    let shown: Vec<String> = items.take(max_shown).map(|item| item.to_string()).collect();
    let shown = shown.join(", ");
    if left_out == 0 {
        shown
    } else {
        format!("{shown} and {} more", grouped(left_out))
    }
}

/// At most `max_chars` characters of `text`, with an ellipsis where it was cut.
pub fn clipped(text: &str, max_chars: usize) -> Cow<'_, str> {
    match text.char_indices().nth(max_chars) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_before_the_point_only() {
        assert_eq!(grouped("1234567.12345"), "1,234,567.12345");
        assert_eq!(grouped("inf"), "inf");
    }

    #[test]
    fn nouns_agree_with_their_number() {
        assert_eq!(counted(1, "edge"), "1 edge");
        assert_eq!(counted(1000, "class"), "1,000 classes");
    }

    #[test]
    fn a_size_takes_the_largest_unit_that_it_fills() {
        assert_eq!(
            [1023, 1536, 2 << 30].map(bytes),
            ["1023 bytes", "1.5 KB", "2 GB"]
        );
    }
}
