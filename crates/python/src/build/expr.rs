//! Expressions.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyString, PyTuple};
use sql_lsp::build::{self, Unit};

use super::invalid;
use super::query::any_query;
use super::value::{expr, exprs};
use crate::with_stack;

type Any<'py> = Bound<'py, PyAny>;

#[pyclass(frozen, module = "sql_lsp.build")]
pub struct Expr(pub build::Expr);

#[pyclass(frozen, module = "sql_lsp.build")]
pub struct Item(pub build::Item);

#[pyclass(frozen, module = "sql_lsp.build")]
pub struct SortKey(build::SortKey);

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Expr>()?;
    module.add_class::<Item>()?;
    module.add_class::<SortKey>()?;
    module.add_function(wrap_pyfunction!(call, module)?)?;
    module.add_function(wrap_pyfunction!(case, module)?)?;
    module.add_function(wrap_pyfunction!(column, module)?)?;
    module.add_function(wrap_pyfunction!(exists, module)?)?;
    module.add_function(wrap_pyfunction!(interval, module)?)?;
    module.add_function(wrap_pyfunction!(lambda_, module)?)?;
    module.add_function(wrap_pyfunction!(raw, module)?)?;
    module.add_function(wrap_pyfunction!(row, module)?)?;
    module.add_function(wrap_pyfunction!(star, module)?)?;
    module.add_function(wrap_pyfunction!(value, module)?)
}

/// Where a column is meant, a string would be a constant that runs and does nothing, as in `ORDER BY 'name'`.
pub fn key(given: &Any<'_>) -> PyResult<build::Expr> {
    match given.cast::<Expr>() {
        Ok(key) => Ok(key.get().inner()),
        Err(_) => Err(PyTypeError::new_err(format!(
            "expected an expression, such as `column(…)`, `value(…)` or `raw(…)`, not `{}`",
            given.get_type().name()?
        ))),
    }
}

pub fn sort_key(given: &Any<'_>) -> PyResult<build::SortKey> {
    match given.cast::<SortKey>() {
        Ok(key) => Ok(key.get().0.clone()),
        Err(_) => key(given).map(Into::into),
    }
}

#[pyfunction]
#[pyo3(signature = (name, *, of = None))]
fn column(name: &str, of: Option<&str>) -> Expr {
    let column = build::column(name);
    Expr(match of {
        Some(table) => column.of(table),
        None => column,
    })
}

#[pyfunction]
fn value(value: &Any<'_>) -> PyResult<Expr> {
    expr(value).map(Expr)
}

#[pyfunction]
fn raw(sql: &str) -> PyResult<Expr> {
    with_stack(|| build::raw(sql)).map(Expr).map_err(invalid)
}

#[pyfunction]
#[pyo3(signature = (function, *arguments, distinct = false))]
fn call(function: &str, arguments: &Bound<'_, PyTuple>, distinct: bool) -> PyResult<Expr> {
    let arguments = exprs(arguments)?;
    Ok(Expr(if distinct {
        build::call_distinct(function, arguments)
    } else {
        build::call(function, arguments)
    }))
}

#[pyfunction]
#[pyo3(signature = (*branches, otherwise = None))]
fn case(branches: Vec<(Any<'_>, Any<'_>)>, otherwise: Option<Any<'_>>) -> PyResult<Expr> {
    if branches.is_empty() {
        return Err(PyValueError::new_err("`case` needs a branch"));
    }
    let mut case = build::case();
    for (condition, result) in branches {
        case = case.when(key(&condition)?, expr(&result)?);
    }
    Ok(Expr(match otherwise {
        Some(result) => case.otherwise(expr(&result)?),
        None => case.end(),
    }))
}

#[pyfunction]
fn exists(query: &Any<'_>) -> PyResult<Expr> {
    Ok(Expr(build::exists(any_query(query)?)))
}

#[pyfunction]
fn interval(amount: i64, unit: &str) -> PyResult<Expr> {
    let unit = match unit {
        "year" => Unit::Year,
        "month" => Unit::Month,
        "day" => Unit::Day,
        "hour" => Unit::Hour,
        "minute" => Unit::Minute,
        "second" => Unit::Second,
        _ => {
            return Err(PyValueError::new_err(format!(
                "unknown unit `{unit}`: use year, month, day, hour, minute or second"
            )));
        }
    };
    Ok(Expr(build::interval(&amount.to_string(), unit)))
}

#[pyfunction]
fn lambda_(parameters: Vec<String>, body: &Any<'_>) -> PyResult<Expr> {
    Ok(Expr(build::lambda(
        parameters.iter().map(String::as_str),
        expr(body)?,
    )))
}

#[pyfunction]
#[pyo3(signature = (*fields))]
fn row(fields: &Bound<'_, PyTuple>) -> PyResult<Expr> {
    Ok(Expr(build::row(exprs(fields)?)))
}

#[pyfunction]
#[pyo3(signature = (of = None))]
fn star(of: Option<&str>) -> Item {
    Item(of.map_or_else(build::star, build::star_of))
}

impl Expr {
    fn inner(&self) -> build::Expr {
        self.0.clone()
    }
}

