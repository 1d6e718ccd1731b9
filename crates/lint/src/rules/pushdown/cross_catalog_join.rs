use catalog::connectors::{Connector, Topic};
use plan::{Blocker, Filter};

use super::{defines_view, scans};
use crate::Context;

crate::rule! {
    /// A join across catalogs pulls a whole table out of a database.
    ///
    /// ## Why
    /// No source can join with another catalog, and no filter reaches this one. Only a dynamic filter from a small other
    /// side may narrow the read.
    ///
    /// ## Example
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.users (id bigint, country varchar);
    /// SELECT u.country FROM pg.shop.users u JOIN orders o ON o.custkey = u.id
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.users (id bigint, country varchar);
    /// SELECT u.country FROM pg.shop.users u JOIN orders o ON o.custkey = u.id WHERE u.country = 'de'
    /// ```
    name: "cross-catalog-join", severity: Info, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    for scan in scans(cx) {
        let is_whole = matches!(scan.filter, Some(Filter::Absent | Filter::None))
            && scan
                .steps
                .first()
                .is_some_and(|step| step.blocker == Some(Blocker::OtherCatalog));
        let connector = Connector::of(
            cx.settings(),
            &cx.analysis.session.properties,
            &scan.table.catalog,
        );
        // Trino reads the files of a lake itself, wherever the other side is.
        let is_database = |it: &Connector<'_>| {
            it.storage().pushdown.partition_property.is_none() && it.offers(Topic::Domain)
        };
        if let Some(connector) =
            connector.filter(|it| is_whole && is_database(it) && !defines_view(cx.tree))
        {
            let message = format!(
                "this join across catalogs pulls all of `{}` from {}",
                scan.table, connector.profile.title
            );
            cx.report(scan.span, message)
                .help("add a filter on this table that its source takes");
        }
    }
}
