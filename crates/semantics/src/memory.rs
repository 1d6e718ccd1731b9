//! Frees what salsa keeps. Whatever is needed later is worked out again, so no answer changes.
//!
//! Each function that takes `&mut Database` cancels the queries of its clones.

mod held;

use std::sync::atomic::Ordering;

use salsa::Setter;

use self::held::release;
pub(crate) use self::held::{Held, Slots, locked};
use crate::{Database, Db, Project, SourceFile};

/// The length of the SQL whose trees are kept for a project. They take some tens of bytes for each byte of it.
/// SQL whose tree was freed by [`finish`] counts for a small part of its length.
pub fn kept_bytes_in(db: &Db, project: Project) -> usize {
    project.kept_bytes(db).load(Ordering::Relaxed)
}

/// Likewise for one file.
pub fn kept_bytes(db: &Db, file: SourceFile) -> usize {
    file.kept_bytes(db).load(Ordering::Relaxed)
}

/// Ends the work on one of many files, and frees its trees.
pub fn finish(db: &Db, file: SourceFile) {
    // The readers of a model will ask for its table, which is cheapest to work out while its analysis is at hand.
    let model = crate::dbt::DbtNode::of_file(db, file);
    let is_at_hand = file.held(db).has_analysis.load(Ordering::Relaxed);
    if let Some(model) = model.filter(|_| is_at_hand) {
        model.table(db);
    }
    release(db, file);
}

/// Runs a step on a file that another one reads, and frees the file's trees unless they were in use before.
///
/// One model may have thousands upstream, and only their columns are wanted.
pub(crate) fn in_passing<T>(db: &Db, file: SourceFile, step: impl FnOnce() -> T) -> T {
    let last_parse = locked(file.last_parse(db)).upgrade();
    let is_in_use = last_parse.is_some_and(|it| it.has_tree());
    let result = step();
    if !is_in_use {
        release(db, file);
    }
    result
}

/// Frees the templates, renderings, syntax trees and analyses of all files. What was concluded from them stays valid,
/// such as the columns of a model and the findings of a statement.
pub fn trim(db: &mut Database) {
    Trimmer::new(db).trim();
}

/// For a caller that trims many times, and changes no input in between.
///
/// Salsa evicts by count, and only down to one. So the queries that hold trees declare a capacity that is never reached,
/// and this lowers it while it lives. To lower it for each trim would cost results: salsa starts a new revision after
/// every 256 changes of a capacity, and drops the results of a query with several arguments after three revisions.
pub struct Trimmer<'db> {
    db: &'db mut Database,
}

impl<'db> Trimmer<'db> {
    pub fn new(db: &'db mut Database) -> Trimmer<'db> {
        keep_at_most(db, 1);
        Trimmer { db }
    }

    pub fn db(&self) -> &Database {
        self.db
    }

    /// See [`trim`].
    pub fn trim(&mut self) {
        salsa::Database::trigger_lru_eviction(self.db);
    }
}

impl Drop for Trimmer<'_> {
    fn drop(&mut self) {
        keep_at_most(self.db, usize::MAX);
    }
}

fn keep_at_most(db: &mut Database, count: usize) {
    crate::dbt::keep_at_most(db, count);
    crate::render::keep_at_most(db, count);
    crate::parsed::keep_at_most(db, count);
    crate::file::keep_at_most(db, count);
    crate::analysis::keep_at_most(db, count);
}

/// Frees all that is known of files that are gone.
///
/// Salsa drops a statement only when a newer result replaces it. So a file is made to render to nothing, its queries are
/// run again, and it is then put back.
pub fn free(db: &mut Database, files: &[SourceFile]) {
    for file in files {
        file.set_is_being_freed(db).to(true);
    }
    for &file in files {
        crate::file::run_again(db, file);
        crate::render::run_again(db, file);
        crate::schema::index_file(db, file);
    }
    // The old results go with the next change, which is this one.
    for file in files {
        file.set_is_being_freed(db).to(false);
    }
}

