//! Why a pair is an answer: the words that its paths spell, and what one word weighs.

use std::ops::Range;

use super::{Count, Exhausted, Expr, Pair, Question, Term, Warning, Weight, Word};
use crate::engine::automaton;
use crate::engine::query::Letter;
use crate::engine::query::parse_query;
use crate::engine::reason::{Description, Listing, describe_all};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// Why a pair is an answer. One that is none has the semiring's zero and no reasons.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Explanation<'g> {
    /// The pair's weight.
    pub weight: Weight,
    /// How many words there are, in digits or as `inf`; `None` if counting them would take too
    /// long.
    pub words: Option<String>,
    /// A short query that matches exactly those words, if one was found.
    pub regex: Option<String>,
    /// The first words: strongest and then shortest first where a word weighs what its best
    /// path does, as in `Tropical`, and otherwise shortest first.
    pub reasons: Vec<Reason<'g>>,
    /// What stopped the search for them early, if anything did.
    pub stopped_by: Option<Exhausted>,
}

/// One word of the query that some path between a pair spells.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason<'g> {
    /// Its labels; one that is walked backwards starts with `^`.
    pub word: Vec<String>,
    /// The plus of the weights of all paths that spell it.
    pub weight: Weight,
    /// The nodes of one of the strongest of those paths.
    pub path: Vec<&'g str>,
    /// The same word with label and direction apart. It displays as a query.
    pub letters: Word<'g>,
}

/// The first reasons of a pair or of a sphere, and how many there are in all.
///
/// The words are held compactly, and [`Self::iter`] finds the path of each as it comes.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reasons<'g> {
    /// The number of all words, listed or not.
    pub count: Count,
    /// A short query that matches exactly all the words, if one was found.
    pub regex: Option<String>,
    /// What stopped the search before it reached the limit or the last word, if anything did.
    pub stopped_by: Option<Exhausted>,
    pair: Pair<'g>,
    words: Vec<(automaton::Word, Weight)>,
}

/// What one given word weighs for a pair.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Weighing<'g> {
    /// The word as a query, with its named queries written out.
    pub word: String,
    /// The plus of the weights of the matching paths that spell it.
    pub weight: Weight,
    /// The nodes of a strongest such path; `None` if the word is no reason.
    pub path: Option<Vec<&'g str>>,
    /// The word's labels that the graph lacks.
    pub warnings: Vec<Warning>,
}

impl<'g> Question<'g> {
    /// The reasons of a pair, up to `limit` of them: short for [`Self::pair`] and [`Pair::why`].
    pub fn why(&self, source: &str, target: &str, limit: usize) -> Result<Explanation<'g>> {
        self.pair(source, target)?.why(limit)
    }
}

impl<'g> Pair<'g> {
    /// The pair's weight and its first `limit` reasons, each with a path.
    pub fn why(&self, limit: usize) -> Result<Explanation<'g>> {
        let found = self.reasons(limit)?;
        Ok(Explanation {
            weight: self.weight()?,
            reasons: found.iter().collect::<Result<_>>()?,
            words: found.count.exact().map(|count| count.to_string()),
            regex: found.regex,
            stopped_by: found.stopped_by,
        })
    }

    /// The first `limit` reasons, in the order of [`Explanation::reasons`].
    ///
    /// `usize::MAX` asks for all, which is an error if there are infinitely many.
    pub fn reasons(&self, limit: usize) -> Result<Reasons<'g>> {
        let automaton = &self.product.automaton;
        let budget = self.question.budget();
        let description = describe_all(automaton, budget.extras_allowance(), &budget)?;
        let wanted = description.count.rows_for(limit)?;
        let listing = (self.question.solver().list_words)(automaton, None, wanted, &budget)?;
        self.reasons_from(description, listing, limit, &budget)
    }

    /// Weighs one word, written as a query such as `r/^s/t{3}`.
    pub fn weigh(&self, word: &str) -> Result<Weighing<'g>> {
        self.weigh_typed(&parse_query(word)?, &(0..word.len()))
    }

    /// [`Self::weigh`] for a word that was typed at `span`.
    pub(crate) fn weigh_typed(&self, word: &Expr, span: &Range<usize>) -> Result<Weighing<'g>> {
        let question = &self.question;
        let prepared = &question.prepared;
        let prefixes = &prepared.spelling.prefixes;
        let word = prepared.definitions.expand(word)?;
        let Some(terms) = word.as_word() else {
            let message = "only one word can be weighed, such as r/s, r/^s or r{3}, not a pattern";
            return Err(ErrorKind::Syntax.error(message).at(span));
        };

        let mut letters = Vec::new();
        let mut unknown: Vec<Term> = Vec::new();
        for (term, is_backward) in terms {
            match question.graph.label(term, prefixes)? {
                Some(label) => letters.push(Letter::new(label, is_backward)),
                None if unknown.last() == Some(term) => {}
                None => unknown.push(term.clone()),
            }
        }

        let budget = question.budget();
        let zero = question.solver().weigher.zero(prepared.reading)?;
        let mut weight = zero.clone();
        if unknown.is_empty() {
            weight = self.weight_of(&letters, &budget)?;
        }
        let mut path = None;
        if weight != zero {
            path = Some(self.path_of(&letters, &budget)?);
        }

        let definitions = &prepared.definitions;
        Ok(Weighing {
            word: word.to_string(),
            weight,
            path,
            warnings: Warning::of_unknown_labels(&unknown, question.graph, prefixes, definitions),
        })
    }

    /// Weighs the words that a search for the first `limit` has just found within `budget`.
    pub(super) fn reasons_from(
        &self,
        Description { count, regex }: Description,
        listing: Listing,
        limit: usize,
        budget: &Budget,
    ) -> Result<Reasons<'g>> {
        let stopped_by = stopped_by(listing.cut_short, budget);

        let are_all = listing.words.len() < limit && !listing.cut_short;
        let count = count.having_seen(listing.words.len(), are_all);
        let mut words = Vec::new();
        for word in listing.words {
            let weight = self.weight_of(&word, budget)?;
            words.push((word, weight));
        }

        Ok(Reasons {
            count: Count(count),
            regex: regex.map(|regex| self.question.spell_regex(&regex)),
            stopped_by,
            pair: self.clone(),
            words,
        })
    }

    /// A word of this pair with its weight, and with a path found for it.
    pub(super) fn reason(
        &self,
        word: &[Letter],
        weight: Weight,
        budget: &Budget,
    ) -> Result<Reason<'g>> {
        let letters = self.question.word(word);
        Ok(Reason {
            word: letters.iter().map(ToString::to_string).collect(),
            weight,
            path: self.path_of(word, budget)?,
            letters,
        })
    }
}

impl<'g> Reasons<'g> {
    /// The number of reasons that are listed.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Whether none is listed.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The listed reasons. Finding a path can be cancelled, so each is a `Result`.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Result<Reason<'g>>> {
        let budget = self.pair.question.budget();
        let words = self.words.iter();
        words.map(move |(word, weight)| self.pair.reason(word, weight.clone(), &budget))
    }
}

/// What stopped the last search within `budget`, if it `ran_out`.
pub(super) fn stopped_by(ran_out: bool, budget: &Budget) -> Option<Exhausted> {
    if ran_out {
        Some(budget.exhausted().unwrap_or(Exhausted::Steps))
    } else {
        None
    }
}
