//! The options of a load as text: `weight=km`, `undirected`.

use encoding_rs::Encoding;

use super::{Column, DecimalMark, FileFormat, LoadOptions, WeightFactor};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, suggestion};

/// The options as they are typed; one that takes a value ends in `=`.
pub const LOAD_OPTIONS: [&str; 19] = [
    "source=",
    "label=",
    "target=",
    "weight=",
    "node=",
    "nodes=",
    "id=",
    "name=",
    "kind=",
    "labelled=",
    "scale=",
    "format=",
    "encoding=",
    "separator=",
    "header=",
    "decimal=",
    "comments=",
    "undirected",
    "duplicates",
];

const SEPARATOR_NAMES: [(u8, &str); 5] = [
    (b',', "comma"),
    (b'\t', "tab"),
    (b';', "semicolon"),
    (b'|', "pipe"),
    (b' ', "space"),
];

impl LoadOptions {
    /// Sets an option from text, as the shell's `load` takes it: `set("weight", "km")`.
    ///
    /// Each has the name of its method. A column is a name, a number or `none`, and a switch is
    /// `yes` or `no`. `undirected` and `duplicates` need no value.
    ///
    /// # Errors
    /// If there is no such option, or the value does not suit it. Nothing is then changed.
    pub fn set<'a>(&mut self, name: &str, value: impl Into<Option<&'a str>>) -> Result<()> {
        let option = option_named(name)?;
        let text = match value.into() {
            Some(text) => text,
            None if !option.ends_with('=') => "yes",
            None => return Err(ErrorKind::Syntax.error(format!("`{option}` needs a value"))),
        };
        let value = Value { option, text };

        match option {
            "source=" => self.source = Some(value.column()),
            "label=" => self.label = Some(value.column()),
            "target=" => self.target = Some(value.column()),
            "weight=" => self.weight = Some(value.column()),
            "node=" => self.node = Some(text.into()),
            "nodes=" => self.nodes.push(text.into()),
            "id=" => self.id = Some(value.column()),
            "name=" => self.name = Some(value.column()),
            "kind=" => self.kind = Some(value.column()),
            "labelled=" => self.labelled = Some(value.label()?),
            "scale=" => self.scale = Some(value.scale()?),
            "format=" => {
                self.format = Some(value.format()?);
                if text.eq_ignore_ascii_case("tsv") {
                    self.separator.get_or_insert(b'\t');
                }
            }
            "encoding=" => self.encoding = Some(value.encoding()?),
            "separator=" => self.separator = Some(value.separator()?),
            "header=" => self.header = Some(value.switch()?),
            "decimal=" => self.decimal = Some(value.decimal_mark()?),
            "comments=" => self.comments = Some(value.switch()?),
            "undirected" => self.undirected = value.switch()?,
            _ => self.duplicates = value.switch()?,
        }
        Ok(())
    }

    /// The options that are set, by name, with the values that [`Self::set`] would take.
    pub(in crate::io) fn given(&self) -> Vec<(&'static str, String)> {
        let column = |column: &Option<Column>| column.as_ref().map(Column::to_string);
        let switch = |is_on: bool| String::from(if is_on { "yes" } else { "no" });
        let flag = |is_on: bool| is_on.then(|| switch(true));
        let mark = |mark| match mark {
            DecimalMark::Point => "point".into(),
            DecimalMark::Comma => "comma".into(),
        };

        let all = [
            ("source", column(&self.source)),
            ("label", column(&self.label)),
            ("target", column(&self.target)),
            ("weight", column(&self.weight)),
            ("node", self.node.clone()),
            ("id", column(&self.id)),
            ("name", column(&self.name)),
            ("kind", column(&self.kind)),
            ("labelled", self.labelled.clone()),
            ("scale", self.scale.as_ref().map(WeightFactor::to_string)),
            ("format", self.format.map(|format| format.name().into())),
            ("encoding", self.encoding.map(|known| known.name().into())),
            ("separator", self.separator.map(separator_name)),
            ("header", self.header.map(switch)),
            ("decimal", self.decimal.map(mark)),
            ("comments", self.comments.map(switch)),
            ("undirected", flag(self.undirected)),
            ("duplicates", flag(self.duplicates)),
        ];
        let tables = self
            .nodes
            .iter()
            .map(|path| ("nodes", path.display().to_string()));
        all.into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
            .chain(tables)
            .collect()
    }
}

