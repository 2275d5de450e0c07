//! Markdown and LaTeX, for notes and slides. The LaTeX needs no package.

use std::io::Write;

use super::{Renderer, Surface, Trailer, aside, for_people, visible};
use crate::shell::session::{Cell, Column, Report, Tone};
use crate::support::error::Result;
use crate::support::text::printable;

/// Each pair of texts stands before and after something.
pub struct Dialect {
    escape: fn(char) -> Option<String>,
    headline: [&'static str; 2],
    facts: [&'static str; 2],
    fact: [&'static str; 2],
    /// Before, between and after the cells of a row.
    row: [&'static str; 3],
    /// What stands before and after the header, given which columns are numbers.
    header: fn(&[bool]) -> [String; 2],
    table_end: &'static str,
}

pub const MARKDOWN: Dialect = Dialect {
    escape: |c| "\\`*_[]<>|#~&$!".contains(c).then(|| format!("\\{c}")),
    headline: ["**", "**"],
    facts: ["", ""],
    fact: ["- ", ": "],
    row: ["| ", " | ", " |"],
    header: |numeric| {
        [
            String::new(),
            format!(
                "|{}\n",
                numeric
                    .iter()
                    .map(|&numeric| if numeric { "---:|" } else { "---|" })
                    .collect::<String>()
            ),
        ]
    },
    table_end: "",
};

pub const LATEX: Dialect = Dialect {
    escape: latex_escape,
    headline: ["\\textbf{", "}"],
    facts: ["\\begin{itemize}\n", "\\end{itemize}\n"],
    fact: ["\\item ", ": "],
    row: ["", " & ", " \\\\"],
    header: |numeric| {
        [
            format!(
                "\\begin{{tabular}}{{{}}}\n\\hline\n",
                numeric
                    .iter()
                    .map(|&numeric| if numeric { 'r' } else { 'l' })
                    .collect::<String>()
            ),
            "\\hline\n".into(),
        ]
    },
    table_end: "\\hline\n\\end{tabular}\n",
};

fn latex_escape(c: char) -> Option<String> {
    let named = match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return Some(format!("\\{c}")),
        // After `\\` these would be read as its argument.
        '[' | ']' | '*' => return Some(format!("{{{c}}}")),
        '\\' => "\\textbackslash{}",
        '^' => "\\textasciicircum{}",
        '~' => "\\textasciitilde{}",
        '|' => "\\textbar{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '→' => "$\\rightarrow$",
        '·' => "$\\cdot$",
        '≥' => "$\\geq$",
        '≠' => "$\\neq$",
        '≽' => "$\\succeq$",
        '⊇' => "$\\supseteq$",
        '✓' => "$\\surd$",
        '✗' => "$\\times$",
        '▶' => "$\\triangleright$",
        '…' => "\\ldots{}",
        '█' => "\\rule{0.4em}{1.2ex}",
        '░' => "\\rule{0.4em}{0.4ex}",
        _ => return None,
    };
    Some(named.into())
}

#[derive(PartialEq, Eq)]
enum Block {
    None,
    Facts,
    Table,
}

pub struct Markup<'a> {
    dialect: &'static Dialect,
    surface: Surface,
    out: &'a mut dyn Write,
    side: &'a mut dyn Write,
    open: Block,
    places: Vec<usize>,
    headings: Vec<String>,
}

impl<'a> Markup<'a> {
    pub fn new(
        dialect: &'static Dialect,
        surface: Surface,
        out: &'a mut dyn Write,
        side: &'a mut dyn Write,
    ) -> Self {
        Self {
            dialect,
            surface,
            out,
            side,
            open: Block::None,
            places: Vec::new(),
            headings: Vec::new(),
        }
    }

    fn escaped(&self, text: &str) -> String {
        printable(text)
            .chars()
            .map(|c| (self.dialect.escape)(c).unwrap_or(c.into()))
            .collect()
    }

    fn line<T: AsRef<str>>(&self, cells: impl Iterator<Item = T>) -> String {
        let [before, between, after] = self.dialect.row;
        format!(
            "{before}{}{after}\n",
            cells
                .map(|cell| self.escaped(cell.as_ref()))
                .collect::<Vec<_>>()
                .join(between)
        )
    }

    fn close(&mut self) -> Result<()> {
        match std::mem::replace(&mut self.open, Block::None) {
            Block::None => Ok(()),
            Block::Facts => Ok(writeln!(self.out, "{}", self.dialect.facts[1])?),
            Block::Table => Ok(writeln!(self.out, "{}", self.dialect.table_end)?),
        }
    }
}

impl Report for Markup<'_> {
    fn is_prose(&self) -> bool {
        true
    }

    fn say(&mut self, tone: Tone, text: &str) -> Result<()> {
        self.close()?;
        let [before, after] = match tone {
            Tone::Status | Tone::Echo => return aside(tone, text, self.surface, self.side),
            _ if text.is_empty() => return Ok(()),
            Tone::Headline => self.dialect.headline,
            Tone::Plain | Tone::Verbatim | Tone::Note => ["", ""],
        };
        Ok(writeln!(
            self.out,
            "{before}{}{after}\n",
            self.escaped(text)
        )?)
    }

    fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()> {
        let Some(heading) = column.heading else {
            return Ok(());
        };
        if self.open != Block::Facts {
            self.close()?;
            self.out.write_all(self.dialect.facts[0].as_bytes())?;
            self.open = Block::Facts;
        }
        let [before, between] = self.dialect.fact;
        Ok(writeln!(
            self.out,
            "{before}{}{between}{}",
            self.escaped(heading),
            self.escaped(&for_people(&value).0)
        )?)
    }

    fn table(&mut self, _key: Option<&'static str>, columns: &[Column<'_>]) -> Result<()> {
        (self.places, self.headings) = visible(columns);
        self.close()
    }

    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        let (texts, numeric): (Vec<_>, Vec<bool>) = self
            .places
            .iter()
            .map(|&place| for_people(&cells[place]))
            .unzip();
        if std::mem::replace(&mut self.open, Block::Table) != Block::Table {
            let [before, after] = (self.dialect.header)(&numeric);
            write!(
                self.out,
                "{before}{}{after}",
                self.line(self.headings.iter())
            )?;
        }
        Ok(self.out.write_all(self.line(texts.iter()).as_bytes())?)
    }
}

impl Renderer for Markup<'_> {
    fn finish(&mut self, _trailer: Trailer<'_>) -> Result<()> {
        self.close()
    }
}
