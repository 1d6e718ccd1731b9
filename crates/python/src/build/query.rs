//! Relations and queries.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use sql_lsp::build::{self, JoinKind};

use super::expr::{Item, key, sort_key};
use super::invalid;
use super::value::{expr, exprs};
use crate::sql::Sql;
use crate::{detached, results, with_stack};

type Any<'py> = Bound<'py, PyAny>;

#[pyclass(frozen, module = "sql_lsp.build")]
struct Relation(build::Relation);

#[pyclass(frozen, module = "sql_lsp.build")]
struct Select(build::Select);

#[pyclass(frozen, module = "sql_lsp.build")]
struct Query(build::Query);

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Relation>()?;
    module.add_class::<Select>()?;
    module.add_class::<Query>()?;
    module.add_function(wrap_pyfunction!(except_, module)?)?;
    module.add_function(wrap_pyfunction!(intersect, module)?)?;
    module.add_function(wrap_pyfunction!(select, module)?)?;
    module.add_function(wrap_pyfunction!(table, module)?)?;
    module.add_function(wrap_pyfunction!(union, module)?)?;
    module.add_function(wrap_pyfunction!(unnest, module)?)?;
    module.add_function(wrap_pyfunction!(values, module)?)
}

pub fn any_query(given: &Any<'_>) -> PyResult<build::Query> {
    if let Ok(select) = given.cast::<Select>() {
        Ok(select.get().0.clone().into())
    } else if let Ok(query) = given.cast::<Query>() {
        Ok(query.get().0.clone())
    } else {
        Err(PyTypeError::new_err(format!(
            "expected a query, not `{}`",
            given.get_type().name()?
        )))
    }
}

fn any_relation(given: &Any<'_>) -> PyResult<build::Relation> {
    if let Ok(relation) = given.cast::<Relation>() {
        Ok(relation.get().0.clone())
    } else if let Ok(query) = any_query(given) {
        Ok(query.into())
    } else {
        Err(PyTypeError::new_err(format!(
            "expected `table(…)` or a query, not `{}`",
            given.get_type().name()?
        )))
    }
}

/// A part may have been left empty, as in `select()`.
fn checked(py: Python<'_>, sql: Sql) -> PyResult<Sql> {
    results::refuse_errors(py, sql.text(), sql.errors())?;
    Ok(sql)
}

#[pyfunction]
#[pyo3(signature = (*parts))]
fn table(parts: Vec<String>) -> PyResult<Relation> {
    if parts.is_empty() {
        return Err(PyValueError::new_err("`table` needs a name"));
    }
    Ok(Relation(build::table(parts.iter().map(String::as_str))))
}

#[pyfunction]
#[pyo3(signature = (*collections, with_ordinality = false))]
fn unnest(collections: &Bound<'_, PyTuple>, with_ordinality: bool) -> PyResult<Relation> {
    let collections = exprs(collections)?;
    Ok(Relation(if with_ordinality {
        build::unnest_with_ordinality(collections)
    } else {
        build::unnest(collections)
    }))
}

#[pyfunction]
#[pyo3(signature = (*items))]
fn select(items: Vec<Any<'_>>) -> PyResult<Select> {
    Select(build::Select::default()).select(items)
}

#[pyfunction]
fn values(rows: Vec<Vec<Any<'_>>>) -> PyResult<Query> {
    let row = |row: &Vec<Any<'_>>| row.iter().map(expr).collect::<PyResult<Vec<_>>>();
    Ok(Query(build::values(
        rows.iter().map(row).collect::<PyResult<Vec<_>>>()?,
    )))
}

#[pyfunction]
#[pyo3(signature = (left, right, *, all = false))]
fn union(left: &Any<'_>, right: &Any<'_>, all: bool) -> PyResult<Query> {
    let left = any_query(left)?;
    let right = any_query(right)?;
    Ok(Query(if all {
        left.union_all(right)
    } else {
        left.union(right)
    }))
}

#[pyfunction]
#[pyo3(signature = (left, right, *, all = false))]
fn intersect(left: &Any<'_>, right: &Any<'_>, all: bool) -> PyResult<Query> {
    let left = any_query(left)?;
    let right = any_query(right)?;
    Ok(Query(if all {
        left.intersect_all(right)
    } else {
        left.intersect(right)
    }))
}

#[pyfunction]
#[pyo3(signature = (left, right, *, all = false))]
fn except_(left: &Any<'_>, right: &Any<'_>, all: bool) -> PyResult<Query> {
    let left = any_query(left)?;
    let right = any_query(right)?;
    Ok(Query(if all {
        left.except_all(right)
    } else {
        left.except(right)
    }))
}

#[pymethods]
impl Relation {
    #[pyo3(signature = (name, columns = Vec::new()))]
    fn alias(&self, name: &str, columns: Vec<String>) -> Relation {
        Relation(
            self.0
                .clone()
                .alias_with_columns(name, columns.iter().map(String::as_str)),
        )
    }

