//! Files as other tools write them, which could be read as another graph than they mean.
//!
//! Each is read right without a word, or the message offers a `load` line that reads it right.
//! Every line that is offered is run.

use serde_json::Value;

use crate::support::{Place, assert_fails, plain, rows};

const CHAIN: &str = "a edge b 1; b edge c 1; c edge d 1";

/// A file, and the reply to loading it.
struct Trial {
    place: Place,
    content: String,
    reply: Value,
    edges: String,
}

/// A `load` line in a message, with the first edge that it is said to give.
struct Offer {
    line: String,
    first_edge: String,
}

impl Trial {
    /// `file` is a name, and any options after it.
    fn of(file: &str, content: impl AsRef<[u8]>) -> Self {
        let name = file.split(' ').next().unwrap();
        let place = Place::new().with(name, &content);
        let (reply, edges) = run(&place, &format!("load {file}"));
        Self {
            place,
            content: String::from_utf8_lossy(content.as_ref()).into(),
            reply,
            edges,
        }
    }

    /// The error or the warnings.
    fn complaints(&self) -> String {
        complaints(&self.reply)
    }

    fn offers(&self) -> Vec<Offer> {
        let offer = |text: &str| {
            let (line, rest) = text.split_once("` (first edge: ").expect(text);
            let (names, rest) = rest.split_once(", weight ").unwrap();
            let (weight, _) = rest.split_once(')').unwrap();
            let names = names.replacen(" -", " ", 1).replacen("-> ", " ", 1);
            Offer {
                line: format!("load {line}"),
                first_edge: format!("{names} {weight}"),
            }
        };
        self.complaints()
            .split("`load ")
            .skip(1)
            .map(offer)
            .collect()
    }
}

/// The reply to a `load` line, and the edges that it gives.
fn run(place: &Place, line: &str) -> (Value, String) {
    let replies = place.replies(&format!("{line}\nedges"));
    let edges = match replies[0]["error"] {
        Value::Null => rows(&replies[1], "source label target weight"),
        _ => String::new(),
    };
    (replies[0].clone(), edges)
}

fn complaints(reply: &Value) -> String {
    let texts = [&reply["error"]["message"], &reply["warnings"]];
    let given = texts.into_iter().filter(|text| !text.is_null());
    given.map(plain).collect()
}

#[track_caller]
fn assert_clean(file: &str, content: impl AsRef<[u8]>, wanted: &str) {
    let trial = Trial::of(file, content);
    assert_eq!(trial.complaints(), "", "{}", trial.content);
    assert_eq!(trial.edges, wanted, "{}", trial.content);
}

/// The file loads as `wanted`, with a warning that has the given `part`.
#[track_caller]
fn assert_warns(file: &str, content: impl AsRef<[u8]>, part: &str, wanted: &str) {
    let trial = Trial::of(file, content);
    assert!(trial.complaints().contains(part), "{}", trial.reply);
    assert_eq!(trial.edges, wanted, "{}", trial.content);
}

/// The lines on offer give these graphs in turn, without complaint and starting as they promise.
#[track_caller]
fn assert_offers(file: &str, content: impl AsRef<[u8]>, wanted: &[&str]) {
    let trial = Trial::of(file, content);
    let mut graphs = Vec::new();
    for Offer { line, first_edge } in trial.offers() {
        let (reply, edges) = run(&trial.place, &line);
        assert_eq!(complaints(&reply), "", "{line}");
        let is_promised = |edge: &str| edge == first_edge;
        assert!(edges.split("; ").any(is_promised), "{line}: {first_edge}");
        graphs.push(edges);
    }
    assert_eq!(graphs, wanted, "{}\n{}", trial.content, trial.reply);
}

fn graphml(keys: &str, body: &str) -> String {
    format!("<graphml xmlns:y='y'>{keys}<graph edgedefault='directed'>{body}</graph></graphml>")
}

fn key(id: &str, owner: &str, name: &str) -> String {
    format!("<key id='{id}' for='{owner}' attr.name='{name}'/>")
}

fn edge(source: &str, target: &str, key: &str, value: &str) -> String {
    format!("<edge source='{source}' target='{target}'><data key='{key}'>{value}</data></edge>")
}

