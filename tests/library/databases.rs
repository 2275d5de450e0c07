//! An attached graph, behind a scripted endpoint on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

use rpq::{Context, Database, ErrorKind, Limits, Remedy};
use serde_json::json;

const A: &str = "http://x/a";
const B: &str = "http://x/b";

/// An endpoint that has one edge `x:r` from [`A`] to [`B`], and answers any query with it.
fn attach() -> Database {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/query", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for stream in listener.incoming() {
            respond(BufReader::new(stream.unwrap()));
        }
    });
    Database::attach("sparql", &url, &[], &Limits::default()).unwrap()
}

fn respond(mut stream: BufReader<TcpStream>) {
    let mut length = 0;
    for line in stream.by_ref().lines() {
        let line = line.unwrap().to_lowercase();
        if line.is_empty() {
            break;
        }
        if let Some(number) = line.strip_prefix("content-length: ") {
            length = number.parse().unwrap();
        }
    }
    stream.read_exact(&mut vec![0; length]).unwrap();

    let iri = |name| json!({"type": "uri", "value": format!("http://x/{name}")});
    let one = json!({"type": "literal", "value": "1"});
    let row = json!({"s": iri("a"), "p": iri("r"), "o": iri("b"), "n": one});
    let body = json!({"head": {"vars": ["s", "p", "o", "n"]}, "results": {"bindings": [row]}});
    let body = body.to_string();
    let head = "HTTP/1.1 200 OK\r\nContent-Type: application/sparql-results+json\r\n\
                Connection: close";
    let response = format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len());
    stream.get_mut().write_all(response.as_bytes()).unwrap();
}

fn context() -> Context {
    Context::default().with_prefix("x", "http://x/")
}

#[test]
fn edges_are_fetched_once_and_kept_until_they_are_forgotten() {
    let database = attach();
    let fetch = || database.fetch("x:r", Some(A), None, &context()).unwrap();
    let held = || database.fetched(&Limits::default()).unwrap().edge_count();

    let excerpt = fetch();
    let why = excerpt.question().unwrap().why(A, B, 1).unwrap();
    assert_eq!(why.reasons[0].path, [A, B]);

    let requests = database.request_count();
    fetch();
    assert_eq!((database.request_count(), held()), (requests, 1));
    database.forget();
    assert_eq!(held(), 0);
}

#[test]
fn an_excerpt_refuses_what_it_may_know_too_little_of() {
    let database = attach();
    let all_pairs = database.fetch("x:r", None, None, &context()).unwrap_err();
    assert_eq!(all_pairs.remedy(), Some(Remedy::FixAnEnd));

    let excerpt = database.fetch("x:r", None, Some(B), &context()).unwrap();
    let question = excerpt.question().unwrap();
    assert_eq!(question.answers(None, Some(B)).unwrap().len(), 1);

    let refusals = [
        question.answers(None, None).unwrap_err(),
        question.answers(Some(A), None).unwrap_err(),
        question.pair(B, A).unwrap_err(),
        question.pair(A, B).unwrap().stops(1).unwrap_err(),
    ];
    assert_eq!(refusals.map(|error| error.kind()), [ErrorKind::Usage; 4]);
}
