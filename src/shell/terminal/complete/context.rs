//! What may stand at the cursor, judged by the words before it.

use super::attributes::{expected_in_assignment, expected_in_test, is_attribute_char};
use super::words::TypedWords;
use crate::library::parse::KEYWORDS;
use crate::library::{
    ATTACH_OPTIONS, JOIN_KEYWORDS, LOAD_OPTIONS, PROTOCOLS, Role, Semiring, Verdict,
};
use crate::shell::syntax::{COMMANDS, SETTINGS, SUBJECTS, Style, claims, entry, help_subjects};
use crate::support::text::{is_label_char, is_node_char};

/// A kind of thing that can be completed.
pub enum Expected {
    Keywords(Vec<&'static str>),
    Names(Role),
    /// The keys of the nodes' attributes.
    Keys,
    /// The values of this key.
    Values(String),
    Graphs,
    Definitions,
    Files,
}

use Expected::{Definitions, Files, Graphs, Keywords, Names};

const NODE: Expected = Names(Role::Node);
const LABEL: Expected = Names(Role::Label);

/// The cursor's place in a command.
pub struct CursorPlace<'a> {
    words: &'a TypedWords<'a>,
    /// Empty if the first word names none.
    command: &'static str,
    /// The number of the argument being typed, from 1; 0 for the command itself.
    place: usize,
    /// The word before it, in lower case.
    last: String,
}

impl<'a> CursorPlace<'a> {
    /// For the current one of `words`.
    pub fn new(words: &'a TypedWords<'a>) -> Self {
        let command = words.before.first().copied().and_then(entry);
        Self {
            words,
            command: command.map_or("", |entry| entry.name),
            place: words.before.len(),
            last: words.before.last().unwrap_or(&"").to_lowercase(),
        }
    }

    /// The kinds of things that may stand here, the likeliest first.
    pub fn expected(&self) -> Vec<Expected> {
        let takes_plain_text = matches!(
            self.command,
            "load" | "attach" | "save" | "source" | "echo" | "edge" | "node"
        );
        if !takes_plain_text && let Some(expected) = expected_in_test(self.words) {
            return expected;
        }

        match (self.command, self.place, self.last.as_str()) {
            (_, 0, _) => keywords(COMMANDS.iter().map(|entry| entry.name)),
            ("load" | "save" | "source", 1, _) => vec![Files],
            ("load" | "attach", _, "as") | ("echo", ..) | (_, _, "limit") => Vec::new(),
            ("load", _, "into") => vec![Graphs],
            ("load", _, "where") => Vec::new(),
            ("load", ..) => self.load_option(),
            ("attach", 1, _) => keywords(PROTOCOLS),
            ("attach", 3.., _) => keywords(ATTACH_OPTIONS.into_iter().chain(["as"])),

            ("edge" | "remove", 2, _) => vec![LABEL],
            ("edge" | "remove", 1 | 3, _) | ("edges" | "node", 1, _) => vec![NODE],
            ("edge" | "remove", ..) => keywords(["undirected"]),
            ("node", ..) => expected_in_assignment(self.words),
            ("ans" | "rank" | "count" | "classes" | "show" | "draw", _, "from" | "to") => {
                vec![NODE]
            }
            ("new", 2, _) => keywords(["from"]),
            ("new", 3, _) | ("use" | "drop", 1, _) | (_, _, "in") => vec![Graphs],

            ("semiring", 1, _) => keywords(Semiring::ALL.iter().map(|semiring| semiring.name())),
            ("weights", 1, _) | ("set", 2, "timing") => keywords(["on", "off"]),
            ("set", 1, _) => keywords(SETTINGS),
            ("set", 2, "format") => keywords(Style::NAMES),
            ("cache", 1, _) => keywords(["clear"]),
            ("help", 1, _) => keywords(help_subjects()),

            ("rank", _, "within") => Vec::new(),
            ("rank", ..) if self.has_any(&["from", "to"]) => {
                keywords(KEYWORDS.into_iter().chain(["within"]))
            }
            ("ans" | "rank" | "count", ..) => self.query_or_ends(),
            ("match", ..) => self.pattern(),
            ("query", ..) | ("let", 2.., _) | ("weight", 3.., _) => vec![LABEL, Definitions],
            ("weight", 2, _) if self.follows_bracket() => vec![LABEL],
            ("classes", ..) => keywords(KEYWORDS),
            ("show" | "draw", ..) => self.subject(),
            ("compare" | "assert", ..) => self.comparison(),

            ("sphere", 1, _) => keywords(["inner", "outer"]),
            ("sphere" | "stripe", ..) => {
                let first = if self.has_any(&["inner", "outer"]) {
                    3
                } else {
                    2
                };
                self.pair_then(first, &["limit", "in"])
            }
            ("paths", ..) => {
                self.pair_then(1, &["simple", "trail", "distinct", "best", "limit", "in"])
            }
            ("why" | "stripes" | "lineage", ..) => self.pair_then(1, &["limit", "in"]),
            ("bounded" | "how" | "weight", ..) => vec![NODE],
            _ => Vec::new(),
        }
    }

