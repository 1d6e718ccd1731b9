//! Which libraries talk to which engine.

use syntax::Dialect;

use super::Value;
use crate::{Given, Target};

/// Modules by the start of their dotted names. The first that fits counts, and `None` is another engine.
const MODULES: [(&str, Option<Dialect>); 36] = [
    ("trino", Some(Dialect::Trino)),
    ("aiotrino", Some(Dialect::Trino)),
    ("pyhive.trino", Some(Dialect::Trino)),
    ("airflow.providers.trino", Some(Dialect::Trino)),
    ("pyathena", Some(Dialect::Athena)),
    ("awswrangler.athena", Some(Dialect::Athena)),
    (
        "airflow.providers.amazon.aws.hooks.athena",
        Some(Dialect::Athena),
    ),
    (
        "airflow.providers.amazon.aws.operators.athena",
        Some(Dialect::Athena),
    ),
    ("prestodb", Some(Dialect::Presto)),
    ("pyhive.presto", Some(Dialect::Presto)),
    ("airflow.providers.presto", Some(Dialect::Presto)),
    ("MySQLdb", None),
    ("airflow.providers.google", None),
    ("airflow.providers.mysql", None),
    ("airflow.providers.postgres", None),
    ("airflow.providers.snowflake", None),
    ("asyncpg", None),
    ("awswrangler.redshift", None),
    ("clickhouse_connect", None),
    ("clickhouse_driver", None),
    ("databricks", None),
    ("django.db", None),
    ("duckdb", None),
    ("google.cloud.bigquery", None),
    ("mysql", None),
    ("oracledb", None),
    ("psycopg", None),
    ("psycopg2", None),
    ("pyhive", None),
    ("pymssql", None),
    ("pymysql", None),
    ("pyodbc", None),
    ("pyspark", None),
    ("redshift_connector", None),
    ("snowflake", None),
    ("sqlite3", None),
];

/// What a call of something imported gives, or a parameter of that type holds.
pub(super) fn made_by(path: &str) -> Value {
    let is_in = |module: &str| {
        path.strip_prefix(module)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    match MODULES.iter().find(|(module, _)| is_in(module)) {
        Some((_, Some(dialect))) => Value::Client(Target::of(*dialect)),
        Some((_, None)) => Value::Foreign,
        None => Value::Unknown,
    }
}

/// The client for one of SQLAlchemy's addresses, such as `trino://user@host/catalog/schema`.
pub(super) fn at_address(address: &str) -> Value {
    let Some((scheme, rest)) = address
        .split_once("://")
        .filter(|(scheme, _)| !scheme.contains('$'))
    else {
        return Value::Unknown;
    };
    let Some(dialect) = crate::dialect_named_in(scheme) else {
        return Value::Foreign;
    };
    let path = rest.split('?').next().unwrap_or(rest);
    let mut names = path.split('/').skip(1).map(|name| match name {
        "" => Given::No,
        _ if name.contains('$') => Given::Unknown,
        _ => Given::Name(name.to_owned()),
    });
    let catalog = if dialect == Dialect::Athena {
        None
    } else {
        names.next()
    };
    Value::Client(Target {
        catalog: catalog.unwrap_or_default(),
        schema: names.next().unwrap_or_default(),
        ..Target::of(dialect)
    })
}

/// Where a string goes that is not seen to reach a client, if the module leaves no doubt about the engine.
pub(super) fn sole_target(engines: &[Option<Target>]) -> Option<Target> {
    let targets: Vec<&Target> = engines.iter().map(Option::as_ref).collect::<Option<_>>()?;
    let dialect = targets.first()?.dialect?;
    let common = |part: fn(&Target) -> &Given| {
        let mut given = targets
            .iter()
            .map(|target| part(target))
            .filter(|it| **it != Given::No);
        let first = given.next().cloned().unwrap_or_default();
        if given.all(|other| *other == first) {
            first
        } else {
            Given::Unknown
        }
    };
    targets
        .iter()
        .all(|target| target.dialect == Some(dialect))
        .then(|| Target {
            catalog: common(|target| &target.catalog),
            schema: common(|target| &target.schema),
            ..Target::of(dialect)
        })
}
