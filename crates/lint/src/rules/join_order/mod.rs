//! Joins that Trino will run in a costly order.

pub(super) const RULES: &[crate::Rule] = &[];
