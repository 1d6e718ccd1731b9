use catalog::Dialect;
use semantics::dbt::Config;

use crate::Context;

crate::rule! {
    /// A model has settings that its adapter refuses.
    ///
    /// ## Why
    /// dbt raises an error when it builds the model. For some settings that is only on the second run. The checks follow
    /// dbt-trino 1.11 and dbt-athena 1.11.
    ///
    /// ## Example
    /// On Athena, an Iceberg table cannot be built with `insert_overwrite`:
    /// ```jinja
    /// {{ config(materialized='incremental', table_type='iceberg', incremental_strategy='insert_overwrite') }}
    /// ```
    name: "bad-model-config", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let Some(model) = cx.model() else {
        return;
    };
    let config = model.config(cx.db);
    let is_athena = cx.settings().dialect == Dialect::Athena;
    let is_merge_twofold =
        is_set(config, "merge_update_columns") && is_set(config, "merge_exclude_columns");
    let refusal = match model.materialization(cx.db) {
        _ if model.is_merged(cx.db) && is_merge_twofold => {
            Some("`merge_update_columns` and `merge_exclude_columns` cannot both be set".into())
        }
        Some("incremental") if is_athena => athena_incremental(config),
        Some("table") if is_athena => athena_table(config),
        None if !is_athena
            && model.is_merged(cx.db)
            && config
                .get("properties")
                .is_some_and(|it| it.get("location").is_some()) =>
        {
            Some("dbt-trino does not take a `location` for a snapshot".into())
        }
        _ => None,
    };
    if let Some(message) = refusal {
        cx.report(cx.first_word(), message);
    }
}

fn athena_incremental(config: &Config) -> Option<String> {
    let table_type = text(config, "table_type", "hive")?;
    let strategy = text(config, "incremental_strategy", "insert_overwrite")?;
    let allowed = match table_type {
        "iceberg" => ["append", "merge", "microbatch"],
        "hive" => ["append", "insert_overwrite", "microbatch"],
        _ => return None,
    };
    if !allowed.contains(&strategy) {
        let [first, second, third] = allowed;
        return Some(format!(
            "with `table_type` {table_type}, dbt-athena takes the strategy {first}, {second} or {third}, and not {strategy}"
        ));
    }
    let needed = match (table_type, strategy) {
        ("iceberg", "merge" | "microbatch") => "unique_key",
        ("hive", "microbatch") => "partitioned_by",
        _ => return None,
    };
    (!is_set(config, needed)).then(|| format!("the strategy {strategy} needs `{needed}`"))
}

fn athena_table(config: &Config) -> Option<String> {
    let is_swapped = text(config, "table_type", "hive")? == "hive"
        && config.get("ha").is_some_and(|it| *it == true);
    let has_fixed_place = is_set(config, "external_location")
        || !text(config, "s3_data_naming", "unique")?.contains("unique");
    (is_swapped && has_fixed_place).then(|| "with `ha`, each build needs a location of its own: use an `s3_data_naming` with `unique`, and no `external_location`".into())
}

fn is_set(config: &Config, key: &str) -> bool {
    config
        .get(key)
        .is_some_and(|it| !it.is_null() && it.as_array().is_none_or(|items| !items.is_empty()))
}

/// `None` if a tag that is not known gives it.
fn text<'a>(config: &'a Config, key: &str, default: &'a str) -> Option<&'a str> {
    let text = config.get(key).map_or(Some(default), |it| it.as_str())?;
    (!text.contains(template::UNKNOWN)).then_some(text)
}
