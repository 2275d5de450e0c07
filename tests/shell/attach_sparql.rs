//! `attach sparql`: faults against a scripted endpoint, and results against Oxigraph, both on loopback.
//!
//! Those with Oxigraph need the `oxigraph` program, so they run only with `cargo test -- --ignored`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::attached::{Dialogue, assert_attached_equals_loaded, free_port, seeded_edges};
use crate::support::{Place, assert_fails, rows};

/// Serves each request with `respond(head, query)`, which gives the whole response; gives the URL.
fn serve(mut respond: impl FnMut(&str, &str) -> String + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/query", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener
            .incoming()
            .map(|stream| BufReader::new(stream.unwrap()))
        {
            let head = stream
                .by_ref()
                .lines()
                .map(Result::unwrap)
                .take_while(|line| !line.is_empty())
                .collect::<Vec<_>>()
                .join("\n");
            let length = head
                .to_lowercase()
                .lines()
                .find_map(|line| line.strip_prefix("content-length: ")?.parse().ok())
                .unwrap_or(0);
            let mut form = vec![0; length];
            stream.read_exact(&mut form).unwrap();
            let form = String::from_utf8(form).unwrap().replace('+', " ");
            let _ = stream.get_mut().write_all(
                respond(
                    &head,
                    &percent_encoding::percent_decode_str(&form["query=".len()..])
                        .decode_utf8_lossy(),
                )
                .as_bytes(),
            );
        }
    });
    url
}

