//! The `rpq` program: its flags, the prompt, and the replay of scripts.

mod advice;
mod complete;
mod diagnostic;
mod help;
mod highlight;
mod progress;
mod prompt;
mod runner;
mod script;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::Ordering::Relaxed;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ColorChoice, Parser};
use runner::{Halt, Pace, Runner};
use script::Script;

use crate::shell::render::Painter;
use crate::shell::syntax::Style;
use crate::support::text::quoted;

/// Ask a graph why: regular path queries with semiring provenance.
///
/// With no script and no -c, rpq gives a prompt, or runs what is piped to it. `rpq -c tutorial` is a good start.
#[derive(Debug, Parser)]
#[command(
    name = "rpq",
    version,
    after_help = "Exit status: 0, 1 if a command failed, 2 for a wrong call, 130 if interrupted."
)]
struct Arguments {
    /// Scripts (.rpq) to replay and graphs to load, in order
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Run these commands after the files; may be repeated
    #[arg(short = 'c', long = "command", value_name = "COMMAND")]
    commands: Vec<String>,
    /// Stay at the prompt afterwards
    #[arg(short, long)]
    interactive: bool,
    /// The form of the output
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(Style::NAMES).try_map(|name| name.parse::<Style>()))]
    format: Option<Style>,
    /// Time each command
    #[arg(long)]
    timing: bool,
    /// Print each command before its result
    #[arg(long)]
    echo: bool,
    /// Wait for Enter before each command, and show comments as narration
    #[arg(long)]
    step: bool,
    /// Go on after an error
    #[arg(long)]
    keep_going: bool,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

/// Runs the `rpq` program on the arguments of the process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let painter = |is_terminal: bool| {
        let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        Painter::new(
            arguments.color == ColorChoice::Always
                || (arguments.color == ColorChoice::Auto && is_terminal && !is_declined),
        )
    };
    let mut runner = Runner::new(
        painter(std::io::stdout().is_terminal()),
        painter(std::io::stderr().is_terminal()),
    );
    (runner.echoes, runner.keeps_going) = (arguments.echo, arguments.keep_going);
    let (signals, is_busy) = (
        runner.session.state.settings.limits.signals.clone(),
        runner.is_busy.clone(),
    );
    // With no command running there is nothing to cancel, and the wait for input would outlast the flag.
    let _ = ctrlc::set_handler(move || {
        if is_busy.load(Relaxed) {
            signals.interrupted.store(true, Relaxed)
        } else {
            std::process::exit(130)
        }
    });
    ExitCode::from(match run(&arguments, &mut runner) {
        Err(Halt::Interrupted) => 130,
        _ => u8::from(runner.has_failed),
    })
}

fn run(arguments: &Arguments, runner: &mut Runner) -> Result<(), Halt> {
    let is_script = |file: &Path| {
        file.extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("rpq"))
    };
    let has_commands =
        !arguments.commands.is_empty() || arguments.files.iter().any(|file| is_script(file));
    let (reads_input, is_terminal) = (
        arguments.interactive || !has_commands,
        std::io::stdin().is_terminal(),
    );
    if !has_commands && is_terminal {
        prompt::greet(runner)?;
    }
    let settings = &mut runner.session.state.settings;
    (settings.style, settings.timing) = (
        arguments.format.unwrap_or(settings.style),
        settings.timing || arguments.timing,
    );

    let pace = if arguments.step {
        Pace::Stepped
    } else {
        Pace::Straight
    };
    let replay = |runner: &mut Runner| {
        for file in &arguments.files {
            match is_script(file) {
                true => runner.replay_file(file, pace)?,
                false => runner.replay(
                    Script::of_text("", &format!("load {}", quoted(&file.to_string_lossy()))),
                    Pace::Straight,
                )?,
            }
        }
        arguments
            .commands
            .iter()
            .try_for_each(|commands| runner.replay(Script::of_text("-c", commands), pace))
    };
    match replay(runner) {
        Ok(()) | Err(Halt::Failed | Halt::Interrupted) if reads_input && is_terminal => {
            prompt::converse(runner)
        }
        Ok(()) if reads_input => runner.replay(Script::of_standard_input(), Pace::Straight),
        outcome => outcome,
    }
}
