//! Says which catalogs are not checked, and why.

use std::collections::BTreeSet;

use crate::inputs::Inputs;
use crate::terminal;

/// Prints each note once, on standard error. None of them changes the exit code.
pub fn print(inputs: &Inputs) {
    let db = inputs.db();
    let mut projects = Vec::new();
    for project in inputs.files.iter().map(|input| input.file.project(db)) {
        if !projects.contains(&project) {
            projects.push(project);
        }
    }
    let notes = projects
        .into_iter()
        .flat_map(|project| analysis::catalog_notes(db, project));
    let texts: BTreeSet<(bool, String)> = notes
        .map(|note| (note.is_mistake(), note.to_string()))
        .collect();
    for (is_mistake, text) in texts {
        if is_mistake {
            terminal::warn(text);
        } else {
            terminal::note(format!("note: {text}"));
        }
    }
}
