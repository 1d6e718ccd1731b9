//! Generated from `trino.ungram` by `tests/codegen`. Do not edit.

use crate::SyntaxKind::{self, *};
use crate::ast::support::{self, ast_enum, ast_node};
use crate::ast::{AstChildren, AstNode};
use crate::{SyntaxNode, SyntaxToken};

ast_node!(SourceFile, SOURCE_FILE);
impl SourceFile {
    pub fn statements(&self) -> AstChildren<Statement> { support::children(&self.0) }
}

ast_enum!(Statement {
    Query = QUERY,
    Insert = INSERT,
    Update = UPDATE,
    Delete = DELETE,
    Merge = MERGE,
    Truncate = TRUNCATE,
    Explain = EXPLAIN,
    Call = CALL,
    Analyze = ANALYZE,
    Use = USE,
    CreateCatalog = CREATE_CATALOG,
    DropCatalog = DROP_CATALOG,
    CreateSchema = CREATE_SCHEMA,
    DropSchema = DROP_SCHEMA,
    RenameSchema = RENAME_SCHEMA,
    CreateTable = CREATE_TABLE,
    CreateTableAs = CREATE_TABLE_AS,
    DropTable = DROP_TABLE,
    AlterTable = ALTER_TABLE,
    CreateView = CREATE_VIEW,
    DropView = DROP_VIEW,
    AlterView = ALTER_VIEW,
    CreateMaterializedView = CREATE_MATERIALIZED_VIEW,
    DropMaterializedView = DROP_MATERIALIZED_VIEW,
    AlterMaterializedView = ALTER_MATERIALIZED_VIEW,
    RefreshMaterializedView = REFRESH_MATERIALIZED_VIEW,
    CreateFunction = CREATE_FUNCTION,
    DropFunction = DROP_FUNCTION,
    CreateBranch = CREATE_BRANCH,
    DropBranch = DROP_BRANCH,
    AlterBranch = ALTER_BRANCH,
    CommentOn = COMMENT_ON,
    SetAuthorization = SET_AUTHORIZATION,
    CreateRole = CREATE_ROLE,
    DropRole = DROP_ROLE,
    SetRole = SET_ROLE,
    GrantRoles = GRANT_ROLES,
    RevokeRoles = REVOKE_ROLES,
    GrantPrivileges = GRANT_PRIVILEGES,
    RevokePrivileges = REVOKE_PRIVILEGES,
    Deny = DENY,
    ShowCreate = SHOW_CREATE,
    ShowCatalogs = SHOW_CATALOGS,
    ShowSchemas = SHOW_SCHEMAS,
    ShowTables = SHOW_TABLES,
    ShowColumns = SHOW_COLUMNS,
    ShowFunctions = SHOW_FUNCTIONS,
    ShowSession = SHOW_SESSION,
    ShowStats = SHOW_STATS,
    ShowBranches = SHOW_BRANCHES,
    ShowGrants = SHOW_GRANTS,
    ShowRoles = SHOW_ROLES,
    ShowRoleGrants = SHOW_ROLE_GRANTS,
    SetSession = SET_SESSION,
    ResetSession = RESET_SESSION,
    SetSessionAuthorization = SET_SESSION_AUTHORIZATION,
    ResetSessionAuthorization = RESET_SESSION_AUTHORIZATION,
    SetPath = SET_PATH,
    SetTimeZone = SET_TIME_ZONE,
    StartTransaction = START_TRANSACTION,
    Commit = COMMIT,
    Rollback = ROLLBACK,
    Prepare = PREPARE,
    Deallocate = DEALLOCATE,
    Execute = EXECUTE,
    ExecuteImmediate = EXECUTE_IMMEDIATE,
    DescribeInput = DESCRIBE_INPUT,
    DescribeOutput = DESCRIBE_OUTPUT,
    DialectStatement = DIALECT_STATEMENT,
});

ast_node!(Name, NAME);
impl Name {
    pub fn ident_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IDENT, QUOTED_IDENT]) }
}

ast_node!(QualifiedName, QUALIFIED_NAME);
impl QualifiedName {
    pub fn parts(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOT]) }
}

ast_node!(ColumnList, COLUMN_LIST);
impl ColumnList {
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Alias, ALIAS);
impl Alias {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_node!(Query, QUERY);
impl Query {
    pub fn with_session(&self) -> Option<WithSession> { support::child(&self.0) }
    pub fn with_functions(&self) -> Option<WithFunctions> { support::child(&self.0) }
    pub fn with_clause(&self) -> Option<WithClause> { support::child(&self.0) }
    pub fn body(&self) -> Option<QueryBody> { support::child(&self.0) }
    pub fn order_by_clause(&self) -> Option<OrderByClause> { support::child(&self.0) }
    pub fn offset_clause(&self) -> Option<OffsetClause> { support::child(&self.0) }
    pub fn limit_clause(&self) -> Option<LimitClause> { support::child(&self.0) }
    pub fn fetch_clause(&self) -> Option<FetchClause> { support::child(&self.0) }
}

ast_node!(Insert, INSERT);
impl Insert {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn branch(&self) -> Option<Name> { support::child(&self.0) }
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn insert_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INSERT_KW]) }
    pub fn into_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INTO_KW]) }
    pub fn at_sign_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AT_SIGN]) }
}

ast_node!(Update, UPDATE);
impl Update {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn branch(&self) -> Option<Name> { support::child(&self.0) }
    pub fn assignments(&self) -> AstChildren<Assignment> { support::children(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
    pub fn update_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UPDATE_KW]) }
    pub fn at_sign_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AT_SIGN]) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
}

ast_node!(Delete, DELETE);
impl Delete {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn branch(&self) -> Option<Name> { support::child(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
    pub fn delete_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DELETE_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn at_sign_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AT_SIGN]) }
}

ast_node!(Merge, MERGE);
impl Merge {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn branch(&self) -> Option<Name> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn source(&self) -> Option<Relation> { support::child(&self.0) }
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn cases(&self) -> AstChildren<MergeCase> { support::children(&self.0) }
    pub fn merge_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MERGE_KW]) }
    pub fn into_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INTO_KW]) }
    pub fn at_sign_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AT_SIGN]) }
    pub fn using_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[USING_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
}

ast_node!(Truncate, TRUNCATE);
impl Truncate {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn truncate_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRUNCATE_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
}

ast_node!(Explain, EXPLAIN);
impl Explain {
    pub fn options(&self) -> AstChildren<ExplainOption> { support::children(&self.0) }
    pub fn statement(&self) -> Option<Statement> { support::child(&self.0) }
    pub fn explain_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXPLAIN_KW]) }
    pub fn analyze_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ANALYZE_KW]) }
    pub fn verbose_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VERBOSE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Call, CALL);
impl Call {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Arg> { support::children(&self.0) }
    pub fn call_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CALL_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Analyze, ANALYZE);
impl Analyze {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn analyze_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ANALYZE_KW]) }
}

ast_node!(Use, USE);
impl Use {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn use_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[USE_KW]) }
}

ast_node!(CreateCatalog, CREATE_CATALOG);
impl CreateCatalog {
    pub fn if_not_exists(&self) -> Option<IfNotExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child_after(&self.0, &[CATALOG_KW, IF_NOT_EXISTS]) }
    pub fn connector(&self) -> Option<Name> { support::child_after(&self.0, &[USING_KW]) }
    pub fn comment_clause(&self) -> Option<CommentClause> { support::child(&self.0) }
    pub fn owner(&self) -> Option<Principal> { support::child(&self.0) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn catalog_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CATALOG_KW]) }
    pub fn using_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[USING_KW]) }
    pub fn authorization_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AUTHORIZATION_KW]) }
}

ast_node!(DropCatalog, DROP_CATALOG);
impl DropCatalog {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn catalog_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CATALOG_KW]) }
    pub fn cascade_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CASCADE_KW]) }
    pub fn restrict_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RESTRICT_KW]) }
}

ast_node!(CreateSchema, CREATE_SCHEMA);
impl CreateSchema {
    pub fn if_not_exists(&self) -> Option<IfNotExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn owner(&self) -> Option<Principal> { support::child(&self.0) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn schema_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SCHEMA_KW]) }
    pub fn authorization_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AUTHORIZATION_KW]) }
}

ast_node!(DropSchema, DROP_SCHEMA);
impl DropSchema {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn schema_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SCHEMA_KW]) }
    pub fn cascade_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CASCADE_KW]) }
    pub fn restrict_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RESTRICT_KW]) }
}

ast_node!(RenameSchema, RENAME_SCHEMA);
impl RenameSchema {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn new_name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn schema_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SCHEMA_KW]) }
    pub fn rename_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RENAME_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
}

ast_node!(CreateTable, CREATE_TABLE);
impl CreateTable {
    pub fn or_replace(&self) -> Option<OrReplace> { support::child(&self.0) }
    pub fn if_not_exists(&self) -> Option<IfNotExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn elements(&self) -> AstChildren<TableElement> { support::children(&self.0) }
    pub fn comment_clause(&self) -> Option<CommentClause> { support::child(&self.0) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn partitioned_by(&self) -> Option<PartitionedBy> { support::child(&self.0) }
    pub fn clustered_by(&self) -> Option<ClusteredBy> { support::child(&self.0) }
    pub fn hive_properties(&self) -> AstChildren<HiveProperties> { support::children(&self.0) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(CreateTableAs, CREATE_TABLE_AS);
impl CreateTableAs {
    pub fn or_replace(&self) -> Option<OrReplace> { support::child(&self.0) }
    pub fn if_not_exists(&self) -> Option<IfNotExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn comment_clause(&self) -> Option<CommentClause> { support::child(&self.0) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn no_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NO_KW]) }
    pub fn data_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DATA_KW]) }
}

ast_node!(DropTable, DROP_TABLE);
impl DropTable {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
}

ast_node!(AlterTable, ALTER_TABLE);
impl AlterTable {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn action(&self) -> Option<AlterAction> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
}

ast_node!(CreateView, CREATE_VIEW);
impl CreateView {
    pub fn or_replace(&self) -> Option<OrReplace> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn comment_clause(&self) -> Option<CommentClause> { support::child(&self.0) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
    pub fn security_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SECURITY_KW]) }
    pub fn definer_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFINER_KW]) }
    pub fn invoker_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INVOKER_KW]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_node!(DropView, DROP_VIEW);
impl DropView {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
}

ast_node!(AlterView, ALTER_VIEW);
impl AlterView {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn action(&self) -> Option<AlterAction> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
}

ast_node!(CreateMaterializedView, CREATE_MATERIALIZED_VIEW);
impl CreateMaterializedView {
    pub fn or_replace(&self) -> Option<OrReplace> { support::child(&self.0) }
    pub fn if_not_exists(&self) -> Option<IfNotExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn grace_period(&self) -> Option<IntervalLiteral> { support::child(&self.0) }
    pub fn comment_clause(&self) -> Option<CommentClause> { support::child(&self.0) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn materialized_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATERIALIZED_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
    pub fn grace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GRACE_KW]) }
    pub fn period_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PERIOD_KW]) }
    pub fn when_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WHEN_KW]) }
    pub fn stale_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STALE_KW]) }
    pub fn inline_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INLINE_KW]) }
    pub fn fail_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FAIL_KW]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_node!(DropMaterializedView, DROP_MATERIALIZED_VIEW);
impl DropMaterializedView {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn materialized_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATERIALIZED_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
}

ast_node!(AlterMaterializedView, ALTER_MATERIALIZED_VIEW);
impl AlterMaterializedView {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn action(&self) -> Option<AlterAction> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn materialized_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATERIALIZED_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
}

