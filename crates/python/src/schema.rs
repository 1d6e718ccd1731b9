//! `Schema`.

use std::collections::BTreeMap;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use sql_lsp::{Dialect, Statistics};

use crate::sql::any_sql;
use crate::{detached, results};

#[pyclass(frozen, module = "sql_lsp")]
pub struct Schema(sql_lsp::Schema);

type Objects<'py> = PyResult<Vec<Bound<'py, PyAny>>>;

fn dialect_named(name: &str) -> PyResult<Dialect> {
    match name {
        "trino" => Ok(Dialect::Trino),
        "athena" => Ok(Dialect::Athena),
        "presto" => Ok(Dialect::Presto),
        "dune" => Ok(Dialect::Dune),
        _ => Err(PyValueError::new_err(format!(
            "unknown dialect `{name}`: use trino, athena, presto or dune"
        ))),
    }
}

/// `form` shows the parts that the name must have.
fn parts<'a, const N: usize>(name: &'a str, form: &str) -> PyResult<[&'a str; N]> {
    let parts: Vec<&str> = name.split('.').collect();
    let is_whole = parts.iter().all(|part| !part.is_empty());
    let parts = parts.try_into().ok().filter(|_| is_whole);
    parts.ok_or_else(|| PyValueError::new_err(format!("write `{name}` as `{form}`")))
}

#[pymethods]
impl Schema {
    #[new]
    #[pyo3(signature = (
        ddl = "", *, catalogs = None, properties = None, default_schema = None, complete = Vec::new(), rows = None,
        dialect = None, trino_version = None
    ))]
    #[expect(
        clippy::too_many_arguments,
        reason = "they are Python's keyword arguments"
    )]
    fn new(
        py: Python<'_>,
        ddl: &str,
        catalogs: Option<BTreeMap<String, String>>,
        properties: Option<BTreeMap<String, BTreeMap<String, String>>>,
        default_schema: Option<&str>,
        complete: Vec<String>,
        rows: Option<BTreeMap<String, u64>>,
        dialect: Option<&str>,
        trino_version: Option<u32>,
    ) -> PyResult<Schema> {
        let mut schema = sql_lsp::Schema::new();
        for (name, connector) in catalogs.iter().flatten() {
            schema = schema.catalog(name, connector);
        }
        for (catalog, properties) in properties.iter().flatten() {
            if !catalogs.as_ref().is_some_and(|it| it.contains_key(catalog)) {
                return Err(PyValueError::new_err(format!(
                    "`{catalog}` has properties, but is not in `catalogs`"
                )));
            }
            for (property, value) in properties {
                schema = schema.property(catalog, property, value);
            }
        }
        if let Some(name) = default_schema {
            let [catalog, name] = parts(name, "catalog.schema")?;
            schema = schema.default_schema(catalog, name);
        }
        for (table, rows) in rows.iter().flatten() {
            schema = schema.statistics(
                parts(table, "catalog.schema.table")?,
                Statistics::rows(*rows),
            );
        }
        if let Some(name) = dialect {
            schema = schema.dialect(dialect_named(name)?);
        }
        if let Some(release) = trino_version {
            schema = schema.trino_version(release);
        }
        // A table whose definition has an error would be unknown without a word.
        if !ddl.is_empty() {
            let statements = any_sql(&pyo3::types::PyString::new(py, ddl))?;
            results::refuse_errors(py, ddl, detached(py, || schema.check(&statements))?)?;
            schema = schema.ddl(ddl);
        }
        Ok(Schema(
            complete
                .iter()
                .fold(schema, |schema, catalog| schema.complete(catalog)),
        ))
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes()
    }

    fn check<'py>(&self, sql: &Bound<'py, PyAny>) -> Objects<'py> {
        let py = sql.py();
        let sql = any_sql(sql)?;
        results::diagnostics(py, sql.text(), &detached(py, || self.0.check(&sql))?)
    }

    fn fix(&self, sql: &Bound<'_, PyAny>) -> PyResult<String> {
        let py = sql.py();
        let sql = any_sql(sql)?;
        detached(py, || self.0.fix(&sql).text().to_owned())
    }

    fn columns<'py>(&self, sql: &Bound<'py, PyAny>) -> PyResult<Option<Vec<Bound<'py, PyAny>>>> {
        let py = sql.py();
        let sql = any_sql(sql)?;
        let (columns, errors) = detached(py, || {
            let resolved = self.0.resolve(&sql);
            let has_errors =
                !sql.errors().is_empty() || resolved.iter().any(sql_lsp::Resolved::has_errors);
            let errors = if has_errors {
                self.0.check(&sql)
            } else {
                Vec::new()
            };
            (resolved.last().and_then(sql_lsp::Resolved::columns), errors)
        })?;
        results::refuse_errors(py, sql.text(), errors)?;
        columns
            .map(|columns| columns.iter().map(|it| results::column(py, it)).collect())
            .transpose()
    }

    fn scans<'py>(&self, sql: &Bound<'py, PyAny>) -> Objects<'py> {
        let py = sql.py();
        let sql = any_sql(sql)?;
        results::refuse_errors(py, sql.text(), detached(py, || self.0.check(&sql))?)?;
        let explanations = detached(py, || self.0.explain(&sql))?;
        explanations
            .iter()
            .flat_map(|it| &it.scans)
            .map(|scan| results::scan(py, scan))
            .collect()
    }
}
