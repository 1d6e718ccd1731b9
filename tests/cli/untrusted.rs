//! A repository cannot make the output show a file outside it, or the environment.
#![cfg(unix)]

use std::os::unix::fs::symlink;

use crate::support::{Output, Project};

const SECRET: &str = "plum_tart";

/// All that the commands print in the repository `repo`.
fn said(project: &Project, commands: &[&[&str]]) -> String {
    project.write("repo/.git", "");
    let run = |arguments: &&[&str]| {
        let output = Output::of(
            project
                .command(arguments)
                .current_dir(project.path("repo"))
                .env("TOKEN", SECRET),
            "",
        );
        output.stdout + &output.stderr
    };
    commands.iter().map(run).collect()
}

#[test]
fn a_link_that_leads_outside_is_not_read() {
    let project = Project::new(&[("private", SECRET), ("repo/q.sql", "SELECT 1")]);
    for link in ["repo/link.sql", "repo/.sqlfluff"] {
        symlink("../private", project.path(link)).unwrap();
    }
    let output = said(
        &project,
        &[
            &["check"],
            &["check", "link.sql"],
            &["fmt", "--diff"],
            &["status"],
        ],
    );
    assert!(
        !output.contains(SECRET) && output.contains("outside the repository"),
        "{output}"
    );
}

#[test]
fn a_linked_folder_is_no_way_out() {
    let project = Project::new(&[("private/keys.sql", SECRET), ("repo/q.sql", "SELECT 1")]);
    symlink("../private", project.path("repo/linked")).unwrap();
    let output = said(
        &project,
        &[
            &["check"],
            &["check", "linked/keys.sql"],
            &["check", "linked"],
        ],
    );
    assert!(!output.contains(SECRET), "{output}");
}

#[test]
fn dbts_paths_stay_inside() {
    let project = Project::new(&[
        (
            "private/keys.sql",
            &format!("{{% macro key() %}}{SECRET}{{% endmacro %}}"),
        ),
        ("private/codes.csv", &format!("{SECRET}\n1")),
        (
            "repo/dbt_project.yml",
            "name: shop\nmacro-paths: [../private, linked]\nseed-paths: [linked]",
        ),
        ("repo/models/a.sql", "select {{ key() }}"),
        ("repo/models/b.sql", "select * from {{ ref('codes') }}"),
    ]);
    symlink("../private", project.path("repo/linked")).unwrap();
    let output = said(
        &project,
        &[
            &["check"],
            &["explain", "models"],
            &["tree", "--rendered", "models/a.sql"],
        ],
    );
    assert!(!output.contains(SECRET), "{output}");
}

#[test]
fn a_catalogs_properties_do_not_show_the_environment() {
    let config = "[catalogs.a]\nconnector = '${ENV:TOKEN}'\n[catalogs.b]\nconnector = 'hive'\nproperties = { 'hive.storage-format' = '${ENV:TOKEN}' }";
    let project = Project::new(&[
        ("repo/sql-lsp.toml", config),
        ("repo/q.sql", "SELECT * FROM a.s.t, b.s.t"),
    ]);
    let output = said(
        &project,
        &[&["check"], &["explain", "q.sql", "--output-format", "json"]],
    );
    assert!(
        !output.contains(SECRET) && output.contains("a.s.t"),
        "{output}"
    );
}
