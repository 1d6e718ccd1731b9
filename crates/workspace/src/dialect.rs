//! Tells from a project's files which engine it is for. It takes plain signs, since a wrong guess hides errors.

use std::path::Path;

use catalog::Dialect;

use crate::disk;

/// So that detection takes the same short time in any project.
const MAX_SAMPLED_FILES: usize = 128;
const MAX_SAMPLED_BYTES: usize = 8 << 10;

/// `files` are the path and the text of each SQL file under `root`.
pub(crate) fn detect(root: &Path, files: &[(&Path, &str)]) -> Dialect {
    if let Some(dialect) = from_tools(root) {
        return dialect;
    }
    let sample: Vec<_> = files.iter().step_by(files.len().div_ceil(MAX_SAMPLED_FILES).max(1)).collect();
    let signs: Vec<Option<Dialect>> = sample.iter().map(|(_, text)| sign(text)).collect();
    let is_filed = |path: &Path, dialect: Dialect| {
        path.strip_prefix(root).is_ok_and(|it| it.iter().any(|part| part.eq_ignore_ascii_case(dialect.name())))
    };
    let has_trino_folder = || files.iter().any(|(path, _)| is_filed(path, Dialect::Trino));
    let is_shown = |dialect: &Dialect| {
        let signed = || sample.iter().zip(&signs).filter(|(_, sign)| **sign == Some(*dialect)).map(|(file, _)| file.0);
        let is_alone = || signed().any(|path| is_filed(path, *dialect)) && !has_trino_folder();
        // One file may be a stray, and a few among many may be for another tool.
        signed().count() >= 2.max(sample.len().div_ceil(5)) || is_alone()
    };
    Dialect::OTHERS.into_iter().find(is_shown).unwrap_or_default()
}

/// The adapter of every target in dbt's profiles, or the list that Dune's tools keep of a repository's queries.
fn from_tools(root: &Path) -> Option<Dialect> {
    let text = |name: &str| disk::read(&root.join(name)).map(|decoded| decoded.text).unwrap_or_default();
    let profiles = text("profiles.yml");
    let values = |key: &'static str| {
        let lines = profiles.lines().filter_map(move |line| line.split('#').next()?.trim().strip_prefix(key));
        lines.map(|value| value.trim().trim_matches(['"', '\'']))
    };
    let all = |key, test: &dyn Fn(&str) -> bool| values(key).next().is_some() && values(key).all(test);
    let is_dune = all("host:", &|host| host.contains(".dune.com")) || text("queries.yml").contains("query_ids:");
    let adapter = Dialect::OTHERS.into_iter().find(|dialect| all("type:", &|adapter| adapter == dialect.name()));
    adapter.or(is_dune.then_some(Dialect::Dune))
}

/// The engine that a word near the start of a file belongs to.
fn sign(text: &str) -> Option<Dialect> {
    let start = &text.as_bytes()[..text.len().min(MAX_SAMPLED_BYTES)];
    let (mut is_hive, mut is_on_s3) = (false, false);
    for word in start.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_') {
        let is = |other: &str| word.eq_ignore_ascii_case(other.as_bytes());
        let after = |prefix: &str| word.strip_prefix(prefix.as_bytes());
        match word.first().map(u8::to_ascii_lowercase) {
            Some(b'a') if is("awsdatacatalog") => return Some(Dialect::Athena),
            Some(b'e' | b'm' | b't') => is_hive |= is("external") || is("msck") || is("tblproperties"),
            Some(b's') => is_on_s3 |= is("s3"),
            Some(b'q') if after("query_").is_some_and(|id| id.len() >= 5 && id.iter().all(u8::is_ascii_digit)) => {
                return Some(Dialect::Dune);
            }
            Some(b'b' | b'u' | b'v') if is("uint256") || after("bytearray_").or(after("varbinary_to_")).is_some() => {
                return Some(Dialect::Dune);
            }
            // An address or a hash, and not one in quotes.
            Some(b'0') if matches!(after("0x").map(<[u8]>::len), Some(40 | 64)) => {
                let offset = start.element_offset(&word[0])?;
                if !start[..offset].ends_with(b"'") {
                    return Some(Dialect::Dune);
                }
            }
            _ => {}
        }
    }
    (is_hive && is_on_s3).then_some(Dialect::Athena)
}
