//! Which table columns a column's value is computed from, and which ones decide a statement's rows.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use catalog::{Name, TableName, Type};

use super::{
    ColumnId, ExprId, ExprKind, Origin, ScanKind, SetOperator, StatementKind, SubqueryKind, Tree,
    with_stack,
};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceColumn {
    pub table: TableName,
    pub column: Name,
}

impl fmt::Display for SourceColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let TableName {
            catalog,
            schema,
            table,
        } = &self.table;
        for part in [catalog, schema, table]
            .into_iter()
            .filter(|part| !part.is_empty())
        {
            // As Trino prints it: in quotes for an odd character, but not for a reserved word.
            let is_plain = part
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            write!(
                f,
                "{}.",
                if is_plain {
                    part.as_str().into()
                } else {
                    syntax::quote_identifier(part)
                }
            )?;
        }
        f.write_str(&self.column)
    }
}

/// The table columns that something is computed from.
#[derive(Debug, Default)]
pub struct Sources {
    pub passages: BTreeSet<Passage>,
    /// Part of it comes from a place that is not known.
    pub is_partial: bool,
}

/// How one table column, or a field of it, goes into a value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Passage {
    pub column: SourceColumn,
    /// The path of the field that is read. It is empty for the whole column.
    pub from: Vec<Name>,
    /// The path of the value's field that it goes into. It is empty for the whole value.
    pub into: Vec<Name>,
    /// It is handed on unchanged, so any fields that it has stay apart.
    pub is_copy: bool,
}

impl Passage {
    pub fn whole(column: SourceColumn) -> Passage {
        Passage {
            column,
            from: Vec::new(),
            into: Vec::new(),
            is_copy: true,
        }
    }

    /// How it goes into one field of the value, if it does.
    pub fn to_field(&self, name: &Name) -> Option<Passage> {
        let mut narrowed = self.clone();
        match self.into.first() {
            Some(first) if first != name => return None,
            Some(_) => _ = narrowed.into.remove(0),
            None if self.is_copy => narrowed.from.push(name.clone()),
            None => {}
        }
        Some(narrowed)
    }

    /// The path of the value's field that a field of the column goes into, if it goes in.
    pub fn path_of(&self, field: &[Name]) -> Option<Vec<Name>> {
        match field.strip_prefix(&self.from[..]) {
            Some(inner) if self.is_copy => Some([&self.into, inner].concat()),
            Some(_) => Some(self.into.clone()),
            None => self.from.starts_with(field).then(|| self.into.clone()),
        }
    }
}

impl Sources {
    pub fn columns(&self) -> impl Iterator<Item = &SourceColumn> {
        self.passages.iter().map(|it| &it.column)
    }

    /// Adds the sources of an operand, any part of which may bear on any part of the result.
    fn mix_in(&mut self, operand: &Sources) {
        let mixed = |it: &Passage| Passage {
            into: Vec::new(),
            is_copy: false,
            ..it.clone()
        };
        self.passages.extend(operand.passages.iter().map(mixed));
        self.is_partial |= operand.is_partial;
    }
}

/// What a statement does with a table column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// It goes into the value of a column.
    Value,
    Filter,
    Join,
    Group,
    Sort,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Role::Value => "value",
            Role::Filter => "filter",
            Role::Join => "join",
            Role::Group => "group",
            Role::Sort => "sort",
        }
    }
}

/// Traces the columns of one tree, each at most once.
pub struct Lineage<'a> {
    tree: &'a Tree,
    traced: Vec<Option<Rc<Sources>>>,
}

impl<'a> Lineage<'a> {
    pub fn new(tree: &'a Tree) -> Lineage<'a> {
        Lineage {
            tree,
            traced: vec![None; tree.columns.len()],
        }
    }

    /// `None` if part of its value comes from a place that is not known.
    pub fn sources(&mut self, column: ColumnId) -> Option<BTreeSet<SourceColumn>> {
        Some(self.trace(column))
            .filter(|it| !it.is_partial)
            .map(|it| it.columns().cloned().collect())
    }

    pub fn trace(&mut self, column: ColumnId) -> Rc<Sources> {
        if let Some(sources) = &self.traced[column.index()] {
            return sources.clone();
        }
        let tree = self.tree;
        let unknown = || {
            Rc::new(Sources {
                is_partial: true,
                ..Sources::default()
            })
        };
        let sources = with_stack(|| match &tree[column].origin {
            Origin::Table { .. } | Origin::Unknown(_) => {
                tree.scanned_column(column).map_or_else(unknown, |it| {
                    Rc::new(Sources {
                        passages: [Passage::whole(it)].into(),
                        is_partial: false,
                    })
                })
            }
            Origin::Expr(expr) => self.of_value(*expr),
            Origin::Derived(exprs) => self.of_exprs(exprs),
            Origin::Columns(columns) => self.of_columns(columns, false),
            Origin::Variable => Rc::default(),
        });
        self.traced[column.index()] = Some(sources.clone());
        sources
    }

    /// Like [`Lineage::of_exprs`] for one expression, and keeps the fields of a row apart.
    pub fn of_value(&mut self, id: ExprId) -> Rc<Sources> {
        let tree = self.tree;
        if let Some(column) = tree[id].as_column() {
            return self.trace(column);
        }
        if let Some(name) = field_read(tree, id) {
            let row = with_stack(|| self.of_value(tree[id].operands[0]));
            return Rc::new(Sources {
                passages: row
                    .passages
                    .iter()
                    .filter_map(|it| it.to_field(&name))
                    .collect(),
                is_partial: row.is_partial,
            });
        }
        let Some(fields) = fields_built(tree, id) else {
            return self.of_exprs(&[id]);
        };
        let mut row = Sources::default();
        for (name, value) in fields {
            let sources = with_stack(|| self.of_value(value));
            for mut passage in sources.passages.iter().cloned() {
                passage.into.insert(0, name.clone());
                row.passages.insert(passage);
            }
            row.is_partial |= sources.is_partial;
        }
        Rc::new(row)
    }

    pub fn of_exprs(&mut self, roots: &[ExprId]) -> Rc<Sources> {
        let tree = self.tree;
        let mut all = Sources::default();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            let expr = &tree[id];
            match &expr.kind {
                ExprKind::Subquery(subquery)
                    if !matches!(subquery.kind, SubqueryKind::Exists | SubqueryKind::Unique) =>
                {
                    let scan = &tree[subquery.scan];
                    all.mix_in(&self.of_columns(&scan.columns, scan.is_open));
                }
                ExprKind::Unknown => all.is_partial = true,
                // The rest of the row is not read.
                _ if field_read(tree, id).is_some() => {
                    all.mix_in(&self.of_value(id));
                    continue;
                }
                _ if let Some(column) = expr.as_column() => all.mix_in(&self.trace(column)),
                _ => {}
            }
            pending.extend(expr.children().iter());
        }
        Rc::new(all)
    }

