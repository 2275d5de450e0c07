//! A name as it was typed: exact, `<IRI>`, `prefix:local`, a literal or a local name.

use std::ops::Range;

use super::Prefixes;
use crate::support::error::{Error, ErrorKind};
use crate::support::text::some_of;

/// What the label `a` stands for.
pub const RDF_TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
/// How many of the names that an ambiguous term may mean are listed.
pub(super) const MAX_CHOICES: usize = 4;

/// What a name is the name of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// A node.
    Node,
    /// An edge label.
    Label,
}

impl Role {
    /// The word for it in a message.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Label => "label",
        }
    }
}

/// A name as it was typed.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct Term {
    /// The name, without its quotes and escapes.
    pub text: String,
    /// A quoted name is never a keyword or the name of a query.
    pub quoted: bool,
    /// Where it stands in the text being read; empty if it comes from an earlier one.
    pub span: Range<usize>,
}

impl Term {
    /// The term for a name that was not typed, and so is no keyword and has no place.
    pub fn exact(text: &str) -> Self {
        Self {
            text: text.into(),
            quoted: true,
            span: 0..0,
        }
    }

    /// A name as if it had been typed without quotes.
    pub fn bare(text: &str) -> Self {
        Self {
            quoted: false,
            ..Self::exact(text)
        }
    }

    /// The IRI, when the name is written in angle brackets.
    pub fn iri(&self) -> Option<&str> {
        if self.quoted {
            return None;
        }
        self.text.strip_prefix('<')?.strip_suffix('>')
    }

    /// The full names that this may stand for, the exact one first.
    pub fn readings(&self, role: Role, prefixes: &Prefixes) -> Vec<String> {
        let mut readings = vec![self.text.clone()];
        readings.extend(self.iri().map(str::to_owned));
        readings.extend(prefixes.expand(&self.text));

        if role == Role::Label && self.text == "a" && !self.quoted {
            readings.push(RDF_TYPE.into());
        }
        if role == Role::Node && self.quoted {
            readings.push(oxrdf::Literal::new_simple_literal(&self.text).to_string());
        }
        if let Some((value, datatype)) = self.text.rsplit_once("\"^^")
            && let Some(iri) = prefixes.expand(datatype)
        {
            readings.push(format!("{value}\"^^<{iri}>"));
        }
        if let Some(literal) = TaggedLiteral::parse(&self.text)
            && literal.normalized() != self.text
        {
            readings.push(literal.normalized());
        }
        readings
    }

    /// The name that this gives to something new.
    pub fn coined(&self, prefixes: &Prefixes) -> String {
        if let Some(iri) = self.iri()
            && iri.contains(':')
        {
            return iri.to_owned();
        }
        match prefixes.expand_declared(&self.text) {
            Some(iri) if !self.quoted => iri,
            _ => self.text.clone(),
        }
    }

    /// The error for a local name that all of `iris` have.
    pub fn ambiguous<'a>(&self, role: Role, iris: impl ExactSizeIterator<Item = &'a str>) -> Error {
        let choices = some_of(iris.map(|iri| format!("<{iri}>")), MAX_CHOICES);
        let message = format!(
            "`{}` is the local name of several {}s; write one of {choices}",
            self.text,
            role.noun()
        );
        ErrorKind::Name.error(message).at(&self.span)
    }
}

/// The part of an IRI after its last `#` or `/`, or after the last `:` of a URN.
pub fn local_name(name: &str) -> Option<&str> {
    let is_iri = !name.starts_with('"') && (name.contains("://") || name.starts_with("urn:"));
    if !is_iri {
        return None;
    }
    let separator = name.rfind(['#', '/']).or_else(|| name.rfind(':'))?;
    Some(&name[separator + 1..]).filter(|local| !local.is_empty())
}

/// An id without its namespace, as `DB01156` is of `Compound::DB01156`.
#[inline]
pub fn tail(id: &str) -> &str {
    let separator = id
        .bytes()
        .rposition(|byte| matches!(byte, b':' | b'/' | b'#'));
    separator.map_or(id, |at| &id[at + 1..])
}

/// An RDF literal with a language tag, such as `"colour"@en-GB`. The tag's case means nothing.
#[derive(Debug, Clone, Copy)]
pub(super) struct TaggedLiteral<'a> {
    /// All up to and including the `@`.
    pub head: &'a str,
    tag: &'a str,
}

impl<'a> TaggedLiteral<'a> {
    /// `None` for any other kind of name.
    pub fn parse(name: &'a str) -> Option<Self> {
        let (_, tag) = name.strip_prefix('"')?.rsplit_once("\"@")?;
        let head = &name[..name.len() - tag.len()];
        let is_tag = tag.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        is_tag.then_some(Self { head, tag })
    }

    /// The literal with its tag in lower case, as RDF readers give it.
    pub fn normalized(self) -> String {
        format!("{}{}", self.head, self.tag.to_ascii_lowercase())
    }
}
