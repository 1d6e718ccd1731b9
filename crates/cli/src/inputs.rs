//! The files that a command's arguments stand for.

use std::collections::HashSet;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use catalog::Operator;
use lint::LintSettings;
use semantics::{Database, Project, SourceFile};
use workspace::{Encoding, Error, Workspace};

use crate::arguments::{Reading, STDIN};
use crate::{Status, batches, parallel, progress, terminal};

const COMMON_OPERATORS: [Operator; 5] = [
    Operator::Equal,
    Operator::Add,
    Operator::Subtract,
    Operator::Multiply,
    Operator::Divide,
];

pub struct Input {
    pub file: SourceFile,
    /// As it is shown.
    pub name: String,
    pub origin: Origin,
    pub lints: LintSettings,
}

#[derive(Clone)]
pub enum Origin {
    Disk(PathBuf),
    Stdin {
        encoding: Encoding,
        /// The file whose text it stands for.
        path: Option<PathBuf>,
    },
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Origin::Disk(path) => Some(path),
            Origin::Stdin { path, .. } => path.as_deref(),
        }
    }
}

pub struct Inputs {
    /// Freeing it would take a good part of the run, just before the process ends.
    workspace: ManuallyDrop<Workspace>,
    pub files: Vec<Input>,
    /// What may hold SQL and is not read, with the reason.
    pub passed_over: Vec<Error>,
    pub status: Status,
    current_dir: PathBuf,
    reported: HashSet<String>,
    /// A file that cannot be read is only passed over.
    is_survey: bool,
}

impl Inputs {
    /// Reports what cannot be read. A file whose configuration does not load is left out.
    pub fn load(arguments: &[PathBuf], reading: &Reading) -> Inputs {
        // Another core has nothing to do while files are found, and nearly every query needs these.
        rayon::spawn(|| {
            COMMON_OPERATORS
                .iter()
                .for_each(|operator| _ = operator.signatures())
        });
        let mut inputs = Inputs::load_text(arguments, reading);
        inputs.index();
        inputs
    }

    /// Like [`Inputs::load`], for a command that analyses nothing.
    pub fn load_text(arguments: &[PathBuf], reading: &Reading) -> Inputs {
        Inputs::read(arguments, reading, false)
    }

    /// Like [`Inputs::load`], for a command whose job is to say what could not be read.
    pub fn survey(arguments: &[PathBuf], reading: &Reading) -> Inputs {
        let mut inputs = Inputs::read(arguments, reading, true);
        inputs.index();
        inputs
    }

    fn read(arguments: &[PathBuf], reading: &Reading, is_survey: bool) -> Inputs {
        let mut inputs = Inputs {
            workspace: ManuallyDrop::new(reading.workspace()),
            files: Vec::new(),
            passed_over: Vec::new(),
            status: Status::Clean,
            current_dir: workspace::absolute(Path::new(".")),
            reported: HashSet::new(),
            is_survey,
        };
        let mut paths: Vec<PathBuf> = arguments
            .iter()
            .filter(|it| *it != STDIN)
            .cloned()
            .collect();
        if reading.stdin_filename.is_some() && paths.len() == arguments.len() {
            // The current folder is the default of a command that was given no path.
            if paths != [Path::new(".")] {
                inputs.status = terminal::fail("--stdin-filename needs `-` as a path, or no path");
                return inputs;
            }
            paths.clear();
        }
        inputs.add_paths(&paths, reading.force_exclude);
        if inputs.undo_interrupted_change() {
            // What was read is no longer what is on the disk.
            *inputs.workspace = reading.workspace();
            inputs.files.clear();
            inputs.passed_over.clear();
            inputs.add_paths(&paths, reading.force_exclude);
        }
        if reading.takes_stdin(arguments) {
            inputs.add_stdin(reading.stdin_filename.as_deref());
        }
        for problem in inputs
            .workspace
            .problems()
            .into_iter()
            .cloned()
            .collect::<Vec<_>>()
        {
            inputs.fail(&problem);
        }
        inputs
            .files
            .retain(|input| inputs.workspace.config_error(input.file).is_none());
        inputs
    }

    /// Gives whether any file changed.
    fn undo_interrupted_change(&self) -> bool {
        let folders = self
            .files
            .iter()
            .filter_map(|input| input.origin.path()?.parent());
        crate::interrupted::undo(folders.chain([self.current_dir.as_path()]))
    }

