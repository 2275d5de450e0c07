//! The words of a statement that is still being typed.

use crate::shell::syntax::quoted_length;

/// The last statement of a line, cut at its spaces.
pub struct TypedWords<'a> {
    /// Those that are finished.
    pub before: Vec<&'a str>,
    /// The one at the cursor, which may be empty.
    pub current: &'a str,
}

/// The start of a name, at the end of the current word.
pub struct Stem {
    /// How many bytes were typed for it, which an offer replaces.
    pub typed_length: usize,
    /// Without its opening quote and its escapes.
    pub text: String,
    pub is_quoted: bool,
}

impl<'a> TypedWords<'a> {
    /// With the cursor at the end of `line`.
    pub fn of(line: &'a str) -> Self {
        let mut before = Vec::new();
        let mut start = 0;
        let mut at = 0;

        while let Some(c) = line[at..].chars().next() {
            let length = match c {
                '"' => quoted_length(&line[at..]).unwrap_or(line.len() - at),
                _ => c.len_utf8(),
            };
            if c == ';' {
                before.clear();
                start = at + length;
            } else if c.is_whitespace() {
                if start < at {
                    before.push(&line[start..at]);
                }
                start = at + length;
            }
            at += length;
        }
        Self {
            before,
            current: &line[start..],
        }
    }

    /// The end of the current word: from a quote that is still open, or else as far back as its
    /// characters can `belong` to one name.
    pub fn stem(&self, belong: fn(char) -> bool) -> Stem {
        let word = self.current;
        let start = open_quote(word).unwrap_or_else(|| word.trim_end_matches(belong).len());
        let typed = &word[start..];

        let text = match typed.strip_prefix('"') {
            Some(inner) => inner.replace("\\\"", "\"").replace("\\\\", "\\"),
            None => typed.into(),
        };
        Stem {
            typed_length: typed.len(),
            text,
            is_quoted: typed.starts_with('"'),
        }
    }
}

/// Where a quote opens that is not yet closed.
fn open_quote(word: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += word[at..].find('"')?;
        match quoted_length(&word[at..]) {
            Some(length) => at += length,
            None => return Some(at),
        }
    }
}
