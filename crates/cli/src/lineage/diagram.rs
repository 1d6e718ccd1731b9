//! Lineage in Mermaid and DOT. Nodes have numbers, so a user's names stand only in labels, where they are escaped.

use std::collections::BTreeMap;

use analysis::lineage::{Link, Node, Role};

use super::{Report, roles};
use crate::terminal::harmless;

/// The nodes in the order of their numbers, the start first, and the edges between those numbers.
fn numbered(report: &Report) -> (Vec<&Node>, Vec<(usize, usize, &Link)>) {
    let mut nodes = vec![&report.start];
    let mut numbers = BTreeMap::from([(&report.start, 0)]);
    let mut number = |node| {
        *numbers.entry(node).or_insert_with(|| {
            nodes.push(node);
            nodes.len() - 1
        })
    };
    let edges = super::all_edges(report)
        .into_iter()
        .map(|((from, to), link)| (number(from), number(to), link))
        .collect();
    (nodes, edges)
}

pub(super) fn mermaid(report: &Report) -> String {
    let (nodes, edges) = numbered(report);
    let mut text = String::from("flowchart LR\n");
    for (number, node) in nodes.into_iter().enumerate() {
        let (open, close) = match node {
            Node::Column(_) | Node::Field(..) => ("[", "]"),
            Node::Table(_) => ("[(", ")]"),
            Node::Query(_) => ("([", "])"),
        };
        text += &format!(
            "    n{number}{open}\"{}\"{close}\n",
            mermaid_label(&node.to_string())
        );
    }
    for (from, to, link) in edges {
        let arrow = if link.roles.contains(&Role::Value) {
            "-->"
        } else {
            "-.->"
        };
        text += &format!("    n{from} {arrow}|{}| n{to}\n", roles(link).join(", "));
    }
    text + "    style n0 stroke-width:3px\n"
}

/// A label is read as HTML and as Markdown, so all that might be markup becomes a character reference.
pub(crate) fn mermaid_label(name: &str) -> String {
    let characters: Vec<char> = harmless(name).chars().collect();
    let is = |index: Option<usize>, test: fn(&char) -> bool| {
        index.and_then(|it| characters.get(it)).is_some_and(test)
    };
    let written = |(index, &character): (usize, &char)| {
        let is_in_word = [index.checked_sub(1), Some(index + 1)]
            .into_iter()
            .all(|it| is(it, char::is_ascii_alphanumeric));
        let is_plain = match character {
            '_' | '-' | '.' | '/' => is_in_word,
            ':' => is(Some(index + 1), char::is_ascii_digit),
            _ => character.is_alphanumeric(),
        };
        if is_plain {
            character.to_string()
        } else {
            format!("#{};", u32::from(character))
        }
    };
    characters.iter().enumerate().map(written).collect()
}

pub(super) fn dot(report: &Report) -> String {
    let (nodes, edges) = numbered(report);
    let mut text = String::from("digraph lineage {\n    rankdir=LR;\n");
    for (number, node) in nodes.into_iter().enumerate() {
        let shape = match node {
            Node::Column(_) | Node::Field(..) => "box",
            Node::Table(_) => "cylinder",
            Node::Query(_) => "note",
        };
        let label = harmless(&node.to_string())
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;");
        let emphasis = if number == 0 { ", penwidth=3" } else { "" };
        text += &format!("    n{number} [label=\"{label}\", shape={shape}{emphasis}];\n");
    }
    for (from, to, link) in edges {
        let style = if link.roles.contains(&Role::Value) {
            ""
        } else {
            ", style=dashed"
        };
        text += &format!(
            "    n{from} -> n{to} [label=\"{}\"{style}];\n",
            roles(link).join(", ")
        );
    }
    text + "}\n"
}
