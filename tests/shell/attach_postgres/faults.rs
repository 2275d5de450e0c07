//! Servers that are not what they should be.

use std::io::{Read, Write};
use std::net::TcpListener;

use serde_json::Value;

use crate::support::{Place, assert_fails};

const ASKS_FOR_PASSWORD: &[u8] = b"R\0\0\0\x08\0\0\0\x03";
const OFFERS_SCRAM: &[u8] = b"R\0\0\0\x17\0\0\0\x0aSCRAM-SHA-256\0\0";
const APPROVES: &[u8] = b"R\0\0\0\x08\0\0\0\0";

/// Attaches a server that says `words` whatever it hears. Gives the reply, and all that it heard.
fn attach_to(words: &[u8], parameters: &str) -> (Value, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let words = words.to_vec();
    let server = std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        stream.write_all(&words).unwrap();

        let mut heard = Vec::new();
        let _ = stream.read_to_end(&mut heard);
        String::from_utf8_lossy(&heard).into_owned()
    });

    let reply = Place::new().last(&format!(
        "attach postgres \"hostaddr=127.0.0.1 port={port} user=ann password=hunter2 \
         sslmode=disable {parameters}\""
    ));
    (reply, server.join().unwrap())
}

#[test]
fn another_protocol_or_silence_is_reported() {
    for mode in ["", "sslmode=prefer"] {
        let (reply, _) = attach_to(b"HTTP/1.1 400 Bad Request\r\n\r\n", mode);
        assert_fails(&reply, "not in PostgreSQL's protocol");
    }

    let (reply, _) = attach_to(b"", "connect_timeout=1");
    assert_fails(&reply, "timed out");
}

#[test]
fn the_password_is_not_sent_by_a_method_that_is_ruled_out() {
    for keyword in ["require_auth=scram-sha-256", "channel_binding=require"] {
        let (reply, heard) = attach_to(ASKS_FOR_PASSWORD, keyword);
        assert_fails(&reply, keyword.split('=').next().unwrap());
        assert!(heard.contains("ann") && !heard.contains("hunter2"));
    }
}

#[test]
fn a_server_must_finish_its_part_of_scram() {
    let (reply, _) = attach_to(&[OFFERS_SCRAM, APPROVES].concat(), "");
    assert_fails(&reply, "not in PostgreSQL's protocol");
}
