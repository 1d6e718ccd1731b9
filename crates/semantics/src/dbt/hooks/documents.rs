//! Finds the hooks of `dbt_project.yml` and of the YAML beside the models.

use syntax::{TextRange, TextSize};
use yaml::Node;

use super::{KEYS, Run, moved};
use crate::dbt::{NodeKey, Purpose, Role};
use crate::{Db, Diagnostic, Engine, SourceFile};

/// Each key, and whether its hooks run once the models are built.
const RUN_KEYS: [(&str, bool); 2] = [("on-run-start", false), ("on-run-end", true)];

pub(super) fn hook_errors(db: &Db, file: SourceFile, role: &Role) -> Vec<Diagnostic> {
    let document = role.dbt.documents(db).iter().find(|it| it.file == file);
    let is_foreign = matches!(role.dbt.engine(db), Engine::Foreign(_));
    let Some(document) = document.filter(|_| !is_foreign) else {
        return Vec::new();
    };
    let mut search = Search {
        db,
        source: file.text(db),
        found: Vec::new(),
    };
    search.keys(&document.root, &RUN_KEYS, role);
    for section in ["models", "seeds", "snapshots"] {
        // `dbt_project.yml` has a tree of folders here, and any other file a list.
        search.folder(&document.root[section], role);
        for entry in document.root[section].items() {
            let key = NodeKey::Model(entry["name"].text().unwrap_or_default().into());
            let purpose = match role.dbt.nodes(db).get(&key).map(Vec::as_slice) {
                Some(&[node]) if !node.is_enabled(db) => continue,
                Some(&[node]) => Purpose::Node(node),
                _ => role.purpose,
            };
            search.keys(
                &entry["config"],
                &KEYS,
                &Role {
                    purpose,
                    ..role.clone()
                },
            );
        }
    }
    search.found
}

struct Search<'db> {
    db: &'db Db,
    source: &'db str,
    found: Vec<Diagnostic>,
}

impl Search<'_> {
    fn folder(&mut self, folder: &Node, role: &Role) {
        if ["enabled", "+enabled"]
            .iter()
            .any(|key| folder[*key].to_json() == false)
        {
            return;
        }
        self.keys(folder, &KEYS, role);
        for (key, below) in folder.entries() {
            let is_setting = key
                .text()
                .is_none_or(|it| it.starts_with('+') || it == "meta");
            if !is_setting {
                self.folder(below, role);
            }
        }
    }

    fn keys(&mut self, mapping: &Node, keys: &[(&str, bool)], role: &Role) {
        for (key, value) in mapping.entries() {
            let written = key.text().unwrap_or_default().trim_start_matches('+');
            let Some((key, is_built)) = keys.iter().find(|(key, _)| *key == written) else {
                continue;
            };
            // The hooks of a folder run between the models, so no model's table is known to be built.
            let is_of_folder = role.purpose == Purpose::Document && keys == KEYS;
            let mut run = Run::new(self.db, role, *is_built && !is_of_folder);
            let hooks = match value.items() {
                [] => std::slice::from_ref(value),
                listed => listed,
            };
            for scalar in hooks.iter().map(|hook| hook.get("sql").unwrap_or(hook)) {
                let hook = scalar.text().unwrap_or_default();
                for error in run.check(hook) {
                    let range = place(self.source, scalar.range, hook, error.range);
                    self.found
                        .push(moved(error, key, range.unwrap_or(scalar.range)));
                }
            }
        }
    }
}

/// Where a range of a hook stands in the YAML, if its scalar spells the hook's words as they are, on whatever lines.
fn place(source: &str, scalar: TextRange, hook: &str, range: TextRange) -> Option<TextRange> {
    let written = source.get(std::ops::Range::<usize>::from(scalar))?;
    let mut searched = 0;
    let mut start = None;
    for word in hook.split_whitespace() {
        let in_hook = TextSize::new((word.as_ptr().addr() - hook.as_ptr().addr()) as u32);
        let at = searched + written[searched..].find(word)?;
        searched = at + word.len();
        let in_source = scalar.start() + TextSize::of(&written[..at]);
        let own = TextRange::at(in_hook, TextSize::of(word));
        if own.contains_inclusive(range.start()) {
            start = Some(in_source + (range.start() - in_hook));
        }
        if own.contains_inclusive(range.end()) {
            return Some(TextRange::new(start?, in_source + (range.end() - in_hook)));
        }
    }
    None
}
