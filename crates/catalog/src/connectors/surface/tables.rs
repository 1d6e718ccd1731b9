//! What a connector makes of a table: stored types, hidden columns and metadata tables.

use smol_str::StrExt;

use super::condition::Judge;
use super::pattern::{any_fits, find_part};
use super::{Entry, MetadataTable, Offer, Store, Subject};
use crate::{Column, Name, RowField, Table, TableKind, Type};

fn field(name: impl Into<Name>, ty: Type) -> RowField {
    RowField {
        name: Some(name.into()),
        ty,
    }
}

fn about(table: &Table) -> Subject<'_> {
    Subject {
        table: Some(table),
        ..Subject::default()
    }
}

impl Offer<'_> {
    /// The type that a column of a table reads back as. With `is_described`, the table may have been made outside Trino.
    pub fn stored_type(self, ty: &Type, table: &Table, is_described: bool) -> Type {
        let is_foreign = is_described && self.is(|surface| surface.has_foreign_tables);
        self.mapped(ty, table, &|store| store.always || !is_foreign)
    }

    /// An existing table as this session reads it, if that differs.
    pub fn as_read(self, table: &Table) -> Option<Table> {
        self.all(|surface| &surface.stores)
            .find(|store| store.on_read && table.kind == TableKind::Table)?;
        let mut read = table.clone();
        read.columns
            .iter_mut()
            .for_each(|column| column.ty = self.mapped(&column.ty, table, &|store| store.on_read));
        read.columns.retain(|column| !self.skips(&column.ty, table));
        (read != *table).then_some(read)
    }

    /// A default counts only if the catalog's whole file is known, since a column that is taken away gives errors.
    fn skips(self, ty: &Type, table: &Table) -> bool {
        let mut fitting = self
            .all(|surface| &surface.skips)
            .filter(|it| any_fits(&it.of, ty));
        fitting.any(|skip| {
            let judge = Judge::new(self, about(table));
            judge.all(&skip.when) == Some(true) && !judge.has_assumed.get()
        })
    }

    fn mapped(self, ty: &Type, table: &Table, applies: &dyn Fn(&Store) -> bool) -> Type {
        let inner = |ty| self.mapped(ty, table, applies);
        if let Some(stored) = self.replacement(ty, table, applies) {
            return stored;
        }
        match ty {
            Type::Array(element) => Type::array(inner(element)),
            Type::Map(key, value) => Type::map(inner(key), inner(value)),
            Type::Row(fields) => {
                let folds = self.is(|surface| surface.folds_field_names);
                let name = |name: &Name| {
                    if folds {
                        name.to_lowercase_smolstr()
                    } else {
                        name.clone()
                    }
                };
                Type::row(fields.iter().map(|it| RowField {
                    name: it.name.as_ref().map(name),
                    ty: inner(&it.ty),
                }))
            }
            _ => ty.clone(),
        }
    }

    fn replacement(
        self,
        ty: &Type,
        table: &Table,
        applies: &dyn Fn(&Store) -> bool,
    ) -> Option<Type> {
        let stores = self.all(|surface| &surface.stores);
        let mut fitting = stores.filter(|it| any_fits(&it.of, ty) && applies(it));
        fitting.find_map(
            |store| match Judge::new(self, about(table)).all(&store.when) {
                Some(holds) => holds.then(|| store.stored.parse().unwrap_or_default()),
                None => Some(Type::Unknown),
            },
        )
    }

    pub(super) fn unwritable_part(self, ty: &Type) -> Option<&Type> {
        let writable = || self.all(|surface| &surface.writable);
        writable().next()?;
        find_part(ty, &|part| !writable().any(|pattern| pattern.fits(part)))
    }

    pub(super) fn narrows(self, from: &Type, to: &Type) -> bool {
        match (from, to) {
            (Type::Unknown, _) | (_, Type::Unknown) => false,
            (Type::Array(from), Type::Array(to)) => self.narrows(from, to),
            (Type::Map(key, value), Type::Map(new_key, new_value)) => {
                (key != new_key && key.is_known() && new_key.is_known())
                    || self.narrows(value, new_value)
            }
            // Fields are matched by name; the others are dropped and added.
            (Type::Row(old), Type::Row(new)) => old.iter().any(|old| {
                new.iter()
                    .any(|new| new.name == old.name && self.narrows(&old.ty, &new.ty))
            }),
            (
                Type::Decimal { precision, scale },
                Type::Decimal {
                    precision: new_precision,
                    scale: new_scale,
                },
            ) if new_precision < precision || new_scale != scale => true,
            _ => {
                from != to
                    && !self
                        .all(|surface| &surface.widens)
                        .any(|(old, new)| old.fits(from) && new.fits(to))
            }
        }
    }

    /// What the table is partitioned by. `None` if that is not known.
    pub fn partitions(self, table: &Table) -> Option<Vec<Entry>> {
        Judge::new(self, about(table)).entries(self.text(|surface| &surface.partitioning)?)
    }

    /// Replaces a table's hidden columns with those that the connector gives it.
    pub fn add_hidden_columns(self, table: &mut Table) {
        let judge = Judge::new(self, about(table));
        let hidden: Vec<Column> = self
            .all(|surface| &surface.hidden_columns)
            .filter(|hidden| {
                self.has_arrived(hidden.since) && judge.all(&hidden.when) != Some(false)
            })
            .filter(|hidden| {
                table
                    .visible_columns()
                    .all(|column| column.name != hidden.name)
            })
            .map(|hidden| Column::hidden(&hidden.name, hidden.ty.parse().unwrap_or_default()))
            .collect();
        table.columns.retain(|column| !column.is_hidden);
        table.columns.extend(hidden);
    }

    /// The metadata tables that a table may have.
    pub fn metadata_tables(self, table: &Table) -> impl Iterator<Item = &'static MetadataTable> {
        self.all(|surface| &surface.metadata_tables)
            .filter(move |it| {
                table.kind != TableKind::View
                    && self.has_arrived(it.since)
                    && Judge::new(self, about(table)).all(&it.when) != Some(false)
            })
    }

    pub fn metadata_table(self, table: &Table, suffix: &str) -> Option<Table> {
        let declared = self.metadata_tables(table).find(|it| it.suffix == suffix)?;
        // Other releases and engines have other columns.
        let mut metadata = Table {
            is_open: declared.columns.is_empty() || !self.is_checked(),
            ..Table::default()
        };
        let partitions = self
            .partitions(table)
            .filter(|_| !table.is_open && table.kind == TableKind::Table);
        for text in &declared.columns {
            if text == "{partition columns}" {
                metadata.is_open |= partitions.is_none();
                let columns = partitions
                    .iter()
                    .flatten()
                    .filter_map(|entry| table.column(&entry.column));
                metadata.columns.extend(
                    columns.map(|column| Column::new(column.name.clone(), column.ty.clone())),
                );
            } else if let Some((name, ty)) = text.split_once(' ') {
                let layout = partitions.as_deref().filter(|_| !table.has_evolved);
                metadata
                    .columns
                    .extend(derived_type(ty, table, layout).map(|ty| Column::new(name, ty)));
            }
        }
        Some(metadata)
    }
}

