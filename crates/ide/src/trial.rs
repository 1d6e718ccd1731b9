//! A copy of a project in which some files have other text, to see what a change would do.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use salsa::Setter;
use semantics::{Analysis, Database, Db, Project, Severity, SourceFile};

use crate::site::{place, project_files, source_map};
use crate::spread::spread;

pub(crate) struct Trial {
    pub db: Database,
    /// By the file that each stands for.
    pub copies: FxHashMap<SourceFile, SourceFile>,
}

impl Trial {
    /// `texts` may hold files that the project does not list.
    pub fn new(db: &Db, project: Project, texts: &FxHashMap<SourceFile, Arc<str>>) -> Trial {
        let mut trial = Database::default();
        let copy = Project::builder(project.settings(db).clone(), Vec::new(), Vec::new())
            .templates(project.templates(db).clone())
            .new(&trial);
        let mut copies = FxHashMap::default();
        for file in project_files(db, project).chain(texts.keys().copied()) {
            copies.entry(file).or_insert_with(|| {
                let text = texts.get(&file).unwrap_or_else(|| file.text(db));
                SourceFile::new(&trial, copy, file.path(db).to_owned(), text.clone())
            });
        }
        copy.set_ddl_files(&mut trial).to(project.ddl_files(db).iter().map(|file| copies[file]).collect());
        copy.set_other_files(&mut trial).to(project.other_files(db).iter().map(|file| copies[file]).collect());
        let files: Vec<SourceFile> = project_files(&trial, copy).collect();
        spread(trial.clone(), &files, |db, file| semantics::index_file(db, *file));
        Trial { db: trial, copies }
    }
}

/// The place and the message of an error that new text for some files would bring to any statement of their project.
///
/// The statements must stay the same in number.
pub fn first_new_error(
    db: &Database,
    project: Project,
    texts: &FxHashMap<SourceFile, Arc<str>>,
) -> Option<(String, String)> {
    let Trial { db: trial, copies } = Trial::new(db, project, texts);
    let check = |(db, trial): &(Database, Database), file: &SourceFile| {
        let mut pairs = semantics::statements(db, *file).iter().zip(semantics::statements(trial, copies[file]));
        pairs.find_map(|(old, new)| {
            let message = new_error(semantics::analyze(db, old.statement), semantics::analyze(trial, new.statement))?;
            Some((place(db, *file, source_map(db, *file).to_source(old.range).start()), message))
        })
    };
    spread((db.clone(), trial), &project_files(db, project).collect::<Vec<_>>(), check).into_iter().flatten().next()
}

/// The message of an error that a statement has gained.
pub(crate) fn new_error(old: &Analysis, new: &Analysis) -> Option<String> {
    let mut surplus: FxHashMap<&str, isize> = FxHashMap::default();
    for (analysis, step) in [(old, -1), (new, 1)] {
        analysis.diagnostics.iter().for_each(|it| *surplus.entry(it.code).or_default() += step);
    }
    let mut errors = new.diagnostics.iter().filter(|it| it.severity == Severity::Error);
    errors.find(|it| surplus[it.code] > 0).map(|it| it.message.clone())
}
