//! Which server, user and table a connection leads to, beside `psql`.

use super::server::PASSWORD;
use super::trial::Expected::*;
use super::trial::{PLAIN, Trial};

#[test]
#[ignore = "needs PostgreSQL"]
fn strings_variables_and_files_lead_to_the_same_table() {
    let trial = Trial::without_tls();
    trial.check(&[
        ("postgres://127.0.0.1/postgres", PLAIN),
        (
            "postgresql://tom@127.0.0.1:PORT/postgres",
            Both("plain tom"),
        ),
        ("postgres://?user=tom&host=SOCKET", Both("plain tom")),
        ("host=SOCKET/absent,127.0.0.1", PLAIN),
        ("PGHOST=; hostaddr=127.0.0.1", PLAIN),
        ("PGHOSTADDR=127.0.0.1; host=db.test", PLAIN),
        (
            "keepalives_idle=9 keepalives_count=2 tcp_user_timeout=9000 connect_timeout=60",
            PLAIN,
        ),
        (
            "PGOPTIONS=-c search_path=other; PGTZ=Asia/Tokyo; user=ann",
            Both("other Asia/Tokyo"),
        ),
        (
            "PGTZ=UTC; postgres://?options=-c%20search_path%3Dother",
            Both("other UTC"),
        ),
        ("PGOPTIONS=-c search_path=other; options=''", PLAIN),
        ("target_session_attrs=read-write", PLAIN),
        ("target_session_attrs=prefer-standby", PLAIN),
        (
            "target_session_attrs=standby",
            Neither("target_session_attrs"),
        ),
        (
            "PGTARGETSESSIONATTRS=read-only; user=ann",
            Neither("target_session_attrs"),
        ),
        ("dbname=absent", Neither("does not exist")),
        ("sslmod=require", Neither("`sslmod`")),
    ]);

    trial.shell(
        "printf '[mine]\nuser=tom\n# note\n[safe]\nsslmode=require\n' > .pg_service.conf
         mkdir etc; printf '[mine]\nuser=pat\n[ours]\nuser=plain\n' > etc/pg_service.conf",
    );
    trial.check(&[
        ("service=mine", Both("plain tom")),
        ("service=mine user=ann", PLAIN),
        ("PGSERVICE=ours; dbname=postgres", Both("plain plain")),
        (
            "PGSERVICE=safe; PGSSLMODE=disable; user=ann",
            Neither("does not offer TLS"),
        ),
        ("service=absent", Neither("no service `absent`")),
    ]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn passwords_come_from_the_same_places() {
    let trial = Trial::without_tls();
    trial.check(&[
        ("user=pat password = 'a b:c'", Both("plain pat")),
        ("postgres://pat:a%20b%3Ac@127.0.0.1", Both("plain pat")),
        ("postgres://mia@127.0.0.1?password=mia", Both("plain mia")),
        ("password=wrong", Neither("authentication failed")),
        ("PGPASSWORD=; user=ann", Neither("asks for a password")),
    ]);

    trial.shell(
        r"umask 077; echo 'db.test:*:*:mia:mia' > elsewhere
          printf '%s\n' '*:1:*:pat:wrong' '127.0.0.1:*:postgres:pat:a b\:c' '*:*:*:*:x' > .pgpass",
    );
    trial.check(&[
        ("PGPASSWORD=; user=pat", Both("plain pat")),
        (
            "PGPASSWORD=; PGHOST=; user=pat hostaddr=127.0.0.1",
            Both("plain pat"),
        ),
        (
            "PGPASSWORD=; PGPASSFILE=elsewhere; user=mia host=db.test hostaddr=127.0.0.1",
            Both("plain mia"),
        ),
        ("user=ann", PLAIN),
    ]);

    trial.shell("chmod 644 .pgpass");
    trial.check(&[
        ("PGPASSWORD=; user=pat", Neither("chmod 600")),
        ("PGPASSWORD=; user=tom", Both("plain tom")),
    ]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_password_is_never_shown() {
    let server = Trial::without_tls().server;
    let pairs = format!("attach postgres \"password = {PASSWORD} user=ann\"");
    let scripts = [
        format!("{}; info; nonsense", server.attach("")),
        format!("{pairs}; info; nonsense"),
        pairs.replace('"', ""),
        server.attach("").replace("ann", "bob"),
        server.attach("").replace("attach", "atach"),
        server.attach(" tabel=x"),
        server.attach("?nonsense"),
    ];

    for script in scripts {
        for format in ["table", "json"] {
            let arguments = ["--echo", "--keep-going", "--format", format, "-c", &script];
            let output = server.rpq().args(arguments).output().unwrap();
            let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert!(shown.contains("error"), "{shown}");
            assert!(
                !shown.contains("s3cr") && !shown.contains("w/rd"),
                "{shown}"
            );
        }
    }
}
