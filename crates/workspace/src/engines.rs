//! Gives each file of a project its engine: gathers the evidence for `detect`, and tells the database the verdicts.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use catalog::{Dialect, Settings};
use detect::{Candidate, Engine, Reading, Setting, Signs, Verdict, tools};
use files::{Boundary, Files};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;
use semantics::{Database, Project, SourceFile};

use crate::config::{Choice, Config};
use crate::dbt::LoadedDbt;
use crate::paths::folder_of;
use crate::spread::spread;

/// A larger file is not parsed to tell its engine. It counts as one that parses.
const MAX_PARSED_BYTES: usize = 64 << 10;

/// A slip or a habit makes the parser skip fewer tokens than this.
const MANY_SKIPPED_TOKENS: usize = 6;

#[derive(Default)]
pub(crate) struct Engines {
    /// What Trino's grammar made of the few files that were parsed, while their text is the same.
    readings: FxHashMap<SourceFile, Reading>,
    /// With the text that they were found in.
    signs: FxHashMap<SourceFile, (Arc<str>, Signs)>,
    /// What other tools' settings say, by the folder that they are in.
    settings: FxHashMap<PathBuf, Option<Setting>>,
    /// The files that those came from.
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) verdicts: FxHashMap<SourceFile, Verdict>,
}

/// What [`Engines`] needs to know of a project.
pub(crate) struct Scene<'a> {
    pub(crate) sources: &'a dyn Files,
    pub(crate) boundary: &'a Boundary,
    pub(crate) root: &'a Path,
    pub(crate) config: &'a Config,
    pub(crate) project: Project,
    pub(crate) files: &'a FxHashMap<PathBuf, SourceFile>,
    pub(crate) dbt: Vec<(&'a Path, &'a LoadedDbt)>,
}

impl<'a> Scene<'a> {
    /// That of the dbt project which a file has a part in.
    fn dbt_root(&self, db: &Database, file: SourceFile) -> Option<&'a Path> {
        let own = file.role(db).as_ref()?.dbt;
        let (root, _) = self.dbt.iter().find(|(_, it)| it.input == own)?;
        Some(root)
    }
}

impl Engines {
    pub(crate) fn forget_settings(&mut self) {
        self.settings.clear();
        self.inputs.clear();
    }

    /// Scans the files whose text is new. Gives whether any shows other signs than before.
    pub(crate) fn scan(&mut self, db: &Database, files: impl Iterator<Item = SourceFile>) -> bool {
        let is_new = |(file, text): &(SourceFile, &Arc<str>)| {
            self.signs
                .get(file)
                .is_none_or(|(old, _)| !Arc::ptr_eq(old, text))
        };
        let texts: Vec<_> = files
            .map(|file| (file, file.text(db)))
            .filter(is_new)
            .collect();
        // A host's own language is no SQL. Each of its strings has the engine that its client shows.
        let hosts: FxHashSet<SourceFile> = texts
            .iter()
            .map(|(file, _)| *file)
            .filter(|file| file.host(db).is_some())
            .collect();
        let scan = |(file, text): &(SourceFile, &Arc<str>)| {
            Signs::of(if hosts.contains(file) { "" } else { text })
        };
        let found = spread(&texts, scan);
        let mut has_changed = false;
        for ((file, text), signs) in texts.into_iter().zip(found) {
            has_changed |= self.signs.get(&file).is_none_or(|(_, old)| *old != signs);
            self.signs.insert(file, (text.clone(), signs));
            self.readings.remove(&file);
        }
        has_changed
    }

