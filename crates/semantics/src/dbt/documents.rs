//! Where a dbt project's YAML declares its nodes.

use yaml::Node;

use super::{DbtNode, DbtProject, NodeKind};
use crate::{Db, SourceFile};

/// A YAML file. The ranges of its nodes are in the file's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    pub file: SourceFile,
    pub root: Node,
}

impl DbtProject {
    /// The entries of `sources` that have a name. Several files may each list some of a source's tables.
    pub fn source_entries<'db>(self, db: &'db Db, name: &str) -> Vec<(SourceFile, &'db Node)> {
        let mut entries = Vec::new();
        for document in self.documents(db) {
            let sources = document.root["sources"].items().iter();
            let named = sources.filter(|source| source["name"].text() == Some(name));
            entries.extend(named.map(|source| (document.file, source)));
        }
        entries
    }
}

impl DbtNode {
    /// The mapping that declares it, with its `name`, `columns` and the rest.
    pub fn entry(self, db: &Db) -> Option<(SourceFile, &Node)> {
        let spec = self.spec(db);
        let dbt = self.dbt(db);
        if spec.package != dbt.settings(db).name {
            return None;
        }
        if spec.kind == NodeKind::Source {
            // The name of a source's table is its package, its source and its own name.
            let sources = dbt.source_entries(db, spec.fqn.get(1)?);
            return sources
                .into_iter()
                .find_map(|(file, source)| Some((file, source["tables"].item_named(&spec.name)?)));
        }
        dbt.documents(db).iter().find_map(|document| {
            let mut sections = ["models", "seeds", "snapshots"].into_iter();
            let entry =
                sections.find_map(|section| document.root[section].item_named(&spec.name))?;
            Some((document.file, entry))
        })
    }
}
