//! Keeps passwords out of the history, the output and error messages.

use std::borrow::Cow;
use std::ops::Range;

use crate::support::text::closing;

const SECRET_PARAMETERS: [&str; 5] = ["password=", "token=", "apikey=", "api_key=", "secret="];

/// Where `user:password` lies in a URL. People paste passwords unescaped, so it runs to the last `@`.
pub fn user_info(url: &str) -> Option<Range<usize>> {
    let start = url.find("://")? + 3;
    let end = start + url[start..].rfind('@')?;
    let user = url[start..end].split(':').next()?;
    // `host:8080/path@x` has a port, not a password.
    let port = url[start..end]
        .split_once(':')
        .and_then(|parts| parts.1.split_once('/'))
        .map(|parts| parts.0);
    (!user.contains(['/', '?']) && port.is_none_or(|port| port.parse::<u16>().is_err()))
        .then_some(start..end)
}

/// `text` with each password taken out. What is left still runs if the environment supplies the password.
pub fn without_secrets(text: &str) -> Cow<'_, str> {
    if !text.contains("://") && !text.contains('=') {
        return text.into();
    }
    let (mut kept, mut rest) = (String::new(), text);
    while let Some(at) = rest.find("://") {
        let is_quoted = (kept.matches('"').count() + rest[..at].matches('"').count()) % 2 == 1;
        let end = if is_quoted {
            closing(&rest[at..], '"')
        } else {
            rest[at..].find(char::is_whitespace)
        }
        .map_or(rest.len(), |length| at + length);
        match user_info(&rest[at..end]).and_then(|span| {
            Some(at + span.start + rest[at..][span.clone()].find(':')?..at + span.end)
        }) {
            Some(password) => kept.extend([&rest[..password.start], &rest[password.end..end]]),
            None => kept.push_str(&rest[..end]),
        }
        rest = &rest[end..];
    }
    kept.push_str(rest);
    for parameter in SECRET_PARAMETERS {
        while let Some(at) = kept.to_ascii_lowercase().find(parameter) {
            let value = &kept[at + parameter.len()..];
            let length = match value.chars().next() {
                Some(quote @ ('"' | '\'')) => closing(&value[1..], quote).map(|length| length + 2),
                _ => value.find(|c: char| c.is_whitespace() || "&\"`".contains(c)),
            };
            kept.replace_range(at..at + parameter.len() + length.unwrap_or(value.len()), "");
        }
    }
    if kept == text {
        text.into()
    } else {
        kept.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn passwords_go_and_the_rest_stays() {
        let cases = [
            (
                "attach postgres postgres://ann:s3;c/r@t@db/x table=e",
                "attach postgres postgres://ann@db/x table=e",
            ),
            (
                "attach postgres \"postgres://ann:two words@db/x\"",
                "attach postgres \"postgres://ann@db/x\"",
            ),
            (
                "attach postgres postgres://db/x?password=pw&user=ann",
                "attach postgres postgres://db/x?&user=ann",
            ),
            (
                "attach postgres \"host=db password='a b' user=ann\"",
                "attach postgres \"host=db  user=ann\"",
            ),
            (
                "why <http://x:80/@ann> <http://y/a:b@c>",
                "why <http://x:80/@ann> <http://y/a:b@c>",
            ),
        ];
        for (typed, kept) in cases {
            assert_eq!(without_secrets(typed), kept);
        }
    }
}
