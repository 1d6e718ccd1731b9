//! Work that does not add to the result.

mod needless_distinct;
mod needless_union_distinct;
mod or_in_join;
mod repeated_cte;
mod stored_select_star;
mod unused_column;
mod unused_cte;
mod unused_join;

pub(super) const RULES: &[crate::Rule] = &[
    needless_distinct::RULE,
    needless_union_distinct::RULE,
    or_in_join::RULE,
    repeated_cte::RULE,
    stored_select_star::RULE,
    unused_column::RULE,
    unused_cte::RULE,
    unused_join::RULE,
];
