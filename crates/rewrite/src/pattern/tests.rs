use expect_test::expect;

use super::Pattern;
use crate::testing::project;

/// The SQL afterwards, then a line for each match that stays.
fn replaced(pattern: &str, replacement: &str, sql: &str) -> String {
    let project = project();
    let pattern = Pattern::new(pattern, Some(replacement)).unwrap();
    let result = pattern.replace(&project.db, project.unlisted_file(sql));
    let refusals = result
        .refused
        .iter()
        .map(|(range, reason)| format!("\n{}: {reason}", &sql[*range]));
    crate::apply(sql, &result.edits) + &refusals.collect::<String>()
}

/// Both texts are select lists over `memory.s.t`.
#[track_caller]
fn check(pattern: &str, replacement: &str, before: &str, after: &str) {
    let query = |items: &str| format!("SELECT {items} FROM memory.s.t");
    assert_eq!(replaced(pattern, replacement, &query(before)), query(after));
}

#[test]
fn ignores_case_layout_and_brackets_but_not_values() {
    check(
        "nvl($a, $b)",
        "coalesce($a, $b)",
        "NVL (x,y), \"nvl\"(x, 1), nvl(x)",
        "coalesce(x,y), coalesce(x, 1), nvl(x)",
    );
    check(
        "s != 'a'",
        "p",
        "S <> 'a', (s) != ('a'), s <> 'A', t.s <> 'a'",
        "p, p, s <> 'A', t.s <> 'a'",
    );
    check(
        "count($a)",
        "count(*)",
        "count(1), count(DISTINCT x)",
        "count(*), count(DISTINCT x)",
    );
    check(
        "max($a, $b)",
        "min($a)",
        "max(x ORDER BY y)",
        "max(x ORDER BY y)",
    );
    check("t", "x", "t.x, t.*", "t.x, t.*");
    check(
        "'2025-01-01'",
        "s",
        "DATE '2025-01-01', '2025-01-01'",
        "DATE '2025-01-01', s",
    );
}

#[test]
fn a_repeated_name_matches_the_same_text() {
    check(
        "$a = $a",
        "$a IS NOT NULL",
        "x + 1 = (X+1), x = y",
        "x + 1 IS NOT NULL, x = y",
    );
    check("$_ = $_", "true", "x = y", "true");
}

#[test]
fn keeps_comments_and_layout() {
    let before = "nvl(\n  x, -- first\n  /* second */ y\n)";
    let after = "coalesce(\n  x, -- first\n  /* second */ y\n)";
    check("nvl($a, $b)", "coalesce($a, $b)", before, after);
    check(
        "nvl($a, $b)",
        "$b + $a",
        "nvl(x /* in */ + 1, -- why\n y)",
        " -- why\n y + (x /* in */ + 1)".trim_start(),
    );
    check(
        "if($a, $b, $c)",
        "$b",
        "if(p, x, y /* else */)",
        "x /* else */",
    );
}

#[test]
fn adds_the_brackets_that_precedence_needs() {
    check(
        "mod($a, $b)",
        "$a % $b",
        "2 * mod(x + 1, y * 2), mod(x, y) + 1",
        "2 * ((x + 1) % (y * 2)), x % y + 1",
    );
    check(
        "abs($a)",
        "$a",
        "abs(x + 1) * 2, -abs(-1), abs(x + 1)",
        "(x + 1) * 2, - -1, x + 1",
    );
    check(
        "NOT ($a = $b)",
        "$a <> $b",
        "NOT x = y, q AND NOT (x = 1)",
        "x <> y, q AND x <> 1",
    );
    check(
        "nvl($a, $b)",
        "$a OR $b",
        "NOT nvl(p, q AND p)",
        "NOT (p OR (q AND p))",
    );
}

#[test]
fn replaces_nested_matches_once() {
    check(
        "nvl($a, $b)",
        "coalesce($b, $a)",
        "nvl(nvl(x, 1), 2 + nvl(y, 3))",
        "coalesce(2 + coalesce(3, y), coalesce(1, x))",
    );
    check(
        "mod($a, $b)",
        "$a - $b",
        "mod(mod(x, 1), mod(y, 2))",
        "x - 1 - (y - 2)",
    );
    check("abs($a)", "abs(abs($a))", "abs(x)", "abs(abs(x))");
}

