//! Refuses what came after the release that a statement is checked for.
//!
//! The parser and the resolver know the latest Trino alone. This pass finds the features that they accepted, and asks
//! the catalog's record of releases about each. The words for a feature are its key in that record.

use catalog::{Release, Type};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode, T};

use super::Resolver;
use crate::ErrorCode;
use crate::tree::{CastKind, Expr, ExprKind, Literal, Span, Special, SubqueryKind, Tree};

impl Resolver<'_> {
    pub(super) fn release(&self) -> Release {
        self.schemas.settings().release()
    }

    pub(super) fn refuse_later_features(&mut self) {
        let release = self.release();
        if release == Release::LATEST || self.is_broken {
            return;
        }
        let mut used = std::mem::take(&mut self.features);
        for node in self.root.descendants() {
            let range = node.text_range();
            used.extend(syntax_feature(&node).map(|it| (it, ErrorCode::SyntaxError, range)));
            used.extend(query_feature(&node).map(|it| (it, ErrorCode::NotSupported, range)));
            used.extend(named_feature(&node).map(|(it, code)| (it, code, range)));
        }
        for (_, expr) in self.tree.exprs() {
            used.extend(typed_feature(&self.tree, expr).map(|(it, code)| (it, code, expr.span)));
        }
        for (_, scan) in self.tree.scans() {
            if let crate::tree::ScanKind::Table(table) = &scan.kind {
                used.extend(
                    table_feature(&table.name).map(|it| (it, ErrorCode::TableNotFound, scan.span)),
                );
            }
        }
        used.sort_by_key(|(feature, _, range)| (range.start(), *feature));
        used.dedup();
        for (feature, code, range) in used {
            if let Some(needed) = release.needed_for(feature) {
                let range = self.first_line(range);
                self.error(code, range, release.refusal(feature, needed));
            }
        }
    }

    /// Notes a feature that only name resolution can tell.
    pub(super) fn use_feature(&mut self, feature: &'static str, code: ErrorCode, range: Span) {
        self.features.push((feature, code, range));
    }

    fn first_line(&self, range: Span) -> Span {
        let line = self.text[range].lines().next().unwrap_or_default();
        Span::at(range.start(), syntax::TextSize::of(line.trim_end()))
    }
}

fn has(node: &SyntaxNode, kind: SyntaxKind) -> bool {
    node.children_with_tokens().any(|it| it.kind() == kind)
}

fn names_a_field(node: &SyntaxNode) -> bool {
    let name = node.descendants().find_map(ast::QualifiedName::cast);
    name.is_some_and(|it| it.parts().count() > 1)
}