    pub(crate) fn publish(&mut self, db: &mut Database, scene: &Scene<'_>) {
        self.scan(db, scene.files.values().copied());
        self.read_settings(db, scene);
        let files: Vec<(&PathBuf, &SourceFile)> = scene.files.iter().collect();
        let choices: Vec<Choice> = files
            .iter()
            .map(|(path, _)| scene.config.choice(path))
            .collect();
        let verdicts = self.decide(db, scene, &files, &choices);

        // The project's own settings are those that most of its files have.
        let mut counts: FxHashMap<Engine, usize> = FxHashMap::default();
        for verdict in verdicts.iter().filter(|it| it.engine.is_ours()) {
            *counts.entry(verdict.engine).or_default() += 1;
        }
        let commonest = counts
            .into_iter()
            .max_by_key(|(engine, count)| (*count, std::cmp::Reverse(*engine)));
        let mut usual = scene.config.choice.clone();
        let is_stated = usual.engine.is_some_and(Engine::is_ours);
        usual.engine = usual
            .engine
            .filter(|_| is_stated)
            .or(commonest.map(|(engine, _)| engine))
            .or(Some(Engine::Trino));
        let settings = settings_for(scene.config, &usual, is_stated);
        if *scene.project.settings(db) != settings {
            scene.project.set_settings(db).to(settings);
        }

        let mut known = FxHashMap::from_iter([((usual, is_stated), semantics::Engine::OfProject)]);
        self.verdicts.clear();
        let mut of_units = FxHashMap::default();
        for (((path, file), choice), verdict) in files.into_iter().zip(choices).zip(verdicts) {
            let engine = match verdict.engine.is_ours() {
                true => {
                    let key = (
                        Choice {
                            engine: Some(verdict.engine),
                            ..choice
                        },
                        verdict.is_stated,
                    );
                    let own = |(choice, is_stated): &(Choice, bool)| {
                        semantics::Engine::Own(Arc::new(settings_for(
                            scene.config,
                            choice,
                            *is_stated,
                        )))
                    };
                    known.entry(key).or_insert_with_key(own).clone()
                }
                false if file.host(db).is_some() && !verdict.is_stated => {
                    semantics::Engine::OfProject
                }
                false => foreign(&verdict),
            };
            // A dbt project has the engine of its first file that no comment sets apart.
            if let Some(role) = file
                .role(db)
                .as_ref()
                .filter(|_| self.signs[file].1.stated.is_none())
            {
                let first = of_units.entry(role.dbt).or_insert((path, engine.clone()));
                if path.as_os_str() < first.0.as_os_str() {
                    *first = (path, engine.clone());
                }
            }
            if *file.engine(db) != engine {
                file.set_engine(db).to(engine);
            }
            self.verdicts.insert(*file, verdict);
        }
        for (dbt, (_, engine)) in of_units {
            if *dbt.engine(db) != engine {
                dbt.set_engine(db).to(engine);
            }
        }
    }

    fn decide(
        &mut self,
        db: &Database,
        scene: &Scene<'_>,
        files: &[(&PathBuf, &SourceFile)],
        choices: &[Choice],
    ) -> Vec<Verdict> {
        let project = scene.project;
        let listed: FxHashSet<&SourceFile> = project
            .ddl_files(db)
            .iter()
            .chain(project.other_files(db))
            .collect();
        let stated = |engine| Setting {
            engine,
            source: crate::CONFIG_FILE_NAME.into(),
            is_binding: true,
        };
        let stated: Vec<Option<Setting>> = choices.iter().map(|it| it.engine.map(stated)).collect();
        let candidates: Vec<Candidate> = files
            .iter()
            .zip(&stated)
            .map(|((path, file), stated)| {
                let unit = scene.dbt_root(db, **file);
                let mut folders = unit.unwrap_or(folder_of(path)).ancestors();
                let nearest =
                    folders.find_map(|folder| Some((folder, self.settings.get(folder)?.as_ref()?)));
                let sqlmesh_root = || nearest.map_or(scene.root, |(folder, _)| folder);
                let unit = unit.or_else(|| self.signs[*file].1.is_sqlmesh.then(sqlmesh_root));
                Candidate {
                    path: path
                        .strip_prefix(scene.root)
                        .unwrap_or(Path::new(path.file_name().unwrap_or_default())),
                    signs: &self.signs[*file].1,
                    stated: stated.as_ref(),
                    setting: nearest.map(|(_, setting)| setting),
                    unit,
                    is_listed: listed.contains(file),
                    is_host: file.host(db).is_some(),
                }
            })
            .collect();
        let mut read = |indexes: &[usize]| {
            let asked = indexes.iter().map(|index| *files[*index].1);
            let new = asked
                .clone()
                .filter(|file| !self.readings.contains_key(file));
            let texts: Vec<_> = new.map(|file| (file, file.text(db))).collect();
            let readings = spread(&texts, |(file, text)| (*file, reading_of(text)));
            self.readings.extend(readings);
            asked.map(|file| self.readings[&file]).collect()
        };
        detect::decide(&candidates, scene.config.has_cluster, &mut read)
    }

    /// Reads the settings in the folders of the files and above them, once. For a dbt project's files, those
    /// below its root do not count.
    fn read_settings(&mut self, db: &Database, scene: &Scene<'_>) {
        let is_inside = |folder: &Path| {
            folder.starts_with(scene.root) || scene.boundary.check(scene.sources, folder).is_ok()
        };
        for (path, file) in scene.files {
            let nearest = scene.dbt_root(db, *file).unwrap_or(folder_of(path));
            for folder in nearest.ancestors() {
                if self.settings.contains_key(folder) {
                    break;
                }
                let found = is_inside(folder)
                    .then(|| setting_in(scene, folder))
                    .flatten();
                self.inputs
                    .extend(found.as_ref().map(|(path, _)| path.clone()));
                self.settings
                    .insert(folder.to_owned(), found.map(|(_, setting)| setting));
            }
        }
    }
}