ast_node!(RefreshMaterializedView, REFRESH_MATERIALIZED_VIEW);
impl RefreshMaterializedView {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn refresh_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[REFRESH_KW]) }
    pub fn materialized_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATERIALIZED_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
}

ast_node!(CreateFunction, CREATE_FUNCTION);
impl CreateFunction {
    pub fn or_replace(&self) -> Option<OrReplace> { support::child(&self.0) }
    pub fn function(&self) -> Option<FunctionDef> { support::child(&self.0) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
}

ast_node!(DropFunction, DROP_FUNCTION);
impl DropFunction {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn function_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FUNCTION_KW]) }
}

ast_node!(CreateBranch, CREATE_BRANCH);
impl CreateBranch {
    pub fn or_replace(&self) -> Option<OrReplace> { support::child(&self.0) }
    pub fn if_not_exists(&self) -> Option<IfNotExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child_after(&self.0, &[BRANCH_KW, IF_NOT_EXISTS]) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn source(&self) -> Option<Name> { support::child_after(&self.0, &[FROM_KW]) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn branch_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BRANCH_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
}

ast_node!(DropBranch, DROP_BRANCH);
impl DropBranch {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn branch_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BRANCH_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
}

ast_node!(AlterBranch, ALTER_BRANCH);
impl AlterBranch {
    pub fn name(&self) -> Option<Name> { support::child_after(&self.0, &[BRANCH_KW]) }
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn target(&self) -> Option<Name> { support::child_after(&self.0, &[TO_KW]) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn branch_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BRANCH_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn fast_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FAST_KW]) }
    pub fn forward_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FORWARD_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
}

ast_node!(CommentOn, COMMENT_ON);
impl CommentOn {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn text(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn comment_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COMMENT_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
    pub fn is_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IS_KW]) }
}

ast_node!(SetAuthorization, SET_AUTHORIZATION);
impl SetAuthorization {
    pub fn entity_kind(&self) -> Option<Name> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn owner(&self) -> Option<Principal> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn schema_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SCHEMA_KW]) }
    pub fn materialized_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATERIALIZED_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn authorization_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AUTHORIZATION_KW]) }
}

ast_node!(CreateRole, CREATE_ROLE);
impl CreateRole {
    pub fn name(&self) -> Option<Name> { support::child_after(&self.0, &[ROLE_KW]) }
    pub fn admin(&self) -> Option<Principal> { support::child(&self.0) }
    pub fn catalog(&self) -> Option<Name> { support::child_after(&self.0, &[IN_KW]) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn role_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROLE_KW]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn admin_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ADMIN_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(DropRole, DROP_ROLE);
impl DropRole {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child_after(&self.0, &[ROLE_KW, IF_EXISTS]) }
    pub fn catalog(&self) -> Option<Name> { support::child_after(&self.0, &[IN_KW]) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn role_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROLE_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(SetRole, SET_ROLE);
impl SetRole {
    pub fn name(&self) -> Option<Name> { support::child_after(&self.0, &[ROLE_KW]) }
    pub fn catalog(&self) -> Option<Name> { support::child_after(&self.0, &[IN_KW]) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn role_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROLE_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
    pub fn none_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NONE_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(GrantRoles, GRANT_ROLES);
impl GrantRoles {
    pub fn roles(&self) -> AstChildren<Privilege> { support::children(&self.0) }
    pub fn grantees(&self) -> AstChildren<Principal> { support::children(&self.0) }
    pub fn granted_by(&self) -> Option<GrantedBy> { support::child(&self.0) }
    pub fn catalog(&self) -> Option<Name> { support::child(&self.0) }
    pub fn grant_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GRANT_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn admin_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ADMIN_KW]) }
    pub fn option_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OPTION_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(RevokeRoles, REVOKE_ROLES);
impl RevokeRoles {
    pub fn roles(&self) -> AstChildren<Privilege> { support::children(&self.0) }
    pub fn grantees(&self) -> AstChildren<Principal> { support::children(&self.0) }
    pub fn granted_by(&self) -> Option<GrantedBy> { support::child(&self.0) }
    pub fn catalog(&self) -> Option<Name> { support::child(&self.0) }
    pub fn revoke_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[REVOKE_KW]) }
    pub fn admin_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ADMIN_KW]) }
    pub fn option_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OPTION_KW]) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOR_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(GrantPrivileges, GRANT_PRIVILEGES);
impl GrantPrivileges {
    pub fn privileges(&self) -> AstChildren<Privilege> { support::children(&self.0) }
    pub fn object(&self) -> Option<GrantObject> { support::child(&self.0) }
    pub fn grantee(&self) -> Option<Principal> { support::child(&self.0) }
    pub fn grant_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GRANT_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn option_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OPTION_KW]) }
}

ast_node!(RevokePrivileges, REVOKE_PRIVILEGES);
impl RevokePrivileges {
    pub fn privileges(&self) -> AstChildren<Privilege> { support::children(&self.0) }
    pub fn object(&self) -> Option<GrantObject> { support::child(&self.0) }
    pub fn grantee(&self) -> Option<Principal> { support::child(&self.0) }
    pub fn revoke_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[REVOKE_KW]) }
    pub fn grant_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GRANT_KW]) }
    pub fn option_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OPTION_KW]) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOR_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
}

ast_node!(Deny, DENY);
impl Deny {
    pub fn privileges(&self) -> AstChildren<Privilege> { support::children(&self.0) }
    pub fn object(&self) -> Option<GrantObject> { support::child(&self.0) }
    pub fn grantee(&self) -> Option<Principal> { support::child(&self.0) }
    pub fn deny_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DENY_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
}

ast_node!(ShowCreate, SHOW_CREATE);
impl ShowCreate {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn schema_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SCHEMA_KW]) }
    pub fn materialized_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATERIALIZED_KW]) }
    pub fn view_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VIEW_KW]) }
    pub fn function_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FUNCTION_KW]) }
}

ast_node!(ShowCatalogs, SHOW_CATALOGS);
impl ShowCatalogs {
    pub fn like_filter(&self) -> Option<LikeFilter> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn catalogs_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CATALOGS_KW]) }
}

ast_node!(ShowSchemas, SHOW_SCHEMAS);
impl ShowSchemas {
    pub fn catalog(&self) -> Option<Name> { support::child(&self.0) }
    pub fn like_filter(&self) -> Option<LikeFilter> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn schemas_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SCHEMAS_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(ShowTables, SHOW_TABLES);
impl ShowTables {
    pub fn schema(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn like_filter(&self) -> Option<LikeFilter> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn tables_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLES_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(ShowColumns, SHOW_COLUMNS);
impl ShowColumns {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn like_filter(&self) -> Option<LikeFilter> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn columns_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMNS_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn describe_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DESCRIBE_KW]) }
    pub fn desc_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DESC_KW]) }
}

ast_node!(ShowFunctions, SHOW_FUNCTIONS);
impl ShowFunctions {
    pub fn schema(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn like_filter(&self) -> Option<LikeFilter> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn functions_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FUNCTIONS_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(ShowSession, SHOW_SESSION);
impl ShowSession {
    pub fn like_filter(&self) -> Option<LikeFilter> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn session_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SESSION_KW]) }
}

ast_node!(ShowStats, SHOW_STATS);
impl ShowStats {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn stats_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STATS_KW]) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOR_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ShowBranches, SHOW_BRANCHES);
impl ShowBranches {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn branches_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BRANCHES_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
}

ast_node!(ShowGrants, SHOW_GRANTS);
impl ShowGrants {
    pub fn object(&self) -> Option<GrantObject> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn grants_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GRANTS_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
}

ast_node!(ShowRoles, SHOW_ROLES);
impl ShowRoles {
    pub fn catalog(&self) -> Option<Name> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn current_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CURRENT_KW]) }
    pub fn roles_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROLES_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(ShowRoleGrants, SHOW_ROLE_GRANTS);
impl ShowRoleGrants {
    pub fn catalog(&self) -> Option<Name> { support::child(&self.0) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn role_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROLE_KW]) }
    pub fn grants_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GRANTS_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(SetSession, SET_SESSION);
impl SetSession {
    pub fn property(&self) -> Option<SessionProperty> { support::child(&self.0) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn session_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SESSION_KW]) }
}

ast_node!(ResetSession, RESET_SESSION);
impl ResetSession {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn reset_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RESET_KW]) }
    pub fn session_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SESSION_KW]) }
}

ast_node!(SetSessionAuthorization, SET_SESSION_AUTHORIZATION);
impl SetSessionAuthorization {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn literal(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn session_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SESSION_KW]) }
    pub fn authorization_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AUTHORIZATION_KW]) }
}

ast_node!(ResetSessionAuthorization, RESET_SESSION_AUTHORIZATION);
impl ResetSessionAuthorization {
    pub fn reset_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RESET_KW]) }
    pub fn session_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SESSION_KW]) }
    pub fn authorization_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AUTHORIZATION_KW]) }
}

ast_node!(SetPath, SET_PATH);
impl SetPath {
    pub fn elements(&self) -> AstChildren<QualifiedName> { support::children(&self.0) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn path_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PATH_KW]) }
}

ast_node!(SetTimeZone, SET_TIME_ZONE);
impl SetTimeZone {
    pub fn zone(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn time_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TIME_KW]) }
    pub fn zone_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ZONE_KW]) }
    pub fn local_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LOCAL_KW]) }
}

ast_node!(StartTransaction, START_TRANSACTION);
impl StartTransaction {
    pub fn modes(&self) -> AstChildren<TransactionMode> { support::children(&self.0) }
    pub fn start_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[START_KW]) }
    pub fn transaction_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRANSACTION_KW]) }
}

ast_node!(Commit, COMMIT);
impl Commit {
    pub fn commit_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COMMIT_KW]) }
    pub fn work_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WORK_KW]) }
}

ast_node!(Rollback, ROLLBACK);
impl Rollback {
    pub fn rollback_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROLLBACK_KW]) }
    pub fn work_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WORK_KW]) }
}

ast_node!(Prepare, PREPARE);
impl Prepare {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn statement(&self) -> Option<Statement> { support::child(&self.0) }
    pub fn prepare_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PREPARE_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
}

ast_node!(Deallocate, DEALLOCATE);
impl Deallocate {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn deallocate_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEALLOCATE_KW]) }
    pub fn prepare_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PREPARE_KW]) }
}

ast_node!(Execute, EXECUTE);
impl Execute {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn execute_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXECUTE_KW]) }
    pub fn using_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[USING_KW]) }
}

ast_node!(ExecuteImmediate, EXECUTE_IMMEDIATE);
impl ExecuteImmediate {
    pub fn sql(&self) -> Option<Literal> { support::child_after(&self.0, &[IMMEDIATE_KW]) }
    pub fn args(&self) -> impl Iterator<Item = Expr> + use<> { support::children_after(&self.0, &[COMMA, USING_KW]) }
    pub fn execute_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXECUTE_KW]) }
    pub fn immediate_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IMMEDIATE_KW]) }
    pub fn using_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[USING_KW]) }
}

ast_node!(DescribeInput, DESCRIBE_INPUT);
impl DescribeInput {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn describe_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DESCRIBE_KW]) }
    pub fn input_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INPUT_KW]) }
}

ast_node!(DescribeOutput, DESCRIBE_OUTPUT);
impl DescribeOutput {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn describe_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DESCRIBE_KW]) }
    pub fn output_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OUTPUT_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(DialectStatement, DIALECT_STATEMENT);
impl DialectStatement {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn dialect_clause(&self) -> AstChildren<DialectClause> { support::children(&self.0) }
}