#[test]
fn clean_tables_that_resemble_faulty_ones_load_without_a_word() {
    #[rustfmt::skip]
    let cases = [
        ("n1,n2\nn2,n3\n", "n1 edge n2 1; n2 edge n3 1"),
        ("v1,v2\nv3,v4\n", "v1 edge v2 1; v3 edge v4 1"),
        ("gene1,gene2\ngene3,gene4\n", "gene1 edge gene2 1; gene3 edge gene4 1"),
        ("BRCA1,BRCA2\nATM,EGFR\n", "ATM edge EGFR 1; BRCA1 edge BRCA2 1"),
        ("Bern,road,Bern\nThun,rail,Olten\n", "Bern road Bern 1; Thun rail Olten 1"),
        ("alice,bob\ncarol,dave\n", "alice edge bob 1; carol edge dave 1"),
        ("ann,ann\nbob,cyd\nbob,cyd\nbob,cyd\nbob,cyd\nbob,cyd\n",
            "ann edge ann 1; bob edge cyd 1"),
        ("0,1\n1,2\n", "0 edge 1 1; 1 edge 2 1"),
        ("1,r,2\n2,r,3\n", "1 r 2 1; 2 r 3 1"),
        ("hub,r,a\nhub,r,b\n", "hub r a 1; hub r b 1"),
        ("u1,10,5\nu2,11,3\n", "u1 edge 10 5; u2 edge 11 3"),
        ("a,b,1.250\nb,c,2.500\n", "a edge b 1.25; b edge c 2.5"),
        ("source,target\nZA,NA\nNA,AO\n", "NA edge AO 1; ZA edge NA 1"),
        ("source,target\nsource,a\nsource,target\n", "source edge a 1; source edge target 1"),
        ("from,label,to\nq,r,p\nsubject,near,object\n", "q r p 1; subject near object 1"),
        ("from,to\nhot,cold\nstart,end\n", "hot edge cold 1; start edge end 1"),
        ("from,to\nuser,group\nteam,project\n", "team edge project 1; user edge group 1"),
        ("from,to\nweb,api\nclient,server\n", "client edge server 1; web edge api 1"),
        ("source,destination,origin\na,b,web\n", "a edge b 1"),
    ];
    for (content, wanted) in cases {
        assert_clean("g.csv", content, wanted);
    }
}

#[test]
fn columns_that_pair_up_are_the_ends() {
    for header in [
        "city1,city2",
        "geneId_A,geneId_B",
        "Person1Id,Person2Id",
        "Person.id,Person.id",
        "Person.id,Person.id.1",
        "thing_x,thing_y",
        "from_stop,to_stop",
        "caller,callee",
        "Von,Nach",
        "V1,V2",
        "#protein1,protein2",
    ] {
        assert_clean("g.csv", format!("{header}\na,b\nb,c\nc,d\n"), CHAIN);
    }

    #[rustfmt::skip]
    let cases = [
        ("city1,city2,mode\n", ""),
        ("Route,,,Figures\ncity1,city2,mode,score\na,b,bus,２．５\n", "a bus b 2.5"),
        ("callee,caller\nb,a\n", "a edge b 1"),
        ("city1,city2,mode\na,b,bus\n", "a bus b 1"),
        ("protein1 protein2 fusion combined_score\n9606.P1 9606.P2 0 490\n",
            "9606.P1 edge 9606.P2 490"),
        ("Person.id|Person.id|creationDate\n11|12|2010-03-13T07:37:21\n", "11 edge 12 1"),
        ("start_time,end_time,start_station,end_station\n8:00,8:30,a,b\n", "a edge b 1"),
        ("name1,name2,start,end\na,b,1990,1995\n", "a edge b 1"),
        ("origin,destination,source\na,b,web\n", "a edge b 1"),
        ("subject,predicate,object,source\na,r,b,web\n", "a r b 1"),
        ("source,target,from,to\na,b,2020-01-01,2021-01-01\n", "a edge b 1"),
        ("#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\t\
          Official Symbol Interactor A\tOfficial Symbol Interactor B\tExperimental System\tScore\n\
          103\t6416\t-\tMAP2K4\tFLNC\tTwo-hybrid\t-\n", "MAP2K4 Two-hybrid FLNC 1"),
    ];
    for (content, wanted) in cases {
        assert_clean("g.txt", content, wanted);
    }
}

