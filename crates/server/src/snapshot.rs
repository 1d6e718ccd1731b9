//! The state as a worker sees it.

use std::sync::Arc;

use analysis::{FormatOptions, LintSettings};
use rustc_hash::FxHashMap;
use semantics::{Database, SourceFile};
use serde::Deserialize;
use tower_lsp::lsp_types::Url;

use crate::capabilities::Abilities;
use crate::positions::Text;

/// An edit waits until it is dropped.
pub(crate) struct Snapshot {
    pub db: Database,
    pub abilities: Arc<Abilities>,
    pub settings: Settings,
    /// The state counts these to know whether any snapshot is in use.
    pub _lease: Arc<()>,
    /// The folders that the editor has open.
    pub roots: Vec<std::path::PathBuf>,
    pub open: Arc<FxHashMap<SourceFile, Document>>,
}

#[derive(Clone)]
pub(crate) struct Document {
    /// As the client spells it, if it is open.
    pub uri: Url,
    /// `None` unless it is open.
    pub version: Option<i32>,
    pub file: SourceFile,
    pub text: Text,
    pub lints: Arc<LintSettings>,
    pub format: FormatOptions,
}

/// The editor's own settings. All others are in `sql-lsp.toml`.
#[derive(Clone, Copy, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Settings {
    pub inlay_hints: HintSettings,
    pub check_closed_files: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            inlay_hints: HintSettings::default(),
            check_closed_files: true,
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct HintSettings {
    pub column_types: bool,
    pub insert_targets: bool,
    pub pushdown: bool,
}

impl Default for HintSettings {
    fn default() -> HintSettings {
        HintSettings {
            column_types: true,
            insert_targets: true,
            pushdown: true,
        }
    }
}

impl Snapshot {
    /// Any file of a project, for converting positions in it.
    pub fn locate(&self, file: SourceFile) -> Option<Document> {
        self.open.get(&file).cloned().or_else(|| {
            let text = Text::new(file.text(&self.db), self.abilities.encoding);
            let uri = Url::from_file_path(file.path(&self.db)).ok()?;
            Some(Document {
                uri,
                version: None,
                file,
                text,
                lints: Arc::default(),
                format: FormatOptions::default(),
            })
        })
    }
}
