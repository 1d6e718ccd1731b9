//! Column references, row fields and subscripts.

use catalog::{Name, Operator, Type};
use smallvec::SmallVec;
use smol_str::StrExt;
use syntax::ast::{self, AstNode, DottedName, Word};

use super::lookup::{Found, Hit, Use};
use super::{Cx, Resolver, span};
use crate::tree::{ExprId, ExprKind, Literal, ScanKind, Span, Special, Spelling, Target};
use crate::{ErrorCode, Fix, Safety};

pub(super) fn keys(parts: &[Word<'_>]) -> SmallVec<[Name; 3]> {
    let mut keys = SmallVec::new();
    parts.iter().for_each(|part| keys.push(part.key()));
    keys
}

pub(super) fn words(names: &[ast::Name]) -> DottedName<'_> {
    names.iter().map(ast::Name::word).collect()
}

impl Resolver<'_> {
    /// A column and any fields of it.
    pub(super) fn name(&mut self, parts: &[Word<'_>], whole: Span, cx: Cx<'_>) -> ExprId {
        if parts.iter().any(|part| self.holes.is_at(part.range)) {
            return self.unknown_expr([], whole);
        }
        let parts = match cx.pattern {
            Some(variables) => match self.strip_pattern_variable(parts, whole, variables) {
                Some(parts) => parts,
                None => return self.unknown_expr([], whole),
            },
            None => parts,
        };
        let up_to = |length: usize| match parts.get(length - 1) {
            Some(last) if length < parts.len() => parts[0].range.cover(last.range),
            _ => whole,
        };
        let keys = keys(parts);
        let hit = match self.find_column(&keys, &|index| parts[index].text(), cx) {
            Found::Column(hit) => hit,
            Found::Trusted { hit, shadowed } => {
                let possible = shadowed.map(|it| Use {
                    scope: it.scope,
                    column: it.column,
                    span: whole,
                    is_certain: false,
                });
                self.names.uses.extend(possible);
                hit
            }
            Found::Ambiguous(hits) => {
                self.ambiguous_column(&self.name_nodes(parts), &hits, up_to(hits[0].length));
                return self.unknown_expr([], whole);
            }
            Found::Nothing if self.may_be_hidden_column(&keys, cx) => {
                return self.unknown_expr([], whole);
            }
            Found::Nothing => {
                self.column_not_found(&self.name_nodes(parts), whole, cx);
                if self.may_be_field_of_unknown_row(&keys, cx)
                    && let Some(guess) = self.diagnostics.last_mut()
                {
                    guess.severity = crate::Severity::Warning;
                }
                return self.unknown_expr([], whole);
            }
        };
        if hit.length > 1 {
            self.refer(parts[hit.length - 2].range, Target::Source(hit.source));
        }
        self.refer(parts[hit.length - 1].range, Target::Column(hit.column));
        let column = self.read(hit, up_to(hit.length), cx);
        (hit.length..parts.len()).fold(column, |base, index| {
            self.field(
                base,
                parts[index].text(),
                parts[index].range,
                up_to(index + 1),
                cx,
            )
        })
    }

    fn name_nodes(&self, parts: &[Word<'_>]) -> Vec<ast::Name> {
        let node = |part: &Word<'_>| {
            self.root
                .covering_element(part.range)
                .ancestors()
                .find_map(ast::Name::cast)
        };
        parts.iter().filter_map(node).collect()
    }

    /// In `c.nmae` the `c` is most likely a table's alias, but it may be a row column of a table that is not known.
    fn may_be_field_of_unknown_row(&self, keys: &[Name], cx: Cx<'_>) -> bool {
        let is_unknown_namesake = |field: &crate::tree::Field| {
            field.key == keys[0] && self.tree[field.column].ty == catalog::Type::Unknown
        };
        let mut sources = self.visible_sources(cx);
        keys.len() > 1
            && sources
                .any(|(_, source)| source.is_open || source.fields.iter().any(is_unknown_namesake))
    }

    /// A connector may add columns such as `$path` that its profile does not list.
    fn may_be_hidden_column(&self, keys: &[Name], cx: Cx<'_>) -> bool {
        let is_table = |scan: crate::tree::ScanId| matches!(&self.tree[scan].kind, ScanKind::Table(it) if it.table.as_ref().is_none_or(|table| self.may_hide_columns(&it.name, table)));
        keys.iter().any(|key| key.starts_with('$'))
            && self
                .visible_sources(cx)
                .any(|(_, source)| source.scan.is_some_and(is_table))
    }

    pub(super) fn read(&mut self, hit: Hit, span: Span, cx: Cx<'_>) -> ExprId {
        if cx.refuses_outer_columns && hit.scope.0 < cx.first_local_scope {
            self.error(ErrorCode::NotSupported, span, "a column of an enclosing query cannot be used here")
                .help("Trino allows no correlation in the condition of an outer join or a MERGE, or in a row pattern");
        }
        self.names.uses.push(Use {
            scope: hit.scope,
            column: hit.column,
            span,
            is_certain: true,
        });
        self.column_expr(hit.column, self.tree[hit.source].is_padded, span)
    }

    /// One that is more than a dotted name.
    pub(super) fn dereference(&mut self, node: &ast::Dereference, cx: Cx<'_>) -> ExprId {
        let whole = span(node);
        let member = node
            .string_field()
            .and_then(|text| Some((text.string_value()?.into(), span(&text))));
        let Some((name, range)) =
            member.or_else(|| node.field().map(|field| (field.text(), span(&field))))
        else {
            // What stands before the dot of `o.` need not be a column.
            let base = node
                .base()
                .filter(|base| base.dotted_name().is_none())
                .map(|base| self.expr(&base, cx));
            return self.unknown_expr(base, whole);
        };
        // Nor need what stands before the dot of `o.'name'`.
        let qualifier = node
            .base()
            .and_then(|base| Some(keys(&base.dotted_name()?)));
        let named = qualifier.and_then(|keys| {
            self.visible_sources(cx)
                .find(|(_, source)| source.answers_to(&keys))
        });
        if let Some((_, source)) = named {
            let key = name.to_lowercase();
            if !source.is_open && source.fields.iter().all(|field| field.key != key) {
                let message = format!("there is no column `{name}`");
                self.error(ErrorCode::ColumnNotFound, whole, message);
            }
            return self.unknown_expr([], whole);
        }
        let base = self.operand(node.base(), node, cx);
        self.field(base, name, range, whole, cx)
    }

    fn field(&mut self, base: ExprId, name: Name, range: Span, whole: Span, cx: Cx<'_>) -> ExprId {
        let key = name.to_lowercase_smolstr();
        if self.starts_json_path(base, cx) {
            return self.json_accessor(base, Spelling::of(&name), Type::VARCHAR, whole);
        }
        let fields = match self.ty(base) {
            Type::Row(fields) => fields.clone(),
            Type::Unknown => {
                return self.add_expr(ExprKind::UnknownField(key), [base], Type::Unknown, whole);
            }
            other => {
                let is_map = matches!(other, Type::Map(..));
                let message =
                    format!("this is of type {other}, not a row, so it has no field `{name}`");
                let base_span = self.tree[base].span;
                let error = self.error(ErrorCode::TypeMismatch, base_span, message);
                if is_map && whole.start() == base_span.start() {
                    let subscript = format!("[{}]", syntax::quote_string(&name));
                    let step = Span::new(base_span.end(), whole.end());
                    error.fix(Fix::replace(
                        format!("Read the key with `{subscript}`"),
                        Safety::Unsafe,
                        step,
                        subscript,
                    ));
                }
                return self.unknown_expr([base], whole);
            }
        };
        let names = fields
            .iter()
            .map(|field| field.name.as_deref().unwrap_or("").to_lowercase());
        let mut matches = self.names.row_fields(&fields, &key).into_iter();
        match (matches.next(), matches.next()) {
            (Some(index), None) => {
                return self.add_expr(
                    ExprKind::Field(index),
                    [base],
                    fields[index].ty.clone(),
                    whole,
                );
            }
            (Some(_), Some(_)) => {
                self.error(
                    ErrorCode::AmbiguousName,
                    range,
                    format!("the row has more than one field `{key}`"),
                );
            }
            // They can be set to number the fields that have no name.
            (None, _)
                if self.is_legacy()
                    && key
                        .strip_prefix("field")
                        .is_some_and(|it| it.parse::<u32>().is_ok()) => {}
            (None, _) => {
                let message = format!("{} has no field `{name}`", self.ty(base));
                self.error(ErrorCode::InvalidColumnReference, range, message)
                    .suggest(crate::nearest(&key, names));
            }
        }
        self.unknown_expr([base], whole)
    }

    /// Whether a member or an index of this value is a step into JSON. Only a column can start such a path.
    pub(super) fn starts_json_path(&self, base: ExprId, cx: Cx<'_>) -> bool {
        cx.pattern.is_none()
            && match self.tree[base].kind {
                ExprKind::Column(_) => *self.ty(base) == Type::Json,
                ExprKind::Special(Special::JsonAccessor(_)) => *self.ty(base) == Type::VARCHAR,
                _ => false,
            }
    }

    pub(super) fn json_accessor(
        &mut self,
        base: ExprId,
        step: Spelling,
        ty: Type,
        whole: Span,
    ) -> ExprId {
        self.add_expr(
            ExprKind::Special(Special::JsonAccessor(step)),
            [base],
            ty,
            whole,
        )
    }

    pub(super) fn subscript(&mut self, node: &ast::Subscript, cx: Cx<'_>) -> ExprId {
        let whole = span(node);
        let base = self.operand(node.base(), node, cx);
        let Some(index_node) = node.index() else {
            if self.starts_json_path(base, cx) {
                return self.json_accessor(base, Spelling::of("[*]"), Type::VARCHAR, whole);
            }
            if node.star_token().is_some() && *self.ty(base) != Type::Unknown {
                self.error(
                    ErrorCode::NotSupported,
                    whole,
                    "`[*]` applies only to a path into a JSON column",
                );
            }
            return self.unknown_expr([base], whole);
        };
        let index = self.expr(&index_node, cx);
        let constant = match self.tree[index].kind {
            ExprKind::Literal(Literal::Integer(value)) => Some(value),
            _ => None,
        };
        if constant.is_some() && self.starts_json_path(base, cx) {
            return self.json_accessor(base, Spelling::of(constant), Type::VARCHAR, whole);
        }
        let Type::Row(fields) = self.ty(base).clone() else {
            if *self.ty(base) == Type::Unknown {
                return self.add_expr(ExprKind::Subscript, [base, index], Type::Unknown, whole);
            }
            return self.operator(
                Operator::Subscript,
                ExprKind::Subscript,
                &[base, index],
                whole,
            );
        };
        let (code, message) =
            match constant.map(|position| (usize::try_from(position), self.ty(index))) {
                Some((Ok(position), _)) if (1..=fields.len()).contains(&position) => {
                    return self.add_expr(
                        ExprKind::Field(position - 1),
                        [base],
                        fields[position - 1].ty.clone(),
                        whole,
                    );
                }
                Some((_, Type::Bigint)) => (
                    ErrorCode::TypeMismatch,
                    "a row's subscript must be an integer, not a bigint".into(),
                ),
                Some(_) => (
                    ErrorCode::InvalidFunctionArgument,
                    format!("this row's fields are numbered 1 to {}", fields.len()),
                ),
                None => (
                    ErrorCode::ExpressionNotConstant,
                    "a row's subscript must be a number written out".into(),
                ),
            };
        self.error(code, span(&index_node), message);
        self.unknown_expr([base, index], whole)
    }
}
