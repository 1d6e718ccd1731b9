//! The salsa database and its inputs.

use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, Weak};

use catalog::{Dialect, Settings};

use crate::Templates;
use crate::dbt::{Purpose, Role};

pub type Db = dyn salsa::Database;

/// A clone shares all results. Setting an input cancels the queries of other clones and waits until they are dropped.
#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

impl Database {
    pub(crate) fn with_observer(
        observer: impl Fn(salsa::Event) + Send + Sync + 'static,
    ) -> Database {
        Database {
            storage: salsa::Storage::new(Some(Box::new(observer))),
        }
    }
}

/// The files under one configuration.
#[salsa::input(debug)]
pub struct Project {
    pub settings: Settings,
    /// The files that make up the schema, in the order they apply.
    #[returns(deref)]
    pub ddl_files: Vec<SourceFile>,
    /// All other files. A `CREATE` in one of them defines what is not otherwise known.
    #[returns(deref)]
    pub other_files: Vec<SourceFile>,
    #[default]
    pub templates: Templates,
    /// In days since 1970. Pushdown verdicts and estimates may depend on it, and no error or fix does.
    #[default]
    #[returns(copy)]
    pub today: Option<i64>,
    /// Those that are not freed yet.
    #[default]
    pub(crate) drafts: Arc<Mutex<Vec<SourceFile>>>,
    /// See [`crate::memory::kept_bytes_in`].
    #[default]
    pub(crate) kept_bytes: Arc<AtomicUsize>,
}

/// It need not be listed in its project: then it sees the project's tables and adds none.
#[salsa::input(debug)]
pub struct SourceFile {
    #[returns(copy)]
    pub project: Project,
    /// For showing to the user and for finding the file again. Analysis reads only a migration's version from it.
    #[returns(deref)]
    pub path: String,
    pub text: Arc<str>,
    /// Where its text stands for a byte that could not be read. Such a file is never written.
    #[default]
    #[returns(copy)]
    pub first_bad_byte: Option<syntax::TextSize>,
    /// Its part in a dbt project.
    #[default]
    pub role: Option<Role>,
    #[default]
    pub engine: Engine,
    /// The file whose place in the project it takes.
    #[default]
    #[returns(copy)]
    draft_of: Option<SourceFile>,
    #[default]
    pub(crate) last_parse: LastParse,
    #[default]
    pub(crate) held: Arc<crate::memory::Slots>,
    /// See [`crate::memory::kept_bytes`].
    #[default]
    pub(crate) kept_bytes: Arc<AtomicUsize>,
    /// The variants after the first that have ever been parsed.
    #[default]
    pub(crate) later_variants: Arc<Mutex<Vec<crate::file::VariantId>>>,
    /// It renders to nothing. This is set only for the moment in which its trees are freed.
    #[default]
    #[returns(copy)]
    pub(crate) is_being_freed: bool,
}

/// What runs a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// That of the project's settings.
    #[default]
    OfProject,
    /// One of our engines, with settings that differ from the project's.
    Own(Arc<Settings>),
    /// One whose SQL we do not check or edit. With what to tell the user, unless it was they who said so.
    Foreign(Option<Arc<str>>),
}

/// The SQL that a file had when it was last parsed, and the result. It saves time and changes no answer.
pub(crate) type LastParse = Arc<Mutex<Weak<crate::parsed::Parsed>>>;

impl SourceFile {
    /// Other text for this file, which sees the project as this file does. No other file sees it.
    pub fn draft(self, db: &Db, text: Arc<str>) -> SourceFile {
        let draft = SourceFile::builder(self.project(db), self.path(db).to_owned(), text)
            .role(self.role(db).clone())
            .engine(self.engine(db).clone())
            .draft_of(Some(self.original(db)))
            .new(db);
        crate::memory::locked(self.project(db).drafts(db)).push(draft);
        draft
    }

    /// For SQL that a host file says is in another dialect, `stated` is that one.
    pub fn grammar(self, db: &Db, stated: Option<Dialect>) -> syntax::Grammar {
        let trino_version = match self.engine(db) {
            Engine::Own(settings) => settings.trino_version,
            _ => trino_version(db, self.project(db)),
        };
        let dialect = stated.unwrap_or_else(|| self.dialect(db));
        syntax::Grammar {
            dialect,
            trino_version,
        }
    }

    pub fn dialect(self, db: &Db) -> Dialect {
        match self.engine(db) {
            Engine::Own(settings) => settings.dialect,
            _ => dialect(db, self.project(db)),
        }
    }

    /// Those of its project, with its own dialect, release and defaults.
    pub fn settings(self, db: &Db) -> &Settings {
        match self.engine(db) {
            Engine::Own(settings) => settings,
            _ => self.project(db).settings(db),
        }
    }

    /// The language in whose strings its SQL stands, if it is not SQL itself.
    pub fn host(self, db: &Db) -> Option<embedded::Host> {
        embedded::Host::of(self.path(db))
    }

    /// Whether it is one of a dbt project's YAML files.
    pub fn is_dbt_document(self, db: &Db) -> bool {
        let role = self.role(db).as_ref();
        role.is_some_and(|it| it.purpose == Purpose::Document)
    }

    pub fn is_foreign(self, db: &Db) -> bool {
        matches!(self.engine(db), Engine::Foreign(_))
    }

    pub(crate) fn original(self, db: &Db) -> SourceFile {
        self.draft_of(db).unwrap_or(self)
    }
}

/// A query of its own, so that other changes to the settings parse nothing again.
#[salsa::tracked(returns(copy))]
fn dialect(db: &dyn salsa::Database, project: Project) -> Dialect {
    project.settings(db).dialect
}

#[salsa::tracked(returns(copy))]
fn trino_version(db: &dyn salsa::Database, project: Project) -> u32 {
    project.settings(db).trino_version
}
