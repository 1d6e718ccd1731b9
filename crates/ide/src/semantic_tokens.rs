//! Classifies keywords and names, the latter by what they are bound to. Literals and comments are left to the editor.

use rustc_hash::FxHashMap;
use semantics::tree::{Origin, Target};
use semantics::{Db, SourceFile};
use syntax::SyntaxKind::*;
use syntax::{SyntaxToken, TextRange, TextSize};

use crate::site::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub range: TextRange,
    pub kind: TokenKind,
    pub is_declaration: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    /// A catalog or a schema.
    Namespace,
    Table,
    Cte,
    /// Of a relation or a window.
    Alias,
    Column,
    Parameter,
    Function,
    Type,
    /// Of a table or a session.
    Property,
}

/// The tokens of the statements that touch a range, in text order.
pub fn semantic_tokens(db: &Db, file: SourceFile, range: TextRange) -> Vec<Token> {
    let mut found = Vec::new();
    for site in Site::within(db, file, range) {
        let bound = bound_names(&site);
        for token in site
            .root
            .descendants_with_tokens()
            .filter_map(|it| it.into_token())
        {
            let class = bound
                .get(&token.text_range().end())
                .copied()
                .or_else(|| Some((by_syntax(&token)?, false)));
            if let Some((kind, is_declaration)) = class
                && let Some(range) = site.written_range(token.text_range())
            {
                found.push(Token {
                    range,
                    kind,
                    is_declaration,
                });
            }
        }
    }
    found.sort_by_key(|token| token.range.start());
    found.dedup_by_key(|token| token.range.start());
    found
}

/// By where each name ends.
fn bound_names(site: &Site) -> FxHashMap<TextSize, (TokenKind, bool)> {
    let tree = site.tree();
    let of_column = |origin: &Origin| {
        if *origin == Origin::Variable {
            TokenKind::Parameter
        } else {
            TokenKind::Column
        }
    };
    let columns = tree
        .columns()
        .filter_map(|(_, it)| Some((it.declaration?, of_column(&it.origin))));
    let aliases = tree
        .sources()
        .filter_map(|(_, it)| Some((it.declaration?, TokenKind::Alias)));
    let ctes = tree.ctes().map(|(_, it)| (it.declaration, TokenKind::Cte));
    let mut names: FxHashMap<_, _> = columns
        .chain(aliases)
        .chain(ctes)
        .map(|(span, kind)| (span.end(), (kind, true)))
        .collect();
    for reference in &tree.references {
        let kind = match reference.target {
            Target::Column(column) => of_column(&tree[column].origin),
            Target::TableColumn(_) => TokenKind::Column,
            Target::Source(source) => {
                let declared = tree[source]
                    .declaration
                    .and_then(|span| names.get(&span.end()));
                declared.map_or(TokenKind::Alias, |(kind, _)| *kind)
            }
            Target::Window(_) => TokenKind::Alias,
            Target::Cte(_) => TokenKind::Cte,
            Target::Table(_) => TokenKind::Table,
            Target::Function(_) => TokenKind::Function,
        };
        names.insert(reference.span.end(), (kind, false));
    }
    names
}

fn by_syntax(token: &SyntaxToken) -> Option<TokenKind> {
    if !token.kind().is_keyword() && !matches!(token.kind(), IDENT | QUOTED_IDENT) {
        return None;
    }
    let owner = token
        .parent_ancestors()
        .find(|node| !matches!(node.kind(), NAME | QUALIFIED_NAME))?;
    let path = token
        .parent()?
        .parent()
        .filter(|node| node.kind() == QUALIFIED_NAME);
    let is_qualifier = path.is_some_and(|path| path.text_range().end() > token.text_range().end());
    Some(match owner.kind() {
        NAMED_TYPE
        | DATE_TIME_TYPE
        | TIME_ZONE_SPEC
        | DOUBLE_PRECISION_TYPE
        | ROW_TYPE
        | ARRAY_TYPE
        | MAP_TYPE => TokenKind::Type,
        TYPED_LITERAL => TokenKind::Type,
        _ if token.kind().is_keyword() => TokenKind::Keyword,
        _ if is_qualifier => TokenKind::Namespace,
        USE | CREATE_SCHEMA | DROP_SCHEMA => TokenKind::Namespace,
        CALL_EXPR | METHOD_CALL | STATIC_METHOD_CALL | CALL | TABLE_FUNCTION
        | EXECUTE_PROCEDURE => TokenKind::Function,
        PROPERTY | SESSION_PROPERTY | RESET_SESSION => TokenKind::Property,
        NAMED_ARG => TokenKind::Parameter,
        DEREFERENCE | ROW_FIELD => TokenKind::Column,
        WINDOW_DEF => TokenKind::Alias,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    #[test]
    fn classifies_names_by_binding() {
        let fixture = Fixture::new(
            "WITH c AS (SELECT comment AS year FROM tiny.nation n WHERE n.name > '')
             SELECT transform(ARRAY[c.year], x -> CAST(x AS date)) FROM c",
        );
        let tokens = semantic_tokens(fixture.db(), fixture.file, fixture.whole());
        let names = tokens
            .iter()
            .filter(|it| it.kind != TokenKind::Keyword)
            .map(|it| {
                format!(
                    "{}:{:?}{}",
                    &fixture.text()[it.range],
                    it.kind,
                    if it.is_declaration { "!" } else { "" }
                )
            });
        expect_test::expect![[r#"
            c:Cte!
            comment:Column
            year:Column!
            tiny:Namespace
            nation:Table
            n:Alias!
            n:Alias
            name:Column
            transform:Function
            c:Cte
            year:Column
            x:Parameter!
            x:Parameter
            date:Type
            c:Cte"#]]
        .assert_eq(&names.collect::<Vec<_>>().join("\n"));
    }
}
