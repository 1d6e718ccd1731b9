//! What to say about the name or expression under the cursor.

pub(crate) mod table;

use catalog::{FunctionKind, Type};
use semantics::tree::*;
use semantics::{Db, SourceFile};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::bindings::passed_on;
use crate::functions::{description, is_compiled_string, overloads, plain_type};
use crate::markdown::{aligned, block, code, one_line, prose};
use crate::site::{Site, expr_at, token_at};
use crate::verdicts;

/// Longer expressions are not quoted back.
const MAX_QUOTED_LENGTH: usize = 80;
const MAX_LISTED_SOURCES: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

/// A span, and paragraphs about it.
type Note = (Span, Vec<String>);

pub fn hover(db: &Db, file: SourceFile, offset: TextSize) -> Option<Hover> {
    let special = crate::dbt::hover(db, file, offset)
        .or_else(|| crate::completion::connector_hover(db, file, offset));
    if let Some(hover) = special {
        return Some(hover);
    }
    let (site, offset) = Site::at(db, file, offset)?;
    let token = token_at(&site.root, offset).filter(|token| !token.kind().is_trivia())?;
    let (span, mut paragraphs) = name(&site, &token)
        .or_else(|| star(&site, &token))
        .or_else(|| expression(&site, &token))?;
    paragraphs.extend(verdicts::around(&site, span));
    // What it reads comes before a table's long list of columns.
    let after_title = paragraphs.len().min(1);
    paragraphs.splice(after_title..after_title, crate::reads::around(&site, span));
    Some(Hover {
        range: site.source_range(span),
        markdown: paragraphs.join("\n\n"),
    })
}

/// A type as the user would declare it.
pub(crate) fn typed(ty: &Type, is_nullable: bool) -> String {
    match ty {
        Type::Unknown => "(type not known)".into(),
        _ if is_nullable => ty.to_string(),
        _ => format!("{ty} NOT NULL"),
    }
}

fn name(site: &Site, token: &SyntaxToken) -> Option<Note> {
    let tree = site.tree();
    let span = token.text_range();
    let reference = tree
        .references
        .iter()
        .find(|it| it.span.contains_range(span));
    let declared = || {
        let column = tree
            .columns()
            .find(|(_, it)| it.declaration == Some(span))
            .map(|(id, _)| Target::Column(id));
        let cte = || {
            tree.ctes()
                .find(|(_, it)| it.declaration == span)
                .map(|(id, _)| Target::Cte(id))
        };
        let source = || {
            tree.sources()
                .find(|(_, it)| it.declaration == Some(span))
                .map(|(id, _)| Target::Source(id))
        };
        column.or_else(cte).or_else(source)
    };
    let paragraphs = match reference.map(|it| it.target.clone()).or_else(declared)? {
        Target::Column(id) => column(site, id, token),
        Target::Source(id) => source(site, &tree[id]),
        Target::Cte(id) => relation(
            tree,
            format!("WITH {}", tree[id].name),
            &tree[tree[id].scan],
        ),
        Target::Table(name) => table::describe(site, &name),
        Target::TableColumn(named) => {
            let table = table::find(site, &named.0)?;
            let column = table.column(&named.1)?;
            let head = block(&format!(
                "{} {}",
                syntax::quote_identifier(&column.name),
                typed(&column.ty, column.is_nullable)
            ));
            [vec![head], table::column_notes(&named.0, &table, column)].concat()
        }
        Target::Window(declaration) => {
            vec![block(&format!(
                "WINDOW {}",
                site.root
                    .covering_element(declaration)
                    .ancestors()
                    .find(|it| it.kind() == SyntaxKind::WINDOW_DEF)?
            ))]
        }
        Target::Function(_) => return None,
    };
    Some((reference.map_or(span, |it| it.span), paragraphs))
}

