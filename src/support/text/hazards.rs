//! Characters that must not reach a terminal as they are.

use std::borrow::Cow;

/// Whether a terminal would act on `c` rather than show it.
pub fn is_hazard(c: char) -> bool {
    let breaks_or_reorders = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_noncharacter = matches!(c, '\u{fffe}' | '\u{ffff}');
    c.is_control() || breaks_or_reorders || is_noncharacter
}

/// `text` with its control characters spelled out as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.into();
    }

    let mut result = String::with_capacity(text.len());
    for c in text.chars() {
        if is_hazard(c) {
            result.extend(c.escape_default());
        } else {
            result.push(c);
        }
    }
    result.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\u{9b}\n"), "a\\u{1b}[2J\\u{9b}\\n");
    }
}
