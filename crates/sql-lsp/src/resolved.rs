//! A read-only view of the resolved tree.

mod parts;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use catalog::Type;
use semantics::tree::{self, ColumnId, ExprId, ExprKind, Lineage, ScanId, ScanKind, Span, Tree};
use template::SourceMap;

pub use parts::{Constant, Order, SubqueryKind};

/// A statement with its names and types worked out. It displays as `sql-lsp tree --resolved` prints it.
///
/// ```
/// use sql_lsp::{NodeKind, Schema, Sql};
///
/// let sql = Sql::parse("SELECT upper(name) FROM tpch.tiny.nation WHERE nationkey > 1");
/// let resolved = &Schema::new().resolve(&sql)[0];
/// let of_kind = |kind| resolved.root().descendants().find(|node| node.kind() == kind).unwrap();
/// assert_eq!(of_kind(NodeKind::Table).name().unwrap(), "tpch.tiny.nation");
/// assert_eq!(of_kind(NodeKind::Call).ty().unwrap(), "varchar(25)");
/// assert_eq!(&sql.text()[of_kind(NodeKind::ImplicitCast).range()], "1");
/// assert_eq!(of_kind(NodeKind::Column).column().unwrap().from.unwrap(), ["tpch.tiny.nation.name"]);
/// ```
#[derive(Clone, Debug)]
pub struct Resolved {
    tree: Tree,
    range: Span,
    map: Arc<SourceMap>,
    has_errors: bool,
}

/// A column. Whatever cannot be known is `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// Tells it from the other columns of its statement, whatever they are called.
    pub id: usize,
    /// `None` if it has none.
    pub name: Option<String>,
    /// As Trino spells it.
    pub ty: Option<String>,
    /// `false` only if it is never NULL.
    pub is_nullable: bool,
    /// The table columns that its value is computed from, as `catalog.schema.table.column`.
    pub from: Option<Vec<String>>,
}

/// The statement, a scan, which produces rows, or an expression.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    owner: &'a Resolved,
    id: Id,
}

#[derive(Clone, Copy, Debug)]
enum Id {
    Statement,
    Scan(ScanId),
    Expr(ExprId),
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// The root. Its name is the table that it writes, if any.
    Statement,
    /// Reads a table or a view, which is its name.
    Table,
    /// Reads a query of a `WITH`, which is its name.
    Cte,
    /// `WHERE` or `HAVING`.
    Filter,
    /// Computes columns.
    Project,
    /// Any kind of join.
    Join,
    /// Groups and aggregates.
    Aggregate,
    /// Computes window functions.
    Window,
    /// `UNION`, `INTERSECT` or `EXCEPT`, which is its name.
    SetOperation,
    /// `ORDER BY`.
    Order,
    /// `LIMIT`, `OFFSET` or `FETCH`.
    Limit,
    /// `VALUES`.
    Values,
    /// `UNNEST`.
    Unnest,
    /// `TABLESAMPLE`. Its name is the method.
    Sample,
    /// `SELECT DISTINCT`.
    Distinct,
    /// `WITH`. Its inputs are the named queries, then the body.
    With,
    /// Calls a table function, which is its name.
    TableFunction,
    /// Any other scan.
    OtherScan,
    /// A constant that is written out.
    Literal,
    /// Reads a column.
    Column,
    /// Calls a function, which is its name.
    Call,
    /// `AND`, `OR`, `NOT`, a comparison, `BETWEEN`, `IN`, `LIKE`, `IS NULL` or arithmetic. Its name is the operator.
    Operator,
    /// `CAST` or `TRY_CAST`.
    Cast,
    /// A cast that Trino adds.
    ImplicitCast,
    /// A query inside an expression, which is its last child.
    Subquery,
    /// `CASE` or `IF`.
    Case,
    /// A lambda. Its child is the body.
    Lambda,
    /// `?`
    Parameter,
    /// Any other expression.
    OtherExpr,
}

fn type_name(ty: &Type) -> Option<String> {
    ty.is_known().then(|| ty.to_string())
}

