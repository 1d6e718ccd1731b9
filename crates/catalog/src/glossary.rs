//! Words for people: what each function does, and Trino's spelling of other dialects' names. All model-written.

use crate::builtin_functions;

/// One sentence on a visible built-in function or its alias, as plain text.
pub fn function_description(name: &str) -> Option<&'static str> {
    let name = builtin_functions(name).first()?.name.as_str();
    include_str!("../data/descriptions.txt")
        .lines()
        .find_map(|line| line.strip_prefix(name)?.strip_prefix(' '))
}

/// What to write in Trino for a name from another dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Foreign {
    /// `None` if Trino does this with syntax instead.
    pub trino_name: Option<&'static str>,
    /// Plain text that reads on from a mention of `trino_name`.
    pub advice: &'static str,
    rename_counts: &'static str,
}

impl Foreign {
    /// Whether changing the name alone keeps this many arguments (or type parameters) valid, and keeps the meaning.
    pub fn is_plain_rename(&self, argument_count: usize) -> bool {
        self.rename_counts
            .split(' ')
            .any(|count| count.parse() == Ok(argument_count))
    }
}

const FOREIGN_FUNCTIONS: &str = include_str!("../data/foreign_functions.txt");
const FOREIGN_TYPES: &str = include_str!("../data/foreign_types.txt");

pub fn foreign_function(name: &str) -> Option<Foreign> {
    find(FOREIGN_FUNCTIONS, name)
}

/// Trino's way to write a call of another dialect's function that a rename would not mend.
///
/// `$1` stands for the first argument, and `'$1'` for one that is a bare unit such as `day`.
pub fn foreign_call(name: &str, argument_count: usize) -> Option<&'static str> {
    include_str!("../data/foreign_calls.txt")
        .lines()
        .find_map(|line| {
            let mut cells = line.splitn(3, '|').map(str::trim);
            let fits = cells.next()?.split(' ').any(|known| known == name)
                && cells.next()?.parse() == Ok(argument_count);
            cells.next().filter(|_| fits)
        })
}

pub fn foreign_type(name: &str) -> Option<Foreign> {
    find(FOREIGN_TYPES, name)
}

fn find(data: &'static str, name: &str) -> Option<Foreign> {
    entries(data)
        .find(|(names, _)| {
            names
                .split(' ')
                .any(|known| known.eq_ignore_ascii_case(name))
        })
        .map(|entry| entry.1)
}

/// A line is `foreign names | Trino's name | argument counts for which a rename is enough | advice`.
fn entries(data: &'static str) -> impl Iterator<Item = (&'static str, Foreign)> {
    data.lines().filter_map(|line| {
        let mut cells = line.splitn(4, '|').map(str::trim);
        let names = cells.next()?;
        let trino_name = cells.next()?;
        let rename_counts = cells.next()?;
        let advice = cells.next()?;
        Some((
            names,
            Foreign {
                trino_name: Some(trino_name).filter(|name| !name.is_empty()),
                advice,
                rename_counts,
            },
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Type, TypeErrorKind, builtin_function_names};

    #[test]
    fn every_visible_function_is_described() {
        let missing: Vec<_> = builtin_function_names()
            .filter(|name| function_description(name).is_none())
            .collect();
        assert_eq!(missing, [""; 0]);
        assert_eq!(function_description("POW"), function_description("power"));
    }

    #[test]
    fn foreign_functions_lead_from_names_that_trino_lacks_to_names_that_it_has() {
        const SPECIAL_FORMS: [&str; 6] = [
            "coalesce",
            "format",
            "if",
            "json_object",
            "nullif",
            "try_cast",
        ];
        assert_eq!(
            entries(FOREIGN_FUNCTIONS).count(),
            FOREIGN_FUNCTIONS.lines().count()
        );
        for (names, foreign) in entries(FOREIGN_FUNCTIONS) {
            assert!(
                names
                    .split(' ')
                    .all(|name| builtin_functions(name).is_empty()),
                "{names}"
            );
            let Some(target) = foreign
                .trino_name
                .filter(|name| !SPECIAL_FORMS.contains(name))
            else {
                continue;
            };
            let takes = |count| {
                builtin_functions(target)
                    .iter()
                    .any(|function| function.signature.accepts_count(count))
            };
            assert!((0..=5).any(takes), "{target}");
            assert!(
                (0..=5).all(|count| !foreign.is_plain_rename(count) || takes(count)),
                "{names}"
            );
        }
    }

    #[test]
    fn foreign_types_lead_from_names_that_trino_lacks_to_names_that_it_has() {
        let is_missing = |name: &str| {
            name.parse::<Type>()
                .is_err_and(|error| error.kind == TypeErrorKind::NotFound)
        };
        assert_eq!(
            entries(FOREIGN_TYPES).count(),
            FOREIGN_TYPES.lines().count()
        );
        for (names, foreign) in entries(FOREIGN_TYPES) {
            assert!(names.split(' ').all(is_missing), "{names}");
            assert!(!is_missing(foreign.trino_name.unwrap()), "{names}");
        }
    }

    #[test]
    fn a_rename_depends_on_the_argument_count() {
        let isnull = foreign_function("ISNULL").unwrap();
        assert_eq!(
            (
                isnull.trino_name,
                isnull.is_plain_rename(2),
                isnull.is_plain_rename(1)
            ),
            (Some("coalesce"), true, false)
        );
    }
}
