//! What differs between two states of a project, what that breaks, and what is computed from it.

mod compare;
mod logic;
mod reads;
mod side;

use std::collections::{BTreeMap, BTreeSet};

use catalog::{Name, TableName};
pub use reads::ReadsChange;
use semantics::tree::SourceColumn;
use semantics::{Analysis, Severity, SourceFile};
pub use side::Side;
use syntax::TextSize;

use crate::lineage::{Direction, Node};
use crate::words::words;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Added,
    Removed,
    /// From one type to another.
    Type(String, String),
    Logic,
    /// With the reason why it could not be compared.
    Unknown(&'static str),
}

impl Kind {
    pub fn name(&self) -> &'static str {
        match self {
            Kind::Added => "added",
            Kind::Removed => "removed",
            Kind::Type(..) => "type",
            Kind::Logic => "logic",
            Kind::Unknown(_) => "unknown",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Change {
    /// A table, a column, a field of a row, or a file.
    pub object: String,
    pub kind: Kind,
    pub breaks: Vec<Break>,
    /// The columns that are computed from it, and the places of the queries that read those.
    pub affects: BTreeSet<String>,
    /// What the statements of the object read, if that differs.
    pub reads: Option<ReadsChange>,
    table: Option<TableName>,
    column: Option<Name>,
    /// It and the columns of `affects`, by table. A table with no column stands for all.
    reach: BTreeMap<TableName, BTreeSet<Name>>,
}

/// An error that the later state has and the earlier lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Break {
    pub place: Place,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    File(SourceFile, TextSize),
    /// The line of a query log.
    Logged(usize),
}

/// An error, with what tells its cause.
#[derive(Clone)]
pub struct Failure {
    code: &'static str,
    message: String,
    /// The text that it is about, and that of its statement.
    text: String,
    statement: String,
    /// Those that its statement reads or writes.
    tables: BTreeSet<TableName>,
    created: Option<TableName>,
}

impl Failure {
    /// The first error of a query that is in no file.
    pub fn first(sql: &str, analysis: &Analysis) -> Option<Failure> {
        let error = analysis
            .diagnostics
            .iter()
            .find(|it| it.severity == Severity::Error)?;
        Some(Failure {
            code: error.code,
            message: error.message.clone(),
            text: String::new(),
            statement: sql.to_owned(),
            tables: side::tables_of(&analysis.tree),
            created: None,
        })
    }
}

impl Change {
    fn new(table: &TableName, column: Option<&Name>, object: String, kind: Kind) -> Change {
        Change {
            reach: [(table.clone(), column.into_iter().cloned().collect())].into(),
            table: Some(table.clone()),
            column: column.cloned(),
            ..Change::of_file(object, kind)
        }
    }

    fn of_file(object: String, kind: Kind) -> Change {
        Change {
            object,
            kind,
            breaks: Vec::new(),
            affects: BTreeSet::new(),
            reads: None,
            table: None,
            column: None,
            reach: BTreeMap::new(),
        }
    }

    /// Whether a text names one of the columns that it reaches in some tables.
    fn is_named_in(&self, text: &str, tables: &BTreeSet<TableName>) -> bool {
        let mut columns = tables
            .iter()
            .filter_map(|table| self.reach.get(table))
            .flatten();
        columns.any(|column| words(text, column).next().is_some())
    }

