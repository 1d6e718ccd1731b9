//! Verdicts, in short: a scan's filter, then `+` and what is pushed. `?` is not known, and `|` parts the scans.

mod limits;
mod movement;
mod recorded;
mod reports;
mod settings;

use catalog::{CatalogSettings, Settings};
use semantics::testing::TestProject;
use sql_lsp_plan as plan;

/// Its default catalog, `c`, has a connector and its properties.
fn settings_for(connector: &str, properties: &[(&str, &str)]) -> Settings {
    let properties = properties
        .iter()
        .map(|(key, value)| (key.to_string(), Some(value.to_string())))
        .collect();
    let catalog = CatalogSettings {
        connector: connector.into(),
        properties,
        ..CatalogSettings::default()
    };
    Settings {
        default_catalog: Some("c".into()),
        default_schema: Some("s".into()),
        catalogs: [("c".into(), catalog)].into(),
        ..Settings::default()
    }
}

fn project(settings: Settings, ddl: &str) -> TestProject {
    let mut project = TestProject::with_settings(settings);
    project.add_ddl(ddl);
    let mid_february_2027 = 20_866;
    salsa::Setter::to(
        project.project.set_today(&mut project.db),
        Some(mid_february_2027),
    );
    project
}

#[track_caller]
fn pushdown<'a>(project: &'a TestProject, sql: &str) -> &'a plan::Pushdown {
    let statement = semantics::statements(&project.db, project.unlisted_file(sql))
        .last()
        .unwrap()
        .statement;
    assert_eq!(
        semantics::analyze(&project.db, statement)
            .diagnostics
            .iter()
            .find(|it| it.severity == semantics::Severity::Error),
        None,
        "{sql}"
    );
    plan::pushdown(&project.db, statement)
}

#[track_caller]
fn verdicts(project: &TestProject, sql: &str) -> String {
    let scan = |scan: &plan::ScanVerdict| {
        let pushed = scan.pushed.as_ref().map_or("+?".into(), |it| {
            it.iter()
                .map(|it| format!("+{}", it.name()))
                .collect::<String>()
        });
        format!("{}{pushed}", scan.filter.map_or("?", plan::Filter::name))
    };
    pushdown(project, sql)
        .scans
        .iter()
        .map(scan)
        .collect::<Vec<_>>()
        .join("|")
}

/// Each case is a statement, or a filter on the table `t`, and its verdicts.
#[track_caller]
fn check(project: &TestProject, cases: &[(&str, &str)]) {
    let is_statement = |text: &str| {
        ["SELECT ", "WITH ", "SET "]
            .iter()
            .any(|start| text.starts_with(start))
    };
    let sql = |text: &str| {
        if is_statement(text) {
            text.to_owned()
        } else {
            format!("SELECT 1 FROM t WHERE {text}")
        }
    };
    let found = cases
        .iter()
        .map(|(text, expected)| (text, expected, verdicts(project, &sql(text))));
    let wrong: Vec<_> = found
        .filter(|(_, expected, found)| found != **expected)
        .collect();
    assert!(wrong.is_empty(), "(case, expected, found): {wrong:#?}");
}
