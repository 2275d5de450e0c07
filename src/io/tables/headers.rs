//! The column names that tools and people use for the four parts of an edge.

pub const ROLES: [&str; 4] = ["source", "label", "target", "weight"];
pub const SOURCE: usize = 0;
pub const LABEL: usize = 1;
pub const TARGET: usize = 2;
pub const WEIGHT: usize = 3;

/// For each role, tiers of names: a column of an earlier tier wins, and two of one tier are a doubt.
const NAMES: [&[&[&str]]; 4] = [
    &[
        &["startid"],
        &["source", "from", "src", "subject", "head"],
        &[
            "sourceid",
            "fromid",
            "srcid",
            "subjectid",
            "headid",
            "sourcenode",
            "fromnode",
            "fromnodeid",
            "startnode",
            "node1",
            "origin",
        ],
        &["start", "sourcename", "subj"],
    ],
    &[
        &[":type"],
        &["predicate"],
        &["label"],
        &[
            "relation",
            "relationship",
            "rel",
            "edgelabel",
            "edgetype",
            "relationtype",
            "reltype",
            "interaction",
            "predicateid",
            "pred",
        ],
        &["type"],
        &["property"],
    ],
    &[
        &["endid"],
        &[
            "target",
            "to",
            "dst",
            "object",
            "tail",
            "dest",
            "destination",
        ],
        &[
            "targetid",
            "toid",
            "dstid",
            "objectid",
            "tailid",
            "targetnode",
            "tonode",
            "tonodeid",
            "endnode",
            "node2",
        ],
        &["end", "targetname", "obj"],
    ],
    &[
        &["weight"],
        &[
            "cost",
            "distance",
            "dist",
            "length",
            "km",
            "miles",
            "duration",
            "minutes",
            "price",
            "clearance",
            "multiplicity",
            "count",
            "wt",
        ],
    ],
];

/// Names that mean a role only when all the others are there too.
const INITIALS: [[&str; 4]; 3] = [
    ["s", "p", "o", "w"],
    ["h", "r", "t", "w"],
    ["u", "label", "v", "w"],
];

/// Words that suggest a header, though they do not say which column is which.
const HINTS: [&str; 10] = [
    "id", "name", "parent", "child", "node", "value", "user", "column", "col", "entity",
];

/// A header cell without its case, punctuation, unit and Neo4j type: `Cost (EUR)` and `cost:float` are `cost`.
pub fn normalized(cell: &str) -> String {
    // East Asian keyboards type full-width forms of the ASCII characters.
    let narrow = |c: char| {
        if ('\u{ff01}'..='\u{ff5e}').contains(&c) {
            char::from((u32::from(c) - 0xfee0) as u8)
        } else {
            c
        }
    };
    let lower = cell
        .trim()
        .chars()
        .map(narrow)
        .collect::<String>()
        .to_lowercase();
    let bare = lower.split(['(', '[']).next().unwrap_or("").trim();
    let name = match bare.split_once(':') {
        Some((_, "type")) => return ":type".into(),
        Some((_, kind @ ("start_id" | "end_id"))) => kind,
        Some((name, "int" | "long" | "float" | "double" | "short" | "string")) => name,
        _ => bare,
    };
    name.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// The columns of the best tier for a role, among those that `is_free` allows.
pub fn candidates(names: &[String], role: usize, is_free: impl Fn(usize) -> bool) -> Vec<usize> {
    let matching = |matches: &dyn Fn(&str) -> bool| {
        (0..names.len())
            .filter(|&column| is_free(column) && matches(&names[column]))
            .collect::<Vec<_>>()
    };
    let tiers = NAMES[role]
        .iter()
        .map(|tier| matching(&|name| tier.contains(&name)));
    let initials = INITIALS.iter().filter(|set| {
        names.len() > 2
            && names
                .iter()
                .all(|name| set.contains(&name.as_str()) || name == "weight")
            && names[0] == set[0]
    });
    // `distance_km` and `edge weight`.
    let compounds = (role == WEIGHT).then(|| {
        matching(&|name| {
            ["weight", "cost", "distance"]
                .iter()
                .any(|word| name.starts_with(word) || name.ends_with(word))
        })
    });
    tiers
        .chain(initials.map(|set| matching(&|name| name == set[role])))
        .chain(compounds)
        .find(|columns| !columns.is_empty())
        .unwrap_or_default()
}

/// Whether a row that names no source and target still reads like a header.
pub fn looks_like_header(names: &[String]) -> bool {
    let is_known =
        |name: &String, role: usize| NAMES[role].iter().any(|tier| tier.contains(&name.as_str()));
    let is_hint =
        |name: &&String| (0..4).any(|role| is_known(name, role)) || HINTS.contains(&name.as_str());
    let names_a_role = |name: &String| ROLES.contains(&name.as_str());
    names.iter().filter(is_hint).count() >= 2
        || names
            .iter()
            .enumerate()
            .any(|(column, name)| names_a_role(name) && (column != LABEL || name == "label"))
}
