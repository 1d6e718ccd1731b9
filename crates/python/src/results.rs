//! Makes the dataclasses and the exception of `sql_lsp/_results.py`.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use ropey::Rope;
use sql_lsp::{Column, Diagnostic, Edit, Fix, Predicate, Scan};

type Object<'py> = PyResult<Bound<'py, PyAny>>;

/// `fields` are in the order of the class.
fn make<'py>(py: Python<'py>, class: &str, fields: impl PyCallArgs<'py>) -> Object<'py> {
    py.import("sql_lsp._results")?.getattr(class)?.call1(fields)
}

fn tuple<'py, T>(
    py: Python<'py>,
    items: &[T],
    convert: impl Fn(&T) -> Object<'py>,
) -> PyResult<Bound<'py, PyTuple>> {
    PyTuple::new(py, items.iter().map(convert).collect::<PyResult<Vec<_>>>()?)
}

/// Python counts characters where the library counts bytes.
pub fn diagnostics<'py>(
    py: Python<'py>,
    text: &str,
    found: &[Diagnostic],
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let rope = Rope::from_str(text);
    let edit = |edit: &Edit| {
        make(
            py,
            "Edit",
            (
                rope.byte_to_char(edit.range.start),
                rope.byte_to_char(edit.range.end),
                &edit.text,
            ),
        )
    };
    let fix = |fix: &Fix| {
        make(
            py,
            "Fix",
            (&fix.title, fix.is_safe, tuple(py, &fix.edits, edit)?),
        )
    };
    let diagnostic = |found: &Diagnostic| {
        let start = rope.byte_to_char(found.range.start);
        let end = rope.byte_to_char(found.range.end);
        let line = rope.char_to_line(start);
        let column = start - rope.line_to_char(line);
        let severity = format!("{:?}", found.severity).to_lowercase();
        let fixes = tuple(py, &found.fixes, fix)?;
        make(
            py,
            "Diagnostic",
            (
                &found.code,
                severity,
                &found.message,
                &found.help,
                start,
                end,
                line + 1,
                column + 1,
                fixes,
            ),
        )
    };
    found.iter().map(diagnostic).collect()
}

/// Raises `InvalidSql` if any of the findings is an error.
pub fn refuse_errors(py: Python<'_>, text: &str, mut found: Vec<Diagnostic>) -> PyResult<()> {
    found.retain(|it| it.severity == sql_lsp::Severity::Error);
    if found.is_empty() {
        return Ok(());
    }
    let errors = PyTuple::new(py, diagnostics(py, text, &found)?)?;
    Err(PyErr::from_value(make(py, "InvalidSql", (errors,))?))
}

pub fn column<'py>(py: Python<'py>, column: &Column) -> Object<'py> {
    let sources = column
        .from
        .as_ref()
        .map(|names| PyTuple::new(py, names))
        .transpose()?;
    make(
        py,
        "Column",
        (&column.name, &column.ty, column.is_nullable, sources),
    )
}

pub fn scan<'py>(py: Python<'py>, scan: &Scan) -> Object<'py> {
    let predicate = |it: &Predicate| make(py, "Predicate", (&it.text, it.verdict, &it.reason));
    let predicates = tuple(py, &scan.predicates, predicate)?;
    let pushed = scan
        .pushed
        .as_ref()
        .map(|names| PyTuple::new(py, names))
        .transpose()?;
    make(
        py,
        "Scan",
        (
            &scan.table,
            &scan.connector,
            scan.filter,
            predicates,
            pushed,
        ),
    )
}
