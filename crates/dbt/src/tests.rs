use std::path::Path;

use files::{Boundary, Files, Memory};
use serde_json::json;

use crate::{Config, Contents, Options, Project};

const PROFILES: &str = "
shop:
  target: local
  outputs:
    local: {type: duckdb}
    dev: {type: trino, catalog: hive, schema: \"{{ env_var('SCHEMA', 'ann') }}\", password: plum}
    prod: {type: trino, database: iceberg, schema: \"{{ env_var('SCHEMA') }}\"}
";

/// The project in `/repo/shop`, of the repository `/repo`.
fn read(files: &[(&str, &str)], target: Option<&str>) -> (Project, Contents) {
    let files = Memory::new(
        Path::new("/repo"),
        &[
            &[
                (".git", ""),
                ("shop/dbt_project.yml", "name: shop\nprofile: shop"),
            ],
            files,
        ]
        .concat(),
    );
    let options = Options {
        target: target.map(Into::into),
        ..Options::default()
    };
    let mut project = Project::new("/repo/shop".into());
    project.scan(
        &files,
        &Boundary::new(&files, Path::new("/repo")),
        &options,
        &Config::new(),
        &[],
    );
    let contents = project.contents(&files, &|path| files.read(path).ok());
    (project, contents)
}

fn names(contents: &Contents) -> Vec<&str> {
    contents.nodes.iter().map(|node| &*node.spec.name).collect()
}

#[test]
fn the_first_target_on_trino_gives_names_and_nothing_else() {
    let (project, contents) = read(&[("profiles/profiles.yml", PROFILES)], None);
    assert_eq!(project.adapter().unwrap().name, "trino");
    assert_eq!(
        json!(contents.settings.target),
        json!({"database": "hive", "schema": "ann"})
    );
}

#[test]
fn a_given_target_is_taken_as_far_as_it_is_known() {
    let (_, contents) = read(&[("shop/profiles.yml", PROFILES)], Some("prod"));
    assert_eq!(
        json!(contents.settings.target),
        json!({"database": "iceberg", "name": "prod", "target_name": "prod"})
    );
}

#[test]
fn a_target_that_the_profile_lacks_is_fatal() {
    let (project, _) = read(&[("shop/profiles.yml", PROFILES)], Some("prd"));
    assert!(project.problems()[0].is_fatal);
    assert_eq!(
        project.problems()[0].message,
        "the profile has no target `prd`, only `local`, `dev`, `prod`"
    );
}

#[test]
fn paths_are_rendered() {
    let project = "name: shop\nmodel-paths: [\"{{ env_var('MODELS', 'sql') }}\"]";
    let (_, contents) = read(
        &[
            ("shop/dbt_project.yml", project),
            ("shop/sql/a.sql", ""),
            ("shop/models/b.sql", ""),
        ],
        None,
    );
    assert_eq!(names(&contents), ["a"]);
}

#[test]
fn local_packages_are_read_where_they_lie() {
    let (_, contents) = read(
        &[
            ("shop/packages.yml", "packages: [{local: ../common}]"),
            ("common/dbt_project.yml", "name: base"),
            ("common/packages.yml", "packages: [{local: ../shop}]"),
            ("common/models/orders.sql", ""),
        ],
        None,
    );
    assert_eq!(names(&contents), ["orders"]);
    assert!(contents.settings.is_complete);
}

#[test]
fn a_folder_outside_the_repository_is_not_read() {
    let project = "name: shop\nmacro-paths: [../../private]";
    let (project, contents) = read(
        &[("shop/dbt_project.yml", project), ("/private/keys.sql", "")],
        None,
    );
    assert!(contents.macro_files.is_empty());
    assert!(
        project.problems()[0]
            .message
            .contains("outside the repository")
    );
}

#[test]
fn a_seed_with_another_delimiter_is_named() {
    let (project, contents) = read(&[("shop/seeds/codes.csv", "id;name\n1;a\n")], None);
    assert_eq!(contents.nodes[0].measured, None);
    assert!(
        project.problems()[0]
            .message
            .contains("`+delimiter: \";\"`")
    );
}
