//! Cuts lines into statements as they come, so that a pipe is answered line by line.

use std::rc::Rc;

use crate::support::text::is_iri_char;

/// One command's text, and where it came from.
#[derive(Debug, Clone, Default)]
pub struct Statement {
    /// Without comments and continuation marks. Each line of it keeps the byte positions of its original.
    pub text: String,
    pub first_line: usize,
    /// The original lines, and where in the first the statement starts.
    lines: Vec<Rc<str>>,
    start: usize,
}

impl Statement {
    /// For a byte of `text`: the number of its line, that line as typed, and the byte's place in it.
    pub fn locate(&self, offset: usize) -> (usize, &str, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let row = before.matches('\n').count().min(self.lines.len() - 1);
        let column = before
            .rfind('\n')
            .map_or(self.start + before.len(), |at| before.len() - at - 1);
        (
            self.first_line + row,
            &self.lines[row],
            self.lines[row].floor_char_boundary(column),
        )
    }

    /// Each of its lines as typed, and the byte of that line at which the statement starts.
    pub fn typed_lines(&self) -> impl Iterator<Item = (&str, usize)> {
        let starts = std::iter::once(self.start).chain(std::iter::repeat(0));
        self.lines.iter().map(|line| &**line).zip(starts)
    }

    /// Its first word, which names the command.
    pub fn keyword(&self) -> &str {
        keyword(&self.text)
    }
}

fn keyword(text: &str) -> &str {
    let text = text.trim_start();
    &text[..text
        .find(|c: char| !c.is_alphanumeric() && c != '_')
        .unwrap_or(text.len())]
}

#[derive(Debug, Default)]
pub struct Splitter {
    pending: Statement,
    open_brackets: usize,
    lines_fed: usize,
}

impl Splitter {
    /// The statements that this line completes, and its comment if it has one.
    pub fn feed<'a>(&mut self, line: &'a str) -> (Vec<Statement>, Option<&'a str>) {
        self.lines_fed += 1;
        let (shared, mut done, mut start, mut at): (Rc<str>, _, _, _) =
            (line.into(), Vec::new(), 0, 0);
        let mut command = keyword(if self.is_open() {
            &self.pending.text
        } else {
            line
        })
        .to_ascii_lowercase();
        let mut comment = None;
        while let Some(c) = line[at..].chars().next() {
            let (rest, starts_word) = (
                &line[at..],
                at == start || line[..at].ends_with(char::is_whitespace),
            );
            at += match c {
                '#' if starts_word => {
                    comment = Some(&rest[1..]);
                    break;
                }
                '"' => {
                    quoted_length(rest).unwrap_or(if command == "echo" { 1 } else { rest.len() })
                }
                '<' => rest[1..]
                    .find(|c| !is_iri_char(c))
                    .filter(|&end| rest[1 + end..].starts_with('>'))
                    .map_or(1, |end| end + 2),
                // A password in a URL may hold any mark.
                ':' if command == "attach" && rest.starts_with("://") => rest
                    .split(char::is_whitespace)
                    .next()
                    .unwrap_or(rest)
                    .trim_end_matches(';')
                    .len(),
                ';' => {
                    self.append(&shared, start..at);
                    done.extend(self.finish());
                    (start, command) = (at + 1, keyword(&rest[1..]).to_ascii_lowercase());
                    1
                }
                _ => {
                    // A brace opens a repeat only in a query; in a name it is text.
                    let has_query = matches!(command.as_str(), "ans" | "count" | "query" | "let");
                    let opens_repeat = || {
                        has_query
                            && !starts_word
                            && rest[1..]
                                .trim_start()
                                .chars()
                                .next()
                                .is_none_or(|next| next.is_ascii_digit() || next == ',')
                    };
                    match c {
                        '(' if command != "echo" => self.open_brackets += 1,
                        '{' if opens_repeat() => self.open_brackets += 1,
                        ')' | '}' if c == ')' || has_query => {
                            self.open_brackets = self.open_brackets.saturating_sub(1)
                        }
                        _ => {}
                    }
                    c.len_utf8()
                }
            };
        }
        let code = line[start..at].trim_end();
        let continued = code.strip_suffix('\\');
        self.append(&shared, start..start + continued.unwrap_or(code).len());
        if continued.is_none() && self.open_brackets == 0 {
            done.extend(self.finish());
        }
        (done, comment)
    }

    /// Whether a statement waits for more lines.
    pub fn is_open(&self) -> bool {
        !self.pending.lines.is_empty()
    }

    /// The statement so far, unless it is blank.
    pub fn finish(&mut self) -> Option<Statement> {
        self.open_brackets = 0;
        Some(std::mem::take(&mut self.pending))
            .filter(|statement| !statement.text.trim().is_empty())
    }

    fn append(&mut self, line: &Rc<str>, part: std::ops::Range<usize>) {
        if self.is_open() {
            self.pending.text.push('\n');
        } else {
            (self.pending.first_line, self.pending.start) = (self.lines_fed, part.start);
        }
        self.pending.text.push_str(&line[part]);
        self.pending.lines.push(line.clone());
    }
}

/// The bytes of the quoted text that `text` starts with; `None` if it is not closed.
pub fn quoted_length(text: &str) -> Option<usize> {
    crate::support::text::closing(&text[1..], '"').map(|length| length + 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(script: &str) -> Vec<String> {
        let mut splitter = Splitter::default();
        let statements: Vec<Statement> = script
            .lines()
            .flat_map(|line| splitter.feed(line).0)
            .collect();
        statements
            .into_iter()
            .chain(splitter.finish())
            .map(|statement| statement.text.trim().to_owned())
            .collect()
    }

    #[test]
    fn semicolons_comments_and_continuations() {
        assert_eq!(
            check("a; b # c; d\n# e\nf#g \"h;# \" <x:;>"),
            ["a", "b", "f#g \"h;# \" <x:;>"]
        );
        assert_eq!(
            check("ans (r # why\n|s) \\\n from a\nnext"),
            ["ans (r\n|s) \n from a", "next"]
        );
        assert_eq!(check("echo :-( 5\" ; info"), ["echo :-( 5\"", "info"]);
    }
}
