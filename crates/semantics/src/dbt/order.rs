//! An order to check files in, in which a model comes after those that it reads.
//!
//! A model's trees are then needed only once, and can be freed. The order changes no finding, so a look at the text is
//! enough: a `ref` that is missed costs only time.

use rustc_hash::FxHashMap;

use super::NodeKey;
use crate::{Db, SourceFile};

/// The indexes of some files. Those that read no other stay in their order.
pub fn upstream_first(db: &Db, files: &[SourceFile]) -> Vec<usize> {
    let indexes: FxHashMap<SourceFile, usize> = files.iter().copied().zip(0..).collect();
    let mut is_met = vec![false; files.len()];
    let mut order = Vec::with_capacity(files.len());
    // With each file goes whether those that it reads are placed.
    let mut pending: Vec<(usize, bool)> =
        (0..files.len()).rev().map(|index| (index, false)).collect();
    while let Some((index, is_ready)) = pending.pop() {
        if is_ready {
            order.push(index);
        } else if !std::mem::replace(&mut is_met[index], true) {
            pending.push((index, true));
            if files[index].role(db).is_some() {
                let parents = named_files(db, files[index])
                    .iter()
                    .filter_map(|it| indexes.get(it));
                pending.extend(parents.map(|parent| (*parent, false)));
            }
        }
    }
    order
}

/// The files of the models that a file names in a `ref`, in quotes.
#[salsa::tracked(returns(deref))]
fn named_files(db: &dyn salsa::Database, file: SourceFile) -> Vec<SourceFile> {
    let Some(role) = file.role(db) else {
        return Vec::new();
    };
    let text = file.text(db);
    let names = memchr::memmem::find_iter(text.as_bytes(), "ref(").filter_map(|at| {
        let argument = text[at + "ref(".len()..]
            .trim_start()
            .strip_prefix(['\'', '"'])?;
        argument
            .split(|it: char| !it.is_alphanumeric() && it != '_')
            .next()
    });
    names
        .filter_map(|name| role.dbt.nodes(db).get(&NodeKey::Model(name.into())))
        .flatten()
        .filter_map(|node| node.sql_file(db))
        .collect()
}
