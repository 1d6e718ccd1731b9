//! Says what each source takes over from a statement.

mod causes;
mod days;
mod expression;
mod filter;
mod join_keys;
mod operations;
mod reads;
mod result;
mod share;
mod source;
mod writes;

use catalog::connectors::{Connector, profile};
use catalog::{Name, PropertyValue, Settings, TableKind, TableName};
pub use result::*;
use semantics::tree::{ScanId, Span, Tree};
use semantics::{Analysis, Db, Statement};

use crate::graph::{self, Engine};

#[salsa::tracked]
pub fn pushdown<'db>(db: &'db dyn salsa::Database, statement: Statement<'db>) -> Pushdown {
    pushdown_of(
        db,
        statement,
        &semantics::analyze(db, statement),
        statement.text(db),
    )
}

/// For other text, analysed as if it stood in `place`.
pub fn pushdown_of(db: &Db, place: Statement<'_>, analysis: &Analysis, text: &str) -> Pushdown {
    pushdown_on(
        db,
        place,
        analysis,
        text,
        place.file(db).project(db).today(db),
    )
}

/// For a query that runs on some day, counted from 1970. Without a day, it says only what holds on any.
pub fn pushdown_on(
    db: &Db,
    place: Statement<'_>,
    analysis: &Analysis,
    text: &str,
    day: Option<i64>,
) -> Pushdown {
    let tree = &analysis.tree;
    let settings = place.settings(db);
    let is_set =
        |name, value| analysis.session.properties.get(name) == Some(&PropertyValue::Boolean(value));
    let engine = Engine {
        version: settings.trino_version,
        clock: day.map(logic::calendar::typical_moment),
        allows_unsafe_pushdown: is_set("allow_unsafe_pushdown", true),
    };
    let is_judged =
        may_have_verdicts(settings, tree) && !analysis.has_errors() && !place.is_broken(db);
    let graph = is_judged
        .then(|| graph::plan(db, place, tree, text, engine))
        .flatten();
    let is_cut_short = graph.as_ref().is_some_and(graph::Graph::is_cut_short);
    let Some(graph) = graph.filter(|_| !is_cut_short) else {
        let scans = tree
            .table_scans()
            .map(|(id, it)| ScanVerdict::unknown(id, tree[id].span, &it.name, settings));
        return Pushdown {
            scans: scans.collect(),
            is_cut_short,
            ..Pushdown::default()
        };
    };
    let mut judge = source::Judge::new(&graph, settings, &analysis.session.properties);
    judge.offers_anything = !is_set("allow_pushdown_into_connectors", false);
    judge.offers_expressions = !is_set("complex_expression_pushdown", false);
    judge.may_read_metadata = is_set("optimize_metadata_queries", true)
        && graph
            .nodes
            .iter()
            .any(|node| matches!(node.kind, graph::Kind::Aggregate(_)));
    let flow = judge.visit(graph.root, None);
    let refused_write = judge.refused_write(&tree.statement, &flow);
    let by_leaf = judge.finish();
    let broadcast_rows = judge.broadcast_rows(&by_leaf);
    let mut scans: Vec<ScanVerdict> = by_leaf.into_iter().flatten().collect();
    for scan in &mut scans {
        let connector = Connector::of(
            settings,
            &analysis.session.properties,
            settings.serving_catalog(&scan.table),
        );
        scan.refusal = connector.and_then(|connector| writes::refused_read(connector, scan, tree));
    }
    Pushdown {
        scans,
        refused_write,
        broadcast_rows,
        reads_clock: graph.reads_clock,
        is_cut_short,
    }
}

/// Whether a statement reads a table of a connector with a profile, or a view that might. This costs next to nothing.
pub fn may_have_verdicts(settings: &Settings, tree: &Tree) -> bool {
    !settings.catalogs.is_empty()
        && tree.table_scans().any(|(_, scan)| {
            scan.table
                .as_ref()
                .is_some_and(|table| table.kind == TableKind::View)
                || settings
                    .connector(&scan.name.catalog)
                    .and_then(profile)
                    .is_some()
        })
}

impl ScanVerdict {
    fn unknown(scan: ScanId, span: Span, table: &TableName, settings: &Settings) -> ScanVerdict {
        ScanVerdict {
            scan,
            span,
            table: table.clone(),
            view: None,
            connector: settings
                .connector(settings.serving_catalog(table))
                .map(Name::from),
            filter: None,
            predicates: Vec::new(),
            pushed: None,
            steps: Vec::new(),
            partitioning: None,
            is_utc: false,
            refusal: None,
            reads: None,
        }
    }
}
