//! Named sets of parameters, from `~/.pg_service.conf` or the system's `pg_service.conf`.

use std::path::{Path, PathBuf};

use super::environment::Environment;
use super::parameters::Parameters;
use crate::support::error::{Error, ErrorKind, Result};

/// libpq has this folder compiled in. This is Debian's.
const SYSTEM_FOLDER: &str = "/etc/postgresql-common";

/// The parameters of a service. The user's file goes before the system's.
pub fn look_up(service: &str, environment: &Environment) -> Result<Parameters> {
    let users = match environment.variable("PGSERVICEFILE") {
        Some(file) => Some(PathBuf::from(file)),
        None => environment.default_file(".pg_service.conf"),
    };
    let folder = environment
        .variable("PGSYSCONFDIR")
        .unwrap_or(SYSTEM_FOLDER);
    let systems = Some(Path::new(folder).join("pg_service.conf")).filter(|file| file.exists());

    for file in users.into_iter().chain(systems) {
        if let Some(parameters) = read_section(&file, service)? {
            return Ok(parameters);
        }
    }
    Err(ErrorKind::Name.error(format!(
        "there is no service `{service}` in PGSERVICEFILE, ~/.pg_service.conf or \
         {folder}/pg_service.conf"
    )))
}

fn read_section(file: &Path, service: &str) -> Result<Option<Parameters>> {
    let text = std::fs::read_to_string(file).map_err(|cause| Error::file("read", file, &cause))?;
    let heading = format!("[{service}]");
    let mut lines = text.lines().map(str::trim).zip(1..);
    if !lines.any(|(line, _)| line.starts_with(&heading)) {
        return Ok(None);
    }

    let mut parameters = Parameters::default();
    for (line, number) in lines.take_while(|(line, _)| !line.starts_with('[')) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let place = format!("{}:{number}", file.display());
        // Of two values for one keyword, libpq takes the first.
        parameters.fill_from(read_line(line).map_err(|error| error.within(place))?);
    }
    Ok(Some(parameters))
}

fn read_line(line: &str) -> Result<Parameters> {
    let mut parameters = Parameters::default();
    match line.split_once('=') {
        _ if line.starts_with("ldap") => {
            return Err(ErrorKind::Usage.error("rpq cannot look a service up in LDAP"));
        }
        Some(("service", _)) => return Err(ErrorKind::Syntax.error("services cannot be nested")),
        Some((keyword, value)) => parameters.set(keyword, value)?,
        None => return Err(ErrorKind::Syntax.error("expected keyword=value")),
    }
    Ok(parameters)
}
