//! Fingerprints of how a statement computes its rows and each column. Layout, comments and aliases are not in them.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use catalog::{Name, TableName};
use rustc_hash::FxHashMap;
use semantics::tree::{
    CastKind, ColumnId, ExprId, ExprKind, Origin, ScanId, ScanKind, SortKey, StatementKind, Tree,
    with_stack,
};

use crate::site::Site;

/// Each set has an entry for each statement and variant that fills the table.
#[derive(Default)]
pub(super) struct Logic {
    pub rows: BTreeSet<u64>,
    pub columns: BTreeMap<Name, BTreeSet<u64>>,
    /// Of the rendered SQL, and of the tags that left holes in it.
    pub texts: BTreeSet<u64>,
    pub holes: BTreeSet<u64>,
    pub has_errors: bool,
    pub is_created: bool,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Logic {
    /// `None` for a statement that fills no table.
    pub fn of(site: &Site<'_>) -> Option<(TableName, Logic)> {
        let tree = site.tree();
        let kind = &tree.statement.kind;
        let created = site.created().map(|(name, _)| name);
        let mut logic = Logic {
            is_created: created.is_some(),
            ..Logic::default()
        };
        let table = created
            .or_else(|| Some(kind.target()?.name.clone()))
            .filter(|_| !tree.statement.is_wrapped)?;
        let Some(root) = kind.root() else {
            return Some((table, logic));
        };
        let mut prints = Fingerprints {
            site,
            tree,
            columns: FxHashMap::default(),
            rows: FxHashMap::default(),
        };
        let mut unnamed = prints.exprs(&kind.exprs());
        for (index, column) in tree
            .output()
            .iter()
            .flat_map(|query| tree[*query].columns.iter().enumerate())
        {
            let name = match kind {
                StatementKind::Insert { columns, .. } => columns.get(index).cloned(),
                _ => tree[*column]
                    .name
                    .as_ref()
                    .map(|it| it.to_lowercase().into()),
            };
            match name {
                Some(name) => {
                    _ = logic
                        .columns
                        .entry(name)
                        .or_default()
                        .insert(prints.column(*column))
                }
                None => unnamed.push(prints.column(*column)),
            }
        }
        logic.rows.insert(hash((prints.rows(root), unnamed)));

        let rendered = site.statement.variant(site.db).rendered;
        let source = site.file().text(site.db);
        let tags = rendered
            .holes
            .iter()
            .map(|hole| &source[rendered.map.to_source(hole.range)]);
        let holes = hash(tags.flat_map(str::split_whitespace).collect::<String>());
        logic.holes.insert(holes);
        logic
            .texts
            .insert(hash((site.statement.text(site.db), holes)));
        logic.has_errors = site.statement.is_broken(site.db) || site.analysis.has_errors();
        Some((table, logic))
    }

    pub fn merge(&mut self, other: Logic) {
        self.rows.extend(other.rows);
        for (name, prints) in other.columns {
            self.columns.entry(name).or_default().extend(prints);
        }
        self.texts.extend(other.texts);
        self.holes.extend(other.holes);
        self.has_errors |= other.has_errors;
        self.is_created |= other.is_created;
    }
}

struct Fingerprints<'a, 'db> {
    site: &'a Site<'db>,
    tree: &'a Tree,
    columns: FxHashMap<ColumnId, u64>,
    rows: FxHashMap<ScanId, u64>,
}

impl Fingerprints<'_, '_> {
    /// How many scans before this one read the same table or CTE. It tells the two sides of a self-join apart.
    fn rank(&self, id: ScanId) -> usize {
        let is_same = |other: &ScanKind| match (&self.tree[id].kind, other) {
            (ScanKind::Table(one), ScanKind::Table(other)) => one.name == other.name,
            (ScanKind::CteReference(one), ScanKind::CteReference(other)) => one == other,
            _ => false,
        };
        self.tree
            .scans()
            .take(id.index())
            .filter(|(_, scan)| is_same(&scan.kind))
            .count()
    }

    fn column(&mut self, id: ColumnId) -> u64 {
        if let Some(known) = self.columns.get(&id) {
            return *known;
        }
        // A recursive CTE comes back here.
        self.columns.insert(id, 0);
        let tree = self.tree;
        let name = tree[id].name.as_ref().map(|it| it.to_lowercase());
        let print = with_stack(|| match &tree[id].origin {
            Origin::Table { scan, .. } | Origin::Unknown(Some(scan)) => hash((
                name,
                tree.open_table(*scan).map(|it| &it.name),
                self.rank(*scan),
            )),
            Origin::Unknown(None) | Origin::Variable => hash(name),
            Origin::Expr(expr) => self.expr(*expr),
            Origin::Derived(exprs) => {
                let place = tree
                    .scans()
                    .find_map(|(_, scan)| scan.columns.iter().position(|it| *it == id));
                hash((self.exprs(exprs), place))
            }
            Origin::Columns(columns) => {
                let reference = tree.scans().find(|(_, scan)| {
                    matches!(scan.kind, ScanKind::CteReference(_)) && scan.columns.contains(&id)
                });
                match (
                    &self.each_column(columns)[..],
                    reference.map_or(0, |(scan, _)| self.rank(scan)),
                ) {
                    (&[only], 0) => only,
                    several => hash(several),
                }
            }
        });
        self.columns.insert(id, print);
        print
    }

