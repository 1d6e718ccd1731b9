//! The one helper behind every feature's tests.

use semantics::testing::TestProject;
use semantics::{Database, SourceFile};
use syntax::{TextEdit, TextRange, TextSize};

const SEPARATOR: &str = "\n---";

/// Files separated by a line that starts with `---`, with `$0` for the cursor. Of several, the first is DDL.
pub(crate) struct Fixture {
    project: TestProject,
    pub files: Vec<SourceFile>,
    /// The file with the cursor, or else the last.
    pub file: SourceFile,
    pub offset: TextSize,
}

impl Fixture {
    pub fn new(text: &str) -> Fixture {
        let mut project = TestProject::new();
        let mut files = Vec::new();
        let mut cursor = None;
        for part in text.split(SEPARATOR) {
            let sql = part.replacen("$0", "", 1);
            let is_ddl = files.is_empty() && text.contains(SEPARATOR);
            let file = if is_ddl {
                project.add_ddl(&sql)
            } else {
                project.add_file(&sql)
            };
            cursor = cursor.or(part
                .find("$0")
                .map(|offset| (file, TextSize::of(&part[..offset]))));
            files.push(file);
        }
        let (file, offset) = cursor.unwrap_or((files[files.len() - 1], 0.into()));
        Fixture {
            project,
            files,
            file,
            offset,
        }
    }

    pub fn db(&self) -> &Database {
        &self.project.db
    }

    pub fn text(&self) -> &str {
        self.file.text(self.db())
    }

    pub fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.text()))
    }

    /// All files, in the form that they were given in, after some edits.
    pub fn edited<T: Into<String>>(
        &self,
        edits: impl IntoIterator<Item = (SourceFile, TextRange, T)>,
    ) -> String {
        let edits: Vec<_> = edits
            .into_iter()
            .map(|(file, range, text)| {
                (
                    file,
                    TextEdit {
                        range,
                        text: text.into(),
                    },
                )
            })
            .collect();
        let edited = |file: &SourceFile| {
            let own: Vec<TextEdit> = edits
                .iter()
                .filter(|it| it.0 == *file)
                .map(|it| it.1.clone())
                .collect();
            rewrite::apply(file.text(self.db()), &own)
        };
        self.files
            .iter()
            .map(edited)
            .collect::<Vec<_>>()
            .join(SEPARATOR)
    }
}
