//! The parts of a URL as people paste it: with `@`, `/`, `?` or `&` unescaped in its password.
//!
//! Connecting and hiding secrets both go by this one reading, so what is sent as a password is
//! what is hidden as one.

/// What follows the `://` of a URL, still percent-encoded.
#[derive(Debug, PartialEq, Eq)]
pub struct UrlParts<'a> {
    /// `user` or `user:password`, without the `@`.
    pub user_info: Option<&'a str>,
    /// The hosts with their ports, and the path.
    pub location: &'a str,
    /// The parameters, without the `?`.
    pub query: Option<&'a str>,
}

impl<'a> UrlParts<'a> {
    /// Splits the text that follows `://`.
    pub fn of(text: &'a str) -> Self {
        let (address, query) = match query_mark(text) {
            Some(mark) => (&text[..mark], Some(&text[mark + 1..])),
            None => (text, None),
        };
        let (user_info, location) = split_user_info(address);
        Self {
            user_info,
            location,
            query,
        }
    }

    /// Whether every port is digits. One that is not may be a password whose host was forgotten.
    pub fn has_sound_ports(&self) -> bool {
        has_sound_ports(self.location)
    }
}

/// The place of the `?` that starts the parameters, as opposed to one in a password.
fn query_mark(text: &str) -> Option<usize> {
    /// No password has more, and it keeps the search linear.
    const MAX_MARKS: usize = 64;

    let last_at = text.rfind('@').unwrap_or(0);
    let before_last_at = text[..last_at].match_indices('?').take(MAX_MARKS);
    for (mark, _) in before_last_at {
        let (_, location) = split_user_info(&text[..mark]);
        if has_sound_ports(location) && starts_with_parameter(&text[mark + 1..]) {
            return Some(mark);
        }
    }
    Some(last_at + text[last_at..].find('?')?)
}

fn split_user_info(address: &str) -> (Option<&str>, &str) {
    match address.rsplit_once('@') {
        Some((before, location)) if !is_host_and_path(before) => (Some(before), location),
        _ => (None, address),
    }
}

/// Tells `example.org:8080/path` from `ann:8080/password`.
fn is_host_and_path(text: &str) -> bool {
    let Some((host, path)) = text.split_once('/') else {
        return false;
    };
    if !host.contains([':', '@']) {
        return true;
    }

    let looks_like_host = host.contains(['.', '[']) || host.starts_with("localhost:");
    let has_port = has_sound_port(host) && !host.ends_with(':') && !host.contains('@');
    has_port && (looks_like_host || path.is_empty())
}

fn has_sound_ports(location: &str) -> bool {
    let hosts = location.split('/').next().unwrap_or("");
    hosts.split(',').all(has_sound_port)
}

/// Whether `host` has no port, or one of digits.
fn has_sound_port(host: &str) -> bool {
    let after_brackets = host.rsplit(']').next().unwrap_or(host);
    match after_brackets.split_once(':') {
        Some((_, port)) => port.bytes().all(|byte| byte.is_ascii_digit()),
        None => true,
    }
}

fn starts_with_parameter(query: &str) -> bool {
    let is_name_char = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
    let rest = query.trim_start_matches(is_name_char);
    rest.len() < query.len() && rest.starts_with('=')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_may_hold_any_mark() {
        let passwords = [
            "p@ss", "a/b", "/ab", "123/ab", "a&b", "a?b", "a?b=c", "a#b", "a:b", "p@s/s",
        ];
        for password in passwords {
            let user_info = format!("ann:{password}");
            let url = format!("{user_info}@db:5432/x?user=ann@corp&sslmode=require");
            let expected = UrlParts {
                user_info: Some(&user_info),
                location: "db:5432/x",
                query: Some("user=ann@corp&sslmode=require"),
            };
            assert_eq!(UrlParts::of(&url), expected);
        }
    }

    #[test]
    fn an_at_sign_in_a_path_starts_no_host() {
        for url in ["db/a@b", "x:80/@ann", "example.org:80/a@b", "[::1]:80/a@b"] {
            assert_eq!(UrlParts::of(url).location, url);
        }
    }
}
