//! Works out a table's separator, header and columns from its first rows. Where they leave a doubt, it
//! stops and shows the `load` line that settles it.

use hashbrown::{HashMap, HashSet};

use super::headers::{self, LABEL, ROLES, SOURCE, TARGET, WEIGHT};
use super::records::{Record, Splitter};
use crate::io::reading::{WeightReader, separator_name};
use crate::io::{LoadOptions, faulty};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, counted, some_of, spell_node, suggestion};

const SEPARATORS: [u8; 5] = *b"\t;|, ";
const SAMPLE_ROWS: usize = 400;
/// How many rows a title above the header may have.
const TITLE_ROWS: usize = 20;

#[derive(Debug)]
pub struct Layout {
    pub separator: u8,
    pub header: Option<Vec<String>>,
    /// Rows before this line are comments, a title or the header.
    pub first_line: u64,
    pub width: usize,
    /// For source, label, target and weight.
    pub columns: [Option<usize>; 4],
    /// Gephi's column of `Directed` and `Undirected`.
    pub direction: Option<usize>,
}

struct Row {
    line: u64,
    cells: Vec<String>,
    is_hashed: bool,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn names(&self) -> Vec<String> {
        self.cells
            .iter()
            .map(|cell| headers::normalized(cell))
            .collect()
    }

    fn shown(&self) -> String {
        some_of(
            self.cells
                .iter()
                .map(|cell| format!("`{}`", clipped(cell, 30))),
            12,
        )
    }
}

/// The first rows, split by one separator.
struct Sample<'a> {
    separator: u8,
    rows: Vec<Row>,
    options: &'a LoadOptions,
}

impl Layout {
    /// `is_all` says that `head` is the whole file.
    pub fn detect(head: &str, is_all: bool, options: &LoadOptions) -> Result<Self> {
        let first = head
            .trim_start_matches('\u{feff}')
            .split(['\n', '\r'])
            .next()
            .unwrap_or("")
            .trim_matches('"');
        let declared = first
            .get(..4)
            .filter(|start| start.eq_ignore_ascii_case("sep="))
            .and(first.as_bytes().get(4).copied().filter(u8::is_ascii));
        let separators = options
            .separator
            .or(declared)
            .map_or(SEPARATORS.to_vec(), |separator| vec![separator]);
        let sample = |separator: &u8| {
            Sample::new(
                head,
                is_all,
                *separator,
                u64::from(declared.is_some()),
                options,
            )
        };
        let samples: Vec<Sample<'_>> = separators.iter().map(sample).collect();
        if samples.iter().all(|sample| {
            sample
                .rows
                .iter()
                .all(|row| row.is_hashed && sample.header_row().is_none())
        }) {
            return Err(
                match head.contains('"')
                    && head
                        .lines()
                        .any(|line| line.trim().len() > 2 && !line.starts_with('#'))
                {
                    true => ErrorKind::Input.error("a quote in the first row is never closed"),
                    false => ErrorKind::Input.error("the file is empty: it has no rows"),
                },
            );
        }
        match samples
            .iter()
            .find_map(|sample| Some((sample, sample.header_row()?)))
        {
            Some((sample, header)) => sample.with_header(header),
            None => likeliest(&samples)?.without_known_header(),
        }
    }

    pub fn column_name(&self, column: usize) -> String {
        match self
            .header
            .as_ref()
            .and_then(|header| header.get(column))
            .filter(|name| !name.is_empty())
        {
            Some(name) => format!("{} (column {})", clipped(name, 40), column + 1),
            None => format!("column {}", column + 1),
        }
    }
}

/// The separator that splits the most rows evenly, and then into the most cells.
fn likeliest<'a, 'b>(samples: &'a [Sample<'b>]) -> Result<&'a Sample<'b>> {
    let score = |sample: &Sample<'_>| {
        let (width, rows) = (sample.usual_width(), sample.data().count().max(1));
        let evenness = 4 * sample.data().filter(|row| row.cells.len() == width).count() / rows;
        // Names often hold spaces, so spaces separate only when nothing else does, or only decimal commas would.
        let splits_numbers = sample.separator == b','
            && width == 2
            && sample.data().all(|row| {
                row.cells[0].contains(' ')
                    && row
                        .cells
                        .last()
                        .is_some_and(|cell| WeightReader::is_number(cell))
            });
        let is_plausible = width > 1 && evenness >= 2 && !splits_numbers;
        (
            is_plausible,
            is_plausible && sample.separator != b' ',
            is_plausible && sample.separator == b'\t',
            width > 1,
            evenness.min(3),
            width,
        )
    };
    let Some(best) = samples.iter().rev().max_by_key(|sample| score(sample)) else {
        return Err(ErrorKind::Input.error("the file is empty"));
    };
    let line = best.data().next().map_or(1, |row| row.line);
    if best.usual_width() < 2 {
        return Err(faulty(
            line,
            format!(
                "the rows have one column, and an edge needs two; name the separator, as in {}",
                best.options.line_with("separator=:")
            ),
        ));
    }
    let is_decimal_comma = |other: &Sample<'_>| other.separator == b',' && other.usual_width() == 2;
    if let Some(other) = samples.iter().find(|other| {
        other.separator != best.separator && score(other) == score(best) && !is_decimal_comma(other)
    }) {
        let [one, other] = [best, other].map(|sample| {
            sample
                .options
                .line_with(&format!("separator={}", separator_name(sample.separator)))
        });
        return Err(faulty(
            line,
            format!("two separators split the rows equally well; choose {one} or {other}"),
        ));
    }
    Ok(best)
}

