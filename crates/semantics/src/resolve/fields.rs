//! Paths to the fields of a column, as `ALTER TABLE` writes them.

use std::sync::Arc;

use catalog::{RowField, Type};
use syntax::ast;

use super::{Resolver, span};
use crate::{ErrorCode, nearest};

pub(super) fn field_index(fields: &[RowField], name: &ast::Name) -> Option<usize> {
    let key = name.key();
    fields.iter().position(|field| {
        field
            .name
            .as_ref()
            .is_some_and(|own| own.to_lowercase() == key)
    })
}

/// How a statement follows a path.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    /// `element` steps into an array.
    pub enters_arrays: bool,
    /// `key` and `value` step into a map.
    pub enters_maps: bool,
    /// The error for a field that does not exist, if it is one.
    pub missing: Option<ErrorCode>,
}

impl Resolver<'_> {
    /// The type at the end of a path, unless it is not known or the path is faulty.
    pub(super) fn follow<'t>(
        &mut self,
        mut ty: &'t mut Type,
        path: &[ast::Name],
        walk: Walk,
    ) -> Option<&'t mut Type> {
        for step in path {
            let is_open = match ty {
                Type::Array(_) => walk.enters_arrays && step.key() == "element",
                Type::Map(..) => walk.enters_maps && matches!(step.key().as_str(), "key" | "value"),
                _ => matches!(ty, Type::Row(_) | Type::Unknown),
            };
            if !is_open {
                return self.refuse_step(ty, step);
            }
            ty = match ty {
                Type::Array(element) => Arc::make_mut(element),
                Type::Map(key, value) => {
                    Arc::make_mut(if step.key() == "key" { key } else { value })
                }
                Type::Row(fields) => {
                    let index = self.existing_field(fields, step, walk.missing)?;
                    &mut Arc::make_mut(fields)[index].ty
                }
                _ => return None,
            };
        }
        Some(ty)
    }

    /// Edits the fields of the row that holds the last name of a path.
    pub(super) fn edit_row(
        &mut self,
        root: &mut Type,
        path: &[ast::Name],
        walk: Walk,
        edit: impl FnOnce(&mut Self, &mut Vec<RowField>, &ast::Name) -> Option<()>,
    ) -> Option<()> {
        let (last, path) = path.split_last()?;
        let ty = self
            .follow(root, path, walk)
            .filter(|ty| **ty != Type::Unknown)?;
        let Type::Row(fields) = ty else {
            return self.refuse_step(ty, last);
        };
        let mut fields = fields.to_vec();
        edit(self, &mut fields, last)?;
        *ty = Type::row(fields);
        Some(())
    }

    fn refuse_step<T>(&mut self, ty: &Type, step: &ast::Name) -> Option<T> {
        self.error(
            ErrorCode::NotSupported,
            span(step),
            format!("this statement cannot reach `{}` inside {ty}", step.text()),
        );
        None
    }

    pub(super) fn existing_field(
        &mut self,
        fields: &[RowField],
        name: &ast::Name,
        missing: Option<ErrorCode>,
    ) -> Option<usize> {
        let index = field_index(fields, name);
        if let (None, Some(code)) = (index, missing) {
            let names = fields
                .iter()
                .filter_map(|field| Some(field.name.as_ref()?.to_lowercase()));
            self.error(
                code,
                span(name),
                format!("the row has no field `{}`", name.text()),
            )
            .suggest(nearest(&name.key(), names));
        }
        index
    }

    pub(super) fn require_new_field(
        &mut self,
        fields: &[RowField],
        name: &ast::Name,
        is_quiet: bool,
    ) -> Option<()> {
        let is_taken = field_index(fields, name).is_some();
        if is_taken && !is_quiet {
            self.error(
                ErrorCode::ColumnAlreadyExists,
                span(name),
                format!("the row already has a field `{}`", name.key()),
            );
        }
        (!is_taken).then_some(())
    }
}
