//! The query builder of the public library.

use sql_lsp::build::*;
use sql_lsp::{Constant, NodeKind, Schema, Sql, SubqueryKind};

const NAMES: [&str; 9] = [
    "a",
    "select",
    "all",
    "interval",
    "two words",
    "q\"uote",
    "1st",
    "é--",
    "x'; --",
];
const STRINGS: [&str; 5] = ["", "it's", "'; DROP TABLE t; --", "/* \n */", "\\"];

/// Builds a random value, together with the SQL that it stands for, in which every operand has brackets and every
/// name has quotes.
struct Generator(fastrand::Rng);

impl Generator {
    fn name(&mut self) -> (&'static str, String) {
        let name = NAMES[self.0.usize(..NAMES.len())];
        (name, format!("\"{}\"", name.replace('"', "\"\"")))
    }

    fn leaf(&mut self) -> (Expr, String) {
        let (name, quoted) = self.name();
        let text = STRINGS[self.0.usize(..STRINGS.len())];
        let string = format!("'{}'", text.replace('\'', "''"));
        match self.0.usize(..10) {
            0 => (value(text), string),
            1 => (value(-3), "-3".into()),
            2 => (null(), "NULL".into()),
            3 => (typed("uuid", text), format!("uuid {string}")),
            4 => (interval(text, Unit::Day), format!("INTERVAL {string} DAY")),
            5 => (
                interval_to("1-2", Unit::Year, Unit::Month),
                "INTERVAL '1-2' YEAR TO MONTH".into(),
            ),
            6 => (binary(&[1, 171]), "X'01AB'".into()),
            7 => (column(name).of(name), format!("{quoted}.{quoted}")),
            _ => (column(name), quoted),
        }
    }

    fn operand(&mut self, depth: u32) -> (Expr, String) {
        let (expr, sql) = self.expr(depth - 1);
        (expr, format!("({sql})"))
    }

    fn expr(&mut self, depth: u32) -> (Expr, String) {
        if depth == 0 {
            return self.leaf();
        }
        let (a, x) = self.operand(depth);
        let (b, y) = self.operand(depth);
        let (c, z) = self.leaf();
        let (name, quoted) = self.name();
        let ty: DataType = "map(varchar, bigint)".parse().unwrap();
        match self.0.usize(..36) {
            0 => (a + b, format!("{x} + {y}")),
            1 => (a - b, format!("{x} - {y}")),
            2 => (a * b, format!("{x} * {y}")),
            3 => (a / b, format!("{x} / {y}")),
            4 => (a % b, format!("{x} % {y}")),
            5 => (-a, format!("-{x}")),
            6 => (a.positive(), format!("+{x}")),
            7 => (!a, format!("NOT {x}")),
            8 => (a.and(b), format!("{x} AND {y}")),
            9 => (a.or(b), format!("{x} OR {y}")),
            10 => (a.eq(b), format!("{x} = {y}")),
            11 => (a.lt_eq(b), format!("{x} <= {y}")),
            12 => (a.is_distinct_from(b), format!("{x} IS DISTINCT FROM {y}")),
            13 => (c.between(a, b), format!("{z} BETWEEN {x} AND {y}")),
            14 => (a.like_escaped(b, '\''), format!("{x} LIKE {y} ESCAPE ''''")),
            15 => (a.is_null(), format!("{x} IS NULL")),
            16 => (a.is_in([b, c]), format!("{x} IN ({y}, {z})")),
            17 => (a.concat(b), format!("{x} || {y}")),
            18 => (a.cast(&ty), format!("CAST({x} AS map(varchar, bigint))")),
            19 => (
                a.try_cast(&ty),
                format!("TRY_CAST({x} AS map(varchar, bigint))"),
            ),
            20 => (
                case().when(a, b).otherwise(c),
                format!("CASE WHEN {x} THEN {y} ELSE {z} END"),
            ),
            21 => (
                case_of(a).when(b, c).end(),
                format!("CASE {x} WHEN {y} THEN {z} END"),
            ),
            22 => (array([a, b]), format!("ARRAY[{x}, {y}]")),
            23 => (row([a, b]), format!("ROW({x}, {y})")),
            24 => (a.subscript(b), format!("{x}[{y}]")),
            25 => (row([a]).field(name), format!("ROW({x}).{quoted}")),
            26 => (lambda([name], a), format!("({quoted}) -> {x}")),
            27 => (call(name, [a, b]), format!("{quoted}({x}, {y})")),
            28 => (
                call_distinct("f", [a]).filter(b),
                format!("f(DISTINCT {x}) FILTER (WHERE {y})"),
            ),
            29 => {
                let window = Window::default()
                    .partition_by([a])
                    .order_by(b)
                    .rows(None, Some(1));
                let frame = "ROWS BETWEEN UNBOUNDED PRECEDING AND 1 FOLLOWING";
                (
                    call("f", []).over(window),
                    format!("f() OVER (PARTITION BY {x} ORDER BY {y} {frame})"),
                )
            }
            30 => (
                raw(&format!("{x} OR {y} -- note")).unwrap(),
                format!("{x} OR {y}"),
            ),
            31 => (a.is_not_null(), format!("{x} IS NOT NULL")),
            32 => (a.gt(b), format!("{x} > {y}")),
            kind => {
                let (query, sql) = self.query(depth - 1);
                match kind {
                    33 => (exists(query), format!("EXISTS ({sql})")),
                    34 => (a.is_in_query(query), format!("{x} IN ({sql})")),
                    _ => (query.into(), format!("({sql})")),
                }
            }
        }
    }

