//! What is known about each statement, in the shape of the JSON output.

use semantics::tree::{Lineage, StatementKind, Tree};
use semantics::{Db, Located, Severity};
use serde::Serialize;
use workspace::{LineIndex, Position};

use super::scans::Scan;
use crate::inputs::Input;

#[derive(Serialize)]
pub struct Statement<'a> {
    pub path: &'a str,
    pub start: Position,
    /// `None` if it has no query, or if not all of the query's columns are known.
    pub columns: Option<Vec<Column>>,
    pub scans: Vec<Scan>,
    pub joins: Vec<super::joins::Joins>,
    /// Why Trino would refuse it.
    pub errors: Vec<Refusal>,
    #[serde(skip)]
    pub sql: &'a str,
}

#[derive(Serialize)]
pub struct Column {
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub from: Option<Vec<String>>,
}

#[derive(Serialize)]
pub struct Refusal {
    pub code: &'static str,
    pub message: String,
    pub start: Position,
}

pub fn statements<'a>(db: &'a Db, input: &'a Input) -> Vec<Statement<'a>> {
    let rendered = semantics::render(db, input.file);
    let lines = LineIndex::new(input.file.text(db));
    let position = |range| lines.position(rendered.map.to_source(range).start());
    let located = semantics::statements(db, input.file);
    let describe = |&Located { statement, range }| Statement {
        path: &input.name,
        start: position(range),
        columns: columns(&semantics::analyze(db, statement).tree),
        scans: plan::pushdown(db, statement)
            .scans
            .iter()
            .map(Scan::new)
            .collect(),
        joins: super::joins::of(db, statement),
        errors: Vec::new(),
        sql: &rendered.sql[range],
    };
    let mut statements: Vec<Statement> = located.iter().map(describe).collect();
    for error in lint::errors(db, input.file)
        .into_iter()
        .filter(|it| it.severity == Severity::Error)
    {
        let begun = located.partition_point(|it| it.range.start() <= error.range.start());
        if let Some(statement) = statements.get_mut(begun.saturating_sub(1)) {
            statement.errors.push(Refusal {
                code: error.code,
                message: error.message,
                start: position(error.range),
            });
        }
    }
    statements
}

/// The columns that a query returns, or that `INSERT` or `CREATE … AS` takes from its query.
fn columns(tree: &Tree) -> Option<Vec<Column>> {
    let query = match tree.statement.kind {
        _ if tree.statement.is_wrapped => return None,
        StatementKind::Query(query) | StatementKind::Insert { query, .. } => query,
        StatementKind::Create { query, .. } => query?,
        _ => return None,
    };
    let mut lineage = Lineage::new(tree);
    let describe = |&id| {
        let column: &semantics::tree::Column = &tree[id];
        Column {
            name: column.name.as_ref().map(ToString::to_string),
            ty: column.ty.is_known().then(|| column.ty.to_string()),
            from: lineage
                .sources(id)
                .map(|sources| sources.iter().map(ToString::to_string).collect()),
        }
    };
    (!tree[query].is_open).then(|| tree[query].columns.iter().map(describe).collect())
}
