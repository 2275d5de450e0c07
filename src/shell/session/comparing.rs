//! `compare`, `assert` and `classes`.

use serde_json::{Value, json};

use super::question::{Question, Reasons, Runs};
use super::reasons::RAISE_BUDGET;
use super::{Cell, Column, Run, Session, Tone};
use crate::engine::answer::{Answer, Rows, answers};
use crate::engine::compare::{
    Aligned, Classes, Outcome, Side, Verdict, classes, compare, side_by_side,
};
use crate::engine::product::Product;
use crate::engine::reason::Count;
use crate::shell::syntax::{EndTerms, Pair};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{counted, grouped, some_of, spell_node};

/// Ordering the classes looks at every two of them.
const MAX_CLASSIFIED: usize = 10_000;

/// Answers grouped by their reasons.
pub(super) struct Classified {
    pub question: Question,
    pub answers: Vec<Answer>,
    pub classes: Classes,
}

impl Classified {
    /// The first few pairs of a class; with one end fixed, only their other ends.
    pub fn members(&self, class: usize, most: usize) -> String {
        let (speller, ends) = (&self.question.speller, self.question.ends);
        let name = |&member: &usize| match (
            &self.answers[member],
            ends.source.is_some(),
            ends.target.is_some(),
        ) {
            (answer, true, false) => speller.node_name(answer.target).into(),
            (answer, false, true) => speller.node_name(answer.source).into(),
            (answer, ..) => speller.pair([answer.source, answer.target]),
        };
        some_of(self.classes.members[class].iter().map(name), most)
    }
}

impl Session {
    pub(super) fn compare(
        &mut self,
        [left, right]: [Pair; 2],
        claimed: Option<Verdict>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        // The left pair goes last, so that it is the one that later commands fall back on.
        let right = self.reasons(Some(right), Runs::Any, run)?;
        let left = self.reasons(Some(left), Runs::Any, run)?;
        let aligned = Aligned::new(
            [&left, &right].map(|side| Side {
                graph: side.question.graph(),
                product: &side.product,
            }),
            run.budget,
        )?;
        let outcomes = compare(&aligned, run.budget)?;
        let (verdict, in_two_graphs) = (
            Verdict::of(&outcomes),
            left.question.graph_name != right.question.graph_name,
        );
        let names = [&left, &right].map(|side| {
            if in_two_graphs {
                format!(
                    "{} in {}",
                    side.name(),
                    spell_node(&side.question.graph_name)
                )
            } else {
                side.name()
            }
        });
        let comparison = Comparison {
            left: &left,
            aligned: &aligned,
            outcomes: &outcomes,
            names: &names,
        };
        let rows = [comparison.direction(0, run)?, comparison.direction(1, run)?];

        let (is_confirmed, sentence) = (claimed == Some(verdict), comparison.sentence(verdict));
        run.out.say(
            Tone::Headline,
            &if is_confirmed {
                format!("✓ {sentence}")
            } else {
                sentence
            },
        )?;
        run.out.field("verdict", verdict.name().into())?;
        run.out
            .field("cached", (left.cached && right.cached).into())?;
        for (key, (_, json)) in ["forward", "backward"].into_iter().zip(&rows) {
            run.out.field(key, json.clone())?;
        }
        if is_confirmed {
            return Ok(());
        }
        let has_witness = outcomes
            .iter()
            .any(|outcome| outcome.holds() == Some(false));
        let headings = [
            "claim",
            "holds",
            "witness or proof",
            "left",
            "right",
            "path",
        ];
        let width = if has_witness { headings.len() } else { 3 };
        run.out
            .table(None, &headings.map(Column::for_people)[..width])?;
        rows.iter()
            .try_for_each(|(cells, _)| run.out.row(&cells[..width]))?;
        run.out.say(
            Tone::Note,
            &format!(
                "≽ is \"the same or stronger on every word\", {}.",
                left.question.setting()
            ),
        )?;
        if run.out.is_prose()
            && aligned.reading().semiring.smaller_is_stronger()
            && claimed.is_none()
        {
            comparison.stripes(run)?;
        }
        if verdict == Verdict::Unknown {
            self.warnings
                .push(format!("the search ran out; {RAISE_BUDGET}"));
        }
        claimed.map_or(Ok(()), |claimed| {
            Err(ErrorKind::Assertion.error(format!(
                "asserted {claimed}, but the verdict is {verdict}{}",
                comparison.evidence(&rows)
            )))
        })
    }