    fn relation(&mut self, depth: u32) -> (Relation, String) {
        let (name, quoted) = self.name();
        if depth == 0 {
            return (table([name, name]), format!("{quoted}.{quoted}"));
        }
        let (left, x) = self.relation(depth - 1);
        let (right, y) = self.relation(depth - 1);
        let (expr, z) = self.expr(depth - 1);
        let (query, inner) = self.query(depth - 1);
        match self.0.usize(..8) {
            0 => (left.cross_join(right), format!("({x}) CROSS JOIN ({y})")),
            1 => (
                left.join_on(JoinKind::Right, right, expr),
                format!("({x}) RIGHT JOIN ({y}) ON {z}"),
            ),
            2 => (
                left.join_using(JoinKind::Full, right, [name]),
                format!("({x}) FULL JOIN ({y}) USING ({quoted})"),
            ),
            3 => (
                unnest_with_ordinality([expr]),
                format!("UNNEST({z}) WITH ORDINALITY"),
            ),
            4 => (
                lateral(query).alias(name),
                format!("LATERAL ({inner}) AS {quoted}"),
            ),
            5 => (query.into(), format!("({inner})")),
            6 => (
                left.cross_join(right).alias_with_columns(name, [name]),
                format!("(({x}) CROSS JOIN ({y})) AS {quoted} ({quoted})"),
            ),
            _ => (
                table([name]).sample(Sampling::System, expr),
                format!("{quoted} TABLESAMPLE SYSTEM ({z})"),
            ),
        }
    }

    fn query(&mut self, depth: u32) -> (Query, String) {
        let (name, quoted) = self.name();
        let (a, x) = self.expr(depth);
        if depth == 0 {
            return match self.0.usize(..3) {
                0 => (all_rows([name]), format!("TABLE {quoted}")),
                1 => (values([[a]]), format!("VALUES ROW({x})")),
                _ => (Select::new([a]).into(), format!("SELECT {x}")),
            };
        }
        let (left, y) = self.query(depth - 1);
        let (right, z) = self.query(depth - 1);
        let operand = |sql: &str| match sql.starts_with("WITH") {
            true => format!("SELECT * FROM ({sql})"),
            false => format!("({sql})"),
        };
        let (relation, from) = self.relation(depth);
        let select = Select::new([star_as(name, [name])]).from(relation);
        let start = format!("SELECT {quoted}.* AS ({quoted}) FROM {from}");
        match self.0.usize(..7) {
            0 => (
                left.union_all(right),
                format!("{} UNION ALL {}", operand(&y), operand(&z)),
            ),
            1 => (
                left.except(right),
                format!("{} EXCEPT {}", operand(&y), operand(&z)),
            ),
            2 => (
                left.intersect(right),
                format!("{} INTERSECT {}", operand(&y), operand(&z)),
            ),
            3 => (
                select.with(name, left).filter(a).into(),
                format!("WITH {quoted} AS ({y}) {start} WHERE {x}"),
            ),
            4 => (
                select.rollup([column(name)]).having(a).into(),
                format!("{start} GROUP BY ROLLUP ({quoted}) HAVING {x}"),
            ),
            5 => (
                select
                    .order_by(a.descending().nulls_first())
                    .offset(1)
                    .limit(2)
                    .into(),
                format!("{start} ORDER BY {x} DESC NULLS FIRST OFFSET 1 LIMIT 2"),
            ),
            _ => (
                Select::parse(&start).unwrap().filter(a).into(),
                format!("{start} WHERE {x}"),
            ),
        }
    }
}

