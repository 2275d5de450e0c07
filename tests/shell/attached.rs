//! What the tests of both kinds of attached graph share.

use std::io::{BufRead, BufReader, Lines, Write};
use std::net::TcpListener;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::Place;

/// A running `rpq` that is asked one command at a time.
pub struct Dialogue {
    child: Child,
    replies: Lines<BufReader<ChildStdout>>,
}

impl Dialogue {
    pub fn start(mut command: Command) -> Self {
        let mut child = command
            .args(["--format", "json", "--keep-going"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let replies = BufReader::new(child.stdout.take().unwrap()).lines();
        Self { child, replies }
    }

    pub fn send(&mut self, command: &str) {
        writeln!(self.child.stdin.as_mut().unwrap(), "{command}").unwrap();
    }

    pub fn reply(&mut self) -> Value {
        serde_json::from_str(&self.replies.next().unwrap().unwrap()).unwrap()
    }

    pub fn ask(&mut self, command: &str) -> Value {
        self.send(command);
        self.reply()
    }

    /// Runs commands that must succeed.
    pub fn run(&mut self, script: &str) {
        for command in script.lines() {
            let reply = self.ask(command);
            assert!(reply["error"].is_null(), "{reply}");
        }
    }

    /// Presses Ctrl-C.
    pub fn interrupt(&self) {
        let process = self.child.id().to_string();
        let status = Command::new("kill").args(["-INT", &process]).status();
        assert!(status.unwrap().success());
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// An edge between numbered nodes, with a numbered label.
pub struct SeededEdge {
    pub source: u64,
    pub label: u64,
    pub target: u64,
    #[cfg_attr(not(feature = "postgres"), expect(dead_code))]
    pub weight: u64,
}

/// The same edges on every run: forty at random, and three that the questions need.
pub fn seeded_edges(seed: u64) -> Vec<SeededEdge> {
    let mut state = seed;
    let mut below = |bound: u64| {
        state = state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (state >> 33) % bound
    };

    let random = (0..40).map(|_| [14, 3, 14, 4].map(&mut below));
    let edge = |[source, label, target, weight]: [u64; 4]| SeededEdge {
        source,
        label,
        target,
        weight,
    };
    random
        .chain([[0, 0, 1, 1], [2, 1, 1, 2], [2, 2, 0, 1]])
        .map(edge)
        .collect()
}

/// Asks both graphs the same in every semiring. Their nodes are `{node}0` and so on, and their
/// labels `{label}0` to `{label}2`.
pub fn assert_attached_equals_loaded(
    place: &Place,
    [load, attach]: [&str; 2],
    node: &str,
    label: &str,
) {
    let script = questions().replace('N', node).replace('L', label);
    let replies_after = |start: &str| {
        let mut replies = place.replies(&format!("{start}\n{script}"));
        replies.split_off(start.lines().count())
    };
    let mut loaded = replies_after(load);
    let mut attached = replies_after(attach);

    for (place, command) in script.lines().enumerate() {
        if command == "cache clear" {
            continue;
        }
        loaded[place]["cached"] = Value::Null;
        attached[place]["cached"] = Value::Null;
        assert!(
            loaded[place]["error"].is_null(),
            "{command}: {}",
            loaded[place]
        );
        assert_eq!(attached[place], loaded[place], "{command}");
    }
}

fn questions() -> String {
    let mut script = String::new();
    for semiring in ["boolean", "tropical", "fuzzy", "multiplicity"] {
        for query in ["L0/L1?", "(L0|^L1){1,3}", "!L2/!^L0?", "(L0|L2)+"] {
            script += &format!(
                "cache clear\nsemiring {semiring}\nans {query} to N1\nans from N0\n\
                 count from N0 to N1\nwhy N0 N1\nwhy N1 N2\nsphere outer 2 N0 N1\n\
                 stripes N0 N1 limit 3\npaths N0 N1\nlineage N0 N1\ncompare (N0,N1) (N2,N1)\n"
            );
        }
    }
    script
}

/// A port on loopback for a server that the test is about to start.
pub fn free_port() -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.local_addr().unwrap().port()
}

/// Waits for something that should come about at once, however busy the machine is.
#[track_caller]
pub fn wait_until(what: &str, mut has_happened: impl FnMut() -> bool) {
    let began = Instant::now();
    while !has_happened() {
        assert!(
            began.elapsed() < Duration::from_secs(60),
            "gave up waiting until {what}"
        );
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// The output of a program that must succeed.
#[track_caller]
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {complaint}");
    String::from_utf8(output.stdout).unwrap().trim_end().into()
}
