//! What is known of a function by its name, for hover, completion and signature help.

use catalog::{Function, Name};
use semantics::Schemas;

/// The forms that look like calls but are in no function table: name, parameters, result, description.
pub(crate) const SPECIAL_FORMS: [(&str, &[&str], &str, &str); 5] = [
    (
        "coalesce",
        &["T", "T..."],
        "T",
        "The first argument that is not NULL.",
    ),
    (
        "format",
        &["varchar", "T..."],
        "varchar",
        "The values laid out by a printf-style pattern.",
    ),
    (
        "if",
        &["boolean", "T", "T"],
        "T",
        "The second argument if the first is true, else the third or NULL.",
    ),
    (
        "nullif",
        &["T", "T"],
        "T",
        "NULL if the two are equal, else the first.",
    ),
    (
        "try",
        &["T"],
        "T",
        "The value, or NULL if a bad cast, bad argument, overflow or division by zero stops it.",
    ),
];

/// The overloads that the project declares or, failing that, those built in.
pub(crate) fn overloads<'db>(schemas: Schemas<'db>, name: &Name) -> Vec<&'db Function> {
    let plugins = schemas
        .settings()
        .functions
        .iter()
        .filter(|function| function.name == *name);
    let mut found: Vec<&Function> = plugins.chain(catalog::builtin_functions(name)).collect();
    if found.is_empty() {
        found.extend(
            schemas
                .declared_functions(name)
                .iter()
                .map(|it| &it.function),
        );
    }
    if found.iter().any(|function| !function.hidden) {
        found.retain(|function| !function.hidden);
    }
    found
}

/// One sentence of plain text.
pub(crate) fn description(name: &str) -> Option<&'static str> {
    SPECIAL_FORMS
        .iter()
        .find(|form| form.0 == name)
        .map(|form| form.3)
        .or_else(|| catalog::function_description(name))
}
