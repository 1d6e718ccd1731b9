//! `--query-log`.

use std::path::Path;

use analysis::logged::Logged;
use workspace::Error;

use crate::terminal::{count, note};

/// Hands on the queries in batches, with their lines. `take` gives how many of a batch it could not resolve.
pub fn each_batch(
    path: &Path,
    mut take: impl FnMut(&[usize], &[Logged<'_>]) -> usize,
) -> Result<(), Error> {
    let mut unresolved = 0;
    let unread = workspace::query_log::read(path, |records| {
        let logged = records.iter().map(|(line, it)| {
            (
                *line,
                Logged {
                    sql: &it.query,
                    catalog: it.catalog.as_deref().unwrap_or(""),
                    schema: it.schema.as_deref().unwrap_or(""),
                },
            )
        });
        let (lines, queries): (Vec<_>, Vec<_>) = logged.unzip();
        unresolved += take(&lines, &queries);
    })?;
    if unread + unresolved > 0 {
        note(format!(
            "note: {}: {} not be read, and {} not parse or resolve",
            path.display(),
            count(unread, "line could", "lines could"),
            count(unresolved, "query did", "queries did")
        ));
    }
    Ok(())
}
