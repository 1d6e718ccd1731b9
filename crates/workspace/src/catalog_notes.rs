//! Finds the line of the configuration that each note on a catalog is about.

use catalog::connectors::{CatalogNote, catalog_notes};
use files::Files;
use semantics::Database;

use crate::project::LoadedProject;
use crate::{Error, Position};

/// Each with whether it is likely a mistake.
pub(crate) fn placed(
    db: &Database,
    files: &dyn Files,
    project: &LoadedProject,
) -> Vec<(Error, bool)> {
    let place = |note: CatalogNote| {
        let (catalog, word) = note.subject();
        let catalog_dir = project.config.catalog_dir.as_ref();
        let own_file = catalog_dir.map(|folder| folder.join(format!("{catalog}.properties")));
        let own_file = own_file.filter(|path| files.is_file(path));
        // In `sql-lsp.toml`, other catalogs may have the word too.
        let heading = own_file.is_none().then(|| format!("catalogs.{catalog}"));
        let path = own_file.or(project.scope.config.clone())?;
        let text = files.read(&path).unwrap_or_default();
        let is_heading = |line: &str| heading.as_ref().is_none_or(|it| line.contains(it));
        let mut lines = text
            .lines()
            .zip(1..)
            .skip_while(|(line, _)| !is_heading(line));
        let found =
            lines.find(|(line, _)| line.contains(word) && !line.trim_start().starts_with('#'));
        let line = found.map_or(1, |(_, number)| number);
        let error = Error::new(&path, note.to_string()).at(Position { line, column: 1 });
        Some((error, note.is_mistake()))
    };
    let notes = catalog_notes(project.input.settings(db));
    notes.into_iter().filter_map(place).collect()
}
