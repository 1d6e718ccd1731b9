//! The helpers that all refactorings are tested with, and the tests of their manual.

use std::fmt::Write;

use syntax::{TextRange, TextSize};

use super::{ASSISTS, Entry, assists};
use crate::apply;

/// What a refactoring makes of SQL in which `$0` is the cursor. The catalog `other` has tables that are not known.
#[track_caller]
fn run(name: &str, marked: &str) -> Option<String> {
    let (before, after) = marked.split_once("$0").expect("a cursor");
    let sql = format!("{before}{after}");
    let project = crate::testing::project();
    let statement = crate::testing::last_statement(&project, &sql);
    let found = assists(
        &project.db,
        statement,
        TextRange::empty(TextSize::of(before)),
    );
    found
        .into_iter()
        .find(|assist| assist.name == name)
        .map(|assist| apply(&sql, &assist.edits))
}

#[track_caller]
pub(super) fn check(name: &str, marked: &str, expected: &str) {
    assert_eq!(run(name, marked).as_deref(), Some(expected));
}

#[track_caller]
pub(super) fn check_not_offered(name: &str, cases: &[&str]) {
    for marked in cases {
        assert_eq!(run(name, marked), None, "{marked}");
    }
}

/// The text and the two examples in the comment that a refactoring's file opens with.
fn page(name: &str) -> [String; 3] {
    let path = format!(
        "{}/src/assists/{}.rs",
        env!("CARGO_MANIFEST_DIR"),
        name.replace('-', "_")
    );
    let source = std::fs::read_to_string(path).unwrap();
    let lines: Vec<&str> = source
        .lines()
        .map_while(|line| line.strip_prefix("//!"))
        .map(|it| it.strip_prefix(' ').unwrap_or(it))
        .collect();
    let parts: Vec<String> = lines
        .join("\n")
        .split("```sql")
        .map(|part| part.trim().trim_end_matches("```").trim().to_owned())
        .collect();
    parts.try_into().expect("a text and two examples")
}

#[test]
fn examples_hold() {
    for Entry { name, .. } in ASSISTS {
        let [_, before, after] = page(name);
        check(name, &before, &after);
    }
}

#[test]
fn manual_is_up_to_date() {
    let mut manual = String::from(include_str!("introduction.md"));
    for Entry { name, .. } in ASSISTS {
        let [text, before, after] = page(name);
        let before = before.replace("$0", "┃");
        write!(
            manual,
            "\n## {name}\n\n{text}\n\n```sql\n{before}\n```\n\nbecomes\n\n```sql\n{after}\n```\n"
        )
        .unwrap();
    }
    expect_test::expect_file!["../../../../docs/code-actions.md"].assert_eq(&manual);
}

#[test]
fn no_cursor_and_no_selection_panics() {
    let project = crate::testing::project();
    for Entry { name, .. } in ASSISTS {
        let sql = page(name)[1].replace("$0", "") + " /* é */ LIMIT 1";
        let statement = crate::testing::last_statement(&project, &sql);
        let ranges = (0..sql.len() as u32 + 2)
            .flat_map(|start| [0, 7].map(|length| TextRange::at(start.into(), length.into())));
        let offered = ranges
            .flat_map(|range| assists(&project.db, statement, range))
            .filter(|assist| assist.name == *name);
        assert_ne!(offered.count(), 0, "{name}");
    }
}
