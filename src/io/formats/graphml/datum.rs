//! The content of a `<data>` or `<default>` element, which yEd fills with markup of its own.

use quick_xml::events::BytesStart;

use super::optional;
use crate::support::error::Result;

/// A value while it is being read.
#[derive(Debug, Default)]
pub struct Datum {
    /// The id of its key.
    pub key: String,
    /// All of its text, that of the elements within included.
    pub text: String,
    /// The labels that yEd draws for it.
    pub drawn_labels: Vec<String>,
    /// How many elements within it are open.
    depth: usize,
    /// The depth of the element whose own text is a label, while one is open.
    label_depth: Option<usize>,
    label: String,
}

impl Datum {
    pub fn new(key: String) -> Self {
        Self {
            key,
            ..Self::default()
        }
    }

    /// Takes the start of an element within the value.
    pub fn start(&mut self, element: &BytesStart<'_>) -> Result<()> {
        self.depth += 1;
        match element.local_name().into_inner() {
            "EdgeLabel" | "NodeLabel" | "Label.Text" => self.label_depth = Some(self.depth),
            "Label" => self.add_label(&optional(element, "Text")?.unwrap_or_default()),
            _ => {}
        }
        Ok(())
    }

    pub fn push_text(&mut self, text: &str) {
        self.text.push_str(text);
        if self.label_depth == Some(self.depth) {
            self.label.push_str(text);
        }
    }

    /// Takes the end of an element, and says whether it was that of the value itself.
    pub fn end(&mut self) -> bool {
        if self.depth == 0 {
            return true;
        }
        if self.label_depth == Some(self.depth) {
            self.label_depth = None;
            let label = std::mem::take(&mut self.label);
            self.add_label(&label);
        }
        self.depth -= 1;
        false
    }

    fn add_label(&mut self, label: &str) {
        if !label.trim().is_empty() {
            self.drawn_labels.push(label.trim().into());
        }
    }
}
