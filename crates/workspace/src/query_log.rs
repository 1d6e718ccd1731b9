//! Streams an exported log of queries: CSV with a header, or JSON lines.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use serde::Deserialize;

use crate::Error;

/// How many records are held at a time.
const BATCH: usize = 4096;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
pub struct Query {
    pub query: String,
    pub catalog: Option<String>,
    pub schema: Option<String>,
}

/// Hands on the records in batches, each with the line that it starts on. Gives how many could not be read.
pub fn read(path: &Path, mut take: impl FnMut(&[(usize, Query)])) -> Result<usize, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let mut input = BufReader::new(File::open(path).map_err(failed)?);
    if input
        .fill_buf()
        .map_err(failed)?
        .starts_with("\u{feff}".as_bytes())
    {
        input.consume("\u{feff}".len());
    }
    let mut batch = Vec::new();
    let mut unread = 0;
    let mut add = |line: usize, record: Option<Query>| {
        unread += usize::from(record.is_none());
        batch.extend(record.map(|it| (line, it)));
        if batch.len() == BATCH {
            take(&std::mem::take(&mut batch));
        }
    };
    let start = input.fill_buf().map_err(failed)?.trim_ascii_start();
    if start.is_empty() || start.starts_with(b"{") {
        for (index, line) in input.split(b'\n').enumerate() {
            let line = line.map_err(failed)?;
            if !line.trim_ascii().is_empty() {
                add(index + 1, serde_json::from_slice(&line).ok());
            }
        }
    } else {
        read_csv(path, input, &mut add)?;
    }
    take(&batch);
    Ok(unread)
}

fn read_csv(
    path: &Path,
    input: impl BufRead,
    add: &mut impl FnMut(usize, Option<Query>),
) -> Result<(), Error> {
    let failed = |error: csv::Error| Error::new(path, format!("cannot read it as CSV: {error}"));
    let mut reader = csv::ReaderBuilder::new()
        .flexible(true)
        .terminator(csv::Terminator::Any(b'\n'))
        .from_reader(input);
    let header = reader.byte_headers().map_err(failed)?.clone();
    let column = |name: &str| {
        header
            .iter()
            .position(|it| it.trim_ascii().eq_ignore_ascii_case(name.as_bytes()))
    };
    let [query, catalog, schema] = ["query", "catalog", "schema"].map(column);
    if query.is_none() {
        return Err(Error::new(
            path,
            "it has no column `query`: a log is CSV with a header, or JSON lines",
        ));
    }
    for record in reader.byte_records() {
        let record = record.map_err(failed)?;
        // With CRLF the last field keeps the CR. In return, the lines are counted right.
        let field = |index: Option<usize>| {
            Some(
                str::from_utf8(record.get(index?)?)
                    .ok()?
                    .trim_end_matches('\r')
                    .to_owned(),
            )
        };
        let line = record.position().map_or(0, |it| it.line() as usize);
        add(
            line,
            field(query).map(|query| Query {
                query,
                catalog: field(catalog),
                schema: field(schema),
            }),
        );
    }
    Ok(())
}
