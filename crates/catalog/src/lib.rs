//! Types, coercion, functions, tables and connector profiles.
//!
//! Private to sql-lsp: this crate has no stable API.

mod types;

pub use types::{
    FunctionType, MAX_CHAR_LENGTH, MAX_DECIMAL_PRECISION, MAX_TIME_PRECISION, OpaqueType, RowField, Type, TypeError,
    TypeErrorKind, TypeParameter, can_cast, can_coerce, common_supertype, type_names,
};

/// An identifier, as Trino stores it.
pub type Name = smol_str::SmolStr;

mod functions;
pub use functions::{
    Argument, Binding, Function, FunctionKind, LambdaTyper, Operator, Parameter, ResolveError, Signature,
    builtin_function_names, builtin_functions, closest_signatures, instance_methods, method_names, resolve,
    resolve_operator, resolve_types, static_methods,
};
