//! One graph from several files: node tables, `into`, `labelled=`, `scale=` and `where`.

use crate::support::{Place, assert_fails, plain, rows};

const EDGES: &str = "source label target weight";

fn place() -> Place {
    Place::new()
        .with(
            "binds.tsv",
            "source\ttarget\tscore\nD\tG\t900\nD\tH\t400\nE\tH\tNA\n",
        )
        .with("linked.csv", "source,type,target\nG,x,X\n")
        .with(
            "things.csv",
            "id,name,kind\nD,Dab,Drug\nG,Gen,Gene\nH,Hen,Gene\nZ,Zed,Gene\n",
        )
}

#[test]
fn files_add_up_to_one_graph() {
    let script = "load binds.tsv as g labelled=binds weight=score scale=0.001 nodes=things.csv
                  new other
                  load linked.csv into g labelled=linked scale=2";
    let place = place();

    let added = place.last(script);
    assert_eq!(added["graph"], "g");
    assert_eq!(added["nodes"], 6);
    assert_eq!(
        rows(&place.last(&format!("{script}\nedges")), EDGES),
        "D binds G 0.9; D binds H 0.4; E binds H 0.001; G linked X 2"
    );
    assert_eq!(place.last(&format!("{script}\ncount [Gene]"))["total"], 3);
}

#[test]
fn a_failed_addition_changes_nothing() {
    let replies = place().with("bad.csv", "id,name\nX,a,b\n").replies(
        "load binds.tsv as g\nnew other\nload linked.csv into g nodes=bad.csv\n\
         info\nuse g\ninfo\nload linked.csv into h",
    );

    assert_fails(&replies[2], "bad.csv: line 2");
    assert_eq!(replies[3]["edges"], 0);
    assert_eq!(replies[5]["edges"], 3);
    assert_fails(&replies[6], "no graph `h`");
}

#[test]
fn scaling_comes_before_rounding() {
    let place = Place::new().with(
        "g.csv",
        "from,to,weight\na,b,3e-12\nb,c,0.0000000004\nc,d,inf\n",
    );
    assert_eq!(
        rows(&place.last("load g.csv scale=2.5e12\nedges"), "weight"),
        "7.5; 1000; inf"
    );
    assert_fails(&place.last("load g.csv scale=0"), "above 0");
    assert_fails(&place.last("load g.csv scale=1e40"), "line 2");
}

#[test]
fn where_keeps_the_rows_that_pass() {
    let place = place().with("comma.csv", "from;to;p\na;b;9,5\nb;c;10,5\n");
    let kept = |line: &str| rows(&place.last(&format!("load {line}\nedges")), "source target");

    assert_eq!(kept("binds.tsv where [score>=800]"), "D G");
    assert_eq!(kept("binds.tsv where [not score>=800] as g"), "D H; E H");
    assert_eq!(
        kept("binds.tsv where [score>0 and (target=H or 1=E)]"),
        "D H"
    );
    assert_eq!(kept("comma.csv where [p<10]"), "a b");
    assert_fails(&place.last("load binds.tsv where [scor>1]"), "score");
    assert_fails(&place.last("load binds.tsv where [Gene]"), "no kinds");
}

#[test]
fn a_node_has_one_id_whatever_the_order_of_its_files() {
    let place = Place::new()
        .with("knows.csv", ":START_ID(P),:END_ID(P),:TYPE\n1,2,knows\n")
        .with("likes.csv", ":START_ID(P),:END_ID(M),:TYPE\n2,1,likes\n")
        .with("p.csv", ":ID(P),age:int\n1,30\n2,40\n")
        .with("m.csv", ":ID(M),year:int\n1,1999\n");

    for loads in [
        "load knows.csv as g nodes=p.csv\nload likes.csv into g nodes=m.csv",
        "load knows.csv as g nodes=m.csv nodes=p.csv\nload likes.csv into g",
        "load likes.csv as g nodes=p.csv nodes=m.csv\nload knows.csv into g",
        "new g\nload knows.csv into g\nload likes.csv into g nodes=p.csv nodes=m.csv",
    ] {
        let reply = place.last(&format!("{loads}\nans [age=30]/knows/likes/[year=1999]"));
        assert_eq!(rows(&reply, "source target"), "P:1 M:1", "{loads}");
    }
}

#[test]
fn blank_nodes_belong_to_their_file() {
    let place = Place::new().with("g.ttl", "<x:a> <x:r> [], _:b .");
    assert_eq!(place.last("load g.ttl\nload g.ttl into g")["nodes"], 5);
}

#[test]
fn a_saved_table_has_its_nodes_beside_it_and_spares_other_files() {
    let place = place().with("other.nodes.csv", "my notes");
    let save = |file: &str| {
        let reply = place.last(&format!("load binds.tsv nodes=things.csv\nsave {file}"));
        plain(&reply["warnings"])
    };

    assert!(save("g.csv").contains("g.nodes.csv; add nodes="));
    assert_eq!(
        place.read("g.nodes.csv"),
        "id,name,kind\nD,Dab,Drug\nE,,\nG,Gen,Gene\nH,Hen,Gene\nZ,Zed,Gene\n"
    );
    assert!(save("g.csv").contains("replacing that file"));
    assert!(save("other.csv").contains("were not saved"));
    assert_eq!(place.read("other.nodes.csv"), "my notes");
}
