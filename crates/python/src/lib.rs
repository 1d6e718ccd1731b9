//! The native part of the Python module `sql_lsp`: the public library, and the command.
//!
//! It only translates. `sql_lsp/_native.pyi` gives its types and documents it, and the results that it returns are the
//! dataclasses of `sql_lsp/_results.py`.
#![cfg(feature = "extension")]

mod build;
mod results;
mod schema;
mod sql;

use std::ffi::OsString;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Enough for the deepest tree that the parser allows. Python's threads may have far less.
const STACK_BYTES: usize = 64 << 20;

/// Runs an analysis while other Python threads go on.
fn detached<T: Send>(py: Python<'_>, job: impl FnOnce() -> T + Send) -> PyResult<T> {
    let guarded = || panic::catch_unwind(AssertUnwindSafe(job)).ok();
    py.detach(|| stacker::grow(STACK_BYTES, guarded))
        .ok_or_else(|| PyRuntimeError::new_err("sql-lsp hit a bug of its own, please report it"))
}

/// For a short job that parses.
fn with_stack<T>(job: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(2 << 20, 4 << 20, job)
}

/// Runs the command, which may be done once in a process. The first argument is its name.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let code = py.detach(|| cli::run_with(arguments));
    // The standard library has no other way to take the number out.
    (0..=u8::MAX)
        .find(|number| ExitCode::from(*number) == code)
        .unwrap_or(u8::MAX)
}

#[pymodule]
#[pyo3(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    module.add_function(wrap_pyfunction!(sql::parse, module)?)?;
    module.add_class::<sql::Sql>()?;
    module.add_class::<schema::Schema>()?;
    build::register(module)
}
