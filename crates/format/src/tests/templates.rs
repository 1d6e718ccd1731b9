use super::*;

#[test]
fn blocks_are_indented_with_the_sql() {
    check(
        "select id,\n{% for c in ['a','b'] %}\nsum({{c}}) as s_{{c}}{% if not loop.last %},{% endif %}\n{% endfor %}\nfrom {{ref('t')}} where x=1\n{% if late %}\nand day>1\n{%- endif %}",
        expect![[r#"
            SELECT
                id,
                {% for c in ['a', 'b'] %}
                    sum(
                        {{ c }}
                    ) AS s_{{ c }}{% if not loop.last %},{% endif %}
                {% endfor %}
            FROM {{ ref('t') }}
            WHERE
                x = 1
                {% if late %}
                    AND day > 1
                {%- endif %}
        "#]],
    );
}

#[test]
fn each_branch_is_laid_out() {
    check(
        "select a from t\n{% if x %}\nwhere a=1\n{% elif y %}\nwhere a in(1,2)\n{% else %}\njoin u using(a)\n{% endif %}",
        expect![[r#"
            SELECT a
            FROM t
            {% if x %}
                WHERE a = 1
            {% elif y %}
                WHERE a IN (1, 2)
            {% else %}
                JOIN u USING (a)
            {% endif %}
        "#]],
    );
}

#[test]
fn only_one_of_two_opposite_conditions_is_read() {
    check(
        "select a from t\n{% if x() %}\nwhere day>date '2020-01-01'\n{% endif %}\n{% if not x() %}\nwhere day>date '2021-01-01'\n{% endif %}",
        expect![[r#"
            SELECT a
            FROM t
            {% if x() %}
                WHERE day > DATE '2020-01-01'
            {% endif %}
            {% if not x() %}
                WHERE day > DATE '2021-01-01'
            {% endif %}
        "#]],
    );
}

#[test]
fn a_value_may_stand_for_a_query_or_a_cte() {
    check(
        "with a as (select 1)\n{{ more_ctes() }}\n,b as ({{ query() }} union all select 2)\nselect * from b",
        expect![[r#"
            WITH a AS (
                SELECT 1
            )

            {{ more_ctes() }}
            , b AS (
                {{ query() }} UNION ALL SELECT 2)

            SELECT *
            FROM b
        "#]],
    );
}

#[test]
fn the_inside_of_a_tag_is_tidied() {
    check(
        "{{config(materialized = 'table',tags=[ 'a','b' ],partition_by={'day':-1})}}\n{%set n=x[1:2]|length%}\nselect {{ f({'a':{'b':1}}) }}",
        expect![[r#"
            {{
                config(
                    materialized='table',
                    tags=['a', 'b'],
                    partition_by={'day': -1}
                )
            }}
            {% set n = x[1:2] | length %}
            SELECT {{ f({'a': {'b': 1}}) }}
        "#]],
    );
}

#[test]
fn a_parameter_of_another_tool_keeps_its_spelling() {
    check(
        "select a,'{{b}}' from ${db}.t where x=:y and z={{Start Date}}\nlimit {{n}}",
        expect![[r#"
            SELECT a, '{{b}}'
            FROM ${db}.t
            WHERE x = :y AND z = {{Start Date}}
            LIMIT {{n}}
        "#]],
    );
}

#[test]
fn a_line_that_a_value_may_comment_out_is_neither_split_nor_joined() {
    check(
        "select a,\n{{ off }} b,c,\nd from t where {{ m() }}\nand e",
        expect![[r#"
            SELECT
                a,
                {{ off }} b, c,
                d
            FROM t
            WHERE
                {{ m() }}
                AND e
        "#]],
    );
}

#[test]
fn a_list_follows_the_comma_that_a_value_pins() {
    check(
        "select a, b, {{ m() }} as c\n, d from t",
        expect![[r#"
        SELECT
            a
            , b
            , {{ m() }} AS c
            , d
        FROM t
    "#]],
    );
}

#[test]
fn what_touches_a_tag_stays_as_it_is() {
    check(
        "select null {{- m }},\n{{ n }}e-3,\nend{% if x %}ed{% endif %} from t",
        expect![[r#"
            SELECT null {{- m }},
                {{ n }}e-3,
                end{% if x %}ed{% endif %} FROM t
        "#]],
    );
}

#[test]
fn a_template_that_never_parses_keeps_its_lines() {
    check(
        "select  a ,b   c   d\n      from (\nselect {{ x }}\n   where a=1\n and b)",
        expect![[r#"
            SELECT a, b c d
            FROM (
                SELECT {{ x }}
                WHERE a = 1
                    AND b)
        "#]],
    );
}

#[test]
fn a_block_with_more_branches_than_are_tried_says_so() {
    let reasons = |branches: usize| {
        let middle = "{% elif b %}\n2\n".repeat(branches - 2);
        let source =
            format!("select\n{{% if a %}}\n1\n{middle}{{% else %}}\n3\n{{% endif %}}\nfrom t");
        let left = format(&source, &Options::default()).left;
        left.iter().map(|it| it.reason).collect::<Vec<_>>()
    };
    assert_eq!(reasons(13), []);
    assert_eq!(reasons(14), [Reason::TooManyReadings]);
}

#[test]
fn what_is_left_is_reported_with_its_reason() {
    let reasons = |source| {
        format(source, &Options::default())
            .left
            .iter()
            .map(|it| it.reason)
            .collect::<Vec<_>>()
    };
    assert_eq!(reasons("select 1; select from"), [Reason::SyntaxError]);
    assert_eq!(
        reasons("select {{ a }} from from"),
        [Reason::UnparsedTemplate]
    );
    assert_eq!(reasons("select 1 {% if a %}"), [Reason::InvalidTemplate]);
    assert_eq!(
        reasons("select {% if a %} 'x {% else %} 'y {% endif %} z'"),
        [Reason::InvalidTemplate]
    );
}
