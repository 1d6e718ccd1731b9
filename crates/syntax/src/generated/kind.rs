//! Generated from `trino.ungram` by `tests/codegen`. Do not edit.

/// The kind of a token or node: reserved keywords, other keywords, punctuation, other tokens, nodes.
#[allow(non_camel_case_types, clippy::upper_case_acronyms)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u16)]
pub enum SyntaxKind {
    ALTER_KW,
    AND_KW,
    AS_KW,
    AUTO_KW,
    BETWEEN_KW,
    BY_KW,
    CASE_KW,
    CAST_KW,
    CONSTRAINT_KW,
    CREATE_KW,
    CROSS_KW,
    CUBE_KW,
    CURRENT_CATALOG_KW,
    CURRENT_DATE_KW,
    CURRENT_PATH_KW,
    CURRENT_ROLE_KW,
    CURRENT_SCHEMA_KW,
    CURRENT_TIME_KW,
    CURRENT_TIMESTAMP_KW,
    CURRENT_USER_KW,
    DEALLOCATE_KW,
    DELETE_KW,
    DESCRIBE_KW,
    DISTINCT_KW,
    DROP_KW,
    ELSE_KW,
    END_KW,
    ESCAPE_KW,
    EXCEPT_KW,
    EXISTS_KW,
    EXTRACT_KW,
    FALSE_KW,
    FOR_KW,
    FROM_KW,
    FULL_KW,
    GROUP_KW,
    GROUPING_KW,
    HAVING_KW,
    IN_KW,
    INNER_KW,
    INSERT_KW,
    INTERSECT_KW,
    INTO_KW,
    IS_KW,
    JOIN_KW,
    JSON_ARRAY_KW,
    JSON_EXISTS_KW,
    JSON_OBJECT_KW,
    JSON_QUERY_KW,
    JSON_TABLE_KW,
    JSON_VALUE_KW,
    LEFT_KW,
    LIKE_KW,
    LISTAGG_KW,
    LOCALTIME_KW,
    LOCALTIMESTAMP_KW,
    NATURAL_KW,
    NORMALIZE_KW,
    NOT_KW,
    NULL_KW,
    ON_KW,
    OR_KW,
    ORDER_KW,
    OUTER_KW,
    OVERLAPS_KW,
    PREPARE_KW,
    RECURSIVE_KW,
    RIGHT_KW,
    ROLLUP_KW,
    SELECT_KW,
    SKIP_KW,
    TABLE_KW,
    THEN_KW,
    TRIM_KW,
    TRUE_KW,
    UESCAPE_KW,
    UNION_KW,
    UNNEST_KW,
    USING_KW,
    VALUES_KW,
    WHEN_KW,
    WHERE_KW,
    WITH_KW,
    ABSENT_KW,
    ADD_KW,
    ADMIN_KW,
    AFTER_KW,
    ALL_KW,
    ANALYZE_KW,
    ANY_KW,
    ARRAY_KW,
    ASC_KW,
    ASYMMETRIC_KW,
    AT_KW,
    AUTHORIZATION_KW,
    BEGIN_KW,
    BERNOULLI_KW,
    BOTH_KW,
    BRANCH_KW,
    BRANCHES_KW,
    CALL_KW,
    CALLED_KW,
    CASCADE_KW,
    CATALOG_KW,
    CATALOGS_KW,
    COLUMN_KW,
    COLUMNS_KW,
    COMMENT_KW,
    COMMIT_KW,
    COMMITTED_KW,
    CONDITIONAL_KW,
    COPARTITION_KW,
    CORRESPONDING_KW,
    COUNT_KW,
    CURRENT_KW,
    DATA_KW,
    DAY_KW,
    DECLARE_KW,
    DEFAULT_KW,
    DEFINE_KW,
    DEFINER_KW,
    DENY_KW,
    DESC_KW,
    DESCRIPTOR_KW,
    DETERMINISTIC_KW,
    DISTRIBUTED_KW,
    DO_KW,
    DOUBLE_KW,
    ELSEIF_KW,
    EMPTY_KW,
    ENCODING_KW,
    ERROR_KW,
    EXCLUDING_KW,
    EXECUTE_KW,
    EXPLAIN_KW,
    FAIL_KW,
    FAST_KW,
    FETCH_KW,
    FILTER_KW,
    FINAL_KW,
    FIRST_KW,
    FOLLOWING_KW,
    FORMAT_KW,
    FORWARD_KW,
    FUNCTION_KW,
    FUNCTIONS_KW,
    GRACE_KW,
    GRANT_KW,
    GRANTED_KW,
    GRANTS_KW,
    GRAPHVIZ_KW,
    GROUPS_KW,
    HOUR_KW,
    IF_KW,
    IGNORE_KW,
    IMMEDIATE_KW,
    INCLUDING_KW,
    INITIAL_KW,
    INLINE_KW,
    INPUT_KW,
    INTERVAL_KW,
    INVOKER_KW,
    IO_KW,
    ISOLATION_KW,
    ITERATE_KW,
    JSON_KW,
    KEEP_KW,
    KEY_KW,
    KEYS_KW,
    LANGUAGE_KW,
    LAST_KW,
    LATERAL_KW,
    LEADING_KW,
    LEAVE_KW,
    LEVEL_KW,
    LIMIT_KW,
    LOCAL_KW,
    LOGICAL_KW,
    LOOP_KW,
    MAP_KW,
    MATCH_KW,
    MATCH_RECOGNIZE_KW,
    MATCHED_KW,
    MATCHES_KW,
    MATERIALIZED_KW,
    MEASURES_KW,
    MERGE_KW,
    MINUTE_KW,
    MONTH_KW,
    NEAREST_KW,
    NESTED_KW,
    NEXT_KW,
    NFC_KW,
    NFD_KW,
    NFKC_KW,
    NFKD_KW,
    NO_KW,
    NONE_KW,
    NULLS_KW,
    OBJECT_KW,
    OF_KW,
    OFFSET_KW,
    OMIT_KW,
    ONE_KW,
    ONLY_KW,
    OPTION_KW,
    ORDINALITY_KW,
    OUTPUT_KW,
    OVER_KW,
    OVERFLOW_KW,
    OVERLAY_KW,
    PARTIAL_KW,
    PARTITION_KW,
    PASSING_KW,
    PAST_KW,
    PATH_KW,
    PATTERN_KW,
    PER_KW,
    PERIOD_KW,
    PERMUTE_KW,
    PIVOT_KW,
    PLACING_KW,
    PLAN_KW,
    POSITION_KW,
    PRECEDING_KW,
    PRECISION_KW,
    PRIVILEGES_KW,
    PROPERTIES_KW,
    PRUNE_KW,
    QUOTES_KW,
    RANGE_KW,
    READ_KW,
    REFRESH_KW,
    RENAME_KW,
    REPEAT_KW,
    REPEATABLE_KW,
    REPLACE_KW,
    RESET_KW,
    RESPECT_KW,
    RESTRICT_KW,
    RETURN_KW,
    RETURNING_KW,
    RETURNS_KW,
    REVOKE_KW,
    ROLE_KW,
    ROLES_KW,
    ROLLBACK_KW,
    ROW_KW,
    ROWS_KW,
    RUNNING_KW,
    SCALAR_KW,
    SCHEMA_KW,
    SCHEMAS_KW,
    SECOND_KW,
    SECURITY_KW,
    SEEK_KW,
    SERIALIZABLE_KW,
    SESSION_KW,
    SET_KW,
    SETS_KW,
    SHOW_KW,
    SIMPLE_KW,
    SOME_KW,
    STALE_KW,
    START_KW,
    STATS_KW,
    STRING_KW,
    SUBSET_KW,
    SUBSTRING_KW,
    SYMMETRIC_KW,
    SYSTEM_KW,
    TABLES_KW,
    TABLESAMPLE_KW,
    TEXT_KW,
    TIES_KW,
    TIME_KW,
    TIMESTAMP_KW,
    TO_KW,
    TRAILING_KW,
    TRANSACTION_KW,
    TRUNCATE_KW,
    TRY_CAST_KW,
    TYPE_KW,
    UNBOUNDED_KW,
    UNCOMMITTED_KW,
    UNCONDITIONAL_KW,
    UNIQUE_KW,
    UNKNOWN_KW,
    UNMATCHED_KW,
    UNTIL_KW,
    UPDATE_KW,
    USE_KW,
    USER_KW,
    UTF16_KW,
    UTF32_KW,
    UTF8_KW,
    VALIDATE_KW,
    VALUE_KW,
    VERBOSE_KW,
    VERSION_KW,
    VIEW_KW,
    WHILE_KW,
    WINDOW_KW,
    WITHIN_KW,
    WITHOUT_KW,
    WORK_KW,
    WRAPPER_KW,
    WRITE_KW,
    YEAR_KW,
    ZONE_KW,
    L_PAREN,
    R_PAREN,
    L_BRACKET,
    R_BRACKET,
    L_BRACE,
    R_BRACE,
    L_BRACE_MINUS,
    MINUS_R_BRACE,
    COMMA,
    DOT,
    SEMICOLON,
    COLON,
    COLON2,
    AT_SIGN,
    QUESTION,
    EQ,
    NEQ,
    LT,
    LTE,
    GT,
    GTE,
    PLUS,
    MINUS,
    STAR,
    SLASH,
    PERCENT,
    CONCAT,
    PIPE,
    CARET,
    DOLLAR,
    ARROW,
    FAT_ARROW,
    IDENT,
    QUOTED_IDENT,
    INTEGER,
    DECIMAL,
    DOUBLE,
    STRING,
    UNICODE_STRING,
    BINARY_STRING,
    DOLLAR_STRING,
    WHITESPACE,
    LINE_COMMENT,
    BLOCK_COMMENT,
    UNKNOWN,
    EOF,
    ERROR,
    SOURCE_FILE,
    NAME,
    QUALIFIED_NAME,
    COLUMN_LIST,
    ALIAS,
    QUERY,
    INSERT,
    UPDATE,
    DELETE,
    MERGE,
    TRUNCATE,
    EXPLAIN,
    CALL,
    ANALYZE,
    USE,
    CREATE_CATALOG,
    DROP_CATALOG,
    CREATE_SCHEMA,
    DROP_SCHEMA,
    RENAME_SCHEMA,
    CREATE_TABLE,
    CREATE_TABLE_AS,
    DROP_TABLE,
    ALTER_TABLE,
    CREATE_VIEW,
    DROP_VIEW,
    ALTER_VIEW,
    CREATE_MATERIALIZED_VIEW,
    DROP_MATERIALIZED_VIEW,
    ALTER_MATERIALIZED_VIEW,
    REFRESH_MATERIALIZED_VIEW,
    CREATE_FUNCTION,
    DROP_FUNCTION,
    CREATE_BRANCH,
    DROP_BRANCH,
    ALTER_BRANCH,
    COMMENT_ON,
    SET_AUTHORIZATION,
    CREATE_ROLE,
    DROP_ROLE,
    SET_ROLE,
    GRANT_ROLES,
    REVOKE_ROLES,
    GRANT_PRIVILEGES,
    REVOKE_PRIVILEGES,
    DENY,
    SHOW_CREATE,
    SHOW_CATALOGS,
    SHOW_SCHEMAS,
    SHOW_TABLES,
    SHOW_COLUMNS,
    SHOW_FUNCTIONS,
    SHOW_SESSION,
    SHOW_STATS,
    SHOW_BRANCHES,
    SHOW_GRANTS,
    SHOW_ROLES,
    SHOW_ROLE_GRANTS,
    SET_SESSION,
    RESET_SESSION,
    SET_SESSION_AUTHORIZATION,
    RESET_SESSION_AUTHORIZATION,
    SET_PATH,
    SET_TIME_ZONE,
    START_TRANSACTION,
    COMMIT,
    ROLLBACK,
    PREPARE,
    DEALLOCATE,
    EXECUTE,
    EXECUTE_IMMEDIATE,
    DESCRIBE_INPUT,
    DESCRIBE_OUTPUT,
    DIALECT_STATEMENT,
    ASSIGNMENT,
    WHERE_CLAUSE,
    MERGE_CASE,
    MERGE_UPDATE,
    MERGE_DELETE,
    MERGE_INSERT,
    EXPLAIN_OPTION,
    PROPERTIES,
    IF_EXISTS,
    IF_NOT_EXISTS,
    OR_REPLACE,
    COMMENT_CLAUSE,
    LITERAL,
    PROPERTY,
    PRINCIPAL,
    PARTITIONED_BY,
    CLUSTERED_BY,
    HIVE_PROPERTIES,
    COLUMN_DEF,
    LIKE_TABLE,
    RENAME_TO,
    ADD_COLUMN,
    RENAME_COLUMN,
    DROP_COLUMN,
    SET_COLUMN_DEFAULT,
    DROP_COLUMN_DEFAULT,
    SET_COLUMN_TYPE,
    DROP_NOT_NULL,
    SET_PROPERTIES,
    EXECUTE_PROCEDURE,
    REFRESH,
    HIVE_COLUMNS,
    CHANGE_COLUMN,
    INTERVAL_LITERAL,
    FUNCTION_DEF,
    PARAM_LIST,
    PRIVILEGE,
    GRANT_OBJECT,
    ENTITY_KIND,
    GRANTED_BY,
    LIKE_FILTER,
    SESSION_PROPERTY,
    TRANSACTION_MODE,
    WITH_SESSION,
    WITH_FUNCTIONS,
    WITH_CLAUSE,
    ORDER_BY_CLAUSE,
    OFFSET_CLAUSE,
    LIMIT_CLAUSE,
    FETCH_CLAUSE,
    CTE,
    SORT_ITEM,
    SELECT,
    SET_OPERATION,
    VALUES,
    TABLE_QUERY,
    PAREN_QUERY,
    CORRESPONDING,
    SELECT_CLAUSE,
    FROM_CLAUSE,
    GROUP_BY_CLAUSE,
    HAVING_CLAUSE,
    WINDOW_CLAUSE,
    SELECT_EXPR,
    SELECT_ALL,
    GROUPING_SET,
    GROUPING_AUTO,
    ROLLUP,
    CUBE,
    GROUPING_SETS,
    WINDOW_DEF,
    WINDOW_SPEC,
    PARTITION_BY_CLAUSE,
    WINDOW_FRAME,
    MEASURES_CLAUSE,
    FRAME_BOUND,
    AFTER_MATCH,
    PATTERN_CLAUSE,
    SUBSET_CLAUSE,
    DEFINE_CLAUSE,
    TABLE_REF,
    JOIN,
    SUBQUERY_RELATION,
    PAREN_RELATION,
    UNNEST,
    LATERAL,
    TABLE_FUNCTION,
    JSON_TABLE,
    NEAREST,
    SAMPLED_RELATION,
    PIVOT,
    MATCH_RECOGNIZE,
    QUERY_PERIOD,
    ON_CLAUSE,
    USING_CLAUSE,
    ALIASED_EXPR,
    PIVOT_VALUE_GROUP,
    TABLE_FUNCTION_ARG,
    COPARTITION,
    TABLE_ARG,
    DESCRIPTOR_ARG,
    DESCRIPTOR_FIELD,
    COPARTITION_GROUP,
    ROWS_PER_MATCH,
    MEASURE_DEF,
    SUBSET_DEF,
    VARIABLE_DEF,
    PATTERN_VARIABLE,
    PATTERN_ANCHOR,
    PATTERN_GROUP,
    PATTERN_PERMUTE,
    PATTERN_EXCLUSION,
    QUANTIFIED_PATTERN,
    PATTERN_SEQUENCE,
    PATTERN_ALTERNATION,
    PATTERN_QUANTIFIER,
    JSON_PATH_CALL,
    JSON_COLUMNS,
    JSON_PLAN_CLAUSE,
    JSON_ON_ERROR,
    JSON_ORDINALITY_COLUMN,
    JSON_VALUE_COLUMN,
    JSON_QUERY_COLUMN,
    JSON_NESTED_COLUMNS,
    JSON_ON_EMPTY,
    JSON_FORMAT,
    JSON_WRAPPER,
    JSON_QUOTES,
    JSON_PLAN_NAME,
    JSON_PLAN_GROUP,
    JSON_PLAN_JOIN,
    TYPED_LITERAL,
    PARAMETER,
    COLUMN_REF,
    DEREFERENCE,
    SUBSCRIPT,
    PAREN_EXPR,
    OR_EXPR,
    AND_EXPR,
    NOT_EXPR,
    UNARY_EXPR,
    BINARY_EXPR,
    AT_TIME_ZONE,
    COMPARISON_EXPR,
    QUANTIFIED_COMPARISON,
    BETWEEN_EXPR,
    IN_LIST_EXPR,
    IN_SUBQUERY_EXPR,
    LIKE_EXPR,
    IS_NULL_EXPR,
    IS_BOOLEAN_EXPR,
    IS_DISTINCT_EXPR,
    MATCH_EXPR,
    OVERLAPS_EXPR,
    CALL_EXPR,
    METHOD_CALL,
    STATIC_METHOD_CALL,
    MEASURE_EXPR,
    LAMBDA,
    CASE_EXPR,
    CAST_EXPR,
    ROW_EXPR,
    ARRAY_EXPR,
    SUBQUERY_EXPR,
    EXISTS_EXPR,
    UNIQUE_EXPR,
    CURRENT_EXPR,
    GROUPING_EXPR,
    LISTAGG_EXPR,
    EXTRACT_EXPR,
    POSITION_EXPR,
    SUBSTRING_EXPR,
    TRIM_EXPR,
    OVERLAY_EXPR,
    NORMALIZE_EXPR,
    JSON_EXISTS_EXPR,
    JSON_VALUE_EXPR,
    JSON_QUERY_EXPR,
    JSON_OBJECT_EXPR,
    JSON_ARRAY_EXPR,
    INTERVAL_QUALIFIER,
    INTERVAL_FIELD,
    FILTER_CLAUSE,
    OVER_CLAUSE,
    NAMED_ARG,
    WHEN_CLAUSE,
    ON_OVERFLOW,
    JSON_RETURNING,
    JSON_MEMBER,
    JSON_ON_NULL,
    JSON_UNIQUE_KEYS,
    JSON_INPUT,
    JSON_ARG,
    JSON_BEHAVIOR,
    NAMED_TYPE,
    DATE_TIME_TYPE,
    INTERVAL_TYPE,
    DOUBLE_PRECISION_TYPE,
    ROW_TYPE,
    ARRAY_TYPE,
    MAP_TYPE,
    TIME_ZONE_SPEC,
    ROW_FIELD,
    PARAM,
    LANGUAGE_CLAUSE,
    DETERMINISTIC_CLAUSE,
    NULL_INPUT_CLAUSE,
    SECURITY_CLAUSE,
    RETURN_STATEMENT,
    SET_STATEMENT,
    CASE_STATEMENT,
    IF_STATEMENT,
    ITERATE_STATEMENT,
    LEAVE_STATEMENT,
    BLOCK_STATEMENT,
    LOOP_STATEMENT,
    WHILE_STATEMENT,
    REPEAT_STATEMENT,
    CONDITIONAL_BRANCH,
    ELSE_BRANCH,
    DECLARATION,
    DIALECT_CLAUSE,
    PARTITION_FIELD,
    HIVE_PROPERTY,
}

