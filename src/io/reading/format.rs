//! The formats that can be read: their names, and the options that each takes.

/// The format of a graph file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// A table of edges: CSV, TSV and their kin.
    Table,
    /// Cytoscape's simple interaction format.
    Sif,
    /// GraphML.
    GraphMl,
    /// RDF in Turtle.
    Turtle,
    /// RDF in N-Triples.
    NTriples,
    /// RDF in N-Quads.
    NQuads,
    /// RDF in TriG.
    TriG,
    /// RDF in XML.
    RdfXml,
    /// The `.rpqg` snapshot.
    Snapshot,
}

/// What `format=` and a file's ending may say. The first name of each is the usual one.
const NAMES: [(FileFormat, &[&str]); 9] = [
    (FileFormat::Table, &["csv", "tsv", "table", "tab"]),
    (FileFormat::Sif, &["sif"]),
    (FileFormat::GraphMl, &["graphml"]),
    (FileFormat::Turtle, &["turtle", "ttl"]),
    (FileFormat::NTriples, &["ntriples", "nt", "n-triples"]),
    (FileFormat::NQuads, &["nquads", "nq", "n-quads"]),
    (FileFormat::TriG, &["trig"]),
    (
        FileFormat::RdfXml,
        &["rdfxml", "rdf", "rdf/xml", "rdf-xml", "owl"],
    ),
    (FileFormat::Snapshot, &["snapshot", "rpqg"]),
];

impl FileFormat {
    /// The format that a name in lower case stands for.
    pub(in crate::io) fn named(name: &str) -> Option<Self> {
        let (format, _) = NAMES.iter().find(|(_, names)| names.contains(&name))?;
        Some(*format)
    }

    /// The usual name of each format.
    pub(super) fn usual_names() -> [&'static str; NAMES.len()] {
        NAMES.map(|(_, names)| names[0])
    }

    /// What `format=` calls it.
    pub(super) fn name(self) -> &'static str {
        let entry = NAMES.iter().find(|(format, _)| *format == self);
        entry.map_or("", |(_, names)| names[0])
    }

    /// What a sentence calls it.
    pub(in crate::io) fn noun(self) -> &'static str {
        match self {
            Self::Table => "a table",
            Self::Sif => "SIF",
            Self::GraphMl => "GraphML",
            Self::Turtle | Self::NTriples | Self::NQuads | Self::TriG | Self::RdfXml => "RDF",
            Self::Snapshot => "a snapshot",
        }
    }

    /// Whether it is one of RDF's syntaxes.
    pub(in crate::io) fn is_rdf(self) -> bool {
        !matches!(
            self,
            Self::Table | Self::Sif | Self::GraphMl | Self::Snapshot
        )
    }

    /// Whether its reader heeds the option of this name.
    pub(super) fn takes(self, option: &str) -> bool {
        match option {
            "format" | "nodes" => true,
            "id" => false,
            "name" | "kind" => self == Self::GraphMl || self.is_rdf(),
            "encoding" | "undirected" | "duplicates" | "labelled" | "scale" => {
                self != Self::Snapshot
            }
            "label" | "weight" | "decimal" => matches!(self, Self::Table | Self::GraphMl),
            "header" => matches!(self, Self::Table | Self::Sif),
            "node" => self == Self::GraphMl,
            _ => self == Self::Table,
        }
    }
}
