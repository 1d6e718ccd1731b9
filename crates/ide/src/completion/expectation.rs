//! What the rest of the statement wants of the expression at the cursor.

use catalog::{Name, Type};
use rustc_hash::FxHashSet;
use semantics::ErrorCode;
use semantics::tree::{ColumnId, Target};
use syntax::SyntaxKind::*;
use syntax::SyntaxNode;
use syntax::ast::{self, AstNode};

use super::context::{PLACEHOLDER, Place};
use crate::functions::overloads;
use crate::site::expr_at;

#[derive(Default)]
pub(super) struct Expectation {
    /// Any of these fits. Empty if anything does.
    types: Vec<Type>,
    /// The column that it is compared with.
    partner: Option<(ColumnId, Name)>,
    /// The name that an alias gives it.
    alias: Option<Name>,
    /// Names that the statement uses and lacks.
    missing: FxHashSet<Name>,
    /// The other items of the list that it is in.
    siblings: FxHashSet<Name>,
    /// For a select item, the names of the grouping keys. For a grouping or sort key, those of the select items.
    keys: FxHashSet<Name>,
}

impl Expectation {
    pub fn new(place: &Place) -> Expectation {
        let outermost = place
            .owner
            .ancestors()
            .take_while(|it| *it == place.owner || it.kind() == PAREN_EXPR)
            .last();
        let node = outermost.unwrap_or_else(|| place.owner.clone());
        let Some(parent) = node.parent() else {
            return Expectation::default();
        };
        let mut expectation = Expectation {
            types: wanted_types(place, &node, &parent),
            ..Expectation::default()
        };
        let names_in = |list: &SyntaxNode| {
            list.children()
                .filter_map(|item| item_name(&item))
                .collect::<FxHashSet<_>>()
        };
        match parent.kind() {
            COMPARISON_EXPR => expectation.partner = partner(place, &node, &parent),
            SELECT_EXPR | SORT_ITEM | GROUPING_SET => {
                expectation.siblings = parent
                    .parent()
                    .map(|list| names_in(&list))
                    .unwrap_or_default();
                expectation.siblings.extend(names_in(&parent));
            }
            PARTITION_BY_CLAUSE => expectation.siblings = names_in(&parent),
            _ => {}
        }
        let item = node
            .ancestors()
            .take_while(|it| it.kind() != QUERY)
            .find_map(ast::SelectExpr::cast);
        expectation.alias = item
            .as_ref()
            .and_then(|item| item.alias()?.name())
            .map(|name| name.key());
        match parent.kind() {
            GROUPING_SET | SORT_ITEM => {
                let list = place.select().and_then(|select| select.select_clause());
                expectation.keys = list.map(|list| names_in(list.syntax())).unwrap_or_default();
            }
            SELECT_EXPR => {
                if expectation.alias.is_none() {
                    expectation.missing = missing_columns(place);
                }
                let group_by = place.select().and_then(|it| it.group_by_clause());
                let keys = group_by
                    .iter()
                    .flat_map(|it| it.syntax().descendants())
                    .filter_map(ast::Name::cast);
                expectation.keys = keys.map(|name| name.key()).collect();
            }
            _ => {}
        }
        expectation
    }

    pub fn score_type(&self, ty: &Type) -> f32 {
        let fit = |wanted: &Type| match () {
            _ if !wanted.is_known() || !ty.is_known() => 0,
            _ if wanted.base_name() == ty.base_name() => 2,
            _ if catalog::common_supertype(wanted, ty).is_some() => 1,
            _ => -1,
        };
        match self.types.iter().map(fit).max() {
            Some(2) => 2.5,
            Some(1) => 1.5,
            Some(-1) => -8.0,
            _ => 0.0,
        }
    }

    pub fn score_column(&self, id: ColumnId, key: &Name, ty: &Type) -> f32 {
        let partner = self.partner.as_ref().map_or(0.0, |(other, name)| {
            if *other == id {
                -10.0
            } else {
                7.0 * likeness(key, name)
            }
        });
        self.score_type(ty) + partner + self.score_in_list(key)
    }

    /// For a name that is not in scope, so that neither its type nor its identity is known.
    pub fn score_name(&self, key: &Name) -> f32 {
        let partner = self
            .partner
            .as_ref()
            .map_or(0.0, |(_, name)| 7.0 * likeness(key, name));
        partner + self.score_in_list(key)
    }

    fn score_in_list(&self, key: &Name) -> f32 {
        let when = |holds: bool, score: f32| if holds { score } else { 0.0 };
        self.alias
            .as_ref()
            .map_or(0.0, |alias| 4.0 * likeness(key, alias))
            + when(self.missing.contains(key), 8.0)
            + when(self.keys.contains(key), 6.0)
            + when(self.siblings.contains(key), -9.0)
    }
}

