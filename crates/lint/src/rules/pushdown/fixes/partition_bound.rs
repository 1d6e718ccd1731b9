//! A filter on a timestamp gains the bound on the partition's date that it most likely implies.

use catalog::{Name, Table, Type};
use logic::calendar;
use plan::ScanVerdict;
use rewrite::{Fragment, Precedence, expr_at};
use semantics::tree::{Comparison, ExprId, ScanKind};
use semantics::{Fix, Safety};

use super::Fixer;
use super::date_columns::{self, DateColumn};
use super::relative::Bound;
use super::test::{cast_operand, column};
use crate::Context;

const NAMES_OF_A_DATE: [&str; 4] = ["dt", "ds", "day", "date"];
const FIELDS_OF_A_DATE: [(&str, &str); 3] = [("year", "%Y"), ("month", "%m"), ("day", "%d")];

pub(in super::super) fn fix(
    cx: &Context<'_>,
    fixer: &mut Fixer,
    scan: &ScanVerdict,
) -> Option<Fix> {
    let tree = cx.tree;
    let ScanKind::Table(read) = &tree[scan.scan].kind else {
        return None;
    };
    let table = read.table.as_ref().filter(|_| scan.view.is_none())?;
    let formats = formats(cx, scan, table)?;
    let mut first_time: Option<ExprId> = None;
    let mut additions = Vec::new();
    for term in scan
        .predicates
        .iter()
        .filter(|it| !it.is_inferred)
        .filter_map(|it| it.expr)
    {
        let mut added = Vec::new();
        for bound in Bound::all_of(tree, term) {
            let time = column(tree, cast_operand(tree, bound.value).unwrap_or(bound.value));
            let time = time.filter(|it| calendar::step(&tree[*it].ty).is_some());
            // Of two times of a row, at most one is that of its partition.
            let Some(time) = time.filter(|it| tree.is_same(*first_time.get_or_insert(*it), *it))
            else {
                continue;
            };
            let written = &cx.text[tree[time].span];
            let qualifier = &written[..written.rfind('.').map_or(0, |dot| dot + 1)];
            let date_column = |(name, format): &(Name, Name)| {
                Some(DateColumn {
                    name: format!("{qualifier}{}", syntax::quote_identifier(name)),
                    ty: table.column(name)?.ty.clone(),
                    format: format.to_string(),
                })
            };
            let columns: Vec<DateColumn> =
                formats.iter().map(date_column).collect::<Option<_>>()?;
            // The day of the bound itself holds times on both sides of it.
            let comparison = match bound.comparison {
                Comparison::Greater => Comparison::GreaterOrEqual,
                Comparison::Less => Comparison::LessOrEqual,
                other => other,
            };
            added.extend(date_columns::compare(cx, &columns, comparison, bound.limit));
        }
        if !added.is_empty() {
            additions.push((expr_at(&cx.root, tree[term].span)?, added));
        }
    }

    let names: Vec<&str> = formats.iter().map(|(name, _)| name.as_str()).collect();
    let time = cx.excerpt(tree[first_time.filter(|_| !additions.is_empty())?].span);
    let title = format!(
        "Filter on `{}` too, if a row's partition is the day of its `{time}`",
        names.join("`, `")
    );
    let mut fix = cx.fix(title, Safety::Unsafe, |editor| {
        for (term, added) in additions {
            let terms = [Fragment::expr(&term)]
                .into_iter()
                .chain(added)
                .map(|it| it.at_least(Precedence::And));
            editor.replace_expr(
                &term,
                Fragment::join(terms, &cx.keywords(" AND ")).binding(Precedence::And),
            );
        }
    });
    let after = fixer.try_out(cx, &mut fix)?;
    let mut predicates = after
        .scans
        .iter()
        .filter(|it| it.table == scan.table)
        .flat_map(|it| &it.predicates);
    predicates.any(|it| it.prunes_partitions).then_some(fix)
}

/// The columns that spell a partition's date, each with its format. Without a snapshot, their names tell.
fn formats(cx: &Context<'_>, scan: &ScanVerdict, table: &Table) -> Option<Vec<(Name, Name)>> {
    let statistics = cx.settings().table_statistics(&scan.table);
    if let Some(timeline) = statistics.as_ref().and_then(|it| it.timeline.as_ref()) {
        return Some(timeline.formats.clone());
    }
    let columns = &scan.partitioning.as_ref()?.ordered_columns;
    let is_date = |name: &&Name| match table.column(name).map(|it| &it.ty) {
        Some(Type::Date) => true,
        Some(Type::Varchar(_)) => name
            .rsplit('_')
            .next()
            .is_some_and(|it| NAMES_OF_A_DATE.contains(&it)),
        _ => false,
    };
    let fields = FIELDS_OF_A_DATE
        .iter()
        .take_while(|(name, _)| columns.iter().any(|it| it == name));
    let fields: Vec<(Name, Name)> = fields
        .map(|(name, format)| ((*name).into(), (*format).into()))
        .collect();
    match fields.is_empty() {
        true => Some(vec![(
            columns.iter().find(is_date)?.clone(),
            "%Y-%m-%d".into(),
        )]),
        false => Some(fields),
    }
}
