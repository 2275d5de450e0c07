use proptest::prelude::*;

use super::*;

/// Each case is a line as typed, in which `«…»` is left out and `‹…›` is masked.
fn check(cases: &[&str]) {
    for case in cases {
        let typed = case.replace(['«', '»', '‹', '›'], "");
        let kept: String = case.split(['«', '»']).step_by(2).collect();
        let unmasked: Vec<&str> = kept.split(['‹', '›']).step_by(2).collect();
        assert_eq!(without_secrets(&typed), unmasked.join("***"));
    }
}

fn statements(typed: &str) -> Vec<Statement> {
    let mut splitter = Splitter::default();
    let mut all: Vec<Statement> = typed
        .lines()
        .flat_map(|line| splitter.feed(line).0)
        .collect();
    all.extend(splitter.finish());
    all
}

/// All that the shell may print of these lines, short of running them.
fn everything_shown(typed: &str) -> String {
    let mut shown = vec![without_secrets(typed).into_owned()];
    for statement in statements(typed) {
        shown.push(statement.shown_text());
        shown.push(statement.shown_keyword().into());
        shown.push(statement.shown_line(0));
        shown.push(statement.shown_line(statement.text.len()));
        if let Err(error) = parse_statement(&statement.text) {
            shown.push(statement.shown_error(&error).to_string());
        }
    }
    shown.join("\n")
}

#[test]
fn a_password_leaves_a_postgres_url() {
    check(&[
        "attach postgres postgres://ann«:s3;c/r@t»@db/x table=e",
        "attach postgres postgres://ann«:123/a&b?c»@db/x?user=a@b as g",
        "attach postgres \"postgres://ann«:two words=x»@db/x\" table=e",
        "attach postgres postgres://db/x?«password=p&w&»user=ann",
        "attach postgres postgres://db/x?user=ann«&password=p@/w»&sslmode=require",
        "attach postgres \"postgres://db/x«?sslpassword=pw»\"",
        "attach postgres postgres://ann@db:5432/x?sslkey=k.pem&passfile=p",
    ]);
}

#[test]
fn a_password_leaves_a_keyword_string() {
    check(&[
        "attach postgres \"host=db «password='a b=c'» user=ann\"",
        "attach postgres \"host=db «password = x»\" table=e",
        "attach postgres \"«password=a/b&c» user=ann@corp\"",
        r#"attach postgres "«password='it\\'s \"x\"'» host=db""#,
        "attach postgres «password=x» source=key",
    ]);
}

#[test]
fn tokens_and_keys_leave_an_http_url() {
    check(&[
        "attach sparql https://«TOKEN@»host/q",
        "attach sparql https://«TOKEN:x-oauth-basic@»host/q",
        "attach sparql https://host/q?key=‹k›&graph=http://g&api-key=‹a@b› as g",
        "attach sparql \"https://h?‹abc==›\" user-agent=\"me (https://x.org/?a me@x.org)\"",
    ]);
}

#[test]
fn a_mistyped_attach_is_hidden_too() {
    check(&[
        "atach postgres postgres://ann«:p;w»@db/x",
        "connect postgres://ann«:pw»@db/x",
        "postgres://ann«:pw»@db/x",
        "attach postgres://ann«:pw»@db/x",
        "attach postgres postgres:/ann«:pw»@db/x",
        "attach postgres ann«:pw»@db/x",
        "attach postgres postgres://ann:‹pw›/x",
        "attach postgres postgres://ann«:two words»@db/x",
        "attach postgres \"postgres://ann«:pw»@db/x",
        "attach postgres host=db «pasword=a;b» user=ann",
        "attach postgres 'host=db «password=pw'»",
        "attach sparql https://host/q «token=t» timeout=3",
        "info attach postgres postgres://ann«:pw»@db/x",
        "# attach postgres postgres://ann«:pw»@db/x",
        "info; attach postgres \\\n  postgres://ann«:pw»@db/x; ans <http://x/?token=1> from a@b",
    ]);
}

#[test]
fn other_commands_are_left_alone() {
    check(&[
        "why <http://x:80/@ann> <http://y/a:b@c>",
        "ans <http://x/p?token=1> from \"postgres://a:b@c\"",
        "wyh <http://x/sparql?token=1> b",
        "ans (<http://x/p?token=1> from",
        "edge password=1 r secret=2",
        "load x.csv source=token weight=key",
        "echo password=none",
    ]);
}

#[test]
fn no_piece_of_a_password_is_shown_of_any_statement() {
    let lines = [
        "atach postgres postgres://ann:XX;YY@db/x; info",
        "attach postgres host=db password=XX;YY",
        "attach postgres postgres://ann:XX YY@db/x",
        "attach postgres \\\n \"password=XX\" \\\n oops; nonsense",
        "attach postgres \\\n postgres://ann:XX@db; nonsense",
        "\"postgres://ann:XX@db\"",
    ];
    for typed in lines {
        let shown = everything_shown(typed);
        assert!(!shown.contains("XX") && !shown.contains("YY"), "{shown}");
    }
}

proptest! {
    #[test]
    fn hiding_adds_nothing_but_masks(
        typed in "(attach |atach |)(postgres://|http://|pw|[a é\"'=:;#&?\\\\/@(\n]){0,16}"
    ) {
        everything_shown(&typed);
        let mut original = typed.chars();
        let shown = without_secrets(&typed).replace('*', "");
        prop_assert!(shown.chars().all(|kept| original.any(|c| c == kept)));
    }
}

#[test]
fn a_narrated_comment_loses_its_secrets_and_nothing_else() {
    assert_eq!(
        shown_comment(" attach postgres postgres://ann:hunter2@localhost/db"),
        " attach postgres postgres://ann@localhost/db"
    );

    let prose = " Now attach a table: weight=km, as ann@example.org does.";
    assert_eq!(shown_comment(prose), prose);
}
