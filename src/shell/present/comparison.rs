//! `compare`, and `assert` with a verdict.

use serde_json::{Value, json};

use super::phrases::{pair_name, ran_out, setting};
use super::{Cell, Column, Page, Tone, cells};
use crate::library::{Comparison, Containment, Pair, Spelling, StripeComparison, Verdict};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, counted, spell_node};

/// Two pairs that were compared, each with the name of its graph.
pub struct Compared<'a> {
    pub left: &'a Pair<'a>,
    pub left_graph: &'a str,
    pub right: &'a Pair<'a>,
    pub right_graph: &'a str,
    pub comparison: &'a Comparison<'a>,
}

/// One direction of a comparison.
struct ClaimWording<'a> {
    key: &'static str,
    text: &'static str,
    outcome: &'a Containment<'a>,
    /// That of the graph in which a witness has its path.
    witness_spelling: &'a Spelling,
}

impl Compared<'_> {
    /// The verdict and its evidence, and for people the stripes of both sides.
    pub fn present(&self, page: &mut Page<'_>) -> Result<()> {
        self.verdict("", page)?;
        self.evidence(page)?;
        if page.is_prose() {
            side_by_side(&self.comparison.stripes()?, page)?;
        }
        Ok(())
    }

    /// One line if the verdict is the `claimed` one, and otherwise the evidence and an error.
    pub fn assert(&self, claimed: Verdict, page: &mut Page<'_>) -> Result<()> {
        let verdict = self.comparison.verdict;
        if verdict == claimed {
            return self.verdict("✓ ", page);
        }
        self.verdict("", page)?;
        self.evidence(page)?;

        let mut message = format!("asserted {claimed}, but the verdict is {verdict}");
        for claim in self.claims() {
            message += &claim.objection(self.spelling());
        }
        Err(ErrorKind::Assertion.error(message))
    }

    fn verdict(&self, mark: &str, page: &mut Page<'_>) -> Result<()> {
        page.say(Tone::Headline, &format!("{mark}{}", self.sentence()))?;
        page.field("verdict", self.comparison.verdict.to_string())?;
        page.field("cached", self.left.is_cached() && self.right.is_cached())?;
        for claim in self.claims() {
            page.field(claim.key, claim.json())?;
        }
        Ok(())
    }

    fn evidence(&self, page: &mut Page<'_>) -> Result<()> {
        let claims = self.claims();
        let mut headings = vec!["claim", "holds", "witness or proof"];
        if claims
            .iter()
            .any(|claim| claim.outcome.holds() == Some(false))
        {
            headings.extend(["left", "right", "path"]);
        }
        let columns: Vec<_> = headings.into_iter().map(Column::for_people).collect();

        page.table(None, &columns)?;
        for claim in claims {
            let mut row = claim.row(self.spelling());
            row.resize(columns.len(), Cell::null());
            page.row(&row)?;
        }

        let setting = setting(self.left.question());
        let note = format!("≽ is \"the same or stronger on every word\", {setting}.");
        page.say(Tone::Note, &note)?;
        if let Some(cause) = self.comparison.stopped_by {
            page.warn_of_stop(&format!("the search {}", ran_out(cause)), cause);
        }
        Ok(())
    }

    fn sentence(&self) -> String {
        let left = self.name(self.left, self.left_graph);
        let right = self.name(self.right, self.right_graph);
        let choices = match self.comparison.verdict {
            Verdict::Equal => {
                return format!(
                    "{left} and {right} are equal: they have exactly the same reasons."
                );
            }
            Verdict::Stronger => return format!("{left} has stronger reasons than {right}."),
            Verdict::Weaker => return format!("{left} has weaker reasons than {right}."),
            Verdict::Incomparable => {
                return format!(
                    "{left} and {right} are incomparable: each is stronger on some word."
                );
            }
            Verdict::Unknown => self.open_verdicts(),
        };
        match choices {
            Some(choices) => format!("The verdict is unknown: {left} is either {choices} {right}."),
            None => format!("It is unknown how {left} and {right} compare."),
        }
    }

    /// The two verdicts that remain when one direction is settled.
    fn open_verdicts(&self) -> Option<&'static str> {
        match (
            self.comparison.forward.holds(),
            self.comparison.backward.holds(),
        ) {
            (Some(true), _) => Some("equal to or stronger than"),
            (Some(false), _) => Some("weaker than or incomparable with"),
            (None, Some(true)) => Some("equal to or weaker than"),
            (None, Some(false)) => Some("stronger than or incomparable with"),
            (None, None) => None,
        }
    }

    fn name(&self, pair: &Pair<'_>, graph: &str) -> String {
        if self.left_graph == self.right_graph {
            pair_name(pair)
        } else {
            format!("{} in {}", pair_name(pair), spell_node(graph))
        }
    }

    fn claims(&self) -> [ClaimWording<'_>; 2] {
        let forward = ClaimWording {
            key: "forward",
            text: "left ≽ right",
            outcome: &self.comparison.forward,
            witness_spelling: self.right.question().spelling(),
        };
        let backward = ClaimWording {
            key: "backward",
            text: "right ≽ left",
            outcome: &self.comparison.backward,
            witness_spelling: self.left.question().spelling(),
        };
        [forward, backward]
    }

    fn spelling(&self) -> &Spelling {
        self.left.question().spelling()
    }
}