#[test]
fn lists_take_any_number_of_items() {
    let pattern = "coalesce($a..., NULL, $b...)";
    let replacement = "coalesce($a..., $b..., 0)";
    check(
        pattern,
        replacement,
        "coalesce(x,y, NULL), coalesce(NULL, x)",
        "coalesce(x,y, 0), coalesce(x, 0)",
    );
    check(
        "concat($a, $rest...)",
        "concat_ws('', $a, $rest...)",
        "concat(s), concat(s, s)",
        "concat_ws('', s), concat_ws('', s, s)",
    );
    check(
        "$a IN ($items...)",
        "contains(ARRAY[$items...], $a)",
        "x IN (1, 2)",
        "contains(ARRAY[1, 2], x)",
    );
    check(
        "least($a, $b...)",
        "$a AND $b...",
        "least(p, q OR p, q)",
        "p AND (q OR p) AND q",
    );
}

#[test]
fn finds_terms_in_a_longer_chain() {
    let pattern = "$x >= $a AND $x <= $b";
    let replacement = "$x BETWEEN $a AND $b";
    check(
        pattern,
        replacement,
        "p AND x >= 1 AND x <= 2 AND q, x >= 1 AND y <= 2",
        "p AND x BETWEEN 1 AND 2 AND q, x >= 1 AND y <= 2",
    );
    check(
        "p AND q",
        "p OR q",
        "x = 1 AND p AND q",
        "x = 1 AND (p OR q)",
    );
}

#[test]
fn placeholders_stand_for_names_types_and_literals() {
    check(
        "CAST($a AS $t)",
        "TRY_CAST($a AS $t)",
        "cast(s as decimal(3, 1))",
        "TRY_CAST(s as decimal(3, 1))",
    );
    check(
        "$a - INTERVAL $n DAY",
        "$a + INTERVAL $n DAY",
        "d - INTERVAL '3' DAY",
        "d + INTERVAL '3' DAY",
    );
    check("$f(DISTINCT $a)", "$f($a)", "max(DISTINCT x)", "max(x)");
}

#[test]
fn matches_statements_and_relations() {
    let sql = "SELECT name, 1 AS one FROM nation n WHERE true ORDER BY 1";
    expect!["SELECT name, 1 AS one FROM nation n ORDER BY 1"].assert_eq(&replaced(
        "SELECT $c... FROM $t WHERE true",
        "SELECT $c... FROM $t",
        sql,
    ));
    let sql = "SELECT 1 FROM nation n INNER JOIN region r ON true";
    expect!["SELECT 1 FROM nation n CROSS JOIN region r"].assert_eq(&replaced(
        "$a JOIN $b ON true",
        "$a CROSS JOIN $b",
        sql,
    ));
}

#[test]
fn constraints_ask_for_a_type_or_a_column() {
    check(
        "${a:type(date | timestamp)} IS NULL",
        "p",
        "d IS NULL, ts IS NULL, x IS NULL",
        "p, p, x IS NULL",
    );
    check(
        "abs(${a:type(decimal(10,2))})",
        "$a",
        "abs(m), abs(1.5), abs(unknown_function())",
        "m, abs(1.5), abs(unknown_function())",
    );
    let sql =
        "SELECT lower(title), lower(r.name) FROM (SELECT name AS title FROM nation), region r";
    expect!["SELECT title, lower(r.name) FROM (SELECT name AS title FROM nation), region r"]
        .assert_eq(&replaced("lower(${a:column(nation.name)})", "$a", sql));
}

