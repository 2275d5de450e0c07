//! An edge table behind the PostgreSQL protocol, read with plain SQL in one read-only transaction a command.

use std::time::Duration;

use postgres::Client;
use postgres::fallible_iterator::FallibleIterator;
use postgres::types::Type;

use super::connection::{explained, wait_for};
use super::postgres_url::Server;
use super::{FetchedEdge, Labels, Options, Store};
use crate::engine::graph::{DEFAULT_LABEL, Role};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{some_of, suggestion};

const ROLES: [&str; 4] = ["source", "label", "target", "weight"];
const BEGIN: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY";

pub struct Table {
    server: Server,
    timeout: Duration,
    /// As given, and quoted for SQL.
    name: String,
    quoted_name: String,
    columns: [Option<Column>; 4],
    /// `None` before the first request and after a failed one.
    client: Option<Client>,
    in_transaction: bool,
    requests: u64,
}

#[derive(Debug, Clone)]
struct Column {
    quoted_name: String,
    kind: Type,
}

impl Column {
    /// The condition that the column is among the names in a parameter. The cast is on the parameter's
    /// side where the type is a usual one for keys, so that an index on the column can serve.
    fn is_among(&self, parameter: usize) -> String {
        let name = &self.quoted_name;
        match self.kind {
            Type::INT2 | Type::INT4 | Type::INT8 => {
                format!("{name} = ANY(${parameter}::text[]::int8[])")
            }
            Type::UUID => format!("{name} = ANY(${parameter}::text[]::uuid[])"),
            _ => format!("{name}::text = ANY(${parameter}::text[])"),
        }
    }

    /// Only the names that are the text of a value of this column; the others match nothing.
    fn possible(&self, names: &[&str]) -> Vec<String> {
        let is_uuid = |name: &str| {
            name.split('-').map(str::len).eq([8, 4, 4, 4, 12])
                && name
                    .bytes()
                    .all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f' | b'-'))
        };
        let is_possible = |name: &&&str| match self.kind {
            Type::INT2 | Type::INT4 | Type::INT8 => name
                .parse::<i64>()
                .is_ok_and(|number| number.to_string() == **name),
            Type::UUID => is_uuid(name),
            _ => !name.contains('\0'),
        };
        names
            .iter()
            .filter(is_possible)
            .map(|name| (*name).to_owned())
            .collect()
    }
}

fn quoted(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\""))
}

fn failure(fault: postgres::Error) -> Error {
    match fault.as_db_error() {
        Some(refusal) if refusal.severity() == "ERROR" => {
            ErrorKind::Remote.error(format!("the database says: {}", refusal.message()))
        }
        _ => ErrorKind::Remote.error(format!(
            "the connection failed ({}); the next command connects again",
            explained(&fault)
        )),
    }
}

impl Table {
    pub fn open(url: &str, options: &Options, budget: &Budget) -> Result<Self> {
        let timeout = options.timeout;
        let chosen = ROLES.map(|role| options.get(role).map(str::to_owned));
        let name = options.get("table").unwrap_or("edges").to_owned();
        let quoted_name = name
            .splitn(2, '.')
            .map(quoted)
            .collect::<Vec<_>>()
            .join(".");
        let server = Server::from_url(url, timeout)?;
        let mut table = Self {
            server,
            timeout,
            name,
            quoted_name,
            columns: Default::default(),
            client: None,
            in_transaction: false,
            requests: 0,
        };
        let sql = format!("SELECT * FROM {} LIMIT 0", table.quoted_name);
        let present: Vec<(String, Type)> = table.request(budget, move |client, _| {
            Ok(client
                .prepare(&sql)
                .map_err(failure)?
                .columns()
                .iter()
                .map(|column| (column.name().to_owned(), column.type_().clone()))
                .collect())
        })?;
        table.end_command();
        for (place, (role, chosen)) in ROLES.into_iter().zip(chosen).enumerate() {
            let wanted = chosen.as_deref().unwrap_or(role);
            let exact = present.iter().find(|column| column.0 == wanted);
            let is_optional = place % 2 == 1
                && chosen
                    .as_deref()
                    .is_none_or(|name| name.eq_ignore_ascii_case("none"));
            match exact.or_else(|| {
                present
                    .iter()
                    .find(|column| column.0.eq_ignore_ascii_case(wanted))
            }) {
                Some((name, kind)) => {
                    table.columns[place] = Some(Column {
                        quoted_name: quoted(name),
                        kind: kind.clone(),
                    })
                }
                None if is_optional => {}
                None => {
                    let names = || present.iter().map(|column| column.0.as_str());
                    let advice = format!(
                        "name one of {} with {role}={}",
                        some_of(names(), 20),
                        suggestion(wanted, names())
                    );
                    return Err(ErrorKind::Name.error(format!(
                        "the table {} has no column `{wanted}`; {advice}",
                        table.name
                    )));
                }
            }
        }
        Ok(table)
    }

    /// Runs `work` in the command's transaction. After any failure the connection is given up.
    fn request<T: Send + 'static>(
        &mut self,
        budget: &Budget,
        work: impl FnOnce(&mut Client, &Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (old, server, in_transaction) = (
            self.client.take(),
            self.server.clone(),
            std::mem::take(&mut self.in_transaction),
        );
        let (cancel, tls) = (std::sync::mpsc::channel(), self.server.tls.clone());
        self.requests += 1;
        let outcome = wait_for(self.timeout, budget, move |budget| {
            // A connection that was lost between commands is no reason to fail this one.
            let mut client = match old.and_then(|mut client| {
                (in_transaction || client.batch_execute(BEGIN).is_ok()).then_some(client)
            }) {
                Some(client) => client,
                None => {
                    let mut client = server.config.connect(server.tls).map_err(failure)?;
                    client.batch_execute(BEGIN).map_err(failure)?;
                    client
                }
            };
            let _ = cancel.0.send(client.cancel_token());
            Ok((work(&mut client, budget)?, client))
        });
        match outcome {
            Ok((reply, client)) => {
                (self.client, self.in_transaction) = (Some(client), true);
                Ok(reply)
            }
            Err(error) => {
                if let Ok(token) = cancel.1.try_recv() {
                    std::thread::spawn(move || token.cancel_query(tls).is_ok());
                }
                Err(error.within(self.server.describe()))
            }
        }
    }