/// A metadata column's type with its placeholder filled in. `None` if the column is left out, as its row is empty.
fn derived_type(text: &str, table: &Table, partitions: Option<&[Entry]>) -> Option<Type> {
    let Some((before, (placeholder, after))) = text
        .split_once('{')
        .and_then(|(a, b)| Some((a, b.split_once('}')?)))
    else {
        return Some(text.parse().unwrap_or_default());
    };
    let fields = partitions.and_then(|partitions| derived_fields(placeholder, table, partitions));
    match fields {
        Some(fields) if fields.is_empty() && before.is_empty() => None,
        Some(fields) if fields.is_empty() => {
            let before = before.rsplit_once(',').map_or(before, |(others, _)| others);
            Some(format!("{before}{after}").parse().unwrap_or_default())
        }
        Some(fields) => Some(
            format!("{before}{}{after}", Type::row(fields))
                .parse()
                .unwrap_or_default(),
        ),
        None => Some(Type::Unknown),
    }
}

fn derived_fields(placeholder: &str, table: &Table, partitions: &[Entry]) -> Option<Vec<RowField>> {
    match placeholder {
        "partition" => {
            let partition = |entry: &Entry| {
                let ty = match entry
                    .transform
                    .and_then(|transform| transform.gives.as_ref())
                {
                    Some(ty) => ty.parse().ok()?,
                    None => entry.source_type(table)?.clone(),
                };
                Some(field(entry.field_name(), ty))
            };
            partitions.iter().map(partition).collect()
        }
        "statistics" => {
            let is_partition = |name: &Name| {
                partitions
                    .iter()
                    .any(|it| it.transform.is_none() && it.column == *name)
            };
            let columns = table
                .visible_columns()
                .filter(|column| !column.ty.is_structural() && !is_partition(&column.name));
            let statistics = |ty: &Type| {
                let bounds = ["min", "max"].map(|name| field(name, ty.clone()));
                Type::row(
                    bounds
                        .into_iter()
                        .chain(["null_count", "nan_count"].map(|name| field(name, Type::Bigint))),
                )
            };
            Some(
                columns
                    .map(|column| field(column.name.clone(), statistics(&column.ty)))
                    .collect(),
            )
        }
        // The fields are named by column id, and those of nested fields are not worked out.
        _ => (1..)
            .zip(table.visible_columns())
            .map(|(id, column)| {
                (!column.ty.is_structural()).then(|| field(id.to_string(), column.ty.clone()))
            })
            .collect(),
    }
}
