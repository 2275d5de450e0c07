//! The grammar of commands.

use std::time::Duration;

use nom::bytes::complete::take_while1;
use nom::combinator::rest;

use super::catalog::{COMMANDS, SETTINGS, SUBJECTS, entry};
use super::command::{Command, EndTerms, Pair, Request, Setting, Slice, SliceKind, Subject};
use super::tokens::{node, option_name, word};
use crate::engine::compare::Verdict;
use crate::engine::graph::Term;
use crate::engine::query::Expr;
use crate::engine::query::parse::tokens::{keyword, label};
use crate::engine::query::parse::{Cursor, query, starts_step};
use crate::io::LoadOptions;
use crate::support::decimal::{Decimal, Numeral};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, is_iri_char, is_label_char, suggestion};

pub fn parse_statement(text: &str) -> Result<Request> {
    let mut cursor = Cursor::new(text);
    let start = cursor;
    let typed = cursor
        .take(take_while1(|c: char| c.is_alphanumeric() || c == '_'))
        .unwrap_or("");
    let Some(entry) = entry(typed) else {
        let near = suggestion(typed, COMMANDS.iter().map(|entry| entry.name));
        let advice = if near.is_empty() {
            "; `help` lists the commands"
        } else {
            &near
        };
        return Err(start.error(format!(
            "`{}` is not a command{advice}",
            clipped(start.next_token(), 40)
        )));
    };
    let request = match entry.name {
        "source" => Request::Source(cursor.expect(word, "a script")?),
        "tutorial" => Request::Tutorial,
        "help" => Request::Help(cursor.term(word)),
        "quit" => Request::Quit,
        name => Request::Session(Box::new(command(name, &mut cursor, text)?)),
    };
    if cursor.is_at_end() {
        return Ok(request);
    }
    Err(cursor.error(format!(
        "`{}` was not expected here; the form is `{}`",
        clipped(cursor.next_token(), 40),
        entry.usage
    )))
}

fn command(name: &str, cursor: &mut Cursor<'_>, text: &str) -> Result<Command> {
    let graph_name = |cursor: &mut Cursor<'_>| cursor.expect(node, "a graph's name");
    Ok(match name {
        "load" => load(cursor, text)?,
        "attach" => attach(cursor)?,
        "edge" => Command::Edge {
            names: edge(cursor)?,
            weight: weight(cursor)?,
        },
        "remove" => Command::Remove {
            names: edge(cursor)?,
            weight: weight(cursor)?.map(|weight| weight.0),
        },
        "new" => Command::New {
            name: graph_name(cursor)?,
            from: cursor
                .keyword("from")
                .then(|| graph_name(cursor))
                .transpose()?,
        },
        "use" => Command::Use(graph_name(cursor)?),
        "drop" => Command::Drop(graph_name(cursor)?),
        "graphs" => Command::Graphs,
        "info" => Command::Info,
        "labels" => Command::Labels {
            limit: limit(cursor)?,
        },
        "nodes" => Command::Nodes {
            containing: optional_node(cursor),
            limit: limit(cursor)?,
        },
        "edges" => Command::Edges {
            node: optional_node(cursor),
            limit: limit(cursor)?,
        },
        "save" => Command::Save(cursor.expect(word, "a file")?),
        "prefix" => Command::Prefix(optional(cursor, prefix)?),
        "semiring" => Command::Semiring(
            cursor
                .term(node)
                .map(|name| {
                    name.text
                        .parse()
                        .map_err(|error: Error| error.at(&name.span))
                })
                .transpose()?,
        ),
        "weights" => Command::Weights(optional(cursor, switch)?),
        "let" => Command::Let(optional(cursor, definition)?),
        "query" => Command::Query(optional(cursor, query)?),
        "ans" | "count" => {
            let query = (!cursor.is_at_end() && !cursor.sees(&["from", "to", "limit"]))
                .then(|| query(cursor))
                .transpose()?;
            let (ends, limit) = ends(cursor, name == "ans")?;
            if name == "ans" {
                Command::Ans { query, ends, limit }
            } else {
                Command::Count { query, ends }
            }
        }
        "why" => Command::Why {
            pair: optional_pair(cursor)?,
            limit: limit(cursor)?,
        },
        "weight" => word_weight(cursor)?,
        "sphere" | "stripe" => Command::Sphere {
            slice: slice(cursor, name)?,
            pair: optional_pair(cursor)?,
            limit: limit(cursor)?,
        },
        "stripes" => Command::Stripes {
            pair: optional_pair(cursor)?,
            limit: limit(cursor)?,
        },
        "bounded" => Command::Bounded(optional_pair(cursor)?),
        "compare" => Command::Compare {
            pairs: Box::new([pair(cursor)?, pair(cursor)?]),
            claimed: None,
        },
        "assert" => assertion(cursor)?,
        "classes" => ends(cursor, true).map(|(ends, limit)| Command::Classes { ends, limit })?,
        "paths" => {
            let pair = optional_pair(cursor)?;
            let (simple, limit) = (cursor.keyword("simple"), limit(cursor)?);
            Command::Paths {
                pair,
                simple: simple || cursor.keyword("simple"),
                limit,
            }
        }
        "how" => Command::How(optional_pair(cursor)?),
        "lineage" => Command::Lineage {
            pair: optional_pair(cursor)?,
            limit: limit(cursor)?,
        },
        "show" => Command::Show {
            subject: subject(cursor)?,
            limit: limit(cursor)?,
        },
        "draw" => drawing(cursor, text)?,
        "cache" => Command::Cache {
            clear: cursor.keyword("clear"),
        },
        "set" => Command::Set(optional(cursor, setting)?),
        "echo" => {
            let mut ahead = *cursor;
            let quoted = ahead
                .term(word)
                .filter(|term| term.quoted && ahead.is_at_end());
            let all = cursor.take(rest).unwrap_or("").trim_end();
            Command::Echo(quoted.map_or(all.into(), |term| term.text))
        }
        _ => return Err(cursor.error(format!("`{name}` is not a command"))),
    })
}