    fn each_column(&mut self, columns: &[ColumnId]) -> Vec<u64> {
        columns.iter().map(|it| self.column(*it)).collect()
    }

    fn exprs(&mut self, exprs: &[ExprId]) -> Vec<u64> {
        exprs.iter().map(|it| self.expr(*it)).collect()
    }

    fn expr(&mut self, id: ExprId) -> u64 {
        let expr = &self.tree[id];
        let own = match &expr.kind {
            ExprKind::Cast(CastKind::Implicit) => return self.expr(expr.operands[0]),
            ExprKind::Column(column) | ExprKind::Computed { column, .. } => {
                return self.column(*column);
            }
            ExprKind::Cast(_) | ExprKind::Literal(_) => hash((&expr.kind, &expr.ty)),
            ExprKind::Lambda(parameters) => hash(parameters.len()),
            ExprKind::Call(call) => {
                let window = call.window.as_ref().map(|window| {
                    let frame = window
                        .frame
                        .as_ref()
                        .map(|it| (it.unit, discriminant(&it.start), discriminant(&it.end)));
                    (
                        window.partition_by.len(),
                        directions(&window.order_by),
                        frame,
                    )
                });
                hash((
                    &call.name,
                    call.is_distinct,
                    call.ignores_nulls,
                    call.filter.is_some(),
                    directions(&call.order_by),
                    window,
                ))
            }
            ExprKind::Subquery(subquery) => hash((
                subquery.kind,
                self.rows(subquery.scan),
                self.each_column(&self.tree[subquery.scan].columns),
            )),
            ExprKind::Unknown => hash(
                self.site
                    .text(expr.span)
                    .split_whitespace()
                    .collect::<String>(),
            ),
            kind => hash(kind),
        };
        with_stack(|| hash((own, self.exprs(&expr.children()))))
    }

    /// Of what decides which rows a scan has.
    fn rows(&mut self, id: ScanId) -> u64 {
        if let Some(known) = self.rows.get(&id) {
            return *known;
        }
        self.rows.insert(id, 0);
        let print = with_stack(|| self.rows_afresh(id));
        self.rows.insert(id, print);
        print
    }

    fn rows_afresh(&mut self, id: ScanId) -> u64 {
        let tree = self.tree;
        let scan = &tree[id];
        let own = match &scan.kind {
            ScanKind::Project { input, .. }
            | ScanKind::Window { input, .. }
            | ScanKind::With { body: input, .. } => return self.rows(*input),
            ScanKind::CteReference(cte) => return self.rows(tree[*cte].scan),
            ScanKind::Aggregate(aggregate) => {
                let sorted = |set: &Vec<ColumnId>| {
                    self.each_column(set).into_iter().collect::<BTreeSet<_>>()
                };
                let sets: Vec<_> = aggregate.grouping_sets.iter().map(sorted).collect();
                return hash((sets, self.rows(aggregate.input)));
            }
            ScanKind::Table(table) => hash(&table.name),
            ScanKind::Join(join) => hash(join.kind as u8),
            ScanKind::Order { keys, .. } => hash(directions(keys)),
            ScanKind::Limit {
                offset,
                count,
                with_ties,
                ..
            } => hash(format!("{offset:?}{count:?}{with_ties}")),
            ScanKind::SetOperation {
                operator,
                is_distinct: false,
                ..
            } if *operator == semantics::tree::SetOperator::Union => 0,
            ScanKind::SetOperation {
                operator,
                is_distinct,
                ..
            } => hash((
                *operator as u8,
                is_distinct,
                self.each_column(&scan.columns),
            )),
            ScanKind::Distinct { .. } => hash(self.each_column(&scan.columns)),
            // The tree does not hold all the options of these.
            ScanKind::MatchRecognize { .. }
            | ScanKind::Pivot { .. }
            | ScanKind::TableFunction { .. }
            | ScanKind::JsonTable { .. } => hash(
                self.site
                    .text(scan.span)
                    .split_whitespace()
                    .collect::<String>(),
            ),
            _ => 0,
        };
        let inputs: Vec<u64> = scan
            .inputs(tree)
            .into_iter()
            .map(|it| self.rows(it))
            .collect();
        hash((
            discriminant(&scan.kind),
            own,
            inputs,
            self.exprs(&scan.exprs(tree)),
        ))
    }
}

fn directions(keys: &[SortKey]) -> Vec<(bool, bool)> {
    keys.iter()
        .map(|key| (key.is_descending, key.nulls_first))
        .collect()
}
