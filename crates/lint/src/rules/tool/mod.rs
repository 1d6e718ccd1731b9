//! Findings that are made outside the rules, and have their pages here.

mod nesting_too_deep;
mod unknown_function;

pub(super) const RULES: &[crate::Rule] = &[nesting_too_deep::RULE, unknown_function::RULE];
