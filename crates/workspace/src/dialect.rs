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
    let sample: Vec<_> = files
        .iter()
        .step_by(files.len().div_ceil(MAX_SAMPLED_FILES).max(1))
        .collect();
    let signs: Vec<Option<Dialect>> = sample.iter().map(|(_, text)| sign(text)).collect();
    let is_filed = |path: &Path, dialect: Dialect| {
        path.strip_prefix(root).is_ok_and(|it| {
            it.iter()
                .any(|part| part.eq_ignore_ascii_case(dialect.name()))
        })
    };
    let has_trino_folder = || files.iter().any(|(path, _)| is_filed(path, Dialect::Trino));
    let is_shown = |dialect: &Dialect| {
        let signed = || {
            sample
                .iter()
                .zip(&signs)
                .filter(|(_, sign)| **sign == Some(*dialect))
                .map(|(file, _)| file.0)
        };
        let is_alone = || signed().any(|path| is_filed(path, *dialect)) && !has_trino_folder();
        // One file may be a stray, and a few among many may be for another tool.
        signed().count() >= 2.max(sample.len().div_ceil(5)) || is_alone()
    };
    Dialect::OTHERS
        .into_iter()
        .find(is_shown)
        .unwrap_or_default()
}

/// The adapter of every target in dbt's profiles, or the list that Dune's tools keep of a repository's queries.
fn from_tools(root: &Path) -> Option<Dialect> {
    let text = |name: &str| {
        disk::read(&root.join(name))
            .map(|decoded| decoded.text)
            .unwrap_or_default()
    };
    let profiles = text("profiles.yml");
    let values = |key: &'static str| {
        let lines = profiles
            .lines()
            .filter_map(move |line| line.split('#').next()?.trim().strip_prefix(key));
        lines.map(|value| value.trim().trim_matches(['"', '\'']))
    };
    let all =
        |key, test: &dyn Fn(&str) -> bool| values(key).next().is_some() && values(key).all(test);
    let is_dune = all("host:", &|host| host.contains(".dune.com"))
        || text("queries.yml").contains("query_ids:");
    let adapter = Dialect::OTHERS
        .into_iter()
        .find(|dialect| all("type:", &|adapter| adapter == dialect.name()));
    adapter.or(is_dune.then_some(Dialect::Dune))
}

/// The engine that a word near the start of a file belongs to.
fn sign(text: &str) -> Option<Dialect> {
    let start = &text.as_bytes()[..text.len().min(MAX_SAMPLED_BYTES)];
    let words = syntax::Words::new(start);
    let is_query_id = |(_, id): (usize, &[u8])| id.len() >= 5 && id.iter().all(u8::is_ascii_digit);
    // An address or a hash, and not one in quotes.
    let is_address = |(at, digits): (usize, &[u8])| {
        matches!(digits.len(), 40 | 64) && !start[..at].ends_with(b"'")
    };
    let is_dune = || {
        words.has("uint256")
            || words.after("query_").any(is_query_id)
            || words
                .after("bytearray_")
                .chain(words.after("varbinary_to_"))
                .next()
                .is_some()
            || words.after("0x").any(is_address)
    };
    let is_hive_on_s3 = || {
        words.has("s3")
            && ["external", "msck", "tblproperties"]
                .iter()
                .any(|it| words.has(it))
    };
    match () {
        () if words.has("awsdatacatalog") => Some(Dialect::Athena),
        () if is_dune() => Some(Dialect::Dune),
        () => is_hive_on_s3().then_some(Dialect::Athena),
    }
}