impl Resolved {
    pub(crate) fn new(
        analysis: &semantics::Analysis,
        range: Span,
        map: Arc<SourceMap>,
    ) -> Resolved {
        Resolved {
            tree: analysis.tree.clone(),
            range,
            map,
            has_errors: analysis.has_errors(),
        }
    }

    /// Whether a name or a type in it is wrong. [`Schema::check`](crate::Schema::check) says which.
    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    /// The columns that it returns, inserts or makes a table of. `None` if it has none, or they are not all known.
    pub fn columns(&self) -> Option<Vec<Column>> {
        self.columns_of(self.tree.output()?)
    }

    /// Where a walk starts.
    pub fn root(&self) -> Node<'_> {
        Node {
            owner: self,
            id: Id::Statement,
        }
    }

    fn columns_of(&self, scan: ScanId) -> Option<Vec<Column>> {
        let scan = &self.tree[scan];
        let mut lineage = Lineage::new(&self.tree);
        (!scan.is_open).then(|| {
            scan.columns
                .iter()
                .map(|column| self.column(*column, &mut lineage))
                .collect()
        })
    }

    fn column(&self, id: ColumnId, lineage: &mut Lineage<'_>) -> Column {
        let tree::Column {
            name,
            ty,
            is_nullable,
            ..
        } = &self.tree[id];
        let from = lineage
            .sources(id)
            .map(|sources| sources.iter().map(ToString::to_string).collect());
        Column {
            id: id.index(),
            name: name.as_deref().map(str::to_owned),
            ty: type_name(ty),
            is_nullable: *is_nullable,
            from,
        }
    }
}

impl fmt::Display for Resolved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tree.fmt(f)
    }
}

impl<'a> Node<'a> {
    /// What it is.
    pub fn kind(self) -> NodeKind {
        self.describe().0
    }

    /// The table, function, operator or column that it names, as [`NodeKind`] says.
    pub fn name(self) -> Option<String> {
        self.describe().1
    }

    fn describe(self) -> (NodeKind, Option<String>) {
        let tree = &self.owner.tree;
        let named = |kind, name: &dyn ToString| (kind, Some(name.to_string()));
        let operator = |is_negated: bool, plain: &str, negated: &str| {
            named(
                NodeKind::Operator,
                &if is_negated { negated } else { plain },
            )
        };
        match self.id {
            Id::Statement => (
                NodeKind::Statement,
                tree.statement
                    .kind
                    .target()
                    .map(|target| target.name.to_string()),
            ),
            Id::Scan(scan) => match &tree[scan].kind {
                ScanKind::Table(table) => named(NodeKind::Table, &table.name),
                ScanKind::CteReference(cte) => named(NodeKind::Cte, &tree[*cte].name),
                ScanKind::Filter { .. } => (NodeKind::Filter, None),
                ScanKind::Project { .. } => (NodeKind::Project, None),
                ScanKind::Join(_) => (NodeKind::Join, None),
                ScanKind::Aggregate(_) => (NodeKind::Aggregate, None),
                ScanKind::Window { .. } => (NodeKind::Window, None),
                ScanKind::SetOperation { operator, .. } => named(
                    NodeKind::SetOperation,
                    &format!("{operator:?}").to_uppercase(),
                ),
                ScanKind::Recursive { .. } => named(NodeKind::SetOperation, &"UNION"),
                ScanKind::Values { .. } => (NodeKind::Values, None),
                ScanKind::Unnest { .. } => (NodeKind::Unnest, None),
                ScanKind::Sample {
                    is_bernoulli: true, ..
                } => named(NodeKind::Sample, &"BERNOULLI"),
                ScanKind::Sample { .. } => named(NodeKind::Sample, &"SYSTEM"),
                ScanKind::Distinct { .. } => (NodeKind::Distinct, None),
                ScanKind::With { .. } => (NodeKind::With, None),
                ScanKind::TableFunction { name, .. } => {
                    named(NodeKind::TableFunction, &name.join("."))
                }
                ScanKind::Order { .. } => (NodeKind::Order, None),
                ScanKind::Limit { .. } => (NodeKind::Limit, None),
                _ => (NodeKind::OtherScan, None),
            },
            Id::Expr(expr) => match &tree[expr].kind {
                ExprKind::Literal(_) => (NodeKind::Literal, None),
                ExprKind::Column(column) | ExprKind::Computed { column, .. } => (
                    NodeKind::Column,
                    tree[*column].name.as_deref().map(str::to_owned),
                ),
                ExprKind::Call(call) => named(NodeKind::Call, &call.name),
                ExprKind::And => named(NodeKind::Operator, &"AND"),
                ExprKind::Or => named(NodeKind::Operator, &"OR"),
                ExprKind::Not => named(NodeKind::Operator, &"NOT"),
                ExprKind::Compare(comparison) => named(NodeKind::Operator, &comparison.symbol()),
                ExprKind::Arithmetic(operator) => named(NodeKind::Operator, &operator.symbol()),
                ExprKind::Cast(tree::CastKind::Implicit) => (NodeKind::ImplicitCast, None),
                ExprKind::Cast(_) => (NodeKind::Cast, None),
                ExprKind::Subquery(_) => (NodeKind::Subquery, None),
                ExprKind::Between { negated, .. } => operator(*negated, "BETWEEN", "NOT BETWEEN"),
                ExprKind::InList { negated } => operator(*negated, "IN", "NOT IN"),
                ExprKind::Like { negated } => operator(*negated, "LIKE", "NOT LIKE"),
                ExprKind::IsNull { negated } => operator(*negated, "IS NULL", "IS NOT NULL"),
                ExprKind::Negate => named(NodeKind::Operator, &"-"),
                ExprKind::Case | ExprKind::SimpleCase | ExprKind::If => (NodeKind::Case, None),
                ExprKind::Lambda(_) => (NodeKind::Lambda, None),
                ExprKind::Parameter => (NodeKind::Parameter, None),
                _ => (NodeKind::OtherExpr, None),
            },
        }
    }

