//! Prints a resolved tree, a node a line.

use std::fmt::{self, Write};

use super::*;

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer { tree: self, out: f }.statement()
    }
}

impl Tree {
    pub(super) fn column_label(&self, column: ColumnId) -> String {
        format!(
            "{}#{}",
            self[column].name.as_deref().unwrap_or(""),
            column.0
        )
    }

    fn column_labels(&self, columns: &[ColumnId]) -> String {
        columns
            .iter()
            .map(|column| self.column_label(*column))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

struct Printer<'a> {
    tree: &'a Tree,
    out: &'a mut dyn Write,
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, text: impl fmt::Display) -> fmt::Result {
        (0..depth).try_for_each(|_| self.out.write_str("  "))?;
        writeln!(self.out, "{text}")
    }

    fn statement(&mut self) -> fmt::Result {
        let statement = &self.tree.statement;
        let title = match &statement.kind {
            StatementKind::Query(_) => "Query".to_owned(),
            StatementKind::Insert {
                target, columns, ..
            } => format!("Insert {} ({})", target.name, columns.join(", ")),
            StatementKind::Delete { target, .. } => format!("Delete {}", target.name),
            StatementKind::Update { target, .. } => format!("Update {}", target.name),
            StatementKind::Merge { target, .. } => format!("Merge {}", target.name),
            StatementKind::Create { target, .. } => format!("Create {}", target.name),
            StatementKind::Alter { target } => format!("Alter {}", target.name),
            StatementKind::Execute {
                target, procedure, ..
            } => format!("Execute {procedure} on {}", target.name),
            StatementKind::Other => "Statement".to_owned(),
        };
        self.line(0, title)?;
        match &statement.kind {
            StatementKind::Create { target, .. } | StatementKind::Alter { target } => {
                for column in target
                    .table
                    .iter()
                    .flat_map(|table| table.visible_columns())
                {
                    self.line(
                        1,
                        format_args!(
                            "{}: {}",
                            column.name,
                            type_label(&column.ty, column.is_nullable)
                        ),
                    )?;
                }
            }
            StatementKind::Update { assignments, .. } => self.assignments(assignments, 1)?,
            StatementKind::Merge { cases, .. } => {
                for case in cases {
                    self.line(1, format_args!("When {:?}", case.action))?;
                    case.condition
                        .iter()
                        .try_for_each(|condition| self.expr("", *condition, 2))?;
                    self.assignments(&case.assignments, 2)?;
                }
            }
            _ => {}
        }
        statement
            .other_exprs
            .iter()
            .try_for_each(|expr| self.expr("", *expr, 1))?;
        statement
            .kind
            .root()
            .iter()
            .try_for_each(|root| self.scan(*root, 1))
    }

    fn assignments(&mut self, assignments: &[Assignment], depth: usize) -> fmt::Result {
        assignments
            .iter()
            .try_for_each(|it| self.expr(&format!("{} := ", it.column), it.value, depth))
    }

    fn scan(&mut self, id: ScanId, depth: usize) -> fmt::Result {
        let tree = self.tree;
        let scan = &self.tree[id];
        let more = if scan.is_open {
            ["…", ", …"][usize::from(!scan.columns.is_empty())]
        } else {
            ""
        };
        self.line(
            depth,
            format_args!(
                "{} [{}{more}]",
                self.scan_title(scan),
                tree.column_labels(&scan.columns)
            ),
        )?;
        let defined = match &scan.kind {
            ScanKind::Project {
                computed: columns, ..
            }
            | ScanKind::Window {
                functions: columns, ..
            } => columns.clone(),
            ScanKind::Aggregate(aggregate) => [&aggregate.keys[..], &aggregate.aggregates].concat(),
            ScanKind::Join(join) => join.using.clone(),
            _ => Vec::new(),
        };
        let mut defined = defined
            .into_iter()
            .filter_map(|column| Some((column, tree.value(column)?)))
            .peekable();
        for expr in scan.exprs(tree) {
            let column = defined.next_if(|(_, value)| *value == expr);
            let prefix = column.map(|(column, _)| format!("{} := ", tree.column_label(column)));
            self.expr(&prefix.unwrap_or_default(), expr, depth + 1)?;
        }
        scan.inputs(tree)
            .into_iter()
            .try_for_each(|input| with_stack(|| self.scan(input, depth + 1)))
    }