ast_node!(Assignment, ASSIGNMENT);
impl Assignment {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EQ]) }
}

ast_node!(WhereClause, WHERE_CLAUSE);
impl WhereClause {
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn where_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WHERE_KW]) }
}

ast_enum!(Expr {
    Literal = LITERAL,
    TypedLiteral = TYPED_LITERAL,
    IntervalLiteral = INTERVAL_LITERAL,
    Parameter = PARAMETER,
    ColumnRef = COLUMN_REF,
    Dereference = DEREFERENCE,
    Subscript = SUBSCRIPT,
    ParenExpr = PAREN_EXPR,
    OrExpr = OR_EXPR,
    AndExpr = AND_EXPR,
    NotExpr = NOT_EXPR,
    UnaryExpr = UNARY_EXPR,
    BinaryExpr = BINARY_EXPR,
    AtTimeZone = AT_TIME_ZONE,
    ComparisonExpr = COMPARISON_EXPR,
    QuantifiedComparison = QUANTIFIED_COMPARISON,
    BetweenExpr = BETWEEN_EXPR,
    InListExpr = IN_LIST_EXPR,
    InSubqueryExpr = IN_SUBQUERY_EXPR,
    LikeExpr = LIKE_EXPR,
    IsNullExpr = IS_NULL_EXPR,
    IsBooleanExpr = IS_BOOLEAN_EXPR,
    IsDistinctExpr = IS_DISTINCT_EXPR,
    MatchExpr = MATCH_EXPR,
    OverlapsExpr = OVERLAPS_EXPR,
    CallExpr = CALL_EXPR,
    MethodCall = METHOD_CALL,
    StaticMethodCall = STATIC_METHOD_CALL,
    MeasureExpr = MEASURE_EXPR,
    Lambda = LAMBDA,
    CaseExpr = CASE_EXPR,
    CastExpr = CAST_EXPR,
    RowExpr = ROW_EXPR,
    ArrayExpr = ARRAY_EXPR,
    SubqueryExpr = SUBQUERY_EXPR,
    ExistsExpr = EXISTS_EXPR,
    UniqueExpr = UNIQUE_EXPR,
    CurrentExpr = CURRENT_EXPR,
    GroupingExpr = GROUPING_EXPR,
    ListaggExpr = LISTAGG_EXPR,
    ExtractExpr = EXTRACT_EXPR,
    PositionExpr = POSITION_EXPR,
    SubstringExpr = SUBSTRING_EXPR,
    TrimExpr = TRIM_EXPR,
    OverlayExpr = OVERLAY_EXPR,
    NormalizeExpr = NORMALIZE_EXPR,
    JsonExistsExpr = JSON_EXISTS_EXPR,
    JsonValueExpr = JSON_VALUE_EXPR,
    JsonQueryExpr = JSON_QUERY_EXPR,
    JsonObjectExpr = JSON_OBJECT_EXPR,
    JsonArrayExpr = JSON_ARRAY_EXPR,
});

ast_enum!(Relation {
    TableRef = TABLE_REF,
    Join = JOIN,
    SubqueryRelation = SUBQUERY_RELATION,
    ParenRelation = PAREN_RELATION,
    Unnest = UNNEST,
    Lateral = LATERAL,
    TableFunction = TABLE_FUNCTION,
    JsonTable = JSON_TABLE,
    Nearest = NEAREST,
    SampledRelation = SAMPLED_RELATION,
    Pivot = PIVOT,
    MatchRecognize = MATCH_RECOGNIZE,
});

ast_node!(MergeCase, MERGE_CASE);
impl MergeCase {
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn action(&self) -> Option<MergeAction> { support::child(&self.0) }
    pub fn when_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WHEN_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn matched_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATCHED_KW]) }
    pub fn and_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AND_KW]) }
    pub fn then_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[THEN_KW]) }
}

ast_enum!(MergeAction {
    MergeUpdate = MERGE_UPDATE,
    MergeDelete = MERGE_DELETE,
    MergeInsert = MERGE_INSERT,
});

ast_node!(MergeUpdate, MERGE_UPDATE);
impl MergeUpdate {
    pub fn assignments(&self) -> AstChildren<Assignment> { support::children(&self.0) }
    pub fn update_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UPDATE_KW]) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
}

ast_node!(MergeDelete, MERGE_DELETE);
impl MergeDelete {
    pub fn delete_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DELETE_KW]) }
}

ast_node!(MergeInsert, MERGE_INSERT);
impl MergeInsert {
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn values(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn insert_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INSERT_KW]) }
    pub fn values_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VALUES_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ExplainOption, EXPLAIN_OPTION);
impl ExplainOption {
    pub fn format_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FORMAT_KW]) }
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TYPE_KW]) }
    pub fn value_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TEXT_KW, GRAPHVIZ_KW, JSON_KW, LOGICAL_KW, DISTRIBUTED_KW, VALIDATE_KW, IO_KW]) }
}

ast_enum!(Arg {
    NamedArg = NAMED_ARG,
    Expr = LITERAL | TYPED_LITERAL | INTERVAL_LITERAL | PARAMETER | COLUMN_REF | DEREFERENCE | SUBSCRIPT | PAREN_EXPR | OR_EXPR | AND_EXPR | NOT_EXPR | UNARY_EXPR | BINARY_EXPR | AT_TIME_ZONE | COMPARISON_EXPR | QUANTIFIED_COMPARISON | BETWEEN_EXPR | IN_LIST_EXPR | IN_SUBQUERY_EXPR | LIKE_EXPR | IS_NULL_EXPR | IS_BOOLEAN_EXPR | IS_DISTINCT_EXPR | MATCH_EXPR | OVERLAPS_EXPR | CALL_EXPR | METHOD_CALL | STATIC_METHOD_CALL | MEASURE_EXPR | LAMBDA | CASE_EXPR | CAST_EXPR | ROW_EXPR | ARRAY_EXPR | SUBQUERY_EXPR | EXISTS_EXPR | UNIQUE_EXPR | CURRENT_EXPR | GROUPING_EXPR | LISTAGG_EXPR | EXTRACT_EXPR | POSITION_EXPR | SUBSTRING_EXPR | TRIM_EXPR | OVERLAY_EXPR | NORMALIZE_EXPR | JSON_EXISTS_EXPR | JSON_VALUE_EXPR | JSON_QUERY_EXPR | JSON_OBJECT_EXPR | JSON_ARRAY_EXPR,
});

ast_node!(Properties, PROPERTIES);
impl Properties {
    pub fn properties(&self) -> AstChildren<Property> { support::children(&self.0) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(IfExists, IF_EXISTS);
impl IfExists {
    pub fn if_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IF_KW]) }
    pub fn exists_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXISTS_KW]) }
}

ast_node!(IfNotExists, IF_NOT_EXISTS);
impl IfNotExists {
    pub fn if_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IF_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn exists_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXISTS_KW]) }
}

ast_node!(OrReplace, OR_REPLACE);
impl OrReplace {
    pub fn or_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OR_KW]) }
    pub fn replace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[REPLACE_KW]) }
}

ast_node!(CommentClause, COMMENT_CLAUSE);
impl CommentClause {
    pub fn text(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn comment_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COMMENT_KW]) }
}

ast_node!(Literal, LITERAL);
impl Literal {
    pub fn minus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MINUS]) }
    pub fn integer_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INTEGER]) }
    pub fn decimal_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DECIMAL]) }
    pub fn double_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOUBLE]) }
    pub fn string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STRING]) }
    pub fn unicode_string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNICODE_STRING]) }
    pub fn uescape_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UESCAPE_KW]) }
    pub fn binary_string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BINARY_STRING]) }
    pub fn true_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRUE_KW]) }
    pub fn false_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FALSE_KW]) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULL_KW]) }
}

ast_node!(Property, PROPERTY);
impl Property {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EQ]) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFAULT_KW]) }
}

ast_node!(Principal, PRINCIPAL);
impl Principal {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn user_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[USER_KW]) }
    pub fn role_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROLE_KW]) }
    pub fn current_user_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CURRENT_USER_KW]) }
    pub fn current_role_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CURRENT_ROLE_KW]) }
}

ast_enum!(TableElement {
    ColumnDef = COLUMN_DEF,
    LikeTable = LIKE_TABLE,
});

ast_node!(PartitionedBy, PARTITIONED_BY);
impl PartitionedBy {
    pub fn columns(&self) -> AstChildren<ColumnDef> { support::children(&self.0) }
    pub fn fields(&self) -> AstChildren<PartitionField> { support::children(&self.0) }
    pub fn by_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BY_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ClusteredBy, CLUSTERED_BY);
impl ClusteredBy {
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn count(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn by_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BY_KW]) }
    pub fn into_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INTO_KW]) }
}

ast_node!(HiveProperties, HIVE_PROPERTIES);
impl HiveProperties {
    pub fn properties(&self) -> AstChildren<HiveProperty> { support::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ColumnDef, COLUMN_DEF);
impl ColumnDef {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn default_value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn comment_clause(&self) -> Option<CommentClause> { support::child(&self.0) }
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFAULT_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULL_KW]) }
}

ast_node!(LikeTable, LIKE_TABLE);
impl LikeTable {
    pub fn table(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn like_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LIKE_KW]) }
    pub fn including_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INCLUDING_KW]) }
    pub fn excluding_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXCLUDING_KW]) }
    pub fn properties_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PROPERTIES_KW]) }
}

ast_enum!(Type {
    NamedType = NAMED_TYPE,
    DateTimeType = DATE_TIME_TYPE,
    IntervalType = INTERVAL_TYPE,
    DoublePrecisionType = DOUBLE_PRECISION_TYPE,
    RowType = ROW_TYPE,
    ArrayType = ARRAY_TYPE,
    MapType = MAP_TYPE,
});

ast_enum!(AlterAction {
    RenameTo = RENAME_TO,
    AddColumn = ADD_COLUMN,
    RenameColumn = RENAME_COLUMN,
    DropColumn = DROP_COLUMN,
    SetColumnDefault = SET_COLUMN_DEFAULT,
    DropColumnDefault = DROP_COLUMN_DEFAULT,
    SetColumnType = SET_COLUMN_TYPE,
    DropNotNull = DROP_NOT_NULL,
    SetProperties = SET_PROPERTIES,
    ExecuteProcedure = EXECUTE_PROCEDURE,
    Refresh = REFRESH,
    HiveColumns = HIVE_COLUMNS,
    ChangeColumn = CHANGE_COLUMN,
});

ast_node!(RenameTo, RENAME_TO);
impl RenameTo {
    pub fn new_name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn rename_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RENAME_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
}

ast_node!(AddColumn, ADD_COLUMN);
impl AddColumn {
    pub fn if_not_exists(&self) -> Option<IfNotExists> { support::child(&self.0) }
    pub fn column(&self) -> Option<ColumnDef> { support::child(&self.0) }
    pub fn after(&self) -> Option<Name> { support::child(&self.0) }
    pub fn add_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ADD_KW]) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
    pub fn first_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FIRST_KW]) }
    pub fn last_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LAST_KW]) }
    pub fn after_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AFTER_KW]) }
}

ast_node!(RenameColumn, RENAME_COLUMN);
impl RenameColumn {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn column(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn new_name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn rename_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RENAME_KW]) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
}

ast_node!(DropColumn, DROP_COLUMN);
impl DropColumn {
    pub fn if_exists(&self) -> Option<IfExists> { support::child(&self.0) }
    pub fn column(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
}

ast_node!(SetColumnDefault, SET_COLUMN_DEFAULT);
impl SetColumnDefault {
    pub fn column(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFAULT_KW]) }
}