#[pymethods]
impl Expr {
    fn __richcmp__(&self, other: &Any<'_>, operator: CompareOp) -> PyResult<Expr> {
        if other.is_none() {
            return Err(PyValueError::new_err(
                "a comparison with NULL is never true: use `is_null()` or `is_not_null()`",
            ));
        }
        let other = expr(other)?;
        Ok(Expr(match operator {
            CompareOp::Eq => self.inner().eq(other),
            CompareOp::Ne => self.inner().not_eq(other),
            CompareOp::Lt => self.inner().lt(other),
            CompareOp::Le => self.inner().lt_eq(other),
            CompareOp::Gt => self.inner().gt(other),
            CompareOp::Ge => self.inner().gt_eq(other),
        }))
    }

    /// `a and b` would silently drop one of the two.
    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err(
            "an expression has no truth value in Python: use `&`, `|` and `~` for `and`, `or` and `not`",
        ))
    }

    fn __and__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner().and(key(other)?)))
    }

    fn __or__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner().or(key(other)?)))
    }

    fn __invert__(&self) -> Expr {
        Expr(!self.inner())
    }

    fn __neg__(&self) -> Expr {
        Expr(-self.inner())
    }

    fn __add__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner() + expr(other)?))
    }

    fn __radd__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(expr(other)? + self.inner()))
    }

    fn __sub__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner() - expr(other)?))
    }

    fn __rsub__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(expr(other)? - self.inner()))
    }

    fn __mul__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner() * expr(other)?))
    }

    fn __rmul__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(expr(other)? * self.inner()))
    }

    fn __truediv__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner() / expr(other)?))
    }

    fn __rtruediv__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(expr(other)? / self.inner()))
    }

    fn __mod__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner() % expr(other)?))
    }

    fn __rmod__(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(expr(other)? % self.inner()))
    }

    fn __str__(&self) -> String {
        with_stack(|| {
            build::Select::new([self.inner()]).build().text()["SELECT ".len()..].to_owned()
        })
    }

    fn __repr__(&self) -> String {
        format!("<Expr {}>", self.__str__())
    }

    fn alias(&self, name: &str) -> Item {
        Item(self.inner().alias(name))
    }

    fn between(&self, low: &Any<'_>, high: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner().between(expr(low)?, expr(high)?)))
    }

    fn cast(&self, r#type: &str) -> PyResult<Expr> {
        Ok(Expr(
            self.inner()
                .cast(&with_stack(|| r#type.parse()).map_err(invalid)?),
        ))
    }

    fn try_cast(&self, r#type: &str) -> PyResult<Expr> {
        Ok(Expr(self.inner().try_cast(
            &with_stack(|| r#type.parse()).map_err(invalid)?,
        )))
    }

    fn concat(&self, other: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner().concat(expr(other)?)))
    }

    fn element(&self, index: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner().subscript(expr(index)?)))
    }

    fn field(&self, name: &str) -> Expr {
        Expr(self.inner().field(name))
    }

    fn filter(&self, condition: &Any<'_>) -> PyResult<Expr> {
        Ok(Expr(self.inner().filter(key(condition)?)))
    }

    fn is_in(&self, items: &Any<'_>) -> PyResult<Expr> {
        if let Ok(query) = any_query(items) {
            return Ok(Expr(self.inner().is_in_query(query)));
        }
        if items.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err(
                "`is_in` takes a list of values, not one `str`",
            ));
        }
        let items = items.try_iter()?.map(|item| expr(&item?));
        Ok(Expr(
            self.inner().is_in(items.collect::<PyResult<Vec<_>>>()?),
        ))
    }

    fn is_null(&self) -> Expr {
        Expr(self.inner().is_null())
    }

    fn is_not_null(&self) -> Expr {
        Expr(self.inner().is_not_null())
    }

    #[pyo3(signature = (pattern, *, escape = None))]
    fn like(&self, pattern: &Any<'_>, escape: Option<char>) -> PyResult<Expr> {
        let pattern = expr(pattern)?;
        Ok(Expr(match escape {
            Some(escape) => self.inner().like_escaped(pattern, escape),
            None => self.inner().like(pattern),
        }))
    }

    #[pyo3(signature = (*, partition_by = Vec::new(), order_by = Vec::new(), rows = None))]
    fn over(
        &self,
        partition_by: Vec<Any<'_>>,
        order_by: Vec<Any<'_>>,
        rows: Option<(Option<u64>, Option<u64>)>,
    ) -> PyResult<Expr> {
        let keys = partition_by.iter().map(key).collect::<PyResult<Vec<_>>>()?;
        let mut window = build::Window::default().partition_by(keys);
        for given in &order_by {
            window = window.order_by(sort_key(given)?);
        }
        if let Some((before, after)) = rows {
            window = window.rows(before, after);
        }
        Ok(Expr(self.inner().over(window)))
    }

    fn ascending(&self) -> SortKey {
        SortKey(self.inner().ascending())
    }

    fn descending(&self) -> SortKey {
        SortKey(self.inner().descending())
    }
}

#[pymethods]
impl SortKey {
    fn nulls_first(&self) -> SortKey {
        SortKey(self.0.clone().nulls_first())
    }

    fn nulls_last(&self) -> SortKey {
        SortKey(self.0.clone().nulls_last())
    }
}
