//! Trino's own functions, operators and methods. A name's signatures are parsed when it is first asked for.
//!
//! A data file has one signature a line, or `alias = name`, with the lines of one name together.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;
use smol_str::{StrExt, format_smolstr};

use super::{Function, parse::parse};
use crate::Type;

const FUNCTIONS: &str = include_str!("../../data/functions.txt");
const METHODS: &str = include_str!("../../data/methods.txt");

struct Entry {
    lines: &'static str,
    functions: OnceLock<Vec<Function>>,
}

static INDEX: LazyLock<FxHashMap<&'static str, Entry>> = LazyLock::new(|| {
    let mut index = FxHashMap::with_capacity_and_hasher(512, Default::default());
    index.extend(
        groups(FUNCTIONS)
            .chain(groups(METHODS))
            .map(|(name, lines)| {
                (
                    name,
                    Entry {
                        lines,
                        functions: OnceLock::new(),
                    },
                )
            }),
    );
    index
});

/// Each name of a data file, with its lines.
fn groups(mut rest: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let name_of = |line: &'static str| {
        &line[..line
            .bytes()
            .position(|byte| byte == b'(' || byte == b' ')
            .unwrap_or(0)]
    };
    std::iter::from_fn(move || {
        let name = name_of(rest);
        let length = rest
            .split_inclusive('\n')
            .take_while(|line| name_of(line) == name)
            .map(str::len)
            .sum();
        let lines;
        (lines, rest) = rest.split_at(length);
        (length > 0).then_some((name, lines))
    })
}

/// The signatures that a name or an alias has, in any case. Empty if there are none.
///
/// Forms that look like calls but have rules of their own (`coalesce`, `if`, `nullif`, `try`, `format`) are not here.
pub fn builtin_functions(name: &str) -> &'static [Function] {
    let found = INDEX
        .get_key_value(name)
        .or_else(|| INDEX.get_key_value(name.to_ascii_lowercase_smolstr().as_str()));
    let Some((name, entry)) = found else {
        return &[];
    };
    entry.functions.get_or_init(|| {
        let mut functions = Vec::new();
        for line in entry.lines.lines() {
            match line[name.len()..].strip_prefix(" = ") {
                Some(original) => functions.extend_from_slice(builtin_functions(original)),
                None => {
                    functions.push(parse(line).expect("a test parses every built-in signature"))
                }
            }
        }
        functions
            .iter_mut()
            .for_each(|function| function.listed_as = Some(name));
        functions
    })
}

/// The names and aliases that `SHOW FUNCTIONS` lists, in order.
pub fn builtin_function_names() -> impl Iterator<Item = &'static str> {
    groups(FUNCTIONS)
        .filter(|(_, lines)| !lines.lines().all(|line| line.contains(" hidden")))
        .map(|(name, _)| name)
}

/// The signatures of `receiver.name(…)`. The receiver is their first argument.
pub fn instance_methods(receiver: &Type, name: &str) -> &'static [Function] {
    builtin_functions(&format_smolstr!("{}.{name}", receiver.base_name()))
}

/// The signatures of `type_name::name(…)`.
pub fn static_methods(type_name: &str, name: &str) -> &'static [Function] {
    builtin_functions(&format_smolstr!("{type_name}::{name}"))
}

/// The names of the methods that a value of this type has.
pub fn method_names(receiver: &Type) -> impl Iterator<Item = &'static str> + use<> {
    let base_name = receiver.base_name();
    groups(METHODS).filter_map(move |(name, _)| name.strip_prefix(base_name)?.strip_prefix('.'))
}

/// The other comparisons resolve as these do: `<>` as `=`, and `>` as `<` with its operands swapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulus,
    Negation,
    Equal,
    /// `IS NOT DISTINCT FROM`.
    Identical,
    LessThan,
    LessThanOrEqual,
    Subscript,
}

impl Operator {
    pub fn signatures(self) -> &'static [Function] {
        builtin_functions(self.function_name())
    }

    pub fn function_name(self) -> &'static str {
        match self {
            Operator::Add => "$operator$add",
            Operator::Subtract => "$operator$subtract",
            Operator::Multiply => "$operator$multiply",
            Operator::Divide => "$operator$divide",
            Operator::Modulus => "$operator$modulo",
            Operator::Negation => "$operator$negation",
            Operator::Equal => "$operator$equal",
            Operator::Identical => "$operator$identical",
            Operator::LessThan => "$operator$less_than",
            Operator::LessThanOrEqual => "$operator$less_than_or_equal",
            Operator::Subscript => "$operator$subscript",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_signature_parses_and_is_reachable() {
        let names: Vec<_> = groups(FUNCTIONS)
            .chain(groups(METHODS))
            .map(|(name, _)| name)
            .collect();
        assert_eq!(
            names.len(),
            INDEX.len(),
            "the lines of a name must be together"
        );
        for name in names {
            assert!(!builtin_functions(name).is_empty(), "{name}");
        }
    }
}
