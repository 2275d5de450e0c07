//! Node tables as tools write them, attributes of other formats, and saving them.

use std::path::Path;

use proptest::prelude::*;
use tempfile::TempDir;

use super::loading::Loaded;
use super::{load, save};
use crate::engine::graph::{Builder, IndexedGraph, NodeId, Prefixes};
use crate::io::reading::LoadOptions;
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::testing::seeded;

const EDGES: &str = "source,target\na,b\n";

fn load_in(folder: &Path, file: &str, typed: &str) -> Result<Loaded> {
    let mut options = LoadOptions::new();
    for (name, value) in typed.split(' ').filter_map(|it| it.split_once('=')) {
        match name {
            "nodes" => options = options.nodes(folder.join(value)),
            _ => options.set(name, value)?,
        }
    }
    load(&folder.join(file), &options, &Budget::default())
}

/// Loads the first of the files.
fn loaded(files: &[(&str, &str)], options: &str) -> Result<Loaded> {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    load_in(folder.path(), files[0].0, options)
}

fn with_table(table: &str, options: &str) -> Result<Loaded> {
    let files = [("g.csv", EDGES), ("n.csv", table)];
    loaded(&files, &format!("nodes=n.csv {options}"))
}

/// As `a kind=X/Y name=Ann; b`.
fn described(graph: &IndexedGraph) -> String {
    let of_node = |node: NodeId| {
        let mut text = graph.nodes.get(node).to_owned();
        for column in graph.attributes.columns() {
            let values: Vec<&str> = column.values(node).collect();
            if !values.is_empty() {
                text += &format!(" {}={}", column.key, values.join("/"));
            }
        }
        text
    };
    let nodes: Vec<String> = NodeId::all(graph.nodes.len()).map(of_node).collect();
    nodes.join("; ")
}

fn warnings(loaded: &Loaded) -> String {
    let warnings = loaded.report.warnings.iter();
    warnings.map(|warning| format!("{warning}\n")).collect()
}

#[test]
fn tables_are_read_as_their_tools_mean_them() {
    #[rustfmt::skip]
    let cases = [
        ("Id,Label,timeset\na,Ann,\nb,Bo,\nc,Cy,\n", "", "a name=Ann; b name=Bo; c name=Cy"),
        ("key:ID,name,born:int,tags:string[],x:IGNORE,:LABEL\na,Ann,1970,p;q,z,Baker;Cook\n", "",
            "a born=1970 key=a kind=Baker/Cook name=Ann tags=p/q; b"),
        ("~id,~label,name:String(single),tags:String[]\na,port,Ann,p\\;q;r\n", "",
            "a kind=port name=Ann tags=p;q/r; b"),
        ("id\tcategory\tname\txref\na\tx:G|x:T\tAnn, Lee\tp:1|q:2\n", "",
            "a category=x:G/x:T kind=x:G/x:T name=Ann, Lee xref=p:1/q:2; b"),
        ("\"id\",\"name\",\"age\"\n\"1\",\"a\",NA,3\n\"2\",\"b\",\"NA\",NA\n", "",
            "a age=3; b name=NA"),
        (",id,land,age\n0,a,NA,NA\n1,b,DE,4\n", "", "a land=NA; b age=4 land=DE"),
        ("People;;\n\nid;name;size\na;Ann;1,5\n;;\nid;name;size\nb;Bo;1.200,25\n", "",
            "a name=Ann size=1.5; b name=Bo size=1200.25"),
        ("# id name\na Ann\n# b Bo\n", "", "a name=Ann; b"),
        ("city,iata\nAlta,a\n", "", "a city=Alta; b"),
        ("a\tAnn Lee\nb\tBo Li\n", "name=2",
            "a column2=Ann Lee name=Ann Lee; b column2=Bo Li name=Bo Li"),
        ("id,code,name,city\n7,a,Port,Alta\n", "id=code name=city",
            "a city=Alta code=a name=Alta other_id=7 other_name=Port; b"),
        ("id,name,kind,size\na,|,,\"1,200.5\"\nb,,,NaN\nid,|,,n/a\n", "",
            "a name=| size=1200.5; b; id name=|"),
        ("id\na\nc d\n", "", "a; b; c d"),
    ];
    for (table, options, wanted) in cases {
        let loaded = with_table(table, options).unwrap();
        assert_eq!(described(&loaded.graph), wanted, "{table}");
        assert_eq!(warnings(&loaded), "", "{table}");
    }
}

