//! The arguments of `show` and `draw`.

use super::pieces::{ends, number, optional_pair, wrong};
use super::questions::slice;
use crate::library::Term;
use crate::library::parse::Cursor;
use crate::shell::syntax::tokens::word;
use crate::shell::syntax::{Command, SUBJECTS, Subject};
use crate::support::error::Result;
use crate::support::text::suggestion;

const PICTURE_ENDINGS: [&str; 3] = [".svg", ".dot", ".gv"];

/// `WHAT`
pub fn subject(cursor: &mut Cursor<'_>) -> Result<Subject> {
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
        "classes" => Subject::Classes(ends(cursor)?),
        _ => Subject::Sphere(slice(cursor, name)?, optional_pair(cursor)?),
    })
}

/// `WHAT FILE`. The file is set aside first, so that it is not taken for a node.
pub fn draw(cursor: &mut Cursor<'_>) -> Result<Command> {
    let start = *cursor;
    let file = last_word_as_picture(cursor)?;

    let mut before_file = start.up_to(file.span.start);
    let subject = subject(&mut before_file)?;
    if !before_file.is_at_end() {
        return Err(before_file.expected("the file"));
    }
    Ok(Command::Draw { subject, file })
}

fn last_word_as_picture(cursor: &mut Cursor<'_>) -> Result<Term> {
    let mut last = None;
    while let Some(term) = cursor.term(word) {
        last = Some(term);
    }

    match last {
        Some(file) if is_picture(&file.text) && cursor.is_at_end() => Ok(file),
        Some(file) if file.text.contains('.') => {
            let message = "`draw` writes .svg or .dot; end the file's name in one of them";
            Err(wrong(&file, message))
        }
        _ => Err(cursor.expected("a file that ends in .svg or .dot")),
    }
}

fn is_picture(file: &str) -> bool {
    let file = file.to_lowercase();
    PICTURE_ENDINGS.iter().any(|ending| file.ends_with(ending))
}
