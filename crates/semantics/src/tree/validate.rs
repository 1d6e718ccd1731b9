//! Checks that a resolved tree is well formed.

use rustc_hash::FxHashSet;

use super::{ColumnId, ExprId, ExprKind, Origin, ScanId, ScanKind, Special, Tree, with_stack};

type Columns = FxHashSet<ColumnId>;

impl Tree {
    /// Says what is wrong, if a column is read or handed on where no scan provides it.
    ///
    /// It holds for every statement without errors.
    pub fn validate(&self) -> Result<(), String> {
        let mut visible = Columns::default();
        self.statement
            .other_exprs
            .iter()
            .try_for_each(|expr| self.validate_expr(*expr, &visible))?;
        if let Some(root) = self.statement.kind.root() {
            self.validate_scan(root, &visible)?;
            visible.extend(&self[root].columns);
        }
        self.statement
            .kind
            .exprs()
            .into_iter()
            .try_for_each(|expr| self.validate_expr(expr, &visible))
    }

    fn validate_scan(&self, id: ScanId, outer: &Columns) -> Result<(), String> {
        let scan = &self[id];
        let is_lateral = matches!(&scan.kind, ScanKind::Join(join) if join.is_lateral);
        let mut visible = outer.clone();
        for input in scan.inputs(self) {
            with_stack(|| self.validate_scan(input, if is_lateral { &visible } else { outer }))?;
            visible.extend(&self[input].columns);
        }
        if let ScanKind::Aggregate(aggregate) = &scan.kind {
            // `GROUPING` reads the keys.
            visible.extend(&aggregate.keys);
        }
        scan.exprs(self)
            .into_iter()
            .try_for_each(|expr| self.validate_expr(expr, &visible))?;

        let made: &[ColumnId] = match &scan.kind {
            ScanKind::Project { computed: made, .. }
            | ScanKind::Window {
                functions: made, ..
            } => made,
            ScanKind::Join(join) => &join.using,
            ScanKind::Aggregate(aggregate) => &aggregate.aggregates,
            ScanKind::Filter { .. } | ScanKind::Distinct { .. } | ScanKind::With { .. } => &[],
            ScanKind::Sample { .. } | ScanKind::Order { .. } | ScanKind::Limit { .. } => &[],
            _ => &scan.columns,
        };
        visible.extend(made);
        scan.columns
            .iter()
            .try_for_each(|column| self.validate_column(*column, &visible))
    }

    fn validate_expr(&self, root: ExprId, visible: &Columns) -> Result<(), String> {
        for (_, expr) in self.descendants(root) {
            match &expr.kind {
                ExprKind::Column(column) | ExprKind::Computed { column, .. } => {
                    self.validate_column(*column, visible)?
                }
                ExprKind::Subquery(subquery) => {
                    subquery
                        .outer_columns
                        .iter()
                        .try_for_each(|column| self.validate_column(*column, visible))?;
                    self.validate_scan(
                        subquery.scan,
                        &subquery.outer_columns.iter().copied().collect(),
                    )?;
                }
                ExprKind::Special(Special::Grouping)
                    if expr
                        .operands
                        .iter()
                        .any(|it| self[*it].as_column().is_none()) =>
                {
                    return Err("GROUPING reads something other than a column".into());
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn validate_column(&self, column: ColumnId, visible: &Columns) -> Result<(), String> {
        if visible.contains(&column)
            || matches!(self[column].origin, Origin::Variable | Origin::Unknown(_))
        {
            return Ok(());
        }
        Err(format!("{} is not in scope", self.column_label(column)))
    }
}
