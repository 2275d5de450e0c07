//! The two forms of a connection string: a URL, and `keyword=value` pairs.

use percent_encoding::percent_decode_str;

use super::parameters::Parameters;
use crate::io::attach::UrlParts;
use crate::support::error::{Error, ErrorKind, Result};

/// The parameters that a connection string of either form gives.
pub fn parse(text: &str) -> Result<Parameters> {
    let schemes = ["postgres://", "postgresql://"];
    match schemes.iter().find_map(|scheme| text.strip_prefix(scheme)) {
        Some(rest) => parse_url(UrlParts::of(rest)),
        None => parse_pairs(text),
    }
}

fn parse_url(url: UrlParts<'_>) -> Result<Parameters> {
    let user_info = url.user_info.unwrap_or("");
    let (user, password) = user_info.split_once(':').unwrap_or((user_info, ""));
    let (servers, database) = url.location.split_once('/').unwrap_or((url.location, ""));

    let mut hosts = Vec::new();
    let mut ports = Vec::new();
    for server in servers.split(',') {
        let (host, port) = split_port(server)?;
        hosts.push(host);
        ports.push(port);
    }

    // What the URL leaves out stays unset, so that a variable can supply it.
    let mut parameters = Parameters::default();
    let parts = [
        ("user", user),
        ("host", &hosts.join(",")),
        ("port", &ports.join(",")),
        ("dbname", database),
    ];
    for (keyword, value) in parts {
        if !value.is_empty() {
            parameters.set(keyword, &decoded(value)?)?;
        }
    }

    let mut later = parse_query(url.query.unwrap_or(""))?;
    if !password.is_empty() {
        parameters.set("password", &decoded(password)?)?;
    }
    later.fill_from(parameters);
    Ok(later)
}

fn parse_query(query: &str) -> Result<Parameters> {
    let mut parameters = Parameters::default();
    for pair in query.split('&').filter(|pair| !pair.is_empty()) {
        let Some((keyword, value)) = pair.split_once('=') else {
            return Err(unreadable(
                "a parameter has no `=`; in a value, write `&` as %26",
            ));
        };
        match (decoded(keyword)?.as_str(), decoded(value)?.as_str()) {
            // JDBC's way to ask for TLS.
            ("ssl", "true") => parameters.set("sslmode", "require")?,
            (keyword, value) => parameters.set(keyword, value)?,
        }
    }
    Ok(parameters)
}

/// An IPv6 address stands in brackets, since it has colons of its own.
fn split_port(server: &str) -> Result<(&str, &str)> {
    let Some(bracketed) = server.strip_prefix('[') else {
        return Ok(server.split_once(':').unwrap_or((server, "")));
    };
    let parts = match bracketed.strip_suffix(']') {
        Some(address) => Some((address, "")),
        None => bracketed.split_once("]:"),
    };
    parts.ok_or_else(|| unreadable("an IPv6 address is written [ADDRESS]:PORT"))
}

fn decoded(text: &str) -> Result<String> {
    match percent_decode_str(text).decode_utf8() {
        Ok(text) => Ok(text.into_owned()),
        Err(_) => Err(unreadable("its percent escapes are not UTF-8")),
    }
}

fn parse_pairs(text: &str) -> Result<Parameters> {
    let mut parameters = Parameters::default();
    let mut rest = text.trim_start();

    while !rest.is_empty() {
        let after_keyword = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let keyword = &rest[..rest.len() - after_keyword.len()];
        let Some(after_sign) = after_keyword.trim_start().strip_prefix('=') else {
            return Err(unreadable(
                "write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE or as \
                 \"host=HOST dbname=DATABASE\", with a value that has spaces in single quotes",
            ));
        };

        let (value, after_value) = read_value(after_sign.trim_start())?;
        parameters.set(keyword, &value)?;
        rest = after_value.trim_start();
    }
    Ok(parameters)
}

/// The value that `text` starts with, and what follows it.
fn read_value(text: &str) -> Result<(String, &str)> {
    let quoted = text.strip_prefix('\'');
    let mut characters = quoted.unwrap_or(text).chars();
    let mut value = String::new();

    loop {
        match characters.next() {
            Some('\\') => value.extend(characters.next()),
            Some('\'') if quoted.is_some() => break,
            Some(c) if c.is_ascii_whitespace() && quoted.is_none() => break,
            Some(c) => value.push(c),
            None if quoted.is_some() => return Err(unreadable("a quote is never closed")),
            None => break,
        }
    }
    Ok((value, characters.as_str()))
}

fn unreadable(advice: &str) -> Error {
    ErrorKind::Syntax.error(format!("cannot read the connection string: {advice}"))
}
