use super::*;
use crate::testing::Fixture;

const DDL: &str = r#"
    CREATE TABLE hive.web.users (id bigint, "e-mail" varchar, home row(city varchar, zip integer), born date);
    CREATE TABLE hive.web.visits (id bigint, user_id bigint, pages array(row(url varchar)), "order" integer);
    CREATE FUNCTION hive.web.slug(s varchar) RETURNS varchar RETURN s
---
USE hive.web;
"#;

fn texts(sql: &str) -> Vec<String> {
    let fixture = Fixture::new(&format!("{DDL}{sql}"));
    let found = complete(fixture.db(), fixture.file, fixture.offset);
    found
        .iter()
        .flat_map(|it| &it.items)
        .map(|it| it.text.clone())
        .collect()
}

/// The best items must be these, in any order.
#[track_caller]
fn check(sql: &str, best: &[&str]) {
    let texts = texts(sql);
    let top = &texts[..best.len().min(texts.len())];
    assert!(
        best.iter().all(|it| top.iter().any(|text| text == it)),
        "{sql}: {:?}",
        &texts[..texts.len().min(12)]
    );
}

#[track_caller]
fn check_all(sql: &str, all: &[&str]) {
    check(sql, all);
    assert_eq!(texts(sql).len(), all.len(), "{sql}: {:?}", texts(sql));
}

#[test]
fn catalogs_schemas_and_tables() {
    check("SELECT * FROM $0", &["users", "visits"]);
    check("SELECT born FROM $0", &["users"]);
    check("SELECT * FROM ice$0", &["iceberg"]);
    check_all("SELECT * FROM hive.$0", &["web", "information_schema"]);
    check("SELECT * FROM tpch.tiny.n$0", &["nation"]);
    check(
        "WITH Recent AS (SELECT 1) SELECT * FROM users JOIN r$0",
        &["Recent"],
    );
    check("USE tpch.tiny; INSERT INTO vis$0", &["hive.web.visits"]);
    assert!(!texts("WITH c AS (SELECT * FROM $0) SELECT 1").contains(&"c".into()));
    assert!(!texts("DROP TABLE users; SELECT * FROM $0").contains(&"users".into()));
}

#[test]
fn columns_in_half_written_statements() {
    let all = ["id", "\"e-mail\"", "home", "born"];
    check("SELECT u.$0 FROM users u", &all);
    check("SELECT $0FROM users", &all);
    check("SELECT id, b$0, FROM users WHERE", &["born"]);
    check("SELECT * FROM users u WHERE (u.b$0", &["born"]);
    check("SELECT count(b$0 FROM users", &["born"]);
    check_all(
        "WITH c AS (SELECT id AS UserId FROM users) SELECT c.$0 FROM c",
        &["UserId"],
    );
    check(
        "SELECT 1 FROM users WHERE EXISTS (SELECT 1 FROM visits WHERE bo$0)",
        &["born"],
    );
    check("SELECT id AS total FROM users ORDER BY t$0", &["total"]);
    check("UPDATE users SET id = 1 WHERE b$0", &["born"]);
}

#[test]
fn a_shared_name_is_qualified() {
    check("SELECT id$0 FROM users u, visits v", &["u.id", "v.id"]);
    check("SELECT t$0.pages FROM users t1, visits t2", &["t2"]);
}

#[test]
fn fields_and_parameters() {
    check_all("SELECT u.home.$0 FROM users u", &["city", "zip"]);
    check_all("SELECT pages[1].$0 FROM visits", &["url"]);
    check(
        "SELECT transform(pages, page -> p$0) FROM visits",
        &["page"],
    );
    check_all(
        "SELECT filter(pages, page -> page.$0) FROM visits",
        &["url"],
    );
    check("SELECT rank() OVER $0 FROM users WINDOW w AS ()", &["w"]);
}

#[test]
fn the_expected_type_comes_first() {
    check(
        "SELECT 1 FROM users WHERE DATE '2020-01-01' < $0",
        &["born"],
    );
    check("SELECT year($0) FROM users", &["born"]);
    check("SELECT 1 FROM users WHERE $0 LIKE 'a%'", &["\"e-mail\""]);
}

#[test]
fn functions_and_types() {
    check("SELECT date_tr$0", &["date_trunc()"]);
    check("SELECT date_tr$0('day', now())", &["date_trunc"]);
    check("SELECT slu$0", &["slug()"]);
    check("SELECT CAST(1 AS bigi$0)", &["bigint"]);
    check("CREATE TABLE t (a varc$0", &["varchar"]);
    assert!(!texts("SELECT 1 FROM users WHERE su$0").contains(&"sum()".into()));
}