use SyntaxKind::*;

pub(crate) const RESERVED_COUNT: usize = 83;
pub(crate) const KEYWORD_COUNT: usize = 310;

#[rustfmt::skip]
pub(crate) static KINDS: [SyntaxKind; 655] = [
    ALTER_KW, AND_KW, AS_KW, AUTO_KW, BETWEEN_KW,
    BY_KW, CASE_KW, CAST_KW, CONSTRAINT_KW, CREATE_KW,
    CROSS_KW, CUBE_KW, CURRENT_CATALOG_KW, CURRENT_DATE_KW, CURRENT_PATH_KW,
    CURRENT_ROLE_KW, CURRENT_SCHEMA_KW, CURRENT_TIME_KW, CURRENT_TIMESTAMP_KW, CURRENT_USER_KW,
    DEALLOCATE_KW, DELETE_KW, DESCRIBE_KW, DISTINCT_KW, DROP_KW,
    ELSE_KW, END_KW, ESCAPE_KW, EXCEPT_KW, EXISTS_KW,
    EXTRACT_KW, FALSE_KW, FOR_KW, FROM_KW, FULL_KW,
    GROUP_KW, GROUPING_KW, HAVING_KW, IN_KW, INNER_KW,
    INSERT_KW, INTERSECT_KW, INTO_KW, IS_KW, JOIN_KW,
    JSON_ARRAY_KW, JSON_EXISTS_KW, JSON_OBJECT_KW, JSON_QUERY_KW, JSON_TABLE_KW,
    JSON_VALUE_KW, LEFT_KW, LIKE_KW, LISTAGG_KW, LOCALTIME_KW,
    LOCALTIMESTAMP_KW, NATURAL_KW, NORMALIZE_KW, NOT_KW, NULL_KW,
    ON_KW, OR_KW, ORDER_KW, OUTER_KW, OVERLAPS_KW,
    PREPARE_KW, RECURSIVE_KW, RIGHT_KW, ROLLUP_KW, SELECT_KW,
    SKIP_KW, TABLE_KW, THEN_KW, TRIM_KW, TRUE_KW,
    UESCAPE_KW, UNION_KW, UNNEST_KW, USING_KW, VALUES_KW,
    WHEN_KW, WHERE_KW, WITH_KW, ABSENT_KW, ADD_KW,
    ADMIN_KW, AFTER_KW, ALL_KW, ANALYZE_KW, ANY_KW,
    ARRAY_KW, ASC_KW, ASYMMETRIC_KW, AT_KW, AUTHORIZATION_KW,
    BEGIN_KW, BERNOULLI_KW, BOTH_KW, BRANCH_KW, BRANCHES_KW,
    CALL_KW, CALLED_KW, CASCADE_KW, CATALOG_KW, CATALOGS_KW,
    COLUMN_KW, COLUMNS_KW, COMMENT_KW, COMMIT_KW, COMMITTED_KW,
    CONDITIONAL_KW, COPARTITION_KW, CORRESPONDING_KW, COUNT_KW, CURRENT_KW,
    DATA_KW, DAY_KW, DECLARE_KW, DEFAULT_KW, DEFINE_KW,
    DEFINER_KW, DENY_KW, DESC_KW, DESCRIPTOR_KW, DETERMINISTIC_KW,
    DISTRIBUTED_KW, DO_KW, DOUBLE_KW, ELSEIF_KW, EMPTY_KW,
    ENCODING_KW, ERROR_KW, EXCLUDING_KW, EXECUTE_KW, EXPLAIN_KW,
    FAIL_KW, FAST_KW, FETCH_KW, FILTER_KW, FINAL_KW,
    FIRST_KW, FOLLOWING_KW, FORMAT_KW, FORWARD_KW, FUNCTION_KW,
    FUNCTIONS_KW, GRACE_KW, GRANT_KW, GRANTED_KW, GRANTS_KW,
    GRAPHVIZ_KW, GROUPS_KW, HOUR_KW, IF_KW, IGNORE_KW,
    IMMEDIATE_KW, INCLUDING_KW, INITIAL_KW, INLINE_KW, INPUT_KW,
    INTERVAL_KW, INVOKER_KW, IO_KW, ISOLATION_KW, ITERATE_KW,
    JSON_KW, KEEP_KW, KEY_KW, KEYS_KW, LANGUAGE_KW,
    LAST_KW, LATERAL_KW, LEADING_KW, LEAVE_KW, LEVEL_KW,
    LIMIT_KW, LOCAL_KW, LOGICAL_KW, LOOP_KW, MAP_KW,
    MATCH_KW, MATCH_RECOGNIZE_KW, MATCHED_KW, MATCHES_KW, MATERIALIZED_KW,
    MEASURES_KW, MERGE_KW, MINUTE_KW, MONTH_KW, NEAREST_KW,
    NESTED_KW, NEXT_KW, NFC_KW, NFD_KW, NFKC_KW,
    NFKD_KW, NO_KW, NONE_KW, NULLS_KW, OBJECT_KW,
    OF_KW, OFFSET_KW, OMIT_KW, ONE_KW, ONLY_KW,
    OPTION_KW, ORDINALITY_KW, OUTPUT_KW, OVER_KW, OVERFLOW_KW,
    OVERLAY_KW, PARTIAL_KW, PARTITION_KW, PASSING_KW, PAST_KW,
    PATH_KW, PATTERN_KW, PER_KW, PERIOD_KW, PERMUTE_KW,
    PIVOT_KW, PLACING_KW, PLAN_KW, POSITION_KW, PRECEDING_KW,
    PRECISION_KW, PRIVILEGES_KW, PROPERTIES_KW, PRUNE_KW, QUOTES_KW,
    RANGE_KW, READ_KW, REFRESH_KW, RENAME_KW, REPEAT_KW,
    REPEATABLE_KW, REPLACE_KW, RESET_KW, RESPECT_KW, RESTRICT_KW,
    RETURN_KW, RETURNING_KW, RETURNS_KW, REVOKE_KW, ROLE_KW,
    ROLES_KW, ROLLBACK_KW, ROW_KW, ROWS_KW, RUNNING_KW,
    SCALAR_KW, SCHEMA_KW, SCHEMAS_KW, SECOND_KW, SECURITY_KW,
    SEEK_KW, SERIALIZABLE_KW, SESSION_KW, SET_KW, SETS_KW,
    SHOW_KW, SIMPLE_KW, SOME_KW, STALE_KW, START_KW,
    STATS_KW, STRING_KW, SUBSET_KW, SUBSTRING_KW, SYMMETRIC_KW,
    SYSTEM_KW, TABLES_KW, TABLESAMPLE_KW, TEXT_KW, TIES_KW,
    TIME_KW, TIMESTAMP_KW, TO_KW, TRAILING_KW, TRANSACTION_KW,
    TRUNCATE_KW, TRY_CAST_KW, TYPE_KW, UNBOUNDED_KW, UNCOMMITTED_KW,
    UNCONDITIONAL_KW, UNIQUE_KW, UNKNOWN_KW, UNMATCHED_KW, UNTIL_KW,
    UPDATE_KW, USE_KW, USER_KW, UTF16_KW, UTF32_KW,
    UTF8_KW, VALIDATE_KW, VALUE_KW, VERBOSE_KW, VERSION_KW,
    VIEW_KW, WHILE_KW, WINDOW_KW, WITHIN_KW, WITHOUT_KW,
    WORK_KW, WRAPPER_KW, WRITE_KW, YEAR_KW, ZONE_KW,
    L_PAREN, R_PAREN, L_BRACKET, R_BRACKET, L_BRACE,
    R_BRACE, L_BRACE_MINUS, MINUS_R_BRACE, COMMA, DOT,
    SEMICOLON, COLON, COLON2, AT_SIGN, QUESTION,
    EQ, NEQ, LT, LTE, GT,
    GTE, PLUS, MINUS, STAR, SLASH,
    PERCENT, CONCAT, PIPE, CARET, DOLLAR,
    ARROW, FAT_ARROW, IDENT, QUOTED_IDENT, INTEGER,
    DECIMAL, DOUBLE, STRING, UNICODE_STRING, BINARY_STRING,
    DOLLAR_STRING, WHITESPACE, LINE_COMMENT, BLOCK_COMMENT, UNKNOWN,
    EOF, ERROR, SOURCE_FILE, NAME, QUALIFIED_NAME,
    COLUMN_LIST, ALIAS, QUERY, INSERT, UPDATE,
    DELETE, MERGE, TRUNCATE, EXPLAIN, CALL,
    ANALYZE, USE, CREATE_CATALOG, DROP_CATALOG, CREATE_SCHEMA,
    DROP_SCHEMA, RENAME_SCHEMA, CREATE_TABLE, CREATE_TABLE_AS, DROP_TABLE,
    ALTER_TABLE, CREATE_VIEW, DROP_VIEW, ALTER_VIEW, CREATE_MATERIALIZED_VIEW,
    DROP_MATERIALIZED_VIEW, ALTER_MATERIALIZED_VIEW, REFRESH_MATERIALIZED_VIEW, CREATE_FUNCTION, DROP_FUNCTION,
    CREATE_BRANCH, DROP_BRANCH, ALTER_BRANCH, COMMENT_ON, SET_AUTHORIZATION,
    CREATE_ROLE, DROP_ROLE, SET_ROLE, GRANT_ROLES, REVOKE_ROLES,
    GRANT_PRIVILEGES, REVOKE_PRIVILEGES, DENY, SHOW_CREATE, SHOW_CATALOGS,
    SHOW_SCHEMAS, SHOW_TABLES, SHOW_COLUMNS, SHOW_FUNCTIONS, SHOW_SESSION,
    SHOW_STATS, SHOW_BRANCHES, SHOW_GRANTS, SHOW_ROLES, SHOW_ROLE_GRANTS,
    SET_SESSION, RESET_SESSION, SET_SESSION_AUTHORIZATION, RESET_SESSION_AUTHORIZATION, SET_PATH,
    SET_TIME_ZONE, START_TRANSACTION, COMMIT, ROLLBACK, PREPARE,
    DEALLOCATE, EXECUTE, EXECUTE_IMMEDIATE, DESCRIBE_INPUT, DESCRIBE_OUTPUT,
    DIALECT_STATEMENT, ASSIGNMENT, WHERE_CLAUSE, MERGE_CASE, MERGE_UPDATE,
    MERGE_DELETE, MERGE_INSERT, EXPLAIN_OPTION, PROPERTIES, IF_EXISTS,
    IF_NOT_EXISTS, OR_REPLACE, COMMENT_CLAUSE, LITERAL, PROPERTY,
    PRINCIPAL, PARTITIONED_BY, CLUSTERED_BY, HIVE_PROPERTIES, COLUMN_DEF,
    LIKE_TABLE, RENAME_TO, ADD_COLUMN, RENAME_COLUMN, DROP_COLUMN,
    SET_COLUMN_DEFAULT, DROP_COLUMN_DEFAULT, SET_COLUMN_TYPE, DROP_NOT_NULL, SET_PROPERTIES,
    EXECUTE_PROCEDURE, REFRESH, HIVE_COLUMNS, CHANGE_COLUMN, INTERVAL_LITERAL,
    FUNCTION_DEF, PARAM_LIST, PRIVILEGE, GRANT_OBJECT, ENTITY_KIND,
    GRANTED_BY, LIKE_FILTER, SESSION_PROPERTY, TRANSACTION_MODE, WITH_SESSION,
    WITH_FUNCTIONS, WITH_CLAUSE, ORDER_BY_CLAUSE, OFFSET_CLAUSE, LIMIT_CLAUSE,
    FETCH_CLAUSE, CTE, SORT_ITEM, SELECT, SET_OPERATION,
    VALUES, TABLE_QUERY, PAREN_QUERY, CORRESPONDING, SELECT_CLAUSE,
    FROM_CLAUSE, GROUP_BY_CLAUSE, HAVING_CLAUSE, WINDOW_CLAUSE, SELECT_EXPR,
    SELECT_ALL, GROUPING_SET, GROUPING_AUTO, ROLLUP, CUBE,
    GROUPING_SETS, WINDOW_DEF, WINDOW_SPEC, PARTITION_BY_CLAUSE, WINDOW_FRAME,
    MEASURES_CLAUSE, FRAME_BOUND, AFTER_MATCH, PATTERN_CLAUSE, SUBSET_CLAUSE,
    DEFINE_CLAUSE, TABLE_REF, JOIN, SUBQUERY_RELATION, PAREN_RELATION,
    UNNEST, LATERAL, TABLE_FUNCTION, JSON_TABLE, NEAREST,
    SAMPLED_RELATION, PIVOT, MATCH_RECOGNIZE, QUERY_PERIOD, ON_CLAUSE,
    USING_CLAUSE, ALIASED_EXPR, PIVOT_VALUE_GROUP, TABLE_FUNCTION_ARG, COPARTITION,
    TABLE_ARG, DESCRIPTOR_ARG, DESCRIPTOR_FIELD, COPARTITION_GROUP, ROWS_PER_MATCH,
    MEASURE_DEF, SUBSET_DEF, VARIABLE_DEF, PATTERN_VARIABLE, PATTERN_ANCHOR,
    PATTERN_GROUP, PATTERN_PERMUTE, PATTERN_EXCLUSION, QUANTIFIED_PATTERN, PATTERN_SEQUENCE,
    PATTERN_ALTERNATION, PATTERN_QUANTIFIER, JSON_PATH_CALL, JSON_COLUMNS, JSON_PLAN_CLAUSE,
    JSON_ON_ERROR, JSON_ORDINALITY_COLUMN, JSON_VALUE_COLUMN, JSON_QUERY_COLUMN, JSON_NESTED_COLUMNS,
    JSON_ON_EMPTY, JSON_FORMAT, JSON_WRAPPER, JSON_QUOTES, JSON_PLAN_NAME,
    JSON_PLAN_GROUP, JSON_PLAN_JOIN, TYPED_LITERAL, PARAMETER, COLUMN_REF,
    DEREFERENCE, SUBSCRIPT, PAREN_EXPR, OR_EXPR, AND_EXPR,
    NOT_EXPR, UNARY_EXPR, BINARY_EXPR, AT_TIME_ZONE, COMPARISON_EXPR,
    QUANTIFIED_COMPARISON, BETWEEN_EXPR, IN_LIST_EXPR, IN_SUBQUERY_EXPR, LIKE_EXPR,
    IS_NULL_EXPR, IS_BOOLEAN_EXPR, IS_DISTINCT_EXPR, MATCH_EXPR, OVERLAPS_EXPR,
    CALL_EXPR, METHOD_CALL, STATIC_METHOD_CALL, MEASURE_EXPR, LAMBDA,
    CASE_EXPR, CAST_EXPR, ROW_EXPR, ARRAY_EXPR, SUBQUERY_EXPR,
    EXISTS_EXPR, UNIQUE_EXPR, CURRENT_EXPR, GROUPING_EXPR, LISTAGG_EXPR,
    EXTRACT_EXPR, POSITION_EXPR, SUBSTRING_EXPR, TRIM_EXPR, OVERLAY_EXPR,
    NORMALIZE_EXPR, JSON_EXISTS_EXPR, JSON_VALUE_EXPR, JSON_QUERY_EXPR, JSON_OBJECT_EXPR,
    JSON_ARRAY_EXPR, INTERVAL_QUALIFIER, INTERVAL_FIELD, FILTER_CLAUSE, OVER_CLAUSE,
    NAMED_ARG, WHEN_CLAUSE, ON_OVERFLOW, JSON_RETURNING, JSON_MEMBER,
    JSON_ON_NULL, JSON_UNIQUE_KEYS, JSON_INPUT, JSON_ARG, JSON_BEHAVIOR,
    NAMED_TYPE, DATE_TIME_TYPE, INTERVAL_TYPE, DOUBLE_PRECISION_TYPE, ROW_TYPE,
    ARRAY_TYPE, MAP_TYPE, TIME_ZONE_SPEC, ROW_FIELD, PARAM,
    LANGUAGE_CLAUSE, DETERMINISTIC_CLAUSE, NULL_INPUT_CLAUSE, SECURITY_CLAUSE, RETURN_STATEMENT,
    SET_STATEMENT, CASE_STATEMENT, IF_STATEMENT, ITERATE_STATEMENT, LEAVE_STATEMENT,
    BLOCK_STATEMENT, LOOP_STATEMENT, WHILE_STATEMENT, REPEAT_STATEMENT, CONDITIONAL_BRANCH,
    ELSE_BRANCH, DECLARATION, DIALECT_CLAUSE, PARTITION_FIELD, HIVE_PROPERTY,
];

