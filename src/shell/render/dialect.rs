//! How Markdown and LaTeX spell the same few things. The LaTeX needs no package.

/// A markup language. Its methods take text that has been [escaped](Self::escaped).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Markdown,
    Latex,
}

impl Dialect {
    /// `text` with nothing in it that would be read as markup.
    pub fn escaped(self, text: &str) -> String {
        let mut escaped = String::with_capacity(text.len());
        for c in text.chars() {
            match self {
                Self::Markdown => push_for_markdown(&mut escaped, c),
                Self::Latex => push_for_latex(&mut escaped, c),
            }
        }
        escaped
    }

    /// `text` in bold.
    pub fn headline(self, text: &str) -> String {
        match self {
            Self::Markdown => format!("**{text}**"),
            Self::Latex => format!("\\textbf{{{text}}}"),
        }
    }

    /// What stands before the first item of a list.
    pub fn list_start(self) -> &'static str {
        match self {
            Self::Markdown => "",
            Self::Latex => "\\begin{itemize}\n",
        }
    }

    /// What stands before each item.
    pub fn bullet(self) -> &'static str {
        match self {
            Self::Markdown => "- ",
            Self::Latex => "\\item ",
        }
    }

    /// What stands after the last item.
    pub fn list_end(self) -> &'static str {
        match self {
            Self::Markdown => "",
            Self::Latex => "\\end{itemize}\n",
        }
    }

    /// All that stands before a table's first row. Numeric columns are aligned to the right.
    pub fn table_start(self, headings: &[String], are_numeric: &[bool]) -> String {
        let alignments = |left: &str, right: &str| -> String {
            let alignment = |&is_numeric: &bool| if is_numeric { right } else { left };
            are_numeric.iter().map(alignment).collect()
        };
        let header = self.row(headings);
        match self {
            Self::Markdown => format!("{header}|{}\n", alignments("---|", "---:|")),
            Self::Latex => {
                let columns = alignments("l", "r");
                format!("\\begin{{tabular}}{{{columns}}}\n\\hline\n{header}\\hline\n")
            }
        }
    }

    /// One line of a table.
    pub fn row(self, cells: &[String]) -> String {
        match self {
            Self::Markdown => format!("| {} |\n", cells.join(" | ")),
            Self::Latex => format!("{} \\\\\n", cells.join(" & ")),
        }
    }

    /// What stands after a table's last row.
    pub fn table_end(self) -> &'static str {
        match self {
            Self::Markdown => "",
            Self::Latex => "\\hline\n\\end{tabular}\n",
        }
    }
}

fn push_for_markdown(text: &mut String, c: char) {
    if "\\`*_[]<>|#~&$!".contains(c) {
        text.push('\\');
    }
    text.push(c);
}

fn push_for_latex(text: &mut String, c: char) {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => text.extend(['\\', c]),
        // After `\\` these would be read as its argument.
        '[' | ']' | '*' => text.extend(['{', c, '}']),
        _ => match latex_command(c) {
            Some(command) => text.push_str(command),
            None => text.push(c),
        },
    }
}

fn latex_command(c: char) -> Option<&'static str> {
    Some(match c {
        '\\' => "\\textbackslash{}",
        '^' => "\\textasciicircum{}",
        '~' => "\\textasciitilde{}",
        '|' => "\\textbar{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '→' => "$\\rightarrow$",
        '·' => "$\\cdot$",
        '≥' => "$\\geq$",
        '≈' => "$\\approx$",
        '≤' => "$\\leq$",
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
    })
}
