//! Tables that a file outside the schema's DDL alters, so that their `CREATE` alone is not the truth.
//!
//! The changes are followed where the order of their files is plain. Otherwise the table is unknown.

use std::sync::Arc;

use catalog::{Basis, TableName};
use rustc_hash::FxHashMap;
use syntax::SyntaxKind;

use super::events::{Action, Event, Key};
use super::origin::merge;
use super::{Lookup, Reach, Schemas};
use crate::migrations::{self, Migration};
use crate::{Db, Project, SourceFile};

/// What the other files do to a table that at least one of them alters.
#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
enum Changes<'db> {
    /// From first to last.
    InOrder(Vec<Event<'db>>),
    Unordered,
}

impl<'db> Schemas<'db> {
    /// The table as the other files leave it. `None` if none of them alters it.
    pub(super) fn altered_elsewhere(self, name: &TableName, reach: Reach) -> Option<Lookup> {
        let Changes::InOrder(events) =
            changes(self.db, self.project, Key::Table(name.clone())).as_ref()?
        else {
            return Some(Lookup::Unknown);
        };
        let own_file = self.statement.file(self.db).original(self.db);
        let own = Migration::of(own_file.path(self.db));
        // A migration sees the table as the earlier ones left it. Any other file sees it after them all.
        let has_run = |event: &&Event<'db>| {
            let file = event.statement.file(self.db);
            let is_later = own
                .as_ref()
                .zip(Migration::of(file.path(self.db)))
                .is_some_and(|(own, other)| own.precedes(&other));
            file != own_file && !is_later
        };
        Some(match events.iter().rfind(has_run) {
            Some(last) if last.action != Action::Drop && reach != Reach::Certain => {
                self.after(last, name, reach)
            }
            _ => Lookup::Unknown,
        })
    }

    /// The configured schema has the last word on errors. But a script may have altered a table since, so no edit
    /// rests on that table.
    pub(super) fn doubted_if_altered(self, name: &TableName, lookup: Lookup) -> Lookup {
        match lookup {
            Lookup::Found(mut table)
                if changes(self.db, self.project, Key::Table(name.clone())).is_some() =>
            {
                let basis = table.basis.max(Basis::Assumption);
                Arc::make_mut(&mut table).basis = basis;
                Lookup::Found(table)
            }
            other => other,
        }
    }
}

#[salsa::tracked]
fn changes<'db>(db: &'db dyn salsa::Database, project: Project, key: Key) -> Option<Changes<'db>> {
    let Key::Table(name) = &key else { return None };
    let spellings = altered_tables(db, project).0.get(&last_part(name))?;
    let mut namesakes = spellings
        .iter()
        .filter(|(other, _)| matches!(other, Key::Table(other) if other.may_be(name)));
    let (spelling, events) = namesakes.next()?;
    // With no default schema, it is not known whether `t` and `s.t` are one table.
    if *spelling != key || namesakes.next().is_some() {
        return Some(Changes::Unordered);
    }
    Some(in_order(db, events.clone()).map_or(Changes::Unordered, Changes::InOrder))
}

/// All that happens to each altered table, by the last part of its name.
#[derive(Clone, Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
struct AlteredTables<'db>(FxHashMap<Key, Vec<(Key, Vec<Event<'db>>)>>);

#[salsa::tracked]
fn altered_tables<'db>(db: &'db dyn salsa::Database, project: Project) -> AlteredTables<'db> {
    let counts = |event: &Event<'db>| {
        let is_comment = event.action == Action::Alter
            && event.statement.syntax(db).kind() == SyntaxKind::COMMENT_ON;
        !is_comment && !migrations::is_undo(event.statement.file(db).path(db))
    };
    let mut altered = AlteredTables::default();
    for (key, events) in merge(db, project.other_files(db), |_| true).0 {
        let Key::Table(name) = &key else { continue };
        let events: Vec<Event<'db>> = events
            .into_iter()
            .map(|(_, event)| event)
            .filter(counts)
            .collect();
        if events
            .iter()
            .any(|event| matches!(event.action, Action::Alter | Action::RenameFrom(_)))
        {
            altered
                .0
                .entry(last_part(name))
                .or_default()
                .push((key, events));
        }
    }
    altered
}

/// The order is plain within one file, and among the migrations of one folder.
fn in_order<'db>(db: &'db Db, mut events: Vec<Event<'db>>) -> Option<Vec<Event<'db>>> {
    let file = |event: &Event<'db>| event.statement.file(db);
    let migration = |file: SourceFile| Migration::of(file.path(db));
    if events
        .iter()
        .any(|event| migrations::has_undo_section(file(event).text(db)))
    {
        return None;
    }
    // The sort is stable, so the statements of one file stay in their order.
    events.sort_by_cached_key(|event| migration(file(event)));
    let is_plain = |pair: &[Event<'db>]| {
        let [earlier, later] = [file(&pair[0]), file(&pair[1])];
        earlier == later
            || migration(earlier)
                .zip(migration(later))
                .is_some_and(|(earlier, later)| earlier.precedes(&later))
    };
    events.windows(2).all(is_plain).then_some(events)
}

fn last_part(name: &TableName) -> Key {
    Key::Table(TableName::new("", "", name.table.clone()))
}
