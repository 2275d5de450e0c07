//! The prompt, through a real pseudo-terminal.

use rexpect::process::WaitStatus;
use rexpect::session::PtySession;

use crate::support::Place;

/// The editor switches bracketed paste on when it starts to read keys, and off when it stops.
const READING: &str = "\x1b[?2004h";
const DONE_READING: &str = "\x1b[?2004l";
const CTRL_D: &str = "\x04";
const OPERATORS: &str = "source,label,target,operator\na,r,b,SNCF\n";

struct Terminal(PtySession);

impl Terminal {
    fn start(place: &Place, arguments: &[&str]) -> Self {
        let mut command = place.command();
        command.env("NO_COLOR", "1").args(arguments);
        Self(rexpect::session::spawn_command(command, Some(30_000)).unwrap())
    }

    /// Gives what is shown up to `wanted`.
    #[track_caller]
    fn expect(&mut self, wanted: &str) -> String {
        self.0.exp_string(wanted).unwrap()
    }

    #[track_caller]
    fn enter(&mut self, keys: &str) {
        self.expect(READING);
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits for a fresh prompt, types, and gives what is shown up to `wanted`.
    #[track_caller]
    fn exchange(&mut self, keys: &str, wanted: &str) -> String {
        self.enter(keys);
        self.expect(wanted)
    }

    /// Types the last keys, after which the program must end well.
    #[track_caller]
    fn end_with(mut self, keys: &str) {
        self.enter(keys);
        self.0.exp_eof().unwrap();
        let status = self.0.process().wait().unwrap();
        assert!(matches!(status, WaitStatus::Exited(_, 0)), "{status:?}");
    }

    #[track_caller]
    fn abandon_edits(mut self) {
        self.exchange(CTRL_D, "are not saved");
        self.end_with(CTRL_D);
    }
}

#[test]
fn tab_completes_and_the_prompt_shows_graph_and_semiring() {
    let place = Place::new().with("cities.csv", "New York,flight,Zürich,7\n");
    let mut terminal = Terminal::start(&place, &[]);

    terminal.exchange("loa\t cit\t\r", "Loaded cities");
    terminal.exchange("semir\t tr\t\r", "cheapest path");
    let shown = terminal.exchange("ans fl\t from Ne\t\r", "1 answer");
    assert!(shown.contains(" tropical> "));
    terminal.exchange("count (flight\r|flight)\r", "answers");
    terminal.exchange("nonsense\r", "is not a command");
    terminal.end_with(CTRL_D);
}

#[test]
fn history_outlives_the_session_but_passwords_do_not() {
    let place = Place::new();
    let mut first = Terminal::start(&place, &[]);
    first.exchange("edge a r b; count r\r", "answers");
    first.exchange(
        "attach nowhere postgres://ann:hunter2@127.0.0.1/db\r",
        "takes postgres or sparql",
    );
    assert!(!first.expect("^").contains("hunter2"));
    first.abandon_edits();

    let mut second = Terminal::start(&place, &[]);
    second.exchange("\x1b[A\x1b[A\r", "answers");
    second.exchange("\x12count r\r", "answers");
    second.abandon_edits();

    if cfg!(target_os = "linux") {
        let history = place.read(".local/share/rpq/history");
        assert!(history.contains("postgres://ann@127.0.0.1/db"));
        assert!(!history.contains("hunter2"));
    }
}

#[test]
fn ctrl_c_cancels_the_command_or_the_line_and_keeps_the_session() {
    let place = Place::new();
    let setup = "edge a r a; semiring tropical; query r*; set budget 600";
    let mut terminal = Terminal::start(&place, &["-i", "-c", setup]);

    // The first word of this stripe has a billion letters. The progress line shows the search.
    terminal.exchange("stripe 1e9 a a\r", "Ctrl-C cancels");
    terminal.0.send_control('c').unwrap();
    terminal.expect("interrupted");
    terminal.exchange("half a line\x03", DONE_READING);
    terminal.exchange("ans r\r", "1 answer");
    terminal.abandon_edits();
}

#[test]
#[cfg(target_os = "linux")]
fn the_init_file_runs_and_a_long_table_says_what_it_left_out() {
    let edges: String = (0..50).map(|node| format!("a,r,n{node}\n")).collect();
    let place = Place::new()
        .with(".config/rpq/init.rpq", "set rows 3")
        .with("g.csv", edges);
    let mut terminal = Terminal::start(&place, &["g.csv"]);

    terminal.exchange("ans r\r", "47 rows left out; add `limit N`");
    terminal.end_with(CTRL_D);
}

#[test]
fn step_waits_for_enter_and_lets_the_user_try_things() {
    let place = Place::new().with("s.rpq", "# Watch.\nedge a r b\ncount r");
    let mut terminal = Terminal::start(&place, &["--step", "s.rpq"]);

    terminal.expect("Watch.");
    terminal.exchange("\r", DONE_READING);
    terminal.exchange("\x15edge a r c\r", DONE_READING);
    terminal.exchange("\r", "answers  2");
    terminal.0.exp_eof().unwrap();
}

#[test]
fn lines_that_arrive_together_all_run() {
    let place = Place::new().with("s.rpq", "edge a r b\nedge b r c\ncount r");
    let mut terminal = Terminal::start(&place, &["--step", "-i", "s.rpq"]);

    // Three steps, then commands and a reply, and more than the editor reads at a time.
    let edges: String = (0..100).map(|node| format!("edge a s n{node}\r")).collect();
    terminal.exchange(
        &format!("\r\r\r{edges}count _\rdrop main\ry\r"),
        "answers  2",
    );
    terminal.expect("answers  102");
    terminal.expect("Dropped main");
    terminal.end_with(CTRL_D);
}

#[test]
fn an_edited_graph_is_marked_until_it_is_saved() {
    let place = Place::new();
    let mut terminal = Terminal::start(&place, &[]);

    terminal.exchange("edge a r b\r", "Added");
    assert!(
        terminal
            .exchange("graphs\r", "edited")
            .contains("rpq main* ")
    );
    terminal.exchange("save g.csv\r", "Saved");
    assert!(terminal.exchange("info\r", "nodes").contains("rpq main "));
    terminal.end_with("quit\r");
}

#[test]
fn leaving_asks_once_for_all_edited_graphs() {
    let place = Place::new().with("leave.rpq", "quit");
    for (leave, agree) in [
        ("quit\r", "y\r"),
        (CTRL_D, "exit\r"),
        ("source leave.rpq\r", "YES\r"),
    ] {
        let mut terminal = Terminal::start(&place, &[]);
        terminal.exchange("edge a r b; new other; edge x r y\r", "Added");

        for decline in ["n\r", "\r", "\x03"] {
            terminal.exchange(leave, "graphs main, other are not saved");
            terminal.exchange(decline, DONE_READING);
        }
        terminal.exchange(leave, "are not saved");
        terminal.end_with(agree);
    }
}

#[test]
fn dropping_or_replacing_an_edited_graph_asks_first() {
    let place = Place::new().with("g.csv", "a,r,b\n");
    let mut terminal = Terminal::start(&place, &["g.csv"]);
    terminal.exchange("edge b r c\r", "Added");

    for command in ["drop g", "load g.csv", "attach nowhere x as g"] {
        terminal.exchange(&format!("{command}; edge c r d\r"), "graph g are not saved");
        terminal.exchange("n\r", "Nothing was changed");
    }
    terminal.exchange("drop g\r", "are not saved");
    terminal.exchange("count r\r", "answers  2");
    terminal.exchange("load g.csv\r", "are not saved");
    terminal.exchange("y\r", "1 edge");
    terminal.end_with(CTRL_D);
}

#[test]
fn saving_over_what_was_not_read_asks_first() {
    let place = Place::new().with("g.csv", OPERATORS);
    let mut terminal = Terminal::start(&place, &["g.csv"]);

    terminal.exchange("save g.csv\r", "did not read: operator");
    terminal.exchange(CTRL_D, "Nothing was changed");
    assert_eq!(place.read("g.csv"), OPERATORS);

    terminal.exchange("save g.csv\r", "did not read: operator");
    terminal.exchange("y\r", "Saved");
    assert!(!place.read("g.csv").contains("SNCF"));
    terminal.exchange("save g.csv\r", "Saved");
    terminal.end_with(CTRL_D);
}

#[test]
fn scripts_are_not_asked_even_at_a_terminal() {
    let place = Place::new().with("g.csv", OPERATORS).with(
        "s.rpq",
        "load g.csv; save g.csv; edge b r c; drop g; echo done",
    );
    let mut terminal = Terminal::start(&place, &["-i", "-c", "edge a r b; drop main"]);

    let shown = terminal.exchange("source s.rpq\r", "done");
    assert!(shown.contains("warning: saving over g.csv lost"));
    terminal.end_with(CTRL_D);
}