    /// The columns that decide which rows the statement has, and in which order.
    pub fn row_sources(&mut self) -> Vec<(Role, Rc<Sources>)> {
        let tree = self.tree;
        let mut found = Vec::new();
        for (_, scan) in tree.scans() {
            let (role, sources) = match &scan.kind {
                ScanKind::Filter { predicate, .. } => (Role::Filter, self.of_exprs(&[*predicate])),
                ScanKind::Join(join) => (Role::Join, self.of_exprs(join.condition.as_slice())),
                ScanKind::Nearest { conditions, .. } => (Role::Join, self.of_exprs(conditions)),
                ScanKind::MatchRecognize { exprs, .. } => (Role::Filter, self.of_exprs(exprs)),
                ScanKind::Aggregate(aggregate) => {
                    (Role::Group, self.of_columns(&aggregate.keys, false))
                }
                ScanKind::Distinct { .. } => {
                    (Role::Group, self.of_columns(&scan.columns, scan.is_open))
                }
                ScanKind::SetOperation {
                    operator: SetOperator::Intersect | SetOperator::Except,
                    ..
                } => (Role::Filter, self.of_columns(&scan.columns, scan.is_open)),
                ScanKind::Order { .. } => (Role::Sort, self.of_exprs(&scan.exprs(tree))),
                _ => continue,
            };
            found.push((role, sources));
        }
        if let StatementKind::Merge { cases, .. } = &tree.statement.kind {
            found.push((
                Role::Filter,
                self.of_exprs(
                    &cases
                        .iter()
                        .filter_map(|it| it.condition)
                        .collect::<Vec<_>>(),
                ),
            ));
        }
        found
    }

    fn of_columns(&mut self, columns: &[ColumnId], is_partial: bool) -> Rc<Sources> {
        if let ([only], false) = (columns, is_partial) {
            return self.trace(*only);
        }
        let mut all = Sources {
            is_partial,
            ..Sources::default()
        };
        for column in columns {
            let sources = self.trace(*column);
            all.passages.extend(sources.passages.iter().cloned());
            all.is_partial |= sources.is_partial;
        }
        Rc::new(all)
    }
}

/// The name of the field that an expression takes from a row.
fn field_read(tree: &Tree, id: ExprId) -> Option<Name> {
    let name = match (&tree[id].kind, &tree[*tree[id].operands.first()?].ty) {
        (ExprKind::Field(index), Type::Row(fields)) => fields.get(*index)?.name.as_ref()?,
        (ExprKind::UnknownField(name), _) => name,
        _ => return None,
    };
    Some(name.to_lowercase().into())
}

/// The name and the value of each field of a row that an expression builds, as `CAST(ROW(a, b) AS row(x int, y int))` does.
fn fields_built(tree: &Tree, id: ExprId) -> Option<Vec<(Name, ExprId)>> {
    let Type::Row(fields) = &tree[id].ty else {
        return None;
    };
    let row = match tree[id].kind {
        ExprKind::Cast { .. } => &tree[tree[id].operands[0]],
        _ => &tree[id],
    };
    if row.kind != ExprKind::Row || row.operands.len() != fields.len() {
        return None;
    }
    let named = fields.iter().zip(row.operands.iter());
    named
        .map(|(field, value)| Some((field.name.as_ref()?.to_lowercase().into(), *value)))
        .collect()
}

impl Tree {
    /// The table column that a column is, if it is read from a table and not computed or copied.
    pub fn scanned_column(&self, column: ColumnId) -> Option<SourceColumn> {
        let (Origin::Table { scan, .. } | Origin::Unknown(Some(scan))) = self[column].origin else {
            return None;
        };
        let key = self[column].name.as_ref()?.to_lowercase();
        Some(SourceColumn {
            table: self.open_table(scan)?.name.clone(),
            column: key.into(),
        })
    }
}
