//! Analyses queries that are in no file, such as those of a log, and keeps nothing of them.

use rustc_hash::FxHashMap;
use semantics::{Analysis, Database, Project, SourceFile};
use syntax::quote_identifier;

use crate::spread::spread;

/// A query, with the catalog and the schema of its session. An empty name leaves the project's default.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Logged<'a> {
    pub sql: &'a str,
    pub catalog: &'a str,
    pub schema: &'a str,
}

pub struct Sessions<'db> {
    db: &'db Database,
    project: Project,
    /// For each catalog and schema, a file whose last statement runs there.
    files: FxHashMap<(String, String), SourceFile>,
}

impl<'db> Sessions<'db> {
    pub fn new(db: &'db Database, project: Project) -> Sessions<'db> {
        Sessions {
            db,
            project,
            files: FxHashMap::default(),
        }
    }

    /// What a job makes of each query's analysis, in order. `None` for one that does not parse. Equal queries share the work.
    pub fn map<T: Clone + Send>(
        &mut self,
        queries: &[Logged<'_>],
        job: impl Fn(&str, &Analysis) -> T + Sync,
    ) -> Vec<Option<T>> {
        let mut numbers: FxHashMap<Logged<'_>, usize> = FxHashMap::default();
        let mut distinct = Vec::new();
        for query in queries {
            numbers.entry(*query).or_insert_with(|| {
                distinct.push((query.sql, self.file(query)));
                distinct.len() - 1
            });
        }
        let results = spread(self.db.clone(), &distinct, |db, (sql, file)| {
            let parse = syntax::parse_as(sql, file.dialect(db));
            let statement = parse
                .tree()
                .statements()
                .next()
                .filter(|_| parse.errors().is_empty())?;
            let place = semantics::statements(db, *file).last()?.statement;
            Some(job(
                sql,
                &semantics::analyze_text(db, place, &statement, false),
            ))
        });
        queries
            .iter()
            .map(|query| results[numbers[query]].clone())
            .collect()
    }

    fn file(&mut self, query: &Logged<'_>) -> SourceFile {
        let new = || {
            let session = match (query.catalog, query.schema) {
                ("", "") => String::new(),
                ("", schema) => format!("USE {};", quote_identifier(schema)),
                // `USE` needs a schema. With this one, a bare name finds no table.
                (catalog, "") => format!("USE {}.\"?\";", quote_identifier(catalog)),
                (catalog, schema) => format!(
                    "USE {}.{};",
                    quote_identifier(catalog),
                    quote_identifier(schema)
                ),
            };
            SourceFile::new(
                self.db,
                self.project,
                String::new(),
                format!("{session} VALUES 1").into(),
            )
        };
        *self
            .files
            .entry((query.catalog.into(), query.schema.into()))
            .or_insert_with(new)
    }
}
