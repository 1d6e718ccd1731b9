//! Deep and wide inputs.

use sql_lsp_syntax::{MAX_DEPTH, SyntaxErrorKind, parse};

fn error_kinds(text: &str) -> Vec<SyntaxErrorKind> {
    let parsed = parse(text);
    assert_eq!(parsed.syntax().text(), text);
    parsed.errors().iter().map(|error| error.kind).collect()
}

#[test]
fn nesting_past_the_limit_is_one_error_of_its_own_kind() {
    let shapes = [
        ("SELECT ", "(", "1", ")", ""),
        ("SELECT ", "f(", "1", ")", ""),
        ("SELECT ", "try_cast(", "1", " AS int)", ""),
        ("SELECT ", "NOT ", "a", "", ""),
        ("SELECT ", "- ", "a", "", ""),
        ("SELECT ", "x -> ", "a", "", ""),
        ("SELECT ", "a + ", "a", "", ""),
        ("SELECT ", "a.", "a", "", ""),
        ("SELECT CAST(a AS ", "array(", "int", ")", ")"),
        ("", "(", "SELECT 1", ")", ""),
        ("", "EXPLAIN ", "COMMIT", "", ""),
        ("", "SELECT * FROM (", "SELECT 1", ")", ""),
        ("SELECT * FROM t", "", "", " JOIN t ON a", ""),
        ("SELECT * FROM t", " JOIN t", "", " ON a", ""),
        (
            "CREATE FUNCTION f() RETURNS int ",
            "BEGIN ",
            "RETURN 1",
            "; END",
            "",
        ),
    ];
    for (head, open, core, close, tail) in shapes {
        let nest = |depth: usize| {
            format!(
                "{head}{}{core}{}{tail}; COMMIT",
                open.repeat(depth),
                close.repeat(depth)
            )
        };
        assert_eq!(error_kinds(&nest(MAX_DEPTH / 5)), [], "{head}{open}");
        let too_deep = nest(MAX_DEPTH * 10);
        assert_eq!(
            error_kinds(&too_deep),
            [SyntaxErrorKind::TooDeep],
            "{head}{open}"
        );
        assert_eq!(
            parse(&too_deep).tree().statements().count(),
            1,
            "{head}{open}"
        );
    }
}

#[test]
fn long_chains_within_the_limit_pass() {
    assert_eq!(
        error_kinds(&format!("SELECT {}a", "a || ".repeat(MAX_DEPTH - 10))),
        []
    );
}

#[test]
fn lists_have_no_limit() {
    for (head, item) in [
        ("VALUES 1", ", (1, 2)"),
        ("SELECT a", " OR a"),
        ("SELECT 1", " UNION ALL SELECT 1"),
    ] {
        assert_eq!(
            error_kinds(&format!("{head}{}", item.repeat(MAX_DEPTH * 5))),
            []
        );
    }
}

#[test]
fn the_last_of_very_many_errors_says_that_the_rest_is_not_read() {
    let says_so = |count: usize| {
        let parsed = parse(&format!("SELECT 1{}", ", f(a b c, 1, 2, 3)".repeat(count)));
        parsed
            .errors()
            .last()
            .unwrap()
            .message
            .ends_with("the rest of the statement is not read")
    };
    assert!(!says_so(5));
    assert!(says_so(300));
}