ast_node!(DropColumnDefault, DROP_COLUMN_DEFAULT);
impl DropColumnDefault {
    pub fn column(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFAULT_KW]) }
}

ast_node!(SetColumnType, SET_COLUMN_TYPE);
impl SetColumnType {
    pub fn column(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn data_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DATA_KW]) }
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TYPE_KW]) }
}

ast_node!(DropNotNull, DROP_NOT_NULL);
impl DropNotNull {
    pub fn column(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn alter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALTER_KW]) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
    pub fn drop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DROP_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULL_KW]) }
}

ast_node!(SetProperties, SET_PROPERTIES);
impl SetProperties {
    pub fn properties(&self) -> Option<Properties> { support::child(&self.0) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn properties_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PROPERTIES_KW]) }
}

ast_node!(ExecuteProcedure, EXECUTE_PROCEDURE);
impl ExecuteProcedure {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Arg> { support::children(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
    pub fn execute_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXECUTE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Refresh, REFRESH);
impl Refresh {
    pub fn refresh_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[REFRESH_KW]) }
}

ast_node!(HiveColumns, HIVE_COLUMNS);
impl HiveColumns {
    pub fn columns(&self) -> AstChildren<ColumnDef> { support::children(&self.0) }
    pub fn add_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ADD_KW]) }
    pub fn replace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[REPLACE_KW]) }
    pub fn columns_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMNS_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ChangeColumn, CHANGE_COLUMN);
impl ChangeColumn {
    pub fn old_name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn column(&self) -> Option<ColumnDef> { support::child(&self.0) }
    pub fn after(&self) -> Option<Name> { support::child(&self.0) }
    pub fn column_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMN_KW]) }
    pub fn first_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FIRST_KW]) }
    pub fn after_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AFTER_KW]) }
}

ast_node!(IntervalLiteral, INTERVAL_LITERAL);
impl IntervalLiteral {
    pub fn value(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn qualifier(&self) -> Option<IntervalQualifier> { support::child(&self.0) }
    pub fn interval_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INTERVAL_KW]) }
    pub fn plus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PLUS]) }
    pub fn minus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MINUS]) }
}

ast_node!(FunctionDef, FUNCTION_DEF);
impl FunctionDef {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn characteristics(&self) -> AstChildren<RoutineCharacteristic> { support::children(&self.0) }
    pub fn body(&self) -> Option<RoutineStatement> { support::child(&self.0) }
    pub fn function_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FUNCTION_KW]) }
    pub fn returns_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RETURNS_KW]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
    pub fn definition_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOLLAR_STRING]) }
}

ast_node!(ParamList, PARAM_LIST);
impl ParamList {
    pub fn params(&self) -> AstChildren<Param> { support::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Privilege, PRIVILEGE);
impl Privilege {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn create_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CREATE_KW]) }
    pub fn branch_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BRANCH_KW]) }
    pub fn select_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SELECT_KW]) }
    pub fn delete_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DELETE_KW]) }
    pub fn insert_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INSERT_KW]) }
    pub fn update_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UPDATE_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
    pub fn privileges_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PRIVILEGES_KW]) }
}

ast_node!(GrantObject, GRANT_OBJECT);
impl GrantObject {
    pub fn branch(&self) -> Option<Name> { support::child(&self.0) }
    pub fn entity_kind(&self) -> Option<EntityKind> { support::child(&self.0) }
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn branch_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BRANCH_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn schema_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SCHEMA_KW]) }
}

ast_node!(EntityKind, ENTITY_KIND);
impl EntityKind {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
}

ast_node!(GrantedBy, GRANTED_BY);
impl GrantedBy {
    pub fn principal(&self) -> Option<Principal> { support::child(&self.0) }
    pub fn granted_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GRANTED_KW]) }
    pub fn by_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BY_KW]) }
}

ast_node!(LikeFilter, LIKE_FILTER);
impl LikeFilter {
    pub fn pattern(&self) -> Option<Literal> { support::child_after(&self.0, &[LIKE_KW]) }
    pub fn escape(&self) -> Option<Literal> { support::child_after(&self.0, &[ESCAPE_KW]) }
    pub fn like_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LIKE_KW]) }
    pub fn escape_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ESCAPE_KW]) }
}

ast_node!(SessionProperty, SESSION_PROPERTY);
impl SessionProperty {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EQ]) }
}

ast_node!(TransactionMode, TRANSACTION_MODE);
impl TransactionMode {
    pub fn isolation_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ISOLATION_KW]) }
    pub fn level_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LEVEL_KW]) }
    pub fn read_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[READ_KW]) }
    pub fn uncommitted_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNCOMMITTED_KW]) }
    pub fn committed_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COMMITTED_KW]) }
    pub fn repeatable_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[REPEATABLE_KW]) }
    pub fn serializable_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SERIALIZABLE_KW]) }
    pub fn only_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ONLY_KW]) }
    pub fn write_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WRITE_KW]) }
}

ast_node!(WithSession, WITH_SESSION);
impl WithSession {
    pub fn properties(&self) -> AstChildren<SessionProperty> { support::children(&self.0) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn session_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SESSION_KW]) }
}

ast_node!(WithFunctions, WITH_FUNCTIONS);
impl WithFunctions {
    pub fn functions(&self) -> AstChildren<FunctionDef> { support::children(&self.0) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
}

ast_node!(WithClause, WITH_CLAUSE);
impl WithClause {
    pub fn ctes(&self) -> AstChildren<Cte> { support::children(&self.0) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn recursive_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RECURSIVE_KW]) }
}

ast_enum!(QueryBody {
    Select = SELECT,
    SetOperation = SET_OPERATION,
    Values = VALUES,
    TableQuery = TABLE_QUERY,
    ParenQuery = PAREN_QUERY,
});

ast_node!(OrderByClause, ORDER_BY_CLAUSE);
impl OrderByClause {
    pub fn items(&self) -> AstChildren<SortItem> { support::children(&self.0) }
    pub fn order_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ORDER_KW]) }
    pub fn by_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BY_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(OffsetClause, OFFSET_CLAUSE);
impl OffsetClause {
    pub fn count(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn offset_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OFFSET_KW]) }
    pub fn row_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROW_KW]) }
    pub fn rows_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROWS_KW]) }
}

ast_node!(LimitClause, LIMIT_CLAUSE);
impl LimitClause {
    pub fn count(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn limit_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LIMIT_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
}

ast_node!(FetchClause, FETCH_CLAUSE);
impl FetchClause {
    pub fn count(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn fetch_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FETCH_KW]) }
    pub fn first_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FIRST_KW]) }
    pub fn next_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NEXT_KW]) }
    pub fn row_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROW_KW]) }
    pub fn rows_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROWS_KW]) }
    pub fn only_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ONLY_KW]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn ties_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TIES_KW]) }
}

ast_node!(Cte, CTE);
impl Cte {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(SortItem, SORT_ITEM);
impl SortItem {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn asc_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ASC_KW]) }
    pub fn desc_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DESC_KW]) }
    pub fn nulls_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULLS_KW]) }
    pub fn first_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FIRST_KW]) }
    pub fn last_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LAST_KW]) }
}

ast_node!(Select, SELECT);
impl Select {
    pub fn select_clause(&self) -> Option<SelectClause> { support::child(&self.0) }
    pub fn from_clause(&self) -> Option<FromClause> { support::child(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
    pub fn group_by_clause(&self) -> Option<GroupByClause> { support::child(&self.0) }
    pub fn having_clause(&self) -> Option<HavingClause> { support::child(&self.0) }
    pub fn window_clause(&self) -> Option<WindowClause> { support::child(&self.0) }
}

ast_node!(SetOperation, SET_OPERATION);
impl SetOperation {
    pub fn operands(&self) -> AstChildren<QueryBody> { support::children(&self.0) }
    pub fn corresponding(&self) -> AstChildren<Corresponding> { support::children(&self.0) }
    pub fn op_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNION_KW, INTERSECT_KW, EXCEPT_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
    pub fn distinct_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DISTINCT_KW]) }
}

ast_node!(Values, VALUES);
impl Values {
    pub fn rows(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn values_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VALUES_KW]) }
}

ast_node!(TableQuery, TABLE_QUERY);
impl TableQuery {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
}

ast_node!(ParenQuery, PAREN_QUERY);
impl ParenQuery {
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Corresponding, CORRESPONDING);
impl Corresponding {
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn corresponding_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CORRESPONDING_KW]) }
    pub fn by_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BY_KW]) }
}

ast_node!(SelectClause, SELECT_CLAUSE);
impl SelectClause {
    pub fn items(&self) -> AstChildren<SelectItem> { support::children(&self.0) }
    pub fn select_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SELECT_KW]) }
    pub fn distinct_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DISTINCT_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
}

ast_node!(FromClause, FROM_CLAUSE);
impl FromClause {
    pub fn relations(&self) -> AstChildren<Relation> { support::children(&self.0) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
}

ast_node!(GroupByClause, GROUP_BY_CLAUSE);
impl GroupByClause {
    pub fn elements(&self) -> AstChildren<GroupingElement> { support::children(&self.0) }
    pub fn group_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GROUP_KW]) }
    pub fn by_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BY_KW]) }
    pub fn distinct_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DISTINCT_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
}

ast_node!(HavingClause, HAVING_CLAUSE);
impl HavingClause {
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn having_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[HAVING_KW]) }
}

ast_node!(WindowClause, WINDOW_CLAUSE);
impl WindowClause {
    pub fn windows(&self) -> AstChildren<WindowDef> { support::children(&self.0) }
    pub fn window_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WINDOW_KW]) }
}

ast_enum!(SelectItem {
    SelectExpr = SELECT_EXPR,
    SelectAll = SELECT_ALL,
});

ast_node!(SelectExpr, SELECT_EXPR);
impl SelectExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
}

ast_node!(SelectAll, SELECT_ALL);
impl SelectAll {
    pub fn target(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOT]) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STAR]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_enum!(GroupingElement {
    GroupingSet = GROUPING_SET,
    GroupingAuto = GROUPING_AUTO,
    Rollup = ROLLUP,
    Cube = CUBE,
    GroupingSets = GROUPING_SETS,
});

ast_node!(GroupingSet, GROUPING_SET);
impl GroupingSet {
    pub fn exprs(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(GroupingAuto, GROUPING_AUTO);
impl GroupingAuto {
    pub fn auto_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AUTO_KW]) }
}

ast_node!(Rollup, ROLLUP);
impl Rollup {
    pub fn sets(&self) -> AstChildren<GroupingSet> { support::children(&self.0) }
    pub fn rollup_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROLLUP_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Cube, CUBE);
impl Cube {
    pub fn sets(&self) -> AstChildren<GroupingSet> { support::children(&self.0) }
    pub fn cube_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CUBE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(GroupingSets, GROUPING_SETS);
impl GroupingSets {
    pub fn sets(&self) -> AstChildren<GroupingSet> { support::children(&self.0) }
    pub fn grouping_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GROUPING_KW]) }
    pub fn sets_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SETS_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(WindowDef, WINDOW_DEF);