fn optional<'a, T>(
    cursor: &mut Cursor<'a>,
    parse: impl FnOnce(&mut Cursor<'a>) -> Result<T>,
) -> Result<Option<T>> {
    (!cursor.is_at_end()).then(|| parse(cursor)).transpose()
}

fn wrong(term: &Term, message: impl Into<String>) -> Error {
    ErrorKind::Syntax.error(message).at(&term.span)
}

/// `as NAME` and options, in any order.
fn options(
    cursor: &mut Cursor<'_>,
    mut set: impl FnMut(Term, Option<Term>) -> Result<()>,
) -> Result<Option<Term>> {
    let mut name = None;
    while !cursor.is_at_end() {
        if cursor.keyword("as") {
            name = Some(cursor.expect(node, "a name for the graph")?);
        } else {
            let option = cursor.expect(option_name, "an option")?;
            set(
                option,
                cursor
                    .mark('=')
                    .then(|| cursor.expect(word, "a value"))
                    .transpose()?,
            )?;
        }
    }
    Ok(name)
}

fn load(cursor: &mut Cursor<'_>, text: &str) -> Result<Command> {
    let (file, mut chosen) = (
        cursor.expect(word, "a file")?,
        Box::<LoadOptions>::default(),
    );
    chosen.command = text.trim().to_owned();
    let name = options(cursor, |option, value| {
        let span = option.span.start..value.as_ref().unwrap_or(&option).span.end;
        chosen
            .set(
                &option.text,
                value.as_ref().map(|value| value.text.as_str()),
            )
            .map_err(|error| error.at(&span))
    })?;
    Ok(Command::Load {
        file,
        name,
        options: chosen,
    })
}

fn attach(cursor: &mut Cursor<'_>) -> Result<Command> {
    let (protocol, url, mut chosen) = (
        cursor.expect(word, "postgres or sparql")?,
        cursor.expect(word, "a URL")?.text,
        Vec::new(),
    );
    let name = options(cursor, |option, value| {
        let value = value.ok_or_else(|| {
            wrong(
                &option,
                "an option is written NAME=VALUE; quote a URL that has spaces",
            )
        })?;
        chosen.push((option, value.text));
        Ok(())
    })?;
    Ok(Command::Attach {
        protocol,
        url,
        name,
        options: chosen,
    })
}