    pub(super) fn assert_answer(
        &mut self,
        pair: Option<Pair>,
        claimed: bool,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let reasons = self.reasons(pair, Runs::Any, run)?;
        let fact = format!(
            "{} is {} answer {}",
            reasons.name(),
            if reasons.is_answer() { "an" } else { "no" },
            reasons.question.setting()
        );
        run.out.field("answer", reasons.is_answer().into())?;
        if reasons.is_answer() == claimed {
            return reasons
                .identify(run)
                .and_then(|()| run.out.say(Tone::Headline, &format!("✓ {fact}.")));
        }
        self.explain(&reasons, 3, run)?;
        Err(ErrorKind::Assertion.error(format!(
            "asserted {} answer, but {fact}",
            if claimed { "an" } else { "no" }
        )))
    }

    pub(super) fn classify(&mut self, ends: &EndTerms, run: &Run<'_>) -> Result<Classified> {
        let (question, mut found) = (self.ask(None, None, ends, Runs::Any, run)?, Vec::new());
        answers(question.view(), question.ends, run.budget, &mut |Rows(
            rows,
        )| {
            found.extend(rows);
            Ok(found.len() <= MAX_CLASSIFIED)
        })?;
        if found.len() > MAX_CLASSIFIED {
            let limit = grouped(MAX_CLASSIFIED);
            return Err(ErrorKind::Limit.error(format!("the answers pass the limit of {limit} for `classes`; fix an end with `from` or `to`, or narrow the query")));
        }
        let products = found
            .iter()
            .map(|answer| Product::build(question.view(), answer.source, answer.target, run.budget))
            .collect::<Result<Vec<_>>>()?;
        let classes = classes(
            &products
                .iter()
                .map(|product| &product.automaton)
                .collect::<Vec<_>>(),
            run.budget,
        )?;
        if !classes.undecided.is_empty() {
            let open = some_of(
                classes
                    .undecided
                    .iter()
                    .map(|(a, b)| format!("{} ≽ {}", a + 1, b + 1)),
                8,
            );
            self.warnings.push(format!(
                "undecided between classes, which therefore stay apart: {open}; {RAISE_BUDGET}"
            ));
        }
        Ok(Classified {
            question,
            answers: found,
            classes,
        })
    }

    pub(super) fn classes(
        &mut self,
        ends: &EndTerms,
        limit: Option<usize>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let classified = self.classify(ends, run)?;
        let Classified {
            question,
            answers,
            classes,
        } = &classified;
        let weights = classes
            .members
            .iter()
            .map(|members| question.reading.weight(answers[members[0]].weight.clone()))
            .collect::<Result<Vec<_>>>()?;
        let found = format!(
            "{} in {} of equal reasons",
            counted(answers.len(), "answer"),
            counted(classes.members.len(), "class")
        );
        run.out.say(
            Tone::Headline,
            &format!("{found} {}, the stronger first.", question.setting()),
        )?;
        let numbers = |classes: &[usize]| classes.iter().map(|class| class + 1).collect::<Vec<_>>();
        let rows =
            classes
                .members
                .iter()
                .zip(weights)
                .enumerate()
                .map(|(class, (members, weight))| {
                    let pairs = members.iter().map(|&member| {
                        json!(
                            [answers[member].source, answers[member].target]
                                .map(|node| question.graph().nodes.get(node))
                        )
                    });
                    let below = some_of(numbers(&classes.directly_below(class)).into_iter(), 6);
                    [
                        Cell::count(class + 1),
                        Cell::count(members.len()),
                        Cell::rich(classified.members(class, 5), pairs.collect::<Value>()),
                        Cell::amount(weight),
                        Cell::rich(below, numbers(&classes.stronger_than[class])),
                    ]
                });
        let heading = [["pairs", "sources"], ["targets", "pairs"]]
            [usize::from(question.ends.source.is_some())]
            [usize::from(question.ends.target.is_some())];
        let columns = [
            Column::new("class"),
            Column::new("size"),
            Column::named("pairs", heading),
            Column::new("weight"),
            Column::named("stronger_than", "directly above"),
        ];
        run.rows(
            columns,
            classes.members.len(),
            self.row_limit(limit, run),
            rows,
        )?;
        run.out.field(
            "undecided",
            classes
                .undecided
                .iter()
                .map(|(a, b)| json!([a + 1, b + 1]))
                .collect(),
        )
    }
}

/// A finished comparison, ready to be worded.
struct Comparison<'a> {
    left: &'a Reasons,
    aligned: &'a Aligned<'a>,
    outcomes: &'a [Outcome; 2],
    names: &'a [String; 2],
}