impl WindowDef {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn spec(&self) -> Option<WindowSpec> { support::child(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_node!(WindowSpec, WINDOW_SPEC);
impl WindowSpec {
    pub fn base(&self) -> Option<Name> { support::child(&self.0) }
    pub fn partition_by_clause(&self) -> Option<PartitionByClause> { support::child(&self.0) }
    pub fn order_by_clause(&self) -> Option<OrderByClause> { support::child(&self.0) }
    pub fn frame(&self) -> Option<WindowFrame> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(PartitionByClause, PARTITION_BY_CLAUSE);
impl PartitionByClause {
    pub fn exprs(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn partition_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PARTITION_KW]) }
    pub fn by_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BY_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(WindowFrame, WINDOW_FRAME);
impl WindowFrame {
    pub fn measures_clause(&self) -> Option<MeasuresClause> { support::child(&self.0) }
    pub fn start(&self) -> Option<FrameBound> { support::child_after(&self.0, &[BETWEEN_KW, GROUPS_KW, RANGE_KW, ROWS_KW]) }
    pub fn end(&self) -> Option<FrameBound> { support::child_after(&self.0, &[AND_KW]) }
    pub fn after_match(&self) -> Option<AfterMatch> { support::child(&self.0) }
    pub fn pattern_clause(&self) -> Option<PatternClause> { support::child(&self.0) }
    pub fn subset_clause(&self) -> Option<SubsetClause> { support::child(&self.0) }
    pub fn define_clause(&self) -> Option<DefineClause> { support::child(&self.0) }
    pub fn unit_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RANGE_KW, ROWS_KW, GROUPS_KW]) }
    pub fn between_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BETWEEN_KW]) }
    pub fn and_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AND_KW]) }
    pub fn initial_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INITIAL_KW]) }
    pub fn seek_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SEEK_KW]) }
}

ast_node!(MeasuresClause, MEASURES_CLAUSE);
impl MeasuresClause {
    pub fn measures(&self) -> AstChildren<MeasureDef> { support::children(&self.0) }
    pub fn measures_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MEASURES_KW]) }
}

ast_node!(FrameBound, FRAME_BOUND);
impl FrameBound {
    pub fn offset(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn unbounded_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNBOUNDED_KW]) }
    pub fn preceding_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PRECEDING_KW]) }
    pub fn following_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOLLOWING_KW]) }
    pub fn current_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CURRENT_KW]) }
    pub fn row_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROW_KW]) }
}

ast_node!(AfterMatch, AFTER_MATCH);
impl AfterMatch {
    pub fn variable(&self) -> Option<Name> { support::child(&self.0) }
    pub fn after_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AFTER_KW]) }
    pub fn match_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATCH_KW]) }
    pub fn skip_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SKIP_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
    pub fn next_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NEXT_KW]) }
    pub fn row_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROW_KW]) }
    pub fn past_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PAST_KW]) }
    pub fn last_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LAST_KW]) }
    pub fn first_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FIRST_KW]) }
}

ast_node!(PatternClause, PATTERN_CLAUSE);
impl PatternClause {
    pub fn pattern(&self) -> Option<RowPattern> { support::child(&self.0) }
    pub fn pattern_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PATTERN_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(SubsetClause, SUBSET_CLAUSE);
impl SubsetClause {
    pub fn subsets(&self) -> AstChildren<SubsetDef> { support::children(&self.0) }
    pub fn subset_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SUBSET_KW]) }
}

ast_node!(DefineClause, DEFINE_CLAUSE);
impl DefineClause {
    pub fn variables(&self) -> AstChildren<VariableDef> { support::children(&self.0) }
    pub fn define_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFINE_KW]) }
}

ast_node!(TableRef, TABLE_REF);
impl TableRef {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn query_period(&self) -> Option<QueryPeriod> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
}

ast_node!(Join, JOIN);
impl Join {
    pub fn lhs(&self) -> Option<Relation> { support::leading_child(&self.0) }
    pub fn rhs(&self) -> Option<Relation> { support::child_after(&self.0, &[JOIN_KW]) }
    pub fn on_clause(&self) -> Option<OnClause> { support::child(&self.0) }
    pub fn using_clause(&self) -> Option<UsingClause> { support::child(&self.0) }
    pub fn natural_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NATURAL_KW]) }
    pub fn cross_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CROSS_KW]) }
    pub fn inner_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INNER_KW]) }
    pub fn left_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LEFT_KW]) }
    pub fn right_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RIGHT_KW]) }
    pub fn full_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FULL_KW]) }
    pub fn outer_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OUTER_KW]) }
    pub fn join_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[JOIN_KW]) }
}

ast_node!(SubqueryRelation, SUBQUERY_RELATION);
impl SubqueryRelation {
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ParenRelation, PAREN_RELATION);
impl ParenRelation {
    pub fn relation(&self) -> Option<Relation> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Unnest, UNNEST);
impl Unnest {
    pub fn exprs(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn unnest_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNNEST_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn ordinality_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ORDINALITY_KW]) }
}

ast_node!(Lateral, LATERAL);
impl Lateral {
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn lateral_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LATERAL_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(TableFunction, TABLE_FUNCTION);
impl TableFunction {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<TableFunctionArg> { support::children(&self.0) }
    pub fn copartition(&self) -> Option<Copartition> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(JsonTable, JSON_TABLE);
impl JsonTable {
    pub fn json_path_call(&self) -> Option<JsonPathCall> { support::child(&self.0) }
    pub fn columns(&self) -> Option<JsonColumns> { support::child(&self.0) }
    pub fn plan(&self) -> Option<JsonPlanClause> { support::child(&self.0) }
    pub fn json_on_error(&self) -> Option<JsonOnError> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn json_table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[JSON_TABLE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Nearest, NEAREST);
impl Nearest {
    pub fn relation(&self) -> Option<Relation> { support::child(&self.0) }
    pub fn where_clause(&self) -> Option<WhereClause> { support::child(&self.0) }
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn nearest_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NEAREST_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn match_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATCH_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(SampledRelation, SAMPLED_RELATION);
impl SampledRelation {
    pub fn relation(&self) -> Option<Relation> { support::child(&self.0) }
    pub fn percentage(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn tablesample_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLESAMPLE_KW]) }
    pub fn bernoulli_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BERNOULLI_KW]) }
    pub fn system_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SYSTEM_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(Pivot, PIVOT);
impl Pivot {
    pub fn relation(&self) -> Option<Relation> { support::child(&self.0) }
    pub fn aggregations(&self) -> AstChildren<AliasedExpr> { support::children(&self.0) }
    pub fn columns(&self) -> AstChildren<QualifiedName> { support::children(&self.0) }
    pub fn value_groups(&self) -> AstChildren<PivotValueGroup> { support::children(&self.0) }
    pub fn group_by_clause(&self) -> Option<GroupByClause> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn pivot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PIVOT_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOR_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
}

ast_node!(MatchRecognize, MATCH_RECOGNIZE);
impl MatchRecognize {
    pub fn relation(&self) -> Option<Relation> { support::child(&self.0) }
    pub fn partition_by_clause(&self) -> Option<PartitionByClause> { support::child(&self.0) }
    pub fn order_by_clause(&self) -> Option<OrderByClause> { support::child(&self.0) }
    pub fn measures_clause(&self) -> Option<MeasuresClause> { support::child(&self.0) }
    pub fn rows_per_match(&self) -> Option<RowsPerMatch> { support::child(&self.0) }
    pub fn after_match(&self) -> Option<AfterMatch> { support::child(&self.0) }
    pub fn pattern_clause(&self) -> Option<PatternClause> { support::child(&self.0) }
    pub fn subset_clause(&self) -> Option<SubsetClause> { support::child(&self.0) }
    pub fn define_clause(&self) -> Option<DefineClause> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn match_recognize_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATCH_RECOGNIZE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn initial_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INITIAL_KW]) }
    pub fn seek_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SEEK_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(QueryPeriod, QUERY_PERIOD);
impl QueryPeriod {
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOR_KW]) }
    pub fn timestamp_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TIMESTAMP_KW]) }
    pub fn version_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VERSION_KW]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
    pub fn of_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OF_KW]) }
}

ast_node!(OnClause, ON_CLAUSE);
impl OnClause {
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
}

ast_node!(UsingClause, USING_CLAUSE);
impl UsingClause {
    pub fn columns(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn using_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[USING_KW]) }
}

ast_node!(AliasedExpr, ALIASED_EXPR);
impl AliasedExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
}

ast_node!(PivotValueGroup, PIVOT_VALUE_GROUP);
impl PivotValueGroup {
    pub fn values(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(TableFunctionArg, TABLE_FUNCTION_ARG);
impl TableFunctionArg {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn table(&self) -> Option<TableArg> { support::child(&self.0) }
    pub fn descriptor(&self) -> Option<DescriptorArg> { support::child(&self.0) }
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FAT_ARROW]) }
}

ast_node!(Copartition, COPARTITION);
impl Copartition {
    pub fn groups(&self) -> AstChildren<CopartitionGroup> { support::children(&self.0) }
    pub fn copartition_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COPARTITION_KW]) }
}

ast_node!(TableArg, TABLE_ARG);
impl TableArg {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn alias(&self) -> Option<Alias> { support::child(&self.0) }
    pub fn partition_by_clause(&self) -> Option<PartitionByClause> { support::child(&self.0) }
    pub fn order_by_clause(&self) -> Option<OrderByClause> { support::child(&self.0) }
    pub fn table_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TABLE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn prune_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PRUNE_KW]) }
    pub fn keep_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[KEEP_KW]) }
    pub fn when_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WHEN_KW]) }
    pub fn empty_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EMPTY_KW]) }
}

ast_node!(DescriptorArg, DESCRIPTOR_ARG);
impl DescriptorArg {
    pub fn fields(&self) -> AstChildren<DescriptorField> { support::children(&self.0) }
    pub fn descriptor_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DESCRIPTOR_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn cast_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CAST_KW]) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULL_KW]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_node!(DescriptorField, DESCRIPTOR_FIELD);
impl DescriptorField {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
}

ast_node!(CopartitionGroup, COPARTITION_GROUP);
impl CopartitionGroup {
    pub fn tables(&self) -> AstChildren<QualifiedName> { support::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(RowsPerMatch, ROWS_PER_MATCH);
impl RowsPerMatch {
    pub fn one_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ONE_KW]) }
    pub fn row_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROW_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
    pub fn rows_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROWS_KW]) }
    pub fn per_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PER_KW]) }
    pub fn match_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATCH_KW]) }
    pub fn show_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SHOW_KW]) }
    pub fn omit_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OMIT_KW]) }
    pub fn empty_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EMPTY_KW]) }
    pub fn matches_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATCHES_KW]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn unmatched_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNMATCHED_KW]) }
}

ast_node!(MeasureDef, MEASURE_DEF);
impl MeasureDef {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_enum!(RowPattern {
    PatternVariable = PATTERN_VARIABLE,
    PatternAnchor = PATTERN_ANCHOR,
    PatternGroup = PATTERN_GROUP,
    PatternPermute = PATTERN_PERMUTE,
    PatternExclusion = PATTERN_EXCLUSION,
    QuantifiedPattern = QUANTIFIED_PATTERN,
    PatternSequence = PATTERN_SEQUENCE,
    PatternAlternation = PATTERN_ALTERNATION,
});

ast_node!(SubsetDef, SUBSET_DEF);
impl SubsetDef {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn variables(&self) -> Option<ColumnList> { support::child(&self.0) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EQ]) }
}

ast_node!(VariableDef, VARIABLE_DEF);
impl VariableDef {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_node!(PatternVariable, PATTERN_VARIABLE);
impl PatternVariable {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
}

ast_node!(PatternAnchor, PATTERN_ANCHOR);
impl PatternAnchor {
    pub fn caret_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CARET]) }
    pub fn dollar_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOLLAR]) }
}

