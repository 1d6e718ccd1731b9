//! `sql-lsp.toml` and properties files.

use expect_test::expect;

use super::{BAD_COLUMN, assert_fails, findings};
use crate::support::{Output, Project};

#[test]
fn a_mistake_gives_file_line_key_and_the_nearest_name() {
    let project = Project::new(&[
        ("q.sql", "SELECT 1"),
        ("etc/hive.properties", "connector.name=hive"),
    ]);
    let mistakes = [
        "\ndefault_catalog = 'hive'",
        "[schema]\ncatalogdir = 'etc'",
        "[shema]",
        "colour = true",
        "dialect = 'athenaa'",
        "trino-version = '483'",
        "trino-version = 48",
        "default-schema = ''",
        "default-schema = web",
        "exclude = ['a[']",
        "[schema]\nddl = 'q.sql'",
        "[schema]\nddl = [\n'q.sql',\n'schema/*.sql']",
        "[schema]\ncatalog-dir = 'catalog'",
        "[schema]\ncatalog-dir = 'etc'\ncomplete = ['hvie']",
        "[schema]\nsnapshot = 'catalog.json'",
        "[schema]\nfunctions = ['f']",
        "[catalogs.pg]\nconector = 'postgresql'",
        "[catalogs.pg]",
        "[catalogs.pg]\nconnector = 'postgresql'\nproperties = { domain-compaction-threshold = 'many' }",
        "[lint]\nselect = ['null-comparsion']",
        "[lint.severity]\nnull-comparison = 'warn'",
        "[lint.severity]\nnull-comparison = 'error'",
        "[lint.severity]\ntype-mismatch = 'hint'",
        "[[lint.overrides]]\npath = ['a']",
    ];
    let message = |config| {
        project.write("sql-lsp.toml", config);
        let output = project.run(&["check"]);
        assert_eq!((output.code, output.stdout.as_str()), (2, ""), "{config}");
        output.stderr
    };
    expect![[r#"
        error: sql-lsp.toml:2:1: `default_catalog`: unknown key; did you mean `default-catalog`?
        error: sql-lsp.toml:2:1: `schema.catalogdir`: unknown key; did you mean `catalog-dir`?
        error: sql-lsp.toml:1:2: `shema`: unknown key; did you mean `schema`?
        error: sql-lsp.toml:1:1: `colour`: unknown key; expected one of `dialect`, `trino-version`, `default-catalog`, `default-schema`, `include`, `exclude`, `overrides`, `schema`, `catalogs`, `templates`, `embedded`, `lint`, `format`, `cost`, `statistics`
        error: sql-lsp.toml:1:11: `dialect`: unknown value `athenaa`; did you mean `athena`?
        error: sql-lsp.toml:1:17: `trino-version`: expected a whole number, without quotes
        error: sql-lsp.toml:1:17: `trino-version`: Trino's releases start at 300
        error: sql-lsp.toml:1:18: `default-schema`: a name cannot be empty
        error: sql-lsp.toml:1:18: string values must be quoted, expected literal string
        error: sql-lsp.toml:1:12: `exclude`: `a[` is not a glob: unclosed character class; missing ']'
        error: sql-lsp.toml:2:7: `schema.ddl`: expected a list, in `[` and `]`
        error: sql-lsp.toml:4:1: `schema.ddl`: `schema/*.sql` matches no file
        error: sql-lsp.toml:2:15: `schema.catalog-dir`: there is no folder `catalog`
        error: sql-lsp.toml:3:13: `schema.complete`: `catalog-dir` has no catalog `hvie`; did you mean `hive`?
        error: sql-lsp.toml:2:12: `schema.snapshot`: there is no file `catalog.json`: `sql-lsp catalog pull` writes it
        error: sql-lsp.toml:2:14: `schema.functions`: a signature looks like `name(varchar, bigint) -> double`
        error: sql-lsp.toml:2:1: `catalogs.pg.conector`: unknown key; did you mean `connector`?
        error: sql-lsp.toml:1:11: `catalogs.pg`: it needs a `connector`
        error: sql-lsp.toml:3:16: `catalogs.pg.properties.domain-compaction-threshold`: `domain-compaction-threshold` must be a whole number from 1 to 2147483647
        error: sql-lsp.toml:2:11: `lint.select`: no rule, group or error is named `null-comparsion`; did you mean `null-comparison`?
        error: sql-lsp.toml:2:19: `lint.severity.null-comparison`: unknown value `warn`; did you mean `warning`?
        error: sql-lsp.toml:2:19: `lint.severity.null-comparison`: `error` is kept for what Trino refuses; `warning` also fails a run
        error: sql-lsp.toml:2:1: `lint.severity.type-mismatch`: only a rule or a group of rules takes a severity
        error: sql-lsp.toml:2:1: `lint.overrides.path`: unknown key; did you mean `paths`?
    "#]].assert_eq(&mistakes.map(message).concat());
}

#[test]
fn a_bad_configuration_costs_only_its_own_files() {
    let project = Project::new(&[
        ("a/sql-lsp.toml", "x = 1"),
        ("a/q.sql", BAD_COLUMN),
        ("b/q.sql", BAD_COLUMN),
    ]);
    let output = project.run(&["check", "--output-format", "json"]);
    assert_fails(&output, "sql-lsp.toml:1:1");
    assert_eq!(output.json().len(), 1);
}

#[test]
fn config_names_the_configuration() {
    let project = Project::new(&[
        (
            "ci/strict.toml",
            "default-catalog = 'TPCH'\ndefault-schema = 'tiny'",
        ),
        ("q.sql", "SELECT nme FROM nation"),
    ]);
    assert_eq!(
        findings(&project, &["--config", "ci/strict.toml"]),
        ["q.sql:1:8 column-not-found"]
    );
    assert_fails(
        &project.run(&["check", "ci", "--config", "gone.toml"]),
        "gone.toml: no such file",
    );
}

#[test]
fn ddl_applies_in_path_order_wherever_it_is() {
    let project = Project::new(&[
        (".gitignore", "migrations"),
        ("migrations/V2.ddl", "CREATE TABLE c.s.t (a bigint)"),
        (
            "migrations/V10.ddl",
            "ALTER TABLE c.s.t RENAME COLUMN a TO b",
        ),
        (
            "app/sql-lsp.toml",
            "[schema]\nddl = ['../migrations/*.ddl']\ncomplete = ['c']",
        ),
        (
            "app/q.sql",
            "SELECT b, a FROM c.s.t;\nSELECT b FROM c.s.other",
        ),
    ]);
    let expected = [
        "app/q.sql:1:11 column-not-found",
        "app/q.sql:2:19 table-not-found",
    ];
    assert_eq!(findings(&project, &["--select", "errors"]), expected);
    project.write("migrations/V11.ddl", [0; 8]);
    assert_fails(&project.run(&["check"]), "V11.ddl: it is a binary file");
}

#[test]
fn plugin_functions_have_their_declared_types() {
    let project = Project::new(&[
        (
            "sql-lsp.toml",
            "[schema]\nfunctions = ['geohash(double, double) -> varchar']",
        ),
        ("q.sql", "SELECT geohash(1, 2)"),
    ]);
    assert_eq!(
        project.json(&["explain", "q.sql"])[0]["columns"][0]["type"],
        "varchar"
    );
}

#[test]
fn rules_are_set_by_path() {
    let config = "[lint]\nselect = ['null-comparison']\nseverity.null-comparison = 'info'\n\
        [[lint.overrides]]\npaths = ['old']\nseverity.correctness = 'hint'\n\
        [[lint.overrides]]\npaths = ['**/*.gen.sql']\nignore = ['null-comparison']";
    let project = Project::new(&[("sql-lsp.toml", config)]);
    ["new.sql", "old/a/q.sql", "old/q.gen.sql"]
        .iter()
        .for_each(|path| project.write(path, "SELECT 1 = NULL"));
    let entries = project.json(&["check"]);
    assert_eq!(
        entries
            .iter()
            .map(|entry| &entry["severity"])
            .collect::<Vec<_>>(),
        ["info", "hint"]
    );
}

#[test]
fn catalog_dir_lists_every_catalog() {
    let project = Project::new(&[
        ("sql-lsp.toml", "schema.catalog-dir = 'etc'"),
        ("etc/pg.properties", "connector.name=postgresql"),
        ("q.sql", "SELECT a FROM pg.s.t;\nSELECT a FROM other.s.t"),
    ]);
    assert_eq!(
        findings(&project, &["--select", "errors"]),
        ["q.sql:2:15 catalog-not-found"]
    );
    project.write("etc/pg.properties", "connection-user=me");
    assert_fails(
        &project.run(&["check"]),
        "pg.properties: it sets no `connector.name`",
    );
}

#[test]
fn a_property_from_the_environment_is_checked_if_it_is_set() {
    let project = Project::new(&[
        ("sql-lsp.toml", "schema.catalog-dir = 'etc'"),
        (
            "etc/pg.properties",
            "connector.name=postgresql\ndomain-compaction-threshold=${ENV:SQL_LSP_TEST_MOST}",
        ),
    ]);
    let with = |value| {
        Output::of(
            project.command(&["check"]).env("SQL_LSP_TEST_MOST", value),
            "",
        )
    };
    assert_eq!([project.run(&["check"]).code, with("5").code], [0, 0]);
    assert_fails(
        &with("many"),
        "pg.properties:2:1: `domain-compaction-threshold` must be a whole number",
    );
}

#[test]
fn no_error_shows_a_secret() {
    let from_folder = "schema.catalog-dir = 'etc'";
    let cases = [
        (
            "[catalogs.pg]\nproperties = { connection-password = 'hunter2 }",
            "",
        ),
        (
            "[catalogs.pg]\nproperties = 'connection-password=hunter2'",
            "",
        ),
        ("[catalogs.pg]\npassword = 'hunter2'", ""),
        ("[catalogs]\npg = 'jdbc:postgresql://me:hunter2@db'", ""),
        (
            from_folder,
            "connector.name=postgresql\nconnection-password=hunter2\\uZZ",
        ),
        (
            from_folder,
            "connector.name=postgresql\\\nconnection-password=hunter2",
        ),
        (
            from_folder,
            "connector.name=postgresql\ndomain-compaction-threshold=hunter2",
        ),
    ];
    for (config, properties) in cases {
        let output = Project::new(&[("sql-lsp.toml", config), ("etc/pg.properties", properties)])
            .run(&["check"]);
        assert!(
            output.code == 2 && !format!("{output:?}").contains("hunter2"),
            "{output:?}"
        );
    }
}
