//! Arguments that are wrong together, or wrong in one of their elements.

use logic::constant::{integer, string, written};
use logic::{Constant, limits};
use rust_decimal::Decimal;
use semantics::tree::{Expr, ExprId, ExprKind, Tree};

use super::Failure;
use super::ranges::{is_call_of, number};

pub(super) fn failure(tree: &Tree, function: &str, call: &Expr) -> Option<Failure> {
    let blame = |operand: ExprId, is_wrong: bool, cause: &str| {
        is_wrong.then(|| (operand, cause.to_owned()))
    };
    let number = |operand| number(tree, operand);
    let length = |operand| elements(tree, operand).map(<[_]>::len);
    match (function, &call.operands[..]) {
        ("concat" | "map_concat", &[only]) => blame(only, true, "it takes two arguments or more"),
        ("mod", &[_, divisor]) if call.ty.as_decimal().is_some() => {
            blame(divisor, number(divisor)?.is_zero(), "it divides by zero")
        }
        ("abs", &[value]) if call.ty.is_integral() => {
            let least = Decimal::try_from_i128_with_scale(limits(&call.ty)?.0, 0).ok()?;
            blame(
                value,
                number(value)? == least,
                "the result does not fit its type",
            )
        }
        ("random", &[start, stop]) => blame(
            stop,
            number(start)? >= number(stop)?,
            "the end must lie above the start",
        ),
        ("wilson_interval_lower" | "wilson_interval_upper", &[successes, trials, _]) => blame(
            successes,
            number(successes)? > number(trials)?,
            "there are more successes than trials",
        ),
        ("strpos", &[_, _, instance]) => blame(
            instance,
            integer(tree, instance)? == 0,
            "instances count from 1, or from -1 at the end",
        ),
        ("bit_count", &[value, bits]) => {
            let half = 1_i128.checked_shl(u32::try_from(integer(tree, bits)? - 1).ok()?)?;
            let fits = (-half..half).contains(&integer(tree, value)?.into());
            blame(value, !fits, "this number does not fit that many bits")
        }
        ("from_base", &[digits, radix]) => {
            let radix = u32::try_from(integer(tree, radix)?)
                .ok()
                .filter(|it| (2..=36).contains(it))?;
            let text = string(tree, digits).filter(|it| it.is_ascii())?;
            blame(
                digits,
                i64::from_str_radix(text, radix).is_err(),
                &format!("this is no bigint in base {radix}"),
            )
        }
        ("hamming_distance", &[left, right]) => {
            let count = |operand| string(tree, operand).map(|it| it.chars().count());
            blame(
                right,
                count(left)? != count(right)?,
                "the strings differ in length",
            )
        }
        (
            "cosine_distance" | "cosine_similarity" | "dot_product" | "euclidean_distance",
            &[left, right],
        ) => blame(
            right,
            length(left)? != length(right)?,
            "the arrays differ in length",
        ),
        ("trim_array", &[array, count]) => blame(
            count,
            integer(tree, count)? > length(array)? as i64,
            "the array has fewer elements",
        ),
        ("map", &[keys, values]) => {
            let differ = length(keys)
                .zip(length(values))
                .is_some_and(|(keys, values)| keys != values);
            blame(values, differ, "keys and values differ in number")
                .or_else(|| bad_key(tree, elements(tree, keys)?))
        }
        ("map_from_entries", &[entries]) => {
            let key = |entry: &ExprId| {
                Some(written(tree, *entry))
                    .filter(|it| it.kind == ExprKind::Row)?
                    .operands
                    .first()
                    .copied()
            };
            bad_key(
                tree,
                &elements(tree, entries)?
                    .iter()
                    .filter_map(key)
                    .collect::<Vec<_>>(),
            )
        }
        ("values_at_quantiles" | "approx_percentile", &[_, shares]) => {
            elements(tree, shares)?.iter().find_map(|share| {
                blame(
                    *share,
                    !(Decimal::ZERO..=Decimal::ONE).contains(&number(*share)?),
                    "a share lies between 0 and 1",
                )
            })
        }
        ("width_bucket", &[value, ..]) if is_call_of(tree, value, "nan") => {
            blame(value, true, "NaN is in no bucket")
        }
        ("width_bucket", &[_, first, second, _]) => [first, second]
            .into_iter()
            .find_map(|it| {
                blame(
                    it,
                    is_call_of(tree, it, "nan") || is_call_of(tree, it, "infinity"),
                    "a bound must be finite",
                )
            })
            .or_else(|| {
                blame(
                    second,
                    number(first)? == number(second)?,
                    "the bounds are equal",
                )
            }),
        ("from_unixtime", &[_, hours, minutes]) => {
            let offset = integer(tree, hours)?
                .checked_mul(60)?
                .checked_add(integer(tree, minutes)?)?;
            blame(
                hours,
                offset.unsigned_abs() > 14 * 60,
                "an offset lies between -14:00 and +14:00",
            )
        }
        ("color", &[_, .., low, high]) => [low, high].into_iter().find_map(|it| {
            let name = string(tree, *written(tree, it).operands.first()?)
                .filter(|_| is_call_of(tree, it, "color"))?;
            blame(
                it,
                !name.starts_with('#'),
                "a range of colours takes `#rgb` or `rgb(…)`, and no name",
            )
        }),
        ("split_to_map" | "split_to_multimap", &[text, between_entries, between_key_and_value]) => {
            let separators = [
                string(tree, between_entries)?,
                string(tree, between_key_and_value)?,
            ];
            blame(
                between_key_and_value,
                separators[0] == separators[1],
                "the two separators are the same",
            )
            .or_else(|| Some((text, bad_entry(string(tree, text)?, separators)?)))
        }
        _ => None,
    }
}

fn elements(tree: &Tree, array: ExprId) -> Option<&[ExprId]> {
    let expr = written(tree, array);
    (expr.kind == ExprKind::Array).then_some(&expr.operands)
}

fn bad_key(tree: &Tree, keys: &[ExprId]) -> Option<Failure> {
    let mut seen = rustc_hash::FxHashSet::default();
    keys.iter().find_map(|key| match Constant::of(tree, *key)? {
        Constant::Null => Some((*key, "a map's key cannot be NULL".into())),
        constant => (!seen.insert(constant)).then(|| (*key, "the map has this key twice".into())),
    })
}

fn bad_entry(text: &str, [between_entries, between_key_and_value]: [&str; 2]) -> Option<String> {
    let mut entries = text.split_terminator(between_entries);
    let entry = entries.find(|it| it.matches(between_key_and_value).count() != 1)?;
    Some(format!(
        "the entry '{entry}' does not have '{between_key_and_value}' exactly once"
    ))
}
