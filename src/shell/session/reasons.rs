//! The commands about a pair's words: `why`, `weight`, spheres, stripes and `bounded`.

use std::ops::Range;

use serde_json::{Value, json};

use super::question::{Reasons, Runs};
use super::{Cell, Column, Run, Session, Tone};
use crate::engine::algebra::{Natural, Reading, Semiring, Weight};
use crate::engine::query::{Expr, Letter};
use crate::engine::reason::{
    Boundedness, Bounds, Count, Listing, Sphere, Stripes, boundedness, dead_end, stripes,
};
use crate::shell::syntax::{Pair, Slice, SliceKind};
use crate::support::decimal::{Dropped, OVERFLOWED};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, counted, grouped};

const MAX_STOPS: usize = 5;
const BAR_WIDTH: f64 = 12.0;
pub(super) const WORD_COLUMNS: [Column<'static>; 3] = [
    Column::new("word"),
    Column::new("weight"),
    Column::new("path"),
];
pub(super) const RAISE_BUDGET: &str = "`set budget SECONDS` allows a longer search";

impl Reasons {
    pub fn weight(&self, value: Natural) -> Result<Weight> {
        self.question.reading.weight(value)
    }

    /// Starts a result whose subject is `what` of this pair.
    pub fn headline(&self, what: &str, run: &mut Run<'_>) -> Result<()> {
        self.identify(run)?;
        run.out.say(
            Tone::Headline,
            &format!("{} {}: {what}", self.name(), self.question.setting()),
        )
    }
}

impl Session {
    pub(super) fn why(
        &mut self,
        pair: Option<Pair>,
        limit: usize,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let reasons = self.reasons(pair, Runs::Any, run)?;
        self.explain(&reasons, limit, run)
    }

    pub(super) fn explain(
        &mut self,
        reasons: &Reasons,
        limit: usize,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let weight = reasons.weight(reasons.product.automaton.total(run.budget)?)?;
        if reasons.is_answer() {
            return self.list_words(
                reasons,
                &Bounds::ALL,
                ("an answer.", Some(weight)),
                limit,
                run,
            );
        }
        reasons.headline("no answer.", run)?;
        for (key, value) in [
            ("weight", weight.to_string().into()),
            ("words", "0".into()),
            ("regex", Value::Null),
        ] {
            run.out.field(key, value)?;
        }
        run.out.table(Some("rows"), &WORD_COLUMNS)?;
        where_paths_stop(reasons, run)
    }

    pub(super) fn sphere(
        &mut self,
        slice: &Slice,
        pair: Option<Pair>,
        limit: usize,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let reasons = self.reasons(pair, Runs::Any, run)?;
        let (bounds, semiring) = (
            slice.bounds(reasons.question.reading)?,
            reasons.question.reading.semiring,
        );
        self.list_words(
            &reasons,
            &bounds,
            (&format!("{}.", slice.in_words(semiring)), None),
            limit,
            run,
        )
    }

    /// `what` ends the headline, and `weight` is the pair's where that is to be shown.
    fn list_words(
        &mut self,
        reasons: &Reasons,
        bounds: &Bounds,
        (what, weight): (&str, Option<Weight>),
        limit: usize,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let (product, speller, budget) = (&reasons.product, &reasons.question.speller, run.budget);
        let sphere = Sphere::new(&product.automaton, bounds, budget)?;
        let (count, regex) = sphere.describe(budget.extras_allowance(), budget)?;
        let wanted = count.rows_for(limit)?;
        let Listing { words, cut_short } = sphere.first_words(wanted, budget)?;
        let count = count.having_seen(words.len(), words.len() < limit && !cut_short);
        let weights = words
            .iter()
            .map(|word| reasons.weight(product.automaton.weigh(word, budget)?))
            .collect::<Result<Vec<_>>>()?;

        reasons.headline(what, run)?;
        weight
            .into_iter()
            .try_for_each(|weight| run.out.fact(Column::new("weight"), Cell::amount(weight)))?;
        count_fact("words", &count, run)?;
        match speller.regex(regex.as_ref()) {
            Some(regex) => run.out.fact(Column::new("regex"), regex)?,
            None => run.out.field("regex", Value::Null)?,
        }
        run.out.table(Some("rows"), &WORD_COLUMNS)?;
        for (word, weight) in words.iter().zip(weights) {
            run.out.row(&[
                speller.word(word),
                Cell::amount(weight),
                speller.path(&product.path(word, budget)?),
            ])?;
        }
        self.close_listing(&count, words.len(), cut_short, "word", run)
    }

