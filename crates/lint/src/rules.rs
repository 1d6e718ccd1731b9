//! The registry. Each group lists its own rules.

pub(crate) mod athena;
pub(crate) mod correctness;
pub(crate) mod dbt;
pub(crate) mod join_order;
pub(crate) mod pushdown;
pub(crate) mod simplify;
pub(crate) mod tool;
mod waste;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::rule::Reads;
use crate::{Group, Rule};

pub const GROUPS: &[Group] = &[
    Group {
        name: "correctness",
        title: "Wrong results",
        rules: correctness::RULES,
        reads: Reads::MarkedTerms,
        is_trino_only: false,
        finds_mistakes: true,
    },
    Group {
        name: "waste",
        title: "Waste",
        rules: waste::RULES,
        reads: Reads::EveryUse,
        is_trino_only: false,
        finds_mistakes: false,
    },
    Group {
        name: "simplify",
        title: "Simpler expressions",
        rules: simplify::RULES,
        reads: Reads::MarkedText,
        is_trino_only: false,
        finds_mistakes: false,
    },
    Group {
        name: "pushdown",
        title: "Pushdown",
        rules: pushdown::RULES,
        reads: Reads::StatementAndTypes,
        is_trino_only: false,
        finds_mistakes: false,
    },
    Group {
        name: "join-order",
        title: "Join order",
        rules: join_order::RULES,
        reads: Reads::Statement,
        is_trino_only: true,
        finds_mistakes: false,
    },
    Group {
        name: "dbt",
        title: "dbt projects",
        rules: dbt::RULES,
        reads: Reads::Nothing,
        is_trino_only: false,
        finds_mistakes: true,
    },
    Group {
        name: "athena",
        title: "Athena",
        rules: athena::RULES,
        reads: Reads::MarkedTerms,
        is_trino_only: false,
        finds_mistakes: true,
    },
    Group {
        name: "tool",
        title: "Limits and suppressions",
        rules: tool::RULES,
        reads: Reads::Nothing,
        is_trino_only: false,
        finds_mistakes: false,
    },
];

/// Each rule, after its group.
pub(crate) fn grouped_rules() -> impl Iterator<Item = (&'static Group, &'static Rule)> {
    GROUPS
        .iter()
        .flat_map(|group| group.rules.iter().map(move |rule| (group, rule)))
}

/// `None` for an error or a house rule.
pub(crate) fn find_rule(name: &str) -> Option<(&'static Group, &'static Rule)> {
    static BY_NAME: LazyLock<FxHashMap<&str, (&Group, &Rule)>> =
        LazyLock::new(|| grouped_rules().map(|it| (it.1.name, it)).collect());
    BY_NAME.get(name).copied()
}

/// Whether a rule is right in a dialect.
pub(crate) fn holds_in(dialect: catalog::Dialect, group: &Group, rule: &Rule) -> bool {
    dialect == catalog::Dialect::Trino || !(group.is_trino_only || rule.is_trino_only)
}

pub fn rules() -> impl Iterator<Item = &'static Rule> {
    GROUPS.iter().flat_map(|group| group.rules)
}
