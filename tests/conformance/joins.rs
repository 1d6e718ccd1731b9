//! Compares the expected plan of generated joins with Trino's `EXPLAIN`, and runs each reordering that is offered.
//!
//! The tables are those of TPC-H at scale 0.01, so that each can be had with full statistics (`tpch.tiny`), with row
//! counts only (copies in `memory`) and with none (scale 0.011, of which Trino has none).

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::{Project, trino};

const SCHEMA: &str = "memory.conformance_joins";

/// Each table with a column to select, and filters on it. `@` stands for its alias, which is its name.
const TABLES: [(&str, &str, &[&str]); 7] = [
    ("region", "name", &["@.name = 'ASIA'"]),
    (
        "nation",
        "name",
        &["@.name IN ('PERU', 'CHINA')", "@.nationkey < 5"],
    ),
    (
        "supplier",
        "address",
        &["@.acctbal > 5000", "@.comment LIKE '%ly%'"],
    ),
    (
        "customer",
        "phone",
        &["@.mktsegment = 'BUILDING'", "@.custkey BETWEEN 1 AND 200"],
    ),
    ("part", "name", &["@.size = 15", "@.brand <> 'Brand#11'"]),
    (
        "orders",
        "clerk",
        &[
            "year(@.orderdate) = 1995",
            "@.orderpriority = '5-LOW'",
            "@.totalprice > 100000",
        ],
    ),
    (
        "lineitem",
        "comment",
        &[
            "@.shipmode = 'AIR'",
            "@.shipdate >= DATE '1997-01-01'",
            "@.quantity < 10",
        ],
    ),
];

const KEYS: [(usize, usize, &str); 7] = [
    (0, 1, "regionkey"),
    (1, 2, "nationkey"),
    (1, 3, "nationkey"),
    (3, 5, "custkey"),
    (5, 6, "orderkey"),
    (4, 6, "partkey"),
    (2, 6, "suppkey"),
];

const SESSIONS: [&str; 8] = [
    "",
    "",
    "",
    "WITH SESSION join_reordering_strategy = 'NONE' ",
    "WITH SESSION join_reordering_strategy = 'ELIMINATE_CROSS_JOINS' ",
    "WITH SESSION join_distribution_type = 'PARTITIONED' ",
    "WITH SESSION join_reordering_strategy = 'NONE', join_distribution_type = 'PARTITIONED' ",
    "WITH SESSION join_reordering_strategy = 'NONE', join_distribution_type = 'BROADCAST' ",
];

/// Where a table is with full statistics, with a row count, with none, and with none behind a view.
fn place(kind: usize, table: &str) -> String {
    match kind {
        0 => format!("tpch.tiny.{table}"),
        1 => format!("{SCHEMA}.{table}"),
        2 => format!("tpch.\"sf0.011\".{table}"),
        _ => format!("{SCHEMA}.{table}_view"),
    }
}

fn ddl() -> Vec<String> {
    let of_table = |(table, ..): &(&str, &str, &[&str])| {
        [
            format!(
                "CREATE TABLE IF NOT EXISTS {} AS SELECT * FROM {}",
                place(1, table),
                place(0, table)
            ),
            format!(
                "CREATE OR REPLACE VIEW {} AS SELECT * FROM {}",
                place(3, table),
                place(2, table)
            ),
        ]
    };
    let schema = format!("CREATE SCHEMA IF NOT EXISTS {SCHEMA}");
    [schema]
        .into_iter()
        .chain(TABLES.iter().flat_map(of_table))
        .collect()
}

fn run(sql: &str) -> trino::Answer {
    trino::run(sql, SCHEMA).unwrap_or_else(|refusal| panic!("{sql}: {refusal:?}"))
}

