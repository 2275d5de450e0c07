//! The parser on hostile text, and printing against parsing.

use proptest::prelude::*;

use super::*;
use crate::engine::query::parse_query;
use crate::support::text::{spell_label, spell_node};
use crate::testing::{World, edges, queries, run, seeded, session};

fn statements() -> impl Strategy<Value = String> {
    // These would touch files or servers.
    let names = COMMANDS
        .iter()
        .map(|entry| entry.name)
        .filter(|name| !["load", "save", "draw", "attach"].contains(name))
        .collect::<Vec<_>>();
    let pieces = "a|b|a b|\\(a,b\\)|r|_|r\\+|from|to|limit|in|main|inner|outer|simple|mask|sphere|product|query|equal|answer|tropical|fuzzy|counting|off|0|2|2\\.5|inf|-1|1e30|[()|/*+?{},^!.\"<>=;#\\\\é]";
    (
        prop::sample::select(names),
        prop::collection::vec((pieces, " ?| "), 0..6),
    )
        .prop_map(|(name, pieces)| {
            format!(
                "{name} {}",
                pieces
                    .into_iter()
                    .map(|(piece, gap)| piece + &gap)
                    .collect::<String>()
            )
        })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_parses_or_is_refused_with_a_place(text in prop_oneof!["\\PC{0,30}", "(load|draw|attach|set|ans|prefix) [a-z é\"(){}<>=.:;#\\\\/@\n0-9]{0,24}"]) {
        let mut splitter = Splitter::default();
        let found: Vec<Statement> = text.split('\n').flat_map(|line| splitter.feed(line).0).collect();
        for statement in found.into_iter().chain(splitter.finish()) {
            if let Err(error) = parse_statement(&statement.text) {
                let (line, shown, column) = statement.locate(error.span().unwrap().start);
                prop_assert!(text.split('\n').nth(line - 1) == Some(shown) && column <= shown.len());
            }
        }
    }

    #[test]
    fn a_failed_command_leaves_the_session_as_it_was(script in prop::collection::vec(statements(), 1..6)) {
        let mut session = session("set budget 0.05; edge a r b 2; edge b r a; edge b s b 0; query _+; why a b");
        let summary = |session: &crate::shell::session::Session| format!("{:?}", (session.state.graphs.keys(), &session.state.current, session.state.semiring, &session.state.definitions));
        for statement in script {
            let before = summary(&session);
            prop_assert!(run(&mut session, &statement).is_ok() || summary(&session) == before);
        }
    }

    #[test]
    fn a_spelled_name_reads_back(name in "[a_ε#\"\\\\ ;(u{}1\n\u{1b}é]{0,5}|from|LIMIT|http://x/y") {
        let text = format!("ans {} from {} ", spell_label(&name), spell_node(&name));
        let Ok(Request::Session(command)) = parse_statement(&Splitter::default().feed(&text).0[0].text) else { panic!("{text}") };
        let Command::Ans { query: Some(query), ends, .. } = *command else { panic!("{text}") };
        prop_assert_eq!([query.terms()[0].coined(&Default::default()), ends.source.unwrap().text], [name.clone(), name]);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_printed_query_means_the_same(edges in edges(3, 6), query in queries()) {
        let [first, second] = [query.clone(), parse_query(&query).unwrap().to_string()].map(|query| World::new(&edges, &query, crate::Semiring::Boolean).paths_from(0, 3));
        prop_assert_eq!(first, second);
    }
}

#[test]
fn queries_at_the_limits_run_and_those_past_them_are_refused() {
    let nested = |levels: usize| format!("ans {}r{}", "^(r|r/".repeat(levels), ")?".repeat(levels));
    let mut session = session("edge a r a");
    run(&mut session, &nested(crate::engine::query::MAX_NESTING)).unwrap();
    for query in [
        nested(crate::engine::query::MAX_NESTING + 1),
        format!("ans r{}", "*".repeat(100_000)),
        "ans (r{999}){999}".into(),
        "ans (r?){9000}".into(),
    ] {
        assert_eq!(
            run(&mut session, &query).unwrap_err().kind(),
            crate::ErrorKind::Limit
        );
    }
    run(&mut session, "let Q = r|s").unwrap();
    assert_eq!(
        (0..40)
            .find_map(|_| run(&mut session, "let Q = Q|Q").err())
            .unwrap()
            .kind(),
        crate::ErrorKind::Limit
    );
}