fn edge(cursor: &mut Cursor<'_>) -> Result<[Term; 3]> {
    let (source, label) = (
        cursor.expect(node, "a source node")?,
        cursor.expect(node, "a label")?,
    );
    if !label.quoted && label.text.starts_with('^') {
        return Err(wrong(
            &label,
            "an edge has a plain label; for the other direction, swap its ends",
        ));
    }
    Ok([source, label, cursor.expect(node, "a target node")?])
}

fn weight(cursor: &mut Cursor<'_>) -> Result<Option<(Decimal, bool)>> {
    cursor
        .term(word)
        .map(|weight| Decimal::parse(&weight.text).map_err(|error| error.at(&weight.span)))
        .transpose()
}

fn prefix(cursor: &mut Cursor<'_>) -> Result<(String, String)> {
    let name = cursor
        .take(take_while1(|c: char| {
            c != ':' && (is_label_char(c) || c == '.')
        }))
        .unwrap_or("");
    if !cursor.mark(':') {
        return Err(cursor.expected("a prefix such as `ex:`"));
    }
    let iri = cursor.expect(label, "an IRI in angle brackets")?;
    cursor.mark('.');
    let text = iri
        .iri()
        .or(Some(iri.text.as_str()).filter(|text| iri.quoted && text.chars().all(is_iri_char)));
    Ok((
        name.into(),
        text.ok_or_else(|| {
            wrong(
                &iri,
                "write the IRI in angle brackets, as in <http://example.org/>",
            )
        })?
        .into(),
    ))
}

fn switch(cursor: &mut Cursor<'_>) -> Result<bool> {
    let known = [
        ("on", true),
        ("off", false),
        ("true", true),
        ("false", false),
        ("yes", true),
        ("no", false),
    ];
    known
        .into_iter()
        .find(|word| cursor.keyword(word.0))
        .map(|word| word.1)
        .ok_or_else(|| cursor.expected("on or off"))
}

fn definition(cursor: &mut Cursor<'_>) -> Result<(Term, Expr)> {
    let is_usable = starts_step(cursor);
    let name = cursor.expect(label, "a name")?;
    if !is_usable || name.quoted || name.iri().is_some() || matches!(name.text.as_str(), "_" | "ε")
    {
        return Err(wrong(
            &name,
            "a query's name is a bare word that is not a keyword",
        ));
    }
    if cursor.mark('=') {
        Ok((name, query(cursor)?))
    } else {
        Err(cursor.expected("`=`"))
    }
}

fn number<T: std::str::FromStr>(cursor: &mut Cursor<'_>, what: &str) -> Result<T> {
    let before = *cursor;
    cursor
        .term(word)
        .and_then(|term| term.text.parse().ok())
        .ok_or_else(|| before.expected(what))
}

fn limit(cursor: &mut Cursor<'_>) -> Result<Option<usize>> {
    cursor
        .keyword("limit")
        .then(|| {
            if cursor.keyword("all") {
                Ok(usize::MAX)
            } else {
                number(cursor, "a whole number of rows, or `all`")
            }
        })
        .transpose()
}

/// `from a`, `to b` and `limit N`, each once and in any order.
fn ends(cursor: &mut Cursor<'_>, takes_limit: bool) -> Result<(EndTerms, Option<usize>)> {
    let (mut ends, mut rows) = (EndTerms::default(), None);
    loop {
        if ends.source.is_none() && cursor.keyword("from") {
            ends.source = Some(cursor.expect(node, "a node")?);
        } else if ends.target.is_none() && cursor.keyword("to") {
            ends.target = Some(cursor.expect(node, "a node")?);
        } else if takes_limit && rows.is_none() && cursor.sees(&["limit"]) {
            rows = limit(cursor)?;
        } else {
            return Ok((ends, rows));
        }
    }
}

