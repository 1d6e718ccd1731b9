//! `sql-lsp rename`.

use expect_test::expect;

use super::assert_fails;
use crate::support::Project;

const CONFIG: &str = "default-catalog = 'lake'\ndefault-schema = 'shop'\n[catalogs.lake]\nconnector = 'iceberg'\n";
const SCHEMA: &str = "CREATE TABLE orders (id bigint, ts date) WITH (partitioning = ARRAY['month(ts)']);\n\
                      CREATE VIEW recent AS SELECT id, ts FROM orders;\n";
const QUERY: &str = "SELECT ts FROM recent\r\n";

fn shop() -> Project {
    Project::new(&[("sql-lsp.toml", CONFIG), ("schema.sql", SCHEMA), ("reports/q.sql", QUERY)])
}

#[test]
fn keeps_output_names_and_prints_what_to_run() {
    let project = shop();
    let output = project.run(&["rename", "column", "lake.shop.orders.ts", "placed_on"]);
    assert_eq!((output.code, &*output.stderr), (0, "1 file changed.\n"));
    expect![[r#"
        ALTER TABLE lake.shop.orders RENAME COLUMN ts TO placed_on;
        -- Create the view lake.shop.recent again, from schema.sql
    "#]]
    .assert_eq(&output.stdout);
    expect![[r#"
        CREATE TABLE orders (id bigint, placed_on date) WITH (partitioning = ARRAY['month(placed_on)']);
        CREATE VIEW recent AS SELECT id, placed_on AS ts FROM orders;
    "#]]
    .assert_eq(&project.read("schema.sql"));
    assert_eq!(project.read("reports/q.sql"), QUERY);
    assert_eq!(project.run(&["rename", "column", "orders.placed_on", "ts"]).code, 0);
    assert_eq!(project.read("schema.sql"), SCHEMA);
}

#[test]
fn follows_downstream_on_request() {
    let project = shop();
    assert_eq!(project.run(&["rename", "column", "--downstream", "orders.ts", "placed_on"]).code, 0);
    assert_eq!(project.read("schema.sql"), SCHEMA.replace("ts", "placed_on"));
    assert_eq!(project.read("reports/q.sql"), "SELECT placed_on FROM recent\r\n");
}

#[test]
fn a_diff_writes_nothing_and_is_alone_on_standard_output() {
    let project = shop();
    let output = project.run(&["rename", "table", "orders", "order", "--diff"]);
    expect![[r#"
        --- schema.sql
        +++ schema.sql
        @@ -1,2 +1,2 @@
        -CREATE TABLE orders (id bigint, ts date) WITH (partitioning = ARRAY['month(ts)']);
        -CREATE VIEW recent AS SELECT id, ts FROM orders;
        +CREATE TABLE "order" (id bigint, ts date) WITH (partitioning = ARRAY['month(ts)']);
        +CREATE VIEW recent AS SELECT id, ts FROM "order";
    "#]]
    .assert_eq(&output.stdout);
    expect![[r#"
        1 file would change.
        ALTER TABLE lake.shop.orders RENAME TO lake.shop."order";
        -- Create the view lake.shop.recent again, from schema.sql
    "#]]
    .assert_eq(&output.stderr);
    assert_eq!((output.code, &*project.read("schema.sql")), (0, SCHEMA));
}

#[test]
fn lists_doubts_and_files_outside_the_paths() {
    let project = shop();
    project.write("reports/dynamic.sql", "SELECT 1;\nEXECUTE IMMEDIATE 'TABLE recent'");
    let output = project.run(&["rename", "table", "recent", "latest", "reports"]);
    expect![[r#"
        warning: schema.sql: it needs the rename too, but is outside the paths given
        warning: reports/dynamic.sql:2: the name is in a string
        1 file changed.
    "#]]
    .assert_eq(&output.stderr);
    assert_eq!((output.code, &*project.read("schema.sql")), (1, SCHEMA));
    assert_eq!(project.read("reports/q.sql"), "SELECT ts FROM latest\r\n");
}

#[test]
fn a_refusal_changes_nothing() {
    let project = shop();
    project.write("reports/join.sql", "SELECT name FROM orders, tpch.tiny.nation");
    let rename = |name, new| project.run(&["rename", "column", name, new]);
    assert_fails(&rename("orders.ts", "ID"), "`lake.shop.orders.id` already exists");
    assert_fails(&rename("orders.ts", "name"), "it would break reports/join.sql:1");
    assert_fails(&rename("orders.ts", "orders.day"), "the new name has one part");
    assert_fails(&rename("ordrs.ts", "day"), "did you mean `lake.shop.orders`?");
    project.write("reports/binary.sql", [0, 1, 2, 0, 0, 0, 255, 0, 0]);
    assert_fails(&rename("orders.ts", "day"), "no file was changed");
    assert_eq!(project.read("schema.sql"), SCHEMA);
}

#[test]
fn works_without_a_schema_and_on_standard_input() {
    let project = Project::new(&[("a.sql", "SELECT x FROM t; SELECT x FROM u; SELECT x FROM c.s.t")]);
    let output = project.run(&["rename", "column", "t.x", "y"]);
    assert_eq!(project.read("a.sql"), "SELECT y AS x FROM t; SELECT x FROM u; SELECT x FROM c.s.t");
    expect![[r#"
        warning: a.sql:1: it may be this table, but its catalog or schema is not known
        1 file changed.
    "#]]
    .assert_eq(&output.stderr);
    assert_eq!(project.run_with_stdin(&["rename", "table", "v", "w", "-"], "TABLE v").stdout, "TABLE w");
}