/// What an older parser stops at.
fn syntax_feature(node: &SyntaxNode) -> Option<&'static str> {
    use SyntaxKind::*;
    let has = |kind| has(node, kind);
    let parent = || node.parent().map(|it| it.kind());
    Some(match node.kind() {
        INSERT | UPDATE | DELETE | MERGE if has(T![@]) => "a branch of a table",
        CREATE_BRANCH | DROP_BRANCH | ALTER_BRANCH | SHOW_BRANCHES => "a branch of a table",
        UPDATE => "UPDATE",
        MERGE => "MERGE",
        TRUNCATE => "TRUNCATE TABLE",
        DENY => "DENY",
        SET_TIME_ZONE => "SET TIME ZONE",
        SET_AUTHORIZATION => "SET AUTHORIZATION",
        SET_SESSION_AUTHORIZATION => "SET SESSION AUTHORIZATION",
        EXECUTE_PROCEDURE => "ALTER TABLE … EXECUTE",
        EXECUTE_IMMEDIATE => "EXECUTE IMMEDIATE",
        COMMENT_ON if has(T![view]) => "COMMENT ON VIEW",
        COMMENT_ON => "COMMENT ON",
        CREATE_CATALOG => "CREATE CATALOG",
        DROP_CATALOG => "DROP CATALOG",
        DROP_ROLE if has(IF_EXISTS) => "DROP ROLE IF EXISTS",
        OR_REPLACE if matches!(parent(), Some(CREATE_TABLE | CREATE_TABLE_AS)) => {
            "CREATE OR REPLACE TABLE"
        }
        CREATE_MATERIALIZED_VIEW if has(T![stale]) => "WHEN STALE",
        CREATE_MATERIALIZED_VIEW if has(T![grace]) => "GRACE PERIOD",
        PROPERTIES if parent() == Some(CREATE_VIEW) => "a view with properties",
        REFRESH => "ALTER VIEW … REFRESH",
        COLUMN_DEF if has(T![default]) => "a default for a column",
        SET_COLUMN_DEFAULT | DROP_COLUMN_DEFAULT => "changing the default of a column",
        ADD_COLUMN if has(T![first]) || has(T![last]) || has(T![after]) => {
            "a position for a new column"
        }
        ADD_COLUMN if names_a_field(node) => "adding a field to a row",
        DROP_COLUMN if names_a_field(node) => "dropping a field of a row",
        RENAME_COLUMN | SET_COLUMN_TYPE if names_a_field(node) => "changing a field of a row",
        SET_COLUMN_TYPE => "SET DATA TYPE",
        DROP_NOT_NULL => "DROP NOT NULL",
        CREATE_FUNCTION | DROP_FUNCTION => "a stored function",
        SHOW_CREATE if has(T![function]) => "SHOW CREATE FUNCTION",
        SHOW_FUNCTIONS if has(QUALIFIED_NAME) => "SHOW FUNCTIONS FROM",
        DESCRIBE_OUTPUT if has(QUERY) => "DESCRIBE OUTPUT of a query",
        FUNCTION_DEF if has(T![as]) => "a function in another language",
        WITH_FUNCTIONS => "WITH FUNCTION",
        WITH_SESSION => "WITH SESSION",
        WINDOW_CLAUSE => "the WINDOW clause",
        CORRESPONDING => "CORRESPONDING",
        FETCH_CLAUSE
            if ![T![first], LITERAL, T![rows], T![only]]
                .into_iter()
                .all(has) =>
        {
            "FETCH other than FIRST n ROWS ONLY"
        }
        SELECT_ALL if has(COLUMN_LIST) => "names for the columns of a `*`",
        SELECT_ALL
            if ast::SelectAll::cast(node.clone())?
                .target()?
                .dotted_name()
                .is_none() =>
        {
            "`.*` after a row"
        }
        QUERY_PERIOD => "time travel",
        MATCH_RECOGNIZE => "MATCH_RECOGNIZE",
        PATTERN_CLAUSE if parent() == Some(WINDOW_FRAME) => "a row pattern in a window",
        TABLE_FUNCTION => "a table function",
        JSON_TABLE => "JSON_TABLE",
        NEAREST => "NEAREST",
        PIVOT => "PIVOT",
        JSON_EXISTS_EXPR => "JSON_EXISTS",
        JSON_QUERY_EXPR => "JSON_QUERY",
        JSON_VALUE_EXPR => "JSON_VALUE",
        JSON_ARRAY_EXPR => "JSON_ARRAY",
        JSON_OBJECT_EXPR => "JSON_OBJECT",
        LISTAGG_EXPR if has(OVER_CLAUSE) => "OVER after LISTAGG",
        LISTAGG_EXPR if has(FILTER_CLAUSE) => "FILTER after LISTAGG",
        LISTAGG_EXPR => "LISTAGG",
        TRIM_EXPR if has(T![from]) => "TRIM with FROM",
        OVERLAY_EXPR => "OVERLAY",
        OVERLAPS_EXPR => "OVERLAPS",
        MATCH_EXPR => "the MATCH predicate",
        UNIQUE_EXPR => "the UNIQUE predicate",
        IS_BOOLEAN_EXPR => "IS TRUE, IS FALSE or IS UNKNOWN",
        BETWEEN_EXPR if has(T![symmetric]) || has(T![asymmetric]) => "BETWEEN SYMMETRIC",
        AT_TIME_ZONE if has(T![local]) => "AT LOCAL",
        ARRAY_EXPR if !has(T![array]) => "an array without the word ARRAY",
        ALIASED_EXPR if parent() == Some(ROW_EXPR) => "a name for a field in ROW(…)",
        NAMED_ARG if parent() == Some(CALL_EXPR) => "a named argument of a function",
        METHOD_CALL | STATIC_METHOD_CALL => "a method call",
        INTERVAL_FIELD if has(LITERAL) => "a precision in an interval",
        DATE_TIME_TYPE | CURRENT_EXPR if has(T!['(']) => "a precision for a time",
        TIME_ZONE_SPEC if has(T![without]) => "WITHOUT TIME ZONE",
        LITERAL if has_modern_digits(node) => "a number with `_`, `0x`, `0o` or `0b`",
        _ => return None,
    })
}

fn has_modern_digits(literal: &SyntaxNode) -> bool {
    let Some(token) = literal.last_token() else {
        return false;
    };
    let text = token.text();
    text.starts_with(|it: char| it.is_ascii_digit() || it == '.')
        && text.contains(['_', 'x', 'X', 'o', 'O', 'b', 'B'])
}

