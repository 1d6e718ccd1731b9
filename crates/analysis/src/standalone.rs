//! A project that is made of strings, for a caller that has no files.

use std::sync::Arc;

use catalog::Settings;
use salsa::Setter;
use semantics::{Database, Project, SourceFile};

/// A database with one project, and the file in it that holds `sql`. The `ddl` texts are applied in order.
pub fn standalone(settings: Settings, ddl: &[Arc<str>], sql: Arc<str>) -> (Database, SourceFile) {
    let mut db = Database::default();
    let project = Project::new(&db, settings, Vec::new(), Vec::new());
    let new_file = |text: Arc<str>| SourceFile::new(&db, project, String::new(), text);
    let ddl_files = ddl.iter().cloned().map(new_file).collect();
    let file = new_file(sql);
    project.set_ddl_files(&mut db).to(ddl_files);
    (db, file)
}
