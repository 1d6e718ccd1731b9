//! Statements that Trino runs, with a result that their author is unlikely to want.

mod accidental_correlation;
mod accidental_cross_join;
mod backslash_mixup;
mod cancelled_outer_join;
mod constant_condition;
mod contradictory_condition;
mod count_of_condition;
mod date_format_mixup;
mod double_in_text;
mod duplicate_output_name;
mod epoch_in_milliseconds;
mod failing_call;
mod failing_cast;
mod ignored_order_by;
mod impossible_date_part;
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
mod range_on_date_parts;
mod recursion_too_deep;
mod rounded_division;
mod schema_as_table;
mod self_comparison;
mod sum_over_repeated_rows;
mod swapped_union_columns;
mod text_cast_to_json;
mod too_many_stages;
pub(crate) mod unsupported_correlation;
mod volatile_cte;
mod window_ordered_by_number;
mod zero_index;

pub(super) const RULES: &[crate::Rule] = &[
    accidental_correlation::RULE,
    accidental_cross_join::RULE,
    backslash_mixup::RULE,
    cancelled_outer_join::RULE,
    constant_condition::RULE,
    contradictory_condition::RULE,
    count_of_condition::RULE,
    date_format_mixup::RULE,
    double_in_text::RULE,
    duplicate_output_name::RULE,
    epoch_in_milliseconds::RULE,
    failing_call::RULE,
    failing_cast::RULE,
    ignored_order_by::RULE,
    impossible_date_part::RULE,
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
    range_on_date_parts::RULE,
    recursion_too_deep::RULE,
    rounded_division::RULE,
    schema_as_table::RULE,
    self_comparison::RULE,
    sum_over_repeated_rows::RULE,
    swapped_union_columns::RULE,
    text_cast_to_json::RULE,
    too_many_stages::RULE,
    unsupported_correlation::RULE,
    volatile_cte::RULE,
    window_ordered_by_number::RULE,
    zero_index::RULE,
];
