//! The columns of a seed.

use std::path::Path;

use catalog::{Column, Table, Type};
use semantics::dbt::Config;

/// Of a longer file, only the types that no later row can change are known.
const MAX_BYTES: u64 = 256 << 10;

/// `None` if it is not CSV.
pub(super) fn read(path: &Path, config: &Config) -> Option<Table> {
    let (text, is_whole) = crate::disk::read_start(path, MAX_BYTES)?;
    let delimiter = config
        .get("delimiter")
        .and_then(|it| it.as_str()?.bytes().next())
        .unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .from_reader(text.as_bytes());
    let header = reader
        .headers()
        .ok()
        .filter(|header| !header.is_empty())?
        .clone();
    let rows: Vec<csv::StringRecord> = reader.records().map_while(Result::ok).collect();
    let column = |(index, name): (usize, &str)| {
        let cells = rows.iter().filter_map(|row| row.get(index)).map(str::trim);
        let ty = match config.get("column_types").and_then(|types| types.get(name)) {
            Some(written) => written.as_str().and_then(|text| text.parse().ok()),
            None => infer(
                cells
                    .filter(|cell| !cell.is_empty() && !cell.eq_ignore_ascii_case("null"))
                    .collect(),
            )
            .filter(|ty| is_whole || *ty == Type::VARCHAR),
        };
        Column::new(
            name.trim().trim_matches('"').to_lowercase(),
            ty.unwrap_or_default(),
        )
    };
    Some(Table::new(header.iter().enumerate().map(column).collect()))
}

/// As dbt does, where the values leave no doubt.
fn infer(cells: Vec<&str>) -> Option<Type> {
    let all = |is_fit: fn(&str) -> bool| !cells.is_empty() && cells.iter().all(|cell| is_fit(cell));
    let is_boolean =
        |cell: &str| cell.eq_ignore_ascii_case("true") || cell.eq_ignore_ascii_case("false");
    let is_date = |cell: &str| cell.len() == 10 && catalog::literal::typed("date", cell).is_ok();
    // `nan`, `inf` and `1e5` are numbers to dbt, and `T` and `Z` occur in timestamps.
    let is_text = |cell: &&str| {
        cell.contains(|c: char| c.is_alphabetic() && !"eTZ".contains(c))
            && cell.parse::<f64>().is_err()
    };
    Some(match () {
        () if all(|cell| cell.parse::<i32>().is_ok()) => Type::Integer,
        () if all(|cell| cell.parse::<f64>().is_ok_and(f64::is_finite)) => cells
            .iter()
            .any(|cell| cell.parse::<f64>().is_ok_and(|it| it.fract() != 0.0))
            .then_some(Type::Double)?,
        () if all(is_boolean) => Type::Boolean,
        () if all(is_date) => Type::Date,
        () => cells.iter().any(is_text).then_some(Type::VARCHAR)?,
    })
}
