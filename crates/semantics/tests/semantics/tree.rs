//! The shape of the resolved tree, and the lineage read from it.

use expect_test::{Expect, expect};
use sql_lsp_semantics::testing::TestProject;
use sql_lsp_semantics::tree::Lineage;

fn project() -> TestProject {
    let mut project = TestProject::new();
    project.add_ddl("CREATE TABLE iceberg.s.t (a bigint, b integer); CREATE TABLE iceberg.s.u (a bigint, c varchar)");
    project
}

fn check(sql: &str, expected: Expect) {
    let project = project();
    let analysis = project.analyze(&format!("USE iceberg.s; {sql}"));
    assert_eq!(
        (&analysis.diagnostics[..], analysis.tree.validate()),
        (&[][..], Ok(()))
    );
    expected.assert_eq(&analysis.tree.to_string());
}

#[test]
fn aggregates_and_windows_get_scans_of_their_own() {
    check(
        "SELECT b + 1, rank() OVER (ORDER BY sum(a)) FROM t WHERE a > 1 GROUP BY b + 1 LIMIT 3",
        expect![[r#"
            Query
              Limit 3 [#5, #6]
                Project [#5, #6]
                  #5 := #7: integer
                  #6 := #9: bigint not null
                  Window [#7, #8, #9]
                    #9 := rank() over: bigint not null
                      #8: bigint
                    Aggregate by (#7) [#7, #8]
                      #7 := +: integer
                        b#1: integer
                        1: integer not null
                      #8 := sum(bigint): bigint
                        a#0: bigint
                      Filter [a#0, b#1, $partition#2, $path#3, $file_modified_time#4]
                        >: boolean
                          a#0: bigint
                          ImplicitCast: bigint not null
                            1: integer not null
                        Table iceberg.s.t [a#0, b#1, $partition#2, $path#3, $file_modified_time#4]
        "#]],
    );
}

#[test]
fn a_subquery_lists_its_outer_columns() {
    check(
        "SELECT a FROM t WHERE b IN (SELECT a FROM u WHERE u.a = t.a)",
        expect![[r#"
            Query
              Project [a#11]
                a#11 := a#0: bigint
                Filter [a#0, b#1, $partition#2, $path#3, $file_modified_time#4]
                  Subquery In { negated: false } using [a#0]: boolean
                    ImplicitCast: bigint
                      b#1: integer
                    Project [a#10]
                      a#10 := a#5: bigint
                      Filter [a#5, c#6, $partition#7, $path#8, $file_modified_time#9]
                        =: boolean
                          a#5: bigint
                          a#0: bigint
                        Table iceberg.s.u [a#5, c#6, $partition#7, $path#8, $file_modified_time#9]
                  Table iceberg.s.t [a#0, b#1, $partition#2, $path#3, $file_modified_time#4]
        "#]],
    );
}

#[test]
fn writes_are_resolved() {
    check(
        "MERGE INTO t USING u ON t.a = u.a WHEN MATCHED THEN UPDATE SET a = b",
        expect![[r#"
            Merge iceberg.s.t
              When Update
                a := ImplicitCast: bigint
                  b#1: integer
              RightJoin [a#0, b#1, $partition#2, $path#3, $file_modified_time#4, a#5, c#6, $partition#7, $path#8, $file_modified_time#9]
                =: boolean
                  a#0: bigint
                  a#5: bigint
                Table iceberg.s.t [a#0, b#1, $partition#2, $path#3, $file_modified_time#4]
                Table iceberg.s.u [a#5, c#6, $partition#7, $path#8, $file_modified_time#9]
        "#]],
    );
}

#[test]
fn lineage_follows_values_and_not_filters() {
    let project = project();
    let sql = "USE iceberg.s;
        WITH w AS (SELECT a + b AS total, c FROM t JOIN u USING (a) WHERE c > '' UNION ALL SELECT b, 'x' FROM t)
        SELECT total, (SELECT max(c) FROM u), count(*) OVER (), x FROM w, open.table_a, open.table_b";
    let tree = &project.analyze(sql).tree;
    let mut lineage = Lineage::new(tree);
    let mut sources = |column| {
        lineage.sources(column).map(|it| {
            it.iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(" ")
        })
    };
    let found: Vec<_> = tree[tree.output().unwrap()]
        .columns
        .iter()
        .map(|column| sources(*column))
        .collect();
    assert_eq!(
        found,
        [
            Some("iceberg.s.t.a iceberg.s.t.b".into()),
            Some("iceberg.s.u.c".into()),
            Some(String::new()),
            None
        ]
    );
}