    /// Every parameter is a list of texts, and every column of the reply a text.
    fn select(
        &mut self,
        sql: String,
        parameters: Vec<Vec<String>>,
        budget: &Budget,
    ) -> Result<Vec<Vec<Option<String>>>> {
        self.request(budget, move |client, budget| {
            let typed = parameters.iter().map(|names| (names, Type::TEXT_ARRAY));
            let (mut reply, mut rows) = (
                client.query_typed_raw(&sql, typed).map_err(failure)?,
                Vec::new(),
            );
            while let Some(row) = reply.next().map_err(failure)? {
                budget.spend(16)?;
                rows.push(
                    (0..row.len())
                        .map(|column| row.try_get(column))
                        .collect::<Result<_, _>>()
                        .map_err(failure)?,
                );
            }
            Ok(rows)
        })
    }
}

impl Store for Table {
    fn describe(&self) -> String {
        let columns = ROLES.iter().zip(&self.columns).map(|(role, column)| {
            format!(
                "{role}={}",
                column.as_ref().map_or("none", |column| &column.quoted_name)
            )
        });
        format!(
            "the table {} at {} ({})",
            self.name,
            self.server.describe(),
            columns.collect::<Vec<_>>().join(" ")
        )
    }

    fn batch_size(&self) -> usize {
        50_000
    }

    fn requests(&self) -> u64 {
        self.requests
    }

    fn find(
        &mut self,
        role: Role,
        names: &[String],
        _local: &str,
        budget: &Budget,
    ) -> Result<Vec<String>> {
        let places: &[usize] = if role == Role::Node { &[0, 2] } else { &[1] };
        let columns: Vec<Column> = places
            .iter()
            .filter_map(|&place| self.columns[place].clone())
            .collect();
        if columns.is_empty() {
            return Ok(names
                .iter()
                .filter(|name| *name == DEFAULT_LABEL)
                .cloned()
                .collect());
        }
        for (name, column) in names
            .iter()
            .flat_map(|name| columns.iter().map(move |column| (name, column)))
        {
            let sql = format!(
                "SELECT {}::text FROM {} WHERE {} LIMIT 1",
                column.quoted_name,
                self.quoted_name,
                column.is_among(1)
            );
            if !self
                .select(sql, vec![column.possible(&[name])], budget)?
                .is_empty()
            {
                return Ok(vec![name.clone()]);
            }
        }
        Ok(Vec::new())
    }

    fn edges(
        &mut self,
        nodes: &[&str],
        backward: bool,
        labels: &Labels<'_>,
        budget: &Budget,
    ) -> Result<Vec<FetchedEdge>> {
        let Some(near) = &self.columns[if backward { 2 } else { 0 }] else {
            return Ok(Vec::new());
        };
        let texts = self.columns.each_ref().map(|column| {
            column.as_ref().map_or("NULL::text".into(), |column| {
                format!("{}::text", column.quoted_name)
            })
        });
        let mut sql = format!(
            "SELECT {} FROM {} WHERE {}",
            texts.join(", "),
            self.quoted_name,
            near.is_among(1)
        );
        let (mut parameters, wants_unlabelled) = (
            vec![near.possible(nodes)],
            labels.names.contains(&DEFAULT_LABEL) != labels.excluded,
        );
        match &self.columns[1] {
            Some(label) => {
                let unlabelled = format!(
                    "{} {} IS {} NULL",
                    if wants_unlabelled { "OR" } else { "AND" },
                    label.quoted_name,
                    if wants_unlabelled { "" } else { "NOT" }
                );
                sql += &format!(
                    " AND ({} ({}) {unlabelled})",
                    if labels.excluded { "NOT" } else { "" },
                    label.is_among(2)
                );
                parameters.push(label.possible(&labels.names));
            }
            None if wants_unlabelled => {}
            None => return Ok(Vec::new()),
        }
        let rows = self.select(sql, parameters, budget)?;
        let edge = |row: Vec<Option<String>>| {
            let Ok([Some(source), label, Some(target), weight]) = <[_; 4]>::try_from(row) else {
                return Err(ErrorKind::Remote.error("a row's source or target is NULL"));
            };
            let place = format!("the weight of the edge from `{source}` to `{target}`");
            let (weight, rounded) = weight
                .map_or(Ok((Decimal::ONE, false)), |weight| Decimal::parse(&weight))
                .map_err(|error| error.within(place))?;
            Ok(FetchedEdge {
                names: [source, label.unwrap_or(DEFAULT_LABEL.into()), target],
                weight,
                rounded,
            })
        };
        rows.into_iter()
            .map(edge)
            .collect::<Result<_>>()
            .map_err(|error| error.within(&self.name))
    }

    fn is_rdf(&self) -> bool {
        false
    }

    fn end_command(&mut self) {
        if std::mem::take(&mut self.in_transaction)
            && let Some(mut client) = self.client.take()
        {
            let end = move |_: &Budget| {
                client
                    .batch_execute("ROLLBACK")
                    .map(|()| client)
                    .map_err(failure)
            };
            self.client = wait_for(Duration::from_secs(1), &Budget::default(), end).ok();
        }
    }
}