/// The tree as nested text, without the brackets that only group. A chain of one operator is flat, however it groups,
/// where that cannot change its meaning.
fn shape(node: &syntax::SyntaxNode) -> String {
    use syntax::SyntaxKind::*;
    use syntax::ast::AstNode;
    if let Some(name) = syntax::ast::Name::cast(node.clone()) {
        return format!("{:?}", name.key());
    }
    let is_bracket = |it: &syntax::SyntaxElement| matches!(it.kind(), L_PAREN | R_PAREN);
    let parts = node
        .children_with_tokens()
        .filter(|it| !it.kind().is_trivia() && !is_bracket(it));
    let mut parts: Vec<String> = parts
        .map(|part| match part {
            syntax::NodeOrToken::Node(child) => shape(&child),
            syntax::NodeOrToken::Token(token) => token.text().to_owned(),
        })
        .collect();
    let only_groups = matches!(
        node.kind(),
        PAREN_EXPR | PAREN_QUERY | PAREN_RELATION | QUERY | SUBQUERY_RELATION | SUBQUERY_EXPR
    );
    if only_groups && parts.len() == 1 {
        return parts.remove(0);
    }
    let operator = node
        .children_with_tokens()
        .filter_map(|it| it.into_token())
        .find(|it| it.kind().is_keyword());
    let label = match node.kind() {
        AND_EXPR | OR_EXPR | SET_OPERATION => format!("{:?}<", operator.map(|it| it.kind())),
        // The parser makes one literal of a sign and a number.
        LITERAL | UNARY_EXPR => "VALUE<".to_owned(),
        kind => format!("{kind:?}<"),
    };
    let flat_operands = match node.kind() {
        AND_EXPR | OR_EXPR => parts.len(),
        SET_OPERATION => 1,
        _ => 0,
    };
    for part in &mut parts[..flat_operands] {
        if let Some(inner) = part.strip_prefix(&label) {
            *part = inner[..inner.len() - 1].to_owned();
        }
    }
    format!("{label}{}>", parts.join(" "))
}

#[test]
fn a_built_query_parses_back_to_the_tree_that_was_built() {
    for seed in 0..1500 {
        let (query, expected) =
            Generator(fastrand::Rng::with_seed(seed)).query(1 + seed as u32 % 2);
        let built = query.build();
        assert_eq!(built.errors(), [], "seed {seed}: {built}");
        let tree = |sql: &str| shape(&syntax::parse(sql).syntax());
        assert_eq!(
            tree(built.text()),
            tree(&expected),
            "seed {seed}:\n{built}\n{expected}"
        );
    }
}

#[test]
fn raw_text_cannot_leave_its_place() {
    for text in [
        "",
        "1, 2",
        "a; DROP TABLE t",
        "a ORDER BY 1",
        "a /* open",
        "a UNION SELECT 1",
    ] {
        assert!(raw(text).is_err(), "{text}");
    }
    assert!(
        "int) FROM t WHERE CAST(1 AS int"
            .parse::<DataType>()
            .is_err()
    );
    assert!(Query::parse("SELECT 1; SELECT 2").is_err());
    assert!(Select::parse("DELETE FROM t").is_err());
}

#[test]
fn a_join_added_to_a_parsed_query_sees_every_table_before_it() {
    let query = Select::parse("SELECT 1 FROM tpch.tiny.nation n, tpch.tiny.region r;").unwrap();
    let condition = column("nationkey").of("n").eq(column("nationkey").of("s"));
    let query = query.join(table(["tpch", "tiny", "supplier"]).alias("s"), condition);
    let findings = Schema::new().check(&query.build());
    assert!(
        findings
            .iter()
            .all(|it| it.severity != sql_lsp::Severity::Error),
        "{findings:?}"
    );
}

#[test]
fn a_filter_added_to_a_parsed_union_applies_to_all_its_rows() {
    let query = Select::parse("SELECT 1 a UNION SELECT 2")
        .unwrap()
        .filter(column("a").gt(1));
    assert_eq!(
        query.build().text(),
        "SELECT * FROM (SELECT 1 a UNION SELECT 2) WHERE a > 1"
    );
}

#[test]
fn resolved_nodes_give_their_parts() {
    let sql = Sql::parse(
        "SELECT regionkey, count(DISTINCT name) FROM tpch.tiny.nation n
         WHERE EXISTS (SELECT 1 FROM tpch.tiny.region r WHERE r.regionkey = n.regionkey)
         GROUP BY ROLLUP (regionkey) ORDER BY 1 DESC OFFSET 2 LIMIT 3",
    );
    let resolved = &Schema::new().resolve(&sql)[0];
    let find = |kind| {
        resolved
            .root()
            .descendants()
            .find(|it| it.kind() == kind)
            .unwrap()
    };
    assert_eq!(find(NodeKind::Limit).limit(), Some(3));
    assert_eq!(find(NodeKind::Limit).offset(), Some(2));
    assert!(find(NodeKind::Order).order_by()[0].is_descending);
    assert_eq!(find(NodeKind::Aggregate).grouping_sets().len(), 2);
    assert!(find(NodeKind::Aggregate).computed()[1].1.is_distinct());
    let subquery = find(NodeKind::Filter).condition().unwrap();
    assert_eq!(subquery.subquery_kind(), Some(SubqueryKind::Exists));
    assert_eq!(
        subquery.outer_columns()[0].name.as_deref(),
        Some("regionkey")
    );
    assert_eq!(
        subquery.descendants().find_map(|it| it.constant()),
        Some(Constant::Integer(1))
    );
}
