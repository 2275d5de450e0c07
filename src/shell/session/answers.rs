//! `ans` and `count`.

use super::question::{Question, Runs};
use super::{Cell, Column, Run, Session, Tone};
use crate::engine::algebra::Natural;
use crate::engine::answer::{Ends, Rows, Summary, answers};
use crate::engine::query::Expr;
use crate::shell::syntax::EndTerms;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::text::counted;

impl Session {
    pub(super) fn ans(
        &mut self,
        query: Option<&Expr>,
        ends: &EndTerms,
        limit: Option<usize>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let question = self.ask(query, None, ends, Runs::Any, run)?;
        let (speller, limit) = (&question.speller, self.row_limit(limit, run) as u64);
        run.out.table(
            Some("rows"),
            &["source", "target", "weight"].map(Column::new),
        )?;
        let (mut found, mut weight) = (0, (Natural::Infinite, "inf".to_owned()));
        answers(question.view(), question.ends, run.budget, &mut |Rows(
            rows,
        )| {
            for same in rows[..rows
                .len()
                .min((limit - found).try_into().unwrap_or(usize::MAX))]
                .chunk_by(|a, b| a.source == b.source)
            {
                let source = speller.node_name(same[0].source);
                for answer in same {
                    if answer.weight != weight.0 {
                        weight.0 = answer.weight.clone();
                        question
                            .reading
                            .weight(answer.weight.clone())?
                            .write_over(&mut weight.1);
                    }
                    run.budget.spend(8)?;
                    run.out.row(&[
                        Cell::text(&*source),
                        speller.node(answer.target),
                        Cell::Amount(weight.1.as_str().into()),
                    ])?;
                }
            }
            found += rows.len() as u64;
            Ok(found <= limit)
        })?;

        let is_all_pairs = question.ends.source.or(question.ends.target).is_none();
        let total = match found > limit && is_all_pairs {
            false => Some(found),
            // Someone at a screen wants to know how many there are, if that is quick to find out.
            true if run.out.is_on_screen() => {
                run.out.say(Tone::Note, "")?;
                run.budget
                    .timed(|budget| summary(&question, budget))?
                    .map(|summary| summary.total)
            }
            true => None,
        };
        run.out.field("total", total.into())?;
        match (total, question.ends) {
            (
                Some(0),
                Ends {
                    source: Some(_),
                    target: Some(_),
                },
            ) => run
                .out
                .say(Tone::Note, "No answer; `why` shows where the paths stop."),
            (Some(0), _) => run.out.say(Tone::Note, "No answers."),
            (Some(total), _) => run
                .out
                .say(Tone::Note, &format!("{}.", counted(total, "answer")))
                .and_then(|()| run.left_out(total.saturating_sub(limit))),
            (None, _) => run.out.say(
                Tone::Note,
                "More rows follow; `limit all` shows them, and `count` counts them.",
            ),
        }?;
        self.note_ends(&question);
        Ok(())
    }

    pub(super) fn count(
        &mut self,
        query: Option<&Expr>,
        ends: &EndTerms,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let question = self.ask(query, None, ends, Runs::Any, run)?;
        let Summary { total, range } = summary(&question, run.budget)?;
        let weights = range
            .map(|(least, most)| {
                question
                    .reading
                    .weight(least)
                    .and_then(|least| Ok([least, question.reading.weight(most)?]))
            })
            .transpose()?;
        run.out
            .fact(Column::named("total", "answers"), Cell::Integer(total))?;
        for (place, (key, heading)) in [("min", "least weight"), ("max", "greatest weight")]
            .into_iter()
            .enumerate()
        {
            match &weights {
                Some(weights) if question.reading.semiring != crate::Semiring::Boolean => {
                    run.out
                        .fact(Column::named(key, heading), Cell::amount(&weights[place]))?
                }
                _ => run.out.field(
                    key,
                    weights
                        .as_ref()
                        .map(|weights| weights[place].to_string())
                        .into(),
                )?,
            }
        }
        self.note_ends(&question);
        Ok(())
    }

    /// With both ends fixed, a pair has been asked about.
    fn note_ends(&mut self, question: &Question) {
        if let Ends {
            source: Some(source),
            target: Some(target),
        } = question.ends
        {
            self.remember_pair(question, [source, target], false);
        }
    }
}

fn summary(question: &Question, budget: &Budget) -> Result<Summary> {
    let mut all = Summary::default();
    answers(question.view(), question.ends, budget, &mut |batch| {
        all.absorb(batch);
        Ok(true)
    })?;
    Ok(all)
}
