//! The prompt, through a real pseudo-terminal.

use rexpect::session::PtySession;

use crate::support::Place;

fn start(place: &Place, arguments: &[&str]) -> PtySession {
    let mut command = place.command();
    command.env("NO_COLOR", "1").args(arguments);
    rexpect::session::spawn_command(command, Some(30_000)).unwrap()
}

/// Waits for a fresh prompt, types, and gives what is shown up to `wanted`.
fn exchange(terminal: &mut PtySession, keys: &str, wanted: &str) -> String {
    // The editor switches bracketed paste on once it reads keys.
    terminal.exp_string("\x1b[?2004h").unwrap();
    terminal.send(keys).unwrap();
    terminal.flush().unwrap();
    terminal.exp_string(wanted).unwrap()
}

fn leave(mut terminal: PtySession) {
    exchange(&mut terminal, "\x04", "\x1b[?2004l");
    terminal.exp_eof().unwrap();
    assert!(matches!(
        terminal.process().wait().unwrap(),
        rexpect::process::WaitStatus::Exited(_, 0)
    ));
}

#[test]
fn tab_completes_and_the_prompt_shows_graph_and_semiring() {
    let place = Place::new().with("cities.csv", "New York,flight,Zürich,7\n");
    let mut terminal = start(&place, &[]);
    exchange(&mut terminal, "loa\t cit\t\r", "Loaded cities");
    exchange(&mut terminal, "semir\t tr\t\r", "cheapest path");
    assert!(exchange(&mut terminal, "ans fl\t from Ne\t\r", "1 answer").contains(" tropical> "));
    exchange(&mut terminal, "count (flight\r|flight)\r", "answers");
    exchange(&mut terminal, "nonsense\r", "is not a command");
    leave(terminal);
}

#[test]
fn history_outlives_the_session_but_passwords_do_not() {
    let place = Place::new();
    let mut first = start(&place, &[]);
    exchange(&mut first, "edge a r b; count r\r", "answers");
    exchange(
        &mut first,
        "attach nowhere postgres://ann:hunter2@127.0.0.1/db\r",
        "takes postgres or sparql",
    );
    assert!(!first.exp_string("^").unwrap().contains("hunter2"));
    leave(first);
    let mut second = start(&place, &[]);
    exchange(&mut second, "\x1b[A\x1b[A\r", "answers");
    exchange(&mut second, "\x12count r\r", "answers");
    leave(second);
    if cfg!(target_os = "linux") {
        let history = place.read(".local/share/rpq/history");
        assert!(history.contains("postgres://ann@127.0.0.1/db") && !history.contains("hunter2"));
    }
}

#[test]
fn ctrl_c_cancels_the_command_or_the_line_and_keeps_the_session() {
    let place = Place::new();
    let mut terminal = start(
        &place,
        &[
            "-i",
            "-c",
            "edge a r a; semiring tropical; query r*; set budget 600",
        ],
    );
    // The first word of this stripe has a billion letters. The progress line shows that the search is on.
    exchange(&mut terminal, "stripe 1e9 a a\r", "Ctrl-C cancels");
    terminal.send_control('c').unwrap();
    terminal.exp_string("interrupted").unwrap();
    exchange(&mut terminal, "half a line\x03", "\x1b[?2004l");
    exchange(&mut terminal, "ans r\r", "1 answer");
    leave(terminal);
}

#[test]
#[cfg(target_os = "linux")]
fn the_init_file_runs_and_a_long_table_says_what_it_left_out() {
    let edges: String = (0..50).map(|node| format!("a,r,n{node}\n")).collect();
    let place = Place::new()
        .with(".config/rpq/init.rpq", "set rows 3")
        .with("g.csv", edges);
    let mut terminal = start(&place, &["g.csv"]);
    exchange(&mut terminal, "ans r\r", "47 rows left out; add `limit N`");
    leave(terminal);
}

#[test]
fn step_waits_for_enter_and_lets_the_user_try_things() {
    let place = Place::new().with("s.rpq", "# Watch.\nedge a r b\ncount r");
    let mut terminal = start(&place, &["--step", "s.rpq"]);
    terminal.exp_string("Watch.").unwrap();
    exchange(&mut terminal, "\r", "\x1b[?2004l");
    exchange(&mut terminal, "\x15edge a r c\r", "\x1b[?2004l");
    exchange(&mut terminal, "\r", "answers  2");
    terminal.exp_eof().unwrap();
}
