//! What a group of files shows: a folder, a tree of folders, or a dbt project.

use std::collections::BTreeMap;

use super::own::{Own, Standing, heaviest};
use crate::Engine;

/// So many files with a habit of another engine, and none with a sign of ours, are no slips.
const MANY_HABITS: usize = 5;

/// Each number counts files.
#[derive(Default)]
pub(super) struct Tally {
    foreign: usize,
    leaning: usize,
    one_habit: usize,
    plain: usize,
    ours: usize,
    sure_of_athena: usize,
    athena: usize,
    dune: usize,
    trino_only: usize,
    /// The summed weight of the foreign signs, by engine.
    weights: BTreeMap<Engine, u32>,
}

impl Tally {
    pub fn count(&mut self, own: &Own) {
        match own.standing {
            Standing::Foreign => self.foreign += 1,
            _ if own.dialect.is_some() => self.ours += 1,
            Standing::Leaning => self.leaning += 1,
            Standing::OneHabit => self.one_habit += 1,
            Standing::Plain => self.plain += 1,
            Standing::Ours => self.ours += 1,
        }
        if own.standing != Standing::Foreign {
            let dialect = own.dialect.or(own.hinted);
            self.sure_of_athena += usize::from(own.dialect == Some(Engine::Athena));
            self.athena += usize::from(dialect == Some(Engine::Athena));
            self.dune += usize::from(dialect == Some(Engine::Dune));
            self.trino_only += usize::from(own.is_trino_only || own.named == Some(Engine::Trino));
        }
        for (engine, weight) in &own.foreign {
            *self.weights.entry(*engine).or_default() += weight;
        }
    }

    pub fn add(&mut self, other: &Tally) {
        self.foreign += other.foreign;
        self.leaning += other.leaning;
        self.one_habit += other.one_habit;
        self.plain += other.plain;
        self.ours += other.ours;
        self.sure_of_athena += other.sure_of_athena;
        self.athena += other.athena;
        self.dune += other.dune;
        self.trino_only += other.trino_only;
        for (engine, weight) in &other.weights {
            *self.weights.entry(*engine).or_default() += weight;
        }
    }

    fn with_foreign_signs(&self) -> usize {
        self.foreign + self.leaning + self.one_habit
    }

    /// Whether the foreign signs are more than slips, and far outnumber ours.
    fn is_founded(&self) -> bool {
        let is_beyond_slips = self.foreign > 0
            || self.leaning > 1
            || self.leaning > 0 && self.with_foreign_signs() >= MANY_HABITS;
        is_beyond_slips && self.with_foreign_signs() > 2 * self.ours
    }

    /// Whether the files that show little are for another engine too.
    pub fn is_foreign(&self) -> bool {
        // One file among several may be a stray.
        let is_stray = self.with_foreign_signs() == 1 && self.plain > 1;
        self.is_mostly_foreign() || self.is_founded() && self.ours == 0 && !is_stray
    }

    pub fn is_mostly_foreign(&self) -> bool {
        self.is_founded() && self.with_foreign_signs() > self.plain.max(1)
    }

    pub fn has_many_foreign(&self) -> bool {
        self.foreign >= MANY_HABITS && self.foreign > 2 * self.ours
    }

    pub fn has_only_foreign_signs(&self) -> bool {
        self.foreign > 0 && self.ours == 0
    }

    pub fn has_signs_of_ours(&self) -> bool {
        self.ours > 0
    }

    pub fn is_mostly_ours(&self) -> bool {
        self.ours > self.with_foreign_signs()
    }

    pub fn foreign_engine(&self) -> Engine {
        heaviest(
            self.weights
                .iter()
                .map(|(engine, weight)| (*engine, *weight)),
        )
    }

    /// Which of our engines it shows, if any.
    pub fn dialect(&self) -> Option<Engine> {
        // One address may have been pasted into a query for Trino.
        if self.dune > self.trino_only.max(self.athena).max(1) {
            Some(Engine::Dune)
        } else if self.sure_of_athena > 0 && self.athena > self.trino_only {
            Some(Engine::Athena)
        } else {
            (self.trino_only > 0).then_some(Engine::Trino)
        }
    }

    pub fn evidence(&self, engine: Engine, place: &str) -> String {
        let files = match engine {
            Engine::Athena => self.athena,
            Engine::Dune => self.dune,
            Engine::Trino | Engine::Presto => self.trino_only.max(self.ours),
            _ => self.with_foreign_signs(),
        };
        match files {
            1 => format!("a file {place} has signs of it"),
            _ => format!("{files} files {place} have signs of it"),
        }
    }
}
