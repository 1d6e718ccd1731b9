//! Tests of analysis, through the crate's API.

mod connectors;
mod dbt;
mod diagnostics;
mod error_codes;
mod incremental;
mod partial;
mod releases;
mod schema;
mod tree;
mod types;
mod wide;

use sql_lsp_semantics::testing::TestProject;
use sql_lsp_semantics::{SourceFile, analyze, errors, statements};

/// The usual project with more catalogs, all complete: a name and a connector each.
fn with_catalogs(catalogs: &[(&str, &str)]) -> TestProject {
    let usual = TestProject::new();
    let mut settings = usual.project.settings(&usual.db).clone();
    for &(name, connector) in catalogs {
        settings.catalogs.insert(
            name.into(),
            catalog::CatalogSettings {
                connector: connector.into(),
                ..Default::default()
            },
        );
        settings.complete.insert(name.into());
    }
    TestProject::with_settings(settings)
}

/// The code of each diagnostic in a file.
fn codes(project: &TestProject, file: SourceFile) -> Vec<&'static str> {
    errors(&project.db, file)
        .iter()
        .map(|diagnostic| diagnostic.code)
        .collect()
}

/// The output columns of SQL that has no diagnostic, as `name type, …`.
#[track_caller]
fn columns(project: &TestProject, sql: &str) -> String {
    let file = project.unlisted_file(sql);
    assert_eq!(errors(&project.db, file), [], "{sql}");
    let tree = &analyze(
        &project.db,
        statements(&project.db, file).last().unwrap().statement,
    )
    .tree;
    assert_eq!(tree.validate(), Ok(()), "{sql}");
    let output = &tree[tree.output().unwrap()];
    let described = output
        .columns
        .iter()
        .map(|column| match &tree[*column].name {
            Some(name) => format!("{name} {}", tree[*column].ty),
            None => tree[*column].ty.to_string(),
        });
    described
        .chain(output.is_open.then(|| "…".to_owned()))
        .collect::<Vec<_>>()
        .join(", ")
}
