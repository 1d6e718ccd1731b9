//! The engines whose SQL is close to Trino's.

use crate::{SyntaxKind, T};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    #[default]
    Trino,
    Athena,
    Presto,
    Dune,
}

impl Dialect {
    pub const OTHERS: [Dialect; 3] = [Dialect::Athena, Dialect::Dune, Dialect::Presto];

    /// As the configuration spells it.
    pub fn name(self) -> &'static str {
        match self {
            Dialect::Trino => "trino",
            Dialect::Athena => "athena",
            Dialect::Presto => "presto",
            Dialect::Dune => "dune",
        }
    }

    /// Whether a word that Trino reserves is a plain name here, given the token before it and whether a bracket follows.
    pub(crate) fn frees(
        self,
        before: Option<SyntaxKind>,
        word: SyntaxKind,
        is_called: bool,
    ) -> bool {
        match (self, word) {
            (Dialect::Trino, _) => false,
            (Dialect::Dune, T![left] | T![right]) => is_called,
            (Dialect::Dune, T![auto]) => before != Some(T![by]),
            (_, T![auto]) | (Dialect::Presto, T![skip]) => true,
            (_, T![overlaps] | T![json_table]) => !is_called,
            (Dialect::Presto, T![current_catalog] | T![current_schema] | T![current_path]) => true,
            (
                Dialect::Presto,
                T![json_array]
                | T![json_exists]
                | T![json_object]
                | T![json_query]
                | T![json_value],
            )
            | (Dialect::Presto, T![listagg] | T![trim]) => !is_called,
            _ => false,
        }
    }
}
