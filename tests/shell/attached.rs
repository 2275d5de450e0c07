//! What the tests of both kinds of attached graph share.

use std::process::Command;

use serde_json::Value;

use crate::support::Place;

/// A running `rpq` that is asked one command at a time.
pub struct Dialogue {
    child: std::process::Child,
    replies: std::io::Lines<std::io::BufReader<std::process::ChildStdout>>,
}

impl Dialogue {
    pub fn start(mut command: Command) -> Self {
        use std::process::Stdio;
        let mut child = command
            .args(["--format", "json", "--keep-going"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        Self {
            replies: std::io::BufRead::lines(std::io::BufReader::new(child.stdout.take().unwrap())),
            child,
        }
    }

    pub fn send(&mut self, command: &str) {
        std::io::Write::write_all(
            self.child.stdin.as_mut().unwrap(),
            format!("{command}\n").as_bytes(),
        )
        .unwrap();
    }

    pub fn reply(&mut self) -> Value {
        serde_json::from_str(&self.replies.next().unwrap().unwrap()).unwrap()
    }

    pub fn ask(&mut self, command: &str) -> Value {
        self.send(command);
        self.reply()
    }

    pub fn interrupt(&self) {
        assert!(
            Command::new("kill")
                .args(["-INT", &self.child.id().to_string()])
                .status()
                .unwrap()
                .success()
        );
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// The same forty edges on every run, as (source, label, target, weight) numbers.
pub fn seeded_edges(seed: u64) -> Vec<[u64; 4]> {
    let mut numbers = std::iter::successors(Some(seed), |state| {
        Some(
            state
                .wrapping_mul(6364136223846793005)
                .wrapping_add(1442695040888963407),
        )
    })
    .skip(1);
    let mut edges: Vec<[u64; 4]> = (0..40)
        .map(|_| [14, 3, 14, 4].map(|range| (numbers.next().unwrap() >> 33) % range))
        .collect();
    edges.extend([[0, 0, 1, 1], [2, 1, 1, 2], [2, 2, 0, 1]]);
    edges
}

/// Asks both graphs the same in every semiring. Their nodes are `{node}0` and so on, and their labels `{label}0` to `{label}2`.
pub fn assert_attached_equals_loaded(
    place: &Place,
    [load, attach]: [&str; 2],
    node: &str,
    label: &str,
) {
    let mut script = String::new();
    for semiring in ["boolean", "tropical", "fuzzy", "multiplicity"] {
        for query in ["L0/L1?", "(L0|^L1){1,3}", "!L2/!^L0?", "(L0|L2)+"] {
            script += &format!(
                "cache clear\nsemiring {semiring}\nans {query} to N1\nans from N0\ncount from N0 to N1\nwhy N0 N1\nwhy N1 N2\nsphere outer 2 N0 N1\n"
            );
            script +=
                "stripes N0 N1 limit 3\npaths N0 N1\nlineage N0 N1\ncompare (N0,N1) (N2,N1)\n";
        }
    }
    let script = script.replace('N', node).replace('L', label);
    let [loaded, attached] = [load, attach].map(|start| {
        place
            .replies(&format!("{start}\n{script}"))
            .split_off(start.lines().count())
    });
    assert_eq!(loaded.len(), script.lines().count());
    for ((command, mut loaded), mut attached) in script
        .lines()
        .zip(loaded)
        .zip(attached)
        .filter(|((command, _), _)| *command != "cache clear")
    {
        (loaded["cached"], attached["cached"]) = (Value::Null, Value::Null);
        assert!(loaded["error"].is_null(), "{command}: {loaded}");
        assert_eq!(attached, loaded, "{command}");
    }
}

pub fn free_port() -> u16 {
    std::net::TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap()
        .port()
}
