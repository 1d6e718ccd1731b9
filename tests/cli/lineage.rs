//! `sql-lsp lineage`.

use expect_test::expect;

use super::assert_fails;
use crate::support::{Output, Project};

fn in_lakehouse(arguments: &[&str]) -> Output {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../corpus/lakehouse");
    let mut output = Output::of(
        Project::new(&[])
            .command(&[&["lineage"], arguments].concat())
            .current_dir(folder),
        "",
    );
    output.stdout = output.stdout.replace('\\', "/");
    output
}

#[test]
fn prints_a_tree_in_both_directions() {
    expect![[r#"
        iceberg.shop.order_lines.amount

        upstream
        ├─ iceberg.shop.order_items.quantity  [value]  schema/004_order_channels.sql:3
        ├─ iceberg.shop.order_items.unit_price  [value]  schema/004_order_channels.sql:3
        ├─ iceberg.shop.order_items.order_id  [join]  schema/004_order_channels.sql:3
        ├─ iceberg.shop.order_items.sku  [join]  schema/004_order_channels.sql:3
        ├─ iceberg.shop.orders.order_id  [join]  schema/004_order_channels.sql:3
        ├─ iceberg.shop.orders.status  [filter]  schema/004_order_channels.sql:3
        └─ iceberg.shop.products.sku  [join]  schema/004_order_channels.sql:3

        downstream
        └─ iceberg.shop.daily_sales.revenue  [value]  etl/load_daily_sales.sql:4
           └─ queries/finance/category_ranking.sql:1  [value, sort]
    "#]]
    .assert_eq(&in_lakehouse(&["iceberg.shop.order_lines.amount"]).stdout);
    expect![[r#"
        iceberg.shop.daily_sales

        upstream
        └─ iceberg.shop.order_lines  [value, filter, group]  etl/load_daily_sales.sql:4
           ├─ iceberg.shop.order_items  [value, join]  schema/004_order_channels.sql:3
           ├─ iceberg.shop.orders  [value, filter, join]  schema/004_order_channels.sql:3
           └─ iceberg.shop.products  [value, join]  schema/004_order_channels.sql:3
    "#]]
    .assert_eq(&in_lakehouse(&["daily_sales", "--upstream"]).stdout);
    assert_fails(&in_lakehouse(&["orders.statu"]), "did you mean `status`?");
}

#[test]
fn json_has_the_edges() {
    let project = Project::new(&[(
        "v.sql",
        "CREATE VIEW v AS SELECT a AS b FROM t WHERE a > 0;\nSELECT b FROM v, u, w WHERE c",
    )]);
    expect![[r#"
        {"kind":"column","name":"t.a","upstream":[],"downstream":[{"from":{"kind":"column","name":"t.a"},"to":{"kind":"column","name":"v.b"},"uses":["value"],"statements":[{"path":"v.sql","line":1}]},{"from":{"kind":"column","name":"t.a"},"to":{"kind":"table","name":"v"},"uses":["filter"],"statements":[{"path":"v.sql","line":1}]},{"from":{"kind":"column","name":"v.b"},"to":{"kind":"query","name":"v.sql:2"},"uses":["value"],"statements":[{"path":"v.sql","line":2}]},{"from":{"kind":"table","name":"v"},"to":{"kind":"query","name":"v.sql:2"},"uses":["value"],"statements":[{"path":"v.sql","line":2}]}],"incomplete":[{"path":"v.sql","line":2}]}
    "#]].assert_eq(&project.run(&["lineage", "t.a", "--output-format", "json"]).stdout);
}

#[test]
fn names_stay_text_in_diagrams() {
    let project = Project::new(&[(
        "v.sql",
        "CREATE VIEW v AS SELECT a AS \"<b>\"\"]; *x* \\ &lt;\n\" FROM t WHERE a > 0",
    )]);
    let show = |format| {
        project
            .run(&["lineage", "t.a", "--output-format", format])
            .stdout
    };
    expect![[r#"
        flowchart LR
            n0["t.a"]
            n1["v#46;#60;b#62;#34;#93;#59;#32;#42;x#42;#32;#92;#32;#38;lt#59;#9226;"]
            n2[("v")]
            n0 -->|value| n1
            n0 -.->|filter| n2
            style n0 stroke-width:3px
    "#]]
    .assert_eq(&show("mermaid"));
    expect![[r#"
        digraph lineage {
            rankdir=LR;
            n0 [label="t.a", shape=box, penwidth=3];
            n1 [label="v.<b>\"]; *x* \\ &amp;lt;␊", shape=box];
            n2 [label="v", shape=cylinder];
            n0 -> n1 [label="value"];
            n0 -> n2 [label="filter", style=dashed];
        }
    "#]]
    .assert_eq(&show("dot"));
    expect![[r#"
        t.a

        upstream
        └─ nothing

        downstream
        ├─ v.<b>"]; *x* \ &lt;␊  [value]  v.sql:1
        └─ v  [filter]  v.sql:1
    "#]]
    .assert_eq(&show("text"));
}

#[test]
fn open_lineage_gives_each_columns_inputs() {
    let project = Project::new(&[("v.sql", "CREATE VIEW h.s.v AS SELECT a + 1 AS b FROM h.s.t")]);
    let datasets = project
        .run(&["lineage", "h.s.v", "--output-format", "openlineage"])
        .json();
    let inputs = &datasets[1]["facets"]["columnLineage"]["fields"]["b"]["inputFields"];
    assert_eq!(
        *inputs,
        serde_json::json!([{"namespace": "trino", "name": "h.s.t", "field": "a"}])
    );
}

#[test]
fn a_field_is_followed_through_whole_rows_and_new_ones() {
    let sql = "CREATE TABLE c.s.clicks (device row(os varchar, ip varchar));
        CREATE VIEW c.s.whole AS SELECT device AS gadget FROM c.s.clicks WHERE device.os <> '';
        CREATE VIEW c.s.built AS SELECT CAST(ROW(gadget.ip, gadget.os) AS row(a varchar, b varchar)) AS r FROM c.s.whole;
        CREATE VIEW c.s.last AS SELECT r.a AS address, upper(r.b) AS system FROM c.s.built";
    let project = Project::new(&[("q.sql", sql)]);
    let down = project
        .run(&["lineage", "c.s.clicks.device.ip", "--downstream"])
        .stdout;
    let up = project
        .run(&["lineage", "c.s.last.system", "--upstream"])
        .stdout;
    expect_test::expect![[r#"
        c.s.clicks.device.ip

        downstream
        └─ c.s.whole.gadget.ip  [value]  q.sql:2
           └─ c.s.built.r.a  [value]  q.sql:3
              └─ c.s.last.address  [value]  q.sql:4
        c.s.last.system

        upstream
        └─ c.s.built.r.b  [value]  q.sql:4
           └─ c.s.whole.gadget.os  [value]  q.sql:3
              └─ c.s.clicks.device.os  [value, filter]  q.sql:2
    "#]]
    .assert_eq(&(down + &up));
    super::assert_fails(
        &project.run(&["lineage", "c.s.clicks.device.mac"]),
        "has no field `mac`",
    );
}
