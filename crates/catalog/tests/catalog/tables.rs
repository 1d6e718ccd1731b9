use std::collections::BTreeMap;

use sql_lsp_catalog::{Type, builtin_schema_names, builtin_table, builtin_table_names};

use crate::check;

#[test]
fn schemas_and_hidden_columns() {
    check(
        "
        tpch | tiny | region => 3 and 1 hidden
        tpch | sf0.5 | region => 3 and 1 hidden
        tpch | sf0 | region => none
        tpch | sf1 | reason => none
        tpcds | sf10 | reason => 3 and 0 hidden
        hive | information_schema | tables => 4 and 1 hidden
        hive | runtime | nodes => none
        system | tpch | region => none
        ",
        |case| match builtin_table(case[0], case[1], case[2], None) {
            Some(table) => {
                let visible = table.visible_columns().count();
                format!("{visible} and {} hidden", table.columns.len() - visible)
            }
            None => "none".into(),
        },
    );
}

#[test]
fn every_column_has_a_known_type() {
    for connector in ["tpch", "tpcds", "system"] {
        for schema in builtin_schema_names(connector) {
            let names = builtin_table_names(connector, schema);
            assert!(!names.is_empty(), "{connector}.{schema}");
            for name in names {
                let table = builtin_table(connector, schema, name, None).unwrap();
                assert!(
                    table.columns.iter().all(|column| column.ty.is_known()),
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn tpch_follows_its_properties() {
    let partsupp = |naming: Option<&str>, mapping: Option<&str>| {
        let pairs = [
            ("tpch.column-naming", naming),
            ("tpch.double-type-mapping", mapping),
        ];
        let properties =
            BTreeMap::from(pairs.map(|(key, value)| (key.to_owned(), value.map(str::to_owned))));
        builtin_table("tpch", "sf1", "partsupp", Some(&properties)).unwrap()
    };
    assert_eq!(
        partsupp(Some("STANDARD"), Some("DECIMAL"))
            .column("ps_supplycost")
            .unwrap()
            .ty,
        Type::decimal(12, 2)
    );
    assert_eq!(
        partsupp(Some("simplified"), None)
            .column("supplycost")
            .unwrap()
            .ty,
        Type::Unknown
    );
    assert!(partsupp(None, Some("DOUBLE")).is_open);
}