fn column(site: &Site, id: ColumnId, token: &SyntaxToken) -> Vec<String> {
    let tree = site.tree();
    let owner = token
        .parent()
        .and_then(|name| name.parent())
        .and_then(ast::Expr::cast);
    let read = owner
        .filter(|it| !matches!(it, ast::Expr::Lambda(_)))
        .and_then(|it| expr_at(tree, it.syntax().text_range()));
    let is_nullable = read.map_or(tree[id].is_nullable, |read| tree[read].is_nullable);
    let mut paragraphs = vec![block(&format!(
        "{} {}",
        token.text(),
        typed(&tree[id].ty, is_nullable)
    ))];
    paragraphs.extend(read.and_then(|read| coercion(tree, read)));
    if is_nullable && !tree[id].is_nullable {
        paragraphs.push("An outer join or a grouping set can make it NULL here.".into());
    }
    let is_merged =
        |id: ColumnId| matches!(&tree[id].origin, Origin::Columns(all) if all.len() > 1);
    let root = std::iter::successors(Some(id), |id| {
        passed_on(tree, *id).filter(|_| !is_merged(*id))
    })
    .last()
    .unwrap_or(id);
    match &tree[root].origin {
        Origin::Table { scan, index } => {
            if let ScanKind::Table(scan) = &tree[*scan].kind
                && let Some(table) = &scan.table
            {
                paragraphs.extend(table::column_notes(
                    &scan.name,
                    table,
                    &table.columns[*index],
                ));
            }
        }
        Origin::Variable => paragraphs.push("A parameter or a variable.".into()),
        Origin::Unknown(_) => {
            paragraphs.push("Taken on trust: the columns of its table are not known.".into());
            let name = tree[root]
                .name
                .as_deref()
                .unwrap_or_default()
                .to_lowercase();
            paragraphs.push(
                match semantics::WordCounts::around(site.db, site.file()).word(&name) {
                    0 | 1 => "The name is written nowhere else in the project.".into(),
                    count => {
                        format!("Inferred from use: the project writes this name {count} times.")
                    }
                },
            );
        }
        origin => {
            if let Origin::Expr(value) = origin {
                paragraphs.extend(
                    quoted(site, tree[*value].span)
                        .map(|text| format!("Defined as {}.", code(text))),
                );
            }
            let sources = Lineage::new(tree).sources(root).filter(|it| !it.is_empty());
            paragraphs.extend(sources.map(|sources| {
                let listed: Vec<String> =
                    sources.iter().take(MAX_LISTED_SOURCES).map(code).collect();
                format!(
                    "Computed from {}{}.",
                    listed.join(", "),
                    if sources.len() > listed.len() {
                        " and others"
                    } else {
                        ""
                    }
                )
            }));
        }
    }
    paragraphs
}

fn source(site: &Site, source: &Source) -> Vec<String> {
    let tree = site.tree();
    match source.scan.map(|scan| &tree[scan]) {
        Some(Scan {
            kind: ScanKind::Table(scan),
            ..
        }) => table::describe(site, &scan.name),
        Some(
            scan @ Scan {
                kind: ScanKind::CteReference(cte),
                ..
            },
        ) => relation(tree, format!("WITH {}", tree[*cte].name), scan),
        _ => {
            let columns: Vec<ColumnId> = source
                .fields
                .iter()
                .filter(|it| !it.is_hidden)
                .map(|it| it.column)
                .collect();
            vec![
                code(source.qualifier.join(".")),
                column_list(tree, &columns, source.is_open),
            ]
        }
    }
}

fn relation(tree: &Tree, title: String, scan: &Scan) -> Vec<String> {
    vec![code(title), column_list(tree, &scan.columns, scan.is_open)]
}

pub(crate) fn column_list(tree: &Tree, columns: &[ColumnId], is_open: bool) -> String {
    let row = |id: &ColumnId| {
        let name = tree[*id]
            .name
            .as_deref()
            .map_or("(no name)".into(), syntax::quote_identifier);
        (
            name.into_owned(),
            typed(&tree[*id].ty, tree[*id].is_nullable),
        )
    };
    let rows = aligned(&columns.iter().map(row).collect::<Vec<_>>());
    block(
        format!(
            "{rows}{}",
            if is_open {
                "\n-- and columns that are not known"
            } else {
                ""
            }
        )
        .trim_start(),
    )
}

fn star(site: &Site, token: &SyntaxToken) -> Option<Note> {
    let item = token
        .parent()
        .filter(|it| it.kind() == SyntaxKind::SELECT_ALL)?;
    let tree = site.tree();
    let span = item.text_range();
    let (scan, outputs) = outputs_of(tree, &item.parent()?.parent()?)?;
    let is_own = |id: &ColumnId| {
        tree.value(*id)
            .is_some_and(|value| tree[value].span == span)
    };
    let columns: Vec<ColumnId> = outputs.iter().copied().filter(is_own).collect();
    Some((
        span,
        vec![
            format!("{} expands to:", code(site.text(span))),
            column_list(tree, &columns, scan.is_open),
        ],
    ))
}

