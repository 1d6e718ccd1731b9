//! A file's outline, and the tables, views and functions of a project. Read from syntax alone.

use semantics::{Db, Project, SourceFile};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, TextRange};
use template::SourceMap;

use crate::completion::match_quality;
use crate::markdown::one_line;
use crate::site::{project_files, source_map};
use crate::words::mentions;

const MAX_WORKSPACE_SYMBOLS: usize = 500;
const MAX_TITLE_WORDS: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    pub name: String,
    pub kind: OutlineKind,
    pub detail: Option<String>,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Outline>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineKind {
    Statement,
    Schema,
    Table,
    View,
    Column,
    Cte,
    Window,
    Function,
}

pub fn document_symbols(db: &Db, file: SourceFile) -> Vec<Outline> {
    let map = source_map(db, file);
    let outline = |statement: ast::Statement| {
        let node = statement.syntax();
        let mut found = Vec::new();
        collect(node, map, &mut found);
        let range = map.to_source(node.text_range());
        if matches!(&found[..], [only] if only.range == range) {
            return found.pop();
        }
        let name_range = map.to_source(node.first_token()?.text_range());
        let name = title(node, map, file.text(db));
        Some(Outline {
            name,
            kind: OutlineKind::Statement,
            detail: None,
            range,
            name_range,
            children: found,
        })
    };
    semantics::parse(db, file)
        .tree()
        .statements()
        .filter_map(outline)
        .chain(crate::dbt::macro_symbols(db, file))
        .collect()
}

/// What the project's files create, and the columns of its tables, if the name matches a query. The best come first.
pub fn workspace_symbols(db: &Db, project: Project, query: &str) -> Vec<(SourceFile, Outline)> {
    let query = query.to_lowercase();
    let mut found = Vec::new();
    let may_create =
        |file: &SourceFile| file.role(db).is_none() && mentions(file.text(db), "create");
    for file in project_files(db, project).filter(may_create) {
        for mut object in document_symbols(db, file)
            .into_iter()
            .filter(|it| it.kind != OutlineKind::Statement)
        {
            let mut columns = std::mem::take(&mut object.children);
            columns.retain(|it| it.kind == OutlineKind::Column && !query.is_empty());
            columns
                .iter_mut()
                .for_each(|column| column.detail = Some(object.name.clone()));
            for symbol in [object].into_iter().chain(columns) {
                found.extend(
                    match_quality(&query, &symbol.name).map(|quality| (quality, file, symbol)),
                );
            }
        }
    }
    let files: Vec<SourceFile> = project_files(db, project).collect();
    for (file, symbol) in crate::dbt::symbols(db, &files) {
        found.extend(match_quality(&query, &symbol.name).map(|quality| (quality, file, symbol)));
    }
    found.sort_by_key(|(quality, _, symbol)| {
        (
            std::cmp::Reverse(*quality),
            symbol.kind == OutlineKind::Column,
        )
    });
    found
        .into_iter()
        .take(MAX_WORKSPACE_SYMBOLS)
        .map(|(_, file, symbol)| (file, symbol))
        .collect()
}

fn collect(node: &SyntaxNode, map: &SourceMap, found: &mut Vec<Outline>) {
    let kind = match node.kind() {
        CREATE_SCHEMA => Some(OutlineKind::Schema),
        CREATE_TABLE | CREATE_TABLE_AS => Some(OutlineKind::Table),
        CREATE_VIEW | CREATE_MATERIALIZED_VIEW => Some(OutlineKind::View),
        COLUMN_DEF => Some(OutlineKind::Column),
        CTE => Some(OutlineKind::Cte),
        WINDOW_DEF => Some(OutlineKind::Window),
        FUNCTION_DEF => Some(OutlineKind::Function),
        _ => None,
    };
    let mut children = Vec::new();
    semantics::tree::with_stack(|| {
        node.children()
            .for_each(|child| collect(&child, map, &mut children))
    });
    let name = node
        .children()
        .find(|child| matches!(child.kind(), NAME | QUALIFIED_NAME));
    let (Some(kind), Some(name)) = (kind, name) else {
        return found.append(&mut children);
    };
    let whole = node
        .parent()
        .filter(|parent| parent.kind() == CREATE_FUNCTION)
        .unwrap_or_else(|| node.clone());
    found.push(Outline {
        name: one_line(&name.to_string()),
        kind,
        detail: node
            .children()
            .find_map(ast::Type::cast)
            .map(|ty| one_line(&ty.syntax().to_string())),
        range: map.to_source(whole.text_range()),
        name_range: map.to_source(name.text_range()),
        children,
    });
}

/// The first words of a statement, after any `WITH`. A tag stands in it as it is written.
fn title(statement: &SyntaxNode, map: &SourceMap, source: &str) -> String {
    let body = ast::Query::cast(statement.clone()).and_then(|query| query.body());
    let node = body.as_ref().map_or(statement, |body| body.syntax());
    let tokens = node
        .descendants_with_tokens()
        .filter_map(|it| it.into_token())
        .take(40);
    let mut text = String::new();
    let mut last_range = None;
    for token in tokens {
        let range = map.to_source(token.text_range());
        // All the tokens that a tag gives have its range.
        if last_range.replace(range) != Some(range) {
            let is_comment = token.kind().is_comment() && source[range] == *token.text();
            text += if is_comment { " " } else { &source[range] };
        }
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    let shown = words[..words.len().min(MAX_TITLE_WORDS)].join(" ");
    if words.len() > MAX_TITLE_WORDS || shown.is_empty() {
        shown + " …"
    } else {
        shown
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::testing::Fixture;

    const SQL: &str = "CREATE TABLE s.orders (id bigint, order_day date);
        CREATE FUNCTION c.s.f() RETURNS int RETURN 1;
        WITH recent AS (WITH inner_one AS (SELECT 1) SELECT 2) SELECT a, b, c, d, e, f FROM recent";

    fn print(symbols: &[Outline], depth: usize) -> String {
        let line = |it: &Outline| {
            let detail = it.detail.as_deref().unwrap_or("-");
            format!(
                "{:depth$}{:?} {} {detail}\n{}",
                "",
                it.kind,
                it.name,
                print(&it.children, depth + 2)
            )
        };
        symbols.iter().map(line).collect()
    }

    #[test]
    fn outlines_a_file() {
        let fixture = Fixture::new(SQL);
        expect![[r#"
            Table s.orders -
              Column id bigint
              Column order_day date
            Function c.s.f int
            Statement SELECT a, b, c, d, e, … -
              Cte recent -
                Cte inner_one -
        "#]]
        .assert_eq(&print(&document_symbols(fixture.db(), fixture.file), 0));
    }

    #[test]
    fn a_title_shows_a_tag_and_not_what_it_gives() {
        let fixture = Fixture::new("SELECT {{ '1 + 2' }}");
        assert_eq!(
            document_symbols(fixture.db(), fixture.file)[0].name,
            "SELECT {{ '1 + 2' }}"
        );
    }

    #[test]
    fn searches_the_project() {
        let fixture = Fixture::new(SQL);
        let found = workspace_symbols(fixture.db(), fixture.file.project(fixture.db()), "Ord");
        expect![[r#"
            Column order_day s.orders
            Table s.orders -
        "#]]
        .assert_eq(&print(
            &found.into_iter().map(|it| it.1).collect::<Vec<_>>(),
            0,
        ));
    }
}
