//! Pins the items of the first release. A break shows as an error in compiling this file.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{ControlFlow, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::str::FromStr;

use rpq::{
    Answer, Error, ErrorKind, Explanation, Graph, Question, Reason, Result, Semiring, Verdict,
    Weight,
};

use crate::support::{DETOUR, graph};

/// Compiles only if the type has these traits, besides `Debug` and all the auto traits.
macro_rules! assert_traits {
    ($type:ty: $($bounds:tt)*) => {{
        fn check<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($bounds)*>() {}
        check::<$type>();
    }};
}

type End<'a> = Option<&'a str>;
type Ends<'a> = (&'a str, &'a str);
type Row = (String, String, String, String);
type Visit<'g> = fn(Answer<'g>) -> ControlFlow<()>;

fn traits() {
    assert_traits!(Graph: Clone);
    assert_traits!(Question<'_>: Sized);
    assert_traits!(Answer<'_>: Clone + Eq);
    assert_traits!(Explanation<'_>: Clone);
    assert_traits!(Reason<'_>: Clone + Eq);
    assert_traits!(Weight: Clone + Eq + Hash + Display);
    assert_traits!(Semiring: Copy + Eq + Hash + Default + Display + FromStr<Err = Error>);
    assert_traits!(Verdict: Copy + Eq + Display);
    assert_traits!(ErrorKind: Copy + Eq);
    assert_traits!(Error: Clone + std::error::Error + From<std::io::Error> + Into<std::io::Error>);
    assert_traits!(rpq::MeteredAllocator: Copy + std::alloc::GlobalAlloc);
}

fn signatures<'g>(_: &'g Graph) {
    let _: fn(PathBuf) -> Result<Graph> = Graph::load;
    let _: fn(Vec<Row>) -> Result<Graph> = Graph::from_edges::<String>;
    let _: fn(&Graph) -> usize = Graph::node_count;
    let _: fn(&Graph) -> usize = Graph::edge_count;
    let _: for<'a> fn(&'a Graph, &str, Semiring) -> Result<Question<'a>> = Graph::ask;
    let _: fn(&Question<'g>, End, End) -> Result<Vec<Answer<'g>>> = Question::answers;
    let _: fn(&Question<'g>, End, End, Visit<'g>) -> Result<()> = Question::for_each_answer;
    let _: fn(&Question<'g>, &str, &str, usize) -> Result<Explanation<'g>> = Question::why;
    let _: fn(&Question<'g>, Ends, Ends) -> Result<Verdict> = Question::compare;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> Option<Range<usize>> = Error::span;
    let _: fn() -> std::process::ExitCode = rpq::run_shell;
}

fn shortened<'short, 'long: 'short>(
    all: (Question<'long>, Answer<'long>, Explanation<'long>),
) -> (Question<'short>, Answer<'short>, Explanation<'short>) {
    all
}

#[test]
fn the_released_items_keep_their_types_and_results_outlive_their_question() {
    let graph = graph(DETOUR);
    traits();
    signatures(&graph);

    let question = graph.ask("road/rail?", Semiring::Tropical).unwrap();
    let answer = question.answers(Some("a"), Some("c")).unwrap().remove(0);
    let explanation = question.why("a", "c", 1).unwrap();
    let (question, answer, mut explanation) = shortened((question, answer, explanation));
    drop(question);

    let answer: (&str, &str, Weight) = (answer.source, answer.target, answer.weight);
    let reason: Reason = explanation.reasons.remove(0);
    let reason: (Vec<String>, Weight, Vec<&str>) = (reason.word, reason.weight, reason.path);
    let texts: [Option<String>; 2] = [explanation.words, explanation.regex];

    assert_eq!(answer, ("a", "c", explanation.weight));
    assert_eq!(reason.0, ["road", "rail"]);
    assert_eq!(reason.1.to_string(), "5.5");
    assert_eq!(reason.2, ["a", "b", "c"]);
    assert_eq!(texts.map(Option::unwrap), ["2", "road/rail?"]);
}

#[test]
fn the_released_variants_keep_their_names() {
    use {ErrorKind as E, Semiring as S, Verdict as V};

    let semirings = [S::Boolean, S::Tropical, S::Fuzzy, S::Multiplicity];
    let names = ["boolean", "tropical", "fuzzy", "multiplicity"];
    assert_eq!(semirings.map(|semiring| semiring.to_string()), names);
    assert_eq!(names.map(|name| name.parse::<S>().unwrap()), semirings);
    assert_eq!(S::default(), S::Boolean);

    let verdicts = [
        V::Equal,
        V::Stronger,
        V::Weaker,
        V::Incomparable,
        V::Unknown,
    ];
    let names = ["equal", "stronger", "weaker", "incomparable", "unknown"];
    assert_eq!(verdicts.map(|verdict| verdict.to_string()), names);

    let kinds = [
        E::Syntax,
        E::Name,
        E::Usage,
        E::Input,
        E::Io,
        E::Weight,
        E::Limit,
        E::Memory,
        E::Budget,
        E::Interrupted,
        E::Assertion,
        E::Remote,
        E::ClosedOutput,
    ];
    assert!(kinds.iter().zip(0..).all(|(&kind, n)| kind as u8 == n));
}
