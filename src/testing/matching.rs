//! Matches a word straight from a query's tree, with no automaton.

use std::collections::BTreeSet;

use crate::engine::query::Expr;

/// Places in a word, from 0 before its first letter.
type Places = BTreeSet<usize>;

/// A label, and whether it is walked backwards.
pub type SpelledLetter<'a> = (&'a str, bool);

pub fn matches(query: &Expr, word: &[SpelledLetter<'_>]) -> bool {
    ends(query, false, word, &Places::from([0])).contains(&word.len())
}

/// Where a match that begins at one of `starts` can end.
fn ends(query: &Expr, inverted: bool, word: &[SpelledLetter<'_>], starts: &Places) -> Places {
    let after_one_letter = |fits: &dyn Fn(&str, bool) -> bool| {
        let fits_at = |&&place: &&usize| {
            (word.get(place)).is_some_and(|&(label, backward)| fits(label, backward != inverted))
        };
        starts
            .iter()
            .filter(fits_at)
            .map(|place| place + 1)
            .collect()
    };
    let after = |places: Places, part: &Expr| ends(part, inverted, word, &places);

    match query {
        Expr::Label(term) => after_one_letter(&|label, backward| label == term.text && !backward),
        Expr::Except(members) if members.is_empty() => after_one_letter(&|_, backward| !backward),
        Expr::Except(members) => after_one_letter(&|label, backward| {
            let excluded = || {
                members
                    .iter()
                    .filter(|(_, is_backward)| *is_backward == backward)
            };
            excluded().next().is_some() && excluded().all(|(term, _)| term.text != label)
        }),
        Expr::Test(_) => unreachable!("a word has no nodes to test"),
        Expr::Inverse(body) => ends(body, !inverted, word, starts),
        Expr::Either(options) => (options.iter())
            .flat_map(|option| after(starts.clone(), option))
            .collect(),
        Expr::Sequence(parts) if inverted => parts.iter().rev().fold(starts.clone(), after),
        Expr::Sequence(parts) => parts.iter().fold(starts.clone(), after),
        Expr::Repeat { body, least, most } => {
            let mut all = Places::new();
            let mut places = starts.clone();
            for turns in 0..=most.unwrap_or(least + word.len() as u64) {
                if turns >= *least {
                    all.extend(&places);
                }
                places = after(places, body);
            }
            all
        }
    }
}