#[test]
fn only_keywords_that_can_come_next() {
    check_all("SELECT * FROM users LEFT $0", &["JOIN", "OUTER"]);
    check_all("SELECT * FROM users GR$0", &["GROUP BY"]);
    check("SELECT 1; SEL$0", &["SELECT"]);
    check("SELECT id FR$0", &["FROM"]);
    let fixture = Fixture::new("$0");
    assert!(
        complete(fixture.db(), fixture.file, fixture.offset)
            .unwrap()
            .items
            .iter()
            .any(|it| it.text == "SELECT")
    );
}

#[test]
fn whole_phrases() {
    check(
        "SELECT 1 FROM users u JOIN visits v ON $0",
        &["v.user_id = u.id"],
    );
    check(
        "SELECT 1 FROM tpch.tiny.orders JOIN tpch.tiny.customer c ON o$0",
        &["orders.custkey = c.custkey"],
    );
    check(
        "SELECT id, year(born), home.zip, count(*), 1 FROM users GROUP BY id, $0",
        &["year(born), home.zip"],
    );
    check(
        "INSERT INTO visits (id, $0) VALUES (1)",
        &["user_id, pages, \"order\""],
    );
    check("INSERT INTO users ($0", &["id, \"e-mail\", home, born"]);
    check_all("SELECT 1 FROM users JOIN visits USING ($0)", &["id"]);
    check("UPDATE users SET b$0", &["born"]);
    check("ALTER TABLE users DROP COLUMN b$0", &["born"]);
}

#[test]
fn a_connector_s_properties_and_their_values() {
    let table = "CREATE TABLE iceberg.s.t (id bigint, at date) WITH";
    check(&format!("{table} (partiti$0"), &["partitioning = "]);
    check(
        &format!("{table} (format = 'ORC', forma$0)"),
        &["format_version = "],
    );
    check(
        "CREATE TABLE t (id bigint) WITH (partitioned$0 = ARRAY[])",
        &["partitioned_by"],
    );
    check_all(
        &format!("{table} (format = $0)"),
        &["'AVRO'", "'ORC'", "'PARQUET'"],
    );
    check_all(&format!("{table} (format = 'pa$0')"), &["'PARQUET'"]);
    check(
        &format!("{table} (partitioning = ARRAY['id', 'mo$0'])"),
        &["'month(at)'"],
    );
    check(
        &format!("{table} (sorted_by = $0)"),
        &["ARRAY['id']", "ARRAY['at']"],
    );
    check(
        "SET SESSION join_distribution_t$0",
        &["join_distribution_type = "],
    );
    check(
        "SET SESSION join_distribution_type = 'b$0'",
        &["'BROADCAST'"],
    );
    check(
        "SET SESSION hive.query_partition_filter_required = $0",
        &["true", "false"],
    );
    check(
        "RESET SESSION hive.insert_ex$0",
        &["insert_existing_partitions_behavior"],
    );
}

#[test]
fn a_connector_s_procedures_and_metadata_tables() {
    check("CALL sync_p$0", &["hive.system.sync_partition_metadata()"]);
    check("CALL system.sync_p$0", &["sync_partition_metadata()"]);
    check(
        "CALL system.sync_partition_metadata(schema_name => 'web', t$0)",
        &["table_name => "],
    );
    check(
        "CALL system.sync_partition_metadata(mode => 'f$0')",
        &["'FULL'"],
    );
    check(
        "ALTER TABLE iceberg.s.t EXECUTE expi$0",
        &["expire_snapshots"],
    );
    check(
        "ALTER TABLE iceberg.s.t EXECUTE optimize(f$0)",
        &["file_size_threshold => "],
    );
    check("SELECT * FROM TABLE(pg.system.q$0)", &["query()"]);
    check(
        "CREATE TABLE iceberg.s.t (a int); SELECT * FROM iceberg.s.\"t$sn$0\"",
        &["\"t$snapshots\""],
    );
}

#[test]
fn follows_case_and_quotes() {
    check("SELECT BO$0 FROM users", &["BORN"]);
    check_all("select * from users left $0", &["join", "outer"]);
    check("SELECT ord$0 FROM visits", &["\"order\""]);
    check("SELECT \"bo$0\" FROM users", &["\"born\""]);
}

#[test]
fn the_project_s_habits_break_ties() {
    let query = "SELECT max(l$0) FROM tpch.tiny.lineitem";
    for favourite in ["linenumber", "linestatus"] {
        check(
            &format!("{query}\n---\nSELECT max({favourite}) FROM tpch.tiny.lineitem"),
            &[favourite],
        );
    }
}

#[test]
fn is_silent_in_comments_strings_and_numbers() {
    for sql in [
        "SELECT 1 -- $0",
        "SELECT /* i$0 */ 1",
        "SELECT 'i$0' FROM users",
        "SELECT 1.$0 FROM users",
        "SELECT 1$0",
    ] {
        check_all(sql, &[]);
    }
}

