//! Weighs the evidence of all files of a project.
//!
//! The first of these that speaks decides: what the user states, the file's dbt or SQLMesh project, the file's own
//! signs, another tool's settings, and the files in the nearest folder that shows anything. Where none does, Trino's
//! grammar is asked.

mod own;
mod refusals;
mod tally;

use std::path::Path;

use own::{Own, Standing};
pub use refusals::{Reader, Reading};
use rustc_hash::FxHashMap;
use tally::Tally;

use crate::{Engine, Signs};

pub struct Candidate<'a> {
    /// From the project's root.
    pub path: &'a Path,
    pub signs: &'a Signs,
    /// What our own configuration says of it.
    pub stated: Option<&'a Setting>,
    /// What the nearest settings of another tool say.
    pub setting: Option<&'a Setting>,
    /// The root of the dbt or SQLMesh project that builds it. All files of one run on one engine.
    pub unit: Option<&'a Path>,
    /// It is evidence for other files. One that was only asked for is not, so that asking changes nothing.
    pub is_listed: bool,
    /// It is of another language, such as Python, and says nothing of the SQL files beside it.
    pub is_host: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    pub engine: Engine,
    /// Such as "the profile in profiles.yml".
    pub source: String,
    /// The SQL is sent to this engine, as with dbt's profile. A linter's setting only says how to parse it.
    pub is_binding: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    pub engine: Engine,
    /// Why, as a clause: "it has `jsonb`".
    pub evidence: String,
    /// The user said so.
    pub is_stated: bool,
    /// The evidence is the file's own, and not that of its folder or project.
    pub is_about_file: bool,
}

impl Verdict {
    fn shown(engine: Engine, evidence: impl Into<String>) -> Verdict {
        Verdict {
            engine,
            evidence: evidence.into(),
            is_stated: false,
            is_about_file: false,
        }
    }

    fn own(engine: Engine, evidence: impl Into<String>) -> Verdict {
        Verdict {
            is_about_file: true,
            ..Verdict::shown(engine, evidence)
        }
    }

    fn set(setting: &Setting) -> Verdict {
        Verdict::shown(setting.engine, format!("{} says so", setting.source))
    }
}

