//! How much more or less the changed statements read.

use std::collections::BTreeMap;

use catalog::{Price, TableName};
use plan::Reads;
use semantics::{Db, SourceFile};

use super::{Change, Kind, Side};
use crate::site::Site;

#[derive(Clone, Copy, Debug)]
pub struct ReadsChange {
    pub before: Reads,
    pub after: Reads,
    pub price: Option<Price>,
}

/// Whose statements an estimate is the sum of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reader {
    /// Those that fill a table or define a view.
    Table(TableName),
    /// The queries of a file, by its path.
    File(String),
}

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    /// `None` if that of some statement is not known.
    reads: Option<Reads>,
    file: SourceFile,
}

/// What each statement of a file reads, if it reads any table.
pub(super) fn of_file(db: &Db, file: SourceFile, path: &str) -> Vec<(Reader, Estimate)> {
    if !crate::reads::may_know_sizes(file.settings(db)) {
        return Vec::new();
    }
    let estimate = |site: Site<'_>| {
        site.tree().table_scans().next()?;
        let written = site
            .tree()
            .statement
            .kind
            .target()
            .map(|it| it.name.clone());
        let table = site.created().map(|(name, _)| name).or(written);
        let reader = table.map_or_else(|| Reader::File(path.to_owned()), Reader::Table);
        let reads = plan::pushdown(db, site.statement).reads();
        Some((reader, Estimate { reads, file }))
    };
    let statements = semantics::statements(db, file).iter();
    statements
        .filter_map(|it| estimate(Site::new(db, *it)))
        .collect()
}

pub(super) fn totals(each: impl Iterator<Item = (Reader, Estimate)>) -> BTreeMap<Reader, Estimate> {
    let mut totals: BTreeMap<Reader, Estimate> = BTreeMap::new();
    for (reader, estimate) in each {
        let add = |total: &mut Estimate| {
            total.reads = total
                .reads
                .zip(estimate.reads)
                .map(|(sum, more)| sum.plus(more));
        };
        totals.entry(reader).and_modify(add).or_insert(estimate);
    }
    totals
}

/// Gives the estimates to the first change of each table, and adds a change for each edited query that has others.
pub(super) fn add(changes: &mut Vec<Change>, before: &Side<'_>, after: &Side<'_>) {
    for (reader, new) in &after.estimates {
        let Some(old) = before.estimates.get(reader) else {
            continue;
        };
        let Some((old_reads, new_reads)) = old.reads.zip(new.reads).filter(|(old, new)| old != new)
        else {
            continue;
        };
        if let Reader::File(path) = reader {
            // A newer snapshot changes every estimate, and is no change to a query.
            let is_edited = old.file.text(before.db) != new.file.text(after.db);
            if is_edited && changes.iter().all(|it| it.object != *path) {
                changes.push(Change::of_file(path.clone(), Kind::Logic));
            }
        }
        let is_own = |change: &&mut Change| match reader {
            Reader::Table(name) => change.table.as_ref() == Some(name),
            Reader::File(path) => change.object == *path,
        };
        if let Some(change) = changes.iter_mut().find(is_own) {
            let price = new.file.settings(after.db).price;
            change.reads = Some(ReadsChange {
                before: old_reads,
                after: new_reads,
                price,
            });
        }
    }
}
