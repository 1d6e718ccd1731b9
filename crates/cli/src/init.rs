//! `sql-lsp init`: writes the settings that a repository shows, and as comments those that only its owner knows.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use catalog::{Dialect, Name, TableName};
use semantics::{Database, SourceFile};
use syntax::ast::{self, AstNode};
use workspace::{CONFIG_FILE_NAME, Error, Workspace};

use crate::snapshot_file::DEFAULT_SNAPSHOT;
use crate::{Status, terminal};

pub fn run(folder: &Path, config: Option<&Path>) -> Status {
    match init(folder, config) {
        Ok(report) => terminal::print([terminal::harmless_lines(&report)]),
        Err(error) => terminal::fail(error),
    }
}

fn init(folder: &Path, config: Option<&Path>) -> Result<String, Error> {
    let path = folder.join(CONFIG_FILE_NAME);
    if let Some(config) = config {
        return Err(Error::new(
            config,
            "`init` takes no --config: it writes sql-lsp.toml in the folder that is named",
        ));
    } else if !folder.is_dir() {
        return Err(Error::new(folder, "there is no such folder"));
    } else if path.symlink_metadata().is_ok() {
        return Err(Error::new(
            &path,
            "it exists already, so it was left as it is",
        ));
    }
    let text = Survey::of(&workspace::absolute(folder)).configuration();
    workspace::create_file("init", &path, &text)?;
    Ok(format!(
        "Wrote {}:\n\n{text}",
        path.strip_prefix(".").unwrap_or(&path).display()
    ))
}

struct Survey {
    root: PathBuf,
    dialect: Dialect,
    /// Its files are for several engines, so that stating one would be wrong for the others.
    is_mixed: bool,
    /// Some are for Athena, Dune or Presto, which are not detected once a Trino cluster is described.
    has_other_dialects: bool,
    /// By path below the root.
    files: BTreeMap<PathBuf, Contents>,
}

/// What one file holds.
#[derive(Default)]
struct Contents {
    /// It has a statement that is broken, or that does more than define things.
    does_more: bool,
    defines_columns: bool,
    /// The tables that it creates, and that must not exist by then.
    new_tables: Vec<TableName>,
    catalogs: BTreeSet<Name>,
}

impl Contents {
    fn of(db: &Database, file: SourceFile) -> Contents {
        use ast::Statement::*;
        let mut contents = Contents {
            does_more: file.is_foreign(db),
            ..Contents::default()
        };
        for located in semantics::statements(db, file) {
            let tree = &semantics::analyze(db, located.statement).tree;
            let target = tree.statement.kind.target().map(|target| &target.name);
            let names = tree.table_scans().map(|(_, scan)| &scan.name).chain(target);
            contents
                .catalogs
                .extend(names.map(|name| name.catalog.clone()));
            contents.does_more |= located.statement.is_broken(db);
            match ast::Statement::cast(located.statement.syntax(db)) {
                Some(CreateTable(it)) => {
                    contents.defines_columns = true;
                    contents
                        .new_tables
                        .extend(target.filter(|_| it.or_replace().is_none()).cloned());
                }
                Some(CreateView(it)) => contents
                    .new_tables
                    .extend(target.filter(|_| it.or_replace().is_none()).cloned()),
                Some(
                    CreateSchema(_)
                    | CreateMaterializedView(_)
                    | CreateFunction(_)
                    | AlterTable(_)
                    | AlterView(_)
                    | DropTable(_)
                    | DropView(_)
                    | CommentOn(_)
                    | Use(_)
                    | GrantPrivileges(_),
                ) => {}
                _ => contents.does_more = true,
            }
        }
        contents
    }
}

/// As TOML, with `/` between its parts.
fn toml_path(path: &Path) -> String {
    terminal::json(
        &path
            .iter()
            .map(|part| part.to_string_lossy())
            .collect::<Vec<_>>()
            .join("/"),
    )
}

