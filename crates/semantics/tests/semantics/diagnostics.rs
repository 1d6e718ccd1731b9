//! What errors say, where they point, and what their fixes leave.

use std::fmt::Write;

use expect_test::{Expect, expect};
use sql_lsp_semantics::errors;
use sql_lsp_semantics::testing::TestProject;

/// Shows each diagnostic with the text it marks, and the SQL after each of its fixes.
fn check(sql: &str, expected: Expect) {
    let project = TestProject::new();
    let mut shown = String::new();
    for diagnostic in errors(&project.db, project.unlisted_file(sql)) {
        writeln!(
            shown,
            "{} [{}] {}",
            diagnostic.code, &sql[diagnostic.range], diagnostic.message
        )
        .unwrap();
        diagnostic
            .help
            .iter()
            .for_each(|help| writeln!(shown, "  help: {help}").unwrap());
        diagnostic
            .related
            .iter()
            .for_each(|it| writeln!(shown, "  [{}] {}", &sql[it.range], it.message).unwrap());
        for fix in &diagnostic.fixes {
            let mut fixed = sql.to_owned();
            fix.edits.iter().rev().for_each(|edit| {
                fixed.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text)
            });
            writeln!(shown, "  fix: {fixed}").unwrap();
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn misspelt_names_get_the_nearest() {
    check(
        "SELECT totlprice, o.orderdte FROM orders o",
        expect![[r#"
        column-not-found [totlprice] there is no column `totlprice`
          help: did you mean `totalprice`?
          fix: SELECT totalprice, o.orderdte FROM orders o
        column-not-found [orderdte] `o` has no column `orderdte`
          help: did you mean `orderdate`?
          [o] the table is named here
          fix: SELECT totlprice, o.orderdate FROM orders o
    "#]],
    );
    check(
        "SELECT lowr(name) FROM natoin",
        expect![[r#"
        table-not-found [natoin] there is no table `tpch.tiny.natoin`
          help: did you mean `nation`?
          fix: SELECT lowr(name) FROM nation
        function-not-found [lowr] there is no function `lowr`
          help: did you mean `lower`?
          fix: SELECT lower(name) FROM natoin
    "#]],
    );
    check(
        "SELECT x.name FROM nation n",
        expect![[r#"
        column-not-found [x] there is no table or column `x` in scope
          help: did you mean `n`?
          fix: SELECT n.name FROM nation n
    "#]],
    );
    check(
        "SELECT o.name FROM orders o JOIN customer c ON o.custkey = c.custkey",
        expect![[r#"
        column-not-found [name] `o` has no column `name`
          help: `c` has a column of that name
          [o] the table is named here
          fix: SELECT c.name FROM orders o JOIN customer c ON o.custkey = c.custkey
    "#]],
    );
    check(
        "SELECT o.custkey FROM orders o JOIN customer c USING (custkey)",
        expect![[r#"
        column-not-found [custkey] `o` has no column `custkey`
          help: it belongs to no table here: a column of USING takes no qualifier
          [o] the table is named here
          fix: SELECT custkey FROM orders o JOIN customer c USING (custkey)
    "#]],
    );
}

#[test]
fn an_ambiguous_column_gets_a_qualifier() {
    check(
        "SELECT name FROM nation n, region r",
        expect![[r#"
        ambiguous-name [name] more than one column is called `name`
          [n] one `name` comes from here
          [r] one `name` comes from here
          fix: SELECT n.name FROM nation n, region r
          fix: SELECT r.name FROM nation n, region r
    "#]],
    );
}

#[test]
fn strings_become_the_values_they_spell() {
    check(
        "SELECT 1 FROM orders WHERE orderdate > '1995-01-01'",
        expect![[r#"
        type-mismatch [orderdate > '1995-01-01'] date cannot be compared with varchar(10)
          [orderdate] date
          ['1995-01-01'] varchar(10)
          fix: SELECT 1 FROM orders WHERE orderdate > DATE '1995-01-01'
    "#]],
    );
    check(
        "SELECT 1 FROM orders WHERE orderdate BETWEEN'1995-01-01' AND '1995-02-01 10:00:00'",
        expect![[r#"
        type-mismatch ['1995-01-01'] a value and its bounds must have one type, but date and varchar(10) do not mix
          [orderdate] date
          fix: SELECT 1 FROM orders WHERE orderdate BETWEEN DATE '1995-01-01' AND TIMESTAMP '1995-02-01 10:00:00'
    "#]],
    );
    check(
        "SELECT 1 FROM orders WHERE orderkey IN ('1', '2') OR orderdate = 'soon'",
        expect![[r#"
        type-mismatch ['1'] a value and the items of its IN list must have one type, but bigint and varchar(1) do not mix
          [orderkey] bigint
          fix: SELECT 1 FROM orders WHERE orderkey IN (1, 2) OR orderdate = 'soon'
        type-mismatch [orderdate = 'soon'] date cannot be compared with varchar(4)
          [orderdate] date
          ['soon'] varchar(4)
    "#]],
    );
}

#[test]
fn double_quotes_are_not_text() {
    check(
        r#"SELECT 1 FROM nation WHERE name = "Côte d'Ivoire""#,
        expect![[r#"
        column-not-found ["Côte d'Ivoire"] there is no column `Côte d'Ivoire`
          help: double quotes make a name; text takes single quotes
          fix: SELECT 1 FROM nation WHERE name = 'Côte d''Ivoire'
    "#]],
    );
}

#[test]
fn an_alias_is_replaced_by_its_expression() {
    check(
        "SELECT totalprice + 1 AS gross FROM orders WHERE gross * 2 > 5",
        expect![[r#"
        column-not-found [gross] there is no column `gross`
          help: only ORDER BY can use an alias of the select list
          [gross] the alias is made here
          fix: SELECT totalprice + 1 AS gross FROM orders WHERE (totalprice + 1) * 2 > 5
    "#]],
    );
    check(
        "SELECT year(orderdate) AS y, count(*) FROM orders GROUP BY y",
        expect![[r#"
        column-not-found [y] there is no column `y`
          help: only ORDER BY can use an alias of the select list
          [y] the alias is made here
          fix: SELECT year(orderdate) AS y, count(*) FROM orders GROUP BY year(orderdate)
    "#]],
    );
}

#[test]
fn a_missing_grouping_key_is_added() {
    check(
        "SELECT clerk, o.orderdate, count(*) FROM orders o GROUP BY clerk",
        expect![[r#"
        expression-not-aggregate [o.orderdate] `orderdate` is neither grouped by nor inside an aggregate
          fix: SELECT clerk, o.orderdate, count(*) FROM orders o GROUP BY clerk, o.orderdate
    "#]],
    );
    check(
        "SELECT clerk, count(*) FROM orders WHERE custkey = 1 ORDER BY 2",
        expect![[r#"
        expression-not-aggregate [clerk] `clerk` is neither grouped by nor inside an aggregate
          fix: SELECT clerk, count(*) FROM orders WHERE custkey = 1 GROUP BY clerk ORDER BY 2
    "#]],
    );
    check(
        "SELECT * FROM orders GROUP BY clerk",
        expect![[r#"
        expression-not-aggregate [*] `orderkey` is neither grouped by nor inside an aggregate
    "#]],
    );
}

#[test]
fn other_dialects_get_trinos_spelling() {
    check(
        "SELECT nvl(name, ''), CAST(name AS string) FROM nation",
        expect![[r#"
        function-not-found [nvl] there is no function `nvl`
          help: Trino has `coalesce`. It gives the first argument that is not NULL.
          fix: SELECT coalesce(name, ''), CAST(name AS string) FROM nation
        type-mismatch [string] there is no type `string`
          help: Trino has `varchar`. With no length it is unbounded.
          fix: SELECT nvl(name, ''), CAST(name AS varchar) FROM nation
    "#]],
    );
    check(
        "SELECT datediff(getdate(), orderdate) FROM orders",
        expect![[r#"
            function-not-found [getdate] there is no function `getdate`
              help: Trino has `now`. Write current_timestamp, or localtimestamp for one with no zone.
              fix: SELECT datediff(current_timestamp, orderdate) FROM orders
            function-not-found [datediff] there is no function `datediff`
              help: Trino has `date_diff`. Write date_diff('day', earlier, later), with the unit in quotes.
              fix: SELECT date_diff('day', orderdate, getdate()) FROM orders
        "#]],
    );
    check(
        "SELECT size(collect_list(name)), ifnull(1, 2) FROM nation",
        expect![[r#"
            function-not-found [collect_list] there is no function `collect_list`
              help: Trino has `array_agg`. It keeps NULLs; to drop them add FILTER (WHERE x IS NOT NULL).
              fix: SELECT size(array_agg(name)), ifnull(1, 2) FROM nation
            function-not-found [size] there is no function `size`
              help: Trino has `cardinality`. It gives the size of an array or map, and NULL for NULL.
              fix: SELECT cardinality(collect_list(name)), ifnull(1, 2) FROM nation
            function-not-found [ifnull] there is no function `ifnull`
              help: Trino has `coalesce`. It gives the first argument that is not NULL.
              fix: SELECT size(collect_list(name)), coalesce(1, 2) FROM nation
        "#]],
    );
    check(
        "SELECT dateadd(DAY, 1, orderdate) FROM orders",
        expect![[r#"
        function-not-found [dateadd] there is no function `dateadd`
          help: Trino has `date_add`. Write date_add('day', n, d), with the unit in quotes.
          fix: SELECT date_add('day', 1, orderdate) FROM orders
    "#]],
    );
    check(
        "SELECT name::varchar(10) FROM nation",
        expect![[r#"
            type-not-found [name] there is no type `name`
              help: `::` calls a method of a type; a cast is written `CAST(value AS type)`
              fix: SELECT CAST(name AS varchar(10)) FROM nation
        "#]],
    );
}

#[test]
fn a_call_that_fits_nothing_lists_the_closest_signatures() {
    check(
        "SELECT date_add('day', orderdate, 1) FROM orders",
        expect![[r#"
        function-not-found [date_add] `date_add` does not take (varchar(3), date, integer)
          help: the closest signatures are:
          date_add(varchar(x), bigint, date) -> date
          date_add(varchar(x), bigint, time(p) with time zone) -> time(p) with time zone
          date_add(varchar(x), bigint, time(p)) -> time(p)
          date_add(varchar(x), bigint, timestamp(p) with time zone) -> timestamp(p) with time zone
    "#]],
    );
}

#[test]
fn independent_errors_are_all_reported_and_nothing_follows_from_them() {
    check(
        "SELECT nope + 1 AS a, upper(nope2), 1 + 'x' FROM nation WHERE nationkey ORDER BY a + 'y'",
        expect![[r#"
            type-mismatch [nationkey] a WHERE condition must be of type boolean, and this is of type bigint
            column-not-found [nope] there is no column `nope`
              help: the columns are `nationkey`, `name`, `regionkey`, `comment`
            column-not-found [nope2] there is no column `nope2`
              help: the columns are `nationkey`, `name`, `regionkey`, `comment`
            type-mismatch [1 + 'x'] there is no integer + varchar(1)
              [1] integer
              ['x'] varchar(1)
            type-mismatch [a + 'y'] `+` does not apply to varchar(1)
              ['y'] varchar(1)
        "#]],
    );
    check(
        "SELECT a.x, y, count(*) FROM missing a GROUP BY 1, 2",
        expect![[r#"
        table-not-found [missing] there is no table `tpch.tiny.missing`
    "#]],
    );
    check(
        "SELECT transform(ARRAY[1], x -> x + nope)[1] || 'a'",
        expect![[r#"
        column-not-found [nope] there is no column `nope`
          help: the columns are `x`
    "#]],
    );
    check(
        "SELECT nationkey, name FROM nation UNION SELECT name, name FROM region ORDER BY nationkey",
        expect![[r#"
        type-mismatch [name] column 1 of the UNION is of type varchar(25) here, and bigint before
          [nationkey] bigint
    "#]],
    );
}

#[test]
fn a_slip_in_the_syntax_hides_only_what_it_could_explain() {
    check(
        "SELECT name, FROM nation; SELECT nope FROM region",
        expect![[r#"
        syntax-error [,] a comma cannot come right before FROM
          fix: SELECT name FROM nation; SELECT nope FROM region
        column-not-found [nope] there is no column `nope`
          help: the columns are `regionkey`, `name`, `comment`
    "#]],
    );
    check(
        "SELECT n. FROM nation n",
        expect![[r#"
        syntax-error [.] expected a name after `.`
    "#]],
    );
    check(
        "SELECT nmae, name, FROM nation",
        expect![[r#"
        syntax-error [,] a comma cannot come right before FROM
          fix: SELECT nmae, name FROM nation
        column-not-found [nmae] there is no column `nmae`
          help: did you mean `name`?
          fix: SELECT name, name, FROM nation
    "#]],
    );
}
