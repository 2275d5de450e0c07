//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, ColorChoice, Command, value_parser};

use crate::shell::syntax::Style;

const ABOUT: &str = "Ask a graph why: regular path queries with semiring provenance";
const FIRST_STEPS: &str = "With no script and no -c, rpq gives a prompt, or runs what is piped \
    to it. `rpq -c tutorial` is a good start.";
const EXIT_STATUS: &str =
    "Exit status: 0, 1 if a command failed, 2 for a wrong call, 130 if interrupted.";

/// The files and flags of one call; `rpq --help` says what each does.
#[derive(Debug)]
pub struct Arguments {
    pub files: Vec<PathBuf>,
    pub commands: Vec<String>,
    pub interactive: bool,
    pub format: Option<Style>,
    pub timing: bool,
    pub echo: bool,
    pub step: bool,
    pub keep_going: bool,
    pub color: ColorChoice,
}

impl Arguments {
    /// Those of this process. A wrong call, `--help` and `--version` end the process here.
    pub fn of_process() -> Self {
        let mut matches = interface().get_matches();
        Self {
            files: all(&mut matches, "files"),
            commands: all(&mut matches, "command"),
            interactive: matches.get_flag("interactive"),
            format: matches.remove_one("format"),
            timing: matches.get_flag("timing"),
            echo: matches.get_flag("echo"),
            step: matches.get_flag("step"),
            keep_going: matches.get_flag("keep-going"),
            color: matches.remove_one("color").unwrap_or_default(),
        }
    }
}

fn interface() -> Command {
    let files = Arg::new("files")
        .help("Scripts (.rpq) to replay and graphs to load, in order")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .num_args(1..)
        .action(ArgAction::Append);
    let commands = option(
        "command",
        "Run these commands after the files; may be repeated",
    )
    .short('c')
    .value_name("COMMAND")
    .action(ArgAction::Append);
    let styles = PossibleValuesParser::new(Style::NAMES).try_map(|name| name.parse::<Style>());
    let format = option("format", "The form of the output")
        .value_name("FORMAT")
        .value_parser(styles)
        .ignore_case(true);
    let color = option("color", "When to use colour")
        .value_name("WHEN")
        .value_parser(value_parser!(ColorChoice))
        .default_value("auto");

    Command::new("rpq")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .long_about(format!("{ABOUT}.\n\n{FIRST_STEPS}"))
        .after_help(EXIT_STATUS)
        .arg(files)
        .arg(commands)
        .arg(flag("interactive", "Stay at the prompt afterwards").short('i'))
        .arg(format)
        .arg(flag("timing", "Time each command"))
        .arg(flag("echo", "Print each command before its result"))
        .arg(flag(
            "step",
            "Wait for Enter before each command, and show comments as narration",
        ))
        .arg(flag("keep-going", "Go on after an error"))
        .arg(color)
}

fn option(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help)
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    option(name, help).action(ArgAction::SetTrue)
}

fn all<T: Clone + Send + Sync + 'static>(matches: &mut ArgMatches, name: &str) -> Vec<T> {
    matches.remove_many(name).into_iter().flatten().collect()
}
