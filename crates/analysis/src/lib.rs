//! The one API for a file of a project: findings, fixes, formatting, explanation and lineage.
//!
//! - The command line, the server and the libraries all ask here, so they give the same answers. They only translate:
//!   offsets to positions, and results to their own formats. The server also asks `ide`, for what only an editor wants.
//! - Offsets and ranges count bytes of the source, not of what a template renders.
//! - Nothing here does I/O. `workspace` fills a database from files, and [`standalone`] from strings.
//!
//! Private to sql-lsp: this crate has no stable API.

pub mod explain;
mod host_layout;
mod hosts;
pub mod lineage;
mod script;
mod standalone;
pub mod trees;

use std::collections::HashSet;

pub use format::{Formatted, Options as FormatOptions};
pub use ide::compile::{Compiled, compile, compile_while_typing};
pub use ide::{impact, logged, usage};
pub use lint::{Counts, Fixed, LintSettings, page as rule_page};
use semantics::dbt::Purpose;
use semantics::{Db, Diagnostic, SourceFile};
pub use standalone::standalone;
use syntax::{TextEdit, TextRange};

/// The errors and lints of a file, less those that are suppressed, in the order of its text.
pub fn findings(db: &Db, file: SourceFile, settings: &LintSettings) -> Vec<Diagnostic> {
    findings_and_count(db, file, settings).0
}

/// Also says how much of the file could be checked.
pub fn findings_and_count(
    db: &Db,
    file: SourceFile,
    settings: &LintSettings,
) -> (Vec<Diagnostic>, Counts) {
    let (mut found, count) = lint::check_and_count(db, file, settings);
    if !file.is_foreign(db) {
        lint::note_bad_bytes(db, file, settings, &mut found);
    }
    hosts::adapt(db, file, &mut found);
    (found, count)
}

/// The YAML files of the dbt projects that some files belong to. [`findings`] takes them too.
pub fn yaml_files(db: &Db, files: impl IntoIterator<Item = SourceFile>) -> Vec<SourceFile> {
    let mut projects = Vec::new();
    for file in files {
        if let Some(role) = file
            .role(db)
            .as_ref()
            .filter(|role| !projects.contains(&role.dbt))
        {
            projects.push(role.dbt);
        }
    }
    // Several projects may read one folder.
    let mut paths = HashSet::new();
    projects
        .iter()
        .flat_map(|dbt| dbt.documents(db))
        .map(|document| document.file)
        .filter(|file| paths.insert(file.path(db)))
        .collect()
}

/// Whether it is one of the [`yaml_files`].
pub fn is_yaml(db: &Db, file: SourceFile) -> bool {
    file.is_dbt_document(db)
}

/// The text of a file once no more fixes apply.
pub fn fixed(db: &Db, file: SourceFile, settings: &LintSettings, allows_unsafe: bool) -> Fixed {
    if file.first_bad_byte(db).is_some() {
        return Fixed {
            text: file.text(db).to_string(),
            applied: 0,
            file,
        };
    }
    lint::fix(db, file, settings, allows_unsafe)
}

/// The text of a file, laid out. Another engine's file stays as it is, and so does a host unless the configuration asks.
pub fn formatted(db: &Db, file: SourceFile, options: &FormatOptions) -> Formatted {
    let settings = &file.project(db).templates(db).embedded;
    if let Some(host) = file
        .host(db)
        .filter(|_| settings.formats && !file.is_foreign(db))
    {
        return host_layout::formatted(host, file.text(db), settings, options);
    }
    if file.is_foreign(db) || file.host(db).is_some() {
        return Formatted {
            text: file.text(db).to_string(),
            left: Vec::new(),
        };
    }
    script::formatted(file.text(db), options)
}

/// The edit that lays out the statements that a range touches, or else all. `None` if it would change nothing.
pub fn formatting_edit(
    db: &Db,
    file: SourceFile,
    range: Option<TextRange>,
    options: &FormatOptions,
) -> Option<TextEdit> {
    if file.is_foreign(db) || file.host(db).is_some() {
        return None;
    }
    let text = file.text(db);
    if !template::script::client_patches(text).is_empty() {
        let laid_out = script::formatted(text, options).text;
        return (range.is_none() && laid_out != **text).then(|| TextEdit::between(text, &laid_out));
    }
    format::format_range(file.text(db), range, options)
}

/// Whether a file with this text may bear on the findings of other files. It analyses nothing, so it is quick.
pub fn may_affect_others(db: &Db, file: SourceFile, text: &str) -> bool {
    match file.role(db) {
        Some(role) => role.purpose != Purpose::Query,
        None => {
            let settings = &file.project(db).templates(db).embedded;
            let has_sql =
                |host: embedded::Host| host.units(text, settings).is_ok_and(|it| !it.is_empty());
            semantics::may_change_schema(text) && file.host(db).is_none_or(has_sql)
        }
    }
}

/// What leaves the catalogs of a project unchecked, in whole or in part.
pub fn catalog_notes(
    db: &Db,
    project: semantics::Project,
) -> Vec<catalog::connectors::CatalogNote> {
    catalog::connectors::catalog_notes(project.settings(db))
}
