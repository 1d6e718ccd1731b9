use logic::constant::integer;

use crate::Context;

crate::rule! {
    /// `from_unixtime` is given a number that counts milliseconds.
    ///
    /// ## Why
    /// It takes seconds, so the result lies thousands of years ahead.
    ///
    /// ## Example
    /// ```sql
    /// SELECT from_unixtime(1700000000000)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT from_unixtime(1700000000)
    /// ```
    name: "epoch-in-milliseconds", severity: Warning, default: true, check: check,
}

/// As seconds this is in the year 5138, and as milliseconds in 1973.
const LEAST_MILLISECONDS: i64 = 100_000_000_000;
/// The last second of the year 9999, which people write to mean "never".
const END_OF_TIME: std::ops::RangeInclusive<i64> = 253_370_764_800..=253_402_300_800;

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let is_conversion = expr
            .as_call()
            .is_some_and(|call| call.name == "from_unixtime");
        let Some(&seconds) = expr.operands.first().filter(|_| is_conversion) else {
            continue;
        };
        if integer(tree, seconds)
            .is_some_and(|it| it >= LEAST_MILLISECONDS && !END_OF_TIME.contains(&it))
        {
            cx.report(
                tree[seconds].span,
                "`from_unixtime` takes seconds, and this looks like milliseconds",
            )
            .help("divide it by 1000");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_thirteen_digits() {
        check_reported(&RULE, &["SELECT from_unixtime(794016000000, 'UTC')"]);
    }

    #[test]
    fn leaves_the_end_of_the_year_9999() {
        check_silent(&RULE, &["SELECT from_unixtime(253402300799)"]);
    }
}
