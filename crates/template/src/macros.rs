//! The blocks of dbt's macro and snapshot files.

use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use crate::ast::{Definition, NodeKind};
use crate::scan::{Kind, Tag, scan};
use crate::{Error, lower};

/// It is parsed by itself and when first used, so a fault in one costs no other.
#[derive(Debug)]
pub struct Macro {
    pub name: SmolStr,
    /// In its file.
    pub name_range: TextRange,
    /// Its name and parameters, as they are written.
    pub signature: String,
    pub(crate) start: TextSize,
    pub(crate) text: Arc<str>,
    definition: OnceLock<Result<Arc<Definition>, Error>>,
}

impl PartialEq for Macro {
    fn eq(&self, other: &Macro) -> bool {
        (self.start, &self.text) == (other.start, &other.text)
    }
}

impl Eq for Macro {}

impl Macro {
    pub fn error(&self) -> Option<Error> {
        self.definition()
            .as_ref()
            .err()
            .map(|error| Error::new(error.range + self.start, &error.message))
    }

    pub(crate) fn definition(&self) -> &Result<Arc<Definition>, Error> {
        self.definition.get_or_init(|| {
            let template = lower::parse(&self.text, &scan(&self.text, true))?;
            let definition = |kind| {
                if let NodeKind::Macro(it) = kind {
                    Some(it)
                } else {
                    None
                }
            };
            let found = template
                .body
                .into_iter()
                .find_map(|node| definition(node.kind));
            found.ok_or_else(|| Error::new(self.name_range - self.start, "this is not a macro"))
        })
    }
}

/// Like dbt, it passes over whatever else the file holds.
pub fn macros_in(source: &str) -> Vec<Arc<Macro>> {
    let mut macros = Vec::new();
    let mut open = Vec::<Tag>::new();
    let mut add = |first: Tag, end: TextSize| {
        let inner = first.inner(source);
        let name = first.words(source).1;
        let signature = source[inner]["macro".len()..].trim_start();
        macros.push(Arc::new(Macro {
            name: name.into(),
            name_range: TextRange::at(inner.end() - TextSize::of(signature), TextSize::of(name)),
            signature: signature.into(),
            start: first.range.start(),
            text: source[TextRange::new(first.range.start(), end)].into(),
            definition: OnceLock::new(),
        }));
    };
    for tag in scan(source, true)
        .into_iter()
        .filter(|tag| tag.kind == Kind::Statement)
    {
        match (tag.words(source).0, &open[..]) {
            ("macro", _) => open.push(tag),
            ("endmacro", &[first]) => {
                add(first, tag.range.end());
                open.clear();
            }
            ("endmacro", _) => _ = open.pop(),
            _ => {}
        }
    }
    if let Some(first) = open.first() {
        add(*first, TextSize::of(source));
    }
    macros
}

pub fn snapshot_names(source: &str) -> Vec<&str> {
    let words = scan(source, true).into_iter().map(|tag| tag.words(source));
    words
        .filter(|(word, _)| *word == "snapshot")
        .map(|(_, name)| name)
        .collect()
}
