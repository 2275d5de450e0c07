//! Finds the secrets among the arguments of one `attach`, however badly they are quoted.
//!
//! A password is left out, so that the rest still runs when the environment supplies it. The
//! value of an HTTP parameter is masked, since without it the URL may name other data.

use std::ops::Range;

use super::Secret;
use crate::library::UrlParts;
use crate::support::text::closing;

const MASK: &str = "***";

/// The parameters of a SPARQL endpoint that hold no key. Any other may.
const PLAIN_PARAMETERS: [&str; 7] = [
    "default-graph-uri",
    "named-graph-uri",
    "graph",
    "format",
    "output",
    "timeout",
    "infer",
];

/// The secrets of the command that lies in that part of `typed`.
pub(super) fn secrets(typed: &str, command: Range<usize>) -> Vec<Secret> {
    let text = &typed[command.clone()];
    let starts = field_starts(text);
    let ends = starts.iter().skip(1).copied().chain([text.len()]);

    let mut secrets = Vec::new();
    for (&start, end) in starts.iter().zip(ends) {
        let field = trimmed(&text[start..end]);
        let start = command.start + start;
        match setting(field) {
            Some((name, _)) if is_secret_name(name) => {
                secrets.push(left_out(start..start + field.len()));
            }
            Some((name, value)) if name.ends_with("agent") || !value.contains("://") => {}
            _ => secrets.extend(url_secrets(field, start)),
        }
    }
    secrets
}

/// A field starts at each `name=` and `as`, and runs on to the next: a password may have spaces.
fn field_starts(text: &str) -> Vec<usize> {
    let mut starts = vec![0];
    let mut rest = text.trim_start();

    while !rest.is_empty() {
        let unquoted = rest.trim_start_matches(['"', '\'']);
        if let Some((_, value)) = setting(unquoted) {
            starts.push(text.len() - unquoted.len());
            rest = value;
        } else if rest.split_whitespace().next() == Some("as") {
            starts.push(text.len() - rest.len());
        }
        rest = after_word(rest).trim_start();
    }
    starts
}

/// The name and what follows the `=`, if `text` starts with `name=` or `name = `.
fn setting(text: &str) -> Option<(&str, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_-".contains(c));
    let name = &text[..text.len() - rest.len()];
    let value = rest.trim_start().strip_prefix('=')?;
    (!name.is_empty()).then_some((name, value.trim_start()))
}

/// Skips a quotation that `text` starts with, and then everything up to a space.
fn after_word(text: &str) -> &str {
    let mut rest = text;
    if let Some(quote) = text.chars().next().filter(|c| "\"'".contains(*c)) {
        let quotation = &text[1..];
        rest = &quotation[closing(quotation, quote).unwrap_or(0)..];
    }
    rest.trim_start_matches(|c: char| !c.is_whitespace())
}

/// Without a continuation mark at its end, or a quote that opens or closes a longer string.
fn trimmed(field: &str) -> &str {
    let field = field.trim_end_matches(|c: char| c.is_whitespace() || c == '\\');
    match field.strip_suffix('"') {
        Some(inside) if closing(inside, '"').is_none() => inside,
        _ => field,
    }
}

fn is_secret_name(name: &str) -> bool {
    let name = name.to_lowercase();
    let names_a_file = name == "sslkey" || name.ends_with("file");
    let marks = ["pass", "pw", "token", "secret", "key", "credential"];
    let is_marked = marks.iter().any(|mark| name.contains(mark)) || name.starts_with("auth");
    !names_a_file && (is_marked || strsim::osa_distance(&name, "password") <= 2)
}

