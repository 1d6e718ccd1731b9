//! What a connector makes of a table's definition, and of changes to it.

use catalog::connectors::{Action, PropertyKind, Subject, SubjectColumn};
use catalog::{Column, Name, Table, TableKind, TableName, Type};
use rustc_hash::FxHashMap;
use syntax::ast;

use super::{Given, Places, values};
use crate::ErrorCode;
use crate::resolve::{Resolver, span};
use crate::tree::{ExprId, Span, WriteTarget};

impl Resolver<'_> {
    pub(in crate::resolve) fn stored_type(
        &self,
        name: &TableName,
        ty: &Type,
        table: &Table,
    ) -> Type {
        let offer = self.judge_of_table(name);
        offer.map_or_else(
            || ty.clone(),
            |offer| offer.stored_type(ty, table, self.schemas.is_in_ddl()),
        )
    }

    pub(in crate::resolve) fn add_hidden_columns(&self, name: &TableName, table: &mut Table) {
        if let Some(offer) = self
            .schemas
            .offer_for(name)
            .filter(|_| table.kind == TableKind::Table)
        {
            offer.add_hidden_columns(table);
        }
    }

    /// Checks a new table or materialized view. A table gets the types that it will read back with.
    pub(in crate::resolve) fn define(
        &mut self,
        name: &TableName,
        table: &mut Table,
        places: Places<'_>,
    ) {
        let written: Vec<Type> = table
            .columns
            .iter()
            .map(|column| column.ty.clone())
            .collect();
        let mut stored = table.clone();
        stored
            .columns
            .iter_mut()
            .for_each(|column| column.ty = self.stored_type(name, &column.ty, table));
        self.check_listed_columns(
            &name.catalog,
            places.properties,
            &stored,
            ErrorCode::InvalidTableProperty,
        );
        let subject = Subject {
            name: Some(name),
            table: Some(&stored),
            ..Subject::default()
        };
        let mut findings = self.findings(Action::Define, subject, &written);
        // EXPLAIN stops before most of these checks.
        findings
            .iter_mut()
            .for_each(|finding| finding.is_certain &= !self.tree.statement.is_wrapped);
        self.report_findings(&findings, places);
        for index in findings.iter().filter_map(|finding| finding.column) {
            stored.columns[index].ty = written[index].clone();
        }
        if table.kind == TableKind::Table {
            *table = stored;
        }
        self.add_hidden_columns(name, table);
    }

    /// Checks an action on one column, and gives the type that the column then reads back with.
    pub(in crate::resolve) fn change_column(
        &mut self,
        action: Action,
        target: &WriteTarget,
        column: &Column,
        former: Option<&Type>,
        range: Span,
    ) -> Type {
        let unknown = Table {
            is_open: true,
            ..Table::default()
        };
        let ty = self.stored_type(
            &target.name,
            &column.ty,
            target.table.as_deref().unwrap_or(&unknown),
        );
        let stored = Column {
            ty,
            ..column.clone()
        };
        let column = Some(SubjectColumn {
            column: &stored,
            written: &column.ty,
            former,
        });
        self.refuse_action(
            action,
            Subject {
                column,
                ..target.subject()
            },
            range,
        );
        stored.ty
    }

    /// Where a column goes that is added without FIRST or AFTER.
    pub(in crate::resolve) fn end_of_columns(&self, name: &TableName, table: &Table) -> usize {
        let offer = self
            .schemas
            .offer_for(name)
            .filter(|offer| offer.is(|surface| surface.keeps_partitions_last));
        let partitions = offer
            .and_then(|offer| offer.partitions(table))
            .unwrap_or_default();
        table
            .visible_columns()
            .count()
            .saturating_sub(partitions.len())
    }

    pub(in crate::resolve) fn set_properties(
        &mut self,
        node: &ast::SetProperties,
        target: &WriteTarget,
        table: &mut Table,
    ) {
        let (kind, action) = match table.kind {
            TableKind::MaterializedView => (
                PropertyKind::MaterializedView,
                Action::SetMaterializedViewProperties,
            ),
            _ => (PropertyKind::Table, Action::SetProperties),
        };
        let catalog = &target.name.catalog;
        let errors = self.diagnostics.len();
        let given = self.properties(node.properties(), kind, catalog, false);
        given
            .iter()
            .for_each(|given| table.properties.remove(&given.name));
        values(&given)
            .iter()
            .cloned()
            .for_each(|(key, value)| table.properties.set(key, value));
        if self.diagnostics[errors..]
            .iter()
            .any(|it| it.severity == crate::Severity::Error)
        {
            return;
        }
        self.check_listed_columns(catalog, &given, table, ErrorCode::InvalidTableProperty);
        let is_given = |name: &str| given.iter().any(|given| given.name == name);
        let subject = Subject {
            table: Some(table),
            former: target.table.as_deref(),
            ..target.subject()
        };
        let mut findings = self.findings(action, subject, &[]);
        findings.retain(|finding| finding.property.is_none_or(is_given));
        if !self.report_findings(
            &findings,
            Places {
                properties: &given,
                ..span(node).into()
            },
        ) {
            self.refuse_fixed_properties(catalog, &given);
        }
    }

    fn refuse_fixed_properties(&mut self, catalog: &Name, given: &[Given]) {
        let Some(offer) = self.judge(catalog) else {
            return;
        };
        let changeable = || offer.all(|surface| &surface.changeable);
        for given in given
            .iter()
            .filter(|given| given.declared.is_some() && changeable().next().is_some())
        {
            if changeable().all(|name| *name != given.name) {
                let message = format!("`{}` cannot change once the table exists", given.name);
                self.object(
                    ErrorCode::NotSupported,
                    offer.is_checked(),
                    given.span,
                    message,
                );
            }
        }
    }

    /// Checks that written-out rows give every NOT NULL column a value. `cells` holds the values of each named column.
    pub(in crate::resolve) fn check_not_null(
        &mut self,
        target: &WriteTarget,
        cells: &[(&Name, Vec<ExprId>)],
    ) -> Option<()> {
        // A database may fill in a column that is left out.
        self.judge(&target.name.catalog)
            .filter(|offer| !offer.is(|surface| surface.has_foreign_tables))?;
        let code = ErrorCode::ConstraintViolation;
        let is_certain = !self.tree.statement.is_wrapped;
        let pulled = || {
            target
                .table
                .clone()
                .filter(|_| self.schemas.is_in_snapshot(&target.name))
        };
        let table = self.schemas.existing_table(&target.name).or_else(pulled)?;
        let cells: FxHashMap<&Name, &[ExprId]> = cells
            .iter()
            .rev()
            .map(|(name, values)| (*name, &values[..]))
            .collect();
        for column in table.visible_columns().filter(|column| !column.is_nullable) {
            let (range, why) = match cells.get(&column.name) {
                Some(values) => match values.iter().find(|value| self.is_constant_null(**value)) {
                    Some(null) => (self.tree[*null].span, "this is NULL"),
                    None => continue,
                },
                None if column.has_default => continue,
                None => (target.span, "it is given no value"),
            };
            self.object(
                code,
                is_certain,
                range,
                format!("`{}` is NOT NULL, and {why}", column.name),
            );
        }
        Some(())
    }

    pub(in crate::resolve) fn analyze(&mut self, node: &ast::Analyze) -> Option<()> {
        let target = self.write_target(node.table(), "analysed")?;
        let catalog = &target.name.catalog;
        let given = self.properties(node.properties(), PropertyKind::Analyze, catalog, true);
        if let Some(table) = &target.table {
            self.check_listed_columns(catalog, &given, table, ErrorCode::InvalidAnalyzeProperty);
        }
        let declared = self.judge(catalog)?.own_properties(PropertyKind::Analyze);
        let given_values = values(&given);
        let subject = Subject {
            arguments: Some((&given_values, declared)),
            ..target.subject()
        };
        self.refuse_action(
            Action::Analyze,
            subject,
            Places {
                properties: &given,
                ..target.span.into()
            },
        );
        Some(())
    }
}
