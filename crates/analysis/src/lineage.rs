//! What a table or a column comes from, and what depends on it.

use std::collections::BTreeSet;

pub use ide::lineage::{Direction, Graph, Link, Node, Place, Reach, Role};
use semantics::{Database, Project, SourceFile};

pub struct Report {
    pub start: Node,
    pub sides: Vec<(Direction, Reach)>,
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
            Some((graph, start)) => Ok(Report::new(&graph, start, directions)),
            None => Err(first_absence.unwrap_or_else(|| "there are no SQL files here".into())),
        }
    }

    fn new(graph: &Graph, start: Node, directions: &[Direction]) -> Report {
        let sides = directions
            .iter()
            .map(|&direction| (direction, graph.reach(&start, direction)))
            .collect();
        Report { start, sides }
    }

    /// The statements that are known only in part, so that links may be missing.
    pub fn gaps(&self) -> BTreeSet<&Place> {
        self.sides
            .iter()
            .flat_map(|(_, reach)| &reach.gaps)
            .collect()
    }
}
