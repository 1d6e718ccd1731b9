//! Reads what only a statement about one table gives.

use catalog::connectors::{Offer, PropertyKind};
use catalog::snapshot::{ColumnEntry, TableEntry};
use catalog::{Name, Properties, TableKind, TableName};
use semantics::Definition;

use super::client::{Failure, Row};
use super::{Pull, quoted};

impl Pull<'_> {
    /// What cannot be read stays as `earlier` has it.
    pub(super) fn finish_table(
        &self,
        name: &TableName,
        table: &mut TableEntry,
        earlier: Option<&TableEntry>,
    ) -> Result<(), Failure> {
        let earlier = earlier.filter(|it| it.error.is_none() && it.kind == table.kind);
        let written = quoted(&[&name.catalog, &name.schema, &name.table]);
        if table.columns.is_empty() {
            table.error = self.report(
                self.describe(&written, table),
                &format!("describe `{name}`"),
            )?;
        }
        if table.error.is_some() {
            earlier
                .into_iter()
                .for_each(|earlier| *table = earlier.clone());
            return Ok(());
        }
        if table.kind == TableKind::View {
            let aim = format!("read the query of `{name}`");
            if table.query.is_empty()
                && self
                    .report(self.add_query(&written, table), &aim)?
                    .is_some()
            {
                table.query = earlier.map(|it| it.query.clone()).unwrap_or_default();
            }
            return Ok(());
        }
        if self.may_have_properties(&name.catalog) {
            let aim = format!("read the properties of `{name}`");
            table.properties_error =
                self.report(self.add_properties(name, &written, table), &aim)?;
        }
        if let Some(earlier) = earlier.filter(|_| table.properties_error.is_some()) {
            table.properties.clone_from(&earlier.properties);
            table.properties_error.clone_from(&earlier.properties_error);
            table.redirected_to.clone_from(&earlier.redirected_to);
        }
        if self.selection.has_statistics {
            let aim = format!("read the statistics of `{name}`");
            if self
                .report(self.add_statistics(name, table), &aim)?
                .is_some()
            {
                table.statistics = earlier
                    .and_then(|it| it.statistics.clone())
                    .or(table.statistics.take());
            }
        }
        Ok(())
    }

    /// Reports a refusal, and gives its name.
    fn report(&self, result: Result<(), Failure>, aim: &str) -> Result<Option<Name>, Failure> {
        match result {
            Ok(()) => Ok(None),
            Err(Failure::Refused { name, message }) => {
                self.progress.warn(
                    Failure::Refused {
                        name: name.clone(),
                        message,
                    }
                    .explain(aim),
                );
                Ok(Some(name))
            }
            Err(broken) => Err(broken),
        }
    }

    fn describe(&self, written: &str, table: &mut TableEntry) -> Result<(), Failure> {
        let column = |row: &Row| ColumnEntry {
            name: row.name(0),
            ty: row.text(1).into(),
            comment: Some(row.text(3))
                .filter(|it| !it.is_empty())
                .map(Into::into),
            ..ColumnEntry::default()
        };
        table.columns = self
            .client
            .query(&format!("DESCRIBE {written}"))?
            .iter()
            .map(column)
            .collect();
        match table.columns.is_empty() {
            true => Err(Failure::Refused {
                name: "TABLE_HAS_NO_COLUMNS".into(),
                message: "it shows no column".into(),
            }),
            false => Ok(()),
        }
    }

    fn may_have_properties(&self, catalog: &str) -> bool {
        let session = Properties::default();
        Offer::of(&self.settings, &session, catalog)
            .is_none_or(|it| it.properties(PropertyKind::Table).next().is_some())
    }

    /// What `SHOW CREATE` gives, parsed.
    fn definition(&self, written: &str, table: &TableEntry) -> Result<Definition, Failure> {
        let kind = table.kind.to_string().to_uppercase();
        let rows = self
            .client
            .query(&format!("SHOW CREATE {kind} {written}"))?;
        let definition = rows.first().and_then(|row| Definition::parse(row.text(0)));
        definition.ok_or_else(|| Failure::Refused {
            name: "SYNTAX_ERROR".into(),
            message: "its definition does not parse".into(),
        })
    }

    fn add_query(&self, written: &str, view: &mut TableEntry) -> Result<(), Failure> {
        let definition = self.definition(written, view)?;
        view.set_query(&definition.query);
        Ok(())
    }

    fn add_properties(
        &self,
        name: &TableName,
        written: &str,
        table: &mut TableEntry,
    ) -> Result<(), Failure> {
        let definition = self.definition(written, table)?;
        let properties = definition.properties.iter();
        table.properties = properties
            .map(|(name, value)| (name.clone(), value.into()))
            .collect();
        // Trino shows a redirected table under the name that it is redirected to.
        table.redirected_to = definition.catalog.filter(|it| *it != name.catalog);
        Ok(())
    }
}