/// The projection of a `SELECT`, and the columns of its list.
fn outputs_of<'a>(tree: &'a Tree, select: &SyntaxNode) -> Option<(&'a Scan, &'a [ColumnId])> {
    tree.scans().find_map(|(_, scan)| match &scan.kind {
        ScanKind::Project { computed, .. } if scan.span == select.text_range() => {
            Some((scan, &computed[..]))
        }
        _ => None,
    })
}

fn expression(site: &Site, token: &SyntaxToken) -> Option<Note> {
    let mut around = token
        .parent_ancestors()
        .take_while(|node| node.kind() != SyntaxKind::QUERY);
    let node = around.find_map(ast::Expr::cast)?.without_parens();
    let tree = site.tree();
    let span = node.syntax().text_range();
    let name = match &node {
        ast::Expr::CallExpr(call) => call.name().and_then(|name| name.keys().pop()),
        _ => None,
    };
    let about = name.as_deref().and_then(description).map(prose);
    let Some(id) = expr_at(tree, span) else {
        return about.map(|about| (span, vec![about]));
    };
    let expr = &tree[id];
    let ty = typed(&expr.ty, expr.is_nullable);
    let mut paragraphs = Vec::new();
    match expr
        .as_call()
        .filter(|call| call.signature != Signature::Unknown && !call.name.starts_with('$'))
    {
        Some(call) => {
            let name = name.unwrap_or_else(|| call.name.clone());
            let arguments: Vec<String> = expr
                .operands
                .iter()
                .map(|it| plain_type(&tree[*it].ty))
                .collect();
            paragraphs.push(block(&format!("{name}({}) -> {ty}", arguments.join(", "))));
            paragraphs.extend(description(&name).map(prose));
            let kind = match call.kind {
                Some(FunctionKind::Aggregate) => "Aggregate function",
                Some(FunctionKind::Window) => "Window function",
                _ if call.is_deterministic => "Scalar function",
                _ => "Non-deterministic function",
            };
            paragraphs.push(match overloads(site.schemas(), &name).len() {
                0 | 1 => format!("{kind}."),
                count => format!("{kind}, one of {count} overloads."),
            });
        }
        None => {
            paragraphs.push(block(
                &quoted(site, span).map_or(ty.clone(), |text| format!("{text}: {ty}")),
            ));
            paragraphs.extend(about);
        }
    }
    paragraphs.extend(coercion(tree, id));
    let mut casts = expr
        .operands
        .iter()
        .filter(|it| is_shown_coercion(&tree[**it]));
    for cast in casts.by_ref().take(MAX_LISTED_SOURCES) {
        let from = &tree[tree.written(*cast)];
        let to = &tree[*cast].ty;
        let text = quoted(site, from.span).map_or("An operand".into(), code);
        paragraphs.push(format!(
            "{text} is coerced from {} to {}.",
            code(&from.ty),
            code(to)
        ));
    }
    Some((span, paragraphs))
}

fn is_shown_coercion(expr: &Expr) -> bool {
    expr.kind == ExprKind::Cast(CastKind::Implicit) && !is_compiled_string(&expr.ty.to_string())
}

fn coercion(tree: &Tree, id: ExprId) -> Option<String> {
    let mut casts = tree.exprs().filter(|(_, it)| is_shown_coercion(it));
    let (_, cast) = casts.find(|(cast, _)| tree[tree.written(*cast)].span == tree[id].span)?;
    Some(format!("Coerced to {} here.", code(&cast.ty)))
}

