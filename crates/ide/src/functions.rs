//! What is known of a function by its name, for hover, completion and signature help.

use crate::words::is_word;
use catalog::{Function, Name};
use semantics::Schemas;

/// The forms that look like calls but are in no function table: name, parameters, result, description.
pub(crate) const SPECIAL_FORMS: [(&str, &[&str], &str, &str); 5] = [
    (
        "coalesce",
        &["value T", "fallback T..."],
        "T",
        "The first argument that is not NULL.",
    ),
    (
        "format",
        &["pattern varchar", "values T..."],
        "varchar",
        "The values laid out by a printf-style pattern.",
    ),
    (
        "if",
        &["condition boolean", "if_true T", "otherwise T"],
        "T",
        "The second argument if the first is true, else the third or NULL.",
    ),
    (
        "nullif",
        &["value T", "other T"],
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
    let plugins = schemas.settings().functions.named(name).iter();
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

/// The engine's own types for a string that it compiles, which nobody writes.
const COMPILED_STRINGS: [&str; 4] = ["joniregexp", "jsonpath", "codepoints", "likepattern"];
const SIZED_TYPES: [&str; 5] = ["char", "varchar", "decimal", "time", "timestamp"];

pub(crate) fn is_compiled_string(ty: &str) -> bool {
    COMPILED_STRINGS
        .iter()
        .any(|it| it.eq_ignore_ascii_case(ty))
}

/// A type of a signature as a user would write it: `varchar` for both `varchar(x)` and `JoniRegExp`.
pub(crate) fn plain_type(ty: impl ToString) -> String {
    let text = ty.to_string();
    if is_compiled_string(&text) {
        return "varchar".into();
    }
    let mut plain = String::new();
    let mut rest = &*text;
    while let Some((before, after)) = rest.split_once('(') {
        plain.push_str(before);
        let name = before.rsplit(|c| !is_word(c)).next().unwrap_or_default();
        match after.split_once(')') {
            Some((sizes, next))
                if SIZED_TYPES.contains(&name) && sizes.contains(char::is_alphabetic) =>
            {
                rest = next
            }
            _ => {
                plain.push('(');
                rest = after;
            }
        }
    }
    plain + rest
}

/// Each parameter with its name, if it has one, and its plain type.
pub(crate) fn parameter_texts(function: &Function) -> Vec<String> {
    let parameters = &function.signature.parameters;
    let names = catalog::parameter_names(&function.name, parameters.len());
    let mut texts: Vec<String> = parameters.iter().map(plain_type).collect();
    for ((text, name), parameter) in texts
        .iter_mut()
        .zip(names.unwrap_or_default())
        .zip(parameters)
    {
        // A declared function has names of its own.
        if parameter.name.is_none() {
            *text = format!("{name} {text}");
        }
    }
    if function.signature.variadic
        && let Some(last) = texts.last_mut()
    {
        last.push_str("...");
    }
    texts
}
