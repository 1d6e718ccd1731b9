//! `sql-lsp lineage`.

mod diagram;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use ide::lineage::{Direction, Graph, Link, Node, Place, Reach};
use serde_json::{Value, json};

use crate::arguments::{Lineage, LineageFormat, Reading};
use crate::inputs::Inputs;
use crate::{Status, terminal};

struct Report {
    start: Node,
    sides: Vec<(Direction, Reach)>,
}

pub fn run(options: &Lineage, reading: &Reading) -> Status {
    let inputs = Inputs::load(&options.paths, reading);
    let (graph, start) = match find(&inputs, &options.name) {
        Ok(found) => found,
        Err(message) => return terminal::fail(message),
    };
    let is_wanted = [
        options.upstream || !options.downstream,
        options.downstream || !options.upstream,
    ];
    let directions = [Direction::Upstream, Direction::Downstream]
        .into_iter()
        .zip(is_wanted)
        .filter(|(_, it)| *it);
    let sides = directions
        .map(|(direction, _)| (direction, graph.reach(&start, direction)))
        .collect();
    let report = Report { start, sides };
    let output = match options.output_format {
        LineageFormat::Text => text::tree(&report),
        LineageFormat::Json => format!("{}\n", report.json()),
        LineageFormat::Mermaid => diagram::mermaid(&report),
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

fn find(inputs: &Inputs, name: &str) -> Result<(Graph, Node), String> {
    let prefix = inputs.path_prefix();
    let (mut found, mut absence) = (Vec::new(), None);
    for (project, files) in inputs.projects() {
        let graph = Graph::new(inputs.db(), &files, |path| {
            path.strip_prefix(&prefix).unwrap_or(path).to_owned()
        });
        match graph.find(inputs.db(), project, &files, name) {
            Ok(node) => found.push((graph, node)),
            Err(message) => absence = absence.or(Some(message)),
        }
    }
    if found.len() > 1 {
        return Err(format!(
            "{} projects have `{name}`; give the folder of one",
            found.len()
        ));
    }
    found
        .pop()
        .ok_or_else(|| absence.unwrap_or_else(|| "there are no SQL files here".into()))
}

fn title(direction: Direction) -> &'static str {
    if direction == Direction::Upstream {
        "upstream"
    } else {
        "downstream"
    }
}

fn roles(link: &Link) -> Vec<&'static str> {
    if link.roles.is_empty() {
        vec!["rows"]
    } else {
        link.roles.iter().map(|role| role.name()).collect()
    }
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

impl Report {
    fn gaps(&self) -> BTreeSet<&Place> {
        self.sides
            .iter()
            .flat_map(|(_, reach)| &reach.gaps)
            .collect()
    }

    fn edges(&self) -> BTreeMap<(&Node, &Node), &Link> {
        self.sides
            .iter()
            .flat_map(|(direction, reach)| edges(*direction, reach))
            .collect()
    }

    fn json(&self) -> Value {
        let node = |node: &Node| {
            let kind = match node {
                Node::Column(_) => "column",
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
        let mut object = node(&self.start);
        for (direction, reach) in &self.sides {
            object[title(*direction)] = edges(*direction, reach).map(edge).collect();
        }
        object["incomplete"] = self.gaps().into_iter().map(place).collect();
        object
    }
}