/// From 0 to 1: the share of their words that two names have in common, leaving out prefixes such as `o_`.
pub(super) fn likeness(a: &str, b: &str) -> f32 {
    fn words(name: &str) -> Vec<&str> {
        let words: Vec<&str> = name.split('_').collect();
        if words.len() > 1 && words[0].len() <= 3 {
            words[1..].to_vec()
        } else {
            words
        }
    }
    let a = words(a);
    let b = words(b);
    let shared = a.iter().filter(|word| b.contains(word)).count();
    (2 * shared) as f32 / (a.len() + b.len()) as f32
}

fn item_name(item: &SyntaxNode) -> Option<Name> {
    if let Some(alias) = item.children().find_map(ast::Alias::cast).filter(|_| {
        item.first_child()
            .is_some_and(|it| !matches!(it.kind(), COLUMN_REF | DEREFERENCE))
    }) {
        return Some(alias.name()?.key());
    }
    let expr =
        ast::Expr::cast(item.clone()).or_else(|| item.first_child().and_then(ast::Expr::cast))?;
    Some(expr.name_parts()?.pop()?.key())
}

fn missing_columns(place: &Place) -> FxHashSet<Name> {
    const MOST: usize = 50;
    let errors = place
        .analysis
        .diagnostics
        .iter()
        .filter(|it| it.code == ErrorCode::ColumnNotFound.name())
        .take(MOST);
    let names = errors.filter_map(|it| {
        place
            .root
            .token_at_offset(it.range.end())
            .left_biased()?
            .parent()
            .and_then(ast::Name::cast)
    });
    names
        .map(|name| name.key())
        .filter(|key| key != PLACEHOLDER)
        .collect()
}

fn partner(place: &Place, node: &SyntaxNode, comparison: &SyntaxNode) -> Option<(ColumnId, Name)> {
    let other = comparison
        .children()
        .find(|child| child != node)
        .and_then(ast::Expr::cast)?
        .name_parts()?
        .pop()?;
    let reference = place
        .tree()
        .references
        .iter()
        .find(|it| it.span == other.syntax().text_range())?;
    let Target::Column(column) = reference.target else {
        return None;
    };
    Some((column, other.key()))
}

fn wanted_types(place: &Place, node: &SyntaxNode, parent: &SyntaxNode) -> Vec<Type> {
    let tree = place.tree();
    let type_of = |node: SyntaxNode| {
        let span = ast::Expr::cast(node)?
            .without_parens()
            .syntax()
            .text_range();
        Some(tree[expr_at(tree, span)?].ty.clone()).filter(|ty| ty.is_known() && *ty != Type::Null)
    };
    let others = || {
        parent
            .children()
            .filter(|child| child != node)
            .take(4)
            .filter_map(type_of)
    };
    let numbers = || {
        vec![
            Type::Bigint,
            Type::Integer,
            Type::Double,
            Type::decimal(38, 0),
        ]
    };
    match parent.kind() {
        COMPARISON_EXPR | BETWEEN_EXPR | IN_LIST_EXPR | IS_DISTINCT_EXPR | ARRAY_EXPR => {
            others().collect()
        }
        LIKE_EXPR | SUBSTRING_EXPR | TRIM_EXPR if parent.first_child().as_ref() == Some(node) => {
            vec![Type::VARCHAR, Type::Char(1)]
        }
        UNARY_EXPR => numbers(),
        EXTRACT_EXPR | AT_TIME_ZONE => vec![
            Type::Date,
            Type::Timestamp {
                precision: 3,
                zoned: true,
            },
        ],
        BINARY_EXPR => match ast::BinaryExpr::cast(parent.clone())
            .and_then(|it| it.op_token())
            .map(|it| it.kind())
        {
            Some(CONCAT) => others().collect(),
            Some(STAR | SLASH | PERCENT) => numbers(),
            _ if others().any(|ty| ty.is_interval()) => vec![
                Type::Date,
                Type::Timestamp {
                    precision: 3,
                    zoned: true,
                },
            ],
            _ if others().any(|ty| ty.is_numeric()) => numbers(),
            _ => Vec::new(),
        },
        ASSIGNMENT => {
            let name = parent.children().find_map(ast::Name::cast);
            let target = tree.statement.kind.target();
            let column = name.and_then(|name| target?.table.as_ref()?.column(&name.key()));
            column.map(|column| column.ty.clone()).into_iter().collect()
        }
        CALL_EXPR => {
            let call = ast::CallExpr::cast(parent.clone());
            let name = call
                .as_ref()
                .and_then(|call| call.name()?.keys().pop())
                .unwrap_or_default();
            if name == "coalesce" || name == "nullif" {
                return others().collect();
            }
            let index = call.and_then(|call| call.args().position(|arg| arg.syntax() == node));
            let parameters = overloads(place.schemas, &name)
                .into_iter()
                .filter_map(|it| it.signature.parameter(index?));
            parameters.map(|parameter| parameter.known_type()).collect()
        }
        _ => Vec::new(),
    }
}
