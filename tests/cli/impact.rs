//! `impact` and `check --since`, which compare with a git revision.

use std::process::Command;

use super::{assert_fails, findings};
use crate::support::Project;

const SCHEMA: &str = "CREATE TABLE h.s.orders (id bigint, status varchar, total double, device row(os varchar, ip varchar));";
const PAID: &str = "CREATE VIEW h.s.paid AS SELECT o.id, o.total * 100 AS cents FROM h.s.orders o WHERE o.status = 'paid';";
const SPEND: &str =
    "CREATE VIEW h.s.spend AS SELECT count(id) AS orders, sum(cents) AS spent FROM h.s.paid;";

fn git(project: &Project, arguments: &[&str]) {
    let identity = [
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.com",
        "-c",
        "commit.gpgsign=false",
    ];
    let output = Command::new("git")
        .args(identity)
        .args(arguments)
        .current_dir(project.root())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
}

fn commit(project: &Project) {
    git(project, &["add", "--all"]);
    git(project, &["commit", "--no-verify", "--message", "Change"]);
}

fn committed(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    git(&project, &["init", "--initial-branch", "main"]);
    commit(&project);
    project
}

fn shop() -> Project {
    committed(&[
        ("schema.sql", SCHEMA),
        ("paid.sql", PAID),
        ("spend.sql", SPEND),
    ])
}

fn edit(project: &Project, path: &str, old: &str, new: &str) {
    assert!(project.read(path).contains(old));
    project.write(path, project.read(path).replace(old, new));
}

/// Each change as `OBJECT CHANGE [BROKEN PLACES] [WHAT IT AFFECTS]`.
fn impact(project: &Project, arguments: &[&str]) -> Vec<String> {
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let line = |entry: &serde_json::Value| {
        let breaks = entry["breaks"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| format!("{}:{}", text(&it["path"]), it["start"]["line"]));
        let affects: Vec<_> = entry["affects"]
            .as_array()
            .unwrap()
            .iter()
            .map(text)
            .collect();
        format!(
            "{} {} [{}] [{}]",
            text(&entry["object"]),
            text(&entry["change"]),
            breaks.collect::<Vec<_>>().join(" "),
            affects.join(" ")
        )
    };
    project
        .json(&[&["impact", "main"], arguments].concat())
        .iter()
        .map(line)
        .collect()
}

#[test]
fn a_removed_column_breaks_its_reader_and_affects_what_is_computed_from_it() {
    let project = shop();
    edit(&project, "schema.sql", " total double,", "");
    assert_eq!(
        impact(&project, &[]),
        ["h.s.orders.total removed [paid.sql:1] [h.s.paid.cents h.s.spend.spent]"]
    );
    assert_eq!(project.run(&["impact", "main"]).code, 1);
}

#[test]
fn layout_comments_and_aliases_are_no_change() {
    let project = shop();
    project.write("paid.sql", "create view h.s.paid as -- paid\nwith x as (select * from h.s.orders) select id, (total*100) cents from x where status='paid'");
    assert_eq!(impact(&project, &[]), [""; 0]);
}

#[test]
fn an_edited_expression_affects_one_column_and_an_edited_filter_all() {
    let project = shop();
    project.write("paid.sql", PAID.replace("100", "119"));
    assert_eq!(
        impact(&project, &[]),
        ["h.s.paid.cents logic [] [h.s.spend.spent]"]
    );
    project.write("paid.sql", PAID.replace("'paid'", "'PAID'"));
    assert_eq!(
        impact(&project, &[]),
        ["h.s.paid logic [] [h.s.spend.orders h.s.spend.spent]"]
    );
}

#[test]
fn the_sides_of_a_self_join_are_told_apart() {
    let view = "CREATE VIEW h.s.v AS WITH c AS (SELECT id FROM h.s.orders) SELECT a.id FROM c a JOIN c b ON a.id < b.id";
    let project = committed(&[("schema.sql", SCHEMA), ("v.sql", view)]);
    edit(&project, "v.sql", "SELECT a.id", "SELECT b.id");
    assert_eq!(impact(&project, &[]), ["h.s.v.id logic [] []"]);
}

#[test]
fn a_removed_field_breaks_only_its_own_readers() {
    let queries = "SELECT device.os FROM h.s.orders;\nSELECT device.ip FROM h.s.orders;";
    let project = committed(&[("schema.sql", SCHEMA), ("q.sql", queries)]);
    edit(&project, "schema.sql", ", ip varchar", "");
    assert_eq!(
        impact(&project, &[]),
        ["h.s.orders.device.ip removed [q.sql:2] []"]
    );
}

#[test]
fn a_removed_view_breaks_its_readers() {
    let project = shop();
    project.write("paid.sql", "");
    assert_eq!(
        impact(&project, &[]),
        ["h.s.paid removed [spend.sql:1] [h.s.spend.orders h.s.spend.spent]"]
    );
}

