use sql_lsp_catalog::{Type, can_cast, can_coerce, common_supertype};

use crate::{check, ty};

#[test]
fn names_and_parameters() {
    check(
        r#"
        INT => integer
        double precision => double
        char => char(1)
        decimal => decimal(38,0)
        varchar(2147483647) => varchar
        timestamp with time zone => timestamp(3) with time zone
        hyperloglog => HyperLogLog
        map(varchar,array(?)) => map(varchar, array(?))
        row(Date date, "a""B" time(0), double precision) => row("date" date, "a""B" time(0), double)
        row(time with time zone, interval day to second) => row(time(3) with time zone, interval day to second)
        string => type-not-found
        char(65537) => type-not-found
        time(13) => type-not-found
        integer(3) => type-not-found
        map(tdigest, bigint) => type-not-found
        decimal(39) => invalid-function-argument
        decimal(3, 4) => invalid-function-argument
        array(bigint => syntax-error
        row("a bigint) => syntax-error
        "#,
        |case| {
            case[0]
                .parse::<Type>()
                .map_or_else(|error| error.code().into(), |ty| ty.to_string())
        },
    );
}

#[test]
fn deep_nesting_is_refused() {
    assert_eq!(
        "array("
            .repeat(100_000)
            .parse::<Type>()
            .unwrap_err()
            .message,
        "nested more than 100 levels deep"
    );
}

#[test]
fn supertypes() {
    check(
        r#"
        bigint | real => real
        integer | decimal(10,2) => decimal(12,2)
        decimal(38,0) | decimal(38,38) => decimal(38,38)
        decimal(10,2) | number => number
        double | number => none
        char(3) | varchar(1) => varchar(3)
        date | timestamp(1) with time zone => timestamp(1) with time zone
        time(6) | time(3) with time zone => time(6) with time zone
        varchar | date => none
        array(unknown) | array(integer) => array(integer)
        row(a integer, b varchar(1)) | row(a bigint, c varchar) => row("a" bigint, varchar)
        array(?) | array(integer) => array(?)
        array(?) | integer => none
        "#,
        |case| {
            let left = ty(case[0]);
            let right = ty(case[1]);
            assert_eq!(
                common_supertype(&left, &right),
                common_supertype(&right, &left)
            );
            let Some(both) = common_supertype(&left, &right) else {
                return "none".into();
            };
            assert!(can_coerce(&left, &both) && can_coerce(&right, &both));
            both.to_string()
        },
    );
}

#[test]
fn casts() {
    check(
        "
        char(3) | double => true
        char(3) | decimal(10,2) => false
        date | bigint => false
        ipaddress | varchar => true
        ipaddress | varchar(20) => false
        array(integer) | array(varchar(3)) => true
        array(integer) | varchar => false
        map(bigint, double) | json => true
        map(bigint, double) | variant => false
        row(uuid) | json => true
        array(row(uuid)) | json => false
        array(row(uuid)) | array(json) => true
        row(row(uuid)) | row(json) => false
        map(bigint, double) | map(bigint, unknown) => false
        row(date) | row(unknown) => false
        json | array(date) => false
        array(?) | json => true
        ",
        |case| can_cast(&ty(case[0]), &ty(case[1])).to_string(),
    );
}
