//! Python's values as SQL. A string is always a literal, and never code.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyList, PyString, PyTuple};
use sql_lsp::build;

use super::expr::Expr;
use super::query::any_query;

/// A list may hold itself.
const MAX_DEPTH: usize = 100;

pub fn expr(value: &Bound<'_, PyAny>) -> PyResult<build::Expr> {
    nested(value, 0)
}

pub fn exprs(values: &Bound<'_, PyTuple>) -> PyResult<Vec<build::Expr>> {
    values.iter().map(|value| expr(&value)).collect()
}

fn nested(value: &Bound<'_, PyAny>, depth: usize) -> PyResult<build::Expr> {
    let is_a =
        |module: &str, class: &str| value.is_instance(&value.py().import(module)?.getattr(class)?);
    if let Ok(expr) = value.cast::<Expr>() {
        Ok(expr.get().0.clone())
    } else if value.is_none() {
        Ok(build::null())
    } else if let Ok(truth) = value.cast::<PyBool>() {
        Ok(truth.is_true().into())
    } else if value.is_instance_of::<PyInt>() {
        value
            .extract::<i64>()
            .map(Into::into)
            .or_else(|_| decimal(value))
    } else if let Ok(number) = value.cast::<PyFloat>() {
        Ok(number.value().into())
    } else if let Ok(text) = value.cast::<PyString>() {
        Ok(text.to_cow()?.as_ref().into())
    } else if let Ok(bytes) = value.cast::<PyBytes>() {
        Ok(build::binary(bytes.as_bytes()))
    } else if let Ok(list) = value.cast::<PyList>() {
        if depth == MAX_DEPTH {
            return Err(PyValueError::new_err(format!(
                "lists nest more than {MAX_DEPTH} deep"
            )));
        }
        Ok(build::array(
            list.iter()
                .map(|it| nested(&it, depth + 1))
                .collect::<PyResult<Vec<_>>>()?,
        ))
    } else if is_a("decimal", "Decimal")? {
        decimal(value)
    } else if is_a("datetime", "datetime")? {
        Ok(build::typed(
            "TIMESTAMP",
            &value
                .call_method1("isoformat", (" ",))?
                .extract::<String>()?,
        ))
    } else if is_a("datetime", "date")? {
        Ok(build::date(
            &value.call_method0("isoformat")?.extract::<String>()?,
        ))
    } else if let Ok(query) = any_query(value) {
        Ok(query.into())
    } else {
        Err(PyTypeError::new_err(format!(
            "a `{}` cannot be written as SQL",
            value.get_type().name()?
        )))
    }
}

/// For a `Decimal`, or an `int` past the range of `bigint`.
fn decimal(value: &Bound<'_, PyAny>) -> PyResult<build::Expr> {
    const MAX_DIGITS: usize = 38;
    let exact = value
        .py()
        .import("decimal")?
        .getattr("Decimal")?
        .call1((value,))?;
    let digits: String = exact.call_method1("__format__", ("f",))?.extract()?;
    let count = digits
        .trim_start_matches(['-', '0'])
        .bytes()
        .filter(u8::is_ascii_digit)
        .count();
    if count > MAX_DIGITS || digits.contains(char::is_alphabetic) {
        return Err(PyValueError::new_err(format!(
            "{exact} does not fit a decimal of {MAX_DIGITS} digits"
        )));
    }
    Ok(build::decimal(&digits))
}
