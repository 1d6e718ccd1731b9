//! Statements that Trino runs, with a result that their author is unlikely to want.

mod null_comparison;

pub(super) const RULES: &[crate::Rule] = &[null_comparison::RULE];