ast_node!(PatternGroup, PATTERN_GROUP);
impl PatternGroup {
    pub fn pattern(&self) -> Option<RowPattern> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(PatternPermute, PATTERN_PERMUTE);
impl PatternPermute {
    pub fn patterns(&self) -> AstChildren<RowPattern> { support::children(&self.0) }
    pub fn permute_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PERMUTE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(PatternExclusion, PATTERN_EXCLUSION);
impl PatternExclusion {
    pub fn pattern(&self) -> Option<RowPattern> { support::child(&self.0) }
    pub fn l_brace_minus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_BRACE_MINUS]) }
    pub fn minus_r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MINUS_R_BRACE]) }
}

ast_node!(QuantifiedPattern, QUANTIFIED_PATTERN);
impl QuantifiedPattern {
    pub fn pattern(&self) -> Option<RowPattern> { support::child(&self.0) }
    pub fn quantifier(&self) -> Option<PatternQuantifier> { support::child(&self.0) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[QUESTION]) }
}

ast_node!(PatternSequence, PATTERN_SEQUENCE);
impl PatternSequence {
    pub fn patterns(&self) -> AstChildren<RowPattern> { support::children(&self.0) }
}

ast_node!(PatternAlternation, PATTERN_ALTERNATION);
impl PatternAlternation {
    pub fn patterns(&self) -> AstChildren<RowPattern> { support::children(&self.0) }
    pub fn pipe_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PIPE]) }
}

ast_node!(PatternQuantifier, PATTERN_QUANTIFIER);
impl PatternQuantifier {
    pub fn min(&self) -> Option<Literal> { support::child_after(&self.0, &[L_BRACE]) }
    pub fn max(&self) -> Option<Literal> { support::child_after(&self.0, &[COMMA]) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STAR]) }
    pub fn plus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PLUS]) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[QUESTION]) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_BRACE]) }
    pub fn comma_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COMMA]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_BRACE]) }
}

ast_node!(JsonPathCall, JSON_PATH_CALL);
impl JsonPathCall {
    pub fn input(&self) -> Option<JsonInput> { support::child(&self.0) }
    pub fn path(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn path_name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<JsonArg> { support::children(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
    pub fn passing_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PASSING_KW]) }
}

ast_node!(JsonColumns, JSON_COLUMNS);
impl JsonColumns {
    pub fn columns(&self) -> AstChildren<JsonColumn> { support::children(&self.0) }
    pub fn columns_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLUMNS_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(JsonPlanClause, JSON_PLAN_CLAUSE);
impl JsonPlanClause {
    pub fn plan(&self) -> Option<JsonPlan> { support::child(&self.0) }
    pub fn plan_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PLAN_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFAULT_KW]) }
    pub fn outer_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OUTER_KW]) }
    pub fn inner_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INNER_KW]) }
    pub fn union_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNION_KW]) }
    pub fn cross_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CROSS_KW]) }
}

ast_node!(JsonOnError, JSON_ON_ERROR);
impl JsonOnError {
    pub fn behavior(&self) -> Option<JsonBehavior> { support::child(&self.0) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn error_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ERROR_KW]) }
}

ast_enum!(JsonColumn {
    JsonOrdinalityColumn = JSON_ORDINALITY_COLUMN,
    JsonValueColumn = JSON_VALUE_COLUMN,
    JsonQueryColumn = JSON_QUERY_COLUMN,
    JsonNestedColumns = JSON_NESTED_COLUMNS,
});

ast_node!(JsonOrdinalityColumn, JSON_ORDINALITY_COLUMN);
impl JsonOrdinalityColumn {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOR_KW]) }
    pub fn ordinality_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ORDINALITY_KW]) }
}

ast_node!(JsonValueColumn, JSON_VALUE_COLUMN);
impl JsonValueColumn {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn path(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn json_on_empty(&self) -> Option<JsonOnEmpty> { support::child(&self.0) }
    pub fn json_on_error(&self) -> Option<JsonOnError> { support::child(&self.0) }
    pub fn path_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PATH_KW]) }
}

ast_node!(JsonQueryColumn, JSON_QUERY_COLUMN);
impl JsonQueryColumn {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn json_format(&self) -> Option<JsonFormat> { support::child(&self.0) }
    pub fn path(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn json_wrapper(&self) -> Option<JsonWrapper> { support::child(&self.0) }
    pub fn json_quotes(&self) -> Option<JsonQuotes> { support::child(&self.0) }
    pub fn json_on_empty(&self) -> Option<JsonOnEmpty> { support::child(&self.0) }
    pub fn json_on_error(&self) -> Option<JsonOnError> { support::child(&self.0) }
    pub fn path_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PATH_KW]) }
}

ast_node!(JsonNestedColumns, JSON_NESTED_COLUMNS);
impl JsonNestedColumns {
    pub fn path(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn path_name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn columns(&self) -> Option<JsonColumns> { support::child(&self.0) }
    pub fn nested_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NESTED_KW]) }
    pub fn path_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PATH_KW]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_node!(JsonOnEmpty, JSON_ON_EMPTY);
impl JsonOnEmpty {
    pub fn behavior(&self) -> Option<JsonBehavior> { support::child(&self.0) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn empty_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EMPTY_KW]) }
}

ast_node!(JsonFormat, JSON_FORMAT);
impl JsonFormat {
    pub fn format_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FORMAT_KW]) }
    pub fn json_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[JSON_KW]) }
    pub fn encoding_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ENCODING_KW]) }
    pub fn utf8_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UTF8_KW]) }
    pub fn utf16_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UTF16_KW]) }
    pub fn utf32_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UTF32_KW]) }
}

ast_node!(JsonWrapper, JSON_WRAPPER);
impl JsonWrapper {
    pub fn without_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITHOUT_KW]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn conditional_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CONDITIONAL_KW]) }
    pub fn unconditional_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNCONDITIONAL_KW]) }
    pub fn array_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ARRAY_KW]) }
    pub fn wrapper_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WRAPPER_KW]) }
}

ast_node!(JsonQuotes, JSON_QUOTES);
impl JsonQuotes {
    pub fn keep_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[KEEP_KW]) }
    pub fn omit_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OMIT_KW]) }
    pub fn quotes_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[QUOTES_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn scalar_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SCALAR_KW]) }
    pub fn string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STRING_KW]) }
}

ast_enum!(JsonPlan {
    JsonPlanName = JSON_PLAN_NAME,
    JsonPlanGroup = JSON_PLAN_GROUP,
    JsonPlanJoin = JSON_PLAN_JOIN,
});

ast_node!(JsonPlanName, JSON_PLAN_NAME);
impl JsonPlanName {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
}

ast_node!(JsonPlanGroup, JSON_PLAN_GROUP);
impl JsonPlanGroup {
    pub fn plan(&self) -> Option<JsonPlan> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(JsonPlanJoin, JSON_PLAN_JOIN);
impl JsonPlanJoin {
    pub fn operands(&self) -> AstChildren<JsonPlan> { support::children(&self.0) }
    pub fn op_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OUTER_KW, INNER_KW, UNION_KW, CROSS_KW]) }
}

ast_node!(TypedLiteral, TYPED_LITERAL);
impl TypedLiteral {
    pub fn type_name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn value(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn double_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOUBLE_KW]) }
    pub fn precision_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PRECISION_KW]) }
}

ast_node!(Parameter, PARAMETER);
impl Parameter {
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[QUESTION]) }
}

ast_node!(ColumnRef, COLUMN_REF);
impl ColumnRef {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
}

ast_node!(Dereference, DEREFERENCE);
impl Dereference {
    pub fn base(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn field(&self) -> Option<Name> { support::child(&self.0) }
    pub fn string_field(&self) -> Option<Literal> { support::child_after(&self.0, &[DOT]) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOT]) }
}

ast_node!(Subscript, SUBSCRIPT);
impl Subscript {
    pub fn base(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn index(&self) -> Option<Expr> { support::child_after(&self.0, &[L_BRACKET]) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_BRACKET]) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STAR]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_BRACKET]) }
}

ast_node!(ParenExpr, PAREN_EXPR);
impl ParenExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(OrExpr, OR_EXPR);
impl OrExpr {
    pub fn operands(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn or_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OR_KW]) }
}

ast_node!(AndExpr, AND_EXPR);
impl AndExpr {
    pub fn operands(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn and_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AND_KW]) }
}

ast_node!(NotExpr, NOT_EXPR);
impl NotExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
}

ast_node!(UnaryExpr, UNARY_EXPR);
impl UnaryExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn op_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PLUS, MINUS]) }
}

ast_node!(BinaryExpr, BINARY_EXPR);
impl BinaryExpr {
    pub fn lhs(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn rhs(&self) -> Option<Expr> { support::child_after(&self.0, &[CONCAT, MINUS, PERCENT, PLUS, SLASH, STAR]) }
    pub fn op_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PLUS, MINUS, STAR, SLASH, PERCENT, CONCAT]) }
}

ast_node!(AtTimeZone, AT_TIME_ZONE);
impl AtTimeZone {
    pub fn operand(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn zone(&self) -> Option<Expr> { support::child_after(&self.0, &[ZONE_KW]) }
    pub fn at_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AT_KW]) }
    pub fn time_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TIME_KW]) }
    pub fn zone_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ZONE_KW]) }
    pub fn local_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LOCAL_KW]) }
}

ast_node!(ComparisonExpr, COMPARISON_EXPR);
impl ComparisonExpr {
    pub fn lhs(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn rhs(&self) -> Option<Expr> { support::child_after(&self.0, &[EQ, GT, GTE, LT, LTE, NEQ]) }
    pub fn op_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EQ, NEQ, LT, LTE, GT, GTE]) }
}

ast_node!(QuantifiedComparison, QUANTIFIED_COMPARISON);
impl QuantifiedComparison {
    pub fn lhs(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn op_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EQ, NEQ, LT, LTE, GT, GTE]) }
    pub fn quantifier_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW, SOME_KW, ANY_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(BetweenExpr, BETWEEN_EXPR);
impl BetweenExpr {
    pub fn operand(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn low(&self) -> Option<Expr> { support::child_after(&self.0, &[ASYMMETRIC_KW, BETWEEN_KW, SYMMETRIC_KW]) }
    pub fn high(&self) -> Option<Expr> { support::child_after(&self.0, &[AND_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn between_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BETWEEN_KW]) }
    pub fn asymmetric_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ASYMMETRIC_KW]) }
    pub fn symmetric_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SYMMETRIC_KW]) }
    pub fn and_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AND_KW]) }
}

ast_node!(InListExpr, IN_LIST_EXPR);
impl InListExpr {
    pub fn operand(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn items(&self) -> impl Iterator<Item = Expr> + use<> { support::children_after(&self.0, &[COMMA, L_PAREN]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(InSubqueryExpr, IN_SUBQUERY_EXPR);
impl InSubqueryExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(LikeExpr, LIKE_EXPR);
impl LikeExpr {
    pub fn operand(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn pattern(&self) -> Option<Expr> { support::child_after(&self.0, &[LIKE_KW]) }
    pub fn escape(&self) -> Option<Expr> { support::child_after(&self.0, &[ESCAPE_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn like_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LIKE_KW]) }
    pub fn escape_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ESCAPE_KW]) }
}

ast_node!(IsNullExpr, IS_NULL_EXPR);
impl IsNullExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn is_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IS_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULL_KW]) }
}

ast_node!(IsBooleanExpr, IS_BOOLEAN_EXPR);
impl IsBooleanExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn is_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IS_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn truth_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRUE_KW, FALSE_KW, UNKNOWN_KW]) }
}

ast_node!(IsDistinctExpr, IS_DISTINCT_EXPR);
impl IsDistinctExpr {
    pub fn lhs(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn rhs(&self) -> Option<Expr> { support::child_after(&self.0, &[FROM_KW]) }
    pub fn is_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IS_KW]) }
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn distinct_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DISTINCT_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
}