/// The engine of text that has no path: what a comment or its own signs say, or else the project's.
pub(crate) fn of_untitled(config: &Config, text: &str) -> semantics::Engine {
    let stated = config.choice.engine.map(|engine| Setting {
        engine,
        source: crate::CONFIG_FILE_NAME.into(),
        is_binding: true,
    });
    let signs = Signs::of(text);
    let alone = Candidate {
        path: Path::new(""),
        signs: &signs,
        stated: stated.as_ref(),
        setting: None,
        unit: None,
        is_listed: false,
        is_host: false,
    };
    let verdict = detect::decide(&[alone], config.has_cluster, &mut |asked| {
        vec![Reading::Parses; asked.len()]
    })
    .remove(0);
    match verdict.engine {
        engine if !engine.is_ours() => foreign(&verdict),
        Engine::Trino if signs.stated.is_none() => semantics::Engine::OfProject,
        engine => {
            let choice = Choice {
                engine: Some(engine),
                ..config.choice.clone()
            };
            semantics::Engine::Own(Arc::new(settings_for(config, &choice, verdict.is_stated)))
        }
    }
}

fn reading_of(text: &Arc<str>) -> Reading {
    if text.len() > MAX_PARSED_BYTES {
        return Reading::Parses;
    }
    let distance = semantics::distance_from_trino(text);
    if distance.errors == 0 {
        Reading::Parses
    } else if distance.skipped_tokens < MANY_SKIPPED_TOKENS {
        Reading::Mendable
    } else {
        Reading::Alien
    }
}

fn foreign(verdict: &Verdict) -> semantics::Engine {
    let message = || {
        format!(
            "this file is for {}, so it is not checked: {}",
            verdict.engine.title(),
            verdict.evidence
        )
    };
    semantics::Engine::Foreign((!verdict.is_stated).then(|| message().into()))
}

fn settings_for(config: &Config, choice: &Choice, is_stated: bool) -> Settings {
    let base = config.settings.clone();
    let settings = Settings {
        is_dialect_chosen: is_stated,
        budget: choice.budget.or(base.budget),
        trino_version: choice.trino_version.unwrap_or(base.trino_version),
        default_catalog: choice.default_catalog.clone().or(base.default_catalog),
        default_schema: choice.default_schema.clone().or(base.default_schema),
        ..base
    };
    let dialect = Dialect::OTHERS
        .into_iter()
        .find(|it| Engine::named(it.name()) == choice.engine);
    settings.with_dialect(dialect.unwrap_or_default())
}

/// What another tool's file in a folder says, with the file.
fn setting_in(scene: &Scene<'_>, folder: &Path) -> Option<(PathBuf, Setting)> {
    let shown = |path: &Path| format!("`{}`", crate::portable_path(path, scene.root));
    let dbt = scene.dbt.iter().find(|(root, _)| *root == folder);
    if let Some(adapter) = dbt.and_then(|(_, dbt)| dbt.reader.adapter()) {
        let engine = Engine::named(&adapter.name).unwrap_or(Engine::Other);
        return Some((
            adapter.path.clone(),
            Setting {
                engine,
                source: shown(&adapter.path),
                is_binding: true,
            },
        ));
    }
    let read = |path: PathBuf, engine_in: &dyn Fn(&str) -> Option<Engine>| {
        scene.boundary.check(scene.sources, &path).ok()?;
        let engine = engine_in(&scene.sources.read(&path).ok()?)?;
        Some((
            path.clone(),
            Setting {
                engine,
                source: shown(&path),
                is_binding: false,
            },
        ))
    };
    let present = |name: &&'static str| {
        Some((*name, folder.join(name))).filter(|(_, path)| scene.sources.is_file(path))
    };
    let of_sqlmesh = tools::SQLMESH_FILES
        .iter()
        .filter_map(present)
        .find_map(|(name, path)| {
            read(path, &|text| match name.ends_with(".py") {
                true => tools::dialect_in_sqlmesh_script(text),
                false => {
                    Engine::named(yaml::parse(text).ok()?["model_defaults"]["dialect"].text()?)
                }
            })
        });
    if let Some((path, setting)) = of_sqlmesh {
        return Some((
            path,
            Setting {
                is_binding: true,
                ..setting
            },
        ));
    }
    let of_linter = tools::FILE_NAMES
        .iter()
        .filter_map(present)
        .find_map(|(name, path)| read(path, &|text| tools::engine_in(name, text)));
    of_linter.or_else(|| {
        dbt?;
        let paths = folder
            .ancestors()
            .flat_map(|above| tools::REQUIREMENT_FILES.map(|name| above.join(name)));
        paths
            .filter(|path| scene.sources.is_file(path))
            .find_map(|path| read(path, &tools::adapter_in))
    })
}
