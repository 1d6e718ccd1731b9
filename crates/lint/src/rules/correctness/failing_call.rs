use catalog::Dialect;
use semantics::tree::{ExprId, Signature};

use crate::Context;

crate::rule! {
    /// A function or an operator has a constant argument that it always fails on.
    ///
    /// ## Why
    /// Trino accepts the statement, and fails when a row reaches the call. This covers units of time, time zones, date
    /// formats, JSON and its paths, encodings, the steps and lengths of sequences, numbers outside a function's range,
    /// arguments that do not fit each other, missing or repeated keys, division by zero and integers that overflow.
    ///
    /// ## Example
    /// ```sql
    /// SELECT date_add('days', 14, orderdate) FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT date_add('day', 14, orderdate) FROM orders
    /// ```
    name: "failing-call", severity: Warning, default: true, check: check,
}

mod dates;
mod formats;
mod operators;
mod ranges;
mod relations;
mod sequences;
pub(super) mod texts;

const MILLISECONDS_A_DAY: i128 = 86_400_000;

/// The operand to blame, and why.
type Failure = (ExprId, String);

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    // The other engines take more zones and more paths.
    let is_trino = cx.settings().dialect == Dialect::Trino;
    for (id, expr) in tree.exprs() {
        let failure = match expr.as_call() {
            // Most functions give NULL for a NULL, without a look at the other arguments.
            Some(_)
                if expr
                    .operands
                    .iter()
                    .any(|it| logic::constant::is_null(tree, *it)) =>
            {
                None
            }
            Some(call) if !matches!(call.signature, Signature::Declared) => {
                ranges::failure(tree, &call.name, expr)
                    .or_else(|| formats::failure(tree, &call.name, expr, is_trino))
                    .or_else(|| {
                        relations::failure(tree, &call.name, expr).filter(|_| call.kind.is_some())
                    })
                    .or_else(|| texts::failure(tree, call, expr, is_trino))
                    .or_else(|| sequences::failure(tree, &call.name, expr))
            }
            Some(_) => None,
            None => operators::failure(tree, id, is_trino),
        };
        if let Some((operand, cause)) = failure {
            cx.report(
                tree[operand].span,
                format!("this fails when it runs: {cause}"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_what_trino_fails_on() {
        check_reported(
            &RULE,
            &[
                "SELECT date_add('hour', 9, orderdate) FROM orders",
                "SELECT date_trunc('day', localtime) FROM orders",
                "SELECT split_part(clerk, '#', -1) FROM orders",
                "SELECT approx_percentile(totalprice, 95) FROM orders",
                "SELECT to_base(orderkey, 37) FROM orders",
                "SELECT date_format(orderdate, '%w') FROM orders",
                "SELECT format_datetime(orderdate, 'yyyy-MM-ddTHH') FROM orders",
                "SELECT date_parse('1995-03-01', '%Y%m%d') FROM orders",
                "SELECT json_extract(comment, '$.items[*]') FROM orders",
                "SELECT json_extract(comment, '$.a-b') FROM orders",
                "SELECT split(clerk, '') FROM orders",
                "SELECT sequence(12, 0, 1) FROM orders",
                "SELECT sequence(0, 10000) FROM orders",
                "SELECT sequence(DATE '2000-01-01', DATE '2027-05-19') FROM orders",
                "SELECT now() AT TIME ZONE 'PST' FROM orders",
                "SELECT orderkey + 30 * 24 * 60 * 60 * 1000 FROM orders",
                "SELECT orderkey / 0 FROM orders",
                "SELECT orderdate + INTERVAL '1' HOUR FROM orders",
                "SELECT ARRAY[1, 2][3] FROM orders",
                "SELECT MAP(ARRAY['a'], ARRAY[1])['b'] FROM orders",
                "SELECT regexp_replace(clerk, '#', '$') FROM orders",
                "SELECT from_hex('0x61')",
                "SELECT from_base64('a-_b')",
                "SELECT from_big_endian_32(X'FFFE')",
                "SELECT json_parse('[1, 2')",
                "SELECT from_iso8601_timestamp('2024-03-01 10:20:30')",
                "SELECT from_iso8601_date('2023-02-29')",
                "SELECT parse_datetime('01/03/2024', 'yyyy-MM-dd')",
                "SELECT parse_duration('1 day')",
                "SELECT contains('10.0.0.1/8', IPADDRESS '::1')",
                "SELECT json_extract(comment, '$.a.') FROM orders",
                "SELECT MAP(ARRAY['a', 'a'], ARRAY[1, 2])",
                "SELECT dot_product(ARRAY[1], ARRAY[1, 2])",
                "SELECT split_to_map('a=1,,b=2', ',', '=')",
                "SELECT from_base('ff', 10)",
                "SELECT concat(clerk) FROM orders",
            ],
        );
    }

    #[test]
    fn leaves_strings_that_trino_reads() {
        check_silent(
            &RULE,
            &[
                "SELECT from_iso8601_timestamp('T10'), from_iso8601_date('2024-w09-5'), from_base64('YQ'), from_base32('MF======')",
                "SELECT parse_datetime('Mar 1, 2024 +01:00', 'MMM d, yyyy ZZ'), date_parse('20240301', '%Y%m%d')",
                "SELECT parse_duration(' 1 s '), split_to_map('a=1,', ',', '='), from_base('+7', 10), json_parse('1e999')",
                "SELECT split(NULL, ''), mod(0e0, 0), contains('::/0', IPADDRESS '::1')",
            ],
        );
    }

    #[test]
    fn leaves_what_is_next_to_a_failure() {
        check_silent(
            &RULE,
            &[
                "SELECT date_add('DAY', 1, orderdate), orderdate + INTERVAL '48' HOUR, date_format(orderdate, '%%w') FROM orders",
                "SELECT sequence(1, 10000), sequence(3, 1), sequence(1, 1, -1), sequence(DATE '2000-01-01', DATE '2027-05-18') FROM orders",
                "SELECT orderkey * 30 * 24 * 60 * 60 * 1000, totalprice / 0, now() AT TIME ZONE '+05:30' FROM orders",
                r#"SELECT json_extract(comment, '$["a-b"][0].c:d'), date_parse('1995-3-1', '%Y-%m-%d') FROM orders"#,
                r"SELECT format_datetime(orderdate, 'yyyy''T''HH'), regexp_replace(clerk, '(#)', '\$$1') FROM orders",
            ],
        );
    }
}