    /// Says what follows the rows of a listing, and whether the search for them ran out.
    pub(super) fn close_listing(
        &mut self,
        count: &Count,
        shown: usize,
        cut_short: bool,
        noun: &str,
        run: &mut Run<'_>,
    ) -> Result<()> {
        if cut_short {
            self.warnings.push(format!(
                "the search ran out after {}, and there may be more; {RAISE_BUDGET}",
                counted(shown, noun)
            ));
            return run.out.field("cut_short", true.into());
        }
        match count.exact() {
            Some(&Natural::Small(total)) => run.left_out(total - shown as u64),
            _ => run.out.say(
                Tone::Note,
                &format!(
                    "The first {}; add `limit N` to see more.",
                    counted(shown, noun)
                ),
            ),
        }
    }

    pub(super) fn weight(
        &mut self,
        pair: Option<Pair>,
        word: &Expr,
        span: &Range<usize>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let word = self.expanded(word)?;
        let not_a_word = || {
            ErrorKind::Syntax
                .error("`weight` takes one word, such as r/s, r/^s or r{3}; `why` and `ans` take patterns")
                .at(span)
        };
        let terms = word.as_word().ok_or_else(not_a_word)?;
        let reasons = self.reasons(pair, Runs::Any, run)?;
        let (speller, mut letters, mut unknown) =
            (&reasons.question.speller, Vec::new(), Vec::new());
        for (term, backward) in terms {
            match speller.graph.label(term, &speller.prefixes)? {
                Some(label) => letters.push(Letter::new(label, backward)),
                None if unknown.last() == Some(term) => {}
                None => unknown.push(term.clone()),
            }
        }
        self.warn_of_labels(&unknown, speller);
        let (automaton, zero) = (
            &reasons.product.automaton,
            reasons.question.reading.semiring.zero(),
        );
        let value = if unknown.is_empty() {
            automaton.weigh(&letters, run.budget)?
        } else {
            zero.clone()
        };
        let (is_reason, weight) = (value != zero, reasons.weight(value)?);
        reasons.headline(
            &format!(
                "{} is {} reason.",
                clipped(&word.to_string(), 60),
                if is_reason { "a" } else { "no" }
            ),
            run,
        )?;
        run.out.fact(Column::new("weight"), Cell::amount(weight))?;
        if is_reason {
            run.out.fact(
                Column::new("path"),
                speller.path(&reasons.product.path(&letters, run.budget)?),
            )
        } else {
            Ok(())
        }
    }

    pub(super) fn stripes(
        &mut self,
        pair: Option<Pair>,
        limit: usize,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let reasons = self.reasons(pair, Runs::Any, run)?;
        let speller = &reasons.question.speller;
        let Stripes { rows, more, .. } = stripes(
            &reasons.product.automaton,
            limit,
            2 * run.budget.extras_allowance(),
            run.budget,
        )?;
        let weights = rows
            .iter()
            .map(|stripe| reasons.weight(stripe.weight.clone()))
            .collect::<Result<Vec<_>>>()?;
        reasons.headline(
            if reasons.is_answer() {
                "the words by weight."
            } else {
                "no answer, so no stripes."
            },
            run,
        )?;
        let columns = [
            Column::new("weight"),
            Column::new("words"),
            Column::for_people(""),
            Column::named("inner", "inner sphere"),
            Column::new("example"),
            Column::for_programs("regex"),
        ];
        run.out.table(Some("rows"), &columns)?;
        let size = |count: &Count| {
            if *count == Count::INFINITE {
                0.0
            } else {
                count.least().saturated() as f64
            }
        };
        let largest = rows
            .iter()
            .map(|stripe| size(&stripe.count))
            .fold(1.0, f64::max);
        for (stripe, weight) in rows.iter().zip(weights) {
            let bar = match &stripe.count {
                count if *count == Count::INFINITE => "█".repeat(BAR_WIDTH as usize) + "▶",
                count => if count.exact().is_some() {
                    "█"
                } else {
                    "░"
                }
                .repeat((size(count) / largest * BAR_WIDTH).ceil() as usize),
            };
            let regex = speller.regex(stripe.regex.as_ref()).unwrap_or(Cell::null());
            run.out.row(&[
                Cell::amount(weight),
                stripe.count.brief_cell(),
                Cell::text(bar),
                stripe.running.brief_cell(),
                speller.word(&stripe.example),
                regex,
            ])?;
        }
        run.out.field("more", more.into())?;
        if rows.iter().any(|stripe| stripe.count.exact().is_none()) {
            run.out.say(
                Tone::Note,
                &format!(
                    "≥ marks an unknown count, with the words found before counting ran out; {RAISE_BUDGET}."
                ),
            )?;
        }
        match more {
            Some(true) => run.out.say(
                Tone::Note,
                "More stripes follow; add `limit N` to see them.",
            ),
            Some(false) => run.out.say(
                Tone::Note,
                if rows.is_empty() {
                    ""
                } else {
                    "There are no more stripes."
                },
            ),
            None => {
                self.warnings.push(format!(
                    "the search for the next stripe ran out, so more may follow; {RAISE_BUDGET}"
                ));
                Ok(())
            }
        }
    }

