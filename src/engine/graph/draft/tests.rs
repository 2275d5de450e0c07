//! A draft must behave as the graph would if each edit were indexed at once.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::support::error::ErrorKind;
use crate::testing::seeded;

const NAMES: [&str; 9] = [
    "b",
    "http://e/b",
    "http://f/b",
    "urn:c",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#type",
    "\"b\"",
    "\"b\"@en-GB",
    "\"b\"@EN-gb",
    "\"1\"^^<http://e/b>",
];
const SHORT_FORMS: [&str; 7] = [
    "a",
    "c",
    "type",
    "ex:b",
    "<http://f/b>",
    "\"b\"@en-gb",
    "\"1\"^^ex:b",
];
const WEIGHTS: [&str; 5] = ["1", "0.000000001", "100000000000", "0.5", "inf"];

fn weight(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn indexed(draft: &Draft) -> Draft {
    Draft::new(Arc::new(draft.index(&Budget::default()).unwrap()))
}

fn resolve(draft: &Draft, role: Role, text: &str, quoted: bool) -> Result<Option<String>> {
    let mut prefixes = Prefixes::default();
    prefixes.insert("ex", "http://e/");
    let term = Term {
        quoted,
        ..Term::bare(text)
    };
    Ok(draft.resolve(role, &term, &prefixes)?.map(str::to_owned))
}

fn node(draft: &Draft, text: &str) -> Option<String> {
    resolve(draft, Role::Node, text, false).unwrap()
}

/// What every way of writing a name comes to.
fn meanings(draft: &Draft) -> Vec<Result<Option<String>, String>> {
    let mut meanings = Vec::new();
    for role in [Role::Node, Role::Label] {
        for text in NAMES.into_iter().chain(SHORT_FORMS) {
            for quoted in [false, true] {
                let meaning = resolve(draft, role, text, quoted);
                meanings.push(meaning.map_err(|error| error.to_string()));
            }
        }
    }
    meanings
}

#[derive(Debug, Clone, Copy)]
enum Edit {
    Add([&'static str; 3], Decimal),
    /// Takes back the edge of the edit at this place, counted round, of its weight or of any.
    Undo {
        place: usize,
        any_weight: bool,
    },
    RemoveNode(&'static str),
    Name {
        id: &'static str,
        name: &'static str,
    },
    Index,
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let names = prop::array::uniform3(select(&NAMES[..]));
    let weights = select(&WEIGHTS[..]).prop_map(weight);
    let add = (names, weights).prop_map(|(names, weight)| Edit::Add(names, weight));
    let undo =
        any::<(usize, bool)>().prop_map(|(place, any_weight)| Edit::Undo { place, any_weight });

    let remove_node = select(&NAMES[..]).prop_map(Edit::RemoveNode);
    let name = (select(&NAMES[..]), select(&["a", "b", "c"][..]))
        .prop_map(|(id, name)| Edit::Name { id, name });

    let edit =
        prop_oneof![3 => add, 3 => undo, 2 => remove_node, 2 => name, 1 => Just(Edit::Index)];
    prop::collection::vec(edit, 1..14)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn nothing_shows_when_edits_are_indexed(edits in edits()) {
        let mut lazy = Draft::default();
        let mut eager = Draft::default();
        for &edit in &edits {
            match edit {
                Edit::Add(names, weight) => {
                    prop_assert_eq!(lazy.add(names, weight).ok(), eager.add(names, weight).ok());
                }
                Edit::Undo { place, any_weight } => {
                    if let Edit::Add(names, weight) = edits[place % edits.len()] {
                        let weight = (!any_weight).then_some(weight);
                        prop_assert_eq!(lazy.remove(names, weight), eager.remove(names, weight));
                    }
                }
                Edit::RemoveNode(id) => {
                    prop_assert_eq!(lazy.remove_node(id), eager.remove_node(id));
                }
                Edit::Name { id, name } => {
                    let record = Record::from([("name".into(), vec![name.into()])]);
                    let is_changed = lazy.set_attributes(id, record.clone()).unwrap();
                    prop_assert_eq!(is_changed, eager.set_attributes(id, record).unwrap());
                }
                Edit::Index => lazy = indexed(&lazy),
            }
            eager = indexed(&eager);
            prop_assert_eq!(meanings(&lazy), meanings(&eager));
            for id in NAMES {
                prop_assert_eq!(lazy.attributes(id), eager.attributes(id));
            }
        }
        prop_assert!(indexed(&lazy).indexed.edges().eq(eager.indexed.edges()));
    }
}

#[test]
fn a_pending_iri_answers_to_its_local_name_until_another_shares_it() {
    let mut draft = Draft::default();
    draft.add(["x", "r", "http://e/b"], Decimal::ONE).unwrap();
    assert_eq!(node(&draft, "b").unwrap(), "http://e/b");

    let mut draft = indexed(&draft);
    draft.add(["x", "r", "http://f/b"], Decimal::ONE).unwrap();
    let error = resolve(&draft, Role::Node, "b", false).unwrap_err();
    assert!(error.to_string().ends_with("<http://e/b>, <http://f/b>"));
}

#[test]
fn a_label_goes_with_its_last_edge_and_a_node_stays() {
    let edge = ["http://e/a", "http://e/r", "b"];
    let mut draft = Draft::default();
    draft.add(edge, Decimal::ONE).unwrap();

    for mut draft in [indexed(&draft), draft] {
        assert_eq!(draft.remove(edge, None), 1);
        assert_eq!(resolve(&draft, Role::Label, "r", false).unwrap(), None);
        assert_eq!(node(&draft, "a").unwrap(), "http://e/a");
    }
}

#[test]
fn a_weight_limits_others_only_while_its_edge_is_there() {
    let edge = ["a", "r", "b"];
    let tiny = weight("0.000000001");
    let huge = weight("100000000000");

    for [first, second] in [[tiny, huge], [huge, tiny]] {
        let mut draft = Draft::default();
        draft.add(edge, first).unwrap();

        for mut draft in [indexed(&draft), draft] {
            assert_eq!(
                draft.add(edge, second).unwrap_err().kind(),
                ErrorKind::Weight
            );
            assert_eq!(draft.remove(edge, Some(first)), 1);
            assert!(draft.add(edge, second).unwrap());
        }
    }
}

#[test]
fn a_language_tag_matches_in_any_case_and_the_text_does_not() {
    for stored in ["\"colour\"@en-gb", "\"colour\"@en-GB"] {
        let mut draft = Draft::default();
        draft.add(["a", "r", stored], Decimal::ONE).unwrap();

        for draft in [indexed(&draft), draft] {
            assert_eq!(node(&draft, "\"colour\"@en-gb").unwrap(), stored);
            assert_eq!(node(&draft, "\"colour\"@EN-GB").unwrap(), stored);
            assert_eq!(node(&draft, "\"Colour\"@en-gb"), None);
            assert_eq!(node(&draft, "\"colour\"@en"), None);
        }
    }
}
