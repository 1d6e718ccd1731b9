//! The registry. Each group lists its own rules.

mod correctness;
pub(crate) mod join_order;
pub(crate) mod pushdown;
pub(crate) mod simplify;
pub(crate) mod tool;
mod waste;

use crate::{Group, Rule};

pub const GROUPS: &[Group] = &[
    Group {
        name: "correctness",
        title: "Wrong results",
        rules: correctness::RULES,
    },
    Group {
        name: "waste",
        title: "Waste",
        rules: waste::RULES,
    },
    Group {
        name: "simplify",
        title: "Simpler expressions",
        rules: simplify::RULES,
    },
    Group {
        name: "pushdown",
        title: "Pushdown",
        rules: pushdown::RULES,
    },
    Group {
        name: "join-order",
        title: "Join order",
        rules: join_order::RULES,
    },
    Group {
        name: "tool",
        title: "Limits and suppressions",
        rules: tool::RULES,
    },
];

/// The rules and groups that rest on Trino's exact casts, arithmetic, regular expressions or optimizer.
pub(crate) const TRINO_ONLY: [&str; 6] = [
    "failing-cast",
    "foldable-constant",
    "ignored-order-by",
    "invalid-regex",
    "join-order",
    "needless-cast",
];

pub fn rules() -> impl Iterator<Item = &'static Rule> {
    GROUPS.iter().flat_map(|group| group.rules)
}