fn query(random: &mut fastrand::Rng) -> String {
    // All tables have the same kind of statistics in half of the queries.
    let common = random.bool().then(|| random.usize(..3));
    let mut joined = vec![random.usize(..TABLES.len())];
    let relation = |random: &mut fastrand::Rng, table: usize| {
        let name = TABLES[table].0;
        format!(
            "{} {name}",
            place(common.unwrap_or_else(|| random.usize(..4)), name)
        )
    };
    let mut from = relation(random, joined[0]);
    for _ in 1..random.usize(2..=6) {
        let leads_out =
            |(a, b, _): &&(usize, usize, &str)| joined.contains(a) != joined.contains(b);
        let (a, b, key) = *random
            .choice(KEYS.iter().filter(leads_out).collect::<Vec<_>>())
            .unwrap();
        let next = if joined.contains(&a) { b } else { a };
        let kind = ["LEFT JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN"]
            .get(random.usize(..16))
            .unwrap_or(&"JOIN");
        from += &format!(
            "\n{kind} {} ON {}.{key} = {}.{key}",
            relation(random, next),
            TABLES[a].0,
            TABLES[b].0
        );
        joined.push(next);
    }
    let mut filters = Vec::new();
    let mut items = Vec::new();
    for (name, column, tests) in joined.iter().map(|table| TABLES[*table]) {
        filters.extend(
            tests
                .get(random.usize(..tests.len() * 3))
                .map(|it| it.replace('@', name)),
        );
        items.push(format!("{name}.{column}"));
    }
    let filter = if filters.is_empty() {
        String::new()
    } else {
        format!("\nWHERE {}", filters.join(" AND "))
    };
    let session = SESSIONS[random.usize(..SESSIONS.len())];
    format!(
        "{session}SELECT checksum(ROW({})), count(*)\nFROM {from}{filter}",
        items.join(", ")
    )
}

/// Whether it pairs each line item with every customer of its supplier's nation.
fn takes_minutes(sql: &str) -> bool {
    [
        "lineitem.suppkey",
        "supplier.nationkey",
        "customer.nationkey",
    ]
    .iter()
    .all(|key| sql.contains(key))
}

type Tables = BTreeSet<String>;

/// Each join by the tables of its build side and of its probe side, with whether it is broadcast.
type Plan = BTreeMap<(Tables, Tables), bool>;

fn tables_below(node: &Value, fragments: &Value, plan: &mut Plan) -> Tables {
    let descriptor = |key: &str| node["descriptor"][key].as_str().unwrap_or_default();
    let remote = descriptor("sourceFragmentIds")
        .split(['[', ',', ' ', ']'])
        .filter(|it| !it.is_empty());
    let children = node["children"]
        .as_array()
        .unwrap()
        .iter()
        .chain(remote.map(|id| &fragments[id]));
    let sides: Vec<Tables> = children
        .map(|child| tables_below(child, fragments, plan))
        .collect();
    if node["name"].as_str().unwrap().ends_with("Join") {
        plan.insert(
            (sides[1].clone(), sides[0].clone()),
            descriptor("distribution") != "PARTITIONED",
        );
    }
    let mut tables: Tables = sides.into_iter().flatten().collect();
    let words = descriptor("table").split(|it: char| !it.is_alphabetic());
    tables.extend(
        words
            .filter(|word| TABLES.iter().any(|it| it.0 == *word))
            .take(1)
            .map(str::to_owned),
    );
    tables
}

fn trino_plan(sql: &str) -> Plan {
    // `EXPLAIN` passes over a `WITH SESSION`.
    let (session, query) = sql.split_at(sql.find("SELECT").unwrap());
    let session = session
        .trim_start_matches("WITH SESSION")
        .replace([' ', '\''], "");
    let answer =
        trino::run_in_session(&format!("EXPLAIN (FORMAT JSON) {query}"), SCHEMA, &session).unwrap();
    let fragments: Value = serde_json::from_str(answer.rows[0][0].as_str().unwrap()).unwrap();
    let mut plan = Plan::new();
    tables_below(&fragments["0"], &fragments, &mut plan);
    plan
}

fn tables_in(text: &str) -> Tables {
    let words = text.split(|it: char| !it.is_alphabetic());
    words
        .filter(|it| !it.is_empty())
        .map(str::to_owned)
        .collect()
}

