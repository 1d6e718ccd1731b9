use crate::Expansion;

/// With `?` for each hole.
fn sql(script: &str) -> String {
    let patched = Expansion::verbatim(script).patched(&super::patches(script));
    patched
        .fill(script, &vec![Some("?"); patched.holes().len()])
        .0
}

fn model(query: &str) -> String {
    let sql = sql(&format!("AUDIT (name a);{query}"));
    sql[1..].split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_line_of_go_or_a_slash_ends_a_statement() {
    assert_eq!(
        sql("SELECT * FROM t\r\ngo\r\nSELECT 2\n/\nDROP TABLE t\nGO 2"),
        "SELECT * FROM t\r\n;\r\nSELECT 2\n;\nDROP TABLE t\n;"
    );
}

#[test]
fn a_name_go_and_a_division_stay() {
    for script in [
        "SELECT\ngo\n/\n2 ORDER BY\ngo",
        "INSERT INTO\ngo\nSELECT 'a\ngo\nSELECT\n\\x'",
    ] {
        assert_eq!(sql(script), script);
    }
}

#[test]
fn a_clients_commands_are_taken_out() {
    assert_eq!(
        sql("\\echo it's\n!connect x\n@set a = 1\nSELECT 1\n\\g\nexit;"),
        "\n\n\nSELECT 1\n;\n"
    );
}

#[test]
fn a_changeset_starts_a_statement_and_may_name_its_end() {
    let script = "--liquibase formatted sql\n--changeset a:1\nSELECT 1\n--changeset a:2 endDelimiter:$$\nSELECT 2 $$\nSELECT 3";
    assert_eq!(
        sql(script),
        script.replace("1\n--", "1\n;--").replace(" $$", " ;")
    );
}

#[test]
fn a_model_becomes_a_view() {
    assert_eq!(
        sql("MODEL (kind FULL, name s.t, cron '@daily');\n@DEF(a, 1);\nSELECT 1"),
        ";\n\nCREATE OR REPLACE VIEW s.t AS SELECT 1"
    );
}

#[test]
fn a_model_that_reads_itself_or_gains_columns_is_no_view() {
    assert_eq!(
        sql("MODEL (name s.t);SELECT a FROM s.t"),
        ";SELECT a FROM s.t"
    );
    assert_eq!(
        sql("MODEL (name s.t, kind SCD_TYPE_2_BY_TIME (unique_key a));SELECT 1"),
        ";SELECT 1"
    );
}

#[test]
fn macros_become_holes_or_their_keywords() {
    assert_eq!(
        model("SELECT @EACH([1], x -> @x), a_@{b} FROM @this_model @WHERE(@on) a > @least"),
        "SELECT ?, a_? FROM ? WHERE a > ?"
    );
}

#[test]
fn a_cast_takes_its_whole_operand() {
    assert_eq!(
        model(
            "SELECT 1 + sum(a) OVER ()::INT::TEXT AS x, (a)::DECIMAL(9, 2) AS y, CASE WHEN a THEN @b::INT END::FLOAT AS z"
        ),
        "SELECT 1 + CAST( CAST(sum(a) OVER () AS INT) AS varchar) AS x, CAST((a) AS DECIMAL(9, 2)) AS y, \
         CAST(CASE WHEN a THEN CAST(? AS INT) END AS real) AS z"
    );
}

#[test]
fn a_column_keeps_its_name_through_a_cast() {
    assert_eq!(
        model("SELECT t.a::INT, f(b::INT, 1) FROM t"),
        "SELECT CAST(t.a AS INT) AS a, f( CAST(b AS INT), 1) FROM t"
    );
}

#[test]
fn broken_text_does_not_panic() {
    let script = "MODEL (name a.é, x (1));@a(; SELECT @{b}::c(1)::, 'é''a' qualify x, @ ) ::d[ end::e \\g\n/*";
    for (end, _) in script.char_indices() {
        assert!(sql(&script[..end]).len() < 4 * script.len());
        assert!(sql(&script[end..]).len() < 4 * script.len());
    }
}
