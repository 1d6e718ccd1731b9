use expect_test::{Expect, expect};
use syntax::TextRange;

use crate::*;

mod dialects;
mod renderings;
mod templates;

/// Formats, checking that only white space and case changed and that a second pass changes nothing.
#[track_caller]
fn formatted(source: &str, options: &Options) -> String {
    let text = format(source, options).text;
    let tokens = |text: &str| {
        let text = Text::new(text, Dialect::Trino).unwrap();
        let visible = |index| {
            text.of(index)
                .split_whitespace()
                .collect::<String>()
                .to_lowercase()
        };
        (0..text.lexemes.len()).map(visible).collect::<Vec<_>>()
    };
    assert_eq!(tokens(source), tokens(&text), "{text}");
    assert_eq!(format(&text, options).text, text, "from {source}");
    text
}

#[track_caller]
fn check(source: &str, expected: Expect) {
    expected.assert_eq(&formatted(
        source,
        &Options {
            width: 60,
            ..Options::default()
        },
    ));
}

const QUERY: &str = "with recent as (select * from orders where day>date '2025-01-01'), big as (select id from recent)
    select o.id,sum(o.total)/count(*) as mean, case when o.vip then 'yes' when o.id<0 then null else 'no' end vip,
    rank() over (partition by o.region order by sum(o.total) desc, o.id rows unbounded preceding) from recent o
    left join (select id,name from users) u on u.id=o.user_id and u.name<>'' and u.id>0 join big using (id)
    where o.id in (select id from big) and (o.a=1 or o.b=-2) group by 1,2 union all select 1,2,3,4 order by 1 limit 5";

const OTHERS: &str = "create table t (id bigint not null comment 'key', r row(a int, b timestamp(3) with time zone))
    with (format='ORC'); insert into t (id) values (1),(2); update t set id=1 where id=2; delete from t;
    merge into t using u on t.id=u.id when matched then update set id=u.id when not matched then insert (id) values (u.id);
    create function f(n int) returns int begin declare x int; if n>0 then set x=1; else set x=- -1; end if; return x; end;
    select * from t match_recognize (order by id measures last(a.id) as m pattern (a+? b{1,2}) define a as id>0)";

