use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// An empty folder to run in, which is also the home folder.
pub struct Place(TempDir);

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Place {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rpq"));
        command
            .current_dir(self.path())
            .env("HOME", self.path())
            .env("TERM", "xterm")
            .env("NO_PROXY", "127.0.0.1");
        for name in [
            "NO_COLOR",
            "XDG_DATA_HOME",
            "XDG_CONFIG_HOME",
            "PGPASSWORD",
            "PGSSLMODE",
            "SPARQL_USER",
        ] {
            command.env_remove(name);
        }
        command
    }

    pub fn run(&self, arguments: &[&str], input: &str) -> Outcome {
        let output = assert_cmd::Command::from_std(self.command())
            .args(arguments)
            .write_stdin(input)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// One reply for each command, failed ones included.
    pub fn replies(&self, script: &str) -> Vec<Value> {
        self.run(&["--format", "json", "--keep-going"], script)
            .out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The reply to the last command; the others must succeed.
    pub fn last(&self, script: &str) -> Value {
        let mut replies = self.replies(script);
        let last = replies.pop().unwrap();
        assert!(
            replies.iter().all(|reply| reply["error"].is_null()),
            "{script}: {replies:?}"
        );
        last
    }
}

/// The given fields of each row, as `a b 1; a c 2`, with the items of a list joined by `/`.
pub fn rows(reply: &Value, fields: &str) -> String {
    let row = |row: &Value| {
        fields
            .split(' ')
            .map(|field| plain(&row[field]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    reply["rows"]
        .as_array()
        .unwrap_or_else(|| panic!("no rows in {reply}"))
        .iter()
        .map(row)
        .collect::<Vec<_>>()
        .join("; ")
}

pub fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join("/"),
        other => other.to_string(),
    }
}

#[track_caller]
pub fn assert_fails(reply: &Value, part: &str) {
    assert!(
        reply["error"]["message"]
            .as_str()
            .is_some_and(|message| message.contains(part)),
        "wanted an error with `{part}`, got {reply}"
    );
}