#[test]
fn indexes_row_names_and_missing_values_are_known() {
    let weighted = "a edge b 2.5; b edge c 1";
    for content in [
        "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2.5\n\"2\" \"b\" \"c\" NA\n",
        "from\tto\tweight\n1\ta\tb\t2.5\n7\tb\tc\tNA\n",
        "\"\";\"from\";\"to\";\"weight\"\n\"1\";\"a\";\"b\";2,5\n\"2\";\"b\";\"c\";NA\n",
        "\"id1\" \"id2\" \"score\"\n\"x\" \"a\" \"b\" 2.5\n\"y\" \"b\" \"c\" NA\n",
        ",Unnamed: 0,node_a,node_b,weight\n0,0,a,b,2.5\n1,1,b,c,\n",
    ] {
        assert_clean("g.txt", content, weighted);
    }
    assert_clean("g.txt", "a b {}\nb c {}\nc d {}\n", CHAIN);

    for content in [
        ",parent,child\n0,a,b\n1,b,c\n2,c,d\n",
        "Unnamed: 0,foo,bar\n5,a,b\n7,b,c\n9,c,d\n",
        ",0,1\n0,a,b\n1,b,c\n2,c,d\n",
        "index,0,1\n0,a,b\n1,b,c\n2,c,d\n",
        "0,a,b\n1,b,c\n2,c,d\n",
    ] {
        assert_offers("g.csv", content, &[CHAIN]);
    }
    assert_offers("g.csv", "0,1\na,b\nb,c\nc,d\n", &[CHAIN]);

    let numbered = "1 edge 2 1; 2 edge 3 1";
    assert_clean("g.tsv", "from\tto\n1\t1\t2\n2\t2\t3\n", numbered);
    assert_clean("g.txt", "\"1\" 1 2\n\"2\" 2 3\n", numbered);

    let tree = "\"from\",\"to\"\n\"a\",NA\n\"b\",\"a\"\n\"NA\",\"a\"\n";
    assert_warns("g.csv", tree, "line 2", "NA edge a 1; b edge a 1");
    let tree = "from,to\n1,NA\n2,1\n3,1\n";
    assert_warns("g.csv", tree, "gave no edge", "2 edge 1 1; 3 edge 1 1");
}

#[test]
fn an_unknown_header_is_not_taken_for_an_edge_in_silence() {
    for header in [
        "employee,manager",
        "mentee,guru",
        "Kunde,Lieferant",
        "user_id,pal_id",
    ] {
        assert_offers("g.csv", format!("{header}\na,b\nb,c\nc,d\n"), &[CHAIN]);
    }

    #[rustfmt::skip]
    let cases = [
        ("foo,bar\n1,2\n", "1 edge 2 1"),
        ("mentee,guru\nann,bob\nbob,cyd\ncyd,ann\n",
            "ann edge bob 1; bob edge cyd 1; cyd edge ann 1"),
        ("wer,wen,wieviel\na,b,3\nb,c,4\n", "a edge b 3; b edge c 4"),
        ("person,company,role\nann,acme,boss\n", "ann boss acme 1"),
        ("user,movie,note,timestamp,stars\nu1,m1,fine,978300760,4\n", "u1 edge m1 4"),
        ("id,name,manager_id\n1,Ann,3\n2,Bob,1\n3,Cy,1\n", "1 edge 3 1; 2 edge 1 1; 3 edge 1 1"),
        ("id,giver,taker\n1,7,8\n2,8,9\n3,9,7\n", "7 edge 8 1; 8 edge 9 1; 9 edge 7 1"),
        ("verb,giver,taker\npays,a,b\nowes,b,c\npays,c,a\n", "a pays b 1; b owes c 1; c pays a 1"),
        ("\"V1\",\"V2\",\"V3\"\n\"a\",\"b\",2\n\"b\",\"c\",3\n", "a edge b 2; b edge c 3"),
        ("city1,city2,score\na,b,2\nb,c,n/a\n", "a edge b 1; b edge c 1"),
        ("city1,city2,airline\na,b,LH\nb,c,LH\n", "a LH b 1; b LH c 1"),
    ];
    for (content, wanted) in cases {
        assert_offers("g.csv", content, &[wanted]);
    }
}

