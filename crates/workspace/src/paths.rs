//! One spelling and one order for paths.

use std::path::{Component, Path, PathBuf};

/// The path from the root, without `.` or `..`. Symlinks stay as the user wrote them, unless `..` leaves one.
pub fn absolute(path: &Path) -> PathBuf {
    if is_clean(path) {
        return path.to_owned();
    }
    let mut clean = PathBuf::with_capacity(path.as_os_str().len());
    for component in std::path::absolute(path)
        .as_deref()
        .unwrap_or(path)
        .components()
    {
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
    relative
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

/// Most paths come from a search of a folder, and are as [`absolute`] would leave them.
fn is_clean(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    let starts_name = |at: usize| !matches!(bytes.get(at + 1), None | Some(b'.' | b'/'));
    cfg!(unix) && bytes.starts_with(b"/") && memchr::memchr_iter(b'/', bytes).all(starts_name)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Sorts with numbers compared by value, so that migration `V2` comes before `V10`, and drops repeats.
pub(crate) fn sort(paths: &mut Vec<PathBuf>) {
    paths.sort_by_cached_key(|path| sort_key(path));
    paths.dedup_by(|a, b| a.as_os_str() == b.as_os_str());
}

fn sort_key(path: &Path) -> Vec<u8> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let mut key = Vec::with_capacity(2 * bytes.len() + 16);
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
    // `V2` and `V02` are told apart by their spelling.
    key.extend([0, 0]);
    key.extend(bytes);
    key
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_value() {
        let expected = [
            "a/z.sql",
            "a.sql",
            "m/V2__x.sql",
            "m/V003__x.sql",
            "m/V10__x.sql",
        ]
        .map(PathBuf::from);
        let mut paths: Vec<PathBuf> = expected.iter().rev().chain(&expected).cloned().collect();
        sort(&mut paths);
        assert_eq!(paths, expected);
    }
}
