//! Findings and edits.

use std::fmt;
use std::ops::Range;

/// An error or a lint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Trino's error name in kebab case, or the name of a rule.
    pub code: String,
    /// How much it matters.
    pub severity: Severity,
    /// The cause.
    pub message: String,
    /// Advice that goes beyond the cause.
    pub help: Option<String>,
    /// The bytes that it is about.
    pub range: Range<usize>,
    /// The ways to mend it, the best first.
    pub fixes: Vec<Fix>,
}

/// From the least to the most severe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It could be written better.
    Hint,
    /// It is worth knowing.
    Info,
    /// It runs, but is likely wrong or slow.
    Warning,
    /// Trino would refuse the statement.
    Error,
}

/// Edits that mend a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does.
    pub title: String,
    /// It cannot change the statement's result.
    pub is_safe: bool,
    /// For [`apply`].
    pub edits: Vec<Edit>,
}

/// New text for some bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// Empty for an insertion.
    pub range: Range<usize>,
    /// Empty for a deletion.
    pub text: String,
}

impl Diagnostic {
    pub(crate) fn new(inner: semantics::Diagnostic) -> Diagnostic {
        let severity = match inner.severity {
            semantics::Severity::Hint => Severity::Hint,
            semantics::Severity::Info => Severity::Info,
            semantics::Severity::Warning => Severity::Warning,
            semantics::Severity::Error => Severity::Error,
        };
        let fix = |fix: semantics::Fix| Fix {
            title: fix.title,
            is_safe: fix.safety == semantics::Safety::Safe,
            edits: fix
                .edits
                .into_iter()
                .map(|edit| Edit {
                    range: edit.range.into(),
                    text: edit.text,
                })
                .collect(),
        };
        let code = inner.code.to_string();
        let fixes = inner.fixes.into_iter().map(fix).collect();
        Diagnostic {
            code,
            severity,
            message: inner.message,
            help: inner.help,
            range: inner.range.into(),
            fixes,
        }
    }
}

/// An edit overlaps another, is outside the text, or splits a character.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EditError {
    /// The range of that edit.
    pub range: Range<usize>,
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the edit of bytes {:?} overlaps another, is outside the text or splits a character",
            self.range
        )
    }
}

impl std::error::Error for EditError {}

/// The text with the edits made. They may come in any order, and their ranges all refer to `text`.
///
/// ```
/// use sql_lsp::{Edit, Schema, Sql, apply};
///
/// let sql = Sql::parse("SELECT nmae FROM tpch.tiny.nation");
/// let found = Schema::new().check(&sql);
/// assert_eq!(apply(sql.text(), &found[0].fixes[0].edits).unwrap(), "SELECT name FROM tpch.tiny.nation");
/// assert!(apply("é", &[Edit { range: 0..1, text: String::new() }]).is_err());
/// ```
pub fn apply(text: &str, edits: &[Edit]) -> Result<String, EditError> {
    let mut ordered: Vec<&Edit> = edits.iter().collect();
    ordered.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let mut result = String::new();
    let mut position = 0;
    for Edit { range, text: new } in ordered {
        let kept = text.get(range.clone()).and(text.get(position..range.start));
        result.extend([
            kept.ok_or_else(|| EditError {
                range: range.clone(),
            })?,
            new,
        ]);
        position = range.end;
    }
    Ok(result + &text[position..])
}
