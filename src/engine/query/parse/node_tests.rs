//! The grammar of tests, and of the nodes that stand after `from` and `to`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::combinator::{map, verify};

use super::Cursor;
use super::grammar::{choice, deeper};
use super::tokens::{Name, Parsed, iri, keyword, node, quoted};
use crate::engine::query::{NodeTerms, Operator, Test};
use crate::support::error::Result;
use crate::support::text::is_node_char;

/// The words that join tests. As kinds and keys they are quoted.
pub const TEST_KEYWORDS: [&str; 3] = ["and", "or", "not"];

/// The words that may follow the node after a `from` or a `to`.
const AFTER_NODES: [&str; 8] = [
    "from", "to", "limit", "within", "and", "return", "with", "reasons",
];

/// Reads a test with its square brackets.
pub fn test(cursor: &mut Cursor<'_>) -> Result<Test> {
    test_at_depth(cursor, 0)
}

/// Reads a node, a list of nodes in round brackets, or a test.
pub fn nodes(cursor: &mut Cursor<'_>) -> Result<NodeTerms> {
    match cursor.rest().chars().next() {
        Some('(') => list(cursor),
        Some('[') => name_or_test(cursor),
        _ => cursor.expect(node, "a node").map(NodeTerms::One),
    }
}

/// Whether `c` may stand in a kind or a key without quotes.
pub fn is_key_char(c: char) -> bool {
    is_value_char(c) && !starts_operator(c)
}

pub(super) fn test_at_depth(cursor: &mut Cursor<'_>, depth: usize) -> Result<Test> {
    let open = *cursor;
    if !cursor.mark('[') {
        return Err(cursor.expected("a test in square brackets, such as [size>=9]"));
    }

    let test = disjunction(cursor, deeper(&open, depth)?)?;
    close(cursor, &open, ']')?;
    Ok(test)
}

fn list(cursor: &mut Cursor<'_>) -> Result<NodeTerms> {
    cursor.mark('(');
    let mut members = vec![cursor.expect(node, "a node")?];
    while cursor.mark(',') {
        members.push(cursor.expect(node, "a node")?);
    }

    if !cursor.mark(')') {
        return Err(cursor.expected("`,` or `)` (a name with spaces goes in quotes)"));
    }
    Ok(NodeTerms::List(members))
}

/// A node's name may have square brackets, so only the graph can tell what `[x]` is.
fn name_or_test(cursor: &mut Cursor<'_>) -> Result<NodeTerms> {
    let mut after_name = *cursor;
    let name = after_name.expect(node, "a node")?;
    let test = test(cursor);

    let may_be_name = match test {
        Ok(_) => cursor.offset() <= after_name.offset(),
        Err(_) => ends_nodes(&after_name),
    };
    if !may_be_name {
        return test.map(NodeTerms::Passing);
    }

    let has_remainder = test.is_ok() && cursor.offset() < after_name.offset();
    *cursor = after_name;
    Ok(if has_remainder {
        NodeTerms::One(name)
    } else {
        NodeTerms::NameOrTest(name, test)
    })
}

/// Whether a command can go on here after its nodes: with a keyword, or with one last word.
fn ends_nodes(cursor: &Cursor<'_>) -> bool {
    let rest = cursor.rest();
    let is_rest_of_test = rest.contains(']') && !cursor.sees(&["from", "to"]);
    let is_last_word = rest.trim_end().chars().all(is_node_char);
    !is_rest_of_test && (is_last_word || rest.starts_with('"') || cursor.sees(&AFTER_NODES))
}

fn disjunction(cursor: &mut Cursor<'_>, depth: usize) -> Result<Test> {
    let mut options = vec![conjunction(cursor, depth)?];
    while word(cursor, "or") {
        options.push(conjunction(cursor, depth)?);
    }
    Ok(joined(options, Test::Any))
}

