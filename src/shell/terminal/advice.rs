//! The commands that get past an error.

use crate::support::error::{Error, Remedy};

/// The error's message, followed by the command that would get past it, if there is one.
pub fn with_advice(error: &Error) -> String {
    match error.remedy() {
        Some(remedy) => format!("{error}; {}", advice(remedy)),
        None => error.to_string(),
    }
}

fn advice(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::RaiseTimeout => "`set budget SECONDS` allows more",
        Remedy::RaiseMemory => "`set memory SIZE` raises it",
        Remedy::IgnoreWeights => "`weights off` counts each edge once",
        Remedy::GiveLimit => "`limit N` asks for the first few",
        Remedy::FixAnEnd => "fix an end with `from NODE` or `to NODE`",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::error::ErrorKind;

    #[test]
    fn only_an_error_with_a_remedy_gets_advice() {
        let implied = ErrorKind::Memory.error("too large").within("g.csv");
        assert_eq!(
            with_advice(&implied),
            "g.csv: too large; `set memory SIZE` raises it"
        );

        let plain = ErrorKind::Weight.error("unfit");
        assert_eq!(with_advice(&plain), "unfit");

        let named = plain.with_remedy(Remedy::IgnoreWeights);
        assert_eq!(
            with_advice(&named),
            "unfit; `weights off` counts each edge once"
        );
    }
}
