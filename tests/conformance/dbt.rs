//! Real dbt builds `corpus/dbt-shop` and compiles `corpus/dbt-corners`. `SQL_LSP_DBT` names a `dbt` that has the Trino adapter.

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
    dbt_in(project.root(), &[command, "--target-path", "built"]);
}

fn dbt_in(folder: &Path, arguments: &[&str]) {
    let url = std::env::var("TRINO_URL").expect("TRINO_URL names a running Trino");
    let (host, port) = url
        .trim_start_matches("http://")
        .trim_end_matches('/')
        .split_once(':')
        .expect("host:port");
    let mut dbt = Command::new(std::env::var("SQL_LSP_DBT").expect("SQL_LSP_DBT names dbt"));
    dbt.args(arguments)
        .args(["--profiles-dir", "."])
        .current_dir(folder);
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
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../corpus/dbt-shop");
    let project = Project::new(&[]);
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

#[test]
#[ignore = "needs Trino and dbt"]
fn rare_settings_are_read_as_dbt_reads_them() {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../corpus/dbt-corners");
    let project = Project::new(&[(".git", "")]);
    for path in files_under(&corpus) {
        project.write(
            path.strip_prefix(&corpus).unwrap().to_str().unwrap(),
            std::fs::read(&path).unwrap(),
        );
    }
    dbt_in(&project.path("shop"), &["deps"]);
    for options in [
        &["--target", "dev"][..],
        &[
            "--target",
            "prod",
            "--vars",
            "{measure: custkey, with_keys: no}",
        ],
    ] {
        dbt_in(
            &project.path("shop"),
            &[&["compile", "--no-populate-cache"], options].concat(),
        );
        let checked =
            project.run(&[&["check", "--select", "errors,template-error"], options].concat());
        assert_eq!(checked.code, 0, "{checked:?}");

        let compiled = project.path("shop/built/compiled/shop/sql");
        let mut models: Vec<String> = files_under(&compiled)
            .iter()
            .map(|it| it.file_name().unwrap().display().to_string())
            .collect();
        models.sort();
        assert_eq!(
            models,
            ["daily.sql", "orders.sql", "pages.sql", "report.sql"]
        );
        for model in models {
            let ours = project
                .run(
                    &[
                        &["tree", "--rendered", &format!("shop/sql/{model}")],
                        options,
                    ]
                    .concat(),
                )
                .stdout;
            let theirs = std::fs::read_to_string(compiled.join(&model)).unwrap();
            let ours = ours
                .split("-- variant ")
                .nth(1)
                .unwrap()
                .split_once('\n')
                .unwrap()
                .1;
            // Only a run has batches: `dbt compile` leaves the filter of a microbatch model out.
            let unfiltered = ours.replace("(select * from ", "");
            let ours = if model == "daily.sql" {
                unfiltered.split(" where orderdate").next().unwrap()
            } else {
                ours
            };
            assert_eq!(ours.trim(), theirs.trim(), "{model} with {options:?}");
        }
    }
}