#[test]
fn tables_that_fit_badly_say_so() {
    #[rustfmt::skip]
    let cases = [
        ("id,name\nA,Ann\nB,Bo\n", "n.csv matches only 0 of the graph's 2 nodes"),
        ("id,code\n1,a\n2,b\n", "id=code would match more"),
        ("id,name\na,Ann\nb,Bo\na,Al\n", "the id `a` twice, again on line 4"),
        ("id,size\na,\"1,250\"\n", "`size` has values such as `1,250`"),
    ];
    for (table, wanted) in cases {
        let warnings = warnings(&with_table(table, "").unwrap());
        assert!(warnings.contains(wanted), "{warnings}");
    }
}

#[test]
fn faulty_tables_name_the_place() {
    #[rustfmt::skip]
    let cases = [
        ("id,name\na,Ann,Lee\n", "", "n.csv: line 2: `a,Ann,Lee` has 3 cells"),
        ("id,name\n,Ann\n", "", "line 2: `,Ann` has no id"),
        ("id,name\na,\"Ann\n", "", "line 2: a quote opens here"),
        ("id,name\n#a,Ann\n", "", "could be a comment"),
        ("x,y\n1,2\n", "", "name the column of ids with id="),
        ("id,name\na,Ann\n", "kind=nmae", "no column `nmae` for kind="),
        ("", "", "empty"),
    ];
    for (table, options, wanted) in cases {
        let error = with_table(table, options).unwrap_err().to_string();
        assert!(error.contains(wanted), "{error}");
    }
}

#[test]
fn a_table_of_many_blocks_is_read_whole() {
    let rows = (0..40_000).map(|number| format!("n{number},\"node\n{number}\"\n"));
    let table = format!("id,name\n{}", rows.collect::<String>());
    let graph = with_table(&table, "").unwrap().graph;

    let names = graph.attributes.column("name").unwrap();
    assert_eq!(names.entries().count(), 40_000);
    for (node, name) in names.entries() {
        assert_eq!(graph.nodes.get(node)[1..], name[5..]);
    }
}

#[test]
fn graphml_shows_names_only_when_asked() {
    let document = "<graphml><key id='n' for='node' attr.name='name'/>\
        <key id='k' for='node' attr.name='kind'><default>Town</default></key><graph>\
        <node id='a'><data key='n'>Alta</data><data key='size'>3</data></node>\
        <node id='b'><data key='k'>Port|Fort</data></node></graph></graphml>";
    let read = |options| loaded(&[("g.graphml", document)], options);

    assert_eq!(
        described(&read("").unwrap().graph),
        "a kind=Town other_name=Alta size=3; b kind=Port/Fort"
    );
    assert_eq!(
        described(&read("name=name").unwrap().graph),
        "a kind=Town name=Alta size=3; b kind=Port/Fort"
    );
    assert!(read("name=title").is_err());
}

#[test]
fn rdf_takes_names_from_a_predicate() {
    let document = "@prefix : <http://e/> . :a :label \"Genf\"@de, \"Geneva\"@en ; :is :Town .";
    for name in ["label", ":label", "<http://e/label>"] {
        let options = format!("name={name} kind=is");
        let graph = loaded(&[("g.ttl", document)], &options).unwrap().graph;
        assert!(described(&graph).ends_with("http://e/a kind=Town name=Geneva/Genf"));
    }

    let plain = loaded(&[("g.ttl", document)], "").unwrap();
    assert!(!plain.graph.attributes.has_names());
    assert!(loaded(&[("g.ttl", document)], "name=title").is_err());
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn saved_attributes_load_back(
        entries in prop::collection::vec(
            (
                "a|b|id|#c|NA|-1|=x| d|",
                "name|kind|type|label|Name|category|xref|x:int|~id|:LABEL|-k|a,b",
                "NA|NULL|NaN|1,5|1,200\\.5|-2|[a;|,\"'=\\\\ \t\n#é]{0,3}",
            ),
            1..8,
        ),
        ending in "csv|tsv",
    ) {
        let mut builder = Builder::default();
        builder.add(["a", "r", "b"], Decimal::ONE, false).unwrap();
        for (id, key, value) in &entries {
            let node = builder.nodes.intern(id).unwrap();
            builder.attributes.add(node, key, value).unwrap();
        }
        let budget = Budget::default();
        let graph = builder.finish(&budget).unwrap();

        let folder = TempDir::new().unwrap();
        let file = format!("g.{ending}");
        save(&graph, &Prefixes::default(), &folder.path().join(&file), &budget).unwrap();
        let again = load_in(folder.path(), &file, &format!("nodes=g.nodes.{ending}")).unwrap();

        prop_assert_eq!(described(&again.graph), described(&graph));
    }
}
