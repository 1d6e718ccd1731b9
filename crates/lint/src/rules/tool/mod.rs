//! Findings that are made outside the rules, and have their pages here.

mod connector_removed;
mod foreign_dialect;
pub(crate) mod invalid_encoding;
pub(crate) mod invalid_suppression;
mod limit_reached;
mod nesting_too_deep;
pub(crate) mod sql_fragment;
mod template_error;
mod unknown_function;
pub(crate) mod unused_suppression;

pub(super) const RULES: &[crate::Rule] = &[
    connector_removed::RULE,
    foreign_dialect::RULE,
    invalid_encoding::RULE,
    invalid_suppression::RULE,
    limit_reached::RULE,
    nesting_too_deep::RULE,
    sql_fragment::RULE,
    template_error::RULE,
    unknown_function::RULE,
    unused_suppression::RULE,
];
