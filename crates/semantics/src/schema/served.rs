//! Tables that a connector serves under a name that nothing declares.

use std::sync::Arc;

use catalog::TableName;

use super::{Lookup, Missing, Reach, Schemas};

impl Schemas<'_> {
    /// `None` if the name is an ordinary one.
    pub(super) fn served(self, name: &TableName, reach: Reach) -> Option<Lookup> {
        let Some(offer) = self.offer_for(name) else {
            return name.table.contains('$').then_some(Lookup::Unknown);
        };
        if offer
            .text(|surface| &surface.query_marker)
            .is_some_and(|marker| name.table.contains(marker))
        {
            return Some(Lookup::Unknown);
        }
        if offer.is(|surface| surface.ignores_schemas) {
            let is_namesake =
                |other: &&TableName| other.catalog == name.catalog && other.table == name.table;
            let declared = self.declared_tables();
            // A dropped name is declared too, and must not be looked up again.
            return declared
                .iter()
                .copied()
                .find(is_namesake)
                .filter(|_| !declared.contains(name))
                .map(|it| self.lookup(it, reach));
        }
        let (base, suffix) = name.table.rsplit_once('$')?;
        // Nothing has metadata tables twice over, so a name full of dollars costs one step.
        let base = TableName {
            table: base.into(),
            ..name.clone()
        };
        let lookup = if base.table.contains('$') {
            Lookup::Unknown
        } else {
            self.lookup(&base, reach)
        };
        Some(match lookup {
            Lookup::Found(table) => match offer.metadata_table(&table, suffix) {
                Some(metadata) => Lookup::Found(Arc::new(metadata)),
                None if offer.lists_everything() && self.is_complete(&name.catalog) => {
                    Lookup::Missing(Missing::Table)
                }
                None => Lookup::Unknown,
            },
            other => other,
        })
    }

    pub(crate) fn is_metadata_table(self, name: &TableName) -> bool {
        name.table.contains('$')
            && self.definer(name).is_none()
            && self.table(name).found().is_some()
    }
}
