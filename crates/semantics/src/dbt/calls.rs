//! Finds the calls of macros that dbt would stop at.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;
use template::{Call, Source};

use super::{Purpose, Role, find_macro, macro_homes, macros, source};
use crate::{Db, SourceFile, nearest};

/// What Jinja, dbt 1.11, dbt-trino and dbt-athena let a template call by a bare name.
static BUILT_IN: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    include_str!("builtin_macros.txt")
        .split_whitespace()
        .collect()
});

/// The macros of dbt_utils 1, for a project that has not installed it yet.
const DBT_UTILS: &str = "date_spine deduplicate degrees_to_radians generate_series generate_surrogate_key get_column_values \
    get_filtered_columns_in_relation get_intervals_between get_powers_of_two get_query_results_as_dict \
    get_relations_by_pattern get_relations_by_prefix get_single_value get_tables_by_pattern_sql \
    get_tables_by_prefix_sql get_table_types_sql get_url_host get_url_parameter get_url_path group_by \
    haversine_distance log_info nullcheck nullcheck_table pivot pretty_log_format pretty_time safe_add \
    safe_divide safe_subtract slugify star surrogate_key union_relations unpivot width_bucket";

pub struct BadCall {
    pub call: Call,
    pub fault: CallFault,
}

pub enum CallFault {
    /// No macro has the name. With the one that may be meant.
    Unknown(Option<String>),
    /// With the reason, and the macro's signature.
    Arguments(String, String),
}

/// For [`crate::memory`].
pub(super) fn keep_at_most(db: &mut crate::Database, count: usize) {
    calls::set_lru_capacity(db, count);
}

#[salsa::tracked(returns(deref), lru = 1_000_000_000)]
fn calls(db: &dyn salsa::Database, file: SourceFile) -> Vec<Call> {
    if file
        .role(db)
        .as_ref()
        .is_some_and(|role| role.purpose == Purpose::Macros)
    {
        return macros(db, file).iter().flat_map(|it| it.calls()).collect();
    }
    match source(db, file) {
        Source::Template(template) => template.calls(),
        _ => Vec::new(),
    }
}

pub fn bad_calls(db: &Db, file: SourceFile) -> Vec<BadCall> {
    let Some(role) = file.role(db) else {
        return Vec::new();
    };
    let judge = |call: &Call| {
        Some(BadCall {
            fault: fault(db, role, call)?,
            call: call.clone(),
        })
    };
    calls(db, file).iter().filter_map(judge).collect()
}

fn fault(db: &Db, role: &Role, call: &Call) -> Option<CallFault> {
    let settings = role.dbt.settings(db);
    let name = call.name.as_str();
    // A bare name never reaches into another package.
    let packages = match &call.owner {
        Some(owner) => vec![owner],
        None if BUILT_IN.contains(name) => return None,
        None => vec![&role.package, &settings.name],
    };
    if let Some((_, found)) = packages
        .iter()
        .find_map(|package| find_macro(db, role.dbt, package, name))
    {
        return Some(CallFault::Arguments(
            found.refusal(call)?,
            found.signature.clone(),
        ));
    }
    // An adapter's own macros, and those that a `test` or `materialization` block defines.
    if name.contains("__") || name.starts_with("test_") || name.starts_with("materialization_") {
        return None;
    }
    let may_have_macros =
        |owner: &catalog::Name| owner == "dbt_utils" || settings.packages.contains(owner);
    if call
        .owner
        .as_ref()
        .is_some_and(|owner| !may_have_macros(owner))
    {
        return None;
    }
    let homes = macro_homes(db, role.dbt).iter();
    let mut known: Vec<&str> = homes
        .filter(|(package, _)| packages.contains(package))
        .flat_map(|(_, macros)| macros.keys().map(|name| name.as_str()))
        .collect();
    let is_at_hand = !known.is_empty() || call.owner.is_none();
    match call.owner.as_deref() {
        None => known.extend(BUILT_IN.iter()),
        Some("dbt_utils") if !is_at_hand => known.extend(DBT_UTILS.split_whitespace()),
        Some(_) => {}
    }
    if known.contains(&name) {
        return None;
    }
    let near = nearest(name, known).map(str::to_owned);
    (near.is_some() || is_at_hand && settings.is_complete).then_some(CallFault::Unknown(near))
}
