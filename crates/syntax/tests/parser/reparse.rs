//! Parsing again after an edit.

use std::cell::Cell;
use std::rc::Rc;

use sql_lsp_syntax::{parse, with_checkpoints};

#[test]
fn gives_what_a_fresh_parse_gives() {
    const STATEMENTS: [&str; 6] = [
        "SELECT a, 'x;' FROM t WHERE \"é\" > 1;\n",
        "-- one; two\nINSERT INTO t VALUES (1, 'a'),\n(2, 'b');",
        "CREATE FUNCTION c.s.f() RETURNS int BEGIN DECLARE x int; SET x = 1; RETURN x; END;\n",
        "/* ; */ DROP TABLE some_table_or_other;;\n",
        "SELECT a::int, FROM (SELECT 1 AS a);\n",
        "SET SESSION query_priority = 1;\n",
    ];
    const PIECES: [&str; 12] = [
        "", ";", "'", "\"", "(", "--", "/*", "*/", "\n", " END; ", " SELECT ", "é",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut text: String = (0..6)
            .map(|_| STATEMENTS[random.usize(..STATEMENTS.len())])
            .collect();
        let mut last = parse(&text);
        for _ in 0..4 {
            let old = text.clone();
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..6));
            text.replace_range(start..end, PIECES[random.usize(..PIECES.len())]);
            last = last.reparse(&old, &text);
            assert!(last == parse(&text), "from:\n{old}\nto:\n{text}");
        }
    }
}

/// The parser passes a checkpoint after every so many tokens.
fn checkpoints_in(work: impl FnOnce()) -> usize {
    let count = Rc::new(Cell::new(0));
    let counter = count.clone();
    with_checkpoints(move || counter.set(counter.get() + 1), work);
    count.get()
}

#[test]
fn does_not_parse_the_statements_that_an_edit_does_not_touch() {
    let long = format!("SELECT 1{}", ", 1".repeat(5000));
    let text = |middle| {
        format!(
            "{long};\nSELECT 'the one in the middle', {middle} FROM some_table_or_other;\n{long}"
        )
    };
    let old = text("1");
    let new = text("1 +");
    let before = parse(&old);
    let of_edit = checkpoints_in(|| _ = before.reparse(&old, &new));
    let of_whole = checkpoints_in(|| _ = parse(&new));
    assert!(of_edit * 10 < of_whole, "{of_edit} of {of_whole}");
}
