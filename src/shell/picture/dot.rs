//! A picture as Graphviz source.

use super::Picture;
use super::svg::MARK;

impl Picture {
    pub fn to_dot(&self) -> String {
        let marked = |is_marked: bool| {
            if is_marked {
                format!(", color=\"{MARK}\", penwidth=2")
            } else {
                String::new()
            }
        };
        let mut lines = vec![
            "digraph rpq {".into(),
            format!(
                "  graph [rankdir=LR, labelloc=t, fontname=Helvetica, label=\"{}\"];",
                escaped(&self.title)
            ),
            "  node [shape=box, style=rounded, fontname=Helvetica];".into(),
            "  edge [fontname=Helvetica, fontsize=12];".into(),
        ];
        for (index, node) in self.nodes.iter().enumerate() {
            let border = if node.is_final { ", peripheries=2" } else { "" };
            lines.push(format!(
                "  n{index} [label=\"{}\"{border}{}];",
                escaped(&node.label),
                marked(node.is_marked)
            ));
            if node.is_start {
                lines.push(format!(
                    "  start{index} [shape=point];\n  start{index} -> n{index};"
                ));
            }
        }
        for arrow in self.arrows() {
            let label = arrow
                .lines
                .iter()
                .map(|line| escaped(line))
                .collect::<Vec<_>>()
                .join("\\n");
            lines.push(format!(
                "  n{} -> n{} [label=\"{label}\"{}];",
                arrow.from,
                arrow.to,
                marked(arrow.is_marked)
            ));
        }
        lines.join("\n") + "\n}\n"
    }
}

/// Within a label, Graphviz also reads backslash codes and HTML entities.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
