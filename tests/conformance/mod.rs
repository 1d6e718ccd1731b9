//! Tests against a real Trino at `TRINO_URL`. They are ignored unless asked for.

mod analysis;
mod correlations;
mod dbt;
mod ddl;
mod grammar;
mod joins;
mod pushdown;
mod rename;
mod rewrite;
mod snapshot;
