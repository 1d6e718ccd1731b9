//! `parse` and `Sql`.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::{detached, results};

/// The library counts the bytes of a text in 32 bits. This is the command's limit too.
const MAX_BYTES: usize = 32 << 20;

#[pyclass(frozen, module = "sql_lsp")]
pub struct Sql(pub sql_lsp::Sql);

impl std::ops::Deref for Sql {
    type Target = sql_lsp::Sql;

    fn deref(&self) -> &sql_lsp::Sql {
        &self.0
    }
}

#[pyfunction]
pub fn parse(py: Python<'_>, text: &str) -> PyResult<Sql> {
    let sql = parse_leniently(py, text)?;
    results::refuse_errors(py, text, sql.errors())?;
    Ok(sql)
}

fn parse_leniently(py: Python<'_>, text: &str) -> PyResult<Sql> {
    if text.len() > MAX_BYTES {
        return Err(pyo3::exceptions::PyValueError::new_err(
            "the SQL is larger than the limit of 32 MiB",
        ));
    }
    detached(py, || Sql(sql_lsp::Sql::parse(text)))
}

/// Takes a `Sql`, or text, which may have errors, tags or another dialect's syntax.
pub fn any_sql(given: &Bound<'_, PyAny>) -> PyResult<Sql> {
    if let Ok(sql) = given.cast::<Sql>() {
        Ok(Sql(sql.get().0.clone()))
    } else if let Ok(text) = given.cast::<PyString>() {
        parse_leniently(given.py(), &text.to_cow()?)
    } else {
        Err(PyTypeError::new_err(format!(
            "expected `str` or `Sql`, not `{}`",
            given.get_type().name()?
        )))
    }
}

#[pymethods]
impl Sql {
    #[getter]
    fn text(&self) -> &str {
        self.0.text()
    }

    fn pretty(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || self.0.pretty())
    }

    fn compact(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || self.0.compact())
    }

    fn is_same_as(&self, other: &Bound<'_, PyAny>) -> PyResult<bool> {
        let py = other.py();
        let other = any_sql(other)?;
        results::refuse_errors(py, other.text(), other.errors())?;
        detached(py, || self.0.is_same_as(&other))
    }

    fn __str__(&self) -> &str {
        self.0.text()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Sql({})", PyString::new(py, self.0.text()).repr()?))
    }
}
