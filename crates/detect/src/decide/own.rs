//! What a file shows by itself: its signs, and the words of its path.

use std::cmp::Reverse;

use super::Candidate;
use crate::Engine;
use crate::signs::Sign;

/// The weight of signs that settles a file's engine.
const SURE: u32 = 4;
/// What a word such as `redshift` in the path adds to signs that agree with it.
const WEIGHT_OF_NAME: u32 = 3;
const MAX_SHOWN_SIGNS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Foreign,
    /// It has more than one habit of another engine.
    Leaning,
    OneHabit,
    Plain,
    Ours,
}

pub(super) struct Own {
    pub standing: Standing,
    /// The weight of its signs for each engine that we do not check.
    pub foreign: Vec<(Engine, u32)>,
    /// Athena or Dune, if it is surely for that.
    pub dialect: Option<Engine>,
    /// Athena or Dune, if it has a sign of that.
    pub hinted: Option<Engine>,
    /// It has a sign that neither Athena nor Dune takes.
    pub is_trino_only: bool,
    /// It is Hive's unless the files around it are Athena's.
    pub is_hive_ddl: bool,
    /// By the last word of its path that names one.
    pub named: Option<Engine>,
}

impl Own {
    pub fn of(file: &Candidate<'_>) -> Own {
        let named = named_engine(file);
        let foreign_signs = file.signs.iter().filter(|it| it.is_foreign());
        let may_be_for_a_retired_engine = named.is_some_and(|it| !it.is_ours())
            || foreign_signs.map(|it| it.weight).sum::<u32>() >= SURE;
        let weight = |counts: &dyn Fn(&Sign) -> bool| -> u32 {
            file.signs
                .iter()
                .filter(|it| counts(it) && !(it.is_about_data && may_be_for_a_retired_engine))
                .map(|it| it.weight)
                .sum()
        };
        let is_named_ours = named.is_some_and(Engine::is_ours);
        // Other engines have some of Trino's functions too, so against their name only a telling sign counts.
        let least = if named.is_none() || is_named_ours {
            1
        } else {
            2
        };
        let ours = weight(&|it| it.is_ours() && it.weight >= least) + u32::from(is_named_ours);
        let hive_ddl = weight(&|it| !it.is_ours() && !it.is_foreign());
        let athena = weight(&|it| it.engines == [Engine::Athena]);
        let dune = weight(&|it| it.engines == [Engine::Dune]);

        let foreign_weight = |engine: Engine| {
            // Backticks belong to Athena's DDL too.
            let is_excused = |sign: &Sign| hive_ddl > 0 && sign.starts_with("`");
            let own =
                weight(&|it| it.is_foreign() && it.engines.contains(&engine) && !is_excused(it));
            let shared = weight(&|it| !it.is_foreign() && it.engines.contains(&engine));
            let has_sign = shared > 0
                || file
                    .signs
                    .iter()
                    .any(|it| it.is_foreign() && !is_excused(it));
            let is_borne_out = named == Some(engine) && ours == 0 && has_sign;
            // Hive's DDL is Athena's too, so it only adds to a telling sign.
            let shown = own + if own > 1 { shared } else { 0 };
            if is_borne_out && shared == 0 {
                shown.max(1) + WEIGHT_OF_NAME
            } else {
                shown + u32::from(is_borne_out) * WEIGHT_OF_NAME
            }
        };
        let mut foreign = Vec::new();
        if file.signs.iter().any(|it| !it.is_ours()) {
            foreign.extend(
                Engine::all()
                    .filter(|it| !it.is_ours())
                    .map(|it| (it, foreign_weight(it))),
            );
        }
        let most = foreign.iter().map(|(_, weight)| *weight).max().unwrap_or(0);
        let standing = match most {
            _ if most >= SURE && most >= ours + SURE - 1 => Standing::Foreign,
            _ if ours > 0 && ours >= most => Standing::Ours,
            0 => Standing::Plain,
            1 => Standing::OneHabit,
            _ => Standing::Leaning,
        };

        let is_trino_only = file
            .signs
            .iter()
            .any(|it| it.is_ours() && it.engines.len() == 2 && it.weight > 1);
        let is_on_s3 = file
            .signs
            .iter()
            .any(|it| it.starts_with("location") && !it.is_foreign());
        let is_athena = athena >= SURE
            || is_on_s3 && hive_ddl >= SURE - 1 && !is_trino_only && named != Some(Engine::Trino);
        let dialect = match () {
            () if is_athena => Some(Engine::Athena),
            () if dune >= SURE => Some(Engine::Dune),
            () => None,
        };
        let hinted = match () {
            () if dune > 0 => Some(Engine::Dune),
            () if athena > 0 && !is_trino_only => Some(Engine::Athena),
            () => None,
        };
        Own {
            standing,
            foreign,
            dialect,
            hinted,
            is_trino_only,
            is_hive_ddl: hive_ddl >= SURE && !is_trino_only,
            named,
        }
    }

    pub fn is_overwhelming(&self) -> bool {
        self.foreign.iter().any(|(_, weight)| *weight >= 2 * SURE)
    }

    pub fn foreign_engine(&self) -> Engine {
        heaviest(self.foreign.iter().copied())
    }

    pub fn evidence(&self, file: &Candidate<'_>, engine: Engine) -> String {
        let mut signs: Vec<_> = file
            .signs
            .shown()
            .filter(|(sign, _)| {
                sign.engines.contains(&engine) || self.named == Some(engine) && sign.is_foreign()
            })
            .collect();
        signs.sort_by_key(|(sign, _)| (Reverse(sign.weight), sign.engines.len()));
        let shown: Vec<&str> = signs
            .iter()
            .take(MAX_SHOWN_SIGNS)
            .map(|(_, shown)| *shown)
            .collect();
        let path = if self.named == Some(engine) {
            ", and its path names the engine"
        } else {
            ""
        };
        format!("it has {}{path}", shown.join(", "))
    }
}

/// Of equals, the first.
pub(super) fn heaviest(weights: impl Iterator<Item = (Engine, u32)>) -> Engine {
    let best = weights.max_by_key(|(engine, weight)| (*weight, Reverse(*engine)));
    best.map_or(Engine::Other, |(engine, _)| engine)
}

/// A name with two engines, such as `mysql_to_trino`, names none.
fn named_engine(file: &Candidate<'_>) -> Option<Engine> {
    for part in file.path.iter().rev().filter_map(|it| it.to_str()) {
        let words = part.split(|it: char| !it.is_ascii_alphanumeric());
        let mut engines: Vec<Engine> = words
            .filter(|it| !it.eq_ignore_ascii_case("other"))
            .filter_map(Engine::named)
            .collect();
        // Dune ran on these two before Trino, so `dune_v2_spark` names Spark.
        if engines
            .iter()
            .any(|it| matches!(it, Engine::PostgreSql | Engine::Spark))
        {
            engines.retain(|it| *it != Engine::Dune);
        }
        if let Some(first) = engines.first()
            && engines.iter().all(|it| it == first)
        {
            return Some(*first);
        }
    }
    None
}
