//! Sessions of the shell, with their output thrown away.

use crate::shell::render::{Surface, renderer};
use crate::shell::session::Session;
use crate::shell::syntax::{Request, Splitter, Style, parse_statement};

/// A session after `script`, all of which must succeed.
pub fn session(script: &str) -> Session {
    let mut session = Session::default();
    for statement in Splitter::default().feed(script).0 {
        run(&mut session, &statement.text).unwrap();
    }
    session
}

/// Runs one statement, unless it is the shell's own, and throws its table away.
pub fn run(session: &mut Session, statement: &str) -> crate::Result<()> {
    let Request::Session(command) = parse_statement(statement)? else {
        return Ok(());
    };
    let mut out = Vec::new();
    let mut side = Vec::new();
    let mut report = renderer(Style::Table, "", Surface::default(), &mut out, &mut side);
    session
        .execute(*command, std::path::Path::new(""), report.as_mut())
        .and(report.finish(Default::default()))
}