#[rustfmt::skip]
pub(crate) static SPELLINGS: [&str; 342] = [
    "ALTER", "AND", "AS", "AUTO", "BETWEEN", "BY",
    "CASE", "CAST", "CONSTRAINT", "CREATE", "CROSS", "CUBE",
    "CURRENT_CATALOG", "CURRENT_DATE", "CURRENT_PATH", "CURRENT_ROLE", "CURRENT_SCHEMA", "CURRENT_TIME",
    "CURRENT_TIMESTAMP", "CURRENT_USER", "DEALLOCATE", "DELETE", "DESCRIBE", "DISTINCT",
    "DROP", "ELSE", "END", "ESCAPE", "EXCEPT", "EXISTS",
    "EXTRACT", "FALSE", "FOR", "FROM", "FULL", "GROUP",
    "GROUPING", "HAVING", "IN", "INNER", "INSERT", "INTERSECT",
    "INTO", "IS", "JOIN", "JSON_ARRAY", "JSON_EXISTS", "JSON_OBJECT",
    "JSON_QUERY", "JSON_TABLE", "JSON_VALUE", "LEFT", "LIKE", "LISTAGG",
    "LOCALTIME", "LOCALTIMESTAMP", "NATURAL", "NORMALIZE", "NOT", "NULL",
    "ON", "OR", "ORDER", "OUTER", "OVERLAPS", "PREPARE",
    "RECURSIVE", "RIGHT", "ROLLUP", "SELECT", "SKIP", "TABLE",
    "THEN", "TRIM", "TRUE", "UESCAPE", "UNION", "UNNEST",
    "USING", "VALUES", "WHEN", "WHERE", "WITH", "ABSENT",
    "ADD", "ADMIN", "AFTER", "ALL", "ANALYZE", "ANY",
    "ARRAY", "ASC", "ASYMMETRIC", "AT", "AUTHORIZATION", "BEGIN",
    "BERNOULLI", "BOTH", "BRANCH", "BRANCHES", "CALL", "CALLED",
    "CASCADE", "CATALOG", "CATALOGS", "COLUMN", "COLUMNS", "COMMENT",
    "COMMIT", "COMMITTED", "CONDITIONAL", "COPARTITION", "CORRESPONDING", "COUNT",
    "CURRENT", "DATA", "DAY", "DECLARE", "DEFAULT", "DEFINE",
    "DEFINER", "DENY", "DESC", "DESCRIPTOR", "DETERMINISTIC", "DISTRIBUTED",
    "DO", "DOUBLE", "ELSEIF", "EMPTY", "ENCODING", "ERROR",
    "EXCLUDING", "EXECUTE", "EXPLAIN", "FAIL", "FAST", "FETCH",
    "FILTER", "FINAL", "FIRST", "FOLLOWING", "FORMAT", "FORWARD",
    "FUNCTION", "FUNCTIONS", "GRACE", "GRANT", "GRANTED", "GRANTS",
    "GRAPHVIZ", "GROUPS", "HOUR", "IF", "IGNORE", "IMMEDIATE",
    "INCLUDING", "INITIAL", "INLINE", "INPUT", "INTERVAL", "INVOKER",
    "IO", "ISOLATION", "ITERATE", "JSON", "KEEP", "KEY",
    "KEYS", "LANGUAGE", "LAST", "LATERAL", "LEADING", "LEAVE",
    "LEVEL", "LIMIT", "LOCAL", "LOGICAL", "LOOP", "MAP",
    "MATCH", "MATCH_RECOGNIZE", "MATCHED", "MATCHES", "MATERIALIZED", "MEASURES",
    "MERGE", "MINUTE", "MONTH", "NEAREST", "NESTED", "NEXT",
    "NFC", "NFD", "NFKC", "NFKD", "NO", "NONE",
    "NULLS", "OBJECT", "OF", "OFFSET", "OMIT", "ONE",
    "ONLY", "OPTION", "ORDINALITY", "OUTPUT", "OVER", "OVERFLOW",
    "OVERLAY", "PARTIAL", "PARTITION", "PASSING", "PAST", "PATH",
    "PATTERN", "PER", "PERIOD", "PERMUTE", "PIVOT", "PLACING",
    "PLAN", "POSITION", "PRECEDING", "PRECISION", "PRIVILEGES", "PROPERTIES",
    "PRUNE", "QUOTES", "RANGE", "READ", "REFRESH", "RENAME",
    "REPEAT", "REPEATABLE", "REPLACE", "RESET", "RESPECT", "RESTRICT",
    "RETURN", "RETURNING", "RETURNS", "REVOKE", "ROLE", "ROLES",
    "ROLLBACK", "ROW", "ROWS", "RUNNING", "SCALAR", "SCHEMA",
    "SCHEMAS", "SECOND", "SECURITY", "SEEK", "SERIALIZABLE", "SESSION",
    "SET", "SETS", "SHOW", "SIMPLE", "SOME", "STALE",
    "START", "STATS", "STRING", "SUBSET", "SUBSTRING", "SYMMETRIC",
    "SYSTEM", "TABLES", "TABLESAMPLE", "TEXT", "TIES", "TIME",
    "TIMESTAMP", "TO", "TRAILING", "TRANSACTION", "TRUNCATE", "TRY_CAST",
    "TYPE", "UNBOUNDED", "UNCOMMITTED", "UNCONDITIONAL", "UNIQUE", "UNKNOWN",
    "UNMATCHED", "UNTIL", "UPDATE", "USE", "USER", "UTF16",
    "UTF32", "UTF8", "VALIDATE", "VALUE", "VERBOSE", "VERSION",
    "VIEW", "WHILE", "WINDOW", "WITHIN", "WITHOUT", "WORK",
    "WRAPPER", "WRITE", "YEAR", "ZONE", "(", ")",
    "[", "]", "{", "}", "{-", "-}",
    ",", ".", ";", ":", "::", "@",
    "?", "=", "<>", "<", "<=", ">",
    ">=", "+", "-", "*", "/", "%",
    "||", "|", "^", "$", "->", "=>",
];