#[test]
fn refuses_only_the_edits_that_bring_an_error() {
    let found = replaced(
        "nvl($a, $b)",
        "coalesce($a, $b)",
        "SELECT nvl(x, 1), nvl(x, s) FROM memory.s.t",
    );
    expect![[r#"
        SELECT coalesce(x, 1), nvl(x, s) FROM memory.s.t
        nvl(x, s): it would bring an error: the arguments of `coalesce` must have one type, but integer and varchar do not mix"#]].assert_eq(&found);
    expect![[r#"
        SELECT abs(1) FROM WHERE
        abs(1): its statement has a syntax error"#]]
    .assert_eq(&replaced("abs($a)", "$a", "SELECT abs(1) FROM WHERE"));
}

#[test]
fn a_replacement_that_doubles_is_bounded() {
    // Without the bound this would still end, with a million terms.
    let sql = format!("SELECT {}1{}", "abs(".repeat(20), ")".repeat(20));
    assert!(replaced("abs($a)", "$a + $a", &sql).ends_with("grow many times over"));
}

#[test]
fn a_bad_pattern_is_underlined() {
    let cases = [
        ("nvl($a, $b", None),
        ("nvl($a $b)", None),
        ("f($)", None),
        ("x$a + 1", None),
        ("${a:typo(int)}", None),
        ("${a:type(integr)}", None),
        ("${a:column(x)}", None),
        ("${a:type(date) + 1", None),
        ("$a... + 1", None),
        ("f($a..., $b..., $c...)", None),
        ("SELECT 1; SELECT 2", None),
        ("", None),
        ("f($a)", Some("g($b)")),
        ("f($a...)", Some("g($a)")),
        ("f($a)", Some("$a ORDER BY 1")),
    ];
    let show = |(pattern, replacement): (&str, Option<&str>)| {
        let error = Pattern::new(pattern, replacement).unwrap_err();
        assert_eq!(error.is_in_replacement, replacement.is_some());
        format!(
            "{} {error}\n",
            error.underlined(replacement.unwrap_or(pattern)).join("\n")
        )
    };
    expect![[r#"
        nvl($a, $b
           ^ this bracket is not closed: expected `)` before the end of the statement
        nvl($a $b)
               ^^ a comma seems to be missing before `$b`
        f($)
          ^ expected a name after `$`, as in `$value` or `$rest...`
        x$a + 1
         ^^ a placeholder cannot be part of a word
        ${a:typo(int)}
            ^^^^ expected `type(…)` or `column(…)`
        ${a:type(integr)}
            ^^^^^^^^^^^^ there is no type `integr`
        ${a:column(x)}
            ^^^^^^^^^ expected `table.column`, with or without the catalog and the schema
        ${a:type(date) + 1
                      ^ expected `:` and a constraint, or `}`
        $a... + 1
        ^^^^^ a list placeholder needs a list, or a chain of AND or OR
        f($a..., $b..., $c...)
                        ^^^^^ a list can have at most two list placeholders
        SELECT 1; SELECT 2
                  ^^^^^^ expected the end of the statement

        ^ it is empty
        g($b)
          ^^ the pattern has no `$b`
        g($a)
          ^^ the pattern has it as `$a...`
        $a ORDER BY 1
           ^^^^^ expected the end of the expression
    "#]]
    .assert_eq(&cases.map(show).concat());
}

#[test]
fn refuses_to_capture_a_name_or_renumber_a_parameter() {
    let any = |sql| replaced("contains($a, $b)", "any_match($a, x -> x = $b)", sql);
    expect![[r#"
        SELECT contains(ARRAY[1], x), any_match(ARRAY[1], x -> x = y) FROM memory.s.t
        contains(ARRAY[1], x): it would make a name stand for another column, or renumber a `?`"#]]
    .assert_eq(&any(
        "SELECT contains(ARRAY[1], x), contains(ARRAY[1], y) FROM memory.s.t",
    ));
    let swapped = |sql| replaced("strpos($a, $b)", "position($b IN $a)", sql);
    expect![[r#"
        SELECT strpos(?, ?), position(? IN s) FROM memory.s.t
        strpos(?, ?): it would make a name stand for another column, or renumber a `?`"#]]
    .assert_eq(&swapped(
        "SELECT strpos(?, ?), strpos(s, ?) FROM memory.s.t",
    ));
}
