//! One run of the program, from its arguments to its exit status.

use std::env;
use std::io::{IsTerminal, stderr, stdin, stdout};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::Ordering::Relaxed;

use clap::ColorChoice;

use super::arguments::Arguments;
use super::runner::{Halt, Pace, Runner};
use super::script::Script;
use crate::shell::render::Painter;
use crate::support::text::quoted;

/// As shells report a process that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

/// Runs the `rpq` program on the arguments of the process.
pub fn main() -> ExitCode {
    let arguments = Arguments::of_process();
    let mut runner = Runner::new(
        painter_for(&stdout(), arguments.color),
        painter_for(&stderr(), arguments.color),
    );
    runner.echoes = arguments.echo;
    runner.keeps_going = arguments.keep_going;
    catch_ctrl_c(&runner);

    match run(&arguments, &mut runner) {
        Err(Halt::Interrupted) => ExitCode::from(INTERRUPTED),
        _ if runner.has_failed => ExitCode::FAILURE,
        _ => ExitCode::SUCCESS,
    }
}

fn painter_for(stream: &impl IsTerminal, choice: ColorChoice) -> Painter {
    let is_declined = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    Painter::new(match choice {
        ColorChoice::Always => true,
        ColorChoice::Never => false,
        ColorChoice::Auto => stream.is_terminal() && !is_declined && !is_dumb,
    })
}

fn catch_ctrl_c(runner: &Runner) {
    let signals = runner.signals();
    let is_busy = runner.is_busy.clone();
    // Where no handler can be set, Ctrl-C ends the process.
    let _ = ctrlc::set_handler(move || {
        if is_busy.load(Relaxed) {
            signals.interrupted.store(true, Relaxed);
        } else {
            // There is nothing to cancel, and the wait for input would outlast the flag.
            std::process::exit(INTERRUPTED.into());
        }
    });
}

fn run(arguments: &Arguments, runner: &mut Runner) -> Result<(), Halt> {
    let has_script = arguments.files.iter().any(|file| is_script(file));
    let has_commands = has_script || !arguments.commands.is_empty();
    let reads_input = arguments.interactive || !has_commands;
    let is_terminal = stdin().is_terminal();
    if !has_commands && is_terminal {
        runner.greet()?;
    }

    // Flags go over the init file.
    let settings = &mut runner.session.state.settings;
    settings.style = arguments.format.unwrap_or(settings.style);
    settings.timing |= arguments.timing;

    match replay_arguments(arguments, runner) {
        Ok(()) | Err(Halt::Failed | Halt::Interrupted) if reads_input && is_terminal => {
            runner.converse()
        }
        Ok(()) if reads_input => runner.replay(Script::of_standard_input(), Pace::Straight),
        outcome => outcome,
    }
}

/// Replays or loads each file, then runs each `-c`.
fn replay_arguments(arguments: &Arguments, runner: &mut Runner) -> Result<(), Halt> {
    let pace = if arguments.step {
        Pace::Stepped
    } else {
        Pace::Straight
    };
    for file in &arguments.files {
        if is_script(file) {
            runner.replay_file(file, pace)?;
        } else {
            let load = format!("load {}", quoted(&file.to_string_lossy()));
            runner.replay(Script::of_text("", &load), Pace::Straight)?;
        }
    }
    for commands in &arguments.commands {
        runner.replay(Script::of_text("-c", commands), pace)?;
    }
    Ok(())
}

fn is_script(file: &Path) -> bool {
    file.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("rpq"))
}
