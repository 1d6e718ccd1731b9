//! Frees what salsa keeps for files that nobody is working on, for a process that lives long.
//!
//! Salsa drops a result only when a newer one replaces it. So a file is made to render to nothing, its queries are run
//! again, and it is then put back. Whatever is needed later is worked out again, so no answer changes.
//!
//! Each function that takes `&mut Database` cancels the queries of its clones.

use std::sync::PoisonError;

use salsa::Setter;

use crate::{Database, Db, Project, SourceFile};

/// The length of the SQL whose trees are kept for a file. They take some tens of bytes for each byte of it.
pub fn kept_bytes(db: &Db, file: SourceFile) -> usize {
    let last = file
        .last_parse(db)
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    last.as_ref().map_or(0, |(sql, _)| sql.len())
}

/// Frees the renderings, trees and findings of files.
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
    let drafts = std::mem::take(
        &mut *project
            .drafts(db)
            .lock()
            .unwrap_or_else(PoisonError::into_inner),
    );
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
