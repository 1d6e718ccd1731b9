//! What a schema can say of the engine and of its tables' sizes.

use catalog::TableStatistics;

/// The engine that runs the SQL.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Trino itself.
    #[default]
    Trino,
    /// Amazon Athena.
    Athena,
    /// PrestoDB.
    Presto,
    /// DuneSQL.
    Dune,
}

impl From<Dialect> for catalog::Dialect {
    fn from(dialect: Dialect) -> catalog::Dialect {
        match dialect {
            Dialect::Trino => catalog::Dialect::Trino,
            Dialect::Athena => catalog::Dialect::Athena,
            Dialect::Presto => catalog::Dialect::Presto,
            Dialect::Dune => catalog::Dialect::Dune,
        }
    }
}

/// The size of a table, for advice on joins and estimates of what is read.
#[derive(Clone, Debug)]
#[must_use]
pub struct Statistics(pub(crate) TableStatistics);

impl Statistics {
    /// A table with about this many rows.
    pub fn rows(rows: u64) -> Statistics {
        Statistics(TableStatistics {
            rows: rows as f64,
            ..TableStatistics::default()
        })
    }

    /// Gives the number of distinct values in a column.
    pub fn distinct(mut self, column: &str, values: u64) -> Statistics {
        let values = self.0.rows.min(values as f64);
        self.0
            .columns
            .entry(column.to_lowercase().into())
            .or_default()
            .distinct = Some(values);
        self
    }

    /// Gives the lowest and the highest value of a column. A date counts days since 1970.
    pub fn range(mut self, column: &str, low: i64, high: i64) -> Statistics {
        self.0
            .columns
            .entry(column.to_lowercase().into())
            .or_default()
            .range = Some((low as f64, high as f64));
        self
    }

    /// Says that Trino knows how many rows the table has, though not how many distinct values.
    pub fn counted(mut self) -> Statistics {
        self.0.is_counted = true;
        self
    }

    /// Says that Trino has statistics of the table too, so that its optimizer can use them.
    pub fn analyzed(mut self) -> Statistics {
        self.0.is_analyzed = true;
        self.0.is_counted = true;
        self
    }
}
