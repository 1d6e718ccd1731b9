//! The columns of a seed.

use std::path::Path;

use catalog::{Column, Table, Type};
use files::Files;
use rayon::prelude::*;

use crate::{Config, NodeData, Problem};

/// Of a longer file, only the types that no later row can change are known.
const MAX_BYTES: u64 = 256 << 10;

/// Gives each seed the columns of its file, and says why some have none.
pub(crate) fn measure(files: &dyn Files, nodes: &mut [NodeData]) -> Vec<Problem> {
    let measure_one = |node: &mut NodeData| {
        let path = node.path.as_ref().filter(|it| {
            it.extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("csv"))
        })?;
        let table = read(files, path, &node.spec.config);
        let problem = table
            .as_ref()
            .err()
            .map(|message| Problem::gap(path, message));
        node.measured = table.ok();
        problem
    };
    nodes.par_iter_mut().filter_map(measure_one).collect()
}

fn read(files: &dyn Files, path: &Path, config: &Config) -> Result<Table, String> {
    let (text, is_whole) = files.read_start(path, MAX_BYTES)?;
    if text.starts_with("version https://git-lfs") {
        return Err("it is a pointer of Git LFS, and not the data".into());
    }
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
        .filter(|header| !header.is_empty())
        .ok_or("it has no header")?
        .clone();
    if let (1, Some(other)) = (
        header.len(),
        header[0].chars().find(|it| matches!(it, ';' | '\t' | '|')),
    ) {
        let other = other.escape_default();
        return Err(format!(
            "`{other}` seems to part its columns: set `+delimiter: \"{other}\"` for it in dbt_project.yml"
        ));
    }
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
    Ok(Table::new(header.iter().enumerate().map(column).collect()))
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
