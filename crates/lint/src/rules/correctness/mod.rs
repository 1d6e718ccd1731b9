//! Statements that Trino runs, with a result that their author is unlikely to want.

mod accidental_correlation;
mod accidental_cross_join;
mod cancelled_outer_join;
mod constant_condition;
mod contradictory_condition;
mod date_format_mixup;
mod duplicate_output_name;
mod failing_cast;
mod ignored_order_by;
mod integer_division;
mod invalid_regex;
mod last_day_dropped;
mod last_value_default_frame;
mod limit_without_order;
mod misleading_and_or;
mod missing_comma;
mod missing_where;
pub(crate) mod misspelt_column;
mod not_in_nullable;
mod null_comparison;
mod paging_without_order;
mod schema_as_table;
mod self_comparison;
mod swapped_union_columns;
mod window_ordered_by_number;
mod zero_index;

pub(super) const RULES: &[crate::Rule] = &[
    accidental_correlation::RULE,
    accidental_cross_join::RULE,
    cancelled_outer_join::RULE,
    constant_condition::RULE,
    contradictory_condition::RULE,
    date_format_mixup::RULE,
    duplicate_output_name::RULE,
    failing_cast::RULE,
    ignored_order_by::RULE,
    integer_division::RULE,
    invalid_regex::RULE,
    last_day_dropped::RULE,
    last_value_default_frame::RULE,
    limit_without_order::RULE,
    misleading_and_or::RULE,
    missing_comma::RULE,
    missing_where::RULE,
    misspelt_column::RULE,
    not_in_nullable::RULE,
    null_comparison::RULE,
    paging_without_order::RULE,
    schema_as_table::RULE,
    self_comparison::RULE,
    swapped_union_columns::RULE,
    window_ordered_by_number::RULE,
    zero_index::RULE,
];
