//! An order to check files in, in which a model comes after those that it reads.
//!
//! A model's trees are then needed only once, and can be freed. The order changes no finding, so a look at the text is
//! enough: a `ref` that is missed costs only time.

use rustc_hash::FxHashMap;

use super::NodeKey;
use crate::{Db, SourceFile};

/// The indexes of some files, by the length of the longest chain of `ref`s that leads to each. A model then seldom comes
/// right after one that it reads, so two threads seldom wait for each other.
pub fn upstream_first(db: &Db, files: &[SourceFile]) -> Vec<usize> {
    let indexes: FxHashMap<SourceFile, usize> = files.iter().copied().zip(0..).collect();
    let parents = |index: usize| {
        let named = match files[index].role(db) {
            Some(_) => named_files(db, files[index]),
            None => &[],
        };
        named.iter().filter_map(|file| indexes.get(file).copied())
    };
    let mut is_met = vec![false; files.len()];
    let mut depths = vec![0_usize; files.len()];
    // With each file goes whether the depths of those that it reads are known.
    let mut pending: Vec<(usize, bool)> = (0..files.len()).map(|index| (index, false)).collect();
    while let Some((index, is_ready)) = pending.pop() {
        if is_ready {
            depths[index] = parents(index).map(|it| depths[it] + 1).max().unwrap_or(0);
        } else if !std::mem::replace(&mut is_met[index], true) {
            pending.push((index, true));
            pending.extend(parents(index).map(|parent| (parent, false)));
        }
    }
    let mut order: Vec<usize> = (0..files.len()).collect();
    // YAML is held against the columns of the models that it describes.
    order.sort_by_cached_key(|index| (files[*index].is_dbt_document(db), depths[*index]));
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