impl ClaimWording<'_> {
    fn row(&self, spelling: &Spelling) -> Vec<Cell<'static>> {
        let mut row = vec![Cell::text(self.text), Cell::truth(self.outcome.holds())];
        match self.outcome {
            Containment::Fails { witness, .. } => row.extend([
                cells::word(spelling, &witness.word),
                Cell::amount(&witness.left),
                Cell::amount(&witness.right),
                cells::path(self.witness_spelling, &witness.path),
            ]),
            _ => row.push(Cell::text(self.method())),
        }
        row
    }

    fn json(&self) -> Value {
        let mut json = json!({"holds": self.outcome.holds(), "method": self.method()});
        match self.outcome {
            Containment::Holds { .. } => {}
            Containment::Fails { witness, .. } => {
                json["witness"] = json!({
                    "word": cells::word_json(&witness.word),
                    "left": witness.left.to_string(),
                    "right": witness.right.to_string(),
                    "path": witness.path,
                });
                cells::add_path_names(&mut json["witness"], self.witness_spelling, &witness.path);
            }
            Containment::Unknown {
                has_every_word,
                no_witness_below,
            } => {
                json["supports_included"] = json!(has_every_word);
                json["no_witness_below"] = json!(no_witness_below);
            }
        }
        json
    }

    /// What settled the claim, or what is known of it.
    fn method(&self) -> String {
        match *self.outcome {
            Containment::Holds { method } | Containment::Fails { method, .. } => method.into(),
            Containment::Unknown {
                has_every_word,
                no_witness_below,
            } => {
                let words = if has_every_word {
                    "it has every word of the other"
                } else {
                    "it may lack a word of the other"
                };
                let length = counted(no_witness_below, "letter");
                format!("{words}, and no word of under {length} refutes it")
            }
        }
    }

    /// A clause for the message of a failed `assert`, if the claim is refuted or open.
    fn objection(&self, spelling: &Spelling) -> String {
        match self.outcome {
            Containment::Holds { .. } => String::new(),
            Containment::Fails { witness, .. } => format!(
                "; {} weighs {} on the left and {} on the right",
                clipped(&cells::word(spelling, &witness.word).plain(), 120),
                witness.left,
                witness.right
            ),
            Containment::Unknown { .. } => {
                format!("; {} is undecided: {}", self.text, self.method())
            }
        }
    }
}

fn side_by_side(stripes: &[StripeComparison], page: &mut Page<'_>) -> Result<()> {
    if stripes.is_empty() {
        return Ok(());
    }
    page.say(
        Tone::Plain,
        "The first stripes, and whether one side's inner sphere includes the other's (Theorem 1):",
    )?;

    let headings = [
        "weight",
        "left words",
        "right words",
        "left ⊇ right",
        "right ⊇ left",
    ];
    let mark = |includes: Option<bool>| match includes {
        Some(true) => Cell::text("✓"),
        Some(false) => Cell::text("✗"),
        None => Cell::text("?"),
    };
    page.table(None, &headings.map(Column::for_people))?;
    for stripe in stripes {
        page.row(&[
            Cell::amount(&stripe.weight),
            cells::brief_count(&stripe.left),
            cells::brief_count(&stripe.right),
            mark(stripe.left_includes_right),
            mark(stripe.right_includes_left),
        ])?;
    }
    Ok(())
}