    pub(super) fn bounded(&mut self, pair: Option<Pair>, run: &mut Run<'_>) -> Result<()> {
        let reasons = self.reasons(pair, Runs::Any, run)?;
        let (automaton, speller) = (&reasons.product.automaton, &reasons.question.speller);
        let (bounded, method, heaviest, exact) = match boundedness(automaton, run.budget)? {
            Boundedness::Empty => (Some(true), Some("there are no words"), None, false),
            Boundedness::Bounded {
                heaviest,
                exact,
                method,
            } => (Some(true), Some(method), Some(heaviest), exact),
            Boundedness::Unknown { heaviest } => (None, None, Some(heaviest), false),
            Boundedness::Unbounded { pattern, method } => {
                let (text, words) = (
                    pattern.spelled(&|letter| speller.letter(letter)),
                    [1, 2, 3].map(|n| pattern.word(n)),
                );
                let weights = words
                    .iter()
                    .map(|word| reasons.weight(automaton.weigh(word, run.budget)?))
                    .collect::<Result<Vec<_>>>()?;
                reasons.headline(
                    "unbounded; the weights of this pattern grow without end.",
                    run,
                )?;
                run.out
                    .fact(Column::new("bounded"), Cell::truth(Some(false)))?;
                run.out.field("bound", Value::Null)?;
                let listed = words
                    .iter()
                    .map(|word| speller.word(word).into_json())
                    .collect::<Value>();
                let witness = json!({"pattern": text, "words": listed, "weights": weights.iter().map(Weight::to_string).collect::<Value>()});
                run.out.fact(
                    Column::named("witness", "pattern"),
                    Cell::rich(text, witness),
                )?;
                run.out
                    .fact(Column::named("method", "because"), Cell::text(method))?;
                run.out
                    .table(None, &["n", "word", "weight"].map(Column::for_people))?;
                return (1..)
                    .zip(words.iter().zip(weights))
                    .try_for_each(|(n, (word, weight))| {
                        run.out
                            .row(&[Cell::Integer(n), speller.word(word), Cell::amount(weight)])
                    });
            }
        };
        let heaviest = heaviest
            .map(|(word, weight)| reasons.weight(weight).map(|weight| (word, weight)))
            .transpose()?;
        let finding = match (&heaviest, bounded) {
            (None, _) => "no answer, so there is nothing to bound.".into(),
            (Some((_, weight)), _) if exact => {
                format!("bounded; no word weighs more than {}.", grouped(weight))
            }
            (Some((_, weight)), Some(_)) => {
                format!(
                    "bounded; the bound is at least {}, and the search for it ran out.",
                    grouped(weight)
                )
            }
            (Some((_, weight)), None) => {
                format!(
                    "unknown; the search ran out, and some word weighs {}.",
                    grouped(weight)
                )
            }
        };
        reasons.headline(&finding, run)?;
        run.out.fact(Column::new("bounded"), Cell::truth(bounded))?;
        match &heaviest {
            Some((_, weight)) if exact => {
                run.out.fact(Column::new("bound"), Cell::amount(weight))?
            }
            _ => run.out.field("bound", Value::Null)?,
        }
        match heaviest {
            Some((word, weight)) => {
                let (path, word) = (
                    speller.path(&reasons.product.path(&word, run.budget)?),
                    speller.word(&word),
                );
                let witness = json!({"word": word.clone().into_json(), "weight": weight.to_string(), "path": path.clone().into_json()});
                run.out.fact(
                    Column::named(
                        "witness",
                        if exact {
                            "reached by"
                        } else {
                            "heaviest found"
                        },
                    ),
                    word.with_json(witness),
                )?;
                run.out.fact(Column::for_people("path"), path)?;
                self.warnings
                    .extend((!exact).then(|| format!("the search ran out; {RAISE_BUDGET}")));
            }
            None => run.out.field("witness", Value::Null)?,
        }
        method.map_or(Ok(()), |method| {
            run.out
                .fact(Column::named("method", "because"), Cell::text(method))
        })
    }
}

