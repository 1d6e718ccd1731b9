//! Makes `src/generated` from `trino.ungram`, and fails when the files there are stale.
//! `UPDATE_EXPECT=1` rewrites them.

mod kinds;
mod model;
mod nodes;

use expect_test::expect_file;

#[test]
fn generated_files_are_fresh() {
    let grammar: ungrammar::Grammar = include_str!("../../trino.ungram").parse().unwrap();
    let generated = concat!(env!("CARGO_MANIFEST_DIR"), "/src/generated");
    expect_file![format!("{generated}/kind.rs")].assert_eq(&kinds::generate(&grammar));
    expect_file![format!("{generated}/nodes.rs")].assert_eq(&nodes::generate(&grammar));
}

const HEADER: &str = "//! Generated from `trino.ungram` by `tests/codegen`. Do not edit.\n\n";
