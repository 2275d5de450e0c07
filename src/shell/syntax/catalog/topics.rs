//! What `help` explains besides the commands.

/// A page of `help`.
#[derive(Debug, Clone, Copy)]
pub struct Topic {
    pub name: &'static str,
    /// The sentence above the rows.
    pub about: &'static str,
    /// Each is a form and its meaning.
    pub rows: &'static [(&'static str, &'static str)],
}

/// In the order that `help` names them.
pub const TOPICS: [Topic; 3] = [
    Topic {
        name: "queries",
        about: "A query is a pattern for the labels along a path.",
        rows: &[
            ("r", "one edge labelled r"),
            ("_", "one edge with any label"),
            ("Q/R  Q R  Q.R", "Q, then R"),
            ("Q|R", "either"),
            (
                "Q*  Q+  Q?",
                "any number of times; at least once; at most once",
            ),
            ("Q{n}  Q{n,}  Q{,m}  Q{n,m}", "from n to m times"),
            ("^Q", "Q backwards"),
            ("!r  !(r|^s)", "one edge with any other label"),
            ("()  ε", "the empty word"),
            ("NAME", "a query named by `let`"),
            (
                "[Gene]  [size>=9]  [name~abc]",
                "no edge, at a node of that kind or with such a value",
            ),
            (
                "[has(Q)]  [has(Q to a)]",
                "no edge, at a node that a match of Q leaves",
            ),
            ("[A and not (B or C)]", "tests combined"),
        ],
    },
    Topic {
        name: "names",
        about: "Keywords ignore case, and names do not.",
        rows: &[
            (
                "dog.n.01  HGNC:10848",
                "a node: anything but spaces and ( ) , ; \"",
            ),
            ("2B  part-of", "a label: letters, digits, _ - and :"),
            (
                "\"New York\"",
                "any name, with \\\" \\\\ and \\u{1b} as escapes",
            ),
            (
                "<IRI>  ex:local  local  a",
                "in RDF: in full, by prefix, by a unique local name; `a` is rdf:type",
            ),
            (
                "a b  (a,b)  (a,b) in G",
                "a PAIR; left out, it is the last one asked about",
            ),
        ],
    },
    Topic {
        name: "keys",
        about: "At the prompt:",
        rows: &[
            (
                "Tab",
                "complete a command, option, file, graph, label or node",
            ),
            ("Up, Ctrl-R", "recall or search the history"),
            ("Right", "accept the grey suggestion"),
            ("Ctrl-C", "cancel the command and keep the session"),
            ("Ctrl-D", "leave"),
            ("( or a final \\", "continue on the next line"),
        ],
    },
];
