use expect_test::expect;

use super::*;
use crate::testing::Fixture;

fn renamed(text: &str, new_name: &str) -> String {
    let fixture = Fixture::new(text);
    match rename(fixture.db(), fixture.file, fixture.offset, new_name) {
        Ok(changes) => fixture.edited(changes.iter().flat_map(|it| {
            it.edits
                .iter()
                .map(|edit| (it.file, edit.range, &*edit.text))
        })),
        Err(error) => error.to_string(),
    }
}

/// Each `@` is the name `old`, and must become `new`. Any other `old` must stay.
#[track_caller]
fn check(text: &str) {
    assert_eq!(
        renamed(&text.replace('@', "old"), "new"),
        text.replace("$0", "").replace('@', "new")
    );
}

#[test]
fn renames_local_names() {
    check("SELECT @.name, @.* FROM nation $0@ WHERE EXISTS (SELECT old.name FROM region old)");
    check("WITH $0@ AS (SELECT 1 AS x) SELECT @.x FROM @, @ AS b");
    check(
        "WITH RECURSIVE c($0@) AS (SELECT 1 UNION ALL SELECT @ + 1 FROM c WHERE @ < 3) SELECT @ FROM c",
    );
    check("SELECT @ FROM (SELECT 1 AS $0@ UNION SELECT 2 AS old) GROUP BY @ ORDER BY @");
    check("SELECT @ FROM (SELECT 1 AS $0@ UNION SELECT * FROM unknown_schema.t)");
    check("SELECT sum(1) OVER $0@, sum(2) OVER (@ ROWS 1 PRECEDING) WINDOW @ AS ()");
    check("SELECT transform(ARRAY[1], @ -> $0@ + 1), transform(ARRAY[1], old -> old)");
    check("WITH FUNCTION @(old int) RETURNS int RETURN old SELECT $0@(1)");
}

#[test]
fn renames_a_column_through_ddl_stars_and_views() {
    check(
        "CREATE TABLE iceberg.s.t (a int, $0@ date) WITH (partitioning = ARRAY['day(@)']);
             COMMENT ON COLUMN iceberg.s.t.@ IS 'old';
             CREATE TABLE iceberg.s.u (old date); CREATE TABLE iceberg.s.copy (LIKE iceberg.s.t);
             CREATE VIEW iceberg.s.v AS SELECT * FROM iceberg.s.t;
             CREATE VIEW iceberg.s.w AS SELECT @ AS old FROM iceberg.s.v\n---
             WITH c AS (SELECT v.* FROM iceberg.s.v) SELECT c.@, w.old, u.old FROM c, iceberg.s.w, iceberg.s.u\n---
             INSERT INTO iceberg.s.t (@) SELECT @ FROM iceberg.s.copy; UPDATE iceberg.s.t SET @ = @;
             SELECT @ FROM iceberg.s.t a FULL JOIN iceberg.s.v b USING (@)",
    );
    check("CREATE VIEW memory.s.v AS SELECT 1 AS @\n---\nSELECT $0@ FROM memory.s.v");
    check(
        "CREATE TABLE memory.s.a (@ int); ALTER TABLE memory.s.a RENAME TO b\n---\nSELECT $0@ FROM memory.s.b",
    );
}

#[test]
fn renames_tables_and_functions() {
    check(
        "CREATE TABLE memory.s.@ (old int)\n---\nUSE memory.s; SELECT @.old, s.@.old FROM s.$0@; DROP TABLE @",
    );
    check("CREATE FUNCTION memory.s.@() RETURNS int RETURN 1\n---\nSELECT $0@(), memory.s.@()");
}

#[test]
fn quotes_names_that_need_it() {
    assert_eq!(
        renamed("SELECT 1 AS $0a ORDER BY \"A\"", "from"),
        r#"SELECT 1 AS "from" ORDER BY "from""#
    );
    assert_eq!(
        renamed("SELECT 1 AS $0a", "x\"; --"),
        r#"SELECT 1 AS "x""; --""#
    );
    assert_eq!(
        renamed("SELECT 1 AS $0a", "\"x y\""),
        r#"SELECT 1 AS "x y""#
    );
    assert_eq!(
        renamed("SELECT 1 AS $0a", "\"x"),
        RenameError::InvalidName.to_string()
    );
}

