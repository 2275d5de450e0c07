//! What a cell of a node table's header says: `born:int`, `:ID(Person)`, `~label`, `tags:String[]`.

use crate::io::tables::headers::HeaderCell;

/// The types that Neo4j and Neptune write after a key.
const TYPES: &str = "string char int long short byte float double bool boolean date datetime time \
    localtime localdatetime duration point vector";

/// A cell of the header.
#[derive(Debug, Clone)]
pub struct Heading {
    /// As it was written.
    pub text: String,
    /// Without its type.
    pub key: String,
    /// The key without case and punctuation.
    pub plain: String,
    pub mark: Mark,
}

/// What a heading declares of its column.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Mark {
    Nothing,
    /// `:ID`, `:ID(Person)` or `~id`.
    Id {
        space: Option<String>,
    },
    /// `:LABEL` or `~label`.
    Kinds,
    /// A type, such as `:int`.
    Single,
    /// The type of a list, such as `:string[]`.
    List,
    /// `:IGNORE`.
    Ignored,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let (key, mark) = key_and_mark(text);
        Self {
            text: text.into(),
            key: key.into(),
            plain: HeaderCell::new(key).plain,
            mark,
        }
    }

    /// The heading of a column that has no name.
    pub fn numbered(column: usize) -> Self {
        Self::new(&format!("column{}", column + 1))
    }

    pub fn is_id(&self) -> bool {
        matches!(self.mark, Mark::Id { .. })
    }
}

fn key_and_mark(text: &str) -> (&str, Mark) {
    if text.eq_ignore_ascii_case("~id") {
        return ("", Mark::Id { space: None });
    }
    if text.eq_ignore_ascii_case("~label") {
        return ("", Mark::Kinds);
    }

    // Neo4j's options, as in `:ID{id-type:int}`, have colons of their own.
    let declaration = match text.split_once('{') {
        Some((start, _)) if text.ends_with('}') => start,
        _ => text,
    };
    let Some((key, declared)) = declaration.rsplit_once(':') else {
        return (text, Mark::Nothing);
    };
    let name = declared.split(['(', '[']).next().unwrap_or("").trim();
    let name = name.to_ascii_lowercase();

    let mark = match name.as_str() {
        "id" => Mark::Id {
            space: bracketed(declared),
        },
        // `rdfs:label` is a key.
        "label" if key.is_empty() || declared == "LABEL" => Mark::Kinds,
        "ignore" => Mark::Ignored,
        // So is `dc:date`.
        "date" if matches!(key, "dc" | "dct" | "dcterms") => return (text, Mark::Nothing),
        _ if !TYPES.split(' ').any(|known| known == name) => return (text, Mark::Nothing),
        _ if declared.contains("[]") => Mark::List,
        _ => Mark::Single,
    };
    (key.trim(), mark)
}

fn bracketed(text: &str) -> Option<String> {
    let (_, rest) = text.split_once('(')?;
    let (inner, _) = rest.split_once(')')?;
    Some(inner.trim().to_owned()).filter(|inner| !inner.is_empty())
}