ast_node!(MatchExpr, MATCH_EXPR);
impl MatchExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn match_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MATCH_KW]) }
    pub fn unique_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNIQUE_KW]) }
    pub fn simple_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SIMPLE_KW]) }
    pub fn partial_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PARTIAL_KW]) }
    pub fn full_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FULL_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(OverlapsExpr, OVERLAPS_EXPR);
impl OverlapsExpr {
    pub fn lhs(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn rhs(&self) -> Option<Expr> { support::child_after(&self.0, &[OVERLAPS_KW]) }
    pub fn overlaps_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OVERLAPS_KW]) }
}

ast_node!(CallExpr, CALL_EXPR);
impl CallExpr {
    pub fn name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Arg> { support::children(&self.0) }
    pub fn order_by_clause(&self) -> Option<OrderByClause> { support::child(&self.0) }
    pub fn filter_clause(&self) -> Option<FilterClause> { support::child(&self.0) }
    pub fn over_clause(&self) -> Option<OverClause> { support::child(&self.0) }
    pub fn running_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RUNNING_KW]) }
    pub fn final_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FINAL_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOT]) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STAR]) }
    pub fn distinct_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DISTINCT_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn ignore_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IGNORE_KW]) }
    pub fn respect_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RESPECT_KW]) }
    pub fn nulls_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULLS_KW]) }
}

ast_node!(MethodCall, METHOD_CALL);
impl MethodCall {
    pub fn receiver(&self) -> Option<Expr> { support::leading_child(&self.0) }
    pub fn method(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> impl Iterator<Item = Arg> + use<> { support::children_after(&self.0, &[COMMA, L_PAREN]) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOT]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(StaticMethodCall, STATIC_METHOD_CALL);
impl StaticMethodCall {
    pub fn type_name(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn method(&self) -> Option<Name> { support::child(&self.0) }
    pub fn args(&self) -> AstChildren<Arg> { support::children(&self.0) }
    pub fn colon2_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLON2]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(MeasureExpr, MEASURE_EXPR);
impl MeasureExpr {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn over_clause(&self) -> Option<OverClause> { support::child(&self.0) }
}

ast_node!(Lambda, LAMBDA);
impl Lambda {
    pub fn params(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn body(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ARROW]) }
}

ast_node!(CaseExpr, CASE_EXPR);
impl CaseExpr {
    pub fn operand(&self) -> Option<Expr> { support::child_after(&self.0, &[CASE_KW]) }
    pub fn when_clauses(&self) -> AstChildren<WhenClause> { support::children(&self.0) }
    pub fn else_result(&self) -> Option<Expr> { support::child_after(&self.0, &[ELSE_KW]) }
    pub fn case_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CASE_KW]) }
    pub fn else_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ELSE_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[END_KW]) }
}

ast_node!(CastExpr, CAST_EXPR);
impl CastExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn cast_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CAST_KW]) }
    pub fn try_cast_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRY_CAST_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(RowExpr, ROW_EXPR);
impl RowExpr {
    pub fn fields(&self) -> AstChildren<RowItem> { support::children(&self.0) }
    pub fn row_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROW_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ArrayExpr, ARRAY_EXPR);
impl ArrayExpr {
    pub fn elements(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn array_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ARRAY_KW]) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_BRACKET]) }
}

ast_node!(SubqueryExpr, SUBQUERY_EXPR);
impl SubqueryExpr {
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ExistsExpr, EXISTS_EXPR);
impl ExistsExpr {
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn exists_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXISTS_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(UniqueExpr, UNIQUE_EXPR);
impl UniqueExpr {
    pub fn query(&self) -> Option<Query> { support::child(&self.0) }
    pub fn unique_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNIQUE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(CurrentExpr, CURRENT_EXPR);
impl CurrentExpr {
    pub fn precision(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn keyword_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CURRENT_DATE_KW, CURRENT_TIME_KW, CURRENT_TIMESTAMP_KW, LOCALTIME_KW, LOCALTIMESTAMP_KW, CURRENT_USER_KW, CURRENT_CATALOG_KW, CURRENT_SCHEMA_KW, CURRENT_PATH_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(GroupingExpr, GROUPING_EXPR);
impl GroupingExpr {
    pub fn columns(&self) -> AstChildren<QualifiedName> { support::children(&self.0) }
    pub fn grouping_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GROUPING_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ListaggExpr, LISTAGG_EXPR);
impl ListaggExpr {
    pub fn value(&self) -> Option<Expr> { support::child_after(&self.0, &[ALL_KW, DISTINCT_KW, L_PAREN]) }
    pub fn separator(&self) -> Option<Literal> { support::child_after(&self.0, &[COMMA]) }
    pub fn on_overflow(&self) -> Option<OnOverflow> { support::child(&self.0) }
    pub fn order_by_clause(&self) -> Option<OrderByClause> { support::child(&self.0) }
    pub fn filter_clause(&self) -> Option<FilterClause> { support::child(&self.0) }
    pub fn over_clause(&self) -> Option<OverClause> { support::child(&self.0) }
    pub fn listagg_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LISTAGG_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn distinct_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DISTINCT_KW]) }
    pub fn all_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ALL_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
    pub fn within_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITHIN_KW]) }
    pub fn group_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GROUP_KW]) }
}

ast_node!(ExtractExpr, EXTRACT_EXPR);
impl ExtractExpr {
    pub fn field(&self) -> Option<Name> { support::child(&self.0) }
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn extract_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EXTRACT_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(PositionExpr, POSITION_EXPR);
impl PositionExpr {
    pub fn needle(&self) -> Option<Expr> { support::child_after(&self.0, &[L_PAREN]) }
    pub fn haystack(&self) -> Option<Expr> { support::child_after(&self.0, &[IN_KW]) }
    pub fn position_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[POSITION_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IN_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(SubstringExpr, SUBSTRING_EXPR);
impl SubstringExpr {
    pub fn source(&self) -> Option<Expr> { support::child_after(&self.0, &[L_PAREN]) }
    pub fn start(&self) -> Option<Expr> { support::child_after(&self.0, &[FROM_KW]) }
    pub fn length(&self) -> Option<Expr> { support::child_after(&self.0, &[FOR_KW]) }
    pub fn substring_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SUBSTRING_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOR_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(TrimExpr, TRIM_EXPR);
impl TrimExpr {
    pub fn operands(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn trim_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRIM_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn leading_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LEADING_KW]) }
    pub fn trailing_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRAILING_KW]) }
    pub fn both_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BOTH_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(OverlayExpr, OVERLAY_EXPR);
impl OverlayExpr {
    pub fn source(&self) -> Option<Expr> { support::child_after(&self.0, &[L_PAREN]) }
    pub fn replacement(&self) -> Option<Expr> { support::child_after(&self.0, &[PLACING_KW]) }
    pub fn start(&self) -> Option<Expr> { support::child_after(&self.0, &[FROM_KW]) }
    pub fn length(&self) -> Option<Expr> { support::child_after(&self.0, &[FOR_KW]) }
    pub fn overlay_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OVERLAY_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn placing_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PLACING_KW]) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FROM_KW]) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FOR_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(NormalizeExpr, NORMALIZE_EXPR);
impl NormalizeExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn normalize_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NORMALIZE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn form_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NFD_KW, NFC_KW, NFKD_KW, NFKC_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(JsonExistsExpr, JSON_EXISTS_EXPR);
impl JsonExistsExpr {
    pub fn json_path_call(&self) -> Option<JsonPathCall> { support::child(&self.0) }
    pub fn json_on_error(&self) -> Option<JsonOnError> { support::child(&self.0) }
    pub fn json_exists_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[JSON_EXISTS_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(JsonValueExpr, JSON_VALUE_EXPR);
impl JsonValueExpr {
    pub fn json_path_call(&self) -> Option<JsonPathCall> { support::child(&self.0) }
    pub fn json_returning(&self) -> Option<JsonReturning> { support::child(&self.0) }
    pub fn json_on_empty(&self) -> Option<JsonOnEmpty> { support::child(&self.0) }
    pub fn json_on_error(&self) -> Option<JsonOnError> { support::child(&self.0) }
    pub fn json_value_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[JSON_VALUE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(JsonQueryExpr, JSON_QUERY_EXPR);
impl JsonQueryExpr {
    pub fn json_path_call(&self) -> Option<JsonPathCall> { support::child(&self.0) }
    pub fn json_returning(&self) -> Option<JsonReturning> { support::child(&self.0) }
    pub fn json_wrapper(&self) -> Option<JsonWrapper> { support::child(&self.0) }
    pub fn json_quotes(&self) -> Option<JsonQuotes> { support::child(&self.0) }
    pub fn json_on_empty(&self) -> Option<JsonOnEmpty> { support::child(&self.0) }
    pub fn json_on_error(&self) -> Option<JsonOnError> { support::child(&self.0) }
    pub fn json_query_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[JSON_QUERY_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(JsonObjectExpr, JSON_OBJECT_EXPR);
impl JsonObjectExpr {
    pub fn members(&self) -> AstChildren<JsonMember> { support::children(&self.0) }
    pub fn json_on_null(&self) -> Option<JsonOnNull> { support::child(&self.0) }
    pub fn json_unique_keys(&self) -> Option<JsonUniqueKeys> { support::child(&self.0) }
    pub fn json_returning(&self) -> Option<JsonReturning> { support::child(&self.0) }
    pub fn json_object_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[JSON_OBJECT_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(JsonArrayExpr, JSON_ARRAY_EXPR);
impl JsonArrayExpr {
    pub fn elements(&self) -> AstChildren<JsonInput> { support::children(&self.0) }
    pub fn json_on_null(&self) -> Option<JsonOnNull> { support::child(&self.0) }
    pub fn json_returning(&self) -> Option<JsonReturning> { support::child(&self.0) }
    pub fn json_array_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[JSON_ARRAY_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(IntervalQualifier, INTERVAL_QUALIFIER);
impl IntervalQualifier {
    pub fn start(&self) -> Option<IntervalField> { support::leading_child(&self.0) }
    pub fn end(&self) -> Option<IntervalField> { support::child_after(&self.0, &[TO_KW]) }
    pub fn to_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TO_KW]) }
}

ast_node!(IntervalField, INTERVAL_FIELD);
impl IntervalField {
    pub fn precision(&self) -> Option<Literal> { support::child_after(&self.0, &[L_PAREN]) }
    pub fn fraction(&self) -> Option<Literal> { support::child_after(&self.0, &[COMMA]) }
    pub fn unit_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[YEAR_KW, MONTH_KW, DAY_KW, HOUR_KW, MINUTE_KW, SECOND_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(FilterClause, FILTER_CLAUSE);
impl FilterClause {
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn filter_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FILTER_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn where_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WHERE_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(OverClause, OVER_CLAUSE);
impl OverClause {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn spec(&self) -> Option<WindowSpec> { support::child(&self.0) }
    pub fn over_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OVER_KW]) }
}

ast_node!(NamedArg, NAMED_ARG);
impl NamedArg {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FAT_ARROW]) }
}

ast_node!(WhenClause, WHEN_CLAUSE);
impl WhenClause {
    pub fn condition(&self) -> Option<Expr> { support::child_after(&self.0, &[WHEN_KW]) }
    pub fn result(&self) -> Option<Expr> { support::child_after(&self.0, &[THEN_KW]) }
    pub fn when_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WHEN_KW]) }
    pub fn then_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[THEN_KW]) }
}