fn quoted(site: &Site, span: Span) -> Option<String> {
    Some(site.text(span))
        .filter(|text| text.len() <= 4 * MAX_QUOTED_LENGTH)
        .map(one_line)
        .filter(|text| text.len() <= MAX_QUOTED_LENGTH)
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::Fixture;

    const DDL: &str =
        "CREATE TABLE hive.s.t (id integer COMMENT 'The *key*', home row(city varchar), ds date)
        COMMENT 'Visits' WITH (format = 'ORC', partitioned_by = ARRAY['ds']);
        CREATE TABLE pg.s.u (id bigint NOT NULL)\n---\n";

    #[track_caller]
    fn check(sql: &str, expected: Expect) {
        let fixture = Fixture::new(&format!("{DDL}{sql}"));
        let found = hover(fixture.db(), fixture.file, fixture.offset);
        let shown = found.map(|it| {
            format!(
                "«{}»\n{}",
                &fixture.text()[it.range],
                it.markdown.replace("\n\n", "\n")
            )
        });
        expected.assert_eq(&shown.unwrap_or_default());
    }

    #[test]
    fn column() {
        check(
            "WITH c AS (SELECT * FROM hive.s.t) SELECT $0id + BIGINT '1' FROM c",
            expect![[r#"
            «id»
            ```sql
            id integer
            ```
            Coerced to `bigint` here.
            The \*key\*
            Column of `hive.s.t`."#]],
        );
        check(
            "SELECT t.$0ds FROM hive.s.t",
            expect![[r#"
            «ds»
            ```sql
            ds date
            ```
            Column of `hive.s.t`. **Partition key**."#]],
        );
        check(
            "SELECT u.$0id FROM hive.s.t LEFT JOIN pg.s.u ON true",
            expect![[r#"
            «id»
            ```sql
            id bigint
            ```
            An outer join or a grouping set can make it NULL here.
            Column of `pg.s.u`."#]],
        );
        check(
            "SELECT $0n FROM (SELECT max(id) AS n FROM hive.s.t)",
            expect![[r#"
            «n»
            ```sql
            n integer
            ```
            Defined as `max(id)`.
            Computed from `hive.s.t.id`."#]],
        );
        check(
            "SELECT home.$0city FROM hive.s.t",
            expect![[r#"
            «home.city»
            ```sql
            home.city: varchar
            ```"#]],
        );
    }

    #[test]
    fn relation() {
        check(
            "SELECT 1 FROM hive.s.$0t",
            expect![[r#"
            «hive.s.t»
            `hive.s.t`, a table on `hive`
            Visits
            ```sql
            id    integer  -- The *key*
            home  row("city" varchar)
            ds    date
            ```
            ```sql
            format = 'ORC'
            partitioned_by = ARRAY['ds']
            ```"#]],
        );
        check(
            "SELECT $0o.orderkey FROM (SELECT orderkey FROM orders) o",
            expect![[r#"
            «o»
            `o`
            ```sql
            orderkey  bigint
            ```"#]],
        );
        check(
            "SELECT 1, u.$0* FROM hive.s.t, pg.s.u",
            expect![[r#"
            «u.*»
            `u.*` expands to:
            ```sql
            id  bigint NOT NULL
            ```"#]],
        );
    }

    #[test]
    fn a_property_says_what_it_takes() {
        check(
            "CREATE TABLE iceberg.s.n (a int) WITH (for$0mat = 'ORC')",
            expect![[r#"
                «format»
                `format` takes one of ORC, PARQUET, AVRO. By default it is `PARQUET`."#]],
        );
    }

    #[test]
    fn a_procedure_lists_its_arguments() {
        check(
            "ALTER TABLE iceberg.s.n EXECUTE opti$0mize",
            expect![[r#"
            «optimize»
            `optimize`, a table procedure.
            - `file_size_threshold` takes a size such as '64MB' (B, kB, MB, GB, TB or PB)."#]],
        );
    }

    #[test]
    fn size() {
        let fixture = Fixture::new("TABLE sf1.$0orders");
        let text = hover(fixture.db(), fixture.file, fixture.offset)
            .unwrap()
            .markdown;
        assert!(
            text.starts_with("`tpch.sf1.orders`, a table on `tpch`, of about 1.5 million rows\n"),
            "{text}"
        );
    }

    #[test]
    fn expression() {
        check(
            "SELECT id $0* 1.5 FROM hive.s.t",
            expect![[r#"
            «id * 1.5»
            ```sql
            id * 1.5: decimal(12,1)
            ```
            `id` is coerced from `integer` to `decimal(10,0)`."#]],
        );
        check(
            "SELECT $0sum(id) FROM hive.s.t",
            expect![[r#"
            «sum(id)»
            ```sql
            sum(bigint) -> bigint
            ```
            The total of the non-NULL values; NULL if there are none.
            Aggregate function, one of 7 overloads.
            `id` is coerced from `integer` to `bigint`."#]],
        );
        check(
            "SELECT $0coalesce(id, 0) FROM hive.s.t",
            expect![[r#"
            «coalesce(id, 0)»
            ```sql
            coalesce(id, 0): integer NOT NULL
            ```
            The first argument that is not NULL."#]],
        );
        check(
            "SELECT 1 FROM pg.s.u WHERE id $0= BIGINT '1'",
            expect![[r#"
            «id = BIGINT '1'»
            ```sql
            id = BIGINT '1': boolean NOT NULL
            ```
            **Pushed down** to `pg.s.u`: the source applies it."#]],
        );
        check("SELECT (SEL$0ECT 1)", expect![[""]]);
    }
}
