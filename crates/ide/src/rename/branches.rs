//! Refuses a rename that is right for some renderings of a template and wrong for others.

use syntax::TextEdit;

use super::{Job, RenameError};
use crate::bindings::Symbol;
use crate::site::{Site, place};

/// `planned` has each statement of each variant of one file, with its edits of the source.
pub(super) fn refuse_disagreement(
    job: &Job,
    planned: &[(Site<'_>, Vec<TextEdit>)],
) -> Result<(), RenameError> {
    let Some((first, _)) = planned.first() else {
        return Ok(());
    };
    if !semantics::rendering(first.db, first.file()).may_vary() {
        return Ok(());
    }
    for (site, own) in planned.iter().filter(|(site, _)| is_telling(job, site)) {
        let map = &site.statement.variant(site.db).rendered.map;
        let is_here = |edit: &&TextEdit| {
            map.to_sql(edit.range.start())
                .is_some_and(|it| site.located().range.contains(it))
        };
        let mut others = planned.iter().flat_map(|(_, edits)| edits).filter(is_here);
        if let Some(edit) = others.find(|edit| !own.contains(edit)) {
            return Err(RenameError::Breaks {
                place: place(site.db, site.file(), edit.range.start()),
                message: "with another value or branch of its template, the name stands for something else".into(),
            });
        }
    }
    Ok(())
}

/// Whether a statement says anything about what its names stand for.
fn is_telling(job: &Job, site: &Site<'_>) -> bool {
    let renamed = match &job.symbol {
        Symbol::Table(table) | Symbol::Column(table, _) => Some(table),
        _ => None,
    };
    // `${db}.orders` is the same table in another environment, which gets the same rename.
    let is_elsewhere = site.tree().table_scans().any(|(_, scan)| {
        scan.table.is_none()
            && job
                .carriers
                .iter()
                .chain(renamed)
                .any(|it| it.table == scan.name.table && *it != scan.name)
    });
    !site.statement.is_broken(site.db) && !is_elsewhere
}
