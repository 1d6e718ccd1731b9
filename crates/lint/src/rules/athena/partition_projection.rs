use catalog::{PropertyValue, Table};
use logic::constant::{string, written};
use semantics::tree::{Comparison, Expr, ExprId, ExprKind, Origin, ScanKind, StatementKind, Tree};

use crate::Context;

crate::rule! {
    /// A date does not have the format that a table's partition projection gives.
    ///
    /// ## Why
    /// Athena makes the values of a projected partition column from `projection.COLUMN.format`, and compares them as
    /// text. A date that is written in another way matches none of them, or the wrong ones. If a bound of
    /// `projection.COLUMN.range` does not fit the format, the table is created and every query of it fails.
    ///
    /// ## Example
    /// ```sql
    /// -- On Athena
    /// CREATE EXTERNAL TABLE visits (url string) PARTITIONED BY (day string) LOCATION 's3://lake/visits/'
    /// TBLPROPERTIES ('projection.enabled' = 'true', 'projection.day.type' = 'date',
    ///     'projection.day.format' = 'yyyy/MM/dd', 'projection.day.range' = '2024/01/01,NOW');
    /// SELECT url FROM visits WHERE day = '2025-03-01'
    /// ```
    /// Write `'2025/03/01'` instead.
    name: "partition-projection", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    if let StatementKind::Create {
        target,
        query: None,
    } = &tree.statement.kind
        && let Some(table) = &target.table
        && cx.statement.holes(cx.db).is_empty()
    {
        for column in &table.columns {
            let (Some(format), Some(range)) = (
                date_format(table, &column.name),
                setting(table, &column.name, "range"),
            ) else {
                continue;
            };
            let mut bounds = range.split(',').map(str::trim);
            let is_wrong = |bound: &&str| {
                !bound.to_uppercase().starts_with("NOW") && !fits(bound, format, true)
            };
            if let Some(bound) = bounds.find(is_wrong) {
                let message = format!(
                    "the range of `{}` has the bound '{bound}', which is not in its format, {format}",
                    column.name
                );
                cx.report(target.span, message);
            }
        }
    }
    for (_, expr) in tree.exprs() {
        check_comparison(cx, expr);
    }
}

fn check_comparison(cx: &mut Context<'_>, expr: &Expr) {
    let tree = cx.tree;
    // As a bound, the start of a date will do.
    let needs_whole_date = match expr.kind {
        ExprKind::Compare(Comparison::Equal) | ExprKind::InList { .. } => true,
        ExprKind::Compare(_) | ExprKind::Between { .. } => false,
        _ => return,
    };
    let Some((name, format)) = expr
        .operands
        .iter()
        .find_map(|it| projected_column(tree, *it))
    else {
        return;
    };
    for operand in &expr.operands {
        if let Some(text) =
            string(tree, *operand).filter(|text| !fits(text, format, needs_whole_date))
        {
            let message =
                format!("the values of `{name}` have the format {format}, and '{text}' does not");
            cx.report(tree[*operand].span, message);
        }
    }
}

/// The name and the format of a column of text that holds projected dates.
fn projected_column(tree: &Tree, id: ExprId) -> Option<(&str, &str)> {
    let column = &tree[written(tree, id).as_column()?];
    let Origin::Table { scan, index } = column.origin else {
        return None;
    };
    let ScanKind::Table(scan) = &tree[scan].kind else {
        return None;
    };
    let table = scan
        .table
        .as_deref()
        .filter(|_| matches!(column.ty, catalog::Type::Varchar(_)))?;
    let name = &table.columns[index].name;
    Some((name, date_format(table, name)?))
}

fn date_format<'a>(table: &'a Table, column: &str) -> Option<&'a str> {
    let is_on = property(table, "projection.enabled")?.eq_ignore_ascii_case("true");
    let is_date = setting(table, column, "type")?.eq_ignore_ascii_case("date");
    let format = setting(table, column, "format").filter(|_| is_on && is_date)?;
    // Only a format of fixed width is judged: `yyyy`, pairs such as `MM`, and separators.
    let rest = ["yyyy", "MM", "dd", "HH", "mm", "ss"]
        .iter()
        .fold(format.to_owned(), |rest, field| rest.replacen(field, "", 1));
    rest.chars()
        .all(|it| "-/_:. ".contains(it))
        .then_some(format)
}

fn setting<'a>(table: &'a Table, column: &str, key: &str) -> Option<&'a str> {
    property(table, &format!("projection.{column}.{key}"))
}

fn property<'a>(table: &'a Table, key: &str) -> Option<&'a str> {
    match table.properties.get(key)? {
        PropertyValue::Text(text) => Some(text),
        _ => None,
    }
}

/// Whether a text has a digit for each letter of a format, and the same separators.
fn fits(text: &str, format: &str, is_whole: bool) -> bool {
    let is_alike = |(written, wanted): (char, char)| {
        if wanted.is_ascii_alphabetic() {
            written.is_ascii_digit()
        } else {
            written == wanted
        }
    };
    (!is_whole || text.len() == format.len()) && text.chars().zip(format.chars()).all(is_alike)
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::findings;

    fn marked(range: &str, condition: &str) -> Vec<String> {
        let sql = format!(
            "-- On Athena\nCREATE EXTERNAL TABLE visits (url string) PARTITIONED BY (day string) LOCATION 's3://a/'
            TBLPROPERTIES ('projection.enabled' = 'true', 'projection.day.type' = 'date',
            'projection.day.format' = 'yyyy/MM/dd', 'projection.day.range' = '{range}');
            SELECT url FROM visits WHERE {condition}"
        );
        findings(&RULE, &sql)
            .iter()
            .map(|it| sql[it.range].to_owned())
            .collect()
    }

    #[test]
    fn a_bound_of_the_range_needs_the_format() {
        assert_eq!(marked("2024-01-01,NOW", "true"), ["visits"]);
    }

    #[test]
    fn the_start_of_a_date_is_a_bound_and_no_value() {
        assert_eq!(
            marked(
                "NOW-3YEARS,NOW",
                "day >= '2025/03' AND day IN ('2025/03/01', '2025/04')"
            ),
            ["'2025/04'"]
        );
    }
}
