//! TLS, certificates and methods of authentication, beside `psql`.

use super::trial::Expected::*;
use super::trial::{PLAIN, TLS, Trial};

#[test]
#[ignore = "needs PostgreSQL"]
fn a_server_without_tls_is_refused_however_tls_is_asked_for() {
    let refused = Neither("does not offer TLS");
    Trial::without_tls().check(&[
        ("sslmode=allow", PLAIN),
        ("sslmode=prefer", PLAIN),
        ("host=127.0.0.1 sslmode=require", refused),
        ("sslmode=verify-ca sslrootcert=ca.crt", refused),
        ("sslmode=verify-full sslrootcert=ca.crt", refused),
        ("requiressl=1", refused),
        ("postgres://127.0.0.1?ssl=true", refused),
        ("PGSSLMODE=require; postgres://127.0.0.1", refused),
        ("PGREQUIRESSL=1; user=ann", refused),
        ("sslrootcert=system", Newer(Err("does not offer TLS"))),
        (
            "PGCHANNELBINDING=require; user=ann",
            Neither("channel_binding"),
        ),
        ("PGGSSENCMODE=require; user=ann", Neither("PGGSSENCMODE")),
        ("host=SOCKET sslmode=require", PLAIN),
        ("host=SOCKET requirepeer=nobody", Neither("requirepeer")),
    ]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn each_mode_and_method_gives_the_same_protection() {
    let trial = Trial::with_tls();
    trial.check(&[
        ("sslmode=disable", PLAIN),
        ("sslmode=allow", PLAIN),
        ("sslmode=prefer", TLS),
        ("sslmode=require", TLS),
        ("PGHOST=; hostaddr=127.0.0.1", TLS),
        ("user=secure sslmode=allow", Both("TLSv1.3 secure")),
        ("user=plain sslmode=prefer", Both("plain plain")),
        (
            "user=plain sslmode=require",
            Neither("no pg_hba.conf entry"),
        ),
        ("ssl_max_protocol_version=TLSv1.2", Both("TLSv1.2 ann")),
        ("channel_binding=require", TLS),
        ("channel_binding=disable", TLS),
        (
            "channel_binding=require sslmode=disable",
            Neither("channel_binding"),
        ),
        (
            "PGCHANNELBINDING=require; user=tom",
            Neither("channel_binding"),
        ),
        (
            "PGCHANNELBINDING=require; user=mia password=mia",
            Neither("channel_binding"),
        ),
        ("require_auth=scram-sha-256", Newer(Ok("TLSv1.3 ann"))),
        (
            "require_auth=!password,!md5 user=tom",
            Newer(Ok("TLSv1.3 tom")),
        ),
        ("require_auth=md5", Newer(Err("require_auth"))),
        ("require_auth=!none user=tom", Newer(Err("require_auth"))),
        (
            "PGREQUIREAUTH=scram-sha-256; user=pat",
            Newer(Err("require_auth")),
        ),
    ]);

    let only_old_tls = "-c ssl_max_protocol_version=TLSv1.2";
    trial
        .server
        .restart_with_tls("server.crt", "server.key", only_old_tls);
    trial.check(&[
        ("PGSSLMINPROTOCOLVERSION=TLSv1.3; sslmode=prefer", PLAIN),
        (
            "PGSSLMINPROTOCOLVERSION=TLSv1.3; sslmode=require",
            Neither("handshake"),
        ),
    ]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_same_roots_and_revocations_are_heeded() {
    let trial = Trial::with_tls();
    let unsigned = Neither("not signed by an authority");
    trial.check(&[
        ("sslmode=verify-ca sslrootcert=ca.crt", TLS),
        ("sslmode=verify-ca sslrootcert=other.crt", unsigned),
        ("sslmode=verify-ca", unsigned),
        ("PGSSLROOTCERT=other.crt; sslmode=require", unsigned),
        ("sslmode=prefer sslrootcert=other.crt", PLAIN),
        (
            "sslmode=require sslrootcert=absent.crt",
            Stricter("sslrootcert absent.crt"),
        ),
        (
            "sslrootcert=system",
            Newer(Err("not signed by an authority")),
        ),
        (
            "SSL_CERT_FILE=ca.crt; sslrootcert=system",
            Newer(Err("not for the host")),
        ),
        (
            "SSL_CERT_FILE=ca.crt; sslrootcert=system host=db.test hostaddr=127.0.0.1",
            Newer(Ok("TLSv1.3 ann")),
        ),
        ("sslmode=require sslrootcert=ca.crt sslcrl=empty.crl", TLS),
        (
            "PGSSLCRL=revoked.crl; sslmode=require sslrootcert=ca.crt",
            Neither("revoked"),
        ),
        (
            "PGSSLCRLDIR=lists; sslmode=require sslrootcert=ca.crt",
            Neither("revoked"),
        ),
        (
            "sslmode=require sslrootcert=ca.crt sslcrl=absent.crl",
            Stricter("sslcrl absent.crl"),
        ),
        ("sslmode=require sslcrl=revoked.crl", Stricter("sslcrl")),
    ]);

    trial.shell("mkdir .postgresql; cp other.crt .postgresql/root.crt");
    trial.check(&[("sslmode=require", unsigned)]);

    trial.shell("cp ca.crt .postgresql/root.crt");
    let wrong_host = Neither("not for the host");
    trial.check(&[
        ("sslmode=verify-full hostaddr=127.0.0.1 host=DB.test", TLS),
        (
            "sslmode=verify-full hostaddr=127.0.0.1 host=a.wild.test",
            TLS,
        ),
        (
            "sslmode=verify-full hostaddr=127.0.0.1 host=a.b.wild.test",
            wrong_host,
        ),
        (
            "sslmode=verify-full hostaddr=127.0.0.1 host=ignored.test",
            wrong_host,
        ),
        ("sslmode=verify-full host=127.0.0.1", wrong_host),
        (
            "PGHOST=; sslmode=verify-full hostaddr=127.0.0.1",
            Neither("needs a host"),
        ),
    ]);

    trial.shell("cp revoked.crl .postgresql/root.crl");
    trial.check(&[("sslmode=require", Neither("revoked"))]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_same_kinds_of_server_certificate_are_accepted() {
    let trial = Trial::without_tls();
    let show = |certificate, key| trial.server.restart_with_tls(certificate, key, "");
    let verified =
        |roots| format!("sslmode=verify-full host=db.test hostaddr=127.0.0.1 sslrootcert={roots}");

    show("old.crt", "server.key");
    trial.check(&[
        ("sslmode=prefer channel_binding=require", TLS),
        (
            "sslmode=prefer ssl_max_protocol_version=TLSv1.2",
            Both("TLSv1.2 ann"),
        ),
        (&verified("ca.crt"), TLS),
        (
            &verified("other.crt"),
            Neither("not signed by an authority"),
        ),
        (
            "sslmode=verify-full sslrootcert=ca.crt",
            Neither("not for the host"),
        ),
        ("sslrootcert=ca.crt sslcrl=empty.crl", Stricter("sslcrl")),
    ]);

    show("own.crt", "own.key");
    trial.check(&[
        ("channel_binding=require", TLS),
        (&verified("own.crt"), TLS),
        (&verified("ca.crt"), Neither("not signed by an authority")),
        ("sslmode=prefer sslrootcert=ca.crt", PLAIN),
    ]);

    show("chained.crt", "server.key");
    trial.check(&[(&verified("ca.crt"), TLS)]);

    show("old-chained.crt", "server.key");
    trial.check(&[
        (&verified("both.crt"), TLS),
        (&verified("ca.crt"), Stricter("direct issuer")),
    ]);

    show("expired.crt", "server.key");
    trial.check(&[
        ("sslmode=require", TLS),
        (&verified("ca.crt"), Neither("expired")),
    ]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_same_client_certificate_is_shown() {
    let trial = Trial::with_tls();
    let as_carl = Both("TLSv1.3 carl");
    trial.check(&[
        ("user=carl", Neither("certificate")),
        ("user=carl sslcert=carl.crt sslkey=carl.key", as_carl),
        ("PGSSLCERT=carl.crt; PGSSLKEY=der.key; user=carl", as_carl),
        (
            "user=carl sslcert=carl.crt sslkey=open.key",
            Neither("chmod 600"),
        ),
        (
            "user=carl sslcert=carl.crt sslkey=server.key",
            Neither("not the key of sslcert"),
        ),
        (
            "user=carl sslcert=carl.crt sslkey=locked.key sslpassword=phrase",
            Stricter("sslpassword"),
        ),
        ("sslcert=absent.crt", Stricter("sslcert absent.crt")),
    ]);

    trial.shell(
        "mkdir .postgresql; cp carl.crt .postgresql/postgresql.crt
         cp carl.key .postgresql/postgresql.key",
    );
    trial.check(&[
        ("user=carl", as_carl),
        ("user=carl sslcertmode=disable", Newer(Err("certificate"))),
    ]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn info_tells_of_a_fall_back_to_plain_text() {
    let server = Trial::with_tls().server;
    for (user, manner) in [("secure", "over TLS"), ("plain", "without TLS")] {
        let reply = server
            .home
            .last(&server.attach(&format!("?user={user}\ninfo")));
        assert!(
            reply["attached"].as_str().unwrap().contains(manner),
            "{reply}"
        );
    }
}
