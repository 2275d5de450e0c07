//! The parser on hostile text, and printing against parsing.

use proptest::prelude::*;

use super::*;
use crate::ErrorKind;
use crate::library::{MAX_NESTING, NodeTerms, parse_query};
use crate::shell::session::Session;
use crate::support::text::{spell_label, spell_node};
use crate::testing::{Presence, World, edges, queries, run, seeded, session};

/// A regular expression for the words and marks that commands are made of.
const PIECE: &str = "a|b|a b|\\(a,b\\)|r|_|r\\+|from|to|limit|in|main|inner|outer|simple|mask|\
    sphere|product|query|equal|answer|tropical|fuzzy|counting|off|0|2|2\\.5|inf|-1|1e30|\
    [()|/*+?{},^!.\"<>=;#\\\\é]";
const AWKWARD_NAME: &str = "[a_ε#\"\\\\ ;(u{}1\n\u{1b}é]{0,5}|from|LIMIT|http://x/y";
const SETUP: &str = "set budget 0.05; edge a r b 2; edge b r a; edge b s b 0; query _+; why a b";

/// Any text, or a command's name before random marks.
fn hostile_text() -> impl Strategy<Value = String> {
    prop_oneof![
        "\\PC{0,30}",
        "(load|draw|attach|set|ans|prefix) [a-z é\"(){}<>=.:;#\\\\/@\n0-9]{0,24}",
    ]
}

/// A command that touches no file or server, with arguments that may make sense.
fn statement() -> impl Strategy<Value = String> {
    let mut names: Vec<&str> = COMMANDS.iter().map(|entry| entry.name).collect();
    names.retain(|name| !["load", "save", "draw", "attach"].contains(name));

    let argument = (PIECE, " ?| ").prop_map(|(piece, gap)| piece + &gap);
    let arguments = prop::collection::vec(argument, 0..6);
    (prop::sample::select(names), arguments)
        .prop_map(|(name, arguments)| format!("{name} {}", arguments.concat()))
}

fn split(text: &str) -> Vec<Statement> {
    let mut splitter = Splitter::default();
    let mut statements = Vec::new();
    for line in text.split('\n') {
        let (completed, _comment) = splitter.feed(line);
        statements.extend(completed);
    }
    statements.extend(splitter.finish());
    statements
}

fn command(text: &str) -> Command {
    match parse_statement(&split(text)[0].text) {
        Ok(Request::Session(command)) => *command,
        other => panic!("{text}: {other:?}"),
    }
}

fn summary(session: &Session) -> String {
    let state = &session.state;
    format!(
        "{:?} {:?} {} {:?}",
        state.graphs.keys(),
        state.current,
        state.semiring,
        state.definitions
    )
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_parses_or_is_refused_with_a_place(text in hostile_text()) {
        for statement in split(&text) {
            if let Err(error) = parse_statement(&statement.text) {
                let location = statement.locate(error.span().unwrap().start);
                prop_assert_eq!(text.split('\n').nth(location.number - 1), Some(location.line));
                prop_assert!(location.byte <= location.line.len());
            }
        }
    }

    #[test]
    fn a_failed_command_leaves_the_session_as_it_was(
        script in prop::collection::vec(statement(), 1..6),
    ) {
        let mut session = session(SETUP);
        for statement in script {
            let before = summary(&session);
            if run(&mut session, &statement).is_err() {
                prop_assert_eq!(summary(&session), before);
            }
        }
    }

    #[test]
    fn a_spelled_name_reads_back(name in AWKWARD_NAME) {
        let text = format!("ans {} from {} ", spell_label(&name), spell_node(&name));
        let Command::Ans { query: Some(query), ends, .. } = command(&text) else {
            panic!("{text}");
        };
        prop_assert_eq!(&query.terms()[0].coined(&Default::default()), &name);
        let Some(NodeTerms::One(source) | NodeTerms::NameOrTest(source, _)) = ends.source else {
            panic!("{text}");
        };
        prop_assert_eq!(source.text, name);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_printed_query_means_the_same(edges in edges(3, 6), query in queries()) {
        let paths = |query: &str| World::<Presence>::new(&edges, query).paths_from(0, 3);
        let printed = parse_query(&query).unwrap().to_string();
        prop_assert_eq!(paths(&query), paths(&printed));
    }
}

#[test]
fn queries_at_the_limits_run_and_those_past_them_are_refused() {
    let nested = |levels: usize| format!("ans {}r{}", "^(r|r/".repeat(levels), ")?".repeat(levels));
    let mut session = session("edge a r a");
    run(&mut session, &nested(MAX_NESTING)).unwrap();

    let too_large = [
        nested(MAX_NESTING + 1),
        format!("ans r{}", "*".repeat(100_000)),
        "ans (r{999}){999}".into(),
        "ans (r?){9000}".into(),
    ];
    for query in too_large {
        let error = run(&mut session, &query).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_name_that_keeps_doubling_is_refused() {
    let mut session = session("let Q = r|s");
    let error = (0..40).find_map(|_| run(&mut session, "let Q = Q|Q").err());
    assert_eq!(error.unwrap().kind(), ErrorKind::Limit);
}