/// Frees a project's drafts, which must no longer be in use.
pub fn free_drafts(db: &mut Database, project: Project) {
    let drafts = std::mem::take(&mut *locked(project.drafts(db)));
    for draft in &drafts {
        draft.set_text(db).to("".into());
    }
    free(db, &drafts);
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::testing::TestProject;

    #[test]
    fn a_freed_file_holds_no_sql_and_gives_the_same_answers() {
        let mut project = TestProject::new();
        let file = project.add_file("SELECT {% if x %}nmae{% else %}name{% endif %} FROM nation");
        let errors = |db: &Db| {
            crate::variants(db, file)
                .map(|it| it.errors(db))
                .collect::<Vec<_>>()
        };
        let before = errors(&project.db);
        let sql = Arc::downgrade(&crate::render(&project.db, file).sql);
        free(&mut project.db, &[file]);
        assert!(sql.upgrade().is_none());
        assert_eq!(kept_bytes(&project.db, file), 0);
        assert_eq!(errors(&project.db), before);
    }

    #[test]
    fn trimming_frees_trees_and_keeps_what_was_concluded_from_them() {
        let mut project = TestProject::new();
        let ddl = project
            .add_ddl("CREATE TABLE memory.s.t AS SELECT 1 AS a; CREATE TABLE memory.s.u (b date)");
        let file = project.add_file("SELECT a, nope FROM memory.s.t");
        let before = crate::errors(&project.db, file);
        trim(&mut project.db);
        assert_eq!(
            kept_bytes(&project.db, ddl).min(kept_bytes(&project.db, file)),
            0
        );
        project.take_executed();
        assert_eq!(crate::errors(&project.db, file), before);
        assert!(!project.take_executed().contains(&"definition".to_owned()));
        // This table was not asked for before its file's tree went.
        let other = project.add_file("SELECT b, nope FROM memory.s.u");
        assert_eq!(crate::errors(&project.db, other).len(), 1);
    }

    #[test]
    fn a_result_with_several_arguments_outlasts_any_number_of_trims() {
        let mut project = TestProject::new();
        let template = "SELECT {% if x %}1{% else %}2{% endif %}";
        let files: Vec<SourceFile> = (0..300).map(|_| project.add_file(template)).collect();
        let second_variant =
            |db: &Db, file| crate::variants(db, file).nth(1).unwrap().statements.len();
        let mut trimmer = Trimmer::new(&mut project.db);
        for file in &files {
            second_variant(trimmer.db(), *file);
            trimmer.trim();
        }
        drop(trimmer);
        project.take_executed();
        files
            .iter()
            .for_each(|file| _ = second_variant(&project.db, *file));
        assert!(
            !project
                .take_executed()
                .contains(&"later_statements".to_owned())
        );
    }

    #[test]
    fn a_released_tree_is_made_again_for_its_next_reader() {
        let mut project = TestProject::new();
        let file = project.add_file("SELECT 1; SELECT nope FROM {{ schema }}.nation, region");
        let before = crate::parse(&project.db, file);
        let with_tree = kept_bytes_in(&project.db, project.project);
        release(&project.db, file);
        assert!(kept_bytes_in(&project.db, project.project) < with_tree / 4);
        assert_eq!(crate::parse(&project.db, file), before);
        assert_eq!(kept_bytes_in(&project.db, project.project), with_tree);
    }

    #[test]
    fn a_draft_is_freed_with_its_text() {
        let mut project = TestProject::new();
        let text: Arc<str> = "SELECT 2".into();
        let watched = Arc::downgrade(&text);
        let draft = project.add_file("SELECT 1").draft(&project.db, text);
        crate::statements(&project.db, draft);
        free_drafts(&mut project.db, project.project);
        assert!(watched.upgrade().is_none());
    }
}
