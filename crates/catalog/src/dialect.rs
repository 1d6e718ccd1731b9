//! What another engine has beyond Trino: catalogs, functions and types.

use crate::{CatalogSettings, Dialect, OpaqueType, Settings, Type};

const ATHENA_CATALOG: &str = "awsdatacatalog";

/// A line is `name[ alias]…(parameters) -> result`, with the rest as in the configuration.
fn signatures(dialect: Dialect) -> impl Iterator<Item = (&'static str, &'static str)> {
    let data = match dialect {
        Dialect::Trino => "",
        Dialect::Athena => include_str!("../data/athena_functions.txt"),
        // The second file has those of a plugin that most servers load.
        Dialect::Presto => concat!(
            include_str!("../data/presto_functions.txt"),
            include_str!("../data/presto_sql_functions.txt")
        ),
        Dialect::Dune => include_str!("../data/dune_functions.txt"),
    };
    let lines = data
        .lines()
        .filter_map(|line| Some(line.split_at(line.find('(')?)));
    lines.flat_map(|(names, signature)| names.split(' ').map(move |name| (name, signature)))
}

/// The dialect that has a function or a type which Trino lacks. The name is in lower case.
pub fn dialect_with(name: &str) -> Option<Dialect> {
    let has_function = |dialect| signatures(dialect).any(|(own, _)| own == name);
    Dialect::OTHERS
        .into_iter()
        .find(|&dialect| dialect_type(dialect, name).is_some() || has_function(dialect))
}

/// A type that Trino lacks. The name is in lower case.
pub fn dialect_type(dialect: Dialect, name: &str) -> Option<Type> {
    match (dialect, name) {
        (Dialect::Dune, "uint256") => Some(Type::Opaque(OpaqueType::Uint256)),
        (Dialect::Dune, "int256") => Some(Type::Opaque(OpaqueType::Int256)),
        _ => None,
    }
}

impl Settings {
    /// Settings that were made for Trino, with what the dialect adds.
    pub fn with_dialect(mut self, dialect: Dialect) -> Settings {
        self.dialect = dialect;
        let parse = |(name, signature)| {
            format!("{name}{signature}")
                .parse()
                .expect("a test parses every signature")
        };
        self.functions.extend(signatures(dialect).map(parse));
        if dialect == Dialect::Athena {
            self.default_catalog.get_or_insert(ATHENA_CATALOG.into());
            let glue = CatalogSettings {
                connector: "hive".into(),
                ..CatalogSettings::default()
            };
            self.catalogs.entry(ATHENA_CATALOG.into()).or_insert(glue);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_signature_parses_and_names_a_function_that_trino_lacks() {
        for dialect in Dialect::OTHERS {
            let functions = Settings::default().with_dialect(dialect).functions;
            let is_built_in = |name: &&crate::Name| !crate::builtin_functions(name).is_empty();
            assert_ne!(functions.names().count(), 0);
            assert_eq!(functions.names().find(is_built_in), None);
        }
    }
}