    fn scan_title(&self, scan: &Scan) -> String {
        let tree = self.tree;
        let quantifier = |is_distinct: bool| if is_distinct { "distinct" } else { "all" };
        match &scan.kind {
            ScanKind::SingleRow => "SingleRow".into(),
            ScanKind::Table(table) => format!("Table {}", table.name),
            ScanKind::Values { .. } => "Values".into(),
            ScanKind::Filter { .. } => "Filter".into(),
            ScanKind::Project { .. } => "Project".into(),
            ScanKind::Join(join) => format!(
                "{:?}Join{}",
                join.kind,
                if join.is_lateral { " lateral" } else { "" }
            ),
            ScanKind::Aggregate(aggregate) => {
                let sets = aggregate
                    .grouping_sets
                    .iter()
                    .map(|set| format!(" ({})", tree.column_labels(set)));
                format!("Aggregate by{}", sets.collect::<String>())
            }
            ScanKind::Window { .. } => "Window".into(),
            ScanKind::Distinct { .. } => "Distinct".into(),
            ScanKind::SetOperation {
                operator,
                is_distinct,
                ..
            } => {
                format!("{operator:?} {}", quantifier(*is_distinct))
            }
            ScanKind::With { ctes, .. } => {
                format!(
                    "With {}",
                    ctes.iter()
                        .map(|cte| tree[*cte].name.as_str())
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            ScanKind::CteReference(cte) => format!("Cte {}", tree[*cte].name),
            ScanKind::Recursive { is_distinct, .. } => {
                format!("Recursive {}", quantifier(*is_distinct))
            }
            ScanKind::RecursiveReference => "RecursiveReference".into(),
            ScanKind::Unnest { .. } => "Unnest".into(),
            ScanKind::Sample { is_bernoulli, .. } => {
                format!(
                    "Sample {}",
                    if *is_bernoulli { "bernoulli" } else { "system" }
                )
            }
            ScanKind::Order { keys, .. } => {
                let directions = keys
                    .iter()
                    .map(|key| if key.is_descending { "desc" } else { "asc" });
                format!("Order {}", directions.collect::<Vec<_>>().join(", "))
            }
            ScanKind::Limit {
                offset,
                count,
                with_ties,
                ..
            } => {
                let part = |label: &str, count: &Option<RowCount>| match count {
                    Some(RowCount::Fixed(rows)) => format!("{label} {rows}"),
                    Some(RowCount::Parameter) => format!("{label} ?"),
                    None => String::new(),
                };
                format!(
                    "Limit{}{}{}",
                    part("", count),
                    part(" offset", offset),
                    if *with_ties { " with ties" } else { "" }
                )
            }
            ScanKind::TableFunction { name, .. } => format!("TableFunction {}", name.join(".")),
            ScanKind::JsonTable { .. } => "JsonTable".into(),
            ScanKind::MatchRecognize { .. } => "MatchRecognize".into(),
            ScanKind::Pivot { .. } => "Pivot".into(),
            ScanKind::Nearest { .. } => "Nearest".into(),
            ScanKind::Unknown => "Unknown".into(),
        }
    }

    fn expr(&mut self, prefix: &str, id: ExprId, depth: usize) -> fmt::Result {
        let expr = &self.tree[id];
        self.line(
            depth,
            format_args!(
                "{prefix}{}: {}",
                self.expr_title(expr),
                type_label(&expr.ty, expr.is_nullable)
            ),
        )?;
        expr.children()
            .into_iter()
            .try_for_each(|child| with_stack(|| self.expr("", child, depth + 1)))?;
        expr.as_subquery()
            .iter()
            .try_for_each(|subquery| self.scan(subquery.scan, depth + 1))
    }

    fn expr_title(&self, expr: &Expr) -> String {
        let tree = self.tree;
        let not = |negated: &bool| if *negated { "Not" } else { "" };
        match &expr.kind {
            ExprKind::Literal(Literal::Null) => "NULL".into(),
            ExprKind::Literal(Literal::Boolean(value)) => value.to_string(),
            ExprKind::Literal(Literal::Integer(value) | Literal::Interval(value)) => {
                value.to_string()
            }
            ExprKind::Literal(Literal::Number(text) | Literal::Binary(text)) => text.to_string(),
            ExprKind::Literal(Literal::String(text) | Literal::Typed(text)) => {
                format!("'{}'", text.escape_debug())
            }
            ExprKind::Column(column) | ExprKind::Computed { column, .. } => {
                tree.column_label(*column)
            }
            ExprKind::Cast(kind) => format!("{kind:?}Cast"),
            ExprKind::Compare(comparison) => comparison.symbol().into(),
            ExprKind::Arithmetic(operator) => operator.symbol().into(),
            ExprKind::Between { negated, symmetric } => {
                format!(
                    "{}Between{}",
                    not(negated),
                    if *symmetric { "Symmetric" } else { "" }
                )
            }
            ExprKind::InList { negated } => format!("{}In", not(negated)),
            ExprKind::Like { negated } => format!("{}Like", not(negated)),
            ExprKind::IsNull { negated } => format!("Is{}Null", not(negated)),
            ExprKind::IsTruth { truth, negated } => {
                format!(
                    "Is{}{}",
                    not(negated),
                    truth.map_or("Unknown", |truth| if truth { "True" } else { "False" })
                )
            }
            ExprKind::Call(call) => {
                let types: Vec<_> = expr
                    .operands
                    .iter()
                    .map(|it| type_label(&tree[*it].ty, true))
                    .collect();
                let clauses = [
                    (call.is_distinct, " distinct"),
                    (call.filter.is_some(), " filter"),
                    (!call.order_by.is_empty(), " ordered"),
                    (call.window.is_some(), " over"),
                ];
                let clauses: String = clauses
                    .iter()
                    .filter(|(has, _)| *has)
                    .map(|(_, label)| *label)
                    .collect();
                format!("{}({}){clauses}", call.name, types.join(", "))
            }
            ExprKind::Field(index) => format!("Field {}", index + 1),
            ExprKind::Lambda(parameters) => format!("Lambda ({})", tree.column_labels(parameters)),
            ExprKind::Subquery(subquery) => {
                format!(
                    "Subquery {:?} using [{}]",
                    subquery.kind,
                    tree.column_labels(&subquery.outer_columns)
                )
            }
            ExprKind::Special(form) => format!("{form:?}"),
            plain => format!("{plain:?}"),
        }
    }
}

fn type_label(ty: &Type, is_nullable: bool) -> String {
    let name = if *ty == Type::Unknown {
        "?".to_owned()
    } else {
        ty.to_string()
    };
    if is_nullable {
        name
    } else {
        name + " not null"
    }
}