/// What `separator=` calls a separator.
pub fn separator_name(separator: u8) -> String {
    match SEPARATOR_NAMES.iter().find(|(byte, _)| *byte == separator) {
        Some((_, name)) => name.to_string(),
        None => char::from(separator).into(),
    }
}

fn option_named(name: &str) -> Result<&'static str> {
    let bare = |option: &'static str| option.trim_end_matches('=');
    let found = LOAD_OPTIONS
        .into_iter()
        .find(|option| bare(option).eq_ignore_ascii_case(name));

    found.ok_or_else(|| {
        let near = suggestion(name, LOAD_OPTIONS.map(bare));
        let name = clipped(name, 40);
        ErrorKind::Syntax.error(format!("`load` has no option `{name}`{near}"))
    })
}

/// The text that was given for an option.
struct Value<'a> {
    option: &'static str,
    text: &'a str,
}

impl Value<'_> {
    fn column(&self) -> Column {
        match self.text.parse::<usize>() {
            Ok(number) if number.to_string() == self.text => Column::Numbered(number),
            _ if self.text.eq_ignore_ascii_case("none") => Column::None,
            _ => Column::Named(self.text.into()),
        }
    }

    fn label(&self) -> Result<String> {
        match self.text {
            "" => Err(self.is_not("a label")),
            label => Ok(label.into()),
        }
    }

    fn scale(&self) -> Result<WeightFactor> {
        WeightFactor::parse(self.text).ok_or_else(|| self.is_not("a number above 0, such as 0.001"))
    }

    fn switch(&self) -> Result<bool> {
        match self.text.to_lowercase().as_str() {
            "yes" | "true" | "on" => Ok(true),
            "no" | "false" | "off" => Ok(false),
            _ => Err(self.is_not("yes or no")),
        }
    }

    fn format(&self) -> Result<FileFormat> {
        FileFormat::named(&self.text.to_lowercase()).ok_or_else(|| {
            let names = FileFormat::usual_names().join(", ");
            self.is_not(&format!("one of {names}"))
        })
    }

    fn encoding(&self) -> Result<&'static Encoding> {
        let name = self.text.to_lowercase();
        let spellings = [name.replace("utf16", "utf-16"), name.replace('-', "")];
        spellings
            .iter()
            .find_map(|name| Encoding::for_label_no_replacement(name.as_bytes()))
            .ok_or_else(|| self.is_not("a name such as utf-8, utf-16le, windows-1252 or shift_jis"))
    }

    fn separator(&self) -> Result<u8> {
        let text = self.text.to_lowercase();
        if let Some((byte, _)) = SEPARATOR_NAMES.iter().find(|(_, name)| *name == text) {
            return Ok(*byte);
        }
        match text.as_bytes() {
            b"\\t" | b"\t" => Ok(b'\t'),
            b"spaces" | b" " => Ok(b' '),
            [mark] if mark.is_ascii_punctuation() && *mark != b'"' => Ok(*mark),
            _ => Err(self.is_not("comma, tab, semicolon, pipe, space or one punctuation mark")),
        }
    }

    fn decimal_mark(&self) -> Result<DecimalMark> {
        match self.text.to_lowercase().as_str() {
            "point" | "." => Ok(DecimalMark::Point),
            "comma" | "," => Ok(DecimalMark::Comma),
            _ => Err(self.is_not("point or comma")),
        }
    }

    fn is_not(&self, wanted: &str) -> Error {
        let text = clipped(self.text, 40);
        ErrorKind::Syntax.error(format!("`{}` takes {wanted}, not `{text}`", self.option))
    }
}