    fn add_paths(&mut self, arguments: &[PathBuf], skips_excluded: bool) {
        let folders: Vec<PathBuf> = arguments
            .iter()
            .filter(|path| path.is_dir())
            .cloned()
            .collect();
        self.workspace.set_roots(&folders);
        let mut paths = Vec::new();
        let mut names = Vec::new();
        let mut seen = HashSet::new();
        for argument in arguments {
            let base = workspace::absolute(argument);
            let mut found = vec![base.clone()];
            if argument.is_dir() {
                let searched = self.workspace.find_files(&base);
                searched.errors.iter().for_each(|error| self.fail(error));
                self.passed_over.extend(searched.passed_over);
                found = searched.files;
            }
            found.retain(|path| !skips_excluded || !self.workspace.is_excluded(path));
            let shown: PathBuf = argument
                .components()
                .filter(|part| part.as_os_str() != ".")
                .collect();
            for path in found
                .into_iter()
                .filter(|path| arguments.len() == 1 || seen.insert(path.clone()))
            {
                let name = match path.strip_prefix(&base).unwrap_or(&path) {
                    below if below.as_os_str().is_empty() => shown.clone(),
                    below => shown.join(below),
                };
                names.push(name.to_string_lossy().into_owned());
                paths.push(path);
            }
        }
        for ((loaded, path), name) in self
            .workspace
            .load(&paths)
            .into_iter()
            .zip(paths)
            .zip(names)
        {
            match loaded {
                Ok(file) => self.add(file, name, Origin::Disk(path)),
                Err(error) => self.fail(&error),
            }
        }
    }

    /// Adds dbt's YAML files that lie in any of the folders among some arguments.
    pub fn add_yaml_files(&mut self, arguments: &[PathBuf]) {
        let files = analysis::yaml_files(self.db(), self.files.iter().map(|input| input.file));
        for file in files {
            let path = PathBuf::from(file.path(self.db()));
            let name_under = |argument: &PathBuf| {
                let below = path.strip_prefix(workspace::absolute(argument)).ok()?;
                let shown: PathBuf = argument
                    .components()
                    .filter(|part| part.as_os_str() != ".")
                    .collect();
                Some(shown.join(below).to_string_lossy().into_owned())
            };
            let name = arguments
                .iter()
                .filter(|it| it.is_dir())
                .find_map(name_under);
            if let Some(name) = name.filter(|_| !self.workspace.is_excluded(&path)) {
                self.add(file, name, Origin::Disk(path));
            }
        }
    }

    fn add_stdin(&mut self, name: Option<&Path>) {
        if let Some(folder) = name.filter(|name| name.is_dir()) {
            return self.fail(&Error::new(
                folder,
                "it is a folder, and --stdin-filename names a file",
            ));
        }
        match workspace::read_stream(Path::new("standard input"), std::io::stdin().lock()) {
            Ok(decoded) => {
                let origin = Origin::Stdin {
                    encoding: decoded.encoding,
                    path: name.map(workspace::absolute),
                };
                let file = self.open(&origin, &decoded.text);
                self.workspace.set_encoding(file, decoded.encoding);
                self.files.retain(|input| input.file != file);
                self.add(
                    file,
                    name.map_or(STDIN.into(), |name| name.to_string_lossy().into_owned()),
                    origin,
                );
            }
            Err(error) => self.fail(&error),
        }
    }

    fn add(&mut self, file: SourceFile, name: String, origin: Origin) {
        self.files.push(Input {
            file,
            name,
            origin,
            lints: self.workspace.lint_settings(file),
        });
    }

    /// Has later jobs see other text for the file at an index.
    pub fn set_text(&mut self, index: usize, text: &str) {
        self.files[index].file = self.open(&self.files[index].origin.clone(), text);
    }

    fn open(&mut self, origin: &Origin, text: &str) -> SourceFile {
        match origin.path() {
            Some(path) => self.workspace.set_buffer(path, text.into()),
            None => self
                .workspace
                .set_untitled(STDIN, Some(&self.current_dir), text.into()),
        }
    }

    /// Summarises the files of each project on all cores, where the first lookup would do it on one.
    fn index(&mut self) {
        let db = self.workspace.db();
        let projects: HashSet<_> = self
            .files
            .iter()
            .map(|input| input.file.project(db))
            .collect();
        let files: Vec<_> = projects
            .iter()
            .flat_map(|it| [it.ddl_files(db), it.other_files(db)])
            .flatten()
            .collect();
        let results = parallel::map(db, &files, |db, file| semantics::index_file(db, **file));
        let failure = |(result, file): (Result<(), String>, &SourceFile)| {
            result
                .err()
                .map(|message| (*file, Error::new(Path::new(file.path(db)), message)))
        };
        let mut failures: Vec<_> = results.into_iter().zip(files).filter_map(failure).collect();
        failures.sort_by(|(_, a), (_, b)| a.cmp(b));
        // Every lookup in its project would panic again, so the others go on without it.
        for (file, error) in failures {
            self.fail(&error);
            self.workspace.set_buffer(&error.path, "".into());
            self.files.retain(|input| input.file != file);
        }
    }

