//! A copy of a project in which some files have other text, to see what a change would do.

use std::collections::BTreeMap;
use std::sync::Arc;

use catalog::{Settings, Table};
use rustc_hash::FxHashMap;
use salsa::Setter;
use semantics::dbt::{DbtNode, DbtProject, NodeKey, NodeSpec, Purpose, Role};
use semantics::tree::Span;
use semantics::{Analysis, Database, Db, Project, Severity, SourceFile};

use crate::named::dbt_nodes;
use crate::site::{Site, all_statements, project_files};
use crate::spread::{spread, spread_files_with};

pub(crate) struct Trial {
    pub db: Database,
    pub project: Project,
    /// By the file that each stands for.
    pub copies: FxHashMap<SourceFile, SourceFile>,
}

/// What a dbt node is, apart from its file.
pub(crate) struct NodeFacts {
    pub key: NodeKey,
    pub spec: NodeSpec,
    pub documented: Table,
    pub measured: Option<Table>,
}

impl Trial {
    /// `texts` may hold files that the project does not list. `adjust` changes what a dbt node's copy says.
    pub fn new(
        db: &Db,
        project: Project,
        texts: &FxHashMap<SourceFile, Arc<str>>,
        adjust: impl Fn(DbtNode, &mut NodeFacts),
    ) -> Trial {
        Trial::with_settings(db, project, project.settings(db).clone(), texts, adjust)
    }

    pub fn with_settings(
        db: &Db,
        project: Project,
        settings: Settings,
        texts: &FxHashMap<SourceFile, Arc<str>>,
        adjust: impl Fn(DbtNode, &mut NodeFacts),
    ) -> Trial {
        let mut trial = Database::default();
        let copy = Project::builder(settings, Vec::new(), Vec::new());
        let copy = copy.templates(project.templates(db).clone()).new(&trial);
        let mut copies = FxHashMap::default();
        let mut copied = |trial: &Database, file: SourceFile| {
            *copies.entry(file).or_insert_with(|| {
                let text = texts.get(&file).unwrap_or_else(|| file.text(db));
                SourceFile::builder(copy, file.path(db).to_owned(), text.clone())
                    .engine(file.engine(db).clone())
                    .new(trial)
            })
        };
        let files: Vec<SourceFile> = project_files(db, project)
            .chain(texts.keys().copied())
            .collect();
        files.iter().for_each(|file| _ = copied(&trial, *file));
        let mut dbts = FxHashMap::default();
        let mut nodes = FxHashMap::default();
        for (key, node) in dbt_nodes(db, &files) {
            let (dbt, keyed) = dbts
                .entry(node.dbt(db))
                .or_insert_with_key(|dbt: &DbtProject| {
                    let macros = dbt
                        .macro_files(db)
                        .iter()
                        .map(|(package, file)| (package.clone(), copied(&trial, *file)));
                    let own = DbtProject::builder(
                        copy,
                        dbt.settings(db).clone(),
                        macros.collect(),
                        BTreeMap::new(),
                    )
                    .engine(dbt.engine(db).clone())
                    .new(&trial);
                    (own, BTreeMap::<NodeKey, Vec<DbtNode>>::new())
                });
            let documented = node.documented(db).clone();
            let measured = node.measured(db).clone();
            let mut facts = NodeFacts {
                key: key.clone(),
                spec: node.spec(db).clone(),
                documented,
                measured,
            };
            adjust(node, &mut facts);
            let file = node.file(db).map(|file| copied(&trial, file));
            let own = DbtNode::new(
                &trial,
                *dbt,
                file,
                facts.spec,
                facts.documented,
                facts.measured,
            );
            keyed.entry(facts.key).or_default().push(own);
            nodes.insert(node, own);
        }
        for (dbt, keyed) in dbts.values_mut() {
            dbt.set_nodes(&mut trial).to(std::mem::take(keyed));
        }
        for (file, own) in &copies {
            let Some((role, (dbt, _))) = file
                .role(db)
                .as_ref()
                .and_then(|it| Some((it, dbts.get(&it.dbt)?)))
            else {
                continue;
            };
            let purpose = match role.purpose {
                Purpose::Node(node) => nodes
                    .get(&node)
                    .map_or(Purpose::Query, |node| Purpose::Node(*node)),
                other => other,
            };
            own.set_role(&mut trial).to(Some(Role {
                dbt: *dbt,
                package: role.package.clone(),
                purpose,
            }));
        }
        copy.set_ddl_files(&mut trial).to(project
            .ddl_files(db)
            .iter()
            .map(|file| copies[file])
            .collect());
        copy.set_other_files(&mut trial).to(project
            .other_files(db)
            .iter()
            .map(|file| copies[file])
            .collect());
        let files: Vec<SourceFile> = project_files(&trial, copy).collect();
        spread(trial.clone(), &files, |db, file| {
            semantics::index_file(db, *file)
        });
        Trial {
            db: trial,
            project: copy,
            copies,
        }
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
    let Trial {
        db: trial, copies, ..
    } = Trial::new(db, project, texts, |_, _| ());
    let files: Vec<SourceFile> = project_files(db, project).collect();
    spread_files_with(db, trial, &files, |db, trial, index| {
        let copy = copies[&files[index]];
        let mut pairs = all_statements(db, files[index]).zip(all_statements(trial, copy));
        let found = pairs.find_map(|(old, new)| {
            let message = new_error(
                &semantics::analyze(db, old.statement),
                &semantics::analyze(trial, new.statement),
            )?;
            Some((Site::new(db, old).place(Span::default()), message))
        });
        semantics::memory::finish(trial, copy);
        found
    })
    .into_iter()
    .flatten()
    .next()
}

/// The message of an error that a statement has gained.
pub(crate) fn new_error(old: &Analysis, new: &Analysis) -> Option<String> {
    let mut surplus: FxHashMap<&str, isize> = FxHashMap::default();
    for (analysis, step) in [(old, -1), (new, 1)] {
        analysis
            .diagnostics
            .iter()
            .for_each(|it| *surplus.entry(it.code).or_default() += step);
    }
    let mut errors = new
        .diagnostics
        .iter()
        .filter(|it| it.severity == Severity::Error);
    errors
        .find(|it| surplus[it.code] > 0)
        .map(|it| it.message.clone())
}