    #[pyo3(signature = (other, *, on = None, using = Vec::new(), kind = "inner"))]
    fn join(
        &self,
        other: &Any<'_>,
        on: Option<Any<'_>>,
        using: Vec<String>,
        kind: &str,
    ) -> PyResult<Relation> {
        let kind = match kind {
            "inner" => JoinKind::Inner,
            "left" => JoinKind::Left,
            "right" => JoinKind::Right,
            "full" => JoinKind::Full,
            _ => {
                return Err(PyValueError::new_err(format!(
                    "unknown kind of join `{kind}`: use inner, left, right or full"
                )));
            }
        };
        let other = any_relation(other)?;
        match (on, using.is_empty()) {
            (Some(condition), true) => Ok(Relation(self.0.clone().join_on(
                kind,
                other,
                key(&condition)?,
            ))),
            (None, false) => Ok(Relation(self.0.clone().join_using(
                kind,
                other,
                using.iter().map(String::as_str),
            ))),
            _ => Err(PyValueError::new_err("a join needs either `on` or `using`")),
        }
    }

    fn cross_join(&self, other: &Any<'_>) -> PyResult<Relation> {
        Ok(Relation(self.0.clone().cross_join(any_relation(other)?)))
    }
}

#[pymethods]
impl Select {
    #[staticmethod]
    fn parse(sql: &str) -> PyResult<Select> {
        with_stack(|| build::Select::parse(sql))
            .map(Select)
            .map_err(invalid)
    }

    #[pyo3(signature = (*items))]
    fn select(&self, items: Vec<Any<'_>>) -> PyResult<Select> {
        let item = |given: &Any<'_>| match given.cast::<Item>() {
            Ok(item) => Ok(item.get().0.clone()),
            Err(_) => key(given).map(Into::into),
        };
        Ok(Select(self.0.clone().select(
            items.iter().map(item).collect::<PyResult<Vec<_>>>()?,
        )))
    }

    fn distinct(&self) -> Select {
        Select(self.0.clone().distinct())
    }

    #[pyo3(name = "from_")]
    fn read(&self, relation: &Any<'_>) -> PyResult<Select> {
        Ok(Select(self.0.clone().from(any_relation(relation)?)))
    }

    #[pyo3(name = "where")]
    fn filter(&self, condition: &Any<'_>) -> PyResult<Select> {
        Ok(Select(self.0.clone().filter(key(condition)?)))
    }

    #[pyo3(signature = (*keys))]
    fn group_by(&self, keys: Vec<Any<'_>>) -> PyResult<Select> {
        Ok(Select(self.0.clone().group_by(
            keys.iter().map(key).collect::<PyResult<Vec<_>>>()?,
        )))
    }

    fn having(&self, condition: &Any<'_>) -> PyResult<Select> {
        Ok(Select(self.0.clone().having(key(condition)?)))
    }

    fn with_(&self, name: &str, query: &Any<'_>) -> PyResult<Select> {
        Ok(Select(self.0.clone().with(name, any_query(query)?)))
    }

    #[pyo3(signature = (*keys))]
    fn order_by(&self, keys: Vec<Any<'_>>) -> PyResult<Select> {
        keys.iter()
            .try_fold(self.0.clone(), |query, key| {
                Ok(query.order_by(sort_key(key)?))
            })
            .map(Select)
    }

    fn offset(&self, rows: u64) -> Select {
        Select(self.0.clone().offset(rows))
    }

    fn limit(&self, rows: u64) -> Select {
        Select(self.0.clone().limit(rows))
    }

    fn alias(&self, name: &str) -> Relation {
        Relation(build::Relation::from(self.0.clone()).alias(name))
    }

    fn build(&self, py: Python<'_>) -> PyResult<Sql> {
        checked(py, detached(py, || Sql(self.0.build()))?)
    }
}

#[pymethods]
impl Query {
    fn with_(&self, name: &str, query: &Any<'_>) -> PyResult<Query> {
        Ok(Query(self.0.clone().with(name, any_query(query)?)))
    }

    #[pyo3(signature = (*keys))]
    fn order_by(&self, keys: Vec<Any<'_>>) -> PyResult<Query> {
        keys.iter()
            .try_fold(self.0.clone(), |query, key| {
                Ok(query.order_by(sort_key(key)?))
            })
            .map(Query)
    }

    fn offset(&self, rows: u64) -> Query {
        Query(self.0.clone().offset(rows))
    }

    fn limit(&self, rows: u64) -> Query {
        Query(self.0.clone().limit(rows))
    }

    fn alias(&self, name: &str) -> Relation {
        Relation(build::Relation::from(self.0.clone()).alias(name))
    }

    fn build(&self, py: Python<'_>) -> PyResult<Sql> {
        checked(py, detached(py, || Sql(self.0.build()))?)
    }
}
