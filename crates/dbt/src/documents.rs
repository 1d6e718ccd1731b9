//! Reads dbt's YAML and Markdown files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use crate::reading::{Problem, Reading, parse_yaml};

/// Each is parsed again only when its text changes.
#[derive(Default)]
pub(crate) struct Documents {
    by_path: FxHashMap<PathBuf, Arc<Document>>,
    /// The `{% docs %}` blocks.
    blocks: FxHashMap<String, String>,
}

struct Document {
    text: Arc<str>,
    root: yaml::Node,
}

impl Documents {
    /// Several projects may read one folder, so what `others` have parsed is shared.
    pub fn refresh(
        &mut self,
        paths: Vec<&PathBuf>,
        others: &[&Documents],
        reading: &mut Reading<'_>,
    ) {
        let load = |path: &&PathBuf| {
            let text = reading
                .files
                .read(path)
                .map_err(|message| Problem::fatal(path, message))?;
            let mut parsed = [&*self].into_iter().chain(others.iter().copied());
            if let Some(known) =
                parsed.find_map(|it| it.by_path.get(*path).filter(|known| known.text == text))
            {
                return Ok(known.clone());
            }
            let root = if is_markdown(path) {
                yaml::Node::default()
            } else {
                parse_yaml(path, &text)?
            };
            Ok(Arc::new(Document { text, root }))
        };
        let loaded: Vec<Result<_, Problem>> = paths.par_iter().with_max_len(1).map(load).collect();
        (self.by_path, self.blocks) = Default::default();
        for (path, result) in paths.into_iter().zip(loaded) {
            match result {
                Ok(document) => {
                    self.blocks.extend(doc_blocks(if is_markdown(path) {
                        &document.text
                    } else {
                        ""
                    }));
                    self.by_path.insert(path.clone(), document);
                }
                Err(error) => reading.problems.push(error),
            }
        }
    }

    /// Null for a file that could not be read.
    pub fn root(&self, path: &Path) -> &yaml::Node {
        self.by_path
            .get(path)
            .map_or(yaml::Node::null(), |document| &document.root)
    }

    pub fn text(&self, path: &Path) -> Arc<str> {
        self.by_path
            .get(path)
            .map_or_else(Arc::default, |document| document.text.clone())
    }

    /// The `description` of an entry, or the block that `{{ doc('name') }}` stands for.
    pub fn description(&self, entry: &yaml::Node) -> Option<String> {
        let text = entry["description"].text()?.trim();
        let call = text
            .strip_prefix("{{")
            .and_then(|it| it.trim_start().strip_prefix("doc("));
        let block = call.and_then(|call| self.blocks.get(call.rsplit(['\'', '"']).nth(1)?));
        Some(block.map_or(text, String::as_str).to_owned()).filter(|text| !text.is_empty())
    }
}

fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "md")
}

fn doc_blocks(text: &str) -> impl Iterator<Item = (String, String)> {
    text.split("{%").filter_map(|part| {
        let (tag, body) = part.split_once("%}")?;
        let name = tag.trim_matches(['-', ' ']).strip_prefix("docs ")?;
        Some((name.trim().to_owned(), body.trim().to_owned()))
    })
}

pub(crate) fn list(value: &Json) -> &[Json] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// A name or a version, which YAML may have taken for a number.
pub(crate) fn scalar(value: &Json) -> Option<String> {
    value
        .as_str()
        .map(str::to_owned)
        .or_else(|| value.as_number().map(ToString::to_string))
}
