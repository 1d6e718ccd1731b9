//! The engines that are told apart.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Engine {
    #[default]
    Trino,
    Athena,
    Dune,
    Presto,
    PostgreSql,
    Redshift,
    MySql,
    Sqlite,
    TSql,
    Oracle,
    Snowflake,
    BigQuery,
    Hive,
    Spark,
    DuckDb,
    ClickHouse,
    Flink,
    Other,
}

/// In the order of [`Engine`]: its title, and the names that tools give it, our own first.
const NAMES: [(Engine, &str, &[&str]); 18] = [
    (Engine::Trino, "Trino", &["trino", "starburst", "galaxy"]),
    (Engine::Athena, "Athena", &["athena"]),
    (Engine::Dune, "Dune", &["dune", "dunesql"]),
    (Engine::Presto, "Presto", &["presto", "prestodb"]),
    (
        Engine::PostgreSql,
        "PostgreSQL",
        &[
            "postgresql",
            "postgres",
            "pg",
            "pgsql",
            "psql",
            "greenplum",
            "timescaledb",
        ],
    ),
    (Engine::Redshift, "Redshift", &["redshift"]),
    (Engine::MySql, "MySQL", &["mysql", "mariadb"]),
    (Engine::Sqlite, "SQLite", &["sqlite", "sqlite3"]),
    (
        Engine::TSql,
        "SQL Server",
        &["tsql", "mssql", "sqlserver", "synapse", "fabric"],
    ),
    (Engine::Oracle, "Oracle", &["oracle", "plsql"]),
    (Engine::Snowflake, "Snowflake", &["snowflake"]),
    (Engine::BigQuery, "BigQuery", &["bigquery", "bq"]),
    (Engine::Hive, "Hive", &["hive", "hiveql", "impala"]),
    (Engine::Spark, "Spark", &["spark", "sparksql", "databricks"]),
    (Engine::DuckDb, "DuckDB", &["duckdb", "motherduck"]),
    (Engine::ClickHouse, "ClickHouse", &["clickhouse"]),
    (Engine::Flink, "Flink", &["flink"]),
    (
        Engine::Other,
        "another engine",
        &[
            "other",
            "teradata",
            "vertica",
            "db2",
            "exasol",
            "starrocks",
            "doris",
            "materialize",
        ],
    ),
];

impl Engine {
    pub fn all() -> impl Iterator<Item = Engine> + Clone {
        NAMES.iter().map(|(engine, ..)| *engine)
    }

    pub fn named(name: &str) -> Option<Engine> {
        let has_name = |names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(name));
        NAMES
            .iter()
            .find(|(.., names)| has_name(names))
            .map(|(engine, ..)| *engine)
    }

    /// As the configuration spells it.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].2[0]
    }

    /// As a sentence spells it.
    pub fn title(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Whether sql-lsp checks its SQL.
    pub fn is_ours(self) -> bool {
        matches!(
            self,
            Engine::Trino | Engine::Athena | Engine::Dune | Engine::Presto
        )
    }
}