impl Survey {
    fn of(root: &Path) -> Survey {
        let mut workspace = Workspace::new(None);
        workspace.set_roots(&[root.to_owned()]);
        let paths = workspace.find_files(root).files;
        let loaded = workspace.load(&paths);
        let db = workspace.db();
        // A project further down keeps its own configuration.
        let is_own = |path: &Path| {
            path.ancestors()
                .skip(1)
                .take_while(|it| *it != root)
                .all(|it| !it.join(CONFIG_FILE_NAME).exists())
        };
        let files = paths.iter().zip(loaded).filter(|(path, _)| is_own(path));
        let files: Vec<_> = files
            .filter_map(|(path, file)| Some((path.strip_prefix(root).ok()?, file.ok()?)))
            .collect();
        let dialect = files
            .first()
            .map(|(_, file)| file.project(db).settings(db).dialect)
            .unwrap_or_default();
        Survey {
            root: root.to_owned(),
            dialect,
            has_other_dialects: files
                .iter()
                .any(|(_, file)| file.dialect(db) != Dialect::Trino),
            is_mixed: files
                .iter()
                .any(|(_, file)| file.is_foreign(db) || file.dialect(db) != dialect),
            files: files
                .iter()
                .map(|&(path, file)| (path.to_owned(), Contents::of(db, file)))
                .collect(),
        }
    }

    /// The widest folders that hold only definitions. None if they disagree, as they could then not apply in order.
    fn ddl_folders(&self) -> Vec<&Path> {
        let mixed = self.files.iter().filter(|(_, contents)| contents.does_more);
        let mixed: BTreeSet<&Path> = mixed
            .flat_map(|(path, _)| path.ancestors())
            .chain([Path::new("")])
            .collect();
        let is_glob = |path: &&Path| {
            path.to_str()
                .is_none_or(|text| text.contains(['*', '?', '[', ']', '{', '}']))
        };
        let tables = self
            .files
            .iter()
            .filter(|(_, contents)| contents.defines_columns);
        let widest = tables.filter_map(|(path, _)| {
            path.ancestors()
                .skip(1)
                .take_while(|it| !mixed.contains(it))
                .last()
        });
        let folders: BTreeSet<&Path> = widest.filter(|folder| !is_glob(folder)).collect();
        let inside = self
            .files
            .iter()
            .filter(|(path, _)| path.ancestors().any(|it| folders.contains(it)));
        let mut seen = BTreeSet::new();
        let is_consistent = inside
            .flat_map(|(_, contents)| &contents.new_tables)
            .all(|name| seen.insert(name));
        folders.into_iter().filter(|_| is_consistent).collect()
    }

    /// A folder that lacks a catalog in use would make each use an error, so that one is only a comment.
    fn catalog_dir(&self) -> Option<String> {
        let used = || self.files.values().flat_map(|contents| &contents.catalogs);
        let is_built_in =
            |name: &str| name.is_empty() || catalog::Settings::default().connector(name).is_some();
        let folders = workspace::catalog_folders(&self.root);
        let full = folders
            .iter()
            .find(|(_, names)| used().all(|name| names.contains(name) || is_built_in(name)));
        let folder = full.or(folders.first())?.0.strip_prefix(&self.root).ok()?;
        let line = format!(
            "catalog-dir = {}",
            toml_path(if folder == "" { Path::new(".") } else { folder })
        );
        Some(if full.is_some() {
            line
        } else {
            format!("# {line}  # it lacks catalogs that the SQL uses")
        })
    }

    fn configuration(&self) -> String {
        let mut lines = vec![match self.dialect {
            _ if self.is_mixed => {
                "# Each file's engine is detected: `sql-lsp status` shows how.".to_owned()
            }
            Dialect::Trino => "# dialect = \"trino\"  # or athena, presto, dune".to_owned(),
            other => format!("dialect = \"{}\"", other.name()),
        }];
        let is_trino = self.dialect == Dialect::Trino;
        lines.extend(is_trino.then(|| "# default-catalog = \"hive\"".into()));
        lines.extend(["# default-schema = \"default\"", "", "[schema]"].map(Into::into));
        let ddl: Vec<String> = self.ddl_folders().into_iter().map(toml_path).collect();
        lines.push(match ddl.is_empty() {
            true => "# ddl = [\"schema/**/*.sql\"]  # files that define the tables".into(),
            false => format!("ddl = [{}]", ddl.join(", ")),
        });
        lines.extend(
            (is_trino && !self.has_other_dialects)
                .then(|| self.catalog_dir())
                .flatten(),
        );
        if workspace::read_snapshot(&self.root.join(DEFAULT_SNAPSHOT)).is_ok() {
            lines.push(format!("snapshot = \"{DEFAULT_SNAPSHOT}\""));
        } else if is_trino {
            lines.push(format!(
                "# snapshot = \"{DEFAULT_SNAPSHOT}\"  # written by `sql-lsp catalog pull`"
            ));
        }
        lines.join("\n") + "\n"
    }
}
