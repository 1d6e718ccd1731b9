//! Reads what only a statement about one table gives.

use catalog::connectors::{Offer, PropertyKind};
use catalog::snapshot::{ColumnEntry, ColumnStatisticsEntry, StatisticsEntry, TableEntry};
use catalog::{Name, Properties, TableKind, TableName};

use super::client::{Failure, Row};
use super::{Pull, quoted};

impl Pull<'_> {
    pub(super) fn finish_table(
        &self,
        name: &TableName,
        table: &mut TableEntry,
    ) -> Result<(), Failure> {
        let written = quoted(&[&name.catalog, &name.schema, &name.table]);
        if table.columns.is_empty() {
            table.error = self.report(
                self.describe(&written, table),
                &format!("describe `{name}`"),
            )?;
        }
        if table.error.is_some() || table.kind == TableKind::View {
            return Ok(());
        }
        if self.may_have_properties(&name.catalog) {
            let aim = format!("read the properties of `{name}`");
            table.properties_error = self.report(self.add_properties(&written, table), &aim)?;
        }
        if self.selection.has_statistics {
            self.report(
                self.add_statistics(&written, table),
                &format!("read the statistics of `{name}`"),
            )?;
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

    fn add_properties(&self, written: &str, table: &mut TableEntry) -> Result<(), Failure> {
        let rows = self.client.query(&format!(
            "SHOW CREATE {} {written}",
            table.kind.to_string().to_uppercase()
        ))?;
        let properties = rows
            .first()
            .and_then(|row| semantics::table_properties(row.text(0)))
            .ok_or_else(|| Failure::Refused {
                name: "SYNTAX_ERROR".into(),
                message: "its definition does not parse".into(),
            })?;
        table.properties = properties
            .iter()
            .map(|(name, value)| (name.clone(), value.into()))
            .collect();
        Ok(())
    }

    /// The lowest and highest values are data, so they are left out.
    fn add_statistics(&self, written: &str, table: &mut TableEntry) -> Result<(), Failure> {
        let rows = self.client.query(&format!("SHOW STATS FOR {written}"))?;
        let count = |row: &Row, index| row.number(index).map(|number| number.round() as u64);
        let column = |row: &Row| ColumnStatisticsEntry {
            name: row.name(0),
            bytes: count(row, 1),
            distinct: count(row, 2),
            null_fraction: row.number(3).map(|fraction| (fraction * 1e4).round() / 1e4),
        };
        let says_something = |it: &ColumnStatisticsEntry| {
            it.bytes.or(it.distinct).is_some() || it.null_fraction.is_some()
        };
        let columns = rows.iter().map(column).filter(says_something).collect();
        table.statistics = rows
            .iter()
            .find_map(|row| count(row, 4))
            .map(|rows| StatisticsEntry { rows, columns });
        Ok(())
    }
}
