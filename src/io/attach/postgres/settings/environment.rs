//! The variables and default files of the user who connects.

use std::collections::HashMap;
use std::fs::Metadata;
use std::path::PathBuf;

/// All that settings are taken from besides the connection string.
#[derive(Debug, Default)]
pub struct Environment {
    /// The `PG*` variables.
    pub variables: HashMap<String, String>,
    /// The folder that the default files are in.
    pub home: Option<PathBuf>,
}

impl Environment {
    /// That of this process.
    pub fn current() -> Self {
        let mut variables = HashMap::new();
        for (name, value) in std::env::vars_os() {
            if let Some(name) = name.to_str().filter(|name| name.starts_with("PG")) {
                variables.insert(name.to_owned(), value.to_string_lossy().into_owned());
            }
        }

        let home = if cfg!(windows) {
            dirs::config_dir().map(|folder| folder.join("postgresql"))
        } else {
            dirs::home_dir()
        };
        Self { variables, home }
    }

    /// A variable's value, unless it is empty.
    pub fn variable(&self, name: &str) -> Option<&str> {
        let value = self.variables.get(name)?;
        (!value.is_empty()).then_some(value)
    }

    /// A default file, if it exists. It is named as on Unix.
    pub fn default_file(&self, name: &str) -> Option<PathBuf> {
        let name = match name {
            ".pgpass" if cfg!(windows) => "pgpass.conf",
            _ if cfg!(windows) => name.trim_start_matches(".postgresql/"),
            _ => name,
        };
        let path = self.home.as_ref()?.join(name);
        path.exists().then_some(path)
    }
}

/// Whether a file is closed to its group and to others.
#[cfg(unix)]
pub fn is_private(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(file) & 0o077 == 0
}

/// Whether a key is private, or is root's and lets only a group read it.
#[cfg(unix)]
pub fn is_guarded_key(file: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    is_private(file) || (file.uid() == 0 && file.mode() & 0o037 == 0)
}

/// libpq trusts the folder on other systems.
#[cfg(not(unix))]
pub fn is_private(_file: &Metadata) -> bool {
    true
}

#[cfg(not(unix))]
pub use is_private as is_guarded_key;
