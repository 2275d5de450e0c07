//! The keywords, names and files that fit what was typed.

use std::path::{Path, is_separator};

use super::attributes;
use super::context::{CursorPlace, Expected};
use super::words::{Stem, TypedWords};
use crate::library::{NAME_KEY, Role, Start, tail};
use crate::shell::session::{SessionState, Slot, resolve_path};
use crate::support::text::{is_hazard, quoted, spell_label, spell_node};

/// For each kind of name.
const MAX_OFFERS: usize = 200;

/// Where the name at the end of `line` starts, and what may replace it.
pub fn complete(line: &str, state: &SessionState) -> (usize, Vec<String>) {
    let words = TypedWords::of(line);
    let context = CursorPlace::new(&words);
    let expected = context.expected();
    let stem = words.stem(context.name_characters(&expected));

    let mut offers = Vec::new();
    for kind in expected {
        offers.extend(offers_of(kind, &stem, state));
    }
    offers.sort();
    offers.dedup();
    if would_lose(&stem, &offers) {
        offers.insert(0, line[line.len() - stem.typed_length..].into());
    }
    (line.len() - stem.typed_length, offers)
}

/// Whether the editor, which puts in what all offers start with, would drop what was typed.
fn would_lose(stem: &Stem, sorted_offers: &[String]) -> bool {
    let [first, .., last] = sorted_offers else {
        return false;
    };
    let pairs = first.chars().zip(last.chars());
    let common: String = pairs.take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
    common.len() > stem.typed_length && !common.to_lowercase().contains(&stem.text.to_lowercase())
}

fn offers_of(kind: Expected, stem: &Stem, state: &SessionState) -> Vec<String> {
    let fits = |name: &&str| name.starts_with(&stem.text);
    match kind {
        Expected::Keywords(_) if stem.is_quoted => Vec::new(),
        Expected::Keywords(keywords) => {
            let start = stem.text.to_lowercase();
            let fitting = keywords.into_iter().filter(|word| word.starts_with(&start));
            fitting.map(String::from).collect()
        }
        Expected::Graphs => {
            let fitting = state.graphs.keys().map(String::as_str).filter(fits);
            fitting.map(|name| spell_node(name).into()).collect()
        }
        Expected::Definitions => {
            let fitting = state.definitions.names().filter(fits);
            fitting.map(String::from).collect()
        }
        Expected::Keys => spelled(attributes::keys(&stem.text, state), stem),
        Expected::Values(key) => {
            let graph = state.last_indexed();
            let mut values = graph.value_completions(&key, &stem.text, MAX_OFFERS);
            values.extend(attributes::pending_values(
                &key, &stem.text, state, MAX_OFFERS,
            ));
            spelled(values, stem)
        }
        Expected::Files => files(stem),
        Expected::Names(role) => {
            let spell = |name: &String| match role {
                _ if stem.is_quoted => quoted(name),
                Role::Node => spell_node(name).into(),
                Role::Label => spell_label(name).into(),
            };
            names(role, &stem.text, state).iter().map(spell).collect()
        }
    }
}

fn spelled(keys_or_values: Vec<String>, stem: &Stem) -> Vec<String> {
    let spell = if stem.is_quoted {
        quoted
    } else {
        attributes::spell
    };
    keys_or_values.iter().map(|text| spell(text)).collect()
}

/// The nodes or labels of the current graph that start with `typed`; nodes in any case.
fn names(role: Role, typed: &str, state: &SessionState) -> Vec<String> {
    let graph = state.last_indexed();
    let mut found = graph.completions(role, typed, &state.prefixes, MAX_OFFERS);
    if role == Role::Node {
        found.extend(graph.node_completions(typed, MAX_OFFERS));
        found.extend(attributes::pending_values(
            NAME_KEY, typed, state, MAX_OFFERS,
        ));
    }

    if let Some(Slot::Held(editor)) = state.current_slot() {
        let start = Start::new(typed);
        let is_last_resort = found.is_empty();
        let fitting = editor.pending_names(role).filter(|name| match role {
            Role::Node => start.fits(name) || is_last_resort && start.fits(tail(name)),
            Role::Label => name.starts_with(typed),
        });
        found.extend(fitting.take(MAX_OFFERS).map(String::from));
    }
    found
}

fn files(stem: &Stem) -> Vec<String> {
    let name_start = stem.text.rfind(is_separator).map_or(0, |at| at + 1);
    let (folder, start) = stem.text.split_at(name_start);
    let Ok(entries) = resolve_path(Path::new("."), folder).read_dir() else {
        return Vec::new();
    };

    let offer = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && start.is_empty();
        if is_hidden || !name.starts_with(start) {
            return None;
        }
        let slash = if entry.path().is_dir() { "/" } else { "" };
        Some(spell_path(format!("{folder}{name}{slash}"), stem))
    };
    entries
        .flatten()
        .filter_map(offer)
        .take(MAX_OFFERS)
        .collect()
}

fn spell_path(path: String, stem: &Stem) -> String {
    let needs_quotes = |c: char| c.is_whitespace() || is_hazard(c) || ";()\"#".contains(c);
    if !stem.is_quoted && !path.contains(needs_quotes) {
        return path;
    }

    let mut spelled = quoted(&path);
    if path.ends_with('/') {
        spelled.pop(); // A folder's quote stays open, as more is to come.
    }
    spelled
}