fn conjunction(cursor: &mut Cursor<'_>, depth: usize) -> Result<Test> {
    let mut parts = vec![operand(cursor, depth)?];
    while word(cursor, "and") {
        parts.push(operand(cursor, depth)?);
    }
    Ok(joined(parts, Test::All))
}

fn joined(mut tests: Vec<Test>, join: fn(Vec<Test>) -> Test) -> Test {
    if tests.len() == 1 {
        tests.remove(0)
    } else {
        join(tests)
    }
}

fn operand(cursor: &mut Cursor<'_>, depth: usize) -> Result<Test> {
    let start = *cursor;
    if word(cursor, "not") {
        let negated = operand(cursor, deeper(&start, depth)?)?;
        return Ok(Test::Not(Box::new(negated)));
    }
    if cursor.mark('(') {
        let inner = disjunction(cursor, deeper(&start, depth)?)?;
        close(cursor, &start, ')')?;
        return Ok(inner);
    }
    if word(cursor, "has") && cursor.rest().starts_with('(') {
        return has(cursor, depth);
    }

    *cursor = start;
    kind_or_comparison(cursor)
}

/// `(Q)` or `(Q to NODE)`, after `has`.
fn has(cursor: &mut Cursor<'_>, depth: usize) -> Result<Test> {
    let open = *cursor;
    cursor.mark('(');
    let query = Box::new(choice(cursor, deeper(&open, depth)?)?);

    let mut target = None;
    if cursor.keyword("to") {
        target = Some(cursor.expect(node, "a node")?);
    }
    if !cursor.mark(')') {
        return Err(cursor.expected("the `)` of `has(Q)` or `has(Q to NODE)`"));
    }
    Ok(Test::Has { query, target })
}

fn kind_or_comparison(cursor: &mut Cursor<'_>) -> Result<Test> {
    const WANTED: &str = "a kind, a comparison such as size>=9, or has(Q)";
    let mut ahead = *cursor;
    if TEST_KEYWORDS.iter().any(|joint| word(&mut ahead, joint)) {
        return Err(cursor.expected(WANTED));
    }

    let key = cursor.expect(key, WANTED)?;
    let is_next = |operator: &Operator| cursor.take(tag(operator.symbol())).is_some();
    let Some(operator) = Operator::ALL.into_iter().find(is_next) else {
        return Ok(Test::Kind(key));
    };
    Ok(Test::Comparison {
        key,
        operator,
        operand: cursor.expect(value, "a value")?,
    })
}

fn close(cursor: &mut Cursor<'_>, open: &Cursor<'_>, mark: char) -> Result<()> {
    if cursor.mark(mark) {
        Ok(())
    } else if cursor.is_at_end() {
        Err(open.error(format!("this `{}` is never closed", open.next_token())))
    } else {
        let wanted = format!("`and`, `or` or `{mark}` (text with spaces goes in quotes)");
        Err(cursor.expected(&wanted))
    }
}

/// Moves past a keyword of tests, if it comes next.
fn word(cursor: &mut Cursor<'_>, word: &'static str) -> bool {
    cursor.take(keyword(word, is_key_char)).is_some()
}

fn key(input: &str) -> Parsed<'_, Name> {
    let bare = alt((iri, take_while1(is_key_char)));
    alt((map(quoted, Name::quoted), map(bare, Name::bare))).parse(input)
}

/// No bare value starts like an operator, so that `size==9` is not read as a comparison with `=9`.
fn value(input: &str) -> Parsed<'_, Name> {
    let plain = verify(take_while1(is_value_char), |text: &str| {
        !text.starts_with(starts_operator)
    });
    alt((
        map(quoted, Name::quoted),
        map(alt((iri, plain)), Name::bare),
    ))
    .parse(input)
}

fn is_value_char(c: char) -> bool {
    is_node_char(c) && !"[]".contains(c)
}

fn starts_operator(c: char) -> bool {
    "=!<>~".contains(c)
}
