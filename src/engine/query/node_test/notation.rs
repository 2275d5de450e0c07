//! Tests as text that the parser reads back.

use std::fmt;

use super::Test;
use crate::engine::graph::Term;
use crate::engine::query::parse::{TEST_KEYWORDS, is_key_char};
use crate::support::text::{is_hazard, quoted};

/// It displays without its square brackets.
impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Kind(kind) => f.write_str(&as_typed(kind)),
            Self::Comparison {
                key,
                operator,
                operand,
            } => write!(f, "{}{operator}{}", as_typed(key), as_typed(operand)),
            Self::Has { query, target } => match target {
                Some(target) => write!(f, "has({query} to {})", as_typed(target)),
                None => write!(f, "has({query})"),
            },
            Self::Not(test) => match **test {
                Self::All(_) | Self::Any(_) => write!(f, "not ({test})"),
                _ => write!(f, "not {test}"),
            },
            Self::All(tests) => write_joined(tests, " and ", f),
            Self::Any(tests) => write_joined(tests, " or ", f),
        }
    }
}

fn write_joined(tests: &[Test], word: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (index, test) in tests.iter().enumerate() {
        if index > 0 {
            f.write_str(word)?;
        }
        match test {
            Test::Any(_) => write!(f, "({test})")?,
            _ => write!(f, "{test}")?,
        }
    }
    Ok(())
}

/// The term, in quotes if it had them and needs them.
fn as_typed(term: &Term) -> String {
    let text = &term.text;
    let is_plain = !text.is_empty()
        && !text.starts_with('#')
        && text.chars().all(|c| is_key_char(c) && !is_hazard(c))
        && !TEST_KEYWORDS
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word));
    if term.quoted && !is_plain {
        quoted(text)
    } else {
        text.clone()
    }
}
