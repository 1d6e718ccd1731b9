//! What changes a verdict: properties, the session, the release, a collation.

use catalog::connectors::{Collation, check_properties};

use super::*;

const DDL: &str = "CREATE TABLE t (id bigint, name varchar(20), ch char(3), d date)";

#[test]
fn the_session_overrides_the_catalog() {
    let project = project(
        settings_for("postgresql", &[("aggregation-pushdown.enabled", "false")]),
        DDL,
    );
    check(
        &project,
        &[
            ("SELECT count(*) FROM t", "absent"),
            (
                "SET SESSION c.aggregation_pushdown_enabled = true; SELECT count(*) FROM t",
                "absent+aggregation",
            ),
            (
                "WITH SESSION c.enable_string_pushdown_with_collate = true SELECT 1 FROM t WHERE name > 'a'",
                "enforced",
            ),
            (
                "WITH SESSION c.complex_expression_pushdown = false SELECT 1 FROM t WHERE id % 2 = 0",
                "none",
            ),
            (
                "WITH SESSION allow_pushdown_into_connectors = false SELECT 1 FROM t WHERE id = 1 LIMIT 1",
                "none",
            ),
        ],
    );
    let remedy = pushdown(&project, "SELECT count(*) FROM t").scans[0].steps[0]
        .remedy
        .clone()
        .unwrap();
    assert_eq!(
        (&*remedy.session_property, remedy.value),
        ("c.aggregation_pushdown_enabled", "true")
    );
}

#[test]
fn a_value_that_only_the_cluster_knows_gives_no_verdict() {
    let mut settings = settings_for("postgresql", &[]);
    settings
        .catalogs
        .get_mut("c")
        .unwrap()
        .properties
        .insert("topn-pushdown.enabled".into(), None);
    check(
        &project(settings, DDL),
        &[(
            "SELECT id FROM t WHERE id > 1 ORDER BY id LIMIT 1",
            "enforced+?",
        )],
    );
}

#[test]
fn older_releases_push_less() {
    let at = |trino_version| {
        project(
            Settings {
                trino_version,
                ..settings_for("postgresql", &[])
            },
            DDL,
        )
    };
    check(
        &at(480),
        &[
            ("coalesce(id, 0) = 2", "none"),
            ("year(d) = 2025", "enforced"),
        ],
    );
    check(&at(481), &[("coalesce(id, 0) = 2", "enforced")]);
    check(&at(410), &[("year(d) = 2025", "none")]);
}

#[test]
fn a_case_sensitive_collation_lets_more_through() {
    let cases = [
        ("ch = 'abc'", "partial", "enforced"),
        ("name = 'a'", "partial", "partial"),
        ("name LIKE '%a'", "none", "enforced"),
    ];
    let mut settings = settings_for("sqlserver", &[]);
    check(
        &project(settings.clone(), DDL),
        &cases.map(|(filter, by_default, _)| (filter, by_default)),
    );
    let declared = [
        ("*.*.*".into(), Collation::CaseInsensitive),
        ("s.t.*".into(), Collation::from_name("Latin1_General_CS_AS")),
    ];
    settings.catalogs.get_mut("c").unwrap().collations = declared.into();
    check(
        &project(settings, DDL),
        &cases.map(|(filter, _, if_sensitive)| (filter, if_sensitive)),
    );
}

#[test]
fn a_partition_filter_may_be_required_in_some_schemas_only() {
    let lacks = |schemas| {
        let properties = [
            ("hive.query-partition-filter-required", "true"),
            ("hive.query-partition-filter-required-schemas", schemas),
        ];
        let project = project(
            settings_for("hive", &properties),
            &format!("{DDL} WITH (partitioned_by = ARRAY['d'])"),
        );
        pushdown(&project, "SELECT id FROM t").scans[0]
            .partitioning
            .as_ref()
            .unwrap()
            .lacks_required_filter
    };
    assert_eq!(["", "web, s", "web"].map(lacks), [true, true, false]);
}

#[test]
fn a_bad_value_names_its_key_and_not_itself() {
    let fault = |connector, key, value| {
        check_properties(&settings_for(connector, &[(key, value)]).catalogs["c"])
            .err()
            .map(|it| it.to_string())
    };
    let threshold = "domain-compaction-threshold";
    assert_eq!(
        fault("sqlserver", threshold, "501").unwrap(),
        "`domain-compaction-threshold` must be a whole number from 1 to 500"
    );
    assert_eq!(
        fault("mysql", "join-pushdown.strategy", "hunter2").unwrap(),
        "`join-pushdown.strategy` must be one of AUTOMATIC, EAGER"
    );
    assert_eq!(fault("postgresql", threshold, "501"), None);
}

#[test]
fn a_property_counts_under_its_older_name() {
    let settings = settings_for("postgresql", &[("allow-aggregation-pushdown", "false")]);
    check(
        &project(settings, DDL),
        &[("SELECT count(*) FROM t", "absent")],
    );
}

#[test]
fn hive_tests_a_pattern_on_the_path_before_it_opens_a_file() {
    let pattern = r#""$path" LIKE '%2025-03%'"#;
    let mixed = format!("{pattern} OR id = 5");
    check(
        &project(settings_for("hive", &[]), DDL),
        &[(pattern, "partial"), (&mixed, "none")],
    );
    check(
        &project(settings_for("iceberg", &[]), DDL),
        &[(pattern, "none")],
    );
}