    /// The bytes of the text that it comes from.
    pub fn range(self) -> Range<usize> {
        let Resolved {
            tree, range, map, ..
        } = self.owner;
        let range = match self.id {
            Id::Statement => *range,
            Id::Scan(scan) => tree[scan].span + range.start(),
            Id::Expr(expr) => tree[expr].span + range.start(),
        };
        map.to_source(range).into()
    }

    /// An expression's type, if it is known.
    pub fn ty(self) -> Option<String> {
        let Id::Expr(expr) = self.id else { return None };
        type_name(&self.owner.tree[expr].ty)
    }

    /// The column that a [`NodeKind::Column`] reads.
    pub fn column(self) -> Option<Column> {
        let Id::Expr(expr) = self.id else { return None };
        Some(self.owner.column(
            self.owner.tree[expr].as_column()?,
            &mut Lineage::new(&self.owner.tree),
        ))
    }

    /// The columns that a scan hands on, if they are all known.
    pub fn columns(self) -> Option<Vec<Column>> {
        let Id::Scan(scan) = self.id else { return None };
        self.owner.columns_of(scan)
    }

    /// The expressions that it evaluates, then the scans that it reads.
    pub fn children(self) -> Vec<Node<'a>> {
        let tree = &self.owner.tree;
        let (exprs, scans): (Vec<ExprId>, Vec<ScanId>) = match self.id {
            Id::Statement => {
                let statement = &tree.statement;
                (
                    [statement.other_exprs.clone(), statement.kind.exprs()].concat(),
                    Vec::from_iter(statement.kind.root()),
                )
            }
            Id::Scan(scan) => (tree[scan].exprs(tree), tree[scan].inputs(tree).to_vec()),
            Id::Expr(expr) => (
                tree[expr].children().to_vec(),
                Vec::from_iter(tree[expr].as_subquery().map(|it| it.scan)),
            ),
        };
        let ids = exprs
            .into_iter()
            .map(Id::Expr)
            .chain(scans.into_iter().map(Id::Scan));
        ids.map(|id| Node { id, ..self }).collect()
    }

    /// Itself and all below it, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().into_iter().rev());
            Some(node)
        })
    }
}
