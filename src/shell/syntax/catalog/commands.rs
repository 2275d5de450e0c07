//! Every command, with what `help` says of it.

/// A command in the catalog.
#[derive(Debug, Clone, Copy)]
pub struct CommandEntry {
    pub name: &'static str,
    /// The heading that `help` lists it under.
    pub family: &'static str,
    pub usage: &'static str,
    pub summary: &'static str,
    /// May be empty.
    pub details: &'static str,
    /// It runs on the tutorial's graph under the query `_+`; a test sees to that.
    pub example: &'static str,
}

const GRAPHS: &str = "Graphs";
const ASKING: &str = "Asking";
const REASONS: &str = "Reasons";
const COMPARING: &str = "Comparing";
const SESSION: &str = "The session";

/// In the order of `help`, a family at a time.
pub const COMMANDS: &[CommandEntry] = &[
    CommandEntry {
        name: "load",
        family: GRAPHS,
        usage: "load FILE [as NAME | into GRAPH] [OPTION...]",
        summary: "read a graph from a file",
        details: "Reads CSV, TSV, SIF, GraphML, RDF (also gzipped) or a .rpqg snapshot, and says \
            how. Options: source=, label=, target= and weight= (a column's name or number, or \
            none), node=, format=, encoding=, separator=, header=yes|no, decimal=point|comma, \
            comments=yes|no, undirected, duplicates. nodes=FILE also reads a table of nodes, and \
            may be repeated; id=, name= and kind= pick its columns, or else an attribute of \
            GraphML or a predicate of RDF. `into` adds the file to a graph. labelled=TEXT gives \
            every edge that label, scale=X multiplies the weights, and `where [score>=700]` keeps \
            the rows that pass.",
        example: "save trips.csv; load trips.csv as both undirected",
    },
    CommandEntry {
        name: "edge",
        family: GRAPHS,
        usage: "edge a r b [W] [undirected]",
        summary: "add an edge",
        details: "The weight is 1 unless given. The first edge starts a graph. With \
            `undirected` it adds both directions.",
        example: "edge Rome ferry Athens 20",
    },
    CommandEntry {
        name: "node",
        family: GRAPHS,
        usage: "node ID [KEY=VALUE...]",
        summary: "add, describe or show a node",
        details: "Tables show a node's `name`, and a name that is unique may be typed for the id. \
            Repeat a key for several values, as for `kind`; KEY=\"\" takes one away. Alone, it \
            shows the attributes, or adds the node if it is new.",
        example: "node Rome name=Roma kind=City; node Roma",
    },
    CommandEntry {
        name: "remove",
        family: GRAPHS,
        usage: "remove a r b [W] [undirected] | NODES",
        summary: "remove an edge or nodes",
        details: "Without a weight it removes all parallel edges, and their nodes stay. \
            A node, a list of nodes or those that pass a [test] go with all their edges.",
        example: "remove Paris plane Rome",
    },
    CommandEntry {
        name: "new",
        family: GRAPHS,
        usage: "new NAME [from GRAPH]",
        summary: "start a graph, or copy one",
        details: "The new graph becomes current. A copy shares its edges until it is edited.",
        example: "new strike from trips",
    },
    CommandEntry {
        name: "use",
        family: GRAPHS,
        usage: "use NAME",
        summary: "make a graph current",
        details: "",
        example: "use trips",
    },
    CommandEntry {
        name: "drop",
        family: GRAPHS,
        usage: "drop NAME",
        summary: "forget a graph",
        details: "Its file, if it has one, is not touched.",
        example: "new scratch; drop scratch",
    },
    CommandEntry {
        name: "graphs",
        family: GRAPHS,
        usage: "graphs",
        summary: "list the graphs",
        details: "A * marks those with edits that are not saved, as it does in the prompt.",
        example: "graphs",
    },
    CommandEntry {
        name: "info",
        family: GRAPHS,
        usage: "info",
        summary: "the current graph's size",
        details: "Also the nodes' kinds and keys, and for an attached graph the requests made \
            and the edges held.",
        example: "info",
    },
    CommandEntry {
        name: "labels",
        family: GRAPHS,
        usage: "labels [limit N]",
        summary: "list the labels, commonest first",
        details: "",
        example: "labels",
    },
    CommandEntry {
        name: "nodes",
        family: GRAPHS,
        usage: "nodes [TEXT] [limit N]",
        summary: "list the nodes",
        details: "With TEXT, those whose ids or names contain it, in any case.",
        example: "nodes mi",
    },
    CommandEntry {
        name: "edges",
        family: GRAPHS,
        usage: "edges [NODE] [limit N]",
        summary: "list the edges",
        details: "With a node, those that leave or enter it.",
        example: "edges Paris",
    },
    CommandEntry {
        name: "save",
        family: GRAPHS,
        usage: "save FILE",
        summary: "write the graph",
        details: "As .csv or .tsv, or as a .rpqg snapshot, which opens much faster. If that would \
            destroy a part of a file that was loaded, the prompt asks first, and a script warns.",
        example: "save trips.rpqg",
    },
    CommandEntry {
        name: "attach",
        family: GRAPHS,
        usage: "attach postgres|sparql URL [as NAME] [OPTION...]",
        summary: "use a graph that stays in its database",
        details: "Edges are fetched as queries need them, so every question needs a fixed end. \
            Options: timeout= in seconds; for postgres also table=, source=, label=, target= and \
            weight=; for sparql also user-agent=. The password may come from ~/.pgpass, \
            PGPASSWORD or SPARQL_PASSWORD.",
        example: "attach postgres postgres://localhost/travel table=routes weight=hours",
    },
    CommandEntry {
        name: "prefix",
        family: GRAPHS,
        usage: "prefix [p: <IRI>]",
        summary: "name an RDF prefix, or list them",
        details: "Turtle files bring their own; these go over them.",
        example: "prefix ex: <http://example.org/>",
    },
    CommandEntry {
        name: "semiring",
        family: ASKING,
        usage: "semiring [NAME]",
        summary: "choose what weights mean",
        details: "", // `help` lists the registered semirings.
        example: "semiring tropical",
    },
    CommandEntry {
        name: "weights",
        family: ASKING,
        usage: "weights [on|off]",
        summary: "use the weights, or let every edge weigh 1",
        details: "",
        example: "weights off",
    },
    CommandEntry {
        name: "let",
        family: ASKING,
        usage: "let [NAME = Q]",
        summary: "name a query, or list the names",
        details: "A name is written out where it is used, so changing it later changes no earlier \
            query.",
        example: "let Ground = (train|bus)+; ans Ground from London",
    },
    CommandEntry {
        name: "query",
        family: ASKING,
        usage: "query [Q]",
        summary: "set the current query, or show it",
        details: "`help queries` gives the syntax.",
        example: "query train+/plane?",
    },
    CommandEntry {
        name: "ans",
        family: ASKING,
        usage: "ans [Q] [from NODES] [to NODES] [limit N]",
        summary: "the pairs that a query joins",
        details: "By source, then strongest first. Q becomes the current query. NODES is a node, a \
            list such as (a, b), or a test such as [Gene and score>=0.7].",
        example: "ans train+ from London",
    },
    CommandEntry {
        name: "rank",
        family: ASKING,
        usage: "rank [Q] [from NODES] [to NODES] [within K] [limit N]",
        summary: "the strongest answers",
        details: "Strongest first, ties by source and target; 10 rows unless `limit` says \
            otherwise. `within` keeps the answers that are at least as strong as K.",
        example: "rank _+ from London limit 3",
    },
    CommandEntry {
        name: "count",
        family: ASKING,
        usage: "count [Q] [from NODES] [to NODES]",
        summary: "how many answers there are",
        details: "With the range of their weights. No rows are kept, so it suits very many.",
        example: "count _+ to Rome",
    },
    CommandEntry {
        name: "match",
        family: ASKING,
        usage: "match PATTERN {and PATTERN} [return ?x...] [with paths] [limit N]",
        summary: "join queries that share variables",
        details: "A pattern is Q [from END] [to END], and an end is a variable such as ?x, a node, \
            a list or a test. A row weighs the times of its patterns, summed over what is not \
            returned. `with paths` adds a strongest path for each pattern, and `limit 0` only \
            counts.",
        example: "match train+ from London to ?x and plane from ?x to ?y",
    },
    CommandEntry {
        name: "why",
        family: REASONS,
        usage: "why PAIR [limit N]",
        summary: "the words that make a pair an answer",
        details: "Each with its whole weight and one path. For a pair that is no answer, where the \
            paths stop.",
        example: "why London Rome",
    },
    CommandEntry {
        name: "weight",
        family: REASONS,
        usage: "weight PAIR WORD",
        summary: "the weight of one word",
        details: "",
        example: "weight London Rome train/plane",
    },
    CommandEntry {
        name: "sphere",
        family: REASONS,
        usage: "sphere [inner|outer] K PAIR [limit N]",
        summary: "the reasons of weight at most, or at least, K",
        details: "The inner sphere, which is the default, holds the words of weight at most K; the \
            outer those of at least K.",
        example: "semiring tropical; sphere inner 12 London Rome",
    },
    CommandEntry {
        name: "stripe",
        family: REASONS,
        usage: "stripe K PAIR [limit N]",
        summary: "the reasons of weight exactly K",
        details: "",
        example: "semiring tropical; stripe 4 London Rome",
    },
    CommandEntry {
        name: "stripes",
        family: REASONS,
        usage: "stripes PAIR [limit N]",
        summary: "the weights that occur, with their words",
        details: "Ascending, with the running count of the inner sphere.",
        example: "semiring tropical; stripes London Rome",
    },
    CommandEntry {
        name: "bounded",
        family: REASONS,
        usage: "bounded PAIR",
        summary: "whether the reasons have a greatest weight",
        details: "Gives the bound and a word that reaches it, or a pattern whose weights grow for \
            ever.",
        example: "semiring tropical; bounded London Rome",
    },
    CommandEntry {
        name: "paths",
        family: REASONS,
        usage: "paths PAIR [simple|trail] [distinct] [best] [limit N]",
        summary: "the paths themselves",
        details: "In the order of `why`. `simple` keeps those that repeat no node, and `trail` \
            those that repeat no edge. `distinct` gives each sequence of nodes once, by its \
            first path. `best` keeps those that tie with the first: in weight, or in length \
            where paths go by length.",
        example: "paths London Rome simple",
    },
    CommandEntry {
        name: "how",
        family: REASONS,
        usage: "how PAIR",
        summary: "the provenance expression over edges",
        details: "+ is a choice, · a sequence and * a cycle. Put the edges' weights into it, and \
            it gives the pair's weight in any semiring.",
        example: "how London Rome",
    },
    CommandEntry {
        name: "lineage",
        family: REASONS,
        usage: "lineage PAIR [limit N]",
        summary: "the edges that take part",
        details: "An edge is critical when the pair is no answer without it.",
        example: "lineage London Rome",
    },
    CommandEntry {
        name: "compare",
        family: COMPARING,
        usage: "compare (a,b) [in G] (c,d) [in H]",
        summary: "which pair has the stronger reasons",
        details: "equal, stronger, weaker, incomparable or unknown, said of the left pair, with a \
            proof's method or a witness word for each direction.",
        example: "compare (Paris,Rome) (Milan,Rome)",
    },
    CommandEntry {
        name: "assert",
        family: COMPARING,
        usage: "assert PAIR VERDICT PAIR | assert [no] answer PAIR",
        summary: "fail unless a claim is so",
        details: "A claim that is false or undecided shows why and fails, so a script can be a \
            test.",
        example: "assert answer London Rome; assert no answer Rome London",
    },
    CommandEntry {
        name: "classes",
        family: COMPARING,
        usage: "classes [from NODES] [to NODES] [limit N]",
        summary: "group the answers by equal reasons",
        details: "The groups are ordered by strength. Pairs whose equality is undecided stay \
            apart.",
        example: "query _{1,2}; classes to Rome",
    },
    CommandEntry {
        name: "show",
        family: COMPARING,
        usage: "show WHAT [limit N]",
        summary: "print a graph or an automaton",
        details: "WHAT is graph, query, product PAIR, sphere [inner|outer] K PAIR, stripe K PAIR, \
            mask K, lineage PAIR or classes.",
        example: "show product London Rome",
    },
    CommandEntry {
        name: "draw",
        family: COMPARING,
        usage: "draw WHAT FILE",
        summary: "draw it as .svg or .dot",
        details: "WHAT is as for `show`. `graph PAIR` highlights that pair's lineage, and `lineage \
            PAIR` draws it alone.",
        example: "draw graph London Rome trips.svg",
    },
    CommandEntry {
        name: "cache",
        family: SESSION,
        usage: "cache [clear]",
        summary: "show or empty the cache of products",
        details: "Clearing also forgets what was fetched from attached graphs.",
        example: "cache clear",
    },
    CommandEntry {
        name: "set",
        family: SESSION,
        usage: "set [NAME VALUE]",
        summary: "change a setting, or list them",
        details: "format: table, json, csv, markdown or latex. rows: how many a table shows at a \
            terminal. timing: on or off. budget: seconds for a search that may not end. memory: \
            such as 2GB.",
        example: "set budget 30",
    },
    CommandEntry {
        name: "source",
        family: SESSION,
        usage: "source FILE",
        summary: "run a script",
        details: "Its paths are relative to it. If it fails, the session is as it was before.",
        example: "source more.rpq",
    },
    CommandEntry {
        name: "echo",
        family: SESSION,
        usage: "echo TEXT",
        summary: "print text",
        details: "",
        example: "echo Now by train alone",
    },
    CommandEntry {
        name: "tutorial",
        family: SESSION,
        usage: "tutorial",
        summary: "a ten-minute tour",
        details: "From a first edge to `compare`. It has a session of its own, so yours is not \
            touched.",
        example: "tutorial",
    },
    CommandEntry {
        name: "help",
        family: SESSION,
        usage: "help [TOPIC]",
        summary: "this list, or one command or topic",
        details: "",
        example: "help why",
    },
    CommandEntry {
        name: "quit",
        family: SESSION,
        usage: "quit",
        summary: "leave; so does Ctrl-D",
        details: "The prompt asks first if there are edits that are not saved.",
        example: "quit",
    },
];