#[test]
fn refuses_what_would_change_a_meaning() {
    let tables =
        "CREATE TABLE memory.s.t ($0a int, b int); CREATE TABLE memory.s.u (a int, c int)\n---\n";
    let refusals = [
        renamed(tables, "b"),
        renamed(
            &format!("{tables}SELECT c FROM memory.s.t, memory.s.u"),
            "c",
        ),
        renamed(
            &format!("{tables}SELECT (SELECT c FROM memory.s.t) FROM memory.s.u"),
            "c",
        ),
        renamed(
            &format!("{tables}SELECT nope FROM memory.s.t\nJOIN memory.s.u USING (a)"),
            "d",
        ),
        renamed("WITH $0c AS (SELECT 1) SELECT 1 FROM c, nation", "nation"),
        renamed(
            "CREATE TABLE memory.s.$0t (a int); CREATE TABLE memory.s.u (a int)",
            "U",
        ),
        renamed("SELECT $0name FROM nation", "title"),
        renamed("SEL$0ECT 1", "x"),
    ];
    expect![[r#"
            `memory.s.t.b` already exists
            it would break 1.sql:2: more than one column is called `c`
            a name at 1.sql:2 would come to mean something else
            1.sql:3 joins it by USING to a column of another table; write that join with ON first
            a name at 0.sql:1 would come to mean something else
            `memory.s.u` already exists
            `tpch.tiny.nation` is built into Trino
            there is no alias, column, table, window or declared function here"#]]
    .assert_eq(&refusals.join("\n"));
}

/// Runs a rename by full name. `@` is the name `old` and must become `new`; `«a|b»` is `a` before and `b` afterwards.
#[track_caller]
fn by_name(name: &str, outputs: Option<Outputs>, marked: &str) -> Result<String, String> {
    let side = |index: usize, word: &str| -> String {
        let pieces = marked.split(['«', '»']).enumerate();
        let pick = |(at, piece): (usize, &str)| {
            if at % 2 == 1 {
                piece.split('|').nth(index).unwrap()
            } else {
                piece
            }
            .replace('@', word)
        };
        pieces.map(pick).collect()
    };
    let fixture = Fixture::new(&side(0, "old"));
    let db = fixture.db();
    let project = fixture.file.project(fixture.db());
    let renaming = match outputs {
        Some(outputs) => rename_column(db, project, &fixture.files, name, "new", outputs),
        None => rename_table(db, project, &fixture.files, name, "new"),
    };
    let Renaming {
        changes,
        doubts,
        statements,
        warnings,
        stale_views,
        ..
    } = renaming.map_err(|it| it.to_string())?;
    let edits = changes.iter().flat_map(|it| {
        it.edits
            .iter()
            .map(|edit| (it.file, edit.range, &*edit.text))
    });
    assert_eq!(fixture.edited(edits), side(1, "new"));
    let doubts = doubts
        .iter()
        .map(|it| format!("{} {:?}", place(db, it.file, it.range.start()), it.reason));
    let views = stale_views.iter().map(|(view, _)| format!("stale {view}"));
    Ok(statements
        .into_iter()
        .chain(warnings)
        .chain(views)
        .chain(doubts)
        .collect::<Vec<_>>()
        .join("\n"))
}

const TABLES: &str = "CREATE TABLE iceberg.s.t (a int, @ int); CREATE TABLE iceberg.s.u (old int, b int)\n---\nUSE iceberg.s;";

#[track_caller]
fn check_kept(queries: &str) -> String {
    by_name(
        "iceberg.s.t.old",
        Some(Outputs::Keep),
        &format!("{TABLES}{queries}"),
    )
    .unwrap()
}

#[test]
fn results_keep_their_column_names() {
    check_kept(
        "select «OLD|new as OLD», (t.@)«| as old», @ + 1, @ AS x from t group by @ order by t.@",
    );
    check_kept(
        "SELECT @«| AS old» FROM t ORDER BY old; SELECT a FROM t ORDER BY @; SELECT old FROM u",
    );
    check_kept("WITH c AS (SELECT @ FROM t) SELECT @«| AS old» FROM c WHERE @ > 0");
    check_kept(
        "WITH c AS (SELECT * FROM t), d AS (SELECT @«| AS old» FROM c) SELECT * FROM d WHERE old > 0",
    );
    check_kept("SELECT @«| AS old» FROM t UNION SELECT @ FROM t UNION SELECT 1e0 ORDER BY old");
    check_kept(
        "INSERT INTO u (old) SELECT @ FROM t; INSERT INTO u SELECT * FROM t; SELECT @« AS new|» FROM t",
    );
    check_kept("SELECT «*|a, new AS old» FROM t; SELECT u.*, «t.*|t.a, t.new AS old» FROM t, u");
    check_kept("SELECT 1 FROM u WHERE EXISTS (SELECT * FROM t WHERE @ = u.old)");
}

#[test]
fn views_keep_their_columns_or_hand_the_new_name_on() {
    let kept = check_kept(
        "CREATE VIEW v AS SELECT @«| AS old» FROM t; CREATE VIEW w AS SELECT «*|a, new AS old» FROM t;
         CREATE TABLE c WITH (partitioning = ARRAY['old']) AS SELECT @«| AS old» FROM t; CREATE TABLE l (LIKE t)
         \n---\nSELECT v.old, w.old, c.old, l.@«| AS old» FROM iceberg.s.v, iceberg.s.w, iceberg.s.c, iceberg.s.l",
    );
    expect![[r#"
        ALTER TABLE iceberg.s.t RENAME COLUMN old TO new
        ALTER TABLE iceberg.s.l RENAME COLUMN old TO new
        stale iceberg.s.v
        stale iceberg.s.w"#]]
    .assert_eq(&kept);
    let queries = "CREATE VIEW v AS SELECT * FROM t; CREATE TABLE c AS SELECT @ FROM v\n---\nSELECT @ FROM iceberg.s.c";
    expect![[r#"
        ALTER TABLE iceberg.s.t RENAME COLUMN old TO new
        ALTER TABLE iceberg.s.c RENAME COLUMN old TO new
        stale iceberg.s.v"#]]
    .assert_eq(
        &by_name(
            "iceberg.s.t.old",
            Some(Outputs::Follow),
            &format!("{TABLES}{queries}"),
        )
        .unwrap(),
    );
}

#[test]
fn a_join_with_another_table_keeps_its_meaning() {
    check_kept("SELECT b FROM (SELECT @«| AS old» FROM t) JOIN u USING (old) WHERE old > 0");
    check_kept("SELECT «old|t.new AS old» FROM t JOIN u «USING (old)|ON t.new = u.old»");
    check_kept("SELECT «old|u.old» FROM u LEFT JOIN t x «USING (old)|ON u.old = x.new»");
    check_kept("SELECT b FROM (SELECT «*|a, new AS old» FROM t) JOIN u USING (old)");
    check_kept(
        "SELECT old FROM «t|(SELECT a, new AS old FROM t) t» JOIN u USING (old) JOIN u v USING (old)",
    );
    check_kept("SELECT @«| AS old» FROM t x FULL JOIN t y USING (@)");
    check(
        "CREATE TABLE memory.s.t ($0@ int)\n---\nSELECT 1 FROM (SELECT @ FROM memory.s.t) JOIN memory.s.t USING (@)",
    );
}

#[test]
fn a_views_column_is_renamed_where_the_view_names_it() {
    let views = [
        "SELECT old«| AS new» FROM t ORDER BY @",
        "SELECT a + 1 AS @ FROM u, (SELECT a FROM t) ORDER BY @",
        "WITH c AS (SELECT a AS @ FROM t) SELECT @ FROM c",
        "SELECT «*|a, old AS new» FROM t",
    ];
    for view in views {
        let text = format!(
            "CREATE TABLE iceberg.s.t (a int, old int); CREATE TABLE iceberg.s.u (b int); USE iceberg.s;
             CREATE VIEW v AS {view}\n---\nSELECT @«| AS old» FROM iceberg.s.v"
        );
        assert_eq!(
            by_name("iceberg.s.v.old", Some(Outputs::Keep), &text).unwrap(),
            "stale iceberg.s.v"
        );
        let followed = text.replace("@«| AS old»", "@");
        assert_eq!(
            by_name("iceberg.s.v.old", Some(Outputs::Follow), &followed).unwrap(),
            "stale iceberg.s.v"
        );
    }
}

#[test]
fn lists_what_it_cannot_be_sure_of() {
    let listed = check_kept(
        "SELECT 1 FROM t WHERE EXISTS (SELECT 1 FROM nowhere WHERE old = 1);
         EXECUTE IMMEDIATE 'SELECT old FROM t'; SELECT 'old' FROM u; COMMENT ON TABLE t IS 'old';
         SELECT old FROM t, u;
         VALUES 1;
         UNLOAD t old TO somewhere",
    );
    expect![[r#"
        ALTER TABLE iceberg.s.t RENAME COLUMN old TO new
        1.sql:2 UnknownTable
        1.sql:3 InString
        1.sql:4 Unresolved
        1.sql:6 Unreadable"#]]
    .assert_eq(&listed);
}

#[test]
fn renames_a_table_by_its_full_name() {
    let text = r#"CREATE TABLE iceberg.s.@ (old int); CREATE VIEW iceberg.s.v AS SELECT @.old FROM iceberg.s.@
        ---
        SELECT * FROM iceberg.s."@$files"; GRANT SELECT ON iceberg.s.@ TO bob; CREATE TABLE iceberg.other.old (a int);
        CALL iceberg.system.rollback_to_snapshot('s', 'old', 1)"#;
    expect![[r#"
        ALTER TABLE iceberg.s.old RENAME TO iceberg.s.new
        stale iceberg.s.v
        1.sql:3 InString"#]]
    .assert_eq(
        &by_name(
            "iceberg.s.old",
            None,
            &text.replace("\n        ---", "\n---"),
        )
        .unwrap(),
    );
    expect!["ALTER VIEW memory.s.old RENAME TO memory.s.new"].assert_eq(
        &by_name(
            "memory.s.old",
            None,
            "CREATE VIEW memory.s.@ AS SELECT 1 AS a",
        )
        .unwrap(),
    );
}

#[test]
fn warns_where_the_connector_cannot_follow() {
    let script = |table: &str| {
        by_name(
            "hive.s.t.old",
            Some(Outputs::Keep),
            &format!("CREATE TABLE hive.s.t {table}"),
        )
        .unwrap()
    };
    expect!["ALTER TABLE hive.s.t RENAME COLUMN old TO new"].assert_eq(&script(
        "(@ int) WITH (orc_bloom_filter_columns = ARRAY['@'])",
    ));
    expect![[r#"
        ALTER TABLE hive.s.t RENAME COLUMN old TO new
        Trino would refuse `ALTER TABLE hive.s.t RENAME COLUMN old TO new`: `old` is a partition column, which cannot be dropped or renamed"#]].assert_eq(&script("(a int, @ int) WITH (partitioned_by = ARRAY['@'])"));
}

#[test]
fn refuses_names_that_are_wrong_or_taken() {
    let text = "CREATE TABLE memory.s.orders (old int, total int); CREATE TABLE memory.s.copy (LIKE memory.s.orders);
        CREATE TABLE memory.s.both (old int, new int); CREATE TABLE memory.s.new (new int);
        SELECT new FROM memory.s.orders, memory.s.new";
    let names = [
        "memory.s.orders.totl",
        "memory.s.ordrs.old",
        "old",
        "memory.s.copy.old",
        "memory.s.both.old",
        "nation.name",
    ];
    let mut refusals = names
        .map(|name| by_name(name, Some(Outputs::Keep), text).unwrap_err())
        .to_vec();
    refusals.push(by_name("memory.s.orders.old", Some(Outputs::Keep), text).unwrap_err());
    refusals
        .extend(["memory.s.orders", "orders2"].map(|name| by_name(name, None, text).unwrap_err()));
    expect![[r#"
        no file defines or uses `memory.s.orders.totl`; did you mean `total`?
        no file defines or uses `memory.s.ordrs`; did you mean `memory.s.orders`?
        `old` is not of the form catalog.schema.table.column
        it is copied from `memory.s.orders.old` with LIKE; rename that column
        `memory.s.both.new` already exists
        `tpch.tiny.nation` is built into Trino
        it would break 0.sql:3: more than one column is called `new`
        `memory.s.new` already exists
        no file defines or uses `tpch.tiny.orders2`; did you mean `tpch.tiny.orders`?"#]]
    .assert_eq(&refusals.join("\n"));
}

#[test]
fn a_name_stays_where_it_pairs_or_names_values() {
    let tables = "CREATE TABLE memory.s.t (id int, $0@ int); CREATE TABLE memory.s.u (id int, old int)\n---\n";
    let query = |sql: &str| {
        let all = renamed(&format!("{tables}{sql}").replace('@', "old"), "new");
        all.rsplit('\n').next().unwrap().to_owned()
    };
    let shown = [
        "SELECT count(*) FROM (SELECT id, old FROM memory.s.t INTERSECT CORRESPONDING SELECT old, id FROM memory.s.u)",
        "SELECT count(*) FROM (SELECT * FROM memory.s.t UNION CORRESPONDING TABLE memory.s.u)",
        "SELECT count(*) FROM (TABLE memory.s.t UNION CORRESPONDING TABLE memory.s.u)",
        "SELECT CAST((SELECT id, old FROM memory.s.t) AS json)",
        "SELECT * FROM memory.s.t PIVOT (count(*) FOR id IN (1 AS a) GROUP BY old)",
    ];
    expect![[r#"
        SELECT count(*) FROM (SELECT id, new AS old FROM memory.s.t INTERSECT CORRESPONDING SELECT old, id FROM memory.s.u)
        SELECT count(*) FROM (SELECT id, new AS old FROM memory.s.t UNION CORRESPONDING TABLE memory.s.u)
        a name at 1.sql:2 would come to mean something else
        SELECT CAST((SELECT id, new AS old FROM memory.s.t) AS json)
        SELECT * FROM (SELECT id, new AS old FROM memory.s.t) t PIVOT (count(*) FOR id IN (1 AS a) GROUP BY old)"#]].assert_eq(&shown.map(query).join("\n"));
}

#[test]
fn the_editor_refuses_a_column_that_hive_reads_by_name() {
    let refusal = renamed(
        "CREATE TABLE hive.s.t ($0old int) WITH (format = 'JSON')",
        "new",
    );
    assert!(
        refusal.starts_with("Hive reads the json files"),
        "{refusal}"
    );
}
