//! What a table or a column comes from, and what depends on it.

mod text;

use std::collections::BTreeSet;
use syntax::TextSize;

pub use ide::lineage::{Direction, Graph, Link, Node, Place, Reach, Role};
use semantics::{Database, Project, SourceFile};

pub struct Report {
    pub start: Node,
    pub sides: Vec<(Direction, Reach)>,
    pub graph: Graph,
}

impl Report {
    /// Follows the table or column of a name, which exactly one of the projects must have.
    ///
    /// `show_path` spells the paths of the report.
    pub fn of_name(
        db: &Database,
        projects: &[(Project, Vec<SourceFile>)],
        name: &str,
        directions: &[Direction],
        show_path: impl Fn(&str) -> String + Sync,
    ) -> Result<Report, String> {
        let mut found = Vec::new();
        let mut first_absence = None;
        for (project, files) in projects {
            let graph = Graph::new(db, files, &show_path);
            match graph.find(db, *project, files, name) {
                Ok(node) => found.push((graph, node)),
                Err(message) => first_absence = first_absence.or(Some(message)),
            }
        }
        if found.len() > 1 {
            return Err(format!(
                "{} projects have `{name}`; give the folder of one",
                found.len()
            ));
        }
        match found.pop() {
            Some((graph, start)) => Ok(Report::new(graph, start, directions)),
            None => Err(first_absence.unwrap_or_else(|| "there are no SQL files here".into())),
        }
    }

    /// Follows what the cursor is on, both ways.
    pub fn at(
        db: &Database,
        file: SourceFile,
        offset: TextSize,
        show_path: impl Fn(&str) -> String + Sync,
    ) -> Option<Report> {
        let start = ide::lineage::node_at(db, file, offset)?;
        let project = file.project(db);
        let mut files = [project.ddl_files(db), project.other_files(db)].concat();
        if !files.contains(&file) {
            files.push(file);
        }
        let directions = [Direction::Upstream, Direction::Downstream];
        Some(Report::new(
            Graph::new(db, &files, show_path),
            start,
            &directions,
        ))
    }

    /// As a tree for a person.
    pub fn lines(&self) -> Vec<String> {
        text::lines(self)
    }

    fn new(graph: Graph, start: Node, directions: &[Direction]) -> Report {
        let sides = directions
            .iter()
            .map(|&direction| (direction, graph.reach(&start, direction)))
            .collect();
        Report {
            start,
            sides,
            graph,
        }
    }

    /// The statements that are known only in part, so that links may be missing.
    pub fn gaps(&self) -> BTreeSet<&Place> {
        self.sides
            .iter()
            .flat_map(|(_, reach)| &reach.gaps)
            .collect()
    }
}

pub fn title(direction: Direction) -> &'static str {
    if direction == Direction::Upstream {
        "upstream"
    } else {
        "downstream"
    }
}

/// How one node uses another.
pub fn roles(link: &Link) -> Vec<&'static str> {
    if link.roles.is_empty() {
        vec!["rows"]
    } else {
        link.roles.iter().map(|role| role.name()).collect()
    }
}
