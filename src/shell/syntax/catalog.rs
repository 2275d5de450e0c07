//! The table of commands, which the parser, `help`, hints and completion all read.

use crate::engine::compare::Verdict;

#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    pub family: &'static str,
    pub usage: &'static str,
    pub summary: &'static str,
    pub details: &'static str,
    /// It runs on the tutorial's graph under the query `_+`; a test sees to that.
    pub example: &'static str,
}

pub const SETTINGS: [&str; 5] = ["format", "rows", "timing", "budget", "memory"];
pub const SUBJECTS: [&str; 8] = [
    "graph", "lineage", "query", "product", "sphere", "stripe", "mask", "classes",
];

/// The verdicts that `assert` can claim.
pub const CLAIMS: [Verdict; 4] = [
    Verdict::Equal,
    Verdict::Stronger,
    Verdict::Weaker,
    Verdict::Incomparable,
];

pub fn entry(name: &str) -> Option<&'static Entry> {
    let name = if name.eq_ignore_ascii_case("exit") {
        "quit"
    } else {
        name
    };
    COMMANDS
        .iter()
        .find(|entry| entry.name.eq_ignore_ascii_case(name))
}

const fn command(
    family: &'static str,
    [name, usage, summary, details, example]: [&'static str; 5],
) -> Entry {
    Entry {
        name,
        family,
        usage,
        summary,
        details,
        example,
    }
}

const GRAPHS: &str = "Graphs";
const ASKING: &str = "Asking";
const REASONS: &str = "Reasons";
const COMPARING: &str = "Comparing";
const SESSION: &str = "The session";

#[rustfmt::skip]
pub const COMMANDS: [Entry; 41] = [
    command(GRAPHS, ["load", "load FILE [as NAME] [OPTION...]", "read a graph from a file",
        "Reads CSV, TSV, SIF, GraphML, RDF (also gzipped) or a .rpqg snapshot, and says how. Options: source=, label=, target= and weight= (a column's name or number, or none), node=, format=, encoding=, separator=, header=yes|no, decimal=point|comma, comments=yes|no, undirected, duplicates.",
        "save trips.csv; load trips.csv as both undirected"]),
    command(GRAPHS, ["edge", "edge a r b [W]", "add an edge", "The weight is 1 unless given. The first edge starts a graph.", "edge Rome ferry Athens 20"]),
    command(GRAPHS, ["remove", "remove a r b [W]", "remove an edge", "Without a weight it removes all parallel edges. The nodes stay.", "remove Paris plane Rome"]),
    command(GRAPHS, ["new", "new NAME [from GRAPH]", "start a graph, or copy one", "The new graph becomes current. A copy shares its edges until it is edited.", "new strike from trips"]),
    command(GRAPHS, ["use", "use NAME", "make a graph current", "", "use trips"]),
    command(GRAPHS, ["drop", "drop NAME", "forget a graph", "Its file, if it has one, is not touched.", "new scratch; drop scratch"]),
    command(GRAPHS, ["graphs", "graphs", "list the graphs", "A * marks those with edits that are not saved, as it does in the prompt.", "graphs"]),
    command(GRAPHS, ["info", "info", "the current graph's size", "For an attached graph, also the requests made and the edges held.", "info"]),
    command(GRAPHS, ["labels", "labels [limit N]", "list the labels, commonest first", "", "labels"]),
    command(GRAPHS, ["nodes", "nodes [TEXT] [limit N]", "list the nodes", "With TEXT, those whose names contain it, in any case.", "nodes mi"]),
    command(GRAPHS, ["edges", "edges [NODE] [limit N]", "list the edges", "With a node, those that leave or enter it.", "edges Paris"]),
    command(GRAPHS, ["save", "save FILE", "write the graph", "As .csv or .tsv, or as a .rpqg snapshot, which opens much faster. If that would destroy a part of a file that was loaded, the prompt asks first, and a script warns.", "save trips.rpqg"]),
    command(GRAPHS, ["attach", "attach postgres|sparql URL [as NAME] [OPTION...]", "use a graph that stays in its database",
        "Edges are fetched as queries need them, so every question needs a fixed end. Options: timeout= in seconds; for postgres also table=, source=, label=, target= and weight=. The password may come from PGPASSWORD or SPARQL_PASSWORD.",
        "attach postgres postgres://localhost/travel table=routes weight=hours"]),
    command(GRAPHS, ["prefix", "prefix [p: <IRI>]", "name an RDF prefix, or list them", "Turtle files bring their own; these go over them.", "prefix ex: <http://example.org/>"]),
    command(ASKING, ["semiring", "semiring [NAME]", "choose what weights mean", "boolean: is there a path. tropical: the cheapest path. fuzzy: the shortest longest leg. multiplicity (or counting): the number of paths.", "semiring tropical"]),
    command(ASKING, ["weights", "weights [on|off]", "use the weights, or let every edge weigh 1", "", "weights off"]),
    command(ASKING, ["let", "let [NAME = Q]", "name a query, or list the names", "A name is written out where it is used, so changing it later changes no earlier query.", "let Ground = (train|bus)+; ans Ground from London"]),
    command(ASKING, ["query", "query [Q]", "set the current query, or show it", "`help queries` gives the syntax.", "query train+/plane?"]),
    command(ASKING, ["ans", "ans [Q] [from a] [to b] [limit N]", "the pairs that a query joins", "By source, then strongest first. Q becomes the current query.", "ans train+ from London"]),
    command(ASKING, ["count", "count [Q] [from a] [to b]", "how many answers there are", "With the range of their weights. No rows are kept, so it suits very many.", "count _+ to Rome"]),
    command(REASONS, ["why", "why PAIR [limit N]", "the words that make a pair an answer", "Each with its whole weight and one path. For a pair that is no answer, where the paths stop.", "why London Rome"]),
    command(REASONS, ["weight", "weight PAIR WORD", "the weight of one word", "", "weight London Rome train/plane"]),
    command(REASONS, ["sphere", "sphere [inner|outer] K PAIR [limit N]", "the reasons of weight at most, or at least, K", "The inner sphere, which is the default, holds the words of weight at most K; the outer those of at least K.", "semiring tropical; sphere inner 12 London Rome"]),
    command(REASONS, ["stripe", "stripe K PAIR [limit N]", "the reasons of weight exactly K", "", "semiring tropical; stripe 4 London Rome"]),
    command(REASONS, ["stripes", "stripes PAIR [limit N]", "the weights that occur, with their words", "Ascending, with the running count of the inner sphere.", "semiring tropical; stripes London Rome"]),
    command(REASONS, ["bounded", "bounded PAIR", "whether the reasons have a greatest weight", "Gives the bound and a word that reaches it, or a pattern whose weights grow for ever.", "semiring tropical; bounded London Rome"]),
    command(REASONS, ["paths", "paths PAIR [simple] [limit N]", "the paths themselves", "In the order of `why`. With `simple`, those that repeat no node.", "paths London Rome simple"]),
    command(REASONS, ["how", "how PAIR", "the provenance expression over edges", "+ is a choice, · a sequence and * a cycle. Put the edges' weights into it, and it gives the pair's weight in any semiring.", "how London Rome"]),
    command(REASONS, ["lineage", "lineage PAIR [limit N]", "the edges that take part", "An edge is critical when the pair is no answer without it.", "lineage London Rome"]),
    command(COMPARING, ["compare", "compare (a,b) [in G] (c,d) [in H]", "which pair has the stronger reasons", "equal, stronger, weaker, incomparable or unknown, said of the left pair, with a proof's method or a witness word for each direction.", "compare (Paris,Rome) (Milan,Rome)"]),
    command(COMPARING, ["assert", "assert PAIR VERDICT PAIR | assert [no] answer PAIR", "fail unless a claim is so", "A claim that is false or undecided shows why and fails, so a script can be a test.", "assert answer London Rome; assert no answer Rome London"]),
    command(COMPARING, ["classes", "classes [from a] [to b] [limit N]", "group the answers by equal reasons", "The groups are ordered by strength. Pairs whose equality is undecided stay apart.", "query _{1,2}; classes to Rome"]),
    command(COMPARING, ["show", "show WHAT [limit N]", "print a graph or an automaton", "WHAT is graph, query, product PAIR, sphere [inner|outer] K PAIR, stripe K PAIR, mask K, lineage PAIR or classes.", "show product London Rome"]),
    command(COMPARING, ["draw", "draw WHAT FILE", "draw it as .svg or .dot", "WHAT is as for `show`. `graph PAIR` highlights that pair's lineage, and `lineage PAIR` draws it alone.", "draw graph London Rome trips.svg"]),
    command(SESSION, ["cache", "cache [clear]", "show or empty the cache of products", "Clearing also forgets what was fetched from attached graphs.", "cache clear"]),
    command(SESSION, ["set", "set [NAME VALUE]", "change a setting, or list them", "format: table, json, csv, markdown or latex. rows: how many a table shows at a terminal. timing: on or off. budget: seconds for a search that may not end. memory: such as 2GB.", "set budget 30"]),
    command(SESSION, ["source", "source FILE", "run a script", "Its paths are relative to it. If it fails, the session is as it was before.", "source more.rpq"]),
    command(SESSION, ["echo", "echo TEXT", "print text", "", "echo Now by train alone"]),
    command(SESSION, ["tutorial", "tutorial", "a ten-minute tour", "From a first edge to `compare`. It has a session of its own, so yours is not touched.", "tutorial"]),
    command(SESSION, ["help", "help [TOPIC]", "this list, or one command or topic", "", "help why"]),
    command(SESSION, ["quit", "quit", "leave; so does Ctrl-D", "The prompt asks first if there are edits that are not saved.", "quit"]),
];

/// A name, what it is about, and rows of a form with its meaning.
pub type Topic = (&'static str, &'static str, &'static [[&'static str; 2]]);