    fn is_removed_table(&self) -> bool {
        self.kind == Kind::Removed && self.column.is_none()
    }
}

pub fn changes(before: &Side<'_>, after: &Side<'_>) -> Vec<Change> {
    let mut changes = compare::changes(before, after);
    changes
        .iter_mut()
        .for_each(|change| follow(change, before, after));
    for (file, offset, failure) in after.failures_since(before) {
        let place = Place::File(file, offset);
        if !blame(&mut changes, failure, place) {
            // No other change explains it, so it is the statement itself that was edited.
            let name = failure
                .created
                .as_ref()
                .map_or_else(|| after.shown(file), ToString::to_string);
            let is_own = |it: &Change| it.object == name;
            let index = changes.iter().position(is_own).unwrap_or(changes.len());
            changes.extend((index == changes.len()).then(|| Change::of_file(name, Kind::Logic)));
            changes[index].breaks.push(Break {
                place,
                message: failure.message.clone(),
            });
        }
    }
    // Outside a complete catalog, a table that is gone is only unknown, so its readers have no error.
    for change in changes
        .iter_mut()
        .filter(|it| it.is_removed_table() && it.breaks.is_empty())
    {
        let message = format!(
            "it reads `{}`, which nothing defines any more",
            change.object
        );
        let readers = change.table.iter().flat_map(|table| after.readers(table));
        change.breaks.extend(readers.map(|place| Break {
            place,
            message: message.clone(),
        }));
    }
    for change in &mut changes {
        add_captures(change, before, after);
    }
    reads::add(&mut changes, before, after);
    changes
}

/// A name whose column is gone may find another, such as one of an outer query. That gives no error, and other rows.
fn add_captures(change: &mut Change, before: &Side<'_>, after: &Side<'_>) {
    let (Kind::Removed, Some(table), Some(column)) = (&change.kind, &change.table, &change.column)
    else {
        return;
    };
    // Only a field of it is gone.
    if after
        .table(table)
        .is_some_and(|it| it.column(column).is_some())
    {
        return;
    }
    for (file, offset) in before.unedited_uses(table, column, after) {
        let is_in_file = |it: &Break| matches!(it.place, Place::File(other, _) if other == file);
        if !change.breaks.iter().any(is_in_file) {
            change.breaks.push(Break {
                place: Place::File(file, offset),
                message: format!(
                    "`{column}` is gone from `{table}`, so this name no longer means it"
                ),
            });
        }
    }
}

/// Puts an error down to the changes that most likely caused it. Gives whether there are any.
pub fn blame(changes: &mut [Change], failure: &Failure, place: Place) -> bool {
    let is_upstream = |change: &Change| {
        // The `ref` to a model that is gone gives no table, and only the message names it.
        let is_missed = change.is_removed_table()
            && change
                .table
                .iter()
                .any(|it| words(&failure.message, &it.table).next().is_some());
        let is_read = failure.tables.iter().any(|table| {
            change.reach.contains_key(table) && failure.created.as_ref() != Some(table)
        });
        is_missed || is_read && !matches!(change.kind, Kind::Logic | Kind::Unknown(_))
    };
    let suspects: Vec<usize> = (0..changes.len())
        .filter(|index| is_upstream(&changes[*index]))
        .collect();
    let named_in = |text: &str| -> Vec<usize> {
        suspects
            .iter()
            .copied()
            .filter(|index| changes[*index].is_named_in(text, &failure.tables))
            .collect()
    };
    let named = [&failure.text, &failure.message, &failure.statement]
        .into_iter()
        .map(|text| named_in(text))
        .find(|it| !it.is_empty());
    let culprits = named.unwrap_or_else(|| suspects.clone());
    for index in &culprits {
        changes[*index].breaks.push(Break {
            place,
            message: failure.message.clone(),
        });
    }
    !culprits.is_empty()
}

/// Fills in what a change affects.
fn follow(change: &mut Change, before: &Side<'_>, after: &Side<'_>) {
    let Some(table) = change.table.clone().filter(|_| change.kind != Kind::Added) else {
        return;
    };
    let side = if change.kind == Kind::Removed {
        before
    } else {
        after
    };
    let start = match change.column.clone() {
        Some(column) => Node::Column(SourceColumn {
            table: table.clone(),
            column,
        }),
        None => Node::Table(table.clone()),
    };
    // Lineage knows whole columns. Of a row's readers, those of one field are the ones whose type changes with it.
    let is_field = change
        .column
        .as_ref()
        .is_some_and(|column| change.object != format!("{table}.{column}"));
    let type_in = |side: &Side<'_>, table: &TableName, column: &Name| {
        side.table(table)
            .and_then(|it| Some(it.column(column)?.ty.clone()))
    };
    let links = side.graph.reach(&start, Direction::Downstream).links;
    for node in links.values().flat_map(BTreeMap::keys) {
        let (other, mut columns) = match node {
            Node::Column(it) | Node::Field(it, _) => (&it.table, vec![it.column.clone()]),
            // Other rows make every column another.
            Node::Table(it) => (
                it,
                side.table(it).map_or(Vec::new(), |it| {
                    it.visible_columns().map(|it| it.name.clone()).collect()
                }),
            ),
            Node::Query(place) => {
                change
                    .affects
                    .extend((change.kind != Kind::Removed && !is_field).then(|| place.to_string()));
                continue;
            }
        };
        if *other == table {
            continue;
        } else if columns.is_empty() {
            change.affects.insert(other.to_string());
        }
        columns.retain(|column| {
            !is_field || type_in(before, other, column) != type_in(after, other, column)
        });
        change
            .affects
            .extend(columns.iter().map(|column| format!("{other}.{column}")));
        change
            .reach
            .entry(other.clone())
            .or_default()
            .extend(columns);
    }
}