fn response(status: &str, body: &str) -> String {
    format!(
        "HTTP/1.1 {status}\r\nContent-Type: application/sparql-results+json\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

/// An endpoint whose node `a` has five edges, of which it sends at most two at a time.
fn capped(query: &str, honours_offset: bool) -> String {
    let iri = |name: String| json!({"type": "uri", "value": format!("http://x/{name}")});
    let offset = query
        .split("OFFSET ")
        .nth(1)
        .filter(|_| honours_offset)
        .map_or(0, |offset| offset.parse().unwrap());
    let bindings: Vec<Value> = match query.contains("COUNT") {
        true => vec![json!({"n": {"type": "literal", "value": "5"}})],
        false => (offset..5)
            .take(2)
            .map(|target| json!({"s": iri("a".into()), "p": iri("r".into()), "o": iri(target.to_string())}))
            .collect(),
    };
    response(
        "200 OK",
        &json!({"head": {"vars": ["s", "p", "o", "n"]}, "results": {"bindings": bindings}})
            .to_string(),
    )
}

fn count_from_a(url: &str) -> Value {
    Place::new().last(&format!(
        "attach sparql {url}\ncount <http://x/r> from <http://x/a>"
    ))
}

#[test]
fn a_capped_reply_is_paged_or_reported() {
    assert_eq!(
        count_from_a(&serve(|_, query| capped(query, true)))["total"],
        5
    );
    assert_fails(
        &count_from_a(&serve(|_, query| capped(query, false))),
        "caps its replies",
    );
}

#[test]
fn a_reply_that_is_cut_off_or_marked_partial_is_no_answer() {
    let spoil = |spoil: fn(String) -> String| {
        serve(move |_, query| {
            if query.starts_with("SELECT DISTINCT") {
                spoil(capped(query, true))
            } else {
                capped(query, true)
            }
        })
    };
    assert_fails(
        &count_from_a(&spoil(|whole| whole[..whole.len() - 30].into())),
        "cut off",
    );
    assert_fails(
        &count_from_a(&spoil(|whole| {
            whole.replace("Connection:", "X-SQL-State: S1TAT\r\nConnection:")
        })),
        "only a part",
    );
}

#[test]
fn retries_are_bounded_and_honour_retry_after() {
    let busy = |seconds: u32, refusals: usize| {
        let times = Arc::new(Mutex::new(Vec::new()));
        let seen = times.clone();
        let url = serve(move |_, query| {
            let mut seen = seen.lock().unwrap();
            seen.push(Instant::now());
            if seen.len() > refusals {
                capped(query, true)
            } else {
                response(
                    &format!("429 Too Many Requests\r\nRetry-After: {seconds}"),
                    "",
                )
            }
        });
        let reply = Place::new().last(&format!("attach sparql {url}"));
        (reply, times.lock().unwrap().clone())
    };
    let (reply, times) = busy(1, 1);
    assert!(reply["error"].is_null() && times[1] - times[0] >= Duration::from_secs(1));
    assert_eq!([busy(0, 99).1.len(), busy(3600, 99).1.len()], [4, 1]);
}

#[test]
fn the_password_goes_in_the_header_and_nowhere_else() {
    let url = serve(|head, query| {
        if head.contains("Basic YW5uOnBAc3M=") && !head.contains("p@ss") {
            capped(query, true)
        } else {
            response("401 Unauthorized", "")
        }
    });
    let attach = |password: &str| {
        Place::new().run(
            &["--echo"],
            &format!(
                "attach sparql {}\ninfo",
                url.replace("//", &format!("//ann:{password}@"))
            ),
        )
    };
    for (password, status) in [("p%40ss", 0), ("wr0ng", 1)] {
        let outcome = attach(password);
        assert!(outcome.status == status && !(outcome.out + &outcome.err).contains(password));
    }
}

#[test]
fn a_silent_endpoint_times_out_or_is_interrupted() {
    let (arrived, arrivals) = std::sync::mpsc::channel();
    let silent = || {
        let arrived = arrived.clone();
        serve(move |_, _| {
            arrived.send(()).unwrap();
            std::thread::sleep(Duration::from_secs(60));
            String::new()
        })
    };
    let place = Place::new();
    let mut rpq = Dialogue::start(place.command());
    rpq.send(&format!("attach sparql {}", silent()));
    arrivals.recv().unwrap();
    rpq.interrupt();
    assert_fails(&rpq.reply(), "interrupted");
    assert_fails(
        &place.last(&format!("attach sparql {} timeout=0.2", silent())),
        "timed out",
    );
}

struct Oxigraph {
    place: Place,
    port: u16,
    process: Option<Child>,
}

impl Oxigraph {
    fn start(turtle: &str) -> Self {
        let mut server = Self {
            place: Place::new().with("g.ttl", turtle),
            port: free_port(),
            process: None,
        };
        assert!(
            server
                .program()
                .args(["load", "--location", "store", "--file", "g.ttl"])
                .status()
                .unwrap()
                .success()
        );
        server.resume();
        server
    }

    fn program(&self) -> Command {
        let mut command = Command::new("oxigraph");
        command
            .current_dir(self.place.path())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        command
    }

    fn resume(&mut self) {
        self.process = Some(
            self.program()
                .args([
                    "serve",
                    "--location",
                    "store",
                    "--bind",
                    &format!("127.0.0.1:{}", self.port),
                ])
                .spawn()
                .unwrap(),
        );
        let began = Instant::now();
        while TcpStream::connect(("127.0.0.1", self.port)).is_err() {
            assert!(
                began.elapsed() < Duration::from_secs(30),
                "oxigraph did not start"
            );
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    fn stop(&mut self) {
        let _ = self
            .process
            .take()
            .map(|mut process| process.kill().and_then(|()| process.wait()));
    }

    fn attach(&self) -> String {
        format!(
            "prefix x: <http://x/>\nattach sparql http://127.0.0.1:{}/query",
            self.port
        )
    }
}

impl Drop for Oxigraph {
    fn drop(&mut self) {
        self.stop();
    }
}

#[test]
#[ignore = "needs Oxigraph"]
fn seeded_graphs_answer_the_same_attached_as_loaded() {
    for seed in 1..4 {
        let triples: String = seeded_edges(seed)
            .iter()
            .map(|[a, r, b, _]| format!("x:n{a} x:r{r} x:n{b} .\n"))
            .collect();
        let server = Oxigraph::start(&format!("@prefix x: <http://x/> .\n{triples}"));
        assert_attached_equals_loaded(
            &server.place,
            ["load g.ttl", &server.attach()],
            "x:n",
            if seed == 1 { "r" } else { "x:r" },
        );
    }
}

#[test]
#[ignore = "needs Oxigraph"]
fn literals_with_quotes_are_followed_and_blank_nodes_reported() {
    let server = Oxigraph::start(
        r#"@prefix x: <http://x/> . x:a x:says "\"} \\u0022 'hi'\n"@en ; x:has [ x:says 1 ] . x:b x:says "\"} \\u0022 'hi'\n"@en ."#,
    );
    let ask = |command: &str| {
        server
            .place
            .last(&format!("{}\n{command}", server.attach()))
    };
    assert_eq!(
        rows(&ask("ans says/^says from a"), "target"),
        "http://x/a; http://x/b"
    );
    assert_eq!(ask("count has from x:a")["total"], 1);
    assert_fails(&ask("count has/says from x:a"), "blank node");
}

#[test]
#[ignore = "needs Oxigraph"]
fn a_server_stopped_in_mid_query_is_an_error_and_the_next_command_reconnects() {
    let mut server = Oxigraph::start(
        &(0..3000)
            .map(|node| format!("<http://x/{node}> <http://x/r> <http://x/{}> .\n", node + 1))
            .collect::<String>(),
    );
    let mut rpq = Dialogue::start(server.place.command());
    server
        .attach()
        .lines()
        .for_each(|line| assert!(rpq.ask(line)["error"].is_null()));
    // A chain takes a round trip for each edge, so this is still at work when the server goes.
    rpq.send("count x:r+ from x:0");
    std::thread::sleep(Duration::from_millis(30));
    server.stop();
    assert_fails(&rpq.reply(), "the next command connects again");
    server.resume();
    assert_eq!(rpq.ask("count x:r{1,200} from x:0")["total"], 200);
}