#[test]
fn an_edited_macro_changes_the_models_that_call_it() {
    let project = committed(&[
        (
            "sql-lsp.toml",
            "default-catalog = 'l'\ndefault-schema = 'm'",
        ),
        ("dbt_project.yml", "name: shop"),
        (
            "macros/net.sql",
            "{% macro net(x) %}{{ x }} / 1.19e0{% endmacro %}",
        ),
        (
            "models/sales.sql",
            "select custkey, {{ net('totalprice') }} as net, {{ absent.f(1) }} as other from tpch.tiny.orders",
        ),
    ]);
    edit(&project, "models/sales.sql", "f(1)", "f(2)");
    assert_eq!(impact(&project, &[]), ["l.m.sales unknown [] []"]);
    edit(&project, "macros/net.sql", "1.19", "1.07");
    assert_eq!(impact(&project, &[]), ["l.m.sales.net logic [] []"]);
}

#[test]
fn a_logged_query_breaks_only_if_it_ran_before() {
    let project = committed(&[("schema.sql", SCHEMA)]);
    edit(&project, "schema.sql", " total double,", "");
    project.write("log.csv", "query,catalog,schema\r\n\"SELECT\r\nnope FROM orders\",h,s\r\nSELECT total FROM orders,h,s\r\n");
    assert_eq!(
        impact(&project, &["--query-log", "log.csv"]),
        ["h.s.orders.total removed [log.csv:4] []"]
    );
}

#[test]
fn a_branch_answers_only_for_its_own_changes() {
    let project = shop();
    git(&project, &["branch", "feature"]);
    edit(
        &project,
        "schema.sql",
        "id bigint",
        "id bigint, coupon varchar",
    );
    commit(&project);
    git(&project, &["checkout", "feature"]);
    assert_eq!(impact(&project, &[]), [""; 0]);
}

#[test]
fn a_name_stays_text_in_markdown() {
    let project = shop();
    edit(
        &project,
        "schema.sql",
        "id bigint",
        "id bigint, \"a|`<b>\" varchar",
    );
    let comment = project
        .run(&["impact", "main", "--output-format", "markdown"])
        .stdout;
    assert!(
        comment.contains("| `` h.s.orders.a\\|`<b> `` | added |"),
        "{comment}"
    );
}

#[test]
fn a_bad_revision_or_no_repository_fails() {
    assert_fails(
        &shop().run(&["impact", "mian"]),
        "git has no revision `mian`",
    );
    assert_fails(
        &shop().run(&["check", "--since=--all"]),
        "git has no revision",
    );
    assert_fails(
        &Project::new(&[]).run(&["impact", "main"]),
        "no git repository",
    );
}

#[test]
fn since_reports_a_new_error_in_an_untouched_file_and_no_old_finding_of_a_moved_one() {
    let old = "SELECT id FROM h.s.orders WHERE status = NULL;";
    let project = committed(&[("schema.sql", SCHEMA), ("paid.sql", PAID), ("old.sql", old)]);
    git(&project, &["mv", "old.sql", "moved.sql"]);
    edit(&project, "schema.sql", " total double,", "");
    assert_eq!(
        findings(&project, &["--since", "main"]),
        ["paid.sql:1:40 column-not-found"]
    );
}

#[test]
fn an_edited_query_or_view_says_what_it_read_and_now_reads() {
    let config = "catalogs.h.connector = 'hive'\nstatistics.'h.s.hits' = { rows = 1000, distinct = { dt = 100 } }";
    let query = "SELECT id FROM h.s.hits WHERE dt = DATE '2025-03-01'";
    let project = committed(&[
        ("sql-lsp.toml", config),
        (
            "schema.sql",
            "CREATE TABLE h.s.hits (id bigint, dt date) WITH (partitioned_by = ARRAY['dt'])",
        ),
        ("q.sql", query),
        ("same.sql", query),
        ("view.sql", &format!("CREATE VIEW h.s.day AS {query}")),
    ]);
    for path in ["q.sql", "view.sql"] {
        edit(&project, path, "dt = DATE '2025-03-01'", "id > 0");
    }
    let found = project.json(&["impact", "HEAD"]);
    let rows = |it: &serde_json::Value| {
        format!(
            "{} {} {}",
            it["object"], it["reads"]["before"]["rows"], it["reads"]["after"]["rows"]
        )
    };
    assert_eq!(
        found.iter().map(rows).collect::<Vec<_>>(),
        ["\"h.s.day\" 10 1000", "\"q.sql\" 10 1000"]
    );
}

#[test]
fn a_name_that_falls_to_an_outer_query_breaks() {
    let project = shop();
    project.write(
        "q.sql",
        "SELECT 1 FROM h.s.orders WHERE id IN (SELECT id FROM h.s.paid)",
    );
    commit(&project);
    edit(&project, "paid.sql", "o.id, ", "");
    let output = project.run(&["impact", "HEAD"]);
    assert!(
        output
            .stdout
            .contains("breaks q.sql:1:46: `id` is gone from `h.s.paid`"),
        "{output:?}"
    );
}