#[test]
fn columns_without_a_header_are_offered_by_their_contents() {
    #[rustfmt::skip]
    let cases = [
        ("a 1 2 40\na 2 3 5\n", "1 edge 2 40; 2 edge 3 5"),
        ("a 1 2 40\na 7 8 5\n", "1 edge 2 40; 7 edge 8 5"),
        ("1,2,3\n2,3,4\n", "1 edge 2 3; 2 edge 3 4"),
        ("1 2 1082040961\n3 4 1082155839\n", "1 edge 2 1; 3 edge 4 1"),
        ("1 2 -1\n2 3 1\n", "1 edge 2 1; 2 edge 3 1"),
        ("a,b,knows\nb,c,likes\n", "a knows b 1; b likes c 1"),
        ("road,a,b\nrail,b,c\n", "a road b 1; b rail c 1"),
        ("a,b,2.5,bus,2020-01-01\nb,c,1,car,2020-01-02\n", "a bus b 2.5; b car c 1"),
        ("a,r,b,far\nb,r,c,2\n", "a r b 1; b r c 1"),
        ("root,9\n1,2\n1,3\n2,4\n", "1 edge 2 1; 1 edge 3 1; 2 edge 4 1; root edge 9 1"),
        ("a:b\nb:c\nc:d\n", CHAIN),
    ];
    for (content, wanted) in cases {
        assert_offers("g.txt", content, &[wanted]);
    }
}

#[test]
fn joined_files_are_read_each_by_its_header() {
    for content in [
        "source,target\na,b\nb,c\nsource,target\nc,d\n",
        "source,target\na,b\nb,c\n\u{feff}\"Source\",\"Target\"\nc,d\n",
        "source,target\na,b\nto,note,from\nc,x,b\nsrc,dst\nc,d\n",
        "a,b\nb,c\nfrom,to\nc,d\n",
        "caller,callee\na,b\ncaller,callee\nb,c\nc,d\n",
        "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"from\" \"to\"\n\"1\" \"b\" \"c\"\n\"2\" \"c\" \"d\"",
    ] {
        assert_clean("g.csv", content, CHAIN);
    }
    assert_offers("g.csv", "foo,bar\na,b\nb,c\nfoo,bar\nc,d\n", &[CHAIN]);
    let unknown = "from,to\na,b\nb,c\nparent,child\nc,d\n";
    assert_warns("g.csv", unknown, "line 4", CHAIN);

    let ids: String = (10..5000).map(|id| format!("n{id}x,n{id}y\n")).collect();
    let trial = Trial::of("g.csv", format!("from,to\n{ids}target,source\nb,a\n"));
    assert!(trial.edges.starts_with("a edge b 1; n1000x edge n1000y 1"));

    let reordered = "from,to\na,b\nto,from\nc,b\n";
    let trial = Trial::of("g.csv source=1 target=2", reordered);
    assert_fails(&trial.reply, "line 3");
}

#[test]
fn neo4js_id_spaces_keep_nodes_apart() {
    #[rustfmt::skip]
    let cases = [
        (":START_ID(Baker),:END_ID(Shop),:TYPE\n2,2,AT\n", "Baker:2 AT Shop:2 1"),
        ("who:START_ID,:END_ID(Shop)\n2,2\n", "2 edge Shop:2 1"),
        (":START_ID(Shop),:END_ID(Shop)\n1,2\n", "1 edge 2 1"),
        (":START_ID(A),:END_ID(B)\n1,1\n:START_ID(B),:END_ID(B)\n1,2\n",
            "A:1 edge B:1 1; B:1 edge B:2 1"),
    ];
    for (content, wanted) in cases {
        assert_clean("g.csv", content, wanted);
    }

    let late = ":START_ID(A),:END_ID(A)\n1,2\n:START_ID(A),:END_ID(B)\n1,2\n";
    assert_fails(&Trial::of("g.csv", late).reply, "other id spaces");
}

#[test]
fn a_sif_file_may_have_a_header() {
    let wanted = "a r b 1; b r c 1";
    for content in [
        "source\trelation\ttarget\na\tr\tb\nb\tr\tc\n",
        "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\na\tr\tb\nb\tr\tc\n",
        "node1 interaction node2\na r b\nnode1 interaction node2\nb r c\n",
        "a r b\nsource metaedge target\nb r c\n",
        "#source type target\na r b\nb r c\n",
    ] {
        assert_clean("g.sif", content, wanted);
    }
    assert_clean("g.sif", "start next end\n", "start next end 1");

    assert_offers("g.sif", "regulator effect gene\na r b\nb r c\n", &[wanted]);
    assert_offers("g.sif", "source target type\na b r\nb c r\n", &[wanted]);
    assert_offers("g.sif", "a r b 0.5\nb r c 2\n", &["a r b 0.5; b r c 2"]);
}

