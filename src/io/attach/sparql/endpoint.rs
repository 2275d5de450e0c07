//! An endpoint as a store of edges.
//!
//! The protocol has no way to say that a reply was capped, so each batch is counted first, and
//! paged if fewer rows come.

use std::collections::BTreeSet;

use super::queries;
use super::results::{RdfTerm, Solution};
use super::service::Service;
use crate::engine::graph::{Role, local_name};
use crate::io::attach::options::Options;
use crate::io::attach::remote;
use crate::io::attach::store::{EdgeEnd, FetchedEdge, Naming, Store, WantedLabels};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::support::text::grouped;

/// A query service whose default graph is read.
pub struct Endpoint {
    service: Service,
}

type Triple = [RdfTerm; 3];

impl Endpoint {
    /// Checks that the URL answers queries.
    pub fn open(url: &str, options: &Options, budget: &Budget) -> Result<Self> {
        let mut service = Service::new(url, options)?;
        service.select(queries::PROBE, budget)?;
        Ok(Self { service })
    }

    /// All the rows of a query for triples, or an error.
    fn all_triples(&mut self, select: &str, budget: &Budget) -> Result<BTreeSet<Triple>> {
        let expected = self.count(select, budget)?;
        if expected == 0 {
            return Ok(BTreeSet::new());
        }

        let mut triples = self.triples(select, budget)?;
        if (1..expected).contains(&triples.len()) {
            triples = self.paged_triples(select, triples.len(), expected, budget)?;
        }
        if triples.len() != expected {
            return Err(remote(format!(
                "the endpoint counts {} edges but sends {}, even in pages: it caps its replies, \
                 or its data is changing",
                grouped(expected),
                grouped(triples.len())
            )));
        }
        Ok(triples)
    }

    fn count(&mut self, select: &str, budget: &Budget) -> Result<usize> {
        let solutions = self.service.select(&queries::count(select), budget)?;
        if let Some(solution) = solutions.into_iter().next()
            && let Ok([RdfTerm::Literal { value, .. }]) = solution.into_terms(["n"])
            && let Ok(count) = value.trim().parse()
        {
            return Ok(count);
        }
        Err(remote(
            "the endpoint did not count the edges, so a whole reply cannot be told from \
             a capped one",
        ))
    }

    /// Stops at the first page that brings too little.
    fn paged_triples(
        &mut self,
        select: &str,
        page_size: usize,
        expected: usize,
        budget: &Budget,
    ) -> Result<BTreeSet<Triple>> {
        let mut triples = BTreeSet::new();
        for offset in (0..expected).step_by(page_size) {
            let page = self.triples(&queries::page(select, page_size, offset), budget)?;
            if page
                .iter()
                .flatten()
                .any(|term| matches!(term, RdfTerm::Blank(_)))
            {
                return Err(remote(
                    "the endpoint caps its replies, and blank nodes cannot be told apart \
                     across pages",
                ));
            }

            triples.extend(page);
            if triples.len() < expected.min(offset + page_size) {
                break;
            }
        }
        Ok(triples)
    }

    fn triples(&mut self, query: &str, budget: &Budget) -> Result<BTreeSet<Triple>> {
        let triple = |solution: Solution| solution.into_terms(["s", "p", "o"]);
        self.service
            .select(query, budget)?
            .into_iter()
            .map(triple)
            .collect()
    }
}

impl Store for Endpoint {
    fn describe(&self) -> String {
        format!("the SPARQL endpoint {}", self.service.place())
    }

    fn naming(&self) -> Naming {
        Naming::Rdf
    }

    fn batch_size(&self) -> usize {
        1000
    }

    fn requests(&self) -> u64 {
        self.service.requests()
    }

    fn find(
        &mut self,
        role: Role,
        names: &[String],
        local: &str,
        budget: &Budget,
    ) -> Result<Vec<String>> {
        for name in names {
            if let Some(query) = queries::occurrence(name, role)
                && !self.service.select(&query, budget)?.is_empty()
            {
                return Ok(vec![name.clone()]);
            }
        }
        if local.contains([':', '/', '#', '"']) {
            return Ok(Vec::new());
        }

        let mut found = BTreeSet::new();
        for solution in self
            .service
            .select(&queries::with_local_name(local, role), budget)?
        {
            if let [RdfTerm::Iri(iri)] = solution.into_terms(["x"])?
                && local_name(&iri) == Some(local)
            {
                found.insert(iri);
            }
        }
        Ok(found.into_iter().collect())
    }

    fn edges(
        &mut self,
        nodes: &[&str],
        end: EdgeEnd,
        labels: &WantedLabels<'_>,
        budget: &Budget,
    ) -> Result<Vec<FetchedEdge>> {
        let Some(select) = queries::triples(nodes, end, labels)? else {
            return Ok(Vec::new());
        };

        let edge = |[subject, predicate, object]: Triple| FetchedEdge {
            source: subject.into_name(),
            label: predicate.into_name(),
            target: object.into_name(),
            weight: Decimal::ONE,
            is_rounded: false,
        };
        Ok(self
            .all_triples(&select, budget)?
            .into_iter()
            .map(edge)
            .collect())
    }
}
