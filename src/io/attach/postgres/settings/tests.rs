//! Settings are only read here. Nothing connects.

use proptest::prelude::*;

use super::*;

/// `variables` is written `NAME=value NAME=value`.
fn read(connection_string: &str, variables: &str) -> Result<ConnectionSettings> {
    let mut environment = Environment::default();
    for pair in ["PGUSER=ann"]
        .into_iter()
        .chain(variables.split_whitespace())
    {
        let (name, value) = pair.split_once('=').unwrap();
        environment.variables.insert(name.into(), value.into());
    }
    ConnectionSettings::new(connection_string, &environment)
}

fn hosts(connection_string: &str, variables: &str) -> String {
    let settings = read(connection_string, variables).unwrap();
    let hosts: Vec<String> = settings.hosts.iter().map(Host::to_string).collect();
    hosts.join(" ")
}

fn refusal(connection_string: &str, variables: &str) -> String {
    match read(connection_string, variables) {
        Ok(_) => panic!("{connection_string} {variables} was accepted"),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_variable_supplies_only_what_the_string_leaves_out() {
    assert_eq!(hosts("postgres://db/x", ""), "db:5432");
    assert_eq!(hosts("postgres://db/x", "PGPORT=7 PGHOST=other"), "db:7");
    assert_eq!(hosts("postgres://:8/x", "PGPORT=7 PGHOST=other"), "other:8");
    assert_eq!(hosts("postgres://db:8?host=b&port=9", ""), "b:9");
    assert_eq!(
        hosts("postgres://a:1,[::1],%2Frun:3", ""),
        "a:1 ::1:5432 /run:3"
    );
    assert_eq!(hosts("host = a,b", "PGPORT=7"), "a:7 b:7");
    assert_eq!(hosts("", "PGHOSTADDR=127.0.0.1"), "127.0.0.1:5432");
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_host_the_socket_goes_before_localhost() {
    assert_eq!(
        hosts("postgres:///x", ""),
        "/var/run/postgresql:5432 localhost:5432"
    );

    let socket = &read("", "").unwrap().hosts[0];
    assert_eq!(socket.name_in_password_file(), "localhost");
}

#[test]
fn values_are_unquoted_and_decoded() {
    for connection_string in [
        r"password = 'a \'b\\&' host=db",
        r"password=a\ 'b\\& host=db",
        "postgres://ann:a%20'b\\&@db",
        "postgresql://ann:old@db?password=a%20'b\\%26",
    ] {
        let settings = read(connection_string, "PGPASSWORD=other").unwrap();
        assert_eq!(settings.password.unwrap(), r"a 'b\&");
        assert_eq!(settings.database, "ann");
    }
}

#[test]
fn every_way_to_ask_for_tls_is_heard() {
    let cases = [
        (
            "host=db sslmode=require",
            "PGSSLMODE=disable",
            SslMode::Require,
        ),
        ("host=db requiressl=1", "", SslMode::Require),
        ("postgres://db?ssl=true", "", SslMode::Require),
        (
            "postgres://a:b@db?application_name=a@b&sslmode=require",
            "",
            SslMode::Require,
        ),
        ("host=db", "PGREQUIRESSL=1", SslMode::Require),
        ("host=db", "PGREQUIRESSL=1 PGSSLMODE=allow", SslMode::Allow),
        ("host=db sslrootcert=system", "", SslMode::VerifyFull),
        (
            "host=db sslmode=require",
            "PGSSLROOTCERT=system",
            SslMode::VerifyFull,
        ),
        ("host=db sslmode=verify-ca", "", SslMode::VerifyFull),
    ];
    for (connection_string, variables, mode) in cases {
        assert_eq!(read(connection_string, variables).unwrap().tls.mode, mode);
    }
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name() {
    let cases = [
        ("gssencmode=require", "", "gssencmode"),
        ("", "PGGSSENCMODE=require", "PGGSSENCMODE"),
        ("", "PGSSLCERTMODE=require", "PGSSLCERTMODE"),
        ("", "PGSSLNEGOTIATION=direct", "PGSSLNEGOTIATION"),
        ("", "PGMINPROTOCOLVERSION=3.2", "PGMINPROTOCOLVERSION"),
        ("", "PGCHANNELBINDING=yes", "PGCHANNELBINDING"),
        ("", "PGPORT=x", "PGPORT"),
        (
            "",
            "PGSERVICE=absent PGSYSCONFDIR=absent",
            "no service `absent`",
        ),
        ("oauth_issuer=x", "", "oauth_issuer"),
        ("require_auth=md5,!none", "", "require_auth"),
        ("sslmode=''", "PGSSLMODE=require", "sslmode"),
        (
            "sslmode=prefer sslrootcert=system",
            "",
            "sslrootcert=system",
        ),
        (
            "ssl_max_protocol_version=TLSv1.1",
            "",
            "ssl_max_protocol_version",
        ),
        (
            "postgres://a:b@db?sslmod=require",
            "",
            "`sslmod`; did you mean `sslmode`",
        ),
    ];
    for (connection_string, variables, part) in cases {
        let refusal = refusal(connection_string, variables);
        assert!(refusal.contains(part), "{refusal}");
    }
}

#[test]
fn no_refusal_quotes_a_piece_of_a_password() {
    for connection_string in [
        "password=XX YY",
        "password=XX YY=1",
        "password='XX",
        "postgres://ann:XX/db",
        "postgres://db?password=XX&YY",
        "postgres://db?password=XX&YY=1",
        "postgre://ann:XX@db?a=b",
    ] {
        let refusal = refusal(connection_string, "");
        assert!(
            !refusal.contains("XX") && !refusal.contains("YY"),
            "{refusal}"
        );
    }
}

proptest! {
    #[test]
    fn any_string_gives_a_host_or_is_refused(
        text in "(postgres://|)(host=|port=|require_auth=|[a1 é'=:,!&?%\\[\\]\\\\/@]){0,12}"
    ) {
        if let Ok(settings) = read(&text, "") {
            prop_assert!(!settings.hosts.is_empty());
        }
    }
}
