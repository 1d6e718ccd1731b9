//! Jinja and placeholders, outside dbt.

use super::findings;
use crate::support::Project;

const CONFIG: (&str, &str) = (
    "sql-lsp.toml",
    "default-catalog = 'tpch'\ndefault-schema = 'tiny'\n",
);

/// For each text, the codes of its findings.
fn codes(texts: &[&str]) -> Vec<String> {
    let project = Project::new(&[CONFIG]);
    texts
        .iter()
        .enumerate()
        .for_each(|(index, text)| project.write(&format!("{index}.sql"), text));
    let found = project.json(&["check"]);
    let of = |index| {
        found
            .iter()
            .filter(move |it| it["path"] == format!("{index}.sql"))
            .map(|it| it["code"].as_str().unwrap())
    };
    (0..texts.len())
        .map(|index| of(index).collect::<Vec<_>>().join(" "))
        .collect()
}

#[track_caller]
fn assert_each(texts: &[&str], expected: &str) {
    let wrong: Vec<_> = texts
        .iter()
        .zip(codes(texts))
        .filter(|(_, found)| found != expected)
        .collect();
    assert!(wrong.is_empty(), "expected `{expected}`: {wrong:#?}");
}

#[test]
fn a_hole_fits_where_it_stands() {
    assert_each(
        &[
            "SELECT {{ columns }} FROM {{ schema }}.{{ table }}_{{ ds_nodash }} WHERE {{ predicate }}",
            "SELECT name FROM nation WHERE nationkey IN {{ filter_values('k') | where_in }} {{ more | sqlsafe }}",
            "SELECT clerk FROM orders WHERE orderdate > DATE '{{ macros.ds_add(ds, -7) }}' - INTERVAL '{{n}}' DAY",
            "SELECT clerk FROM orders WHERE orderdate > DATE {{Start Date}} - INTERVAL '1' {{unit}}",
            "SELECT ${x}, name FROM \"${db}\".nation WHERE a = :a AND b = %(b)s AND c = %s AND d = ? ORDER BY 1 LIMIT :n",
            "SELECT r.name FROM nation n {{ joins }} WHERE r.name = n.name",
            "SELECT name, count(*) FROM nation {{ group_by(1) }}",
            "WITH a AS (SELECT name {{ more }} FROM nation) SELECT hidden FROM a",
            "WITH a AS ({{ query }}), {{ ctes }} SELECT x FROM a UNION ALL SELECT y FROM b",
            "{{ header }}\nSELECT name FROM nation WHERE name {{ operator }} 'x' AND regionkey {{ op }} 3",
            "SELECT CAST(name AS {{ type }}), date_add({{ arguments }}), {{ f }}(name), sum_{{ x }} FROM nation",
            "SELECT CASE {{ whens }} ELSE 1 END, 0x{{ digits }}, {{ a }}{{ b }} FROM nation ORDER BY name {{ direction }}",
            "SELECT regionkey FROM nation JOIN region USING ({{ keys }})",
            "SELECT * FROM \"query_1(day='{{day}}')\" WHERE '{{a}}' = 'all' OR CAST('{{b}}' AS date) < current_date",
            "SELECT {% for c in columns %}max({{ c }}) AS {{ c }}{{ ',' if not loop.last }}{% endfor %} FROM nation",
            "SELECT name FROM nation {% if a %}WHERE nationkey = 1{% endif %} {% if b %}WHERE nationkey = 2{% endif %}",
            "SELECT name FROM {% if env == 'a' %}nation{% elif env == 'b' %}region{% endif %}",
            "WITH r AS (SELECT * FROM region) SELECT name FROM {% if a %}r{% else %}nation{% endif %}",
            "{% set n = 1 %}SELECT name FROM nation WHERE {{ n }} = 1 {% if a %}AND 1 = {{ n }}{% endif %}",
            "SELECT name FROM nation {% include '/etc/passwd' %} -- {{ not a tag",
            "SELECT {{ start }} 1 WHEN 2 ) FROM {{ end }}",
        ],
        "",
    );
}

#[test]
fn what_is_wrong_around_a_hole_is_found() {
    assert_each(
        &[
            "SELECT nme FROM nation WHERE name = '{{ ds }}' AND nationkey > {{Least Key}} AND regionkey = :key",
            "SELECT name FROM nation {% if a %}WHERE nationkey = 1{% else %}WHERE nme = ''{% endif %}",
            "SELECT {% if a %}name{% elif b %}nme{% else %}comment{% endif %} FROM nation",
            "SELECT {% for n in [1, 2] %}nme AS n{{ n }},{% endfor %} name FROM nation",
            "{% macro key(table) %}{{ table }}ky{% endmacro %}SELECT {{ key('nation') }} FROM nation",
        ],
        "column-not-found",
    );
    assert_each(
        &["SELECT clerk FROM orders WHERE orderdate = '{{ ds }}'"],
        "type-mismatch",
    );
    assert_each(
        &["SELECT {{ x }}, name, comment FROM nation WHERE name = 'a' AND AND true"],
        "syntax-error",
    );
}