/// The kind of a keyword or punctuation: `T![select]`, `T![,]`, `T!['(']`, `T!["{-"]`.
#[macro_export]
macro_rules! T {
    [alter] => { $crate::SyntaxKind::ALTER_KW };
    [and] => { $crate::SyntaxKind::AND_KW };
    [as] => { $crate::SyntaxKind::AS_KW };
    [auto] => { $crate::SyntaxKind::AUTO_KW };
    [between] => { $crate::SyntaxKind::BETWEEN_KW };
    [by] => { $crate::SyntaxKind::BY_KW };
    [case] => { $crate::SyntaxKind::CASE_KW };
    [cast] => { $crate::SyntaxKind::CAST_KW };
    [constraint] => { $crate::SyntaxKind::CONSTRAINT_KW };
    [create] => { $crate::SyntaxKind::CREATE_KW };
    [cross] => { $crate::SyntaxKind::CROSS_KW };
    [cube] => { $crate::SyntaxKind::CUBE_KW };
    [current_catalog] => { $crate::SyntaxKind::CURRENT_CATALOG_KW };
    [current_date] => { $crate::SyntaxKind::CURRENT_DATE_KW };
    [current_path] => { $crate::SyntaxKind::CURRENT_PATH_KW };
    [current_role] => { $crate::SyntaxKind::CURRENT_ROLE_KW };
    [current_schema] => { $crate::SyntaxKind::CURRENT_SCHEMA_KW };
    [current_time] => { $crate::SyntaxKind::CURRENT_TIME_KW };
    [current_timestamp] => { $crate::SyntaxKind::CURRENT_TIMESTAMP_KW };
    [current_user] => { $crate::SyntaxKind::CURRENT_USER_KW };
    [deallocate] => { $crate::SyntaxKind::DEALLOCATE_KW };
    [delete] => { $crate::SyntaxKind::DELETE_KW };
    [describe] => { $crate::SyntaxKind::DESCRIBE_KW };
    [distinct] => { $crate::SyntaxKind::DISTINCT_KW };
    [drop] => { $crate::SyntaxKind::DROP_KW };
    [else] => { $crate::SyntaxKind::ELSE_KW };
    [end] => { $crate::SyntaxKind::END_KW };
    [escape] => { $crate::SyntaxKind::ESCAPE_KW };
    [except] => { $crate::SyntaxKind::EXCEPT_KW };
    [exists] => { $crate::SyntaxKind::EXISTS_KW };
    [extract] => { $crate::SyntaxKind::EXTRACT_KW };
    [false] => { $crate::SyntaxKind::FALSE_KW };
    [for] => { $crate::SyntaxKind::FOR_KW };
    [from] => { $crate::SyntaxKind::FROM_KW };
    [full] => { $crate::SyntaxKind::FULL_KW };
    [group] => { $crate::SyntaxKind::GROUP_KW };
    [grouping] => { $crate::SyntaxKind::GROUPING_KW };
    [having] => { $crate::SyntaxKind::HAVING_KW };
    [in] => { $crate::SyntaxKind::IN_KW };
    [inner] => { $crate::SyntaxKind::INNER_KW };
    [insert] => { $crate::SyntaxKind::INSERT_KW };
    [intersect] => { $crate::SyntaxKind::INTERSECT_KW };
    [into] => { $crate::SyntaxKind::INTO_KW };
    [is] => { $crate::SyntaxKind::IS_KW };
    [join] => { $crate::SyntaxKind::JOIN_KW };
    [json_array] => { $crate::SyntaxKind::JSON_ARRAY_KW };
    [json_exists] => { $crate::SyntaxKind::JSON_EXISTS_KW };
    [json_object] => { $crate::SyntaxKind::JSON_OBJECT_KW };
    [json_query] => { $crate::SyntaxKind::JSON_QUERY_KW };
    [json_table] => { $crate::SyntaxKind::JSON_TABLE_KW };
    [json_value] => { $crate::SyntaxKind::JSON_VALUE_KW };
    [left] => { $crate::SyntaxKind::LEFT_KW };
    [like] => { $crate::SyntaxKind::LIKE_KW };
    [listagg] => { $crate::SyntaxKind::LISTAGG_KW };
    [localtime] => { $crate::SyntaxKind::LOCALTIME_KW };
    [localtimestamp] => { $crate::SyntaxKind::LOCALTIMESTAMP_KW };
    [natural] => { $crate::SyntaxKind::NATURAL_KW };
    [normalize] => { $crate::SyntaxKind::NORMALIZE_KW };
    [not] => { $crate::SyntaxKind::NOT_KW };
    [null] => { $crate::SyntaxKind::NULL_KW };
    [on] => { $crate::SyntaxKind::ON_KW };
    [or] => { $crate::SyntaxKind::OR_KW };
    [order] => { $crate::SyntaxKind::ORDER_KW };
    [outer] => { $crate::SyntaxKind::OUTER_KW };
    [overlaps] => { $crate::SyntaxKind::OVERLAPS_KW };
    [prepare] => { $crate::SyntaxKind::PREPARE_KW };
    [recursive] => { $crate::SyntaxKind::RECURSIVE_KW };
    [right] => { $crate::SyntaxKind::RIGHT_KW };
    [rollup] => { $crate::SyntaxKind::ROLLUP_KW };
    [select] => { $crate::SyntaxKind::SELECT_KW };
    [skip] => { $crate::SyntaxKind::SKIP_KW };
    [table] => { $crate::SyntaxKind::TABLE_KW };
    [then] => { $crate::SyntaxKind::THEN_KW };
    [trim] => { $crate::SyntaxKind::TRIM_KW };
    [true] => { $crate::SyntaxKind::TRUE_KW };
    [uescape] => { $crate::SyntaxKind::UESCAPE_KW };
    [union] => { $crate::SyntaxKind::UNION_KW };
    [unnest] => { $crate::SyntaxKind::UNNEST_KW };
    [using] => { $crate::SyntaxKind::USING_KW };
    [values] => { $crate::SyntaxKind::VALUES_KW };
    [when] => { $crate::SyntaxKind::WHEN_KW };
    [where] => { $crate::SyntaxKind::WHERE_KW };
    [with] => { $crate::SyntaxKind::WITH_KW };
    [absent] => { $crate::SyntaxKind::ABSENT_KW };
    [add] => { $crate::SyntaxKind::ADD_KW };
    [admin] => { $crate::SyntaxKind::ADMIN_KW };
    [after] => { $crate::SyntaxKind::AFTER_KW };
    [all] => { $crate::SyntaxKind::ALL_KW };
    [analyze] => { $crate::SyntaxKind::ANALYZE_KW };
    [any] => { $crate::SyntaxKind::ANY_KW };
    [array] => { $crate::SyntaxKind::ARRAY_KW };
    [asc] => { $crate::SyntaxKind::ASC_KW };
    [asymmetric] => { $crate::SyntaxKind::ASYMMETRIC_KW };
    [at] => { $crate::SyntaxKind::AT_KW };
    [authorization] => { $crate::SyntaxKind::AUTHORIZATION_KW };
    [begin] => { $crate::SyntaxKind::BEGIN_KW };
    [bernoulli] => { $crate::SyntaxKind::BERNOULLI_KW };
    [both] => { $crate::SyntaxKind::BOTH_KW };
    [branch] => { $crate::SyntaxKind::BRANCH_KW };
    [branches] => { $crate::SyntaxKind::BRANCHES_KW };
    [call] => { $crate::SyntaxKind::CALL_KW };
    [called] => { $crate::SyntaxKind::CALLED_KW };
    [cascade] => { $crate::SyntaxKind::CASCADE_KW };
    [catalog] => { $crate::SyntaxKind::CATALOG_KW };
    [catalogs] => { $crate::SyntaxKind::CATALOGS_KW };
    [column] => { $crate::SyntaxKind::COLUMN_KW };
    [columns] => { $crate::SyntaxKind::COLUMNS_KW };
    [comment] => { $crate::SyntaxKind::COMMENT_KW };
    [commit] => { $crate::SyntaxKind::COMMIT_KW };
    [committed] => { $crate::SyntaxKind::COMMITTED_KW };
    [conditional] => { $crate::SyntaxKind::CONDITIONAL_KW };
    [copartition] => { $crate::SyntaxKind::COPARTITION_KW };
    [corresponding] => { $crate::SyntaxKind::CORRESPONDING_KW };
    [count] => { $crate::SyntaxKind::COUNT_KW };
    [current] => { $crate::SyntaxKind::CURRENT_KW };
    [data] => { $crate::SyntaxKind::DATA_KW };
    [day] => { $crate::SyntaxKind::DAY_KW };
    [declare] => { $crate::SyntaxKind::DECLARE_KW };
    [default] => { $crate::SyntaxKind::DEFAULT_KW };
    [define] => { $crate::SyntaxKind::DEFINE_KW };
    [definer] => { $crate::SyntaxKind::DEFINER_KW };
    [deny] => { $crate::SyntaxKind::DENY_KW };
    [desc] => { $crate::SyntaxKind::DESC_KW };
    [descriptor] => { $crate::SyntaxKind::DESCRIPTOR_KW };
    [deterministic] => { $crate::SyntaxKind::DETERMINISTIC_KW };
    [distributed] => { $crate::SyntaxKind::DISTRIBUTED_KW };
    [do] => { $crate::SyntaxKind::DO_KW };
    [double] => { $crate::SyntaxKind::DOUBLE_KW };
    [elseif] => { $crate::SyntaxKind::ELSEIF_KW };
    [empty] => { $crate::SyntaxKind::EMPTY_KW };
    [encoding] => { $crate::SyntaxKind::ENCODING_KW };
    [error] => { $crate::SyntaxKind::ERROR_KW };
    [excluding] => { $crate::SyntaxKind::EXCLUDING_KW };
    [execute] => { $crate::SyntaxKind::EXECUTE_KW };
    [explain] => { $crate::SyntaxKind::EXPLAIN_KW };
    [fail] => { $crate::SyntaxKind::FAIL_KW };
    [fast] => { $crate::SyntaxKind::FAST_KW };
    [fetch] => { $crate::SyntaxKind::FETCH_KW };
    [filter] => { $crate::SyntaxKind::FILTER_KW };
    [final] => { $crate::SyntaxKind::FINAL_KW };
    [first] => { $crate::SyntaxKind::FIRST_KW };
    [following] => { $crate::SyntaxKind::FOLLOWING_KW };
    [format] => { $crate::SyntaxKind::FORMAT_KW };
    [forward] => { $crate::SyntaxKind::FORWARD_KW };
    [function] => { $crate::SyntaxKind::FUNCTION_KW };
    [functions] => { $crate::SyntaxKind::FUNCTIONS_KW };
    [grace] => { $crate::SyntaxKind::GRACE_KW };
    [grant] => { $crate::SyntaxKind::GRANT_KW };
    [granted] => { $crate::SyntaxKind::GRANTED_KW };
    [grants] => { $crate::SyntaxKind::GRANTS_KW };
    [graphviz] => { $crate::SyntaxKind::GRAPHVIZ_KW };
    [groups] => { $crate::SyntaxKind::GROUPS_KW };
    [hour] => { $crate::SyntaxKind::HOUR_KW };
    [if] => { $crate::SyntaxKind::IF_KW };
    [ignore] => { $crate::SyntaxKind::IGNORE_KW };
    [immediate] => { $crate::SyntaxKind::IMMEDIATE_KW };
    [including] => { $crate::SyntaxKind::INCLUDING_KW };
    [initial] => { $crate::SyntaxKind::INITIAL_KW };
    [inline] => { $crate::SyntaxKind::INLINE_KW };
    [input] => { $crate::SyntaxKind::INPUT_KW };
    [interval] => { $crate::SyntaxKind::INTERVAL_KW };
    [invoker] => { $crate::SyntaxKind::INVOKER_KW };
    [io] => { $crate::SyntaxKind::IO_KW };
    [isolation] => { $crate::SyntaxKind::ISOLATION_KW };
    [iterate] => { $crate::SyntaxKind::ITERATE_KW };
    [json] => { $crate::SyntaxKind::JSON_KW };
    [keep] => { $crate::SyntaxKind::KEEP_KW };
    [key] => { $crate::SyntaxKind::KEY_KW };
    [keys] => { $crate::SyntaxKind::KEYS_KW };
    [language] => { $crate::SyntaxKind::LANGUAGE_KW };
    [last] => { $crate::SyntaxKind::LAST_KW };
    [lateral] => { $crate::SyntaxKind::LATERAL_KW };
    [leading] => { $crate::SyntaxKind::LEADING_KW };
    [leave] => { $crate::SyntaxKind::LEAVE_KW };
    [level] => { $crate::SyntaxKind::LEVEL_KW };
    [limit] => { $crate::SyntaxKind::LIMIT_KW };
    [local] => { $crate::SyntaxKind::LOCAL_KW };
    [logical] => { $crate::SyntaxKind::LOGICAL_KW };
    [loop] => { $crate::SyntaxKind::LOOP_KW };
    [map] => { $crate::SyntaxKind::MAP_KW };
    [match] => { $crate::SyntaxKind::MATCH_KW };
    [match_recognize] => { $crate::SyntaxKind::MATCH_RECOGNIZE_KW };
    [matched] => { $crate::SyntaxKind::MATCHED_KW };
    [matches] => { $crate::SyntaxKind::MATCHES_KW };
    [materialized] => { $crate::SyntaxKind::MATERIALIZED_KW };
    [measures] => { $crate::SyntaxKind::MEASURES_KW };
    [merge] => { $crate::SyntaxKind::MERGE_KW };
    [minute] => { $crate::SyntaxKind::MINUTE_KW };
    [month] => { $crate::SyntaxKind::MONTH_KW };
    [nearest] => { $crate::SyntaxKind::NEAREST_KW };
    [nested] => { $crate::SyntaxKind::NESTED_KW };
    [next] => { $crate::SyntaxKind::NEXT_KW };
    [nfc] => { $crate::SyntaxKind::NFC_KW };
    [nfd] => { $crate::SyntaxKind::NFD_KW };
    [nfkc] => { $crate::SyntaxKind::NFKC_KW };
    [nfkd] => { $crate::SyntaxKind::NFKD_KW };
    [no] => { $crate::SyntaxKind::NO_KW };
    [none] => { $crate::SyntaxKind::NONE_KW };
    [nulls] => { $crate::SyntaxKind::NULLS_KW };
    [object] => { $crate::SyntaxKind::OBJECT_KW };
    [of] => { $crate::SyntaxKind::OF_KW };
    [offset] => { $crate::SyntaxKind::OFFSET_KW };
    [omit] => { $crate::SyntaxKind::OMIT_KW };
    [one] => { $crate::SyntaxKind::ONE_KW };
    [only] => { $crate::SyntaxKind::ONLY_KW };
    [option] => { $crate::SyntaxKind::OPTION_KW };
    [ordinality] => { $crate::SyntaxKind::ORDINALITY_KW };
    [output] => { $crate::SyntaxKind::OUTPUT_KW };
    [over] => { $crate::SyntaxKind::OVER_KW };
    [overflow] => { $crate::SyntaxKind::OVERFLOW_KW };
    [overlay] => { $crate::SyntaxKind::OVERLAY_KW };
    [partial] => { $crate::SyntaxKind::PARTIAL_KW };
    [partition] => { $crate::SyntaxKind::PARTITION_KW };
    [passing] => { $crate::SyntaxKind::PASSING_KW };
    [past] => { $crate::SyntaxKind::PAST_KW };
    [path] => { $crate::SyntaxKind::PATH_KW };
    [pattern] => { $crate::SyntaxKind::PATTERN_KW };
    [per] => { $crate::SyntaxKind::PER_KW };
    [period] => { $crate::SyntaxKind::PERIOD_KW };
    [permute] => { $crate::SyntaxKind::PERMUTE_KW };
    [pivot] => { $crate::SyntaxKind::PIVOT_KW };
    [placing] => { $crate::SyntaxKind::PLACING_KW };
    [plan] => { $crate::SyntaxKind::PLAN_KW };
    [position] => { $crate::SyntaxKind::POSITION_KW };
    [preceding] => { $crate::SyntaxKind::PRECEDING_KW };
    [precision] => { $crate::SyntaxKind::PRECISION_KW };
    [privileges] => { $crate::SyntaxKind::PRIVILEGES_KW };
    [properties] => { $crate::SyntaxKind::PROPERTIES_KW };
    [prune] => { $crate::SyntaxKind::PRUNE_KW };
    [quotes] => { $crate::SyntaxKind::QUOTES_KW };
    [range] => { $crate::SyntaxKind::RANGE_KW };
    [read] => { $crate::SyntaxKind::READ_KW };
    [refresh] => { $crate::SyntaxKind::REFRESH_KW };
    [rename] => { $crate::SyntaxKind::RENAME_KW };
    [repeat] => { $crate::SyntaxKind::REPEAT_KW };
    [repeatable] => { $crate::SyntaxKind::REPEATABLE_KW };
    [replace] => { $crate::SyntaxKind::REPLACE_KW };
    [reset] => { $crate::SyntaxKind::RESET_KW };
    [respect] => { $crate::SyntaxKind::RESPECT_KW };
    [restrict] => { $crate::SyntaxKind::RESTRICT_KW };
    [return] => { $crate::SyntaxKind::RETURN_KW };
    [returning] => { $crate::SyntaxKind::RETURNING_KW };
    [returns] => { $crate::SyntaxKind::RETURNS_KW };
    [revoke] => { $crate::SyntaxKind::REVOKE_KW };
    [role] => { $crate::SyntaxKind::ROLE_KW };
    [roles] => { $crate::SyntaxKind::ROLES_KW };
    [rollback] => { $crate::SyntaxKind::ROLLBACK_KW };
    [row] => { $crate::SyntaxKind::ROW_KW };
    [rows] => { $crate::SyntaxKind::ROWS_KW };
    [running] => { $crate::SyntaxKind::RUNNING_KW };
    [scalar] => { $crate::SyntaxKind::SCALAR_KW };
    [schema] => { $crate::SyntaxKind::SCHEMA_KW };
    [schemas] => { $crate::SyntaxKind::SCHEMAS_KW };
    [second] => { $crate::SyntaxKind::SECOND_KW };
    [security] => { $crate::SyntaxKind::SECURITY_KW };
    [seek] => { $crate::SyntaxKind::SEEK_KW };
    [serializable] => { $crate::SyntaxKind::SERIALIZABLE_KW };
    [session] => { $crate::SyntaxKind::SESSION_KW };
    [set] => { $crate::SyntaxKind::SET_KW };
    [sets] => { $crate::SyntaxKind::SETS_KW };
    [show] => { $crate::SyntaxKind::SHOW_KW };
    [simple] => { $crate::SyntaxKind::SIMPLE_KW };
    [some] => { $crate::SyntaxKind::SOME_KW };
    [stale] => { $crate::SyntaxKind::STALE_KW };
    [start] => { $crate::SyntaxKind::START_KW };
    [stats] => { $crate::SyntaxKind::STATS_KW };
    [string] => { $crate::SyntaxKind::STRING_KW };
    [subset] => { $crate::SyntaxKind::SUBSET_KW };
    [substring] => { $crate::SyntaxKind::SUBSTRING_KW };
    [symmetric] => { $crate::SyntaxKind::SYMMETRIC_KW };
    [system] => { $crate::SyntaxKind::SYSTEM_KW };
    [tables] => { $crate::SyntaxKind::TABLES_KW };
    [tablesample] => { $crate::SyntaxKind::TABLESAMPLE_KW };
    [text] => { $crate::SyntaxKind::TEXT_KW };
    [ties] => { $crate::SyntaxKind::TIES_KW };
    [time] => { $crate::SyntaxKind::TIME_KW };
    [timestamp] => { $crate::SyntaxKind::TIMESTAMP_KW };
    [to] => { $crate::SyntaxKind::TO_KW };
    [trailing] => { $crate::SyntaxKind::TRAILING_KW };
    [transaction] => { $crate::SyntaxKind::TRANSACTION_KW };
    [truncate] => { $crate::SyntaxKind::TRUNCATE_KW };
    [try_cast] => { $crate::SyntaxKind::TRY_CAST_KW };
    [type] => { $crate::SyntaxKind::TYPE_KW };
    [unbounded] => { $crate::SyntaxKind::UNBOUNDED_KW };
    [uncommitted] => { $crate::SyntaxKind::UNCOMMITTED_KW };
    [unconditional] => { $crate::SyntaxKind::UNCONDITIONAL_KW };
    [unique] => { $crate::SyntaxKind::UNIQUE_KW };
    [unknown] => { $crate::SyntaxKind::UNKNOWN_KW };
    [unmatched] => { $crate::SyntaxKind::UNMATCHED_KW };
    [until] => { $crate::SyntaxKind::UNTIL_KW };
    [update] => { $crate::SyntaxKind::UPDATE_KW };
    [use] => { $crate::SyntaxKind::USE_KW };
    [user] => { $crate::SyntaxKind::USER_KW };
    [utf16] => { $crate::SyntaxKind::UTF16_KW };
    [utf32] => { $crate::SyntaxKind::UTF32_KW };
    [utf8] => { $crate::SyntaxKind::UTF8_KW };
    [validate] => { $crate::SyntaxKind::VALIDATE_KW };
    [value] => { $crate::SyntaxKind::VALUE_KW };
    [verbose] => { $crate::SyntaxKind::VERBOSE_KW };
    [version] => { $crate::SyntaxKind::VERSION_KW };
    [view] => { $crate::SyntaxKind::VIEW_KW };
    [while] => { $crate::SyntaxKind::WHILE_KW };
    [window] => { $crate::SyntaxKind::WINDOW_KW };
    [within] => { $crate::SyntaxKind::WITHIN_KW };
    [without] => { $crate::SyntaxKind::WITHOUT_KW };
    [work] => { $crate::SyntaxKind::WORK_KW };
    [wrapper] => { $crate::SyntaxKind::WRAPPER_KW };
    [write] => { $crate::SyntaxKind::WRITE_KW };
    [year] => { $crate::SyntaxKind::YEAR_KW };
    [zone] => { $crate::SyntaxKind::ZONE_KW };
    ['('] => { $crate::SyntaxKind::L_PAREN };
    [')'] => { $crate::SyntaxKind::R_PAREN };
    ['['] => { $crate::SyntaxKind::L_BRACKET };
    [']'] => { $crate::SyntaxKind::R_BRACKET };
    ['{'] => { $crate::SyntaxKind::L_BRACE };
    ['}'] => { $crate::SyntaxKind::R_BRACE };
    ["{-"] => { $crate::SyntaxKind::L_BRACE_MINUS };
    ["-}"] => { $crate::SyntaxKind::MINUS_R_BRACE };
    [,] => { $crate::SyntaxKind::COMMA };
    [.] => { $crate::SyntaxKind::DOT };
    [;] => { $crate::SyntaxKind::SEMICOLON };
    [:] => { $crate::SyntaxKind::COLON };
    [::] => { $crate::SyntaxKind::COLON2 };
    [@] => { $crate::SyntaxKind::AT_SIGN };
    [?] => { $crate::SyntaxKind::QUESTION };
    [=] => { $crate::SyntaxKind::EQ };
    [<>] => { $crate::SyntaxKind::NEQ };
    [<] => { $crate::SyntaxKind::LT };
    [<=] => { $crate::SyntaxKind::LTE };
    [>] => { $crate::SyntaxKind::GT };
    [>=] => { $crate::SyntaxKind::GTE };
    [+] => { $crate::SyntaxKind::PLUS };
    [-] => { $crate::SyntaxKind::MINUS };
    [*] => { $crate::SyntaxKind::STAR };
    [/] => { $crate::SyntaxKind::SLASH };
    [%] => { $crate::SyntaxKind::PERCENT };
    [||] => { $crate::SyntaxKind::CONCAT };
    [|] => { $crate::SyntaxKind::PIPE };
    [^] => { $crate::SyntaxKind::CARET };
    ['$'] => { $crate::SyntaxKind::DOLLAR };
    [->] => { $crate::SyntaxKind::ARROW };
    [=>] => { $crate::SyntaxKind::FAT_ARROW };
}