/// A verdict for each file, in order. With `has_cluster`, the configuration describes a Trino cluster, so a file is
/// either Trino's or not ours. `read` is asked about few of the files.
pub fn decide(files: &[Candidate<'_>], has_cluster: bool, read: &mut Reader<'_>) -> Vec<Verdict> {
    let owns: Vec<Own> = files.iter().map(Own::of).collect();
    let mut survey = Survey {
        has_cluster,
        ..Survey::default()
    };
    for (file, own) in files
        .iter()
        .zip(&owns)
        .filter(|(file, _)| file.is_listed && !file.is_host)
        .filter(|(file, _)| file.stated.is_none() && file.signs.stated.is_none())
    {
        survey.count(file, own);
    }
    survey.sum_up();
    let verdict = |(file, own): (&Candidate<'_>, &Own)| match survey.verdict(file, own) {
        verdict if has_cluster && verdict.engine.is_ours() && !verdict.is_stated => {
            Verdict::shown(Engine::Trino, "sql-lsp.toml describes a Trino cluster")
        }
        verdict => verdict,
    };
    let mut verdicts: Vec<Verdict> = files.iter().zip(&owns).map(verdict).collect();
    if !has_cluster {
        survey.ask_grammar(files, &owns, &mut verdicts, read);
    }
    verdicts
}

#[derive(Default)]
struct Survey<'a> {
    has_cluster: bool,
    /// The files directly in each folder.
    folders: FxHashMap<&'a Path, Tally>,
    /// The files at any depth below each folder.
    trees: FxHashMap<&'a Path, Tally>,
    units: FxHashMap<&'a Path, Tally>,
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn is_root(folder: &Path) -> bool {
    folder.as_os_str().is_empty()
}

impl<'a> Survey<'a> {
    fn count(&mut self, file: &Candidate<'a>, own: &Own) {
        if let Some(unit) = file.unit {
            self.units.entry(unit).or_default().count(own);
        }
        self.folders
            .entry(folder_of(file.path))
            .or_default()
            .count(own);
    }

    fn sum_up(&mut self) {
        for (folder, tally) in &self.folders {
            folder
                .ancestors()
                .for_each(|above| self.trees.entry(above).or_default().add(tally));
        }
    }

    fn verdict(&self, file: &Candidate<'_>, own: &Own) -> Verdict {
        if let Some(engine) = file.signs.stated {
            return Verdict {
                is_stated: true,
                ..Verdict::own(engine, "a comment in it says so")
            };
        } else if let Some(setting) = file.stated {
            return Verdict {
                is_stated: true,
                ..Verdict::set(setting)
            };
        } else if let Some(engine) = file.signs.declared {
            return Verdict::own(engine, "its `MODEL` block says so");
        } else if let Some(unit) = file.unit {
            return Survey::of_unit(
                self.units.get(unit).unwrap_or(&Tally::default()),
                file.setting,
            );
        }
        // Where the configuration describes Trino, a few signs are habits unless the file's folder is another engine's too.
        let is_credible = !self.has_cluster
            || own.is_overwhelming()
            || self
                .folders
                .get(folder_of(file.path))
                .is_some_and(Tally::is_foreign);
        if own.standing == Standing::Foreign && is_credible {
            return Verdict::own(
                own.foreign_engine(),
                own.evidence(file, own.foreign_engine()),
            );
        } else if let Some(engine) = own.dialect {
            return Verdict::own(engine, own.evidence(file, engine));
        }
        let folder = folder_of(file.path);
        match file.setting {
            // Teams tell a linter that lacks their engine to read Hive or PostgreSQL.
            Some(setting) if !setting.engine.is_ours() => {
                let is_belied = own.standing == Standing::Ours
                    || self.trees.get(folder).is_some_and(Tally::is_mostly_ours);
                if !is_belied {
                    return Verdict::set(setting);
                }
            }
            Some(setting) if setting.engine != Engine::Trino && own.standing == Standing::Ours => {
                return Verdict::set(setting);
            }
            _ => {}
        }
        if own.standing != Standing::Ours
            && let Some(verdict) = self.among_foreign_files(file, own)
        {
            return verdict;
        }
        self.dialect(file, own)
    }

    /// Gives to another engine the files for which nothing speaks, where Trino refuses too many of them.
    fn ask_grammar(
        &self,
        files: &[Candidate<'_>],
        owns: &[Own],
        verdicts: &mut [Verdict],
        read: &mut Reader<'_>,
    ) {
        let is_presumed = |index: &usize| {
            let file = &files[*index];
            let verdict = &verdicts[*index];
            let beside = self.folders.get(folder_of(file.path));
            let is_vouched_for = verdict.is_stated
                || verdict.is_about_file
                || file.unit.is_some()
                || file.setting.is_some()
                || owns[*index].standing == Standing::Ours
                || beside.is_some_and(Tally::has_signs_of_ours);
            verdict.engine.is_ours() && !is_vouched_for
        };
        let presumed: Vec<usize> = (0..files.len()).filter(is_presumed).collect();
        let listed = presumed
            .iter()
            .copied()
            .filter(|index| files[*index].is_listed && !files[*index].is_host);
        let is_among_foreign =
            |folder: &Path| self.trees.get(folder).is_some_and(Tally::has_many_foreign);
        let refused = refusals::refused_folders(files, listed, is_among_foreign, read);
        for index in presumed {
            let Some((above, counted)) = refused.get(folder_of(files[index].path)) else {
                continue;
            };
            if self.trees.get(above).is_some_and(Tally::is_mostly_ours) {
                continue;
            }
            let evidence = format!(
                "nothing in its folder shows Trino, which cannot parse {} of {} such files {}",
                counted.refused,
                counted.read,
                place(above)
            );
            verdicts[index] = Verdict::shown(owns[index].named.unwrap_or(Engine::Other), evidence);
        }
    }

    fn of_unit(tally: &Tally, setting: Option<&Setting>) -> Verdict {
        let shown = |engine| Verdict::shown(engine, tally.evidence(engine, "of the project"));
        match (setting, tally.dialect()) {
            (Some(setting), _)
                if !setting.engine.is_ours() && tally.is_mostly_ours() && !setting.is_binding =>
            {
                shown(tally.dialect().unwrap_or_default())
            }
            // Dune's projects run on dbt-trino.
            (Some(setting), Some(Engine::Dune)) if setting.engine == Engine::Trino => {
                shown(Engine::Dune)
            }
            (Some(setting), _) => Verdict::set(setting),
            (None, _) if tally.is_foreign() => shown(tally.foreign_engine()),
            (None, Some(engine)) => shown(engine),
            (None, None) => by_default(),
        }
    }

    /// A file that shows little is for the engine of the files around it.
    fn among_foreign_files(&self, file: &Candidate<'_>, own: &Own) -> Option<Verdict> {
        let folder = folder_of(file.path);
        let shown = |tally: &Tally, place: &str| {
            let engine = own
                .named
                .filter(|it| !it.is_ours())
                .unwrap_or(tally.foreign_engine());
            Some(Verdict::shown(engine, tally.evidence(engine, place)))
        };
        let is_named_so = own.named.is_some_and(|it| !it.is_ours());
        if let Some(beside) = self.folders.get(folder)
            && (beside.is_foreign() || is_named_so && beside.has_only_foreign_signs())
        {
            return shown(beside, "of the folder");
        }
        for above in folder.ancestors() {
            let Some(tree) = self.trees.get(above) else {
                continue;
            };
            // A repository is a mix, so what it mostly holds says nothing of a file that shows next to nothing.
            let may_decide = !is_root(above) || own.standing == Standing::Leaning;
            if may_decide
                && (tree.is_mostly_foreign()
                    || is_named_so && tree.has_only_foreign_signs() && names_engine(above))
            {
                return shown(tree, &place(above));
            } else if tree.has_signs_of_ours() {
                break;
            }
        }
        None
    }

    fn dialect(&self, file: &Candidate<'_>, own: &Own) -> Verdict {
        let folder = folder_of(file.path);
        let beside = self.folders.get(folder).map(|tally| (tally, None));
        let trees = folder
            .ancestors()
            .filter_map(|above| Some((self.trees.get(above)?, Some(above))));
        let nearest = beside
            .into_iter()
            .chain(trees)
            .find_map(|(tally, above)| Some((tally.dialect()?, tally, above)));
        let shown = nearest.map(|(engine, tally, above)| {
            Verdict::shown(
                engine,
                tally.evidence(engine, &above.map_or("of the folder".into(), place)),
            )
        });
        let is_shown = |engine| shown.as_ref().is_some_and(|it| it.engine == engine);
        let verdict = match (
            file.setting.filter(|it| it.engine.is_ours()),
            own.named.filter(|it| it.is_ours()),
        ) {
            (_, Some(engine))
                if !own.is_trino_only || matches!(engine, Engine::Trino | Engine::Presto) =>
            {
                Verdict::own(engine, "its path names the engine")
            }
            // Linters know Dune's SQL as Trino's.
            (Some(setting), _) if setting.engine != Engine::Trino || !is_shown(Engine::Dune) => {
                Verdict::set(setting)
            }
            _ if own.is_trino_only && !is_shown(Engine::Dune) => {
                Verdict::own(Engine::Trino, own.evidence(file, Engine::Trino))
            }
            _ => shown.unwrap_or_else(by_default),
        };
        if own.is_hive_ddl && !self.has_cluster && verdict.engine != Engine::Athena {
            return Verdict::own(Engine::Hive, own.evidence(file, Engine::Hive));
        }
        verdict
    }
}

fn names_engine(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.split(|it: char| !it.is_ascii_alphanumeric())
        .any(|word| Engine::named(word).is_some())
}

fn by_default() -> Verdict {
    Verdict::shown(Engine::Trino, "nothing shows another engine")
}

fn place(folder: &Path) -> String {
    match folder.file_name() {
        Some(name) => format!("under `{}`", name.display()),
        None => "of the repository".into(),
    }
}