pub(super) fn count_fact(key: &'static str, count: &Count, run: &mut Run<'_>) -> Result<()> {
    run.out.fact(
        Column::new(key),
        count
            .exact()
            .map_or_else(|| Cell::Unknown(count.to_string()), Cell::amount),
    )?;
    if let Count::AtLeast { least, finite } = count {
        run.out.field("at_least", least.to_string().into())?;
        run.out.field("finite", finite.then_some(true).into())?;
    }
    Ok(())
}

fn where_paths_stop(reasons: &Reasons, run: &mut Run<'_>) -> Result<()> {
    let (question, [source, target]) = (&reasons.question, reasons.ends);
    let (speller, found) = (
        &question.speller,
        dead_end(question.view(), source, MAX_STOPS, run.budget)?,
    );
    let [from, to] = [source, target].map(|node| speller.node_name(node));
    let at_least = if found.is_exhaustive { "" } else { "at least " };
    let reach = match found.matched_nodes {
        0 if found.is_exhaustive => format!("No path from {from} matches the whole query."),
        0 => format!("No path from {from} that matches the query ends at {to}."),
        others => format!(
            "Paths from {from} that match the query end at {at_least}{}, but not at {to}.",
            counted(others, "node")
        ),
    };
    let are_stuck = found.are_stuck;
    run.out.say(
        Tone::Plain,
        &format!(
            "{reach} {}",
            if are_stuck {
                "They stop here:"
            } else {
                "They go round in circles; the furthest are:"
            }
        ),
    )?;
    let columns = [
        Column::named("node", "at"),
        Column::named("word", "after"),
        Column::new("path"),
        Column::named("needed", "needed next"),
    ];
    run.out.table(Some("stops"), &columns)?;
    for stop in &found.stops {
        let transitions = question.automaton.from(stop.state).iter();
        let needed: std::collections::BTreeSet<String> = transitions
            .map(|transition| {
                transition.spelled(|label| speller.typed_label(speller.label_name(label)))
            })
            .collect();
        let needed = Vec::from_iter(needed);
        let text = if needed.is_empty() {
            format!("nothing, but this is not {to}")
        } else {
            clipped(&needed.join("|"), 120).into()
        };
        run.out.row(&[
            speller.node(stop.node),
            speller.word(&stop.word),
            speller.path(&stop.path),
            Cell::rich(text, needed),
        ])?;
    }
    Ok(())
}

impl Slice {
    /// K in the units of the graph. A K between two units is rounded inwards, so its stripe is empty.
    pub(super) fn bounds(&self, reading: Reading) -> Result<Bounds> {
        let (floor, ceiling) =
            self.k
                .as_ref()
                .map_or((Natural::Infinite, Natural::Infinite), |k| {
                    let (digits, dropped) = k.shifted(reading.places);
                    let floor =
                        Natural::from(digits.parse::<num_bigint::BigUint>().unwrap_or_default());
                    (
                        floor.clone(),
                        if dropped == Dropped::Nothing {
                            floor
                        } else {
                            floor.next()
                        },
                    )
                });
        if reading.semiring == Semiring::Tropical
            && self.k.is_some()
            && ceiling.saturated() >= OVERFLOWED
        {
            return Err(ErrorKind::Weight
                .error(
                    "K overflows: the limit is 19 digits, decimal places included; `inf` takes in everything",
                )
                .at(&self.typed.span));
        }
        Ok(match self.kind {
            SliceKind::Inner => Bounds::at_most(floor),
            SliceKind::Outer => Bounds::at_least(ceiling),
            SliceKind::Stripe => Bounds {
                least: ceiling,
                most: floor,
            },
        })
    }

    pub(super) fn in_words(&self, semiring: Semiring) -> String {
        let (k, relation) = (
            clipped(&self.typed.text, 40),
            ["at most", "at least", "exactly"][self.kind as usize],
        );
        match semiring {
            Semiring::Boolean => {
                format!("words weighing {relation} {k}, where each weighs true, or 1")
            }
            Semiring::Tropical => format!("words costing {relation} {}", grouped(k)),
            Semiring::Fuzzy => format!("words needing a clearance of {relation} {}", grouped(k)),
            Semiring::Multiplicity => format!("words spelled by {relation} {}", counted(k, "path")),
        }
    }
}
