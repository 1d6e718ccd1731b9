//! One spelling and one order for paths.

use std::path::{Component, Path, PathBuf};

/// The path from the root, without `.` or `..`. Symlinks stay as the user wrote them, unless `..` leaves one.
pub fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                if clean.is_symlink() {
                    clean = clean.canonicalize().unwrap_or(clean);
                }
                clean.pop();
            }
            _ => clean.push(component),
        }
    }
    clean
}

/// The way from a folder to a path, spelled alike on every system. Both are absolute.
pub fn portable_path(path: &Path, folder: &Path) -> String {
    let relative = pathdiff::diff_paths(path, folder).unwrap_or_else(|| path.to_owned());
    relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Sorts with numbers compared by value, so that migration `V2` comes before `V10`, and drops repeats.
pub(crate) fn sort(paths: &mut Vec<PathBuf>) {
    paths.sort_by_cached_key(|path| (sort_key(path), path.as_os_str().to_owned()));
    paths.dedup();
}

fn sort_key(path: &Path) -> Vec<u8> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let mut key = Vec::with_capacity(bytes.len() + 8);
    for run in bytes.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
        match run[0] {
            b'0'..=b'9' => {
                let digits = &run[run.iter().take_while(|digit| **digit == b'0').count()..];
                key.extend([b'0', digits.len() as u8]);
                key.extend(digits);
            }
            byte if std::path::is_separator(char::from(byte)) => key.push(0),
            byte => key.push(byte),
        }
    }
    key
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_value() {
        let expected = ["a/z.sql", "a.sql", "m/V2__x.sql", "m/V003__x.sql", "m/V10__x.sql"].map(PathBuf::from);
        let mut paths: Vec<PathBuf> = expected.iter().rev().chain(&expected).cloned().collect();
        sort(&mut paths);
        assert_eq!(paths, expected);
    }
}