/// What an older engine parses and then refuses.
fn query_feature(node: &SyntaxNode) -> Option<&'static str> {
    use SyntaxKind::*;
    let has = |kind| has(node, kind);
    let is_joined_on_condition = || {
        let join = node.parent().and_then(ast::Join::cast);
        join.is_some_and(|it| {
            let has_condition = it.on_clause().is_some() || it.using_clause().is_some();
            has_condition && it.rhs().is_some_and(|rhs| rhs.syntax() == node)
        })
    };
    let is_in_cube = || {
        node.parent()
            .is_some_and(|it| matches!(it.kind(), ROLLUP | CUBE))
    };
    Some(match node.kind() {
        WITH_CLAUSE if has(T![recursive]) => "WITH RECURSIVE",
        SET_OPERATION if has(T![all]) && !has(T![union]) => "EXCEPT ALL or INTERSECT ALL",
        LATERAL if is_joined_on_condition() => "LATERAL in a join with a condition",
        UNNEST if is_joined_on_condition() => "UNNEST in a join with a condition",
        GROUPING_SET if has(T![,]) && is_in_cube() => "a list of columns in CUBE or ROLLUP",
        CALL_EXPR if has(OVER_CLAUSE) && has(T![distinct]) => "DISTINCT in a window function",
        CALL_EXPR if has(OVER_CLAUSE) && has(ORDER_BY_CLAUSE) => {
            "ORDER BY in the arguments of a window function"
        }
        JSON_PATH_CALL => {
            let path = ast::JsonPathCall::cast(node.clone())?
                .path()?
                .string_value()?;
            // Every second piece stands between double quotes.
            let code: String = path.to_ascii_lowercase().split('"').step_by(2).collect();
            match () {
                _ if code.contains(".datetime(") => "`datetime()` in a JSON path",
                _ if code.contains(" like_regex ") => "`like_regex` in a JSON path",
                _ if code.contains("..") => "`..` in a JSON path",
                _ => return None,
            }
        }
        _ => return None,
    })
}

/// A type or a table function that an older engine does not know.
fn named_feature(node: &SyntaxNode) -> Option<(&'static str, ErrorCode)> {
    match node.kind() {
        SyntaxKind::NAMED_TYPE | SyntaxKind::TYPED_LITERAL => {
            let feature = match node.children().find_map(ast::Name::cast)?.key().as_str() {
                "number" => "the type `number`",
                "variant" => "the type `variant`",
                _ => return None,
            };
            Some((feature, ErrorCode::TypeNotFound))
        }
        SyntaxKind::TABLE_FUNCTION => {
            let name = node.children().find_map(ast::QualifiedName::cast)?;
            let keys: Vec<_> = name.parts().map(|it| it.key()).collect();
            let keys: Vec<&str> = keys.iter().map(|it| it.as_str()).collect();
            let feature = match keys[..] {
                ["sequence"] | [.., "builtin", "sequence"] => "the table function `sequence`",
                ["exclude_columns"] | [.., "builtin", "exclude_columns"] => {
                    "the table function `exclude_columns`"
                }
                _ => return None,
            };
            Some((feature, ErrorCode::FunctionNotFound))
        }
        _ => None,
    }
}

fn typed_feature(tree: &Tree, expr: &Expr) -> Option<(&'static str, ErrorCode)> {
    Some(match (&expr.kind, &expr.ty) {
        (ExprKind::Special(Special::PredicateCase), _) => (
            "a predicate after the WHEN of a simple CASE",
            ErrorCode::SyntaxError,
        ),
        (ExprKind::Special(Special::JsonAccessor(_)), _) => {
            ("a dot or a subscript on `json`", ErrorCode::TypeMismatch)
        }
        (ExprKind::Special(Special::Format), _) => {
            ("the function `format`", ErrorCode::FunctionNotFound)
        }
        (ExprKind::Subquery(it), _)
            if it.kind == SubqueryKind::Scalar
                && tree[it.scan].columns.len() > 1
                && !tree[it.scan].is_open =>
        {
            (
                "a subquery of several columns as a value",
                ErrorCode::NotSupported,
            )
        }
        (ExprKind::Literal(Literal::Typed(_)), Type::Time { precision: 4.., .. }) => (
            "more than three decimals in a time",
            ErrorCode::InvalidLiteral,
        ),
        (
            ExprKind::Literal(Literal::Typed(_)),
            Type::Timestamp {
                precision: 10.., ..
            },
        ) => (
            "more than nine decimals in a timestamp",
            ErrorCode::InvalidLiteral,
        ),
        (ExprKind::Cast(CastKind::Explicit | CastKind::Try), to)
            if matches!(tree[expr.operands[0]].ty, Type::Char(_)) =>
        {
            let is_parsed = to.is_numeric()
                || matches!(
                    to,
                    Type::Boolean
                        | Type::Varbinary
                        | Type::Date
                        | Type::Time { .. }
                        | Type::Timestamp { .. }
                );
            is_parsed.then_some((
                "a cast from `char` to a number, a boolean, bytes or a time",
                ErrorCode::TypeMismatch,
            ))?
        }
        _ => return None,
    })
}

fn table_feature(name: &catalog::TableName) -> Option<&'static str> {
    if name.catalog != "system" {
        return None;
    }
    Some(match (name.schema.as_str(), name.table.as_str()) {
        ("metadata", "functions_authorization") => {
            "the table `system.metadata.functions_authorization`"
        }
        ("metadata", "schemas_authorization") => {
            "the table `system.metadata.schemas_authorization`"
        }
        ("metadata", "tables_authorization") => "the table `system.metadata.tables_authorization`",
        ("metadata", "table_comments") => "the table `system.metadata.table_comments`",
        ("metadata", "materialized_views") => "the table `system.metadata.materialized_views`",
        ("metadata", "materialized_view_properties") => {
            "the table `system.metadata.materialized_view_properties`"
        }
        ("runtime", "optimizer_rule_stats") => "the table `system.runtime.optimizer_rule_stats`",
        _ => return None,
    })
}
