//! Small projects for the tests of this crate and those above it.

use std::sync::{Arc, Mutex, PoisonError};

use catalog::{CatalogSettings, Settings};
use salsa::Setter;

use crate::{Analysis, Database, Project, SourceFile, analyze, statements};

pub struct TestProject {
    pub db: Database,
    pub project: Project,
    executed: Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>,
}

impl TestProject {
    /// Its default schema is `tpch.tiny`. It has the complete catalogs `hive`, `iceberg`, `memory` and `pg`.
    pub fn new() -> TestProject {
        let connectors = [
            ("hive", "hive"),
            ("iceberg", "iceberg"),
            ("memory", "memory"),
            ("pg", "postgresql"),
        ];
        let catalog = |connector: &str| CatalogSettings {
            connector: connector.into(),
            ..CatalogSettings::default()
        };
        TestProject::with_settings(Settings {
            default_catalog: Some("tpch".into()),
            default_schema: Some("tiny".into()),
            catalogs: connectors
                .map(|(name, connector)| (name.into(), catalog(connector)))
                .into(),
            lists_every_catalog: true,
            complete: ["hive", "iceberg", "memory", "pg", "tpch"]
                .map(Into::into)
                .into(),
            ..Settings::default()
        })
    }

    pub fn with_settings(settings: Settings) -> TestProject {
        let executed = Arc::new(Mutex::new(Vec::new()));
        let log = executed.clone();
        let db = Database::with_observer(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log.lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .push(database_key);
            }
        });
        let project = Project::new(&db, settings, Vec::new(), Vec::new());
        TestProject {
            db,
            project,
            executed,
        }
    }

    /// Adds a file at the end of the schema's DDL.
    pub fn add_ddl(&mut self, sql: &str) -> SourceFile {
        let file = self.unlisted_file(sql);
        let files = [self.project.ddl_files(&self.db), &[file]].concat();
        self.project.set_ddl_files(&mut self.db).to(files);
        file
    }

    pub fn add_file(&mut self, sql: &str) -> SourceFile {
        let file = self.unlisted_file(sql);
        let files = [self.project.other_files(&self.db), &[file]].concat();
        self.project.set_other_files(&mut self.db).to(files);
        file
    }

    /// A file that sees the project's tables and adds none.
    pub fn unlisted_file(&self, sql: &str) -> SourceFile {
        let number =
            self.project.ddl_files(&self.db).len() + self.project.other_files(&self.db).len();
        SourceFile::new(&self.db, self.project, format!("{number}.sql"), sql.into())
    }

    pub fn edit(&mut self, file: SourceFile, sql: &str) {
        file.set_text(&mut self.db).to(sql.into());
    }

    /// The analysis of the last statement of some SQL.
    pub fn analyze(&self, sql: &str) -> std::sync::Arc<Analysis> {
        let last = statements(&self.db, self.unlisted_file(sql))
            .last()
            .expect("the SQL has a statement");
        analyze(&self.db, last.statement)
    }

    /// The names of the salsa queries that ran since the last call.
    pub fn take_executed(&self) -> Vec<String> {
        use salsa::Database as _;
        let keys =
            std::mem::take(&mut *self.executed.lock().unwrap_or_else(PoisonError::into_inner));
        keys.iter()
            .map(|key| {
                self.db
                    .ingredient_debug_name(key.ingredient_index())
                    .into_owned()
            })
            .collect()
    }
}

impl Default for TestProject {
    fn default() -> TestProject {
        TestProject::new()
    }
}
