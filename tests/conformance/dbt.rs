//! Real dbt builds `corpus/dbt-shop`. `SQL_LSP_DBT` names a `dbt` that has the Trino adapter.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Output, Project, trino};

const SCHEMAS: [&str; 2] = ["dbt_shop", "dbt_shop_marts"];

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files_under(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

fn dbt(project: &Project, command: &str) {
    let url = std::env::var("TRINO_URL").expect("TRINO_URL names a running Trino");
    let (host, port) = url
        .trim_start_matches("http://")
        .trim_end_matches('/')
        .split_once(':')
        .expect("host:port");
    let mut dbt = Command::new(std::env::var("SQL_LSP_DBT").expect("SQL_LSP_DBT names dbt"));
    dbt.args([command, "--profiles-dir", ".", "--target-path", "built"])
        .current_dir(project.root());
    dbt.envs([
        ("TRINO_HOST", host),
        ("TRINO_PORT", port),
        ("DBT_SEND_ANONYMOUS_USAGE_STATS", "false"),
    ]);
    let output = Output::of(&mut dbt, "");
    assert_eq!(output.code, 0, "{}{}", output.stdout, output.stderr);
}

fn drop_schemas() {
    for schema in SCHEMAS {
        trino::run(
            &format!("DROP SCHEMA IF EXISTS iceberg.{schema} CASCADE"),
            "tpch.tiny",
        )
        .unwrap();
    }
}

/// The first variant for a full build, and the last for an incremental one.
fn assert_renders_as_compiled(project: &Project, model: &str, is_incremental: bool) {
    let rendered = project.run(&["tree", "--rendered", model]).stdout;
    let mut variants = rendered
        .split("-- variant ")
        .skip(1)
        .map(|it| it.split_once('\n').unwrap().1.trim());
    let ours = if is_incremental {
        variants.last()
    } else {
        variants.next()
    };
    assert_eq!(
        ours,
        Some(project.read(&format!("built/compiled/shop/{model}")).trim()),
        "{model}"
    );
}

#[test]
#[ignore = "needs Trino and dbt"]
fn rendered_sql_and_column_types_are_dbts() {
    let (corpus, project) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../corpus/dbt-shop"),
        Project::new(&[]),
    );
    let mut models = Vec::new();
    for path in files_under(&corpus) {
        let name = path
            .strip_prefix(&corpus)
            .unwrap()
            .to_str()
            .unwrap()
            .replace('\\', "/");
        project.write(&name, std::fs::read(&path).unwrap());
        models.extend((name.starts_with("models/") && name.ends_with(".sql")).then_some(name));
    }
    assert_eq!(
        project
            .run(&["check", "--select", "errors,template-error"])
            .code,
        0
    );
    drop_schemas();
    dbt(&project, "build");
    models
        .iter()
        .for_each(|model| assert_renders_as_compiled(&project, model, false));

    for name in models
        .iter()
        .map(|model| model.rsplit(['/', '.']).nth(1).unwrap())
        .chain(["segments"])
    {
        project.write(
            "analyses/all.sql",
            format!("select * from {{{{ ref('{name}') }}}}"),
        );
        let text = |value: &serde_json::Value| value.as_str().unwrap_or("unknown").to_owned();
        let explained = project.json(&["explain", "analyses/all.sql"]);
        let columns = explained[0]["columns"]
            .as_array()
            .unwrap_or_else(|| panic!("{name} is open"));
        let ours: Vec<_> = columns
            .iter()
            .map(|column| (text(&column["name"]), text(&column["type"])))
            .collect();
        let sql = project
            .run(&["tree", "--rendered", "analyses/all.sql"])
            .stdout
            + "LIMIT 0";
        assert_eq!(
            ours,
            trino::run(&sql, "tpch.tiny").unwrap().columns,
            "{name}"
        );
    }

    dbt(&project, "compile");
    models
        .iter()
        .for_each(|model| assert_renders_as_compiled(&project, model, true));
    drop_schemas();
}