    /// The characters of one name. In a query or a bracketed pair, a word holds several names.
    pub fn name_characters(&self, expected: &[Expected]) -> fn(char) -> bool {
        match expected.first() {
            Some(Names(Role::Label)) if !self.names_an_edge() => is_label_char,
            Some(Expected::Keys | Expected::Values(_)) => is_attribute_char,
            Some(Files) if self.place > 1 => |c| c != '=',
            Some(Files) => |_| true,
            Some(Keywords(_)) if self.words.current.contains('=') => |c| c != '=',
            _ => is_node_char,
        }
    }

    fn load_option(&self) -> Vec<Expected> {
        let Some((option, _)) = self.words.current.split_once('=') else {
            return keywords(LOAD_OPTIONS.into_iter().chain(["as", "into", "where"]));
        };
        match option {
            "nodes" => vec![Files],
            "labelled" | "scale" | "id" => Vec::new(),
            "header" | "comments" => keywords(["yes", "no"]),
            "separator" => keywords(["comma", "tab", "semicolon", "pipe", "space"]),
            "decimal" => keywords(["point", "comma"]),
            "format" => keywords([
                "csv", "tsv", "sif", "graphml", "turtle", "ntriples", "nquads", "trig", "rdfxml",
            ]),
            "encoding" => keywords(["utf-8", "utf-16le", "utf-16be", "windows-1252"]),
            _ => keywords(["none"]),
        }
    }

    fn query_or_ends(&self) -> Vec<Expected> {
        let may_be_keyword = self.place > 1 && self.words.current.chars().all(char::is_alphabetic);
        if self.has_any(&["from", "to"]) {
            keywords(KEYWORDS)
        } else if may_be_keyword {
            vec![LABEL, Definitions, Keywords(KEYWORDS.into())]
        } else {
            vec![LABEL, Definitions]
        }
    }

    fn pattern(&self) -> Vec<Expected> {
        let all_keywords = Keywords(KEYWORDS.into_iter().chain(JOIN_KEYWORDS).collect());
        let words = self.words.before.iter().rev();
        let mut this_pattern = words.take_while(|word| !word.eq_ignore_ascii_case("and"));
        let is_past_query = this_pattern.any(|word| ["from", "to", "return"].contains(word));
        match self.last.as_str() {
            "from" | "to" => vec![NODE],
            "with" => keywords(["paths"]),
            "match" | "and" => vec![LABEL, Definitions],
            _ if is_past_query => vec![all_keywords],
            _ => vec![LABEL, Definitions, all_keywords],
        }
    }

    fn subject(&self) -> Vec<Expected> {
        let is_file = self.words.current.contains(['/', '.']) || self.last == "query";
        match self.place {
            1 => keywords(SUBJECTS),
            2 if self.last == "sphere" => keywords(["inner", "outer"]),
            _ if self.command == "draw" && is_file => vec![Files],
            _ => vec![NODE],
        }
    }

    fn comparison(&self) -> Vec<Expected> {
        if self.words.current.starts_with('(') {
            return vec![NODE];
        }
        match (self.command, self.place) {
            ("assert", 1) => keywords(["answer", "no"]),
            ("assert", 2) if self.last == "no" => keywords(["answer"]),
            _ if !self.follows_bracket() => vec![NODE],
            ("assert", _) => keywords(claims().map(Verdict::name).chain(["in"])),
            _ => keywords(["in"]),
        }
    }

    /// A pair that starts at the argument `first` is whole after two names, or after its bracket.
    fn pair_then(&self, first: usize, more: &[&'static str]) -> Vec<Expected> {
        if self.place > first + 1 || self.follows_bracket() {
            vec![Keywords(more.into())]
        } else {
            vec![NODE]
        }
    }

    fn names_an_edge(&self) -> bool {
        matches!(self.command, "edge" | "remove") && expected_in_test(self.words).is_none()
    }

    fn follows_bracket(&self) -> bool {
        self.last.ends_with(')')
    }

    fn has_any(&self, keywords: &[&str]) -> bool {
        self.words.before.iter().any(|word| keywords.contains(word))
    }
}

fn keywords(words: impl IntoIterator<Item = &'static str>) -> Vec<Expected> {
    vec![Keywords(words.into_iter().collect())]
}
