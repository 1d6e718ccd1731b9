//! A statement's explanation with its path and positions, in the shape of the JSON output.

use analysis::explain::{self, Column, Entry, Joins, Reads, Scan};
use serde::Serialize;
use workspace::{LineIndex, Position};

#[derive(Serialize)]
pub struct Statement<'a> {
    pub path: &'a str,
    pub start: Position,
    /// `None` if it has no query, or if not all of the query's columns are known.
    pub columns: Option<&'a [Column]>,
    pub scans: &'a [Scan],
    pub reads: Option<Reads>,
    pub joins: &'a [Joins],
    pub errors: Vec<Refusal<'a>>,
    #[serde(skip)]
    pub sql: &'a str,
}

#[derive(Serialize)]
pub struct Refusal<'a> {
    pub code: &'static str,
    pub message: &'a str,
    pub start: Position,
}

impl<'a> Statement<'a> {
    pub fn new(path: &'a str, lines: &LineIndex, entry: &'a Entry) -> Statement<'a> {
        let refusal = |error: &'a explain::Refusal| Refusal {
            code: error.code,
            message: &error.message,
            start: lines.position(error.start),
        };
        Statement {
            path,
            start: lines.position(entry.start),
            columns: entry.explanation.all_columns(),
            scans: &entry.explanation.scans,
            reads: entry.explanation.reads.clone(),
            joins: &entry.explanation.joins,
            errors: entry.errors.iter().map(refusal).collect(),
            sql: entry.sql,
        }
    }
}
