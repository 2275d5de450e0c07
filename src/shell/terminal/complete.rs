//! What Tab offers, by where the cursor stands in a command. Names are sorted, so a million cost a bisection.

use std::path::Path;

use crate::engine::algebra::Semiring;
use crate::engine::compare::Verdict;
use crate::io::LOAD_OPTIONS;
use crate::io::attach::{ATTACH_OPTIONS, PROTOCOLS};
use crate::library::Role;
use crate::shell::session::{Slot, State, resolve_path};
use crate::shell::syntax::{COMMANDS, SETTINGS, SUBJECTS, Style, TOPICS, entry, quoted_length};
use crate::support::text::{
    is_hazard, is_label_char, is_node_char, quoted, spell_label, spell_node,
};

const MAX_OFFERS: usize = 200;

/// What may stand at a place.
enum Expected {
    Words(Vec<&'static str>),
    Names(Role),
    Graphs,
    Definitions,
    Files,
}

/// Where the word at the end of `line` starts, and what may replace it.
pub fn complete(line: &str, state: &State) -> (usize, Vec<String>) {
    let words = words_of_last_statement(line);
    let (start, typed) = words.last().copied().unwrap_or((line.len(), ""));
    let before: Vec<&str> = words[..words.len().saturating_sub(1)]
        .iter()
        .map(|word| word.1)
        .collect();
    let expected = expected(&before, typed);
    // Within a query or a bracketed pair, the name begins after the last operator.
    let belongs = match expected.first() {
        Some(Expected::Names(Role::Label))
            if before.len() != 2 || !matches!(before[0], "edge" | "remove") =>
        {
            is_label_char
        }
        Some(Expected::Files) => |_| true,
        Some(Expected::Words(_)) if typed.contains('=') => |c| c != '=',
        _ => is_node_char,
    };
    let offset = open_quote(typed).unwrap_or_else(|| typed.trim_end_matches(belongs).len());
    let (is_quoted, prefix) = typed[offset..]
        .strip_prefix('"')
        .map_or((false, &typed[offset..]), |inner| (true, inner));
    let prefix = if is_quoted {
        prefix.replace("\\\"", "\"").replace("\\\\", "\\")
    } else {
        prefix.into()
    };

    let mut offers = Vec::new();
    for kind in expected {
        let starting = |name: &&String| name.starts_with(&prefix);
        match kind {
            Expected::Words(words) => offers.extend(
                words
                    .into_iter()
                    .filter(|word| !is_quoted && word.starts_with(&prefix.to_lowercase()))
                    .map(str::to_owned),
            ),
            Expected::Graphs => offers.extend(
                state
                    .graphs
                    .keys()
                    .filter(starting)
                    .map(|name| spell_node(name).into()),
            ),
            Expected::Definitions => offers.extend(
                state
                    .definitions
                    .names()
                    .map(str::to_owned)
                    .filter(|name| starting(&name)),
            ),
            Expected::Files => offers.extend(files(&prefix, is_quoted)),
            Expected::Names(role) => {
                let spell = if role == Role::Node {
                    spell_node
                } else {
                    spell_label
                };
                offers.extend(names(role, &prefix, state).iter().map(|name| {
                    if is_quoted {
                        quoted(name)
                    } else {
                        spell(name).into()
                    }
                }));
            }
        }
    }
    offers.sort();
    offers.dedup();
    (start + offset, offers)
}

/// The words between spaces, with their places; the last is the one being typed, and may be empty.
fn words_of_last_statement(line: &str) -> Vec<(usize, &str)> {
    let (mut words, mut start, mut at) = (Vec::new(), 0, 0);
    while let Some(c) = line[at..].chars().next() {
        let next = at
            + if c == '"' {
                quoted_length(&line[at..]).unwrap_or(line.len() - at)
            } else {
                c.len_utf8()
            };
        if c == ';' || c.is_whitespace() {
            words.extend((start < at).then(|| (start, &line[start..at])));
            words.truncate(if c == ';' { 0 } else { words.len() });
            start = next;
        }
        at = next;
    }
    words.push((start, &line[start..]));
    words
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

fn expected(before: &[&str], typed: &str) -> Vec<Expected> {
    use Expected::{Definitions, Files, Graphs, Names, Words};
    let Some(command) = before.first() else {
        return vec![Words(COMMANDS.iter().map(|entry| entry.name).collect())];
    };
    let (command, place, last) = (
        entry(command).map_or("", |entry| entry.name),
        before.len(),
        before[before.len() - 1].to_lowercase(),
    );
    let (node, words) = (
        || Names(Role::Node),
        |words: &[&'static str]| Words(words.to_vec()),
    );
    // A pair is whole after two names, or after its bracket.
    let after_pair = |first: usize, more: &[&'static str]| {
        if place > first + 1 || last.ends_with(')') {
            vec![words(more)]
        } else {
            vec![node()]
        }
    };
    match (command, place, last.as_str()) {
        ("load" | "save" | "source", 1, _) => vec![Files],
        ("load" | "attach", _, "as") | ("echo", ..) | (_, _, "limit") => Vec::new(),
        ("load", ..) => vec![match typed.split_once('=').map(|parts| parts.0) {
            Some("header" | "comments") => words(&["yes", "no"]),
            Some("separator") => words(&["comma", "tab", "semicolon", "pipe", "space"]),
            Some("decimal") => words(&["point", "comma"]),
            Some("format") => words(&[
                "csv", "tsv", "sif", "graphml", "turtle", "ntriples", "nquads", "trig", "rdfxml",
            ]),
            Some("encoding") => words(&["utf-8", "utf-16le", "utf-16be", "windows-1252"]),
            Some(_) => words(&["none"]),
            None => Words([&LOAD_OPTIONS[..], &["as"]].concat()),
        }],
        ("attach", 1, _) => vec![words(&PROTOCOLS)],
        ("attach", 3.., _) => vec![words(&ATTACH_OPTIONS), words(&["as"])],
        ("edge" | "remove", 2, _) => vec![Names(Role::Label)],
        ("edge" | "remove", 1 | 3, _)
        | ("edges", 1, _)
        | ("ans" | "count" | "classes" | "show" | "draw", _, "from" | "to") => vec![node()],
        ("new", 2, _) => vec![words(&["from"])],
        ("new", 3, _) | ("use" | "drop", 1, _) | (_, _, "in") => vec![Graphs],
        ("semiring", 1, _) => vec![words(&Semiring::ALL.map(Semiring::name))],
        ("weights", 1, _) | ("set", 2, "timing") => vec![words(&["on", "off"])],
        ("set", 1, _) => vec![words(&SETTINGS)],
        ("set", 2, "format") => vec![words(&Style::NAMES)],
        ("cache", 1, _) => vec![words(&["clear"])],
        ("help", 1, _) => {
            vec![Words(
                COMMANDS
                    .iter()
                    .map(|entry| entry.name)
                    .chain(TOPICS.map(|topic| topic.0))
                    .collect(),
            )]
        }
        ("ans" | "count", ..) if before.iter().any(|word| matches!(*word, "from" | "to")) => {
            vec![words(&["from", "to", "limit"])]
        }
        ("ans" | "count", 2.., _) if typed.chars().all(char::is_alphabetic) => {
            vec![
                Names(Role::Label),
                Definitions,
                words(&["from", "to", "limit"]),
            ]
        }
        ("ans" | "count" | "query", ..) | ("let", 2.., _) | ("weight", 3.., _) => {
            vec![Names(Role::Label), Definitions]
        }
        ("weight", 2, _) if last.ends_with(')') => vec![Names(Role::Label)],
        ("classes", ..) => vec![words(&["from", "to", "limit"])],
        ("sphere", 1, _) | ("show" | "draw", 2, "sphere") => vec![words(&["inner", "outer"])],
        ("show" | "draw", 1, _) => vec![words(&SUBJECTS)],
        ("draw", ..) if typed.contains(['/', '.']) || matches!(last.as_str(), "query") => {
            vec![Files]
        }
        ("assert", 1, _) if !typed.starts_with('(') => vec![words(&["answer", "no"])],
        ("assert", 2, "no") => vec![words(&["answer"])],
        ("assert", ..) if last.ends_with(')') && !typed.starts_with('(') => {
            vec![words(&Verdict::ALL.map(Verdict::name)[..4]), words(&["in"])]
        }
        ("compare", ..) if last.ends_with(')') && !typed.starts_with('(') => vec![words(&["in"])],
        ("paths", ..) => after_pair(1, &["simple", "limit", "in"]),
        ("why" | "stripes" | "lineage", ..) => after_pair(1, &["limit", "in"]),
        ("sphere" | "stripe", ..) => after_pair(
            2 + usize::from(before.iter().any(|word| matches!(*word, "inner" | "outer"))),
            &["limit", "in"],
        ),
        ("bounded" | "how" | "weight" | "compare" | "assert" | "show" | "draw", ..) => vec![node()],
        _ => Vec::new(),
    }
}

/// The names that start with `prefix`: as they are, by an RDF prefix, or by their local name.
fn names(role: Role, prefix: &str, state: &State) -> Vec<String> {
    let graph = state.last_indexed();
    let mut found = graph.completions(role, prefix, &state.prefixes, MAX_OFFERS);
    if let Some(Slot::Held(editor)) = state.current_slot() {
        let pending = editor.pending_names(role);
        let matching = pending.filter(|name| name.starts_with(prefix));
        found.extend(matching.take(MAX_OFFERS).map(str::to_owned));
    }
    found
}

fn files(prefix: &str, is_quoted: bool) -> Vec<String> {
    let (folder, start) =
        prefix.split_at(prefix.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let entries = resolve_path(Path::new("."), folder)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten();
    let offer = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| {
            name.starts_with(start) && (!name.starts_with('.') || start.starts_with('.'))
        })?;
        let is_folder = entry.path().is_dir();
        let path = format!("{folder}{name}{}", if is_folder { "/" } else { "" });
        let is_plain = !is_quoted
            && !path.contains(|c: char| c.is_whitespace() || is_hazard(c) || ";()\"#".contains(c));
        // A folder's quote stays open, as more is to come.
        Some(if is_plain {
            path
        } else {
            quoted(&path)
                .strip_suffix(if is_folder { "\"" } else { "" })?
                .to_owned()
        })
    };
    entries.filter_map(offer).take(MAX_OFFERS).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(line: &str) -> String {
        let script = "edge \"New York\" part-of Newark; edge Newark \"to\" <http://x.org/Nice>; let Park = _; prefix x: <http://x.org/>; info; edge Nuuk r Nuuk";
        let (start, offers) = complete(line, &crate::testing::session(script).state);
        offers
            .iter()
            .map(|offer| format!("{}{offer}", &line[..start]))
            .collect::<Vec<_>>()
            .join(" | ")
    }

    #[test]
    fn offers_follow_the_context() {
        let cases = [
            ("info; stri", "info; stripe | info; stripes"),
            ("why New", "why \"New York\" | why Newark"),
            ("compare (Newark,Nu", "compare (Newark,Nuuk"),
            ("why \"New Y", "why \"New York\""),
            ("ans (r|pa", "ans (r|part-of"),
            ("ans r/P", "ans r/Park"),
            ("query t", "query \"to\""),
            ("ans r f", "ans r from"),
            ("ans r from x:N", "ans r from x:Nice"),
            ("edges Ni", "edges Nice"),
            ("why a b in m", "why a b in main"),
            ("load g.csv header=y", "load g.csv header=yes"),
            ("load Cargo.t", "load Cargo.toml"),
            ("semiring t", "semiring tropical"),
        ];
        for (line, offers) in cases {
            assert_eq!(check(line), offers);
        }
    }
}