type DirectionRow = ([Cell<'static>; 6], Value);

impl Comparison<'_> {
    fn sentence(&self, verdict: Verdict) -> String {
        let [left, right] = self.names;
        match (verdict, self.outcomes.each_ref().map(Outcome::holds)) {
            (Verdict::Equal, _) => {
                format!("{left} and {right} are equal: they have exactly the same reasons.")
            }
            (Verdict::Stronger, _) => format!("{left} has stronger reasons than {right}."),
            (Verdict::Weaker, _) => format!("{left} has weaker reasons than {right}."),
            (Verdict::Incomparable, _) => {
                format!("{left} and {right} are incomparable: each is stronger on some word.")
            }
            (Verdict::Unknown, known) => {
                let choices = match known {
                    [Some(true), _] => "equal to or stronger than",
                    [Some(false), _] => "weaker than or incomparable with",
                    [_, Some(true)] => "equal to or weaker than",
                    [_, Some(false)] => "stronger than or incomparable with",
                    _ => return format!("It is unknown how {left} and {right} compare."),
                };
                format!("The verdict is unknown: {left} is either {choices} {right}.")
            }
        }
    }

    /// The claim that `side` is the same or stronger: its row, and its JSON.
    fn direction(&self, side: usize, run: &Run<'_>) -> Result<DirectionRow> {
        let (outcome, speller) = (&self.outcomes[side], &self.left.question.speller);
        let mut cells: [Cell<'static>; 6] = std::array::from_fn(|_| Cell::null());
        cells[0] = Cell::text(["left ≽ right", "right ≽ left"][side]);
        cells[1] = Cell::truth(outcome.holds());
        let json = match outcome {
            Outcome::Holds { method } => {
                cells[2] = Cell::text(*method);
                json!({"holds": true, "method": method})
            }
            Outcome::Fails {
                method,
                word,
                weights,
            } => {
                let [left, right] = [side, 1 - side]
                    .map(|place| self.aligned.reading().weight(weights[place].clone()));
                let (left, right) = (left?.to_string(), right?.to_string());
                let (letters, path) = (
                    speller.word_over(word, &|letter| self.aligned.label(letter)),
                    speller.path_of_names(&self.aligned.path(1 - side, word, run.budget)?),
                );
                cells[2..].clone_from_slice(&[
                    letters.clone(),
                    Cell::amount(&left),
                    Cell::amount(&right),
                    path.clone(),
                ]);
                json!({"holds": false, "method": method, "witness": {"word": letters.into_json(), "left": left, "right": right, "path": path.into_json()}})
            }
            Outcome::Unknown(known) => {
                let supports = if known.supports_included {
                    "it has every word of the other"
                } else {
                    "it may lack a word of the other"
                };
                let method = format!(
                    "{supports}, and no word of under {} refutes it",
                    counted(known.no_witness_below, "letter")
                );
                cells[2] = Cell::text(method.clone());
                json!({"holds": null, "method": method, "supports_included": known.supports_included, "no_witness_below": known.no_witness_below})
            }
        };
        Ok((cells, json))
    }

    /// The witnesses and open claims, for the message of a failed `assert`.
    fn evidence(&self, rows: &[DirectionRow; 2]) -> String {
        let clause = |(outcome, (cells, _)): (&Outcome, &DirectionRow)| match outcome {
            Outcome::Holds { .. } => String::new(),
            Outcome::Fails { .. } => format!(
                "; {} weighs {} on the left and {} on the right",
                crate::support::text::clipped(&cells[2].plain(), 120),
                cells[3].plain(),
                cells[4].plain()
            ),
            Outcome::Unknown(_) => {
                format!("; {} is undecided: {}", cells[0].plain(), cells[2].plain())
            }
        };
        self.outcomes.iter().zip(rows).map(clause).collect()
    }

    fn stripes(&self, run: &mut Run<'_>) -> Result<()> {
        let rows = side_by_side(self.aligned.automata(), self.outcomes, run.budget)?;
        if rows.is_empty() {
            return Ok(());
        }
        run.out.say(
            Tone::Plain,
            "The first stripes, and whether one side's inner sphere includes the other's (Theorem 1):",
        )?;
        run.out.table(
            None,
            &[
                "weight",
                "left words",
                "right words",
                "left ⊇ right",
                "right ⊇ left",
            ]
            .map(Column::for_people),
        )?;
        for row in rows {
            let Ok(weight) = self.aligned.reading().weight(row.weight) else {
                break;
            };
            let [left, right] = row.counts.each_ref().map(Count::brief_cell);
            let [forward, backward] = row.includes.map(|includes| {
                Cell::text(includes.map_or("?", |includes| if includes { "✓" } else { "✗" }))
            });
            run.out
                .row(&[Cell::amount(weight), left, right, forward, backward])?;
        }
        Ok(())
    }
}
