//! Trino's error names. Each has a summary and an example, from which the reference is generated and which tests run.

macro_rules! error_codes {
    ($($variant:ident $name:literal, $summary:literal, $example:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum ErrorCode {
            $(#[doc = $summary] $variant,)*
        }

        impl ErrorCode {
            pub const ALL: &[ErrorCode] = &[$(ErrorCode::$variant),*];

            /// Trino's name, in kebab case.
            pub fn name(self) -> &'static str {
                match self { $(ErrorCode::$variant => $name,)* }
            }

            pub fn summary(self) -> &'static str {
                match self { $(ErrorCode::$variant => $summary,)* }
            }

            /// SQL that has this error and no other, in the project that `docs/errors.md` describes.
            pub fn example(self) -> &'static str {
                match self { $(ErrorCode::$variant => $example,)* }
            }
        }
    };
}

impl ErrorCode {
    /// The code of a name that another crate gives. `syntax-error` is kept for what the parser refuses.
    pub(crate) fn named(name: &str, otherwise: ErrorCode) -> ErrorCode {
        let found = ErrorCode::ALL
            .iter()
            .find(|code| code.name() == name && **code != ErrorCode::SyntaxError);
        found.copied().unwrap_or(otherwise)
    }
}

error_codes! {
    AlreadyExists "already-exists",
        "A routine declares a variable or a loop label that is already in scope.",
        "WITH FUNCTION f(n bigint) RETURNS bigint BEGIN DECLARE n bigint; RETURN n; END SELECT f(1)";
    AmbiguousFunctionCall "ambiguous-function-call",
        "More than one signature fits the arguments equally well.",
        "SELECT sum(NULL) FROM nation";
    AmbiguousName "ambiguous-name",
        "A name could mean more than one column or field.",
        "SELECT name FROM nation, region";
    BranchNotFound "branch-not-found",
        "The table has no such branch.",
        "DELETE FROM iceberg.web.users @ audit";
    CatalogNotFound "catalog-not-found",
        "`catalog-dir` is set and has no such catalog.",
        "SELECT * FROM hvie.web.visits";
    ColumnAlreadyExists "column-already-exists",
        "The table already has a column of the new name.",
        "CREATE TABLE memory.default.t (id bigint); ALTER TABLE memory.default.t ADD COLUMN id bigint";
    ColumnNotFound "column-not-found",
        "No table in scope has the column.",
        "SELECT totlprice FROM orders";
    ColumnTypeUnknown "column-type-unknown",
        "A column of a new table or view is a bare `NULL`.",
        "CREATE TABLE memory.default.t AS SELECT NULL AS note";
    ConstraintViolation "constraint-violation",
        "`INSERT … VALUES` leaves a NOT NULL column without a value.",
        "CREATE TABLE memory.default.t (id bigint NOT NULL); INSERT INTO memory.default.t VALUES NULL";
    DeltaLakeBadWrite "delta-lake-bad-write",
        "Delta Lake cannot store a column that is added.",
        "CREATE TABLE delta.web.t (id bigint); ALTER TABLE delta.web.t ADD COLUMN key uuid";
    DeltaLakeInvalidSchema "delta-lake-invalid-schema",
        "Delta Lake cannot store a column, or partition by it.",
        "CREATE TABLE delta.web.t (id uuid)";
    DuplicateColumnName "duplicate-column-name",
        "A list of columns names one twice.",
        "WITH t(a, a) AS (SELECT 1, 2) SELECT * FROM t";
    DuplicateColumnOrPathName "duplicate-column-or-path-name",
        "Two columns or paths of a `JSON_TABLE` share a name.",
        "SELECT * FROM JSON_TABLE('[]', 'lax $' COLUMNS (n FOR ORDINALITY, n bigint))";
    DuplicateNamedQuery "duplicate-named-query",
        "One `WITH` has two queries of the same name.",
        "WITH t AS (SELECT 1), t AS (SELECT 2) SELECT * FROM t";
    DuplicateParameterName "duplicate-parameter-name",
        "A JSON path is passed the same parameter twice.",
        "SELECT JSON_EXISTS('[]', 'lax $' PASSING 1 AS n, 2 AS n)";
    DuplicateProperty "duplicate-property",
        "A property is set twice.",
        "CREATE TABLE hive.web.t WITH (format = 'ORC', format = 'CSV') AS SELECT 1 AS id";
    DuplicateWindowName "duplicate-window-name",
        "One `WINDOW` clause has two windows of the same name.",
        "SELECT 1 FROM nation WINDOW w AS (), w AS ()";
    ExpressionNotAggregate "expression-not-aggregate",
        "A grouped query uses a column that is neither a key nor inside an aggregate.",
        "SELECT clerk, count(*) FROM orders";
    ExpressionNotConstant "expression-not-constant",
        "A value that must be known before the query runs is not.",
        "SELECT ROW(1, 2)[nationkey] FROM nation";
    ExpressionNotInDistinct "expression-not-in-distinct",
        "With `DISTINCT`, a sort key is not among the values.",
        "SELECT DISTINCT clerk FROM orders ORDER BY orderdate";
    ExpressionNotScalar "expression-not-scalar",
        "An aggregate or a window function stands where rows are handled one at a time.",
        "SELECT clerk FROM orders WHERE count(*) > 1";
    FunctionNotAggregate "function-not-aggregate",
        "A scalar function has `DISTINCT`, `ORDER BY` or `FILTER`.",
        "SELECT lower(DISTINCT name) FROM nation";
    FunctionNotFound "function-not-found",
        "There is no such function, or none of its signatures takes the arguments.",
        "SELECT lower(orderkey) FROM orders";
    FunctionNotWindow "function-not-window",
        "A scalar function has `OVER`.",
        "SELECT lower(name) OVER () FROM nation";
    GenericInternalError "generic-internal-error",
        "Trino refuses the statement without a code of its own.",
        "MERGE INTO iceberg.web.users u USING nation n ON u.id = n.nationkey WHEN NOT MATCHED THEN INSERT (id) VALUES (1, 2)";
    GenericUserError "generic-user-error",
        "A statement for tables names a view, or the other way round, or a view to drop does not exist.",
        "DROP VIEW nation";
    HiveColumnOrderMismatch "hive-column-order-mismatch",
        "The partition columns of a Hive table are not its last, in order.",
        "CREATE TABLE hive.web.t (ds date, id bigint) WITH (partitioned_by = ARRAY['ds'])";
    HiveInvalidMetadata "hive-invalid-metadata",
        "A count of lines to skip is negative.",
        "CREATE TABLE hive.web.t (line varchar) WITH (format = 'CSV', skip_header_line_count = -1)";
    IcebergCommitError "iceberg-commit-error",
        "Iceberg does not allow this change to a table.",
        "ALTER TABLE iceberg.web.users ALTER COLUMN id SET DATA TYPE integer";
    InvalidAnalyzeProperty "invalid-analyze-property",
        "`ANALYZE` has a property or a value that the connector does not take.",
        "ANALYZE iceberg.web.users WITH (columns = ARRAY['name'])";
    InvalidArguments "invalid-arguments",
        "The arguments of `GROUPING`, a table function or a routine break one of its rules.",
        "SELECT grouping(clerk) FROM orders GROUP BY orderdate";
    InvalidColumnProperty "invalid-column-property",
        "A column has a property or a value that the connector does not take.",
        "CREATE TABLE hive.web.t (id bigint WITH (nullable = true))";
    InvalidColumnReference "invalid-column-reference",
        "A row has no such field, a position is not in the select list, or a plain column is needed.",
        "SELECT name FROM nation ORDER BY 2";
    InvalidDefaultColumnValue "invalid-default-column-value",
        "A default does not fit its column.",
        "CREATE TABLE memory.default.t (code varchar(2) DEFAULT 'long')";
    InvalidFunctionArgument "invalid-function-argument",
        "An argument has the right type but a value or a form that is not allowed.",
        "SELECT * FROM UNNEST('text')";
    InvalidFunctionProperty "invalid-function-property",
        "A function has a property that its language does not take.",
        "WITH FUNCTION f() RETURNS bigint WITH (handler = 'f') RETURN 1 SELECT f()";
    InvalidLabel "invalid-label",
        "A row pattern variable is undefined or defined twice.",
        "SELECT * FROM nation MATCH_RECOGNIZE (MEASURES 1 AS one PATTERN (a) DEFINE b AS true)";
    InvalidLimitClause "invalid-limit-clause",
        "A recursive query has a limit.",
        "WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t LIMIT 3) SELECT * FROM t";
    InvalidLiteral "invalid-literal",
        "The text of a literal is no value of its type.",
        "SELECT DATE '2025-02-30'";
    InvalidMaterializedViewProperty "invalid-materialized-view-property",
        "A materialized view has a property or a value that the connector does not take.",
        "CREATE MATERIALIZED VIEW iceberg.web.v WITH (format = 'CSV') AS SELECT 1 AS id";
    InvalidNavigationNesting "invalid-navigation-nesting",
        "Row pattern navigation functions are nested in a way that is not allowed.",
        "SELECT * FROM nation MATCH_RECOGNIZE (MEASURES first(prev(name)) AS m PATTERN (a) DEFINE a AS true)";
    InvalidOrderBy "invalid-order-by",
        "A window's `ORDER BY` conflicts with its frame or with the window it builds on.",
        "SELECT count(*) OVER (ORDER BY nationkey, regionkey RANGE 1 PRECEDING) FROM nation";
    InvalidParameterUsage "invalid-parameter-usage",
        "A lambda has the wrong number of parameters.",
        "SELECT transform(ARRAY[1], (a, b) -> a)";
    InvalidPartitionBy "invalid-partition-by",
        "A window that builds on another has its own `PARTITION BY`.",
        "SELECT count(*) OVER (w PARTITION BY regionkey) FROM nation WINDOW w AS ()";
    InvalidPath "invalid-path",
        "A JSON path is faulty. For one that does not parse, Trino's own code is `syntax-error`.",
        "SELECT JSON_EXISTS('[]', 'lax $missing')";
    InvalidPatternRecognitionFunction "invalid-pattern-recognition-function",
        "A row pattern function has a clause or a place that it cannot have.",
        "SELECT * FROM nation MATCH_RECOGNIZE (MEASURES last(DISTINCT name) AS m PATTERN (a) DEFINE a AS true)";
    InvalidPlan "invalid-plan",
        "The `PLAN` of a `JSON_TABLE` does not match its paths.",
        "SELECT * FROM JSON_TABLE('[]', 'lax $' AS root COLUMNS (n FOR ORDINALITY) PLAN (other))";
    InvalidProcedureArgument "invalid-procedure-argument",
        "A procedure does not take this argument or value.",
        "ALTER TABLE iceberg.web.users EXECUTE expire_snapshots(retention_threshold => '1d')";
    InvalidProcessingMode "invalid-processing-mode",
        "`RUNNING` or `FINAL` stands where it does not apply.",
        "SELECT FINAL count(*) FROM nation";
    InvalidRange "invalid-range",
        "The bounds of a repetition in a row pattern are the wrong way round.",
        "SELECT * FROM nation MATCH_RECOGNIZE (MEASURES 1 AS one PATTERN (a{3,2}) DEFINE a AS true)";
    InvalidRecursiveReference "invalid-recursive-reference",
        "A recursive query names itself where Trino cannot run it.",
        "WITH RECURSIVE t(n) AS (SELECT n FROM t) SELECT * FROM t";
    InvalidRowPattern "invalid-row-pattern",
        "A row pattern has an anchor or an exclusion where none is allowed.",
        "SELECT count(*) OVER (ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING PATTERN (^a) DEFINE a AS true) FROM nation";
    InvalidSchemaProperty "invalid-schema-property",
        "A schema has a property or a value that the connector does not take.",
        "CREATE SCHEMA hive.logs WITH (format = 'ORC')";
    InvalidSessionProperty "invalid-session-property",
        "There is no such session property, or it does not take the value.",
        "SET SESSION join_distribution_type = 'REPLICATED'";
    InvalidTableFunctionInvocation "invalid-table-function-invocation",
        "A table function is sampled or matched directly.",
        "SELECT * FROM TABLE(exclude_columns(TABLE(nation), DESCRIPTOR(name))) TABLESAMPLE SYSTEM (10)";
    InvalidTableProperty "invalid-table-property",
        "A table has a property or a value that the connector does not take, or two properties conflict.",
        "CREATE TABLE iceberg.web.t (d date) WITH (partitioning = ARRAY['hour(d)'])";
    InvalidViewProperty "invalid-view-property",
        "A view has a property or a value that the connector does not take.",
        "CREATE VIEW hive.web.v WITH (format = 'ORC') AS SELECT 1 AS id";
    InvalidWindowFrame "invalid-window-frame",
        "A frame is impossible, or the function takes none.",
        "SELECT count(*) OVER (ROWS BETWEEN 1 FOLLOWING AND CURRENT ROW) FROM nation";
    InvalidWindowMeasure "invalid-window-measure",
        "The window has no such measure.",
        "SELECT total OVER () FROM nation";
    InvalidWindowReference "invalid-window-reference",
        "There is no such named window, or it cannot be built on.",
        "SELECT count(*) OVER w FROM nation";
    JdbcError "jdbc-error",
        "The database behind the connector refuses the definition.",
        "CREATE TABLE mysql.web.t (code char(300))";
    MismatchedColumnAliases "mismatched-column-aliases",
        "A list of column names has more or fewer than there are columns.",
        "SELECT * FROM (VALUES (1, 2)) t(a)";
    MissingArgument "missing-argument",
        "A table function lacks an argument that it needs.",
        "SELECT * FROM TABLE(sequence(start => 1))";
    MissingColumnAliases "missing-column-aliases",
        "A recursive query or a `PIVOT` lacks names that it needs.",
        "WITH RECURSIVE t AS (SELECT 1 AS n) SELECT * FROM t";
    MissingColumnName "missing-column-name",
        "A column that needs a name has none.",
        "CREATE TABLE memory.default.t AS SELECT count(*) FROM nation";
    MissingGroupBy "missing-group-by",
        "`GROUPING` is used without `GROUP BY`.",
        "SELECT grouping(name) FROM nation";
    MissingOrderBy "missing-order-by",
        "A function, a frame or `WITH TIES` needs an order.",
        "SELECT lag(name) OVER () FROM nation";
    MissingOver "missing-over",
        "A window function has no `OVER`.",
        "SELECT rank() FROM nation";
    MissingPathName "missing-path-name",
        "With a `PLAN`, a path of a `JSON_TABLE` has no name.",
        "SELECT * FROM JSON_TABLE('[]', 'lax $' COLUMNS (n FOR ORDINALITY) PLAN (root))";
    MissingReturn "missing-return",
        "A function does not end in `RETURN`.",
        "WITH FUNCTION f(n bigint) RETURNS bigint BEGIN SET n = 1; END SELECT f(1)";
    MissingRowPattern "missing-row-pattern",
        "A frame has a part of a row pattern but no `PATTERN`.",
        "SELECT count(*) OVER (ROWS CURRENT ROW DEFINE a AS true) FROM nation";
    MissingVariableDefinitions "missing-variable-definitions",
        "A frame has `PATTERN` but no `DEFINE`.",
        "SELECT count(*) OVER (ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING PATTERN (a)) FROM nation";
    NestedAggregation "nested-aggregation",
        "One aggregate is inside another.",
        "SELECT max(count(*)) FROM nation";
    NestedRecursive "nested-recursive",
        "One `WITH RECURSIVE` is inside another.",
        "WITH RECURSIVE a(n) AS (WITH RECURSIVE b(n) AS (SELECT 1) SELECT n FROM b) SELECT * FROM a";
    NestedRowPatternRecognition "nested-row-pattern-recognition",
        "A row pattern is inside another, or inside a recursive query.",
        "WITH RECURSIVE t(n) AS (SELECT * FROM nation MATCH_RECOGNIZE (MEASURES 1 AS n PATTERN (a) DEFINE a AS true)) SELECT * FROM t";
    NestedWindow "nested-window",
        "A window function is inside an aggregate, a window or `HAVING`.",
        "SELECT max(rank() OVER ()) FROM nation";
    NotFound "not-found",
        "`USE` or a new table names no schema, a procedure names no table, or a routine names no variable or label.",
        "USE tpch.huge";
    NotSupported "not-supported",
        "Trino or the connector does not support this.",
        "SELECT * FROM nation NATURAL JOIN region";
    NullTreatmentNotAllowed "null-treatment-not-allowed",
        "`IGNORE NULLS` or `RESPECT NULLS` is on a function that does not take it.",
        "SELECT max(name) IGNORE NULLS OVER () FROM nation";
    NumericValueOutOfRange "numeric-value-out-of-range",
        "A number is outside what its place allows.",
        "SELECT * FROM nation TABLESAMPLE BERNOULLI (200)";
    OperatorNotFound "operator-not-found",
        "A function needs a cast that its argument does not have.",
        "SELECT array_join(ARRAY[ROW(1, 2)], ',')";
    PermissionDenied "permission-denied",
        "The catalog's configuration leaves this procedure off.",
        "CALL iceberg.system.register_table('web', 'visits', 's3://lake/visits')";
    ProcedureCallFailed "procedure-call-failed",
        "A partition has more or fewer values than the table has partition columns.",
        "CREATE TABLE hive.web.t (id bigint, ds date) WITH (partitioned_by = ARRAY['ds']); CALL hive.system.create_empty_partition('web', 't', ARRAY['ds'], ARRAY['a', 'b'])";
    ProcedureNotFound "procedure-not-found",
        "The connector has no such procedure.",
        "ALTER TABLE iceberg.web.users EXECUTE vacuum";
    QueryRejected "query-rejected",
        "The catalog or the session requires a filter on a partition column, and none reaches the table.",
        "CREATE SCHEMA hive.web; CREATE TABLE hive.web.visits (url varchar, day date) WITH (partitioned_by = ARRAY['day']); SET SESSION hive.query_partition_filter_required = true; SELECT url FROM hive.web.visits";
    SchemaAlreadyExists "schema-already-exists",
        "The schema exists already.",
        "CREATE SCHEMA memory.web; CREATE SCHEMA memory.web";
    SchemaNotEmpty "schema-not-empty",
        "A schema that still has tables is dropped without `CASCADE`.",
        "DROP SCHEMA iceberg.web";
    SchemaNotFound "schema-not-found",
        "A catalog that is known in full has no such schema.",
        "SELECT * FROM tpch.huge.orders";
    SyntaxError "syntax-error",
        "The text is not Trino SQL.",
        "SELECT name, FROM nation";
    TableAlreadyExists "table-already-exists",
        "A table or view of the new name exists already.",
        "CREATE TABLE iceberg.web.users AS SELECT 1 AS id";
    TableHasNoColumns "table-has-no-columns",
        "`MATCH_RECOGNIZE` gives no columns.",
        "SELECT 1 FROM nation MATCH_RECOGNIZE (PATTERN (a) DEFINE a AS true)";
    TableNotFound "table-not-found",
        "A catalog that is known in full has no such table, or `name.*` names none in scope.",
        "SELECT * FROM ordres";
    TooManyArguments "too-many-arguments",
        "A call has more than 127 arguments, or `GROUPING` more than 63.",
        "SELECT grouping(n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n) FROM (VALUES 1) t(n) GROUP BY n";
    TooManyGroupingSets "too-many-grouping-sets",
        "`GROUP BY` makes more grouping sets than `max_grouping_sets`, 2048 by default.",
        "SELECT 1 FROM (VALUES 1) t(n) GROUP BY CUBE (n, n, n, n, n, n), CUBE (n, n, n, n, n, n)";
    TypeMismatch "type-mismatch",
        "A value's type does not fit its place, or two types do not mix.",
        "SELECT * FROM orders WHERE orderdate > '1995-01-01'";
    TypeNotFound "type-not-found",
        "There is no such type.",
        "CREATE TABLE memory.default.t (name string)";
    UnsupportedSubquery "unsupported-subquery",
        "A subquery stands where Trino cannot run one.",
        "SELECT JSON_VALUE('{}', 'lax $.a' DEFAULT (SELECT 'x') ON EMPTY)";
    ViewIsRecursive "view-is-recursive",
        "A view reads itself, directly or through other views.",
        "CREATE VIEW memory.default.v AS SELECT 1 AS n; CREATE OR REPLACE VIEW memory.default.v AS SELECT n FROM memory.default.v";
}