#[test]
fn each_doubt_about_a_table_offers_lines_that_load() {
    #[rustfmt::skip]
    let cases: [(&str, &[&str]); 11] = [
        ("from,to,cost,distance\na,b,1,2\n", &["a edge b 1", "a edge b 2"]),
        ("from,to,price,duration\na,b,high,2\n", &["a edge b 2"]),
        ("source,target,from,to\na,b,c,d\n", &["a edge b 1", "c edge d 1"]),
        ("from;to;weight\na;b;1,250\n", &["a edge b 1.25", "a edge b 1250"]),
        ("from;to;km\na;b;1.250\nb;c;2,5\n", &["a edge b 1250; b edge c 2.5"]),
        ("from\tto\tkm\na\tb\t1.251\nb\tc\t980\n", &["a edge b 1251; b edge c 980"]),
        ("from,to,weight\na,b,4\nb,c,-3\n", &["a edge b 1; b edge c 1"]),
        ("a,b,4\nx,c,-3\n", &["a edge b 1; x edge c 1"]),
        ("from,to\n#tag,#b\nc,d\n", &["#tag edge #b 1; c edge d 1", "c edge d 1"]),
        ("start,end\nend,x\n", &["end edge x 1; start edge end 1"]),
        // One doubt after another.
        ("person,friend,cost\n#a,b,1\nb,c,-1\n", &["b edge c 1", "#a edge b 1; b edge c 1"]),
    ];
    for (content, wanted) in cases {
        assert_offers("g.csv as other", content, wanted);
    }

    for (encoding, source, target) in [
        (encoding_rs::WINDOWS_1251, "Москва", "Тверь"),
        (encoding_rs::SHIFT_JIS, "とうきょう", "おおさか"),
    ] {
        let text = format!("from,to\n{source},{target}\n");
        let (bytes, _, _) = encoding.encode(&text);
        assert_offers("g.csv", bytes, &[&format!("{source} edge {target} 1")]);
    }
}

#[test]
fn what_is_no_edge_list_is_refused_without_an_offer() {
    for (content, part) in [
        (",a,b\na,0,1\nb,1,0\n", "adjacency matrix"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "adjacency matrix"),
        ("a b {'weight': 2}\nb c {}\n", "NetworkX"),
        ("#x.py\n# GMT Mon Jan  1\n# \na b c\n", "adjacency list"),
        ("SUID,interaction,name\n71,pp,a (pp) b\n", "Cytoscape"),
        ("c roads\np sp 2 1\na 1 2 40\n", "DIMACS"),
        ("%%MatrixMarket matrix\n3 3 1\n2 1 4\n", "Matrix Market"),
    ] {
        let trial = Trial::of("g.txt", content);
        assert_fails(&trial.reply, part);
        assert!(trial.offers().is_empty());
    }
}

#[test]
fn names_that_look_alike_and_weights_that_vanish_are_warned_of() {
    for (rows, part) in [
        ("1,2.0,1\n2,3.0,1", "`2` and `2.0`"),
        ("1,1e+05,1\n100000,3,1", "`100000` and `1e+05`"),
        ("Bern,Z\u{fc}rich,1\nZu\u{308}rich,Chur,1", "Zu\\u{308}rich"),
        ("a,New York,1\nNew\u{a0}York,b,1", "New\\u{a0}York"),
        ("a,b,1\nb,c,3e-12", "to 0, first `3e-12` on line 3"),
    ] {
        let trial = Trial::of("g.csv", format!("from,to,weight\n{rows}\n"));
        assert!(trial.complaints().contains(part), "{}", trial.reply);
        assert_eq!(trial.reply["edges"], 2);
    }
    let distinct = "from,to,weight\n2.0,20,0\n2.05,Zu\u{308}rich,0.0\n";
    assert_clean(
        "g.csv",
        distinct,
        "2.0 edge 20 0; 2.05 edge Zu\u{308}rich 0",
    );
}