/// Whether only `simple` and `limit N` are left, which are then no nodes.
fn only_modifiers_left(cursor: &Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    ahead.keyword("simple");
    let is_limit = ahead.sees(&["limit"]);
    is_limit || ahead.is_at_end()
}

fn optional_node(cursor: &mut Cursor<'_>) -> Option<Term> {
    if cursor.sees(&["limit"]) {
        None
    } else {
        cursor.term(node)
    }
}

fn optional_pair(cursor: &mut Cursor<'_>) -> Result<Option<Pair>> {
    (!only_modifiers_left(cursor))
        .then(|| pair(cursor))
        .transpose()
}

fn pair(cursor: &mut Cursor<'_>) -> Result<Pair> {
    let bracketed = cursor.mark('(');
    let source = cursor.expect(node, "a pair, as `a b` or `(a,b)`")?;
    cursor.mark(',');
    let target = cursor.expect(node, "the pair's second node")?;
    if bracketed && !cursor.mark(')') {
        return Err(cursor.expected("`)`; quote a name that has spaces"));
    }
    Ok(Pair {
        source,
        target,
        graph: cursor
            .keyword("in")
            .then(|| cursor.expect(node, "a graph's name"))
            .transpose()?,
    })
}

/// A pair and a word if it can be read so, else a word alone.
fn word_weight(cursor: &mut Cursor<'_>) -> Result<Command> {
    let mut ahead = *cursor;
    let pair = pair(&mut ahead)
        .ok()
        .filter(|pair| !ahead.is_at_end() && (pair.target.quoted || pair.target.text != "/"));
    if pair.is_some() {
        *cursor = ahead;
    }
    let (start, word) = (cursor.offset(), query(cursor)?);
    let span = start..cursor.offset();
    Ok(Command::Weight { pair, word, span })
}

fn slice(cursor: &mut Cursor<'_>, command: &str) -> Result<Slice> {
    let kind = match command {
        "stripe" => SliceKind::Stripe,
        _ if cursor.keyword("outer") => SliceKind::Outer,
        _ => {
            cursor.keyword("inner");
            SliceKind::Inner
        }
    };
    let is_grouped = |cursor: &Cursor<'_>| cursor.rest().starts_with(',');
    let typed = cursor.expect(node, "a weight K")?;
    if is_grouped(cursor) {
        return Err(cursor.error("write K without commas, as in 16500 or 2.5"));
    }
    let truth = [("true", "1"), ("false", "0")]
        .into_iter()
        .find(|word| typed.text.eq_ignore_ascii_case(word.0));
    let k = Numeral::parse(truth.map_or(&typed.text, |word| word.1))
        .map_err(|error| error.within("K").at(&typed.span))?;
    Ok(Slice { kind, k, typed })
}

fn assertion(cursor: &mut Cursor<'_>) -> Result<Command> {
    let mut ahead = *cursor;
    let claimed = !ahead.keyword("no");
    if ahead.keyword("answer") {
        *cursor = ahead;
        return Ok(Command::AssertAnswer {
            pair: optional_pair(cursor)?,
            claimed,
        });
    }
    let left = pair(cursor)?;
    let verdict = Verdict::ALL
        .into_iter()
        .filter(|verdict| *verdict != Verdict::Unknown)
        .find(|verdict| cursor.keyword(verdict.name()));
    let claimed =
        Some(verdict.ok_or_else(|| cursor.expected("equal, stronger, weaker or incomparable"))?);
    Ok(Command::Compare {
        pairs: Box::new([left, pair(cursor)?]),
        claimed,
    })
}

