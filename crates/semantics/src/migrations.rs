//! Files that run once each, in the order of the versions in their names.

use std::path::Path;

/// A file named as Flyway does, `V2_1__orders.sql`, or with a leading number, `002_orders.sql`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Migration<'a> {
    pub folder: &'a Path,
    /// `V2_1` is `[2, 1]`.
    pub version: Vec<u128>,
    pub is_flyway: bool,
}

impl<'a> Migration<'a> {
    pub fn of(path: &'a str) -> Option<Migration<'a>> {
        let path = Path::new(path);
        let name = path.file_stem()?.to_str()?;
        let flyway = name
            .strip_prefix(['V', 'v'])
            .and_then(|rest| rest.split_once("__"));
        let digits = match flyway {
            Some((version, _)) => version,
            None => name
                .split(|it: char| !it.is_ascii_digit() && !"._-".contains(it))
                .next()?,
        };
        let parts = digits
            .trim_end_matches(['.', '_', '-'])
            .split(['.', '_', '-']);
        Some(Migration {
            folder: path.parent()?,
            version: parts.map(|part| part.parse().ok()).collect::<Option<_>>()?,
            is_flyway: flyway.is_some(),
        })
    }

    /// Whether this one surely runs before another.
    pub fn precedes(&self, other: &Migration<'_>) -> bool {
        self.folder == other.folder && self.version < other.version
    }

    /// Whether a tool keeps a record of having run it, so that it must never change. A number alone may only say in
    /// which order to run some scripts that are kept up to date.
    pub fn is_history(&self) -> bool {
        let mut nearest_folders = self
            .folder
            .iter()
            .rev()
            .take(3)
            .map(|part| part.to_string_lossy().to_lowercase());
        self.is_flyway
            || nearest_folders.any(|name| name.contains("migrat") || name.contains("changelog"))
    }
}

/// Whether a file takes a migration back: `U2__orders.sql` or `002_orders.down.sql`.
pub fn is_undo(path: &str) -> bool {
    let name = Path::new(path)
        .file_stem()
        .and_then(|it| it.to_str())
        .unwrap_or("");
    let is_flyway = name.strip_prefix('U').is_some_and(|rest| {
        rest.starts_with(|it: char| it.is_ascii_digit()) && rest.contains("__")
    });
    is_flyway
        || Migration::of(path).is_some()
            && [".down", ".undo", ".rollback"]
                .iter()
                .any(|end| name.ends_with(end))
}

/// Whether a file has the statements that take it back in a part of its own, as dbmate's and goose's do.
pub(crate) fn has_undo_section(text: &str) -> bool {
    ["migrate:down", "+goose Down", "+migrate Down"]
        .iter()
        .any(|heading| text.contains(heading))
}

#[cfg(test)]
mod tests {
    use super::{Migration, is_undo};

    fn precedes(earlier: &str, later: &str) -> bool {
        Migration::of(earlier)
            .unwrap()
            .precedes(&Migration::of(later).unwrap())
    }

    #[test]
    fn versions_are_compared_as_numbers() {
        assert!(precedes("db/V2__a.sql", "db/V10__a.sql"));
        assert!(precedes("db/V1__a.sql", "db/V1_1__a.sql"));
        assert!(precedes("db/9_a.sql", "db/010-b.up.sql"));
        assert!(precedes("db/2024-01-31_a.sql", "db/2024-02-01_a.sql"));
    }

    #[test]
    fn files_of_different_folders_have_no_order() {
        assert!(!precedes("a/V1__a.sql", "b/V2__a.sql"));
    }

    #[test]
    fn other_names_are_no_migrations() {
        assert_eq!(
            ["db/R__views.sql", "db/orders.sql", "db/views__all.sql"].map(Migration::of),
            [None, None, None]
        );
    }

    #[test]
    fn a_file_that_takes_a_migration_back_is_known() {
        assert!(is_undo("db/U2__a.sql") && is_undo("db/002_a.down.sql"));
        assert!(!is_undo("db/Users__a.sql") && !is_undo("db/002_a.up.sql"));
    }
}
