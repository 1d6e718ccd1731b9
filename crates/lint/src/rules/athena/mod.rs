//! What Athena refuses or gets wrong, and Trino does not. We cannot run Athena, so these follow its manual.

mod double_quotes_in_ddl;
mod partition_projection;
mod unstorable_type;

pub(super) const RULES: &[crate::Rule] = &[
    double_quotes_in_ddl::RULE,
    partition_projection::RULE,
    unstorable_type::RULE,
];
