//! What this crate's tests share.

use semantics::Statement;
use semantics::testing::TestProject;

/// Its default schema is `tpch.tiny`. It has `memory.s.t` and `lake.shop.tags`, and any other catalog may have any table.
pub(crate) fn project() -> TestProject {
    let closed = TestProject::new();
    let mut settings = closed.project.settings(&closed.db).clone();
    settings.lists_every_catalog = false;
    settings.complete.clear();
    let mut project = TestProject::with_settings(settings);
    project.add_ddl(
        "CREATE TABLE memory.s.t (id bigint NOT NULL, x integer, y integer, p boolean, q boolean, s varchar, c char(3),
            f double, m decimal(10,2), d date, ts timestamp(3), xs array(integer));
        CREATE TABLE lake.shop.tags (id bigint, label varchar, is_shown boolean)",
    );
    project
}

#[track_caller]
pub(crate) fn last_statement<'db>(project: &'db TestProject, sql: &str) -> Statement<'db> {
    let statement = semantics::statements(&project.db, project.unlisted_file(sql))
        .last()
        .expect("a statement")
        .statement;
    let analysis = semantics::analyze(&project.db, statement);
    assert!(
        !statement.is_broken(&project.db) && !analysis.has_errors(),
        "{sql}\n{:#?}",
        analysis.diagnostics
    );
    statement
}