/// The secrets of the URL in a field that starts at `offset`.
fn url_secrets(field: &str, offset: usize) -> Vec<Secret> {
    let Some(start) = address_start(field) else {
        return Vec::new();
    };
    let lead = field[..start].to_lowercase();
    let is_postgres = lead.contains("postgres") && !lead.contains("http");
    let address = &field[start..];
    let parts = UrlParts::of(address.strip_suffix('"').unwrap_or(address));

    let mut secrets = Vec::new();
    let mut at = offset + start;
    if let Some(user_info) = parts.user_info {
        let end = at + user_info.len();
        match user_info.find(':') {
            // Over HTTP the user's name may itself be the token.
            _ if !is_postgres => secrets.push(left_out(at..end + 1)),
            Some(colon) => secrets.push(left_out(at + colon..end)),
            None => {}
        }
        at = end + 1;
    } else if let Some(password) = password_without_host(parts.location) {
        secrets.push(masked(at + password.start..at + password.end));
    }

    at += parts.location.len() + 1;
    match parts.query {
        Some(query) if is_postgres => secrets.extend(postgres_parameters(query, at)),
        Some(query) => secrets.extend(http_parameters(query, at)),
        None => {}
    }
    secrets
}

/// Where the user or host starts: after `://`, or what is left of it in a mistyped URL.
fn address_start(field: &str) -> Option<usize> {
    let mut offset = 0;
    for word in field.split_inclusive(char::is_whitespace) {
        let rest = word.trim_start_matches(|c: char| c.is_alphanumeric() || "\"'<+=".contains(c));
        let address = rest.trim_start_matches([':', '/']);
        let marks = &rest[..rest.len() - address.len()];

        if marks.contains("//") || (marks == ":/" && word.contains("post")) {
            return Some(offset + word.len() - address.len());
        }
        if let Some(scheme_end) = word.find("://") {
            return Some(offset + scheme_end + 3);
        }
        if word.contains([':', '@', '?']) {
            return Some(offset + usize::from(word.starts_with('"')));
        }
        offset += word.len();
    }
    None
}

/// In `ann:hunter2/db`, the host was forgotten and what stands for the port is a password.
fn password_without_host(location: &str) -> Option<Range<usize>> {
    let host = location.split(['/', ' ']).next()?;
    let (name, port) = host.split_once(':')?;
    let is_port = port.bytes().all(|byte| byte.is_ascii_digit()) || host.contains([',', '[']);
    (!is_port).then_some(name.len() + 1..host.len())
}

/// Each password among the parameters, with the `?` or `&` before it or the `&` behind it.
fn postgres_parameters(query: &str, offset: usize) -> Vec<Secret> {
    // All of libpq's keywords look like this. Any other `&` belongs to a password.
    let starts_keyword = |text: &str| {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_');
        text.len() - rest.len() >= 4 && rest.starts_with('=')
    };

    let mut secrets: Vec<Secret> = Vec::new();
    let mut follows_secret = false;
    let mut at = offset;
    for parameter in query.split('&') {
        let is_secret = setting(parameter).is_some_and(|(name, _)| is_secret_name(name));
        let end = at + parameter.len();
        let continues = follows_secret && (is_secret || !starts_keyword(parameter));

        match secrets.last_mut() {
            Some(last) if continues => last.span.end = end,
            // The first parameter that stays needs the `?`, and no `&`.
            Some(last) if follows_secret && last.span.start < offset => last.span = offset..at,
            _ if is_secret => secrets.push(left_out(at - 1..end)),
            _ => {}
        }
        follows_secret = is_secret || continues;
        at = end + 1;
    }
    secrets
}

fn http_parameters(query: &str, offset: usize) -> Vec<Secret> {
    let mut secrets = Vec::new();
    let mut at = offset;
    for parameter in query.split('&') {
        let end = at + parameter.len();
        match parameter.split_once('=') {
            Some((name, _)) if PLAIN_PARAMETERS.contains(&name) => {}
            // A key in Base64 may end in `=`.
            Some((name, value)) if !value.trim_matches('=').is_empty() => {
                secrets.push(masked(at + name.len() + 1..end));
            }
            _ if parameter.is_empty() => {}
            _ => secrets.push(masked(at..end)),
        }
        at = end + 1;
    }
    secrets
}

fn left_out(span: Range<usize>) -> Secret {
    Secret { span, mask: "" }
}

fn masked(span: Range<usize>) -> Secret {
    Secret { span, mask: MASK }
}
