//! The words that tools and people put in headers. Each list is one text, with spaces between.

use crate::io::tables::roles::EdgePart;

/// A list of words in lower case.
#[derive(Debug, Clone, Copy)]
pub struct Words(&'static str);

impl Words {
    pub fn contains(self, word: &str) -> bool {
        self.iter().any(|known| known == word)
    }

    /// Whether this list of `first/second` pairs has the two in this order.
    pub fn pairs(self, first: &str, second: &str) -> bool {
        self.iter()
            .any(|pair| pair.split_once('/') == Some((first, second)))
    }

    fn iter(self) -> impl Iterator<Item = &'static str> {
        self.0.split(' ')
    }
}

/// The names that give a column its role. An earlier tier wins, and two of one tier are a doubt.
pub fn tiers(role: EdgePart) -> &'static [Words] {
    match role {
        EdgePart::Source => &[
            Words("startid"),
            Words("source from src subject head"),
            Words(
                "sourceid fromid srcid subjectid headid sourcenode fromnode fromnodeid startnode \
                 node1 origin",
            ),
            Words("start sourcename subj"),
        ],
        EdgePart::Label => &[
            Words(":type"),
            Words("predicate"),
            Words("label"),
            Words(
                "relation relationship rel edgelabel edgetype relationtype reltype interaction \
                 predicateid pred",
            ),
            Words("type"),
            Words("property"),
        ],
        EdgePart::Target => &[
            Words("endid"),
            Words("target to dst object tail dest destination"),
            Words("targetid toid dstid objectid tailid targetnode tonode tonodeid endnode node2"),
            Words("end targetname obj"),
        ],
        EdgePart::Weight => &[
            Words("weight"),
            Words(
                "cost distance dist length km miles duration minutes price clearance multiplicity \
                 count wt",
            ),
        ],
    }
}

/// Further names, which count only where the ends have none of the usual ones and the cells agree.
pub fn looser_tiers(role: EdgePart) -> &'static [Words] {
    match role {
        EdgePart::Label => &[Words(
            "mode kind category action effect role sign link metaedge interactiontype \
             relationshiptype linktype experimentalsystem typ art beziehung tipo",
        )],
        EdgePart::Weight => &[
            Words("combinedscore"),
            Words(
                "score value confidence strength amount freq frequency n rating similarity \
                 probability capacity gewicht entfernung kosten poids peso distancia",
            ),
        ],
        EdgePart::Source | EdgePart::Target => &[],
    }
}

/// Names in the order of [`EdgePart::ALL`], which mean a role only when the header has no others.
pub const INITIALS: [[&str; 4]; 3] = [
    ["s", "p", "o", "w"],
    ["h", "r", "t", "w"],
    ["u", "label", "v", "w"],
];

/// What a weight's name may start or end with, as in `distance_km` and `edge weight`.
pub const WEIGHT_AFFIXES: [&str; 3] = ["weight", "cost", "distance"];

/// Names of an end that nodes have just as often.
pub const ALSO_NODES: Words = Words("start end head tail origin node1 node2");

/// Words that tell the source from the target, alone or within two names that are otherwise alike.
pub const DIRECTIONS: Words = Words(
    "source/target from/to src/dst src/dest src/tgt src/trg subject/object head/tail start/end \
     subj/obj origin/destination origin/dest orig/dest source/destination source/dest source/sink \
     caller/callee sender/receiver sender/recipient citing/cited follower/followee \
     follower/followed predecessor/successor departure/arrival upstream/downstream payer/payee \
     exporter/importer regulator/target tf/target bait/prey ego/alter von/nach quelle/ziel \
     start/ziel de/vers départ/arrivée source/cible origine/destination origen/destino \
     desde/hasta origem/destino origine/destinazione van/naar fra/til från/till откуда/куда \
     источник/цель 起点/终点 始点/終点",
);

/// Those of the directions that cross two usual pairs, and so say less than either.
pub const CROSSED_DIRECTIONS: Words = Words("source/destination source/dest");

/// Words that tell two names apart which are otherwise alike, as in `city1` and `city2`.
pub const ORDINALS: Words = Words("1/2 0/1 a/b x/y i/j u/v left/right first/second one/two");

/// What programs call a column that has no name, before its number.
pub const DEFAULT_STEMS: Words = Words("v x c f col column field var");

/// What programs call the column of row numbers.
pub const INDEX_NAMES: Words =
    Words("unnamed0 unnamed01 x 1 index level0 row rowid rownames rowname");

/// Words of which two in a row make it a header, together with those of the [`tiers`].
pub const HINTS: Words = Words("id name parent child node value user column col entity");

/// Kinds of things that a column may hold, which nodes themselves are seldom called.
pub const NOUNS: Words = Words(
    "id name code key symbol node vertex entity item element member user person people friend \
     employee manager boss supervisor mentor student teacher advisor author coauthor actor \
     character player team winner loser customer client buyer seller supplier vendor owner account \
     company organization department group project task step stage course prerequisite parent \
     child ancestor descendant father mother package dependency dependent module class function \
     file page url link site domain host server ip device city town country state region place \
     location station stop airport street road gene protein interactor participant drug compound \
     chemical disease pathway enzyme ligand receptor species predator prey product part component \
     movie film book paper article document tag topic term word concept category neighbor \
     neighbour partner contact who whom",
);

/// Last words that make any name that of a column.
pub const IDENTIFIERS: Words = Words("id ids name code key symbol");

/// Words of a column that says when.
pub const TIMES: Words = Words("time date datetime timestamp year month day since until at");

/// Words of a column that describes an end, and so is not one.
pub const MEASURES: Words = Words(
    "type kind label score weight count degree size length age sex gender lat latitude lon lng \
     longitude pos position port organism taxid",
);

/// Words of a column that is about its row, and so is neither a label nor a weight.
pub const REMARKS: Words = Words(
    "id ids suid index key name note notes comment comments description source sources reference \
     url pmid pubmed author",
);
