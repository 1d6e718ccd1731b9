//! `sql_lsp.build`. Each object is frozen, and each method gives a new one.

mod expr;
mod query;
mod value;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    expr::register(module)?;
    query::register(module)
}

fn invalid(error: sql_lsp::build::InvalidSql) -> PyErr {
    PyValueError::new_err(error.to_string())
}
