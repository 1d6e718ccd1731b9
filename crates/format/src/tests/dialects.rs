use super::*;

#[track_caller]
fn check_athena(source: &str, expected: Expect) {
    let options = Options {
        width: 60,
        dialect: Dialect::Athena,
        ..Options::default()
    };
    let once = format(source, &options);
    assert_eq!(format(&once.text, &options).text, once.text);
    expected.assert_eq(&once.text);
}

#[test]
fn hive_tables_have_a_line_for_each_column_and_clause() {
    check_athena(
        r"create external table if not exists `web`.hits (id string comment 'it\'s', geo struct<city:string,`from`:array<map<string,float>>,country:string>, u uniontype<int,string>) partitioned by (day string) row format delimited fields terminated by '\t' lines terminated by '\n' with serdeproperties ('a'='b') stored as inputformat 'a.I' outputformat 'a.O' location 's3://${bucket}/' tblproperties ('skip.header.line.count'='1','classification'='csv')",
        expect![[r#"
            CREATE EXTERNAL TABLE IF NOT EXISTS `web`.hits (
                id string COMMENT 'it\'s',
                geo struct<
                    city:string,
                    `from`:array<map<string, float>>,
                    country:string
                >,
                u uniontype<int, string>
            )
            PARTITIONED BY (day string)
            ROW FORMAT DELIMITED FIELDS TERMINATED BY '\t'
                LINES TERMINATED BY '\n'
            WITH SERDEPROPERTIES ('a' = 'b')
            STORED AS INPUTFORMAT 'a.I' OUTPUTFORMAT 'a.O'
            LOCATION 's3://${bucket}/'
            TBLPROPERTIES (
                'skip.header.line.count' = '1',
                'classification' = 'csv'
            )
        "#]],
    );
}

#[test]
fn athenas_own_statements_are_laid_out() {
    check_athena(
        "alter table t add partition (day='1') location 's3://b/1' partition (day='2'); msck  repair table t; unload (select a from t) to 's3://b/' with (format='JSON')",
        expect![[r#"
            ALTER TABLE t ADD PARTITION (day = '1') LOCATION 's3://b/1'
            PARTITION (day = '2');

            MSCK REPAIR TABLE t;
            UNLOAD (
                SELECT a
                FROM t
            )
            TO 's3://b/'
            WITH (format = 'JSON')
        "#]],
    );
}

#[test]
fn every_statement_of_a_dialect_still_parses() {
    for (dialect, statements) in [
        (
            Dialect::Athena,
            include_str!("../../../syntax/tests/parser/data/athena.txt"),
        ),
        (
            Dialect::Dune,
            include_str!("../../../syntax/tests/parser/data/dune.txt"),
        ),
        (
            Dialect::Presto,
            include_str!("../../../syntax/tests/parser/data/presto.txt"),
        ),
    ] {
        let options = Options {
            dialect,
            ..Options::default()
        };
        for statement in statements.lines() {
            let text = format(statement, &options).text;
            assert_eq!(syntax::parse_as(&text, dialect).errors(), [], "{text}");
            assert_eq!(format(&text, &options).text, text);
        }
    }
}

#[test]
fn a_hexadecimal_literal_keeps_its_case() {
    let options = Options {
        dialect: Dialect::Dune,
        ..Options::default()
    };
    assert_eq!(format("select 0xaB", &options).text, "SELECT 0xaB\n");
}
