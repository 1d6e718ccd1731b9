//! Lineage as a tree for a person.

use std::collections::HashSet;

use super::{Node, Reach, Report, Role, roles, title};

pub(super) fn lines(report: &Report) -> Vec<String> {
    let mut lines = vec![report.start.to_string()];
    for (direction, reach) in &report.sides {
        lines.extend([String::new(), title(*direction).to_owned()]);
        let count = lines.len();
        branches(
            reach,
            &report.start,
            "",
            &mut HashSet::from([&report.start]),
            &mut lines,
        );
        lines.extend((lines.len() == count).then(|| "└─ nothing".to_owned()));
    }
    lines
}

/// Each node's own branches are shown once.
fn branches<'a>(
    reach: &'a Reach,
    node: &Node,
    indent: &str,
    seen: &mut HashSet<&'a Node>,
    lines: &mut Vec<String>,
) {
    let mut links: Vec<_> = reach.links.get(node).into_iter().flatten().collect();
    links.sort_by_key(|(_, link)| !link.roles.contains(&Role::Value));
    for (index, (other, link)) in links.iter().enumerate() {
        let (fork, stem) = if index + 1 == links.len() {
            ("└─ ", "   ")
        } else {
            ("├─ ", "│  ")
        };
        let mut line = format!("{indent}{fork}{other}  [{}]", roles(link).join(", "));
        if !matches!(other, Node::Query(_)) {
            line += &format!(
                "  {}",
                link.places
                    .iter()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
                    .join(", ")
            );
        }
        let is_new = seen.insert(other);
        let is_repeat = !is_new && reach.links.get(other).is_some_and(|it| !it.is_empty());
        lines.push(if is_repeat {
            line + "  (as above)"
        } else {
            line
        });
        if is_new {
            semantics::tree::with_stack(|| {
                branches(reach, other, &format!("{indent}{stem}"), seen, lines)
            });
        }
    }
}