fn subject(cursor: &mut Cursor<'_>) -> Result<Subject> {
    let Some(name) = SUBJECTS.into_iter().find(|name| cursor.keyword(name)) else {
        let near = suggestion(cursor.next_token(), SUBJECTS);
        return Err(cursor.error(format!("expected one of {}{near}", SUBJECTS.join(", "))));
    };
    Ok(match name {
        "graph" => Subject::Graph(optional_pair(cursor)?),
        "lineage" => Subject::Lineage(optional_pair(cursor)?),
        "query" => Subject::Query,
        "product" => Subject::Product(optional_pair(cursor)?),
        "mask" => Subject::Mask(number(cursor, "a whole number K, 0 or more")?),
        "classes" => Subject::Classes(ends(cursor, false)?.0),
        _ => Subject::Sphere(slice(cursor, name)?, optional_pair(cursor)?),
    })
}

/// The file comes last, and is set aside first so that it is not taken for a node.
fn drawing(cursor: &mut Cursor<'_>, text: &str) -> Result<Command> {
    let (start, mut last) = (*cursor, None);
    while let Some(term) = cursor.term(word) {
        last = Some(term);
    }
    let is_picture = |file: &Term| {
        [".svg", ".dot", ".gv"]
            .iter()
            .any(|ending| file.text.to_lowercase().ends_with(ending))
    };
    let file = match last {
        Some(file) if is_picture(&file) && cursor.is_at_end() => file,
        Some(file) if file.text.contains('.') => {
            return Err(wrong(
                &file,
                "`draw` writes .svg or .dot; end the file's name in one of them",
            ));
        }
        _ => return Err(cursor.expected("a file that ends in .svg or .dot")),
    };
    let mut before = Cursor::new(&text[..file.span.start]);
    before.take(nom::bytes::complete::take(
        text[before.offset()..start.offset()].chars().count(),
    ));
    let subject = subject(&mut before)?;
    if before.is_at_end() {
        Ok(Command::Draw { subject, file })
    } else {
        Err(before.expected("the file"))
    }
}

fn setting(cursor: &mut Cursor<'_>) -> Result<Setting> {
    let Some(name) = SETTINGS
        .into_iter()
        .find(|name| cursor.take(keyword(name, is_label_char)).is_some())
    else {
        return Err(cursor.error(format!(
            "the settings are {}{}",
            SETTINGS.join(", "),
            suggestion(cursor.next_token(), SETTINGS)
        )));
    };
    cursor.mark('=');
    let before = *cursor;
    Ok(match name {
        "format" => {
            let style = cursor.expect(word, "a format")?;
            Setting::Format(
                style
                    .text
                    .parse()
                    .map_err(|error: Error| error.at(&style.span))?,
            )
        }
        "rows" if cursor.keyword("all") => Setting::Rows(usize::MAX),
        "rows" => Setting::Rows(number(cursor, "a whole number of rows, or `all`")?),
        "timing" => Setting::Timing(switch(cursor)?),
        "budget" => {
            let seconds = amount(cursor, &[("", 1.0), ("s", 1.0), ("ms", 0.001)])
                .filter(|seconds| (0.0..=1e7).contains(seconds));
            Setting::Budget(Duration::from_secs_f64(
                seconds.ok_or_else(|| before.expected("seconds, from 0 to 10000000"))?,
            ))
        }
        _ => {
            let (kb, mb, gb) = (1024.0, 1024.0 * 1024.0, 1024.0 * 1024.0 * 1024.0);
            let units = [
                ("", mb),
                ("kb", kb),
                ("k", kb),
                ("mb", mb),
                ("m", mb),
                ("mib", mb),
                ("gb", gb),
                ("g", gb),
                ("gib", gb),
                ("tb", 1024.0 * gb),
            ];
            let bytes = amount(cursor, &units).filter(|bytes| (mb..=1e15).contains(bytes));
            Setting::Memory(
                bytes.ok_or_else(|| before.expected("a size from 1MB up, such as 512MB or 2GB"))?
                    as usize,
            )
        }
    })
}

/// A number with one of `units` behind it.
fn amount(cursor: &mut Cursor<'_>, units: &[(&str, f64)]) -> Option<f64> {
    let number = cursor.take(nom::number::complete::double)?;
    let unit = cursor.take(take_while1(char::is_alphabetic)).unwrap_or("");
    units
        .iter()
        .find(|known| known.0.eq_ignore_ascii_case(unit))
        .map(|known| number * known.1)
}