#[test]
fn graphml_attributes_go_by_their_names_whatever_their_keys() {
    let two = |first: &str, second: &str| edge("a", "b", "i", first) + &edge("a", "b", "f", second);
    let namesakes = |owner: &str, name: &str| key("i", owner, name) + &key("f", owner, name);
    let undeclared = edge("a", "b", "weight", "3");
    let shared_id = key("i", "edge", "weight") + &key("i", "node", "size");

    #[rustfmt::skip]
    let cases = [
        (namesakes("edge", "weight"), two("20", "2.5"), "a edge b 2.5; a edge b 20"),
        (namesakes("edge", "label"), two("7", "r"), "a 7 b 1; a r b 1"),
        (namesakes("node", "interaction"), two("r", "s"), "a r b 1; a s b 1"),
        (String::new(), undeclared, "a edge b 3"),
        (shared_id, edge("a", "b", "i", "3"), "a edge b 3"),
    ];
    for (keys, body, wanted) in cases {
        assert_clean("g.graphml", graphml(&keys, &body), wanted);
    }

    let rivals = key("i", "edge", "Cost") + &key("f", "edge", "length");
    let offered = ["a edge b 1; a edge b 5", "a edge b 1; a edge b 6"];
    assert_offers("g.graphml", graphml(&rivals, &two("5", "6")), &offered);
    let negative = graphml(&namesakes("edge", "weight"), &two("2", "-1"));
    assert_offers("g.graphml", negative, &["a edge b 1"]);
    let unused = key("l", "edge", "label") + &namesakes("edge", "type");
    let unused = graphml(&unused, &two("r", "s"));
    assert_offers("g.graphml", unused, &["a r b 1; a s b 1"]);
}

#[test]
fn yeds_drawn_labels_are_labels() {
    let keys = "<key id='n' for='node' yfiles.type='nodegraphics'/>\
                <key id='e' for='edge' yfiles.type='edgegraphics'/>";
    let drawn = |text: &str| {
        let label = format!("<y:EdgeLabel>{text}<y:LabelModel>x</y:LabelModel>\n</y:EdgeLabel>");
        edge("n0", "n1", "e", &format!("<y:Line>{label}</y:Line>"))
    };
    let edges = drawn("yes") + &drawn("no") + &drawn("");
    let wanted = "n0 edge n1 1; n0 no n1 1; n0 yes n1 1";
    assert_clean("g.graphml", graphml(keys, &edges), wanted);

    let node = "<node id='n0'><data key='n'><y:NodeLabel>Ask</y:NodeLabel></data></node>";
    let named = graphml(keys, &(node.to_owned() + &drawn("yes")));
    let trial = Trial::of("g.graphml", named);
    assert_eq!(trial.reply["columns"]["name"], "the label that yEd draws");
}

#[test]
fn graphml_says_what_it_ignored_and_merged() {
    let keys = key("k", "edge", "airline") + &key("c", "node", "city");
    let body = edge("a", "b", "k", "LH") + "<node id='a'><data key='c'>Bern</data></node>";
    let notes = plain(&Trial::of("g.graphml", graphml(&keys, &body)).reply["notes"]);
    assert_eq!(
        notes,
        "Ignored edge attributes: airline./Node attributes: city."
    );

    let two = "<edge source='a' target='b'/></graph><graph><edge source='b' target='c'/>";
    let wanted = "a edge b 1; b edge c 1";
    assert_warns("g.graphml", graphml("", two), "2 graphs", wanted);
}

#[test]
fn rdf_xml_is_refused_wherever_it_is_cut_off() {
    let whole = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:x='x:'>\n\
                 <x:A rdf:about='x:a'><x:r>text</x:r><!-- </rdf:RDF> --></x:A></rdf:RDF>";
    let mut place = Place::new();
    let mut script = String::new();
    for length in 0..=whole.len() {
        place = place.with(&format!("{length}.rdf"), &whole[..length]);
        script += &format!("load {length}.rdf\n");
    }

    let mut replies = place.replies(&script);
    assert_eq!(replies.pop().unwrap()["edges"], 2);
    assert_eq!(replies.len(), whole.len());
    for reply in replies {
        assert_fails(&reply, "not valid RDF/XML");
    }
}

#[test]
fn rdf_without_triples_is_an_empty_graph() {
    let xml = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'/>";
    for (name, content) in [
        ("g.nt", ""),
        ("g.nq", "\n# nothing\n"),
        ("g.ttl", "@prefix x: <x:> ."),
        ("g.rdf", xml),
    ] {
        let trial = Trial::of(name, content);
        assert_eq!(trial.reply["edges"], 0, "{}", trial.reply);
    }
}
