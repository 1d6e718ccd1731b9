//! The parts of each kind of node, by their role. Asked of a node of another kind, each gives nothing.

use semantics::tree::{self, ColumnId, ExprId, ExprKind, Lineage, RowCount, ScanKind};

use super::{Column, Id, Node};
use crate::build::JoinKind;

/// The value of a literal. [`Node::ty`] gives its type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constant {
    /// `NULL`
    Null,
    /// `TRUE` or `FALSE`.
    Boolean(bool),
    /// A whole number, or an interval in months or milliseconds.
    Integer(i64),
    /// A string, any other number as written, the digits of a binary string, or the text after a type's name.
    Text(String),
}

/// A key that rows are sorted by.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Order<'a> {
    /// What is compared.
    pub key: Node<'a>,
    /// `DESC`
    pub is_descending: bool,
    /// `NULLS FIRST`
    pub nulls_first: bool,
}

/// How an expression uses the rows of its subquery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SubqueryKind {
    /// As one value.
    Scalar,
    /// `EXISTS`
    Exists,
    /// `IN`
    In,
    /// `NOT IN`
    NotIn,
    /// A comparison with `ANY` or `ALL`, `UNIQUE` or `MATCH`.
    Other,
}

impl<'a> Node<'a> {
    fn scan(self) -> Option<&'a ScanKind> {
        let Id::Scan(scan) = self.id else { return None };
        Some(&self.owner.tree[scan].kind)
    }

    fn expr(self) -> Option<&'a tree::Expr> {
        let Id::Expr(expr) = self.id else { return None };
        Some(&self.owner.tree[expr])
    }

    fn call(self) -> Option<&'a tree::Call> {
        self.expr()?.as_call()
    }

    fn node(self, expr: ExprId) -> Node<'a> {
        Node {
            id: Id::Expr(expr),
            ..self
        }
    }

    fn nodes(self, exprs: &[ExprId]) -> Vec<Node<'a>> {
        exprs.iter().map(|expr| self.node(*expr)).collect()
    }

    fn described(self, columns: &[ColumnId]) -> Vec<Column> {
        let mut lineage = Lineage::new(&self.owner.tree);
        columns
            .iter()
            .map(|it| self.owner.column(*it, &mut lineage))
            .collect()
    }

    /// The scans that it reads. A join has its left side, then its right.
    ///
    /// ```
    /// use sql_lsp::{Constant, NodeKind, Schema, Sql, build::JoinKind};
    ///
    /// let sql = Sql::parse("SELECT 1 FROM tpch.tiny.nation n LEFT JOIN tpch.tiny.region r ON r.name = 'ASIA'");
    /// let resolved = &Schema::new().resolve(&sql)[0];
    /// let join = resolved.root().descendants().find(|node| node.kind() == NodeKind::Join).unwrap();
    /// assert_eq!(join.join_kind(), Some(JoinKind::Left));
    /// assert_eq!(join.inputs()[1].name().unwrap(), "tpch.tiny.region");
    /// let constant = join.condition().unwrap().descendants().find_map(|node| node.constant());
    /// assert_eq!(constant, Some(Constant::Text("ASIA".into())));
    /// ```
    pub fn inputs(self) -> Vec<Node<'a>> {
        let mut children = self.children();
        children.retain(|child| child.scan().is_some());
        children
    }

    /// The operands of an operator or a cast, or the arguments of a call in its signature's order.
    pub fn operands(self) -> Vec<Node<'a>> {
        self.nodes(self.expr().map_or(&[], |it| &it.operands))
    }

    /// The condition of a filter, of a join, or of an aggregate call's `FILTER`.
    pub fn condition(self) -> Option<Node<'a>> {
        let condition = match self.scan() {
            Some(ScanKind::Filter { predicate, .. }) => *predicate,
            Some(ScanKind::Join(join)) => join.condition?,
            _ => self.call()?.filter?,
        };
        Some(self.node(condition))
    }

    /// The kind of a join. A cross join is an inner one with no [condition](Node::condition).
    pub fn join_kind(self) -> Option<JoinKind> {
        let ScanKind::Join(join) = self.scan()? else {
            return None;
        };
        Some(match join.kind {
            tree::JoinKind::Comma | tree::JoinKind::Cross | tree::JoinKind::Inner => {
                JoinKind::Inner
            }
            tree::JoinKind::Left => JoinKind::Left,
            tree::JoinKind::Right => JoinKind::Right,
            tree::JoinKind::Full => JoinKind::Full,
        })
    }

    /// Whether the right side of a join sees the columns of the left.
    pub fn is_lateral(self) -> bool {
        matches!(self.scan(), Some(ScanKind::Join(join)) if join.is_lateral)
    }

    /// The columns that a projection, an aggregation or a window computes, each with its expression. Grouping keys
    /// come before aggregates.
    pub fn computed(self) -> Vec<(Column, Node<'a>)> {
        let mut columns = match self.scan() {
            Some(ScanKind::Project { computed, .. }) => computed.clone(),
            Some(ScanKind::Window { functions, .. }) => functions.clone(),
            Some(ScanKind::Aggregate(it)) => [&it.keys[..], &it.aggregates].concat(),
            _ => Vec::new(),
        };
        let tree = &self.owner.tree;
        columns.retain(|column| tree.value(*column).is_some());
        let values = columns.iter().filter_map(|column| tree.value(*column));
        self.described(&columns)
            .into_iter()
            .zip(values.map(|it| self.node(it)))
            .collect()
    }

    /// The sets of keys that an aggregation groups by. A plain `GROUP BY` has one, and a global aggregate an empty one.
    pub fn grouping_sets(self) -> Vec<Vec<Column>> {
        let Some(ScanKind::Aggregate(aggregate)) = self.scan() else {
            return Vec::new();
        };
        aggregate
            .grouping_sets
            .iter()
            .map(|set| self.described(set))
            .collect()
    }

    /// The keys of an `ORDER BY`: a query's, a window call's, or the one inside an aggregate call.
    pub fn order_by(self) -> Vec<Order<'a>> {
        let keys = match (self.scan(), self.call()) {
            (Some(ScanKind::Order { keys, .. }), _) => keys,
            (_, Some(call)) => call
                .window
                .as_ref()
                .map_or(&call.order_by, |it| &it.order_by),
            _ => return Vec::new(),
        };
        let order = |key: &tree::SortKey| Order {
            key: self.node(key.expr),
            is_descending: key.is_descending,
            nulls_first: key.nulls_first,
        };
        keys.iter().map(order).collect()
    }

    /// The keys of a window call's `PARTITION BY`. `None` if it is not a call with `OVER`.
    pub fn partition_by(self) -> Option<Vec<Node<'a>>> {
        Some(self.nodes(&self.call()?.window.as_ref()?.partition_by))
    }

    /// The most rows that a limit lets through, if that is a constant.
    pub fn limit(self) -> Option<i64> {
        match self.scan()? {
            ScanKind::Limit {
                count: Some(RowCount::Fixed(rows)),
                ..
            } => Some(*rows),
            _ => None,
        }
    }

    /// The rows that a limit skips, if that is a constant.
    pub fn offset(self) -> Option<i64> {
        match self.scan()? {
            ScanKind::Limit {
                offset: Some(RowCount::Fixed(rows)),
                ..
            } => Some(*rows),
            _ => None,
        }
    }

    /// Whether a set operation or an aggregate call drops duplicates.
    pub fn is_distinct(self) -> bool {
        match self.scan() {
            Some(
                ScanKind::SetOperation { is_distinct, .. }
                | ScanKind::Recursive { is_distinct, .. },
            ) => *is_distinct,
            _ => self.call().is_some_and(|call| call.is_distinct),
        }
    }

    /// The query that a reference to a `WITH` query reads.
    pub fn definition(self) -> Option<Node<'a>> {
        let ScanKind::CteReference(cte) = self.scan()? else {
            return None;
        };
        Some(Node {
            id: Id::Scan(self.owner.tree[*cte].scan),
            ..self
        })
    }

    /// The value of a literal.
    pub fn constant(self) -> Option<Constant> {
        use tree::Literal::*;
        let ExprKind::Literal(literal) = &self.expr()?.kind else {
            return None;
        };
        Some(match literal {
            Null => Constant::Null,
            Boolean(truth) => Constant::Boolean(*truth),
            Integer(number) | Interval(number) => Constant::Integer(*number),
            Number(text) | String(text) | Binary(text) | Typed(text) => {
                Constant::Text(text.to_string())
            }
        })
    }

    /// Whether it is a `TRY_CAST`, which gives NULL where a cast fails.
    pub fn is_try_cast(self) -> bool {
        self.expr()
            .is_some_and(|it| it.kind == ExprKind::Cast(tree::CastKind::Try))
    }

    /// The parameters of a lambda.
    pub fn parameters(self) -> Vec<Column> {
        match self.expr().map(|it| &it.kind) {
            Some(ExprKind::Lambda(parameters)) => self.described(parameters),
            _ => Vec::new(),
        }
    }

    /// How a subquery is used.
    pub fn subquery_kind(self) -> Option<SubqueryKind> {
        Some(match self.expr()?.as_subquery()?.kind {
            tree::SubqueryKind::Scalar => SubqueryKind::Scalar,
            tree::SubqueryKind::Exists => SubqueryKind::Exists,
            tree::SubqueryKind::In { negated: false } => SubqueryKind::In,
            tree::SubqueryKind::In { negated: true } => SubqueryKind::NotIn,
            _ => SubqueryKind::Other,
        })
    }

    /// The columns of enclosing queries that a subquery uses.
    pub fn outer_columns(self) -> Vec<Column> {
        let subquery = self.expr().and_then(tree::Expr::as_subquery);
        self.described(subquery.map_or(&[], |it| &it.outer_columns))
    }
}
