//! Finds the statement that an object's present state comes from.
//!
//! Each answer is a query of its own, so a change to the schema wakes only the statements that it concerns.

use catalog::Function;
use rustc_hash::FxHashMap;

use super::events::{Action, Event, History, Key, Moment, summary};
use crate::tree::with_stack;
use crate::{Db, Project, SourceFile, Statement};

const END: Moment = (u32::MAX, 0);

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(super) enum Origin<'db> {
    /// Earlier in the same file.
    Local(Event<'db>),
    /// In the schema's DDL, before the statement.
    Ddl(Event<'db>),
    /// In the schema's DDL, which has not reached it yet.
    Later(Event<'db>),
    Nowhere,
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct DeclaredFunction<'db> {
    pub function: Function,
    /// Its `CREATE FUNCTION`.
    pub statement: Statement<'db>,
}

#[salsa::tracked]
pub(super) fn ddl_history<'db>(db: &'db dyn salsa::Database, project: Project) -> History<'db> {
    merge(db, project.ddl_files(db), |_| true)
}

/// What the files outside the DDL create, or may create.
#[salsa::tracked]
pub(super) fn loose_history<'db>(db: &'db dyn salsa::Database, project: Project) -> History<'db> {
    merge(db, project.other_files(db), |action| {
        matches!(
            action,
            Action::Create | Action::Imply | Action::Forget | Action::Declare(_)
        )
    })
}

pub(super) fn merge<'db>(
    db: &'db Db,
    files: &[SourceFile],
    keep: fn(&Action) -> bool,
) -> History<'db> {
    let mut merged = History::default();
    // What a dbt project builds is reached through `ref`.
    for (rank, file) in (0..).zip(files).filter(|(_, file)| file.role(db).is_none()) {
        for (key, events) in &summary(db, *file).0 {
            for ((_, position), event) in events.iter().filter(|(_, event)| keep(&event.action)) {
                merged
                    .0
                    .entry(key.clone())
                    .or_default()
                    .push(((rank, *position), event.clone()));
            }
        }
    }
    merged
}

#[salsa::tracked]
fn ddl_ranks(db: &dyn salsa::Database, project: Project) -> FxHashMap<SourceFile, u32> {
    project.ddl_files(db).iter().copied().zip(0..).collect()
}

#[salsa::tracked(returns(copy))]
pub(super) fn ddl_rank(db: &dyn salsa::Database, file: SourceFile) -> Option<u32> {
    ddl_ranks(db, file.project(db))
        .get(&file.original(db))
        .copied()
}

/// Which definitions the statements of a file see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum View {
    Nothing,
    /// All see the same schema, the finished one.
    Finished,
    Changing,
}

#[salsa::tracked(returns(copy))]
fn view(db: &dyn salsa::Database, file: SourceFile) -> View {
    let has_ddl = !file.project(db).ddl_files(db).is_empty();
    match summary(db, file).0.is_empty() {
        true if !has_ddl => View::Nothing,
        true if ddl_rank(db, file).is_none() => View::Finished,
        _ => View::Changing,
    }
}

pub(super) fn origin<'db>(db: &'db Db, statement: Statement<'db>, key: Key) -> &'db Origin<'db> {
    let file = statement.file(db);
    match view(db, file) {
        View::Nothing => &Origin::Nowhere,
        View::Finished => final_origin(db, file.project(db), key),
        View::Changing => origin_at(db, statement, key),
    }
}

#[salsa::tracked]
fn final_origin<'db>(db: &'db dyn salsa::Database, project: Project, key: Key) -> Origin<'db> {
    ddl_history(db, project)
        .latest(&key, END)
        .cloned()
        .map_or(Origin::Nowhere, Origin::Ddl)
}

#[salsa::tracked]
fn origin_at<'db>(
    db: &'db dyn salsa::Database,
    statement: Statement<'db>,
    key: Key,
) -> Origin<'db> {
    let file = statement.file(db);
    if let Some(event) = summary(db, file).latest(&key, (0, statement.position(db))) {
        return Origin::Local(event.clone());
    }
    let history = ddl_history(db, file.project(db));
    match history.latest(&key, ddl_rank(db, file).map_or(END, |rank| (rank, 0))) {
        Some(event) => Origin::Ddl(event.clone()),
        None => history
            .latest(&key, END)
            .cloned()
            .map_or(Origin::Nowhere, Origin::Later),
    }
}

/// Whether the changes that a statement sees to a table go back to a `CREATE` in its own file or in the DDL.
#[salsa::tracked]
pub(super) fn is_created<'db>(
    db: &'db dyn salsa::Database,
    statement: Statement<'db>,
    key: Key,
) -> bool {
    let (Origin::Local(event) | Origin::Ddl(event)) = origin(db, statement, key.clone()) else {
        return false;
    };
    match &event.action {
        Action::Alter => with_stack(|| *is_created(db, event.statement, key)),
        Action::RenameFrom(old) => {
            with_stack(|| *is_created(db, event.statement, Key::Table(old.clone())))
        }
        action => *action != Action::Forget,
    }
}

#[salsa::tracked(returns(deref))]
pub(super) fn loose_events<'db>(
    db: &'db dyn salsa::Database,
    project: Project,
    key: Key,
) -> Vec<Event<'db>> {
    loose_history(db, project)
        .events_before(&key, END)
        .iter()
        .map(|(_, event)| event.clone())
        .collect()
}

/// The overloads of a function that a statement sees. A later one replaces an earlier.
#[salsa::tracked(returns(deref))]
pub(super) fn declared_functions<'db>(
    db: &'db dyn salsa::Database,
    statement: Statement<'db>,
    key: Key,
) -> Vec<DeclaredFunction<'db>> {
    let file = statement.file(db);
    let events = [
        loose_history(db, file.project(db)).events_before(&key, END),
        ddl_history(db, file.project(db)).events_before(&key, END),
        summary(db, file).events_before(&key, (0, statement.position(db))),
    ];
    let mut overloads: Vec<DeclaredFunction> = Vec::new();
    for (_, event) in events.into_iter().flatten() {
        if let Action::Declare(function) = &event.action {
            overloads.retain(|earlier| !earlier.function.has_same_parameters(function));
            overloads.push(DeclaredFunction {
                function: function.clone(),
                statement: event.statement,
            });
        }
    }
    overloads
}

/// The first of an unbroken run of `ALTER`s of one table, given a later one. Each reader would otherwise walk the run.
#[salsa::tracked(returns(copy))]
pub(super) fn first_change<'db>(
    db: &'db dyn salsa::Database,
    change: Statement<'db>,
    key: Key,
) -> Statement<'db> {
    match origin(db, change, key.clone()) {
        Origin::Local(event) | Origin::Ddl(event) if event.action == Action::Alter => {
            with_stack(|| first_change(db, event.statement, key))
        }
        _ => change,
    }
}
