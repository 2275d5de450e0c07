//! An endpoint that says what a test tells it to.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

pub struct Request {
    /// The first line and the headers.
    pub head: String,
    pub query: String,
}

/// Answers each request with the whole response that `respond` gives, and gives the URL.
pub fn serve(mut respond: impl FnMut(&Request) -> String + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/query", listener.local_addr().unwrap());

    std::thread::spawn(move || {
        for stream in listener.incoming() {
            let mut stream = stream.unwrap();
            let response = respond(&read_request(&stream));
            let _ = stream.write_all(response.as_bytes());
        }
    });
    url
}

/// A response that ends when its connection does, so that HTTP cannot tell if it is cut off.
pub fn response(status: &str, format: &str, body: &str) -> String {
    format!(
        "HTTP/1.1 {status}\r\nContent-Type: application/sparql-results+{format}\r\n\
         Connection: close\r\n\r\n{body}"
    )
}

/// The response of an endpoint whose node `a` has five edges, of which it sends two at a time.
pub fn capped(query: &str) -> String {
    let iri = |name: &str| json!({"type": "uri", "value": format!("http://x/{name}")});
    let edge = |target: usize| json!({"s": iri("a"), "p": iri("r"), "o": iri(&target.to_string())});
    let offset = query
        .split_once("OFFSET ")
        .map_or(0, |(_, offset)| offset.parse().unwrap());

    let bindings: Vec<Value> = if query.contains("COUNT") {
        vec![json!({"n": {"type": "literal", "value": "5"}})]
    } else {
        (offset..5).take(2).map(edge).collect()
    };
    // QLever writes a member after the results.
    let body = json!({
        "head": {"vars": ["s", "p", "o", "n"]},
        "results": {"bindings": bindings},
        "meta": {"query-time-ms": 1},
    });
    response("200 OK", "json", &body.to_string())
}

/// The body from an endpoint that speaks only XML, and whose node `a` has one edge to `object`.
pub fn xml_with_object(query: &str, object: &str) -> String {
    let binding = |name, term| format!("<binding name='{name}'>{term}</binding>");
    let bindings = if query.contains("COUNT") {
        binding("n", "<literal>1</literal>")
    } else {
        binding("s", "<uri>http://x/a</uri>")
            + &binding("p", "<uri>http://x/r</uri>")
            + &binding("o", object)
    };
    format!("<sparql><head/><results><result>{bindings}</result></results></sparql>")
}

fn read_request(stream: &TcpStream) -> Request {
    let mut reader = BufReader::new(stream);
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        assert_ne!(reader.read_line(&mut head).unwrap(), 0);
    }

    let lowercase = head.to_lowercase();
    let length = lowercase
        .lines()
        .find_map(|line| line.strip_prefix("content-length: "));
    let mut form = vec![0; length.unwrap().parse().unwrap()];
    reader.read_exact(&mut form).unwrap();

    let form = String::from_utf8(form).unwrap().replace('+', " ");
    let query = percent_decode_str(form.strip_prefix("query=").unwrap());
    Request {
        head,
        query: query.decode_utf8_lossy().into(),
    }
}