impl LoadOptions {
    pub(super) fn columns(&self) -> [Option<String>; 4] {
        [&self.source, &self.label, &self.target, &self.weight]
            .map(|column| column.as_ref().map(ToString::to_string))
    }
}

impl<'a> Sample<'a> {
    fn new(
        head: &str,
        is_all: bool,
        separator: u8,
        skipped_lines: u64,
        options: &'a LoadOptions,
    ) -> Self {
        let (mut splitter, mut record, mut at, mut rows) =
            (Splitter::new(separator), Record::default(), 0, Vec::new());
        let mut unhashed = 0;
        while let Ok(end) = splitter.split(head, at, is_all, &mut record)
            && unhashed < SAMPLE_ROWS
        {
            at = end;
            let is_hashed = record.is_hashed && options.comments != Some(false);
            let mut cells: Vec<String> = record.cells(head).map(str::to_owned).collect();
            if is_hashed && cells[0] == "#" && separator == b' ' {
                cells.remove(0);
            }
            let row = Row {
                line: record.line,
                cells,
                is_hashed,
            };
            if row.filled() > 0 && row.line > skipped_lines {
                unhashed += usize::from(!is_hashed);
                rows.push(row);
            }
        }
        Self {
            separator,
            rows,
            options,
        }
    }

    fn data(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| !row.is_hashed)
    }

    fn usual_width(&self) -> usize {
        let widths: Vec<usize> = self.data().map(|row| row.cells.len()).collect();
        widths
            .iter()
            .rev()
            .copied()
            .max_by_key(|width| widths.iter().filter(|other| *other == width).count())
            .unwrap_or(0)
    }

    /// The row that names a source and a target, below nothing but a title; or a last comment that does.
    fn header_row(&self) -> Option<&Row> {
        let names_ends = |row: &&Row| {
            let names = row.names();
            let is_named = |role: usize| match self.options.columns()[role].as_deref() {
                Some(wanted) if wanted.parse::<usize>().is_err() => {
                    find_column(&row.cells, wanted).is_some()
                }
                _ => !headers::candidates(&names, role, |_| true).is_empty(),
            };
            is_named(SOURCE) && is_named(TARGET)
        };
        let is_below_a_title = |row: &&Row| {
            let is_title =
                |above: &Row| above.filled() < row.filled() || above.cells.len() != row.cells.len();
            // A sentence such as "Routes from Bern to Rome" names both ends too, but has not the table's width.
            (self.separator != b' ' || row.cells.len() == self.usual_width())
                && self
                    .data()
                    .take_while(|above| above.line < row.line)
                    .all(is_title)
        };
        let commented = self
            .rows
            .iter()
            .take_while(|row| row.is_hashed)
            .last()
            .filter(|row| row.cells.len() == self.usual_width());
        let plain = self
            .data()
            .take(TITLE_ROWS)
            .filter(names_ends)
            .find(is_below_a_title);
        plain
            .or(commented.filter(names_ends))
            .filter(|_| self.options.header != Some(false))
    }

    fn with_header(&self, header: &Row) -> Result<Layout> {
        let names = header.names();
        let below = || self.data().filter(|row| row.line > header.line);
        let is_direction = |cell: &str| {
            ["directed", "undirected", "mixed", "mutual"]
                .iter()
                .any(|word| cell.eq_ignore_ascii_case(word))
        };
        let holds_directions = |column: &usize| {
            let mut cells = below()
                .filter_map(|row| row.cells.get(*column))
                .filter(|cell| !cell.is_empty())
                .peekable();
            cells.peek().is_some() && cells.all(|cell| is_direction(cell))
        };
        let mut columns = self.chosen_columns(Some(header))?;
        let direction = names
            .iter()
            .position(|name| name == "type")
            .filter(holds_directions)
            .filter(|column| !columns.contains(&Some(*column)));
        for role in (0..4).filter(|&role| self.options.columns()[role].is_none()) {
            let is_free =
                |column: usize| !columns.contains(&Some(column)) && direction != Some(column);
            columns[role] = match headers::candidates(&names, role, is_free)[..] {
                [] => None,
                [only] => Some(only),
                [one, other, ..] => {
                    let choose = |column: usize| {
                        let by_number = header.cells[one] == header.cells[other];
                        let name = if by_number {
                            (column + 1).to_string()
                        } else {
                            spell_node(&header.cells[column]).into_owned()
                        };
                        self.options.line_with(&format!("{}={name}", ROLES[role]))
                    };
                    let message = format!(
                        "both `{}` and `{}` could be the {}; choose {} or {}",
                        header.cells[one],
                        header.cells[other],
                        ROLES[role],
                        choose(one),
                        choose(other)
                    );
                    return Err(faulty(header.line, message));
                }
            };
        }
        if columns[SOURCE].is_none() || columns[TARGET].is_none() {
            return Err(self.unknown_header(header));
        }
        Ok(Layout {
            separator: self.separator,
            header: Some(header.cells.clone()),
            first_line: header.line + 1,
            width: header.cells.len(),
            columns,
            direction,
        })
    }

    /// The columns that the options name.
    fn chosen_columns(&self, header: Option<&Row>) -> Result<[Option<usize>; 4]> {
        let (mut columns, width) = (
            [None; 4],
            header.map_or(self.usual_width(), |header| header.cells.len()),
        );
        for (role, wanted) in self.options.columns().iter().enumerate() {
            let Some(wanted) = wanted
                .as_deref()
                .filter(|wanted| !wanted.eq_ignore_ascii_case("none"))
            else {
                continue;
            };
            let by_number = wanted
                .parse::<usize>()
                .ok()
                .filter(|number| (1..=width).contains(number))
                .map(|number| number - 1);
            let column = by_number
                .or_else(|| find_column(&header?.cells, wanted))
                .ok_or_else(|| {
                    let known = header.map_or(
                        format!("the table has {} and no header", counted(width, "column")),
                        |header| {
                            format!(
                                "the header has {}{}",
                                header.shown(),
                                suggestion(wanted, header.cells.iter().map(String::as_str))
                            )
                        },
                    );
                    ErrorKind::Input.error(format!(
                        "there is no column `{wanted}` for the {}: {known}",
                        ROLES[role]
                    ))
                })?;
            columns[role] = Some(column);
        }
        Ok(columns)
    }

    fn unknown_header(&self, header: &Row) -> Error {
        let name = |column: usize| {
            header
                .cells
                .get(column)
                .filter(|name| !name.is_empty())
                .map_or((column + 1).to_string(), |name| {
                    spell_node(name).into_owned()
                })
        };
        let last = header.cells.len().saturating_sub(1);
        let weighted = last > 1 && self.numeric_share(last, header.line + 1) == 1.0;
        let ends = match last - usize::from(weighted) {
            0 | 1 => format!("source={} target={}", name(0), name(1)),
            _ => format!("source={} label={} target={}", name(0), name(1), name(2)),
        };
        let line = self.options.line_with(&if weighted {
            format!("{ends} weight={}", name(last))
        } else {
            ends
        });
        let otherwise = self.options.line_with("header=no");
        faulty(
            header.line,
            format!(
                "the header ({}) does not say which columns are the source and the target; name them, as in {line}, or use {otherwise} if this row is an edge",
                header.shown()
            ),
        )
    }

    /// Of the filled cells of a column from `line` on, the share that are numbers.
    fn numeric_share(&self, column: usize, line: u64) -> f64 {
        let cells = self
            .data()
            .filter(|row| row.line >= line)
            .filter_map(|row| row.cells.get(column))
            .filter(|cell| !cell.is_empty());
        cells
            .clone()
            .filter(|cell| WeightReader::is_number(cell))
            .count() as f64
            / cells.count().max(1) as f64
    }

    /// Whether a row is plain words that never come again, above rows that nearly all share a name with another.
    fn stands_apart(&self, first: &Row) -> bool {
        let mut uses: HashMap<&str, usize> = HashMap::new();
        self.data()
            .flat_map(|row| &row.cells)
            .for_each(|cell| *uses.entry(cell).or_default() += 1);
        let is_linked = |row: &&Row| {
            row.cells
                .iter()
                .any(|cell| uses[cell.as_str()] > 1 && !WeightReader::is_number(cell))
        };
        let is_words = first.cells.iter().all(|cell| {
            cell.len() > 2 && cell.chars().all(|c| c.is_alphabetic() || "_ ".contains(c))
        });
        let others = self.data().count() - 1;
        is_words
            && !is_linked(&first)
            && others >= 5
            && 10 * self.data().filter(is_linked).count() >= 9 * others
    }

    fn without_known_header(&self) -> Result<Layout> {
        let usual = self.usual_width();
        // A lone cell at the top is a title. A longer row that is short is an error later.
        let Some(first) = self.data().find(|row| row.filled() > 1) else {
            return Err(ErrorKind::Input.error("no row has both a source and a target"));
        };
        let heads_numbers = |column: usize| {
            self.numeric_share(column, first.line + 1) == 1.0
                && first
                    .cells
                    .get(column)
                    .is_some_and(|cell| !cell.is_empty() && !WeightReader::is_number(cell))
        };
        let names_a_column =
            self.options.columns().iter().flatten().any(|wanted| {
                wanted.parse::<usize>().is_err() && !wanted.eq_ignore_ascii_case("none")
            });
        // A fourth column is the weight, so there a single row below is enough to tell.
        let can_tell = |column: &usize| self.data().count() > 3 || *column == WEIGHT;
        let has_header = names_a_column
            || headers::looks_like_header(&first.names())
            || self.stands_apart(first)
            || (0..usual).filter(can_tell).any(heads_numbers);
        if self.options.header.unwrap_or(has_header) {
            let is_bare = self.options.header == Some(true)
                && self.options.columns()[SOURCE].is_none()
                && self.options.columns()[TARGET].is_none()
                && !names_a_column;
            if !is_bare {
                return self.with_header(first);
            }
        }
        let header = (self.options.header == Some(true)).then(|| first.cells.clone());
        let first_line = first.line + u64::from(header.is_some());
        let width = (1..=usual)
            .rev()
            .find(|&width| {
                self.data().any(|row| {
                    row.cells
                        .get(width - 1)
                        .is_some_and(|cell| !cell.is_empty())
                })
            })
            .unwrap_or(usual);
        let mut columns = self.chosen_columns(None)?;
        if columns[SOURCE].is_none() || columns[TARGET].is_none() {
            let free: Vec<usize> = (0..width)
                .filter(|column| !columns.contains(&Some(*column)))
                .collect();
            let open: Vec<usize> = (0..4)
                .filter(|&role| self.options.columns()[role].is_none())
                .collect();
            for (role, column) in self
                .guess_roles(&open, &free, first, first_line)?
                .into_iter()
                .zip(free)
            {
                columns[role] = Some(column);
            }
        }
        Ok(Layout {
            separator: self.separator,
            header,
            first_line,
            width,
            columns,
            direction: None,
        })
    }

    /// The roles, among the `open` ones, of the `free` columns of a table that has no usable header.
    fn guess_roles(
        &self,
        open: &[usize],
        free: &[usize],
        first: &Row,
        line: u64,
    ) -> Result<Vec<usize>> {
        let values = |column: usize| {
            self.data()
                .filter_map(move |row| row.cells.get(column))
                .collect::<HashSet<_>>()
        };
        let holds_sources = |column: usize| !values(column).is_disjoint(&values(free[0]));
        let numeric: Vec<f64> = free
            .iter()
            .map(|&column| self.numeric_share(column, line))
            .collect();
        let roles = match numeric[..] {
            _ if open.len() < 4 && open.len() <= free.len() => Some(open.to_vec()),
            [_, _] => Some(vec![SOURCE, TARGET]),
            [1.0, 1.0, _] | [1.0, 1.0, _, _] => None,
            [source, _, weight]
                if source < 1.0 && (weight == 1.0 || (weight >= 0.5 && holds_sources(free[1]))) =>
            {
                Some(vec![SOURCE, TARGET, WEIGHT])
            }
            // Nodes in the middle and none at the end: source, target, label is as likely.
            [_, _, _] | [_, _, _, _] if holds_sources(free[1]) && !holds_sources(free[2]) => None,
            [_, _, _] => Some(vec![SOURCE, LABEL, TARGET]),
            [_, _, _, weight] if weight >= 0.5 => Some(vec![SOURCE, LABEL, TARGET, WEIGHT]),
            _ => None,
        };
        let is_whole = |roles: &Vec<usize>| {
            roles.iter().all(|role| open.contains(role))
                && [SOURCE, TARGET].iter().all(|end| {
                    roles.contains(end)
                        || self.options.columns()[*end]
                            .as_deref()
                            .is_some_and(|given| given != "none")
                })
        };
        roles.filter(is_whole).ok_or_else(|| {
            let third = if numeric.get(2) == Some(&1.0) { "weight" } else { "label" };
            let [one, other] = [format!("source=1 target=2 {third}=3"), "source=1 label=2 target=3".into()].map(|options| self.options.line_with(&options));
            faulty(first.line, format!("with no header, it is unclear which column is which in {}; say so, as in {one} or {other}", first.shown()))
        })
    }
}

fn find_column(header: &[String], wanted: &str) -> Option<usize> {
    let loosely = headers::normalized(wanted);
    header.iter().position(|cell| cell == wanted).or_else(|| {
        header
            .iter()
            .position(|cell| !loosely.is_empty() && headers::normalized(cell) == loosely)
    })
}