ast_enum!(RowItem {
    AliasedExpr = ALIASED_EXPR,
    Expr = LITERAL | TYPED_LITERAL | INTERVAL_LITERAL | PARAMETER | COLUMN_REF | DEREFERENCE | SUBSCRIPT | PAREN_EXPR | OR_EXPR | AND_EXPR | NOT_EXPR | UNARY_EXPR | BINARY_EXPR | AT_TIME_ZONE | COMPARISON_EXPR | QUANTIFIED_COMPARISON | BETWEEN_EXPR | IN_LIST_EXPR | IN_SUBQUERY_EXPR | LIKE_EXPR | IS_NULL_EXPR | IS_BOOLEAN_EXPR | IS_DISTINCT_EXPR | MATCH_EXPR | OVERLAPS_EXPR | CALL_EXPR | METHOD_CALL | STATIC_METHOD_CALL | MEASURE_EXPR | LAMBDA | CASE_EXPR | CAST_EXPR | ROW_EXPR | ARRAY_EXPR | SUBQUERY_EXPR | EXISTS_EXPR | UNIQUE_EXPR | CURRENT_EXPR | GROUPING_EXPR | LISTAGG_EXPR | EXTRACT_EXPR | POSITION_EXPR | SUBSTRING_EXPR | TRIM_EXPR | OVERLAY_EXPR | NORMALIZE_EXPR | JSON_EXISTS_EXPR | JSON_VALUE_EXPR | JSON_QUERY_EXPR | JSON_OBJECT_EXPR | JSON_ARRAY_EXPR,
});

ast_node!(OnOverflow, ON_OVERFLOW);
impl OnOverflow {
    pub fn filler(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn overflow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OVERFLOW_KW]) }
    pub fn error_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ERROR_KW]) }
    pub fn truncate_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRUNCATE_KW]) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn without_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITHOUT_KW]) }
    pub fn count_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COUNT_KW]) }
}

ast_node!(JsonReturning, JSON_RETURNING);
impl JsonReturning {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn json_format(&self) -> Option<JsonFormat> { support::child(&self.0) }
    pub fn returning_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RETURNING_KW]) }
}

ast_node!(JsonMember, JSON_MEMBER);
impl JsonMember {
    pub fn key(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn value(&self) -> Option<JsonInput> { support::child(&self.0) }
    pub fn key_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[KEY_KW]) }
    pub fn value_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[VALUE_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLON]) }
}

ast_node!(JsonOnNull, JSON_ON_NULL);
impl JsonOnNull {
    pub fn absent_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ABSENT_KW]) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULL_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
}

ast_node!(JsonUniqueKeys, JSON_UNIQUE_KEYS);
impl JsonUniqueKeys {
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn without_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITHOUT_KW]) }
    pub fn unique_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNIQUE_KW]) }
    pub fn keys_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[KEYS_KW]) }
}

ast_node!(JsonInput, JSON_INPUT);
impl JsonInput {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn json_format(&self) -> Option<JsonFormat> { support::child(&self.0) }
}

ast_node!(JsonArg, JSON_ARG);
impl JsonArg {
    pub fn input(&self) -> Option<JsonInput> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[AS_KW]) }
}

ast_node!(JsonBehavior, JSON_BEHAVIOR);
impl JsonBehavior {
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn error_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ERROR_KW]) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULL_KW]) }
    pub fn true_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TRUE_KW]) }
    pub fn false_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[FALSE_KW]) }
    pub fn unknown_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNKNOWN_KW]) }
    pub fn empty_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EMPTY_KW]) }
    pub fn array_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ARRAY_KW]) }
    pub fn object_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[OBJECT_KW]) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFAULT_KW]) }
}

ast_node!(NamedType, NAMED_TYPE);
impl NamedType {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<TypeParam> { support::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(DateTimeType, DATE_TIME_TYPE);
impl DateTimeType {
    pub fn precision(&self) -> Option<TypeParam> { support::child(&self.0) }
    pub fn time_zone_spec(&self) -> Option<TimeZoneSpec> { support::child(&self.0) }
    pub fn timestamp_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TIMESTAMP_KW]) }
    pub fn time_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TIME_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(IntervalType, INTERVAL_TYPE);
impl IntervalType {
    pub fn qualifier(&self) -> Option<IntervalQualifier> { support::child(&self.0) }
    pub fn interval_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INTERVAL_KW]) }
}

ast_node!(DoublePrecisionType, DOUBLE_PRECISION_TYPE);
impl DoublePrecisionType {
    pub fn double_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DOUBLE_KW]) }
    pub fn precision_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[PRECISION_KW]) }
}

ast_node!(RowType, ROW_TYPE);
impl RowType {
    pub fn fields(&self) -> AstChildren<RowField> { support::children(&self.0) }
    pub fn row_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ROW_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(ArrayType, ARRAY_TYPE);
impl ArrayType {
    pub fn element(&self) -> Option<Type> { support::child(&self.0) }
    pub fn size(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn array_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ARRAY_KW]) }
    pub fn lt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LT]) }
    pub fn gt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GT]) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_BRACKET]) }
}

ast_node!(MapType, MAP_TYPE);
impl MapType {
    pub fn key(&self) -> Option<Type> { support::child_after(&self.0, &[LT]) }
    pub fn value(&self) -> Option<Type> { support::child_after(&self.0, &[COMMA]) }
    pub fn map_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[MAP_KW]) }
    pub fn lt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LT]) }
    pub fn gt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[GT]) }
}

ast_enum!(TypeParam {
    Literal = LITERAL,
    Type = NAMED_TYPE | DATE_TIME_TYPE | INTERVAL_TYPE | DOUBLE_PRECISION_TYPE | ROW_TYPE | ARRAY_TYPE | MAP_TYPE,
});

ast_node!(TimeZoneSpec, TIME_ZONE_SPEC);
impl TimeZoneSpec {
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITH_KW]) }
    pub fn without_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WITHOUT_KW]) }
    pub fn time_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[TIME_KW]) }
    pub fn zone_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ZONE_KW]) }
}

ast_node!(RowField, ROW_FIELD);
impl RowField {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
}

ast_enum!(RoutineCharacteristic {
    LanguageClause = LANGUAGE_CLAUSE,
    DeterministicClause = DETERMINISTIC_CLAUSE,
    NullInputClause = NULL_INPUT_CLAUSE,
    SecurityClause = SECURITY_CLAUSE,
    CommentClause = COMMENT_CLAUSE,
    Properties = PROPERTIES,
});

ast_enum!(RoutineStatement {
    ReturnStatement = RETURN_STATEMENT,
    SetStatement = SET_STATEMENT,
    CaseStatement = CASE_STATEMENT,
    IfStatement = IF_STATEMENT,
    IterateStatement = ITERATE_STATEMENT,
    LeaveStatement = LEAVE_STATEMENT,
    BlockStatement = BLOCK_STATEMENT,
    LoopStatement = LOOP_STATEMENT,
    WhileStatement = WHILE_STATEMENT,
    RepeatStatement = REPEAT_STATEMENT,
});

ast_node!(Param, PARAM);
impl Param {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
}

ast_node!(LanguageClause, LANGUAGE_CLAUSE);
impl LanguageClause {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn language_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LANGUAGE_KW]) }
}

ast_node!(DeterministicClause, DETERMINISTIC_CLAUSE);
impl DeterministicClause {
    pub fn not_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NOT_KW]) }
    pub fn deterministic_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DETERMINISTIC_KW]) }
}

ast_node!(NullInputClause, NULL_INPUT_CLAUSE);
impl NullInputClause {
    pub fn returns_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RETURNS_KW]) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[NULL_KW]) }
    pub fn called_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CALLED_KW]) }
    pub fn on_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ON_KW]) }
    pub fn input_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INPUT_KW]) }
}

ast_node!(SecurityClause, SECURITY_CLAUSE);
impl SecurityClause {
    pub fn security_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SECURITY_KW]) }
    pub fn definer_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFINER_KW]) }
    pub fn invoker_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[INVOKER_KW]) }
}

ast_node!(ReturnStatement, RETURN_STATEMENT);
impl ReturnStatement {
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn return_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[RETURN_KW]) }
}

ast_node!(SetStatement, SET_STATEMENT);
impl SetStatement {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[SET_KW]) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EQ]) }
}

ast_node!(CaseStatement, CASE_STATEMENT);
impl CaseStatement {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn branches(&self) -> AstChildren<ConditionalBranch> { support::children(&self.0) }
    pub fn else_branch(&self) -> Option<ElseBranch> { support::child(&self.0) }
    pub fn case_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[CASE_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[END_KW]) }
}

ast_node!(IfStatement, IF_STATEMENT);
impl IfStatement {
    pub fn branches(&self) -> AstChildren<ConditionalBranch> { support::children(&self.0) }
    pub fn else_branch(&self) -> Option<ElseBranch> { support::child(&self.0) }
    pub fn end_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[END_KW]) }
    pub fn if_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IF_KW]) }
}

ast_node!(IterateStatement, ITERATE_STATEMENT);
impl IterateStatement {
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn iterate_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ITERATE_KW]) }
}

ast_node!(LeaveStatement, LEAVE_STATEMENT);
impl LeaveStatement {
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn leave_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LEAVE_KW]) }
}

ast_node!(BlockStatement, BLOCK_STATEMENT);
impl BlockStatement {
    pub fn declarations(&self) -> AstChildren<Declaration> { support::children(&self.0) }
    pub fn statements(&self) -> AstChildren<RoutineStatement> { support::children(&self.0) }
    pub fn begin_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[BEGIN_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[END_KW]) }
}

ast_node!(LoopStatement, LOOP_STATEMENT);
impl LoopStatement {
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn statements(&self) -> AstChildren<RoutineStatement> { support::children(&self.0) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLON]) }
    pub fn loop_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[LOOP_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[END_KW]) }
}

ast_node!(WhileStatement, WHILE_STATEMENT);
impl WhileStatement {
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn statements(&self) -> AstChildren<RoutineStatement> { support::children(&self.0) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLON]) }
    pub fn while_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WHILE_KW]) }
    pub fn do_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DO_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[END_KW]) }
}

ast_node!(RepeatStatement, REPEAT_STATEMENT);
impl RepeatStatement {
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn statements(&self) -> AstChildren<RoutineStatement> { support::children(&self.0) }
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[COLON]) }
    pub fn repeat_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[REPEAT_KW]) }
    pub fn until_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[UNTIL_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[END_KW]) }
}

ast_node!(ConditionalBranch, CONDITIONAL_BRANCH);
impl ConditionalBranch {
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn statements(&self) -> AstChildren<RoutineStatement> { support::children(&self.0) }
    pub fn if_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IF_KW]) }
    pub fn elseif_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ELSEIF_KW]) }
    pub fn when_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[WHEN_KW]) }
    pub fn then_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[THEN_KW]) }
}

ast_node!(ElseBranch, ELSE_BRANCH);
impl ElseBranch {
    pub fn statements(&self) -> AstChildren<RoutineStatement> { support::children(&self.0) }
    pub fn else_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[ELSE_KW]) }
}

ast_node!(Declaration, DECLARATION);
impl Declaration {
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn default_value(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn declare_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DECLARE_KW]) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[DEFAULT_KW]) }
}

ast_node!(DialectClause, DIALECT_CLAUSE);
impl DialectClause {
    pub fn ident_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[IDENT]) }
}

ast_node!(PartitionField, PARTITION_FIELD);
impl PartitionField {
    pub fn transform(&self) -> Option<Name> { support::child(&self.0) }
    pub fn width(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn column(&self) -> Option<QualifiedName> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[R_PAREN]) }
}

ast_node!(HiveProperty, HIVE_PROPERTY);
impl HiveProperty {
    pub fn string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[STRING]) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, &[EQ]) }
}
