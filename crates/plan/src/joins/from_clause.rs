//! The relations of each `FROM` clause that has a join, and which of them a column comes from.

use std::ops::Range;

use semantics::tree::*;
use smallvec::SmallVec;

#[derive(Debug, Default)]
pub struct FromClauses {
    pub all: Vec<FromClause>,
    makers: Makers,
}

#[derive(Debug)]
pub struct FromClause {
    /// The last join.
    pub root: ScanId,
    /// The condition of the `WHERE`.
    pub filter: Option<ExprId>,
    /// What is joined, in written order. None is a join.
    pub relations: Vec<ScanId>,
    /// Each after those below it.
    pub links: Vec<Link>,
}

/// A join, with the relations on each side.
#[derive(Debug)]
pub struct Link {
    pub scan: ScanId,
    pub left: Range<usize>,
    pub right: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Relation(usize),
    /// An enclosing query, or a variable.
    Outside,
    /// It cannot be pinned to one relation.
    Unknown,
}

impl Link {
    pub fn join<'a>(&self, tree: &'a Tree) -> &'a Join {
        as_join(tree, self.scan).expect("a link is made from a join")
    }

    pub fn relations(&self) -> Range<usize> {
        self.left.start..self.right.end
    }
}

fn as_join(tree: &Tree, scan: ScanId) -> Option<&Join> {
    match &tree[scan].kind {
        ScanKind::Join(join) => Some(join),
        _ => None,
    }
}

impl FromClauses {
    pub fn new(tree: &Tree) -> FromClauses {
        if !tree.scans().any(|(id, _)| as_join(tree, id).is_some()) {
            return FromClauses::default();
        }
        let mut filters = vec![None; tree.scans().len()];
        let mut is_root = vec![false; tree.scans().len()];
        for (id, scan) in tree.scans() {
            match &scan.kind {
                ScanKind::Filter { input, predicate } => filters[input.index()] = Some(*predicate),
                ScanKind::Join(join) => {
                    (is_root[join.left.index()], is_root[join.right.index()]) = (false, false);
                    is_root[id.index()] = true;
                }
                _ => {}
            }
        }
        if let StatementKind::Merge { rows, .. } = tree.statement.kind {
            is_root[rows.index()] = false;
        }
        let roots = tree
            .scans()
            .map(|(id, _)| id)
            .filter(|id| is_root[id.index()]);
        FromClauses {
            all: roots
                .map(|root| FromClause::new(tree, root, filters[root.index()]))
                .collect(),
            makers: Makers::new(tree),
        }
    }

    /// The scan that makes a column, if that is known.
    pub fn maker(&self, tree: &Tree, column: ColumnId) -> Option<ScanId> {
        self.makers.of(tree, column)
    }

    pub fn place(&self, tree: &Tree, clause: &FromClause, column: ColumnId) -> Place {
        let column = self.unmerged(tree, column);
        match self.maker(tree, column) {
            None if tree[column].origin == Origin::Variable => Place::Outside,
            Some(maker) if !tree[clause.root].span.contains_range(tree[maker].span) => {
                Place::Outside
            }
            Some(maker) if as_join(tree, maker).is_none() => {
                Place::Relation(clause.relation_with(maker))
            }
            _ => Place::Unknown,
        }
    }

    /// For a column that `USING` merges, the one that gives it its value.
    pub fn unmerged(&self, tree: &Tree, mut column: ColumnId) -> ColumnId {
        loop {
            let Some(value) = tree.value(column) else {
                return column;
            };
            let join = self
                .maker(tree, column)
                .and_then(|maker| as_join(tree, maker));
            let Some(join) = join.filter(|it| it.kind != JoinKind::Full) else {
                return column;
            };
            let mut sides = tree
                .descendants(value)
                .filter_map(|(_, expr)| expr.as_column());
            match if join.kind == JoinKind::Right {
                sides.last()
            } else {
                sides.next()
            } {
                Some(side) => column = side,
                None => return column,
            }
        }
    }

    /// Where the columns come from that an expression and its subqueries read.
    pub fn places(
        &self,
        tree: &Tree,
        clause: &FromClause,
        root: ExprId,
    ) -> impl Iterator<Item = Place> {
        let columns = tree.descendants(root).flat_map(|(_, expr)| {
            expr.as_column().into_iter().chain(
                expr.as_subquery()
                    .into_iter()
                    .flat_map(|it| &it.outer_columns)
                    .copied(),
            )
        });
        columns.map(move |column| self.place(tree, clause, column))
    }
}

impl FromClause {
    fn new(tree: &Tree, root: ScanId, filter: Option<ExprId>) -> FromClause {
        let mut relations = Vec::new();
        let mut joins = Vec::new();
        let mut pending = vec![root];
        while let Some(scan) = pending.pop() {
            match as_join(tree, scan) {
                Some(join) => {
                    joins.push((scan, join, relations.len()));
                    pending.extend([join.right, join.left]);
                }
                None => relations.push(scan),
            }
        }
        joins.sort_unstable_by_key(|(scan, ..)| *scan);
        let up_to = |scan: ScanId| relations.partition_point(|relation| *relation <= scan);
        let link = |&(scan, join, start): &(ScanId, &Join, usize)| Link {
            scan,
            left: start..up_to(join.left),
            right: up_to(join.left)..up_to(join.right),
        };
        FromClause {
            root,
            filter,
            links: joins.iter().map(link).collect(),
            relations,
        }
    }

    /// The relation that a scan inside this clause is, or is part of.
    pub fn relation_with(&self, scan: ScanId) -> usize {
        self.relations
            .partition_point(|relation| *relation < scan)
            .min(self.relations.len() - 1)
    }

    pub fn link(&self, scan: ScanId) -> Option<&Link> {
        self.links
            .binary_search_by_key(&scan, |link| link.scan)
            .ok()
            .map(|index| &self.links[index])
    }
}

/// The terms of a condition's `AND`s, at any depth of brackets.
pub fn conjuncts(tree: &Tree, condition: ExprId) -> impl Iterator<Item = ExprId> {
    let mut pending: SmallVec<[ExprId; 8]> = smallvec::smallvec![condition];
    std::iter::from_fn(move || {
        loop {
            let id = pending.pop()?;
            match tree[id].kind {
                ExprKind::And => pending.extend(tree[id].operands.iter().rev().copied()),
                _ => return Some(id),
            }
        }
    })
}
