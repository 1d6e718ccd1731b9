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

/// A dialect, and the release of Trino if that is what it is. Older releases reserve fewer words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Grammar {
    pub dialect: Dialect,
    pub trino_version: u32,
}

impl From<Dialect> for Grammar {
    fn from(dialect: Dialect) -> Grammar {
        Grammar {
            dialect,
            trino_version: u32::MAX,
        }
    }
}

impl Grammar {
    /// Whether it may reserve fewer words than the latest Trino.
    pub(crate) fn is_older(self) -> bool {
        self.dialect != Dialect::Trino || self.trino_version < LAST_RELEASE_TO_RESERVE_A_WORD
    }

    /// Whether a word that Trino reserves is a plain name here, given the token before it and whether a bracket follows.
    pub(crate) fn frees(
        self,
        before: Option<SyntaxKind>,
        word: SyntaxKind,
        is_called: bool,
    ) -> bool {
        if self.dialect != Dialect::Trino {
            return self.dialect.frees(before, word, is_called);
        }
        let reserved_since = match word {
            // A call keeps its meaning, so that its error can name the release that it needs.
            _ if is_called => return false,
            T![skip] if before != Some(T![match]) => 356,
            T![current_catalog] | T![current_schema] => 357,
            T![listagg] => 362,
            T![trim] => 377,
            T![json_exists] | T![json_query] | T![json_value] => 383,
            T![json_array] | T![json_object] => 385,
            T![json_table] => 419,
            T![auto] => 475,
            T![overlaps] => LAST_RELEASE_TO_RESERVE_A_WORD,
            _ => return false,
        };
        self.trino_version < reserved_since
    }
}

const LAST_RELEASE_TO_RESERVE_A_WORD: u32 = 483;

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

    fn frees(self, before: Option<SyntaxKind>, word: SyntaxKind, is_called: bool) -> bool {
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
