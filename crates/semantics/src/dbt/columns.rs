//! Tells a running template the columns of another model, as `get_columns_in_relation` does.
//!
//! That makes one rendering wait for another, which must never go round in a circle. So the `ref`s of each model are
//! first found by a run that is told no columns.

use catalog::{Basis, Column};
use rustc_hash::FxHashSet;
use template::{Context, Source};

use super::{DbtNode, Host, source};
use crate::Db;
use crate::tree::with_stack;

/// `None` unless all are known.
pub(super) fn of(db: &Db, node: DbtNode) -> Option<impl Iterator<Item = &Column>> {
    let table = with_stack(|| has_no_cycle(db, node).then(|| node.table(db)))?;
    (!table.is_open && table.basis != Basis::Evidence).then(|| table.visible_columns())
}

/// The nodes that a model names when it is told no columns.
#[salsa::tracked]
pub(super) fn plain_parents(db: &dyn salsa::Database, node: DbtNode) -> FxHashSet<DbtNode> {
    let Some(file) = node.sql_file(db) else {
        return FxHashSet::default();
    };
    let (Some(role), Source::Template(template)) = (file.role(db), source(db, file)) else {
        return FxHashSet::default();
    };
    let host = Host::of_file(db, role).without_columns();
    for is_general in [false, true] {
        // A run that fails has still named what it named.
        _ = template::expand(
            template,
            Context {
                is_general,
                ..host.context()
            },
        );
    }
    host.into_relations()
        .into_iter()
        .map(|(_, parent)| parent)
        .collect()
}

#[salsa::tracked(returns(copy), cycle_result = in_cycle)]
fn has_no_cycle(db: &dyn salsa::Database, node: DbtNode) -> bool {
    let mut parents = plain_parents(db, node).iter();
    parents.all(|parent| *parent == node || with_stack(|| has_no_cycle(db, *parent)))
}

fn in_cycle(_: &dyn salsa::Database, _: salsa::Id, _: DbtNode) -> bool {
    false
}
