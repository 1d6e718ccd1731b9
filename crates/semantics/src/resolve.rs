//! Turns one statement's syntax into a resolved tree and diagnostics.
//!
//! Each file below adds the methods for one part of the language to [`Resolver`]. None of them gives up: a part
//! that is missing or wrong becomes an unknown node, and the rest is resolved all the same.

mod alter;
mod alter_column;
mod budget;
mod build;
mod call;
mod coerce;
mod column;
mod conditional;
mod connector;
mod create;
mod dialect;
mod dml;
mod expr;
mod fields;
mod grouping;
mod hive;
mod holes;
mod join;
mod json;
mod json_path;
mod json_table;
mod keyword_call;
mod lift;
mod literal;
mod lookup;
mod method;
mod model;
mod not_found;
mod overload;
mod pattern;
mod pattern_expr;
mod pivot;
mod predicate;
mod query;
mod recursive;
mod relation;
mod release;
mod routine;
mod select;
mod set_operation;
mod star;
mod statement;
mod subquery;
mod table_function;
mod types;
mod unknown_function;
mod window;

use std::sync::Arc;

use catalog::{Function, Name, TableName, Type};
pub(crate) use routine::declared_function;
use rustc_hash::{FxBuildHasher, FxHashMap};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode};

use crate::tree::{ColumnId, ExprId, ScanId, ScopeId, SourceId, Span, StatementKind, Target, Tree};
use crate::{Analysis, Diagnostic, ErrorCode, Schemas, Session};

pub(crate) fn resolve(
    schemas: Schemas<'_>,
    root: &SyntaxNode,
    holes: &[crate::Hole],
    is_broken: bool,
) -> Analysis {
    let text = root.text();
    let mut resolver = Resolver {
        schemas,
        session: schemas.session().clone(),
        root: root.clone(),
        text,
        is_broken,
        holes: holes::Holes::find(root, holes, schemas.templated()),
        tree: Tree::sized_for(root),
        diagnostics: Vec::new(),
        names: lookup::Names::default(),
        ctes: FxHashMap::default(),
        inline_functions: Vec::new(),
        lambdas: overload::Lambdas::default(),
        subquery_starts: FxHashMap::default(),
        labels: Vec::new(),
        features: Vec::new(),
        steps: 0,
        limit: None,
    };
    let mut is_valid_query = false;
    if let Some(statement) = ast::Statement::cast(root.clone()) {
        resolver.tree.statement.kind = resolver.statement(&statement);
        if let (ast::Statement::Query(_), StatementKind::Query(query)) =
            (&statement, &resolver.tree.statement.kind)
        {
            is_valid_query = resolver.diagnostics.is_empty();
            resolver.check_as_model(*query);
        }
    }
    if let Some(limit) = resolver.limit {
        let start = root
            .first_token()
            .map_or(root.text_range(), |it| it.text_range());
        return Analysis {
            tree: resolver.tree,
            // What was left unknown may have caused any error.
            diagnostics: vec![limit.warning(start)],
            session: resolver.session,
            steps: resolver.steps,
            is_valid_query: false,
            is_cut_short: true,
        };
    }
    if is_broken {
        resolver.drop_follow_on_errors(root);
    }
    // A general rendering forgets the types of some expressions and not those of their columns.
    let is_faulty =
        is_broken || schemas.templated().is_general() || !resolver.diagnostics.is_empty();
    resolver.drop_errors_of_trino_alone();
    resolver.refuse_later_features();
    resolver.drop_errors_of_holes();
    let Resolver {
        tree,
        diagnostics,
        session,
        steps,
        ..
    } = resolver;
    debug_assert_eq!(
        if is_faulty { Ok(()) } else { tree.validate() },
        Ok(()),
        "{root}"
    );
    Analysis {
        tree,
        diagnostics,
        session,
        steps,
        is_valid_query,
        is_cut_short: false,
    }
}

struct Resolver<'db> {
    schemas: Schemas<'db>,
    session: Arc<Session>,
    root: SyntaxNode,
    text: &'db str,
    is_broken: bool,
    holes: holes::Holes,
    tree: Tree,
    diagnostics: Vec<Diagnostic>,
    names: lookup::Names,
    /// For each name, the CTEs in scope, the innermost last.
    ctes: FxHashMap<Name, Vec<query::VisibleCte>>,
    inline_functions: Vec<Function>,
    lambdas: overload::Lambdas,
    /// The first expression made for each subquery. All up to the subquery's own belong to it.
    subquery_starts: FxHashMap<Span, ExprId>,
    /// The pattern variable of each column read in a row pattern so far, or an empty name for none.
    labels: Vec<Name>,
    /// Features in use that an older release may lack, each with the error that it would give.
    features: Vec<(&'static str, ErrorCode, Span)>,
    steps: usize,
    limit: Option<budget::Limit>,
}

