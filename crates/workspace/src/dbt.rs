//! Keeps the database's inputs for a dbt project in step with what the crate `dbt` reads.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ::dbt::{Contents, NodeData, Problem};
use files::Files;
use rustc_hash::FxHashMap;
use salsa::Setter;
use semantics::dbt::{
    DbtNode, DbtProject, DbtSettings, Document, NodeKey, NodeKind, Purpose, Role,
};
use semantics::{Database, Project, SourceFile};

use crate::{Error, LineIndex};

pub(crate) struct LoadedDbt {
    pub(crate) reader: ::dbt::Project,
    pub(crate) input: DbtProject,
    node_of: FxHashMap<PathBuf, DbtNode>,
    /// What is not SQL, but is shown to the user or holds macros.
    other_files: FxHashMap<PathBuf, SourceFile>,
    /// What would keep dbt from running too.
    pub(crate) problems: Vec<Error>,
    /// What only leaves something unknown.
    pub(crate) gaps: Vec<Error>,
}

impl LoadedDbt {
    pub(crate) fn new(db: &Database, project: Project, root: PathBuf) -> LoadedDbt {
        LoadedDbt {
            reader: ::dbt::Project::new(root),
            input: DbtProject::new(
                db,
                project,
                DbtSettings::default(),
                Vec::new(),
                BTreeMap::new(),
            ),
            node_of: FxHashMap::default(),
            other_files: FxHashMap::default(),
            problems: Vec::new(),
            gaps: Vec::new(),
        }
    }

    /// Tells the database what has changed. `sql_files` has those that the reader's scan listed.
    pub(crate) fn publish(
        &mut self,
        db: &mut Database,
        files: &dyn Files,
        sql_files: &FxHashMap<PathBuf, SourceFile>,
    ) {
        let text = |path: &Path| sql_files.get(path).map(|file| file.text(db).clone());
        let Contents {
            settings,
            nodes,
            macro_files,
            recorded_macros,
            documents,
        } = self.reader.contents(files, &text);
        let errors = |is_fatal| {
            let problems = self
                .reader
                .problems()
                .iter()
                .filter(|it| it.is_fatal == is_fatal);
            problems.map(|it| placed(files, it)).collect()
        };
        self.problems = errors(true);
        self.gaps = errors(false);

        let read = |(package, path)| Some((package, *sql_files.get(&path)?));
        let mut macro_files: Vec<_> = macro_files.into_iter().filter_map(read).collect();
        for (package, path, text) in recorded_macros {
            macro_files.push((package, self.other_file(db, path, text)));
        }
        let documents: Vec<Document> = documents
            .into_iter()
            .map(|(path, root)| Document {
                file: self.document(db, &path),
                root,
            })
            .collect();
        let nodes = self.publish_nodes(db, nodes, sql_files);

        if *self.input.settings(db) != settings {
            self.input.set_settings(db).to(settings);
        }
        if self.input.macro_files(db) != macro_files {
            self.input.set_macro_files(db).to(macro_files);
        }
        if self.input.documents(db) != documents {
            self.input.set_documents(db).to(documents);
        }
        if *self.input.nodes(db) != nodes {
            self.input.set_nodes(db).to(nodes);
        }
    }

    /// Gives those that `ref` and `source` can name.
    fn publish_nodes(
        &mut self,
        db: &mut Database,
        found: Vec<NodeData>,
        sql_files: &FxHashMap<PathBuf, SourceFile>,
    ) -> BTreeMap<NodeKey, Vec<DbtNode>> {
        let mut nodes: BTreeMap<NodeKey, Vec<DbtNode>> = BTreeMap::new();
        let old_node_of = std::mem::take(&mut self.node_of);
        for data in found {
            let file = data.path.as_ref().map(|path| match sql_files.get(path) {
                Some(file) => *file,
                None => self.document(db, path),
            });
            let key = data.key.clone();
            let kind = data.spec.kind;
            let own_path = data.path.clone().filter(|_| kind != NodeKind::Source);
            // A node keeps its input, so that what was worked out from it stays valid.
            let known: &[DbtNode] = match kind {
                NodeKind::Unnamed => own_path
                    .as_ref()
                    .and_then(|path| old_node_of.get(path))
                    .map_or(&[], std::slice::from_ref),
                _ => self.input.nodes(db).get(&key).map_or(&[], Vec::as_slice),
            };
            let is_same = |node: &DbtNode| {
                node.file(db) == file && node.spec(db).package == data.spec.package
            };
            let node = match known.iter().copied().find(is_same) {
                Some(node) => update(db, node, data),
                None => DbtNode::new(
                    db,
                    self.input,
                    file,
                    data.spec,
                    data.documented,
                    data.measured,
                ),
            };
            self.node_of.extend(own_path.map(|path| (path, node)));
            if kind != NodeKind::Unnamed {
                // Nearly every key has one node, and a list would start with room for four.
                nodes
                    .entry(key)
                    .or_insert_with(|| Vec::with_capacity(1))
                    .push(node);
            }
        }
        nodes
    }

    fn document(&mut self, db: &mut Database, path: &Path) -> SourceFile {
        let file = self.other_file(db, path.to_owned(), self.reader.document_text(path));
        if file.role(db).is_none() {
            let role = Role {
                dbt: self.input,
                package: Default::default(),
                purpose: Purpose::Document,
            };
            file.set_role(db).to(Some(role));
        }
        file
    }

    fn other_file(&mut self, db: &mut Database, path: PathBuf, text: Arc<str>) -> SourceFile {
        let project = self.input.project(db);
        let new = |path: &PathBuf| {
            SourceFile::new(
                db,
                project,
                path.to_string_lossy().into_owned(),
                text.clone(),
            )
        };
        let file = *self.other_files.entry(path).or_insert_with_key(new);
        // Each table of a source asks for its file, so comparing the text each time would be quadratic.
        if !Arc::ptr_eq(file.text(db), &text) && *file.text(db) != text {
            file.set_text(db).to(text);
        }
        file
    }

    /// With whether the file is in the project's own package. `None` for a file in none of the folders that dbt reads.
    pub(crate) fn role(&self, path: &Path) -> Option<(Role, bool)> {
        let part = self.reader.part(path)?;
        let purpose = match self.node_of.get(path) {
            _ if part.holds_macros => Purpose::Macros,
            Some(node) => Purpose::Node(*node),
            None => Purpose::Query,
        };
        Some((
            Role {
                dbt: self.input,
                package: part.package,
                purpose,
            },
            part.is_own,
        ))
    }
}

fn update(db: &mut Database, node: DbtNode, data: NodeData) -> DbtNode {
    if *node.spec(db) != data.spec {
        node.set_spec(db).to(data.spec);
    }
    if *node.documented(db) != data.documented {
        node.set_documented(db).to(data.documented);
    }
    if *node.measured(db) != data.measured {
        node.set_measured(db).to(data.measured);
    }
    node
}

fn placed(files: &dyn Files, problem: &Problem) -> Error {
    let position = |offset| Some(LineIndex::new(&files.read(&problem.path).ok()?).position(offset));
    Error {
        position: problem.offset.and_then(position),
        ..Error::new(&problem.path, &problem.message)
    }
}