#[test]
fn plain_sql_keeps_its_meaning() {
    let project = Project::new(&[
        (
            "q.sql",
            "SELECT '{{1,2},{3,4}}' a, '{{x}}' b, '{% {#' c -- {{ x",
        ),
        (
            "r.sql",
            "SELECT JSON_OBJECT('k' :s) d, n %s e FROM (VALUES (1, 2)) t (n, s)",
        ),
    ]);
    assert_eq!(
        findings(&project, &["--select", "errors,template-error"]),
        [""; 0]
    );
    let explained = project.json(&["explain", "q.sql", "r.sql"]);
    let types: Vec<_> = explained
        .iter()
        .flat_map(|it| it["columns"].as_array().unwrap())
        .map(|it| it["type"].as_str().unwrap())
        .collect();
    assert_eq!(
        types,
        [
            "varchar(13)",
            "varchar(5)",
            "varchar(5)",
            "varchar",
            "integer"
        ]
    );
}

#[test]
fn values_come_from_the_configuration_and_findings_land_on_the_source() {
    let project = Project::new(&[
        (
            "sql-lsp.toml",
            "[templates.values]\ndb = 'tpch.tiny'\nkey = \"it's\"\nparams = { column = 'nme' }",
        ),
        (
            "a.sql",
            "{# note #}\nSELECT {{ params.column }}, {{ params.other }}, coment FROM ${db}.nation",
        ),
        (
            "b.sql",
            "SELECT name FROM {{ db }}.nation WHERE nationkey = :key",
        ),
    ]);
    let found = findings(&project, &[]);
    assert_eq!(
        found[..2],
        ["a.sql:2:8 column-not-found", "a.sql:2:49 column-not-found"]
    );
    assert!(
        found.len() == 3 && found[2].ends_with("type-mismatch"),
        "{found:?}"
    );
    project.write("sql-lsp.toml", "[templates]\nenabled = false");
    assert!(findings(&project, &["b.sql"])[0].ends_with("syntax-error"));
}

#[test]
fn a_fix_touches_only_text_that_is_rendered_once_and_suits_every_branch() {
    let kept = [
        "SELECT {% for n in [1, 2] %}NOT NOT (nationkey = 1) AS n{{ n }}, {% endfor %}name FROM nation",
        "SELECT name FROM nation WHERE true {% if a %}AND nationkey = 1{% endif %}",
        "{% set a = false %}WITH r AS (SELECT 1 name) SELECT name FROM {% if a %}r{% else %}nation{% endif %}",
        "{% set n = 1 %}SELECT name FROM nation WHERE nationkey = {{ n }} OR nationkey = 2 OR nationkey = 3",
    ];
    let project = Project::new(&[
        CONFIG,
        (
            "q.sql",
            "SELECT {{ x }}, name, NOT NOT (nationkey = 1) AS n FROM nation",
        ),
    ]);
    kept.iter()
        .enumerate()
        .for_each(|(index, text)| project.write(&format!("{index}.sql"), text));
    project.run(&["check", "--fix"]);
    kept.iter()
        .enumerate()
        .for_each(|(index, text)| assert_eq!(project.read(&format!("{index}.sql")), *text));
    let fixed = project.read("q.sql");
    assert!(
        fixed.starts_with("SELECT {{ x }}, name, ") && !fixed.contains("NOT"),
        "{fixed}"
    );
}

#[test]
fn a_template_error_is_one_finding_at_its_place_and_is_counted() {
    let project = Project::new(&[
        CONFIG,
        ("a.sql", "SELECT nme\n{% if a %}FROM nation"),
        ("b.sql", "SELECT 1 + {{ f(1,, 2) }}"),
        (
            "c.sql",
            "{% macro f() %}{{ f() }}{% endmacro %}\nSELECT {{ f() }}",
        ),
        ("d.sql", "SELECT {{ x }}"),
        ("e.sql", "SELECT 1"),
        ("f.sql", "{{ query }}"),
    ]);
    assert_eq!(
        findings(&project, &[]),
        ["a.sql:2:1", "b.sql:1:12", "c.sql:2:8"].map(|it| format!("{it} template-error"))
    );
    let output = project.run(&["check", "--statistics"]);
    let expected = "     3  error    template-error\nFiles analysed: 1 in full, 1 in part, 4 not at all \
                    (3 with a template error, 1 with too little known).\nChecked 6 files: 3 errors.\n";
    assert_eq!((output.code, &*output.stdout), (1, expected));
}

#[test]
fn a_substitution_may_hold_an_expression_with_strings_of_its_own() {
    let sql = "SELECT a ${more == null ? \"\" : \", \" + more.join(',')}\nFROM t\n\
        WHERE at < ${moment(day).add(3, \"h\").unix()} AND day = '${moment(day).format('YYYY')}';\n\
        SELECT '${' || nme || '}' FROM tpch.tiny.nation";
    let project = Project::new(&[("q.sql", sql)]);
    assert_eq!(findings(&project, &[]), ["q.sql:4:16 column-not-found"]);
}
