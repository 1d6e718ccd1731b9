//! The tables of a report as OpenLineage's datasets, with their `columnLineage` facets.

use std::collections::BTreeSet;

use analysis::lineage::{Node, Report};
use catalog::TableName;
use serde_json::{Map, Value, json};

/// A dataset's namespace names its cluster, which the files do not.
const NAMESPACE: &str = "trino";
const PRODUCER: &str = concat!("urn:sql-lsp:", env!("CARGO_PKG_VERSION"));
const SCHEMA: &str = "https://openlineage.io/spec/facets/1-2-0/ColumnLineageDatasetFacet.json#/$defs/ColumnLineageDatasetFacet";

pub(super) fn datasets(report: &Report) -> Value {
    let linked = super::all_edges(report)
        .into_keys()
        .flat_map(|(from, to)| [from, to]);
    let tables: BTreeSet<&TableName> = linked
        .chain([&report.start])
        .filter_map(Node::table)
        .collect();
    tables
        .into_iter()
        .map(|table| dataset(report, table))
        .collect()
}

fn dataset(report: &Report, table: &TableName) -> Value {
    let mut fields = Map::new();
    for (column, sources) in report.graph.inputs(table) {
        let inputs = sources.iter().map(|it| json!({"namespace": NAMESPACE, "name": it.table.to_string(), "field": &*it.column}));
        fields.insert(
            column.to_string(),
            json!({"inputFields": inputs.collect::<Vec<_>>()}),
        );
    }
    let mut dataset = json!({"namespace": NAMESPACE, "name": table.to_string(), "facets": {}});
    if !fields.is_empty() {
        dataset["facets"]["columnLineage"] =
            json!({"_producer": PRODUCER, "_schemaURL": SCHEMA, "fields": fields});
    }
    dataset
}
