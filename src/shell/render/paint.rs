//! Colour and wrapping.

use colored::Colorize;
use unicode_width::UnicodeWidthStr;

/// With no more room than this, wrapping would not make a text easier to read.
const MIN_WRAPPED_WIDTH: usize = 20;

/// What a piece of text is to look like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Strong,
    Faint,
    Good,
    Bad,
    Caution,
    Accent,
    Keyword,
    Bracket,
}

/// Colours text, or does not: that is decided once, by whoever makes it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Painter {
    enabled: bool,
}

impl Painter {
    /// One that is not `enabled` leaves all text as it is.
    pub fn new(enabled: bool) -> Self {
        // `colored` would otherwise decide for itself, from standard output alone.
        colored::control::set_override(true);
        Self { enabled }
    }

    /// Whether it colours at all.
    pub fn is_enabled(self) -> bool {
        self.enabled
    }

    /// `text` between the terminal codes for `ink`.
    pub fn paint(self, ink: Ink, text: &str) -> String {
        if !self.enabled || text.is_empty() {
            return text.into();
        }
        let painted = match ink {
            Ink::Strong => text.bold(),
            Ink::Faint => text.dimmed(),
            Ink::Good => text.green(),
            Ink::Bad => text.red().bold(),
            Ink::Caution => text.yellow(),
            Ink::Accent => text.cyan(),
            Ink::Keyword => text.blue().bold(),
            Ink::Bracket => text.bold().underline(),
        };
        painted.to_string()
    }

    /// Colours a finished line of a table by its characters, since comfy-table would miscount
    /// codes within cells.
    pub fn paint_row(self, line: &str, text_ink: Option<Ink>) -> String {
        if !self.enabled {
            return line.into();
        }
        let ink = |c: char| match c {
            '\u{2500}'..='\u{257f}' | '→' => Some(Ink::Faint),
            '█' | '░' | '▶' => Some(Ink::Accent),
            '✓' => Some(Ink::Good),
            '✗' => Some(Ink::Bad),
            _ => text_ink,
        };

        let characters: Vec<char> = line.chars().collect();
        let mut painted = String::new();
        for run in characters.chunk_by(|&a, &b| ink(a) == ink(b)) {
            let text = String::from_iter(run);
            match ink(run[0]) {
                Some(ink) => painted += &self.paint(ink, &text),
                None => painted += &text,
            }
        }
        painted
    }
}

/// `text` broken at spaces to fit `width`, each further line indented by `indent`.
pub fn wrapped(text: &str, width: Option<usize>, indent: usize) -> String {
    let width = match width {
        Some(width) if text.width() > width && width > indent + MIN_WRAPPED_WIDTH => width,
        _ => return text.into(),
    };

    let mut result = String::new();
    let mut used = 0;
    for word in text.split_inclusive(' ') {
        if used > indent && used + word.trim_end().width() > width {
            result.truncate(result.trim_end().len());
            result += &format!("\n{:indent$}", "");
            used = indent;
        }
        result += word;
        used += word.width();
    }
    result
}
