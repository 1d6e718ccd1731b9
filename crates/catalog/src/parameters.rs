//! What people call the parameters of built-in functions, and the fixed words that some of them take.

use crate::builtin_functions;

const UNITS: [&str; 9] = [
    "day",
    "month",
    "year",
    "week",
    "hour",
    "quarter",
    "minute",
    "second",
    "millisecond",
];

const LANGUAGES: [&str; 20] = [
    "en", "ca", "da", "de", "es", "eu", "fi", "fr", "hu", "hy", "ir", "it", "lt", "nl", "no", "pt",
    "ro", "ru", "sv", "tr",
];

fn lines() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    include_str!("../data/parameters.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(' '))
        .map(|(function, names)| (function, names.split(' ').collect()))
}

fn lists_of(function: &str) -> Vec<Vec<&'static str>> {
    // The first overload has the name that an alias stands for.
    let name = builtin_functions(function).first().map(|it| &*it.name);
    lines()
        .filter(|(own, _)| Some(*own) == name)
        .map(|(_, names)| names)
        .collect()
}

/// The names of the parameters of a function's overloads that have `count` of them.
pub fn parameter_names(function: &str, count: usize) -> Option<Vec<&'static str>> {
    let lists = lists_of(function);
    let exact = lists.iter().find(|names| names.len() == count);
    let names = exact.or_else(|| lists.iter().find(|names| names.len() > count))?;
    Some(names[..count].to_vec())
}

/// The strings that an argument can be, the commonest first. Empty unless there are only a few.
pub fn argument_words(function: &str, index: usize) -> &'static [&'static str] {
    match lists_of(function)
        .iter()
        .find_map(|names| names.get(index).copied())
    {
        Some("unit") => &UNITS,
        Some("language") => &LANGUAGES,
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_has_as_many_names_as_an_overload_has_parameters() {
        for (function, names) in lines() {
            let overloads = builtin_functions(function);
            let fits = overloads
                .iter()
                .any(|it| it.signature.parameters.len() == names.len());
            assert!(fits, "{function} {names:?}");
        }
    }

    #[test]
    fn a_shorter_overload_has_its_own_line_or_the_first_names() {
        assert_eq!(
            parameter_names("width_bucket", 2).unwrap(),
            ["value", "bounds"]
        );
        assert_eq!(
            parameter_names("split", 2).unwrap(),
            ["string", "delimiter"]
        );
    }

    #[test]
    fn an_alias_has_the_names_of_its_function() {
        assert_eq!(parameter_names("pow", 2).unwrap(), ["base", "exponent"]);
    }
}