/// Where in the statement an expression or a relation stands.
#[derive(Clone, Copy, Default)]
struct Cx<'a> {
    scope: Option<ScopeId>,
    /// Scopes before this one belong to enclosing queries.
    first_local_scope: u32,
    refuses_outer_columns: bool,
    /// Why no aggregate may stand here. Likewise the next two.
    aggregates: Option<Refusal>,
    windows: Option<Refusal>,
    subqueries: Option<Refusal>,
    in_window: bool,
    /// Trino gives some mistakes another code there.
    is_in_having: bool,
    named_windows: &'a [window::NamedWindow],
    pattern: Option<&'a pattern::Variables>,
    /// The list whose aliases the user may have taken for columns.
    select_list: Option<&'a ast::SelectClause>,
    /// What a predicate without a left side tests.
    case_value: Option<ExprId>,
}

/// An error code, and the place that refuses something, worded to follow "in".
type Refusal = (ErrorCode, &'static str);

impl<'a> Cx<'a> {
    fn within(self, scope: ScopeId) -> Cx<'a> {
        Cx {
            scope: Some(scope),
            ..self
        }
    }

    /// For a place that is evaluated a row at a time.
    fn scalar(self, place: &'static str) -> Cx<'a> {
        let refusal = Some((ErrorCode::ExpressionNotScalar, place));
        Cx {
            aggregates: refusal,
            windows: refusal,
            is_in_having: false,
            ..self
        }
    }

    /// For a value that is worked out before the query runs.
    fn constant(place: &'static str) -> Cx<'a> {
        Cx {
            subqueries: Some((ErrorCode::ExpressionNotConstant, place)),
            ..Cx::default()
        }
    }
}

/// A scan, and the names that its columns go by.
#[derive(Clone)]
struct Rel {
    scan: ScanId,
    sources: Vec<SourceId>,
}

fn span(node: &impl AstNode) -> Span {
    node.syntax().text_range()
}

fn canonical(name: &ast::Name) -> Name {
    name.word().canonical()
}

/// "1 column", "2 columns".
fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Resolver<'_> {
    /// Most statements have none, and saying so lets the compiler move the code that words one out of the way.
    #[cold]
    fn error(
        &mut self,
        code: ErrorCode,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.report(Diagnostic::error(code, span, message))
    }

    #[cold]
    fn report(&mut self, diagnostic: Diagnostic) -> &mut Diagnostic {
        let index = self.diagnostics.len();
        self.diagnostics.push(diagnostic);
        &mut self.diagnostics[index]
    }

    /// Reports what may not stand here, and says whether it did.
    fn refuse(&mut self, refusal: Option<Refusal>, span: Span, what: &str) -> bool {
        refusal
            .map(|(code, place)| {
                self.error(code, span, format!("{what} is not allowed in {place}"))
            })
            .is_some()
    }

    /// Reports each name that an earlier one of the list already has.
    fn refuse_duplicates(
        &mut self,
        code: ErrorCode,
        what: &str,
        names: impl IntoIterator<Item = (Name, Span)>,
    ) {
        let names = names.into_iter();
        let mut seen = FxHashMap::with_capacity_and_hasher(names.size_hint().0, FxBuildHasher);
        for (name, span) in names {
            if let Some(first) = seen.insert(name.clone(), span) {
                self.error(
                    code,
                    span,
                    format!("{what} `{name}` is given more than once"),
                )
                .related(first, "also given here");
            }
        }
    }

    /// After a syntax error the tree may not be what the user meant. Only errors that no such slip explains are kept.
    fn drop_follow_on_errors(&mut self, root: &SyntaxNode) {
        let has_skipped_text = root
            .descendants()
            .any(|node| node.kind() == SyntaxKind::ERROR);
        let tree = &self.tree;
        let has_table = tree.table_scans().next().is_some();
        let text = self.text;
        self.diagnostics.retain(|diagnostic| {
            let name = text
                .get(std::ops::Range::from(diagnostic.range))
                .unwrap_or("")
                .to_lowercase();
            let is_stray = |name: &str| {
                tree.sources().all(|(_, source)| {
                    !source.qualifier.iter().any(|part| part == name)
                        && source.fields.iter().all(|field| field.key != name)
                })
            };
            diagnostic.code == ErrorCode::ColumnNotFound.name()
                && has_table
                && !has_skipped_text
                && SyntaxKind::from_keyword(&name).is_none()
                && tree.scans().all(|(_, scan)| !scan.is_open)
                && is_stray(&name)
        });
    }

    fn ty(&self, expr: ExprId) -> &Type {
        &self.tree[expr].ty
    }

    fn refer(&mut self, span: Span, target: Target) {
        self.tree
            .references
            .push(crate::tree::Reference { span, target });
    }

    fn refer_to_column(&mut self, table: &TableName, column: &ast::Name) {
        self.refer(
            span(column),
            Target::TableColumn(Box::new((table.clone(), column.key()))),
        );
    }

    fn column_types(&self, columns: &[ColumnId]) -> Vec<Type> {
        columns
            .iter()
            .map(|column| self.tree[*column].ty.clone())
            .collect()
    }
}