    /// Runs a job on each file in parallel. A file that it panics on is reported, and dropped from `files`.
    pub fn map<T: Send>(&mut self, job: impl Fn(&Database, &Input) -> T + Sync) -> Vec<T> {
        let progress = progress::Files::new(self.files.len());
        let files: Vec<SourceFile> = self.files.iter().map(|input| input.file).collect();
        let results = batches::map(self.workspace.trimmer(), &files, |db, index| {
            let result = job(db, &self.files[index]);
            progress.finish_one();
            result
        });
        drop(progress);
        self.keep_sound(results)
    }

    /// Like [`Inputs::map`], for a job that analyses nothing.
    pub fn map_texts<T: Send>(&mut self, job: impl Fn(&Database, &Input) -> T + Sync) -> Vec<T> {
        let progress = progress::Files::new(self.files.len());
        let results = parallel::map(self.db(), &self.files, |db, input| {
            let result = job(db, input);
            progress.finish_one();
            result
        });
        drop(progress);
        self.keep_sound(results)
    }

    /// Takes a result for each file, and reports and drops the files that have none.
    fn keep_sound<T>(&mut self, results: Vec<Result<T, String>>) -> Vec<T> {
        let mut values = Vec::new();
        for (result, input) in results.into_iter().zip(std::mem::take(&mut self.files)) {
            match result {
                Ok(value) => {
                    values.push(value);
                    self.files.push(input);
                }
                Err(message) => self.status = terminal::fail(format!("{}: {message}", input.name)),
            }
        }
        values
    }

    pub fn fail(&mut self, error: &Error) {
        if self.is_survey
            && error.path.symlink_metadata().is_ok()
            && !self.workspace.is_config_error(error)
        {
            return self.passed_over.push(error.clone());
        }
        let message = self.describe(error);
        if self.reported.insert(message.clone()) {
            self.status = terminal::fail_at(
                message,
                error.underlined.as_deref().map_or(&[], |lines| lines),
            );
        }
    }

    fn describe(&self, error: &Error) -> String {
        let below = error.path.strip_prefix(&self.current_dir).ok();
        let path = below.filter(|path| *path != "").unwrap_or(&error.path);
        Error {
            path: path.to_owned(),
            ..error.clone()
        }
        .to_string()
    }

    /// The files and folders of the projects that were not asked for and not read either, each with the cause.
    pub fn unseen(&self, arguments: &[PathBuf]) -> Vec<String> {
        let asked: Vec<PathBuf> = arguments.iter().map(|it| workspace::absolute(it)).collect();
        let is_asked = |error: &Error| asked.iter().any(|it| error.path.starts_with(it));
        let unseen = self.workspace.unseen().filter(|it| !is_asked(it));
        unseen
            .map(|error| self.describe(&error).to_string())
            .collect()
    }

    /// Names them, as the tables that they define go unchecked.
    pub fn note_unseen(&self, arguments: &[PathBuf]) {
        for cause in self.unseen(arguments) {
            terminal::note(format!("note: {cause}; what it defines is not known"));
        }
    }

    /// The style of each file. Finding it reads other tools' settings, which only `fmt` should pay for.
    pub fn format_options(&self) -> Vec<format::Options> {
        self.workspace
            .format_options_of(self.files.iter().map(|input| input.file))
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// The project of the first file, or else of the current folder. Queries that are in no file are judged there.
    pub fn main_project(&mut self) -> Project {
        match self.files.first() {
            Some(input) => input.file.project(self.workspace.db()),
            None => self.workspace.project_at(&self.current_dir),
        }
    }

    pub fn db(&self) -> &Database {
        self.workspace.db()
    }

    /// The projects of the files, each with all its own files and then those that it does not list.
    pub fn projects(&self) -> Vec<(Project, Vec<SourceFile>)> {
        let db = self.db();
        let mut seen = HashSet::new();
        let projects: Vec<Project> = self
            .files
            .iter()
            .map(|it| it.file.project(db))
            .filter(|it| seen.insert(*it))
            .collect();
        let with_files = |project: Project| {
            let given = self
                .files
                .iter()
                .map(|input| input.file)
                .filter(|file| file.project(db) == project);
            let listed = project.ddl_files(db).iter().chain(project.other_files(db));
            let mut seen = HashSet::new();
            (
                project,
                listed
                    .copied()
                    .chain(given)
                    .filter(|file| seen.insert(*file))
                    .collect(),
            )
        };
        projects.into_iter().map(with_files).collect()
    }

    /// What the path of a file under the current folder starts with.
    pub fn path_prefix(&self) -> String {
        self.current_dir.join("").to_string_lossy().into_owned()
    }

    /// The path of a file of the database, from the current folder if it is under that.
    pub fn shown<'a>(&self, path: &'a str) -> &'a str {
        path.strip_prefix(&self.path_prefix()).unwrap_or(path)
    }
}
