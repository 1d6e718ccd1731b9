//! `sql-lsp lineage`.

pub(crate) mod diagram;
mod open_lineage;

use std::collections::BTreeMap;

use analysis::lineage::{Direction, Link, Node, Place, Reach, Report, roles, title};
use serde_json::{Value, json};

use crate::arguments::{Lineage, LineageFormat, Reading};
use crate::inputs::Inputs;
use crate::{Status, terminal};

pub fn run(options: &Lineage, reading: &Reading) -> Status {
    let inputs = Inputs::load(&options.paths, reading);
    let directions: &[Direction] = match (options.upstream, options.downstream) {
        (true, false) => &[Direction::Upstream],
        (false, true) => &[Direction::Downstream],
        _ => &[Direction::Upstream, Direction::Downstream],
    };
    let prefix = inputs.path_prefix();
    let show_path = |path: &str| path.strip_prefix(&prefix).unwrap_or(path).to_owned();
    let projects = inputs.projects();
    let report = match Report::of_name(inputs.db(), &projects, &options.name, directions, show_path)
    {
        Ok(report) => report,
        Err(message) => return terminal::fail(message),
    };
    let output = match options.output_format {
        LineageFormat::Text => report
            .lines()
            .iter()
            .map(|line| terminal::harmless(line) + "\n")
            .collect(),
        LineageFormat::Json => format!("{}\n", json(&report)),
        LineageFormat::Mermaid => diagram::mermaid(&report),
        LineageFormat::Openlineage => format!("{}\n", open_lineage::datasets(&report)),
        LineageFormat::Dot => diagram::dot(&report),
    };
    let status = terminal::print([output]);
    if options.output_format != LineageFormat::Json {
        let note = |place| {
            format!(
                "note: {place}: this statement is known only in part, so links may be missing\n"
            )
        };
        terminal::print_to(
            std::io::stderr(),
            report
                .gaps()
                .into_iter()
                .map(|it| terminal::harmless_lines(&note(it))),
        );
    }
    status.max(inputs.status)
}

/// The links of one side, each pointing the way that data flows.
fn edges(direction: Direction, reach: &Reach) -> impl Iterator<Item = ((&Node, &Node), &Link)> {
    reach.links.iter().flat_map(move |(near, links)| {
        links.iter().map(move |(far, link)| {
            (
                if direction == Direction::Upstream {
                    (far, near)
                } else {
                    (near, far)
                },
                link,
            )
        })
    })
}

fn all_edges(report: &Report) -> BTreeMap<(&Node, &Node), &Link> {
    report
        .sides
        .iter()
        .flat_map(|(direction, reach)| edges(*direction, reach))
        .collect()
}

fn json(report: &Report) -> Value {
    let node = |node: &Node| {
        let kind = match node {
            Node::Column(_) | Node::Field(..) => "column",
            Node::Table(_) => "table",
            Node::Query(_) => "query",
        };
        json!({"kind": kind, "name": node.to_string()})
    };
    let place = |place: &Place| json!({"path": place.path, "line": place.line});
    let edge = |((from, to), link): ((&Node, &Node), &Link)| {
        let places: Vec<Value> = link.places.iter().map(place).collect();
        json!({"from": node(from), "to": node(to), "uses": roles(link), "statements": places})
    };
    let mut object = node(&report.start);
    for (direction, reach) in &report.sides {
        object[title(*direction)] = edges(*direction, reach).map(edge).collect();
    }
    object["incomplete"] = report.gaps().into_iter().map(place).collect();
    object
}
