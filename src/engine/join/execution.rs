//! Running a plan: the rows of each part, and their combinations.

use std::marker::PhantomData;
use std::ops::ControlFlow;

use super::contract::Take;
use super::level::{BoundFactors, Flow, Level, MORE, Setup, Total};
use super::plan::{Part, Plan, PlanStep};
use super::shape::{JoinShape, inverses};
use super::table::RowTable;
use super::variables::Variables;
use super::witness::Witnesses;
use super::{Detail, JoinProblem, JoinRow, Joiner};
use crate::engine::algebra::{Algebra, Weight};
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// Joins in any semiring.
pub const fn joiner<A: Algebra>() -> &'static dyn Joiner {
    &JoinerIn::<A>(PhantomData)
}

struct JoinerIn<A>(PhantomData<fn() -> A>);

/// Receives a binding and its weight.
type Sink<'s, A> = dyn FnMut(&mut [NodeId], <A as Algebra>::Value) -> Flow + 's;

impl<A: Algebra> Joiner for JoinerIn<A> {
    fn list(
        &self,
        join: &JoinProblem<'_>,
        detail: Detail,
        limit: usize,
        budget: &Budget,
        take: &mut Take<'_>,
    ) -> Result<()> {
        if limit == 0 {
            return Ok(());
        }
        let inverses = inverses(join);
        let shape = JoinShape::new(join, &inverses, budget)?;
        let plan = plan::<A>(&shape);
        let mut witnesses = match detail {
            Detail::Nothing => None,
            Detail::Paths => Some(Witnesses::<A>::new(&shape, &inverses, &plan.order, budget)),
        };

        let reading = join.patterns[0].view.reading;
        let mut last_value = A::one();
        let mut weight: Weight = reading.weight::<A>(&last_value)?;
        let mut rows_left = limit;
        let mut sink = |binding: &mut [NodeId], value: A::Value| {
            if value != last_value {
                weight = reading.weight::<A>(&value)?;
                last_value = value;
            }
            let nodes = &binding[..join.returned];
            let paths = match &mut witnesses {
                Some(witnesses) => witnesses.paths(nodes, budget)?,
                None => &[],
            };

            let flow = take(JoinRow {
                nodes,
                weight: &weight,
                paths,
            })?;
            rows_left -= 1;
            Ok(if rows_left == 0 {
                ControlFlow::Break(())
            } else {
                flow
            })
        };
        list::<A>(&shape, &plan, limit, budget, &mut sink)
    }

    fn count(&self, join: &JoinProblem<'_>, budget: &Budget) -> Result<u64> {
        let inverses = inverses(join);
        let shape = JoinShape::new(join, &inverses, budget)?;
        let plan = plan::<A>(&shape);
        let setup = Setup::new(join, Total::Plus, budget);
        let binding = &mut shape.first_binding();
        if common_factor::<A>(&plan, setup, binding, budget)?.is_none() {
            return Ok(0);
        }

        let mut total = Some(1u64);
        for part in &plan.parts {
            let mut rows = 0;
            run::<A>(part, setup, binding, &A::one(), budget, &mut |_, _| {
                rows += 1;
                MORE
            })?;
            if rows == 0 {
                return Ok(0);
            }
            total = total.and_then(|total| total.checked_mul(rows));
        }
        total.ok_or_else(|| ErrorKind::Limit.error("the number of rows passes the limit of 2^64"))
    }
}

fn plan<'a, A: Algebra>(shape: &'a JoinShape<'a>) -> Plan<'a> {
    let pooled = if A::SELECTIVE {
        shape.poolable()
    } else {
        Variables::NONE
    };
    Plan::for_rows(shape, pooled)
}

/// The weight of the patterns that no returned variable bears on; `None` if it is zero.
fn common_factor<'a, A: Algebra>(
    plan: &Plan<'a>,
    setup: Setup<'a>,
    binding: &mut [NodeId],
    budget: &Budget,
) -> Result<Option<A::Value>> {
    BoundFactors::<A>::new(&plan.checks, &plan.sums, setup).times(A::one(), binding, budget)
}

/// Streams the first part. The others are found once, as far as `limit` rows could need them.
fn list<'a, A: Algebra>(
    shape: &JoinShape<'a>,
    plan: &Plan<'a>,
    limit: usize,
    budget: &Budget,
    sink: &mut Sink<'_, A>,
) -> Result<()> {
    let setup = Setup::new(shape.join, Total::Plus, budget);
    let binding = &mut shape.first_binding();
    let Some(factor) = common_factor::<A>(plan, setup, binding, budget)? else {
        return Ok(());
    };
    let Some((first, others)) = plan.parts.split_first() else {
        return sink(binding, factor).map(drop);
    };
    if others.is_empty() {
        return run::<A>(first, setup, binding, &factor, budget, sink);
    }

    let mut tables = Vec::new();
    for part in others {
        let mut table = RowTable::<A>::new(part.returned.clone());
        let mut keep = |binding: &mut [NodeId], weight| {
            table.add(binding, weight, budget)?;
            if table.len() < limit {
                MORE
            } else {
                Ok(ControlFlow::Break(()))
            }
        };
        run::<A>(part, setup, binding, &A::one(), budget, &mut keep)?;
        if table.len() == 0 {
            return Ok(());
        }
        tables.push(table);
    }

    let mut extend =
        |binding: &mut [NodeId], weight| combine(&tables, binding, weight, budget, sink);
    run::<A>(first, setup, binding, &factor, budget, &mut extend)
}

