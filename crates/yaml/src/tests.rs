//! The expected values are PyYAML's.

use serde_json::{Value as Json, json};

use crate::parse;

fn value(text: &str) -> Json {
    parse(text).unwrap().to_json()
}

#[test]
fn booleans_are_those_of_yaml_1_1() {
    assert_eq!(
        value("[no, Off, YES, n, 'no', !!str on]"),
        json!([false, false, true, "n", "no", "on"])
    );
}

#[test]
fn numbers_are_those_of_yaml_1_1() {
    assert_eq!(
        value("[010, 0x1F, 1_000, -3, 1:30, 1.5, 1e3, 1.0e+3, 1.0.0, 09, 2025-03-01]"),
        json!([
            8,
            31,
            1000,
            -3,
            90,
            1.5,
            "1e3",
            1000.0,
            "1.0.0",
            "09",
            "2025-03-01"
        ])
    );
}

#[test]
fn a_huge_integer_keeps_its_digits() {
    assert_eq!(
        value("100000000000000000000"),
        json!("100000000000000000000")
    );
}

#[test]
fn own_keys_win_over_merged_ones() {
    let merged = value("base: &b {x: 1, y: 2}\nown: {y: 0, <<: *b, y: 3}");
    assert_eq!(merged["own"], json!({"y": 3, "x": 1}));
}

#[test]
fn ranges_count_bytes_and_leave_out_quotes() {
    let text = "# größe\r\nmodels:\r\n  - name: é😀\r\n    note: |\r\n      größe\r\n  - name: 'it''s'  # 'x'\r\n  - {name: \"b\" }\r\n";
    let root = parse(text).unwrap();
    let names: Vec<&str> = root["models"]
        .items()
        .iter()
        .map(|it| &text[it["name"].range])
        .collect();
    assert_eq!(names, ["é😀", "it''s", "b"]);
}

#[test]
fn an_error_has_its_place() {
    assert_eq!(u32::from(parse("é: 1\nb: *missing").unwrap_err().offset), 9);
}

#[test]
fn aliases_that_multiply_are_refused() {
    let mut text = "a0: &a0 [x, x]\n".to_owned();
    for level in 1..40 {
        text += &format!("a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1);
    }
    assert!(parse(&text).unwrap_err().message.contains("too many"));
}

#[test]
fn deep_nesting_is_refused() {
    assert!(parse(&"- ".repeat(100_000)).is_err());
}

#[test]
fn brackets_and_quotes_may_go_on_at_any_indentation() {
    let text =
        "a:\n  tags: [\n  x,\n  y\n  ]\n  note: \"one\n  two\"\n  more: 'one\ntwo'\n  b: 'c'#d\n";
    assert_eq!(
        value(text),
        json!({"a": {"tags": ["x", "y"], "note": "one two", "more": "one two", "b": "c"}})
    );
}

#[test]
fn a_quote_may_go_on_after_any_kind_of_line_end() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = ["a:", "  note: 'one", "two'"].join(line_end);
        assert_eq!(value(&text), json!({"a": {"note": "one two"}}));
    }
}
