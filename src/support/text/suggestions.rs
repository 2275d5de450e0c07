//! The known names that an unknown one may be a slip for.

use std::fmt::Display;

const MAX_SUGGESTIONS: usize = 3;
/// Long enough for any IRI that someone would type, and it bounds the quadratic distance.
const MAX_LENGTH: usize = 200;

/// `; did you mean X?` for the candidates nearest to `wanted`, or nothing when none is near.
pub fn suggestion<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    did_you_mean(&nearest(wanted, candidates))
}

/// `; did you mean X or Y?`, or nothing when there are no names.
pub fn did_you_mean(names: &[impl Display]) -> String {
    if names.is_empty() {
        return String::new();
    }
    let quoted: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    format!("; did you mean {}?", quoted.join(" or "))
}

/// Up to three candidates that are equally near to `wanted`, if any is near.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let typed = Typed::new(wanted);
    if typed.length > MAX_LENGTH {
        return Vec::new();
    }

    let mut least = typed.tolerance();
    let mut found = Vec::new();
    for candidate in candidates {
        let Some(distance) = typed.distance_within(least, candidate) else {
            continue;
        };
        if distance < least {
            least = distance;
            found.clear();
        }
        if found.len() < MAX_SUGGESTIONS && !found.contains(&candidate) {
            found.push(candidate);
        }
    }
    found
}

/// The unknown name, in lower case.
struct Typed {
    text: String,
    /// In characters.
    length: usize,
}

impl Typed {
    fn new(text: &str) -> Self {
        let text = text.to_lowercase();
        let length = text.chars().count();
        Self { text, length }
    }

    /// How many slips are forgiven.
    fn tolerance(&self) -> usize {
        (self.length / 3).clamp(1, 3)
    }

    /// How many slips lie between this and `candidate`, if they are at most `limit`.
    fn distance_within(&self, limit: usize, candidate: &str) -> Option<usize> {
        let mut distance = usize::MAX;
        if candidate.chars().count().abs_diff(self.length) <= limit {
            distance = strsim::osa_distance(&self.text, &candidate.to_lowercase());
        }
        if self.abbreviates(candidate) {
            distance = distance.min(self.tolerance());
        }
        (distance <= limit).then_some(distance)
    }

    fn abbreviates(&self, candidate: &str) -> bool {
        let head = candidate.get(..self.text.len());
        self.length >= 3 && head.is_some_and(|head| head.eq_ignore_ascii_case(&self.text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggestions_forgive_case_accents_and_swaps() {
        assert_eq!(
            suggestion("zurich", ["Bern", "Zürich"]),
            "; did you mean `Zürich`?"
        );
        assert_eq!(suggestion("wyh", ["why", "how"]), "; did you mean `why`?");
        assert_eq!(suggestion("elephant", ["why"]), "");
    }

    #[test]
    fn only_the_first_three_of_the_nearest_are_offered() {
        let names = [
            "stripling",
            "strips",
            "strips",
            "stripes",
            "striped",
            "stripe2",
        ];
        assert_eq!(nearest("stripe", names), ["strips", "stripes", "striped"]);
    }
}
