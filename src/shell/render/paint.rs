//! Colour and wrapping. Whether to colour at all is decided once, by whoever makes the [`Painter`].

use colored::Colorize;
use unicode_width::UnicodeWidthStr;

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

#[derive(Debug, Clone, Copy, Default)]
pub struct Painter {
    enabled: bool,
}

impl Painter {
    pub fn new(enabled: bool) -> Self {
        // `colored` would otherwise decide for itself, from standard output alone.
        colored::control::set_override(true);
        Self { enabled }
    }

    pub fn is_enabled(self) -> bool {
        self.enabled
    }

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

    /// Colours a finished line of a table by its characters, since comfy-table would miscount codes within cells.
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
        let runs = characters
            .chunk_by(|a, b| ink(*a) == ink(*b))
            .map(|run| (ink(run[0]), String::from_iter(run)));
        runs.map(|(ink, run)| ink.map_or(run.clone(), |ink| self.paint(ink, &run)))
            .collect()
    }
}

/// `text` broken at spaces to fit `width`, each further line indented by `indent`.
pub fn wrapped(text: &str, width: Option<usize>, indent: usize) -> String {
    let Some(width) = width.filter(|&width| text.width() > width && width > indent + 20) else {
        return text.into();
    };
    let (mut result, mut used) = (String::new(), 0);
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
