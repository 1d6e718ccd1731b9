//! Tells `rename` where Python strings that were not taken for SQL have the old name.

use std::path::PathBuf;

use crate::inputs::Inputs;

/// A warning for each line. `full_name` is as the user gave it, and a column's counts only in files that name its table.
pub fn warnings(
    inputs: &Inputs,
    paths: &[PathBuf],
    full_name: &str,
    is_column: bool,
) -> Vec<String> {
    let parts = syntax::split_name(full_name).unwrap_or_default();
    let wanted = if is_column { 2 } else { 1 };
    let last_parts = &parts[parts.len().saturating_sub(wanted)..];
    let names: Vec<&str> = last_parts.iter().map(|it| it.as_str()).collect();
    let folders = paths.iter().filter(|path| path.is_dir());
    let mentions = folders.flat_map(|folder| inputs.workspace().unread_mentions(folder, &names));
    let describe = |mention: workspace::Error| {
        let path = mention.path.to_string_lossy();
        let line = mention.position.map_or(1, |it| it.line);
        format!("{}:{line}: {}", inputs.shown(&path), mention.message)
    };
    let mut found: Vec<String> = mentions.map(describe).collect();
    found.dedup();
    found
}
