//! Passwords from `~/.pgpass`, whose lines are `host:port:database:user:password`.

use std::path::Path;

use super::environment::is_private;
use crate::support::error::{Error, ErrorKind, Result};

/// The password on the first line that matches a host, port, database and user.
pub fn look_up(file: &Path, wanted: [&str; 4]) -> Result<Option<String>> {
    let unreadable = |cause| Error::file("read", file, &cause);
    let metadata = file.metadata().map_err(unreadable)?;
    if !metadata.is_file() || !is_private(&metadata) {
        return Err(ErrorKind::Io.error(format!(
            "{} is not read, since it must be a file that only its owner may use (chmod 600)",
            file.display()
        )));
    }

    let bytes = std::fs::read(file).map_err(unreadable)?;
    let text = String::from_utf8_lossy(&bytes);
    let mut entries = text.lines().filter(|line| !line.starts_with('#'));
    Ok(entries.find_map(|line| password_in(line, wanted)))
}

fn password_in(line: &str, wanted: [&str; 4]) -> Option<String> {
    let mut rest = line;
    for wanted in wanted {
        let is_wildcard = rest.starts_with("*:");
        let (field, after) = read_field(rest);
        if !is_wildcard && field != wanted {
            return None;
        }
        rest = after?;
    }

    let (password, _) = read_field(rest);
    Some(password)
}

/// The text up to a colon that no backslash escapes, and what follows the colon if there is one.
fn read_field(text: &str) -> (String, Option<&str>) {
    let mut characters = text.chars();
    let mut field = String::new();
    while let Some(c) = characters.next() {
        match c {
            ':' => return (field, Some(characters.as_str())),
            '\\' => field.push(characters.next().unwrap_or('\\')),
            _ => field.push(c),
        }
    }
    (field, None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_match_exactly_or_by_a_star() {
        let password = |line| password_in(line, ["::1", "5432", "db", "ann"]);
        assert_eq!(password(r"\:\:1:*:db:ann:a\:b\\:x").unwrap(), r"a:b\");
        assert_eq!(password(r"*:*:\*:ann:pw"), None);
        assert_eq!(password("*:*:db:an:pw"), None);
        assert_eq!(password("*:*:db:ann"), None);
    }
}