/// Extends a binding by each combination of a row from every table.
fn combine<A: Algebra>(
    tables: &[RowTable<A>],
    binding: &mut [NodeId],
    weight: A::Value,
    budget: &Budget,
    sink: &mut Sink<'_, A>,
) -> Flow {
    let Some((table, others)) = tables.split_first() else {
        return sink(binding, weight);
    };
    for row in 0..table.len() {
        let product = A::times(&weight, table.load(row, binding));
        budget.spend(A::effort(&product))?;
        if combine(others, binding, product, budget, sink)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    MORE
}

/// Hands each row of a part to `sink` once, with its weight times `factor`.
fn run<'a, A: Algebra>(
    part: &Part<'a>,
    setup: Setup<'a>,
    binding: &mut [NodeId],
    factor: &A::Value,
    budget: &Budget,
    sink: &mut Sink<'_, A>,
) -> Result<()> {
    let head = &mut levels::<A>(&part.head, setup);
    if part.stages.is_empty() {
        return descend(head, binding, factor.clone(), budget, sink).map(drop);
    }

    let mut merger = Merger::<A>::new(part, setup);
    let mut merge = |binding: &mut [NodeId], weight| merger.run(binding, weight, budget, sink);
    descend(head, binding, factor.clone(), budget, &mut merge).map(drop)
}

fn levels<'a, A: Algebra>(steps: &[PlanStep<'a>], setup: Setup<'a>) -> Vec<Level<'a, A>> {
    steps.iter().map(|step| Level::new(step, setup)).collect()
}

/// Extends a binding in every way that the levels allow, depth first.
fn descend<A: Algebra>(
    levels: &mut [Level<'_, A>],
    binding: &mut [NodeId],
    weight: A::Value,
    budget: &Budget,
    sink: &mut Sink<'_, A>,
) -> Flow {
    match levels {
        [] => sink(binding, weight),
        [last] => last.each(binding, &weight, budget, sink),
        [first, rest @ ..] => first.each(binding, &weight, budget, |binding, weight| {
            descend(rest, binding, weight, budget, sink)
        }),
    }
}

/// The stages and the tail of a part.
struct Merger<'a, A: Algebra> {
    stages: Vec<Vec<Level<'a, A>>>,
    /// The rows before each stage, and after the last.
    tables: Vec<RowTable<A>>,
    tail: Vec<Level<'a, A>>,
    sorted_rows: Vec<usize>,
}

impl<'a, A: Algebra> Merger<'a, A> {
    fn new(part: &Part<'a>, setup: Setup<'a>) -> Self {
        let mut stages = Vec::new();
        let mut tables = vec![RowTable::new(Vec::new())];
        for stage in &part.stages {
            stages.push(levels(&stage.steps, setup));
            tables.push(RowTable::new(stage.kept.clone()));
        }
        Self {
            stages,
            tables,
            tail: levels(&part.tail, setup),
            sorted_rows: Vec::new(),
        }
    }

    /// Hands on the rows that extend one binding of the head.
    fn run(
        &mut self,
        binding: &mut [NodeId],
        weight: A::Value,
        budget: &Budget,
        sink: &mut Sink<'_, A>,
    ) -> Flow {
        let (mut before, later) = self.tables.split_first_mut().expect("it has a first table");
        before.add(binding, weight, budget)?;

        for (levels, after) in self.stages.iter_mut().zip(later) {
            let mut merge = |binding: &mut [NodeId], weight| {
                after.add(binding, weight, budget)?;
                MORE
            };
            for row in 0..before.len() {
                let weight = before.load(row, binding).clone();
                let _ = descend(levels, binding, weight, budget, &mut merge)?;
            }
            before.clear();
            before = after;
        }

        let mut flow = ControlFlow::Continue(());
        before.sort_into(&mut self.sorted_rows);
        for &row in &self.sorted_rows {
            budget.spend(1)?;
            let weight = before.load(row, binding).clone();
            flow = descend(&mut self.tail, binding, weight, budget, sink)?;
            if flow.is_break() {
                break;
            }
        }
        before.clear();
        Ok(flow)
    }
}