#[test]
fn queries() {
    check(
        QUERY,
        expect![[r#"
        WITH recent AS (
            SELECT *
            FROM orders
            WHERE day > DATE '2025-01-01'
        ),

        big AS (
            SELECT id
            FROM recent
        )

        SELECT
            o.id,
            sum(o.total) / count(*) AS mean,
            CASE
                WHEN o.vip THEN 'yes'
                WHEN o.id < 0 THEN NULL
                ELSE 'no'
            END vip,
            rank() OVER (
                PARTITION BY o.region
                ORDER BY sum(o.total) DESC, o.id
                ROWS UNBOUNDED PRECEDING
            )
        FROM recent o
        LEFT JOIN (
            SELECT id, name
            FROM users
        ) u
            ON u.id = o.user_id
            AND u.name <> ''
            AND u.id > 0
        JOIN big USING (id)
        WHERE o.id IN (SELECT id FROM big) AND (o.a = 1 OR o.b = -2)
        GROUP BY 1, 2
        UNION ALL
        SELECT 1, 2, 3, 4
        ORDER BY 1
        LIMIT 5
    "#]],
    );
}

#[test]
fn other_statements() {
    check(
        OTHERS,
        expect![[r#"
        CREATE TABLE t (
            id bigint NOT NULL COMMENT 'key',
            r row(a int, b timestamp(3) with time zone)
        )
        WITH (format = 'ORC');

        INSERT INTO t (id)
        VALUES (1), (2);

        UPDATE t
        SET id = 1
        WHERE id = 2;

        DELETE FROM t;
        MERGE INTO t
        USING u ON t.id = u.id
        WHEN MATCHED THEN UPDATE SET id = u.id
        WHEN NOT MATCHED THEN INSERT (id) VALUES (u.id);

        CREATE FUNCTION f(n int)
        RETURNS int
        BEGIN
            DECLARE x int;
            IF n > 0 THEN
                SET x = 1;
            ELSE
                SET x = - -1;
            END IF;
            RETURN x;
        END;

        SELECT *
        FROM t MATCH_RECOGNIZE (
            ORDER BY id
            MEASURES last(a.id) AS m
            PATTERN (a+? b{1,2})
            DEFINE a AS id > 0
        )
    "#]],
    );
}

#[test]
fn long_lists_of_constants_fill_their_lines() {
    let items: Vec<String> = (1000..1024).map(|n| n.to_string()).collect();
    check(
        &format!("select 1 from t where x in ({})", items.join(",")),
        expect![[r#"
        SELECT 1
        FROM t
        WHERE x IN (
            1000, 1001, 1002, 1003, 1004, 1005, 1006, 1007, 1008,
            1009, 1010, 1011, 1012, 1013, 1014, 1015, 1016, 1017,
            1018, 1019, 1020, 1021, 1022, 1023
        )
    "#]],
    );
}

#[test]
fn comments_stay_by_their_code() {
    check(
        "-- head\n\nselect a, -- first\n  -- before b\n b /* inline */ + 1 -- second\n, f(c -- last\n)\nfrom t; -- end\n\n\n-- tail",
        expect![[r#"
            -- head

            SELECT
                a, -- first
                -- before b
                b /* inline */ + 1 -- second
                , f(
                    c -- last
                )
            FROM t; -- end

            -- tail
        "#]],
    );
}

#[test]
fn some_text_is_left_as_it_is() {
    check(
        "select  from where;\nselect a  ,b from t where  a = null; -- sql-lsp: ignore\nselect x,\n-- fmt: off\n  a  ,   b,\n-- fmt: on\nc  from t",
        expect![[r#"
            select  from where;
            select a  ,b from t where  a = null; -- sql-lsp: ignore
            SELECT
                x,
            -- fmt: off
              a  ,   b,
            -- fmt: on
                c
            FROM t
        "#]],
    );
}

#[test]
fn options() {
    let source = "SELECT first_column, second_column FROM t WHERE a";
    let options = Options {
        width: 20,
        indent: 2,
        keyword_case: KeywordCase::Lower,
        commas: CommaPlace::Leading,
        is_compact: false,
        ..Options::default()
    };
    assert_eq!(
        formatted(source, &options),
        "select\n  first_column\n  , second_column\nfrom t\nwhere a\n"
    );
    let compact = Options {
        is_compact: true,
        ..Options::default()
    };
    assert_eq!(
        formatted(
            "select a -- note\n, b\nfrom (select 1\nfrom u) t;select 2",
            &compact
        ),
        "SELECT a -- note\n, b FROM (SELECT 1 FROM u) t;\nSELECT 2\n"
    );
    assert_eq!(
        formatted("select 1\r\nfrom t", &Options::default()),
        "SELECT 1\r\nFROM t\r\n"
    );
}

#[test]
fn a_suppression_keeps_only_its_own_line() {
    let source = "select  1;\nselect  a,\n  b  , c -- sql-lsp: ignore a\nfrom  t;\n-- sql-lsp: ignore b\nselect  3;\n";
    check(
        source,
        expect![[r#"
        SELECT 1;
        SELECT
            a,
          b  , c -- sql-lsp: ignore a
        FROM t;

        -- sql-lsp: ignore b
        SELECT 3;
    "#]],
    );
}

#[test]
fn noqa_keeps_its_lines_unless_it_names_rules() {
    let source = "select  a -- noqa\nfrom  t; -- noqa: LT05\n-- noqa: disable=all\nselect  2;\n-- noqa: enable=all\nselect  3";
    check(
        source,
        expect![[r#"
        select  a -- noqa
        FROM t; -- noqa: LT05
        -- noqa: disable=all
        select  2;
        -- noqa: enable=all
        SELECT 3
    "#]],
    );
}

/// For each `OR` of a text, whether its layout misleads.
fn misleading(text: &str) -> Vec<bool> {
    let text = Text::new(text, Dialect::Trino).unwrap();
    let tree = syntax::parse(&Reading::first_guess(&text).sql(&text)).syntax();
    let chains = tree
        .descendants()
        .filter(|node| node.kind() == syntax::SyntaxKind::OR_EXPR);
    let ors = chains.flat_map(|chain| connectives::operators(&chain));
    ors.map(|or| connectives::looks_tighter_than_and(&or))
        .collect()
}

#[test]
fn a_misleading_or_is_neither_hidden_nor_made() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..400 {
        let mut source = String::from("select 1 from t where a");
        for _ in 0..random.usize(2..6) {
            source += random.choice([" ", " ", "\n", "\n      "]).unwrap();
            source += random.choice(["and", "or"]).unwrap();
            source += random.choice([" ", " ", " ", "\n"]).unwrap();
            source += random
                .choice(["b", "a_rather_long_name = 1", "c = {{ v }}"])
                .unwrap();
        }
        let options = Options {
            width: random.usize(20..80),
            indent: 1 + round % 4,
            ..Options::default()
        };
        let text = formatted(&source, &options);
        assert_eq!(misleading(&text), misleading(&source), "{source}\n\n{text}");
    }
}

/// No item may look through the whole of its line.
#[test]
fn one_long_line_is_formatted_in_linear_time() {
    const COUNT: usize = 20_000;
    let filling = "a".repeat(100);
    for (head, item, tail) in [
        ("", "SELECT @;", ""),
        ("SELECT ", "{{ @ }}, ", "1"),
        ("SELECT ", "/* @ */ ", "1"),
    ] {
        let source = format!("{head}{}{tail}", item.replace('@', &filling).repeat(COUNT));
        assert_eq!(
            format(&source, &Options::default())
                .text
                .matches(&filling)
                .count(),
            COUNT,
            "{item}"
        );
    }
}

#[test]
fn a_range_formats_only_the_statements_it_touches() {
    let source = "select  1;\nselect  2;\n";
    let edit = format_range(
        source,
        Some(TextRange::empty(12.into())),
        &Options::default(),
    )
    .unwrap();
    let mut text = source.to_owned();
    text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    assert_eq!(text, "select  1;\nSELECT 2;\n");
    assert_eq!(format_range("SELECT 1\n", None, &Options::default()), None);
}

#[test]
fn comments_anywhere_keep_the_tokens_and_a_second_pass_changes_nothing() {
    let mut random = fastrand::Rng::with_seed(7);
    let fillers = [
        " /* c */ ",
        " -- c\n",
        "\n-- c\n",
        "\n\n",
        "\n/* c */ ",
        " /* c\n d */\n",
        "\n\n/* c */\n\n",
    ];
    for round in 0..60 {
        let tree = syntax::parse([QUERY, OTHERS][round % 2]).syntax();
        let mut source = String::new();
        for token in tree
            .descendants_with_tokens()
            .filter_map(|it| it.into_token())
        {
            source.extend([
                token.text(),
                if random.u8(..25) == 0 {
                    fillers[random.usize(..fillers.len())]
                } else {
                    ""
                },
            ]);
        }
        let commas = if round % 3 == 0 {
            CommaPlace::Leading
        } else {
            CommaPlace::Trailing
        };
        formatted(
            &source,
            &Options {
                width: random.usize(20..120),
                commas,
                is_compact: round % 7 == 0,
                ..Options::default()
            },
        );
    }
}

#[test]
fn text_that_becomes_a_value_stays_as_it_is() {
    for block in [
        "{% set env %}prod{% endset %}",
        "{%- set env | trim(chars='x') -%}select  1{%- endset %}",
        "{% macro suffix(a=1) %}{% set b = 2 %}{% set c %}x{% endset %}dev{% endmacro %}",
        "{% call statement() %}select  1{% endcall %}",
    ] {
        assert_eq!(
            formatted(&format!("{block}\nselect  2"), &Options::default()),
            format!("{block}\nSELECT 2\n")
        );
    }
}

#[test]
fn a_minus_sign_is_not_glued_to_a_tag() {
    assert_eq!(
        formatted("select - {{ n }}, -{{ n }}, - n", &Options::default()),
        "SELECT - {{ n }}, -{{ n }}, -n\n"
    );
}

#[test]
fn a_placeholder_is_not_taken_for_a_modulus() {
    assert_eq!(
        formatted(
            "select date %s,date %(day)s, 'a %s', a%s, a %size",
            &Options::default()
        ),
        "SELECT date %s, date %(day)s, 'a %s', a % s, a % size\n"
    );
}