/// The text once the first item is taken.
fn with_first_item(sql: &str) -> String {
    let fixture = Fixture::new(&format!("{DDL}{sql}"));
    let found = complete(fixture.db(), fixture.file, fixture.offset).unwrap();
    let item = found.items[0].clone();
    let mut edits = vec![TextEdit {
        range: found.range,
        text: item.text,
    }];
    edits.extend(item.also);
    let text = rewrite::apply(fixture.text(), &edits);
    text.split_once(";\n").unwrap().1.to_owned()
}

#[test]
fn the_first_item_leaves_an_alias_or_a_finished_word_alone() {
    for sql in [
        "SELECT * FROM users o",
        "SELECT * FROM users u JOIN visits c",
        "SELECT * FROM tpch.tiny.orders ord",
        "SELECT id f",
        "SELECT * FROM visits WHERE id",
        "SELECT * FROM users ORDER BY id desc",
    ] {
        assert_eq!(with_first_item(&format!("{sql}$0")), sql);
    }
}

#[test]
fn a_keyword_still_follows_a_table() {
    check("SELECT * FROM users whe$0", &["where"]);
    check("SELECT * FROM users u j$0", &["join"]);
}

#[test]
fn no_name_follows_a_whole_expression() {
    for sql in [
        "SELECT * FROM users WHERE id > 1 $0",
        "SELECT * FROM users u WHERE u.id $0",
        "SELECT * FROM users u $0",
    ] {
        let texts = texts(sql);
        assert!(
            texts.iter().all(|it| it.to_uppercase() == *it),
            "{sql}: {texts:?}"
        );
    }
}

#[test]
fn a_join_condition_brings_its_on() {
    check(
        "SELECT 1 FROM users u JOIN visits v $0",
        &["ON v.user_id = u.id"],
    );
}

#[test]
fn a_reserved_word_is_not_offered_as_a_quoted_call() {
    let texts = texts("SELECT 1 FROM users WHERE born > cur$0");
    assert!(
        texts[0] == "current_date" && texts.iter().all(|it| !it.contains('"')),
        "{texts:?}"
    );
}

#[test]
fn a_column_of_one_table_brings_its_from() {
    assert_eq!(with_first_item("SELECT bor$0"), "SELECT born FROM users");
    assert_eq!(
        with_first_item("select max(bor$0), 1;"),
        "select max(born), 1 from users;"
    );
    assert_eq!(
        with_first_item("SELECT\n  pages,\n  i$0"),
        "SELECT\n  pages,\n  id\nFROM visits"
    );
}

#[test]
fn a_column_of_several_tables_brings_no_from() {
    assert_eq!(with_first_item("SELECT id$0"), "SELECT id");
}

#[test]
fn a_cte_can_qualify_a_column_before_from() {
    check(
        "WITH c AS (SELECT 1 AS only_one) SELECT c.$0",
        &["only_one"],
    );
}

#[test]
fn a_table_without_a_definition_has_the_columns_that_other_files_use() {
    let other = "\n---\nSELECT e.session_length FROM tpcds.raw.events e";
    check(
        &format!("SELECT 1 FROM tpcds.raw.events WHERE sess$0{other}"),
        &["session_length"],
    );
    check(&format!("SELECT e.$0{other}"), &["session_length"]);
}

#[test]
fn an_argument_offers_its_fixed_words() {
    check_all("SELECT date_trunc('q$0', born) FROM users", &["'quarter'"]);
    check("SELECT date_diff(mo$0", &["'month'"]);
    check("SELECT extract(YE$0) FROM users", &["YEAR", "YEAR_OF_WEEK"]);
}

#[test]
fn a_generated_grouping_key_is_given_by_position() {
    check(
        "SELECT id, {{ 'id * 100' }} AS cents, count(*) FROM users GROUP BY $0",
        &["id, 2"],
    );
}

#[test]
fn works_in_a_loop_and_in_a_block_that_is_not_closed() {
    check(
        "SELECT 1{% for n in [1, 2] %}, bor$0{% endfor %} FROM users",
        &["born"],
    );
    check("SELECT 1 FROM users {% if x %} WHERE bor$0", &["born"]);
}

#[test]
fn one_underscore_stands_for_two() {
    let quality = |typed| match_quality(typed, "int__web__users");
    assert_eq!(
        ["int_w", "web_us", "int_users", "iwu", "x"].map(quality),
        [Some(4), Some(3), Some(2), Some(1), None]
    );
}

#[test]
fn a_function_is_found_by_scattered_letters_only_once_there_are_several() {
    assert!(!texts("SELECT sta$0").contains(&"st_area()".into()));
    check("SELECT dtrunc$0", &["date_trunc()"]);
}