fn expected_plan(explanation: &Value) -> Plan {
    let runs = explanation["joins"].as_array().unwrap().iter();
    let steps = runs.flat_map(|run| run["steps"].as_array().unwrap());
    let side = |step: &Value, name: &str| tables_in(&step[name].to_string());
    steps
        .map(|step| {
            (
                (side(step, "build"), side(step, "probe")),
                step["distribution"] == "broadcast",
            )
        })
        .collect()
}

fn is_true(hint: &Value, plan: &Plan) -> bool {
    let message = hint["message"].as_str().unwrap();
    let quoted = message.split('`').nth(1).unwrap_or_default();
    match hint["code"].as_str().unwrap() {
        "large-build-side" => plan.keys().any(|(build, _)| *build == tables_in(quoted)),
        _ if quoted.contains("BROADCAST") => plan.values().any(|is_broadcast| !is_broadcast),
        _ => true,
    }
}

#[test]
#[ignore = "needs TRINO_URL"]
fn joins_are_planned_as_expected_and_reordering_keeps_their_rows() {
    let count = std::env::var("SQL_LSP_CASES").map_or(40, |it| it.parse().unwrap());
    let seed = std::env::var("SQL_LSP_SEED").map_or(1, |it| it.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    let generated = std::iter::repeat_with(|| query(&mut random));
    let queries: Vec<String> = generated
        .filter(|sql| !takes_minutes(sql))
        .take(count)
        .collect();
    ddl().iter().for_each(|sql| _ = run(sql));

    let config = "catalogs.memory.connector = 'memory'\n";
    let project = Project::new(&[("sql-lsp.toml", config), ("ddl.sql", &ddl().join(";\n"))]);
    let url = std::env::var("TRINO_URL").unwrap();
    let pulled = project.run(&[
        "catalog",
        "pull",
        "--server",
        &url,
        "--schema",
        SCHEMA,
        "--statistics",
    ]);
    assert_eq!(pulled.code, 0, "{pulled:?}");
    project.write(
        "sql-lsp.toml",
        format!("{config}schema = {{ snapshot = 'catalog.json', ddl = ['ddl.sql'] }}"),
    );
    let path = |index: usize| format!("queries/{index:05}.sql");
    for (index, sql) in queries.iter().enumerate() {
        project.write(&path(index), sql);
    }
    let explanations = project.json(&["explain", "queries"]);
    let hints = project.json(&["check", "queries", "--select", "join-order"]);
    project.run(&[
        "check",
        "queries",
        "--select",
        "large-build-side",
        "--fix",
        "--unsafe-fixes",
    ]);

    let [
        mut agreed,
        mut false_hints,
        mut reordered,
        mut fell,
        mut query_fell,
    ] = [0; 5];
    for (index, sql) in queries.iter().enumerate() {
        let plan = trino_plan(sql);
        let expected = expected_plan(&explanations[index]);
        if expected == plan {
            agreed += 1;
        } else {
            println!("{sql}\n  Trino:    {plan:?}\n  expected: {expected:?}\n");
        }
        for hint in hints
            .iter()
            .filter(|it| it["path"] == path(index) && !is_true(it, &plan))
        {
            false_hints += 1;
            println!("{sql}\n  false hint: {}\n", hint["message"]);
        }
        let fixed = project.read(&path(index));
        if fixed != *sql {
            let [before, after] = [sql, &fixed].map(|it| run(it));
            assert_eq!(before.rows, after.rows, "{sql}\n{fixed}");
            reordered += 1;
            query_fell += usize::from(after.peak_memory < before.peak_memory);
            let [before, after] = [before, after].map(|it| trino::peak_of_joins(&it));
            if after < before {
                fell += 1;
            } else {
                println!(
                    "{sql}\n{fixed}\n  the peak memory of the joins went from {before} to {after}\n"
                );
            }
        }
    }
    println!(
        "joins: {agreed} of {count} plans agree; {false_hints} of {} hints are false; {reordered} reorderings keep their rows; the peak memory of the joins fell for {fell} of them, and the sampled peak of the query for {query_fell}",
        hints.len()
    );
    assert!(agreed * 100 >= count * 90 && false_hints * 100 <= hints.len().max(100));
    // A short round has so few reorderings that one miss is allowed for.
    assert!((fell + 1) * 10 >= reordered * 9);
}
