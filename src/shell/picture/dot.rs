//! A picture as Graphviz source.

use super::contents::{MARK_COLOUR, Picture};

impl Picture {
    /// The text of a `.dot` file.
    pub fn to_dot(&self) -> String {
        let title = escaped(&self.title);
        let mut lines = vec![
            "digraph rpq {".into(),
            format!("  graph [rankdir=LR, labelloc=t, fontname=Helvetica, label=\"{title}\"];"),
            "  node [shape=box, style=rounded, fontname=Helvetica];".into(),
            "  edge [fontname=Helvetica, fontsize=12];".into(),
        ];

        for (index, node) in self.nodes.iter().enumerate() {
            let label = escaped(&node.label);
            let border = if node.is_final { ", peripheries=2" } else { "" };
            let mark = mark_attributes(node.is_marked);
            lines.push(format!("  n{index} [label=\"{label}\"{border}{mark}];"));
            if node.is_start {
                lines.push(format!("  start{index} [shape=point];"));
                lines.push(format!("  start{index} -> n{index};"));
            }
        }

        for arrow in self.arrows() {
            let label = escaped(&arrow.lines.join("\n"));
            let mark = mark_attributes(arrow.is_marked);
            let ends = format!("n{} -> n{}", arrow.from, arrow.to);
            lines.push(format!("  {ends} [label=\"{label}\"{mark}];"));
        }
        lines.join("\n") + "\n}\n"
    }
}

fn mark_attributes(is_marked: bool) -> String {
    if is_marked {
        format!(", color=\"{MARK_COLOUR}\", penwidth=2")
    } else {
        String::new()
    }
}

/// Within a label, Graphviz also reads backslash codes and HTML entities.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('\n', "\\n")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
