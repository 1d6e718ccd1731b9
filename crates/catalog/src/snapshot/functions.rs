//! Functions as `SHOW FUNCTIONS` lists them.

use serde::{Deserialize, Serialize};

use super::Snapshot;
use crate::{Function, FunctionKind, Name, ResolveError, Type, builtin_functions, resolve_types};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FunctionEntry {
    pub name: Name,
    pub arguments: Vec<String>,
    pub returns: String,
    /// `scalar`, `aggregate` or `window`.
    pub kind: Name,
    pub deterministic: bool,
}

impl FunctionEntry {
    /// Splits a list of types at the commas between them.
    pub fn split_arguments(list: &str) -> Vec<String> {
        let mut depth = 0;
        let mut is_quoted = false;
        let is_separator = |c| {
            is_quoted ^= c == '"';
            depth += if is_quoted {
                0
            } else {
                i32::from(c == '(') - i32::from(c == ')')
            };
            c == ',' && depth == 0 && !is_quoted
        };
        list.split(is_separator)
            .map(str::trim)
            .filter(|it| !it.is_empty())
            .map(str::to_owned)
            .collect()
    }

    /// Whether it adds nothing to Trino's own functions.
    pub fn is_built_in(&self) -> bool {
        let own = builtin_functions(&self.name);
        let is_special_form =
            matches!(&*self.name, "coalesce" | "format" | "if" | "nullif" | "try");
        let types = self
            .arguments
            .iter()
            .map(|it| it.parse())
            .collect::<Result<Vec<Type>, _>>();
        // `SHOW FUNCTIONS` does not say that a parameter repeats.
        let takes = |types: &[Type]| resolve_types(own, types) != Err(ResolveError::NoMatch);
        let takes_more =
            |types: &[Type]| own.iter().any(|it| it.signature.variadic) && !types.is_empty();
        is_special_form
            || !own.is_empty() && types.map_or(true, |types| takes(&types) || takes_more(&types))
    }

    /// A type that we cannot read is unknown, and so is a length that only a formula gives.
    pub fn to_function(&self) -> Option<Function> {
        let parse = |arguments: &str, returns: &str| {
            format!("f({arguments}) -> {returns}")
                .parse::<Function>()
                .ok()
        };
        let readable = self.arguments.iter().map(|ty| {
            if parse(ty, "?").is_some() {
                ty.as_str()
            } else {
                "?"
            }
        });
        let arguments = readable.collect::<Vec<_>>().join(", ");
        let mut function = parse(&arguments, &self.returns).or_else(|| parse(&arguments, "?"))?;
        function.name = self.name.clone();
        function.deterministic = self.deterministic;
        function.kind = match &*self.kind {
            "aggregate" => FunctionKind::Aggregate,
            "window" => FunctionKind::Window,
            _ => FunctionKind::Scalar,
        };
        Some(function)
    }
}

impl Snapshot {
    /// The functions that are stored in a schema, whichever it is.
    pub fn stored_functions(&self) -> impl Iterator<Item = &FunctionEntry> {
        let schemas = self
            .catalogs
            .values()
            .flat_map(|catalog| &catalog.schemas)
            .flat_map(|schemas| schemas.values());
        schemas.flat_map(|schema| &schema.functions)
    }
}
