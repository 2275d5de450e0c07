//! Endpoints that cap, cut, refuse or stall, and what is sent to them.

use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::mock::{capped, response, serve, xml_with_object};
use crate::attached::Dialogue;
use crate::support::{Place, assert_fails, rows};

fn answers_from_a(url: &str) -> Value {
    Place::new().last(&format!(
        "attach sparql {url}\nans <http://x/r> from <http://x/a>"
    ))
}

fn asks_for_edges(query: &str) -> bool {
    query.starts_with("SELECT DISTINCT")
}

#[test]
fn a_capped_reply_is_paged_or_reported() {
    let pages = serve(|request| capped(&request.query));
    assert_eq!(answers_from_a(&pages)["total"], 5);

    let ignores_offset = serve(|request| capped(&request.query.replace("OFFSET", "")));
    assert_fails(&answers_from_a(&ignores_offset), "caps its replies");
}

#[test]
fn a_json_reply_that_is_cut_off_or_marked_partial_is_no_answer() {
    let spoiled = |spoil: fn(String) -> String| {
        serve(move |request| match capped(&request.query) {
            whole if asks_for_edges(&request.query) => spoil(whole),
            whole => whole,
        })
    };

    let cut = spoiled(|whole| whole[..whole.len() - 1].into());
    assert_fails(&answers_from_a(&cut), "cut off");

    let partial =
        spoiled(|whole| whole.replace("Connection:", "X-SQL-State: S1TAT\r\nConnection:"));
    assert_fails(&answers_from_a(&partial), "only a part");
}

#[test]
fn an_xml_reply_keeps_its_literals_and_must_be_whole() {
    let endpoint = |object: &'static str, cut: &'static str| {
        serve(move |request| {
            let whole = xml_with_object(&request.query, object);
            let cut = if asks_for_edges(&request.query) {
                cut
            } else {
                ""
            };
            response("200 OK", "xml", whole.strip_suffix(cut).unwrap())
        })
    };

    let spaced = endpoint("<literal> a &amp; b </literal>", "");
    assert_eq!(rows(&answers_from_a(&spaced), "target"), "\" a & b \"");

    let blank = endpoint("<bnode>nodeID://b1</bnode>", "");
    assert_eq!(rows(&answers_from_a(&blank), "target"), "_:r1b1");

    let cut = endpoint("<uri>http://x/b</uri>", "</results></sparql>");
    assert_fails(&answers_from_a(&cut), "cut off");
}

#[test]
fn retries_are_bounded_and_honour_retry_after() {
    // The reply to `attach`, and when each request came.
    let attach_to_busy = |seconds: u32, mut refusals: usize| {
        let (arrived, arrivals) = channel();
        let url = serve(move |request| {
            arrived.send(Instant::now()).unwrap();
            if refusals == 0 {
                return capped(&request.query);
            }
            refusals -= 1;
            response(
                &format!("429 Too Many Requests\r\nRetry-After: {seconds}"),
                "json",
                "",
            )
        });
        let reply = Place::new().last(&format!("attach sparql {url}"));
        (reply, arrivals.try_iter().collect::<Vec<_>>())
    };

    let (reply, times) = attach_to_busy(1, 1);
    assert!(reply["error"].is_null());
    assert!(times[1] - times[0] >= Duration::from_secs(1));

    let (_, times) = attach_to_busy(0, 99);
    assert_eq!(times.len(), 4);
    let (_, times) = attach_to_busy(3600, 99);
    assert_eq!(times.len(), 1);
}

#[test]
fn the_user_agent_and_the_credentials_go_in_their_headers() {
    let (heard, heads) = channel();
    let url = serve(move |request| {
        heard.send(request.head.clone()).unwrap();
        capped(&request.query)
    });
    let head_for = |arguments: &str| {
        let reply = Place::new().last(&format!("attach sparql {arguments}"));
        assert!(reply["error"].is_null(), "{reply}");
        heads.recv().unwrap()
    };

    assert!(head_for(&url).contains("user-agent: rpq/"));
    let named = head_for(&format!(
        "{url}?key=k user-agent=\"bot/1 (ann@example.org)\""
    ));
    assert!(named.contains("user-agent: bot/1 (ann@example.org)\r\n"));
    assert!(named.starts_with("POST /query?key=k "));

    let with_password = head_for(&url.replace("//", "//ann:p%40ss@"));
    assert!(with_password.contains("Basic YW5uOnBAc3M=") && !with_password.contains("ann"));

    let two_lines = format!("attach sparql {url} user-agent=\"a\\u{{a}}b: c\"");
    assert_fails(&Place::new().last(&two_lines), "printable ASCII");
}

#[test]
fn no_secret_is_shown_even_if_the_endpoint_repeats_it() {
    let accepts = serve(|request| capped(&request.query));
    let complains = serve(|request| response("401 Unauthorized", "json", &request.head));
    let redirects = serve(|request| {
        let path = request.head.split(' ').nth(1).unwrap();
        response(&format!("301 Moved\r\nLocation: /new{path}"), "json", "")
    });

    for (url, status) in [(accepts, 0), (complains, 1), (redirects, 1)] {
        let with_secrets = [
            format!("{url}?key=hunter2"),
            format!("{url}?format=json&api-key=hunter2"),
            url.replace("//", "//hunter2@"),
            url.replace("//", "//ann:a/hunter2&b@"),
        ];
        for url in with_secrets {
            let outcome = Place::new().run(&["--echo"], &format!("attach sparql {url}; info"));
            let shown = outcome.out + &outcome.err;
            assert!(
                outcome.status == status && !shown.contains("hunter2"),
                "{shown}"
            );
        }
    }
}

#[test]
fn a_silent_endpoint_times_out_or_is_interrupted() {
    let (arrived, arrivals) = channel();
    let silent = || {
        let arrived = arrived.clone();
        serve(move |_| {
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

    let impatient = format!("attach sparql {} timeout=0.2", silent());
    assert_fails(&place.last(&impatient), "timed out");
}