pub const TOPICS: [Topic; 3] = [
    (
        "queries",
        "A query is a pattern for the labels along a path.",
        &[
            ["r", "one edge labelled r"],
            ["_", "one edge with any label"],
            ["Q/R  Q R  Q.R", "Q, then R"],
            ["Q|R", "either"],
            [
                "Q*  Q+  Q?",
                "any number of times; at least once; at most once",
            ],
            ["Q{n}  Q{n,}  Q{,m}  Q{n,m}", "from n to m times"],
            ["^Q", "Q backwards"],
            ["!r  !(r|^s)", "one edge with any other label"],
            ["()  ε", "the empty word"],
            ["NAME", "a query named by `let`"],
        ],
    ),
    (
        "names",
        "Keywords ignore case, and names do not.",
        &[
            [
                "dog.n.01  HGNC:10848",
                "a node: anything but spaces and ( ) , ; \"",
            ],
            ["2B  part-of", "a label: letters, digits, _ - and :"],
            [
                "\"New York\"",
                "any name, with \\\" \\\\ and \\u{1b} as escapes",
            ],
            [
                "<IRI>  ex:local  local  a",
                "in RDF: in full, by prefix, by a unique local name; `a` is rdf:type",
            ],
            [
                "a b  (a,b)  (a,b) in G",
                "a PAIR; left out, it is the last one asked about",
            ],
        ],
    ),
    (
        "keys",
        "At the prompt:",
        &[
            [
                "Tab",
                "complete a command, option, file, graph, label or node",
            ],
            ["Up, Ctrl-R", "recall or search the history"],
            ["Right", "accept the grey suggestion"],
            ["Ctrl-C", "cancel the command and keep the session"],
            ["Ctrl-D", "leave"],
            ["( or a final \\", "continue on the next line"],
        ],
    ),
];
